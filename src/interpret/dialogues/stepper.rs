//! `:step`: a reduction in which the user picks each step.

use crate::interpret::arguments::{Arguments, Flag};
use crate::interpret::diagnostics::Fallible;
use crate::interpret::env::StatementEnv;
use crate::interpret::execution::{Dialogue, Execution, Next, Replies};
use crate::interpret::reduction::{self, OPENING_STEPS, Reduction};
use crate::interpret::trees::show_tree;
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::rule::Rule;
use crate::lang::term::Span;
use crate::reduce::rewrite::Step;
use crate::render::answer::Answer;

const REPLIES: Replies = &[
    ("Enter", "takes the default step; `next` does the same"),
    ("2", "takes the step or the outcome with that number"),
    ("back", "undoes a step; `back 3` undoes three"),
    ("run", "goes on to the normal form"),
    ("until RULE", "goes on until that rule is next"),
    ("tree", "shows the derivation of the term as it stands"),
    ("quit", "leaves the stepper; `:export` then writes the steps taken"),
];

/// What is shown of the way to the rule that `until` waits for.
const CLOSING_STEPS: usize = 3;

pub struct Stepper {
    reduction: Reduction,
    /// The steps that are on offer.
    steps: Vec<Step>,
}

pub fn start(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let reduction = Reduction::new(execution.env.read_reducible(arguments.operand)?);
    let mut stepper = Stepper { reduction, steps: Vec::new() };
    stepper.show(execution, 0)?;
    execution.remark("Enter takes step 1 and a number any other; `help` lists the rest.");
    execution.open(stepper);
    Ok(())
}

impl Dialogue for Stepper {
    fn command(&self) -> &'static str {
        "step"
    }

    fn replies(&self) -> Replies {
        REPLIES
    }

    /// At a normal form, a line that is no reply ends the stepping.
    fn takes(&self, env: &StatementEnv, line: Span) -> bool {
        let (word, whole) = (env.text(env.split_word(line).0), env.text(line));
        !self.steps.is_empty()
            || matches!(word, "back" | "until" | "tree")
            || matches!(whole, "" | "next" | "run" | "quit" | "q")
            || whole.parse::<usize>().is_ok()
    }

    fn reply(&mut self, execution: &mut Execution, line: Span) -> Fallible<Next> {
        let (word, rest) = execution.env.split_word(line);
        let number = execution.env.text(word).parse::<usize>().ok();
        match (execution.env.text(word), number) {
            ("quit" | "q", _) if rest.is_empty() => return Ok(Next::Leave),
            ("" | "next", _) if rest.is_empty() => self.advance(execution),
            (_, Some(number)) if rest.is_empty() => self.pick(execution, number, word),
            ("back", _) => self.back(execution, rest),
            ("run", _) if rest.is_empty() => self.run(execution, None),
            ("until", _) => self.until(execution, rest),
            ("tree", _) => self.tree(execution, rest),
            (other, _) => Err(Diagnostic::input("the stepper does not take this")
                .label(line, "")
                .suggesting(other, ["back", "run", "until", "tree", "quit", "next"])
                .help("`help` lists what it takes, and `quit` leaves it")
                .into()),
        }
        .map(|()| Next::Stay)
    }
}

impl Stepper {
    fn advance(&mut self, execution: &mut Execution) -> Fallible {
        let before = self.reduction.length();
        if let Some(step) = self.steps.first() {
            self.reduction.take_any(&execution.env, step, &mut execution.state.rng)?;
        }
        self.show(execution, before)
    }

    fn pick(&mut self, execution: &mut Execution, number: usize, span: Span) -> Fallible {
        let before = self.reduction.length();
        let choice =
            number.checked_sub(1).and_then(|skip| reduction::choices(&self.steps).nth(skip));
        let (step, outcome) = choice.ok_or_else(|| {
            let offer = match reduction::choices(&self.steps).count() {
                0 => text!["the term is a normal form"],
                1 => text!["only step 1 is possible"],
                count => text!["the steps go from 1 to ", count],
            };
            Diagnostic::input(text!["there is no step ", number]).label(span, offer)
        })?;
        self.reduction.take(&execution.env, step, outcome)?;
        self.show(execution, before)
    }

    fn back(&mut self, execution: &mut Execution, count: Span) -> Fallible {
        let count =
            if count.is_empty() { 1 } else { execution.env.natural(count, "a number of steps")? };
        let length = self.reduction.length();
        if length == 0 {
            return Err(Diagnostic::input("no step has been taken yet").into());
        }
        let kept = length.saturating_sub(usize::try_from(count).unwrap_or(length));
        self.reduction.truncate(kept);
        self.show(execution, kept)
    }

    fn until(&mut self, execution: &mut Execution, rule: Span) -> Fallible {
        if rule.is_empty() {
            let help = "`until beta_b` stops before the next use of that rule";
            return Err(Diagnostic::input("`until` needs a rule").help(help).into());
        }
        let rule = execution.env.reduction_rule(rule)?;
        self.run(execution, Some(&rule))
    }

    fn run(&mut self, execution: &mut Execution, until: Option<&Rule>) -> Fallible {
        let before = self.reduction.length();
        let mut result = self.reduction.run(&execution.env, until, &mut execution.state.rng);
        let monitor = execution.env.budget.monitor.clone();
        let was_interrupted = monitor.is_interrupted();
        if let Err(error) = &mut result
            && error.cause == Cause::Stopped
        {
            // Showing where the stepper stands is work too, which the Ctrl-C must not stop.
            monitor.reset();
            if self.reduction.length() > before + OPENING_STEPS {
                self.reduction.truncate(before + OPENING_STEPS);
                error.notes.push(text!["the stepper has kept the first ", OPENING_STEPS, " steps"]);
            }
        }
        let passed = (self.reduction.length() - before).saturating_sub(CLOSING_STEPS);
        let passed = if until.is_some() && passed > 1 { passed } else { 0 };
        if passed > 0 {
            execution.remark(text!["After ", passed, " steps:"]);
        }
        self.show(execution, before + passed)?;
        if was_interrupted {
            monitor.interrupt();
        }
        Ok(result?)
    }

    fn tree(&mut self, execution: &mut Execution, flags: Span) -> Fallible {
        let arguments = Arguments::read(&execution.env, flags, &[Flag::Full, Flag::Expand])?;
        if !arguments.operand.is_empty() {
            return Err(Diagnostic::input("`tree` takes only `--full` and `--expand`")
                .label(arguments.operand, "")
                .help("`:tree t` shows the derivation of another term")
                .into());
        }
        execution.env.system()?;
        let checked = self.reduction.current().checked.as_ref();
        let checked = checked.ok_or_else(|| Diagnostic::input("this term has lost its type"))?;
        show_tree(execution, checked.derivation(), arguments.view())
    }

    /// Shows the moves after so many, and the choices now open.
    fn show(&mut self, execution: &mut Execution, seen: usize) -> Fallible {
        let (env, current) = (&execution.env, self.reduction.current());
        self.steps.clear();
        let (steps, next) =
            reduction::on_offer(env, &current.term, execution.state.settings.rows())?;
        self.steps = steps;
        let moves = self.reduction.trace_from(seen).moves;
        execution.say(Answer::Position { moves, ty: current.checked_type(), next });
        execution.keep(Answer::Trace(self.reduction.trace_from(0)));
        Ok(())
    }
}
