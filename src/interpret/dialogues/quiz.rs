//! `:step --quiz`: the student writes each next term, and names its rule.

use super::stepper::count;
use crate::base::limit::Limit;
use crate::interpret::diagnostics::Fallible;
use crate::interpret::env::{StatementEnv, Subject};
use crate::interpret::execution::{Dialogue, Execution, Next, Replies};
use crate::interpret::reduction::{self, Reduction};
use crate::lang::diagnostic::{Cause, Diagnostic, Text, text};
use crate::lang::rule::{DEF, Rule};
use crate::lang::term::{Span, Term};
use crate::reduce::rewrite::{Step, unfolds_to};
use crate::reduce::trace::{Move, redex_in};
use crate::render::answer::{Answer, Block};
use crate::render::counted;

const REPLIES: Replies = &[
    ("TERM by RULE", "the whole term after one step, and the rule's id or label"),
    ("hint", "says where the default step is, and then which rule it uses"),
    ("skip", "takes the default step for you"),
    ("back", "undoes a step"),
    ("quit", "leaves the quiz"),
];

/// How far an answer that skips steps is looked for.
const LOOKED_AHEAD: usize = 20;

pub struct Quiz {
    reduction: Reduction,
    /// A right term that still waits for its rule.
    reduct: Option<Term>,
    has_had_hint: bool,
    right: usize,
    wrong: usize,
}

pub fn start(execution: &mut Execution, term: Term) -> Fallible {
    let reduction = Reduction::new(Subject { term, checked: None });
    let mut quiz = Quiz { reduction, reduct: None, has_had_hint: false, right: 0, wrong: 0 };
    if let Next::Stay = quiz.ask(execution)? {
        execution
            .remark("Write the next term, then `by` and its rule; or `hint`, `skip` or `quit`.");
        execution.open(quiz);
    }
    Ok(())
}

impl Dialogue for Quiz {
    fn command(&self) -> &'static str {
        "step"
    }

    fn prompt(&self) -> &'static str {
        "quiz"
    }

    fn replies(&self) -> Replies {
        REPLIES
    }

    fn takes(&self, _: &StatementEnv, line: Span) -> bool {
        !line.is_empty()
    }

    fn reply(&mut self, execution: &mut Execution, line: Span) -> Fallible<Next> {
        let (word, rest) = execution.env.split_word(line);
        match (execution.env.text(word), rest.is_empty()) {
            ("quit" | "q", true) => Ok(Next::Leave),
            ("hint", true) => self.hint(execution).map(|()| Next::Stay),
            ("skip", true) => self.skip(execution),
            ("back", _) => {
                self.reduction.undo(count(&execution.env, rest)?, &execution.hidden_rules())?;
                self.ask(execution)
            }
            _ => {
                let marked = self.mark(execution, line);
                let is_wrong = |error: &Diagnostic| error.cause == Cause::False;
                self.wrong +=
                    usize::from(marked.as_ref().is_err_and(|it| it.0.iter().any(is_wrong)));
                marked
            }
        }
    }
}

impl Quiz {
    fn term(&self) -> &Term {
        &self.reduction.current().term
    }

    /// Takes the hidden steps, and sets the term that they leave.
    fn ask(&mut self, execution: &mut Execution) -> Fallible<Next> {
        (self.reduct, self.has_had_hint) = (None, false);
        let (hidden, before) = (execution.hidden_rules(), self.reduction.length());
        let is_hidden = |_: &Term, step: &Step| hidden.contains(&step.rule);
        self.reduction.run(&execution.env, &mut execution.state.rng, is_hidden)?;
        execution.keep(Answer::Trace(self.reduction.trace_from(0)));
        let silent = match self.reduction.length() - before {
            0 => Text::default(),
            count => text![", after ", counted(count, "hidden step")],
        };
        let env = &execution.env;
        let has_ended = env.rules().default_step(self.term(), &env.budget)?.is_none();
        let heading = match has_ended {
            true if env.rules().first_steps(self.term(), 1, &env.budget)?.is_empty() => {
                text!["The normal form", silent]
            }
            true => text!["The strategy stops here", silent],
            false => text!["Step ", self.reduction.length() + 1, silent],
        };
        execution.page([Block::Heading(heading), Block::Paragraph(text![self.term()])]);
        if !has_ended {
            return Ok(Next::Stay);
        }
        execution.remark(format!("Right answers: {}. Wrong answers: {}.", self.right, self.wrong));
        Ok(Next::Leave)
    }

    fn hint(&mut self, execution: &mut Execution) -> Fallible {
        let env = &execution.env;
        let Some(step) = env.rules().default_step(self.term(), &env.budget)? else {
            return Ok(());
        };
        let hint = if let Some(reduct) = &self.reduct {
            let rules = self.rules_to(env, reduct, None)?;
            rules.first().map(about).unwrap_or_default()
        } else if std::mem::replace(&mut self.has_had_hint, true) {
            about(&step.rule)
        } else {
            text!["Look at ", &redex_in(self.term(), &step.redex), "; `hint` again names the rule."]
        };
        execution.remark(hint);
        Ok(())
    }

    fn skip(&mut self, execution: &mut Execution) -> Fallible<Next> {
        let env = &execution.env;
        if let Some(step) = env.rules().default_step(self.term(), &env.budget)? {
            self.reduction.take_any(env, &step, &mut execution.state.rng)?;
            execution.remark(text!["That step is by `", &step.rule.id, "`."]);
        }
        self.ask(execution)
    }

    /// The line is `TERM by RULE`, a term alone, or the rule for the term before.
    fn mark(&mut self, execution: &mut Execution, line: Span) -> Fallible<Next> {
        let env = &execution.env;
        let (term_span, rule_span) = match (parted(env, line), &self.reduct) {
            ((_, None), Some(_)) if env.reduction_rule(line).is_ok() => (None, Some(line)),
            ((term, rule), Some(_)) if term.is_empty() => (None, rule),
            ((term, rule), _) => (Some(term), rule),
        };
        let claimed = rule_span.map(|span| env.reduction_rule(span));
        let known = claimed.as_ref().and_then(|rule| rule.as_ref().ok());
        let reduct = match (term_span, &self.reduct) {
            (None, Some(reduct)) => reduct.clone(),
            _ => env.reader().query(term_span.unwrap_or(line))?.term,
        };
        let rules = self.rules_to(env, &reduct, known)?;
        if rules.is_empty() {
            return Err(self.wrong_term(env, &reduct, known)?.label(term_span, "").into());
        }
        self.reduct = Some(reduct.clone());
        let Some(claimed) = claimed.transpose().map_err(|it| it.note("the term is right"))? else {
            execution.remark("The term is right. By which rule?");
            return Ok(Next::Stay);
        };
        if !rules.contains(&claimed) {
            let message = text!["the term is right, but the rule is not `", &claimed.id, "`"];
            return Err(Diagnostic::new(Cause::False, message)
                .label(rule_span, "")
                .help(text!["name another; `:rule ", &claimed.id, "` shows what this one does"])
                .into());
        }
        // Where the student has unfolded a name or regrouped a sum, the redex is not in the term.
        let steps = env.rules().first_steps(self.term(), LOOKED_AHEAD, &env.budget)?;
        let found = reduction::choices(&steps)
            .find(|(step, outcome)| step.rule == claimed && outcome.term.same_as_written(&reduct));
        let (redex, unfolds, probability) = found
            .map(|(step, outcome)| Move::new(step, outcome))
            .map_or_else(Default::default, |made| (made.redex, made.unfolds, made.probability));
        let made = Move {
            rule: claimed,
            redex,
            unfolds,
            term: reduct,
            probability,
            ty: None,
            chain: None,
        };
        self.reduction.push(made);
        self.right += 1;
        execution.remark("Right.");
        self.ask(execution)
    }

    /// A rule may see through names, so the student need not unfold them first.
    fn rules_to(
        &self,
        env: &StatementEnv,
        to: &Term,
        wanted: Option<&Rule>,
    ) -> Fallible<Vec<Rule>> {
        let mut rules = env.rules().rules_between(self.term(), to, wanted, &env.budget)?;
        if unfolds_to(self.term(), to) {
            rules.push((&DEF).into());
        }
        Ok(rules)
    }

    fn wrong_term(
        &self,
        env: &StatementEnv,
        reduct: &Term,
        claimed: Option<&Rule>,
    ) -> Fallible<Diagnostic> {
        let wrong = |message: Text| Diagnostic::new(Cause::False, message);
        if reduct == self.term() {
            return Ok(wrong(text!["this is the same term, so no step has been taken"]));
        }
        if let Some(count) = steps_to(env, self.term(), reduct) {
            let message = text!["the term gets there, but in ", count, " steps"];
            return Ok(wrong(message).help("take one step at a time"));
        }
        let error = match env.rules().may_miss_a_split(&self.term().plain()) {
            true => Diagnostic::new(Cause::NotFound, "no single step to this term was found"),
            false => wrong(text!["no single step leads to this term"]),
        };
        let Some(rule) = claimed else { return Ok(error.help("`hint` says where a step is")) };
        let start = if *rule == DEF { self.term().clone() } else { self.term().plain() };
        let steps = env.rules().steps(&start, &env.budget)?;
        Ok(match steps.iter().find(|step| step.rule == *rule) {
            Some(step) => error
                .note(text!["`", &rule.id, "` does apply, to ", &redex_in(&start, &step.redex)])
                .help(text!["`:rule ", &rule.id, "` shows what that becomes; the rest stays"]),
            None => {
                let refusal = reduction::no_redex(env, rule, &start)?;
                let notes = [&refusal.message].into_iter().chain(&refusal.notes);
                notes.cloned().fold(error, Diagnostic::note)
            }
        })
    }
}

fn about(rule: &Rule) -> Text {
    text!["The rule is `", &rule.id, "`; `:rule ", &rule.id, "` shows it."]
}

/// What stands before the last `by`, and what after it.
fn parted(env: &StatementEnv, line: Span) -> (Span, Option<Span>) {
    let text = format!(" {} ", env.text(line));
    let Some(at) = text.rfind(" by ") else { return (line, None) };
    let part = |start: usize, end: usize| env.trim(line.with(start, end));
    (part(line.start, line.start + at), Some(part(line.start + at + "by".len(), line.end)))
}

/// The default steps, other than `def`, that lead to a term that is near.
fn steps_to(env: &StatementEnv, from: &Term, to: &Term) -> Option<usize> {
    let budget = env.budget.capped(&[Limit::Size], 100_000);
    let mut term = from.plain();
    for count in 1..=LOOKED_AHEAD {
        let step = env.rules().default_step(&term, &budget).ok()??;
        if step.outcomes.iter().any(|outcome| outcome.term == *to) {
            return Some(count);
        }
        term = step.outcomes.into_iter().next()?.term;
    }
    None
}
