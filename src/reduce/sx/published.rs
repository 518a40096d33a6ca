//! The rules as the paper has them, where a repair changes them.

use super::domain;
use super::functions::{REBASE, abstraction};
use super::measurement::{PROY_0, PROY_BASIS_0, PROY_X_0};
use crate::lang::rule::card;
use crate::lang::term::{Kind, Term, Type, TypeKind};
use crate::reduce::rewrite::Condition::{Holds, IsZero};
use crate::reduce::rewrite::{Action, RedexPart, Rewrite, require};
use crate::reduce::rules::linearity::{LIN_R_ADD, LIN_R_SCALE, LIN_R_ZERO};

pub const ONLY_BASE_IS_STRICT: &[Rewrite] = &[
    BETA_N,
    on_a_base(LIN_R_ADD),
    on_a_base(LIN_R_SCALE),
    on_a_base(LIN_R_ZERO),
    REBASE.provided(
        "f has a base domain, and expects k₁ or k₂ at the place of the ket k = α·k₁ + β·k₂",
        Holds(RedexPart::Function, has_base_domain),
    ),
];

const BETA_N: Rewrite = Rewrite::new(
    card! {
        "beta_n", "βn", r"\beta_{n}";
        "(λx:Ψ. t) u" => "t[u/x]" where "Ψ is not base";
        "With `strict_product` off, a function on any type that is not base takes its argument as \
         it stands.";
        _ => r":trace (\x:S(B) * B. x @ |0>) (|00> + |11>)",
    },
    Action::Application(|function, argument, see| {
        let (body, domain) = abstraction(function, see)?;
        require(!domain.is_base()).map(|()| body.instantiated(argument))
    }),
);

const fn on_a_base(linearity: Rewrite) -> Rewrite {
    let stated = "t is a conditional, or an abstraction whose domain is base";
    linearity.provided(stated, Holds(RedexPart::Function, has_base_domain))
}

pub fn has_base_domain(function: &Term) -> bool {
    domain(function).is_some_and(|domain| domain.is_base())
}

pub const LINEARITY_BY_TYPE: &[Rewrite] =
    &[by_type(LIN_R_ADD), by_type(LIN_R_SCALE), by_type(LIN_R_ZERO)];

const fn by_type(linearity: Rewrite) -> Rewrite {
    let stated = "t is a conditional or an abstraction, and has a type 𝕄 ⇒ A";
    let test = |function: &Term| domain(function).is_some_and(|own| is_above_a_base(&own));
    linearity.provided(stated, Holds(RedexPart::Function, test))
}

/// Taking every S away leaves a base type below it, unless it holds a Q type.
fn is_above_a_base(ty: &Type) -> bool {
    let mut pending = vec![ty];
    while let Some(ty) = pending.pop() {
        for factor in ty.factors() {
            match factor.kind() {
                TypeKind::Atom(_) => {}
                TypeKind::LinearSpan(inner) => pending.push(inner),
                _ => return false,
            }
        }
    }
    true
}

pub const LITERAL_ZERO: &[Rewrite] =
    &[literally(PROY_0), literally(PROY_X_0), literally(PROY_BASIS_0)];

const fn literally(failure: Rewrite) -> Rewrite {
    failure.provided("v is 𝟎", IsZero(RedexPart::Operand))
}

/// The paper's values hold variables and abstractions, but no conditional.
pub fn has_value_for_body(function: &Term) -> bool {
    let Kind::Lambda(_, body) = function.bare().kind() else { return true };
    super::is_made_of(body, |kind| {
        matches!(
            kind,
            Kind::Bound(_) | Kind::Free(_) | Kind::Lambda(..) | Kind::Ket(_) | Kind::Zero
        )
    })
}
