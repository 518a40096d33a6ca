//! A term or type read as the form that a rule needs, or the reason that it is not.

use crate::kernel::rule::Check;
use crate::kernel::sx::types::{self, Malformed};
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::term::{Basis, Cast, Definition, Ket, Kind, Name, Prefix, Term, Type, TypeKind};
use crate::lang::violation::another_form;

/// Defines a function that takes a term of one form apart.
macro_rules! forms {
    ($($name:ident($what:literal): $pattern:pat => $parts:expr => $ty:ty;)*) => {$(
        pub fn $name(term: &Term) -> Check<$ty> {
            match term.bare().kind() {
                $pattern => Ok($parts),
                _ => Err(another_form($what, term)),
            }
        }
    )*};
}

forms! {
    variable("a variable"): Kind::Free(name) => name => &Name;
    ket("a ket"): Kind::Ket(ket) => ket => &Ket;
    zero("the zero vector"): Kind::Zero => () => ();
    error("the error"): Kind::Error => () => ();
    application("an application"): Kind::Apply(left, right) => [left, right] => [&Term; 2];
    sum("a sum"): Kind::Sum(left, right) => [left, right] => [&Term; 2];
    tensor("a tensor"): Kind::Tensor(left, right) => [left, right] => [&Term; 2];
    scaled("a scaled term"): Kind::Scale(_, term) => term => &Term;
    head("a head"): Kind::Prefix(Prefix::Head, term) => term => &Term;
    tail("a tail"): Kind::Prefix(Prefix::Tail, term) => term => &Term;
    cast("a cast"): Kind::Prefix(Prefix::Cast(cast), term) => (*cast, term) => (Cast, &Term);
    measurement("a measurement"): Kind::Prefix(Prefix::Measure(basis, count), term)
        => (basis, *count, term) => (&Basis, usize, &Term);
    conditional("a conditional as a function"): Kind::Conditional(basis, then, otherwise)
        => (basis, [then, otherwise]) => (&Basis, [&Term; 2]);
}

/// The binder's name, its domain and the body.
pub fn abstraction(term: &Term) -> Check<(&Name, &Type, &Term)> {
    let Kind::Lambda(binder, body) = term.bare().kind() else {
        return Err(another_form("an abstraction", term));
    };
    let domain = binder.annotation.ty().ok_or_else(|| text![&binder.name, " has no type"])?;
    Ok((&binder.name, domain, body))
}

pub fn definition(term: &Term) -> Check<&Definition> {
    match term.unascribed().kind() {
        Kind::Defined(definition) => Ok(definition),
        _ => Err(another_form("a name", term)),
    }
}

/// The `A` of `S(A)`.
pub fn linear_span(ty: &Type) -> Check<&Type> {
    match ty.kind() {
        TypeKind::LinearSpan(inner) => Ok(inner),
        _ => Err(text!["it needs a type S(…) where ", ty, " stands"]),
    }
}

pub fn function(ty: &Type) -> Check<(&Type, &Type)> {
    match ty.kind() {
        TypeKind::Function(domain, result) => Ok((domain, result)),
        _ => Err(text!["it needs a function type where ", ty, " stands"]),
    }
}

/// The first factor and the others.
pub fn product(ty: &Type) -> Check<(&Type, &Type)> {
    match ty.kind() {
        TypeKind::Product(first, rest) => Ok((first, rest)),
        _ => Err(text!["it needs a product where ", ty, " stands"]),
    }
}

pub fn atom(ty: &Type) -> Check<&Basis> {
    match ty.kind() {
        TypeKind::Atom(basis) => Ok(basis),
        _ => Err(text!["it needs a basis where ", ty, " stands"]),
    }
}

pub fn base(ty: &Type) -> Check<&Type> {
    if ty.is_base() { Ok(ty) } else { Err(text![ty, " is no base type"]) }
}

/// A type that is known to be well formed, as a qubit type.
pub fn qubits(ty: &Type) -> Check<&Type> {
    if types::is_function(ty) { Err(text![ty, " is no qubit type"]) } else { Ok(ty) }
}

pub fn well_formed(ty: &Type) -> Check<&Type> {
    let reason = |malformed: Malformed| Diagnostic::from(malformed).message.clone();
    types::check_type(ty).map(|()| ty).map_err(reason)
}
