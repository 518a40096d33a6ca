//! `:matrix`: a function as a table of scalars, and whether that is unitary.

use crate::base::limit::Limit;
use crate::interpret::arguments::Arguments;
use crate::interpret::diagnostics::Fallible;
use crate::interpret::execution::Execution;
use crate::interpret::linear::{WITH_MATRICES, heading, matrix_of, unitarity};
use crate::lang::scalar::Scalar;
use crate::render::answer::{Answer, Matrix};

pub fn matrix(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let env = &execution.env;
    env.only_in(&WITH_MATRICES, "`:matrix`")?;
    let matrix = matrix_of(env, &env.reader().query(arguments.operand)?)?;
    let (width, height) = (matrix.columns.len(), matrix.height);
    env.budget.allow(Limit::Summands, width as u64 * height as u64)?;
    let headings = |count| (0..count).map(|index| heading(env, index, count)).collect();
    let (inputs, outputs) = (headings(width), headings(height));
    let unitarity = unitarity(env, &matrix)?;
    let rows = matrix.rows();
    let is_exact = rows.iter().flatten().all(Scalar::is_exact);
    execution.say(Answer::Matrix(Matrix { inputs, outputs, rows, unitarity }));
    execution.mark_if_rounded(!is_exact);
    Ok(())
}
