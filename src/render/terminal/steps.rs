//! Traces and reduction graphs.

use super::{Row, Screen};
use crate::lang::diagnostic::text;
use crate::reduce::rewrite::Graph;
use crate::reduce::trace::{Granularity, Stage, Trace};
use crate::render::markup::Tone;
use crate::render::wording::{self, counted};

pub const OTHER_SPLITS: &str = "A long sum is shown split only as it is written. Any other split is \
                                a step too, and `assert t --> r` accepts it.";

impl Screen<'_> {
    pub(super) fn trace(&mut self, trace: &Trace) {
        let column = self.column_after(&trace.stages);
        self.formula_after(self.row().skip(column), |printer| printer.first_term(trace));
        trace.stages.iter().for_each(|stage| self.stage(trace, stage, column));
        let steps = counted(trace.moves.len(), "step");
        match trace.granularity {
            _ if trace.moves.is_empty() && self.notation.scope.strategy().is_weak() => {
                self.note("The strategy takes no step here.");
            }
            _ if trace.moves.is_empty() => self.note("This is a normal form."),
            Granularity::Rules => {}
            Granularity::Hiding => {
                let hidden: usize = trace.stages.iter().map(Stage::hidden).sum();
                self.note(&format!("{hidden} of {steps} hidden; `:set hide none` shows them."));
            }
            Granularity::Calls => self.note(&format!(
                "{steps} in all. `--into NAME` opens a call, and `:explore` any line."
            )),
        }
    }

    pub(super) fn stage(&mut self, trace: &Trace, stage: &Stage, column: usize) {
        self.formula_after(self.heading(stage, column), |printer| printer.arrival(trace, stage));
        self.changes_of_type(trace, stage, column);
    }

    pub(super) fn changes_of_type(&mut self, trace: &Trace, stage: &Stage, column: usize) {
        let chains = trace.moves[stage.moves.clone()].iter().flat_map(|made| &made.chain);
        let indent = column.min(self.style.width / 4);
        for chain in chains.filter(|chain| !chain.links.is_empty()) {
            let words = text!["The type has changed; it is below the one before:"];
            self.hang(self.row().skip(indent), &self.toned(Tone::Faint, &words));
            self.chain(chain, indent);
        }
    }

    /// `βb →`, ending just before the column.
    pub(super) fn heading(&self, stage: &Stage, column: usize) -> Row {
        self.aligned(&self.cell(|printer| printer.heading(stage)), column)
    }

    pub(super) fn aligned(&self, label: &Row, column: usize) -> Row {
        self.row().skip(column.saturating_sub(label.width + 2)).then(label).skip(2)
    }

    pub(super) fn column_after(&self, stages: &[Stage]) -> usize {
        let label = |stage| self.cell(|printer| printer.heading(stage));
        self.column_for(&Vec::from_iter(stages.iter().map(label)))
    }

    /// The column at which terms start, after the longest label that leaves them room.
    pub(super) fn column_for(&self, labels: &[Row]) -> usize {
        let widths = labels.iter().map(|label| label.width + 2);
        widths.filter(|width| width * 2 <= self.style.width).max().unwrap_or(0)
    }

    pub(super) fn graph(&mut self, graph: &Graph) {
        let column = graph.vertices.len().to_string().len() + 3;
        let name = |row: Row, vertex: usize| row.put(Tone::Heading, &format!("[{}]", vertex + 1));
        for (position, vertex) in graph.vertices.iter().enumerate() {
            self.formula_after(name(self.row(), position).pad_to(column), |it| it.vertex(vertex));
            let edges = vertex.edges.as_deref().unwrap_or_default();
            for (place, edge) in edges.iter().enumerate() {
                let is_last = place + 1 == edges.len();
                let fork = if is_last { ("└→ ", "`-> ") } else { ("├→ ", "+-> ") };
                let margin = self.row().skip(column).draw(Tone::Faint, fork, 1);
                let width = margin.width + column;
                self.formula_after(name(margin, edge.target).pad_to(width), |it| it.edge(edge));
            }
        }
        self.note(&wording::graph_summary(graph));
        // They may have scrolled away.
        for end in graph.rival_ends().into_iter().flatten().filter(|_| graph.vertices.len() > 8) {
            let margin = name(self.row(), end).pad_to(column);
            self.formula_after(margin, |printer| printer.vertex(&graph.vertices[end]));
        }
        if graph.has_other_splits {
            self.note(OTHER_SPLITS);
        }
    }
}
