//! The grammar of types.

use crate::base::stack::deep;
use crate::lang::term::{Basis, Type, TypeKind};
pub use crate::lang::violation::Malformed;

/// `A ::= Ψ | Ψ ⇒ A | S(A)`
pub fn check_type(ty: &Type) -> Result<(), Malformed> {
    deep(|| match ty.kind() {
        TypeKind::Ket(_) => Ok(()),
        _ if ty.is_base() => Ok(()),
        TypeKind::LinearSpan(inner) => check_type(inner),
        TypeKind::Function(domain, result) => {
            check_qubits(domain).and_then(|()| check_type(result))
        }
        TypeKind::Product(..) => ty.factors().into_iter().try_for_each(|factor| {
            if is_function(factor) {
                return Err(Malformed::FunctionInProduct(factor.clone()));
            }
            check_type(factor)
        }),
        _ => Err(Malformed::Foreign(ty.clone())),
    })
}

/// `Ψ ::= ν | Q|k⟩ | S(Ψ) | Ψ × Ψ`
pub fn check_qubits(ty: &Type) -> Result<(), Malformed> {
    if is_function(ty) { Err(Malformed::HigherOrder(ty.clone())) } else { check_type(ty) }
}

/// The type less its outer S's.
pub fn unspanned(mut ty: &Type) -> &Type {
    while let TypeKind::LinearSpan(inner) = ty.kind() {
        ty = inner;
    }
    ty
}

pub fn is_linear_span(ty: &Type) -> bool {
    matches!(ty.kind(), TypeKind::LinearSpan(_))
}

/// The domain and the result of a function, or of a superposition of functions.
pub fn signature(ty: &Type) -> Option<(&Type, &Type)> {
    match unspanned(ty).kind() {
        TypeKind::Function(domain, result) => Some((domain, result)),
        _ => None,
    }
}

pub fn is_function(ty: &Type) -> bool {
    signature(ty).is_some()
}

/// The type under exactly one S.
pub fn spanned(ty: &Type) -> Type {
    match ty.kind() {
        TypeKind::LinearSpan(inner) if !is_linear_span(inner) => ty.clone(),
        _ => Type::linear_span(unspanned(ty).clone()),
    }
}

/// 𝔹
pub fn bit() -> Type {
    Type::atom(Basis::computational())
}

/// The product of some factors, or 𝔹 where there are none.
pub fn product(factors: impl IntoIterator<Item = Type, IntoIter: DoubleEndedIterator>) -> Type {
    Type::product_of(factors.into_iter()).unwrap_or_else(bit)
}

/// `νⁿ`
pub fn power(basis: &Basis, count: usize) -> Type {
    product(std::iter::repeat_n(Type::atom(basis.clone()), count))
}

/// A product cut in two after so many qubits, where a factor ends there.
pub fn split(ty: &Type, qubits: usize) -> Option<(Type, Type)> {
    let (mut front, mut rest) = (Vec::new(), ty);
    while let TypeKind::Product(factor, others) = rest.kind() {
        front.push(factor.clone());
        rest = others;
        if ty.qubits() - rest.qubits() == qubits {
            return Some((product(front), rest.clone()));
        }
    }
    None
}

/// `ν^m × S(νₘ₊₁ × … × νₙ)`: what is left of a base type once its first qubits are measured.
pub fn measured(register: &Type, basis: &Basis, count: usize) -> Type {
    match split(register, count) {
        Some((_, rest)) => Type::product(power(basis, count), Type::linear_span(rest)),
        None => power(basis, count),
    }
}
