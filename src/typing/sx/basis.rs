//! Declaring a further basis.

use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Basis, Ket, Member, Name, Span, Term};
use crate::syntax::scope::Scope;

/// The basis with these members, which were written at these places, if it is orthonormal and
/// gives no vector a second name and no symbol a second meaning.
pub fn basis(
    name: Name,
    members: [Member; 2],
    spans: [Span; 2],
    scope: &Scope,
) -> Result<Basis, Diagnostic> {
    if scope.basis(&name).is_some() {
        return Err(Diagnostic::input(text!["there is a basis `", &name, "` already"])
            .note("terms and types may hold it, so it cannot be hidden")
            .help("choose another name"));
    }
    let is_new = members.each_ref().map(|member| matches!(member, Member::New(..)));
    let basis = Basis::new(name, members);
    let [first, second] = basis.kets();
    for ((ket, span), is_new) in [&first, &second].into_iter().zip(spans).zip(is_new) {
        if is_new {
            check_new(ket, span, scope)?;
        }
    }
    let both = |message| Diagnostic::input(message).label(spans[1], "").label(spans[0], "");
    if first == second {
        return Err(both(text![&Term::ket(first), " stands twice in the basis"]));
    }
    let product = first.inner_product(&second);
    if !product.is_zero() {
        let (first, second) = (Term::ket(first), Term::ket(second));
        let kets = text![&first, " and ", &second];
        return Err(both(text![kets, " are not orthogonal: their inner product is ", &product]));
    }
    Ok(basis)
}

fn check_new(ket: &Ket, span: Span, scope: &Scope) -> Result<(), Diagnostic> {
    let written = Term::ket(ket.clone());
    let refusal = |message| Diagnostic::input(message).label(span, "");
    if let Some(older) = scope.ket(ket.symbol()) {
        return Err(refusal(text![
            &written,
            " is a ket of `",
            older.declaring_basis().name(),
            "` already"
        ])
        .help(text!["choose another symbol, or write ", &written, " alone to share it"]));
    }
    if ket.coordinates().iter().any(Scalar::has_unknowns) {
        return Err(refusal(text![&written, " depends on an unknown"])
            .note("whether it is a ket that has a name already could not be decided"));
    }
    let square = ket.inner_product(ket);
    if !square.is_one() {
        let norm = square.sqrt()?;
        let mut refusal =
            refusal(text![&written, " has norm ", &norm, ", and a ket must have norm 1"]);
        refusal.help.extend((!norm.is_zero()).then(|| text!["divide it by ", &norm]));
        return Err(refusal);
    }
    let mut older = scope.bases().flat_map(Basis::kets);
    match older.find(|older| older.coordinates() == ket.coordinates()).map(Term::ket) {
        Some(older) => Err(refusal(text![&written, " would be a second name for ", &older])
            .help(text!["bases may share a ket: write ", &older, " alone in its place"])),
        None => Ok(()),
    }
}
