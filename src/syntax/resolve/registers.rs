//! The tensors that kets such as `|0110>` stand for.

use rustc_hash::FxHashMap;

use super::terms::at;
use crate::lang::term::{Ket, Kind, Span, Term};

/// So many registers of a statement have parts of their own, each of which knows its place.
const UNSHARED: usize = 256;

/// In a long sum, registers that end alike share that end, which is then typed and checked once.
#[derive(Default)]
pub struct SharedRegisters {
    count: usize,
    /// Each ket, alone or before the tensor that has this identity.
    parts: FxHashMap<(char, Option<usize>), Term>,
}

impl SharedRegisters {
    pub fn tensor(&mut self, kets: Vec<Ket>, span: Span) -> Option<Kind> {
        self.count += 1;
        match kets.as_slice() {
            [first, rest @ ..] if self.count > UNSHARED && !rest.is_empty() => {
                let rest = rest.iter().rev().fold(None, |rest, ket| Some(self.part(ket, rest)))?;
                Some(Kind::Tensor(self.part(first, None), rest))
            }
            _ => (kets.into_iter().map(Kind::Ket).rev())
                .reduce(|right, left| Kind::Tensor(at(span, left), at(span, right))),
        }
    }

    fn part(&mut self, ket: &Ket, rest: Option<Term>) -> Term {
        let key = (ket.symbol(), rest.as_ref().map(Term::identity));
        if let Some(part) = self.parts.get(&key) {
            return part.clone();
        }
        let part = match rest {
            Some(rest) => Term::tensor(self.part(ket, None), rest),
            None => Term::ket(ket.clone()),
        };
        self.parts.entry(key).or_insert(part).clone()
    }
}
