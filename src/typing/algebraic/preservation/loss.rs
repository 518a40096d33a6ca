//! Why a step has lost the type.

use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::rule::Rule;
use crate::lang::term::Type;
use crate::typing::algebraic::{AlgebraicSystem, SumTyping};

/// The failure of subject reduction at a step. `after` is a type that the reduct does have.
pub fn lost(rule: &Rule, (before, after): (&Type, Option<&Type>), is_certain: bool) -> Diagnostic {
    let mut problem = match is_certain {
        true => Diagnostic::new(Cause::Underivable, text![rule, " loses the type ", before]),
        false => Diagnostic::new(
            Cause::NotFound,
            text!["found no derivation that keeps the type ", before, " after ", rule],
        ),
    };
    problem.notes.extend(after.map(|ty| text!["the reduct has the type ", ty]));
    problem
}

/// The slip of the system's paper that lets one of its own rules lose a type.
pub fn slip(algebra: &AlgebraicSystem, rule: &Rule) -> Option<&'static str> {
    let is_factorising = rule.id.starts_with("fact");
    Some(match algebra.family {
        _ if algebra.keeps_types() || matches!(rule, Rule::Written(_)) => return None,
        SumTyping::Scalar if is_factorising => {
            "the two summands give one term types with different scalars. `forall_e` can choose the \
             scalar, so the paper's Theorem 4.20, that it is unique, does not hold"
        }
        SumTyping::Scalar => {
            "Scalar's `0·U ≡ 0` forgets `U`, so a term of type 0 may be used at a type that its \
             parts never had"
        }
        SumTyping::Vectorial if is_factorising || rule.id == "zero" => {
            "the step lowers the type of a subterm, and ⊑ does not reach the left of an arrow"
        }
        SumTyping::Vectorial => {
            "`arrow_e` has split one argument in two, and given the halves different instances"
        }
        SumTyping::Structured => {
            "the step changes the tree of a subterm's type, and no rule turns it back into the one \
             that a function expects"
        }
        SumTyping::Classical | SumTyping::Additive => {
            "in Curry-style System F, an η-expansion can instantiate or generalise a part of a \
             type, which no rule does for the contracted term"
        }
    })
}
