//! Gates written in notation, applied to a state.

use crate::base::rng::SeededRng;
use crate::lang::proof::Query;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Basis, Expander, Gate, Kind, SparseMatrix, Spelling, Term, Type};

/// The stepper has to reach the end of each term, so they are small.
const DEPTH: usize = 2;

pub fn sample(choices: &mut SeededRng) -> Query {
    let width = 1 + choices.below(2);
    let mut generator =
        GateGenerator { choices, expander: Expander::default(), is_reversed: false };
    let gate = generator.gate(width, DEPTH);
    let goal = Type::linear_span(generator.expander.bits(width));
    Query::new(Term::apply(gate.term, generator.state(width)), Some(goal))
}

struct GateGenerator<'a> {
    choices: &'a mut SeededRng,
    expander: Expander,
    /// Under a dagger, where the only matrices at hand are those that are written.
    is_reversed: bool,
}

impl GateGenerator<'_> {
    fn gate(&mut self, width: usize, depth: usize) -> Gate {
        let inner = depth.saturating_sub(1);
        match self.choices.form(8, depth) {
            1 => Gate::sequence(&[self.gate(width, inner), self.gate(width, inner)]),
            2 => self.gate(width, inner).power(self.choices.below(3)),
            3 | 4 => {
                let gates: Vec<_> =
                    (0..self.choices.below(3)).map(|_| self.placed(width, inner)).collect();
                self.expander.circuit(width, &gates, None)
            }
            5 if !self.is_reversed => self.adjoint(width, inner),
            6 if width > 1 => {
                let gates = [self.gate(1, inner), self.gate(width - 1, inner)];
                self.expander.parallel(&gates)
            }
            _ if width > 1 => {
                let target = self.gate(width - 1, inner);
                self.expander.controlled(&target)
            }
            _ => self.matrix(),
        }
    }

    fn placed(&mut self, width: usize, depth: usize) -> (Gate, Vec<usize>) {
        let mut free: Vec<usize> = (1..=width).collect();
        let count = 1 + self.choices.below(width);
        let places = (0..count).map(|_| free.remove(self.choices.below(free.len()))).collect();
        (self.gate(count, depth), places)
    }

    fn adjoint(&mut self, width: usize, depth: usize) -> Gate {
        self.is_reversed = true;
        let gate = self.gate(width, depth);
        self.is_reversed = false;
        let mut written = |leaf: &Term| match leaf.kind() {
            Kind::Defined(own) if let Spelling::Matrix(rows) = own.spelling() => {
                Some(SparseMatrix::from_rows(rows))
            }
            _ => None,
        };
        self.expander.dagger(&gate.term, true, &mut written).unwrap_or(gate)
    }

    /// Many of its entries are zero, so that some are classical, and sums stay short.
    fn matrix(&mut self) -> Gate {
        let mut entry = || match self.choices.below(6) {
            0..2 => Scalar::zero(),
            2 => Scalar::one(),
            _ => self.choices.scalar(false),
        };
        let rows = vec![vec![entry(), entry()], vec![entry(), entry()]];
        self.expander.matrix(&SparseMatrix::from_rows(&rows)).spelled(Spelling::Matrix(rows))
    }

    fn state(&mut self, width: usize) -> Term {
        if self.choices.one_in(4) {
            let [plus, _] = Basis::hadamard().kets();
            return Term::ket(plus).copies(width);
        }
        Term::basis_state(self.choices.below(1 << width), width)
    }
}
