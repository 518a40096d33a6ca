//! Traces, redexes, the stepper's position and reduction graphs.

use serde::Serialize;

use super::JsonWriter;
use super::typing::ChainJson;
use super::values::ScalarJson;
use crate::kernel::CheckedType;
use crate::lang::term::{Path, Term};
use crate::reduce::rewrite::Graph;
use crate::render::answer::{Move, Redexes, Trace};
use crate::render::plain::Alphabet;

#[derive(Serialize)]
pub struct TraceJson {
    term: String,
    steps: Vec<MoveJson>,
}

#[derive(Serialize)]
pub struct RedexesJson {
    term: String,
    steps: Vec<MoveJson>,
    blocked: Vec<BlockedJson>,
}

#[derive(Serialize)]
pub struct PositionJson {
    moves: Vec<MoveJson>,
    r#type: Option<String>,
    #[serde(flatten)]
    next: RedexesJson,
}

#[derive(Serialize)]
pub struct MoveJson {
    rule: String,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    probability: Option<ScalarJson>,
}

impl JsonWriter<'_> {
    pub fn trace(&self, trace: &Trace) -> TraceJson {
        TraceJson {
            term: self.term(&trace.start),
            steps: self.moves(Some(&trace.start), &trace.moves),
        }
    }

    pub fn position(
        &self,
        moves: &[Move],
        ty: &Option<CheckedType>,
        next: &Redexes,
    ) -> PositionJson {
        PositionJson {
            moves: self.moves(None, moves),
            r#type: self.checked_type(ty),
            next: self.redexes(next),
        }
    }

    /// Moves that follow one another, from a term that the reply may not hold.
    pub fn moves(&self, start: Option<&Term>, moves: &[Move]) -> Vec<MoveJson> {
        let mut redex = match (start, moves.first()) {
            (_, None) => Vec::new(),
            (Some(start), Some(first)) => self.located(start, &first.redex).1,
            (None, Some(first)) => (first.redex.iter())
                .map(|path| SubtermJson { path: path.clone(), characters: None })
                .collect(),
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
