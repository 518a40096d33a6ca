//! What one run of the search carries along.

use std::cell::Cell;

use indexmap::IndexSet;
use rpds::{HashTrieMap, List};

use super::super::{AlgebraicSystem, SumTyping};
use super::choice::{ChoicePoints, Route};
use super::failure::Outcome;
use super::plan::Plan;
use super::unknowns::{Age, Solution, Unknowns};
use crate::base::limit::Limit;
use crate::lang::proof::Context;
use crate::lang::term::{Name, Sort, Type, TypeKind, TypeVariable};
use crate::typing::Env;

/// An unknown is kept and looked up for the rest of the run, so it costs more than one move.
const MOVES_FOR_AN_UNKNOWN: usize = 8;

/// What all runs of one search share.
pub struct SearchProblem<'a> {
    pub algebra: &'a AlgebraicSystem,
    pub env: Env<'a>,
    pub context: Context,
}

/// The heuristics of one run.
#[derive(Clone, Copy, Default)]
pub struct SearchMode {
    /// Takes an instance of a polymorphic type at once, as ML does.
    pub is_eager: bool,
    /// Takes a goal into an application, from its result to its function and then its argument.
    pub is_directed: bool,
    /// Does so for every goal, and not only for one with a ∀ inside.
    pub directs_all: bool,
    /// Generalises each abstraction where it stands, and so types each name by its definition.
    /// `λx y. x` then has the type `∀X. X → ∀Y. Y → X`.
    pub is_deep: bool,
    /// Uses Scalar's 0·U ≡ 0·V.
    pub is_forgetful: bool,
    /// Looks for a proof that there is no derivation, so it types each name by its definition.
    pub is_careful: bool,
}

pub struct Search<'a> {
    pub algebra: &'a AlgebraicSystem,
    pub env: Env<'a>,
    pub mode: SearchMode,
    pub choices: ChoicePoints,
    pub unknowns: Unknowns,
    /// The plans of shared closed abstractions, by the identity of the term.
    pub closed: HashTrieMap<usize, (Context, Plan)>,
    /// The free type variables of the problem's context.
    assumed: IndexSet<TypeVariable>,
    /// The user's free type variables that have been met. No made-up variable takes their names.
    pub written: IndexSet<TypeVariable>,
    /// Whether the run has assumed something that the rules do not force.
    pub has_guessed: bool,
    /// Whether a directed run has had a goal to take into a term.
    pub has_directed: bool,
    moves: Cell<u64>,
    clock: Age,
}

/// Where in the term the search stands.
#[derive(Clone)]
pub struct Place {
    /// Leaves out the assumptions that the statement's term does not use.
    pub context: Context,
    /// The type variables that a ∀ of a goal binds here, innermost first.
    pub bound: List<(TypeVariable, Type)>,
    pub is_under_lambda: bool,
    /// How many names have been unfolded on the way here.
    pub unfolded: usize,
}

impl Place {
    pub fn new(context: Context) -> Place {
        Place { context, bound: List::new(), is_under_lambda: false, unfolded: 0 }
    }

    /// The place inside a name's definition.
    pub fn unfolding(&self) -> Place {
        Place { unfolded: self.unfolded + 1, ..self.clone() }
    }

    /// What a ∀ of a goal has made of a written type variable.
    pub fn meaning(&self, written: &TypeVariable) -> Option<&Type> {
        self.bound.iter().find(|(own, _)| own == written).map(|(_, meaning)| meaning)
    }
}

impl<'a> Search<'a> {
    pub fn new(problem: &SearchProblem<'a>, mode: SearchMode, route: Route) -> Self {
        let types = problem.context.entries().iter().map(|(_, ty)| ty);
        let assumed: IndexSet<_> = types.flat_map(Type::free_variables).collect();
        Search {
            algebra: problem.algebra,
            env: problem.env,
            mode,
            choices: ChoicePoints::along(route),
            unknowns: Unknowns::default(),
            closed: HashTrieMap::new(),
            written: assumed.clone(),
            assumed,
            has_guessed: false,
            has_directed: false,
            moves: Cell::new(0),
            clock: 0,
        }
    }

    /// Whether the type variable is free in the context or in any assumption, used or not.
    pub fn is_assumed(&self, variable: &TypeVariable) -> bool {
        self.assumed.contains(variable) || self.env.scope.assumes(variable)
    }

    pub fn are_assumed(&self, variables: &IndexSet<TypeVariable>) -> bool {
        variables.iter().all(|variable| self.is_assumed(variable))
    }

    /// The place under a binder, and the name that its variable has there.
    pub fn under(&self, place: &Place, hint: &Name, domain: &Type) -> (Place, Name) {
        let name = hint.avoiding(|name| self.env.scope.variable(name, &place.context).is_some());
        let context = place.context.with(name.clone(), domain.clone());
        (Place { context, is_under_lambda: true, ..place.clone() }, name)
    }

    /// Counts one move against the limit.
    pub fn advance(&self) -> Outcome<()> {
        self.charge(1);
        Ok(self.env.budget.allow(Limit::Search, self.moves())?)
    }

    /// Counts work as so many moves. The next move meets the limit.
    pub fn charge(&self, moves: usize) {
        self.moves.set(self.moves().saturating_add(moves as u64));
    }

    pub fn moves(&self) -> u64 {
        self.moves.get()
    }

    /// A moment later than every other so far.
    pub fn now(&mut self) -> Age {
        self.clock += 1;
        self.clock
    }

    pub fn unknown(&mut self, sort: Sort) -> Type {
        self.has_guessed = true;
        self.charge(MOVES_FOR_AN_UNKNOWN);
        let age = self.now();
        Type::variable(self.make_up(sort, Solution::Open(age)))
    }

    /// Notes that a type is put where `forall_i` and `forall_e` no longer reach it. That is a guess
    /// if either could have changed it.
    pub fn settle_on(&mut self, ty: &Type) {
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop().filter(|_| self.mode.is_careful && !self.has_guessed) {
            self.has_guessed = match ty.kind() {
                TypeKind::Free(variable) => !self.is_assumed(variable),
                kind => matches!(kind, TypeKind::Forall(..)),
            };
            pending.extend(ty.children());
        }
    }

    /// Notes that `forall_i` or `forall_e` is about to meet this type. Where its summands begin with
    /// different numbers of ∀, a vacuous one, put in earlier, might have evened them out.
    pub fn meet_prefixes(&mut self, ty: &Type) {
        if self.mode.is_careful && !self.has_guessed {
            let lengths = self.summands(ty).into_iter().map(|part| self.prefix(&part.unit).0.len());
            self.has_guessed = IndexSet::<_>::from_iter(lengths).len() > 1;
        }
    }

    /// A variable that only unknowns born since `age` may come to mention.
    pub fn fixed(&mut self, like: &TypeVariable, age: Age) -> TypeVariable {
        self.make_up(like.sort, Solution::Fixed(age, like.name.clone()))
    }

    fn make_up(&mut self, sort: Sort, state: Solution) -> TypeVariable {
        // No name that a user can write starts with a question mark.
        let variable = TypeVariable { name: format!("?{}", self.now()).into(), sort };
        self.unknowns.set(&variable, state);
        variable
    }

    /// Whether the summands of a term may have different types.
    pub fn has_sum_types(&self) -> bool {
        self.algebra.applies_sums()
    }

    /// Whether every type is a multiple of one unit type.
    pub fn is_scalar(&self) -> bool {
        self.algebra.family == SumTyping::Scalar
    }
}
