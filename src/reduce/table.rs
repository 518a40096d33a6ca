//! Which rules each calculus starts with, in their groups.

use super::rewrite::Rewrite;
use super::rules::functions::*;
use super::rules::linearity::*;
use super::rules::pairs::*;
use super::rules::vector_space::*;
use super::{lineal, sx};
use crate::lang::calculus::Calculus;
use crate::lang::switch::{Switch, Switches};
use crate::lang::term::Term;

/// Rules that are listed, hidden and disabled together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleGroup {
    Functions,
    Linearity,
    Conditionals,
    Vector,
    Lists,
    Casts,
    Measurement,
    Errors,
    Pairs,
    /// What `rule` statements have added.
    Own,
}

impl RuleGroup {
    pub fn name(self) -> &'static str {
        match self {
            RuleGroup::Functions => "functions",
            RuleGroup::Linearity => "linearity",
            RuleGroup::Conditionals => "conditionals",
            RuleGroup::Vector => "vector",
            RuleGroup::Lists => "lists",
            RuleGroup::Casts => "casts",
            RuleGroup::Measurement => "measurement",
            RuleGroup::Errors => "errors",
            RuleGroup::Pairs => "pairs",
            RuleGroup::Own => "own",
        }
    }
}

pub struct Table {
    /// Where several rules match one subterm, the default is the first of them. Only the rules of
    /// errors go before the others wherever they are listed.
    pub groups: &'static [(RuleGroup, &'static [Rewrite])],
    /// While a switch is off, its rules stand for their namesakes. The last row wins.
    pub switched: &'static [(&'static Switch, &'static [Rewrite])],
    /// The context rules: whether steps happen in this child of a term.
    pub may_step: fn(&Term, u8, &Switches) -> bool,
}

impl Table {
    pub const EMPTY: Table = Table { groups: &[], switched: &[], may_step: |_, _, _| true };

    pub fn of(calculus: Calculus) -> &'static Table {
        use Calculus::*;
        match calculus {
            Sx => &sx::TABLE,
            Lineal => &lineal::TABLE,
            Scalar | Barycentric | Lambda2 | Vectorial => &UNRESTRICTED,
            LinealStar | VectorialStar => &STARRED,
            Additive | AdditiveStr => &ADDITIVE,
            Fpairs => &PAIRS,
            Lambda => &LAMBDA,
        }
    }
}

/// Typed terms terminate, so they need none of Lineal's conditions.
static UNRESTRICTED: Table = Table {
    groups: &[
        (RuleGroup::Functions, &[BETA_B]),
        (
            RuleGroup::Linearity,
            &[LIN_L_ADD, LIN_L_SCALE, LIN_L_ZERO, LIN_R_ADD, LIN_R_SCALE, LIN_R_ZERO],
        ),
        (RuleGroup::Vector, VECTOR_SPACE),
    ],
    ..Table::EMPTY
};

/// There is no 𝟎, so `0·t` stays.
static STARRED: Table = Table {
    groups: &[
        (RuleGroup::Functions, &[BETA_B]),
        (RuleGroup::Linearity, &[LIN_L_ADD, LIN_L_SCALE, LIN_R_ADD, LIN_R_SCALE]),
        (RuleGroup::Vector, &[ONE, ASSOC, DIST, FACT, FACT_1, FACT_2]),
    ],
    ..Table::EMPTY
};

static ADDITIVE: Table = Table {
    groups: &[
        (RuleGroup::Functions, &[BETA_B]),
        (RuleGroup::Linearity, &[LIN_L_ADD, LIN_L_ZERO, LIN_R_ADD, LIN_R_ZERO]),
        (RuleGroup::Vector, &[ZERO]),
    ],
    ..Table::EMPTY
};

static PAIRS: Table = Table {
    groups: &[(RuleGroup::Functions, &[BETA, ETA]), (RuleGroup::Pairs, &[FST, SND, PAIR_ETA])],
    ..Table::EMPTY
};

static LAMBDA: Table = Table { groups: &[(RuleGroup::Functions, &[BETA])], ..Table::EMPTY };
