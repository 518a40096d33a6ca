//! Gates made of gates. Each part is checked where it is written, so that the term which they
//! stand for has a type, and no fault is found inside it.

use super::Resolver;
use super::arithmetic::Value;
use super::calls::{Callee, GateWord};
use super::fault::Fault;
use super::misuse::Misuse;
use super::terms::at;
use crate::base::limit::Limit;
use crate::base::stack::deep;
use crate::lang::calculus::Form;
use crate::lang::term::SparseMatrix;
use crate::lang::term::{Gate, Kind, Span, Spelling, Term};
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
            _ => return self.misused(Callee::Word(word), span),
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
        let span = Span::new(place.start, exponent.span.end);
        let ty = match self.known_gate(&base) {
            Some(gate) => gate.ty(),
            None => self.type_of(&base)?.map_or_else(|own| self.report(own, place), Some)?,
        };
        if ty.qubits() > 0 {
            let count = self.count(exponent)?;
            self.allow(Limit::Qubits, count.saturating_mul(ty.qubits()) as u64, span)?;
            self.expand(count as u64, span)?;
            let copies = Term::tensor_of(std::iter::repeat_n(base.clone(), count))?;
            return Some(at(
                span,
                Spelling::Copies(base, count).abbreviating(copies).kind().clone(),
            ));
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
        let gate = self.of_matrix(&SparseMatrix::from_rows(&entries), span)?;
        Some(gate.spelled(Spelling::Matrix(entries)))
    }

    fn of_matrix(&mut self, matrix: &SparseMatrix, span: Span) -> Option<Gate> {
        let entries: usize = matrix.columns.iter().map(|column| column.len().max(1)).sum();
        self.expand(2 * entries as u64 * u64::from(matrix.height.ilog2()), span)?;
        Some(self.expansions.expander.matrix(matrix))
    }

    /// `dagger(G)` or `G†`
    pub(super) fn dagger(&mut self, term: Term, is_postfix: bool, span: Span) -> Option<Term> {
        self.need(Form::Quantum, span)?;
        let gate = self.gate(term, span)?;
        if !gate.term.is_closed() {
            return self.misuse(span, Misuse::OpenAdjoint);
        }
        let adjoint = self.adjoint(&gate.term, span)?;
        self.finished(adjoint.spelled(Spelling::Adjoint { gate: gate.term, is_postfix }), span)
    }

    /// A gate that is made of gates is reversed part by part, so that it may be of any width. Any
    /// other is run on each basis state.
    fn adjoint(&mut self, term: &Term, span: Span) -> Option<Gate> {
        let Kind::Defined(definition) = term.unascribed().kind() else {
            return self.adjoint_by_matrix(term, span);
        };
        if let Some((_, known)) = self.expansions.adjoints.get(&definition.identity()) {
            return Some(known.clone());
        }
        let adjoint = deep(|| match definition.spelling() {
            Spelling::Name(_) | Spelling::Instance { .. } => self.adjoint(definition.body(), span),
            Spelling::Adjoint { gate, .. } => self.gate(gate.clone(), span),
            spelling => self.adjoint_by_parts(spelling, term, span),
        })?;
        let entry = (definition.clone(), adjoint.clone());
        self.expansions.adjoints.insert(definition.identity(), entry);
        Some(adjoint)
    }

    fn adjoint_by_parts(&mut self, spelling: &Spelling, term: &Term, span: Span) -> Option<Gate> {
        let mut part = |gate: &Term| self.adjoint_as_part(gate, span);
        Some(match spelling {
            Spelling::Lift { gate, width, places } => {
                let gate = part(gate)?;
                self.expansions.expander.lifted(&gate, *width, places)
            }
            Spelling::Circuit { width, gates, .. } => {
                let reversed = gates.iter().rev();
                let gates = reversed.map(|own| Some((part(&own.gate)?, own.places.clone())));
                let gates: Vec<_> = gates.collect::<Option<_>>()?;
                self.expand(4 * (*width * gates.len()) as u64, span)?;
                self.expansions.expander.circuit(*width, &gates)
            }
            Spelling::Sequence(gates) => {
                Gate::sequence(&gates.iter().rev().map(part).collect::<Option<Vec<_>>>()?)
            }
            Spelling::Parallel(gates) => {
                let gates: Vec<_> = gates.iter().map(part).collect::<Option<_>>()?;
                self.expansions.expander.parallel(&gates)
            }
            Spelling::Power(gate, count) => part(gate)?.power(*count),
            Spelling::Controlled(gate) => {
                let gate = part(gate)?;
                self.expansions.expander.controlled(&gate)
            }
            _ => self.adjoint_by_matrix(term, span)?,
        })
    }

    /// `G†`, as one abbreviation however often it is asked for.
    fn adjoint_as_part(&mut self, term: &Term, span: Span) -> Option<Gate> {
        let adjoint = self.adjoint(term, span)?;
        let spelled =
            || adjoint.spelled(Spelling::Adjoint { gate: term.clone(), is_postfix: true });
        let Kind::Defined(definition) = term.kind() else { return Some(spelled()) };
        Some(self.expansions.daggers.entry(definition.identity()).or_insert_with(spelled).clone())
    }

    fn adjoint_by_matrix(&mut self, term: &Term, span: Span) -> Option<Gate> {
        match self.reader.semantics?.matrix_of(term) {
            Ok(matrix) => self.of_matrix(&matrix.adjoint(), span),
            Err(problem) => {
                let problem = problem.unplaced().label(span, "this adjoint cannot be made");
                self.report(problem, span)
            }
        }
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
        let known = self.expansions.gates.get(&key(term))?;
        Some(Gate { term: term.clone(), ..known.clone() })
    }

    /// A term with a loose variable means something else under other binders.
    pub(super) fn remember(&mut self, gate: Gate) {
        if gate.term.loose() == 0 {
            self.expansions.gates.insert(key(&gate.term), gate);
        }
    }

    pub(super) fn finished(&mut self, gate: Gate, span: Span) -> Option<Term> {
        let term = self.sized(Value::Vector(at(span, gate.term.kind().clone())), span)?;
        self.remember(gate);
        Some(term)
    }

    pub(super) fn misuse<T>(&mut self, span: Span, misuse: Misuse) -> Option<T> {
        self.fail(span, Fault::Misuse(misuse))
    }
}

/// Every use of a name has one key.
fn key(term: &Term) -> usize {
    match term.kind() {
        Kind::Defined(definition) => definition.identity(),
        _ => term.identity(),
    }
}
