//! Guessing the instances that turn one type into another. Whoever asks must check each guess.

use std::cell::Cell;

use crate::base::limit::{Budget, Limit, Stop};
use crate::base::stack::deep;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Sort, Type, TypeKind};
use crate::typing::algebraic::combination::Combination;
use crate::typing::algebraic::{AlgebraicSystem, SumTyping, is_unit};

/// A type for each variable that the target determines, the outermost first.
pub type Guess = Vec<Option<Type>>;

type Guesses = Result<Vec<Guess>, Stop>;

pub struct Matcher<'a> {
    algebra: &'a AlgebraicSystem,
    budget: &'a Budget,
    moves: Cell<u64>,
}

impl<'a> Matcher<'a> {
    pub fn new(algebra: &'a AlgebraicSystem, budget: &'a Budget) -> Matcher<'a> {
        Matcher { algebra, budget, moves: Cell::new(0) }
    }

    /// Counts one move of a search against its limit.
    pub fn spend(&self) -> Result<(), Stop> {
        self.moves.set(self.moves.get() + 1);
        self.budget.allow(Limit::Search, self.moves.get())
    }

    /// Guesses for the variables of a pattern that stands under so many ∀. Scalars are not
    /// compared, nor parts that hold none of those variables, so that ⊑ may still mend them.
    pub fn candidates(&self, binders: usize, pattern: &Type, target: &Type) -> Guesses {
        let (pattern, target) = (self.algebra.normal(pattern), self.algebra.normal(target));
        self.parts(&pattern, &target, 0, vec![None; binders])
    }

    /// `depth` counts the ∀ that both sides have entered.
    fn parts(&self, pattern: &Type, target: &Type, depth: u32, guess: Guess) -> Guesses {
        self.spend()?;
        if pattern.loose() <= depth {
            return Ok(vec![guess]);
        }
        let is_linear =
            !matches!(self.algebra.family, SumTyping::Classical | SumTyping::Structured);
        match (pattern.kind(), target.kind()) {
            (TypeKind::Bound(index, sort), _) if *sort == Sort::General || is_unit(target) => {
                Ok(self.bound(index - depth, target, depth, guess).into_iter().collect())
            }
            _ if is_linear && !(is_unit(pattern) && is_unit(target)) => {
                self.sums(pattern, target, depth, guess)
            }
            (one, other) if std::mem::discriminant(one) == std::mem::discriminant(other) => {
                let depth = depth + u32::from(matches!(one, TypeKind::Forall(..)));
                let mut pairs = pattern.children().into_iter().zip(target.children());
                pairs.try_fold(vec![guess], |guesses, (pattern, target)| {
                    each(guesses, |guess| deep(|| self.parts(pattern, target, depth, guess)))
                })
            }
            _ => Ok(Vec::new()),
        }
    }

    /// The guess with a type for one variable. The first use of a variable decides.
    fn bound(&self, index: u32, target: &Type, depth: u32, mut guess: Guess) -> Option<Guess> {
        let slot = guess.iter_mut().rev().nth(index as usize)?;
        if target.loose() > 0 && depth > 0 {
            return None;
        }
        let known = slot.get_or_insert_with(|| target.clone());
        let is_mendable = self.algebra.family == SumTyping::Vectorial
            && !(known.is_classical() && target.is_classical());
        (is_mendable || self.algebra.equivalent(known, target)).then_some(guess)
    }

    /// Each unit summand of the pattern becomes some summand of the target. A general variable
    /// takes what the others leave.
    fn sums(&self, pattern: &Type, target: &Type, depth: u32, guess: Guess) -> Guesses {
        let (patterns, targets) =
            (self.algebra.combination(pattern), self.algebra.combination(target));
        let mut guesses = vec![guess];
        for (_, unit) in patterns.iter().filter(|(_, unit)| is_unit(unit) && unit.loose() > depth) {
            guesses = each(guesses, |guess| {
                each(targets.iter().filter(|(_, own)| is_unit(own)).collect(), |(_, own)| {
                    deep(|| self.parts(unit, own, depth, guess.clone()))
                })
            })?;
        }
        for (weight, variable) in patterns.iter() {
            if let TypeKind::Bound(index, Sort::General) = variable.kind()
                && let Some(index) = index.checked_sub(depth)
            {
                let complete = |guess: Guess| {
                    let rest = self.remainder(&patterns, &targets, weight, &guess, depth);
                    rest.and_then(|rest| self.bound(index, &rest, depth, guess.clone()))
                        .unwrap_or(guess)
                };
                guesses = guesses.into_iter().map(complete).collect();
            }
        }
        Ok(guesses)
    }

    /// The target less the pattern's unit summands, divided by the weight of its general variable.
    fn remainder(
        &self,
        patterns: &Combination,
        targets: &Combination,
        weight: &Scalar,
        guess: &Guess,
        depth: u32,
    ) -> Option<Type> {
        let mut difference = targets.clone();
        for (own, unit) in patterns.iter().filter(|(_, unit)| is_unit(unit)) {
            let known = guess.iter().rev().map(|slot| slot.clone().unwrap_or_else(Type::zero));
            let unit = match depth {
                0 => known.fold(unit.clone(), |unit, instance| unit.instantiated(&instance)),
                _ => unit.clone(),
            };
            difference.add(-own, self.algebra.normal(&unit));
        }
        let mut rest = Combination::default();
        for (own, unit) in difference.iter() {
            if !own.is_zero() || targets.weight_of(unit).is_some_and(Scalar::is_zero) {
                rest.add(own.divide(weight).ok()?, unit.clone());
            }
        }
        (!rest.is_empty()).then(|| self.algebra.written(&rest))
    }
}

fn each<T>(items: Vec<T>, extend: impl FnMut(T) -> Guesses) -> Guesses {
    Ok(items.into_iter().map(extend).collect::<Result<Vec<_>, _>>()?.concat())
}
