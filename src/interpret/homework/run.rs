//! Running one answer through the checks of its exercise.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::answer::{Splice, WrittenAnswer, wants_a_word};
use super::fault::{AnswerFault, FaultKind, not_yet, told, unfinished, wrong, wrong_at};
use super::lesson::{BLANK, CommentedLine, Exercise, Question};
use super::shortcut::{Probe, Shortcut};
use crate::base::source::Source;
use crate::interpret::env::StatementEnv;
use crate::interpret::execution::InterpreterState;
use crate::interpret::reply::Reply;
use crate::interpret::settings::Layout;
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::rule::Rule;
use crate::lang::term::{Name, Span, Term};
use crate::render::answer::Answer;
use crate::syntax::{
    self, Claim, Declaration, Entry, Expression, Function, Keyword, Statement, Token,
};

const MOST_LETS: usize = 30;

/// One answer on its way through an exercise, in an interpreter of its own.
pub(super) struct AnswerRun<'a> {
    pub allowed: &'a [Shortcut],
    pub keeps_secrets: bool,
    pub exercise: &'a Exercise,
    pub state: InterpreterState,
    pub answer: WrittenAnswer<'a>,
    pub shown: Vec<Answer>,
    pub shortcuts: Vec<Shortcut>,
}

impl AnswerRun<'_> {
    pub fn run(&mut self) -> Result<(), AnswerFault> {
        if let Some(command) = self.answer.command() {
            return Err(wrong_at(command, "an answer runs no command"));
        }
        let env = self.env("");
        let rules: Vec<_> = env.typing_rules().into_iter().chain(env.rules().rules()).collect();
        self.answer.uncapitalise(|word| {
            word == "back"
                || syntax::is_reserved(word, env.calculus())
                || syntax::GateWord::named(word).is_some()
                || env.scope.names().any(|name| name.as_str() == word)
                || Rule::named(word, &rules).is_some()
        });
        let body = self.define_own_names()?;
        self.refuse_banned(&rules)?;
        let approximation = Token::Function(Function::Approximate);
        let tokens = self.answer.tokens(self.answer.span);
        if let Some(&(_, span)) = tokens.iter().find(|(token, _)| *token == approximation) {
            self.take(Shortcut::Approximation, span)?;
        }
        match &self.exercise.question {
            Question::Blank => {
                self.fill(body).map_err(|fault| self.foreseen(body).unwrap_or(fault))
            }
            Question::Prove(judgement) => self.prove(judgement, body),
            Question::Reduce(term) => self.reduce(term, body),
        }
    }

    /// Runs the `let`s that the answer starts with, and gives the rest of it. They are renamed where
    /// they would hide a name of the sheet's, and so is any use of a name that only a check defines.
    fn define_own_names(&mut self) -> Result<Span, AnswerFault> {
        let (exercise, calculus) = (self.exercise, self.state.calculus());
        let asked = match &exercise.question {
            Question::Blank => None,
            Question::Prove(text) | Question::Reduce(text) => Some(text),
        };
        let words = |text: &str| -> Vec<Name> {
            let tokens = syntax::tokens(text, Span::covering(text), calculus);
            tokens.map(|(_, span)| span.of(text).into()).collect()
        };
        let checks = exercise.checks.iter().chain(&exercise.secrets).map(|check| &check.text);
        let lines: Vec<_> = checks.chain(asked).map(|line| words(line)).collect();
        let mut taken: FxHashSet<Name> = lines.iter().flatten().cloned().collect();
        taken.extend(self.state.scope().names().cloned());
        let own: FxHashSet<Name> = self.answer.words().into_iter().map(Name::from).collect();
        let fresh = |name: &Name| name.avoiding(|it| taken.contains(it) || own.contains(it));

        let whole = self.answer.span;
        let solution = words(&exercise.solution);
        let checks = exercise.checks.iter().chain(&exercise.secrets);
        let blanks = Vec::from_iter(checks.map(|check| check.text.contains(BLANK)));
        // The answer sees only what is defined before a blank.
        let earlier = &lines[..blanks.iter().rposition(|has| *has).unwrap_or(0)];
        for line in earlier.iter().filter(|_| !solution.is_empty()) {
            if let [keyword, name, ..] = &line[..]
                && (keyword.as_str() == "let"
                    || keyword.as_str() == "type" && self.state.scope().meaning(name).is_none())
                && !solution.contains(name)
            {
                self.answer.rename(whole, name.as_str(), &fresh(name), keyword.as_str() == "type");
            }
        }
        let statements = self.answer.statements();
        let end = statements.last().map_or(whole.end, |last| last.end);
        for (count, &statement) in statements.iter().enumerate() {
            let rest = statement.with(statement.start, end);
            let Some(place) = self.answer.defined_by(statement) else { return Ok(rest) };
            let read = self.read(&self.answer.alone(statement));
            if read.map_or(count + 1 == statements.len(), |it| it.kind() != "let") {
                return Ok(rest);
            }
            if count == MOST_LETS {
                let message = text!["an answer may have at most ", MOST_LETS, " `let`s"];
                return Err(wrong_at(statement, message));
            }
            let name = Name::from(self.answer.word(place));
            if taken.contains(&name) {
                for span in [place, statement.with(statement.end, whole.end)] {
                    self.answer.rename(span, name.as_str(), &fresh(&name), false);
                }
            }
            self.perform(&self.answer.alone(statement), statement)?;
        }
        let message = match statements.is_empty() {
            true => "there is no answer",
            false => "after its `let`s, the answer itself is missing",
        };
        Err(wrong(message).into())
    }

    /// Where a proof or a chain applies the rule that this word names, under its id or its label.
    fn use_of_rule(&self, word: &str, rules: &[Rule]) -> Option<Span> {
        let rule = Rule::named(word, rules)?;
        let places = match self.exercise.question {
            Question::Blank => Vec::new(),
            Question::Prove(_) => self.answer.cut(self.answer.span, true),
            Question::Reduce(_) => {
                let pairs = self.answer.tokens(self.answer.span).windows(2);
                pairs
                    .filter(|pair| pair[0].0 == Token::Keyword(Keyword::By))
                    .map(|pair| pair[1].1)
                    .collect()
            }
        };
        places.into_iter().find(|place| {
            let written = self.answer.alone(*place).text;
            written.split_whitespace().next().and_then(|first| Rule::named(first, rules))
                == Some(rule)
        })
    }

    fn refuse_banned(&self, rules: &[Rule]) -> Result<(), AnswerFault> {
        let find = |word| self.answer.find(word).or_else(|| self.use_of_rule(word, rules));
        for CommentedLine { text, remark } in &self.exercise.banned {
            if let Some((word, span)) = text.split_whitespace().find_map(|it| Some((it, find(it)?)))
            {
                let remark = remark.clone().unwrap_or_else(|| format!("write it without `{word}`"));
                return Err(not_yet(remark).label(span, "").into());
            }
        }
        Ok(())
    }

    /// The sheet's word on this very mistake.
    fn foreseen(&self, body: Span) -> Option<AnswerFault> {
        let squeezed = |text: &str| text.split_whitespace().collect::<String>();
        let written = squeezed(&self.answer.alone(body).text);
        let mistake = self.exercise.mistakes.iter().find(|own| squeezed(&own.text) == written)?;
        Some(not_yet(mistake.remark.clone()?).into())
    }

    fn fill(&mut self, body: Span) -> Result<(), AnswerFault> {
        if let Some(bracket) = self.answer.unmatched_bracket(body) {
            return Err(wrong_at(bracket, "this bracket has no partner"));
        }
        let is_clause = self.allowed.contains(&Shortcut::Clause);
        self.shortcuts.extend(is_clause.then_some(Shortcut::Clause));
        let (exercise, keeps_secrets) = (self.exercise, self.keeps_secrets);
        let checks = exercise.checks.iter().map(|check| (check, false));
        let checks = checks.chain(exercise.secrets.iter().map(|check| (check, keeps_secrets)));
        let (mut subjects, mut checks_only_types) = (Vec::new(), true);
        for (check, is_secret) in checks {
            let is_word = !self.answer.alone(body).text.contains(char::is_whitespace);
            if wants_a_word(&check.text) && !is_word && !is_clause {
                return Err(wrong("the answer must be a single word").into());
            }
            let splice = self.answer.filling(&check.text, body, !is_clause);
            let statement = self.read(&splice);
            let has_blank = check.text.contains(BLANK);
            let is_bracketed = has_blank && !is_clause && !wants_a_word(&check.text);
            let reply = self.perform(&splice, body).map_err(|fault| {
                let own = (is_bracketed && statement.is_none()).then(|| self.syntax_fault(body));
                own.flatten().unwrap_or_else(|| told(fault, check, is_secret))
            })?;
            if reply.is_uncertain() {
                self.take(Shortcut::SearchGaveUp, body)?;
            }
            match statement {
                Some(Statement::Assert(Claim::HasType(..) | Claim::Subtype(..))) | None => {}
                Some(Statement::Assert(_)) => checks_only_types = false,
                Some(Statement::Declare(Declaration::Let {
                    body: Expression::Term(term), ..
                })) => {
                    subjects.extend(has_blank.then_some(term));
                }
                Some(_) => {}
            }
        }
        self.look_for_shortcuts(body, subjects, checks_only_types)
    }

    /// Within a check, it would be blamed on a bracket that the student has not written.
    fn syntax_fault(&self, body: Span) -> Option<AnswerFault> {
        let splice = self.answer.alone(body);
        let env = self.env(&splice.text);
        let mistakes = env.reader().check_syntax(Span::whole(&env.source)).err()?;
        Some(AnswerFault::of(mistakes.into_iter().map(|it| splice.relocated(it).located(body))))
    }

    /// `subjects` are the terms that the checks have defined with the answer.
    fn look_for_shortcuts(
        &mut self,
        body: Span,
        mut subjects: Vec<Term>,
        checks_only_types: bool,
    ) -> Result<(), AnswerFault> {
        let env = self.env(&self.answer.alone(body).text);
        let (reader, whole) = (env.reader(), Span::whole(&env.source));
        let mut is_exact =
            reader.ty(whole).map_or(true, |ty| ty.value.is_classical() || ty.value.is_exact());
        match reader.statement(whole) {
            Ok(Statement::Evaluate(Expression::Term(term))) if !subjects.contains(&term) => {
                subjects.push(term);
            }
            Ok(Statement::Evaluate(Expression::Scalar(scalar))) => is_exact &= scalar.is_exact(),
            _ => {}
        }
        let mut probe = Probe::new(&env);
        for subject in &subjects {
            is_exact &= subject.has_exact_scalars();
            probe.whole(subject);
            if checks_only_types {
                probe.parts(subject);
            }
        }
        let mut found = probe.found;
        found.extend((!is_exact).then_some(Shortcut::Approximation));
        // An answer that stands under a binder of the check is no term by itself.
        for (token, _) in self.answer.tokens(self.answer.span).iter().filter(|_| checks_only_types)
        {
            found.extend((*token == Token::Error).then_some(Shortcut::Error));
            found.extend((*token == Token::Null).then_some(Shortcut::ZeroInside));
        }
        found.into_iter().try_for_each(|shortcut| self.take(shortcut, body))
    }

    fn prove(&mut self, judgement: &str, body: Span) -> Result<(), AnswerFault> {
        let start = self.answer.filling(&format!(":prove {judgement}"), body, false);
        let mut reply = self.perform(&start, body)?;
        let replies = self.answer.cut(body, true);
        for (count, &line) in replies.iter().enumerate() {
            let splice = self.answer.alone(line);
            let env = self.env(&splice.text);
            let is_statement = env.starts_with_keyword(Span::whole(&env.source));
            match splice.text.as_str() {
                _ if self.state.dialogue.is_none() => {
                    return Err(wrong_at(line, "the proof is finished before this"));
                }
                "auto" | "hint" => self.take(Shortcut::Auto, line)?,
                "quit" | "q" => {
                    return Err(wrong_at(line, "this gives the proof up"));
                }
                text if is_statement || text.starts_with(':') => {
                    return Err(wrong_at(line, "only the names of rules may stand in a proof"));
                }
                _ => {}
            }
            reply = self.perform(&splice, line).map_err(|mut fault| {
                let right = text!["this is reply ", count + 1, ", and those before it are right"];
                fault
                    .problems
                    .iter_mut()
                    .take(count.min(1))
                    .for_each(|it| it.notes.push(right.clone()));
                fault
            })?;
            self.shown.clone_from(&reply.answers);
        }
        if self.state.dialogue.is_some() {
            let last = replies.last().copied();
            return Err(unfinished(
                wrong("the proof is right so far, but a goal is left").label(last, ""),
            ));
        }
        match reply.answers.iter().any(Answer::is_approximate) {
            true => self.take(Shortcut::Approximation, body),
            false => Ok(()),
        }
    }

    fn reduce(&mut self, term: &str, body: Span) -> Result<(), AnswerFault> {
        self.answer.restore_arrows();
        let is_arrow = |text: &str| text.starts_with("-->") || text.starts_with('⟶');
        // A student may copy the term first.
        let template = match is_arrow(&self.answer.alone(body).text) {
            true => format!("assert ({term}) {BLANK}"),
            false => format!("assert {BLANK}"),
        };
        let splice = self.answer.filling(&template, body, false);
        let env = self.env(term);
        let asked = env.reader().query(Span::whole(&env.source));
        let asked = asked
            .map_err(|problems| AnswerFault::of(problems.into_iter().map(Diagnostic::unplaced)))?;
        let shape = || wrong("the answer is a chain of steps, each written `--> TERM by RULE`");
        let steps = match self.read(&splice) {
            Some(Statement::Assert(Claim::Reduces(start, steps))) if start == asked.term => steps,
            Some(Statement::Assert(Claim::Reduces(..))) => {
                return Err(wrong(text!["the chain must start from ", &asked.term]).into());
            }
            Some(_) => return Err(shape().into()),
            None => {
                return Err(self.perform(&splice, body).err().unwrap_or_else(|| shape().into()));
            }
        };
        let at =
            |problem: Diagnostic, term: &Term| splice.relocated(problem.label(term.span(), ""));
        if let Some(step) = steps.iter().find(|step| step.is_run) {
            let fault = wrong("write each step with `-->`; `-->*` would leave some out");
            return Err(at(fault, &step.reduct).into());
        }
        self.perform(&splice, body)?;
        if let Some(step) = steps.iter().find(|step| step.rule.is_none()) {
            let fault = wrong("this step needs the name of its rule, after `by`");
            return Err(at(fault, &step.reduct).into());
        }
        if asked.term.is_exact() && !steps.iter().all(|step| step.reduct.has_exact_scalars()) {
            self.take(Shortcut::Approximation, body)?;
        }
        let last = steps.last().map_or(&asked.term, |step| &step.reduct);
        match env.rules().default_step(&last.plain(), &env.budget)? {
            None => Ok(()),
            Some(_) => {
                let message = text!["the steps are right so far, but ", last, " is no normal form"];
                Err(unfinished(at(wrong(message), last)))
            }
        }
    }

    fn take(&mut self, shortcut: Shortcut, place: Span) -> Result<(), AnswerFault> {
        if self.allowed.contains(&shortcut) {
            self.shortcuts.push(shortcut);
            return Ok(());
        }
        let kind = if shortcut == Shortcut::SearchGaveUp {
            FaultKind::Undecided
        } else {
            FaultKind::Wrong
        };
        Err(AnswerFault { problems: vec![wrong(shortcut.objection()).label(place, "")], kind })
    }

    fn env(&self, text: &str) -> StatementEnv {
        self.state.env(Arc::new(Source::new("answer", text)))
    }

    fn read(&self, splice: &Splice) -> Option<Statement> {
        let env = self.env(&splice.text);
        env.reader().statement(Span::whole(&env.source)).ok()
    }

    /// Runs the text as one entry, however many lines it has. `place` is for a fault with no other.
    fn perform(&mut self, splice: &Splice, place: Span) -> Result<Reply, AnswerFault> {
        let source = Arc::new(Source::new("answer", &splice.text));
        let entry = Entry { span: Span::whole(&source), comment: None };
        let mut replies = Vec::new();
        self.state.run_entry(&source, entry, Layout::Script, &mut |reply| replies.push(reply));
        let failed = replies.iter().position(|reply| !reply.is_ok());
        let reply =
            replies.drain(failed.unwrap_or(0)..).next().ok_or_else(|| wrong("a check is empty"))?;
        if reply.is_ok() {
            return Ok(reply);
        }
        let errors = reply.problems.into_iter().filter(|problem| problem.cause != Cause::Warning);
        Err(AnswerFault::of(errors.map(|problem| splice.relocated(problem).located(place))))
    }
}
