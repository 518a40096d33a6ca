//! Where a run fails, and the way down to that place.

use super::super::{Inference, Violation};
use super::plan::Plan;
use super::state::{Place, Search};
use super::unknowns::Unknowns;
use crate::base::limit::Stop;
use crate::lang::proof::Context;
use crate::lang::term::{Term, Type};

pub type Outcome<T> = Result<T, Failure>;

pub struct Failure {
    pub clash: Clash,
    /// None until the failure has reached the term that is to blame.
    pub site: Option<Box<FailureSite>>,
}

/// Why two types cannot be made equivalent.
#[derive(Clone, Copy)]
pub enum Clash {
    Different,
    /// A type would be a part of itself.
    Cyclic,
    /// A variable of `forall_i` would be free in the context.
    Escapes,
    /// A scalar would stand where `barycentric` allows none.
    Scaled,
    Stopped(Stop),
}

pub struct FailureSite {
    pub fault: TermError,
    /// The premise that fails.
    pub goal: SearchGoal,
    /// The rules below it, nearest first.
    pub frames: Vec<Frame>,
    /// What was known at the time.
    pub unknowns: Unknowns,
}

/// What is wrong with the term of the goal.
pub enum TermError {
    /// It has this type.
    Has(Type),
    IsAbstraction,
    /// Its binder is annotated with this type.
    Takes(Type),
    NoFunction(Type),
    NoCommonDomain(Type),
    NoCommonType(Type, Type),
    /// It is an argument of this type, which is no sum of unit types.
    NoArgument(Type),
    NoPair(Type),
    Uninhabited,
    Forbidden(Violation),
}

pub struct SearchGoal {
    pub context: Context,
    pub term: Term,
    /// None where any type would have done.
    pub ty: Option<Type>,
}

/// A rule that was under way.
pub struct Frame {
    pub inference: Inference,
    pub goal: SearchGoal,
    /// A premise before the one that fails.
    pub proved: Option<Plan>,
}

impl Place {
    pub fn goal(&self, term: &Term, ty: Option<&Type>) -> SearchGoal {
        SearchGoal { context: self.context.clone(), term: term.clone(), ty: ty.cloned() }
    }
}

impl Failure {
    pub fn stop(&self) -> Option<Stop> {
        match self.clash {
            Clash::Stopped(stop) => Some(stop),
            _ => None,
        }
    }

    /// The failure of a premise, as that of the rule below it.
    pub fn above(
        mut self,
        inference: Inference,
        goal: SearchGoal,
        proved: Option<&Plan>,
    ) -> Failure {
        if let Some(site) = &mut self.site {
            site.frames.push(Frame { inference, goal, proved: proved.cloned() });
        }
        self
    }

    /// Fills in the type that the lowest judgement so far was to have.
    pub fn aiming_at(mut self, ty: &Type) -> Failure {
        if let Some(site) = &mut self.site {
            let lowest = site.frames.last_mut().map_or(&mut site.goal, |frame| &mut frame.goal);
            lowest.ty.get_or_insert_with(|| ty.clone());
        }
        self
    }
}

impl Search<'_> {
    /// Places a failure, unless it has a place already.
    pub fn blame(&self, mut failure: Failure, goal: SearchGoal, fault: TermError) -> Failure {
        let unknowns = self.unknowns.clone();
        failure
            .site
            .get_or_insert_with(|| Box::new(FailureSite { fault, goal, frames: vec![], unknowns }));
        failure
    }

    pub fn fail<T>(&self, goal: SearchGoal, fault: TermError) -> Outcome<T> {
        Err(self.blame(Clash::Different.into(), goal, fault))
    }
}

impl From<Clash> for Failure {
    fn from(clash: Clash) -> Failure {
        Failure { clash, site: None }
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Failure {
        Clash::Stopped(stop).into()
    }
}
