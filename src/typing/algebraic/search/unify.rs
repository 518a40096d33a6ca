//! Making two types equivalent by solving their unknowns.

use indexmap::IndexMap;

use super::super::SumTyping;
use super::failure::{Clash, Outcome};
use super::parts::Part;
use super::state::Search;
use super::unknowns::{Age, Solution};
use crate::base::stack::deep;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Sort, Type, TypeKind, TypeVariable};

/// A unit type with its coefficient on each side of an equation. None is not 0: T + 0·R is not T.
#[derive(Clone)]
struct Coefficients {
    unit: Type,
    sides: [Option<Scalar>; 2],
}

impl Coefficients {
    fn is_balanced(&self) -> bool {
        self.sides[0] == self.sides[1]
    }

    /// How much more one side has than the other.
    fn excess(&self, side: usize) -> Scalar {
        let amount = |side: usize| self.sides[side].clone().unwrap_or_else(Scalar::zero);
        amount(side) - amount(1 - side)
    }

    fn absorb(&mut self, sides: [Option<Scalar>; 2]) {
        for (own, more) in self.sides.iter_mut().zip(sides) {
            *own = own.take().into_iter().chain(more).reduce(|own, more| own + more);
        }
    }
}

/// Some scalar that gives `product` when it is multiplied by `factor`.
pub fn quotient(product: &Scalar, factor: &Scalar) -> Option<Scalar> {
    if product == factor { Some(Scalar::one()) } else { product.divide(factor).ok() }
}

/// Whether it begins with a ∀ that binds nothing. Any subterm could have been given one of those.
fn is_vacuous(ty: &Type) -> bool {
    matches!(ty.kind(), TypeKind::Forall(_, body) if !body.uses(0))
}

impl Search<'_> {
    pub fn unify(&mut self, left: &Type, right: &Type) -> Outcome<()> {
        self.advance()?;
        let (left, right) = (self.unknowns.head(left).clone(), self.unknowns.head(right).clone());
        let is_unit = |ty: &Type| match ty.kind() {
            TypeKind::Zero | TypeKind::Sum(..) | TypeKind::Scale(..) => false,
            TypeKind::Forall(..) => !self.is_scalar(),
            _ => true,
        };
        if left == right {
            Ok(())
        } else if is_unit(&left) && is_unit(&right) || self.algebra.family == SumTyping::Structured
        {
            self.unify_shapes(&left, &right)
        } else if self.is_scalar() {
            self.unify_multiples(self.summands(&left).pop(), self.summands(&right).pop())
        } else {
            self.unify_sums(&left, &right)
        }
    }

    /// Unifies by the outermost form alone, which no equivalence changes in a unit type.
    fn unify_shapes(&mut self, left: &Type, right: &Type) -> Outcome<()> {
        if self.unknowns.head(left) == self.unknowns.head(right) {
            return Ok(());
        }
        let (left, right) = match self.unknowns.is_general(right) {
            true => (self.unknowns.head(right).clone(), self.unknowns.head(left).clone()),
            false => (self.unknowns.head(left).clone(), self.unknowns.head(right).clone()),
        };
        if let Some((unknown, age)) = self.unknowns.open(&left) {
            return self.solve(&unknown, age, &right);
        }
        if let Some((unknown, age)) = self.unknowns.open(&right) {
            return self.solve(&unknown, age, &left);
        }
        match (left.kind(), right.kind()) {
            (TypeKind::Forall(one, _), TypeKind::Forall(other, _)) if one.sort == other.sort => {}
            (TypeKind::Arrow(..), TypeKind::Arrow(..))
            | (TypeKind::Pair(..), TypeKind::Pair(..))
            | (TypeKind::Sum(..), TypeKind::Sum(..)) => {}
            _ => {
                self.has_guessed |=
                    self.mode.is_careful && (is_vacuous(&left) || is_vacuous(&right));
                return Err(Clash::Different.into());
            }
        }
        let mut pairs = left.children().into_iter().zip(right.children());
        deep(|| pairs.try_for_each(|(one, other)| self.unify(one, other)))
    }

    fn solve(&mut self, unknown: &TypeVariable, age: Age, solution: &Type) -> Outcome<()> {
        let is_general = match solution.kind() {
            TypeKind::Free(variable) => variable.sort == Sort::General,
            kind => matches!(kind, TypeKind::Zero | TypeKind::Sum(..) | TypeKind::Scale(..)),
        };
        if solution.loose() > 0 || is_general && unknown.sort == Sort::Unit {
            return Err(Clash::Different.into());
        }
        for variable in self.unknowns.variables(solution) {
            self.advance()?;
            match self.unknowns.state(&variable) {
                _ if variable == *unknown => return Err(Clash::Cyclic.into()),
                Some(Solution::Fixed(own, _)) if *own > age => return Err(Clash::Escapes.into()),
                _ => {}
            }
        }
        // Every unknown ends in a context or as an instance.
        if self.algebra.is_barycentric() && !self.is_scalar_free(solution) {
            return Err(Clash::Scaled.into());
        }
        self.unknowns.mature(solution, age);
        self.unknowns.set(unknown, Solution::Solved(solution.clone()));
        Ok(())
    }

    /// Solves α·U ≡ β·V in Scalar, where None is the type 0.
    fn unify_multiples(&mut self, left: Option<Part>, right: Option<Part>) -> Outcome<()> {
        let is_zero = |part: &Option<Part>| part.as_ref().is_none_or(|part| part.scalar.is_zero());
        let vanish = is_zero(&left) && is_zero(&right);
        let has_zero = self.algebra.forgets_zero() && (left.is_none() || right.is_none());
        if vanish && (self.mode.is_forgetful || has_zero || left.is_none() && right.is_none()) {
            return Ok(());
        }
        for (one, other) in [(&left, &right), (&right, &left)] {
            let Some(Part { scalar, unit }) = one else { continue };
            if self.unknowns.is_general(unit)
                && other.as_ref().is_none_or(|other| other.unit != *unit)
                && let Some(solution) = self.divided(other.iter().cloned(), scalar)
            {
                return self.unify_shapes(unit, &solution);
            }
        }
        match (left, right) {
            (Some(left), Some(right)) if left.scalar == right.scalar => {
                self.unify_shapes(&left.unit, &right.unit)
            }
            _ => Err(Clash::Different.into()),
        }
    }

    fn divided(&self, parts: impl Iterator<Item = Part>, divisor: &Scalar) -> Option<Type> {
        let divide = |part: Part| Some(Part { scalar: quotient(&part.scalar, divisor)?, ..part });
        self.combined(parts.map(divide).collect::<Option<_>>()?)
    }

    /// Identifies unit types, two at a time, until both sides have as much of each.
    fn unify_sums(&mut self, left: &Type, right: &Type) -> Outcome<()> {
        let mut columns = self.columns([left, right]);
        loop {
            if let Some((unknown, solution)) = self.remainder(&columns) {
                self.unify_shapes(&unknown, &solution)?;
                return deep(|| self.unify(left, right));
            }
            let unbalanced = columns.iter().enumerate().filter(|(_, column)| !column.is_balanced());
            let urgency = |column: &Coefficients| {
                (self.unknowns.is_general(&column.unit), column.sides.iter().all(Option::is_some))
            };
            let Some((position, _)) = unbalanced.min_by_key(|(_, column)| urgency(column)) else {
                return Ok(());
            };
            let column = columns.remove(position);
            let mut partners: Vec<_> = columns.iter_mut().collect();
            partners.sort_by_cached_key(|other| {
                (other.excess(1) != column.excess(0), other.is_balanced())
            });
            self.first_of(partners, |search, partner| {
                search.unify_shapes(&column.unit, &partner.unit)?;
                partner.absorb(column.sides.clone());
                Ok(())
            })?;
        }
    }

    fn columns(&self, sides: [&Type; 2]) -> Vec<Coefficients> {
        let mut columns: IndexMap<Type, Coefficients> = IndexMap::new();
        for (side, ty) in sides.into_iter().enumerate() {
            for Part { scalar, unit } in self.parts(ty) {
                let unit = self.unknowns.resolved(&unit);
                let column = columns
                    .entry(unit.clone())
                    .or_insert(Coefficients { unit, sides: [None, None] });
                column.sides[side] = Some(scalar);
            }
        }
        columns.into_values().collect()
    }

    /// A general unknown that can make up the whole difference between the sides, and how.
    fn remainder(&self, columns: &[Coefficients]) -> Option<(Type, Type)> {
        columns.iter().filter(|column| self.unknowns.is_general(&column.unit)).find_map(|general| {
            let side = general.sides.iter().position(Option::is_none).map(|empty| 1 - empty)?;
            let others = columns.iter().filter(|column| column.unit != general.unit);
            if others.clone().any(|column| column.sides[1 - side].is_none()) {
                return None;
            }
            let mut lacking: Vec<_> = others.clone().filter(|other| !other.is_balanced()).collect();
            // With no zero type, nothing is written as 0·U for a U that is there anyway.
            if lacking.is_empty() && !self.algebra.is_additive() {
                lacking.extend(others.take(1));
            }
            let part = |other: &Coefficients| Part {
                scalar: other.excess(1 - side),
                unit: other.unit.clone(),
            };
            let solution = self.divided(lacking.into_iter().map(part), &general.excess(side))?;
            Some((general.unit.clone(), solution))
        })
    }

    /// Commits a general unknown to being a unit type, and refuses a general variable.
    pub fn narrow(&mut self, ty: &Type) -> Outcome<()> {
        match self.unknowns.head(ty).kind() {
            TypeKind::Free(TypeVariable { sort: Sort::General, .. }) => {
                let unit = self.unknown(Sort::Unit);
                self.unify_shapes(ty, &unit)
            }
            _ => Ok(()),
        }
    }
}
