//! Breaks markup into lines by its structure.

mod document;
mod overflow;

use super::markup::{Atom, Glyph, Item, Markup};
use super::plain::Alphabet;
use super::sign;

/// What lines are measured against.
#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    /// Measured in columns, exactly.
    Terminal(Alphabet),
    /// Estimated in twentieths of an em.
    Paper,
}

#[derive(Clone, Debug, Default)]
pub struct Line {
    pub indent: usize,
    pub glyphs: Vec<Glyph>,
    /// With the indentation.
    pub width: usize,
}

impl Line {
    /// The digits of a number that was cut are joined again.
    fn push(&mut self, glyph: Glyph, medium: Medium) {
        self.width += medium.width(&glyph.atom);
        match (self.glyphs.last_mut().map(|last| &mut last.atom), &glyph.atom) {
            (Some(Atom::Digits(digits)), Atom::Digits(more)) => *digits += more,
            _ => self.glyphs.push(glyph),
        }
    }

    fn trim(&mut self, medium: Medium) {
        while let Some(space) = self.glyphs.pop_if(|last| last.atom == Atom::Space) {
            self.width -= medium.width(&space.atom);
        }
    }
}

impl Medium {
    /// The width of so many average characters.
    pub fn columns(self, count: usize) -> usize {
        if self == Medium::Paper { count * 10 } else { count }
    }

    pub fn width(self, atom: &Atom) -> usize {
        let characters = |atom| Alphabet::Unicode.width(atom);
        match (self, atom) {
            (Medium::Terminal(alphabet), _) => alphabet.width(atom),
            (_, Atom::Space) => 5,
            (_, Atom::Sign(sign)) if *sign == sign::FRACTION_BAR => 0,
            (_, Atom::Sign(sign)) if sign.is_operator() && *sign != sign::COLON => 17,
            (_, Atom::Sign(sign)) if sign.unicode.is_ascii() && *sign != sign::LINEAR_SPAN => {
                7 * characters(atom)
            }
            (_, Atom::Sign(_) | Atom::General(_)) => 13 * characters(atom),
            (_, Atom::Name(name)) => name
                .as_str()
                .chars()
                .map(|letter| if letter.is_uppercase() { 16 } else { 11 })
                .sum(),
            (_, Atom::Ket(symbols)) => 14 + 12 * symbols.chars().count(),
            _ => 10 * characters(atom),
        }
    }

    /// Where the line does not end at it.
    fn item_width(self, item: &Item) -> usize {
        match item {
            Item::Glyph(glyph) => self.width(&glyph.atom),
            Item::Break(_) => self.width(&Atom::Space),
            Item::Open(..) | Item::Close => 0,
        }
    }

    /// All on one line.
    pub fn line(self, markup: Markup) -> Line {
        let glyphs = markup.flat();
        let width = glyphs.iter().map(|glyph| self.width(&glyph.atom)).sum();
        Line { indent: 0, glyphs, width }
    }

    /// False where its symbols alone would fill more than so many lines. That takes no layout.
    pub fn may_fit(self, markup: &Markup, width: usize, lines: usize) -> bool {
        let own = |item: &Item| match item {
            Item::Glyph(glyph) if glyph.atom != Atom::Space => self.width(&glyph.atom),
            _ => 0,
        };
        markup.items.iter().map(own).sum::<usize>() <= width.saturating_mul(lines)
    }

    /// No line is wider than `width`, but on paper one that holds a wider fraction.
    pub fn lines(self, markup: &Markup, width: usize) -> Vec<Line> {
        let width = width.max(2);
        let longer =
            |used: usize, item| Some(used + self.item_width(item)).filter(|used| *used <= width);
        // Most formulas fit one line, and need no document.
        if let Some(used) = markup.items.iter().try_fold(0, longer) {
            let mut line = Line { indent: 0, glyphs: markup.clone().flat(), width: used };
            line.trim(self);
            return vec![line];
        }
        let lines = document::lines(&markup.items, self, width).into_iter();
        lines.flat_map(|line| overflow::fitted(line, self, width)).collect()
    }
}

/// A width on paper.
pub fn in_ems(width: usize) -> f64 {
    width as f64 / 20.0
}

pub fn widest<'a>(lines: impl IntoIterator<Item = &'a Line>) -> usize {
    lines.into_iter().map(|line| line.width).max().unwrap_or(0)
}
