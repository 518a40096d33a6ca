//! One entry of a source on its way to a reply.

use std::sync::Arc;

use super::env::StatementEnv;
use super::{Interpreter, Listener, Reply, claim, commands, declare, modes, tutorial};
use crate::base::source::Source;
use crate::lang::diagnostic::{Cause, Diagnostic, Text};
use crate::lang::term::Span;
use crate::render::answer::{Answer, Block};
use crate::syntax::{Entry, Statement};
use crate::typing::Untyped;

/// Why a statement failed: one diagnostic for each separate mistake.
pub struct Failure(pub Vec<Diagnostic>);

pub type Outcome<T = ()> = Result<T, Failure>;

impl<E: Into<Diagnostic>> From<E> for Failure {
    fn from(error: E) -> Failure {
        Failure(vec![error.into()])
    }
}

impl From<Vec<Diagnostic>> for Failure {
    fn from(diagnostics: Vec<Diagnostic>) -> Failure {
        Failure(diagnostics)
    }
}

impl From<Untyped> for Failure {
    fn from(untyped: Untyped) -> Failure {
        untyped.diagnostic.into()
    }
}

pub struct Execution<'a, 'b> {
    pub interpreter: &'a mut Interpreter,
    /// The declarations and limits as they stood when the turn began.
    pub env: StatementEnv,
    pub entry: Entry,
    pub kind: &'static str,
    pub listener: &'a mut Listener<'b>,
    answers: Vec<Answer>,
}

impl<'a, 'b> Execution<'a, 'b> {
    pub fn new(
        interpreter: &'a mut Interpreter,
        source: &Arc<Source>,
        entry: Entry,
        listener: &'a mut Listener<'b>,
    ) -> Self {
        let scope = interpreter.workspace.scope.clone();
        let env = StatementEnv::new(scope, interpreter.budget.clone(), source.clone());
        Execution { interpreter, env, entry, kind: "error", listener, answers: Vec::new() }
    }

    pub fn run(mut self) {
        let span = self.entry.span;
        let text = self.env.text(span);
        let outcome = if text.starts_with(':') {
            commands::run(&mut self, span)
        } else if let Some(outcome) = modes::reply(&mut self, span) {
            outcome
        } else if span.is_empty() {
            return;
        } else if let Some(outcome) = tutorial::reply(&mut self, span) {
            outcome
        } else {
            self.statement(span)
        };
        self.send(outcome);
    }

    fn statement(&mut self, span: Span) -> Outcome {
        let statement = self.env.reader().statement(span)?;
        self.kind = statement.kind();
        match statement {
            Statement::Evaluate(expression) => commands::evaluate(self, expression),
            Statement::Assert(claim) => claim::assert(&self.env, &claim),
            Statement::Refute(claim) => claim::refute(&self.env, &claim),
            Statement::Declare(declaration) => declare::declare(self, declaration),
        }
    }

    pub fn say(&mut self, answer: Answer) {
        match (self.answers.last_mut(), answer) {
            (Some(Answer::Page(page)), Answer::Page(more)) => page.extend(more),
            (_, answer) => self.answers.push(answer),
        }
    }

    pub fn remark(&mut self, text: impl Into<Text>) {
        self.say(Answer::Page(vec![Block::Paragraph(text.into())]));
    }

    /// Hands over what has been said so far, before the turn runs other statements.
    pub fn flush(&mut self) {
        if !self.answers.is_empty() {
            self.send(Ok(()));
        }
    }

    fn send(&mut self, outcome: Outcome) {
        let mut problems = self.env.take_warnings();
        problems.extend(outcome.err().into_iter().flat_map(|failure| failure.0));
        let reply = Reply {
            kind: self.kind,
            answers: std::mem::take(&mut self.answers),
            is_ok: problems.iter().all(|problem| problem.cause == Cause::Warning),
            problems,
            scope: self.env.scope.clone(),
            settings: self.interpreter.settings,
            source: self.env.source.clone(),
            span: self.entry.span,
        };
        self.interpreter.has_quit |= (self.listener)(reply).is_break();
    }
}
