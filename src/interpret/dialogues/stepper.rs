//! `:step`: a reduction in which the user picks each step.

use super::quiz;
use crate::interpret::arguments::{Arguments, Flag};
use crate::interpret::diagnostics::Fallible;
use crate::interpret::env::StatementEnv;
use crate::interpret::execution::{Dialogue, Execution, Next, Replies};
use crate::interpret::reduction::{self, OPENING_STEPS, Reduction};
use crate::interpret::trees::show_tree;
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::rule::{DEF, Rule};
use crate::lang::term::{Name, Span, Term};
use crate::reduce::rewrite::Step;
use crate::reduce::trace::{Heading, measures};
use crate::render::answer::{Answer, StepperScreen};

const REPLIES: Replies = &[
    ("Enter", "takes the default step, which is choice 1"),
    ("2", "takes the choice with that number"),
    ("beta_b", "takes the first choice that is by that rule"),
    ("next 5", "takes five default steps"),
    ("over", "finishes the call that the next step starts or is in"),
    ("out", "finishes the innermost call that has started"),
    ("until WHAT", "stops before a rule, a call of a name, or `measure`"),
    ("run", "goes on to the normal form"),
    ("back 3", "undoes three steps, and `back` one"),
    ("tree", "shows the derivation of the term as it stands"),
    ("quit", "leaves; `:export` and `:explore` then take the steps made"),
];

pub struct Stepper {
    reduction: Reduction,
    /// The steps that are on offer.
    steps: Vec<Step>,
}

/// What `until` waits for.
enum Breakpoint {
    Rule(Rule),
    Measurement,
    Call(Name),
}

pub fn start(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let subject = execution.env.read_reducible(arguments.operand)?;
    if arguments.has(Flag::Quiz) {
        return quiz::start(execution, subject.term);
    }
    let mut stepper = Stepper { reduction: Reduction::new(subject), steps: Vec::new() };
    stepper.show(execution, 0, None)?;
    execution
        .remark("Enter takes the default step, and a number picks one; `help` lists the rest.");
    execution.open(stepper);
    Ok(())
}

/// Whether the stepper takes this line even at a normal form.
pub fn is_reply(env: &StatementEnv, line: Span) -> bool {
    let (word, whole) = (env.text(env.split_word(line).0), env.text(line));
    let is_term = || env.reader().query(line).is_ok();
    matches!(word, "back" | "until" | "tree")
        || matches!(whole, "" | "next" | "run" | "quit" | "q")
        || whole.parse::<usize>().is_ok()
        || matches!(word, "next" | "over" | "out") && !is_term()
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
        !self.steps.is_empty() || is_reply(env, line)
    }

    fn reply(&mut self, execution: &mut Execution, line: Span) -> Fallible<Next> {
        let (word, rest) = execution.env.split_word(line);
        let number = execution.env.text(word).parse::<usize>().ok();
        match (execution.env.text(word), number) {
            ("quit" | "q", _) if rest.is_empty() => return Ok(Next::Leave),
            ("" | "next", _) => self.advance(execution, count(&execution.env, rest)?),
            (_, Some(number)) if rest.is_empty() => self.pick(execution, number, word),
            ("back", _) => self.back(execution, count(&execution.env, rest)?),
            ("run", _) if rest.is_empty() => self.advance(execution, usize::MAX),
            ("over", _) if rest.is_empty() => self.finish_call(execution, true),
            ("out", _) if rest.is_empty() => self.finish_call(execution, false),
            ("until", _) => self.until(execution, rest),
            ("tree", _) => self.tree(execution, rest),
            _ => self.by_rule(execution, line),
        }
        .map(|()| Next::Stay)
    }

    fn refresh(&mut self, execution: &mut Execution) -> Fallible {
        self.show(execution, self.reduction.length(), None)
    }
}

impl Stepper {
    fn advance(&mut self, execution: &mut Execution, count: usize) -> Fallible {
        let before = self.reduction.length();
        self.continue_from(execution, before, count)?;
        if self.reduction.length() == before && !self.steps.is_empty() {
            execution.remark("The strategy takes no step here. A number takes any other.");
        }
        Ok(())
    }

    /// Takes so many default steps, beside hidden ones, and shows all since an earlier step.
    fn continue_from(&mut self, execution: &mut Execution, seen: usize, count: usize) -> Fallible {
        let (hidden, mut taken) = (execution.hidden_rules(), 0_usize);
        self.run(execution, seen, None, |_, step| {
            taken += usize::from(!hidden.contains(&step.rule));
            taken <= count
        })
    }

    fn pick(&mut self, execution: &mut Execution, number: usize, span: Span) -> Fallible {
        let before = self.reduction.length();
        let choice =
            number.checked_sub(1).and_then(|skip| reduction::choices(&self.steps).nth(skip));
        let (step, outcome) = choice.ok_or_else(|| {
            let offer = match reduction::choices(&self.steps).count() {
                0 => text!["the term is a normal form"],
                1 => text!["only choice 1 is possible"],
                count => text!["the choices go from 1 to ", count],
            };
            Diagnostic::input(text!["there is no choice ", number]).label(span, offer)
        })?;
        self.reduction.take(&execution.env, step, outcome)?;
        self.continue_from(execution, before, 0)
    }

    fn by_rule(&mut self, execution: &mut Execution, name: Span) -> Fallible {
        let (env, before) = (&execution.env, self.reduction.length());
        let rule = env.reduction_rule(name).map_err(|_| {
            let words = ["back", "run", "until", "tree", "quit", "next", "over", "out"];
            let ids = self.steps.iter().map(|step| &*step.rule.id);
            Diagnostic::input("the stepper does not take this")
                .label(name, "")
                .suggesting(env.text(env.split_word(name).0), words.into_iter().chain(ids))
                .help("`help` lists what it takes, and `quit` leaves it")
        })?;
        let Some(step) = self.steps.iter().find(|step| step.rule == rule) else {
            let mut refusal = reduction::no_redex(env, &rule, &self.reduction.current().term)?;
            if self.steps.iter().any(|step| step.rule == DEF) {
                refusal = refusal.help("a name may hide its redex; `def` unfolds one");
            }
            return Err(refusal.label(name, "").into());
        };
        self.reduction.take_any(env, step, &mut execution.state.rng)?;
        self.continue_from(execution, before, 0)
    }

    fn back(&mut self, execution: &mut Execution, count: usize) -> Fallible {
        self.reduction.undo(count, &execution.hidden_rules())?;
        self.show(execution, self.reduction.length(), None)
    }

    /// Finishes the innermost call, which may be one that the next step starts.
    fn finish_call(&mut self, execution: &mut Execution, may_start: bool) -> Fallible {
        let seen = self.reduction.length();
        let (calls, starts) = self.reduction.calls_at(self.steps.first());
        let call = calls.calls().iter().rev().nth(usize::from(starts && !may_start));
        let mut stack = self.reduction.calls();
        match call {
            Some(call) => {
                self.run(execution, seen, Some(Heading::Call(call.callee.clone())), |term, step| {
                    stack.step(term, &step.redex);
                    stack.calls().iter().any(|open| open.number == call.number)
                })
            }
            None if may_start || self.steps.is_empty() => self.advance(execution, 1),
            None => Err(Diagnostic::input("no call has started")
                .help("`over` takes the next call whole, and `run` goes to the end")
                .into()),
        }
    }

    fn until(&mut self, execution: &mut Execution, what: Span) -> Fallible {
        let breakpoint = Breakpoint::read(&execution.env, what)?;
        let (mut stack, mut is_first) = (self.reduction.calls(), true);
        let seen = self.reduction.length();
        self.run(execution, seen, Some(Heading::Between(None)), |term, step| {
            let starts = stack.step(term, &step.redex);
            let is_met = match &breakpoint {
                Breakpoint::Rule(rule) => step.rule == *rule,
                Breakpoint::Measurement => measures(term, &step.redex),
                // A lifted gate and the gate inside it are one call to the reader.
                Breakpoint::Call(name) => match stack.calls() {
                    [.., outer, _]
                        if outer.callee.name() == Some(name)
                            && !outer.callee.places().is_empty() =>
                    {
                        false
                    }
                    calls => starts && calls.last().and_then(|it| it.callee.name()) == Some(name),
                },
            };
            std::mem::take(&mut is_first) || !is_met
        })?;
        if self.steps.is_empty() {
            let what = execution.env.text(what).to_owned();
            execution.remark(text!["The reduction ended before `", what, "` came up."]);
        }
        Ok(())
    }

    /// Takes default steps while they are wanted, and shows where that leads even if it is stopped.
    fn run(
        &mut self,
        execution: &mut Execution,
        seen: usize,
        mut summary: Option<Heading>,
        is_wanted: impl FnMut(&Term, &Step) -> bool,
    ) -> Fallible {
        let mut result = self.reduction.run(&execution.env, &mut execution.state.rng, is_wanted);
        let monitor = execution.env.budget.monitor.clone();
        let was_interrupted = monitor.is_interrupted();
        if let Err(error) = &mut result
            && error.cause == Cause::Stopped
        {
            // Showing where the stepper stands is work too, which the Ctrl-C must not stop.
            monitor.reset();
            summary = summary.map(|_| Heading::Between(None));
            if self.reduction.length() > seen + OPENING_STEPS {
                self.reduction.truncate(seen + OPENING_STEPS);
                error.notes.push(text!["the stepper has kept the first ", OPENING_STEPS, " steps"]);
            }
        }
        self.show(execution, seen, summary)?;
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
        show_tree(execution, checked.derivation(), &arguments)
    }

    /// Shows the moves after so many, under one heading if there is one, and the choices now open.
    fn show(
        &mut self,
        execution: &mut Execution,
        seen: usize,
        summary: Option<Heading>,
    ) -> Fallible {
        let (env, current) = (&execution.env, self.reduction.current());
        self.steps.clear();
        let (steps, next) =
            reduction::on_offer(env, &current.term, execution.state.settings.rows())?;
        self.steps = steps;
        let (hidden, taken) = (execution.hidden_rules(), self.reduction.trace_from(seen));
        let taken = match summary {
            Some(heading) => taken.summarised(&heading),
            None => taken.hiding(&hidden),
        };
        let (stack, starts) = self.reduction.calls_at(self.steps.first());
        let started = &stack.calls()[..stack.calls().len() - usize::from(starts)];
        let within = started.iter().map(|call| call.callee.clone()).collect();
        let (number, ty) = (self.reduction.length(), current.checked_type());
        execution.say(Answer::Position(StepperScreen { number, taken, within, ty, next }));
        execution.keep(Answer::Trace(self.reduction.trace_from(0).hiding(&hidden)));
        Ok(())
    }
}

impl Breakpoint {
    fn read(env: &StatementEnv, what: Span) -> Result<Breakpoint, Diagnostic> {
        let help = "`until beta_b`, `until CNOT` and `until measure` stop just before the next one";
        match (env.text(what), env.reduction_rule(what)) {
            ("", _) => Err(Diagnostic::input("`until` needs something to wait for").help(help)),
            (_, Ok(rule)) => Ok(Breakpoint::Rule(rule)),
            ("measure" | "π", _) => Ok(Breakpoint::Measurement),
            (name, Err(_)) if reduction::is_callable(env, name) => {
                Ok(Breakpoint::Call(name.into()))
            }
            (name, Err(_)) => {
                let rules = env.rules().rules();
                let known = rules.iter().map(|rule| &*rule.id).chain(["measure"]);
                Err(Diagnostic::input(format!("`{name}` is no rule and no definition"))
                    .label(what, "")
                    .suggesting(name, known.chain(env.scope.term_suggestions()))
                    .help(help))
            }
        }
    }
}

/// The 5 of `next 5`, or 1 where there is none.
pub fn count(env: &StatementEnv, span: Span) -> Result<usize, Diagnostic> {
    let count = if span.is_empty() { 1 } else { env.natural(span, "a number of steps")? };
    Ok(usize::try_from(count).unwrap_or(usize::MAX))
}
