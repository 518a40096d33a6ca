//! Scalars that the grammar groups in one way, and that their writer may have meant in another.

use super::Resolver;
use super::fault::Fault;
use crate::syntax::token::Function;
use crate::syntax::tree::{Node, Tree};
use crate::term::Span;

impl Resolver<'_> {
    /// Scalars side by side multiply, but `1 2` and `cos 2π` are more likely slips.
    pub(super) fn check_neighbours(&mut self, scalars: &[Tree]) -> Option<()> {
        let pairs = scalars.iter().zip(scalars.iter().skip(1));
        let checked = self.each(pairs, |own, (left, right)| {
            own.check_closed(left)?;
            let Some(numeral) = last_numeral(left) else { return Some(()) };
            // A PDF gives 1/√2 as `1 √2`.
            let is_fraction = matches!(left.node, Node::Number)
                && left.span.end < right.span.start
                && own.written(right.span).starts_with('√');
            if is_fraction || first_numeral(right).is_some() {
                return own.fail(Span::new(numeral.start, right.span.end), Fault::TwoNumerals);
            }
            Some(())
        });
        checked.map(drop)
    }

    /// For a tree that a product or a power goes on after: `cos π/4` has two readings.
    pub(super) fn check_closed(&mut self, tree: &Tree) -> Option<()> {
        let open = right_edge(tree).find(|tree| match &tree.node {
            Node::Call(Function::Lift | Function::Vector | Function::Matrix, _) => false,
            Node::Call(_, operand) => {
                !matches!(operand.node, Node::Bracketed(..) | Node::List(_) | Node::Mistake)
                    && self.written(tree.span).starts_with(char::is_alphabetic)
            }
            _ => false,
        });
        open.map_or(Some(()), |call| self.fail(call.span, Fault::OpenOperand))
    }

    /// The rows of a vector or a matrix, whose entries may have been parted by spaces, or written
    /// with decimal commas.
    pub(super) fn check_entries(&mut self, rows: &[&[Tree]]) -> Option<()> {
        let pairs = || rows.iter().flat_map(|row| row.iter().zip(row.iter().skip(1)));
        let is_spaced = |(left, right): (&Tree, &Tree)| {
            let comma = self.written(Span::new(left.span.end, right.span.start));
            comma != "," && !comma.contains('\n')
        };
        let has_commas = pairs().next().is_some();
        let mut entries = rows.iter().flat_map(|row| *row);
        if let Some(entry) = entries.find(|entry| !has_commas && self.has_gap(entry)) {
            return self.fail(entry.span, Fault::NoCommas);
        }
        let decimal = pairs().find_map(|(left, right)| {
            let span = Span::new(last_numeral(left)?.start, first_numeral(right)?.end);
            self.written(span).chars().all(|own| own.is_ascii_digit() || own == ',').then_some(span)
        });
        match decimal {
            Some(span) if pairs().any(is_spaced) => self.fail(span, Fault::DecimalComma),
            _ => Some(()),
        }
    }

    /// Whether an entry would be several if spaces parted them, as `0 i` and `1 -1` would.
    fn has_gap(&self, entry: &Tree) -> bool {
        let is_apart = |pair: &[Tree]| pair[0].span.end < pair[1].span.start;
        let is_signed = |pair: &[Tree]| {
            let after = self.written(Span::new(pair[0].span.end, pair[1].span.end));
            let mut signed = after.trim_start().chars().skip(1);
            after.starts_with(char::is_whitespace)
                && !signed.next().is_some_and(char::is_whitespace)
        };
        match &entry.node {
            Node::SideBySide(trees) => trees.windows(2).any(is_apart),
            Node::Product(factors) => factors.iter().any(|factor| self.has_gap(&factor.tree)),
            Node::Sum(trees) => {
                trees.windows(2).any(is_signed) || trees.iter().any(|tree| self.has_gap(tree))
            }
            _ => false,
        }
    }
}

/// The tree, and each part of it that ends where it does.
fn right_edge(tree: &Tree) -> impl Iterator<Item = &Tree> {
    std::iter::successors(Some(tree), |tree| match &tree.node {
        Node::Sum(trees) | Node::SideBySide(trees) => trees.last(),
        Node::Product(factors) => factors.last().map(|factor| &factor.tree),
        Node::Power(_, last) | Node::Call(_, last) => Some(last),
        _ => None,
    })
}

fn last_numeral(tree: &Tree) -> Option<Span> {
    right_edge(tree).last().and_then(numeral)
}

fn first_numeral(tree: &Tree) -> Option<Span> {
    let left_edge = std::iter::successors(Some(tree), |tree| match &tree.node {
        Node::Sum(trees) | Node::SideBySide(trees) => trees.first(),
        Node::Product(factors) => {
            factors.first().filter(|factor| factor.signs == 0).map(|factor| &factor.tree)
        }
        Node::Power(base, _) => Some(base),
        _ => None,
    });
    left_edge.last().and_then(numeral)
}

fn numeral(tree: &Tree) -> Option<Span> {
    matches!(tree.node, Node::Number).then_some(tree.span)
}
