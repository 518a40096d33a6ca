//! An answer set in lines and parts for an area. LaTeX, Typst and HTML only spell it.

use super::diagram::Diagram;
use super::subject::ExportSubject;
use super::tabular::{DraftRow, Tabular};
use crate::base::stack::deep;
use crate::lang::proof::{Chain, Derivation};
use crate::reduce::rewrite::Graph;
use crate::reduce::trace::Stage;
use crate::render::answer::{Answer, Trace};
use crate::render::lines::Medium;
use crate::render::markup::{Atom, Markup, Tone};
use crate::render::notation::{Notation, Printer};
use crate::render::tree::{Area, LayoutNode, Levels, TreeLayout};
use crate::render::{sign, wording};

/// The text of an A4 page in a 10-point font, and a laptop's window.
pub const PAGE: Area = Area { medium: Medium::Paper, width: 930, rows: 30, names_contexts: true };
pub const WINDOW: Area =
    Area { medium: Medium::Paper, width: 1200, rows: 30, names_contexts: true };

/// What `𝒟₁ =` takes before a part.
const NAME_OF_A_PART: usize = 70;

const LINES_OF_A_PIECE: usize = 12;
const LINES_OF_A_MATRIX: usize = 40;

const SHORTENED: &str = "Dots stand for what is too large to read; `:set show all` keeps it.";

pub struct ExportLayout<'a> {
    pub subject: ExportSubject<'a>,
    /// From the top of the page down.
    pub panels: Vec<Panel>,
}

#[derive(Clone)]
pub enum Panel {
    Heading(String),
    Tabular(Tabular),
    /// The steps of a trace or a chain, which a slide or a browser shows one at a time.
    Steps(Tabular),
    /// One part of a derivation. Where there are several, the root has the number 0.
    Part {
        number: Option<usize>,
        root: LayoutNode,
    },
    /// The figures of rules, side by side.
    Figures(Vec<LayoutNode>),
    Diagram(Diagram),
}

/// Makes the panels of a layout.
pub struct PanelBuilder<'a> {
    pub notation: Notation<'a>,
    pub area: Area,
    /// The rows of a table that are kept.
    pub most_rows: usize,
    pub panels: Vec<Panel>,
    notes: Vec<DraftRow>,
    is_shortened: bool,
}

impl<'a> ExportLayout<'a> {
    pub fn new(
        subject: ExportSubject<'a>,
        notation: Notation,
        area: Area,
        most_rows: Option<usize>,
    ) -> ExportLayout<'a> {
        let (panels, notes, most_rows) = (Vec::new(), Vec::new(), most_rows.unwrap_or(usize::MAX));
        let mut builder =
            PanelBuilder { notation, area, most_rows, panels, notes, is_shortened: false };
        match subject.answer {
            Answer::Tree(tree, options) => builder.tree(tree, options.height),
            Answer::Chain(chain) => builder.chain(chain),
            Answer::Trace(trace) => builder.trace(trace),
            Answer::Graph(graph) => builder.graph(graph),
            Answer::Card(rule) => builder.card(rule),
            Answer::Rules(lists) => builder.rules(lists),
            Answer::Matrix(matrix) => builder.matrix(matrix),
            Answer::State(state) => builder.state(state),
            Answer::Distribution(outcomes) => builder.distribution(outcomes),
            Answer::Sample { runs, tallies } => builder.sample(*runs, tallies),
            _ => {}
        }
        if builder.is_shortened {
            builder.note(SHORTENED);
        }
        wording::caveats(subject.answer, notation.scope).iter().for_each(|it| builder.note(it));
        let notes = std::mem::take(&mut builder.notes);
        builder.rows(&notes);
        ExportLayout { subject, panels: builder.panels }
    }

    /// The panels with each long table cut into pieces, between which a page may end. TeX could not
    /// hold a long one in its memory.
    pub fn on_pages(&self) -> Vec<Panel> {
        let pieces = |panel: &Panel| match panel {
            Panel::Tabular(table) | Panel::Steps(table) => {
                let lines = if table.is_matrix { LINES_OF_A_MATRIX } else { LINES_OF_A_PIECE };
                table.pieces(lines).into_iter().map(Panel::Tabular).collect()
            }
            other => vec![other.clone()],
        };
        self.panels.iter().flat_map(pieces).collect()
    }
}

impl<'a> PanelBuilder<'a> {
    pub fn formula(&mut self, content: impl FnOnce(&mut Printer<'a>)) -> Markup {
        let markup = self.notation.indented(content);
        self.is_shortened |= markup.shortened.is_some();
        markup
    }

    pub fn row(
        &mut self,
        lead: impl FnOnce(&mut Printer<'a>),
        formula: impl FnOnce(&mut Printer<'a>),
    ) -> DraftRow {
        DraftRow { lead: self.notation.write(lead), ..self.formula(formula).into() }
    }

    pub fn rows(&mut self, rows: &[DraftRow]) {
        if !rows.is_empty() {
            self.panels.push(Panel::Tabular(Tabular::new(rows, self.area.width)));
        }
    }

    /// A sentence for the foot of the page.
    pub fn note(&mut self, words: &str) {
        self.note_with(|printer| printer.words_in(Tone::Faint, words));
    }

    pub fn note_with(&mut self, content: impl FnOnce(&mut Printer<'a>)) {
        self.notes.push(self.notation.write(content).into());
    }

    fn tree(&mut self, tree: &Derivation, height: Option<usize>) {
        let area = Area { width: self.area.width - NAME_OF_A_PART, ..self.area };
        let levels = Levels::of(tree, self.notation.room, height);
        let layout = TreeLayout::new(&levels, self.notation, area);
        self.is_shortened |= layout.shortened.is_some() || levels.is_too_large;
        self.rows(&Vec::from_iter(layout.legend.iter().cloned().map(DraftRow::from)));
        for (part, root) in layout.trees() {
            let number = part.or((!layout.parts.is_empty()).then_some(0));
            self.panels.push(Panel::Part { number, root: root.clone() });
        }
        for reason in &layout.failures {
            let row = self.row(|it| it.put_in(Tone::Bad, sign::FAILED), |it| it.text(reason));
            self.notes.push(row);
        }
    }

    fn chain(&mut self, chain: &Chain) {
        let mut rows = vec![self.formula(|printer| printer.ty(&chain.start)).into()];
        for link in &chain.links {
            let row = self.row(|it| it.put(wording::relation(link.relation)), |it| it.ty(&link.ty));
            rows.push(DraftRow { reason: self.formula(|it| it.justification(link)), ..row });
        }
        self.panels.push(Panel::Steps(Tabular::new(&rows, self.area.width)));
    }

    /// Only a browser can open a call, so it alone is given the steps inside.
    fn trace(&mut self, trace: &Trace) {
        let opens = self.area == WINDOW;
        let mut rows = vec![self.formula(|printer| printer.first_term(trace)).into()];
        rows.extend(trace.stages.iter().map(|stage| self.stage(trace, stage, opens)));
        self.panels.push(Panel::Steps(Tabular::new(&rows, self.area.width)));
    }

    fn stage(&mut self, trace: &Trace, stage: &Stage, opens: bool) -> DraftRow {
        let row = self.row(|it| it.heading(stage), |it| it.arrival(trace, stage));
        let inner = stage.inner.iter().filter(|_| opens);
        DraftRow { inner: inner.map(|it| deep(|| self.stage(trace, it, opens))).collect(), ..row }
    }

    /// The terms under their numbers, and where no diagram shows them, the steps from each.
    fn graph(&mut self, graph: &Graph) {
        let diagram = Diagram::new(graph, self.notation).filter(|it| it.fits(self.area));
        let number = |printer: &mut Printer, vertex: usize| {
            printer.put_in(Tone::Heading, Atom::Word(format!("[{}]", vertex + 1)));
        };
        let mut rows = Vec::new();
        for (position, vertex) in graph.vertices.iter().enumerate() {
            rows.push(self.row(|it| number(it, position), |it| it.vertex(vertex)));
            for edge in vertex.edges.iter().flatten().filter(|_| diagram.is_none()) {
                let step = self.formula(|printer| {
                    printer.put(sign::STEP);
                    printer.space();
                    number(printer, edge.target);
                    printer.remark(|printer| printer.edge(edge));
                });
                rows.push(step.into());
            }
        }
        self.panels.extend(diagram.map(Panel::Diagram));
        self.rows(&rows);
        self.note(&wording::graph_summary(graph));
    }
}
