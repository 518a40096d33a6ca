//! A derivation in one piece, since a page can zoom and scroll. Names open into their derivations,
//! and subtyping into its chain.

use super::{Fold, ReplyHtml, frame};
use crate::base::stack::deep;
use crate::lang::proof::{Derivation, Judgement, Justification};
use crate::lang::rule::DEF;
use crate::render::markup::Tone;
use crate::render::sign;
use crate::render::tree::{self, Judgements, Levels};

/// The judgements and the levels that are shown at once. A click opens as many again.
const MOST_NODES: usize = 300;
const MOST_LEVELS: usize = 40;

/// What the nodes of one tree share.
struct Drawing<'a> {
    judgements: Judgements<'a>,
    /// In a proof, the goals that have been numbered.
    goals: Option<usize>,
    failures: String,
}

impl<'a> ReplyHtml<'a> {
    pub(super) fn tree(
        &mut self,
        tree: &Derivation,
        height: Option<usize>,
        is_proof: bool,
    ) -> String {
        let height = height.unwrap_or(MOST_LEVELS).min(MOST_LEVELS);
        let Levels { nodes, count: levels, .. } = Levels::of(tree, Some(MOST_NODES), Some(height));
        let mut judgements = Judgements::new(self.notation);
        if nodes.len() > MOST_LEVELS {
            judgements.name_contexts(&nodes);
        }
        let definition = |markup| format!("<p>{}</p>", self.set(markup, 0));
        let legend = judgements.legend();
        let legend: String = legend.iter().map(definition).collect();
        let goals = is_proof.then_some(0);
        let mut drawing = Drawing { judgements, goals, failures: String::new() };
        let figure = frame(&format!("<figure>{}</figure>", self.node(tree, levels, &mut drawing)));
        let current = if is_proof { " data-current" } else { "" };
        format!("<div class=\"tree\"{current}>{legend}{figure}{}</div>", drawing.failures)
    }

    /// What stands above the bar of a node that was folded.
    pub fn premises(&mut self, node: &Derivation) -> String {
        let judgements = Judgements::new(self.notation);
        let mut drawing = Drawing { judgements, goals: None, failures: String::new() };
        let levels = Levels::of(node, Some(MOST_NODES), Some(MOST_LEVELS)).count.max(2) - 1;
        let premises = node.premises().iter().map(|it| self.node(it, levels, &mut drawing));
        let premises: String = premises.collect();
        match drawing.failures.is_empty() {
            true => premises,
            false => premises + &self.as_premise(&drawing.failures),
        }
    }

    /// Anything else that is to stand above a bar.
    pub fn as_premise(&self, content: &str) -> String {
        format!("<div class=\"node\"><div class=\"conclusion\">{content}</div></div>")
    }

    fn node(&mut self, node: &Derivation, levels: usize, drawing: &mut Drawing) -> String {
        let conclusion = self.set(&drawing.judgements.write(node.conclusion()), 8);
        let label = self.html.written(|printer| tree::label(printer, node.justification()));
        let bar = if node.rule().is_some() { "bar" } else { "bar open" };
        let bar = format!("<div class=\"{bar}\"><div class=\"label\">{label}</div></div>");
        let fold = match (node.justification(), node.conclusion(), node.premises()) {
            (Justification::Folded(_), Judgement::Subtyping(lower, upper), []) => {
                Some(Fold::Order(lower.clone(), upper.clone()))
            }
            (_, Judgement::Typing(typing), []) if node.is_by(&DEF) => {
                Some(Fold::Definition(typing.term.clone()))
            }
            (_, _, [_, ..])
                if levels <= 1 && (drawing.goals.is_none() || node.first_open().is_none()) =>
            {
                Some(Fold::Premises(node.clone()))
            }
            _ => None,
        };
        if let Justification::Failed(reason) = node.justification() {
            let reason = self.html.written(|printer| {
                printer.put_in(Tone::Bad, sign::FAILED);
                printer.space();
                printer.text(reason);
            });
            drawing.failures += &format!("<p>{reason}</p>");
        }
        let button = |attributes: &str| {
            format!("<button class=\"conclusion\" {attributes}>{conclusion}</button>")
        };
        match (fold, node.justification(), &mut drawing.goals) {
            (Some(fold), justification, _) => {
                // A folded proof of subtyping may use many rules, so it is named for none.
                let bar = match justification {
                    Justification::Folded(_) => {
                        "<div class=\"bar\"><div class=\"label\"></div></div>"
                    }
                    _ => &bar,
                };
                let button = button(&format!("aria-expanded=\"false\" {}", self.fold(fold)));
                format!(
                    "<div class=\"node folded\"><div class=\"premises\"></div>{bar}{button}</div>"
                )
            }
            (None, Justification::Open, Some(goals)) => {
                *goals += 1;
                let button = button(&format!("data-goal=\"{goals}\""));
                format!("<div class=\"node\">{bar}{button}</div>")
            }
            _ if node.premises().is_empty() => {
                format!(
                    "<div class=\"node\">{bar}<div class=\"conclusion\">{conclusion}</div></div>"
                )
            }
            _ => {
                let premise = |it| deep(|| self.node(it, levels.saturating_sub(1), drawing));
                let premises: String = node.premises().iter().map(premise).collect();
                let button = button("aria-expanded=\"true\"");
                format!(
                    "<div class=\"node\"><div class=\"premises\">{premises}</div>{bar}{button}</div>"
                )
            }
        }
    }
}
