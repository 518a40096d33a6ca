//! `assert` and `refute`.

mod reaching;
mod results;
mod steps;

use crate::interpret::diagnostics::Fallible;
use crate::interpret::env::StatementEnv;
use crate::interpret::linear;
use crate::interpret::rounding::{Gap, allowing_for_rounding_in};
use crate::interpret::unitarity::unitarity;
use crate::kernel::ProofStatus;
use crate::lang::calculus::Feature;
use crate::lang::diagnostic::{Cause, Diagnostic, Text, text};
use crate::lang::proof::Query;
use crate::lang::scalar::InexactFlag;
use crate::lang::term::{Term, Type};
use crate::render::answer::Unitarity;
use crate::syntax::{Claim, Likeness};
use results::same_result;
use steps::reduces;

/// The outcomes, summands or steps that one message lists.
const LISTED: usize = 12;

enum Verdict {
    /// With what shows it.
    Holds(Vec<Text>),
    /// It holds by a derivation.
    Derived(Text, ProofStatus),
    Fails(Diagnostic),
}

/// Whether it holds only as far as rounded numbers can show.
pub fn assert(env: &StatementEnv, claim: &Claim) -> Fallible<bool> {
    let inexact = InexactFlag::lowered();
    match judge(env, claim)? {
        Verdict::Holds(_) => Ok(inexact.is_raised()),
        Verdict::Derived(_, status) => Ok(status == ProofStatus::Approximate),
        Verdict::Fails(reason) => Err(reason.into()),
    }
}

/// Whether the claim is certainly false, and not just one for which a search found nothing.
pub fn refute(env: &StatementEnv, claim: &Claim) -> Fallible<bool> {
    let holds = |is_exact: bool| match is_exact {
        true => Diagnostic::new(Cause::False, "this claim holds, so it cannot be refuted"),
        false => Diagnostic::new(
            Cause::NotFound,
            "this claim holds within the tolerance, so it cannot be refuted",
        ),
    };
    let inexact = InexactFlag::lowered();
    match judge(env, claim)? {
        Verdict::Holds(evidence) => {
            Err(evidence.into_iter().fold(holds(!inexact.is_raised()), Diagnostic::note).into())
        }
        Verdict::Derived(evidence, status) => {
            Err(holds(status != ProofStatus::Approximate).note(evidence).into())
        }
        Verdict::Fails(miss) if miss.cause == Cause::NotFound => {
            let message = match claim {
                Claim::HasType(..) | Claim::Subtype(..) => {
                    "this `refute` passes only because a search found nothing"
                }
                _ => "this `refute` passes only because the claim was not shown",
            };
            let warning = Diagnostic::new(Cause::Warning, message).note(miss.message.clone());
            env.warn(warning.note("that is no disproof, so the claim may still be true"));
            Ok(false)
        }
        Verdict::Fails(_) => Ok(true),
    }
}

/// What is wrong with a claim whether it is true or false, as far as typing can tell.
pub fn check(env: &StatementEnv, claim: &Claim) -> Fallible {
    require_features(env, claim)?;
    let reducible = |term: &Term| env.reducible(Query::new(term.clone(), None)).map(drop);
    match claim {
        Claim::HasType(term, goal) => {
            let goal = goal.as_ref().map(|goal| goal.value.clone());
            Ok(env.check_query(&Query::new(term.clone(), goal))?)
        }
        Claim::Subtype(left, right) => Ok(env.check_types([left, right])?),
        Claim::SameResult { left, right, .. } => [left, right].into_iter().try_for_each(reducible),
        Claim::Reduces(start, steps) => {
            let mut rules = steps.iter().flat_map(|step| &step.rule);
            rules.try_for_each(|id| env.reduction_rule(id.span).map(drop))?;
            reducible(start)
        }
        Claim::Unitary(function) => reducible(function),
        Claim::SameScalar(..) => Ok(()),
    }
}

fn require_features(env: &StatementEnv, claim: &Claim) -> Result<(), Diagnostic> {
    match claim {
        Claim::Unitary(_) => env.require(Feature::Matrices),
        Claim::SameResult { likeness: Likeness::Vector | Likeness::UpToPhase, .. } => {
            env.require(Feature::Qubits).map_err(|it| it.note("`~` compares states and gates"))
        }
        _ => Ok(()),
    }
}

fn judge(env: &StatementEnv, claim: &Claim) -> Fallible<Verdict> {
    require_features(env, claim)?;
    InexactFlag::raise_if(!claim.is_exact());
    let reducts = match claim {
        Claim::Reduces(_, steps) => &steps[..],
        _ => &[],
    };
    Ok(match verdict(env, claim)? {
        Verdict::Fails(reason) => {
            Verdict::Fails(allowing_for_rounding_in(reason, reducts.iter().map(|it| &it.reduct)))
        }
        verdict => verdict,
    })
}

fn verdict(env: &StatementEnv, claim: &Claim) -> Fallible<Verdict> {
    match claim {
        Claim::HasType(term, goal) => has_type(env, term, goal.as_ref().map(|goal| &goal.value)),
        Claim::Subtype(left, right) => {
            let chain = env.chain(left, right)?;
            let evidence = text![&left.value, " is below ", &right.value, "; `:sub` shows why"];
            Ok(chain
                .map_or_else(Verdict::Fails, |chain| Verdict::Derived(evidence, chain.status())))
        }
        Claim::SameScalar(left, right) if left.value == right.value => {
            Ok(Verdict::Holds(vec![text!["both sides are ", &left.value]]))
        }
        Claim::SameScalar(left, right) => Ok(Verdict::Fails(
            Gap::of_scalars(&left.value, &right.value)
                .qualify(Diagnostic::new(Cause::False, "these scalars differ"))
                .label(left.span, text!["this is ", &left.value])
                .label(right.span, text!["this is ", &right.value]),
        )),
        Claim::SameResult { left, likeness, right, probability } => {
            same_result(env, [left, right], *likeness, probability.as_ref())
        }
        Claim::Unitary(function) => unitary(env, function),
        Claim::Reduces(start, steps) => reduces(env, start, steps),
    }
}

fn has_type(env: &StatementEnv, term: &Term, goal: Option<&Type>) -> Fallible<Verdict> {
    match env.derive(&Query::new(term.clone(), goal.cloned())) {
        Ok(checked) => {
            Ok(Verdict::Derived(text![term, " has type ", &checked.typing().ty], checked.status()))
        }
        Err(untyped) if untyped.diagnostic.is_verdict() => Ok(Verdict::Fails(untyped.diagnostic)),
        Err(untyped) => Err(untyped.into()),
    }
}

fn unitary(env: &StatementEnv, function: &Term) -> Fallible<Verdict> {
    let query = Query::new(function.clone(), None);
    let matrix = match linear::matrix_of(env, &query) {
        Err(problem) if problem.cause == Cause::False => return Ok(Verdict::Fails(problem)),
        Err(problem) if problem.cause == Cause::NotFound && env.derive(&query).is_ok() => {
            return Ok(Verdict::Fails(problem));
        }
        matrix => matrix?,
    };
    let (message, reason) = match unitarity(env, &matrix)? {
        Unitarity::Unitary => {
            return Ok(Verdict::Holds(vec![text!["its columns are orthonormal"]]));
        }
        Unitarity::Approximately => {
            return Ok(Verdict::Holds(vec![text!["its columns are orthonormal, within rounding"]]));
        }
        Unitarity::Not(reason) => ("this is not unitary", reason),
        Unitarity::Depends(reason) => {
            ("this is not unitary for every value of its unknowns", reason)
        }
    };
    Ok(Verdict::Fails(Diagnostic::new(Cause::False, message).note(reason)))
}
