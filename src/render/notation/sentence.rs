//! Prose, with the formulas that stand in it.

use super::Printer;
use crate::lang::diagnostic::{Piece, Text};
use crate::lang::rule::Rule;
use crate::render::markup::{Atom, Breaking, Tone};
use crate::render::sign;

impl Printer<'_> {
    pub fn text(&mut self, text: &Text) {
        let prose = self.tone;
        for piece in &text.0 {
            match piece {
                Piece::Words(words) => self.quoting(words, prose),
                Piece::Name(name) => self.put_in(Tone::Code, Atom::Name(name.clone())),
                Piece::Term(term) => self.term(term),
                Piece::Type(ty) => self.ty(ty),
                Piece::Scalar(scalar) => self.scalar(scalar),
                Piece::Rule(rule) => self.rule(rule),
            }
        }
        self.end_code(prose);
    }

    pub fn words(&mut self, words: &str) {
        let prose = self.tone;
        self.quoting(words, prose);
        self.end_code(prose);
    }

    pub fn words_in(&mut self, tone: Tone, words: &str) {
        self.toned(tone, |printer| printer.words(words));
    }

    /// A rule's label, with the † of a repair.
    pub fn rule(&mut self, rule: &Rule) {
        self.put_in(Tone::Rule, Atom::Rule(rule.clone()));
        if rule.is_repair {
            self.put_in(Tone::Rule, sign::REPAIR);
        }
    }

    /// Code between backticks is a group, so it stays on one line if it can. It may start in one
    /// piece of a text and end in another.
    fn quoting(&mut self, words: &str, prose: Tone) {
        for (position, stretch) in words.split('`').enumerate() {
            if position > 0 && self.tone == Tone::Code {
                self.put(Atom::Word("`".into()));
                self.end_code(prose);
            } else if position > 0 {
                self.tone = Tone::Code;
                self.items.push(super::Item::Open(0, Breaking::Fill));
                self.put(Atom::Word("`".into()));
            }
            self.separated(stretch.split([' ', '\n']), Self::gap, |printer, word| {
                if !word.is_empty() {
                    printer.put(Atom::Word(word.into()));
                }
            });
        }
    }

    fn end_code(&mut self, prose: Tone) {
        if self.tone != prose {
            self.items.push(super::Item::Close);
            self.tone = prose;
        }
    }
}
