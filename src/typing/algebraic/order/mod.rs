//! Chains between types: those of `forall_i` and `forall_e`, and Vectorial's ⊑.
//!
//! The papers leave the context of a chain open, which would relate all types. Here a chain
//! generalises only a new variable that it has itself instantiated a ∀ with.

mod below;
mod matching;
mod quantifiers;

use rustc_hash::FxHashSet;

use super::violation::Violation;
use super::{AlgebraicSystem, Family, Inference, is_unit, type_weight};
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::proof::{Chain, Link, Relation};
use crate::lang::term::{Name, Type, TypeKind, TypeVariable};
use crate::typing::Env;
pub use matching::Matcher;

/// Such a detour leads from U to 0·U + V, whatever the two are.
const NO_DETOUR: &str =
    "the search makes no detour through a summand that neither type has, such as 0·(∀X. X)";

/// The links of a chain, or none where no way was found.
type Found = Result<Option<Vec<Link>>, Diagnostic>;

/// The order on the types of one system.
#[derive(Clone, Copy)]
pub struct Order<'a> {
    algebra: &'a AlgebraicSystem,
    env: Env<'a>,
    has_common_term: bool,
}

/// One search for a chain.
struct ChainSearch<'a> {
    order: Order<'a>,
    matcher: Matcher<'a>,
    /// The type variables of the two ends, which no link may generalise.
    fixed: FxHashSet<Name>,
}

impl<'a> Order<'a> {
    pub fn new(algebra: &'a AlgebraicSystem, env: Env<'a>) -> Order<'a> {
        Order { algebra, env, has_common_term: false }
    }

    /// For two types that one term is known to have.
    pub fn with_common_term(self) -> Order<'a> {
        Order { has_common_term: true, ..self }
    }

    pub fn chain(self, from: &Type, to: &Type) -> Result<Chain, Diagnostic> {
        let fixed = [from, to].into_iter().flat_map(Type::free_variables).map(|own| own.name);
        let matcher = Matcher::new(self.algebra, self.env.budget);
        let climb = ChainSearch { order: self, matcher, fixed: fixed.collect() };
        match climb.between(from, to, &[])? {
            Some(links) => Ok(Chain { start: from.clone(), links }),
            None => Err(self.refusal(from, to)),
        }
    }

    fn is_vectorial(self) -> bool {
        self.algebra.calculus == Calculus::Vectorial
    }

    fn refusal(self, from: &Type, to: &Type) -> Diagnostic {
        let ends = text![" from ", from, " to ", to];
        let none = Diagnostic::new(Cause::Underivable, text!["no chain leads", ends.clone()]);
        if let (Ok(one), Ok(other)) = (type_weight(from), type_weight(to))
            && one != other
        {
            let weights = text![&one, " and ", &other];
            return none.note(text!["every link keeps the weight, and theirs are ", weights]);
        }
        // The search tries neither every common term, nor every way to share a sum among general
        // variables.
        let is_unsure =
            self.is_vectorial() || self.algebra.family == Family::Vectorial && !from.is_classical();
        let unfound = Diagnostic::new(Cause::NotFound, text!["found no chain", ends]);
        let refusal = if is_unsure { unfound } else { none }.note(self.powers(from, to));
        if self.is_vectorial() && !to.is_classical() { refusal.note(NO_DETOUR) } else { refusal }
    }

    /// What a chain can do, as far as it bears on these two types.
    fn powers(self, from: &Type, to: &Type) -> &'static str {
        let is_sum = |ty: &Type| !is_unit(&self.algebra.normal(ty));
        match self.algebra.family {
            _ if self.is_vectorial() => {
                "⊑ adds summands of weight 0, instantiates `forall`, and moves weight between two \
                 types of one term; it never drops a summand or changes a domain"
            }
            Family::Structured if is_sum(from) || is_sum(to) => {
                "a sum keeps its order and its brackets, and the `forall` rules never act on one"
            }
            Family::Additive if is_sum(from) || is_sum(to) => {
                "`forall_i` and `forall_e` act only on unit types, never on a sum"
            }
            Family::Vectorial if is_sum(from) => {
                "a chain instantiates the `forall` of all the summands at once, with one type, and \
                 generalises only the variables that it has put in itself"
            }
            _ => {
                "a chain instantiates the leading `forall`s, and generalises only the variables \
                 that it has put in itself"
            }
        }
    }
}

impl ChainSearch<'_> {
    /// `enclosing` are the variables of the ∀ that the chain has gone under.
    fn between(&self, from: &Type, to: &Type, enclosing: &[TypeVariable]) -> Found {
        self.matcher.spend()?;
        if let Some(links) = self.equivalence(from, to) {
            return Ok(Some(links));
        }
        if !self.order.is_vectorial() {
            return self.quantified(from, to, enclosing);
        }
        let (lower, upper) = (self.order.algebra.normal(from), self.order.algebra.normal(to));
        if !(is_unit(&lower) && is_unit(&upper)) {
            let whole = self.quantified(from, to, enclosing)?;
            return if whole.is_some() { Ok(whole) } else { self.by_summands(from, to, enclosing) };
        }
        let Some(links) = self.congruence(&lower, &upper, enclosing)? else {
            return self.quantified(from, to, enclosing);
        };
        let mut trail = ChainBuilder::new(self, from);
        trail.extend(&lower, links, Type::clone)?;
        trail.finished(to)
    }

    /// No link between equal types, and one between equivalent ones.
    fn equivalence(&self, from: &Type, to: &Type) -> Option<Vec<Link>> {
        if from == to {
            return Some(Vec::new());
        }
        let algebra = self.order.algebra;
        let rule = algebra.card(Inference::Equivalence).filter(|_| algebra.converts(from, to))?;
        Some(vec![Link {
            relation: Relation::Equivalent,
            rule: rule.into(),
            ty: to.clone(),
            inside: None,
        }])
    }

    /// A variable like `hint` that is new to the chain and to the assumptions.
    fn fresh(&self, hint: &TypeVariable, enclosing: &[TypeVariable]) -> TypeVariable {
        let is_taken = |name: &Name| {
            self.fixed.contains(name)
                || self.order.env.scope.has_type_name(name)
                || enclosing.iter().any(|own| own.name == *name)
        };
        TypeVariable { name: hint.name.avoiding(is_taken), sort: hint.sort }
    }
}

/// A chain under construction, which rewrites its last type by ≡ whenever a link needs it.
struct ChainBuilder<'a> {
    climb: &'a ChainSearch<'a>,
    last: Type,
    links: Vec<Link>,
}

impl<'a> ChainBuilder<'a> {
    fn new(climb: &'a ChainSearch<'a>, start: &Type) -> ChainBuilder<'a> {
        ChainBuilder { climb, last: start.clone(), links: Vec::new() }
    }

    /// Adds a chain from `start`, inside the type that `around` puts about it.
    fn extend(
        &mut self,
        start: &Type,
        links: Vec<Link>,
        around: impl Fn(&Type) -> Type,
    ) -> Result<(), Violation> {
        self.reach(&around(start))?;
        let hole = Type::from(TypeKind::Hole);
        for link in links {
            let inside = around(link.inside.as_ref().unwrap_or(&hole));
            match link.relation {
                Relation::Equivalent => self.reach(&around(&link.ty))?,
                _ => {
                    self.last = around(&link.ty);
                    let inside = (inside != hole).then_some(inside);
                    self.links.push(Link { ty: self.last.clone(), inside, ..link });
                }
            }
        }
        Ok(())
    }

    /// Goes on to an equivalent type. Two such links in a row become one.
    fn reach(&mut self, ty: &Type) -> Result<(), Violation> {
        let refusal = || Violation::NotEquivalent(self.last.clone(), ty.clone());
        let links = self.climb.equivalence(&self.last, ty).ok_or_else(refusal)?;
        for link in links {
            self.links.pop_if(|last| last.relation == Relation::Equivalent);
            if self.links.last().is_none_or(|last| last.ty != link.ty) {
                self.links.push(link);
            }
        }
        self.last = ty.clone();
        Ok(())
    }

    fn finished(mut self, end: &Type) -> Found {
        self.reach(end)?;
        Ok(Some(self.links))
    }
}
