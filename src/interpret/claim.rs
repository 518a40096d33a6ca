//! `assert` and `refute`.

use rustc_hash::FxHashSet;

use super::diagnostics::Fallible;
use super::env::StatementEnv;
use super::linear::{self, GlobalPhase, LinearMap, WITH_MATRICES};
use super::reaching::reaches;
use super::rounding::Gap;
use crate::kernel::ProofStatus;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Cause, Diagnostic, Text, text};
use crate::lang::proof::Query;
use crate::lang::rule::{DEF, Rule};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Gate, Kind, Term, Type};
use crate::reduce::eval::{self, Run, Value};
use crate::reduce::rewrite::unfolds_to;
use crate::render::answer::Unitarity;
use crate::syntax::{Claim, Likeness, WrittenStep};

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
    match judge(env, claim)? {
        Verdict::Holds(_) => Ok(!claim.is_exact()),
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
    match judge(env, claim)? {
        Verdict::Holds(evidence) => {
            Err(evidence.into_iter().fold(holds(claim.is_exact()), Diagnostic::note).into())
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

fn judge(env: &StatementEnv, claim: &Claim) -> Fallible<Verdict> {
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

/// The two sides are run independently, so the chance that they agree sums over pairs of outcomes.
fn same_result(
    env: &StatementEnv,
    sides: [&Term; 2],
    likeness: Likeness,
    claimed: Option<&Scalar>,
) -> Fallible<Verdict> {
    if likeness != Likeness::Term {
        env.only_in(&[Calculus::Sx], "kets for `~` to compare")?;
    }
    let [left, right] = sides.map(|side| -> Fallible<_> {
        let subject = env.reducible(Query::new(side.clone(), None))?;
        let is_gate = subject.ty().and_then(|ty| Gate::typed(subject.term.clone(), &ty)).is_some();
        Ok((eval::distribution(&subject.term, env.rules(), &env.budget)?, is_gate))
    });
    let ((left, left_is_gate), (right, right_is_gate)) = (left?, right?);
    let mut chance = Scalar::zero();
    for (one, other) in left.iter().flat_map(|one| right.iter().map(move |other| (one, other))) {
        env.budget.proceed()?;
        let agree = match likeness {
            Likeness::Term => one.value.same_term(&other.value, &env.budget)?,
            Likeness::Vector => one.value.same_vector(&other.value, &env.budget)?,
            Likeness::UpToPhase => same_up_to_phase(env, &one.value, &other.value)?,
        };
        if agree {
            chance = chance + one.chance() * other.chance();
        }
    }
    let shown = [results(env, "the left side", &left)?, results(env, "the right side", &right)?];
    let wanted = claimed.cloned().unwrap_or_else(Scalar::one);
    if chance == wanted {
        return Ok(Verdict::Holds(shown.concat()));
    }
    if likeness != Likeness::Term && claimed.is_none() && left_is_gate && right_is_gate {
        return same_function(env, sides, likeness);
    }
    let gap = match (left.as_slice(), right.as_slice()) {
        ([one], [other])
            if chance.is_zero() && wanted.is_one() && !sides.iter().all(|it| it.is_exact()) =>
        {
            gap_between(env, [&one.value, &other.value], likeness)?
        }
        _ => Gap::of_scalars(&chance, &wanted),
    };
    if gap == Gap::Negligible {
        return Ok(Verdict::Holds(shown.concat()));
    }
    let message = match likeness {
        _ if stops_early(env, left.iter().chain(&right))? => {
            let name = env.scope.strategy().name();
            let message = text!["the strategy `", name, "` stops at different terms"];
            let mut reason = Diagnostic::new(Cause::NotFound, message);
            reason.notes = shown.concat();
            return Ok(Verdict::Fails(reason.help("`:set strategy normal` compares normal forms")));
        }
        _ if claimed.is_some() || !chance.is_zero() => {
            text!["the sides agree with probability ", &chance, ", not ", &wanted]
        }
        Likeness::Term => text!["the normal forms differ"],
        Likeness::Vector => text!["the normal forms denote different vectors"],
        Likeness::UpToPhase => text!["the normal forms differ by more than a phase"],
    };
    let mut reason = gap.qualify(Diagnostic::new(Cause::False, message));
    reason.notes = shown.concat();
    if let ([one], [other], Calculus::Sx) = (left.as_slice(), right.as_slice(), env.calculus())
        && chance.is_zero()
        && one.value.same_vector(&other.value, &env.budget).unwrap_or(false)
    {
        reason = reason.help("they are one vector written in two ways, which is what `~` claims");
    }
    Ok(Verdict::Fails(reason))
}

/// For two values that are not alike entry by entry.
fn gap_between(env: &StatementEnv, values: [&Value; 2], likeness: Likeness) -> Fallible<Gap> {
    let gap = if likeness == Likeness::Term {
        let summands = |term: Term| -> Vec<(Term, Scalar)> {
            let weighted = |summand: &Term| match summand.bare().kind() {
                Kind::Scale(scalar, term) => (term.clone(), scalar.clone()),
                _ => (summand.clone(), Scalar::one()),
            };
            term.summands().into_iter().filter(|own| **own != Term::zero()).map(weighted).collect()
        };
        let [one, other] = values.map(|value| value.term(&env.budget).map(summands).ok());
        one.zip(other).map(|(one, other)| Gap::between([&one, &other], false))
    } else {
        let [one, other] = values.map(|value| value.amplitudes(usize::MAX, &env.budget).ok());
        let up_to_phase = likeness == Likeness::UpToPhase;
        one.zip(other).map(|(one, other)| Gap::between([&one.0, &other.0], up_to_phase))
    };
    env.budget.proceed()?;
    Ok(gap.unwrap_or(Gap::Certain))
}

/// Whether a weak strategy has left a redex in one of these results.
fn stops_early<'r>(env: &StatementEnv, runs: impl Iterator<Item = &'r Run>) -> Fallible<bool> {
    for run in runs.filter(|_| env.scope.strategy().is_weak()) {
        if !env.rules().first_steps(&run.value.term(&env.budget)?, 1, &env.budget)?.is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}

fn same_up_to_phase(env: &StatementEnv, one: &Value, other: &Value) -> Fallible<bool> {
    if one.same_vector(other, &env.budget)? {
        return Ok(true);
    }
    match [one, other].map(|value| value.amplitudes(usize::MAX, &env.budget)) {
        [Ok((one, _)), Ok((other, _))] => Ok(GlobalPhase::default().relates(&one, &other)),
        [Err(problem), _] | [_, Err(problem)] if problem.cause == Cause::Stopped => {
            Err(problem.into())
        }
        _ => Ok(false),
    }
}

/// Functions that have no matrix may still agree on every input, and nothing here would show it.
fn same_function(env: &StatementEnv, sides: [&Term; 2], likeness: Likeness) -> Fallible<Verdict> {
    let [left, right] = sides.map(|side| LinearMap::new(env, &Query::new(side.clone(), None)));
    match left.and_then(|left| left.difference(&right?, likeness == Likeness::UpToPhase)) {
        Ok(None) => Ok(Verdict::Holds(vec![text!["the two functions agree on every input"]])),
        Ok(Some(reason)) => Ok(Verdict::Fails(reason)),
        Err(problem) if problem.cause == Cause::Stopped => Err(problem.into()),
        Err(problem) => {
            let message = "these functions are written differently, and cannot be compared";
            Ok(Verdict::Fails(
                Diagnostic::new(Cause::NotFound, message).note(problem.message.clone()),
            ))
        }
    }
}

fn unitary(env: &StatementEnv, function: &Term) -> Fallible<Verdict> {
    env.only_in(&WITH_MATRICES, "matrices")?;
    let matrix = match linear::matrix_of(env, &Query::new(function.clone(), None)) {
        Err(problem) if problem.cause == Cause::False => return Ok(Verdict::Fails(problem)),
        matrix => matrix?,
    };
    let (message, reason) = match linear::unitarity(env, &matrix)? {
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

fn results(env: &StatementEnv, side: &'static str, runs: &[Run]) -> Fallible<Vec<Text>> {
    let describe = |run: &Run| {
        let (term, omitted) = run.value.leading(LISTED, &env.budget)?;
        let more = (omitted > 0).then(|| text![" and ", omitted, " more summands"]);
        let chance = (runs.len() > 1).then(|| text![" with probability ", &run.chance()]);
        Ok(text![side, " gives ", &term, more.unwrap_or_default(), chance.unwrap_or_default()])
    };
    let mut lines = runs.iter().take(LISTED).map(describe).collect::<Fallible<Vec<_>>>()?;
    if runs.len() > LISTED {
        lines.push(text![side, " has ", runs.len() - LISTED, " more outcomes"]);
    }
    Ok(lines)
}

fn reduces(env: &StatementEnv, start: &Term, written: &[WrittenStep]) -> Fallible<Verdict> {
    env.reducible(Query::new(start.clone(), None))?;
    let rules = written.iter().map(|step| step.rule.as_ref().map(|id| env.reduction_rule(id.span)));
    let rules = rules.map(Option::transpose).collect::<Result<Vec<_>, _>>()?;
    let (mut current, mut evidence) = (start, Vec::new());
    for (position, (step, claimed)) in written.iter().zip(rules).enumerate() {
        if let Some(rule) = claimed.as_ref().filter(|rule| !env.scope.switches().is_on(&rule.id)) {
            let reason = Diagnostic::new(Cause::False, text!["`", &rule.id, "` is switched off"])
                .label(step.rule.as_ref().map(|id| id.span), "")
                .help(text!["`:enable ", &rule.id, "` switches it on"]);
            if !step.is_run || *current != step.reduct {
                return Ok(Verdict::Fails(reason));
            }
        }
        if step.is_run {
            match reaches(env, current, &step.reduct, claimed.as_ref())? {
                Ok(shown) => evidence.push(shown),
                Err(reason) => return Ok(Verdict::Fails(reason)),
            }
            current = &step.reduct;
            continue;
        }
        let is_def = match &claimed {
            Some(rule) => *rule == DEF && *current == step.reduct,
            // A hidden name is printed as its body, so a trace repeats the line that unfolds it.
            None if written.len() > 1
                && *current == step.reduct
                && holds_hidden_name(env, start) =>
            {
                true
            }
            None => unfolds_to(current, &step.reduct),
        };
        if is_def {
            evidence.push(text![&Rule::from(&DEF), " leads to ", &step.reduct]);
            current = &step.reduct;
            continue;
        }
        let fitting =
            env.rules().rules_between(current, &step.reduct, claimed.as_ref(), &env.budget)?;
        if let Some(rule) =
            fitting.iter().find(|rule| claimed.as_ref().is_none_or(|own| own == *rule))
        {
            evidence.push(text![rule, " leads to ", &step.reduct]);
            current = &step.reduct;
            continue;
        }
        // A reduct of a typed term needs no check, but any other term of a claim must be typed.
        if fitting.is_empty() {
            env.subject(Query::new(step.reduct.clone(), None))?;
        }
        let which = if written.len() == 1 { text!["this"] } else { text!["step ", position + 1] };
        let reason = match (fitting.first(), claimed) {
            (Some(actual), Some(claimed)) => wrong_rule(which, step, actual, &claimed),
            _ => no_step(env, which, step, &current.plain())?,
        };
        return Ok(Verdict::Fails(reason));
    }
    Ok(Verdict::Holds(evidence))
}

fn holds_hidden_name(env: &StatementEnv, term: &Term) -> bool {
    let (mut pending, mut seen) = (vec![term], FxHashSet::default());
    while let Some(term) = pending.pop() {
        match term.kind() {
            _ if !term.has_sugar() || !seen.insert(term.identity()) => {}
            Kind::Defined(definition) if !env.scope.shows(definition) => return true,
            Kind::Defined(definition) => pending.push(definition.body()),
            _ => pending.extend(term.children()),
        }
    }
    false
}

fn wrong_rule(which: Text, step: &WrittenStep, actual: &Rule, claimed: &Rule) -> Diagnostic {
    Diagnostic::new(
        Cause::False,
        text![which, " is by `", &actual.id, "`, not `", &claimed.id, "`"],
    )
    .label(step.rule.as_ref().map(|id| id.span), "")
    .help(text!["`:rule ", &claimed.id, "` shows what that rule does"])
}

fn no_step(
    env: &StatementEnv,
    which: Text,
    step: &WrittenStep,
    from: &Term,
) -> Fallible<Diagnostic> {
    let possible = env.rules().first_steps(from, LISTED + 1, &env.budget)?;
    let mut reason = Diagnostic::new(Cause::False, text![which, " is not a single step"])
        .label(step.reduct.span(), text!["no rule leads here from ", from]);
    let options = possible.iter().flat_map(|own| {
        own.outcomes.iter().map(|outcome| text!["`", &own.rule.id, "` leads to ", &outcome.term])
    });
    reason.notes.extend(options.take(LISTED));
    for blocked in env.rules().blocked(from, &env.budget)?.into_iter().take(LISTED) {
        reason = reason.note(text!["`", &blocked.rule.id, "` is blocked: ", blocked.reason]);
    }
    Ok(match possible.len() {
        0 => reason.note(text![from, " is a normal form"]),
        count if count > LISTED => reason.help("`:redexes` lists every possible step"),
        _ => reason,
    })
}
