//! Answers, as a terminal shows them. No line is wider than the terminal.

mod diagnostic;
mod excerpt;
mod matrix;
mod pages;
mod pictures;
mod report;
mod row;
mod stepper;
mod steps;
mod trees;

use row::Row;
pub use row::paint;

use super::lines::{Line, Medium};
use super::markup::{Atom, Markup, Tone};
use super::notation::{INDENT, Notation, Printer};
use super::plain::Alphabet;
use super::wording::counted;
use super::{Renderer, Style, sign};
use crate::base::limit::Monitor;
use crate::lang::diagnostic::{Text, text};
use crate::lang::scalar::Scalar;
use crate::lang::term::Type;
use crate::reduce::eval::Likelihood;
use crate::render::answer::{Answer, Shortened};
use crate::syntax::scope::Scope;

/// The pieces of markup allowed to a formula for each row that `:set show` allows to a table.
const ROOM_OF_A_RESULT: usize = 64;
const ROOM_OF_A_STEP: usize = 16;
pub(super) const LEAST_ROOM: usize = 512;

pub(super) const SHOW_ALL: &str = "`:set show all` shows everything.";

impl Renderer<'_> {
    /// Whole lines, none wider than the width.
    pub fn answer(&self, answer: &Answer) -> String {
        self.answer_heeding(answer, None)
    }

    /// The same. If the monitor is interrupted it ends early, with a text that must not be shown.
    pub fn answer_heeding(&self, answer: &Answer, monitor: Option<&Monitor>) -> String {
        let target;
        let scope = match answer {
            // No name of this calculus means anything in the other.
            Answer::Translation { ty, .. } => {
                target = Scope::new(ty.calculus());
                &target
            }
            _ => self.scope,
        };
        let is_result = matches!(
            answer,
            Answer::Value { .. } | Answer::Distribution(_) | Answer::Sample { .. }
        );
        let room = if is_result { ROOM_OF_A_RESULT } else { ROOM_OF_A_STEP };
        let mut screen = Screen::new(Renderer { scope, ..*self }, room);
        screen.notation.monitor = monitor;
        screen.answer(answer);
        let needs_note = match answer {
            Answer::Tree(..) | Answer::Chain(_) => true,
            // Otherwise the type's own `≈` says so.
            Answer::Type { ty, .. } | Answer::Declared { ty: Some(ty), .. } => ty.is_exact(),
            Answer::Trace(trace) => trace.ty.as_ref().is_some_and(|ty| ty.is_exact()),
            _ => false,
        };
        if needs_note && answer.is_approximate() {
            screen.note(super::wording::APPROXIMATE);
        }
        screen.finish()
    }
}

struct Screen<'a> {
    notation: Notation<'a>,
    style: Style,
    alphabet: Alphabet,
    medium: Medium,
    output: String,
    /// The size of the largest formula that is shortened, if any is.
    shortened: Option<u64>,
}

impl<'a> Screen<'a> {
    fn new(renderer: Renderer<'a>, room_for_a_row: usize) -> Screen<'a> {
        let style = renderer.style;
        let room = style.show.map(|rows| rows.saturating_mul(room_for_a_row).max(LEAST_ROOM));
        let alphabet = renderer.alphabet();
        Screen {
            notation: renderer.notation(room),
            style,
            alphabet,
            medium: Medium::Terminal(alphabet),
            output: String::new(),
            shortened: None,
        }
    }

    fn answer(&mut self, answer: &Answer) {
        match answer {
            Answer::Declared { ty: None, .. } => {}
            Answer::Value { value, ty, probability } => {
                self.value(value, ty.as_deref(), probability.as_ref());
            }
            Answer::Number(scalar) => self.formula(|printer| with_decimal(printer, scalar)),
            Answer::Declared { name, ty: Some(ty) } => self.formula(|printer| {
                printer.put(Atom::Name(name.clone()));
                printer.has_type(ty);
            }),
            Answer::Type { term, ty } | Answer::Translation { term, ty, .. } => {
                self.formula(|printer| {
                    printer.term(term);
                    printer.has_type(ty);
                    if let Answer::Translation { .. } = answer {
                        let calculus = ty.calculus();
                        printer.remark(|printer| printer.words(&format!("in {}", calculus.name())));
                    }
                });
            }
            Answer::Tree(tree, options) => self.tree(tree, *options),
            Answer::Chain(chain) => self.chain(chain, 0),
            Answer::Refuted { .. } | Answer::Approximate => {}
            Answer::NoChain(reason) => self.explanation(reason),
            Answer::Redexes(redexes) => self.redexes(redexes),
            Answer::Trace(trace) => self.trace(trace),
            Answer::Position(position) => self.position(position),
            Answer::Graph(graph) => self.graph(graph),
            Answer::Distribution(outcomes) => self.distribution(outcomes),
            Answer::Sample { runs, tallies } => self.sample(*runs, tallies),
            Answer::State(state) => self.state(state),
            Answer::Circuit(circuit) => {
                let (notation, width) = (self.notation, self.style.width);
                self.output +=
                    &super::circuit::text::write(circuit, notation, self.alphabet, width);
            }
            Answer::Matrix(matrix) => self.matrix(matrix),
            Answer::Weight { of_type, of_term } => {
                let of_type = of_type.iter().map(|weight| ("weight of the type", weight));
                let rows = of_type.chain([("weight of the normal form", of_term)]);
                let rows: Vec<_> =
                    rows.map(|(what, weight)| (text![what], text![weight])).collect();
                self.table_of_texts(&rows, 0);
            }
            Answer::Test(report) => self.test_report(report),
            Answer::Rules(groups) => self.rules(groups),
            Answer::Card(rule) => self.card(rule),
            Answer::Page(blocks) => self.page(blocks),
        }
    }

    fn value(&mut self, value: &Shortened, ty: Option<&Type>, probability: Option<&Likelihood>) {
        self.formula(|printer| {
            printer.value(value);
            ty.into_iter().for_each(|ty| printer.has_type(ty));
            probability.into_iter().for_each(|own| printer.remark(|it| it.likelihood(own)));
        });
        self.shortened = self.shortened.max(value.whole);
        self.left_out(value.omitted, "summand");
    }

    fn left_out(&mut self, count: u64, noun: &str) {
        if count > 0 {
            let more = counted(count, &format!("more {noun}"));
            self.note(&format!("{more} not shown; {SHOW_ALL}"));
        }
    }

    /// The rows of a list that are shown, and the number of those that are not.
    fn first_rows<'r, T>(&self, rows: &'r [T]) -> (&'r [T], u64) {
        let shown = self.style.show.and_then(|show| rows.get(..show)).unwrap_or(rows);
        (shown, (rows.len() - shown.len()) as u64)
    }

    fn finish(mut self) -> String {
        if let Some(size) = self.shortened {
            self.note(&format!("`…` shortens formulas of up to {size} symbols; {SHOW_ALL}"));
        }
        self.output
    }

    fn row(&self) -> Row {
        Row::new(self.alphabet, self.style.colour)
    }

    /// Markup on one row, however long.
    fn cell(&self, content: impl FnOnce(&mut Printer<'a>)) -> Row {
        self.row().line(&self.medium.line(self.notation.write(content)))
    }

    fn print(&mut self, row: &Row) {
        self.output += row.text.trim_end();
        self.output.push('\n');
    }

    fn blank_line(&mut self) {
        if !self.output.is_empty() && !self.output.ends_with("\n\n") {
            self.output.push('\n');
        }
    }

    /// Prints the markup after a margin, and its further lines under its start.
    fn hang(&mut self, margin: Row, markup: &Markup) {
        self.hang_with(margin, markup, |_, _, _| {});
    }

    /// The same, with whatever belongs under each line, given the column of the markup.
    fn hang_with(
        &mut self,
        mut margin: Row,
        markup: &Markup,
        mut under: impl FnMut(&mut Self, &Line, usize),
    ) {
        if margin.width * 2 > self.style.width {
            if !margin.text.trim().is_empty() {
                self.print(&margin);
            }
            margin = self.row().skip(2 * INDENT);
        }
        self.shortened = self.shortened.max(markup.shortened);
        let column = margin.width;
        for line in self.medium.lines(markup, self.style.width.saturating_sub(column)) {
            self.print(&margin.line(&line));
            under(self, &line, column);
            margin = self.row().skip(column);
        }
    }

    fn formula(&mut self, content: impl FnOnce(&mut Printer<'a>)) {
        self.formula_after(self.row(), content);
    }

    fn formula_after(&mut self, margin: Row, content: impl FnOnce(&mut Printer<'a>)) {
        self.hang(margin, &self.notation.indented(content));
    }

    fn paragraph(&mut self, tone: Tone, text: &Text) {
        self.hang(self.row(), &self.toned(tone, text));
    }

    fn note(&mut self, words: &str) {
        self.paragraph(Tone::Faint, &text![words.to_owned()]);
    }

    fn toned(&self, tone: Tone, text: &Text) -> Markup {
        self.notation.prose(tone, text)
    }

    /// Two aligned columns, the second wrapped. A first cell that is too long has lines of its own.
    fn table(&mut self, rows: &[(Markup, Markup)], indent: usize) {
        let first = |(cell, _): &(Markup, Markup)| self.medium.line(cell.clone());
        let cells: Vec<Line> = rows.iter().map(first).collect();
        let most = (self.style.width / 2).saturating_sub(indent + 3);
        let widths = cells.iter().map(|cell| cell.width).filter(|width| *width <= most);
        let column = indent + widths.max().unwrap_or(1) + 3;
        for (cell, (first, second)) in cells.iter().zip(rows) {
            let mut margin = self.row().skip(indent);
            if cell.width <= most {
                margin = margin.line(cell);
            } else {
                self.hang(margin, first);
                margin = self.row();
            }
            if cell.width <= most || !second.is_empty() {
                self.hang(margin.pad_to(column), second);
            }
        }
    }

    fn table_of_texts(&mut self, rows: &[(Text, Text)], indent: usize) {
        let row = |(first, second): &(Text, Text)| {
            (self.toned(Tone::Plain, first).unquoted(), self.toned(Tone::Plain, second))
        };
        self.table(&rows.iter().map(row).collect::<Vec<_>>(), indent);
    }
}

/// An exact number, and beside it its decimal value where that says more.
fn with_decimal(printer: &mut Printer, scalar: &Scalar) {
    printer.scalar(scalar);
    let is_plain = |part: f64| part.fract() == 0.0;
    let value = scalar.to_complex().filter(|value| !(is_plain(value.re) && is_plain(value.im)));
    if let Some(Ok(decimal)) = value.filter(|_| scalar.is_exact()).map(Scalar::approximate) {
        printer.remark(|printer| {
            // As a comment, so that the line still reads back.
            printer.put(sign::COMMENT);
            printer.space();
            printer.scalar(&decimal);
        });
    }
}
