//! One case of the proof for each reduction rule.

use super::Transformer;
use super::generation::{Case, Parts};
use crate::base::stack::deep;
use crate::lang::proof::Derivation;
use crate::lang::rule::Rule;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Type};
use crate::typing::algebraic::{Built, Inference, SumTyping, Violation, added_variable, typing};

impl Transformer<'_> {
    /// A derivation of the reduct, from the node for the redex's own form.
    pub(super) fn contracted(self, rule: &Rule, core: &Derivation) -> Built {
        let algebra = self.algebra;
        match (&*rule.id, core.premises()) {
            ("def", _) => Ok(core.clone()),
            ("beta" | "beta_b", [function, argument]) => self.beta(core, function, argument),
            ("lin_l_add", [function, argument]) => {
                let [left, right] = self.halves(function)?;
                let applied = |half| self.reapplied(core, half, argument);
                algebra.sum(applied(&left)?, applied(&right)?)
            }
            ("lin_l_scale", [function, argument]) => {
                let applied = |(scalar, part)| Ok((scalar, self.reapplied(core, &part, argument)?));
                let parts = self.multiples(function)?.into_iter().map(applied);
                self.scaled(parts.collect::<Result<_, Violation>>()?)
            }
            ("lin_r_add", [function, argument]) => {
                let halves = self.halves(argument)?.map(|half| (Scalar::one(), half));
                match self.applied_to_each(core, function, halves.into())?.as_slice() {
                    [(_, left), (_, right)] => algebra.sum(left.clone(), right.clone()),
                    _ => Err(Violation::Malformed),
                }
            }
            ("lin_r_scale", [function, argument]) => {
                self.scaled(self.applied_to_each(core, function, self.multiples(argument)?)?)
            }
            ("lin_l_zero" | "lin_r_zero", _) => self.vanished(core, core.clone()),
            ("scalar_0", [premise]) => self.vanished(core, premise.clone()),
            ("zero_arg", [premise]) => Ok(premise.clone()),
            ("zero", [left, right]) => {
                let is_zero = matches!(typing(left)?.term.bare().kind(), Kind::Zero);
                Ok(if is_zero { right } else { left }.clone())
            }
            ("one", _) => self.mixed(self.multiples(core)?),
            ("assoc", _) => {
                let mut parts = Parts::new();
                for (outer, part) in self.multiples(core)? {
                    let inner = self.multiples(&part)?.into_iter();
                    parts.extend(inner.map(|(scalar, part)| (&outer * scalar, part)));
                }
                self.scaled(parts)
            }
            ("dist", _) => {
                let (mut lefts, mut rights) = (Parts::new(), Parts::new());
                for (scalar, part) in self.multiples(core)? {
                    let [left, right] = self.halves(&part)?;
                    lefts.push((scalar.clone(), left));
                    rights.push((scalar, right));
                }
                algebra.sum(self.scaled(lefts)?, self.scaled(rights)?)
            }
            ("fst", [pair]) => self.component(core, pair, 0),
            ("snd", [pair]) => self.component(core, pair, 1),
            ("eta" | "pair_eta", [first, ..]) => self.unexpanded(core, first),
            _ => Err(Violation::WrongTerm),
        }
    }

    /// `(λx. t) b`: the body's derivation, with that of `b` at each use of `x`.
    fn beta(self, core: &Derivation, function: &Derivation, argument: &Derivation) -> Built {
        let moved = |case: Case| Ok((case.weight, self.moved(case.core, &case.moves)?));
        let arguments = match self.algebra.has(Inference::Combine) {
            true => {
                self.cases(argument)?.into_iter().map(moved).collect::<Result<_, Violation>>()?
            }
            false => vec![(Scalar::one(), argument.clone())],
        };
        let mut uses = Vec::new();
        for ((weight, argument), shares) in
            arguments.iter().zip(self.apportioned(core, &arguments)?)
        {
            if shares.is_empty() {
                uses.push((weight.clone(), argument, Vec::new()));
            }
            uses.extend(
                shares.into_iter().map(|share| (weight * share.weight, argument, share.instances)),
            );
        }
        let mut parts = Parts::new();
        for case in self.cases(function)? {
            let [body] = case.core.premises() else { return Err(Violation::WrongTerm) };
            let (name, _) = added_variable(typing(&case.core)?, typing(body)?)?;
            for (weight, argument, instances) in &uses {
                let replay = self.replay(&typing(core)?.context, case.substitution(instances)?);
                let reduct = replay.with(name, (*argument).clone()).of(body)?;
                parts.push((&case.weight * weight, reduct));
            }
        }
        self.mixed(parts)
    }

    fn applied_to_each(
        self,
        core: &Derivation,
        function: &Derivation,
        arguments: Parts,
    ) -> Result<Parts, Violation> {
        let shares = self.apportioned(core, &arguments)?;
        let applied = arguments.into_iter().zip(shares).map(|((scalar, argument), shares)| {
            Ok((scalar, self.algebra.application(function.clone(), argument, &shares)?))
        });
        applied.collect()
    }

    /// `𝟎`, in the place of a redex. Vectorial's inhabitant is the term that has just vanished.
    fn vanished(self, core: &Derivation, witness: Derivation) -> Built {
        let own = typing(core)?;
        match self.algebra.family {
            SumTyping::Vectorial => self.algebra.null_from(witness),
            SumTyping::Classical => self.algebra.null(&own.context, &own.ty),
            _ => self.algebra.null(&own.context, &Type::zero()),
        }
    }

    /// `fst ⟨t, r⟩` or `snd ⟨t, r⟩`
    fn component(self, core: &Derivation, pair: &Derivation, side: usize) -> Built {
        let case = self.cases(pair)?.pop().ok_or(Violation::Malformed)?;
        let half = case.core.premises().get(side).ok_or(Violation::WrongTerm)?;
        self.replay(&typing(core)?.context, case.substitution(&[])?).of(half)
    }

    /// The `t` of `λx. t x` or of `⟨fst t, snd t⟩`, from the first premise, at whatever type.
    fn unexpanded(self, core: &Derivation, first: &Derivation) -> Built {
        let case = self.cases(first)?.pop().ok_or(Violation::Malformed)?;
        let inner = case.core.premises().first().ok_or(Violation::WrongTerm)?;
        let types = case.substitution(&[]).unwrap_or_default();
        self.replay(&typing(core)?.context, types).of(inner)
    }

    /// Joins the two summands at the ends of these paths, in the place of the first.
    pub(super) fn factorised(
        self,
        rule: &Rule,
        sum: &Derivation,
        first: &[u8],
        second: &[u8],
    ) -> Built {
        let summand = |path: &[u8]| {
            path.iter().try_fold(sum.clone(), |node, side| {
                let half = self.halves(&node)?.into_iter().nth(usize::from(*side));
                half.ok_or(Violation::WrongTerm)
            })
        };
        let (one, other) = (summand(first)?, summand(second)?);
        let size = |node: &Derivation| typing(node).map(|own| own.term.size());
        let smaller = size(&one)?.min(size(&other)?);
        let mut parts = Parts::new();
        for node in [one, other] {
            if rule.id == "fact" || size(&node)? > smaller {
                parts.extend(self.multiples(&node)?);
            } else {
                parts.push((Scalar::one(), node));
            }
        }
        let joined = self.scaled(parts)?;
        self.edited(sum, &[(first, Some(&joined)), (second, None)])?.ok_or(Violation::Malformed)
    }

    /// A sum with some of its summands replaced or, for `None`, taken out.
    fn edited(
        self,
        sum: &Derivation,
        edits: &[(&[u8], Option<&Derivation>)],
    ) -> Result<Option<Derivation>, Violation> {
        let [left, right] = match edits {
            [] => return Ok(Some(sum.clone())),
            [([], replacement)] => return Ok(replacement.cloned()),
            _ => self.halves(sum)?,
        };
        let half = |side: u8, half: &Derivation| {
            let below =
                edits.iter().filter_map(|(path, new)| Some((path.strip_prefix(&[side])?, *new)));
            deep(|| self.edited(half, &below.collect::<Vec<_>>()))
        };
        match (half(0, &left)?, half(1, &right)?) {
            (Some(left), Some(right)) => self.algebra.sum(left, right).map(Some),
            (left, right) => Ok(left.or(right)),
        }
    }
}
