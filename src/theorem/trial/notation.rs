//! The theorem that notation means what it says. Its matrix is worked out here from how it is
//! written, with no term, and compared with what its expansion does to each basis state.

use super::{Applies, Trial, holds};
use crate::lang::diagnostic::text;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Spelling, Term};
use crate::reduce::eval;

/// Row by row, and square.
type Rows = Vec<Vec<Scalar>>;

impl Trial<'_> {
    pub(super) fn notation(&self) -> Applies {
        let Kind::Apply(gate, _) = self.query.term.kind() else { return Ok(false) };
        let Some(rows) = matrix(gate).filter(|_| self.tester.rules.is_standard()) else {
            return Ok(false);
        };
        let (width, budget) = (rows.len().ilog2() as usize, self.tester.env.budget);
        let normal = |term: &Term| eval::distribution(term, self.tester.rules, budget);
        for column in 0..rows.len() {
            let summand = |(number, row): (usize, &Vec<Scalar>)| {
                Term::scale(row[column].clone(), Term::basis_state(number, width))
            };
            let expected = Term::sum_of(rows.iter().enumerate().map(summand));
            let applied = Term::apply(gate.clone(), Term::basis_state(column, width));
            let agrees = match (normal(&applied)?.as_slice(), normal(&expected)?.as_slice()) {
                ([found], [expected]) => found.value.same_vector(&expected.value, budget)?,
                _ => false,
            };
            holds(agrees, &[], || text![&applied, " should give ", &expected, ", and does not"])?;
        }
        Ok(true)
    }
}

fn matrix(gate: &Term) -> Option<Rows> {
    let Kind::Defined(definition) = gate.kind() else { return None };
    let all = |gates: &[Term]| gates.iter().map(matrix).collect::<Option<Vec<_>>>();
    match definition.spelling() {
        Spelling::Matrix(rows) => Some(rows.clone()),
        Spelling::Sequence(gates) => {
            all(gates)?.into_iter().reduce(|all, next| product(&next, &all))
        }
        Spelling::Parallel(gates) => {
            all(gates)?.into_iter().reduce(|all, next| kronecker(&all, &next))
        }
        Spelling::Power(gate, count) => {
            let once = matrix(gate)?;
            Some((0..*count).fold(identity(once.len()), |all, _| product(&once, &all)))
        }
        Spelling::Adjoint { gate, .. } => {
            let own = matrix(gate)?;
            Some(tabulated(own.len(), |row, column| own[column][row].conjugate()))
        }
        Spelling::Controlled(gate) => {
            let target = matrix(gate)?;
            let half = target.len();
            Some(tabulated(2 * half, |row, column| match row >= half && column >= half {
                true => target[row - half][column - half].clone(),
                false => Scalar::integer((row == column).into()),
            }))
        }
        Spelling::Circuit { width, gates, .. } => {
            gates.iter().try_fold(identity(1 << width), |all, next| {
                Some(product(&placed(&matrix(&next.gate)?, *width, &next.places), &all))
            })
        }
        _ => None,
    }
}

/// The gate's entry for the bits at its places, where all the other bits agree.
fn placed(gate: &Rows, width: usize, places: &[usize]) -> Rows {
    let mask: usize = places.iter().map(|place| 1 << (width - place)).sum();
    let bits = |state: usize| {
        places.iter().fold(0, |bits, place| 2 * bits + (state >> (width - place) & 1))
    };
    tabulated(1 << width, |row, column| match row & !mask == column & !mask {
        true => gate[bits(row)][bits(column)].clone(),
        false => Scalar::zero(),
    })
}

fn product(left: &Rows, right: &Rows) -> Rows {
    tabulated(left.len(), |row, column| {
        left[row].iter().zip(right).map(|(entry, other)| entry * &other[column]).sum()
    })
}

fn kronecker(left: &Rows, right: &Rows) -> Rows {
    let size = right.len();
    tabulated(left.len() * size, |row, column| {
        &left[row / size][column / size] * &right[row % size][column % size]
    })
}

fn identity(size: usize) -> Rows {
    tabulated(size, |row, column| Scalar::integer((row == column).into()))
}

fn tabulated(size: usize, entry: impl Fn(usize, usize) -> Scalar) -> Rows {
    (0..size).map(|row| (0..size).map(|column| entry(row, column)).collect()).collect()
}
