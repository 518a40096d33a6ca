//! A λ-term as an array of codes, in which what was shared stays shared.

use rustc_hash::FxHashMap;

use crate::base::stack::deep;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::term::{Kind, Term};

/// A place among a program's codes.
#[derive(Clone, Copy)]
pub struct LambdaAddress(pub u32);

#[derive(Clone, Copy)]
pub enum LambdaCode {
    Bound(u32),
    Free { written: u32 },
    Lambda { body: LambdaAddress, written: u32 },
    Apply(LambdaAddress, LambdaAddress),
}

#[derive(Default)]
pub struct LambdaProgram {
    pub codes: Vec<LambdaCode>,
    /// The abstractions and free variables, as they were written.
    pub written: Vec<Term>,
}

impl LambdaProgram {
    pub fn compile(
        &mut self,
        term: &Term,
        compiled: &mut FxHashMap<usize, LambdaAddress>,
    ) -> Result<LambdaAddress, Diagnostic> {
        let term = term.bare();
        if let Some(address) = compiled.get(&term.identity()) {
            return Ok(*address);
        }
        let written = self.written.len() as u32;
        if matches!(term.kind(), Kind::Free(_) | Kind::Lambda(..)) {
            self.written.push(term.clone());
        }
        let mut compile = |part| deep(|| self.compile(part, compiled));
        let code = match term.kind() {
            Kind::Bound(index) => LambdaCode::Bound(*index),
            Kind::Free(_) => LambdaCode::Free { written },
            Kind::Lambda(_, body) => LambdaCode::Lambda { body: compile(body)?, written },
            Kind::Apply(function, argument) => {
                LambdaCode::Apply(compile(function)?, compile(argument)?)
            }
            _ => return Err(Diagnostic::input("this is no term of the plain λ-calculus")),
        };
        self.codes.push(code);
        Ok(*compiled.entry(term.identity()).or_insert(LambdaAddress(self.codes.len() as u32 - 1)))
    }
}
