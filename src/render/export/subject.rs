//! The answers that can be exported, and what each is called.

use crate::lang::proof::Judgement;
use crate::render::answer::Answer;
use crate::render::notation::{Notation, Printer};
use crate::render::plain::Alphabet;
use crate::render::wording::counted;

/// The pieces of markup of the formula that a summary quotes.
const ROOM_IN_A_SUMMARY: usize = 32;

#[derive(Clone, Copy)]
pub struct ExportSubject<'a> {
    pub answer: &'a Answer,
    /// The command that shows it.
    pub kind: &'static str,
    title: &'static str,
}

impl<'a> ExportSubject<'a> {
    pub fn of(answer: &'a Answer) -> Option<ExportSubject<'a>> {
        let (kind, title) = match answer {
            Answer::Tree(..) => ("tree", "Derivation"),
            Answer::Chain(_) => ("sub", "Chain of types"),
            Answer::Trace(_) => ("trace", "Reduction"),
            Answer::Graph(_) => ("graph", "Reduction graph"),
            Answer::Card(_) => ("rule", "Rule"),
            Answer::Rules(_) => ("rules", "Rules"),
            Answer::Matrix(_) => ("matrix", "Matrix"),
            Answer::State(_) => ("state", "State"),
            Answer::Distribution(_) => ("dist", "Outcomes"),
            Answer::Sample { .. } => ("sample", "Sample"),
            _ => return None,
        };
        Some(ExportSubject { answer, kind, title })
    }

    pub fn title(self) -> &'static str {
        self.title
    }

    /// Enough to tell it from what was shown before.
    pub fn summary(self, notation: Notation, alphabet: Alphabet) -> String {
        let notation = Notation { room: Some(ROOM_IN_A_SUMMARY), ..notation };
        let quoted =
            |content: &dyn Fn(&mut Printer)| format!("`{}`", notation.line(alphabet, content));
        match self.answer {
            Answer::Tree(tree, _) => match tree.conclusion() {
                Judgement::Typing(typing) => {
                    let term = quoted(&|it| it.subject(&typing.context, &typing.term));
                    format!("the tree of {term}")
                }
                Judgement::Subtyping(left, _) => {
                    format!("the tree that starts from {}", quoted(&|it| it.ty(left)))
                }
            },
            Answer::Chain(chain) => {
                format!("the chain from {}", quoted(&|it| it.ty(&chain.start)))
            }
            Answer::Trace(trace) => {
                let steps = counted(trace.moves.len(), "step");
                format!("the trace of {}, with {steps}", quoted(&|it| it.term(&trace.start)))
            }
            Answer::Graph(graph) => {
                let start =
                    quoted(&|it| graph.vertices.iter().take(1).for_each(|own| it.term(&own.term)));
                format!("the graph of {start}, with {}", counted(graph.vertices.len(), "term"))
            }
            Answer::Card(rule) => format!("the rule `{}`", rule.id),
            Answer::Rules(lists) => {
                counted(lists.iter().map(|list| list.rules.len()).sum::<usize>(), "rule")
            }
            Answer::Matrix(matrix) => {
                format!("the {} × {} matrix", matrix.outputs.len(), matrix.inputs.len())
            }
            Answer::State(state) => {
                format!("the state, with {}", counted(state.amplitudes.len(), "amplitude"))
            }
            Answer::Distribution(outcomes) => {
                format!("the distribution, with {}", counted(outcomes.len(), "outcome"))
            }
            Answer::Sample { runs, .. } => format!("the sample of {}", counted(runs, "run")),
            _ => self.title.to_lowercase(),
        }
    }
}
