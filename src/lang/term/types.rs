//! The forms of a type. What they mean, and which are equivalent, is up to each calculus.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::{Basis, Ket, Name, hash_of, mix, with_scalar};
use crate::base::stack::{deep, leaves};
use crate::lang::scalar::Scalar;

/// A type: immutable, and cheap to clone and to hash. `==` is equality as written, up to renaming.
#[derive(Clone, Debug)]
pub struct Type(Arc<TypeNode>);

#[derive(Clone, Debug)]
pub enum TypeKind {
    /// 𝔹, 𝕏 or a declared basis.
    Atom(Basis),
    /// `Q|k⟩`
    Ket(Ket),
    /// `S(A)`
    LinearSpan(Type),
    /// The associative `×` of Lambda-SX. [`Type::product`] keeps the left side a single factor.
    Product(Type, Type),
    /// The `⇒` of Lambda-SX.
    Function(Type, Type),
    Free(TypeVariable),
    /// A de Bruijn index: 0 is the nearest ∀.
    Bound(u32, Sort),
    /// The variable's name is only a hint to the printer.
    Forall(TypeVariable, Type),
    /// The `→` of the algebraic calculi.
    Arrow(Type, Type),
    Sum(Type, Type),
    Scale(Scalar, Type),
    Zero,
    /// The `×` of System F with pairs.
    Pair(Type, Type),
    One,
    /// The `·` that shows where in a type a link of a chain acts.
    Hole,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeVariable {
    pub name: Name,
    pub sort: Sort,
}

/// What a type variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Sort {
    /// `X`: a unit type.
    Unit,
    /// `%X`: any type.
    General,
}

#[derive(Debug)]
struct TypeNode {
    kind: TypeKind,

    /// Leaves out scalars, since approximate ones compare within a tolerance, and the order of sums.
    hash: u64,
    /// The sum of the hashes of its scalars.
    scalars: u32,
    size: u64,
    loose: u32,
    has_free: bool,
    is_classical: bool,
    is_exact: bool,
    is_system_f: bool,
    qubits: usize,
    is_base: bool,
}

impl Drop for TypeNode {
    // The derived drop would overflow the stack on a long sum.
    fn drop(&mut self) {
        let kind = std::mem::replace(&mut self.kind, TypeKind::One);
        deep(|| drop(kind));
    }
}

impl TypeKind {
    fn children(&self) -> SmallVec<[&Type; 2]> {
        match self {
            TypeKind::LinearSpan(ty) | TypeKind::Forall(_, ty) | TypeKind::Scale(_, ty) => {
                smallvec![ty]
            }
            TypeKind::Product(left, right)
            | TypeKind::Function(left, right)
            | TypeKind::Arrow(left, right)
            | TypeKind::Sum(left, right)
            | TypeKind::Pair(left, right) => smallvec![left, right],
            _ => smallvec![],
        }
    }
}

impl From<TypeKind> for Type {
    fn from(kind: TypeKind) -> Type {
        let label = match &kind {
            TypeKind::Atom(basis) => hash_of(basis),
            TypeKind::Ket(ket) => hash_of(ket),
            TypeKind::Free(variable) => hash_of(variable),
            TypeKind::Bound(index, _) => u64::from(*index),
            _ => 0,
        };
        let mut hash = mix(hash_of(std::mem::discriminant(&kind)), label);
        let (mut size, mut loose, mut has_free) = (1_u64, 0, matches!(kind, TypeKind::Free(_)));
        let mut is_classical =
            !matches!(kind, TypeKind::Sum(..) | TypeKind::Scale(..) | TypeKind::Zero);
        let mut is_exact = match &kind {
            TypeKind::Scale(scalar, _) => scalar.is_exact(),
            TypeKind::Atom(basis) => basis.is_exact(),
            TypeKind::Ket(ket) => ket.is_exact(),
            _ => true,
        };
        let mut is_system_f = match &kind {
            TypeKind::Free(variable) | TypeKind::Forall(variable, _) => variable.sort == Sort::Unit,
            kind => matches!(kind, TypeKind::Bound(_, Sort::Unit) | TypeKind::Arrow(..)),
        };
        let mut scalars = match &kind {
            TypeKind::Scale(scalar, _) => with_scalar(0, scalar),
            _ => 0,
        };
        for child in kind.children() {
            scalars = scalars.wrapping_add(child.0.scalars);
            is_system_f &= child.0.is_system_f;
            hash = mix(hash, child.0.hash);
            is_classical &= child.0.is_classical;
            is_exact &= child.0.is_exact;
            size = size.saturating_add(child.size());
            loose = loose.max(child.loose());
            has_free |= child.0.has_free;
        }
        if let TypeKind::Sum(left, right) = &kind {
            hash = left.0.hash.wrapping_add(right.0.hash);
        }
        let loose = match kind {
            TypeKind::Bound(index, _) => index + 1,
            TypeKind::Forall(..) => loose.saturating_sub(1),
            _ => loose,
        };
        let (qubits, is_base) = match &kind {
            TypeKind::Atom(_) => (1, true),
            TypeKind::Ket(_) => (1, false),
            TypeKind::LinearSpan(inner) => (inner.qubits(), false),
            TypeKind::Product(left, right) => {
                (left.qubits().saturating_add(right.qubits()), left.is_base() && right.is_base())
            }
            _ => (0, false),
        };
        Type(Arc::new(TypeNode {
            kind,
            hash,
            scalars,
            size,
            loose,
            has_free,
            is_classical,
            is_exact,
            is_system_f,
            qubits,
            is_base,
        }))
    }
}

impl Type {
    pub fn kind(&self) -> &TypeKind {
        &self.0.kind
    }

    /// The number of its symbols.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    /// How many ∀ it must stand under: one more than its greatest loose index.
    pub fn loose(&self) -> u32 {
        self.0.loose
    }

    /// The width of a qubit type of Lambda-SX; 0 for any other type.
    pub fn qubits(&self) -> usize {
        self.0.qubits
    }

    /// Whether it is a product of bases: the types that Lambda-SX may copy and drop.
    pub fn is_base(&self) -> bool {
        self.0.is_base
    }

    pub fn has_free_variables(&self) -> bool {
        self.0.has_free
    }

    /// Whether it is made of unit variables, → and ∀ alone, so that every algebraic calculus has it.
    pub fn is_system_f(&self) -> bool {
        self.0.is_system_f
    }

    /// Whether no sum, scalar or 0 stands anywhere in it.
    pub fn is_classical(&self) -> bool {
        self.0.is_classical
    }

    /// Whether none of its scalars is approximate.
    pub fn is_exact(&self) -> bool {
        self.0.is_exact
    }

    /// Equal, and either both exact or both approximate: one may stand for the other unremarked.
    pub fn is_same_as(&self, other: &Type) -> bool {
        self.is_exact() == other.is_exact() && self == other
    }

    /// A hash that types share if they differ only in their scalars and the order of their sums.
    pub fn fingerprint(&self) -> u64 {
        self.0.hash
    }

    /// A hash that tells scalars apart too. Types that are equal only within a tolerance differ in it.
    pub fn digest(&self) -> u64 {
        mix(self.0.hash, self.0.scalars.into())
    }

    /// Tells this node from every other that is alive: a key for work on shared parts.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    pub fn atom(basis: Basis) -> Type {
        TypeKind::Atom(basis).into()
    }

    /// `S(A)`, or the type itself if it is a span already.
    pub fn in_span(&self) -> Type {
        match self.kind() {
            TypeKind::LinearSpan(_) => self.clone(),
            _ => Type::linear_span(self.clone()),
        }
    }

    pub fn linear_span(inner: Type) -> Type {
        TypeKind::LinearSpan(inner).into()
    }

    /// `left × right`, grouped to the right so that `==` sees the associativity.
    pub fn product(left: Type, right: Type) -> Type {
        let factors = left.factors().into_iter().rev();
        factors.fold(right, |rest, factor| TypeKind::Product(factor.clone(), rest).into())
    }

    pub fn product_of(factors: impl DoubleEndedIterator<Item = Type>) -> Option<Type> {
        factors.rev().reduce(|rest, factor| Type::product(factor, rest))
    }

    pub fn function(domain: Type, codomain: Type) -> Type {
        TypeKind::Function(domain, codomain).into()
    }

    pub fn variable(variable: TypeVariable) -> Type {
        TypeKind::Free(variable).into()
    }

    /// `∀X. body`, binding the free variable X of the body.
    pub fn forall(variable: TypeVariable, body: &Type) -> Type {
        let bound = TypeKind::Bound(0, variable.sort).into();
        let body = body.shifted(1).substituted(&variable, &bound);
        TypeKind::Forall(variable, body).into()
    }

    pub fn arrow(domain: Type, codomain: Type) -> Type {
        TypeKind::Arrow(domain, codomain).into()
    }

    pub fn sum(left: Type, right: Type) -> Type {
        TypeKind::Sum(left, right).into()
    }

    pub fn scale(scalar: Scalar, ty: Type) -> Type {
        TypeKind::Scale(scalar, ty).into()
    }

    /// `α·T`, or `T` alone where α is 1.
    pub fn weighted(scalar: Scalar, ty: Type) -> Type {
        if scalar.is_one() { ty } else { Type::scale(scalar, ty) }
    }

    pub fn zero() -> Type {
        TypeKind::Zero.into()
    }

    /// The summands grouped to the left, as `+` is read; 0 where there are none.
    pub fn sum_of(summands: impl IntoIterator<Item = Type>) -> Type {
        summands.into_iter().reduce(Type::sum).unwrap_or_else(Type::zero)
    }

    pub fn pair(first: Type, second: Type) -> Type {
        TypeKind::Pair(first, second).into()
    }

    /// The summands of a sum as it is written, left to right; or the type alone.
    pub fn summands(&self) -> Vec<&Type> {
        leaves(self, |ty| match ty.kind() {
            TypeKind::Sum(left, right) => Some([left, right]),
            _ => None,
        })
    }

    /// `∀X. X → X`, the domain of a thunk.
    pub fn identity() -> Type {
        let variable = TypeVariable { name: "X".into(), sort: Sort::Unit };
        let bound = Type::from(TypeKind::Bound(0, Sort::Unit));
        TypeKind::Forall(variable, Type::arrow(bound.clone(), bound)).into()
    }

    /// The factors of a product of Lambda-SX, left to right; or the type alone.
    pub fn factors(&self) -> Vec<&Type> {
        let (mut factors, mut rest) = (Vec::new(), self);
        while let TypeKind::Product(factor, others) = rest.kind() {
            factors.push(factor);
            rest = others;
        }
        factors.push(rest);
        factors
    }

    pub fn children(&self) -> SmallVec<[&Type; 2]> {
        self.kind().children()
    }

    /// The same node over the images of its children.
    pub fn map_children(&self, mut image: impl FnMut(&Type) -> Type) -> Type {
        deep(|| match self.kind() {
            TypeKind::LinearSpan(ty) => Type::linear_span(image(ty)),
            TypeKind::Forall(variable, ty) => TypeKind::Forall(variable.clone(), image(ty)).into(),
            TypeKind::Scale(scalar, ty) => Type::scale(scalar.clone(), image(ty)),
            TypeKind::Product(left, right) => Type::product(image(left), image(right)),
            TypeKind::Function(left, right) => Type::function(image(left), image(right)),
            TypeKind::Arrow(left, right) => Type::arrow(image(left), image(right)),
            TypeKind::Sum(left, right) => Type::sum(image(left), image(right)),
            TypeKind::Pair(left, right) => Type::pair(image(left), image(right)),
            _ => self.clone(),
        })
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Self) -> bool {
        use TypeKind::*;
        let same_label = || match (self.kind(), other.kind()) {
            (Atom(one), Atom(other)) => one == other,
            (Ket(one), Ket(other)) => one == other,
            (Free(one), Free(other)) => one == other,
            (Bound(one, _), Bound(other, _)) => one == other,
            (Forall(one, _), Forall(other, _)) => one.sort == other.sort,
            (Scale(one, _), Scale(other, _)) => one == other,
            (one, other) => std::mem::discriminant(one) == std::mem::discriminant(other),
        };
        Arc::ptr_eq(&self.0, &other.0)
            || self.0.hash == other.0.hash
                && same_label()
                && deep(|| self.children() == other.children())
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}
