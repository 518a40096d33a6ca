//! Cuts a derivation into named parts, until each fits its area.

use std::cmp::Reverse;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::{Area, Judgements, LayoutNode, Top, TreeLayout, label, part_name};
use crate::base::stack::deep;
use crate::lang::diagnostic::Text;
use crate::lang::proof::{Derivation, Justification};
use crate::render::lines::{Line, Medium, widest};
use crate::render::markup::{Atom, Markup, Tone};
use crate::render::notation::Printer;
use crate::render::sign;

/// The lines that a judgement may take to keep its place beside another.
const TALLEST_NEIGHBOUR: usize = 2;

/// A judgement of no more columns than this is not broken to make room.
const SHORT_JUDGEMENT: usize = 32;

/// Sets so many levels of a tree.
pub fn layout(tree: &Derivation, levels: usize, judgements: &Judgements, area: Area) -> TreeLayout {
    let (parts, failures, numbers, tall) = Default::default();
    let mut builder =
        LayoutBuilder { judgements, area, parts, failures, numbers, tall, shortened: None };
    let root = builder.node(tree, levels);
    let LayoutBuilder { parts, failures, tall, shortened, .. } = builder;
    let legend: Vec<Markup> = judgements.legend().into_iter().chain(tall.into_values()).collect();
    let shortened = legend.iter().map(|entry| entry.shortened).fold(shortened, Option::max);
    TreeLayout { legend, parts, root, failures, shortened }
}

struct LayoutBuilder<'a> {
    judgements: &'a Judgements<'a>,
    area: Area,
    parts: Vec<LayoutNode>,
    failures: Vec<Text>,
    /// The parts by the identity of their derivations, so that a shared subtree is set once.
    numbers: FxHashMap<usize, usize>,
    /// The legend of the judgements that are too tall to stand in a tree on paper, by identity.
    tall: IndexMap<usize, Markup>,
    shortened: Option<u64>,
}

impl LayoutBuilder<'_> {
    fn node(&mut self, tree: &Derivation, levels: usize) -> LayoutNode {
        if let Some(part) = self.numbers.get(&tree.identity()) {
            return self.reference(tree, *part);
        }
        if levels <= 1 && !tree.premises().is_empty() {
            let dots = self.line(|printer| printer.put_in(Tone::Faint, sign::ELIDED));
            return self.leaf(tree, Top::Caption(dots), self.area.width);
        }
        let premises =
            tree.premises().iter().map(|premise| deep(|| self.node(premise, levels - 1)));
        let premises: Vec<LayoutNode> = premises.collect();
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
        let node = self.leaf(tree, top, self.area.width);
        if premises.is_empty() { node } else { self.fitted(LayoutNode { premises, ..node }, tree) }
    }

    /// Gives up detail in the premises, the widest subtree first, until the inference fits.
    fn fitted(&mut self, mut node: LayoutNode, tree: &Derivation) -> LayoutNode {
        let sources = tree.premises();
        let is_crowded = self.area.medium.columns(7 * sources.len()) > self.area.width;
        let below = node.shape.height();
        for (premise, source) in node.premises.iter_mut().zip(sources) {
            while is_crowded && !premise.is_bare_name() {
                self.shrink(premise, source);
            }
            if premise.shape.height() + below > self.area.rows && !premise.premises.is_empty() {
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

    fn fits(&self, node: &mut LayoutNode) -> bool {
        node.measure(self.area);
        // On paper a conclusion that cannot be broken may be wider than the page by itself.
        node.shape.width <= self.area.width.max(widest(&node.conclusion) + node.top.room(self.area))
    }

    /// Tries to make room by breaking the judgement of one leaf over more lines.
    fn fits_narrowed(&mut self, node: &mut LayoutNode, sources: &[Derivation]) -> bool {
        // A part that is named already gives up its judgement first.
        if node.premises.iter().any(|premise| premise.part.is_some() && !premise.is_bare_name()) {
            return false;
        }
        let excess = node.shape.width.saturating_sub(self.area.width);
        for (position, source) in sources.iter().enumerate().rev() {
            let leaf = &node.premises[position];
            let is_long =
                leaf.shape.width > self.area.medium.columns(SHORT_JUDGEMENT).max(2 * excess);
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
    fn shrink(&mut self, premise: &mut LayoutNode, source: &Derivation) {
        if let Some(part) = premise.part {
            *premise = self.bare_name(part);
            return;
        }
        let part = self.parts.len() + 1;
        self.numbers.insert(source.identity(), part);
        let reference = self.reference(source, part);
        self.parts.push(std::mem::replace(premise, reference));
    }

    fn reference(&mut self, tree: &Derivation, part: usize) -> LayoutNode {
        let name = self.line(|printer| part_name(printer, Some(part)));
        let node = self.leaf(tree, Top::Caption(name), self.area.width);
        let is_short = node.conclusion.len() <= TALLEST_NEIGHBOUR;
        if is_short { LayoutNode { part: Some(part), ..node } } else { self.bare_name(part) }
    }

    /// With more premises than fit side by side, their names run over several lines.
    fn listed(&self, mut node: LayoutNode) -> LayoutNode {
        let parts: Vec<usize> = node.premises.iter().filter_map(|premise| premise.part).collect();
        let list = self.names(&parts, self.area.width.saturating_sub(node.top.room(self.area)));
        node.premises = vec![list];
        node.measure(self.area);
        node
    }

    fn bare_name(&self, part: usize) -> LayoutNode {
        self.names(&[part], self.area.width)
    }

    fn names(&self, parts: &[usize], width: usize) -> LayoutNode {
        let names = self.judgements.notation.write(|printer| {
            printer.separated(parts, Printer::comma, |it, part| part_name(it, Some(*part)));
        });
        LayoutNode {
            part: parts.first().copied(),
            ..LayoutNode::leaf(&names, Top::Nothing, Area { width, ..self.area })
        }
    }

    fn leaf(&mut self, tree: &Derivation, top: Top, width: usize) -> LayoutNode {
        let judgement = self.judgements.write(tree.conclusion());
        self.shortened = self.shortened.max(judgement.shortened);
        let area = Area { width, ..self.area };
        let node = LayoutNode::leaf(&judgement, top, area);
        let is_tall = node.conclusion.len() > area.rows / 2 && area.medium == Medium::Paper;
        if !is_tall || width < self.area.width {
            return node;
        }
        let number = 1 + self.tall.get_index_of(&tree.identity()).unwrap_or(self.tall.len());
        let (name, legend) = self.judgements.named(number, tree.conclusion());
        self.tall.insert(tree.identity(), legend);
        LayoutNode::leaf(&name, node.top, area)
    }

    fn line(&self, content: impl FnOnce(&mut Printer)) -> Line {
        self.area.medium.line(self.judgements.notation.write(content))
    }
}

/// Whether each further line of a judgement starts with its `:` or `≼`.
fn breaks_at_relations(node: &LayoutNode) -> bool {
    let relations = [sign::COLON, sign::SUBTYPE, sign::BELOW].map(Atom::from);
    let mut starts = node.conclusion.iter().skip(1).map(|line| line.glyphs.first());
    starts.all(|start| start.is_some_and(|glyph| relations.contains(&glyph.atom)))
}
