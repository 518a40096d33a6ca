//! What has been declared in one calculus.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::journal::{Journal, Namespace, Record};
use super::last_result::LastResult;
use crate::lang::calculus::Calculus;
use crate::lang::scalar::Scalar;
use crate::lang::term::Name;
use crate::syntax::scope::{Meaning, Scope};

#[derive(Clone)]
pub struct Workspace {
    pub scope: Scope,
    pub journal: Journal,
    pub last_result: Option<Arc<LastResult>>,
    unknowns: FxHashMap<(UnknownKind, Vec<Name>), Vec<Scalar>>,
}

/// A workspace for each calculus that has been visited.
#[derive(Clone)]
pub struct Workspaces {
    pub current: Workspace,
    others: FxHashMap<Calculus, Workspace>,
    with_prelude: fn(Calculus) -> Workspace,
    has_prelude: bool,
}

/// What is known of unknowns that are declared together.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum UnknownKind {
    Free,
    Amplitudes,
}

impl Workspaces {
    pub fn new(
        calculus: Calculus,
        with_prelude: fn(Calculus) -> Workspace,
        has_prelude: bool,
    ) -> Workspaces {
        let current = if has_prelude { with_prelude(calculus) } else { Workspace::new(calculus) };
        Workspaces { current, others: FxHashMap::default(), with_prelude, has_prelude }
    }

    /// In the same calculus, with nothing of the user's declared.
    pub fn afresh(&self) -> Workspaces {
        Workspaces::new(self.current.scope.calculus(), self.with_prelude, self.has_prelude)
    }

    /// With nothing declared but the preludes, as a lesson starts.
    pub fn for_lesson(&self, calculus: Calculus) -> Workspaces {
        Workspaces::new(calculus, self.with_prelude, true)
    }

    pub fn switch_to(&mut self, calculus: Calculus) {
        if calculus == self.current.scope.calculus() {
            return;
        }
        let fresh = if self.has_prelude { self.with_prelude } else { Workspace::new };
        let next = self.others.remove(&calculus).unwrap_or_else(|| fresh(calculus));
        let previous = std::mem::replace(&mut self.current, next);
        self.others.insert(previous.scope.calculus(), previous);
    }

    /// A script that makes the user's own declarations again, and how many those are.
    pub fn script(&self) -> (String, usize) {
        let others = self.others().filter(|other| other.journal.own().len() > 0);
        let (mut script, mut count) = (String::new(), 0);
        // The current calculus comes last, so that the script ends in it.
        for workspace in others.chain([&self.current]) {
            let (own, declarations) = workspace.journal.script();
            (script, count) = (script + "\n" + &own, count + declarations);
        }
        (script, count)
    }

    /// Those that are not current, in the order of the calculi.
    pub fn others(&self) -> impl Iterator<Item = &Workspace> {
        Calculus::ALL.iter().filter_map(|calculus| self.others.get(calculus))
    }
}

impl Workspace {
    pub fn new(calculus: Calculus) -> Workspace {
        let (scope, journal) = (Scope::new(calculus), Journal::new(calculus));
        Workspace { scope, journal, last_result: None, unknowns: FxHashMap::default() }
    }

    /// Whether the names of a declaration mean just what they meant in an earlier scope.
    pub fn means_the_same(&self, record: &Record, before: &Scope) -> bool {
        record.names.iter().all(|name| match record.namespace {
            Namespace::Types => self.scope.named_type(name) == before.named_type(name),
            Namespace::Terms => match (self.scope.meaning(name), before.meaning(name)) {
                (Some(Meaning::Term(new)), Some(Meaning::Term(old))) => {
                    new.declared() == old.declared()
                        && new.body().digest() == old.body().digest()
                        && new.body() == old.body()
                }
                (Some(new), Some(old)) => new.is_same_as(old),
                _ => false,
            },
        })
    }

    /// Declaring the same unknowns again, as a reloaded file does, makes no new ones.
    pub fn scalars(&mut self, kind: UnknownKind, names: &[Name]) -> Vec<Scalar> {
        let scalars = self.unknowns.entry((kind, names.to_vec())).or_insert_with(|| {
            let names: Vec<_> = names.iter().map(|name| name.as_str().into()).collect();
            match kind {
                UnknownKind::Free => Scalar::unknowns(&names),
                UnknownKind::Amplitudes => Scalar::amplitudes(&names),
            }
        });
        scalars.clone()
    }
}
