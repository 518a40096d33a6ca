//! The choice between the two rules for an application.

use super::{Found, SxFailure, SxFault, SxOutcome, SxSearch, TypeBound};
use crate::base::stack::deep;
use crate::kernel::sx::types::{bit, is_function, is_linear_span, signature, spanned};
use crate::kernel::sx::{ARROW_E, ARROW_ES};
use crate::lang::term::{Kind, Term, Type};
use crate::typing::sx::register::Register;
use crate::typing::sx::subtyping::is_subtype;

impl SxSearch<'_> {
    pub(super) fn application(
        &mut self,
        term: &Term,
        function: &Term,
        argument: &Term,
        bound: &TypeBound,
    ) -> SxOutcome {
        let accepted = self.domain(function, 0);
        let given = self.argument(argument, accepted.as_ref(), bound);
        let domain = match (&accepted, &given) {
            (Some(accepted), Ok(given)) => self.shared(&accepted.ty_around(&given.ty)),
            (Some(accepted), Err(_)) => accepted.ty(),
            (None, Ok(given)) => given.ty.clone(),
            (None, Err(_)) => bit(),
        };
        let wanted = TypeBound::function(domain.clone(), bound.clone(), bound.may_span());
        let applied =
            self.derive(function, &wanted).or_else(|_| self.derive(function, &TypeBound::Any));
        let applied = applied.and_then(|found| match signature(&found.ty) {
            Some((domain, result)) => Ok((domain.clone(), result.clone(), found)),
            None => {
                let plain = TypeBound::function(domain, bound.clone(), false);
                Err(self.fail(function, &plain, SxFault::NoFunction(found.ty.clone())))
            }
        });
        let (domain, result, applied) = match applied {
            Ok(applied) => applied,
            Err(failure) => return self.refused(term, bound, Err(failure), given),
        };
        match given {
            Ok(given) if !is_linear_span(&applied.ty) && is_subtype(&given.ty, &domain) => {
                let given = self.raised(given, &domain);
                self.side_by_side(&ARROW_E, term, result, [applied, given])
            }
            Ok(given) if is_subtype(&given.ty, &Type::linear_span(domain.clone())) => {
                let functions = spanned(&applied.ty);
                let premises = [
                    self.raised(applied, &functions),
                    self.raised(given, &Type::linear_span(domain)),
                ];
                let found =
                    self.side_by_side(&ARROW_ES, term, Type::linear_span(result), premises)?;
                Ok(self.collapsed(found))
            }
            // 𝟎 and ↯ have no domain of their own to blame.
            Err(_) if accepted.is_none() => self.refused(term, bound, Ok(applied), given),
            _ => {
                let given = self.derive(argument, &TypeBound::Any).and_then(|given| {
                    let fault =
                        SxFault::Argument { found: given.ty.clone(), domain: domain.clone() };
                    Err(SxFailure::unordered(argument, given, domain, fault))
                });
                self.refused(term, bound, Ok(applied), given)
            }
        }
    }

    fn refused(
        &self,
        term: &Term,
        bound: &TypeBound,
        applied: SxOutcome,
        given: SxOutcome,
    ) -> SxOutcome {
        self.both(&ARROW_E.card, term, bound, [applied, given]).map(|[applied, _]| applied)
    }

    /// The argument, in the domain itself where it can be, and otherwise in its span.
    fn argument(
        &mut self,
        argument: &Term,
        domain: Option<&Register>,
        bound: &TypeBound,
    ) -> SxOutcome {
        let Some(domain) = domain else {
            return self.qubits(argument, &TypeBound::Any);
        };
        let exact = TypeBound::from(domain.clone());
        if !bound.may_span() {
            return self.derive(argument, &exact);
        }
        let spanned = TypeBound::from(domain.clone().spanned());
        let (found, made_choices) = self.noting_choices(|search| search.derive(argument, &spanned));
        let found = found?;
        let may_be_lower = made_choices && !exact.admits(&found.ty);
        Ok(may_be_lower.then(|| self.retry(argument, &exact)).flatten().unwrap_or(found))
    }

    /// A term that must not be a function.
    pub(super) fn qubits(&mut self, term: &Term, bound: &TypeBound) -> SxOutcome {
        let found: Found = self.derive(term, bound)?;
        if is_function(&found.ty) {
            return Err(self.fail(term, bound, SxFault::NoQubits(found.ty.clone())));
        }
        Ok(found)
    }

    /// What a function accepts once it has had so many arguments, read from its annotations.
    /// There is none for 𝟎 and ↯, which accept anything, or for what is no function.
    fn domain(&mut self, function: &Term, earlier: usize) -> Option<Register> {
        self.moves += u64::from(earlier > 0);
        let of_type = |ty: &Type| {
            let ty = (0..earlier).try_fold(ty, |ty, _| signature(ty).map(|(_, result)| result))?;
            Register::of(signature(ty)?.0)
        };
        deep(|| match (function.kind(), earlier.checked_sub(1)) {
            _ if self.stop.is_some() => None,
            (Kind::Ascribed(_, ty), _) => of_type(ty),
            (Kind::Defined(definition), _) if let Some(ty) = definition.declared() => of_type(ty),
            (Kind::Defined(definition), _) => {
                let known = self.env.scope.derivation(definition);
                match known.map(|known| of_type(&known.typing().ty)) {
                    // A ket in the type that `let` found may be one of two that the body accepts.
                    Some(domain) if !domain.as_ref().is_some_and(Register::names_a_ket) => domain,
                    _ => self.domain(definition.body(), earlier),
                }
            }
            (Kind::Lambda(binder, _), None) => Register::of(binder.annotation.ty()?),
            (Kind::Lambda(_, body), Some(fewer)) => self.domain(body, fewer),
            (Kind::Conditional(basis, ..), None) => Register::of(&Type::atom(basis.clone())),
            (Kind::Conditional(_, left, right), Some(fewer)) => {
                self.shared_domain(left, right, fewer)
            }
            (Kind::Sum(left, right), _) => self.shared_domain(left, right, earlier),
            (Kind::Scale(_, inner), _) => self.domain(inner, earlier),
            (Kind::Apply(inner, _), _) => self.domain(inner, earlier + 1),
            _ => None,
        })
    }

    fn shared_domain(&mut self, left: &Term, right: &Term, earlier: usize) -> Option<Register> {
        match (self.domain(left, earlier), self.domain(right, earlier)) {
            (Some(left), Some(right)) => left.meet(&right).or(Some(left)),
            (left, right) => left.or(right),
        }
    }
}
