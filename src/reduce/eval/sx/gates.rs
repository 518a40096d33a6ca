//! Strict functions on full states. Any closed function that neither measures nor fails, and that
//! touches only a few qubits, is a gate.

use std::cell::OnceCell;
use std::rc::Rc;

use super::code::{Address, Body, Instruction};
use super::dense::Dense;
use super::environment::Environment;
use super::factor::{Closure, Factor};
use super::kets::{BasisId, BasisKets};
use super::machine::Machine;
use super::matrix::{GateMatrix, MAX_TOUCHED};
use super::outcomes::Outcomes;
use super::{Halt, Halting};
use crate::base::stack::deep;

impl Machine<'_> {
    /// A strict function on each of some outcomes.
    pub fn call_on(&self, closure: &Closure, argument: Outcomes) -> Halting<Outcomes> {
        let budget = self.space.budget;
        let sum = match &argument {
            Outcomes::Certain(value) if let [Factor::Sum(sum)] = value.as_slice() => Some(sum),
            _ => None,
        };
        let size = match &argument {
            Outcomes::Dense(dense) => Some((dense.width, 1 << dense.width)),
            _ => sum.and_then(|sum| Some((Dense::width_of(sum, budget)?, sum.count))),
        };
        let without_matrix = |argument| self.then(argument, |value| self.call(closure, value));
        let size = size.filter(|(width, _)| self.is_linear(closure.code, *width));
        let Some((width, count)) = size else { return without_matrix(argument) };
        if let Some(stages) = self.stages(closure.code) {
            let call = |state, stage| deep(|| self.call_on(&closed(stage), state));
            return stages.into_iter().rev().try_fold(argument, call);
        }
        let Some(gate) = self.matrix(closure, width, count)? else {
            return without_matrix(argument);
        };
        let array = sum.and_then(|sum| Dense::new(sum, width, &gate, budget)).map(Box::new);
        let mut argument = array.map_or(argument, Outcomes::Dense);
        self.counter.step()?;
        if let Outcomes::Dense(dense) = &mut argument
            && self.rebase(dense)?
            && dense.accept(&gate)?
        {
            return Ok(argument);
        }
        without_matrix(argument)
    }

    /// Writes every qubit in the computational basis. False where it stops short of that.
    fn rebase(&self, dense: &mut Dense) -> Halting<bool> {
        for place in 0..dense.width {
            let basis_id = dense.bases[place];
            if basis_id != BasisId::Computational
                && !dense.accept(&GateMatrix::rebasing(self.space.kets, basis_id, place).into())?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether it is closed and pure, and takes so many qubits of the computational basis.
    fn is_linear(&self, function: Address, width: usize) -> bool {
        let code = &self.program[function];
        let Instruction::Strict(domain, _) = &code.operation else { return false };
        let is_bit = |own: &Option<BasisKets>| {
            own.as_ref().is_some_and(|own| own.covers(BasisId::Computational))
        };
        code.is_closed_and_pure() && domain.len() == width && domain.iter().all(is_bit)
    }

    /// The closed strict functions of `λx. f (g (… x))`. By linearity each may take the whole sum.
    fn stages(&self, function: Address) -> Option<Vec<Address>> {
        let Instruction::Strict(domain, Body::Abstraction(body)) =
            &self.program[function].operation
        else {
            return None;
        };
        let (mut stages, mut rest) = (Vec::new(), *body);
        while let Instruction::Apply(stage, argument) = self.program[rest].operation {
            stages.push(Some(stage).filter(|stage| self.is_linear(*stage, domain.len()))?);
            rest = argument;
        }
        matches!(self.program[rest].operation, Instruction::Variable(0)).then_some(stages)
    }

    /// Finding it should not take many more runs than the state has summands.
    fn matrix(
        &self,
        closure: &Closure,
        width: usize,
        count: usize,
    ) -> Halting<Option<Rc<GateMatrix>>> {
        let most = (count.ilog2() as usize + 2).min(MAX_TOUCHED);
        match self.matrices.borrow().get(&closure.code) {
            Some(Ok(matrix)) => return Ok(Some(matrix.clone())),
            Some(Err(tried)) if *tried >= most => return Ok(None),
            _ => {}
        }
        let focus = self.focus.get();
        let image = |kets: &[Factor]| self.call(closure, kets.to_vec())?.certain();
        let found = match GateMatrix::find(&self.space, width, most, &image) {
            Ok(found) => found.map(Rc::new).ok_or(most),
            // It has met kets that the state may not hold, so what went wrong may not matter.
            Err(Halt::Reads(_) | Halt::Stuck | Halt::Failed(_)) => Err(MAX_TOUCHED),
        };
        self.focus.set(focus);
        self.matrices.borrow_mut().insert(closure.code, found.clone());
        Ok(found.ok())
    }
}

fn closed(code: Address) -> Closure {
    Closure { code, environment: Environment::default(), term: OnceCell::new() }
}
