//! Formulas in aligned columns, and their cutting into pieces that a page or a slide can hold.

use crate::base::stack::deep;
use crate::render::lines::{Line, Medium, widest};
use crate::render::markup::Markup;

/// The space between two columns, and the length of a bar at 1, as [`Medium::Paper`] counts.
pub const GUTTER: usize = 20;
pub const LONGEST_BAR: usize = 120;

#[derive(Clone)]
pub struct Tabular {
    /// A matrix is centred in its columns, and headed by its first row and its first column. Any
    /// other has three columns: what leads to a formula, the formula, and a reason.
    pub is_matrix: bool,
    /// The least width of each column, so that pieces line up with each other.
    pub widths: Vec<usize>,
    pub rows: Vec<TableRow>,
}

#[derive(Clone, Default)]
pub struct TableRow {
    /// The lines of each cell.
    pub cells: Vec<Vec<Line>>,
    /// A length from 0 to 1, drawn at the start of the last cell.
    pub bar: Option<f64>,
    /// The steps that it opens into, in a browser.
    pub inner: Vec<TableRow>,
}

/// A row of three columns whose lines are not yet broken.
#[derive(Default)]
pub struct DraftRow {
    pub lead: Markup,
    pub formula: Markup,
    pub reason: Markup,
    pub bar: Option<f64>,
    pub inner: Vec<DraftRow>,
}

impl From<Markup> for DraftRow {
    fn from(formula: Markup) -> DraftRow {
        DraftRow { formula, ..DraftRow::default() }
    }
}

impl Tabular {
    /// A lead or a reason that would leave the formulas too little room has lines of its own, above
    /// or below its formula.
    pub fn new(rows: &[DraftRow], width: usize) -> Tabular {
        let most = width / 3;
        let column = |cell: fn(&DraftRow) -> &Markup| {
            let widths = rows.iter().map(|row| Medium::Paper.line(cell(row).clone()).width);
            widths.filter(|width| *width <= most).max().unwrap_or(0)
        };
        let bars = if rows.iter().any(|row| row.bar.is_some()) { LONGEST_BAR + GUTTER } else { 0 };
        let (lead, reason) = (column(|row| &row.lead), bars + column(|row| &row.reason));
        let room = width.saturating_sub(lead + reason + 2 * GUTTER).max(width / 4);
        let rows: Vec<TableRow> = rows.iter().map(|row| row.set(most, room)).collect();
        let formula = widest(rows.iter().flat_map(|row| &row.cells[1]));
        Tabular { is_matrix: false, widths: vec![lead, formula, reason], rows }
    }

    pub fn with_rows(&self, rows: Vec<TableRow>) -> Tabular {
        Tabular { is_matrix: self.is_matrix, widths: self.widths.clone(), rows }
    }

    pub fn height(&self) -> usize {
        self.rows.iter().map(TableRow::height).sum()
    }

    /// Pieces of at most so many lines. A row stays whole where it can, and a matrix repeats its
    /// headings.
    pub fn pieces(&self, lines: usize) -> Vec<Tabular> {
        let (headings, rows) = self.rows.split_at(usize::from(self.is_matrix));
        let below = lines.saturating_sub(headings.iter().map(TableRow::height).sum()).max(1);
        let mut pieces: Vec<Tabular> = Vec::new();
        for row in rows.iter().flat_map(|row| row.pieces(below)) {
            match pieces.last_mut() {
                Some(piece) if piece.height() + row.height() <= lines => piece.rows.push(row),
                _ => pieces.push(self.with_rows([headings, &[row]].concat())),
            }
        }
        if let [alone] = &mut pieces[..] {
            alone.widths.fill(0);
        }
        pieces
    }

    /// One row for each line.
    pub fn lines(&self) -> impl Iterator<Item = TableRow> {
        self.rows.iter().flat_map(|row| row.pieces(1))
    }
}

impl DraftRow {
    fn set(&self, most_aside: usize, room: usize) -> TableRow {
        let (mut leads, mut reasons, mut lines) = (Vec::new(), Vec::new(), Vec::new());
        match Medium::Paper.line(self.lead.clone()) {
            lead if lead.width <= most_aside => leads.push(lead),
            _ => lines = Medium::Paper.lines(&self.lead, room),
        }
        lines.extend(Medium::Paper.lines(&self.formula, room));
        match Medium::Paper.line(self.reason.clone()) {
            reason if reason.width <= most_aside => reasons.push(reason),
            _ => lines.extend(Medium::Paper.lines(&self.reason, room)),
        }
        let inner = self.inner.iter().map(|row| deep(|| row.set(most_aside, room))).collect();
        TableRow { cells: vec![leads, lines, reasons], bar: self.bar, inner }
    }
}

impl TableRow {
    pub fn height(&self) -> usize {
        self.cells.iter().map(Vec::len).max().unwrap_or(0)
    }

    pub fn pieces(&self, lines: usize) -> impl Iterator<Item = TableRow> {
        (0..self.height()).step_by(lines).map(move |start| TableRow {
            cells: (self.cells.iter())
                .map(|cell| cell.iter().skip(start).take(lines).cloned().collect())
                .collect(),
            bar: self.bar.filter(|_| start == 0),
            inner: Vec::new(),
        })
    }
}
