//! Matrices, states, distributions and samples.

use super::layout::{Panel, PanelBuilder};
use super::tabular::{DraftRow, GUTTER, TableRow, Tabular};
use crate::lang::diagnostic::Text;
use crate::render::answer::{Matrix, Outcome, State};
use crate::render::lines::{Line, Medium, widest};
use crate::render::markup::{Atom, Tone};
use crate::render::notation::Printer;
use crate::render::wording::{self, counted};
use crate::render::{quantities, sign, wrapped};

impl PanelBuilder<'_> {
    /// The columns that fit side by side make one panel.
    pub fn matrix(&mut self, matrix: &Matrix) {
        let (inputs, outputs) =
            (self.kept(&matrix.inputs, "column"), self.kept(&matrix.outputs, "row"));
        let share = self.area.width / 2 - GUTTER;
        let notation = self.notation;
        let cell =
            |content: &dyn Fn(&mut Printer)| Medium::Paper.lines(&notation.write(content), share);
        let heading = |name: &Text| cell(&|printer| printer.text(name));
        let names: Vec<Vec<Line>> =
            [Vec::new()].into_iter().chain(outputs.iter().map(heading)).collect();
        let column = |(position, input): (usize, &Text)| {
            let entries =
                matrix.rows.iter().take(outputs.len()).filter_map(|row| row.get(position));
            let entries = entries.map(|entry| cell(&|printer| printer.scalar(entry)));
            [heading(input)].into_iter().chain(entries).collect()
        };
        let columns: Vec<Vec<Vec<Line>>> = inputs.iter().enumerate().map(column).collect();
        let width = |column: &Vec<Vec<Line>>| widest(column.iter().flatten());
        let room = self.area.width.saturating_sub(width(&names) + GUTTER);
        for run in wrapped(&columns, room, |column| width(column) + GUTTER) {
            let columns = || [&names].into_iter().chain(run);
            let cells = |row| columns().filter_map(|column| column.get(row)).cloned().collect();
            let rows =
                (0..names.len()).map(|row| TableRow { cells: cells(row), ..TableRow::default() });
            let (widths, rows) = (columns().map(width).collect(), rows.collect());
            self.panels.push(Panel::Tabular(Tabular { is_matrix: true, widths, rows }));
        }
        self.note_with(|printer| printer.unitarity(&matrix.unitarity));
    }

    pub fn state(&mut self, state: &State) {
        let (values, scale) = quantities::polar(self.notation.rows(&state.amplitudes));
        let mut rows = Vec::new();
        for ((bits, amplitude), value) in state.amplitudes.iter().zip(values) {
            let ket = Atom::Ket(wording::bits(bits));
            let row = self.row(|it| it.put_in(Tone::Ket, ket), |it| it.scalar(amplitude));
            let polar = value.map(|value| {
                let (modulus, phase) =
                    (quantities::modulus(value.norm()), quantities::phase(value.arg(), "π"));
                format!("modulus {modulus}, phase {}", phase.replace('-', "−"))
            });
            let reason = self.notation.write(|it| it.words(&polar.unwrap_or_default()));
            rows.push(DraftRow { reason, bar: value.map(|value| value.norm() / scale), ..row });
        }
        self.rows(&rows);
        if rows.is_empty() && state.omitted == 0 {
            self.note("Every amplitude is 0.");
        }
        self.left_out(state.omitted, "amplitude");
        if let Some(probability) = &state.probability {
            self.note_with(|printer| printer.reached(probability));
        }
    }

    pub fn distribution(&mut self, outcomes: &[Outcome]) {
        let outcomes = self.kept(outcomes, "outcome");
        let chance = |outcome: &Outcome| outcome.probability.to_complex().map(|number| number.re);
        let rows: Vec<_> = outcomes.iter().map(|it| self.outcome(it, chance(it), None)).collect();
        self.rows(&rows);
        self.left_out(outcomes.iter().map(|it| it.value.omitted()).sum(), "summand");
    }

    pub fn sample(&mut self, runs: u64, tallies: &[(Outcome, u64)]) {
        let tallies = self.kept(tallies, "outcome");
        let row = |(outcome, count): &(Outcome, u64)| {
            self.outcome(outcome, Some(*count as f64 / runs.max(1) as f64), Some(*count))
        };
        let rows: Vec<_> = tallies.iter().map(row).collect();
        self.rows(&rows);
        self.left_out(tallies.iter().map(|(it, _)| it.value.omitted()).sum(), "summand");
        let runs = counted(runs, "run");
        self.note(&format!("{runs} in all. The exact probabilities stand on the left."));
    }

    fn outcome(&mut self, outcome: &Outcome, bar: Option<f64>, runs: Option<u64>) -> DraftRow {
        let lead = |printer: &mut Printer| {
            printer.scalar(&outcome.probability);
            printer.space();
            printer.put(sign::COLON);
        };
        let row = self.row(lead, |printer| printer.value(&outcome.value.get()));
        let words = [bar.map(quantities::percent), runs.map(|runs| counted(runs, "run"))];
        let words = Vec::from_iter(words.into_iter().flatten()).join(", ");
        DraftRow { reason: self.notation.write(|it| it.words(words.trim())), bar, ..row }
    }

    fn kept<'r, T>(&mut self, all: &'r [T], noun: &str) -> &'r [T] {
        let kept = all.get(..self.most_rows).unwrap_or(all);
        self.left_out((all.len() - kept.len()) as u64, noun);
        kept
    }

    fn left_out(&mut self, count: u64, noun: &str) {
        if count > 0 {
            let more = counted(count, &format!("more {noun}"));
            self.note(&format!("{more} not shown; `:set show all` keeps everything."));
        }
    }
}
