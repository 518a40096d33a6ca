//! An export as slides: a tree grows by one rule on each, and a trace advances by one step.

use super::layout::{ExportLayout, Panel};
use super::tabular::{TableRow, Tabular};
use crate::render::lines::{Line, Medium};
use crate::render::markup::Atom;
use crate::render::tree::{Area, LayoutNode, Top};
use crate::render::{sign, wording};

/// The body of a slide of 160 × 90 mm in a 10-point font. A slide must be read without the
/// ones before it, so contexts are written out.
pub const SLIDE: Area = Area { medium: Medium::Paper, width: 820, rows: 10, names_contexts: false };

/// Heights as `Medium::Paper` counts: of a slide's body, of a line in a table or in a tree, and
/// between two panels.
const HEIGHT: usize = SLIDE.rows * TREE_LINE + 20;
const TABLE_LINE: usize = 32;
pub const TREE_LINE: usize = 40;
const BETWEEN_PANELS: usize = 24;
const TABLE_LINES: usize = HEIGHT / TABLE_LINE;

/// What LaTeX and Typst are written from.
pub enum Sheets<'a> {
    Pages(ExportLayout<'a>),
    Slides(Vec<Slide>),
}

pub struct Slide {
    pub title: String,
    pub panels: Vec<Panel>,
}

pub fn counted(slides: &[Slide]) -> String {
    wording::counted(slides.len() as u64, "slide")
}

pub fn of(layout: ExportLayout) -> Vec<Slide> {
    let mut deck = Deck { title: layout.subject.title().into(), slides: Vec::new(), used: None };
    let mut panels = layout.panels;
    root_first(&mut panels);
    for panel in panels {
        match panel {
            Panel::Heading(title) => (deck.title, deck.used) = (title, None),
            Panel::Part { number, root } => deck.grow(number, &root),
            Panel::Steps(steps) => deck.advance(&steps),
            Panel::Tabular(tabular) => {
                tabular.pieces(TABLE_LINES).into_iter().for_each(|it| deck.add(Panel::Tabular(it)));
            }
            Panel::Figures(_) | Panel::Diagram(_) => deck.add(panel),
        }
    }
    deck.slides
}

struct Deck {
    title: String,
    slides: Vec<Slide>,
    /// The height that is taken on the last slide, where more may go on it.
    used: Option<usize>,
}

impl Deck {
    /// On the last slide if there is room.
    fn add(&mut self, panel: Panel) {
        let used = self.used.map(|used| used + BETWEEN_PANELS + height(&panel));
        match self.slides.last_mut().filter(|_| used.is_some_and(|used| used <= HEIGHT)) {
            Some(slide) => {
                slide.panels.push(panel);
                self.used = used;
            }
            None => self.start(self.title.clone(), panel),
        }
    }

    fn start(&mut self, title: String, panel: Panel) {
        self.used = Some(height(&panel));
        self.slides.push(Slide { title, panels: vec![panel] });
    }

    /// From the bare conclusion upwards, left premises first. What is hidden keeps its place.
    fn grow(&mut self, number: Option<usize>, root: &LayoutNode) {
        for shown in 0.. {
            let (mut root, mut allowed) = (root.clone(), shown);
            let is_whole = reveal(&mut root, &mut allowed);
            self.start(self.title.clone(), Panel::Part { number, root });
            if is_whole {
                return;
            }
        }
    }

    /// Steps gather on a slide until it is full. The next starts with the last of them.
    fn advance(&mut self, steps: &Tabular) {
        let mut shown: Vec<TableRow> = Vec::new();
        let last = steps.rows.len() - 1;
        for (step, row) in steps.rows.iter().enumerate() {
            for piece in row.pieces(TABLE_LINES) {
                let fits = |rows: &[TableRow]| {
                    rows.iter().map(TableRow::height).sum::<usize>() + piece.height() <= TABLE_LINES
                };
                if !fits(&shown) {
                    shown = shown.split_off(shown.len() - 1);
                    shown.truncate(fits(&shown).into());
                }
                shown.push(piece);
                let title = match step {
                    0 => self.title.clone(),
                    _ => format!("{}: step {step} of {last}", self.title),
                };
                self.start(title, Panel::Steps(steps.with_rows(shown.clone())));
            }
        }
    }
}

fn height(panel: &Panel) -> usize {
    match panel {
        Panel::Heading(_) => 0,
        Panel::Tabular(tabular) | Panel::Steps(tabular) => tabular.height() * TABLE_LINE,
        Panel::Part { root, .. } => root.shape.height() * TREE_LINE,
        Panel::Figures(nodes) => {
            nodes.iter().map(|node| node.shape.height()).max().unwrap_or(0) * TREE_LINE
        }
        Panel::Diagram(diagram) => diagram.height(),
    }
}

/// Hides all but so many inferences, and says whether nothing is hidden.
fn reveal(node: &mut LayoutNode, allowed: &mut usize) -> bool {
    if !matches!(node.top, Top::Bar(_) | Top::Dots(_)) {
        return true;
    }
    node.is_hidden = *allowed == 0;
    *allowed = allowed.saturating_sub(1);
    let above = node.premises.iter_mut().map(|premise| reveal(premise, allowed));
    above.filter(|is_whole| !is_whole).count() == 0 && !node.is_hidden
}

/// On paper each part stands before its use. On slides it follows it, so the numbers turn round.
fn root_first(panels: &mut [Panel]) {
    let is_part = |panel: &Panel| matches!(panel, Panel::Part { .. });
    for parts in panels.chunk_by_mut(|one, other| is_part(one) && is_part(other)) {
        parts.reverse();
        let count = parts.len();
        for part in parts {
            if let Panel::Part { number: Some(number), root } = part {
                *number = (count - *number) % count;
                renumber(root, count);
            }
        }
    }
}

fn renumber(node: &mut LayoutNode, count: usize) {
    let caption = if let Top::Caption(line) = &mut node.top { Some(line) } else { None };
    for Line { glyphs, .. } in node.conclusion.iter_mut().chain(caption) {
        let mut follows_name = false;
        for glyph in glyphs {
            if let (true, Atom::Index(number)) = (follows_name, &mut glyph.atom) {
                *number = count - *number;
            }
            follows_name = glyph.atom == sign::DERIVATION.into();
        }
    }
    node.premises.iter_mut().for_each(|premise| renumber(premise, count));
}
