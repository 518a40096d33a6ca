//! Abbreviations and binders, with how they were written. No rule reads a spelling.

use std::sync::Arc;

use super::{Kind, Name, Term, Type};
use crate::lang::scalar::Scalar;

/// What an abbreviation stands for. Terms point to it, so hiding its name changes none of them.
#[derive(Clone, Debug)]
pub struct Definition(Arc<Abbreviation>);

#[derive(Debug)]
struct Abbreviation {
    spelling: Spelling,
    declared: Option<Type>,
    body: Term,
    /// Kept, so that a name at the end of a long chain of names is not unfolded to find them.
    free_names: Vec<Name>,
}

/// How an abbreviation is written. Places count from 1.
#[derive(Clone, Debug)]
pub enum Spelling {
    Name(Name),
    /// `Rz(pi/3)`
    Instance {
        name: Name,
        arguments: Vec<Scalar>,
    },
    /// `lift(gate, width, places…)`
    Lift {
        gate: Term,
        width: usize,
        places: Vec<usize>,
    },
    /// `circuit(width) { … }`, with its loops and ranges unrolled.
    Circuit {
        width: usize,
        gates: Vec<Placed>,
        written: Option<Quotation>,
    },
    /// `G >> F`
    Sequence(Vec<Term>),
    /// `G^3`
    Power(Term, usize),
    /// `par(G, F)`
    Parallel(Vec<Term>),
    /// `ctrl(G)`
    Controlled(Term),
    /// `dagger(G)`, or `G†`
    Adjoint {
        gate: Term,
        is_postfix: bool,
    },
    /// `gate(1, 0; 0, i)`, row by row.
    Matrix(Vec<Vec<Scalar>>),
    /// `|0>^5`
    Copies(Term, usize),
}

/// `gate on places`
#[derive(Clone, Debug)]
pub struct Placed {
    pub gate: Term,
    pub places: Vec<usize>,
}

/// The words of a circuit with loops or ranges.
#[derive(Clone, Debug)]
pub struct Quotation {
    pub lexemes: Vec<Lexeme>,
    /// How many declarations came before it. A later one may hide one of its names.
    pub declarations: u64,
}

#[derive(Clone, Debug)]
pub enum Lexeme {
    Name(Name),
    Keyword(&'static str),
    Number(String),
    Symbol(char),
    Space,
}

/// How a binder is written, where that is not `λx`.
#[derive(Clone, Debug, Default)]
pub struct BinderSpelling {
    /// The names of the qubits in `λ(p, q):𝔹². t`; none for a single name.
    pub parts: Vec<Name>,
    /// Whether it is the `x` of `let x = t in r`.
    pub is_let: bool,
    /// The fingerprint of that `t`, if the type was left out. Once `t` has changed, its type may
    /// be another, and the binder's has to be shown.
    pub inferred_from: Option<u64>,
}

impl Spelling {
    /// The body under this spelling. An abbreviation cannot use the variable of a binder around
    /// it, so a body that does is left plain.
    pub fn abbreviating(self, body: Term) -> Term {
        match body.loose() {
            0 => Kind::Defined(Definition::new(self, None, body)).into(),
            _ => body,
        }
    }
}

impl Term {
    /// Like [`Term::identity`], but the same for every use of one abbreviation.
    pub fn shared_identity(&self) -> usize {
        match self.kind() {
            Kind::Defined(definition) => definition.identity(),
            _ => self.identity(),
        }
    }
}

impl Definition {
    /// The body must be closed under binders: it may hold free names, but no loose index.
    pub fn new(spelling: Spelling, declared: Option<Type>, body: Term) -> Definition {
        let free_names = body.free_names().into_iter().collect();
        Definition(Arc::new(Abbreviation { spelling, declared, body, free_names }))
    }

    pub fn spelling(&self) -> &Spelling {
        &self.0.spelling
    }

    /// The type in `let name : T = …`.
    pub fn declared(&self) -> Option<&Type> {
        self.0.declared.as_ref()
    }

    pub fn body(&self) -> &Term {
        &self.0.body
    }

    pub fn free_names(&self) -> &[Name] {
        &self.0.free_names
    }

    /// Tells it from every other definition that is alive.
    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }
}
