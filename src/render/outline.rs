//! The lines of a tree, a chain or a trace that opens, as toned text for any screen.

use std::sync::Arc;

use super::Renderer;
use super::lines::{Line, Medium};
use super::markup::{Atom, Markup, Tone};
use super::notation::{INDENT, Notation, Printer};
use super::plain::Alphabet;
use super::tree::{self, Judgements};
use super::{sign, wording};
use crate::lang::diagnostic::{Text, text};
use crate::lang::proof::{Derivation, Link};
use crate::lang::rule::{DEF, Rule, Schema};
use crate::lang::term::{Term, Type};
use crate::reduce::trace::{Stage, Trace};

/// The pieces of markup allowed to one formula.
const ROOM: usize = 1024;

/// What one entry of an outline is about.
#[derive(Clone)]
pub enum Topic {
    Inference(Derivation),
    /// The start of a chain.
    Type(Type),
    /// A link, with the type that it leaves.
    Link(Type, Link),
    /// The start of a trace.
    Term(Term),
    Stage(Arc<Trace>, Stage),
}

/// Text in one tone.
pub struct TonedText {
    pub text: String,
    pub tone: Tone,
    /// Whether it is part of what a step has changed.
    pub is_marked: bool,
}

pub type TonedLine = Vec<TonedText>;

impl Renderer<'_> {
    /// Its label and its formula, in at most so many rows.
    pub fn topic(&self, topic: &Topic, rows: usize) -> Vec<TonedLine> {
        let content = |printer: &mut Printer| {
            if label(printer, topic) {
                printer.space();
                printer.space();
            }
            printer.group(0, |printer| formula(printer, self.notation(Some(ROOM)), topic));
        };
        let medium = Medium::Terminal(self.alphabet());
        let mut lines =
            self.set(&self.notation(Some(ROOM)).fitted(medium, self.style.width, rows, content));
        lines.truncate(rows);
        lines
    }

    /// What a search looks through, in both alphabets: the label, or else the formula.
    pub fn searched(&self, topic: &Topic, is_label: bool) -> [String; 2] {
        let is_name = matches!(topic, Topic::Inference(node) if node.is_by(&DEF));
        let markup = self.notation(Some(ROOM)).write(|printer| {
            if is_label {
                label(printer, topic);
                printer.space();
            }
            if !is_label || is_name {
                formula(printer, self.notation(Some(ROOM)), topic);
            }
        });
        let glyphs = markup.flat();
        [Alphabet::Unicode, Alphabet::Ascii].map(|alphabet| alphabet.line(&glyphs))
    }

    /// A rule's figure, what its letters stand for in one use of it, and its meaning.
    pub fn card_in_use(&self, rule: &Rule, legend: &[(String, Text)]) -> Vec<TonedLine> {
        let notation = self.notation(Some(ROOM / 8));
        let mut lines = self.figure(rule);
        lines.extend(self.set(&notation.write(|printer| {
            let semicolon = |printer: &mut Printer| {
                printer.put_in(Tone::Faint, Atom::Word(";".into()));
                printer.space();
                printer.gap();
            };
            printer.separated(legend, semicolon, |printer, (letter, meaning)| {
                printer.group(INDENT, |printer| {
                    printer.group(0, |it| it.words_in(Tone::Goal, letter));
                    printer.spaced(sign::EQUALS);
                    printer.text(meaning);
                });
            });
        })));
        lines.extend(self.prose(Tone::Faint, &text![&rule.meaning]));
        lines
    }

    pub fn prose(&self, tone: Tone, text: &Text) -> Vec<TonedLine> {
        self.set(&self.notation(Some(ROOM)).prose(tone, text))
    }

    /// Premises over a bar where they fit side by side, and otherwise as running text.
    fn figure(&self, rule: &Rule) -> Vec<TonedLine> {
        let (notation, medium) = (self.notation(Some(ROOM)), Medium::Terminal(self.alphabet()));
        let width = |words: &str| medium.line(notation.write(|it| it.words(words))).width;
        let as_text = || self.set(&notation.indented(|printer| printer.figure(&rule.figure)));
        let Schema::Inference { premises, conclusion } = rule.figure.schema else {
            return as_text();
        };
        let above = premises.join("    ");
        let bar = width(&above).max(width(conclusion));
        if bar > self.style.width {
            return as_text();
        }
        let centred = |words: &str| {
            self.set(&notation.write(|printer| {
                (0..(bar - width(words)) / 2).for_each(|_| printer.space());
                printer.words(words);
            }))
        };
        let bar = notation.indented(|printer| {
            let stroke = self.alphabet().pick("─", "-").repeat(bar);
            printer.put_in(Tone::Faint, Atom::Word(stroke));
            printer.gap();
            printer.rule(rule);
            if let Some(condition) = &rule.figure.condition {
                printer.remark(|printer| printer.condition(condition));
            }
        });
        [centred(&above), self.set(&bar), centred(conclusion)].into_iter().flatten().collect()
    }

    fn set(&self, markup: &Markup) -> Vec<TonedLine> {
        if markup.is_empty() {
            return Vec::new();
        }
        let alphabet = self.alphabet();
        let lines = Medium::Terminal(alphabet).lines(markup, self.style.width);
        let toned = |line: &Line| {
            let runs = line.glyphs.chunk_by(|a, b| (a.tone, a.marks) == (b.tone, b.marks));
            let runs = runs.map(|run| TonedText {
                text: alphabet.line(run),
                tone: run[0].tone,
                is_marked: run[0].marks != 0,
            });
            let margin =
                TonedText { text: " ".repeat(line.indent), tone: Tone::Plain, is_marked: false };
            std::iter::once(margin).chain(runs).collect()
        };
        lines.iter().map(toned).collect()
    }
}

/// Whether it has one.
fn label(printer: &mut Printer, topic: &Topic) -> bool {
    match topic {
        Topic::Inference(node) => tree::label(printer, node.justification()),
        Topic::Link(_, link) => printer.rule(&link.rule),
        Topic::Stage(_, stage) => printer.heading(stage),
        Topic::Type(_) | Topic::Term(_) => return false,
    }
    true
}

fn formula(printer: &mut Printer, notation: Notation, topic: &Topic) {
    match topic {
        Topic::Inference(node) => Judgements::new(notation).judgement(printer, node.conclusion()),
        Topic::Type(ty) => printer.ty(ty),
        Topic::Link(_, link) => {
            printer.put(wording::relation(link.relation));
            printer.space();
            printer.ty(&link.ty);
        }
        Topic::Term(term) => printer.term(term),
        Topic::Stage(trace, stage) => {
            let changed = Vec::from_iter(trace.changed(stage));
            printer.marked(&trace.last(stage).term, [&changed[..]]);
            printer.aside(trace, stage);
        }
    }
}
