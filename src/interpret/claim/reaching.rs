//! The claim `t -->* r`.

use crate::base::limit::Limit;
use crate::interpret::diagnostics::Fallible;
use crate::interpret::env::StatementEnv;
use crate::interpret::rounding::allowing_for_rounding_in;
use crate::lang::diagnostic::{Cause, Diagnostic, Text, text};
use crate::lang::proof::Query;
use crate::lang::rule::{DEF, Rule};
use crate::lang::term::Term;
use crate::reduce::eval;
use crate::reduce::rewrite::Reachability;

/// The steps, and the symbols searched, that evaluation is given before the search starts.
const BRIEF: [(Limit, u64); 2] = [(Limit::Steps, 1_000_000), (Limit::Rewriting, 10_000)];

/// What shows the claim, or why it is false. A search that gives up is neither, and an error.
pub fn reaches(
    env: &StatementEnv,
    from: &Term,
    to: &Term,
    by: Option<&Rule>,
) -> Fallible<Result<Text, Diagnostic>> {
    let ends = if by.is_none() { default_ends(env, from) } else { Vec::new() };
    if ends.contains(to) {
        return Ok(Ok(text!["the default steps lead to ", to]));
    }
    if by.is_some_and(|rule| *rule == DEF) && from == to {
        return Ok(Ok(text!["unfolding names leads to ", to]));
    }
    let reached = env.rules().reach(from, to, by, &env.budget)?;
    if !matches!(reached, Reachability::Reached(_)) {
        env.subject(Query::new(to.clone(), None))?;
    }
    let counted = |count: usize, noun| text![count, " ", noun, if count == 1 { "" } else { "s" }];
    match reached {
        Reachability::Reached(steps) => {
            Ok(Ok(text!["a run of ", counted(steps, "step"), " leads to ", to]))
        }
        Reachability::Unreachable(terms) => {
            let refusal = Diagnostic::new(Cause::False, "no run of steps leads here")
                .label(to.span(), "")
                .note(text![
                    "every run was followed: they meet ",
                    counted(terms, "term"),
                    " in all"
                ])
                .help("`:graph` shows the runs");
            Ok(Err(allowing_for_rounding_in(refusal, ends.iter().chain([to]))))
        }
        Reachability::Unknown(terms, stop) => {
            let message =
                text!["the search for a run of steps gave up after ", counted(terms, "term")];
            let mut unknown = Diagnostic::new(Cause::Stopped, message)
                .label(to.span(), "this was not among them, but a run may still lead here");
            match stop {
                Some(stop) => {
                    unknown.notes.push(stop.message.clone());
                    unknown.help.clone_from(&stop.help);
                }
                None => unknown.notes.push(UNTRIED.into()),
            }
            Err(unknown.help("a term on the way helps it: `t -->* s -->* r`").into())
        }
    }
}

const UNTRIED: &str =
    "it did not try every way to group a long sum, or a step that an unknown prevents";

/// The evaluator goes much further than the search, but sees only the ends of the default runs.
fn default_ends(env: &StatementEnv, from: &Term) -> Vec<Term> {
    let brief =
        BRIEF.iter().fold(env.budget.clone(), |own, (limit, bound)| own.capped(&[*limit], *bound));
    let runs = eval::distribution(from, env.rules(), &brief).unwrap_or_default();
    runs.iter().filter_map(|run| run.value.term(&brief).ok()).collect()
}
