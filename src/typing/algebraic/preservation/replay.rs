//! Weakening and the two substitution lemmas, as one pass that builds a derivation again.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Transformer;
use super::generation::scalars;
use crate::base::stack::deep;
use crate::lang::proof::{Context, Derivation};
use crate::lang::term::{Binder, Kind, Name, Type, TypeKind, TypeVariable};
use crate::typing::algebraic::{Built, Inference, Violation, added_variable, inference, typing};

/// Types for type variables, all put in at once.
#[derive(Clone, Default)]
pub struct Substitution(FxHashMap<TypeVariable, Type>);

impl Substitution {
    /// This substitution, and after it `[instance/variable]`.
    pub fn then(&mut self, variable: &TypeVariable, instance: &Type) {
        self.0.values_mut().for_each(|image| *image = image.substituted(variable, instance));
        self.0.entry(variable.clone()).or_insert_with(|| instance.clone());
    }

    fn applied(&self, ty: &Type) -> Type {
        if self.0.is_empty() { ty.clone() } else { ty.substituted_by(|own| self.0.get(own)) }
    }
}

/// What is done to every node below some point of a derivation.
#[derive(Clone)]
pub struct Replay<'a> {
    prover: Transformer<'a>,
    context: Context,
    types: Substitution,
    /// A derivation of what each variable becomes, in this context or a smaller one.
    terms: FxHashMap<Name, Derivation>,
}

/// What one [`Replay`] has built, by the identity of the old nodes: what was shared stays so.
type Replayed = FxHashMap<usize, Derivation>;

impl<'a> Transformer<'a> {
    /// The derivation in a context that holds all the variables that it uses.
    pub(super) fn weakened(self, node: &Derivation, context: &Context) -> Built {
        if typing(node)?.context == *context {
            return Ok(node.clone());
        }
        self.replay(context, Substitution::default()).of(node)
    }

    pub(super) fn replay(self, context: &Context, types: Substitution) -> Replay<'a> {
        Replay { prover: self, context: context.clone(), types, terms: FxHashMap::default() }
    }
}

impl Replay<'_> {
    /// Also puts a term for a variable.
    pub fn with(mut self, name: &Name, argument: Derivation) -> Self {
        self.terms.insert(name.clone(), argument);
        self
    }

    pub fn of(&self, node: &Derivation) -> Built {
        self.remembered(node, &mut Replayed::default())
    }

    fn remembered(&self, node: &Derivation, done: &mut Replayed) -> Built {
        if let Some(built) = done.get(&node.identity()) {
            return Ok(built.clone());
        }
        self.prover.budget.proceed()?;
        let built = deep(|| self.node(node, done))?;
        done.insert(node.identity(), built.clone());
        Ok(built)
    }

    fn node(&self, node: &Derivation, done: &mut Replayed) -> Built {
        use Inference::*;
        let (algebra, context, own) = (self.prover.algebra, &self.context, typing(node)?);
        let ty = || self.types.applied(&own.ty);
        let mut again = |premise| self.remembered(premise, done);
        let rule = inference(node).ok_or(Violation::Malformed)?;
        match (rule, own.term.bare().kind(), node.premises()) {
            (Axiom, Kind::Free(name), []) => match self.terms.get(name) {
                Some(argument) => {
                    algebra.converted(self.prover.weakened(argument, context)?, &ty())
                }
                None => algebra.variable(context, name),
            },
            (ArrowIntro, Kind::Lambda(binder, _), [body]) => self.abstraction(node, binder, body),
            (ArrowElim, _, [function, argument]) => {
                let (_, mut shares): (Vec<_>, Vec<_>) =
                    self.prover.shares(node)?.into_iter().unzip();
                for instance in shares.iter_mut().flat_map(|share| &mut share.instances) {
                    *instance = self.types.applied(instance);
                }
                algebra.application(again(function)?, again(argument)?, &shares)
            }
            (ForallIntro, _, [premise]) => self.generalisation(node, premise),
            (ForallElim, _, [premise]) => {
                let instance = node.instances().first().ok_or(Violation::Malformed)?;
                algebra.instantiate(again(premise)?, &self.types.applied(instance))
            }
            (Null, _, []) => algebra.null(context, &ty()),
            (Null, _, [witness]) => algebra.null_from(again(witness)?),
            (ScaleIntro, Kind::Scale(scalar, _), [premise]) => {
                algebra.scale(scalar, again(premise)?)
            }
            (Combine, _, premises) => {
                let premises = premises.iter().map(again).collect::<Result<Vec<_>, _>>()?;
                algebra.combine(scalars(node)?.into_iter().zip(premises).collect())
            }
            (OneElim, _, [premise]) => algebra.drop_one(again(premise)?),
            (Equivalence, _, [premise]) => algebra.converted(again(premise)?, &ty()),
            (UnitIntro, _, []) => algebra.unit(context),
            (SumIntro | PairIntro | FirstElim | SecondElim, ..) => {
                self.prover.over_premises(node, |_, premise| self.remembered(premise, done))
            }
            (Definition, _, [body]) => {
                let is_untouched = ty() == own.ty && typing(body)?.context.is_within(context);
                let is_replaced =
                    own.term.free_names().iter().any(|name| self.terms.contains_key(name));
                match (is_replaced, is_untouched) {
                    (true, _) => again(body),
                    (false, true) => algebra.definition(context, &own.term, body.clone()),
                    (false, false) => algebra.definition(context, &own.term, again(body)?),
                }
            }
            _ => Err(Violation::Malformed),
        }
    }

    /// `arrow_i`, under another name where the new context has taken the old one.
    fn abstraction(&self, node: &Derivation, binder: &Binder, body: &Derivation) -> Built {
        let algebra = self.prover.algebra;
        let (old, domain) = added_variable(typing(node)?, typing(body)?)?;
        let name = binder.name.avoiding(|name| self.context.has(name));
        let context = self.context.with(name.clone(), self.types.applied(domain));
        let variable = algebra.variable(&context, &name)?;
        let body = Replay { context, ..self.clone() }.with(old, variable).of(body)?;
        algebra.abstraction(binder, &name, body)
    }

    /// `forall_i`, over another variable where the old one would now be captured.
    fn generalisation(&self, node: &Derivation, premise: &Derivation) -> Built {
        let Some(TypeKind::Free(old)) = node.instances().first().map(Type::kind) else {
            return Err(Violation::Malformed);
        };
        let own = typing(node)?;
        let before = own.context.entries().iter().map(|(_, ty)| ty).chain([&own.ty]);
        let now = self.context.entries().iter().map(|(_, ty)| ty.clone());
        let types = before.map(|ty| self.types.applied(ty)).chain(now);
        let taken: FxHashSet<Name> =
            types.flat_map(|ty| ty.free_variables()).map(|own| own.name).collect();
        let variable =
            TypeVariable { name: old.name.avoiding(|name| taken.contains(name)), ..*old };
        let mut inner = self.clone();
        inner.types.0.insert(old.clone(), Type::variable(variable.clone()));
        self.prover.algebra.generalise(inner.of(premise)?, &variable)
    }
}
