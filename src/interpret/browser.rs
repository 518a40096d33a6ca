//! What the page in a browser asks of an interpreter and its replies, beyond what a terminal does.

use std::sync::Arc;

use super::Interpreter;
use super::env::StatementEnv;
use super::reply::Reply;
use super::settings::Colour;
use super::workspace::Workspaces;
use crate::base::source::{Position, Source};
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Cause, Diagnostic};
use crate::lang::proof::{Derivation, Query};
use crate::lang::rule::DEF;
use crate::render::Renderer;
use crate::render::live::{Fold, Folds, ReplyHtml, painted};
use crate::syntax::scope::Scope;
use crate::typing::View;

/// An error or a warning, for an editor to underline.
pub struct Underline {
    pub start: Position,
    pub end: Position,
    pub message: String,
    pub is_warning: bool,
}

impl Reply {
    pub(crate) fn html(&self, ems: usize, folds: &mut Folds) -> String {
        let colour = self.colour() != Colour::Never;
        let mut live = ReplyHtml::new(self.renderer(colour), ems, folds);
        // The prover shows its own tree first, and that of a hint after a remark.
        let answer =
            |(position, answer)| live.answer(answer, self.kind == "prove" && position == 0);
        let answers: String = self.answers.iter().enumerate().map(answer).collect();
        live.finish(answers) + &painted(&self.styled_diagnostics(colour))
    }

    /// Its statement, where that has made a declaration, or changed a setting or the rules.
    pub(crate) fn lasting(&self) -> Option<String> {
        self.lasting.as_ref().map(|record| record.written())
    }

    /// The calculus that it was given in.
    pub(crate) fn calculus(&self) -> Calculus {
        self.scope.calculus()
    }

    /// The page answers `:explore` itself, since it has no terminal for it.
    pub(crate) fn asks_to_explore(&self) -> bool {
        self.kind == "explore"
    }

    /// Whether it is a `:set` of something that no script of definitions holds.
    pub(crate) fn is_setting(&self) -> bool {
        let name = self.span.of(&self.source.text).split_whitespace().nth(1);
        self.kind == "set" && name != Some("strategy")
    }

    /// Those in the file of this name.
    pub(crate) fn underlines(&self, name: &str) -> Vec<Underline> {
        let underline = |problem: &Diagnostic| {
            let span = problem.labels.first().map_or(self.span, |(span, _)| *span);
            Underline {
                start: self.source.position(span.start),
                end: self.source.position(span.end),
                message: self.renderer(false).summary(problem, &self.source),
                is_warning: problem.cause == Cause::Warning,
            }
        };
        self.problems.iter().filter(|_| self.source.name == name).map(underline).collect()
    }
}

impl Interpreter {
    /// The user's, also while a lesson has put them aside.
    fn own_workspaces(&self) -> &Workspaces {
        self.state.put_aside.as_ref().unwrap_or(&self.state.workspaces)
    }

    /// Makes the user's own definitions again.
    pub(crate) fn script(&self) -> String {
        self.own_workspaces().script().0
    }

    pub(crate) fn calculus(&self) -> Calculus {
        self.own_workspaces().current.scope.calculus()
    }

    /// Goes on after `:quit`, and tells whether there was one.
    pub(crate) fn stay(&mut self) -> bool {
        std::mem::take(&mut self.state.has_quit)
    }

    /// The HTML of what the waiting dialogue takes, if one is waiting.
    pub(crate) fn controls(&self, folds: &mut Folds) -> Option<String> {
        let (dialogue, renderer) = (self.state.waiting()?, self.renderer(self.state.scope()));
        let (goal, rules) = dialogue.open_goal().unwrap_or_default();
        Some(ReplyHtml::new(renderer, 0, folds).controls(dialogue.replies(), &rules, goal + 1))
    }

    /// The HTML of the last tree, chain, trace or graph.
    pub(crate) fn explored(&self, ems: usize, folds: &mut Folds) -> Option<String> {
        let last = self.state.last.as_ref()?;
        let mut live = ReplyHtml::new(self.renderer(&last.env.scope), ems, folds);
        let html = live.answer(&last.answer, false);
        Some(live.finish(html))
    }

    /// The HTML of what is folded under a key. None where that is forgotten.
    pub(crate) fn unfolded(&self, key: u64, ems: usize, folds: &mut Folds) -> Option<String> {
        let (scope, fold) = folds.get(key)?.clone();
        let source = Arc::new(Source::new("input", ""));
        let env = StatementEnv::new(scope.clone(), self.state.budget.clone(), source.clone());
        let renderer = self.renderer(&scope);
        let mut live = ReplyHtml::new(renderer, ems, folds);
        let html = match fold {
            Fold::Premises(node) => Ok(live.premises(&node)),
            Fold::Stage(trace, stage) => Ok(live.stages(&trace, &stage.inner)),
            Fold::Chain(chain) => Ok(live.chain(chain)),
            Fold::Definition(name) => {
                definition(&env, &Query::new(name, None)).map(|node| live.premises(&node))
            }
            Fold::Order(lower, upper) => {
                let chain = env.system().and_then(|it| it.chain(&lower, &upper, env.typing_env()));
                chain.map(|chain| live.chain(chain)).map(|chain| live.as_premise(&chain))
            }
        };
        let refusal = |problem| live.as_premise(&painted(&renderer.summary(&problem, &source)));
        let html = html.unwrap_or_else(refusal);
        Some(live.finish(html))
    }

    fn renderer<'a>(&self, scope: &'a Scope) -> Renderer<'a> {
        Renderer { scope, style: self.state.shown_settings().style(false) }
    }
}

/// The `def` node of a name, with the derivation of its body above it.
fn definition(env: &StatementEnv, name: &Query) -> Result<Derivation, Diagnostic> {
    let system = env.system()?;
    let typed = system.derive(name, env.typing_env()).map_err(|untyped| untyped.diagnostic)?;
    let spine = std::iter::successors(Some(typed.checked.derivation()), |it| it.premises().first());
    let node = { spine }.find(|node| node.is_by(&DEF));
    let node = node.ok_or_else(|| Diagnostic::input("this name has no derivation of its own"))?;
    Ok(Derivation::clone(&*system.present(node, View::default(), env.typing_env())?))
}
