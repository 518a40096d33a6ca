//! Handing the instances of one `arrow_e` on to the parts of its argument.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Transformer;
use crate::lang::proof::Derivation;
use crate::lang::scalar::Scalar;
use crate::lang::term::Type;
use crate::typing::algebraic::combination::Unordered;
use crate::typing::algebraic::conclusions::{Scheme, at_instances};
use crate::typing::algebraic::order::Matcher;
use crate::typing::algebraic::{ArgumentSummand, Built, SumTyping, Violation, typing};

/// The shares of one unit type, and how many summands have yet to take theirs.
#[derive(Default)]
struct UnitShares {
    shares: VecDeque<ArgumentSummand>,
    takers: usize,
}

impl UnitShares {
    /// Shares that sum to `weight`. The last taker gets all that are left, so none is lost.
    fn take(&mut self, weight: Scalar) -> Option<Vec<ArgumentSummand>> {
        self.takers -= 1;
        if self.takers == 0 {
            let others: Scalar = self.shares.iter().skip(1).map(|share| &share.weight).sum();
            self.shares.front_mut()?.weight = weight - others;
            return Some(self.shares.drain(..).collect());
        }
        let has_more = self.shares.len() > 1;
        let front = self.shares.front_mut()?;
        front.weight = &front.weight - &weight;
        let share = ArgumentSummand { weight, instances: front.instances.clone() };
        if has_more && front.weight.is_zero() {
            self.shares.pop_front();
        }
        Some(vec![share])
    }
}

impl Transformer<'_> {
    /// The summands of an application's argument, each with its share, if the function has a ∀.
    pub(super) fn shares(
        self,
        application: &Derivation,
    ) -> Result<Vec<(Type, ArgumentSummand)>, Violation> {
        let ([_, argument], instances) = (application.premises(), application.instances()) else {
            return Err(Violation::Malformed);
        };
        let units = self.algebra.units(&typing(argument)?.ty)?;
        let rows = instances.chunks(instances.len().checked_div(units.len()).unwrap_or(0).max(1));
        let share = |((weight, unit), row): ((Scalar, &Type), &[Type])| {
            (unit.clone(), ArgumentSummand { weight, instances: row.to_vec() })
        };
        Ok(units.into_iter().zip(rows).map(share).collect())
    }

    /// The application again, with another function or argument.
    pub(super) fn reapplied(
        self,
        application: &Derivation,
        function: &Derivation,
        argument: &Derivation,
    ) -> Built {
        let shares = self.apportioned(application, &[(Scalar::one(), argument.clone())])?.concat();
        self.algebra.application(function.clone(), argument.clone(), &shares)
    }

    /// The shares of each part, where the application's argument is `Σ scalar·part`.
    pub(super) fn apportioned(
        self,
        application: &Derivation,
        parts: &[(Scalar, Derivation)],
    ) -> Result<Vec<Vec<ArgumentSummand>>, Violation> {
        if application.instances().is_empty() {
            return Ok(vec![Vec::new(); parts.len()]);
        }
        let mut by_unit = self.by_unit(application)?;
        let mut wanted = Vec::new();
        for (scalar, part) in parts {
            let part = self.algebra.as_units(part.clone())?;
            let units = self.algebra.units(&typing(&part)?.ty)?.into_iter();
            let units: Vec<_> =
                units.map(|(weight, unit)| (weight, Unordered(self.algebra.tidy(unit)))).collect();
            units.iter().for_each(|(_, unit)| by_unit.entry(unit.clone()).or_default().takers += 1);
            wanted.push((scalar, units));
        }
        let mut parts = Vec::new();
        for (scalar, units) in wanted {
            let mut shares = Vec::new();
            for (weight, unit) in units {
                match by_unit.get_mut(&unit).and_then(|own| own.take(scalar * &weight)).as_deref() {
                    None => {
                        let instances = self.rematched(application, &unit.0)?;
                        shares.push(ArgumentSummand { weight, instances });
                    }
                    Some([only]) => shares.push(ArgumentSummand { weight, ..only.clone() }),
                    Some(several) => shares.extend(divided(several, scalar, &weight)?),
                }
            }
            parts.push(shares);
        }
        Ok(parts)
    }

    fn by_unit(
        self,
        application: &Derivation,
    ) -> Result<FxHashMap<Unordered, UnitShares>, Violation> {
        let mut by_unit = FxHashMap::<_, UnitShares>::default();
        for (unit, share) in self.shares(application)? {
            let shares =
                &mut by_unit.entry(Unordered(self.algebra.tidy(&unit))).or_default().shares;
            match shares.back_mut() {
                Some(last)
                    if self.algebra.family == SumTyping::Vectorial
                        && last.instances == share.instances =>
                {
                    last.weight += &share.weight;
                }
                _ => shares.push_back(share),
            }
        }
        Ok(by_unit)
    }

    /// Instances for a summand whose type the step has changed.
    fn rematched(self, application: &Derivation, unit: &Type) -> Result<Vec<Type>, Violation> {
        let function = application.premises().first().ok_or(Violation::Malformed)?;
        let functions = self.algebra.units(&typing(function)?.ty)?;
        let Scheme { binders, domain, .. } =
            Scheme::of(functions.first().ok_or(Violation::Malformed)?.1)?;
        let matcher = Matcher::new(self.algebra, self.budget);
        let candidates = matcher.candidates(binders.len(), domain, unit)?.into_iter();
        let completed = candidates.map(|candidate| {
            let old = application.instances().iter().cloned();
            candidate.into_iter().zip(old).map(|(new, old)| new.unwrap_or(old)).collect::<Vec<_>>()
        });
        let mut fitting =
            completed.filter(|row| self.algebra.equivalent(&at_instances(domain, row), unit));
        fitting.next().ok_or(Violation::Malformed)
    }
}

/// Shares of `scalar·weight`, scaled down to sum to `weight`.
fn divided(
    shares: &[ArgumentSummand],
    scalar: &Scalar,
    weight: &Scalar,
) -> Result<Vec<ArgumentSummand>, Violation> {
    let mut divided = Vec::new();
    for share in shares {
        let weight = match share.weight.divide(scalar) {
            Ok(quotient) => quotient,
            // Under a scalar 0, any weights will do.
            Err(_) if share.weight.is_zero() && divided.is_empty() => weight.clone(),
            Err(_) if share.weight.is_zero() => Scalar::zero(),
            Err(_) => return Err(Violation::Malformed),
        };
        divided.push(ArgumentSummand { weight, instances: share.instances.clone() });
    }
    Ok(divided)
}
