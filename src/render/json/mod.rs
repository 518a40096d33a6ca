//! Replies as JSON. Each subject has a file, whose structs are the keys that docs/export.md lists.
//! Terms and types are ASCII source text, with every digit.

mod circuit;
mod pages;
mod problems;
mod report;
mod rules;
mod steps;
mod typing;
mod values;

use serde::Serialize;
use serde_json::Value;

use super::Renderer;
use super::answer::Answer;
use super::notation::{Notation, Printer};
use super::plain::Alphabet;
use crate::base::limit::Monitor;
use crate::base::source::Source;
use crate::base::stack::spacious;
use crate::kernel::CheckedType;
use crate::lang::diagnostic::{Cause, Diagnostic, Text};
use crate::lang::term::{Span, Term, Type};
use problems::ProblemJson;
use rules::ChangesJson;

/// The pieces of markup that a formula may take in a message.
const ROOM_IN_A_MESSAGE: usize = 2048;

/// The keys of one object.
type Keys = serde_json::Map<String, Value>;

#[derive(Serialize)]
struct ReplyJson<'r> {
    ok: bool,
    kind: &'r str,
    #[serde(flatten)]
    changes: ChangesJson<'r>,
    /// Those of the first error, then those of each answer.
    #[serde(flatten)]
    keys: Keys,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    errors: Vec<ProblemJson<'r>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<ProblemJson<'r>>,
}

#[derive(Serialize)]
struct FileJson<'r> {
    kind: &'r str,
    calculus: &'static str,
    #[serde(flatten)]
    changes: ChangesJson<'r>,
    #[serde(flatten)]
    keys: Keys,
}

impl Renderer<'_> {
    /// All that a statement has to say, as one object on one line.
    pub fn json(
        &self,
        (kind, is_ok): (&str, bool),
        answers: &[Answer],
        problems: &[Diagnostic],
        (source, statement): (&Source, Span),
        monitor: Option<&Monitor>,
    ) -> String {
        let mut writer = JsonWriter::new(self);
        writer.notation.monitor = monitor;
        let located = |is_warning: bool| -> Vec<ProblemJson> {
            let own = problems.iter().filter(|it| (it.cause == Cause::Warning) == is_warning);
            own.map(|problem| writer.problem(kind, problem, source, statement)).collect()
        };
        let (errors, warnings) = (located(false), located(true));
        spacious(|| {
            let mut all = errors.first().map(keys).unwrap_or_default();
            for (key, value) in answers.iter().flat_map(|answer| writer.answer(answer)) {
                all.entry(key).or_insert(value);
            }
            if matches!(kind, "assert" | "refute") {
                all.entry("line").or_insert_with(|| source.position(statement.start).line.into());
            }
            all.retain(|key, _| key != "ok" && key != "kind");
            let reply = ReplyJson {
                ok: is_ok,
                kind,
                changes: ChangesJson::of(self.scope),
                keys: all,
                errors,
                warnings,
            };
            serde_json::to_string(&reply).unwrap_or_default()
        })
    }

    /// One answer as an indented file.
    pub(super) fn json_file(&self, kind: &str, answer: &Answer) -> String {
        spacious(|| {
            let (calculus, changes) = (self.scope.calculus().name(), ChangesJson::of(self.scope));
            let file =
                FileJson { kind, calculus, changes, keys: JsonWriter::new(self).answer(answer) };
            serde_json::to_string_pretty(&file).unwrap_or_default() + "\n"
        })
    }
}

#[derive(Clone, Copy)]
struct JsonWriter<'a> {
    notation: Notation<'a>,
    /// That of a rule's card. All else is ASCII anyway.
    alphabet: Alphabet,
}

impl<'a> JsonWriter<'a> {
    fn new(renderer: &Renderer<'a>) -> JsonWriter<'a> {
        JsonWriter { notation: Notation::complete(renderer.scope), alphabet: renderer.alphabet() }
    }

    /// The keys beside `ok` and `kind`.
    fn answer(&self, answer: &Answer) -> Keys {
        let mut keys = match answer {
            Answer::Value { value, ty, probability } => keys(self.value(value, ty, probability)),
            Answer::Number(number) => keys(self.number(number)),
            Answer::Declared { name, ty } => keys(self.declared(name, ty)),
            Answer::Type { term, ty } => keys(self.typed(term, ty)),
            Answer::Tree(tree, options) => keys(self.tree(tree, *options)),
            Answer::Chain(chain) => keys(self.order(chain)),
            Answer::Refuted { is_certain } => one_key("certain", is_certain),
            Answer::Approximate => Keys::new(),
            Answer::NoChain(reason) => keys(self.no_order(reason)),
            Answer::Redexes(redexes) => keys(self.redexes(redexes)),
            Answer::Trace(trace) => keys(self.trace(trace)),
            Answer::Position(position) => keys(self.position(position)),
            Answer::Graph(graph) => keys(self.graph(graph)),
            Answer::Distribution(outcomes) => keys(self.distribution(outcomes)),
            Answer::Sample { runs, tallies } => keys(self.sample(*runs, tallies)),
            Answer::State(state) => keys(self.state(state)),
            Answer::Circuit(circuit) => keys(self.circuit(circuit)),
            Answer::Matrix(matrix) => keys(self.matrix(matrix)),
            Answer::Weight { of_type, of_term } => keys(self.weight(of_type, of_term)),
            Answer::Translation { term, ty } => keys(self.translation(term, ty)),
            Answer::Test(report) => keys(self.report(report)),
            Answer::Rules(groups) => one_key("rules", self.rules(groups)),
            Answer::Card(rule) => one_key("rule", self.card(rule)),
            Answer::Page(blocks) => one_key("page", self.page(blocks)),
        };
        keys.extend(answer.is_approximate().then(|| ("approximate".into(), true.into())));
        keys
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

    fn checked_type(&self, ty: &Option<CheckedType>) -> Option<String> {
        ty.as_deref().map(|ty| self.ty(ty))
    }

    fn text(&self, text: &Text) -> String {
        let notation = Notation { room: Some(ROOM_IN_A_MESSAGE), ..self.notation };
        notation.line(Alphabet::Ascii, |printer| printer.text(text))
    }

    fn texts(&self, texts: &[Text]) -> Vec<String> {
        texts.iter().map(|text| self.text(text)).collect()
    }
}

fn keys(object: impl Serialize) -> Keys {
    match serde_json::to_value(object) {
        Ok(Value::Object(keys)) => keys,
        _ => Keys::new(),
    }
}

fn one_key(key: &str, value: impl Serialize) -> Keys {
    keys(std::collections::BTreeMap::from([(key, value)]))
}

/// For the keys that are there only where they say something: a count of 0 and `false` do not.
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
