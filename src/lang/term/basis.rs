//! The bases of a qubit, and their kets.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, LazyLock};

use super::Name;
use crate::lang::scalar::Scalar;

/// An orthonormal basis of one qubit. A scope never holds two of one name, so the name decides
/// equality.
#[derive(Clone, Debug)]
pub struct Basis(Arc<(Name, [Member; 2])>);

/// One of the two kets of a basis, as it is declared.
#[derive(Clone, Debug)]
pub enum Member {
    /// A new ket: its symbol, and its coordinates on |0⟩ and |1⟩.
    New(char, [Scalar; 2]),
    /// A ket of an earlier basis.
    Shared(Ket),
}

static COMPUTATIONAL: LazyLock<Basis> = LazyLock::new(|| {
    let zero = Member::New('0', [Scalar::one(), Scalar::zero()]);
    let one = Member::New('1', [Scalar::zero(), Scalar::one()]);
    Basis::new("B".into(), [zero, one])
});

static HADAMARD: LazyLock<Basis> = LazyLock::new(|| {
    let root = Scalar::inverse_root_two();
    let plus = Member::New('+', [root.clone(), root.clone()]);
    let minus = Member::New('-', [root.clone(), -&root]);
    Basis::new("X".into(), [plus, minus])
});

impl Basis {
    pub fn new(name: Name, members: [Member; 2]) -> Basis {
        Basis(Arc::new((name, members)))
    }

    /// 𝔹, with |0⟩ and |1⟩.
    pub fn computational() -> Basis {
        COMPUTATIONAL.clone()
    }

    /// 𝕏, with |+⟩ and |−⟩.
    pub fn hadamard() -> Basis {
        HADAMARD.clone()
    }

    pub fn is_computational(&self) -> bool {
        *self == *COMPUTATIONAL
    }

    pub fn is_hadamard(&self) -> bool {
        *self == *HADAMARD
    }

    pub fn is_exact(&self) -> bool {
        self.0.1.iter().all(|member| match member {
            Member::New(_, coordinates) => coordinates.iter().all(Scalar::is_exact),
            Member::Shared(ket) => ket.is_exact(),
        })
    }

    pub fn name(&self) -> &Name {
        &self.0.0
    }

    /// Its kets, in the order of their declaration.
    pub fn kets(&self) -> [Ket; 2] {
        self.0.1.each_ref().map(|member| match member {
            Member::Shared(ket) => ket.clone(),
            Member::New(symbol, coordinates) => Ket(Arc::new(NamedState {
                symbol: *symbol,
                coordinates: coordinates.clone(),
                declaring_basis: self.clone(),
            })),
        })
    }

    /// Where a ket stands among [`Basis::kets`].
    pub fn position(&self, ket: &Ket) -> Option<usize> {
        self.0.1.iter().position(|member| match member {
            Member::New(symbol, _) => *symbol == ket.symbol(),
            Member::Shared(shared) => shared == ket,
        })
    }

    pub fn holds(&self, ket: &Ket) -> bool {
        self.position(ket).is_some()
    }

    /// The ket on which a conditional takes `then`: the first, except that 𝔹 takes it on |1⟩.
    pub fn then_ket(&self) -> Ket {
        let [first, second] = self.kets();
        if self.is_computational() { second } else { first }
    }

    /// The coordinates of a ket on [`Basis::kets`].
    pub fn coordinates_of(&self, ket: &Ket) -> [Scalar; 2] {
        self.kets().map(|own| own.inner_product(ket))
    }
}

impl PartialEq for Basis {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.name() == other.name()
    }
}

impl Eq for Basis {}

impl Hash for Basis {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

/// A named state of one qubit. A scope never holds two of one symbol, so the symbol decides
/// equality.
#[derive(Clone, Debug)]
pub struct Ket(Arc<NamedState>);

#[derive(Debug)]
struct NamedState {
    symbol: char,
    coordinates: [Scalar; 2],
    declaring_basis: Basis,
}

impl Ket {
    /// The character between `|` and `⟩`; that of |−⟩ is the ASCII hyphen.
    pub fn symbol(&self) -> char {
        self.0.symbol
    }

    /// Its coordinates on |0⟩ and |1⟩.
    pub fn coordinates(&self) -> &[Scalar; 2] {
        &self.0.coordinates
    }

    pub fn is_exact(&self) -> bool {
        self.coordinates().iter().all(Scalar::is_exact)
    }

    /// The basis that first declared it.
    pub fn declaring_basis(&self) -> &Basis {
        &self.0.declaring_basis
    }

    /// ⟨self|other⟩
    pub fn inner_product(&self, other: &Ket) -> Scalar {
        let pairs = self.coordinates().iter().zip(other.coordinates());
        pairs.map(|(own, other)| &own.conjugate() * other).sum()
    }
}

impl PartialEq for Ket {
    fn eq(&self, other: &Self) -> bool {
        self.symbol() == other.symbol()
    }
}

impl Eq for Ket {}

impl Hash for Ket {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.symbol().hash(state);
    }
}
