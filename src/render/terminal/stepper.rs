//! The steps that a term can take: `:redexes`, and the stepper's screen.

use std::ops::Range;

use super::steps::OTHER_SPLITS;
use super::{Row, SHOW_ALL, Screen};
use crate::lang::diagnostic::text;
use crate::lang::term::{Path, Term};
use crate::render::answer::{Move, Redexes, StepperScreen};
use crate::render::lines::Line;
use crate::render::markup::{Atom, Item, Markup, RedexMarks, Tone};
use crate::render::notation::{INDENT, Notation, Printer};
use crate::render::sign;

/// The calls under way that are named, counted from the innermost.
const NAMED_CALLS: usize = 3;
/// The rows around the term and the menu: a gap, the heading, a remark and the prompt.
const FRAME: usize = 4;

/// A place to mark under a term.
struct MarkedRedex<'r> {
    paths: &'r [Path],
    /// What is written in its bracket. What has changed gets a wavy line instead.
    label: Option<String>,
    tone: Tone,
}

/// How much of a term and its menu is shown. None is no bound.
#[derive(Clone, Copy)]
struct Detail {
    rows_of_term: Option<usize>,
    rows_of_choice: Option<usize>,
    choices: usize,
}

impl Screen<'_> {
    pub(super) fn redexes(&mut self, redexes: &Redexes) {
        let choices = self.style.show.unwrap_or(usize::MAX);
        let detail = Detail { rows_of_term: None, rows_of_choice: None, choices };
        self.marked_term(self.row(), redexes, None, detail, |_| {});
        self.menu(redexes, detail);
        if redexes.has_other_splits {
            self.note(OTHER_SPLITS);
        }
    }

    /// Gives up detail until the term and its menu fit the screen.
    pub(super) fn position(&mut self, position: &StepperScreen) {
        let StepperScreen { taken, .. } = position;
        if !taken.moves.is_empty() {
            // It parts this screen from the one before.
            self.print(&self.row());
        }
        self.formula(|printer| printer.progress(position));
        let column = self.column_after(&taken.stages);
        let earlier = taken.stages.split_last().map_or(&[][..], |(_, earlier)| earlier);
        earlier.iter().for_each(|stage| self.stage(taken, stage, column));

        let room = self.style.height.saturating_sub(FRAME).max(4);
        let mut detail = Detail { rows_of_term: None, rows_of_choice: None, choices: usize::MAX };
        if self.style.show.is_none() {
            return self.current(position, column, detail);
        }
        // The stepper lists its choices again at every step, so it lists only those it can mark.
        detail.choices = self.style.show.unwrap_or(0).min(RedexMarks::BITS as usize);
        let term = self.notation.indented(|printer| printer.term(&position.next.term));
        if !self.medium.may_fit(&term, self.style.width, room) {
            (detail.rows_of_choice, detail.rows_of_term) = (Some(1), Some(room * 2 / 3));
        }
        let (start, shortened) = (self.output.len(), self.shortened.take());
        loop {
            self.current(position, column, detail);
            if self.shortened.take().or(shortened).is_some() {
                self.note(&format!("`…` stands for far parts; {SHOW_ALL}"));
            }
            let rows = detail.rows_of_term.unwrap_or(room);
            let listed = detail.choices.min(position.next.choices.len());
            match detail.rows_of_choice {
                _ if self.output[start..].lines().count() <= room => return,
                None => detail.rows_of_choice = Some(2),
                Some(2) => detail.rows_of_choice = Some(1),
                _ if rows > listed.max(1) => detail.rows_of_term = Some(rows * 2 / 3),
                _ if detail.choices > 1 => detail.choices = (listed * 3 / 4).max(1),
                _ => return,
            }
            self.output.truncate(start);
        }
    }

    fn current(&mut self, position: &StepperScreen, column: usize, detail: Detail) {
        let StepperScreen { taken, ty, next, .. } = position;
        let last = taken.stages.last();
        let margin = last.map_or_else(|| self.row(), |last| self.heading(last, column));
        let changed = last.and_then(|last| taken.changed(last));
        self.marked_term(margin, next, changed, detail, |printer| {
            ty.iter().for_each(|ty| printer.has_type(ty));
            last.into_iter().for_each(|last| printer.aside(taken, last));
        });
        if let Some(last) = last.filter(|_| detail.rows_of_term.is_none()) {
            self.changes_of_type(taken, last, column);
        }
        self.menu(next, detail);
    }

    /// The term, with its redexes and what has changed marked under it.
    fn marked_term(
        &mut self,
        margin: Row,
        next: &Redexes,
        changed: Option<Path>,
        detail: Detail,
        after: impl Fn(&mut Printer),
    ) {
        let changed = Vec::from_iter(changed);
        let mut sites = sites(next, detail.choices);
        sites.truncate(RedexMarks::BITS as usize - changed.len());
        let change = if changed.is_empty() { 0 } else { 1 << sites.len() };
        if change != 0 {
            sites.push(MarkedRedex { paths: &changed, label: None, tone: Tone::Good });
        }
        let mut term = self.within(detail.rows_of_term, margin.width, |printer| {
            printer.marked(&next.term, sites.iter().map(|site| site.paths));
            after(printer);
        });
        for item in &mut term.items {
            if let Item::Glyph(glyph) = item
                && glyph.marks & change != 0
            {
                glyph.tone = Tone::Good;
            }
        }
        self.hang_with(margin, &term, |screen, line, column| {
            screen.underline(line, column, &sites)
        });
    }

    /// A formula in so many rows beside a margin.
    fn within(&self, rows: Option<usize>, margin: usize, content: impl Fn(&mut Printer)) -> Markup {
        let Some(rows) = rows else { return self.notation.indented(content) };
        let margin = if margin * 2 > self.style.width { 2 * INDENT } else { margin };
        let width = self.style.width.saturating_sub(margin);
        self.notation.fitted(self.medium, width, rows, content)
    }

    /// Under a line, a bracket for each stretch of a site. Those that overlap stack up.
    fn underline(&mut self, line: &Line, column: usize, sites: &[MarkedRedex]) {
        let mut brackets: Vec<(Range<usize>, &MarkedRedex)> = Vec::new();
        for (bit, site) in sites.iter().enumerate() {
            let mut start = column + line.indent;
            for run in line.glyphs.chunk_by(|one, other| (one.marks ^ other.marks) >> bit & 1 == 0)
            {
                let end = start + run.iter().map(|it| self.medium.width(&it.atom)).sum::<usize>();
                if run[0].marks >> bit & 1 == 1 {
                    brackets.push((start..end, site));
                }
                start = end;
            }
        }
        brackets.sort_by_key(|(range, _)| (range.end, range.len()));
        let mut rows: Vec<Row> = Vec::new();
        for (range, site) in brackets {
            let bracket = self.bracket(range.len(), site);
            let start = range.start.min(self.style.width.saturating_sub(bracket.width));
            match rows.iter_mut().find(|row| row.width < start) {
                Some(row) => *row = row.clone().pad_to(start).then(&bracket),
                None => rows.push(self.row().skip(start).then(&bracket)),
            }
        }
        rows.iter().for_each(|row| self.print(row));
    }

    fn bracket(&self, width: usize, MarkedRedex { label, tone, .. }: &MarkedRedex) -> Row {
        let Some(label) = label else { return self.row().draw(*tone, ("~", "~"), width) };
        let spare = width.saturating_sub(label.len());
        let ends = usize::from(spare >= 2);
        let left = spare / 2 - ends;
        (self.row().draw(*tone, ("└", "\\"), ends).draw(*tone, ("─", "_"), left))
            .put(*tone, label)
            .draw(*tone, ("─", "_"), spare - left - 2 * ends)
            .draw(*tone, ("┘", "/"), ends)
    }

    fn menu(&mut self, next: &Redexes, detail: Detail) {
        let shown = first(&next.choices, detail.choices);
        let labels: Vec<Row> = shown
            .iter()
            .map(|choice| self.cell(|printer| printer.arrow(&choice.rule, choice.unfolds.as_ref())))
            .collect();
        let (column, digits) = (self.column_for(&labels), shown.len().to_string().len());
        for (position, (choice, label)) in shown.iter().zip(&labels).enumerate() {
            let tone = if position == 0 { Tone::Goal } else { Tone::Plain };
            let number = self.row().put(tone, &format!("{:>1$}", position + 1, digits + 2));
            let margin = number.skip(2).then(&self.aligned(label, column));
            let result = self.choice(&next.term, choice, margin.width, detail.rows_of_choice);
            self.hang(margin, &result);
        }
        self.left_out((next.choices.len() - shown.len()) as u64, "step");
        let shown = first(&next.blocked, detail.choices);
        for (position, blocked) in shown.iter().enumerate() {
            let mark = self.row().put(Tone::Bad, &format!("{:>1$}", letter(position), digits + 2));
            let reason = text![&blocked.rule, " is blocked: ", blocked.reason.clone()];
            let reason = self.within(detail.rows_of_choice, digits + 4, |it| it.text(&reason));
            self.hang(mark.skip(2), &reason);
        }
        self.left_out((next.blocked.len() - shown.len()) as u64, "blocked step");
        if next.choices.is_empty() {
            self.paragraph(Tone::Good, &text!["No step is possible: this is a normal form."]);
        }
    }

    /// The whole result where it takes no more than two rows, and else only the part that changes.
    fn choice(&self, before: &Term, choice: &Move, margin: usize, rows: Option<usize>) -> Markup {
        let (width, most) = (self.style.width.saturating_sub(margin), rows.unwrap_or(2));
        let preview = Notation { room: Some(4 * most * width), ..self.notation };
        let preview = preview.indented(|printer| printer.term(&choice.term));
        let is_long =
            preview.shortened.is_some() || self.medium.lines(&preview, width).len() > most;
        let path = [choice.reduct(before)];
        let part = choice.term.at(&path[0]).filter(|_| is_long && !path[0].is_empty());
        self.within(rows, margin, |printer| {
            match part {
                Some(part) if part.loose() == 0 => {
                    printer.put_in(Tone::Faint, sign::ELLIPSIS);
                    printer.space();
                    printer.term(part);
                    printer.space();
                    printer.put_in(Tone::Faint, sign::ELLIPSIS);
                }
                Some(_) => printer.marked(&choice.term, [&path[..]]),
                None => printer.term(&choice.term),
            }
            printer.probability(choice.probability.as_ref());
        })
    }
}

impl Printer<'_> {
    /// `Step 12, in teleport > Bell`
    pub fn progress(&mut self, StepperScreen { number, taken, within, .. }: &StepperScreen) {
        let words = match (number, taken.moves.len()) {
            (0, _) => "Start".to_owned(),
            (_, 0) => format!("After step {number}"),
            (_, 1) => format!("Step {number}"),
            (_, count) => format!("Steps {} to {number}", number + 1 - count),
        };
        self.words_in(Tone::Heading, &words);
        let skipped = within.len().saturating_sub(NAMED_CALLS);
        for (position, callee) in within[skipped..].iter().enumerate() {
            match (position, skipped) {
                (0, 0) => self.words(", in "),
                (0, _) => self.words(", in … > "),
                _ => self.words(" > "),
            }
            match callee.name() {
                Some(_) => self.callee(callee),
                None => self.put(Atom::Word("a gate".into())),
            }
        }
    }
}

/// One for each redex: the outcomes of a measurement, and rules that compete, share theirs.
fn sites(next: &Redexes, choices: usize) -> Vec<MarkedRedex<'_>> {
    let (mut sites, mut from) = (Vec::new(), 1);
    for run in first(&next.choices, choices).chunk_by(|one, other| one.redex == other.redex) {
        let to = from + run.len() - 1;
        let label = if to == from { from.to_string() } else { format!("{from}-{to}") };
        let tone = if from == 1 { Tone::Goal } else { Tone::Faint };
        sites.push(MarkedRedex { paths: &run[0].redex, label: Some(label), tone });
        from = to + 1;
    }
    sites.extend(first(&next.blocked, choices).iter().enumerate().map(|(position, blocked)| {
        MarkedRedex { paths: &blocked.redex, label: Some(letter(position)), tone: Tone::Bad }
    }));
    sites
}

fn first<T>(all: &[T], count: usize) -> &[T] {
    all.get(..count).unwrap_or(all)
}

/// Blocked steps have letters, since no number picks them.
fn letter(position: usize) -> String {
    ('a'..='z').nth(position).unwrap_or('-').into()
}
