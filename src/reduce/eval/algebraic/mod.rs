//! Normalisation by evaluation, for the calculi that substitute only base terms.
//!
//! A term is evaluated to a combination of atoms, application is bilinear, and an abstraction is
//! entered with a fresh variable when it is written back. Nothing is skipped, not even a summand of
//! weight 0. So where evaluation ends, every rule keeps its result, and the stepper can reach no
//! other normal form. Where it does not end, an outermost step may still avoid the loop, and the
//! stepper is asked.

mod atoms;

use indexmap::{IndexMap, map::Entry};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::{SmallVec, smallvec};

use super::coefficient::Coefficient;
use super::counter::StepCounter;
use super::stepwise;
use crate::base::limit::{Budget, Limit};
use crate::base::stack::deep;
use crate::lang::calculus::{Calculus, Form};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::term::{Kind, Term};
use atoms::{AtomId, AtomKind, Atoms, Valuation};

/// What a call that is under way counts against the limit on symbols, for the stack that it holds.
const SYMBOLS_PER_CALL: u64 = 64;

pub fn normalise(term: &Term, calculus: Calculus, budget: &Budget) -> Result<Term, Diagnostic> {
    let doubt = match Evaluator::new(calculus, budget).normalise(term) {
        Ok(normal) => return Ok(normal),
        Err(doubt) => doubt,
    };
    stepwise(term, calculus, budget).map_err(|stepped| match doubt {
        FallbackReason::Limit(mut first)
            if budget.proceed().is_ok() && !stepped.help.is_empty() =>
        {
            first.notes.clone_from(&stepped.notes);
            first
        }
        _ => stepped,
    })
}

/// Why evaluation gave up.
enum FallbackReason {
    /// The term loops, or one of Lineal's side conditions may block a step.
    Strategy,
    Limit(Diagnostic),
}

impl<Error: Into<Diagnostic>> From<Error> for FallbackReason {
    fn from(error: Error) -> FallbackReason {
        FallbackReason::Limit(error.into())
    }
}

type Evaluated<T> = Result<T, FallbackReason>;

type AtomSum = SmallVec<[(AtomId, Coefficient); 1]>;

fn alone(atom: AtomId) -> AtomSum {
    smallvec![(atom, Coefficient::ONE)]
}

struct Evaluator<'a> {
    calculus: Calculus,
    counter: StepCounter<'a>,
    atoms: Atoms,
    /// The values of names, by the identity of their bodies.
    named: FxHashMap<usize, AtomSum>,
    /// None while the application is under way.
    applied: FxHashMap<(AtomId, AtomId), Option<AtomSum>>,
    normal: FxHashMap<(AtomId, u32), Term>,
    /// The memory that the tables and the calls take, in symbols.
    held: u64,
}

impl<'a> Evaluator<'a> {
    fn new(calculus: Calculus, budget: &'a Budget) -> Evaluator<'a> {
        let (atoms, named, applied, normal) = Default::default();
        let counter = StepCounter::new(budget);
        Evaluator { calculus, counter, atoms, named, applied, normal, held: 0 }
    }

    fn normalise(&mut self, term: &Term) -> Evaluated<Term> {
        let value = self.evaluate(term, Valuation::default())?;
        self.write_sum(value, 0)
    }

    fn nested<T>(&mut self, call: impl FnOnce(&mut Self) -> Evaluated<T>) -> Evaluated<T> {
        self.held += SYMBOLS_PER_CALL;
        self.counter.budget.allow(Limit::Size, self.held + self.atoms.size)?;
        let result = deep(|| call(self));
        self.held -= SYMBOLS_PER_CALL;
        result
    }

    fn evaluate(&mut self, term: &Term, frame: Valuation) -> Evaluated<AtomSum> {
        let atom = match term.kind() {
            Kind::Bound(index) => frame.lookup(*index),
            Kind::Free(name) => Some(self.atoms.add(AtomKind::Free(name.clone()))),
            Kind::Lambda(..) => self.atoms.closure(term, frame),
            _ => return deep(|| self.evaluate_compound(term, frame)),
        };
        atom.map(alone).ok_or(FallbackReason::Strategy)
    }

    fn evaluate_compound(&mut self, term: &Term, frame: Valuation) -> Evaluated<AtomSum> {
        match term.kind() {
            Kind::Ascribed(term, _) => self.evaluate(term, frame),
            Kind::Defined(definition) => {
                let key = definition.body().identity();
                if let Some(value) = self.named.get(&key) {
                    return Ok(value.clone());
                }
                let value = self.evaluate(definition.body(), frame)?;
                Ok(self.named.entry(key).or_insert(value).clone())
            }
            Kind::Zero => Ok(AtomSum::new()),
            Kind::Scale(scalar, term) => {
                let value = self.evaluate(term, frame)?;
                self.scaled(&Coefficient::new(scalar.clone()), value)
            }
            Kind::Sum(..) => {
                let (mut sum, mut pending) = (AtomSum::new(), vec![term]);
                while let Some(term) = pending.pop() {
                    match term.kind() {
                        Kind::Sum(left, right) => pending.extend([right, left]),
                        _ => sum.extend(self.evaluate(term, frame)?),
                    }
                    self.counter.budget.allow(Limit::Summands, sum.len() as u64)?;
                }
                self.factorised(sum)
            }
            Kind::Apply(function, argument) => {
                let functions = self.evaluate(function, frame)?;
                let arguments = self.evaluate(argument, frame)?;
                self.distribute(&functions, &arguments)
            }
            _ => Err(FallbackReason::Strategy),
        }
    }

    fn scaled(&self, scale: &Coefficient, mut value: AtomSum) -> Evaluated<AtomSum> {
        for (_, own) in &mut value {
            *own = scale.product(own, self.counter.budget)?;
        }
        Ok(value)
    }

    fn distribute(&mut self, functions: &AtomSum, arguments: &AtomSum) -> Evaluated<AtomSum> {
        for side in [functions, arguments] {
            if !matches!(side.as_slice(), [(_, Coefficient::ONE)]) {
                side.iter().try_for_each(|(atom, _)| self.require_finite(*atom))?;
            }
        }
        let mut sum = AtomSum::new();
        for (function, left) in functions {
            for (argument, right) in arguments {
                let image = self.apply(*function, *argument)?;
                sum.extend(self.scaled(&left.product(right, self.counter.budget)?, image)?);
                self.counter.budget.allow(Limit::Summands, sum.len() as u64)?;
            }
        }
        if functions.len() * arguments.len() > 1 { self.factorised(sum) } else { Ok(sum) }
    }

    fn apply(&mut self, function: AtomId, argument: AtomId) -> Evaluated<AtomSum> {
        self.counter.step()?;
        let is_redex = matches!(self.atoms.shape(function), AtomKind::Closure(..))
            && !matches!(self.atoms.shape(argument), AtomKind::Stuck(..));
        if !is_redex {
            return Ok(alone(self.atoms.add(AtomKind::Stuck(function, argument))));
        }
        if let Some(known) = self.applied.get(&(function, argument)) {
            return known.clone().ok_or(FallbackReason::Strategy);
        }
        self.applied.insert((function, argument), None);
        let value = self.nested(|this| this.enter(function, argument))?;
        self.held += 2 + value.iter().map(|(_, own)| own.words()).sum::<u64>();
        self.applied.insert((function, argument), Some(value.clone()));
        Ok(value)
    }

    fn enter(&mut self, closure: AtomId, argument: AtomId) -> Evaluated<AtomSum> {
        let AtomKind::Closure(place, captured) = self.atoms.shape(closure).clone() else {
            return Err(FallbackReason::Strategy);
        };
        let abstraction = self.atoms.abstraction(place);
        let frame =
            Valuation { argument: Some(argument), loose: &abstraction.loose, captured: &captured };
        self.evaluate(abstraction.term.children()[0], frame)
    }

    /// Joins the summands that are plainly equal, which keeps a chain of matrices polynomial.
    fn factorised(&mut self, sum: AtomSum) -> Evaluated<AtomSum> {
        self.joined(sum, |this, atom| Ok(this.atoms.likeness(atom)))
    }

    /// Joins the summands that have one key, in a calculus that factorises.
    fn joined<Key: Eq + std::hash::Hash>(
        &mut self,
        sum: AtomSum,
        key: impl Fn(&mut Self, AtomId) -> Evaluated<Key>,
    ) -> Evaluated<AtomSum> {
        if !self.calculus.has(Form::Scaling) {
            return Ok(sum);
        }
        let mut joined = IndexMap::<Key, (AtomId, Coefficient), FxBuildHasher>::default();
        for (atom, coefficient) in sum {
            match joined.entry(key(self, atom)?) {
                Entry::Vacant(place) => drop(place.insert((atom, coefficient))),
                Entry::Occupied(mut place) => {
                    self.require_finite(atom)?;
                    place.get_mut().1 = place.get().1.sum(&coefficient, self.counter.budget)?;
                }
            }
        }
        Ok(joined.into_values().collect())
    }

    /// Lineal distributes and factorises only what is closed and normal. It is confluent, so an atom
    /// that has such a form may stand in for it.
    fn require_finite(&mut self, atom: AtomId) -> Evaluated<()> {
        let is_blocked = self.calculus == Calculus::Lineal
            && !self.write(atom, self.atoms.binders(atom))?.is_closed();
        if is_blocked { Err(FallbackReason::Strategy) } else { Ok(()) }
    }

    fn write_sum(&mut self, sum: AtomSum, depth: u32) -> Evaluated<Term> {
        let mut summands = Vec::new();
        let mut is_exact = true;
        for (atom, _) in &sum {
            is_exact &= self.write(*atom, depth)?.is_exact();
        }
        // A term's own hash leaves scalars out, so `f (1·x) + f (2·x) + …` would all collide.
        let key = |this: &mut Self, atom| {
            this.write(atom, depth).map(|term| (is_exact.then(|| term.digest()), term))
        };
        for (atom, coefficient) in self.joined(sum, key)? {
            if coefficient != Coefficient::ZERO || !self.calculus.has(Form::Zero) {
                summands.push(Term::weighted(coefficient.scalar(), self.write(atom, depth)?));
            }
        }
        let sum = Term::sum_of(summands);
        self.counter.budget.allow(Limit::Size, sum.size())?;
        Ok(sum)
    }

    /// The normal form of an atom under so many binders.
    fn write(&mut self, atom: AtomId, depth: u32) -> Evaluated<Term> {
        let depth = if self.atoms.binders(atom) == 0 { 0 } else { depth };
        if let Some(term) = self.normal.get(&(atom, depth)) {
            return Ok(term.clone());
        }
        let term = match self.atoms.shape(atom).clone() {
            AtomKind::Variable(level) => Term::bound(depth - 1 - level),
            AtomKind::Free(name) => Term::free(name),
            AtomKind::Stuck(function, argument) => {
                let mut write = |part| deep(|| self.write(part, depth));
                Term::apply(write(function)?, write(argument)?)
            }
            AtomKind::Closure(place, _) => self.nested(|this| {
                let variable = this.atoms.add(AtomKind::Variable(depth));
                let body = this.enter(atom, variable)?;
                let body = this.write_sum(body, depth + 1)?;
                Ok(this.atoms.abstraction(place).term.map_children(|_| body.clone()))
            })?,
        };
        self.held += 2;
        self.normal.insert((atom, depth), term.clone());
        Ok(term)
    }
}
