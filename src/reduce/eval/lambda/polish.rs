//! A λ-term as a list of symbols. A Church numeral of a million takes 16 MB so, and ten times as
//! much as a [`Term`].

use rustc_hash::FxHashMap;

use crate::base::limit::{Budget, Stop};
use crate::lang::term::Term;

/// A symbol in Polish notation. `Lambda` and `Free` point to the place where they were written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Apply,
    Lambda(u32),
    Bound(u32),
    Free(u32),
    /// A part that is left out.
    Ellipsis,
}

#[derive(Clone, Debug)]
pub struct PolishTerm {
    /// Whatever is missing at the end is left out.
    pub symbols: Vec<Symbol>,
    /// The abstractions and free variables of the source.
    pub written: Vec<Term>,
}

impl PolishTerm {
    /// The term, with `…` for each part past so many symbols.
    pub fn term(&self, symbols: usize, budget: &Budget) -> Result<Term, Stop> {
        let ellipsis = Term::free("…".into());
        let (mut parts, mut variables) = (Vec::new(), FxHashMap::default());
        for symbol in self.symbols.iter().take(symbols).rev() {
            budget.proceed()?;
            let mut next = || parts.pop().unwrap_or_else(|| ellipsis.clone());
            let part = match *symbol {
                Symbol::Apply => Term::apply(next(), next()),
                Symbol::Lambda(place) => self.written[place as usize].map_children(|_| next()),
                Symbol::Bound(index) => {
                    variables.entry(index).or_insert_with(|| Term::bound(index)).clone()
                }
                Symbol::Free(place) => self.written[place as usize].clone(),
                Symbol::Ellipsis => ellipsis.clone(),
            };
            parts.push(part);
        }
        Ok(parts.pop().unwrap_or(ellipsis))
    }
}

impl PartialEq for PolishTerm {
    fn eq(&self, other: &Self) -> bool {
        let same = |pair: (&Symbol, &Symbol)| match pair {
            (Symbol::Lambda(_), Symbol::Lambda(_)) => true,
            (Symbol::Free(own), Symbol::Free(others)) => {
                self.written[*own as usize] == other.written[*others as usize]
            }
            (own, others) => own == others,
        };
        self.symbols.len() == other.symbols.len()
            && self.symbols.iter().zip(&other.symbols).all(same)
    }
}
