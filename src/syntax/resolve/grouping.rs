//! Scalars that the grammar groups in one way, and that their writer may have meant in another.

use super::Resolver;
use super::calls::rows_of;
use super::fault::ResolveFault;
use crate::lang::term::Span;
use crate::syntax::token::Function;
use crate::syntax::tree::{Syntax, Tree};
use crate::syntax::unreadable::comma;

impl Resolver<'_> {
    /// Scalars side by side multiply, but `1 2` and `cos 2π` are more likely slips.
    pub(super) fn check_neighbours(&mut self, left: &Tree, right: &Tree) -> Option<()> {
        self.check_closed(left)?;
        self.lint_approximate(left.span, right.span);
        let Some(numeral) = last_numeral(left) else { return Some(()) };
        // A PDF gives 1/√2 as `1 √2` or `1√2`.
        let is_fraction =
            matches!(left.node, Syntax::Number) && self.written(right.span).starts_with('√');
        let touch = left.span.end == right.span.start;
        if is_fraction && touch && self.written(left.span) == "1" {
            return self.fail(numeral.to(right.span), ResolveFault::LostFractionBar);
        }
        if is_fraction && !touch || first_numeral(right).is_some() {
            return self.fail(numeral.to(right.span), ResolveFault::TwoNumerals);
        }
        Some(())
    }

    /// For brackets that hold more entries than they should: `f(0,5)` may be meant for `f(0.5)`.
    pub(super) fn check_no_decimal_comma(&mut self, brackets: &Tree) -> Option<()> {
        let decimal = rows_of(brackets).into_iter().find_map(|row| self.decimal_comma(row));
        decimal.map_or(Some(()), |span| self.report(comma(self.written(span), span), span))
    }

    fn decimal_comma(&self, row: &[Tree]) -> Option<Span> {
        row.windows(2).find_map(|pair| {
            let span = last_numeral(&pair[0])?.to(first_numeral(&pair[1])?);
            self.written(span).chars().all(|own| own.is_ascii_digit() || own == ',').then_some(span)
        })
    }

    /// For a tree that a product or a power goes on after: `cos π/4` has two readings.
    pub(super) fn check_closed(&mut self, tree: &Tree) -> Option<()> {
        let open = right_edge(tree).find(|tree| match &tree.node {
            Syntax::Call(Function::Lift | Function::Vector | Function::Matrix, _) => false,
            Syntax::Call(_, operand) => {
                !matches!(operand.node, Syntax::Bracketed(..) | Syntax::List(_) | Syntax::Mistake)
                    && self.written(tree.span).starts_with(char::is_alphabetic)
            }
            _ => false,
        });
        open.map_or(Some(()), |call| self.fail(call.span, ResolveFault::OpenOperand))
    }

    /// `1/2√2` is 1/(2√2) in a paper, but a divisor ends where the next factor starts.
    pub(super) fn check_divisor(&mut self, divisor: &Tree) -> Option<()> {
        if let Syntax::SideBySide(trees) = &divisor.node
            && let [left, right, ..] = trees.as_slice()
            && numeral(left).is_some_and(|numeral| numeral.end == right.span.start)
            && matches!(right.node, Syntax::Call(Function::Root, _))
        {
            return self.fail(left.span.to(right.span), ResolveFault::OpenDivisor);
        }
        Some(())
    }

    /// Without its `;` a matrix has one row, in which each row's end joins the next one's start.
    pub(super) fn check_rows(&mut self, rows: &[&[Tree]]) -> Option<()> {
        let [[_, inner @ .., _]] = rows else { return Some(()) };
        let joined = inner.iter().find(|entry| !self.gaps(entry).is_empty());
        joined.map_or(Some(()), |entry| self.fail(entry.span, ResolveFault::NoSeparator))
    }

    /// The rows of a vector or a matrix, whose entries may have been parted by spaces or lines, or
    /// written with decimal commas.
    pub(super) fn check_entries(&mut self, rows: &[&[Tree]]) -> Option<()> {
        let pairs = || rows.iter().flat_map(|row| row.iter().zip(row.iter().skip(1)));
        let is_spaced = |(left, right): (&Tree, &Tree)| {
            let comma = self.written(left.span.with(left.span.end, right.span.start));
            comma != "," && !comma.contains('\n')
        };
        let has_commas = pairs().next().is_some();
        let parts = |gap: Span| !has_commas || self.written(gap).contains('\n');
        let mut entries = rows.iter().flat_map(|row| *row);
        if let Some(entry) = entries.find(|entry| self.gaps(entry).into_iter().any(parts)) {
            return self.fail(entry.span, ResolveFault::NoSeparator);
        }
        let decimal = rows.iter().find_map(|row| self.decimal_comma(row));
        if let Some(span) = decimal.filter(|_| pairs().any(is_spaced)) {
            return self.fail(span, ResolveFault::DecimalComma);
        }
        rows.iter().flat_map(|row| *row).for_each(|entry| self.lint_entry(entry));
        Some(())
    }

    /// The spaces that would part an entry if spaces did, as in `0 i` and `1 -1`.
    pub(super) fn gaps(&self, entry: &Tree) -> Vec<Span> {
        let between = |pair: &[Tree]| pair[0].span.with(pair[0].span.end, pair[1].span.start);
        let is_signed = |pair: &&[Tree]| {
            let after = self.written(pair[0].span.with(pair[0].span.end, pair[1].span.end));
            let mut lines = after.lines().map(str::trim_start);
            let code = lines.find(|line| !line.is_empty() && !line.starts_with('#'));
            let operand = code.and_then(|code| code.chars().nth(1));
            after.starts_with(|own: char| own.is_whitespace() || own == '#')
                && operand.is_some_and(|own| !own.is_whitespace())
        };
        match &entry.node {
            Syntax::SideBySide(trees) => {
                trees.windows(2).map(between).filter(|gap| gap.start < gap.end).collect()
            }
            Syntax::Product(factors) => {
                factors.iter().flat_map(|factor| self.gaps(&factor.tree)).collect()
            }
            Syntax::Sum(trees) => {
                let inner = trees.iter().flat_map(|tree| self.gaps(tree));
                trees.windows(2).filter(is_signed).map(between).chain(inner).collect()
            }
            _ => vec![],
        }
    }
}

/// The tree, and each part of it that ends where it does.
fn right_edge(tree: &Tree) -> impl Iterator<Item = &Tree> {
    std::iter::successors(Some(tree), |tree| match &tree.node {
        Syntax::Sum(trees) | Syntax::SideBySide(trees) => trees.last(),
        Syntax::Product(factors) => factors.last().map(|factor| &factor.tree),
        Syntax::Power(_, last) | Syntax::Call(_, last) => Some(last),
        _ => None,
    })
}

pub fn last_numeral(tree: &Tree) -> Option<Span> {
    right_edge(tree).last().and_then(numeral)
}

pub fn first_numeral(tree: &Tree) -> Option<Span> {
    let left_edge = std::iter::successors(Some(tree), |tree| match &tree.node {
        Syntax::Sum(trees) | Syntax::SideBySide(trees) => trees.first(),
        Syntax::Product(factors) => {
            factors.first().filter(|factor| factor.signs == 0).map(|factor| &factor.tree)
        }
        Syntax::Power(base, _) => Some(base),
        _ => None,
    });
    left_edge.last().and_then(numeral)
}

fn numeral(tree: &Tree) -> Option<Span> {
    matches!(tree.node, Syntax::Number).then_some(tree.span)
}
