//! Definitions with parameters.

use std::sync::Arc;

use super::Scope;
use crate::base::stack::deep;
use crate::lang::term::Name;
use crate::syntax::tree::TypedTree;

/// `let Rz(phi) = …`. A parameter may count qubits or bound a loop, so the body has no one term:
/// it is kept as it was parsed, and resolved for each list of arguments.
#[derive(Debug)]
pub struct Family {
    /// Its instances hold this very name, which tells them from those of a family that it hides.
    pub name: Name,
    pub parameters: Vec<Name>,
    pub(in crate::syntax) body: Arc<TypedTree>,
    /// The text of the body and its type, and where that started in its source.
    pub(in crate::syntax) text: String,
    pub(in crate::syntax) origin: usize,
    /// The declarations before it.
    pub(in crate::syntax) scope: Scope,
}

impl Family {
    /// `Rz(phi)`
    pub fn heading(&self) -> String {
        let parameters: Vec<&str> = self.parameters.iter().map(Name::as_str).collect();
        format!("{}({})", self.name, parameters.join(", "))
    }
}

impl Drop for Family {
    // Its scope holds the family before it, and so on.
    fn drop(&mut self) {
        let empty = Scope::new(self.scope.calculus());
        let scope = std::mem::replace(&mut self.scope, empty);
        deep(|| drop(scope));
    }
}
