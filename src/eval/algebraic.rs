//! Normalisation by evaluation, for the calculi that substitute only base terms.
//!
//! A term is evaluated to a combination of atoms, application is bilinear, and an abstraction is
//! entered with a fresh variable when it is written back. Nothing is skipped, not even a summand of
//! weight 0. So where evaluation ends, every rule keeps its result, and the stepper can reach no
//! other normal form. Where it does not end, an outermost step may still avoid the loop, and the
//! stepper is asked.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::{SmallVec, smallvec};

use super::meter::Meter;
use super::stepwise;
use super::weights::{Weight, Weights};
use crate::diagnostic::Diagnostic;
use crate::dialect::{Calculus, Form};
use crate::limit::{Budget, Limit, Stop};
use crate::stack::deep;
use crate::term::{Kind, Name, Term};

/// What a call that is under way counts against the limit on symbols, for the stack that it holds.
const SYMBOLS_PER_CALL: u64 = 64;

pub fn normalise(term: &Term, calculus: Calculus, budget: &Budget) -> Result<Term, Diagnostic> {
    let doubt = match Evaluator::new(calculus, budget).normalise(term) {
        Ok(normal) => return Ok(normal),
        Err(doubt) => doubt,
    };
    stepwise(term, calculus, budget).map_err(|stepped| match doubt {
        Doubt::Limit(mut first) if budget.proceed().is_ok() && !stepped.help.is_empty() => {
            first.notes.clone_from(&stepped.notes);
            first
        }
        _ => stepped,
    })
}

/// Why evaluation gave up.
enum Doubt {
    /// The term loops, or one of Lineal's side conditions may block a step.
    Strategy,
    Limit(Diagnostic),
}

impl From<Diagnostic> for Doubt {
    fn from(diagnostic: Diagnostic) -> Doubt {
        Doubt::Limit(diagnostic)
    }
}

impl From<Stop> for Doubt {
    fn from(stop: Stop) -> Doubt {
        Doubt::Limit(stop.into())
    }
}

/// A term that is no sum and no multiple, by its place among the evaluator's atoms.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Atom(usize);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape {
    /// An abstraction, by its place, with an atom for each of its loose variables.
    Closure(usize, SmallVec<[Atom; 2]>),
    /// The variable of the binder with so many binders above it.
    Variable(u32),
    Free(Name),
    Stuck(Atom, Atom),
}

type Combination = SmallVec<[(Atom, Weight); 1]>;

struct Abstraction {
    term: Term,
    /// Its loose indices, rising.
    loose: Vec<u32>,
    /// The same for all abstractions that are equal.
    class: usize,
}

/// The values of the variables in an abstraction's body.
#[derive(Clone, Copy, Default)]
struct Frame<'a> {
    argument: Option<Atom>,
    loose: &'a [u32],
    captured: &'a [Atom],
}

impl Frame<'_> {
    fn lookup(&self, index: u32) -> Result<Atom, Doubt> {
        let captured = |outer| Some(self.captured[self.loose.binary_search(&outer).ok()?]);
        index.checked_sub(1).map_or(self.argument, captured).ok_or(Doubt::Strategy)
    }
}

struct Evaluator<'a> {
    calculus: Calculus,
    meter: Meter<'a>,
    weights: Weights<'a>,
    atoms: IndexSet<Shape, FxBuildHasher>,
    /// For each atom, the number of binders that it must stand under.
    binders: Vec<u32>,
    /// By the identity of the term.
    abstractions: IndexMap<usize, Rc<Abstraction>, FxBuildHasher>,
    classes: IndexSet<Term, FxBuildHasher>,
    /// The values of names, by the identity of their bodies.
    named: FxHashMap<usize, Combination>,
    /// None while the application is under way.
    applied: FxHashMap<(Atom, Atom), Option<Combination>>,
    normal: FxHashMap<(Atom, u32), Term>,
    /// The memory in use, in symbols.
    held: u64,
}

impl<'a> Evaluator<'a> {
    fn new(calculus: Calculus, budget: &'a Budget) -> Evaluator<'a> {
        let (meter, weights) = (Meter::new(budget), Weights::new(budget));
        let (atoms, binders, abstractions, classes, named, applied, normal) = Default::default();
        Evaluator {
            calculus,
            meter,
            weights,
            atoms,
            binders,
            abstractions,
            classes,
            named,
            applied,
            normal,
            held: 0,
        }
    }

    fn normalise(&mut self, term: &Term) -> Result<Term, Doubt> {
        let value = self.evaluate(term, Frame::default())?;
        self.write_sum(value, 0)
    }

    fn nested<T>(&mut self, call: impl FnOnce(&mut Self) -> Result<T, Doubt>) -> Result<T, Doubt> {
        self.held += SYMBOLS_PER_CALL;
        self.meter.budget.allow(Limit::Size, self.held)?;
        let result = deep(|| call(self));
        self.held -= SYMBOLS_PER_CALL;
        result
    }

    fn evaluate(&mut self, term: &Term, frame: Frame) -> Result<Combination, Doubt> {
        let atom = match term.kind() {
            Kind::Bound(index) => frame.lookup(*index)?,
            Kind::Free(name) => self.atom(Shape::Free(name.clone())),
            Kind::Lambda(..) => {
                let (place, abstraction) = self.abstraction(term);
                let captured = abstraction.loose.iter().map(|index| frame.lookup(*index));
                self.atom(Shape::Closure(place, captured.collect::<Result<_, _>>()?))
            }
            _ => return deep(|| self.evaluate_compound(term, frame)),
        };
        Ok(smallvec![(atom, Weight::ONE)])
    }

    fn evaluate_compound(&mut self, term: &Term, frame: Frame) -> Result<Combination, Doubt> {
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
            Kind::Zero => Ok(Combination::new()),
            Kind::Scale(scalar, term) => {
                let (scale, mut value) =
                    (self.weights.intern(scalar.clone())?, self.evaluate(term, frame)?);
                for (_, weight) in &mut value {
                    *weight = self.weights.product(scale, *weight)?;
                }
                Ok(value)
            }
            Kind::Sum(..) => {
                let (mut sum, mut pending) = (Combination::new(), vec![term]);
                while let Some(term) = pending.pop() {
                    match term.kind() {
                        Kind::Sum(left, right) => pending.extend([right, left]),
                        _ => sum.extend(self.evaluate(term, frame)?),
                    }
                    self.meter.budget.allow(Limit::Summands, sum.len() as u64)?;
                }
                self.factorised(sum)
            }
            Kind::Apply(function, argument) => {
                let functions = self.evaluate(function, frame)?;
                let arguments = self.evaluate(argument, frame)?;
                self.distribute(&functions, &arguments)
            }
            _ => Err(Doubt::Strategy),
        }
    }

    fn distribute(
        &mut self,
        functions: &Combination,
        arguments: &Combination,
    ) -> Result<Combination, Doubt> {
        for side in [functions, arguments] {
            if !matches!(side.as_slice(), [(_, Weight::ONE)]) {
                side.iter().try_for_each(|(atom, _)| self.require_finite(*atom))?;
            }
        }
        let mut sum = Combination::new();
        for &(function, left) in functions {
            for &(argument, right) in arguments {
                let scale = self.weights.product(left, right)?;
                for (atom, weight) in self.apply(function, argument)? {
                    sum.push((atom, self.weights.product(scale, weight)?));
                }
                self.meter.budget.allow(Limit::Summands, sum.len() as u64)?;
            }
        }
        if functions.len() * arguments.len() > 1 { self.factorised(sum) } else { Ok(sum) }
    }

    fn apply(&mut self, function: Atom, argument: Atom) -> Result<Combination, Doubt> {
        self.meter.step()?;
        if !matches!(
            (self.shape(function), self.shape(argument)),
            (Shape::Closure(..), Shape::Closure(..) | Shape::Variable(_) | Shape::Free(_))
        ) {
            return Ok(smallvec![(self.atom(Shape::Stuck(function, argument)), Weight::ONE)]);
        }
        if let Some(known) = self.applied.get(&(function, argument)) {
            return known.clone().ok_or(Doubt::Strategy);
        }
        self.applied.insert((function, argument), None);
        let value = self.nested(|this| this.enter(function, argument))?;
        self.held += 2 + value.len() as u64;
        self.applied.insert((function, argument), Some(value.clone()));
        Ok(value)
    }

    fn enter(&mut self, closure: Atom, argument: Atom) -> Result<Combination, Doubt> {
        let Shape::Closure(place, captured) = self.shape(closure).clone() else {
            return Err(Doubt::Strategy);
        };
        let abstraction = self.abstractions[place].clone();
        let frame =
            Frame { argument: Some(argument), loose: &abstraction.loose, captured: &captured };
        self.evaluate(abstraction.term.children()[0], frame)
    }

    /// Joins the summands that are plainly equal, which keeps a chain of matrices polynomial.
    fn factorised(&mut self, sum: Combination) -> Result<Combination, Doubt> {
        if !self.calculus.has(Form::Scaling) {
            return Ok(sum);
        }
        let mut joined = IndexMap::<Shape, (Atom, Weight), FxBuildHasher>::default();
        for (atom, weight) in sum {
            let key = match self.shape(atom).clone() {
                Shape::Closure(place, own) => Shape::Closure(self.abstractions[place].class, own),
                other => other,
            };
            match joined.get_mut(&key) {
                Some((_, total)) => {
                    self.require_finite(atom)?;
                    *total = self.weights.sum(*total, weight)?;
                }
                None => drop(joined.insert(key, (atom, weight))),
            }
        }
        Ok(joined.into_values().collect())
    }

    /// Lineal distributes and factorises only what is closed and normal. It is confluent, so an atom
    /// that has such a form may stand in for it.
    fn require_finite(&mut self, atom: Atom) -> Result<(), Doubt> {
        let is_blocked = self.calculus == Calculus::Lineal
            && !self.write(atom, self.binders[atom.0])?.is_closed();
        if is_blocked { Err(Doubt::Strategy) } else { Ok(()) }
    }

    fn write_sum(&mut self, sum: Combination, depth: u32) -> Result<Term, Doubt> {
        let mut summands: Vec<(Term, Weight)> = Vec::new();
        let mut places = FxHashMap::<Term, usize>::default();
        for (atom, weight) in sum {
            let term = self.write(atom, depth)?;
            let place = *places.entry(term.clone()).or_insert(summands.len());
            match summands.get_mut(place).filter(|_| self.calculus.has(Form::Scaling)) {
                Some((_, total)) => {
                    self.require_finite(atom)?;
                    *total = self.weights.sum(*total, weight)?;
                }
                None => summands.push((term, weight)),
            }
        }
        summands.retain(|(_, weight)| *weight != Weight::ZERO || !self.calculus.has(Form::Zero));
        let weighted = |(term, weight)| Term::weighted(self.weights.scalar(weight), term);
        let sum = Term::sum_of(summands.into_iter().map(weighted));
        self.meter.budget.allow(Limit::Size, sum.size())?;
        Ok(sum)
    }

    /// The normal form of an atom under so many binders.
    fn write(&mut self, atom: Atom, depth: u32) -> Result<Term, Doubt> {
        let depth = if self.binders[atom.0] == 0 { 0 } else { depth };
        if let Some(term) = self.normal.get(&(atom, depth)) {
            return Ok(term.clone());
        }
        let term = match self.shape(atom).clone() {
            Shape::Variable(level) => Term::bound(depth - 1 - level),
            Shape::Free(name) => Term::free(name),
            Shape::Stuck(function, argument) => deep(|| {
                Ok::<_, Doubt>(Term::apply(
                    self.write(function, depth)?,
                    self.write(argument, depth)?,
                ))
            })?,
            Shape::Closure(place, _) => self.nested(|this| {
                let variable = this.atom(Shape::Variable(depth));
                let body = this.enter(atom, variable)?;
                let body = this.write_sum(body, depth + 1)?;
                Ok(this.abstractions[place].term.map_children(|_| body.clone()))
            })?,
        };
        self.held += 2;
        self.normal.insert((atom, depth), term.clone());
        Ok(term)
    }

    fn shape(&self, atom: Atom) -> &Shape {
        &self.atoms[atom.0]
    }

    fn atom(&mut self, shape: Shape) -> Atom {
        if let Some(place) = self.atoms.get_index_of(&shape) {
            return Atom(place);
        }
        let (own, parts): (u32, &[Atom]) = match &shape {
            Shape::Closure(_, captured) => (0, captured),
            Shape::Variable(level) => (level + 1, &[]),
            Shape::Free(_) => (0, &[]),
            Shape::Stuck(function, argument) => (0, &[*function, *argument]),
        };
        let binders = parts.iter().map(|part| self.binders[part.0]).fold(own, u32::max);
        self.held += 2 + parts.len() as u64;
        self.binders.push(binders);
        Atom(self.atoms.insert_full(shape).0)
    }

    fn abstraction(&mut self, term: &Term) -> (usize, Rc<Abstraction>) {
        if let Some((place, _, known)) = self.abstractions.get_full(&term.identity()) {
            return (place, known.clone());
        }
        let (mut loose, mut pending) = (Vec::new(), term.children());
        while let Some(part) = pending.pop() {
            match part.kind() {
                _ if part.loose() <= 1 => {}
                Kind::Bound(index) => loose.push(*index),
                Kind::Lambda(..) => loose.extend(&deep(|| self.abstraction(part)).1.loose),
                _ => pending.extend(part.children()),
            }
        }
        let mut loose: Vec<u32> =
            loose.into_iter().filter_map(|index| index.checked_sub(1)).collect();
        loose.sort_unstable();
        loose.dedup();
        let class = self.classes.insert_full(term.clone()).0;
        let abstraction = Rc::new(Abstraction { term: term.clone(), loose, class });
        (self.abstractions.insert_full(term.identity(), abstraction.clone()).0, abstraction)
    }
}
