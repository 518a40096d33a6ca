//! How replies are shown.

use crate::render::Style;

const USUAL_WIDTH: usize = 80;
const USUAL_HEIGHT: usize = 24;
/// Below this a tree has no room for one rule, so a narrower width is raised to it.
const LEAST_WIDTH: usize = 20;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub ascii: bool,
    pub colour: Colour,
    /// None follows the terminal.
    pub width: Option<usize>,
    /// The rows of the terminal, where the width follows it.
    pub height: Option<usize>,
    pub outline: bool,
    /// The summands or rows of a result that are shown; none is all.
    pub show: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Colour {
    Auto,
    Always,
    Never,
}

impl Default for Settings {
    fn default() -> Settings {
        let width = Some(USUAL_WIDTH);
        Settings {
            ascii: false,
            colour: Colour::Never,
            width,
            height: None,
            outline: false,
            show: Some(128),
        }
    }
}

impl Settings {
    pub fn rows(&self) -> usize {
        self.show.unwrap_or(usize::MAX)
    }

    pub fn style(&self, colour: bool) -> Style {
        let width = self.width.unwrap_or(USUAL_WIDTH).max(LEAST_WIDTH);
        Style {
            ascii: self.ascii,
            colour,
            width,
            height: self.height.unwrap_or(USUAL_HEIGHT),
            outline: self.outline,
            show: self.show,
        }
    }
}

/// Whether a person is typing the statements, or they stand in a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Prompt,
    Script,
}
