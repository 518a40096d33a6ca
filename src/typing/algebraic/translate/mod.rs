//! Derivations carried into another calculus: Additive to System F with pairs and back, and Scalar
//! to λ2^la. The target's kernel checks the result.

mod inverse;
mod pairs;

use rustc_hash::FxHashMap;

use super::{
    AlgebraicSystem, Built, Inference, SumTyping, Violation, added_variable, inference,
    preservation, search, typing,
};
use crate::base::limit::{Budget, Limit};
use crate::base::stack::deep;
use crate::kernel::Checked;
use crate::lang::calculus::{Calculus, Form};
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::proof::{Context, Derivation, Query, Typing};
use crate::lang::term::{Annotation, Binder, Kind, Term, Type, TypeKind};
use crate::syntax::scope::Scope;
use crate::typing::Env;

/// Translates a derivation of the scope's calculus.
pub fn translate(checked: &Checked, env: Env) -> Result<Checked, Diagnostic> {
    let source = env.scope.calculus();
    let target = source.translation_target().and_then(AlgebraicSystem::of);
    let (source, target) = AlgebraicSystem::of(source)
        .zip(target)
        .ok_or_else(|| Diagnostic::input(text!["`", source.name(), "` has no translation"]))?;
    let mut translator =
        Translator { source, target, budget: env.budget, done: FxHashMap::default() };
    let checked = match (translator.node(checked.derivation()), source.family) {
        (Ok(derivation), _) => env.kernel(target.calculus).check(derivation)?,
        (Err(fault @ Violation::Stopped(_)), _)
        | (Err(fault), SumTyping::Additive | SumTyping::Structured) => {
            return Err(fault.into());
        }
        (Err(_), SumTyping::Scalar) => translator.erased_anew(checked.typing())?,
        (Err(_), _) => translator.inverted_anew(checked.typing())?,
    };
    env.budget.allow(Limit::Size, checked.typing().term.size())?;
    Ok(checked)
}

struct Translator<'a> {
    source: &'static AlgebraicSystem,
    target: &'static AlgebraicSystem,
    budget: &'a Budget,
    /// By identity. Each node is kept alive beside its image.
    done: FxHashMap<usize, (Derivation, Derivation)>,
}

impl Translator<'_> {
    fn node(&mut self, node: &Derivation) -> Built {
        if let Some((_, image)) = self.done.get(&node.identity()) {
            return Ok(image.clone());
        }
        self.budget.proceed()?;
        let image = deep(|| self.image(node))?;
        self.done.insert(node.identity(), (node.clone(), image.clone()));
        Ok(image)
    }

    fn image(&mut self, node: &Derivation) -> Built {
        use Inference::*;
        let (target, own) = (self.target, typing(node)?);
        let to_pairs = target.calculus.has(Form::Pair);
        let chosen = node.instances().first();
        let rule = inference(node).ok_or(Violation::Malformed)?;
        match (rule, own.term.bare().kind(), node.premises()) {
            (Null, ..) if to_pairs => target.unit(&self.context(&own.context)),
            (_, Kind::Zero | Kind::Unit, _) if !to_pairs => {
                target.null(&self.context(&own.context), &self.ty(&own.ty))
            }
            (Axiom, Kind::Free(name), []) => target.variable(&self.context(&own.context), name),
            (ArrowIntro, Kind::Lambda(binder, _), [body]) => {
                let (name, _) = added_variable(own, typing(body)?)?;
                target.abstraction(&self.binder(binder), name, self.node(body)?)
            }
            (ArrowElim, _, [function, argument]) if to_pairs => {
                self.distributed(node, function, argument)
            }
            (ArrowElim, _, [function, argument]) => {
                target.application(self.node(function)?, self.node(argument)?, &[])
            }
            (ForallIntro, _, [premise]) => match chosen.map(Type::kind) {
                Some(TypeKind::Free(variable)) => target.generalise(self.node(premise)?, variable),
                _ => Err(Violation::Malformed),
            },
            (ForallElim, _, [premise]) => target
                .instantiate(self.node(premise)?, &self.ty(chosen.ok_or(Violation::Malformed)?)),
            (SumIntro, _, [left, right]) if to_pairs => {
                target.pair(self.node(left)?, self.node(right)?)
            }
            (PairIntro, ..) if inverse::operands(&own.term).is_some() => self.gathered(node),
            (SumIntro | PairIntro, _, [left, right]) => {
                target.sum(self.node(left)?, self.node(right)?)
            }
            (ScaleIntro, Kind::Scale(scalar, _), [premise]) => {
                target.scale(scalar, self.node(premise)?)
            }
            (Equivalence, _, [premise]) if to_pairs => {
                let image = self.node(premise)?;
                self.coerced(image, &typing(premise)?.ty, &own.ty)
            }
            (Equivalence, _, [premise]) => self.node(premise),
            (Definition, _, [body]) => {
                self.node(&preservation::weakened(self.source, body, &own.context, self.budget)?)
            }
            _ => Err(Violation::WrongTerm),
        }
    }

    /// The image of a type. That of a type with pairs may be ill formed.
    fn ty(&self, ty: &Type) -> Type {
        let of = |part| deep(|| self.ty(part));
        match ty.kind() {
            _ if self.target.family == SumTyping::Classical && ty.is_classical() => ty.clone(),
            TypeKind::Zero if self.target.calculus.has(Form::Pair) => TypeKind::One.into(),
            TypeKind::Sum(left, right) => Type::pair(of(left), of(right)),
            TypeKind::One => Type::zero(),
            TypeKind::Pair(first, second) => Type::sum(of(first), of(second)),
            TypeKind::Scale(_, inner) => of(inner),
            // In λ2^la any fixed type will do for 0.
            TypeKind::Zero => Type::identity(),
            _ => ty.map_children(|child| self.ty(child)),
        }
    }

    /// The images of the assumptions that have one.
    fn context(&self, context: &Context) -> Context {
        let images = context.entries().iter().map(|(name, ty)| (name.clone(), self.ty(ty)));
        images.filter(|(_, ty)| self.target.require_assumption(ty).is_ok()).collect()
    }

    fn binder(&self, binder: &Binder) -> Binder {
        let hint = binder.annotation.ty().map(|ty| self.ty(ty));
        let hint = hint.filter(|ty| self.target.require_assumption(ty).is_ok());
        Binder::new(binder.name.clone(), hint.map_or(Annotation::None, Annotation::Hint))
    }

    /// Where Scalar's 0 has stood for two types, erasing leaves no derivation, and λ2^la may have
    /// another one or none.
    fn erased_anew(&self, own: &Typing) -> Result<Checked, Diagnostic> {
        self.budget.allow(Limit::Size, own.term.size())?;
        let (term, goal) = (own.term.erased(), self.ty(&own.ty));
        let found = self
            .searched(own, term.clone(), Some(goal))
            .or_else(|_| self.searched(own, term, None));
        found.map_err(|problem| {
            problem.note(
                "Scalar's `0·U ≡ 0` forgets `U`, and λ2^la has no such way to add terms of \
                 different types",
            )
        })
    }

    fn searched(
        &self,
        own: &Typing,
        term: Term,
        goal: Option<Type>,
    ) -> Result<Checked, Diagnostic> {
        let env = Env { scope: &Scope::new(self.target.calculus), budget: self.budget };
        let query = Query { context: self.context(&own.context), term, goal };
        let typed = search::derive(self.target, &query, env);
        Ok(typed.map_err(|untyped| explained(untyped.diagnostic, self.target.calculus))?.checked)
    }
}

/// A failed search in the target, as the reason why there is no translation.
fn explained(problem: Diagnostic, target: Calculus) -> Diagnostic {
    let verdict = match problem.cause {
        Cause::Underivable => "the term has no translation to `",
        Cause::NotFound => "found no translation to `",
        _ => return problem,
    };
    Diagnostic::input(text![verdict, target.name(), "`"]).note(problem.message.clone())
}
