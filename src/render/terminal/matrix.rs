//! Matrices, and the verdict on whether they are unitary.

use super::{Row, SHOW_ALL, Screen};
use crate::lang::diagnostic::Text;
use crate::render::answer::Matrix;
use crate::render::markup::Tone;
use crate::render::wrapped;

/// The columns between two entries.
const GAP: usize = 2;

impl Screen<'_> {
    pub(super) fn matrix(&mut self, matrix: &Matrix) {
        let heading = |name: &Text| self.cell(|printer| printer.text(name));
        let (inputs, outputs) = (self.first_rows(&matrix.inputs), self.first_rows(&matrix.outputs));
        let names: Vec<Row> = outputs.0.iter().map(heading).collect();
        // Each column starts with its heading.
        let column = |(position, input): (usize, &Text)| {
            let entries = matrix.rows.iter().take(names.len()).filter_map(|row| row.get(position));
            let entries = entries.map(|entry| match entry.is_zero() {
                true => self.row().put(Tone::Faint, "0"),
                false => self.cell(|printer| printer.scalar(entry)),
            });
            [heading(input)].into_iter().chain(entries).collect()
        };
        let columns: Vec<Vec<Row>> = inputs.0.iter().enumerate().map(column).collect();
        let room = self.style.width.saturating_sub(widest(&names) + 3);
        let blocks = wrapped(&columns, room, |column| widest(column) + GAP);
        for (position, block) in blocks.iter().enumerate() {
            self.blank_line();
            let is_last = position + 1 == blocks.len() && inputs.1 == 0;
            self.block(&names, block, [position == 0, is_last]);
        }
        if inputs.1 + outputs.1 > 0 {
            let (rows, columns) = (matrix.outputs.len(), matrix.inputs.len());
            self.note(&format!("This is a corner of a {rows} × {columns} matrix; {SHOW_ALL}"));
        }
        self.hang(self.row(), &self.notation.write(|it| it.unitarity(&matrix.unitarity)));
    }

    /// Some columns, with a bracket on each side where the matrix ends there.
    fn block(&mut self, names: &[Row], columns: &[Vec<Row>], ends: [bool; 2]) {
        let (margin, widths) = (widest(names), columns.iter().map(|column| widest(column)));
        let widths: Vec<usize> = widths.collect();
        for line in 0..=names.len() {
            let brackets = match line {
                0 => [(" ", " "); 2],
                _ if names.len() == 1 => [("[", "["), ("]", "]")],
                1 => [("⎡", "["), ("⎤", "]")],
                _ if line == names.len() => [("⎣", "["), ("⎦", "]")],
                _ => [("⎢", "["), ("⎥", "]")],
            };
            let name = line.checked_sub(1).and_then(|position| names.get(position));
            let row = name.cloned().unwrap_or_else(|| self.row()).pad_to(margin + 1);
            let mut row = row.draw(Tone::Plain, brackets[0], ends[0].into()).pad_to(margin + 2);
            for (cell, width) in columns.iter().filter_map(|column| column.get(line)).zip(&widths) {
                let end = row.width + width + GAP;
                row = row.skip(1 + (width - cell.width).div_ceil(2)).then(cell).pad_to(end);
            }
            self.print_folded(&row.draw(Tone::Plain, brackets[1], ends[1].into()));
        }
    }
}

fn widest(cells: &[Row]) -> usize {
    cells.iter().map(|cell| cell.width).max().unwrap_or(0)
}
