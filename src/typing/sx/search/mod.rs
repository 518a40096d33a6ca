//! The search for a derivation. Nothing here is trusted: the kernel checks what it builds.
//!
//! A term is typed under a [`TypeBound`], at a type as low as can be had. Most terms have a least
//! type, and are visited once. The others (𝟎, ↯, branches in different bases, a ket that two bases
//! share) take a default and count it as a choice; where a default does not fit, the term is tried
//! again under a tighter bound. Every result is remembered.

mod application;
mod bound;
mod explanation;
mod failure;
mod forms;
mod join;
mod operators;
mod variables;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use bound::TypeBound;
use failure::{SxFailure, SxFault};
use operators::Projection;
pub use operators::in_bases;

use super::chain::prove;
use crate::base::limit::{Limit, Stop};
use crate::base::stack::deep;
use crate::kernel::sx::types::{is_linear_span, spanned};
use crate::kernel::sx::{ERROR, NULL, SUB, SUB_IDEM, TypingRule};
use crate::lang::proof::{Context, Derivation, Judgement, Query, Typing};
use crate::lang::rule::{Card, Rule};
use crate::lang::term::{Basis, Kind, Name, Term, Type};
use crate::typing::{Env, Untyped};

/// A derivation that is known to conclude a typing.
#[derive(Clone)]
pub struct Found {
    pub derivation: Derivation,
    typing: Typing,
}

impl std::ops::Deref for Found {
    type Target = Typing;

    fn deref(&self) -> &Typing {
        &self.typing
    }
}

impl Found {
    fn new(rule: impl Into<Rule>, typing: Typing, premises: Vec<Derivation>) -> Found {
        Found {
            derivation: Derivation::by(rule, Judgement::Typing(typing.clone()), premises),
            typing,
        }
    }

    fn axiom(law: &'static TypingRule, term: &Term, ty: Type) -> Found {
        let typing = Typing { context: Context::default(), term: term.clone(), ty };
        Found::new(&law.card, typing, Vec::new())
    }

    /// One more step, in the same context.
    fn then(self, rule: &'static Card, term: &Term, ty: Type) -> Found {
        let typing = Typing { context: self.typing.context, term: term.clone(), ty };
        Found::new(rule, typing, vec![self.derivation])
    }

    /// The same last step, with another conclusion.
    fn restated(self, typing: Typing) -> Found {
        match self.derivation.rule() {
            Some(rule) => Found::new(rule.clone(), typing, self.derivation.premises().to_vec()),
            None => self,
        }
    }
}

type SxOutcome = Result<Found, SxFailure>;

/// An outcome that is remembered. The term is kept so that no other takes its identity.
struct Visit {
    _term: Term,
    outcome: SxOutcome,
    made_choices: bool,
}

struct SxSearch<'a> {
    env: Env<'a>,
    /// The term of the query.
    asked: &'a Term,
    bases: Vec<Basis>,
    /// The variables in scope, outermost first.
    variables: IndexMap<Name, Type, FxBuildHasher>,
    visits: FxHashMap<(usize, TypeBound), Visit>,
    /// Each abstraction, with the name of its variable and its body over that name.
    opened: FxHashMap<usize, (Term, Name, Term)>,
    /// Every gate of a circuit takes its register apart in the same way.
    projections: FxHashMap<Projection, Found>,
    orders: FxHashMap<(Type, Type), Derivation>,
    types: FxHashSet<Type>,
    choices: u64,
    /// Only second tries count against the limit, each by its width: the rest is linear.
    retries_open: u32,
    moves: u64,
    stop: Option<Stop>,
}

/// A derivation of the query, whose context holds the written variables and the assumed ones that
/// the term uses. Its types must be well formed.
pub fn derive(query: &Query, env: Env) -> Result<Found, Untyped> {
    let mut search = SxSearch {
        env,
        asked: &query.term,
        bases: env.scope.bases().cloned().collect(),
        variables: env.scope.context_of(query).entries().iter().cloned().collect(),
        visits: FxHashMap::default(),
        opened: FxHashMap::default(),
        projections: FxHashMap::default(),
        orders: FxHashMap::default(),
        types: FxHashSet::default(),
        choices: 0,
        retries_open: 0,
        moves: 0,
        stop: None,
    };
    let outcome = search.root(query);
    match search.stop {
        Some(stop) => Err(stop.into()),
        None => outcome.map_err(Untyped::from),
    }
}

impl SxSearch<'_> {
    fn root(&mut self, query: &Query) -> SxOutcome {
        let found = match &query.goal {
            Some(goal) => self.at(&query.term, goal)?,
            None => {
                let found = self.derive(&query.term, &TypeBound::Any)?;
                self.collapsed(found)
            }
        };
        let found = self.holding(found, &query.context, SxFault::Dropped, &query.term)?;
        let typing = Typing { term: query.term.clone(), ..found.typing.clone() };
        Ok(found.restated(typing))
    }

    /// A derivation at exactly this type.
    fn at(&mut self, term: &Term, ty: &Type) -> SxOutcome {
        let found = self.derive(term, &TypeBound::below(ty))?;
        Ok(self.raised(found, ty))
    }

    /// A derivation at some type that the bound admits.
    fn derive(&mut self, term: &Term, bound: &TypeBound) -> SxOutcome {
        if self.retries_open > 0 {
            self.moves += bound.width().unwrap_or(1) as u64;
        }
        self.allow(term, Limit::Search, self.moves)?;
        if matches!(term.kind(), Kind::Ket(_) | Kind::Free(_)) {
            return self.visit(term, bound);
        }
        let key = (term.identity(), bound.clone());
        if let Some(visit) = self.visits.get(&key) {
            self.choices += u64::from(visit.made_choices);
            return visit.outcome.clone();
        }
        let (outcome, made_choices) =
            self.noting_choices(|search| deep(|| search.visit(term, bound)));
        self.visits
            .insert(key, Visit { _term: term.clone(), outcome: outcome.clone(), made_choices });
        outcome
    }

    fn visit(&mut self, term: &Term, bound: &TypeBound) -> SxOutcome {
        let found = self.by_form(term, bound)?;
        if bound.admits(&found.ty) {
            return Ok(found);
        }
        let fault = SxFault::Mismatch { found: found.ty.clone(), wanted: bound.shown() };
        Err(SxFailure::unordered(term, found, bound.shown(), fault))
    }

    /// A second try at a term, whose failure says nothing new.
    fn retry(&mut self, term: &Term, bound: &TypeBound) -> Option<Found> {
        self.retries_open += 1;
        let outcome = self.derive(term, bound);
        self.retries_open -= 1;
        outcome.ok()
    }

    /// The result of some work, and whether it took a default where another type was possible.
    fn noting_choices<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let before = self.choices;
        (work(self), self.choices > before)
    }

    fn allow(&mut self, term: &Term, limit: Limit, amount: u64) -> Result<(), SxFailure> {
        let allowed = self.stop.map_or_else(|| self.env.budget.allow(limit, amount), Err);
        allowed.map_err(|stop| self.stopped(term, stop))
    }

    /// Every later move fails too, and [`derive`] reports the stop.
    fn stopped(&mut self, term: &Term, stop: Stop) -> SxFailure {
        self.stop = Some(stop);
        let typing =
            Typing { context: Context::default(), term: term.clone(), ty: TypeBound::Any.shown() };
        SxFailure::new(typing, term, SxFault::Stopped(stop))
    }

    /// The derivation carried to a type above its own.
    fn raised(&mut self, found: Found, ty: &Type) -> Found {
        if found.ty == *ty {
            return found;
        }
        let typing = Typing { ty: ty.clone(), ..found.typing.clone() };
        if ERROR.proves(&found.derivation) || NULL.proves(&found.derivation) {
            return found.restated(typing);
        }
        // One step of subtyping is enough, however often the term is raised.
        let premise = match found.derivation.premises() {
            [premise, _] if SUB.proves(&found.derivation) => premise,
            _ => &found.derivation,
        };
        let lower = premise.conclusion().typing().map_or(&found.ty, |premise| &premise.ty);
        if lower == ty {
            return Found { derivation: premise.clone(), typing };
        }
        let order =
            self.orders.entry((lower.clone(), ty.clone())).or_insert_with(|| prove(lower, ty));
        Found::new(&SUB.card, typing, vec![premise.clone(), order.clone()])
    }

    /// The one copy of a type that every gate of a wide circuit would otherwise hold its own of.
    fn shared(&mut self, ty: &Type) -> Type {
        let shared = self.types.get(ty).unwrap_or(ty).clone();
        self.types.insert(shared.clone());
        shared
    }

    /// With S(A) for S(S(A)).
    fn collapsed(&mut self, found: Found) -> Found {
        let is_on = |rule: &TypingRule| self.env.scope.switches().is_on(&rule.card.id);
        if !(is_linear_span(&found.ty) && is_on(&SUB) && is_on(&SUB_IDEM)) {
            return found;
        }
        let ty = spanned(&found.ty);
        self.raised(found, &ty)
    }
}
