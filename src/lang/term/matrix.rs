//! The matrix of a linear function between registers.

use crate::lang::scalar::Scalar;

/// The non-zero entries of a column, each with its row, from the top.
pub type Column = Vec<(usize, Scalar)>;

/// Rows and columns are numbered as the basis states are, with the first qubit highest.
#[derive(Clone, Debug)]
pub struct SparseMatrix {
    pub height: usize,
    pub columns: Vec<Column>,
}

impl SparseMatrix {
    /// The rows must have one length.
    pub fn from_rows(rows: &[Vec<Scalar>]) -> SparseMatrix {
        let column = |index: usize| {
            let entries = rows.iter().map(|row| row[index].clone()).enumerate();
            entries.filter(|(_, entry)| !entry.is_zero()).collect()
        };
        let width = rows.first().map_or(0, Vec::len);
        SparseMatrix { height: rows.len(), columns: (0..width).map(column).collect() }
    }

    pub fn is_exact(&self) -> bool {
        self.columns.iter().flatten().all(|(_, entry)| entry.is_exact())
    }

    pub fn rows(&self) -> Vec<Vec<Scalar>> {
        let mut rows = vec![vec![Scalar::zero(); self.columns.len()]; self.height];
        for (index, column) in self.columns.iter().enumerate() {
            column.iter().for_each(|(row, entry)| rows[*row][index] = entry.clone());
        }
        rows
    }

    /// The conjugate transpose.
    pub fn adjoint(&self) -> SparseMatrix {
        let mut columns = vec![Column::new(); self.height];
        for (index, column) in self.columns.iter().enumerate() {
            column.iter().for_each(|(row, entry)| columns[*row].push((index, entry.conjugate())));
        }
        SparseMatrix { height: self.columns.len(), columns }
    }
}
