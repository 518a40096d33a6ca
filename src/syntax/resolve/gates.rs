//! Gates made of gates. Each part is checked where it is written, so that the term which they
//! stand for has a type, and no fault is found inside it.

use super::Resolver;
use super::arithmetic::Quantity;
use super::calls::{CallHead, GateWord};
use super::misuse::Misuse;
use super::terms::at;
use crate::base::limit::Limit;
use crate::lang::calculus::Form;
use crate::lang::term::{Gate, Span, SparseMatrix, Spelling, Term};
use crate::syntax::tree::Tree;

impl Resolver<'_> {
    /// `par(…)`, `ctrl(…)`, `dagger(…)` or `gate(…)`.
    pub(super) fn built(&mut self, word: GateWord, rows: &[&[Tree]], span: Span) -> Option<Term> {
        let gate = match (word, rows) {
            (GateWord::Adjoint, [[only]]) => {
                let gate = self.term(only)?;
                return self.dagger(gate, false, span);
            }
            (GateWord::Controlled, [[only]]) => {
                let gate = self.square(only)?;
                self.allow(Limit::Qubits, gate.width() as u64 + 1, span)?;
                self.expansions.expander.controlled(&gate)
            }
            (GateWord::Parallel, [trees]) => {
                let gates = self.each(*trees, Self::square)?;
                let width = gates.iter().map(|gate| gate.width() as u64).sum();
                self.allow(Limit::Qubits, width, span)?;
                self.expand(4 * width * gates.len() as u64, span)?;
                self.expansions.expander.parallel(&gates)
            }
            (GateWord::Matrix, [_, ..]) => self.with_matrix(rows, span)?,
            _ => return self.misused(CallHead::Word(word), span),
        };
        self.finished(gate, span)
    }

    /// `G >> F`
    pub(super) fn sequence(&mut self, trees: &[Tree], span: Span) -> Option<Term> {
        self.need(Form::Quantum, span)?;
        self.count_rounds(trees.len() as u64, span)?;
        let gates = self.each(trees, |own, tree| {
            let term = own.term(tree)?;
            own.gate(term, tree.span)
        })?;
        let joints = gates.windows(2).zip(&trees[1..]);
        self.each(joints, |own, (pair, tree)| own.check_fit(pair, tree.span))?;
        self.finished(Gate::sequence(&gates), span)
    }

    /// `G^3` is `G` three times over, and `|0>^3` three copies side by side.
    pub(super) fn repeated_term(
        &mut self,
        base: Term,
        place: Span,
        exponent: &Tree,
    ) -> Option<Term> {
        let span = place.to(exponent.span);
        let ty = match self.known_gate(&base) {
            Some(gate) => gate.ty(),
            None => self.type_of(&base)?.map_or_else(|own| self.report(own, place), Some)?,
        };
        if ty.qubits() > 0 {
            let count = self.count(exponent)?;
            self.allow(Limit::Qubits, count.saturating_mul(ty.qubits()) as u64, span)?;
            self.expand(count as u64, span)?;
            return Some(at(span, base.copies(count).kind().clone()));
        }
        let gate = Gate::typed(base, &ty).or_else(|| self.misuse(place, Misuse::NoGate(ty)))?;
        self.check_fit(&[gate.clone(), gate.clone()], place)?;
        let count = self.scalar(exponent)?.to_natural();
        let count = count.or_else(|| self.misuse(exponent.span, Misuse::Exponent))?;
        self.allow(Limit::Size, count.saturating_mul(gate.term.size()), span)?;
        self.finished(gate.power(count as usize), span)
    }

    /// `gate(1, 0; 0, i)`
    fn with_matrix(&mut self, rows: &[&[Tree]], span: Span) -> Option<Gate> {
        let entries = self.table(rows)?;
        let (height, width) = (entries.len(), entries[0].len());
        if [height, width].iter().any(|side| *side < 2 || !side.is_power_of_two()) {
            return self.misuse(span, Misuse::MatrixSize { height, width });
        }
        self.expand((2 * height * width) as u64 * u64::from(height.ilog2()), span)?;
        let gate = self.expansions.expander.matrix(&SparseMatrix::from_rows(&entries));
        Some(gate.spelled(Spelling::Matrix(entries)))
    }

    /// `dagger(G)` or `G†`
    pub(super) fn dagger(&mut self, term: Term, is_postfix: bool, span: Span) -> Option<Term> {
        self.need(Form::Quantum, span)?;
        let gate = self.gate(term, span)?;
        if !gate.term.is_closed() {
            return self.misuse(span, Misuse::OpenAdjoint);
        }
        let (semantics, mut problem) = (self.reader.semantics?, None);
        let mut matrix_of =
            |part: &Term| semantics.matrix_of(part).map_err(|own| problem = Some(own)).ok();
        let Some(adjoint) = self.expansions.expander.dagger(&gate.term, is_postfix, &mut matrix_of)
        else {
            return self.report(problem?.unplaced().label(span, "this has no adjoint"), span);
        };
        self.expand(adjoint.term.size(), span)?;
        self.finished(adjoint, span)
    }

    /// A function between registers.
    fn gate(&mut self, term: Term, span: Span) -> Option<Gate> {
        if let Some(gate) = self.known_gate(&term) {
            return Some(gate);
        }
        let ty = self.type_of(&term)?.map_or_else(|problem| self.report(problem, span), Some)?;
        let gate = Gate::typed(term, &ty).or_else(|| self.misuse(span, Misuse::NoGate(ty)))?;
        self.remember(gate.clone());
        Some(gate)
    }

    /// A gate that can stand on some qubits of a register.
    pub(super) fn square(&mut self, tree: &Tree) -> Option<Gate> {
        let term = self.term(tree)?;
        let gate = self.gate(term, tree.span)?;
        if !gate.takes_any_state() || gate.codomain.qubits() != gate.width() {
            return self.misuse(tree.span, Misuse::NotSquare(gate.ty()));
        }
        if !gate.gives_one_state() {
            return self.misuse(tree.span, Misuse::NeedsCast(gate.codomain));
        }
        Some(gate)
    }

    /// Whether the second gate takes what the first gives.
    fn check_fit(&mut self, pair: &[Gate], span: Span) -> Option<()> {
        let [first, second] = pair else { return Some(()) };
        let (given, wanted) = (first.codomain.clone(), second.domain.clone());
        if given.qubits() != wanted.qubits() {
            return self.misuse(span, Misuse::Misfit { given, wanted });
        }
        if first.gives_one_state() && second.takes_any_state() {
            return Some(());
        }
        match self.type_of(&Gate::composed(pair).term)? {
            Ok(_) => Some(()),
            Err(problem) if problem.is_verdict() => {
                self.misuse(span, Misuse::Misfit { given, wanted })
            }
            Err(problem) => self.report(problem.unplaced(), span),
        }
    }

    pub(super) fn known_gate(&self, term: &Term) -> Option<Gate> {
        let known = self.expansions.gates.get(&term.shared_identity())?;
        Some(Gate { term: term.clone(), ..known.clone() })
    }

    /// A term with a loose variable means something else under other binders.
    pub(super) fn remember(&mut self, gate: Gate) {
        if gate.term.loose() == 0 {
            self.expansions.gates.insert(gate.term.shared_identity(), gate);
        }
    }

    pub(super) fn finished(&mut self, gate: Gate, span: Span) -> Option<Term> {
        let term = self.sized(Quantity::Vector(at(span, gate.term.kind().clone())), span)?;
        self.remember(gate);
        Some(term)
    }
}
