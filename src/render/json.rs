//! Answers as JSON. Terms and types are ASCII source text, with every digit.

use serde_json::{Value, json};

use super::Renderer;
use super::notation::{Notation, Printer};
use super::plain::Alphabet;
use super::wording;
use crate::base::source::Source;
use crate::base::stack::deep;
use crate::lang::diagnostic::{Cause, Diagnostic, Text};
use crate::lang::proof::{Chain, Derivation, Judgement, Justification};
use crate::lang::rule::{Rule, Schema};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Name, Span, Term, Type};
use crate::reduce::eval::Likelihood;
use crate::reduce::rewrite::Graph;
use crate::render::answer::{
    Answer, Block, Matrix, Move, Redexes, Share, Shortened, State, Unitarity,
};
use crate::syntax::scope::Scope;
use crate::theorem::Report;

/// The pieces of markup that a formula may take in a message.
const ROOM_IN_A_MESSAGE: usize = 2048;

/// Every node holds its whole term, so a tree's text grows with the square of its depth. Past so
/// many levels or bytes, a node only counts its premises.
const DEEPEST_TREE: usize = 1000;
const LARGEST_TREE: usize = 32 << 20;

impl Renderer<'_> {
    pub fn json(&self, kind: &str, answer: &Answer, source: &Source, statement: Span) -> Value {
        let writer = Json::new(self);
        let Answer::Problem(problem) = answer else {
            return joined(json!({ "ok": true, "kind": kind }), writer.answer(answer));
        };
        let place = |span: Span| {
            let position = source.position(span.start);
            json!({ "line": position.line, "column": position.column })
        };
        let label = |(span, text): &(Span, Text)| {
            joined(json!({ "message": writer.text(text) }), place(*span))
        };
        let fault = problem.labels.first().map_or(statement, |(span, _)| *span);
        let head = json!({ "ok": problem.cause == Cause::Warning, "kind": kind });
        let labels: Value = problem.labels.iter().map(label).collect();
        let tail = json!({ "source": source.name, "labels": labels });
        [writer.explanation(problem), place(fault), tail].into_iter().fold(head, joined)
    }
}

pub struct Json<'a> {
    notation: Notation<'a>,
    /// That of a rule's card. All else is ASCII anyway.
    alphabet: Alphabet,
}

impl<'a> Json<'a> {
    pub fn new(renderer: &Renderer<'a>) -> Json<'a> {
        Json { notation: Notation::complete(renderer.scope), alphabet: renderer.alphabet() }
    }

    /// The keys beside `ok` and `kind`.
    pub fn answer(&self, answer: &Answer) -> Value {
        match answer {
            Answer::Value { value, ty, probability } => joined(
                joined(self.value(value), json!({ "type": self.maybe_type(ty) })),
                self.likelihood(probability),
            ),
            Answer::Number(number) => json!({
                "term": self.written(|printer| printer.scalar(number)),
                "type": null,
                "scalar": self.scalar(number),
            }),
            Answer::Declared { name, ty } => {
                json!({ "name": name.as_str(), "type": self.maybe_type(ty) })
            }
            Answer::Type { term, ty } => json!({ "term": self.term(term), "type": self.ty(ty) }),
            Answer::Tree(tree) => {
                object("tree", self.tree(tree, DEEPEST_TREE, &mut { LARGEST_TREE }))
            }
            Answer::Chain(chain) => joined(json!({ "holds": true }), self.chain(chain)),
            Answer::NoChain(reason) => {
                joined(json!({ "holds": false, "steps": [] }), self.explanation(reason))
            }
            Answer::Redexes(redexes) => self.redexes(redexes),
            Answer::Trace(trace) => {
                json!({ "term": self.term(&trace.start), "steps": self.moves(&trace.moves) })
            }
            Answer::Position { moves, ty, next } => joined(
                json!({ "moves": self.moves(moves), "type": self.maybe_type(ty) }),
                self.redexes(next),
            ),
            Answer::Graph(graph) => self.graph(graph),
            Answer::Distribution(shares) => {
                object("outcomes", shares.iter().map(|share| self.share(share)).collect())
            }
            Answer::Sample { runs, tallies } => {
                let tally =
                    |(share, count): &_| joined(self.share(share), json!({ "count": count }));
                json!({ "runs": runs, "outcomes": Value::from_iter(tallies.iter().map(tally)) })
            }
            Answer::State(state) => self.state(state),
            Answer::Matrix(matrix) => self.matrix(matrix),
            Answer::Weight { of_type, of_term } => json!({
                "type_weight": of_type.as_ref().map(|weight| self.scalar(weight)),
                "term_weight": self.scalar(of_term),
            }),
            Answer::Translation { calculus, term, ty } => {
                let scope = Scope::new(*calculus);
                let target = Json { notation: Notation::complete(&scope), ..*self };
                json!({ "calculus": calculus.name(), "term": target.term(term), "type": target.ty(ty) })
            }
            Answer::Test(report) => self.report(report),
            Answer::Rules(groups) => {
                let rules = groups.iter().flat_map(|(group, rules)| {
                    rules.iter().map(move |rule| joined(self.card(rule), json!({ "group": group })))
                });
                object("rules", rules.collect())
            }
            Answer::Card(rule) => object("rule", self.card(rule)),
            Answer::Page(blocks) => {
                object("page", blocks.iter().map(|it| self.block(it)).collect())
            }
            Answer::Problem(problem) => self.explanation(problem),
        }
    }

    fn written(&self, content: impl FnOnce(&mut Printer<'a>)) -> String {
        self.notation.line(Alphabet::Ascii, content)
    }

    fn term(&self, term: &Term) -> String {
        self.written(|printer| printer.term(term))
    }

    fn ty(&self, ty: &Type) -> String {
        self.written(|printer| printer.ty(ty))
    }

    fn maybe_type(&self, ty: &Option<Type>) -> Option<String> {
        ty.as_ref().map(|ty| self.ty(ty))
    }

    fn text(&self, text: &Text) -> String {
        let notation = Notation { room: Some(ROOM_IN_A_MESSAGE), ..self.notation };
        notation.line(Alphabet::Ascii, |printer| printer.text(text))
    }

    fn texts(&self, texts: &[Text]) -> Vec<String> {
        texts.iter().map(|text| self.text(text)).collect()
    }

    fn scalar(&self, scalar: &Scalar) -> Value {
        // Adding zero turns -0 into 0.
        let parts = scalar.to_complex().map(|number| [number.re + 0.0, number.im + 0.0]);
        let part = |position: usize| match parts.map(|parts| parts[position]) {
            Some(whole) if whole.fract() == 0.0 && whole.abs() < 1e15 => json!(whole as i64),
            part => json!(part),
        };
        let text = self.written(|printer| printer.scalar(scalar));
        json!({ "text": text, "exact": scalar.is_exact(), "re": part(0), "im": part(1) })
    }

    fn likelihood(&self, likelihood: &Option<Likelihood>) -> Value {
        match likelihood {
            Some(Likelihood::Exactly(own)) => object("probability", self.scalar(own)),
            Some(Likelihood::AtLeast(own)) => {
                json!({ "probability": self.scalar(own), "at_least": true })
            }
            None => json!({}),
        }
    }

    fn probability(&self, probability: &Option<Scalar>) -> Value {
        probability.as_ref().map_or(json!({}), |it| object("probability", self.scalar(it)))
    }

    fn value(&self, value: &Shortened) -> Value {
        let term = object("term", self.written(|printer| printer.result(&value.term)).into());
        joined(term, omitted(value.omitted))
    }

    fn share(&self, share: &Share) -> Value {
        joined(self.value(&share.value), object("probability", self.scalar(&share.probability)))
    }

    fn explanation(&self, problem: &Diagnostic) -> Value {
        json!({
            "message": self.text(&problem.message),
            "notes": self.texts(&problem.notes),
            "help": self.texts(&problem.help),
        })
    }

    fn tree(&self, node: &Derivation, levels: usize, bytes: &mut usize) -> Value {
        let conclusion = match node.conclusion() {
            Judgement::Typing(typing) => {
                let variable = |(name, ty): &(Name, Type)| json!({ "name": name.as_str(), "type": self.ty(ty) });
                json!({
                    "context": Value::from_iter(typing.context.entries().iter().map(variable)),
                    "term": self.written(|printer| printer.subject(&typing.context, &typing.term)),
                    "type": self.ty(&typing.ty),
                })
            }
            Judgement::Subtyping(left, right) => {
                json!({ "left": self.ty(left), "right": self.ty(right) })
            }
        };
        let state = match node.justification() {
            Justification::Rule(_) | Justification::Folded(_) => json!({}),
            Justification::Open => json!({ "open": true }),
            Justification::Failed(reason) => json!({ "failure": self.text(reason) }),
        };
        *bytes = bytes.saturating_sub(conclusion.to_string().len());
        let shown = if levels > 1 && *bytes > 0 { node.premises() } else { &[] };
        let state = joined(state, omitted((node.premises().len() - shown.len()) as u64));
        let premises = shown.iter().map(|it| deep(|| self.tree(it, levels - 1, bytes)));
        let rule = json!({ "rule": node.rule().map(|rule| &rule.id) });
        [conclusion, state, object("premises", premises.collect())].into_iter().fold(rule, joined)
    }

    fn chain(&self, chain: &Chain) -> Value {
        let steps = chain.links.iter().map(|link| {
            json!({
                "rule": link.rule.id,
                "type": self.ty(&link.ty),
                "relation": wording::relation(link.relation).ascii,
                "inside": link.inside.as_ref().map(|ty| self.written(|it| it.surroundings(ty))),
            })
        });
        json!({ "start": self.ty(&chain.start), "steps": Value::from_iter(steps) })
    }

    fn moves(&self, moves: &[Move]) -> Value {
        let written = |step: &Move| {
            let ty = step.ty.as_ref().map(|ty| object("type", self.ty(ty).into()));
            let chain = step.chain.as_ref().map(|chain| object("chain", self.chain(chain)));
            let head = json!({ "rule": step.rule.id, "term": self.term(&step.term) });
            [self.probability(&step.probability)]
                .into_iter()
                .chain(ty)
                .chain(chain)
                .fold(head, joined)
        };
        moves.iter().map(written).collect()
    }

    fn redexes(&self, redexes: &Redexes) -> Value {
        let blocked = (redexes.blocked.iter()).map(
            |blocked| json!({ "rule": blocked.rule.id, "reason": self.text(&blocked.reason) }),
        );
        json!({
            "term": self.term(&redexes.term),
            "steps": self.moves(&redexes.choices),
            "blocked": Value::from_iter(blocked),
        })
    }

    fn graph(&self, graph: &Graph) -> Value {
        let nodes = graph.vertices.iter().map(|vertex| {
            let term = self.written(|printer| printer.result(&vertex.term));
            let normal = vertex.edges.as_ref().map(Vec::is_empty);
            json!({ "term": term, "normal": normal })
        });
        let edges = graph.vertices.iter().enumerate().flat_map(|(from, vertex)| {
            vertex.edges.iter().flatten().map(move |edge| {
                let head = json!({ "from": from, "to": edge.target, "rule": edge.rule.id });
                joined(head, self.probability(&edge.probability))
            })
        });
        json!({
            "nodes": Value::from_iter(nodes),
            "edges": Value::from_iter(edges),
            "complete": graph.vertices.iter().all(|vertex| vertex.edges.is_some()),
        })
    }

    fn state(&self, state: &State) -> Value {
        let amplitudes = state
            .amplitudes
            .iter()
            .map(|(bits, amplitude)| (wording::bits(bits), self.scalar(amplitude)));
        let amplitudes = object("amplitudes", amplitudes.collect());
        joined(joined(amplitudes, omitted(state.omitted)), self.likelihood(&state.probability))
    }

    fn matrix(&self, matrix: &Matrix) -> Value {
        let (unitary, reason) = match &matrix.unitarity {
            Unitarity::Unitary | Unitarity::Approximately => (Some(true), None),
            Unitarity::Not(reason) => (Some(false), Some(reason)),
            Unitarity::Depends(condition) => (None, Some(condition)),
        };
        let row = |row: &Vec<Scalar>| Value::from_iter(row.iter().map(|entry| self.scalar(entry)));
        json!({
            "inputs": self.texts(&matrix.inputs),
            "outputs": self.texts(&matrix.outputs),
            "rows": Value::from_iter(matrix.rows.iter().map(row)),
            "unitary": unitary,
            "reason": reason.map(|reason| self.text(reason)),
        })
    }

    fn report(&self, report: &Report) -> Value {
        let uses = |rules: &[(Rule, u64)]| -> Value {
            rules.iter().map(|(rule, terms)| (&*rule.id, *terms)).collect()
        };
        let theorems = report.theorems.iter().map(|(theorem, terms)| (theorem.name(), *terms));
        let counterexample = report.counterexample.as_ref().map(|found| {
            let query = &found.query;
            let head = json!({
                "theorem": found.theorem.name(),
                "context": self.written(|printer| printer.variables(query.context.entries())),
                "term": self.written(|printer| printer.subject(&query.context, &query.term)),
                "type": self.maybe_type(&query.goal),
            });
            joined(head, self.explanation(&found.reason))
        });
        json!({
            "terms": report.terms,
            "steps": report.steps,
            "set_aside": report.set_aside,
            "slips": report.slips,
            "theorems": Value::from_iter(theorems),
            "reduction_rules": uses(&report.reduction_rules),
            "typing_rules": uses(&report.typing_rules),
            "counterexample": counterexample,
        })
    }

    fn card(&self, rule: &Rule) -> Value {
        let prose = |words: &str| self.alphabet.prose(words).into_owned();
        let condition = rule.figure.condition.as_deref().map(prose);
        let figure = match &rule.figure.schema {
            Schema::Inference { premises, conclusion } => {
                json!({
                    "premises": Value::from_iter(premises.iter().copied().map(prose)),
                    "conclusion": prose(conclusion),
                    "condition": condition,
                })
            }
            Schema::Reduction { redex, reduct } => {
                json!({ "redex": prose(redex), "reduct": prose(reduct), "condition": condition })
            }
        };
        json!({
            "id": rule.id,
            "label": self.alphabet.pick(&rule.label, &rule.id),
            "repair": rule.is_repair,
            "figure": figure,
            "meaning": prose(&rule.meaning),
            "example": (rule.example)(self.notation.scope.calculus()),
        })
    }

    fn block(&self, block: &Block) -> Value {
        match block {
            Block::Heading(title) => json!({ "heading": self.text(title) }),
            Block::Paragraph(words) => json!({ "paragraph": self.text(words) }),
            Block::Gap => json!({ "paragraph": "" }),
            Block::Code(source) | Block::Typed(source) => {
                json!({ "code": self.alphabet.source(source) })
            }
            Block::Table(rows) => {
                let row = |(first, second): &_| json!([self.text(first), self.text(second)]);
                object("table", rows.iter().map(row).collect())
            }
        }
    }
}

/// Unlike `json!`, it takes the value as it is and does not copy it.
fn object(key: &str, value: Value) -> Value {
    [(key, value)].into_iter().collect()
}

fn omitted(count: u64) -> Value {
    if count == 0 { json!({}) } else { json!({ "omitted": count }) }
}

/// The keys of two objects in one.
pub fn joined(mut first: Value, second: Value) -> Value {
    if let (Value::Object(keys), Value::Object(more)) = (&mut first, second) {
        keys.extend(more);
    }
    first
}
