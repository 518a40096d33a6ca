//! The weight of a term or a type: how much of base terms, or of unit types, it holds.

use rustc_hash::FxHashMap;

use super::is_unit;
use crate::base::stack::deep;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Term, Type, TypeKind};

/// 1 for a base term and 0 for `𝟎`. It adds over `+`, and multiplies over `·` and application.
pub fn term_weight(term: &Term) -> Result<Scalar, Diagnostic> {
    fn weigh(term: &Term, known: &mut FxHashMap<usize, Scalar>) -> Result<Scalar, Diagnostic> {
        let term = term.bare();
        if let Some(weight) = known.get(&term.identity()) {
            return Ok(weight.clone());
        }
        let mut of = |part| deep(|| weigh(part, known));
        let weight = match term.kind() {
            Kind::Free(_) | Kind::Bound(_) | Kind::Lambda(..) => return Ok(Scalar::one()),
            Kind::Zero => return Ok(Scalar::zero()),
            Kind::Scale(scalar, inner) => scalar * of(inner)?,
            Kind::Sum(left, right) => of(left)? + of(right)?,
            Kind::Apply(function, argument) => of(function)? * of(argument)?,
            _ => {
                return Err(Diagnostic::input(text![
                    term,
                    " is no algebraic term, so it has no weight"
                ]));
            }
        };
        known.insert(term.identity(), weight.clone());
        Ok(weight)
    }
    Ok(weigh(term, &mut FxHashMap::default())?.in_range()?)
}

/// 1 for a unit type and 0 for `0`. It adds over `+`, and multiplies over `·`.
pub fn type_weight(ty: &Type) -> Result<Scalar, Diagnostic> {
    let of = |part| deep(|| type_weight(part));
    match ty.kind() {
        _ if is_unit(ty) => Ok(Scalar::one()),
        TypeKind::Zero => Ok(Scalar::zero()),
        TypeKind::Forall(_, body) => of(body),
        TypeKind::Scale(scalar, inner) => Ok((scalar * of(inner)?).in_range()?),
        TypeKind::Sum(left, right) => Ok((of(left)? + of(right)?).in_range()?),
        _ => Err(Diagnostic::input(text![ty, " stands for any type, so it has no weight"])),
    }
}
