//! The answers that can be exported, and what each is called.

use crate::lang::proof::{Chain, Derivation, Judgement};
use crate::lang::rule::Rule;
use crate::reduce::rewrite::Graph;
use crate::render::answer::{Answer, Matrix, RuleList, Share, State, Trace};
use crate::render::notation::{Notation, Printer};
use crate::render::plain::Alphabet;
use crate::render::wording::counted;

/// The pieces of markup of the formula that a summary quotes.
const ROOM_IN_A_SUMMARY: usize = 32;

#[derive(Clone, Copy)]
pub enum ExportSubject<'a> {
    /// With the height at which it is cut.
    Tree(&'a Derivation, Option<usize>),
    Chain(&'a Chain),
    Trace(&'a Trace),
    Graph(&'a Graph),
    Card(&'a Rule),
    Rules(&'a [RuleList]),
    Matrix(&'a Matrix),
    State(&'a State),
    Distribution(&'a [Share]),
    Sample(u64, &'a [(Share, u64)]),
}

impl<'a> ExportSubject<'a> {
    pub fn of(answer: &'a Answer) -> Option<ExportSubject<'a>> {
        Some(match answer {
            Answer::Tree(tree, options) => ExportSubject::Tree(tree, options.height),
            Answer::Chain(chain) => ExportSubject::Chain(chain),
            Answer::Trace(trace) => ExportSubject::Trace(trace),
            Answer::Graph(graph) => ExportSubject::Graph(graph),
            Answer::Card(rule) => ExportSubject::Card(rule),
            Answer::Rules(lists) => ExportSubject::Rules(lists),
            Answer::Matrix(matrix) => ExportSubject::Matrix(matrix),
            Answer::State(state) => ExportSubject::State(state),
            Answer::Distribution(shares) => ExportSubject::Distribution(shares),
            Answer::Sample { runs, tallies } => ExportSubject::Sample(*runs, tallies),
            _ => return None,
        })
    }

    /// The command that shows it, and its title.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            ExportSubject::Tree(..) => ("tree", "Derivation"),
            ExportSubject::Chain(_) => ("sub", "Chain of types"),
            ExportSubject::Trace(_) => ("trace", "Reduction"),
            ExportSubject::Graph(_) => ("graph", "Reduction graph"),
            ExportSubject::Card(_) => ("rule", "Rule"),
            ExportSubject::Rules(_) => ("rules", "Rules"),
            ExportSubject::Matrix(_) => ("matrix", "Matrix"),
            ExportSubject::State(_) => ("state", "State"),
            ExportSubject::Distribution(_) => ("dist", "Outcomes"),
            ExportSubject::Sample(..) => ("sample", "Sample"),
        }
    }

    pub fn kind(self) -> &'static str {
        self.names().0
    }

    pub fn title(self) -> &'static str {
        self.names().1
    }

    /// Enough to tell it from what was shown before.
    pub fn summary(self, notation: Notation, alphabet: Alphabet) -> String {
        let notation = Notation { room: Some(ROOM_IN_A_SUMMARY), ..notation };
        let quoted =
            |content: &dyn Fn(&mut Printer)| format!("`{}`", notation.line(alphabet, content));
        let count = |count: usize, noun| counted(count as u64, noun);
        match self {
            ExportSubject::Tree(tree, _) => match tree.conclusion() {
                Judgement::Typing(typing) => {
                    let term = quoted(&|it| it.subject(&typing.context, &typing.term));
                    format!("the tree of {term}")
                }
                Judgement::Subtyping(left, _) => {
                    format!("the tree that starts from {}", quoted(&|it| it.ty(left)))
                }
            },
            ExportSubject::Chain(chain) => {
                format!("the chain from {}", quoted(&|it| it.ty(&chain.start)))
            }
            ExportSubject::Trace(trace) => {
                let steps = count(trace.moves.len(), "step");
                format!("the trace of {}, with {steps}", quoted(&|it| it.term(&trace.start)))
            }
            ExportSubject::Graph(graph) => {
                let start =
                    quoted(&|it| graph.vertices.iter().take(1).for_each(|own| it.term(&own.term)));
                format!("the graph of {start}, with {}", count(graph.vertices.len(), "term"))
            }
            ExportSubject::Card(rule) => format!("the rule `{}`", rule.id),
            ExportSubject::Rules(lists) => {
                count(lists.iter().map(|list| list.rules.len()).sum(), "rule")
            }
            ExportSubject::Matrix(matrix) => {
                format!("the {} × {} matrix", matrix.outputs.len(), matrix.inputs.len())
            }
            ExportSubject::State(state) => {
                format!("the state, with {}", count(state.amplitudes.len(), "amplitude"))
            }
            ExportSubject::Distribution(shares) => {
                format!("the distribution, with {}", count(shares.len(), "outcome"))
            }
            ExportSubject::Sample(runs, _) => format!("the sample of {}", counted(runs, "run")),
        }
    }
}
