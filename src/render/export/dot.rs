//! Graphviz. A term or judgement is a node, and a rule an edge or a bar.

use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::{Chain, Derivation, Justification};
use crate::reduce::rewrite::Graph;
use crate::reduce::trace::{Heading, Trace};
use crate::render::answer::Answer;
use crate::render::lines::Medium;
use crate::render::markup::{Markup, Tone};
use crate::render::notation::{Notation, Printer};
use crate::render::plain::Alphabet;
use crate::render::tree::{self, Judgements, Levels};
use crate::render::{sign, wording};

/// The columns of a node's label.
const WIDTH: usize = 56;

/// Graphviz refuses a longer string, and joins shorter ones with `+`.
const LINES_IN_A_STRING: usize = 16;

struct Dot<'a> {
    notation: Notation<'a>,
    statements: String,
}

pub fn write(answer: &Answer, notation: Notation) -> Result<String, Diagnostic> {
    let mut dot = Dot { notation, statements: String::new() };
    match answer {
        Answer::Tree(tree, options) => dot.tree(tree, options.height),
        Answer::Chain(chain) => dot.chain(chain),
        Answer::Trace(trace) => dot.trace(trace),
        Answer::Graph(graph) => dot.graph(graph),
        _ => {
            return Err(Diagnostic::input("DOT draws only a tree, a chain, a trace or a graph")
                .help("end the file's name in `.tex`, `.typ`, `.html` or `.json`"));
        }
    }
    let caveats = wording::caveats(answer, notation.scope).join(" ");
    if !caveats.is_empty() {
        let label = string(&notation.write(|printer| printer.words(&caveats)), "");
        dot.statements += &format!("  label={label};\n  fontname=\"DejaVu Sans\";\n");
    }
    Ok(format!(
        "digraph lamket {{\n  node [shape=box, style=rounded, fontname=\"DejaVu Sans Mono\", \
         fontsize=11];\n  edge [fontname=\"DejaVu Sans\", fontsize=11];\n{}}}\n",
        dot.statements,
    ))
}

impl<'a> Dot<'a> {
    /// Premises stand above their conclusion, and point to the rule that uses them.
    fn tree(&mut self, root: &Derivation, height: Option<usize>) {
        let judgements = Judgements::new(self.notation);
        let nodes = Levels::of(root, self.notation.room, height).nodes;
        self.statements += "  ordering=in;\n  ranksep=0.25;\n";
        let mut next = 1;
        for (number, node) in nodes.iter().enumerate() {
            let style = match node.justification() {
                Justification::Rule(_) | Justification::Folded(_) => "",
                Justification::Open => ", style=\"rounded,dashed\"",
                Justification::Failed(_) => ", color=red",
            };
            self.node(&format!("n{number}"), &judgements.write(node.conclusion()), style);
            let premises = next..next + node.premises().len();
            next = premises.end;
            let label = self.notation.indented(|printer| {
                tree::label(printer, node.justification());
                if let Justification::Failed(reason) = node.justification() {
                    printer.space();
                    printer.text(reason);
                } else if premises.end > nodes.len() && !premises.is_empty() {
                    printer.remark(|printer| printer.put(sign::ELIDED));
                }
            });
            self.node(&format!("r{number}"), &label, ", shape=plain");
            self.statements += &format!("  r{number} -> n{number};\n");
            for premise in premises.filter(|premise| *premise < nodes.len()) {
                self.statements += &format!("  n{premise} -> r{number} [arrowhead=none];\n");
            }
        }
    }

    fn chain(&mut self, chain: &Chain) {
        self.vertex(0, "", |printer| printer.ty(&chain.start));
        for (from, link) in chain.links.iter().enumerate() {
            self.vertex(from + 1, "", |printer| printer.ty(&link.ty));
            self.edge(from, from + 1, |printer| {
                printer.put_in(Tone::Plain, wording::relation(link.relation));
                printer.space();
                printer.justification(link);
            });
        }
    }

    fn trace(&mut self, trace: &Trace) {
        self.vertex(0, "", |printer| printer.term(&trace.start));
        for (from, stage) in trace.stages.iter().enumerate() {
            let step = trace.last(stage);
            self.vertex(from + 1, "", |printer| printer.term(&step.term));
            self.edge(from, from + 1, |printer| match &stage.heading {
                Heading::Rule(rule) if stage.inner.is_empty() => {
                    printer.step_label(rule, step.probability.as_ref())
                }
                _ => {
                    printer.heading(stage);
                    printer.aside(trace, stage);
                }
            });
        }
    }

    fn graph(&mut self, graph: &Graph) {
        for (from, vertex) in graph.vertices.iter().enumerate() {
            let style = match vertex.edges.as_deref() {
                None => ", style=\"rounded,dashed\"",
                Some([]) => ", peripheries=2",
                Some(_) => "",
            };
            self.vertex(from, style, |printer| printer.result(&vertex.term));
            for edge in vertex.edges.iter().flatten() {
                self.edge(from, edge.target, |printer| printer.edge(edge));
            }
        }
    }

    fn node(&mut self, name: &str, label: &Markup, attributes: &str) {
        self.statements += &format!("  {name} [label={}{attributes}];\n", string(label, ""));
    }

    fn vertex(&mut self, number: usize, style: &str, label: impl FnOnce(&mut Printer<'a>)) {
        self.node(&format!("n{number}"), &self.notation.indented(label), style);
    }

    fn edge(&mut self, from: usize, to: usize, label: impl FnOnce(&mut Printer<'a>)) {
        let label = string(&self.notation.indented(label), " ");
        self.statements += &format!("  n{from} -> n{to} [label={label}];\n");
    }
}

/// Lines that are flush left, where there are several.
fn string(label: &Markup, margin: &str) -> String {
    let lines = Medium::Terminal(Alphabet::Unicode).lines(label, WIDTH);
    let end = if lines.len() > 1 { "\\l" } else { "" };
    let strings = lines.chunks(LINES_IN_A_STRING).map(|lines| {
        let lines = lines.iter().map(|line| {
            let text = Alphabet::Unicode.line(&line.glyphs);
            let text = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
            format!("{margin}{}{text}{end}", " ".repeat(line.indent))
        });
        format!("\"{}\"", lines.collect::<String>())
    });
    strings.collect::<Vec<_>>().join(" + ")
}
