//! The rules of Lambda-SX, each a function under its figure.
//!
//! The two contexts of `Γ, Δ` may share variables of base type, which stands for one contraction of
//! each. Written out, those would rename a whole premise at every node, as only `--full` does.

mod functions;
mod kets;
pub mod reading;
mod registers;
mod structural;
mod subtyping;
mod superpositions;
pub mod types;

pub use functions::*;
pub use kets::*;
use reading::*;
pub use registers::*;
pub use structural::*;
pub use subtyping::*;
pub use superpositions::*;
use types::{bit, is_function, is_linear_span, measured, split};

pub use super::TypingRule;
use super::rule::*;
use crate::lang::diagnostic::{Text, text};
use crate::lang::proof::Context;
use crate::lang::rule::with_basis;
use crate::lang::term::{Basis, Cast, Ket, Kind, Name, Prefix, Term, Type, TypeKind};

#[rustfmt::skip]
pub static RULES: &[&TypingRule] = &[
    &AX, &ARROW_I, &ARROW_E, &ARROW_ES, &KET_0, &KET_1, &KET_PLUS, &KET_MINUS, &IF, &IF_X,
    &NULL, &SUM_I, &SCALE_I, &ERROR, &MEASURE, &MEASURE_X, &PROD_I, &PROD_HD, &PROD_TL,
    &CAST_L, &CAST_R, &CAST_X, &CAST_B, &SUB, &WEAKENING, &CONTRACTION,
    &KET_UP, &KET_DOWN, &KET_Q, &IF_BASIS, &MEASURE_BASIS, &CAST_BASIS,
    &SUB_REFL, &SUB_TRANS, &SUB_SPAN, &SUB_IDEM, &SUB_BASIS, &SUB_BASIS_MIXED,
    &SUB_S, &SUB_PROD, &SUB_ARROW, &SUB_Q,
];

/// A name has the types of the term that it stands for.
pub(super) fn definition(node: &RuleUse) -> Check {
    let ([body], name) = node.typings()?;
    reading::definition(&name.term)?;
    node.concludes(&body.context, &body.term, &body.ty)
}

/// Of the rules for 𝔹, for 𝕏 and for a declared basis, the one for this basis.
fn of_basis<T>(basis: &Basis, [computational, hadamard, declared]: [T; 3]) -> T {
    match basis {
        _ if basis.is_computational() => computational,
        _ if basis.is_hadamard() => hadamard,
        _ => declared,
    }
}

impl RuleUse<'_> {
    /// Of a family of rules, it names the one for the basis or the ket at hand.
    fn is_by(&self, proper: &'static TypingRule) -> Check {
        require(proper.proves(self.derivation), || text!["the rule for this one is ", &proper.card])
    }

    /// The conclusion is `context ⊢ term : ty`.
    fn concludes(&self, context: &Context, term: &Term, ty: &Type) -> Check {
        let own = typing(self.derivation.conclusion())?;
        require(own.term == *term, || text!["it types ", term, ", not ", &own.term])?;
        require(own.ty == *ty, || text!["it gives the type ", ty, ", not ", &own.ty])?;
        same_context(&own.context, context)
    }

    /// The conclusion is `Γ, Δ ⊢ form(t, r) : ty`, of the premises `Γ ⊢ t` and `Δ ⊢ r`.
    fn joins(&self, form: fn(Term, Term) -> Kind, ty: &Type) -> Check {
        let ([left, right], whole) = self.typings()?;
        let mut count = left.context.entries().len();
        for (name, own) in right.context.entries() {
            if !left.context.has(name) {
                count += 1;
            } else if own.is_base() {
                self.also_needs.set(Some(&CONTRACTION.card.id));
            } else {
                return Err(text![name, " would be in the contexts of both premises"]);
            }
        }
        let is_union = count == whole.context.entries().len()
            && [left, right].iter().all(|part| part.context.is_within(&whole.context));
        require(is_union, || text!["its context must be those of its premises together"])?;
        self.concludes(&whole.context, &form(left.term.clone(), right.term.clone()).into(), ty)
    }
}

fn same_context(found: &Context, wanted: &Context) -> Check {
    require(found == wanted, || match found.entries().iter().find(|(name, _)| !wanted.has(name)) {
        Some((name, ty)) => text!["it has no use for ", name, " : ", ty, " in the context"],
        None => text!["the contexts do not agree"],
    })
}
