//! Which of a term's steps is the default.

use super::calculus::Calculus;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Leftmost outermost, first outside abstractions and then under them.
    Outermost,
    /// Leftmost innermost.
    Innermost,
    /// Normal order: leftmost outermost.
    Normal,
    /// Applicative order: leftmost innermost.
    Applicative,
    /// Call by name: normal order, but not under λ or in an argument.
    Name,
    /// Call by value: applicative order, but not under λ, and only a value is substituted.
    Value,
}

impl Strategy {
    /// Its name under `:set strategy`.
    pub fn name(self) -> &'static str {
        match self {
            Strategy::Outermost => "outermost",
            Strategy::Innermost => "innermost",
            Strategy::Normal => "normal",
            Strategy::Applicative => "applicative",
            Strategy::Name => "name",
            Strategy::Value => "value",
        }
    }

    /// Whether it may stop at a term that still has a redex.
    pub fn is_weak(self) -> bool {
        matches!(self, Strategy::Name | Strategy::Value)
    }
}

impl Calculus {
    /// The usual one first.
    pub(crate) fn strategies(self) -> &'static [Strategy] {
        use Strategy::*;
        match self {
            Calculus::Lambda => &[Normal, Applicative, Name, Value],
            Calculus::Sx => &[Innermost, Outermost],
            _ => &[Outermost, Innermost],
        }
    }

    pub(crate) fn usual_strategy(self) -> Strategy {
        self.strategies()[0]
    }
}
