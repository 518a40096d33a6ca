//! What a reply leaves out until it is clicked.

use std::collections::VecDeque;
use std::sync::Arc;

use super::{ReplyHtml, frame};
use crate::kernel::CheckedChain;
use crate::lang::proof::Derivation;
use crate::lang::term::{Term, Type};
use crate::reduce::trace::{Stage, Trace};
use crate::render::answer::Answer;
use crate::syntax::scope::Scope;

/// The oldest beyond these are forgotten.
const MOST_FOLDS: usize = 50_000;

#[derive(Clone)]
pub enum Fold {
    /// The premises of a node.
    Premises(Derivation),
    /// The steps inside a stage.
    Stage(Arc<Trace>, Stage),
    Chain(CheckedChain),
    /// A name, whose derivation the interpreter must find first.
    Definition(Term),
    /// Two types, whose chain the interpreter must find first.
    Order(Type, Type),
}

/// Each fold under its key, with the names that it is to be shown under.
pub struct Folds {
    first_key: u64,
    kept: VecDeque<(Scope, Fold)>,
}

impl Folds {
    /// The page may still hold the keys of an earlier interpreter, so each starts at its own.
    pub fn new(first_key: u64) -> Folds {
        Folds { first_key, kept: VecDeque::new() }
    }

    pub fn get(&self, key: u64) -> Option<&(Scope, Fold)> {
        self.kept.get(key.checked_sub(self.first_key)?.try_into().ok()?)
    }

    pub(super) fn keep(&mut self, scope: &Scope, fold: Fold) -> u64 {
        if self.kept.len() == MOST_FOLDS {
            self.kept.pop_front();
            self.first_key = self.first_key.wrapping_add(1);
        }
        self.kept.push_back((scope.clone(), fold));
        self.first_key.wrapping_add(self.kept.len() as u64 - 1)
    }
}

impl ReplyHtml<'_> {
    pub fn chain(&mut self, chain: CheckedChain) -> String {
        frame(&self.html.fragment(&Answer::Chain(chain), self.width, None).unwrap_or_default())
    }
}
