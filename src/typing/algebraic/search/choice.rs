//! Choices, and how the search comes back to them.
//!
//! A run takes the first alternative that works at each choice and never looks back. Where it
//! fails, later runs depart from it at one choice, then at two, and so on.

use super::failure::{Clash, Outcome};
use super::state::Search;

/// A choice, numbered in the order in which a run meets it, and the alternative to start from.
#[derive(Clone, Copy)]
struct Discrepancy {
    choice: usize,
    first: usize,
}

/// Where a run departs from the first alternative that works.
#[derive(Clone, Default)]
pub struct Route(Vec<Discrepancy>);

pub struct ChoicePoints {
    route: Route,
    met: usize,
    untried: Vec<Discrepancy>,
}

impl ChoicePoints {
    pub fn along(route: Route) -> ChoicePoints {
        ChoicePoints { route, met: 0, untried: Vec::new() }
    }

    /// The routes that depart from this run once more, those nearest to its end first.
    pub fn detours(&self) -> impl Iterator<Item = Route> {
        let last = self.route.0.last().map_or(0, |discrepancy| discrepancy.choice);
        let later = self.untried.iter().rev().filter(move |next| next.choice >= last);
        later.map(|next| Route(self.route.0.iter().chain([next]).copied().collect()))
    }

    fn meet(&mut self) -> Discrepancy {
        let choice = self.met;
        self.met += 1;
        let planned = self.route.0.iter().rfind(|discrepancy| discrepancy.choice == choice);
        planned.copied().unwrap_or(Discrepancy { choice, first: 0 })
    }
}

impl Search<'_> {
    /// The first alternative that works. Where none does, the failure is that of the first.
    pub fn first_of<A, T>(
        &mut self,
        alternatives: impl IntoIterator<Item = A>,
        mut attempt: impl FnMut(&mut Self, A) -> Outcome<T>,
    ) -> Outcome<T> {
        let Discrepancy { choice, first } = self.choices.meet();
        let mut alternatives = alternatives.into_iter().enumerate().skip(first);
        let mut failure = None;
        while let Some((position, alternative)) = alternatives.next() {
            match self.attempt(|search| attempt(search, alternative))? {
                Ok(found) => {
                    let next = Discrepancy { choice, first: position + 1 };
                    self.choices.untried.extend(alternatives.next().map(|_| next));
                    return Ok(found);
                }
                Err(own) => failure = failure.or(Some(own)),
            }
        }
        Err(failure.unwrap_or_else(|| Clash::Different.into()))
    }

    /// False, until a later run comes back to try true.
    pub fn departs(&mut self) -> Outcome<bool> {
        self.first_of([false, true], |_, departs| Ok(departs))
    }

    /// Does work whose choices no later run comes back to.
    pub fn once<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.choices.untried.len();
        let result = work(self);
        self.choices.untried.truncate(before);
        result
    }

    /// Does work that may fail, and then leaves no trace. The outer error is a limit or Ctrl-C.
    pub fn attempt<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<Outcome<T>> {
        self.advance()?;
        let before = (self.unknowns.clone(), self.closed.clone());
        match work(self) {
            Err(failure) if failure.stop().is_some() => Err(failure),
            Err(failure) => {
                (self.unknowns, self.closed) = before;
                Ok(Err(failure))
            }
            found => Ok(found),
        }
    }
}
