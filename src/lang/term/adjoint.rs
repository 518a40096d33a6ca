//! The plain term that `dagger` stands for.

use super::{Expander, Gate, Kind, SparseMatrix, Spelling, Term};
use crate::base::stack::deep;

/// Finds the matrix of a gate that is not made of gates, if it has one.
type MatrixOf<'a> = &'a mut dyn FnMut(&Term) -> Option<SparseMatrix>;

impl Expander {
    /// `dagger(G)` or `G†`, for a closed gate. One that is made of gates is reversed part by part,
    /// so it may be of any width.
    pub fn dagger(&mut self, gate: &Term, is_postfix: bool, matrix_of: MatrixOf) -> Option<Gate> {
        let key = (gate.shared_identity(), is_postfix);
        if let Some(known) = self.daggers.get(&key) {
            return Some(known.clone());
        }
        let spelling = Spelling::Adjoint { gate: gate.clone(), is_postfix };
        let dagger = deep(|| self.adjoint(gate, matrix_of))?.spelled(spelling);
        self.daggers.insert(key, dagger.clone());
        Some(dagger)
    }

    fn adjoint(&mut self, gate: &Term, matrix_of: MatrixOf) -> Option<Gate> {
        let mut part = |gate: &Term| self.dagger(gate, true, matrix_of);
        Some(match composition(gate) {
            Some(Spelling::Lift { gate, width, places }) => {
                let gate = part(gate)?;
                self.lifted(&gate, *width, places)
            }
            Some(Spelling::Circuit { width, gates, .. }) => {
                let reversed = gates.iter().rev();
                let gates = reversed.map(|own| Some((part(&own.gate)?, own.places.clone())));
                let gates: Vec<_> = gates.collect::<Option<_>>()?;
                self.circuit(*width, &gates, None)
            }
            Some(Spelling::Sequence(gates)) => {
                Gate::sequence(&gates.iter().rev().map(part).collect::<Option<Vec<_>>>()?)
            }
            Some(Spelling::Parallel(gates)) => {
                let gates: Vec<_> = gates.iter().map(part).collect::<Option<_>>()?;
                self.parallel(&gates)
            }
            Some(Spelling::Power(gate, count)) => part(gate)?.power(*count),
            Some(Spelling::Controlled(gate)) => {
                let gate = part(gate)?;
                self.controlled(&gate)
            }
            _ => self.matrix(&matrix_of(gate)?.adjoint()),
        })
    }
}

/// How the gate is put together, beneath its names and daggers.
fn composition(mut gate: &Term) -> Option<&Spelling> {
    loop {
        let Kind::Defined(definition) = gate.unascribed().kind() else { return None };
        match definition.spelling() {
            Spelling::Name(_) | Spelling::Instance { .. } | Spelling::Adjoint { .. } => {
                gate = definition.body();
            }
            spelling => return Some(spelling),
        }
    }
}
