//! Sets a derivation for a page of any medium, cut into named parts where it does not fit.

mod judgements;
mod shape;

use std::cmp::Reverse;

pub use judgements::Judgements;
use rustc_hash::FxHashMap;
use shape::{Shape, Sizes};

use super::lines::{Line, Medium, widest};
use super::markup::{Atom, Markup, Tone};
use super::notation::{Notation, Printer};
use super::sign;
use crate::base::stack::deep;
use crate::lang::diagnostic::Text;
use crate::lang::proof::{Derivation, Justification};

/// The rows of one part: a tall screen, or a page.
const TALLEST_PART: usize = 40;

/// The lines that a judgement may take to keep its place beside another.
const TALLEST_NEIGHBOUR: usize = 2;

/// A judgement of no more columns than this is not broken to make room.
const SHORT_JUDGEMENT: usize = 32;

/// A derivation, set.
pub struct Plan {
    /// What the names of contexts stand for.
    pub legend: Vec<Markup>,
    /// 𝒟₁, 𝒟₂, …, each before its use.
    pub parts: Vec<Node>,
    pub root: Node,
    pub failures: Vec<Text>,
    /// The size of the largest formula that is shortened, if any is.
    pub shortened: Option<u64>,
}

#[derive(Clone)]
pub struct Node {
    pub conclusion: Vec<Line>,
    pub top: Top,
    pub premises: Vec<Node>,
    /// The number of the part that it stands for.
    pub part: Option<usize>,
    pub shape: Shape,
}

/// What stands directly above a conclusion.
#[derive(Clone)]
pub enum Top {
    Nothing,
    /// A bar with its label.
    Bar(Line),
    /// The same, where nothing is proved yet.
    Dots(Line),
    /// The name of a part, or the `⋮` of what is left out.
    Caption(Line),
}

/// The nodes of a tree, level by level from the root, as far as whole levels fit in `most`; and
/// the number of those levels, if some are left out.
pub fn levels(tree: &Derivation, most: Option<usize>) -> (Vec<&Derivation>, Option<usize>) {
    let (mut nodes, mut start, mut depth) = (vec![tree], 0, 0);
    while start < nodes.len() {
        let next: Vec<_> = nodes[start..].iter().flat_map(|node| node.premises()).collect();
        depth += 1;
        if most.is_some_and(|most| nodes.len() + next.len() > most) && !next.is_empty() {
            return (nodes, Some(depth));
        }
        start = nodes.len();
        nodes.extend(next);
    }
    (nodes, None)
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

impl Plan {
    /// Shows at most about `most` judgements: those nearest to the root.
    pub fn new(
        tree: &Derivation,
        notation: Notation,
        (medium, width): (Medium, usize),
        most: Option<usize>,
    ) -> Plan {
        let (nodes, depth) = levels(tree, most);
        let mut judgements = Judgements::new(notation);
        let set = |judgements: &Judgements| {
            let (parts, failures, numbers) = Default::default();
            let mut setter =
                Setter { judgements, medium, width, parts, failures, numbers, shortened: None };
            let root = setter.node(tree, depth.unwrap_or(usize::MAX));
            let Setter { parts, failures, shortened, .. } = setter;
            Plan { legend: judgements.legend(), parts, root, failures, shortened }
        };
        // A tree that stands whole as it is keeps its contexts written out.
        let whole = (nodes.len() <= TALLEST_PART).then(|| set(&judgements));
        whole.filter(|plan| plan.parts.is_empty() && !plan.root.is_broken()).unwrap_or_else(|| {
            judgements.name_contexts(nodes.into_iter());
            set(&judgements)
        })
    }

    /// Each part under its number, then the root.
    pub fn trees(&self) -> impl Iterator<Item = (Option<usize>, &Node)> {
        (1..).map(Some).zip(&self.parts).chain([(None, &self.root)])
    }
}

impl Node {
    fn is_broken(&self) -> bool {
        self.conclusion.len() > 1 || self.premises.iter().any(Node::is_broken)
    }

    fn is_bare_name(&self) -> bool {
        self.part.is_some() && matches!(self.top, Top::Nothing)
    }
}

struct Setter<'a> {
    judgements: &'a Judgements<'a>,
    medium: Medium,
    width: usize,
    parts: Vec<Node>,
    failures: Vec<Text>,
    /// The parts by the identity of their derivations, so that a shared subtree is set once.
    numbers: FxHashMap<usize, usize>,
    shortened: Option<u64>,
}

impl Setter<'_> {
    fn node(&mut self, tree: &Derivation, levels: usize) -> Node {
        if let Some(part) = self.numbers.get(&tree.identity()) {
            return self.reference(tree, *part);
        }
        if levels <= 1 && !tree.premises().is_empty() {
            let dots = self.line(|printer| printer.put_in(Tone::Faint, sign::ELIDED));
            return self.leaf(tree, Top::Caption(dots), self.width);
        }
        let premises =
            tree.premises().iter().map(|premise| deep(|| self.node(premise, levels - 1)));
        let premises: Vec<Node> = premises.collect();
        let label = self.line(|printer| label(printer, tree.justification()));
        let top = match tree.justification() {
            Justification::Folded(_) if premises.is_empty() => Top::Nothing,
            Justification::Rule(_) | Justification::Folded(_) => Top::Bar(label),
            Justification::Open => Top::Dots(label),
            Justification::Failed(reason) => {
                self.failures.push(reason.clone());
                Top::Dots(label)
            }
        };
        let node = self.leaf(tree, top, self.width);
        if premises.is_empty() { node } else { self.fitted(Node { premises, ..node }, tree) }
    }

    /// Gives up detail in the premises, the widest subtree first, until the inference fits.
    fn fitted(&mut self, mut node: Node, tree: &Derivation) -> Node {
        let sources = tree.premises();
        let is_crowded = self.medium.columns(7 * sources.len()) > self.width;
        for (premise, source) in node.premises.iter_mut().zip(sources) {
            while is_crowded && !premise.is_bare_name() {
                self.shrink(premise, source);
            }
            if premise.shape.height() > TALLEST_PART - 2 && !premise.premises.is_empty() {
                self.shrink(premise, source);
            }
        }
        while !self.fits(&mut node) && !self.fits_narrowed(&mut node, sources) {
            let candidates = node.premises.iter_mut().zip(sources);
            let candidates = candidates.filter(|(premise, _)| !premise.is_bare_name());
            let next = candidates.min_by_key(|(premise, _)| {
                (premise.part.is_none(), premise.premises.is_empty(), Reverse(premise.shape.width))
            });
            let Some((premise, source)) = next else { return self.listed(node) };
            self.shrink(premise, source);
        }
        node
    }

    fn fits(&self, node: &mut Node) -> bool {
        self.measure(node);
        // On paper a conclusion that cannot be broken may be wider than the page by itself.
        node.shape.width <= self.width.max(widest(&node.conclusion) + self.room_for(&node.top))
    }

    /// Tries to make room by breaking the judgement of one leaf over more lines.
    fn fits_narrowed(&mut self, node: &mut Node, sources: &[Derivation]) -> bool {
        // A part that is named already gives up its judgement first.
        if node.premises.iter().any(|premise| premise.part.is_some() && !premise.is_bare_name()) {
            return false;
        }
        let excess = node.shape.width.saturating_sub(self.width);
        for (position, source) in sources.iter().enumerate().rev() {
            let leaf = &node.premises[position];
            let is_long = leaf.shape.width > self.medium.columns(SHORT_JUDGEMENT).max(2 * excess);
            if !leaf.premises.is_empty() || leaf.part.is_some() || !is_long {
                continue;
            }
            let narrow = self.leaf(source, leaf.top.clone(), leaf.shape.width - excess);
            if narrow.conclusion.len() <= TALLEST_NEIGHBOUR && breaks_at_relations(&narrow) {
                let wide = std::mem::replace(&mut node.premises[position], narrow);
                if self.fits(node) {
                    return true;
                }
                node.premises[position] = wide;
            }
        }
        false
    }

    /// A subtree becomes a part's name over its conclusion, and that becomes the name alone.
    fn shrink(&mut self, premise: &mut Node, source: &Derivation) {
        if let Some(part) = premise.part {
            *premise = self.bare_name(part);
            return;
        }
        let part = self.parts.len() + 1;
        self.numbers.insert(source.identity(), part);
        let reference = self.reference(source, part);
        self.parts.push(std::mem::replace(premise, reference));
    }

    fn reference(&mut self, tree: &Derivation, part: usize) -> Node {
        let name = self.line(|printer| part_name(printer, Some(part)));
        let node = self.leaf(tree, Top::Caption(name), self.width);
        let is_short = node.conclusion.len() <= TALLEST_NEIGHBOUR;
        if is_short { Node { part: Some(part), ..node } } else { self.bare_name(part) }
    }

    /// With more premises than fit side by side, their names run over several lines.
    fn listed(&self, mut node: Node) -> Node {
        let parts: Vec<usize> = node.premises.iter().filter_map(|premise| premise.part).collect();
        let list = self.names(&parts, self.width.saturating_sub(self.room_for(&node.top)));
        node.premises = vec![list];
        self.measure(&mut node);
        node
    }

    fn bare_name(&self, part: usize) -> Node {
        self.names(&[part], self.width)
    }

    fn names(&self, parts: &[usize], width: usize) -> Node {
        let names = self.judgements.notation.write(|printer| {
            for (position, part) in parts.iter().enumerate() {
                if position > 0 {
                    printer.comma();
                }
                part_name(printer, Some(*part));
            }
        });
        Node { part: parts.first().copied(), ..self.standing(&names, Top::Nothing, width) }
    }

    fn leaf(&mut self, tree: &Derivation, top: Top, width: usize) -> Node {
        let judgement = self.judgements.write(tree.conclusion());
        self.shortened = self.shortened.max(judgement.shortened);
        self.standing(&judgement, top, width)
    }

    fn standing(&self, conclusion: &Markup, top: Top, width: usize) -> Node {
        let conclusion = self.medium.lines(conclusion, width.saturating_sub(self.room_for(&top)));
        let (premises, shape) = Default::default();
        let mut node = Node { conclusion, top, premises, part: None, shape };
        self.measure(&mut node);
        node
    }

    fn measure(&self, node: &mut Node) {
        let (least, label) = match &node.top {
            Top::Nothing => (0, None),
            Top::Caption(caption) => (caption.width, Some(0)),
            top => (0, Some(self.room_for(top))),
        };
        let conclusion = widest(&node.conclusion).max(least);
        let sizes = Sizes { conclusion, rows: node.conclusion.len(), label };
        let premises: Vec<&Shape> = node.premises.iter().map(|premise| &premise.shape).collect();
        node.shape = Shape::new(&premises, &sizes, self.medium, self.width);
    }

    fn room_for(&self, top: &Top) -> usize {
        match top {
            Top::Bar(label) | Top::Dots(label) => self.medium.columns(1) + label.width,
            Top::Nothing | Top::Caption(_) => 0,
        }
    }

    fn line(&self, content: impl FnOnce(&mut Printer)) -> Line {
        self.medium.line(self.judgements.notation.write(content))
    }
}

/// Whether each further line of a judgement starts with its `:` or `≼`.
fn breaks_at_relations(node: &Node) -> bool {
    let relations = [sign::COLON, sign::SUBTYPE, sign::BELOW].map(Atom::from);
    let mut starts = node.conclusion.iter().skip(1).map(|line| line.glyphs.first());
    starts.all(|start| start.is_some_and(|glyph| relations.contains(&glyph.atom)))
}
