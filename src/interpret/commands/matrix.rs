//! `:matrix`: a function as a table of scalars, and whether that is unitary.

use crate::base::limit::Limit;
use crate::interpret::arguments::Arguments;
use crate::interpret::diagnostics::Fallible;
use crate::interpret::execution::Execution;
use crate::interpret::linear::matrix_of;
use crate::interpret::unitarity::{heading, unitarity};
use crate::render::answer::{Answer, Matrix};

pub fn matrix(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let env = &execution.env;
    let matrix = matrix_of(env, &env.reader().query(arguments.operand)?)?;
    let (width, height) = (matrix.columns.len(), matrix.height);
    env.budget.allow(Limit::Summands, width as u64 * height as u64)?;
    let headings = |count| (0..count).map(|index| heading(env, index, count)).collect();
    let (inputs, outputs) = (headings(width), headings(height));
    let unitarity = unitarity(env, &matrix)?;
    let rows = matrix.rows();
    execution.say(Answer::Matrix(Matrix { inputs, outputs, rows, unitarity }));
    Ok(())
}
