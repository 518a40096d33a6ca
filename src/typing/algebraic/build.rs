//! One function for each rule, which builds its node. Where a premise's type is only equivalent to
//! what the figure writes, an `equiv` goes in between. The kernel still has the last word.

use rustc_hash::FxHashMap;

use super::conclusions::{Scheme, at_instances, scaled_part};
use super::kernel::{is_free_in, projected};
use super::{AlgebraicSystem, Inference, SumTyping, Violation, typing};
use crate::base::stack::deep;
use crate::lang::proof::{Context, Derivation, Judgement, Justification, Typing};
use crate::lang::rule::DEF;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Binder, Kind, Name, Prefix, Term, Type, TypeKind, TypeVariable};

pub type Built = Result<Derivation, Violation>;

/// One summand `βⱼ·U[W⃗ⱼ/X⃗]` of the argument in an `arrow_e`.
#[derive(Clone, Debug)]
pub struct ArgumentSummand {
    pub weight: Scalar,
    /// A type for each ∀ of the function, the outermost first.
    pub instances: Vec<Type>,
}

/// The same node about an equal term: the one that the user wrote, with its names and ascriptions.
pub fn restated(node: &Derivation, term: &Term) -> Built {
    let conclusion = Judgement::Typing(Typing { term: term.clone(), ..typing(node)?.clone() });
    Ok(node.rebuilt(conclusion, node.premises().to_vec()))
}

/// The tree over the images of its typings. The premise of a `def` is entered only with `expand`.
/// `done` holds nodes by their identity, so that what was shared stays shared.
pub fn map_typings<E>(
    node: &Derivation,
    expand: bool,
    done: &mut FxHashMap<usize, Derivation>,
    image: &mut impl FnMut(&Typing) -> Result<Typing, E>,
) -> Result<Derivation, E> {
    let Some(own) = node.conclusion().typing() else { return Ok(node.clone()) };
    if let Some(mapped) = done.get(&node.identity()) {
        return Ok(mapped.clone());
    }
    let (conclusion, mut premises) = (Judgement::Typing(image(own)?), node.premises().to_vec());
    for premise in premises.iter_mut().filter(|_| expand || !node.is_by(&DEF)) {
        *premise = deep(|| map_typings(premise, expand, done, image))?;
    }
    let mapped = node.rebuilt(conclusion, premises);
    done.insert(node.identity(), mapped.clone());
    Ok(mapped)
}

/// What the last rule of a derivation does.
pub fn inference(node: &Derivation) -> Option<Inference> {
    node.rule().and_then(|rule| Inference::of(rule))
}

impl AlgebraicSystem {
    /// `ax`
    pub fn variable(&self, context: &Context, name: &Name) -> Built {
        let ty = context.get(name).ok_or_else(|| Violation::Unbound(name.clone()))?;
        self.node(Inference::Axiom, (context, Term::free(name.clone()), ty.clone()), [], [])
    }

    /// `arrow_i`, over the variable `name` of the body's context.
    pub fn abstraction(&self, binder: &Binder, name: &Name, body: Derivation) -> Built {
        let Typing { context, term, ty } = typing(&body)?.clone();
        let domain = context.get(name).ok_or_else(|| Violation::Unbound(name.clone()))?;
        let term = Kind::Lambda(binder.clone(), term.closed_over(name)).into();
        let ty = Type::arrow(domain.clone(), ty);
        self.node(Inference::ArrowIntro, (&context.without(name), term, ty), [body], [])
    }

    /// `arrow_e`. The argument is brought to the sum of the shares, which may be left empty where
    /// the function has no ∀. In Add_str there is one for each unit leaf.
    pub fn application(
        &self,
        function: Derivation,
        argument: Derivation,
        shares: &[ArgumentSummand],
    ) -> Built {
        let (function, argument) = (self.as_units(function)?, self.as_units(argument)?);
        let (function, argument) = match self.family {
            SumTyping::Classical | SumTyping::Structured => (function, argument),
            SumTyping::Scalar => self.scalar_operands(function, argument)?,
            SumTyping::Additive | SumTyping::Vectorial => {
                self.operands(function, argument, shares)?
            }
        };
        let instances: Vec<Type> =
            shares.iter().flat_map(|share| share.instances.clone()).collect();
        let (left, right) = (typing(&function)?.clone(), typing(&argument)?.clone());
        let ty = self.applied(&left.ty, &right.ty, &instances)?;
        let conclusion = (&left.context, Term::apply(left.term, right.term), ty);
        self.node(Inference::ArrowElim, conclusion, [function, argument], instances)
    }

    /// Writes one domain in every summand of the function, and its instances in the argument.
    fn operands(
        &self,
        function: Derivation,
        argument: Derivation,
        shares: &[ArgumentSummand],
    ) -> Result<(Derivation, Derivation), Violation> {
        let functions = self.units(&typing(&function)?.ty)?;
        let Some((_, first)) = functions.first() else { return Ok((function, argument)) };
        let domain = Scheme::of(first)?.domain;
        let wanted: Vec<Type> = if shares.is_empty() {
            let units = self.units(&typing(&argument)?.ty)?.into_iter();
            units.map(|(weight, _)| Type::weighted(weight, domain.clone())).collect()
        } else {
            let summand = |share: &ArgumentSummand| {
                Type::weighted(share.weight.clone(), at_instances(domain, &share.instances))
            };
            shares.iter().map(summand).collect()
        };
        let aligned = functions.iter().map(|(weight, unit)| {
            let Scheme { binders, codomain, .. } = Scheme::of(unit)?;
            let arrow = Type::arrow(domain.clone(), codomain.clone());
            Ok(Type::weighted(weight.clone(), quantified(binders.into_iter().cloned(), arrow)))
        });
        let aligned = aligned.collect::<Result<Vec<_>, Violation>>()?;
        Ok((self.as_sum(function, aligned)?, self.as_sum(argument, wanted)?))
    }

    /// In Scalar, an operand of type 0 takes the shape that the other one asks for.
    fn scalar_operands(
        &self,
        function: Derivation,
        argument: Derivation,
    ) -> Result<(Derivation, Derivation), Violation> {
        let (own, given) = (typing(&function)?.ty.clone(), typing(&argument)?.ty.clone());
        let ((alpha, arrow), (beta, unit)) = (scaled_part(&own), scaled_part(&given));
        if let TypeKind::Arrow(domain, _) = arrow.kind()
            && let Ok(argument) =
                self.as_sum(argument.clone(), vec![Type::weighted(beta, domain.clone())])
        {
            return Ok((function, argument));
        }
        let arrow = Type::weighted(alpha, Type::arrow(unit.clone(), Type::zero()));
        match self.converted(function, &arrow) {
            Ok(function) => Ok((function, argument)),
            Err(_) => Err(self.applied(&own, &given, &[]).err().unwrap_or(Violation::Malformed)),
        }
    }

    /// `forall_i`
    pub fn generalise(&self, premise: Derivation, variable: &TypeVariable) -> Built {
        if is_free_in(variable, &typing(&premise)?.context) {
            return Err(Violation::Escapes(variable.clone()));
        }
        let premise = self.quantifiable(premise)?;
        let ty = self.generalised(&typing(&premise)?.ty, variable)?;
        self.retyped(Inference::ForallIntro, premise, ty, Type::variable(variable.clone()))
    }

    /// `forall_e`
    pub fn instantiate(&self, premise: Derivation, instance: &Type) -> Built {
        let mut premise = self.quantifiable(premise)?;
        let own = typing(&premise)?.ty.clone();
        if self.family == SumTyping::Scalar && !matches!(own.kind(), TypeKind::Forall(..)) {
            let tidy = self.tidy(&own);
            let (weight, unit) = scaled_part(&tidy);
            if let TypeKind::Forall(variable, body) = unit.kind() {
                let outside =
                    TypeKind::Forall(variable.clone(), Type::weighted(weight, body.clone()));
                premise = self.converted(premise, &outside.into())?;
            }
        }
        let ty = self.specialised(&typing(&premise)?.ty, instance)?;
        self.retyped(Inference::ForallElim, premise, ty, instance.clone())
    }

    /// `null`, at a type that the system gives `𝟎` with no premise: 0 and what it converts to, or
    /// in λ2^la any.
    pub fn null(&self, context: &Context, ty: &Type) -> Built {
        let own = if self.family == SumTyping::Classical { ty.clone() } else { Type::zero() };
        self.converted(self.node(Inference::Null, (context, Term::zero(), own), [], [])?, ty)
    }

    /// Vectorial's `null`: `𝟎 : 0·T`, from some term of type `T`.
    pub fn null_from(&self, witness: Derivation) -> Built {
        let Typing { context, ty, .. } = typing(&witness)?.clone();
        let ty = Type::scale(Scalar::zero(), ty);
        self.node(Inference::Null, (&context, Term::zero(), ty), [witness], [])
    }

    /// `sum_i`
    pub fn sum(&self, mut left: Derivation, mut right: Derivation) -> Built {
        let fits = self.summed(&typing(&left)?.ty, &typing(&right)?.ty).is_ok();
        if self.family == SumTyping::Scalar && !fits {
            let (one, other) = (self.tidy(&typing(&left)?.ty), self.tidy(&typing(&right)?.ty));
            let [(alpha, first), (beta, second)] = [&one, &other].map(|ty| match ty.kind() {
                TypeKind::Zero => (Scalar::zero(), ty),
                _ => scaled_part(ty),
            });
            let yields = *first == Type::zero() || alpha.is_zero() && !beta.is_zero();
            let unit = if yields { second } else { first };
            let differ = |_| Violation::DifferentSummands(first.clone(), second.clone());
            left = self.converted(left, &Type::weighted(alpha, unit.clone())).map_err(differ)?;
            right = self.converted(right, &Type::weighted(beta, unit.clone())).map_err(differ)?;
        }
        let (one, other) = (typing(&left)?.clone(), typing(&right)?.clone());
        let ty = self.summed(&one.ty, &other.ty)?;
        let conclusion = (&one.context, Term::sum(one.term, other.term), ty);
        self.node(Inference::SumIntro, conclusion, [left, right], [])
    }

    /// `scale_i`, or in Vectorial* an `S` with one premise.
    pub fn scale(&self, scalar: &Scalar, premise: Derivation) -> Built {
        if self.has(Inference::Combine) {
            return self.combine(vec![(scalar.clone(), premise)]);
        }
        let Typing { context, term, ty } = typing(&premise)?.clone();
        let conclusion = (&context, Term::scale(scalar.clone(), term), self.scaled(scalar, &ty)?);
        self.node(Inference::ScaleIntro, conclusion, [premise], [])
    }

    /// `S`: `(Σ αᵢ)·t : Σ αᵢ·Tᵢ`, from derivations of one term.
    pub fn combine(&self, parts: Vec<(Scalar, Derivation)>) -> Built {
        let (_, first) = parts.first().ok_or(Violation::Malformed)?;
        let Typing { context, term, .. } = typing(first)?.clone();
        let term = Term::scale(parts.iter().map(|(weight, _)| weight).sum(), term);
        let summands = parts
            .iter()
            .map(|(weight, part)| Ok(Type::scale(weight.clone(), typing(part)?.ty.clone())));
        let ty = Type::sum_of(summands.collect::<Result<Vec<_>, Violation>>()?);
        let premises: Vec<_> = parts.into_iter().map(|(_, part)| part).collect();
        self.node(Inference::Combine, (&context, term, ty), premises, [])
    }

    /// `one_e`
    pub fn drop_one(&self, premise: Derivation) -> Built {
        let Typing { context, term, ty } = typing(&premise)?.clone();
        match term.bare().kind() {
            Kind::Scale(scalar, inner) if scalar.is_one() => {
                self.node(Inference::OneElim, (&context, inner.clone(), ty), [premise], [])
            }
            _ => Err(Violation::WrongTerm),
        }
    }

    /// `equiv`. None is added where the type is already so, and two in a row become one. A step
    /// between an exact type and an approximate one always shows, so that the kernel marks it.
    pub fn converted(&self, premise: Derivation, ty: &Type) -> Built {
        let Typing { context, term, ty: own } = typing(&premise)?.clone();
        if own.is_same_as(ty) {
            return Ok(premise);
        }
        let premise = match (inference(&premise), premise.premises()) {
            // Equality within a tolerance is not transitive.
            (Some(Inference::Equivalence), [above])
                if own.is_exact() || self.converts(&typing(above)?.ty, ty) =>
            {
                above.clone()
            }
            _ => premise,
        };
        let source = &typing(&premise)?.ty;
        if source.is_same_as(ty) {
            return restated(&premise, &term);
        }
        if !self.converts(source, ty) {
            return Err(Violation::NotEquivalent(own, ty.clone()));
        }
        self.node(Inference::Equivalence, (&context, term, ty.clone()), [premise], [])
    }

    /// `unit_i`
    pub fn unit(&self, context: &Context) -> Built {
        self.node(Inference::UnitIntro, (context, Kind::Unit.into(), TypeKind::One.into()), [], [])
    }

    /// `pair_i`
    pub fn pair(&self, first: Derivation, second: Derivation) -> Built {
        let (one, other) = (typing(&first)?.clone(), typing(&second)?.clone());
        let (term, ty) = (Kind::Pair(one.term, other.term).into(), Type::pair(one.ty, other.ty));
        self.node(Inference::PairIntro, (&one.context, term, ty), [first, second], [])
    }

    /// `fst_e` or `snd_e`
    pub fn project(&self, side: &Prefix, pair: Derivation) -> Built {
        let Typing { context, term, ty } = typing(&pair)?.clone();
        let conclusion = (&context, Term::prefix(side.clone(), term), projected(side, &ty)?);
        self.node(Inference::projecting(side), conclusion, [pair], [])
    }

    /// `def`: the folded `name` has the type of its body, whose context may be smaller.
    pub fn definition(&self, context: &Context, name: &Term, body: Derivation) -> Built {
        let ty = typing(&body)?.ty.clone();
        self.node(Inference::Definition, (context, name.clone(), ty), [body], [])
    }

    /// The premise with its type written as `Σ αᵢ·Uᵢ`. Scalar's 0 is written `0·I`.
    pub fn as_units(&self, premise: Derivation) -> Built {
        let own = &typing(&premise)?.ty;
        if self.units(own).is_ok() {
            return Ok(premise);
        }
        let ty = match self.tidy(own) {
            ty if self.family == SumTyping::Scalar && ty == Type::zero() => {
                Type::scale(Scalar::zero(), Type::identity())
            }
            ty => ty,
        };
        self.units(&ty)?;
        self.converted(premise, &ty)
    }

    /// The premise with these summands, in whatever bracketing it has.
    fn as_sum(&self, premise: Derivation, summands: Vec<Type>) -> Built {
        let own = typing(&premise)?.ty.summands().into_iter().map(scaled_part);
        if own.eq(summands.iter().map(scaled_part)) {
            return Ok(premise);
        }
        self.converted(premise, &Type::sum_of(summands))
    }

    /// The premise with its type written as the ∀ rules ask.
    fn quantifiable(&self, premise: Derivation) -> Built {
        if self.family == SumTyping::Scalar { Ok(premise) } else { self.as_units(premise) }
    }

    /// A node about the same term in the same context.
    fn retyped(&self, inference: Inference, premise: Derivation, ty: Type, chosen: Type) -> Built {
        let Typing { context, term, .. } = typing(&premise)?.clone();
        self.node(inference, (&context, term, ty), [premise], [chosen])
    }

    fn node(
        &self,
        inference: Inference,
        (context, term, ty): (&Context, Term, Type),
        premises: impl Into<Vec<Derivation>>,
        instances: impl Into<Vec<Type>>,
    ) -> Built {
        let rule = self.card(inference).ok_or(Violation::NoSuchRule(self.calculus))?;
        let rule = Justification::Rule(rule.into());
        let conclusion = Judgement::Typing(Typing { context: context.clone(), term, ty });
        Ok(Derivation::with_instances(rule, conclusion, premises.into(), instances.into()))
    }
}

/// `∀X⃗. body`, where the body stands under these binders already.
pub fn quantified(binders: impl DoubleEndedIterator<Item = TypeVariable>, body: Type) -> Type {
    binders.rfold(body, |body, binder| TypeKind::Forall(binder, body).into())
}
