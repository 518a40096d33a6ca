//! Unknowns, and products of them and their conjugates.

use std::cmp::{Ordering, Reverse};
use std::hash::{Hash, Hasher};
use std::sync::atomic::{self, AtomicU64};
use std::sync::{Arc, LazyLock};

use super::sparse::canonical;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnknownKind {
    Free,
    /// The squared moduli of the family sum to 1.
    Amplitude,
    /// π is transcendental, so it calculates exactly as a real unknown does.
    Pi,
}

/// The unknowns of one declaration.
#[derive(Debug)]
struct UnknownFamily {
    serial: u64,
    kind: UnknownKind,
    names: Vec<Arc<str>>,
}

/// Unknowns are told apart and ordered by their declaration, never by name.
#[derive(Clone, Debug)]
pub struct Unknown {
    family: Arc<UnknownFamily>,
    index: usize,
}

impl Unknown {
    pub fn declare(kind: UnknownKind, names: &[Arc<str>]) -> impl Iterator<Item = Self> + use<> {
        static SERIAL: AtomicU64 = AtomicU64::new(0);
        Self::members(Arc::new(UnknownFamily {
            serial: SERIAL.fetch_add(1, atomic::Ordering::Relaxed),
            kind,
            names: names.to_vec(),
        }))
    }

    pub fn pi() -> Self {
        static PI: LazyLock<Arc<UnknownFamily>> = LazyLock::new(|| {
            Arc::new(UnknownFamily {
                serial: u64::MAX,
                kind: UnknownKind::Pi,
                names: vec!["pi".into()],
            })
        });
        Self { family: PI.clone(), index: 0 }
    }

    fn members(family: Arc<UnknownFamily>) -> impl ExactSizeIterator<Item = Self> {
        (0..family.names.len()).map(move |index| Self { family: family.clone(), index })
    }

    /// Every unknown of the same declaration, this one included.
    pub fn siblings(&self) -> impl ExactSizeIterator<Item = Self> + use<> {
        Self::members(self.family.clone())
    }

    pub fn name(&self) -> &Arc<str> {
        &self.family.names[self.index]
    }

    pub fn kind(&self) -> UnknownKind {
        self.family.kind
    }

    /// The canonical form never holds the squared modulus of a declaration's last amplitude.
    pub fn is_last_amplitude(&self) -> bool {
        self.kind() == UnknownKind::Amplitude && self.index + 1 == self.family.names.len()
    }

    fn key(&self) -> (u64, usize) {
        (self.family.serial, self.index)
    }
}

impl PartialEq for Unknown {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Unknown {}

impl Ord for Unknown {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(&other.key())
    }
}

impl PartialOrd for Unknown {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Unknown {
    fn hash<State: Hasher>(&self, state: &mut State) {
        self.key().hash(state);
    }
}

/// The exponents of an unknown and of its conjugate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Powers {
    pub plain: u32,
    pub conjugate: u32,
}

impl Powers {
    pub const PLAIN: Self = Self { plain: 1, conjugate: 0 };
    pub const SQUARED_MODULUS: Self = Self { plain: 1, conjugate: 1 };

    /// How many times the squared modulus divides.
    pub fn moduli(self) -> u32 {
        self.plain.min(self.conjugate)
    }

    pub fn without_moduli(self, count: u32) -> Self {
        Self { plain: self.plain - count, conjugate: self.conjugate - count }
    }

    fn degree(self) -> u64 {
        u64::from(self.plain) + u64::from(self.conjugate)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial(Vec<(Unknown, Powers)>);

impl Monomial {
    pub fn new(factors: impl IntoIterator<Item = (Unknown, Powers)>) -> Self {
        // The size limit counts the degree, and so refuses long before this saturates.
        let add = |left: &Powers, right: &Powers| Powers {
            plain: left.plain.saturating_add(right.plain),
            conjugate: left.conjugate.saturating_add(right.conjugate),
        };
        Self(canonical(factors, add, |powers| powers.degree() == 0).into_vec())
    }

    pub fn factors(&self) -> &[(Unknown, Powers)] {
        &self.0
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    pub fn degree(&self) -> u64 {
        self.0.iter().map(|(_, powers)| powers.degree()).sum()
    }

    pub fn bits(&self) -> u64 {
        32 * self.0.len() as u64 + self.degree()
    }

    pub fn multiply(&self, other: &Self) -> Self {
        Self::new(self.0.iter().chain(&other.0).cloned())
    }

    pub fn conjugate(&self) -> Self {
        let mut conjugate = self.clone();
        for (unknown, powers) in &mut conjugate.0 {
            if unknown.kind() != UnknownKind::Pi {
                std::mem::swap(&mut powers.plain, &mut powers.conjugate);
            }
        }
        conjugate
    }

    /// How many times the squared modulus of `unknown` divides this.
    pub fn moduli(&self, unknown: &Unknown) -> u32 {
        let factor = self.0.iter().find(|factor| factor.0 == *unknown);
        factor.map_or(0, |(_, powers)| powers.moduli())
    }

    /// The quotient by `unknown`, where that divides.
    pub fn without_factor(&self, unknown: &Unknown) -> Option<Self> {
        let mut factors = self.0.clone();
        let (_, powers) = factors.iter_mut().find(|factor| factor.0 == *unknown)?;
        powers.plain = powers.plain.checked_sub(1)?;
        Some(Self::new(factors))
    }

    /// The quotient by the squared modulus of `unknown`, where that divides.
    pub fn without_modulus(&self, unknown: &Unknown) -> Option<Self> {
        (self.moduli(unknown) > 0).then(|| {
            Self::new(self.0.iter().map(|(other, powers)| {
                (other.clone(), powers.without_moduli((other == unknown).into()))
            }))
        })
    }
}

/// The order of writing: higher degrees first, then a², a·b, b².
impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        fn key((unknown, powers): &(Unknown, Powers)) -> impl Ord {
            (unknown, Reverse((powers.degree(), *powers)))
        }
        let by_factors = || self.0.iter().map(key).cmp(other.0.iter().map(key));
        other.degree().cmp(&self.degree()).then_with(by_factors)
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
