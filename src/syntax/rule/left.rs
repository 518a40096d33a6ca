//! The left side of a rule. It is read as a term, with a variable for each term letter and an
//! unknown for each scalar letter.

use indexmap::{IndexMap, IndexSet};

use super::right::{substitution_at, with_scalars};
use super::{Read, Reader, Tokens, refuse};
use crate::base::stack::{deep, leaves};
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::proof::Context;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Name, Term, Type};
use crate::syntax::token::{Operator, Token};

#[derive(Debug)]
pub struct LeftSide {
    pub pattern: Pattern,
    /// Each term letter, with the variables that are bound above it, the outermost first. Where it
    /// occurs at several depths, the shallowest counts.
    pub terms: IndexMap<Name, Vec<Name>>,
    pub scalars: IndexSet<Name>,
    /// The variables of its abstractions.
    pub bound: IndexSet<Name>,
}

#[derive(Debug)]
pub enum Pattern {
    /// By its position in [`LeftSide::terms`], under so many binders of the pattern.
    Letter {
        letter: usize,
        depth: usize,
    },
    /// A name, a variable or a constant.
    Exactly(Term),
    Scale(ScalarPattern, Box<Pattern>),
    /// In any order. The letters stand last, and of those the ones that are repeated first.
    Sum(Vec<Pattern>),
    Tensor(Vec<Pattern>),
    /// The outermost form of this term, over these children.
    Form(Term, Vec<Pattern>),
}

/// A number, times a letter if there is one: `?t - ?a * ?r` scales `?r` by −1 times `?a`.
#[derive(Debug)]
pub struct ScalarPattern {
    pub factor: Scalar,
    pub letter: Option<usize>,
}

impl Reader<'_> {
    pub(super) fn left_side(&self, tokens: &Tokens) -> Read<LeftSide> {
        if let Some(end) = (0..tokens.len()).find(|end| substitution_at(tokens, *end).is_some()) {
            let help = "only the right side may substitute";
            return refuse("a left side cannot match a substitution", tokens[end].1, help);
        }
        let scaling =
            tokens.windows(2).filter(|pair| pair[1].0 == Token::Operator(Operator::Times));
        let scalars: IndexSet<_> = scaling.filter_map(|pair| self.letter(&pair[0])).collect();
        let names: Vec<_> = scalars.iter().map(|name| name.as_str().into()).collect();
        let unknowns = Scalar::unknowns(&names);
        let scope = with_scalars(self.scope, &scalars, &unknowns);
        let letters = tokens.iter().filter_map(|token| self.letter(token));
        let letters: IndexSet<_> = letters.filter(|name| !scalars.contains(name)).collect();
        let reader = Reader { scope: &scope, ..*self };
        let term = reader.term_of(tokens.to_vec(), &variables(letters.iter().cloned()))?;

        let (terms, bound, above, seen) = Default::default();
        let mut compiler = Compiler { letters, unknowns, terms, bound, above, seen };
        let pattern = compiler.pattern(&term)?;
        if let Some((_, lost)) =
            scalars.iter().enumerate().find(|own| !compiler.seen.contains(&own.0))
        {
            let message = text!["this left side does not tell what ", lost, " is"];
            return Err(vec![Diagnostic::input(message).label(term.span(), "")]);
        }
        Ok(LeftSide { pattern, terms: compiler.terms, scalars, bound: compiler.bound })
    }
}

/// A context that makes these names variables. Reading asks nothing of their types.
pub fn variables(names: impl Iterator<Item = Name>) -> Context {
    names.map(|name| (name, Type::identity())).collect()
}

struct Compiler {
    letters: IndexSet<Name>,
    /// One for each scalar letter.
    unknowns: Vec<Scalar>,
    terms: IndexMap<Name, Vec<Name>>,
    bound: IndexSet<Name>,
    /// The variables that are bound at the place being read.
    above: Vec<Name>,
    /// The scalar letters that a match will determine.
    seen: IndexSet<usize>,
}

impl Compiler {
    fn pattern(&mut self, term: &Term) -> Read<Pattern> {
        let term = term.unascribed();
        Ok(match term.kind() {
            Kind::Free(name) if self.letters.contains(name) => {
                let entry = self.terms.entry(name.clone());
                let letter = entry.index();
                let above = entry.or_insert_with(|| self.above.clone());
                let is_moved = |(at, name): (usize, &Name)| {
                    above.contains(name) && above.get(at) != Some(name)
                };
                if self.above.iter().enumerate().any(is_moved) {
                    let message = "this stands under one binder in two positions";
                    let help = "give the binders above it in the same order each time";
                    return refuse(message, term.span(), help);
                }
                if self.above.len() < above.len() {
                    above.clone_from(&self.above);
                }
                Pattern::Letter { letter, depth: self.above.len() }
            }
            Kind::Defined(own)
                if own.free_names().iter().any(|name| self.letters.contains(name)) =>
            {
                deep(|| self.pattern(own.body()))?
            }
            Kind::Scale(scalar, scaled) => {
                let Some(scalar) = self.scalar(scalar) else {
                    let message =
                        "a scalar on the left side is a number, or a multiple of one letter";
                    let help = "write `?a * (?b * ?t)` for two scalars in a row";
                    return refuse(message, term.span(), help);
                };
                Pattern::Scale(scalar, Box::new(deep(|| self.pattern(scaled))?))
            }
            Kind::Sum(..) => {
                let mut summands = self.patterns(operands(term))?;
                let mut copies = vec![0; self.terms.len()];
                for summand in &summands {
                    if let Pattern::Letter { letter, .. } = summand {
                        copies[*letter] += 1;
                    }
                }
                summands.sort_by_key(|summand| match summand {
                    Pattern::Letter { letter, .. } => Some(std::cmp::Reverse(copies[*letter])),
                    _ => None,
                });
                Pattern::Sum(summands)
            }
            Kind::Tensor(..) => Pattern::Tensor(self.patterns(operands(term))?),
            Kind::Lambda(binder, body) => {
                self.bound.insert(binder.name.clone());
                self.above.push(binder.name.clone());
                let body = self.patterns([body]);
                self.above.pop();
                Pattern::Form(term.clone(), body?)
            }
            _ if term.children().is_empty() => Pattern::Exactly(term.clone()),
            _ => Pattern::Form(term.clone(), self.patterns(term.children())?),
        })
    }

    fn patterns<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Read<Vec<Pattern>> {
        terms.into_iter().map(|term| deep(|| self.pattern(term))).collect()
    }

    fn scalar(&mut self, scalar: &Scalar) -> Option<ScalarPattern> {
        let ones: Vec<_> = self.unknowns.iter().map(|own| (own.clone(), Scalar::one())).collect();
        let factor = scalar.substitute(&ones);
        if factor == *scalar {
            return Some(ScalarPattern { factor, letter: None });
        }
        let letter = self.unknowns.iter().position(|unknown| &factor * unknown == *scalar)?;
        self.seen.insert(letter);
        (!factor.has_unknowns()).then_some(ScalarPattern { factor, letter: Some(letter) })
    }
}

/// The summands of a sum or the factors of a tensor, with its names left folded.
fn operands(whole: &Term) -> Vec<&Term> {
    leaves(whole, |term| match (whole.kind(), term.unascribed().kind()) {
        (Kind::Sum(..), Kind::Sum(left, right)) | (Kind::Tensor(..), Kind::Tensor(left, right)) => {
            Some([left, right])
        }
        _ => None,
    })
}
