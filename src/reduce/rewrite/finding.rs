//! From a rule that matches a subterm to a step of the whole term.

use std::iter::{once, repeat};

use super::subterm::{Subterm, along};
use super::sums::{Multiple, edited};
use super::{Blocked, Matched, NoStep, Obstacle, Reduct, Step};
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::rule::{DEF, Rule};
use crate::lang::term::{Kind, Name, Path, Prefix, Spelling, Term};

/// A rule whose left side matches. It costs nothing of the size of the whole term until it is used.
pub struct Finding<'t> {
    pub rule: Rule,
    pub place: Subterm<'t>,
    /// Where the place is a sum: the parts of it that the rule joins.
    pub parts: Vec<Multiple<'t>>,
    pub effect: Matched<Effect>,
}

pub enum Effect {
    Becomes {
        outcomes: Vec<Reduct>,
        has_other_splits: bool,
    },
    /// The parts give way to this summand, which stands where the first of them stood.
    Joins(Term),
    /// The rule had to look into the name at this path in the redex.
    Unfolds(Path),
}

impl Finding<'_> {
    pub fn is_blocked(&self) -> bool {
        matches!(self.effect, Err(NoStep::Blocked(..)))
    }

    /// The fewest symbols that its step can lead to, told without building them.
    pub fn least_size(&self, whole: &Term) -> Option<u64> {
        let (gone, come) = match self.effect.as_ref().ok()? {
            Effect::Becomes { outcomes, .. } => {
                (self.place.term.size(), outcomes.first()?.term.size())
            }
            Effect::Joins(joined) => {
                (self.parts.iter().map(|part| part.place.term.size() + 1).sum(), joined.size())
            }
            Effect::Unfolds(_) => (0, 0),
        };
        Some(whole.size().saturating_sub(gone.saturating_sub(come)))
    }

    /// The step of the whole term: by the rule, or by `def` where a name hides what the rule needs.
    pub fn step(self, whole: &Term) -> Result<Option<Step>, Diagnostic> {
        if self.is_blocked() {
            return Ok(None);
        }
        let (path, redex) = (self.place.path(), self.redex());
        let needed = match &self.effect {
            Ok(Effect::Unfolds(name)) => vec![[&path[..], name].concat()],
            _ if self.parts.is_empty() => vec![path.clone()],
            _ => self.parts.iter().map(needed_of).collect(),
        };
        if let Some(step) = needed.iter().find_map(|path| unfolding(whole, path)) {
            return Ok(Some(step));
        }
        let has_other_splits =
            matches!(self.effect, Ok(Effect::Becomes { has_other_splits: true, .. }));
        let reducts = match self.effect {
            Ok(Effect::Becomes { outcomes, .. }) => outcomes,
            Ok(Effect::Joins(joined)) => {
                let within = redex.iter().filter_map(|part| part.get(path.len()..));
                let replacements = once(Some(&joined)).chain(repeat(None));
                let edits: Vec<_> = within.zip(replacements).collect();
                edited(self.place.term, &edits).map(Reduct::certain).into_iter().collect()
            }
            Err(NoStep::Refused(diagnostic)) => return Err(diagnostic),
            _ => return Ok(None),
        };
        let measures_a_summand = is_measurement(self.place.term, &reducts)
            && along(whole, &path).any(|above| matches!(above.kind(), Kind::Sum(..)));
        let outcomes = reducts.into_iter().map(|Reduct { term, probability }| Reduct {
            term: whole.replaced(&path, &term),
            probability,
        });
        Ok(Some(Step {
            rule: self.rule.clone(),
            redex,
            unfolds: None,
            outcomes: outcomes.collect(),
            measures_a_summand,
            has_other_splits,
        }))
    }

    /// Why there is no step, where only a side condition or an unknown is in the way.
    pub fn blocked(&self, whole: &Term) -> Option<Blocked> {
        let reason = match &self.effect {
            Err(NoStep::Blocked(part, obstacle)) => {
                let part = with_names(part, whole, &self.place.path());
                match obstacle {
                    Obstacle::Open => text![&part, " is not closed"],
                    Obstacle::Reducible => text![&part, " is not normal"],
                    Obstacle::NoBaseTerm => text![&part, " is no base term"],
                    Obstacle::NoValue => text![&part, " is no value"],
                    Obstacle::NotZero => text![&part, " has norm 0, but is not ", &Term::zero()],
                }
            }
            Err(NoStep::Refused(diagnostic)) => diagnostic.message.clone(),
            _ => return None,
        };
        let mut redex = self.redex();
        for path in &mut redex {
            path.truncate(along(whole, path).count() - 1);
        }
        redex.dedup();
        Some(Blocked { rule: self.rule.clone(), redex, reason })
    }

    fn redex(&self) -> Vec<Path> {
        match self.parts.as_slice() {
            [] => vec![self.place.path()],
            parts => parts.iter().map(|multiple| multiple.place.path()).collect(),
        }
    }
}

/// A name may stay folded as the t of a join, but not where it hides the α of `α·t`.
fn needed_of(multiple: &Multiple) -> Path {
    let mut path = multiple.place.clone().bare().path();
    if multiple.scalar.is_none() {
        path.truncate(multiple.place.depth() - 1);
    }
    path
}

/// The `def` step for the first name on a path.
fn unfolding(whole: &Term, path: &[u8]) -> Option<Step> {
    let (depth, name) = along(whole, path).enumerate().last()?;
    let Kind::Defined(definition) = name.kind() else { return None };
    let path = path.get(..depth)?;
    let outcomes = vec![Reduct::certain(whole.replaced(path, definition.body()))];
    Some(Step {
        rule: (&DEF).into(),
        redex: vec![path.to_vec()],
        unfolds: Some(word_of(definition.spelling())),
        outcomes,
        measures_a_summand: false,
        has_other_splits: false,
    })
}

/// A name, or the word that a piece of notation is known by.
fn word_of(spelling: &Spelling) -> Name {
    Name::from(match spelling {
        Spelling::Name(name) | Spelling::Instance { name, .. } => return name.clone(),
        Spelling::Lift { .. } => "lift",
        Spelling::Circuit { .. } => "circuit",
        Spelling::Sequence(_) => ">>",
        Spelling::Power(..) | Spelling::Copies(..) => "power",
        Spelling::Parallel(_) => "par",
        Spelling::Controlled(_) => "ctrl",
        Spelling::Adjoint { .. } => "dagger",
        Spelling::Matrix(_) => "gate",
    })
}

fn is_measurement(redex: &Term, reducts: &[Reduct]) -> bool {
    matches!(redex.kind(), Kind::Prefix(Prefix::Measure(..), _))
        && reducts.iter().all(|outcome| !matches!(outcome.term.kind(), Kind::Error))
}

/// A part of the term, with the names of the binders above it for its loose variables.
fn with_names(part: &Term, whole: &Term, path: &[u8]) -> Term {
    let mut binders = Vec::new();
    let mut term = whole;
    for position in path {
        term = match term.kind() {
            Kind::Defined(definition) => definition.body(),
            Kind::Lambda(binder, body) => {
                binders.push(&binder.name);
                body
            }
            _ => term.children().get(usize::from(*position)).copied().unwrap_or(term),
        };
    }
    binders.into_iter().rev().fold(part.clone(), |part, name| part.opened(name))
}
