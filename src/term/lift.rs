//! The plain term that `lift` stands for.

use super::{Annotation, Basis, Prefix, Term, Type};

impl Term {
    /// `λx:𝔹ⁿ. (λy:𝔹ᵏ. x with y at the places) (gate (x at the places))`
    ///
    /// The places count from 1 and must be distinct, at least one, and at most `width`. Where the
    /// gate returns a superposition the inner abstraction distributes over it, so no cast is needed.
    pub fn lift(gate: &Term, width: usize, places: &[usize]) -> Term {
        let outer = Register::new(Term::bound(0), width);
        let selected = Term::tensor_of(places.iter().map(|place| outer.qubit(*place)));
        let applied = Term::apply(gate.shifted(1), selected.unwrap_or_else(Term::error));

        let register = Register::new(Term::bound(1), width);
        let result = Register::new(Term::bound(0), places.len());
        let last = places.iter().copied().max().unwrap_or(0);
        let touched = (1..=last).map(|place| match places.iter().position(|own| *own == place) {
            Some(position) => result.qubit(position + 1),
            None => register.qubit(place),
        });
        let rebuilt = Term::tensor_of(touched.chain(register.tails.get(last).cloned()));
        let rebuild = over_qubits("y", places.len(), rebuilt.unwrap_or_else(Term::error));
        over_qubits("x", width, Term::apply(rebuild, applied))
    }
}

/// A variable of type 𝔹ⁿ, taken apart.
struct Register {
    /// `x`, `tl x`, `tl tl x`, …: one for each qubit.
    tails: Vec<Term>,
}

impl Register {
    fn new(variable: Term, width: usize) -> Register {
        let tail = |term: &Term| Some(Term::prefix(Prefix::Tail, term.clone()));
        Register { tails: std::iter::successors(Some(variable), tail).take(width).collect() }
    }

    fn qubit(&self, place: usize) -> Term {
        let tail = self.tails[place - 1].clone();
        if place == self.tails.len() { tail } else { Term::prefix(Prefix::Head, tail) }
    }
}

fn over_qubits(name: &str, count: usize, body: Term) -> Term {
    let qubit = Type::atom(Basis::computational());
    let domain = Type::product_of(std::iter::repeat_n(qubit.clone(), count)).unwrap_or(qubit);
    Term::lambda(name.into(), Annotation::Domain(domain), body)
}
