//! Terms compiled: names resolved, sums and tensors flat, and each chain of `hd` and `tl` one slice.

use std::ops::Index;

use rustc_hash::{FxHashMap, FxHashSet};

use super::factor::{Factor, Tensor};
use super::kets::{BasisKets, KetId, Kets};
use super::{Halt, Halting};
use crate::base::limit::Budget;
use crate::base::stack::deep;
use crate::lang::term::{Cast, Kind, Prefix, Term, Type, TypeKind};
use crate::reduce::eval::coefficient::Coefficient;

/// A place in a [`Program`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address(usize);

#[derive(Debug)]
pub struct Code {
    pub operation: Instruction,
    pub source: Term,
    /// Whether it holds neither a measurement nor ↯.
    pub is_pure: bool,
    /// Whether it stands at more than one place in the term.
    pub is_shared: bool,
}

impl Code {
    /// Whether its value depends on neither an environment nor chance.
    pub fn is_closed_and_pure(&self) -> bool {
        self.is_pure && self.source.loose() == 0
    }
}

#[derive(Debug)]
pub enum Instruction {
    Constant(Tensor),
    Variable(usize),
    Slice(Address, Slice),
    /// An abstraction whose domain is a span.
    Lazy(Address),
    Strict(Domain, Body),
    Apply(Address, Address),
    Sum(Vec<(Coefficient, Address)>),
    Tensor(Vec<Address>),
    Cast(Cast, Address),
    Measure(BasisKets, usize, Address),
}

/// For each qubit that a strict function takes, the basis that it must be in, if any.
pub type Domain = Vec<Option<BasisKets>>;

#[derive(Debug)]
pub enum Body {
    Abstraction(Address),
    Conditional { on: KetId, then: Address, otherwise: Address },
}

/// Some of a tensor's kets: up to `end`, or to the last.
#[derive(Clone, Copy, Debug)]
pub struct Slice {
    start: usize,
    end: Option<usize>,
}

impl Slice {
    pub fn of(self, tensor: &[Factor]) -> Halting<&[Factor]> {
        let factors = tensor.get(self.start..self.end.unwrap_or(tensor.len()));
        factors.filter(|factors| !factors.is_empty()).ok_or(Halt::Stuck)
    }
}

#[derive(Debug, Default)]
pub struct Program {
    codes: Vec<Code>,
    pub kets: Kets,
    /// The address of each shared subterm, by its identity.
    compiled: FxHashMap<usize, Address>,
}

impl Index<Address> for Program {
    type Output = Code;

    fn index(&self, address: Address) -> &Code {
        &self.codes[address.0]
    }
}

impl Program {
    pub fn compile(&mut self, source: &Term, budget: &Budget) -> Halting<Address> {
        let term = source.bare();
        if let Some(&address) = self.compiled.get(&term.identity()) {
            self.codes[address.0].is_shared = true;
            return Ok(address);
        }
        budget.proceed()?;
        let mut is_pure =
            !matches!(term.kind(), Kind::Error | Kind::Prefix(Prefix::Measure(..), _));
        let mut children = Vec::new();
        for child in operands(term) {
            let address = deep(|| self.compile(child, budget))?;
            is_pure &= self[address].is_pure;
            children.push(address);
        }
        let operation = self.operation(term, children).ok_or(Halt::Stuck)?;
        let address = Address(self.codes.len());
        self.codes.push(Code { operation, source: source.clone(), is_pure, is_shared: false });
        if term.is_shared() || source.has_sugar() {
            self.compiled.insert(term.identity(), address);
        }
        Ok(address)
    }

    /// None for a form that Lambda-SX lacks.
    fn operation(&mut self, term: &Term, children: Vec<Address>) -> Option<Instruction> {
        Some(match (term.kind(), children.as_slice()) {
            (Kind::Bound(index), _) => Instruction::Variable(*index as usize),
            (Kind::Ket(ket), _) => Instruction::Constant(vec![Factor::Ket(self.kets.qubit(ket))]),
            (Kind::Error, _) => Instruction::Constant(vec![Factor::Error]),
            (Kind::Zero | Kind::Sum(..), _) => Instruction::Sum(
                children.into_iter().map(|child| (Coefficient::ONE, child)).collect(),
            ),
            (Kind::Scale(scalar, _), &[child]) => {
                Instruction::Sum(vec![(Coefficient::new(scalar.clone()), child)])
            }
            (Kind::Tensor(..), _) => Instruction::Tensor(children),
            (Kind::Apply(..), &[function, argument]) => Instruction::Apply(function, argument),
            (Kind::Lambda(binder, _), &[body]) => match binder.annotation.domain()? {
                domain if matches!(domain.kind(), TypeKind::LinearSpan(_)) => {
                    Instruction::Lazy(body)
                }
                domain => Instruction::Strict(self.domain(domain), Body::Abstraction(body)),
            },
            (Kind::Conditional(basis, ..), &[then, otherwise]) => {
                let on = self.kets.qubit(&basis.then_ket());
                let domain = vec![Some(self.kets.frame(basis))];
                Instruction::Strict(domain, Body::Conditional { on, then, otherwise })
            }
            (Kind::Prefix(prefix, _), &[child]) => match prefix {
                Prefix::Head => self.slice(child, |start| Slice { start, end: Some(start + 1) }),
                Prefix::Tail => self.slice(child, |start| Slice { start: start + 1, end: None }),
                Prefix::Cast(cast) => Instruction::Cast(*cast, child),
                Prefix::Measure(basis, count) => {
                    Instruction::Measure(self.kets.frame(basis), *count, child)
                }
                Prefix::First | Prefix::Second => return None,
            },
            _ => return None,
        })
    }

    /// A slice of a tail is a slice of the whole.
    fn slice(&self, of: Address, from: impl Fn(usize) -> Slice) -> Instruction {
        match self[of].operation {
            Instruction::Slice(whole, Slice { start, end: None }) => {
                Instruction::Slice(whole, from(start))
            }
            _ => Instruction::Slice(of, from(0)),
        }
    }

    fn domain(&mut self, ty: &Type) -> Domain {
        let (mut domain, mut pending) = (Domain::new(), vec![(ty, false)]);
        while let Some((ty, in_span)) = pending.pop() {
            match ty.kind() {
                TypeKind::Product(first, rest) => {
                    pending.extend([(rest, in_span), (first, in_span)])
                }
                TypeKind::LinearSpan(inner) => pending.push((inner, true)),
                TypeKind::Atom(basis) if !in_span => domain.push(Some(self.kets.frame(basis))),
                _ => domain.push(None),
            }
        }
        domain
    }
}

/// The children of a term, with a sum or tensor flattened down to its names and to the parts that
/// come again, which may stand for exponentially many more.
fn operands(term: &Term) -> Vec<&Term> {
    let (mut operands, mut pending) = (Vec::new(), term.children());
    let mut seen = FxHashSet::default();
    pending.reverse();
    while let Some(child) = pending.pop() {
        match (term.kind(), child.kind()) {
            (Kind::Sum(..), Kind::Sum(left, right))
            | (Kind::Tensor(..), Kind::Tensor(left, right))
                if !child.is_shared() || seen.insert(child.identity()) =>
            {
                pending.extend([right, left]);
            }
            _ => operands.push(child),
        }
    }
    operands
}
