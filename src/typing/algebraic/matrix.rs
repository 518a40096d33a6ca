//! The matrix that the type of a Vectorial encoding spells out.

use super::conclusions::{Scheme, scaled_part};
use super::{AlgebraicSystem, SumTyping};
use crate::kernel::Checked;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Type, TypeKind};
use crate::typing::Env;

/// The rows of `λx. {x [column₁] … [columnₘ]}`, with or without its braces. A vector is one column.
pub fn matrix_of(checked: &Checked, env: Env) -> Result<Vec<Vec<Scalar>>, Diagnostic> {
    let algebra =
        AlgebraicSystem::of(env.scope.calculus()).filter(|own| own.family == SumTyping::Vectorial);
    let algebra = algebra.ok_or_else(|| {
        Diagnostic::input("the types of this calculus do not spell out matrices")
            .help("`vectorial` and `vectorial-star` read a matrix from the type of its encoding")
    })?;
    let ty = algebra.normal(&checked.typing().ty);
    let columns = columns(algebra, &ty).or_else(|| Some(vec![column(algebra, &ty)?]));
    columns.and_then(rows).ok_or_else(|| {
        Diagnostic::input(text![&ty, " is not the type of a matrix"]).note(
            "a matrix is `\\x. {x [column] … [column]}`, and each column a combination of the \
                 same n terms `\\x1 … xn. xi`",
        )
    })
}

fn rows(columns: Vec<Vec<Scalar>>) -> Option<Vec<Vec<Scalar>>> {
    let height = columns.iter().map(Vec::len).max()?;
    (0..height).map(|row| columns.iter().map(|column| column.get(row).cloned()).collect()).collect()
}

/// Reads `α·∀Z. ([C₁] → … → [Cₘ] → R) → Z`, where `R` is `Z` or `[Z]`.
fn columns(algebra: &AlgebraicSystem, ty: &Type) -> Option<Vec<Vec<Scalar>>> {
    let (weight, unit) = scaled_part(ty);
    let Scheme { domain: mut rest, codomain: result, .. } = Scheme::of(unit).ok()?;
    // Only a result of any type at all must come from applying `x` to the columns.
    let TypeKind::Bound(result_index, _) = result.kind() else { return None };
    let mut columns = Vec::new();
    while rest != result {
        let TypeKind::Arrow(thunk, later) = rest.kind() else { return None };
        let is_result = later == result && *thunk == Type::identity();
        if thunk.uses(*result_index) {
            return None;
        }
        if !is_result {
            let thunk = Scheme::of(thunk).ok().filter(|own| *own.domain == Type::identity())?;
            let column = column(algebra, thunk.codomain)?;
            columns.push(column.iter().map(|entry| &weight * entry).collect());
        }
        rest = later;
    }
    (!columns.is_empty()).then_some(columns)
}

/// Reads `Σ αᵢ·Eᵢ`.
fn column(algebra: &AlgebraicSystem, ty: &Type) -> Option<Vec<Scalar>> {
    let mut entries = Vec::new();
    for (weight, unit) in algebra.combination(ty).iter() {
        let (position, dimension) = projection(unit)?;
        if entries.is_empty() {
            entries = vec![Scalar::zero(); dimension];
        }
        let is_aligned = entries.len() == dimension;
        *entries.get_mut(position).filter(|_| is_aligned)? += weight;
    }
    Some(entries)
}

/// The `i`, counted from 0, and the `n` of `Eᵢ = ∀X₁…Xₙ. X₁ → … → Xₙ → Xᵢ`, wherever its ∀ stand.
fn projection(mut ty: &Type) -> Option<(usize, usize)> {
    // A variable is known by the number of ∀ above its binder, which is negative outside this type.
    let level = |variable: &Type, depth: i64| match variable.kind() {
        TypeKind::Bound(index, _) => Some(depth - 1 - i64::from(*index)),
        _ => None,
    };
    let (mut domains, mut depth) = (Vec::new(), 0);
    loop {
        match ty.kind() {
            TypeKind::Forall(_, body) => (ty, depth) = (body, depth + 1),
            TypeKind::Arrow(domain, codomain) => {
                domains.push(level(domain, depth)?);
                ty = codomain;
            }
            _ => break,
        }
    }
    let result = level(ty, depth)?;
    let mut positions = (0..).zip(&domains).filter(|(_, domain)| **domain == result);
    let (position, _) = positions.next()?;
    positions.next().is_none().then_some((position, domains.len()))
}
