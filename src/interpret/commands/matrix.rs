//! `:matrix`: a function as a table of scalars, and whether that is unitary.

use super::Arguments;
use crate::base::limit::{Budget, Limit, Stop};
use crate::interpret::diagnostics::Fallible;
use crate::interpret::env::StatementEnv;
use crate::interpret::execution::Execution;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Diagnostic, Text, text};
use crate::lang::proof::Query;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Basis, Term, Type, TypeKind};
use crate::reduce::eval::{self, Value};
use crate::render::answer::{Answer, Matrix, Unitarity};
use crate::typing::algebraic;

type Rows = Vec<Vec<Scalar>>;

pub fn matrix(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    use Calculus::*;
    let env = &execution.env;
    env.only_in(&[Sx, Vectorial, VectorialStar], "`:matrix`")?;
    let query = env.reader().query(arguments.operand)?;
    let checked = env.derive(&query)?;
    let (rows, heading): (_, fn(usize, usize) -> Text) = if env.calculus() == Sx {
        env.check_closed(&query.term, query.term.span())?;
        let rows = of_function(env, &checked.typing().term, &checked.typing().ty)?;
        (rows, |index, count| text![&register(kets(index, count.ilog2() as usize))])
    } else {
        (algebraic::matrix_of(&checked, env.typing_env())?, |index, _| text!["e", index + 1])
    };
    let headings = |count| (0..count).map(|index| heading(index, count)).collect::<Vec<_>>();
    let (inputs, outputs) = (headings(rows.first().map_or(0, Vec::len)), headings(rows.len()));
    let unitarity = unitarity(&rows, &inputs, &env.budget)?;
    execution.say(Answer::Matrix(Matrix { inputs, outputs, rows, unitarity }));
    Ok(())
}

fn of_function(env: &StatementEnv, function: &Term, ty: &Type) -> Fallible<Rows> {
    let refusal = |reason: Text| Diagnostic::input(text!["this has no matrix: ", reason]);
    let (domain, codomain) = signature(ty)
        .filter(|(_, codomain)| codomain.qubits() > 0)
        .ok_or_else(|| refusal(text!["its type ", ty, " is no function between registers"]))?;
    let (width, height) = (domain.qubits(), codomain.qubits());
    let entries = 2_u64.saturating_pow(u32::try_from(width + height).unwrap_or(u32::MAX));
    env.budget.allow(Limit::Summands, entries)?;

    let image = |argument: Term| -> Fallible<Value> {
        let applied = Term::apply(function.clone(), argument);
        let mut runs = eval::distribution(&applied, env.rules(), &env.budget)?;
        let run = runs.pop().filter(|run| run.probability.is_none());
        Ok(run.ok_or_else(|| refusal(text!["it measures, so it is not linear"]))?.value)
    };
    // Only a domain with a Q type can refuse a ket, and then it refuses one of these two.
    for index in [0, (1 << width) - 1] {
        env.derive(&Query::new(Term::apply(function.clone(), register(kets(index, width))), None))
            .map_err(|_| refusal(text!["its domain ", domain, " is not a whole register"]))?;
    }
    let column = |argument: Term| -> Fallible<Vec<Scalar>> {
        let mut column = vec![Scalar::zero(); 1 << height];
        for (bits, amplitude) in image(argument)?.amplitudes(usize::MAX, &env.budget)?.0 {
            column[bits.iter().fold(0, |row, bit| 2 * row + usize::from(*bit))] = amplitude;
        }
        Ok(column)
    };
    let mut rows = vec![Vec::new(); 1 << height];
    for index in 0..1 << width {
        let entries = column(register(kets(index, width)))?;
        // A superposition is passed whole and used once, so the function is affine in it.
        if let Some(doubled) = doubled(domain, kets(index, width)) {
            let twice = entries.iter().map(|entry| entry + entry);
            if !twice.eq(column(doubled)?) {
                return Err(refusal(text!["it adds a constant, so it is not linear"]).into());
            }
        }
        rows.iter_mut().zip(entries).for_each(|(row, entry)| row.push(entry));
    }
    Ok(rows)
}

fn signature(mut ty: &Type) -> Option<(&Type, &Type)> {
    loop {
        match ty.kind() {
            TypeKind::Span(inner) => ty = inner,
            TypeKind::Function(domain, codomain) => return Some((domain, codomain)),
            _ => return None,
        }
    }
}

/// The computational basis state with this number, the first qubit highest.
fn kets(index: usize, width: usize) -> Vec<Term> {
    let kets = Basis::computational().kets();
    (0..width).rev().map(|place| Term::ket(kets[(index >> place) & 1].clone())).collect()
}

fn register(factors: Vec<Term>) -> Term {
    Term::tensor_of(factors.into_iter()).unwrap_or_else(Term::zero)
}

/// Twice the state, scaled on the domain's first span; none where the domain has no span.
fn doubled(domain: &Type, mut kets: Vec<Term>) -> Option<Term> {
    let factors = domain.factors();
    let start = factors.iter().position(|factor| matches!(factor.kind(), TypeKind::Span(_)))?;
    let part = register(kets.drain(start..start + factors[start].qubits()).collect());
    kets.insert(start, Term::scale(Scalar::integer(2), part));
    Some(register(kets))
}

/// A square matrix is unitary when its columns are orthonormal.
fn unitarity(rows: &Rows, inputs: &[Text], budget: &Budget) -> Result<Unitarity, Stop> {
    let mut condition = None;
    for (left, one) in inputs.iter().enumerate() {
        let support: Vec<_> = rows.iter().filter(|row| !row[left].is_zero()).collect();
        for (right, other) in inputs.iter().enumerate().skip(left) {
            budget.proceed()?;
            let shared = support.iter().filter(|row| !row[right].is_zero());
            let product: Scalar = shared.map(|row| row[left].conjugate() * &row[right]).sum();
            let wanted = Scalar::integer((left == right).into());
            if product == wanted {
                continue;
            }
            let quantity = match left == right {
                true => text!["the column of ", one.clone(), " has squared norm "],
                false => text![
                    "the columns of ",
                    one.clone(),
                    " and ",
                    other.clone(),
                    " have inner product "
                ],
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
        _ if rows.len() != inputs.len() => Unitarity::Not(text!["it is not square"]),
        Some(condition) => Unitarity::Depends(condition),
        None if rows.iter().flatten().all(Scalar::is_exact) => Unitarity::Unitary,
        None => Unitarity::Approximately,
    })
}
