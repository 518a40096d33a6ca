//! The unit types that the summands of a term may take.

use super::super::quantified;
use super::parts::Part;
use super::state::Search;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Sort, Type, TypeKind, TypeVariable};

pub struct Targets {
    /// Each unit type, with the amount of it that no summand has supplied yet.
    pub owed: Vec<Part>,
    /// The sorts of the leading ∀ that each summand may instantiate in its own way.
    sorts: Vec<Sort>,
    /// Whether the amounts count: they are a goal's, and not those of a function's domain.
    pub is_goal: bool,
    /// How many arguments the term is about to get. Its result need only be a multiple of the target's.
    pub awaited: usize,
    /// Whether each base term takes every target that it can, by `S`.
    pub spreads: bool,
    /// The product of the scalars around the summand at hand.
    pub weight: Scalar,
    /// The target after the last one taken, since sums tend to be written in one order.
    next: usize,
}

impl Targets {
    pub fn goal(owed: Vec<Part>) -> Targets {
        Targets {
            owed,
            sorts: Vec::new(),
            is_goal: true,
            awaited: 0,
            spreads: false,
            weight: Scalar::one(),
            next: 0,
        }
    }

    /// Any amount of one unit type.
    pub fn only(unit: &Type) -> Targets {
        let owed = vec![Part { scalar: Scalar::one(), unit: unit.clone() }];
        Targets { is_goal: false, ..Targets::goal(owed) }
    }

    /// Functions on one domain, each with a result of its own.
    pub fn functions_on(domain: Type) -> Targets {
        let result = TypeVariable { name: "?".into(), sort: Sort::General };
        let arrow = Type::arrow(domain, Type::variable(result.clone()));
        Targets { sorts: vec![result.sort], ..Targets::only(&Type::forall(result, &arrow)) }
    }

    /// The arrows from one domain to each of these targets.
    pub fn arrows_from(&self, domain: &Type) -> Targets {
        let arrow = |part: &Part| Part {
            scalar: part.scalar.clone(),
            unit: Type::arrow(domain.clone(), part.unit.clone()),
        };
        let owed = self.owed.iter().map(arrow).collect();
        Targets { awaited: self.awaited + 1, weight: self.weight.clone(), ..Targets::goal(owed) }
    }

    pub fn awaiting(arrow: &Type, awaited: usize) -> Targets {
        Targets { awaited, ..Targets::only(arrow) }
    }

    /// The positions of the targets, the likeliest first for a summand with this coefficient.
    pub fn ranked(&self, scalar: &Scalar) -> impl Iterator<Item = usize> + use<'_> {
        let amount = &self.weight * scalar;
        let rank =
            move |owed: &Scalar| if *owed == amount { 0 } else { 1 + u8::from(owed.is_zero()) };
        (0..3).flat_map(move |wanted| {
            let (rank, all) = (rank.clone(), self.owed.iter().enumerate());
            let rotated = all.clone().skip(self.next).chain(all.take(self.next));
            rotated.filter(move |(_, part)| rank(&part.scalar) == wanted).map(|(at, _)| at)
        })
    }

    /// Records that a summand with this coefficient has taken a target.
    pub fn supply(&mut self, position: usize, scalar: &Scalar) {
        if let Some(part) = self.owed.get_mut(position).filter(|_| self.is_goal) {
            part.scalar = &part.scalar - &self.weight * scalar;
            self.next = position + 1;
        }
    }

    /// The target to name in a message, where there is only one.
    pub fn sole(&self) -> Option<&Type> {
        let [part] = self.owed.as_slice() else { return None };
        Some(&part.unit)
    }
}

impl Search<'_> {
    /// The instances of the domain of `∀X⃗. (U → T)`.
    pub fn domain_of(&self, function: &Type) -> Option<Targets> {
        let (binders, arrow) = self.prefix(function);
        let TypeKind::Arrow(domain, _) = arrow.kind() else { return None };
        let sorts = binders.iter().map(|binder| binder.sort).collect();
        Some(Targets { sorts, ..Targets::only(&quantified(binders.into_iter(), domain.clone())) })
    }

    /// The same, for the first function of a sum.
    pub fn first_domain(&self, functions: &Type) -> Option<Targets> {
        self.domain_of(&self.summands(functions).first()?.unit)
    }

    /// A target for one summand, and the unknowns that are its own.
    pub fn target(&mut self, targets: &Targets, position: usize) -> (Type, Vec<Type>) {
        let instances: Vec<_> = targets.sorts.iter().map(|sort| self.unknown(*sort)).collect();
        let unit = targets.owed.get(position).and_then(|part| self.opened(&part.unit, &instances));
        (unit.unwrap_or_else(Type::zero), instances)
    }

    /// The type to name in a message about a summand that fits no target.
    pub fn expected(&mut self, targets: &Targets) -> Option<Type> {
        targets.sole().map(|_| self.target(targets, 0).0)
    }
}
