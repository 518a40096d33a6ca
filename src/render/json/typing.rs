//! Types, derivations, chains and translations.

use serde::Serialize;

use super::problems::ExplanationJson;
use super::{JsonWriter, is_default};
use crate::base::stack::deep;
use crate::kernel::CheckedType;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::{Chain, Derivation, Judgement, Justification};
use crate::lang::term::{Name, Term, Type};
use crate::render::answer::TreeOptions;
use crate::render::notation::Notation;
use crate::render::wording;
use crate::syntax::scope::Scope;

/// Every node holds its whole term, so a tree's text grows with the square of its depth. Past so
/// many levels or bytes, a node only counts its premises.
const DEEPEST_TREE: usize = 1000;
const LARGEST_TREE: usize = 32 << 20;

#[derive(Serialize)]
pub struct DeclaredJson {
    name: String,
    r#type: Option<String>,
}

#[derive(Serialize)]
pub struct TypedJson {
    term: String,
    r#type: String,
}

#[derive(Serialize)]
pub struct TranslationJson {
    calculus: &'static str,
    #[serde(flatten)]
    typed: TypedJson,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub enum TreeJson {
    Tree(NestedJson),
    /// The root first. A premise is a position in this list.
    Nodes(Vec<InferenceJson<usize>>),
}

#[derive(Serialize)]
pub struct NestedJson(InferenceJson<NestedJson>);

#[derive(Serialize)]
pub struct InferenceJson<Premise> {
    rule: Option<String>,
    #[serde(flatten)]
    conclusion: JudgementJson,
    #[serde(skip_serializing_if = "is_default")]
    open: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    failure: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    omitted: usize,
    premises: Vec<Premise>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum JudgementJson {
    Typing { context: Vec<DeclaredJson>, term: String, r#type: String },
    Subtyping { left: String, right: String },
}

/// What `:sub` answers.
#[derive(Serialize)]
#[serde(untagged)]
pub enum OrderJson {
    Holds {
        holds: bool,
        #[serde(flatten)]
        chain: ChainJson,
    },
    Fails {
        holds: bool,
        steps: [LinkJson; 0],
        #[serde(flatten)]
        reason: ExplanationJson,
    },
}

#[derive(Serialize)]
pub struct ChainJson {
    start: String,
    steps: Vec<LinkJson>,
}

#[derive(Serialize)]
pub struct LinkJson {
    rule: String,
    r#type: String,
    relation: &'static str,
    inside: Option<String>,
}

impl JsonWriter<'_> {
    pub fn declared(&self, name: &Name, ty: &Option<CheckedType>) -> DeclaredJson {
        DeclaredJson { name: name.to_string(), r#type: self.checked_type(ty) }
    }

    pub fn typed(&self, term: &Term, ty: &Type) -> TypedJson {
        TypedJson { term: self.term(term), r#type: self.ty(ty) }
    }

    /// No name of this calculus means anything in the other.
    pub fn translation(&self, term: &Term, ty: &CheckedType) -> TranslationJson {
        let scope = Scope::new(ty.calculus());
        let target = JsonWriter { notation: Notation { scope: &scope, ..self.notation }, ..*self };
        TranslationJson { calculus: ty.calculus().name(), typed: target.typed(term, ty) }
    }

    pub fn tree(&self, tree: &Derivation, options: TreeOptions) -> TreeJson {
        let (levels, mut bytes) = (options.height.unwrap_or(usize::MAX), LARGEST_TREE);
        if !options.is_flat {
            return TreeJson::Tree(self.nested(tree, levels.min(DEEPEST_TREE), &mut bytes));
        }
        let (mut nodes, mut listed) = (Vec::new(), vec![(tree, levels)]);
        while let Some(&(node, levels)) = listed.get(nodes.len()) {
            nodes.push(self.inference(node, levels, &mut bytes, |premise, _| {
                listed.push((premise, levels - 1));
                listed.len() - 1
            }));
        }
        TreeJson::Nodes(nodes)
    }

    fn nested(&self, node: &Derivation, levels: usize, bytes: &mut usize) -> NestedJson {
        NestedJson(self.inference(node, levels, bytes, |premise, bytes| {
            deep(|| self.nested(premise, levels - 1, bytes))
        }))
    }

    fn inference<'d, Premise>(
        &self,
        node: &'d Derivation,
        levels: usize,
        bytes: &mut usize,
        mut premise: impl FnMut(&'d Derivation, &mut usize) -> Premise,
    ) -> InferenceJson<Premise> {
        let conclusion = self.judgement(node.conclusion());
        *bytes = bytes.saturating_sub(serde_json::to_vec(&conclusion).map_or(0, |it| it.len()));
        let shown = if levels > 1 && *bytes > 0 { node.premises() } else { &[] };
        let premises = shown.iter().map(|own| premise(own, bytes));
        InferenceJson {
            rule: node.rule().map(|rule| rule.id.to_string()),
            conclusion,
            open: matches!(node.justification(), Justification::Open),
            failure: match node.justification() {
                Justification::Failed(reason) => Some(self.text(reason)),
                _ => None,
            },
            omitted: node.premises().len() - shown.len(),
            premises: premises.collect(),
        }
    }

    fn judgement(&self, judgement: &Judgement) -> JudgementJson {
        match judgement {
            Judgement::Typing(typing) => JudgementJson::Typing {
                context: (typing.context.entries().iter())
                    .map(|(name, ty)| DeclaredJson {
                        name: name.to_string(),
                        r#type: Some(self.ty(ty)),
                    })
                    .collect(),
                term: self.written(|printer| printer.subject(&typing.context, &typing.term)),
                r#type: self.ty(&typing.ty),
            },
            Judgement::Subtyping(left, right) => {
                JudgementJson::Subtyping { left: self.ty(left), right: self.ty(right) }
            }
        }
    }

    pub fn order(&self, chain: &Chain) -> OrderJson {
        OrderJson::Holds { holds: true, chain: self.chain(chain) }
    }

    pub fn no_order(&self, reason: &Diagnostic) -> OrderJson {
        OrderJson::Fails { holds: false, steps: [], reason: self.explanation(reason) }
    }

    pub fn chain(&self, chain: &Chain) -> ChainJson {
        let steps = chain.links.iter().map(|link| LinkJson {
            rule: link.rule.id.to_string(),
            r#type: self.ty(&link.ty),
            relation: wording::relation(link.relation).ascii,
            inside: link.inside.as_ref().map(|ty| self.written(|it| it.surroundings(ty))),
        });
        ChainJson { start: self.ty(&chain.start), steps: steps.collect() }
    }
}
