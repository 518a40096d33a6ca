//! How replies are shown.

use crate::render::Style;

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
        let Style { ascii, width, outline, show, .. } = Style::default();
        Settings { ascii, colour: Colour::Never, width: Some(width), height: None, outline, show }
    }
}

impl Settings {
    pub fn rows(&self) -> usize {
        self.show.unwrap_or(usize::MAX)
    }

    pub fn style(&self, colour: bool) -> Style {
        let usual = Style::default();
        let width = self.width.unwrap_or(usual.width).max(LEAST_WIDTH);
        let height = self.height.unwrap_or(usual.height);
        Style { ascii: self.ascii, colour, width, height, outline: self.outline, show: self.show }
    }
}

/// Whether a person is typing the statements, or they stand in a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Prompt,
    Script,
}
