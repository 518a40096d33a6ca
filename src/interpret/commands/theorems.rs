//! `:test`

use super::{Arguments, Flag};
use crate::interpret::diagnostics::Fallible;
use crate::interpret::env::StatementEnv;
use crate::interpret::execution::Execution;
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::term::Span;
use crate::reduce::RuleSet;
use crate::render::answer::Answer;
use crate::theorem::{self, TestPlan, TestTerms, Theorem};

const USUAL_COUNT: u64 = 100;

pub fn test(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let env = &execution.env;
    let plan = plan(env, arguments)?;
    // The theorems speak of normal forms, and a weak strategy stops before them.
    let mut scope = env.scope.clone();
    if scope.strategy().is_weak() {
        scope.set_strategy(env.calculus().usual_strategy());
    }
    let report =
        theorem::test(&plan, &RuleSet::of(&scope), env.typing_env(), &mut execution.state.rng)?;
    let failure = report.counterexample.as_ref().map(|found| {
        execution.keep(match found.traces.as_slice() {
            [only] => Answer::Trace(only.clone()),
            _ => Answer::Graph(found.graph.clone()),
        });
        let name = found.theorem.name();
        match found.is_certain() {
            true => Diagnostic::new(Cause::False, text!["the theorem `", name, "` fails"]),
            false => Diagnostic::new(Cause::NotFound, text!["the theorem `", name, "` may fail"]),
        }
    });
    execution.say(Answer::Test(report));
    failure.map_or(Ok(()), |failure| Err(failure.into()))
}

/// The operand holds a number and names of theorems, in any order.
pub fn plan(env: &StatementEnv, arguments: &Arguments) -> Result<TestPlan, Diagnostic> {
    let size = arguments.values(Flag::All).last();
    let size = size.map(|span| env.natural(span, "a size, as in `:test --all 4`")).transpose()?;
    let (mut terms, mut named) = (size.map(TestTerms::UpTo), Vec::new());
    let mut rest = arguments.operand;
    while !rest.is_empty() {
        let word;
        (word, rest) = env.split_word(rest);
        if env.text(word).starts_with(char::is_alphabetic) {
            named.push(theorem_named(env, word)?);
        } else if terms.is_none() {
            terms = Some(TestTerms::Random(env.natural(word, "a number of terms")?));
        } else {
            return Err(Diagnostic::input("`:test` takes one number").label(word, "").help(
                "write `:test 500` for so many random terms, or `:test --all 4` for all up to a size",
            ));
        }
    }
    let mut theorems = Theorem::of(env.calculus());
    theorems.retain(|theorem| named.is_empty() || named.contains(theorem));
    let terms = terms.unwrap_or(TestTerms::Random(USUAL_COUNT));
    Ok(TestPlan { terms, theorems, as_published: arguments.has(Flag::Published) })
}

fn theorem_named(env: &StatementEnv, span: Span) -> Result<Theorem, Diagnostic> {
    let (name, theorems) = (env.text(span), Theorem::of(env.calculus()));
    theorems.iter().copied().find(|own| own.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
        let names: Vec<_> = theorems.iter().map(|own| own.name()).collect();
        Diagnostic::input(format!("`{}` has no theorem `{name}`", env.calculus().name()))
            .label(span, "")
            .suggesting(name, names.iter().copied())
            .help(text!["its theorems are `", names.join("`, `"), "`"])
    })
}
