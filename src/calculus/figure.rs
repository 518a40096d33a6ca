//! The figure of a typing rule, as the cards of every system write it.

use crate::rule::Figure;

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
