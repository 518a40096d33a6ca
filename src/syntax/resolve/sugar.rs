//! `lift`, `vector` and `matrix`, which stand for plain terms.

use super::Resolver;
use super::calls::rows_of;
use super::fault::ResolveFault;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Annotation, Kind, Span, Term};
use crate::syntax::token::Function;
use crate::syntax::tree::{Syntax, Tree};

impl Resolver<'_> {
    pub(super) fn sugar(
        &mut self,
        function: Function,
        arguments: &Tree,
        span: Span,
    ) -> Option<Kind> {
        if matches!(arguments.node, Syntax::Mistake) {
            return None;
        }
        let rows = rows_of(arguments);
        let term = match (function, rows.as_slice()) {
            (Function::Lift, [[gate, width, places @ ..]]) if !places.is_empty() => {
                self.lift(gate, width, places, span)
            }
            (Function::Vector, [entries]) => {
                let units = self.units(entries.len(), span)?;
                Some(combination(self.entries(&rows)?.into_iter().flatten(), &units))
            }
            (Function::Matrix, [first, ..]) => self.matrix(&rows, first.len(), span),
            _ => self.fail(span, ResolveFault::Arguments(function)),
        };
        term.map(|term| term.kind().clone())
    }

    fn lift(&mut self, gate: &Tree, width: &Tree, trees: &[Tree], span: Span) -> Option<Term> {
        let (gate, width, places) =
            (self.term(gate), self.count(width), self.each(trees, Self::count));
        let (gate, width, places) = (gate?, width?, places?);
        for (index, (place, tree)) in places.iter().zip(trees).enumerate() {
            if *place > width {
                return self
                    .fail(tree.span, ResolveFault::OutsideRegister { place: *place, width });
            }
            if places[..index].contains(place) {
                return self.fail(tree.span, ResolveFault::PlaceTwice(*place));
            }
        }
        self.expand(4 * width as u64, span)?;
        Some(self.expansions.expander.lift(&gate, width, &places))
    }

    /// `λx. {x [column₁] … [columnₘ]}`
    fn matrix(&mut self, rows: &[&[Tree]], width: usize, span: Span) -> Option<Term> {
        let entries = self.table(rows)?;
        let units = self.units(rows.len(), span)?;
        let column =
            |index: usize| combination(entries.iter().map(|row| row[index].clone()), &units);
        let selection =
            (0..width).map(|index| Term::thunk(&column(index))).fold(Term::bound(0), Term::apply);
        Some(Term::lambda("x".into(), Annotation::None, Term::release(selection)))
    }

    /// The entries of a matrix, whose rows have one length.
    pub(super) fn table(&mut self, rows: &[&[Tree]]) -> Option<Vec<Vec<Scalar>>> {
        self.check_rows(rows)?;
        let (entries, width) = (self.entries(rows)?, rows.first()?.len());
        if let Some(row) = rows.iter().find(|row| row.len() != width) {
            let span = row.first()?.span.to(row.last()?.span);
            return self.fail(span, ResolveFault::RaggedRow { found: row.len(), width });
        }
        Some(entries)
    }

    fn entries(&mut self, rows: &[&[Tree]]) -> Option<Vec<Vec<Scalar>>> {
        self.check_entries(rows)?;
        let outer = std::mem::replace(&mut self.is_in_entries, true);
        let entries = self.each(rows, |own, row| own.each(*row, Self::scalar));
        self.is_in_entries = outer;
        entries
    }

    /// The terms `λx1 … xn. xi`.
    fn units(&mut self, dimension: usize, span: Span) -> Option<Vec<Term>> {
        self.expand((dimension as u64).saturating_pow(2), span)?;
        let names: Vec<_> = (1..=dimension).map(|index| format!("x{index}").into()).collect();
        let unit = |index| {
            let bind = |body, name| Term::lambda(Clone::clone(name), Annotation::None, body);
            names.iter().rev().fold(Term::bound(index), bind)
        };
        Some((0..u32::try_from(dimension).unwrap_or(u32::MAX)).rev().map(unit).collect())
    }
}

/// A zero entry keeps its summand, as it does in the result of applying a matrix.
fn combination(entries: impl IntoIterator<Item = Scalar>, units: &[Term]) -> Term {
    Term::sum_of(
        entries.into_iter().zip(units).map(|(entry, unit)| Term::weighted(entry, unit.clone())),
    )
}
