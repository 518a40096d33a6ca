//! The default strategy of Lambda-SX, with environments in place of substitution.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::code::{Address, Body, Instruction, Program};
use super::environment::{Binding, Delayed, Environment};
use super::factor::{Closure, Factor, Tensor, is_error, size};
use super::linear::ValueEnv;
use super::matrix::GateMatrix;
use super::outcomes::{Outcomes, Sampler};
use super::{Halt, Halting};
use crate::base::limit::{Budget, Limit};
use crate::base::stack::deep;
use crate::reduce::eval::counter::StepCounter;

/// A closed function's results are remembered on arguments of at most so many kets.
const REMEMBERED_WIDTH: usize = 12;

pub struct Machine<'a> {
    pub program: &'a Program,
    pub space: ValueEnv<'a>,
    pub counter: StepCounter<'a>,
    pub sampler: Sampler<'a>,
    /// The outermost strict function that is being applied, for the message at a limit.
    pub focus: Cell<Option<Address>>,
    /// The values of pure closed terms: alone, or applied to a few kets.
    remembered: RefCell<IndexMap<(Address, Tensor), Tensor, FxBuildHasher>>,
    /// Their size. Past the limit on symbols, no more are remembered.
    held: Cell<usize>,
    /// The matrix of each function, or the number of touched qubits at which the search gave up.
    pub matrices: RefCell<FxHashMap<Address, Result<Rc<GateMatrix>, usize>>>,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program, budget: &'a Budget, sampler: Sampler<'a>) -> Machine<'a> {
        let (space, counter) = (ValueEnv::new(&program.kets, budget), StepCounter::new(budget));
        let (focus, remembered, held, matrices) = Default::default();
        Machine { program, space, counter, sampler, focus, remembered, held, matrices }
    }

    pub fn reduce(&self, address: Address, environment: &Environment) -> Halting<Outcomes> {
        let code = &self.program[address];
        match &code.operation {
            Instruction::Constant(value) => Ok(Outcomes::Certain(value.clone())),
            Instruction::Lazy(_) | Instruction::Strict(..) => {
                let environment = environment.clone();
                let closure = Closure { code: address, environment, term: OnceCell::new() };
                Ok(Outcomes::Certain(vec![Factor::Function(Rc::new(closure))]))
            }
            _ if code.is_shared && code.is_closed_and_pure() => {
                self.remembering((address, Tensor::new()), || self.perform(address, environment))
            }
            _ => deep(|| self.perform(address, environment)),
        }
    }

    fn perform(&self, address: Address, environment: &Environment) -> Halting<Outcomes> {
        let reduce = |address| self.reduce(address, environment);
        self.space.budget.proceed()?;
        match &self.program[address].operation {
            Instruction::Variable(index) => match environment.bindings().nth(*index) {
                Some(Binding::Value(value)) => Ok(Outcomes::Certain(value.clone())),
                Some(Binding::Delayed(argument)) => self.force(argument),
                None => Err(Halt::Stuck),
            },
            Instruction::Slice(whole, slice) => self.then(reduce(*whole)?, |whole| {
                let part = if is_error(&whole) { whole } else { slice.of(&whole)?.to_vec() };
                Ok(Outcomes::Certain(part))
            }),
            Instruction::Apply(function, argument) => {
                let argument = self.delay(*argument, environment);
                self.then(reduce(*function)?, |function| self.apply(&function, &argument))
            }
            Instruction::Sum(summands) => {
                let scaled = summands.iter().map(|(scalar, summand)| (scalar, *summand));
                self.sum(summands.len(), scaled, reduce)
            }
            Instruction::Tensor(factors) => self.tensor(factors, environment),
            Instruction::Cast(cast, operand) => match reduce(*operand)? {
                dense @ Outcomes::Dense(_) => Ok(dense),
                other => {
                    self.then(other, |value| self.space.cast(*cast, value).map(Outcomes::Certain))
                }
            },
            Instruction::Measure(frame, count, operand) => {
                self.measure(reduce(*operand)?, frame, *count)
            }
            Instruction::Constant(_) | Instruction::Lazy(_) | Instruction::Strict(..) => {
                reduce(address)
            }
        }
    }

    fn tensor(&self, factors: &[Address], environment: &Environment) -> Halting<Outcomes> {
        let mut tensor = Outcomes::Certain(Tensor::new());
        for factor in factors {
            if let Outcomes::Certain(left) = &mut tensor
                && let Some(right) = self.at_hand(*factor, environment)
            {
                left.extend_from_slice(right);
                continue;
            }
            tensor = match (tensor, self.reduce(*factor, environment)?.settled()?) {
                (Outcomes::Certain(mut left), Outcomes::Certain(right)) => {
                    left.extend(right);
                    Outcomes::Certain(left)
                }
                (left, right) => {
                    self.both(left, right, |left, right| Ok([left, right].concat()))?
                }
            };
        }
        self.then(tensor, |tensor| {
            self.space.budget.allow(Limit::Size, size(&tensor) as u64)?;
            self.space.budget.allow(Limit::Qubits, tensor.len() as u64)?;
            let has_error = tensor.iter().any(|factor| matches!(factor, Factor::Error));
            Ok(Outcomes::Certain(if has_error { vec![Factor::Error] } else { tensor }))
        })
    }

    /// The value of a constant, a variable or a slice of one, which needs no copy.
    fn at_hand<'v>(
        &'v self,
        address: Address,
        environment: &'v Environment,
    ) -> Option<&'v [Factor]> {
        match &self.program[address].operation {
            Instruction::Constant(value) => Some(value),
            Instruction::Variable(index) => match environment.bindings().nth(*index)? {
                Binding::Value(value) => Some(value),
                Binding::Delayed(_) => None,
            },
            Instruction::Slice(whole, slice) => slice.of(self.at_hand(*whole, environment)?).ok(),
            _ => None,
        }
    }

    fn delay(&self, code: Address, environment: &Environment) -> Delayed {
        let is_pure = self.is_pure(code, environment);
        Delayed { code, environment: environment.clone(), is_pure, value: None }
    }

    fn force(&self, argument: &Delayed) -> Halting<Outcomes> {
        match &argument.value {
            Some(value) => Ok(Outcomes::Certain(value.to_vec())),
            None => self.reduce(argument.code, &argument.environment),
        }
    }

    /// Whether no measurement and no ↯ can be reached from it. Only then is reduction linear, and
    /// its result the same in whatever order summands are merged.
    fn is_pure(&self, address: Address, environment: &Environment) -> bool {
        let code = &self.program[address];
        let mut bindings = environment.bindings().take(code.source.loose() as usize);
        code.is_pure
            && !bindings.any(|binding| matches!(binding, Binding::Delayed(own) if !own.is_pure))
    }

    fn apply(&self, function: &[Factor], argument: &Delayed) -> Halting<Outcomes> {
        let written = &self.program[argument.code].operation;
        if is_error(function) || matches!(written, Instruction::Constant(value) if is_error(value))
        {
            return Ok(Outcomes::Certain(vec![Factor::Error]));
        }
        match function {
            [Factor::Function(closure)] => match &self.program[closure.code].operation {
                Instruction::Lazy(body) => {
                    self.counter.step()?;
                    let binding = Binding::Delayed(argument.clone());
                    self.reduce(*body, &closure.environment.with(binding))
                }
                Instruction::Strict(..) => self.call_on(closure, self.force(argument)?),
                _ => Err(Halt::Stuck),
            },
            [Factor::Sum(functions)] => {
                let mut argument = argument.clone();
                if functions.count > 1 && argument.is_pure {
                    argument.value = Some(Rc::new(self.force(&argument)?.certain()?));
                }
                self.each(function.to_vec(), &|function| self.apply(&function, &argument))
            }
            _ => Err(Halt::Stuck),
        }
    }

    /// A strict function on a value.
    pub fn call(&self, closure: &Closure, value: Tensor) -> Halting<Outcomes> {
        let Instruction::Strict(domain, body) = &self.program[closure.code].operation else {
            return Err(Halt::Stuck);
        };
        if is_error(&value) {
            return Ok(Outcomes::Certain(value));
        }
        let enter = |argument| self.enter(closure, body, argument);
        let outer = self.focus.get();
        self.focus.set(outer.or(Some(closure.code)));
        let outcomes = if !self.is_pure(closure.code, &closure.environment) {
            self.each(value, &|summand| self.each(self.space.in_domain(summand, domain)?, &enter))
        } else {
            match self.space.in_domain(value, domain)? {
                sum if matches!(sum.as_slice(), [Factor::Sum(_)]) => {
                    let image =
                        |summand: &[Factor]| self.comparable(enter(summand.to_vec())?.certain()?);
                    self.space.linear(&sum, &image).map(Outcomes::Certain)
                }
                alone => enter(alone),
            }
        }?;
        self.focus.set(outer);
        Ok(outcomes)
    }

    /// β, or the choice of a branch.
    fn enter(&self, closure: &Closure, body: &Body, argument: Tensor) -> Halting<Outcomes> {
        let (code, environment) = (&self.program[closure.code], &closure.environment);
        self.counter.step()?;
        let enter = |argument: Tensor| match (body, argument.as_slice()) {
            (Body::Abstraction(body), _) => {
                self.reduce(*body, &environment.with(Binding::Value(argument)))
            }
            (Body::Conditional { on, then, otherwise }, [ket]) => {
                self.reduce(if ket.read()? == *on { *then } else { *otherwise }, environment)
            }
            _ => Err(Halt::Stuck),
        };
        let is_small = argument.len() <= REMEMBERED_WIDTH
            && argument.iter().all(|factor| matches!(factor, Factor::Ket(_)));
        if is_small && code.is_closed_and_pure() {
            return self.remembering((closure.code, argument.clone()), || enter(argument));
        }
        enter(argument)
    }

    /// Goes on from each summand of a value, one at a time.
    fn each(&self, value: Tensor, next: &dyn Fn(Tensor) -> Halting<Outcomes>) -> Halting<Outcomes> {
        let [Factor::Sum(sum)] = value.as_slice() else { return next(value) };
        let summands = sum.summands().map(|(tensor, coefficient)| (coefficient, tensor));
        self.sum(sum.count, summands, next)
    }

    fn remembering(
        &self,
        key: (Address, Tensor),
        reduce: impl FnOnce() -> Halting<Outcomes>,
    ) -> Halting<Outcomes> {
        if let Some(value) = self.remembered.borrow().get(&key) {
            return Ok(Outcomes::Certain(value.clone()));
        }
        let value = deep(reduce)?.certain()?;
        self.held.update(|held| held + key.1.len() + size(&value));
        if self.space.budget.allow(Limit::Size, self.held.get() as u64).is_ok() {
            self.remembered.borrow_mut().insert(key, value.clone());
        }
        Ok(Outcomes::Certain(value))
    }
}
