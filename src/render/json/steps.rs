//! Traces, redexes, the stepper's position and reduction graphs.

use serde::Serialize;

use super::JsonWriter;
use super::typing::ChainJson;
use super::values::ScalarJson;
use crate::lang::term::{Path, Term};
use crate::reduce::rewrite::Graph;
use crate::reduce::trace::{Callee, Granularity, Heading, Stage};
use crate::render::answer::{Move, Redexes, StepperScreen, Trace};
use crate::render::plain::Alphabet;

#[derive(Serialize)]
pub struct TraceJson {
    term: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    r#type: Option<String>,
    steps: Vec<StageJson>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum StageJson {
    Rule(MoveJson),
    /// A step with the hidden ones after it. Those at the start follow no step.
    Hiding {
        rule: Option<String>,
        term: String,
        hidden: usize,
        steps: Vec<MoveJson>,
    },
    Call {
        call: Option<String>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        qubits: Vec<usize>,
        term: String,
        steps: Vec<MoveJson>,
    },
}

#[derive(Serialize)]
pub struct RedexesJson {
    term: String,
    steps: Vec<MoveJson>,
    blocked: Vec<BlockedJson>,
}

#[derive(Serialize)]
pub struct PositionJson {
    number: usize,
    within: Vec<String>,
    moves: Vec<MoveJson>,
    r#type: Option<String>,
    #[serde(flatten)]
    next: RedexesJson,
}

#[derive(Serialize)]
pub struct MoveJson {
    rule: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    unfolds: Option<String>,
    term: String,
    redex: Vec<SubtermJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    probability: Option<ScalarJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    r#type: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    chain: Option<ChainJson>,
}

#[derive(Serialize)]
struct BlockedJson {
    rule: String,
    reason: String,
    redex: Vec<SubtermJson>,
}

/// A redex is one subterm, or the summands that a rule joins.
#[derive(Serialize)]
struct SubtermJson {
    path: Path,
    /// The characters that it takes in the term before the step, where the reply holds that term.
    #[serde(flatten)]
    characters: Option<std::ops::Range<usize>>,
}

#[derive(Serialize)]
pub struct GraphJson {
    nodes: Vec<VertexJson>,
    edges: Vec<EdgeJson>,
    complete: bool,
}

#[derive(Serialize)]
struct VertexJson {
    term: String,
    normal: Option<bool>,
}

#[derive(Serialize)]
struct EdgeJson {
    from: usize,
    to: usize,
    rule: String,
    redex: Vec<SubtermJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    probability: Option<ScalarJson>,
}

impl JsonWriter<'_> {
    pub fn trace(&self, trace: &Trace) -> TraceJson {
        let moves = self.moves(Some(&trace.start), &trace.moves).into_iter();
        let steps = match trace.granularity {
            Granularity::Rules => moves.map(StageJson::Rule).collect(),
            Granularity::Hiding | Granularity::Calls => {
                let stage = |moves: &mut std::vec::IntoIter<_>, stage: &Stage| {
                    Some(self.stage(
                        trace.granularity,
                        stage,
                        moves.take(stage.moves.len()).collect(),
                    ))
                };
                trace.stages.iter().scan(moves, stage).collect()
            }
        };
        TraceJson { term: self.term(&trace.start), r#type: self.checked_type(&trace.ty), steps }
    }

    fn stage(&self, granularity: Granularity, stage: &Stage, steps: Vec<MoveJson>) -> StageJson {
        let term = steps.last().map(|last| last.term.clone()).unwrap_or_default();
        let (rule, callee) = match &stage.heading {
            Heading::Rule(rule) => (Some(rule.id.to_string()), None),
            Heading::Call(callee) => (None, Some(callee)),
            Heading::Between(_) => (None, None),
        };
        if granularity == Granularity::Hiding {
            return StageJson::Hiding { rule, term, hidden: stage.hidden(), steps };
        }
        let qubits = callee.map(Callee::places).unwrap_or_default().to_vec();
        StageJson::Call { call: callee.map(|it| self.callee(it)), qubits, term, steps }
    }

    fn callee(&self, callee: &Callee) -> String {
        self.written(|printer| printer.gate(callee))
    }

    pub fn position(&self, position: &StepperScreen) -> PositionJson {
        PositionJson {
            number: position.number,
            within: position.within.iter().map(|callee| self.callee(callee)).collect(),
            moves: self.moves(None, &position.taken.moves),
            r#type: self.checked_type(&position.ty),
            next: self.redexes(&position.next),
        }
    }

    /// Moves that follow one another, from a term that the reply may not hold.
    pub fn moves(&self, start: Option<&Term>, moves: &[Move]) -> Vec<MoveJson> {
        let mut redex = match (start, moves.first()) {
            (_, None) => Vec::new(),
            (Some(start), Some(first)) => self.located(start, &first.redex).1,
            (None, Some(first)) => bare_paths(&first.redex),
        };
        let written = |(position, step): (usize, &Move)| {
            let next = moves.get(position + 1).map_or(&[][..], |next| &next.redex);
            let (term, next) = self.located(&step.term, next);
            self.step(step, term, std::mem::replace(&mut redex, next))
        };
        moves.iter().enumerate().map(written).collect()
    }

    pub fn redexes(&self, redexes: &Redexes) -> RedexesJson {
        let choices = redexes.choices.iter().map(|choice| &choice.redex);
        let paths = choices.chain(redexes.blocked.iter().map(|blocked| &blocked.redex));
        let (term, subterms) =
            self.located(&redexes.term, &Vec::from_iter(paths.flatten().cloned()));
        let mut subterms = subterms.into_iter();
        let mut take = |redex: &[Path]| subterms.by_ref().take(redex.len()).collect();
        let steps = (redexes.choices.iter())
            .map(|choice| self.step(choice, self.term(&choice.term), take(&choice.redex)))
            .collect();
        let blocked = redexes.blocked.iter().map(|blocked| BlockedJson {
            rule: blocked.rule.id.to_string(),
            reason: self.text(&blocked.reason),
            redex: take(&blocked.redex),
        });
        RedexesJson { term, steps, blocked: blocked.collect() }
    }

    fn step(&self, step: &Move, term: String, redex: Vec<SubtermJson>) -> MoveJson {
        MoveJson {
            rule: step.rule.id.to_string(),
            unfolds: step.unfolds.as_ref().map(ToString::to_string),
            term,
            redex,
            probability: step.probability.as_ref().map(|it| self.scalar(it)),
            r#type: self.checked_type(&step.ty),
            chain: step.chain.as_ref().map(|chain| self.chain(chain)),
        }
    }

    /// A term, and where in it the subterms at these paths are written.
    fn located(&self, term: &Term, paths: &[Path]) -> (String, Vec<SubtermJson>) {
        let (text, ranges) = self.notation.located(Alphabet::Ascii, term, paths);
        let subterm =
            |(path, characters): (&Path, _)| SubtermJson { path: path.clone(), characters };
        (text, paths.iter().zip(ranges).map(subterm).collect())
    }

    pub fn graph(&self, graph: &Graph) -> GraphJson {
        let nodes = graph.vertices.iter().map(|vertex| VertexJson {
            term: self.written(|printer| printer.result(&vertex.term)),
            normal: vertex.edges.as_ref().map(Vec::is_empty),
        });
        let edges = graph.vertices.iter().enumerate().flat_map(|(from, vertex)| {
            vertex.edges.iter().flatten().map(move |edge| EdgeJson {
                from,
                to: edge.target,
                rule: edge.rule.id.to_string(),
                redex: bare_paths(&edge.redex),
                probability: edge.probability.as_ref().map(|it| self.scalar(it)),
            })
        });
        GraphJson {
            nodes: nodes.collect(),
            edges: edges.collect(),
            complete: graph.vertices.iter().all(|vertex| vertex.edges.is_some()),
        }
    }
}

/// For a term that the reply does not hold as it was rewritten.
fn bare_paths(redex: &[Path]) -> Vec<SubtermJson> {
    redex.iter().map(|path| SubtermJson { path: path.clone(), characters: None }).collect()
}
