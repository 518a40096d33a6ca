//! The plain term that `lift` stands for.

use super::{Annotation, Basis, Prefix, Term, Type};

/// Makes the terms of `lift`. They share their parts, which a circuit on a wide register would
/// otherwise repeat for every gate.
#[derive(Default)]
pub struct Lifter {
    /// The variables of the nearest binder and of the next.
    registers: [Register; 2],
    /// 𝔹, 𝔹², 𝔹³, …
    powers: Vec<Type>,
}

impl Lifter {
    /// `λx:𝔹ⁿ. (λy:𝔹ᵏ. x with y at the places) (gate (x at the places))`
    ///
    /// The places count from 1 and must be distinct, at least one, and at most `width`. Where the
    /// gate returns a superposition the inner abstraction distributes over it, so no cast is needed.
    pub fn lift(&mut self, gate: &Term, width: usize, places: &[usize]) -> Term {
        self.widen(width);
        let [near, far] = &self.registers;
        let selected = Term::tensor_of(places.iter().map(|place| near.qubit(*place, width)));
        let applied = Term::apply(gate.shifted(1), selected.unwrap_or_else(Term::error));

        let last = places.iter().copied().max().unwrap_or(0);
        let touched = (1..=last).map(|place| match places.iter().position(|own| *own == place) {
            Some(position) => near.qubit(position + 1, places.len()),
            None => far.qubit(place, width),
        });
        let rebuilt = Term::tensor_of(touched.chain(far.tails[..width].get(last).cloned()));
        let rebuild = self.over_qubits("y", places.len(), rebuilt.unwrap_or_else(Term::error));
        self.over_qubits("x", width, Term::apply(rebuild, applied))
    }

    fn widen(&mut self, width: usize) {
        while self.powers.len() < width {
            let qubit = Type::atom(Basis::computational());
            let power = self.powers.last().map(|last| Type::product(qubit.clone(), last.clone()));
            self.powers.push(power.unwrap_or(qubit));
            for (index, register) in (0..).zip(&mut self.registers) {
                let tail =
                    register.tails.last().map(|last| Term::prefix(Prefix::Tail, last.clone()));
                let tail = tail.unwrap_or_else(|| Term::bound(index));
                register.heads.push(Term::prefix(Prefix::Head, tail.clone()));
                register.tails.push(tail);
            }
        }
    }

    fn over_qubits(&self, name: &str, count: usize, body: Term) -> Term {
        Term::lambda(name.into(), Annotation::Domain(self.powers[count - 1].clone()), body)
    }
}

/// A variable, taken apart.
#[derive(Default)]
struct Register {
    /// `x`, `tl x`, `tl tl x`, …
    tails: Vec<Term>,
    /// `hd` of each of those.
    heads: Vec<Term>,
}

impl Register {
    fn qubit(&self, place: usize, width: usize) -> Term {
        (if place == width { &self.tails } else { &self.heads })[place - 1].clone()
    }
}
