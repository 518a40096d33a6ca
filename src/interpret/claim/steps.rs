//! Claims that steps lead from one term to another.

use rustc_hash::FxHashSet;

use crate::interpret::diagnostics::Fallible;
use crate::interpret::env::StatementEnv;
use crate::lang::diagnostic::{Cause, Diagnostic, Text, text};
use crate::lang::proof::Query;
use crate::lang::rule::{DEF, Rule};
use crate::lang::term::{Kind, Term};
use crate::reduce::rewrite::unfolds_to;
use crate::syntax::WrittenStep;

use super::reaching::reaches;
use super::{LISTED, Verdict};

pub(super) fn reduces(
    env: &StatementEnv,
    start: &Term,
    written: &[WrittenStep],
) -> Fallible<Verdict> {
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
            Some(rule) => {
                let may_unfold = current.has_sugar() && !unfolds_to(&step.reduct, current);
                *rule == DEF
                    && *current == step.reduct
                    && (may_unfold || holds_hidden_name(env, start))
            }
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
    let mut reason = match env.rules().may_miss_a_split(from) {
        true => {
            Diagnostic::new(Cause::NotFound, text![which, " was not found to be a single step"])
                .label(step.reduct.span(), "")
                .help("if a rule of your own splits a long sum, put that split in brackets")
        }
        false => Diagnostic::new(Cause::False, text![which, " is not a single step"])
            .label(step.reduct.span(), text!["no rule leads here from ", from]),
    };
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
