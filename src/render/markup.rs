//! Formulas and sentences, before any target has chosen their spelling or their line breaks.

use super::sign::Sign;
use crate::lang::rule::Rule;
use crate::lang::term::Name;

/// The smallest thing that is spelled. A line never breaks inside one that fits.
#[derive(Clone, Debug, PartialEq)]
pub enum Atom {
    Sign(&'static Sign),
    Name(Name),
    /// A general type variable.
    General(Name),
    Keyword(&'static str),
    Digits(String),
    /// The symbols between `|` and `⟩`.
    Ket(String),
    Power(usize),
    /// The number of a part or of a context.
    Index(usize),
    Rule(Rule),
    /// Prose.
    Word(String),
    Space,
}

/// What a stretch of text is, for the targets that have colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    Keyword,
    Type,
    Scalar,
    Ket,
    Rule,
    Code,
    Heading,
    Faint,
    Good,
    Goal,
    Bad,
}

/// A set of redexes, one bit for each.
pub type RedexMarks = u16;

#[derive(Clone, Debug, PartialEq)]
pub struct Glyph {
    pub atom: Atom,
    pub tone: Tone,
    /// The redexes that it lies in.
    pub marks: RedexMarks,
}

#[derive(Clone, Debug)]
pub enum Item {
    Glyph(Glyph),
    /// A space at which the line may end.
    Break(RedexMarks),
    /// Starts a group, which stays on one line if it can; if not, it is indented by so much.
    Open(usize, Breaking),
    Close,
}

/// Which gaps of a group end a line, where it does not fit on one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breaking {
    /// Each line takes as many whole stretches as fit, as for summands and words.
    Fill,
    /// All of them, as for the arguments of a function.
    Stack,
}

#[derive(Clone, Debug, Default)]
pub struct Markup {
    pub items: Vec<Item>,
    /// The symbols of the largest term or type in which `…` stands for a part.
    pub shortened: Option<u64>,
}

impl Markup {
    pub fn is_empty(&self) -> bool {
        !self.items.iter().any(|item| matches!(item, Item::Glyph(_)))
    }

    /// Without its backticks, if it is nothing but code.
    pub fn unquoted(mut self) -> Markup {
        let is_prose =
            |glyph: &Glyph| matches!(glyph.atom, Atom::Word(_)) && glyph.tone != Tone::Code;
        if !self.items.iter().any(|item| matches!(item, Item::Glyph(glyph) if is_prose(glyph))) {
            self.items.retain(|item| !matches!(item, Item::Glyph(glyph) if glyph.is_backtick()));
        }
        self
    }

    /// Everything on one line.
    pub fn flat(self) -> Vec<Glyph> {
        self.items.into_iter().filter_map(Item::glyph).collect()
    }
}

impl Item {
    /// What it shows where the line does not end at it.
    pub fn glyph(self) -> Option<Glyph> {
        match self {
            Item::Glyph(glyph) => Some(glyph),
            Item::Break(marks) => Some(Glyph::space(marks)),
            Item::Open(..) | Item::Close => None,
        }
    }
}

impl Glyph {
    /// Where code has a face of its own, the backticks around it are left out.
    pub fn is_backtick(&self) -> bool {
        matches!(&self.atom, Atom::Word(word) if word == "`")
    }

    pub fn space(marks: RedexMarks) -> Glyph {
        Glyph { atom: Atom::Space, tone: Tone::Plain, marks }
    }
}

impl From<&'static Sign> for Atom {
    fn from(sign: &'static Sign) -> Atom {
        Atom::Sign(sign)
    }
}
