//! The cards of the typing rules. Systems that write a rule differently each have a card for it.

mod order;
mod shared;
mod sums;

pub use order::*;
pub use shared::*;
pub use sums::*;

use crate::lang::calculus::Calculus;
use crate::lang::rule::{Figure, Rule};
use crate::lang::rule::{figure, figure_where};

/// A rule's id, its label, and the label in LaTeX.
type Names = [&'static str; 3];

const fn card(
    [id, label, latex]: Names,
    figure: Figure,
    meaning: &'static str,
    example: fn(Calculus) -> &'static str,
) -> Rule {
    Rule { id, label, latex, is_repair: false, figure, meaning, example }
}
