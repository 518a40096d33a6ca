//! The search for derivations, in all eight systems. It may fail, but the kernel sees whatever it finds.
//!
//! A *run* walks the term once, with unknowns for the types that it has yet to learn, and leaves a
//! *plan*. Where the first run fails, others make other choices; and a last search that guesses
//! nothing tells whether the judgement is false.

mod abstraction;
mod application;
mod check;
mod choice;
mod directed;
mod explain;
mod failure;
mod finish;
mod infer;
mod inhabit;
mod instances;
mod parts;
mod plan;
mod quantify;
mod state;
mod statement;
mod sum;
mod targets;
mod unify;
mod unknowns;

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{AlgebraicSystem, SumTyping, Violation, type_weight};
use crate::base::limit::{Limit, Stop};
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::proof::{Context, Query};
use crate::lang::scalar::{InexactFlag, Scalar};
use crate::lang::term::{Kind, Term, Type, TypeKind};
use crate::typing::{Env, Typed, Untyped};
use choice::Route;
use explain::{Diagnosis, explain, refusal};
use failure::Outcome;
use finish::Finisher;
pub use instances::{applied, specialised};
use plan::Plan;
use state::{Place, Search, SearchMode, SearchProblem};
pub use unify::quotient;

/// How many runs may follow a first one that fails, and the share of the limit that they may use.
const RUNS: usize = 300;
const SHARE_OF_LIMIT: u64 = 40;

/// A checked derivation at the query's goal, or at the best type found where it has none.
pub fn derive(algebra: &AlgebraicSystem, query: &Query, env: Env) -> Result<Typed, Untyped> {
    let problem = SearchProblem { algebra, env, context: env.scope.context_of(query) };
    let (first, outcome) = problem.run(query, SearchMode::default(), Route::default());
    let failure = match outcome {
        Ok(plan) => {
            return match problem.typed(&first, &plan, query) {
                // The plan needs a rule that is switched off, and another may not.
                Err(refusal) if refusal.is_verdict() => Ok(problem.retry(query)?.ok_or(refusal)?),
                typed => Ok(typed?),
            };
        }
        Err(failure) => failure,
    };
    if let Some(refusal) = refusal(&failure) {
        return Err(refusal.into());
    }
    let verdict = match problem.wrong_weight(query).or_else(|| problem.unlike_summands(query)) {
        Some(verdict) => verdict,
        None => match problem.retry(query)? {
            Some(typed) => return Ok(typed),
            None if problem.is_exhausted(query)? => Diagnosis::Exhausted,
            None => Diagnosis::Unknown,
        },
    };
    Err(explain(&first, &failure, query, verdict))
}

/// Some term of exactly this type.
pub fn inhabitant(algebra: &AlgebraicSystem, ty: &Type, env: Env) -> Option<Term> {
    let problem = SearchProblem { algebra, env, context: Context::default() };
    let mut search = Search::new(&problem, SearchMode::default(), Route::default());
    search.written.extend(ty.free_variables());
    let plan = search.inhabitant(&Place::new(Context::default()), ty).ok()?;
    Some(plan.term.clone())
}

/// How a series of runs ends.
enum Explored<T> {
    Answered(T),
    /// Every route was tried.
    Exhausted,
    /// The runs or the moves gave out first.
    Abandoned,
}

impl<'a> SearchProblem<'a> {
    fn run(&self, query: &Query, mode: SearchMode, route: Route) -> (Search<'a>, Outcome<Plan>) {
        let mut search = Search::new(self, mode, route);
        let outcome = search.statement(&Place::new(self.context.clone()), query);
        (search, outcome)
    }

    /// Makes runs in these modes, the fewest discrepancies first, until `judge` has an answer.
    fn explore<T>(
        &self,
        query: &Query,
        modes: &[SearchMode],
        mut judge: impl FnMut(&Search, Option<Plan>) -> Option<T>,
    ) -> Result<Explored<T>, Stop> {
        let mut routes: VecDeque<_> = modes.iter().map(|mode| (*mode, Route::default())).collect();
        let mut moves = self.env.budget.limits.get(Limit::Search) / SHARE_OF_LIMIT;
        for _ in 0..RUNS {
            let Some((mode, route)) = routes.pop_front() else { return Ok(Explored::Exhausted) };
            let (search, outcome) = self.run(query, mode, route);
            self.env.budget.proceed()?;
            let was_stopped = outcome.as_ref().is_err_and(|failure| failure.stop().is_some());
            if let Some(answer) = judge(&search, outcome.ok()) {
                return Ok(Explored::Answered(answer));
            }
            let Some(left) = moves.checked_sub(search.moves()).filter(|_| !was_stopped) else {
                break;
            };
            moves = left;
            // Otherwise it was the plain run over again.
            if !mode.is_directed || mode.is_deep || search.has_directed {
                routes.extend(search.choices.detours().take(RUNS).map(|route| (mode, route)));
            }
        }
        Ok(Explored::Abandoned)
    }

    /// Tries other choices; and last, in Scalar, forgets what stands under a 0.
    fn retry(&self, query: &Query) -> Result<Option<Typed>, Stop> {
        let forgets = [false].into_iter().chain(self.algebra.forgets_zero().then_some(true));
        for is_forgetful in forgets {
            let plain = SearchMode { is_forgetful, ..SearchMode::default() };
            let directed = SearchMode { is_directed: true, ..plain };
            let thorough = SearchMode { directs_all: true, ..directed };
            // The last two meet many more choices, and would crowd out the runs of the others.
            let usual = [SearchMode { is_eager: true, ..plain }, directed, plain];
            for modes in [&usual[..], &[thorough, SearchMode { is_deep: true, ..thorough }]] {
                let judge =
                    |search: &Search, plan: Option<Plan>| self.typed(search, &plan?, query).ok();
                if let Explored::Answered(typed) = self.explore(query, modes, judge)? {
                    return Ok(Some(typed));
                }
            }
        }
        Ok(None)
    }

    /// Whether every route fails with nothing guessed, so that the rules allow no derivation.
    fn is_exhausted(&self, query: &Query) -> Result<bool, Stop> {
        let is_forgetful = self.algebra.forgets_zero();
        let mode = SearchMode { is_forgetful, is_careful: true, ..SearchMode::default() };
        let doubt = |search: &Search, plan: Option<Plan>| {
            (search.has_guessed || plan.is_some()).then_some(())
        };
        Ok(matches!(self.explore(query, &[mode], doubt)?, Explored::Exhausted))
    }

    /// Every type of a combination of base terms weighs what the combination does.
    fn wrong_weight(&self, query: &Query) -> Option<Diagnosis> {
        let own =
            written_weight(&query.term).filter(|_| self.algebra.family != SumTyping::Classical)?;
        let wanted = match &query.goal {
            Some(goal) => type_weight(goal).ok()?,
            None => Some(Scalar::one()).filter(|_| self.algebra.is_barycentric())?,
        };
        let reason = text![
            "its coefficients add up to ",
            &own,
            ", and those of the type to ",
            &wanted,
            "; the rules keep the two equal"
        ];
        (own != wanted).then_some(Diagnosis::Impossible(reason))
    }

    /// Where summands need one type, no abstraction is added to a variable of a variable type,
    /// unless one of the two cancels out.
    fn unlike_summands(&self, query: &Query) -> Option<Diagnosis> {
        let is_variable = |ty: &&Type| matches!(ty.kind(), TypeKind::Free(_));
        let mut weights: FxHashMap<Option<&Type>, Scalar> = FxHashMap::default();
        for (weight, term) in base_terms(&query.term).filter(|_| !self.algebra.applies_sums())? {
            let ty = match term.kind() {
                Kind::Free(name) => Some(self.context.get(name).filter(is_variable)?),
                _ => None,
            };
            *weights.entry(ty).or_insert_with(Scalar::zero) += &weight;
        }
        weights.retain(|_, weight| !self.algebra.forgets_zero() || !weight.is_zero());
        let reason = text!["the type of an abstraction is an arrow, and never a type variable"];
        (weights.len() > 1 && weights.contains_key(&None)).then_some(Diagnosis::Impossible(reason))
    }

    /// Builds the derivation and puts it before the kernel.
    fn typed(&self, search: &Search, plan: &Plan, query: &Query) -> Result<Typed, Diagnostic> {
        let inexact = InexactFlag::lowered();
        let refused = |violation| match violation {
            Violation::Stopped(stop) => Diagnostic::from(stop),
            // Equality within a tolerance is not transitive, so the order of the work matters.
            _ if inexact.is_raised() => Diagnostic::new(
                Cause::NotFound,
                "found no derivation, and rounding may be the cause",
            )
            .note(violation),
            _ => Diagnostic::new(Cause::Internal, "the search planned a step that no rule allows")
                .note(violation),
        };
        let mut finisher = Finisher::new(search, &search.unknowns);
        let context = self.env.scope.assuming(plan.variables(), &self.context);
        let node = finisher.derivation(&context, plan).map_err(refused)?;
        let ty = query.goal.clone().unwrap_or_else(|| self.algebra.normal(&finisher.ty(&plan.ty)));
        let node = self.algebra.converted(node, &ty).map_err(refused)?;
        let warnings = Vec::from_iter(search.mode.is_forgetful.then(|| forgetting(&query.term)));
        Ok(Typed { checked: self.env.kernel(self.algebra.calculus).check(node)?, warnings })
    }
}

/// The sum of the coefficients of a combination of variables and abstractions.
pub fn written_weight(term: &Term) -> Option<Scalar> {
    Some(base_terms(term)?.into_iter().map(|(weight, _)| weight).sum())
}

/// The variables and abstractions that a term combines, if it holds nothing else.
fn base_terms(term: &Term) -> Option<Vec<(Scalar, &Term)>> {
    let (mut found, mut pending) = (Vec::new(), vec![(Scalar::one(), term)]);
    while let Some((weight, term)) = pending.pop() {
        match term.bare().kind() {
            Kind::Free(_) | Kind::Lambda(..) => found.push((weight, term.bare())),
            Kind::Zero => {}
            Kind::Scale(scalar, inner) => pending.push((weight * scalar, inner)),
            Kind::Sum(left, right) => pending.extend([(weight.clone(), left), (weight, right)]),
            _ => return None,
        }
    }
    Some(found)
}

fn forgetting(term: &Term) -> Diagnostic {
    Diagnostic::new(Cause::Warning, "this is typed only by forgetting the type under a 0")
        .label(term.span(), "it needs `0 * U` ≡ `0 * V` for different `U` and `V`")
        .note("Scalar's rules allow that, but its steps may then lose the type or never end, and the weight of the type may not be that of the normal form")
}
