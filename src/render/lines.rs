//! Breaks markup into lines, by Oppen's method: a line ends where the next stretch would not fit.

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
    /// The indentation of a line on paper.
    pub fn indent_in_ems(&self) -> f64 {
        self.indent as f64 / 20.0
    }
}

/// The columns by which a group may start to the right of its line and still be aligned with.
const NEAR: usize = 10;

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
            (_, Atom::Sign(sign)) if sign.is_operator() && *sign != sign::COLON => 17,
            (_, Atom::Sign(sign)) if sign.unicode.is_ascii() && *sign != sign::SPAN => {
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

    /// All on one line.
    pub fn line(self, markup: Markup) -> Line {
        let glyphs = markup.flat();
        let width = glyphs.iter().map(|glyph| self.width(&glyph.atom)).sum();
        Line { indent: 0, glyphs, width }
    }

    /// In a terminal no line is wider than `width`; on paper only one that cannot be broken is.
    pub fn lines(self, markup: &Markup, width: usize) -> Vec<Line> {
        let mut setter = Setter {
            medium: self,
            width: width.max(2),
            done: Vec::new(),
            line: Line::default(),
            groups: Vec::new(),
        };
        for (item, stretch) in markup.items.iter().zip(self.stretches(markup)) {
            match item {
                Item::Glyph(glyph) => setter.glyph(glyph),
                Item::Break(marks) => setter.gap(Glyph::space(*marks), stretch),
                Item::Open(indent) => setter.open(self.columns(*indent)),
                Item::Close => drop(setter.groups.pop()),
            }
        }
        setter.new_line();
        setter.done
    }

    /// For each break, the width from it to the next one that is no deeper.
    fn stretches(self, markup: &Markup) -> Vec<usize> {
        let mut stretches = vec![0; markup.items.len()];
        let (mut depth, mut reached) = (0_usize, 0);
        let mut waiting: Vec<(usize, usize, usize)> = Vec::new();
        for (position, item) in markup.items.iter().enumerate() {
            match item {
                Item::Glyph(glyph) => reached += self.width(&glyph.atom),
                Item::Open(_) => depth += 1,
                Item::Close => depth = depth.saturating_sub(1),
                Item::Break(_) => {
                    while let Some((earlier, _, from)) = waiting.pop_if(|entry| entry.1 >= depth) {
                        stretches[earlier] = reached - from;
                    }
                    reached += self.width(&Atom::Space);
                    waiting.push((position, depth, reached));
                }
            }
        }
        for (position, _, from) in waiting {
            stretches[position] = reached - from;
        }
        stretches
    }
}

pub fn widest<'a>(lines: impl IntoIterator<Item = &'a Line>) -> usize {
    lines.into_iter().map(|line| line.width).max().unwrap_or(0)
}

struct Setter {
    medium: Medium,
    width: usize,
    done: Vec<Line>,
    line: Line,
    groups: Vec<Group>,
}

struct Group {
    indent: usize,
    /// The line on which its current stretch began.
    row: usize,
}

impl Setter {
    fn indent(&self) -> usize {
        self.groups.last().map_or(0, |group| group.indent)
    }

    fn open(&mut self, indent: usize) {
        let is_near = self.line.width <= self.line.indent + self.medium.columns(NEAR);
        let start =
            if is_near { self.line.width } else { self.line.indent + self.medium.columns(2) };
        let indent = (start + indent).min(self.width * 2 / 5);
        self.groups.push(Group { indent, row: self.done.len() });
    }

    fn gap(&mut self, space: Glyph, stretch: usize) {
        let (indent, used) = (self.indent(), self.line.width + self.medium.width(&space.atom));
        // What follows a stretch of several lines would be lost at the end of its last.
        let follows_block = self.groups.last().is_some_and(|group| group.row < self.done.len());
        let gains_little = indent + stretch > self.width && used <= indent + self.width / 3;
        let must_break = follows_block || used + stretch > self.width && !gains_little;
        if must_break && self.line.width > indent {
            self.new_line();
        } else {
            self.glyph(&space);
        }
        if let Some(group) = self.groups.last_mut() {
            group.row = self.done.len();
        }
    }

    fn glyph(&mut self, glyph: &Glyph) {
        let width = self.medium.width(&glyph.atom);
        if let Medium::Terminal(alphabet) = self.medium
            && self.line.width + width > self.width
        {
            let spelling = alphabet.spell(&glyph.atom);
            if self.indent() + width > self.width && spelling.chars().nth(1).is_some() {
                let letters = spelling.chars().map(|letter| Atom::Name(letter.to_string().into()));
                return letters.for_each(|atom| self.glyph(&Glyph { atom, ..*glyph }));
            }
            self.new_line();
            if glyph.atom == Atom::Space {
                return;
            }
        }
        self.line.width += width;
        self.line.glyphs.push(glyph.clone());
    }

    fn new_line(&mut self) {
        while let Some(space) = self.line.glyphs.pop_if(|last| last.atom == Atom::Space) {
            self.line.width -= self.medium.width(&space.atom);
        }
        let indent = self.indent();
        let fresh = Line { indent, glyphs: Vec::new(), width: indent };
        self.done.push(std::mem::replace(&mut self.line, fresh));
    }
}
