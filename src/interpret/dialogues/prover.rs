//! `:prove`: a derivation that grows from its root, one rule a reply.

use crate::interpret::arguments::Arguments;
use crate::interpret::diagnostics::Fallible;
use crate::interpret::env::StatementEnv;
use crate::interpret::execution::{Dialogue, Execution, Next, Replies};
use crate::interpret::explore::Explorable;
use crate::interpret::journal::Journal;
use crate::interpret::reply::Reply;
use crate::interpret::settings::Settings;
use crate::kernel::ProofStatus;
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::proof::{Context, Derivation, Judgement};
use crate::lang::rule::Rule;
use crate::lang::term::{Name, Span};
use crate::render::answer::Answer;
use crate::syntax::Goal;
use crate::typing::{self, Argument, Refinement, TacticQuestion, Tactics, View, Wanted};

const REPLIES: Replies = &[
    ("RULE", "applies a rule to the first open goal; `:rules` lists them"),
    ("RULE A; C", "the same, with the answers to what the rule would ask"),
    ("goal N", "gives the next rule, `hint` or `auto` to the Nth open goal instead"),
    ("hint", "names a rule that works; while a rule is asking, shows its premises"),
    ("auto", "proves the first open goal"),
    ("back", "undoes the last rule"),
    ("quit", "gives up"),
];

/// The user names the structural rules too, so none is hidden.
const EVERY_RULE: View = View { full: true, expand: false };

pub struct Prover {
    /// As it stood at `:prove`, so that the goal keeps its meaning.
    env: StatementEnv,
    journal: Journal,
    command: Span,
    tactics: &'static dyn Tactics,
    start: Derivation,
    /// The tree after each rule, with the reply that replays it.
    history: Vec<(Derivation, String)>,
    asking: Option<Asking>,
    /// The position of the goal that the next rule is for.
    chosen: usize,
}

/// A rule that has been named, and what it has been told so far.
#[derive(Clone)]
struct Attempt {
    rule: Rule,
    answers: Vec<Argument>,
    written: Vec<String>,
}

struct Asking {
    attempt: Attempt,
    question: TacticQuestion,
}

pub fn start(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let env = execution.env.clone();
    let tactics = typing::tactics(env.calculus()).ok_or_else(|| env.untyped())?;
    let goal = match env.reader().goal(arguments.operand)? {
        Goal::Typing(query) => {
            env.check_query(&query)?;
            tactics.goal(&query, env.typing_env())?
        }
        Goal::Subtyping(left, right) => {
            env.check_types([&left, &right])?;
            Judgement::Subtyping(left.value, right.value)
        }
    };
    let start = Derivation::open(goal);
    let command = execution.entry.span;
    let journal = execution.state.workspaces.current.journal.clone();
    let (history, asking) = (Vec::new(), None);
    let mut prover = Prover { env, journal, command, tactics, start, history, asking, chosen: 0 };
    prover.show(execution)?;
    execution.remark("Name a rule for the open goal. `hint`, `auto`, `back` and `quit` also work.");
    execution.open(prover);
    Ok(())
}

impl Dialogue for Prover {
    fn command(&self) -> &'static str {
        "prove"
    }

    fn replies(&self) -> Replies {
        REPLIES
    }

    fn takes(&self, env: &StatementEnv, line: Span) -> bool {
        !env.starts_with_keyword(line)
    }

    fn reply(&mut self, execution: &mut Execution, span: Span) -> Fallible<Next> {
        let goal = self.tree().open_goals().get(self.chosen).copied().cloned();
        let Some(goal) = goal else { return Ok(Next::Leave) };
        execution.env.scope = self.env.scope.clone();
        let (word, rest) = execution.env.split_word(span);
        match (execution.env.text(span), self.asking.take()) {
            ("quit" | "q", _) => return Ok(Next::Leave),
            ("hint", asking) => {
                self.asking = asking;
                return self.hint(execution, &goal).map(|()| Next::Stay);
            }
            (_, asking) if execution.env.text(word) == "goal" && !rest.is_empty() => {
                self.asking = asking;
                return self.choose(execution, rest).map(|()| Next::Stay);
            }
            ("auto", _) => {
                let proof = self.solve(execution, &goal)?;
                self.attach(&proof, "auto");
            }
            ("back", Some(_)) | ("", None) => {}
            ("back", None) => {
                self.history.pop().ok_or_else(|| Diagnostic::input("no rule has been used yet"))?;
                self.chosen = 0;
            }
            (_, Some(asking)) => {
                let answer = read_answer(&execution.env, &goal, &asking.question, span);
                let attempt = answer
                    .map(|answer| asking.attempt.clone().told(answer, execution.env.text(span)));
                let applied = attempt
                    .and_then(|attempt| self.apply(execution, &goal, attempt, Span::default()));
                if let Err(mut failure) = applied {
                    let rules = execution.env.typing_rules();
                    // A capital such as `W` is likelier to be a type.
                    if let Some(named) = Rule::named(execution.env.text(word), &rules)
                        && named.id.starts_with(char::is_lowercase)
                    {
                        let waiting = text!["`", &asking.attempt.rule.id, "` waits for its answer"];
                        let message = text!["`", &named.id, "` is a rule, but ", waiting];
                        failure = Diagnostic::input(message).into();
                    }
                    let again =
                        text!["give ", asking.question.prompt.clone(), " again, or go `back`"];
                    failure.0.iter_mut().take(1).for_each(|first| first.help.push(again.clone()));
                    self.asking = Some(asking);
                    return Err(failure);
                }
            }
            (_, None) => {
                let rule =
                    execution.env.rule_among(execution.env.typing_rules(), "typing rule", word)?;
                let attempt = Attempt { rule, answers: Vec::new(), written: Vec::new() };
                self.apply(execution, &goal, attempt, rest)?;
            }
        }
        self.show(execution)
    }

    fn refresh(&mut self, execution: &mut Execution) -> Fallible {
        let message = "the open proof keeps the rules that it began with";
        execution
            .env
            .warn(Diagnostic::input(message).help("`:prove` starts one under the new rules"));
        Ok(())
    }

    #[cfg(any(feature = "web", test))]
    fn open_goal(&self) -> Option<(usize, Vec<Rule>)> {
        let rules = if self.asking.is_some() { Vec::new() } else { self.env.typing_rules() };
        Some((self.chosen, rules))
    }

    fn abandon(&self, settings: Settings) -> Option<Reply> {
        let problem = Diagnostic::input("this proof is left unfinished")
            .help("`auto` proves an open goal, and `quit` gives the proof up");
        let (scope, source) = (&self.env.scope, &self.env.source);
        let reply = Reply::of_check(settings, scope, source, self.command, vec![problem]);
        Some(Reply { kind: "prove", ..reply })
    }
}

impl Prover {
    fn tree(&self) -> &Derivation {
        self.history.last().map_or(&self.start, |(tree, _)| tree)
    }

    fn attach(&mut self, proof: &Derivation, reply: &str) {
        let chosen = std::mem::take(&mut self.chosen);
        let turn = if chosen == 0 { String::new() } else { format!("goal {}\n", chosen + 1) };
        self.history.push((self.tactics.attach(self.tree(), chosen, proof), turn + reply));
    }

    fn choose(&mut self, execution: &mut Execution, span: Span) -> Fallible {
        let number = execution.env.natural(span, "the number of a goal")?;
        let count = self.tree().open_goals().len();
        let number = usize::try_from(number).ok().filter(|it| (1..=count).contains(it));
        let number = number.ok_or_else(|| {
            Diagnostic::input("there is no such goal").label(span, text!["the last is ", count])
        })?;
        (self.chosen, self.asking) = (number - 1, None);
        execution.remark(text!["The next rule is for goal ", number, " of ", count, "."]);
        Ok(())
    }

    /// Answers the rule's questions from the rest of the line, and asks the first that is left.
    fn apply(
        &mut self,
        execution: &Execution,
        goal: &Judgement,
        mut attempt: Attempt,
        mut rest: Span,
    ) -> Fallible {
        let env = &execution.env;
        loop {
            let refined =
                self.tactics.refine(goal, &attempt.rule, &attempt.answers, env.typing_env());
            match refined.map_err(Diagnostic::unplaced)? {
                Refinement::Tree(tree) if rest.is_empty() => {
                    let reply = format!("{} {}", &attempt.rule.id, attempt.written.join("; "));
                    self.attach(&tree, reply.trim());
                    return Ok(());
                }
                Refinement::Tree(_) => {
                    let message = text!["`", &attempt.rule.id, "` has no use for this"];
                    return Err(Diagnostic::input(message).label(rest, "leave it out").into());
                }
                Refinement::Asks(question) if rest.is_empty() => {
                    self.asking = Some(Asking { attempt, question });
                    return Ok(());
                }
                Refinement::Asks(question) => {
                    let text = env.text(rest);
                    let end = rest.start + text.find(';').unwrap_or(text.len());
                    let first = env.trim(rest.with(rest.start, end));
                    attempt =
                        attempt.told(read_answer(env, goal, &question, first)?, env.text(first));
                    rest = env.trim(rest.with(rest.end.min(end + 1), rest.end));
                }
            }
        }
    }

    fn solve(&self, execution: &Execution, goal: &Judgement) -> Result<Derivation, Diagnostic> {
        self.tactics.solve(goal, execution.env.typing_env()).map_err(|reason| {
            let message = match reason.cause {
                Cause::Underivable => "this goal has no derivation",
                Cause::NotFound => "no derivation of this goal was found",
                _ => return reason.unplaced(),
            };
            let mut refusal = reason.unplaced();
            let why = std::mem::replace(&mut refusal.message, message.into());
            refusal.notes.insert(0, why);
            refusal.help.extend(self.history.last().map(|_| "`back` undoes the last rule".into()));
            refusal
        })
    }

    fn hint(&self, execution: &mut Execution, goal: &Judgement) -> Fallible {
        let proof = self.solve(execution, goal)?;
        let proof =
            execution.env.system()?.present(&proof, EVERY_RULE, execution.env.typing_env())?;
        if self.asking.is_some() {
            execution.remark("One derivation ends like this:");
            let kernel = execution.env.typing_env().kernel(execution.env.calculus());
            let last_rule = kernel.show(&proof.with_open_premises(), EVERY_RULE);
            execution.say(Answer::Tree(last_rule, Default::default()));
        } else if let Some(rule) = proof.rule() {
            execution.remark(text!["Try `", &rule.id, "`. ", &rule.meaning]);
        }
        Ok(())
    }

    fn show(&mut self, execution: &mut Execution) -> Fallible<Next> {
        if let Some(asking) = &self.asking {
            execution.remark(text!["Give ", asking.question.prompt.clone(), "."]);
            return Ok(Next::Stay);
        }
        let (system, env) = (execution.env.system()?, execution.env.typing_env());
        let shown = system.present(self.tree(), EVERY_RULE, env)?;
        let is_finished = self.tree().first_open().is_none();
        let status = is_finished.then(|| -> Result<_, Diagnostic> {
            let status = env.kernel(system.calculus()).verify(self.tree())?;
            system.confirm(self.start.conclusion(), status, env).map(|()| status)
        });
        execution.keep_explorable(Explorable::Tree(self.tree().clone(), EVERY_RULE));
        execution.say_and_keep(Answer::Tree(shown, Default::default()));
        match status {
            None => return Ok(Next::Stay),
            Some(Ok(ProofStatus::Checked)) => {
                execution.remark("Proved: the kernel has checked every step.")
            }
            Some(Ok(_)) => execution.remark("No goal is left."),
            Some(Err(refusal)) => {
                self.history.pop();
                return Err(refusal.help("the last rule is taken back; `back` undoes more").into());
            }
        }
        self.journal.needs(&execution.env.budget.limits);
        if let Some(last) = &mut execution.state.last {
            last.script = Some((self.journal.clone(), self.script()));
        }
        Ok(Next::Leave)
    }

    fn script(&self) -> String {
        let replies = self.history.iter().map(|(_, reply)| reply.as_str());
        let command = self.env.it.written_out(&self.env.source.text, self.command, &self.env.scope);
        let lines = [command.as_str()].into_iter().chain(replies);
        lines.flat_map(|line| [line, "\n"]).collect()
    }
}

impl Attempt {
    fn told(mut self, answer: Argument, text: &str) -> Attempt {
        self.answers.push(answer);
        self.written.push(if text.is_empty() { "none" } else { text }.into());
        self
    }
}

fn read_answer(
    env: &StatementEnv,
    goal: &Judgement,
    question: &TacticQuestion,
    span: Span,
) -> Fallible<Argument> {
    let context = goal.typing().map_or_else(Context::default, |typing| typing.context.clone());
    Ok(match question.wants {
        Wanted::Type => {
            let ty = env.reader().ty(span)?;
            env.check_types([&ty])?;
            Argument::Type(ty.value)
        }
        Wanted::Term => Argument::Term(env.reader().term(span, &context)?),
        Wanted::Names => {
            let words = env.text(span).split([',', ' ']).filter(|word| !word.is_empty());
            let names = words.map(Name::from);
            let names = names.filter(|name| name.as_str() != "none" || context.has(name));
            Argument::Names(names.collect())
        }
    })
}
