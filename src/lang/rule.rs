//! A rule's card: all that is ever shown of it. Its behaviour stands beside it in its calculus.

use crate::lang::calculus::Calculus;

#[derive(Debug)]
pub struct Rule {
    /// What users type and JSON holds.
    pub id: &'static str,
    /// The paper's notation, in Unicode. The † of a repair is added where it is shown.
    pub label: &'static str,
    /// The label in LaTeX's math mode.
    pub latex: &'static str,
    /// Whether the paper lacks the rule.
    pub is_repair: bool,
    pub figure: Figure,
    /// What it does and why, in plain words. Code stands between backticks.
    pub meaning: &'static str,
    /// Statements, one a line, that show the rule at work in a calculus that lists it.
    pub example: fn(Calculus) -> &'static str,
}

/// A rule as a paper sets it, in Unicode.
#[derive(Debug)]
pub enum Figure {
    Inference {
        premises: &'static [&'static str],
        conclusion: &'static str,
        condition: Option<&'static str>,
    },
    Reduction {
        redex: &'static str,
        reduct: &'static str,
        condition: Option<&'static str>,
    },
}

/// Within one calculus, an id names one rule.
impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for Rule {}

/// Unfolding a name. It is no rule of any calculus, but trees and traces show it like one.
pub static DEF: Rule = Rule {
    id: "def",
    label: "def",
    latex: r"\mathrm{def}",
    is_repair: false,
    figure: Figure::Reduction { redex: "name", reduct: "t", condition: Some("let name = t") },
    meaning: "A name stands for the term that it was defined as. Unfolding it changes nothing but \
              the way the term is written, so it is no rule of the calculus.",
    example: |_| "let same = \\x:B. x\n:trace same",
};

pub const fn figure(premises: &'static [&'static str], conclusion: &'static str) -> Figure {
    Figure::Inference { premises, conclusion, condition: None }
}

pub const fn figure_where(
    premises: &'static [&'static str],
    conclusion: &'static str,
    condition: &'static str,
) -> Figure {
    Figure::Inference { premises, conclusion, condition: Some(condition) }
}

/// An example that first declares a third basis.
macro_rules! with_basis {
    ($statement:literal) => {
        concat!(
            "basis Y = { |R> = (|0> + i*|1>)/sqrt(2), |L> = (|0> - i*|1>)/sqrt(2) }\n",
            $statement
        )
    };
}
pub(crate) use with_basis;
