//! One inference of a derivation that is set, with all that stands above it.

use super::Area;
use super::shape::{InferenceShape, Sizes};
use crate::render::lines::{Line, widest};
use crate::render::markup::Markup;

#[derive(Clone)]
pub struct LayoutNode {
    pub conclusion: Vec<Line>,
    pub top: Top,
    pub premises: Vec<LayoutNode>,
    /// The number of the part that it stands for.
    pub part: Option<usize>,
    /// Whether a slide leaves what stands above the conclusion for later.
    pub is_hidden: bool,
    pub shape: InferenceShape,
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

impl LayoutNode {
    /// A conclusion with no premises yet, broken to leave room for its label.
    pub fn leaf(conclusion: &Markup, top: Top, area: Area) -> LayoutNode {
        let conclusion = area.medium.lines(conclusion, area.width.saturating_sub(top.room(area)));
        let (premises, shape) = Default::default();
        let mut node =
            LayoutNode { conclusion, top, premises, part: None, is_hidden: false, shape };
        node.measure(area);
        node
    }

    /// A rule's figure. Premises that do not fit side by side stand under each other.
    pub fn figure(premises: &[Markup], label: Line, conclusion: &Markup, area: Area) -> LayoutNode {
        let mut node = LayoutNode::leaf(conclusion, Top::Bar(label), area);
        let above = Area { width: area.width.saturating_sub(node.top.room(area)), ..area };
        node.premises =
            premises.iter().map(|it| LayoutNode::leaf(it, Top::Nothing, above)).collect();
        node.measure(area);
        if node.shape.width > area.width && !node.premises.is_empty() {
            let lines = node.premises.split_off(1).into_iter().flat_map(|it| it.conclusion);
            node.premises[0].conclusion.extend(lines);
            node.premises[0].measure(area);
            node.measure(area);
        }
        node
    }

    pub(super) fn measure(&mut self, area: Area) {
        let (least, label) = match &self.top {
            Top::Nothing => (0, None),
            Top::Caption(caption) => (caption.width, Some(0)),
            top => (0, Some(top.room(area))),
        };
        let conclusion = widest(&self.conclusion).max(least);
        let sizes = Sizes { conclusion, rows: self.conclusion.len(), label };
        let premises: Vec<_> = self.premises.iter().map(|premise| &premise.shape).collect();
        self.shape = InferenceShape::new(&premises, &sizes, area.medium, area.width);
    }

    pub(super) fn is_broken(&self) -> bool {
        self.conclusion.len() > 1 || self.premises.iter().any(LayoutNode::is_broken)
    }

    pub(super) fn is_bare_name(&self) -> bool {
        self.part.is_some() && matches!(self.top, Top::Nothing)
    }
}

impl Top {
    /// What it takes to the right of the bar.
    pub(super) fn room(&self, area: Area) -> usize {
        match self {
            Top::Bar(label) | Top::Dots(label) => area.medium.columns(1) + label.width,
            Top::Nothing | Top::Caption(_) => 0,
        }
    }
}
