//! The reduction of Lineal: the shared rules, under the side conditions that keep it confluent.

use super::rewrite::Condition::ClosedAndNormal;
use super::rewrite::{RedexPart, Rewrite};
use super::rules::functions::{BETA_B, SUBSTITUTION};
use super::rules::linearity::*;
use super::rules::vector_space::*;
use super::table::{RuleGroup, Table};
use crate::lang::rule::card;
use crate::lang::switch::{COND_BETA, COND_FACT, COND_LIN_ADD, COND_LIN_SCALE};

pub static TABLE: Table = Table {
    groups: &[
        (RuleGroup::Functions, &[BETA_B]),
        (RuleGroup::Linearity, LINEARITY),
        (RuleGroup::Vector, &[ZERO, ONE, SCALAR_0, ZERO_ARG, ASSOC, DIST]),
        (RuleGroup::Vector, FACTORISATION),
    ],
    switched: &[
        (&COND_FACT, &[FACT, FACT_1, FACT_2]),
        (&COND_LIN_ADD, &[LIN_L_ADD, LIN_R_ADD]),
        (&COND_LIN_SCALE, &[LIN_L_SCALE, LIN_R_SCALE]),
        (&COND_BETA, &[ANY_ARGUMENT]),
    ],
    ..Table::EMPTY
};

const LINEARITY: &[Rewrite] = &[
    LIN_L_ADD.provided("t + r is closed and normal", ClosedAndNormal(RedexPart::Function)),
    LIN_L_SCALE.provided("t is closed and normal", ClosedAndNormal(RedexPart::ScaledFunction)),
    LIN_L_ZERO,
    LIN_R_ADD.provided("r + s is closed and normal", ClosedAndNormal(RedexPart::Argument)),
    LIN_R_SCALE.provided("r is closed and normal", ClosedAndNormal(RedexPart::ScaledArgument)),
    LIN_R_ZERO,
];

const FACTORISATION: &[Rewrite] = &[
    once_finite(FACT).meaning(
        "Two multiples of one term are joined, once that term is closed and normal. A term that \
         grows forever is like ∞, and ∞ − ∞ must not be cancelled: it could reduce to anything.",
    ),
    once_finite(FACT_1),
    once_finite(FACT_2),
];

const fn once_finite(factorisation: Rewrite) -> Rewrite {
    factorisation.provided("t is closed and normal", ClosedAndNormal(RedexPart::Common))
}

const ANY_ARGUMENT: Rewrite = Rewrite::new(
    card! {
        "beta_b", "βb", r"\beta_{b}";
        "(λx. t) r" => "t[r/x]";
        "With `cond_beta` off, any argument is substituted, even a sum.";
        _ => r":trace (\x. x x) (y + z)",
    },
    SUBSTITUTION,
);
