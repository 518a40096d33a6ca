//! Distributions, samples and states, with their bars.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::{Row, Screen};
use crate::lang::scalar::Scalar;
use crate::render::answer::{Outcome, State};
use crate::render::markup::{Atom, Markup, Tone};
use crate::render::notation::{INDENT, Printer};
use crate::render::quantities;
use crate::render::wording::{self, counted};

/// The columns of a bar at 1, where there is room.
const LONGEST_BAR: usize = 20;

/// One row of a chart: short cells, then a formula that may wrap.
struct ChartRow {
    cells: Vec<Row>,
    last: Markup,
}

impl Screen<'_> {
    pub(super) fn distribution(&mut self, outcomes: &[Outcome]) {
        let (shown, omitted) = self.first_rows(outcomes);
        let entry = |outcome: &Outcome| {
            let chance = outcome.probability.to_complex().map(|number| number.re);
            let cells =
                vec![self.number(&outcome.probability), self.percent(chance), self.bar(chance)];
            ChartRow { cells, last: self.outcome(outcome) }
        };
        self.chart(None, self.notation.rows(shown).map(entry).collect());
        self.left_out(omitted, "outcome");
        self.left_out(shown.iter().map(|it| it.value.omitted()).sum(), "summand");
    }

    pub(super) fn sample(&mut self, runs: u64, tallies: &[(Outcome, u64)]) {
        let (shown, omitted) = self.first_rows(tallies);
        let entry = |(outcome, count): &(Outcome, u64)| {
            let seen = Some(*count as f64 / runs.max(1) as f64);
            let digits = runs.to_string().len().max("runs".len());
            let count = self.row().put(Tone::Plain, &format!("{count:>digits$}"));
            let cells =
                vec![count, self.percent(seen), self.bar(seen), self.number(&outcome.probability)];
            ChartRow { cells, last: self.outcome(outcome) }
        };
        let entries = self.notation.rows(shown).map(entry).collect();
        self.chart(Some(self.headings(&["runs", " share", "", "exact"], "outcome")), entries);
        self.left_out(omitted, "outcome");
        self.left_out(shown.iter().map(|(it, _)| it.value.omitted()).sum(), "summand");
        self.note(&format!("{} in all.", counted(runs, "run")));
    }

    pub(super) fn state(&mut self, state: &State) {
        let (values, scale) = quantities::polar(self.notation.rows(&state.amplitudes));
        let has_numbers = values.iter().any(Option::is_some);
        let entry = |((bits, amplitude), value): (&(Vec<bool>, Scalar), &Option<Complex64>)| {
            let ket = Atom::Ket(wording::bits(bits));
            let mut cells = vec![self.cell(|printer| printer.put_in(Tone::Ket, ket))];
            if has_numbers {
                let modulus = value.map(Complex64::norm);
                let digits = modulus.map(quantities::modulus).unwrap_or_default();
                let bar = self.bar(modulus.map(|modulus| modulus / scale));
                cells.extend([self.row().put(Tone::Plain, &digits), bar, self.phase(*value)]);
            }
            ChartRow { cells, last: self.notation.write(|printer| printer.scalar(amplitude)) }
        };
        let entries: Vec<_> =
            self.notation.rows(&state.amplitudes).zip(&values).map(entry).collect();
        if entries.is_empty() && state.omitted == 0 {
            self.note("Every amplitude is 0.");
        } else {
            let titles: &[&str] = if has_numbers { &["", "modulus", "", "phase"] } else { &[""] };
            self.chart(Some(self.headings(titles, "amplitude")), entries);
        }
        self.left_out(state.omitted, "amplitude");
        if let Some(probability) = &state.probability {
            self.formula(|printer| printer.reached(probability));
        }
    }

    fn outcome(&self, outcome: &Outcome) -> Markup {
        self.notation.indented(|printer| printer.value(&outcome.value.get()))
    }

    fn number(&self, scalar: &Scalar) -> Row {
        self.cell(|printer| printer.scalar(scalar))
    }

    fn percent(&self, fraction: Option<f64>) -> Row {
        let digits = fraction.map(quantities::percent);
        self.row().put(Tone::Plain, &digits.unwrap_or_default())
    }

    /// To an eighth of a column, and never empty for what is not zero.
    fn bar(&self, fraction: Option<f64>) -> Row {
        let Some(fraction) = fraction.filter(|fraction| *fraction > 0.0) else { return self.row() };
        let longest = (self.style.width.saturating_sub(20) / 3).clamp(3, LONGEST_BAR);
        let eighths = ((fraction.min(1.0) * 8.0 * longest as f64).round() as usize).max(1);
        let tip = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8];
        let ascii_tip = if eighths % 8 >= 4 || eighths < 8 { "#" } else { "" };
        self.row().draw(Tone::Type, ("█", "#"), eighths / 8).draw(Tone::Type, (tip, ascii_tip), 1)
    }

    /// An arrow that points as the amplitude does in the complex plane, and its angle.
    fn phase(&self, amplitude: Option<Complex64>) -> Row {
        let Some(angle) = amplitude.map(Complex64::arg) else { return self.row() };
        let arrows = [("→ ", "> "), ("↗ ", "/ "), ("↑ ", "^ "), ("↖ ", "\\ ")];
        let opposite = [("← ", "< "), ("↙ ", "/ "), ("↓ ", "v "), ("↘ ", "\\ ")];
        let octant = ((angle / PI * 4.0).round() as i64).rem_euclid(8) as usize;
        let arrow = if octant < 4 { arrows[octant] } else { opposite[octant - 4] };
        let angle = quantities::phase(angle, self.alphabet.pick("π", "pi"));
        self.row().draw(Tone::Keyword, arrow, 1).put(Tone::Plain, &angle)
    }

    fn headings(&self, titles: &[&str], last: &'static str) -> ChartRow {
        let cells = titles.iter().map(|title| self.row().put(Tone::Faint, title)).collect();
        ChartRow { cells, last: self.toned(Tone::Faint, &last.into()) }
    }

    /// Aligned columns. The formula of a row goes under its cells where they leave it no room, and
    /// cells that do not fit side by side go under each other.
    fn chart(&mut self, headings: Option<ChartRow>, entries: Vec<ChartRow>) {
        let entries: Vec<ChartRow> = headings.into_iter().chain(entries).collect();
        let count = entries.first().map_or(0, |entry| entry.cells.len());
        let widest = |column: usize| entries.iter().map(|entry| entry.cells[column].width).max();
        let widths: Vec<usize> = (0..count).filter_map(widest).collect();
        let margin: usize = widths.iter().filter(|width| **width > 0).map(|width| width + 2).sum();
        let room = self.style.width.saturating_sub(margin);
        let is_beside = margin * 2 <= self.style.width
            || entries.iter().all(|entry| self.medium.line(entry.last.clone()).width <= room);
        for entry in self.notation.rows(&entries) {
            let mut row = self.row();
            for (cell, width) in entry.cells.iter().zip(&widths).filter(|(_, width)| **width > 0) {
                if row.width + width > self.style.width && row.width > 0 {
                    self.print_folded(&std::mem::replace(&mut row, self.row().skip(INDENT)));
                }
                let end = row.width + (width + 2).min(self.style.width);
                row = row.then(cell).pad_to(end);
            }
            if is_beside && margin * 2 > self.style.width {
                self.print(&row.line(&self.medium.line(entry.last.clone())));
            } else if is_beside {
                self.hang(row, &entry.last);
            } else {
                self.print_folded(&row);
                self.hang(self.row().skip(2 * INDENT), &entry.last);
            }
        }
    }

    /// A row that is wider than the terminal goes on, without colour, on the next lines.
    pub(super) fn print_folded(&mut self, row: &Row) {
        let bare = super::row::unpainted(&row.text);
        let word = |printer: &mut Printer, word: &str| printer.put(Atom::Name(word.into()));
        let words = |it: &mut Printer| it.separated(bare.trim_end().split(' '), Printer::gap, word);
        let whole = self.notation.write(|printer| printer.group(INDENT, words));
        match self.medium.lines(&whole, self.style.width).as_slice() {
            [_] if bare.trim().is_empty() => {}
            [_] => self.print(row),
            lines => lines.iter().for_each(|line| self.print(&self.row().line(line))),
        }
    }
}
