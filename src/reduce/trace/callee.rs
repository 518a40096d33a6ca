//! What a call calls.

use crate::lang::term::{Kind, Name, Spelling, Term};

/// A folded name, or a gate on some qubits of a register.
#[derive(Clone, Debug)]
pub struct Callee(Term);

impl Callee {
    pub fn of(term: &Term) -> Option<Callee> {
        use Spelling::{Circuit, Copies, Parallel, Power, Sequence};
        // What only puts gates together is no call: its gates are.
        let is_joint = matches!(
            spelling(term)?,
            Circuit { .. } | Sequence(_) | Power(..) | Parallel(_) | Copies(..)
        );
        (!is_joint).then(|| Callee(term.unascribed().clone()))
    }

    /// The `f` of `f a b …`.
    pub fn at_head_of(mut term: &Term) -> Option<Callee> {
        while let Kind::Apply(function, _) = term.unascribed().kind() {
            term = function;
        }
        Callee::of(term)
    }

    /// The term that names it: `H`, for `lift(H, 3, 1)` too.
    pub fn gate(&self) -> &Term {
        match spelling(&self.0) {
            Some(Spelling::Lift { gate, .. }) => gate,
            _ => &self.0,
        }
    }

    /// The qubits that a lifted gate acts on.
    pub fn places(&self) -> &[usize] {
        match spelling(&self.0) {
            Some(Spelling::Lift { places, .. }) => places,
            _ => &[],
        }
    }

    pub fn name(&self) -> Option<&Name> {
        match spelling(self.gate())? {
            Spelling::Name(name) | Spelling::Instance { name, .. } => Some(name),
            _ => None,
        }
    }
}

/// Two names for one function are two callees.
impl PartialEq for Callee {
    fn eq(&self, other: &Callee) -> bool {
        self.name() == other.name() && self.0 == other.0
    }
}

fn spelling(term: &Term) -> Option<&Spelling> {
    let Kind::Defined(definition) = term.unascribed().kind() else { return None };
    Some(definition.spelling())
}
