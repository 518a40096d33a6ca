//! From sums to pairs: an application is distributed at once, and `equiv` becomes an isomorphism.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Translator;
use crate::base::stack::deep;
use crate::lang::proof::{Context, Derivation};
use crate::lang::term::{Annotation, Binder, Name, Prefix, Type, TypeKind, TypeVariable};
use crate::typing::algebraic::combination::Unordered;
use crate::typing::algebraic::kernel::is_free_in;
use crate::typing::algebraic::{Built, SumTyping, Violation, preservation, typing};

impl Translator<'_> {
    /// `t r`: the result's tree, with a projection of `t` applied to one of `r` at each leaf.
    pub(super) fn distributed(
        &mut self,
        node: &Derivation,
        function: &Derivation,
        argument: &Derivation,
    ) -> Built {
        let (own, given) = (&typing(function)?.ty, &typing(argument)?.ty);
        let (function, argument) = (self.node(function)?, self.node(argument)?);
        let context = typing(&function)?.context.clone();
        let (functions, arguments) = (self.leaves(function, own)?, self.leaves(argument, given)?);
        let width = node.instances().len().checked_div(arguments.len()).unwrap_or(0);
        let mut results = Vec::new();
        for (_, function) in &functions {
            let mut instances = node.instances().iter();
            for (_, argument) in &arguments {
                let instantiate =
                    |function, instance| self.target.instantiate(function, &self.ty(instance));
                let function =
                    instances.by_ref().take(width).try_fold(function.clone(), instantiate)?;
                results.push(self.target.application(function, argument.clone(), &[])?);
            }
        }
        let mut results = results.into_iter();
        if self.source.family == SumTyping::Additive {
            let Some(first) = results.next() else { return self.target.unit(&context) };
            return results.try_fold(first, |pairs, next| self.target.pair(pairs, next));
        }
        self.tree(&context, own, &mut |_| {
            self.tree(&context, given, &mut |_| results.next().ok_or(Violation::Malformed))
        })
    }

    /// The image of a term of type `from`, as one of the equivalent type `to`.
    pub(super) fn coerced(&self, image: Derivation, from: &Type, to: &Type) -> Built {
        if from == to {
            return Ok(image);
        }
        let context = &typing(&image)?.context;
        let isomorphism =
            self.function(context, "p", from, |input| deep(|| self.reordered(input, from, to)))?;
        self.target.application(isomorphism, image, &[])
    }

    /// The body of an isomorphism, over its variable.
    fn reordered(&self, input: Derivation, from: &Type, to: &Type) -> Built {
        let own = typing(&input)?.clone();
        match (from.kind(), to.kind()) {
            (TypeKind::Forall(hint, lower), TypeKind::Forall(_, upper)) => {
                let named = |name: &Name| TypeVariable { name: name.clone(), sort: hint.sort };
                let variable = named(&hint.name.avoiding(|name| {
                    is_free_in(&named(name), &own.context)
                        || from.free_variables().contains(&named(name))
                }));
                let opened = Type::variable(variable.clone());
                let (lower, upper) = (lower.instantiated(&opened), upper.instantiated(&opened));
                let input = self.target.instantiate(input, &opened)?;
                self.target.generalise(deep(|| self.reordered(input, &lower, &upper))?, &variable)
            }
            (TypeKind::Arrow(domain, lower), TypeKind::Arrow(other, upper)) => {
                self.function(&own.context, "x", other, |argument| {
                    let context = &typing(&argument)?.context;
                    let input = preservation::weakened(self.target, &input, context, self.budget)?;
                    let argument = self.coerced(argument, other, domain)?;
                    self.coerced(self.target.application(input, argument, &[])?, lower, upper)
                })
            }
            _ => {
                let key = |unit: &Type| Unordered(self.source.normal(unit));
                let mut unused = FxHashMap::<_, VecDeque<_>>::default();
                for (unit, leaf) in self.leaves(input, from)? {
                    unused.entry(key(unit)).or_default().push_back((unit, leaf));
                }
                self.tree(&own.context, to, &mut |wanted| {
                    let found = unused.get_mut(&key(wanted)).and_then(VecDeque::pop_front);
                    let (unit, leaf) = found.ok_or(Violation::Malformed)?;
                    self.coerced(leaf, unit, wanted)
                })
            }
        }
    }

    /// An abstraction over a new variable, whose type is the image of `domain`.
    fn function(
        &self,
        context: &Context,
        hint: &str,
        domain: &Type,
        body: impl FnOnce(Derivation) -> Built,
    ) -> Built {
        let name = Name::from(hint).avoiding(|name| context.has(name));
        let variable = self.target.variable(&context.with(name.clone(), self.ty(domain)), &name)?;
        let binder = Binder::new(name.clone(), Annotation::None);
        self.target.abstraction(&binder, &name, body(variable)?)
    }

    /// The unit leaves of a sum type, each with that projection of the image of its term.
    fn leaves<'t>(
        &self,
        image: Derivation,
        ty: &'t Type,
    ) -> Result<Vec<(&'t Type, Derivation)>, Violation> {
        let (mut leaves, mut pending) = (Vec::new(), vec![(ty, image)]);
        while let Some((ty, image)) = pending.pop() {
            self.budget.proceed()?;
            match ty.kind() {
                TypeKind::Zero => {}
                TypeKind::Sum(left, right) => {
                    pending.push((right, self.target.project(&Prefix::Second, image.clone())?));
                    pending.push((left, self.target.project(&Prefix::First, image)?));
                }
                _ => leaves.push((ty, image)),
            }
        }
        Ok(leaves)
    }

    /// Pairs in the shape of a sum type, with `⋆` for each 0.
    fn tree(&self, context: &Context, shape: &Type, leaf: &mut dyn FnMut(&Type) -> Built) -> Built {
        match shape.kind() {
            TypeKind::Zero => self.target.unit(context),
            TypeKind::Sum(left, right) => {
                let mut half = |shape| deep(|| self.tree(context, shape, leaf));
                self.target.pair(half(left)?, half(right)?)
            }
            _ => leaf(shape),
        }
    }
}
