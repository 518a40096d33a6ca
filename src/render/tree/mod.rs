//! Sets a derivation for an area of any medium, cut into named parts where it does not fit.

mod builder;
mod judgements;
mod node;
mod shape;

pub use judgements::Judgements;
pub use node::{LayoutNode, Top};

use super::lines::Medium;
use super::markup::{Atom, Markup, Tone};
use super::notation::{Notation, Printer};
use super::sign;
use crate::lang::diagnostic::Text;
use crate::lang::proof::{Derivation, Justification};

/// A tree of more judgements than this never stands whole.
const SMALL_TREE: usize = 40;

/// What one part of a tree must fit: a screen, a page or a slide.
#[derive(Clone, Copy, PartialEq)]
pub struct Area {
    pub medium: Medium,
    pub width: usize,
    /// Lines of text, and in a terminal bars too.
    pub rows: usize,
    /// Whether a long context that repeats is written as Γ.
    pub names_contexts: bool,
}

/// A derivation, set.
pub struct TreeLayout {
    /// What the names of contexts, terms and judgements stand for.
    pub legend: Vec<Markup>,
    /// 𝒟₁, 𝒟₂, …, each before its use.
    pub parts: Vec<LayoutNode>,
    pub root: LayoutNode,
    pub failures: Vec<Text>,
    /// The size of the largest formula that is shortened, if any is.
    pub shortened: Option<u64>,
}

/// The levels of a tree that are shown.
pub struct Levels<'d> {
    /// Level by level from the root, which is the first.
    pub nodes: Vec<&'d Derivation>,
    pub count: usize,
    /// Whether levels that were asked for are left out.
    pub is_too_large: bool,
}

impl<'d> Levels<'d> {
    /// Those up to `height`, as far as whole levels fit in `most` judgements.
    pub fn of(tree: &'d Derivation, most: Option<usize>, height: Option<usize>) -> Levels<'d> {
        let (mut nodes, mut start, mut count) = (vec![tree], 0, 1);
        loop {
            let next: Vec<_> = nodes[start..].iter().flat_map(|node| node.premises()).collect();
            let is_whole = next.is_empty() || height.is_some_and(|height| count >= height);
            if is_whole || most.is_some_and(|most| nodes.len() + next.len() > most) {
                return Levels { nodes, count, is_too_large: !is_whole };
            }
            (start, count) = (nodes.len(), count + 1);
            nodes.extend(next);
        }
    }
}

/// The label beside a node's bar.
pub fn label(printer: &mut Printer, justification: &Justification) {
    match justification {
        Justification::Rule(rule) | Justification::Folded(rule) => printer.rule(rule),
        Justification::Open => printer.put_in(Tone::Goal, sign::GOAL),
        Justification::Failed(_) => printer.put_in(Tone::Bad, sign::FAILED),
    }
}

/// `𝒟₁ =`, or `𝒟 =` for the whole.
pub fn heading(printer: &mut Printer, part: Option<usize>) {
    part_name(printer, part);
    printer.space();
    printer.put(sign::EQUALS);
}

fn part_name(printer: &mut Printer, part: Option<usize>) {
    printer.put_in(Tone::Heading, sign::DERIVATION);
    part.into_iter().for_each(|number| printer.put_in(Tone::Heading, Atom::Index(number)));
}

impl TreeLayout {
    pub fn new(levels: &Levels, notation: Notation, area: Area) -> TreeLayout {
        let mut judgements = Judgements::new(notation);
        judgements.name_terms(&levels.nodes);
        let set = |judgements: &Judgements| {
            builder::layout(levels.nodes[0], levels.count, judgements, area)
        };
        // A tree that stands whole as it is keeps its contexts written out.
        let stands_whole = |tree: &TreeLayout| tree.parts.is_empty() && !tree.root.is_broken();
        let plain =
            (levels.nodes.len() <= SMALL_TREE || !area.names_contexts).then(|| set(&judgements));
        plain.filter(|tree| !area.names_contexts || stands_whole(tree)).unwrap_or_else(|| {
            judgements.name_contexts(&levels.nodes);
            set(&judgements)
        })
    }

    /// Each part under its number, then the root.
    pub fn trees(&self) -> impl Iterator<Item = (Option<usize>, &LayoutNode)> {
        (1..).map(Some).zip(&self.parts).chain([(None, &self.root)])
    }
}
