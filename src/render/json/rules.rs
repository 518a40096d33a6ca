//! The cards of rules.

use serde::Serialize;

use super::JsonWriter;
use crate::lang::rule::{Rule, Schema};
use crate::lang::strategy::Strategy;
use crate::render::answer::RuleList;
use crate::syntax::scope::{Changes, Scope};

/// It has no keys while the calculus is as it started.
#[derive(Serialize)]
pub struct ChangesJson<'s> {
    #[serde(skip_serializing_if = "Option::is_none")]
    changed: Option<ChangedRulesJson<'s>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    strategy: Option<&'static str>,
}

#[derive(Serialize)]
struct ChangedRulesJson<'s> {
    disabled: Vec<&'s str>,
    added: Vec<&'s str>,
}

impl ChangesJson<'_> {
    pub fn of(scope: &Scope) -> ChangesJson<'_> {
        let changed = scope.changes().map(|Changes { disabled, added }| ChangedRulesJson {
            disabled,
            added: added.iter().map(|rule| &*rule.card.id).collect(),
        });
        ChangesJson { changed, strategy: scope.unusual_strategy().map(Strategy::name) }
    }
}

#[derive(Serialize)]
pub struct CardJson {
    id: String,
    label: String,
    repair: bool,
    #[serde(skip_serializing_if = "super::is_default")]
    disabled: bool,
    figure: FigureJson,
    meaning: String,
    example: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    subgroup: Option<&'static str>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum FigureJson {
    Inference { premises: Vec<String>, conclusion: String, condition: Option<String> },
    Reduction { redex: String, reduct: String, condition: Option<String> },
}

impl JsonWriter<'_> {
    pub fn rules(&self, groups: &[RuleList]) -> Vec<CardJson> {
        let cards = groups.iter().flat_map(|RuleList { kind, group, rules }| {
            rules.iter().map(|rule| CardJson {
                group: Some(kind),
                subgroup: *group,
                ..self.card(rule)
            })
        });
        cards.collect()
    }

    pub fn card(&self, rule: &Rule) -> CardJson {
        let prose = |words: &str| self.alphabet.prose(words).into_owned();
        let condition = rule.figure.condition.as_deref().map(prose);
        let figure = match &rule.figure.schema {
            Schema::Inference { premises, conclusion } => FigureJson::Inference {
                premises: premises.iter().copied().map(prose).collect(),
                conclusion: prose(conclusion),
                condition,
            },
            Schema::Reduction { redex, reduct } => {
                FigureJson::Reduction { redex: prose(redex), reduct: prose(reduct), condition }
            }
        };
        CardJson {
            id: rule.id.to_string(),
            label: self.alphabet.pick(&rule.label, &rule.id).to_string(),
            repair: rule.is_repair,
            disabled: !self.notation.scope.switches().is_on(&rule.id),
            figure,
            meaning: prose(&rule.meaning),
            example: (rule.example)(self.notation.scope.calculus()),
            group: None,
            subgroup: None,
        }
    }
}
