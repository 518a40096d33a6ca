//! Kets as plain data, and the table that turns them back into terms.

use rustc_hash::FxHashMap;

use crate::lang::term::{Basis, Ket};

/// The basis that first declared a ket. It is known by the symbol of the first ket that it
/// declared, so that values from two runs can be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum BasisId {
    Computational,
    Other(char),
}

/// A ket: its basis, and which of the two kets there it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct KetId {
    pub basis_id: BasisId,
    pub bit: bool,
}

/// A basis, with its kets as qubits.
#[derive(Clone, Debug)]
pub struct BasisKets {
    pub basis: Basis,
    pub qubits: [KetId; 2],
}

impl BasisKets {
    /// Whether both kets of that basis are in it.
    pub fn covers(&self, basis_id: BasisId) -> bool {
        self.qubits.iter().all(|qubit| qubit.basis_id == basis_id)
    }
}

/// The kets that a term mentions.
#[derive(Debug)]
pub struct Kets {
    pub computational: BasisKets,
    bases: FxHashMap<BasisId, [Ket; 2]>,
    qubits: FxHashMap<char, KetId>,
    frames: FxHashMap<Basis, BasisKets>,
}

impl Default for Kets {
    fn default() -> Kets {
        let (basis, basis_id) = (Basis::computational(), BasisId::Computational);
        let bases = FxHashMap::from_iter([(basis_id, basis.kets())]);
        let computational =
            BasisKets { basis, qubits: [false, true].map(|bit| KetId { basis_id, bit }) };
        Kets { computational, bases, qubits: FxHashMap::default(), frames: FxHashMap::default() }
    }
}

impl Kets {
    pub fn qubit(&mut self, ket: &Ket) -> KetId {
        if let Some(qubit) = self.qubits.get(&ket.symbol()) {
            return *qubit;
        }
        let basis = ket.declaring_basis();
        let kets = basis.kets();
        let first_own = if kets[0].declaring_basis() == basis { &kets[0] } else { ket };
        let basis_id = match basis.is_computational() {
            true => BasisId::Computational,
            false => BasisId::Other(first_own.symbol()),
        };
        let qubit = KetId { basis_id, bit: kets[1] == *ket };
        self.bases.insert(basis_id, kets);
        self.qubits.insert(ket.symbol(), qubit);
        qubit
    }

    pub fn frame(&mut self, basis: &Basis) -> BasisKets {
        if let Some(frame) = self.frames.get(basis) {
            return frame.clone();
        }
        let qubits = basis.kets().map(|ket| self.qubit(&ket));
        let frame = BasisKets { basis: basis.clone(), qubits };
        self.frames.entry(basis.clone()).or_insert(frame).clone()
    }

    /// The ket of a qubit that this table has made.
    pub fn ket(&self, qubit: KetId) -> &Ket {
        &self.bases[&qubit.basis_id][usize::from(qubit.bit)]
    }
}
