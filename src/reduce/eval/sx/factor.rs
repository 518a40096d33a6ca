//! Normal forms. Each is a tensor of factors; a sum, a function or ↯ is a tensor of one.

use std::cell::OnceCell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::code::Address;
use super::environment::Environment;
use super::kets::{BasisId, KetId};
use super::sum::Sum;
use super::{Halt, Halting};
use crate::lang::term::Term;

pub type Tensor = Vec<Factor>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Factor {
    Ket(KetId),
    Wire(Wire),
    /// Anything but one summand of weight 1. With no summand it is 𝟎.
    Sum(Rc<Sum>),
    Function(Rc<Closure>),
    Error,
}

/// The ket at one place in each of many summands, which are being reduced together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Wire {
    /// How many sums are being reduced around it, its own included.
    pub level: u32,
    pub place: u32,
    pub basis_id: BasisId,
}

/// An abstraction or a conditional, with the values of its variables.
#[derive(Debug)]
pub struct Closure {
    pub code: Address,
    pub environment: Environment,
    /// The term that it stands for. It is filled in before the closure is compared or hashed.
    pub term: OnceCell<Term>,
}

impl PartialEq for Closure {
    fn eq(&self, other: &Self) -> bool {
        self.term == other.term
    }
}

impl Eq for Closure {}

impl Hash for Closure {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.term.get().hash(state);
    }
}

impl Factor {
    /// The basis of a ket or a wire.
    pub fn basis_id(&self) -> Option<BasisId> {
        match self {
            Factor::Ket(KetId { basis_id, .. }) | Factor::Wire(Wire { basis_id, .. }) => {
                Some(*basis_id)
            }
            _ => None,
        }
    }

    /// The ket itself, for a step that depends on which it is.
    pub fn read(&self) -> Halting<KetId> {
        match self {
            Factor::Ket(qubit) => Ok(*qubit),
            Factor::Wire(wire) => Err(Halt::Reads(*wire)),
            _ => Err(Halt::Stuck),
        }
    }

    pub fn as_sum(&self) -> Option<&Sum> {
        match self {
            Factor::Sum(sum) => Some(sum),
            _ => None,
        }
    }

    /// A wire of the innermost level that occurs in it.
    pub fn innermost_wire(&self) -> Option<Wire> {
        match self {
            Factor::Wire(wire) => Some(*wire),
            Factor::Sum(sum) => sum.innermost_wire,
            _ => None,
        }
    }
}

/// The number of qubits, where the value shows it: 𝟎 has any.
pub fn width(tensor: &[Factor]) -> Option<usize> {
    let own = |factor: &Factor| match factor {
        Factor::Ket(_) | Factor::Wire(_) => Some(1),
        Factor::Sum(sum) => sum.width,
        Factor::Function(_) | Factor::Error => None,
    };
    tensor.iter().map(own).sum()
}

/// A rough count of the factors and summands that it holds.
pub fn size(tensor: &[Factor]) -> usize {
    tensor.iter().map(|factor| factor.as_sum().map_or(1, |sum| 1 + sum.count)).sum()
}

pub fn is_error(value: &[Factor]) -> bool {
    matches!(value, [Factor::Error])
}

/// The tensor with other factors in place of one.
pub fn spliced(tensor: &[Factor], place: usize, factors: &[Factor]) -> Tensor {
    [&tensor[..place], factors, &tensor[place + 1..]].concat()
}

/// The shapes of a sum's summands, or the value alone.
pub fn shapes(value: &[Factor]) -> impl Iterator<Item = &[Factor]> {
    let (sum, alone) = match value {
        [Factor::Sum(sum)] => (Some(sum), None),
        _ => (None, Some(value)),
    };
    sum.into_iter().flat_map(|sum| sum.blocks.keys().map(Vec::as_slice)).chain(alone)
}
