//! A rule's card: all that is ever shown of it. Its behaviour stands beside it in its calculus.

use std::borrow::Cow;
use std::ops::Deref;
use std::sync::Arc;

use super::calculus::Calculus;

/// A rule, as steps, derivations and messages name it. It is cheap to clone.
#[derive(Clone, Debug)]
pub enum Rule {
    BuiltIn(&'static Card),
    Written(Arc<Card>),
}

#[derive(Clone, Debug)]
pub struct Card {
    /// What users type and JSON holds.
    pub id: Cow<'static, str>,
    /// The paper's notation, in Unicode. The † of a repair is added where it is shown.
    pub label: Cow<'static, str>,
    /// The label in LaTeX's math mode.
    pub latex: Cow<'static, str>,
    /// Whether the paper lacks the rule.
    pub is_repair: bool,
    pub figure: Figure,
    /// What it does and why, in plain words. Code stands between backticks.
    pub meaning: Cow<'static, str>,
    /// Statements, one a line, that show the rule at work in a calculus that lists it.
    pub example: fn(Calculus) -> &'static str,
}

/// A rule as a paper sets it, in Unicode.
#[derive(Clone, Debug)]
pub struct Figure {
    pub schema: Schema,
    pub condition: Option<Cow<'static, str>>,
}

#[derive(Clone, Debug)]
pub enum Schema {
    Inference { premises: &'static [&'static str], conclusion: &'static str },
    Reduction { redex: Cow<'static, str>, reduct: Cow<'static, str> },
}

impl Rule {
    /// The one with this id, or else with this label, which is shown with a † for a repair.
    pub fn named<'r>(word: &str, rules: &'r [Rule]) -> Option<&'r Rule> {
        let by_id = rules.iter().find(|rule| rule.id == word);
        by_id.or_else(|| rules.iter().find(|rule| rule.label == word.trim_end_matches('†')))
    }
}

impl Deref for Rule {
    type Target = Card;

    fn deref(&self) -> &Card {
        match self {
            Rule::BuiltIn(card) => card,
            Rule::Written(card) => card,
        }
    }
}

impl From<&'static Card> for Rule {
    fn from(card: &'static Card) -> Rule {
        Rule::BuiltIn(card)
    }
}

/// Within one calculus, an id names one rule.
impl PartialEq for Card {
    fn eq(&self, other: &Card) -> bool {
        self.id == other.id
    }
}

impl PartialEq<Card> for Rule {
    fn eq(&self, other: &Card) -> bool {
        **self == *other
    }
}

impl PartialEq for Rule {
    fn eq(&self, other: &Rule) -> bool {
        **self == **other
    }
}

impl Eq for Rule {}

/// A card: its id, label and LaTeX, then `repair` where the paper lacks it; its figure; its meaning;
/// and its example in each calculus. A figure is `"redex" => "reduct"` or
/// `["premise", …] => "conclusion"`, perhaps with `where "condition"`.
macro_rules! card {
    (
        $id:literal, $label:literal, $latex:literal $(, $repair:ident)?;
        $above:tt => $below:literal $(where $condition:literal)?;
        $meaning:expr;
        $($calculi:pat => $example:expr),+ $(,)?
    ) => {{
        use std::borrow::Cow::Borrowed;
        $crate::lang::rule::Card {
            id: Borrowed($id),
            label: Borrowed($label),
            latex: Borrowed($latex),
            is_repair: $crate::lang::rule::card!(@is $($repair)?),
            figure: $crate::lang::rule::Figure {
                schema: $crate::lang::rule::card!(@schema $above $below),
                condition: $crate::lang::rule::card!(@where $($condition)?),
            },
            meaning: Borrowed($meaning),
            example: |calculus| match calculus { $($calculi => $example),+ },
        }
    }};
    (@is) => { false };
    (@is repair) => { true };
    (@where) => { None };
    (@where $condition:literal) => { Some(Borrowed($condition)) };
    (@schema [$($premise:literal),* $(,)?] $conclusion:literal) => {
        $crate::lang::rule::Schema::Inference { premises: &[$($premise),*], conclusion: $conclusion }
    };
    (@schema $redex:literal $reduct:literal) => {
        $crate::lang::rule::Schema::Reduction { redex: Borrowed($redex), reduct: Borrowed($reduct) }
    };
}
pub(crate) use card;

/// Unfolding a name. It is no rule of any calculus, but trees and traces show it like one.
pub static DEF: Card = card! {
    "def", "def", r"\mathrm{def}";
    "name" => "t" where "let name = t";
    "A name stands for the term that it was defined as. Unfolding it changes nothing but the way \
     the term is written, so it is no rule of the calculus.";
    _ => "let same = \\x:B. x\n:trace same",
};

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
