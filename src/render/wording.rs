//! The phrases that the terminal and the exports share.

use super::markup::{Atom, Tone};
use super::notation::{INDENT, Printer};
use super::sign::{self, Sign};
use crate::lang::diagnostic::{Text, text};
use crate::lang::proof::{Link, Relation};
use crate::lang::rule::{Card, Figure, Rule, Schema};
use crate::lang::scalar::Scalar;
use crate::lang::term::Name;
use crate::reduce::eval::Likelihood;
use crate::reduce::rewrite::{Edge, Graph, Vertex};
use crate::render::answer::{Answer, Shortened, Unitarity};
use crate::syntax::scope::{Changes, Scope};

pub const APPROXIMATE: &str = "Approximate, and so no proof: it holds rounded scalars, which are compared within a tolerance.";

pub const REPAIR: &str = "† marks a repair: a rule that the paper lacks.";

/// The digits of a ket of the computational basis.
pub fn bits(bits: &[bool]) -> String {
    bits.iter().map(|bit| if *bit { '1' } else { '0' }).collect()
}

/// `1 step`, `3 steps`
pub fn counted(count: impl ToString, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// Each word between backticks, with commas between them.
pub fn quoted(words: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    Vec::from_iter(words.into_iter().map(|word| format!("`{word}`"))).join(", ")
}

pub fn relation(relation: Relation) -> &'static Sign {
    match relation {
        Relation::Subtype => sign::SUBTYPE,
        Relation::Below => sign::BELOW,
        Relation::Equivalent => sign::EQUIVALENT,
    }
}

/// What the reader of a file must be told, since they cannot see how it was made.
pub fn caveats(answer: &Answer, scope: &Scope) -> Vec<String> {
    answer.is_approximate().then(|| APPROXIMATE.into()).into_iter().chain(changes(scope)).collect()
}

/// What an export says of a calculus that is not as it started.
fn changes(scope: &Scope) -> Option<String> {
    let mut sentences = Vec::new();
    if let Some(Changes { disabled, added }) = scope.changes() {
        sentences.push(format!("The calculus {} has been changed.", scope.calculus().name()));
        if !disabled.is_empty() {
            sentences.push(format!("Switched off: {}.", disabled.join(", ")));
        }
        for Card { id, figure, .. } in added.iter().map(|rule| &*rule.card) {
            let Schema::Reduction { redex, reduct } = &figure.schema else { continue };
            let condition = figure.condition.as_ref().map(|own| format!(" where {own}"));
            sentences
                .push(format!("Added {id}: {redex} → {reduct}{}.", condition.unwrap_or_default()));
        }
    }
    sentences
        .extend(scope.unusual_strategy().map(|own| format!("The strategy is {}.", own.name())));
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

pub fn graph_summary(graph: &Graph) -> String {
    let explored = || graph.vertices.iter().filter_map(|vertex| vertex.edges.as_ref());
    let terms = graph.vertices.len();
    let summary = format!(
        "{}, {} and {}.",
        counted(terms, "term"),
        counted(explored().map(Vec::len).sum::<usize>(), "step"),
        counted(explored().filter(|edges| edges.is_empty()).count(), "normal form"),
    );
    let summary = match graph.rival_ends() {
        Some([one, other]) => format!(
            "{summary} Reduction is not confluent here: it can end in [{}] or in [{}].",
            one + 1,
            other + 1,
        ),
        None => summary,
    };
    match terms - explored().count() {
        0 => summary,
        left => format!(
            "{summary} The limit on graphs leaves {} unexplored; `:set graph {}` raises it.",
            counted(left, "term"),
            terms * 10,
        ),
    }
}

impl Printer<'_> {
    /// Faint words after a formula, which move to the next line together.
    pub fn remark(&mut self, content: impl FnOnce(&mut Self)) {
        self.space();
        self.gap();
        self.group(INDENT, |printer| printer.toned(Tone::Faint, content));
    }

    pub fn probability(&mut self, probability: Option<&Scalar>) {
        if let Some(probability) = probability {
            self.remark(|printer| printer.likelihood(&Likelihood::Exactly(probability.clone())));
        }
    }

    pub fn likelihood(&mut self, likelihood: &Likelihood) {
        let (words, probability) = match likelihood {
            Likelihood::Exactly(probability) => ("with probability ", probability),
            Likelihood::AtLeast(probability) => ("with probability at least ", probability),
        };
        self.words(words);
        self.scalar(probability);
    }

    pub fn unitarity(&mut self, unitarity: &Unitarity) {
        let (tone, verdict, reason) = match unitarity {
            Unitarity::Unitary => (Tone::Good, "It is unitary.", Text::default()),
            Unitarity::Approximately => {
                (Tone::Good, "It is unitary", text![", within the tolerance of its `≈` entries."])
            }
            Unitarity::Not(reason) => {
                (Tone::Bad, "It is not unitary", text![": ", reason.clone(), "."])
            }
            Unitarity::Depends(condition) => (
                Tone::Goal,
                "Whether it is unitary depends on the unknowns",
                text![": ", condition.clone(), "."],
            ),
        };
        self.words_in(tone, verdict);
        self.text(&reason);
    }

    /// The chance of the state that is shown.
    pub fn reached(&mut self, likelihood: &Likelihood) {
        self.toned(Tone::Faint, |printer| {
            printer.words("Measurement leads here ");
            printer.likelihood(likelihood);
            printer.put(sign::DOT);
        });
    }

    pub fn value(&mut self, value: &Shortened) {
        self.result(&value.term);
        if value.omitted > 0 {
            self.operator(sign::PLUS);
            self.put_in(Tone::Faint, sign::ELLIPSIS);
        }
    }

    /// `span, inside S(· × 𝔹)`
    pub fn justification(&mut self, link: &Link) {
        self.rule(&link.rule);
        if let Some(inside) = &link.inside {
            self.words_in(Tone::Faint, ", inside ");
            self.surroundings(inside);
        }
    }

    /// `βb →`, or `def NOT →`
    pub fn arrow(&mut self, rule: &Rule, unfolds: Option<&Name>) {
        self.rule(rule);
        if let Some(name) = unfolds {
            self.space();
            self.put(Atom::Name(name.clone()));
        }
        self.space();
        self.put(sign::STEP);
    }

    /// A term of a graph, and how the graph ends there if it does.
    pub fn vertex(&mut self, vertex: &Vertex) {
        self.result(&vertex.term);
        let (tone, words) = match vertex.edges.as_deref() {
            None => (Tone::Goal, "not explored"),
            Some([]) => (Tone::Good, "normal form"),
            Some(_) => return,
        };
        self.remark(|printer| printer.words_in(tone, words));
    }

    pub fn edge(&mut self, edge: &Edge) {
        self.step_label(&edge.rule, edge.probability.as_ref());
    }

    /// A rule, with the probability of a measurement's outcome.
    pub fn step_label(&mut self, rule: &Rule, probability: Option<&Scalar>) {
        self.rule(rule);
        if let Some(probability) = probability {
            self.comma();
            self.scalar(probability);
        }
    }

    /// A rule's figure as running text.
    pub fn figure(&mut self, figure: &Figure) {
        match &figure.schema {
            Schema::Inference { premises, conclusion } => {
                for (position, premise) in premises.iter().enumerate() {
                    self.group(INDENT, |printer| printer.words(premise));
                    let word = if position + 1 < premises.len() { "and" } else { "gives" };
                    self.remark(|printer| printer.words(word));
                    self.space();
                    self.space();
                }
                self.group(INDENT, |printer| printer.words(conclusion));
            }
            Schema::Reduction { redex, reduct } => {
                self.group(INDENT, |printer| printer.words(redex));
                self.relation(sign::STEP);
                self.group(INDENT, |printer| printer.words(reduct));
            }
        }
        if let Some(condition) = &figure.condition {
            self.remark(|printer| printer.condition(condition));
        }
    }

    pub fn condition(&mut self, condition: &str) {
        self.words_in(Tone::Faint, &format!("where {condition}"));
    }
}
