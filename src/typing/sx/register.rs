//! A qubit type laid flat: what each qubit is, and which stretches of them stand under an S.
//!
//! Subtyping never removes an S and never moves one, so in this form it is inclusion, and bounds
//! are unions and intersections.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use crate::base::stack::deep;
use crate::kernel::sx::types::{bit, product};
use crate::lang::term::{Basis, Ket, Type, TypeKind};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Qubit {
    Ket(Ket),
    Basis(Basis),
    /// Of whichever basis. No type says this, but a bound on types does.
    Any,
    /// Of one `Q` type or the other: what two bases with the same kets both accept. Only in a bound.
    EitherKet(Basis),
}

/// The positions from one qubit up to, but not including, another.
pub type QubitRange = (usize, usize);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Register {
    pub qubits: Vec<Qubit>,
    pub spans: BTreeSet<QubitRange>,
}

/// What keeps one register from being below another.
pub enum RegisterMismatch {
    Width,
    LinearSpan(QubitRange),
    Qubit(usize),
}

impl Qubit {
    pub fn ty(&self) -> Type {
        match self {
            Qubit::Ket(ket) => TypeKind::Ket(ket.clone()).into(),
            Qubit::Basis(basis) => Type::atom(basis.clone()),
            Qubit::Any => bit(),
            Qubit::EitherKet(basis) => TypeKind::Ket(basis.kets()[0].clone()).into(),
        }
    }

    /// A ket gives way to the basis that declared it.
    pub fn widened(&self) -> Qubit {
        match self {
            Qubit::Ket(ket) => Qubit::Basis(ket.declaring_basis().clone()),
            _ => self.clone(),
        }
    }

    pub fn is_below(&self, other: &Qubit) -> bool {
        match (self, other) {
            (_, Qubit::Any) => true,
            (Qubit::Ket(ket), Qubit::Basis(basis) | Qubit::EitherKet(basis)) => basis.holds(ket),
            _ => self == other,
        }
    }

    fn meet(&self, other: &Qubit) -> Option<Qubit> {
        match (self, other) {
            _ if self.is_below(other) => Some(self.clone()),
            _ if other.is_below(self) => Some(other.clone()),
            (
                Qubit::Basis(one) | Qubit::EitherKet(one),
                Qubit::Basis(other) | Qubit::EitherKet(other),
            ) => {
                let mut shared = one.kets().into_iter().filter(|ket| other.holds(ket));
                let first = Qubit::Ket(shared.next()?);
                Some(if shared.next().is_some() { Qubit::EitherKet(one.clone()) } else { first })
            }
            _ => None,
        }
    }
}

impl Register {
    /// None for a function type.
    pub fn of(ty: &Type) -> Option<Register> {
        let mut register = Register::default();
        register.append(ty)?;
        Some(register)
    }

    fn append(&mut self, ty: &Type) -> Option<()> {
        for factor in ty.factors() {
            match factor.kind() {
                TypeKind::Atom(basis) => self.qubits.push(Qubit::Basis(basis.clone())),
                TypeKind::Ket(ket) => self.qubits.push(Qubit::Ket(ket.clone())),
                TypeKind::LinearSpan(inner) => {
                    let start = self.width();
                    deep(|| self.append(inner))?;
                    self.spans.insert((start, self.width()));
                }
                _ => return None,
            }
        }
        Some(())
    }

    /// With no S.
    pub fn flat(qubits: impl IntoIterator<Item = Qubit>) -> Register {
        Register { qubits: qubits.into_iter().collect(), spans: BTreeSet::new() }
    }

    /// Above every base type of this width.
    pub fn any(width: usize) -> Register {
        Register::flat(vec![Qubit::Any; width])
    }

    pub fn width(&self) -> usize {
        self.qubits.len()
    }

    pub fn whole(&self) -> QubitRange {
        (0, self.width())
    }

    pub fn is_linear_span(&self) -> bool {
        self.spans.contains(&self.whole())
    }

    pub fn spanned(mut self) -> Register {
        self.spans.insert(self.whole());
        self
    }

    /// The span of a product that has an S over this stretch as one of its factors.
    pub fn with_factor(&self, (from, to): QubitRange) -> Register {
        let kept =
            self.spans.iter().copied().filter(|(start, end)| {
                *end <= from || to <= *start || (from <= *start && *end <= to)
            });
        let spans = kept.chain([(from, to), self.whole()]).collect();
        Register { qubits: self.qubits.clone(), spans }
    }

    /// The type, with 𝔹 wherever any basis will do.
    pub fn ty(&self) -> Type {
        self.part(self.whole(), None)
    }

    fn part(&self, (mut start, end): QubitRange, under: Option<QubitRange>) -> Type {
        let mut factors = Vec::new();
        while start < end {
            let mut starting = self.spans.range((start, 0)..=(start, end)).rev().copied();
            if let Some(span) = starting.find(|span| Some(*span) != under) {
                factors.push(Type::linear_span(deep(|| self.part(span, Some(span)))));
                start = span.1;
            } else {
                factors.extend(self.qubits.get(start).map(Qubit::ty));
                start += 1;
            }
        }
        product(factors)
    }

    /// The type, with the basis or ket that `found` has wherever it leaves a choice.
    pub fn ty_around(&self, found: &Type) -> Type {
        let mut register = self.clone();
        let found = Register::of(found).unwrap_or_default();
        for (own, found) in register.qubits.iter_mut().zip(&found.qubits) {
            match own {
                Qubit::Any => *own = found.widened(),
                Qubit::EitherKet(_) if found.is_below(own) => *own = found.clone(),
                _ => {}
            }
        }
        register.ty()
    }

    /// The outermost S over a qubit.
    pub fn span_over(&self, position: usize) -> Option<QubitRange> {
        let over = self.spans.iter().filter(|(start, end)| (*start..*end).contains(&position));
        over.max_by_key(|(start, end)| end - start).copied()
    }

    /// What each qubit admits: under an S, every basis spans the same space.
    pub fn admitted(&self) -> impl Iterator<Item = &Qubit> {
        let (mut spans, mut reach) = (self.spans.iter().peekable(), 0);
        self.qubits.iter().enumerate().map(move |(position, qubit)| {
            while let Some((_, end)) = spans.next_if(|(start, _)| *start <= position) {
                reach = reach.max(*end);
            }
            if position < reach && matches!(qubit, Qubit::Basis(_)) { &Qubit::Any } else { qubit }
        })
    }

    pub fn mismatch(&self, above: &Register) -> Option<RegisterMismatch> {
        if self.width() != above.width() {
            return Some(RegisterMismatch::Width);
        }
        let lost = self.spans.difference(&above.spans).max_by_key(|(start, end)| end - start);
        lost.copied().map(RegisterMismatch::LinearSpan).or_else(|| {
            let mut pairs = self.qubits.iter().zip(above.admitted());
            pairs.position(|(own, admitted)| !own.is_below(admitted)).map(RegisterMismatch::Qubit)
        })
    }

    /// The most that a stretch may be in a register below this one.
    pub fn cut(&self, (from, to): QubitRange) -> Register {
        let inside = self.spans.iter().filter(|(start, end)| from <= *start && *end <= to);
        Register {
            qubits: self.admitted().take(to).skip(from).cloned().collect(),
            spans: inside.map(|(start, end)| (start - from, end - from)).collect(),
        }
    }

    /// The bound on what is below both, where anything is.
    pub fn meet(&self, other: &Register) -> Option<Register> {
        if self == other {
            return Some(self.clone());
        }
        let pairs = self.admitted().zip(other.admitted());
        let qubits = pairs.map(|(own, other)| own.meet(other)).collect::<Option<_>>()?;
        (self.width() == other.width())
            .then(|| Register { qubits, spans: &self.spans & &other.spans })
    }

    /// The least upper bound, where there is any. A qubit that no basis holds for both is `Any`.
    pub fn join(&self, other: &Register, bases: &[Basis]) -> Option<Register> {
        let qubits = self.qubits.iter().zip(&other.qubits).map(|(own, other)| {
            let bases = bases.iter().cloned().map(Qubit::Basis);
            let mut candidates = [own.clone(), other.clone()].into_iter().chain(bases);
            let above = candidates.find(|above| own.is_below(above) && other.is_below(above));
            above.unwrap_or(Qubit::Any)
        });
        let joined = Register { qubits: qubits.collect(), spans: &self.spans | &other.spans };
        (self.width() == other.width() && nest(joined.spans.iter().copied())).then_some(joined)
    }

    pub fn names_a_ket(&self) -> bool {
        self.qubits.iter().any(|qubit| matches!(qubit, Qubit::Ket(_) | Qubit::EitherKet(_)))
    }
}

/// Whether no two S's cross, as brackets never do.
pub fn nest(spans: impl IntoIterator<Item = QubitRange>) -> bool {
    let mut spans: Vec<_> = spans.into_iter().collect();
    spans.sort_by_key(|(start, end)| (*start, Reverse(*end)));
    let mut open: Vec<usize> = Vec::new();
    spans.into_iter().all(|(start, end)| {
        while open.pop_if(|outer| *outer <= start).is_some() {}
        let nests = open.last().is_none_or(|outer| end <= *outer);
        open.push(end);
        nests
    })
}
