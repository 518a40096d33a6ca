//! Rules read backwards, for proofs made by hand.

use super::Env;
use crate::lang::diagnostic::{Diagnostic, Text, text};
use crate::lang::proof::{Derivation, Judgement, Query};
use crate::lang::rule::Rule;
use crate::lang::term::{Name, Term, Type};

pub trait Tactics: Sync {
    /// The judgement to prove for a query. Where the query names no type, the search supplies one.
    fn goal(&self, query: &Query, env: Env) -> Result<Judgement, Diagnostic>;

    /// Applies a rule to a goal, given the answers to the questions that it has asked so far.
    /// The error says why the rule does not apply.
    fn refine(
        &self,
        goal: &Judgement,
        rule: &Rule,
        answers: &[Argument],
        env: Env,
    ) -> Result<Refinement, Diagnostic>;

    /// A derivation of this goal, found by the search.
    fn solve(&self, goal: &Judgement, env: Env) -> Result<Derivation, Diagnostic>;

    /// The last step of what the search finds, with its premises open, where that is by this rule.
    fn last_step(&self, goal: &Judgement, rule: &Rule, env: Env) -> Option<Derivation> {
        let proof = self.solve(goal, env).ok().filter(|proof| proof.rule() == Some(rule))?;
        Some(proof.with_open_premises())
    }

    /// The tree with what `refine` or `solve` gave for the open goal at a position.
    fn attach(&self, tree: &Derivation, position: usize, proof: &Derivation) -> Derivation {
        tree.with_goal(position, proof)
    }
}

pub enum Refinement {
    /// A tree that concludes the goal, with an open leaf for each premise that is left.
    Tree(Derivation),
    Asks(TacticQuestion),
}

/// Why a rule has given no tree.
pub(super) enum TacticError {
    Asks(TacticQuestion),
    Refuses(Text),
}

impl From<Text> for TacticError {
    fn from(reason: Text) -> TacticError {
        TacticError::Refuses(reason)
    }
}

impl Refinement {
    pub(super) fn of(
        rule: &Rule,
        tree: Result<Derivation, TacticError>,
    ) -> Result<Refinement, Diagnostic> {
        match tree {
            Ok(tree) => Ok(Refinement::Tree(tree)),
            Err(TacticError::Asks(question)) => Ok(Refinement::Asks(question)),
            Err(TacticError::Refuses(reason)) => {
                Err(Diagnostic::input(text!["`", &rule.id, "` does not apply: ", reason]))
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct TacticQuestion {
    /// A noun phrase, such as "the type of the argument".
    pub prompt: Text,
    pub wants: Wanted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Type,
    Term,
    Names,
}

#[derive(Clone, Debug)]
pub enum Argument {
    Type(Type),
    /// Read in the goal's context.
    Term(Term),
    /// Variables of the goal's context, perhaps none.
    Names(Vec<Name>),
}
