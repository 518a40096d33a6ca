//! Laying the argument of a strict function against its domain, qubit by qubit.

use std::collections::BTreeMap;

use super::{as_ket, in_basis, is_value};
use crate::base::stack::deep;
use crate::lang::term::{Basis, Kind, Prefix, Term, Type, TypeKind};
use crate::reduce::rewrite::{Matched, NoStep, RedexView};

#[derive(Clone)]
pub enum Fit {
    /// Every ket that meets an atom of the domain belongs to it.
    Exact,
    /// This factor is the leftmost ket that meets another basis.
    Foreign { factor: usize, basis: Basis },
}

impl Fit {
    pub fn is_exact(&self) -> bool {
        matches!(self, Fit::Exact)
    }
}

/// How the factors of an argument meet those of a domain; none where they cannot.
///
/// 𝟎 and ↯ do not say how many qubits they stand for, so every width is tried for them.
pub fn fit(argument: &Term, domain: &Type) -> Option<Fit> {
    if !matches!(argument.bare().kind(), Kind::Tensor(..) | Kind::Ket(_)) {
        return None;
    }
    // For each qubit: the factor of the domain that it lies in, and the qubit where that ends.
    let mut qubits = Vec::new();
    for part in domain.factors() {
        let end = qubits.len() + part.qubits();
        qubits.resize(end, (part, end));
    }
    // For each number of qubits that the factors so far may cover, their best fit.
    let mut fits = BTreeMap::from([(0, Fit::Exact)]);
    for (index, factor) in argument.factors().into_iter().enumerate() {
        let (width, is_value) = (width(factor, &mut Vec::new()), is_value(factor));
        for (start, so_far) in std::mem::take(&mut fits) {
            let Some(&(part, end_of_part)) = qubits.get(start) else { continue };
            let Some(fit) = extended(so_far, index, factor, is_value, part) else { continue };
            let room = if is_value { end_of_part } else { qubits.len() };
            let ends = width.map_or(start + 1..=room, |width| start + width..=start + width);
            for end in ends.rev().filter(|end| *end <= room) {
                // An earlier start that got as far, as well, has also covered every nearer end.
                if fits.get(&end).is_some_and(|best| best.is_exact() || !fit.is_exact()) {
                    break;
                }
                fits.insert(end, fit.clone());
            }
        }
    }
    fits.remove(&qubits.len())
}

/// The fit with one more factor, which starts in this part of the domain.
fn extended(so_far: Fit, index: usize, factor: &Term, is_value: bool, part: &Type) -> Option<Fit> {
    match (part.kind(), as_ket(factor), &so_far) {
        (TypeKind::Atom(basis), Some(ket), Fit::Exact) if !basis.holds(ket) => {
            Some(Fit::Foreign { factor: index, basis: basis.clone() })
        }
        (TypeKind::Ket(own), Some(ket), _) => (own == ket).then_some(so_far),
        (TypeKind::Atom(_), Some(_), _) | (TypeKind::LinearSpan(_), ..) => Some(so_far),
        _ => (!is_value).then_some(so_far),
    }
}

/// The number of qubits in a term, or in the last result of a function, given those of the
/// variables bound above it.
fn width(term: &Term, variables: &mut Vec<usize>) -> Option<usize> {
    deep(|| match term.bare().kind() {
        Kind::Ket(_) | Kind::Prefix(Prefix::Head, _) => Some(1),
        Kind::Bound(index) => variables.iter().rev().nth(*index as usize).copied(),
        Kind::Prefix(Prefix::Tail, list) => width(list, variables)?.checked_sub(1),
        Kind::Prefix(_, inner) | Kind::Scale(_, inner) | Kind::Apply(inner, _) => {
            width(inner, variables)
        }
        Kind::Sum(one, other) | Kind::Conditional(_, one, other) => {
            width(other, variables).or_else(|| width(one, variables))
        }
        Kind::Tensor(left, right) => Some(width(left, variables)? + width(right, variables)?),
        Kind::Lambda(binder, body) => {
            variables.push(binder.annotation.domain()?.qubits());
            let result = width(body, variables);
            variables.pop();
            result
        }
        _ => None,
    })
}

/// The argument as a sum, with the ket at one of its factors written in a basis.
pub fn rewritten(argument: &Term, factor: usize, basis: &Basis, see: &RedexView) -> Matched<Term> {
    let mut factors = see.factors(argument);
    let ket = see.ket(factors.get(factor).ok_or(NoStep::Shape)?)?;
    let after = factors.split_off(factor + 1);
    factors.pop();
    Ok(in_basis(ket, basis, |own| {
        let all = factors.iter().copied().chain([&own]).chain(after.iter().copied());
        Term::tensor_of(all.cloned()).unwrap_or(own)
    }))
}
