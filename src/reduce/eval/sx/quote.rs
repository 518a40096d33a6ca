//! Values back to terms.

use super::code::Address;
use super::environment::{Binding, Environment};
use super::factor::{Factor, Tensor};
use super::kets::Kets;
use super::machine::Machine;
use super::{Halt, Halting};
use crate::base::limit::{Budget, Limit};
use crate::base::stack::deep;
use crate::lang::term::Term;

/// Writes values out, with at most so many summands of each sum.
pub struct Quoter<'a> {
    kets: &'a Kets,
    budget: &'a Budget,
    summands: usize,
    symbols: u64,
    /// How many summands have been left out.
    pub omitted: u64,
}

impl<'a> Quoter<'a> {
    pub fn new(kets: &'a Kets, budget: &'a Budget, summands: usize) -> Quoter<'a> {
        Quoter { kets, budget, summands, symbols: 0, omitted: 0 }
    }

    pub fn tensor(&mut self, tensor: &[Factor]) -> Halting<Term> {
        let factors = tensor.iter().map(|factor| deep(|| self.factor(factor)));
        Term::tensor_of(factors.collect::<Halting<Vec<Term>>>()?.into_iter()).ok_or(Halt::Stuck)
    }

    fn factor(&mut self, factor: &Factor) -> Halting<Term> {
        match factor {
            Factor::Ket(_) | Factor::Wire(_) => {
                Ok(Term::ket(self.kets.ket(factor.read()?).clone()))
            }
            Factor::Error => Ok(Term::error()),
            Factor::Function(closure) => closure.term.get().cloned().ok_or(Halt::Stuck),
            Factor::Sum(sum) => {
                // Counted ahead, so that a term too large is refused before any of it is built.
                let shown = |(shape, rows): (&Tensor, &Vec<_>)| {
                    2 * shape.len() as u64 * rows.len().min(self.summands) as u64
                };
                self.symbols += sum.blocks.iter().map(shown).sum::<u64>();
                self.budget.allow(Limit::Size, self.symbols)?;
                self.omitted += sum.count.saturating_sub(self.summands) as u64;
                let summands = sum.leading(self.summands).into_iter().map(|(tensor, scalar)| {
                    self.budget.proceed()?;
                    Ok(Term::weighted(scalar.scalar(), self.tensor(&tensor)?))
                });
                Ok(Term::sum_of(summands.collect::<Halting<Vec<Term>>>()?))
            }
        }
    }
}

impl Machine<'_> {
    /// The value, made ready to be compared: functions are equal when their terms are.
    pub fn comparable(&self, value: Tensor) -> Halting<Tensor> {
        if let [Factor::Function(closure)] = value.as_slice()
            && closure.term.get().is_none()
        {
            let term = self.substituted(closure.code, &closure.environment)?;
            closure.term.get_or_init(|| term);
        }
        Ok(value)
    }

    /// The term as the stepper would have it, with each variable replaced.
    fn substituted(&self, address: Address, environment: &Environment) -> Halting<Term> {
        let mut term = self.program[address].source.clone();
        for binding in environment.bindings().take(term.loose() as usize) {
            self.counter.step()?;
            let argument = match binding {
                _ if !term.uses(0) => Term::error(),
                Binding::Value(value) => {
                    Quoter::new(self.space.kets, self.space.budget, usize::MAX).tensor(value)?
                }
                Binding::Delayed(own) => deep(|| self.substituted(own.code, &own.environment))?,
            };
            term = term.instantiated(&argument);
            self.space.budget.allow(Limit::Size, term.size())?;
        }
        Ok(term)
    }
}
