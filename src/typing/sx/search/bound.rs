//! What the place of a term demands of its type.

use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use crate::base::stack::deep;
use crate::kernel::sx::types::{bit, is_linear_span, power, signature};
use crate::lang::term::{Basis, Type, TypeKind};
use crate::typing::sx::register::{QubitRange, Register, nest};
use crate::typing::sx::subtyping::is_subtype;

/// A set of types that holds everything below its members.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeBound {
    Any,
    Slot(Slot),
    Register(Rc<Register>),
    Function(Rc<FunctionBound>),
}

/// Any type that fills a stretch of qubits, with no S that crosses one of a neighbour's.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Slot {
    stretch: QubitRange,
    beside: Rc<BTreeSet<QubitRange>>,
}

impl Slot {
    fn width(&self) -> usize {
        self.stretch.1 - self.stretch.0
    }

    fn admits(&self, register: &Register) -> bool {
        let offset = self.stretch.0;
        let own = register.spans.iter().map(|(start, end)| (offset + start, offset + end));
        register.width() == self.width() && nest(own.chain(self.beside.iter().copied()))
    }
}

#[derive(Debug, Eq)]
pub struct FunctionBound {
    pub domain: Type,
    pub result: TypeBound,
    /// Whether a superposition of such functions will do.
    pub may_span: bool,
}

// Derived, these three would overflow the stack on a function of very many arguments.
impl PartialEq for FunctionBound {
    fn eq(&self, other: &Self) -> bool {
        (&self.domain, self.may_span) == (&other.domain, other.may_span)
            && deep(|| self.result == other.result)
    }
}

impl Hash for FunctionBound {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.domain.hash(state);
    }
}

impl Drop for FunctionBound {
    fn drop(&mut self) {
        let result = std::mem::replace(&mut self.result, TypeBound::Any);
        deep(|| drop(result));
    }
}

impl From<Register> for TypeBound {
    fn from(register: Register) -> TypeBound {
        TypeBound::Register(Rc::new(register))
    }
}

impl TypeBound {
    pub fn function(domain: Type, result: TypeBound, may_span: bool) -> TypeBound {
        TypeBound::Function(Rc::new(FunctionBound { domain, result, may_span }))
    }

    /// Any type of so many qubits.
    pub fn of_width(width: usize) -> TypeBound {
        TypeBound::Slot(Slot { stretch: (0, width), beside: Rc::default() })
    }

    /// The subtypes of a type.
    pub fn below(ty: &Type) -> TypeBound {
        deep(|| match signature(ty) {
            Some((domain, result)) => {
                TypeBound::function(domain.clone(), TypeBound::below(result), is_linear_span(ty))
            }
            None => Register::of(ty).map_or(TypeBound::Any, TypeBound::from),
        })
    }

    /// The types that take the same arguments as this one, and return qubits that join its own.
    pub fn like(ty: &Type) -> TypeBound {
        deep(|| match signature(ty) {
            Some((domain, result)) => {
                TypeBound::function(domain.clone(), TypeBound::like(result), true)
            }
            None => {
                let beside = Register::of(ty).unwrap_or_default().spans.into();
                TypeBound::Slot(Slot { stretch: (0, ty.qubits()), beside })
            }
        })
    }

    pub fn admits(&self, ty: &Type) -> bool {
        match (self, signature(ty)) {
            (TypeBound::Any, _) => true,
            (TypeBound::Slot(slot), None) => Register::of(ty).is_some_and(|own| slot.admits(&own)),
            (TypeBound::Register(above), None) => {
                Register::of(ty).is_some_and(|register| register.mismatch(above).is_none())
            }
            (TypeBound::Function(above), Some((domain, result))) => {
                (above.may_span || !is_linear_span(ty))
                    && is_subtype(&above.domain, domain)
                    && deep(|| above.result.admits(result))
            }
            _ => false,
        }
    }

    pub fn may_span(&self) -> bool {
        match self {
            TypeBound::Any | TypeBound::Slot(_) => true,
            TypeBound::Register(register) => register.is_linear_span(),
            TypeBound::Function(function) => function.may_span,
        }
    }

    /// Whether it may need the Q type of a ket, which a ket has only on demand.
    pub fn names_a_ket(&self) -> bool {
        match self {
            TypeBound::Any | TypeBound::Slot(_) => false,
            TypeBound::Register(register) => register.names_a_ket(),
            TypeBound::Function(function) => deep(|| function.result.names_a_ket()),
        }
    }

    /// What it demands of the body of a function.
    pub fn result(&self) -> &TypeBound {
        match self {
            TypeBound::Function(function) => &function.result,
            _ => &TypeBound::Any,
        }
    }

    pub fn width(&self) -> Option<usize> {
        match self {
            TypeBound::Slot(slot) => Some(slot.width()),
            TypeBound::Register(register) => Some(register.width()),
            TypeBound::Any | TypeBound::Function(_) => None,
        }
    }

    /// What it demands of the qubits from one position up to another, on their own.
    pub fn cut(&self, from: usize, to: usize) -> TypeBound {
        match self {
            TypeBound::Register(register) => register.cut((from, to)).into(),
            TypeBound::Slot(Slot { stretch: (start, _), beside }) => TypeBound::Slot(Slot {
                stretch: (start + from, start + to),
                beside: beside.clone(),
            }),
            _ => TypeBound::of_width(to - from),
        }
    }

    /// A type that it admits, with no S.
    pub fn least(&self) -> Type {
        match self {
            TypeBound::Any => bit(),
            TypeBound::Slot(slot) => power(&Basis::computational(), slot.width()),
            TypeBound::Register(register) => Register::flat(register.qubits.clone()).ty(),
            TypeBound::Function(function) => {
                Type::function(function.domain.clone(), deep(|| function.result.least()))
            }
        }
    }

    /// The bound as a type to show, with a hole where it leaves the type open.
    pub fn shown(&self) -> Type {
        match self {
            TypeBound::Any | TypeBound::Slot(_) => TypeKind::Hole.into(),
            TypeBound::Register(register) => register.ty(),
            TypeBound::Function(function) => {
                let ty = Type::function(function.domain.clone(), deep(|| function.result.shown()));
                if function.may_span { Type::linear_span(ty) } else { ty }
            }
        }
    }
}
