//! What has been declared in one calculus.

use rustc_hash::FxHashMap;

use super::journal::Journal;
use crate::lang::calculus::Calculus;
use crate::lang::scalar::Scalar;
use crate::lang::term::Name;
use crate::syntax::scope::Scope;

pub struct Workspace {
    pub scope: Scope,
    pub journal: Journal,
    unknowns: FxHashMap<Unknowns, Vec<Scalar>>,
}

/// Unknowns that are declared together.
#[derive(PartialEq, Eq, Hash)]
pub enum Unknowns {
    Free(Name),
    Amplitudes(Vec<Name>),
}

impl Unknowns {
    pub fn names(&self) -> &[Name] {
        match self {
            Unknowns::Free(name) => std::slice::from_ref(name),
            Unknowns::Amplitudes(names) => names,
        }
    }
}

impl Workspace {
    pub fn new(calculus: Calculus) -> Workspace {
        let (scope, journal) = (Scope::new(calculus), Journal::new(calculus));
        Workspace { scope, journal, unknowns: FxHashMap::default() }
    }

    /// Declaring the same unknowns again, as a reloaded file does, makes no new ones.
    pub fn scalars(&mut self, unknowns: Unknowns) -> Vec<Scalar> {
        let scalars = self.unknowns.entry(unknowns).or_insert_with_key(|unknowns| {
            let names: Vec<_> = unknowns.names().iter().map(|name| name.as_str().into()).collect();
            match unknowns {
                Unknowns::Free(_) => Scalar::unknowns(&names),
                Unknowns::Amplitudes(_) => Scalar::amplitudes(&names),
            }
        });
        scalars.clone()
    }
}
