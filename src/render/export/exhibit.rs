//! What is exported, set in lines and parts for a page. LaTeX, Typst and HTML only spell it.

use super::diagram::Diagram;
use crate::kernel::{CheckedChain, ProofStatus, ShownTree};
use crate::lang::proof::Chain;
use crate::reduce::rewrite::Graph;
use crate::render::answer::{Answer, Trace};
use crate::render::lines::{Line, Medium, widest};
use crate::render::markup::{Atom, Markup, Tone};
use crate::render::notation::{Notation, Printer};
use crate::render::tree::{self, Plan};
use crate::render::{sign, wording};

/// The text of an A4 page in a 10-point font, and a laptop's window, as [`Medium::Paper`] counts.
pub const PAGE: usize = 930;
pub const WINDOW: usize = 1200;

/// What `𝒟₁ =` takes before a part.
const HEADING: usize = 60;

#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Tree(&'a ShownTree),
    Chain(&'a CheckedChain),
    Trace(&'a Trace),
    Graph(&'a Graph),
}

/// Each piece that it has, from the top of the page down.
pub struct Exhibit<'a> {
    pub subject: Subject<'a>,
    pub diagram: Option<Diagram>,
    pub rows: Vec<Row>,
    pub plan: Option<Plan>,
    pub notes: Vec<Row>,
    pub width: usize,
}

/// A formula, with what leads to it on its left and perhaps a reason on its right.
pub struct Row {
    pub lead: Line,
    pub lines: Vec<Line>,
    pub reason: Line,
}

impl<'a> Subject<'a> {
    pub fn of(answer: &'a Answer) -> Option<Subject<'a>> {
        match answer {
            Answer::Tree(tree) => Some(Subject::Tree(tree)),
            Answer::Chain(chain) => Some(Subject::Chain(chain)),
            Answer::Trace(trace) => Some(Subject::Trace(trace)),
            Answer::Graph(graph) => Some(Subject::Graph(graph)),
            _ => None,
        }
    }

    /// The command that shows it.
    pub fn kind(self) -> &'static str {
        match self {
            Subject::Tree(_) => "tree",
            Subject::Chain(_) => "sub",
            Subject::Trace(_) => "trace",
            Subject::Graph(_) => "graph",
        }
    }
}

impl<'a> Exhibit<'a> {
    pub fn new(subject: Subject<'a>, notation: Notation, width: usize) -> Exhibit<'a> {
        let mut rows = Draft { notation, rows: Vec::new() };
        let mut notes = Draft { notation, rows: Vec::new() };
        let (mut diagram, mut plan) = (None, None);
        match subject {
            Subject::Tree(derivation) => {
                let page = (Medium::Paper, width - HEADING);
                let set = plan.insert(Plan::new(derivation, notation, page, notation.room));
                rows.rows.extend(
                    set.legend.iter().map(|it| [Markup::default(), it.clone(), Markup::default()]),
                );
                for reason in &set.failures {
                    notes.add(|it| it.put_in(Tone::Bad, sign::FAILED), |it| it.text(reason));
                }
                if set.shortened.is_some() || tree::levels(derivation, notation.room).1.is_some() {
                    notes.remark(SHORTENED);
                }
            }
            Subject::Chain(chain) => rows.chain(chain, width),
            Subject::Trace(trace) => rows.trace(trace),
            Subject::Graph(graph) => {
                diagram = Diagram::new(graph, notation);
                rows.graph(graph, diagram.is_none());
                notes.remark(&wording::graph_summary(graph));
            }
        }
        let status = match subject {
            Subject::Tree(tree) => Some(tree.status()),
            Subject::Chain(chain) => Some(chain.status()),
            _ => None,
        };
        if status == Some(ProofStatus::Approximate) {
            notes.remark(wording::APPROXIMATE);
        }
        if rows.rows.iter().any(|[_, formula, _]| formula.shortened.is_some()) {
            notes.remark(SHORTENED);
        }
        Exhibit { subject, diagram, rows: rows.set(width), plan, notes: notes.set(width), width }
    }
}

const SHORTENED: &str = "Dots stand for what is too large to read; `:set show all` keeps it.";

/// Rows whose lines are not yet broken: each has a lead, a formula and a reason.
struct Draft<'a> {
    notation: Notation<'a>,
    rows: Vec<[Markup; 3]>,
}

impl<'a> Draft<'a> {
    fn add(&mut self, lead: impl FnOnce(&mut Printer<'a>), formula: impl FnOnce(&mut Printer<'a>)) {
        let formula = self.notation.indented(formula);
        self.rows.push([self.notation.write(lead), formula, Markup::default()]);
    }

    fn remark(&mut self, words: &str) {
        self.add(|_| {}, |printer| printer.toned(Tone::Faint, |printer| printer.words(words)));
    }

    fn chain(&mut self, chain: &Chain, width: usize) {
        self.add(|_| {}, |printer| printer.ty(&chain.start));
        for link in &chain.links {
            let relation = |printer: &mut Printer| printer.put(wording::relation(link.relation));
            let reason = self.notation.write(|printer| printer.justification(link));
            if Medium::Paper.line(reason.clone()).width * 5 < width * 2 {
                self.add(relation, |printer| printer.ty(&link.ty));
                self.rows.last_mut().into_iter().for_each(|row| row[2] = reason.clone());
            } else {
                self.add(relation, |printer| {
                    printer.ty(&link.ty);
                    printer.remark(|printer| printer.justification(link));
                });
            }
        }
    }

    fn trace(&mut self, trace: &Trace) {
        let redex = |position: usize| trace.moves.get(position).map(|next| next.redex.as_slice());
        self.add(|_| {}, |printer| printer.marked(&trace.start, redex(0)));
        for (position, step) in trace.moves.iter().enumerate() {
            self.add(
                |printer| printer.arrow(&step.rule, step.unfolds.as_ref()),
                |it| it.reduct(step, redex(position + 1)),
            );
        }
    }

    /// The terms under their numbers, and where no diagram shows them, the steps from each.
    fn graph(&mut self, graph: &Graph, lists_edges: bool) {
        let number = |printer: &mut Printer, vertex: usize| {
            printer.put_in(Tone::Heading, Atom::Word(format!("[{}]", vertex + 1)));
        };
        for (position, vertex) in graph.vertices.iter().enumerate() {
            self.add(|printer| number(printer, position), |printer| printer.vertex(vertex));
            for edge in vertex.edges.iter().flatten().filter(|_| lists_edges) {
                self.add(
                    |_| {},
                    |printer| {
                        printer.put(sign::STEP);
                        printer.space();
                        number(printer, edge.target);
                        printer.remark(|printer| printer.edge(edge));
                    },
                );
            }
        }
    }

    fn set(self, width: usize) -> Vec<Row> {
        let line = |markup| Medium::Paper.line(markup);
        let (mut rows, mut formulas) = (Vec::new(), Vec::new());
        for [lead, formula, reason] in self.rows {
            rows.push(Row { lead: line(lead), lines: Vec::new(), reason: line(reason) });
            formulas.push(formula);
        }
        let room = room(&rows, width);
        for (row, formula) in rows.iter_mut().zip(&formulas) {
            row.lines = Medium::Paper.lines(formula, room);
        }
        rows
    }
}

/// The width that leads and reasons leave to the formulas of these rows.
pub fn room(rows: &[Row], width: usize) -> usize {
    let column = |cell: fn(&Row) -> &Line| widest(rows.iter().map(cell)) + Medium::Paper.columns(3);
    width.saturating_sub(column(|row| &row.lead) + column(|row| &row.reason))
}
