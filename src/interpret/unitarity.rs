//! Whether a matrix is unitary, and if not, which of its columns show that.

use super::env::StatementEnv;
use crate::base::limit::{Budget, Stop};
use crate::lang::calculus::Form;
use crate::lang::diagnostic::{Text, text};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Column, SparseMatrix, Term};
use crate::render::answer::Unitarity;

/// What the row or column with this number stands for, among so many.
pub fn heading(env: &StatementEnv, index: usize, count: usize) -> Text {
    match env.calculus().has(Form::Quantum) {
        true => text![&Term::basis_state(index, count.ilog2() as usize)],
        false => text!["e", index + 1],
    }
}

/// A square matrix is unitary when its columns are orthonormal.
pub fn unitarity(env: &StatementEnv, matrix: &SparseMatrix) -> Result<Unitarity, Stop> {
    let (width, conjugate_rows) = (matrix.columns.len(), matrix.adjoint().columns);
    let mut condition = None;
    for (left, column) in matrix.columns.iter().enumerate() {
        for (right, product) in inner_products(left, column, &conjugate_rows, &env.budget)? {
            let wanted = Scalar::integer((left == right).into());
            // The columns have norm 1, and the tolerance is a share of that.
            let shifted = |own: &Scalar| own + Scalar::integer((left != right).into());
            if product == wanted || !product.is_exact() && shifted(&product) == shifted(&wanted) {
                continue;
            }
            let [one, other] = [left, right].map(|index| heading(env, index, width));
            let quantity = match left == right {
                true => text!["the column of ", one, " has squared norm "],
                false => text!["the columns of ", one, " and ", other, " have inner product "],
            };
            if !product.has_unknowns() {
                // Its four digits may not show that it is not 1.
                let is_rounded = left == right && !product.is_exact();
                let miss = is_rounded.then(|| text![", which is off by ", &(&product - &wanted)]);
                return Ok(Unitarity::Not(text![quantity, &product, miss.unwrap_or_default()]));
            }
            condition.get_or_insert(text![quantity, &product, ", which must be ", &wanted]);
        }
    }
    Ok(match condition {
        _ if matrix.height != width => Unitarity::Not(text!["it is not square"]),
        Some(condition) => Unitarity::Depends(condition),
        None if matrix.is_exact() => Unitarity::Unitary,
        None => Unitarity::Approximately,
    })
}

/// The inner products of a column with itself, and with each later one that shares a row with it.
fn inner_products(
    index: usize,
    column: &Column,
    conjugate_rows: &[Column],
    budget: &Budget,
) -> Result<impl Iterator<Item = (usize, Scalar)> + use<>, Stop> {
    let mut terms = std::collections::BTreeMap::from([(index, Vec::new())]);
    for (row, entry) in column {
        budget.proceed()?;
        for (other, conjugate) in conjugate_rows[*row].iter().filter(|(own, _)| *own >= index) {
            terms.entry(*other).or_default().push(entry * conjugate);
        }
    }
    budget.advance(1);
    Ok(terms.into_iter().map(|(other, terms)| (other, terms.iter().sum::<Scalar>().conjugate())))
}
