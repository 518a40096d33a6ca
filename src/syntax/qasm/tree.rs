//! A program in OpenQASM, as it is written.

use super::angle::{Angle, Arithmetic};
use super::condition::BitCondition;
use crate::lang::term::Name;
use crate::syntax::Located;

pub enum QasmStatement {
    Include(String),
    Register {
        name: Name,
        size: Option<AngleFormula>,
        is_quantum: bool,
    },
    Define {
        name: Name,
        parameters: Vec<Name>,
        qubits: Vec<Name>,
        body: QasmBlock,
    },
    Apply(Application),
    Measure {
        qubits: Wires,
        bits: Option<Wires>,
    },
    Reset(Wires),
    Barrier(Vec<Wires>),
    If {
        condition: Located<BitCondition<WrittenOperand>>,
        then: QasmBlock,
        otherwise: QasmBlock,
    },
    For {
        name: Name,
        /// The first, the step and the last of each. A set has one for each member.
        ranges: Vec<[AngleFormula; 3]>,
        body: QasmBlock,
    },
}

pub enum WrittenOperand {
    /// Bits, or a name that has a value.
    Name(Wires),
    Number(AngleFormula),
}

pub type QasmBlock = Vec<Located<QasmStatement>>;

#[derive(Clone)]
pub struct Application {
    pub modifiers: Vec<(Modifier, Option<AngleFormula>)>,
    pub gate: Located<Name>,
    pub arguments: Vec<AngleFormula>,
    pub operands: Vec<Wires>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Modifier {
    Control,
    NegativeControl,
    Inverse,
    Power,
}

/// A register, or one place of it.
#[derive(Clone)]
pub struct Wires {
    pub register: Located<Name>,
    pub index: Option<AngleFormula>,
}

/// In postfix order.
pub type AngleFormula = Located<Vec<FormulaItem>>;

#[derive(Clone)]
pub enum FormulaItem {
    Number(Angle),
    Name(Located<Name>),
    Function(RealFunction),
    Binary(Arithmetic),
}

pub type RealFunction = fn(f64) -> f64;
