//! The forms of a term, and how to build them.

use std::sync::Arc;

use super::{Basis, BinderSpelling, Definition, Ket, Name, Span, Type, hash_of, mix, with_scalar};
use crate::base::stack::deep;
use crate::lang::scalar::Scalar;

/// A term: immutable, and cheap to clone and to hash.
///
/// `==` is equality up to renaming, the order and grouping of sums, and the grouping of tensors.
/// It sees through names and ascriptions.
#[derive(Clone, Debug)]
pub struct Term(Arc<TermNode>);

#[derive(Clone, Debug)]
pub enum Kind {
    Free(Name),
    /// A de Bruijn index: 0 is the nearest binder.
    Bound(u32),
    /// An abbreviation, still folded.
    Defined(Definition),
    Ascribed(Term, Type),
    Lambda(Binder, Term),
    Apply(Term, Term),
    Zero,
    Scale(Scalar, Term),
    Sum(Term, Term),
    Ket(Ket),
    Tensor(Term, Term),
    /// `if_ν _ then t else r`, a function.
    Conditional(Basis, Term, Term),
    Prefix(Prefix, Term),
    Error,
    Pair(Term, Term),
    Unit,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Prefix {
    Head,
    Tail,
    First,
    Second,
    Cast(Cast),
    /// Measures the first so many qubits in a basis.
    Measure(Basis, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cast {
    Left,
    Right,
    Plain,
}

#[derive(Clone, Debug)]
pub struct Binder {
    pub name: Name,
    pub annotation: Annotation,
    pub spelling: Option<Arc<BinderSpelling>>,
}

impl Binder {
    pub fn new(name: Name, annotation: Annotation) -> Binder {
        Binder { name, annotation, spelling: None }
    }

    /// The names that it gives to its qubits, if any.
    pub fn parts(&self) -> &[Name] {
        self.spelling.as_ref().map_or(&[], |spelling| &spelling.parts)
    }

    /// Whether it is the binder of a thunk `[t]`. Its annotation `I` is then only a default.
    pub fn is_thunk(&self) -> bool {
        self.name.as_str() == "_" && self.annotation.ty() == Some(&Type::identity())
    }

    /// The type that the variable must have.
    pub fn written_type(&self) -> Option<&Type> {
        self.annotation.ty().filter(|_| !self.is_thunk())
    }
}

#[derive(Clone, Debug)]
pub enum Annotation {
    None,
    /// In the algebraic calculi: it guides the search, and equality and reduction ignore it.
    Hint(Type),
    /// In Lambda-SX: part of the term.
    Domain(Type),
}

impl Annotation {
    pub fn ty(&self) -> Option<&Type> {
        match self {
            Annotation::None => None,
            Annotation::Hint(ty) | Annotation::Domain(ty) => Some(ty),
        }
    }

    pub fn domain(&self) -> Option<&Type> {
        match self {
            Annotation::Domain(ty) => Some(ty),
            _ => None,
        }
    }
}

#[derive(Debug)]
struct TermNode {
    kind: Kind,
    span: Option<Span>,
    summary: Summary,
}

impl Drop for TermNode {
    // The derived drop would overflow the stack on a long sum.
    fn drop(&mut self) {
        let kind = std::mem::replace(&mut self.kind, Kind::Unit);
        deep(|| drop(kind));
    }
}

/// What is known of a term without walking it.
#[derive(Clone, Copy, Debug, Default)]
struct Summary {
    /// Agrees with `==`. It leaves scalars out, since approximate ones compare within a tolerance.
    hash: u64,
    /// The sum of the hashes of its scalars.
    scalars: u32,
    size: u64,
    loose: u32,
    factors: u32,
    has_free: bool,
    has_sugar: bool,
    has_exact_scalars: bool,
    has_exact_bases: bool,
}

impl Summary {
    fn leaf(hash: u64) -> Summary {
        Summary {
            hash,
            size: 1,
            factors: 1,
            has_exact_scalars: true,
            has_exact_bases: true,
            ..Summary::default()
        }
    }

    fn with_basis(self, is_exact: bool) -> Summary {
        Summary { has_exact_bases: self.has_exact_bases && is_exact, ..self }
    }

    fn over(tag: u64, children: &[&Term]) -> Summary {
        children.iter().fold(Summary::leaf(tag), |summary, child| {
            let child = child.0.summary;
            Summary {
                hash: mix(summary.hash, child.hash),
                scalars: summary.scalars.wrapping_add(child.scalars),
                size: summary.size.saturating_add(child.size),
                loose: summary.loose.max(child.loose),
                factors: 1,
                has_free: summary.has_free || child.has_free,
                has_sugar: summary.has_sugar || child.has_sugar,
                has_exact_scalars: summary.has_exact_scalars && child.has_exact_scalars,
                has_exact_bases: summary.has_exact_bases && child.has_exact_bases,
            }
        })
    }

    fn of(kind: &Kind) -> Summary {
        match kind {
            Kind::Free(name) => Summary { has_free: true, ..Summary::leaf(mix(1, hash_of(name))) },
            Kind::Bound(index) => {
                Summary { loose: index + 1, ..Summary::leaf(mix(2, u64::from(*index))) }
            }
            Kind::Defined(definition) => Summary { has_sugar: true, ..definition.body().0.summary },
            Kind::Ascribed(term, _) => Summary { has_sugar: true, ..term.0.summary },
            Kind::Lambda(binder, body) => {
                let domain = binder.annotation.domain();
                let summary = Summary::over(mix(3, hash_of(domain)), &[body]);
                let summary = summary.with_basis(domain.is_none_or(Type::is_exact));
                Summary { loose: summary.loose.saturating_sub(1), ..summary }
            }
            Kind::Apply(function, argument) => Summary::over(4, &[function, argument]),
            Kind::Zero => Summary::leaf(mix(5, 0)),
            Kind::Scale(scalar, term) => {
                let summary = Summary::over(6, &[term]);
                let has_exact_scalars = summary.has_exact_scalars && scalar.is_exact();
                Summary {
                    scalars: with_scalar(summary.scalars, scalar),
                    has_exact_scalars,
                    ..summary
                }
            }
            // Addition is associative and commutative, as the sum is.
            Kind::Sum(left, right) => Summary {
                hash: left.fingerprint().wrapping_add(right.fingerprint()),
                ..Summary::over(7, &[left, right])
            },
            Kind::Ket(ket) => Summary::leaf(mix(8, hash_of(ket))).with_basis(ket.is_exact()),
            // A polynomial in the factors is associative only, as the tensor is.
            Kind::Tensor(left, right) => {
                let shift = 0x2545_f491_4f6c_dd1d_u64.wrapping_pow(right.0.summary.factors);
                Summary {
                    hash: left.fingerprint().wrapping_mul(shift).wrapping_add(right.fingerprint()),
                    factors: left.0.summary.factors.saturating_add(right.0.summary.factors),
                    ..Summary::over(9, &[left, right])
                }
            }
            Kind::Conditional(basis, then, otherwise) => {
                Summary::over(mix(10, hash_of(basis)), &[then, otherwise])
                    .with_basis(basis.is_exact())
            }
            Kind::Prefix(prefix, term) => Summary::over(mix(11, hash_of(prefix)), &[term])
                .with_basis(!matches!(prefix, Prefix::Measure(basis, _) if !basis.is_exact())),
            Kind::Error => Summary::leaf(mix(12, 0)),
            Kind::Pair(first, second) => Summary::over(13, &[first, second]),
            Kind::Unit => Summary::leaf(mix(14, 0)),
        }
    }
}

impl From<Kind> for Term {
    fn from(kind: Kind) -> Term {
        Term::written(kind, None)
    }
}

impl Term {
    /// A term with the place where it was written, for diagnostics.
    pub fn written(kind: Kind, span: Option<Span>) -> Term {
        let summary = Summary::of(&kind);
        Term(Arc::new(TermNode { kind, span, summary }))
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    /// Where it was written. Inside a definition's body, that is a place in an earlier source.
    pub fn span(&self) -> Option<Span> {
        self.0.span
    }

    /// A hash that equal terms share.
    pub fn fingerprint(&self) -> u64 {
        self.0.summary.hash
    }

    /// Whether no approximate number stands in it, nor behind one of its kets or bases.
    pub fn is_exact(&self) -> bool {
        self.has_exact_scalars() && self.0.summary.has_exact_bases
    }

    pub fn has_exact_scalars(&self) -> bool {
        self.0.summary.has_exact_scalars
    }

    /// A hash that tells scalars apart too. Terms that are equal only within a tolerance differ in it.
    pub fn digest(&self) -> u64 {
        mix(self.fingerprint(), self.0.summary.scalars.into())
    }

    /// The number of its symbols, with every name unfolded.
    pub fn size(&self) -> u64 {
        self.0.summary.size
    }

    /// How many binders it must stand under: one more than its greatest loose index.
    pub fn loose(&self) -> u32 {
        self.0.summary.loose
    }

    pub fn has_free_names(&self) -> bool {
        self.0.summary.has_free
    }

    pub fn is_closed(&self) -> bool {
        self.loose() == 0 && !self.has_free_names()
    }

    /// Whether a folded name or an ascription stands anywhere in it.
    pub fn has_sugar(&self) -> bool {
        self.0.summary.has_sugar
    }

    /// Tells this node from every other that is alive: a key for work on shared subterms.
    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    /// Whether more than one owner holds this node, so that a walk may meet it again.
    pub fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    pub fn free(name: Name) -> Term {
        Kind::Free(name).into()
    }

    pub fn bound(index: u32) -> Term {
        Kind::Bound(index).into()
    }

    pub fn ascribed(term: Term, ty: Type) -> Term {
        Kind::Ascribed(term, ty).into()
    }

    pub fn lambda(name: Name, annotation: Annotation, body: Term) -> Term {
        Kind::Lambda(Binder::new(name, annotation), body).into()
    }

    pub fn apply(function: Term, argument: Term) -> Term {
        Kind::Apply(function, argument).into()
    }

    pub fn zero() -> Term {
        Kind::Zero.into()
    }

    pub fn scale(scalar: Scalar, term: Term) -> Term {
        Kind::Scale(scalar, term).into()
    }

    pub fn sum(left: Term, right: Term) -> Term {
        Kind::Sum(left, right).into()
    }

    pub fn ket(ket: Ket) -> Term {
        Kind::Ket(ket).into()
    }

    pub fn tensor(left: Term, right: Term) -> Term {
        Kind::Tensor(left, right).into()
    }

    pub fn prefix(prefix: Prefix, term: Term) -> Term {
        Kind::Prefix(prefix, term).into()
    }

    pub fn error() -> Term {
        Kind::Error.into()
    }

    /// The summands grouped to the left, as `+` is read; 𝟎 where there are none.
    pub fn sum_of(summands: impl IntoIterator<Item = Term>) -> Term {
        summands.into_iter().reduce(Term::sum).unwrap_or_else(Term::zero)
    }

    /// The factors grouped to the right, as `hd` and `tl` take them apart.
    pub fn tensor_of(factors: impl DoubleEndedIterator<Item = Term>) -> Option<Term> {
        factors.rev().reduce(|right, left| Term::tensor(left, right))
    }

    /// `α·t`, or `t` alone where α is exactly 1.
    pub fn weighted(scalar: Scalar, term: Term) -> Term {
        if scalar.is_exact() && scalar.is_one() { term } else { Term::scale(scalar, term) }
    }

    /// `λx. x`
    pub fn identity_function() -> Term {
        Term::lambda("x".into(), Annotation::None, Term::bound(0))
    }

    /// `[t]`, which is `λ_:I. t`.
    pub fn thunk(term: &Term) -> Term {
        Term::lambda("_".into(), Annotation::Hint(Type::identity()), term.shifted(1))
    }

    /// `{t}`, which is `t (λx. x)`.
    pub fn release(term: Term) -> Term {
        Term::apply(term, Term::identity_function())
    }
}
