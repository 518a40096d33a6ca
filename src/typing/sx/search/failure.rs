//! Why a term has no derivation, and the attempt that shows it.

use std::rc::Rc;

use super::{Bound, Found, Outcome, Search};
use crate::base::limit::Stop;
use crate::kernel::sx::SUB;
use crate::kernel::sx::types::Malformed;
use crate::lang::proof::{Context, Derivation, Judgement, Justification, Typing};
use crate::lang::rule::Card;
use crate::lang::term::{Name, Term, Type, TypeKind};
use crate::typing::Untyped;

/// What is wrong with one subterm.
pub enum Fault {
    Stopped(Stop),
    /// A form of another calculus.
    Foreign,
    Malformed(Malformed),
    Unannotated(Name),
    /// A variable that is not in scope, or not at the type that a definition used it at.
    Unbound(Name),
    /// A variable that is no base variable, and the two subterms that use it.
    Copied(Name, Type, [Term; 2]),
    Dropped(Name, Type),
    DroppedInBranch(Name, Type),
    Mismatch {
        found: Type,
        wanted: Type,
    },
    /// The term is the argument of a function with this domain.
    Argument {
        found: Type,
        domain: Type,
    },
    NoFunction(Type),
    NoQubits(Type),
    /// Two summands or branches and their types, and whether those were defaults.
    NoCommonType {
        parts: [(Term, Type); 2],
        by_default: bool,
    },
    /// The type of what `hd`, `tl`, a cast or a measurement is applied to.
    Operand(Type),
    /// The type of the gate in a `lift`, and the number of its places.
    Gate(Type, usize),
}

#[derive(Clone)]
pub struct Failure {
    culprit: Rc<(Term, Fault)>,
    attempt: Derivation,
}

impl Failure {
    /// The typing as a premise that fails.
    pub fn new(typing: Typing, culprit: &Term, fault: Fault) -> Failure {
        let justification = Justification::Failed(fault.summary(culprit));
        let attempt = Derivation::new(justification, Judgement::Typing(typing), Vec::new());
        Failure { culprit: Rc::new((culprit.clone(), fault)), attempt }
    }

    pub fn mismatch(term: &Term, found: Found, bound: &Bound) -> Failure {
        let fault = Fault::Mismatch { found: found.ty.clone(), wanted: bound.shown() };
        Failure::unordered(term, found, bound.shown(), fault)
    }

    /// The term is typed, and the premise that fails is that its type is below the wanted one.
    pub fn unordered(term: &Term, found: Found, wanted: Type, fault: Fault) -> Failure {
        let order = Judgement::Subtyping(found.ty.clone(), wanted.clone());
        let order = Derivation::new(Justification::Failed(fault.reason(term)), order, Vec::new());
        let conclusion = Judgement::Typing(Typing { ty: wanted, ..found.typing });
        let attempt = Derivation::by(&SUB.card, conclusion, vec![found.derivation, order]);
        Failure { culprit: Rc::new((term.clone(), fault)), attempt }
    }

    /// The same failure, with its attempt carried one step further down.
    pub fn under(self, rule: &'static Card, typing: Typing, premises: Vec<Derivation>) -> Failure {
        Failure { attempt: Derivation::by(rule, Judgement::Typing(typing), premises), ..self }
    }

    /// The same failure, where the attempt's last judgement, which had no type, is given one.
    pub fn aimed_at(self, bound: &Bound) -> Failure {
        let Some(typing) = self.attempt.conclusion().typing() else { return self };
        if !matches!(typing.ty.kind(), TypeKind::Hole) {
            return self;
        }
        let conclusion = Judgement::Typing(Typing { ty: bound.shown(), ..typing.clone() });
        let (justification, premises) =
            (self.attempt.justification().clone(), self.attempt.premises().to_vec());
        Failure { attempt: Derivation::new(justification, conclusion, premises), ..self }
    }

    pub fn attempt(&self) -> &Derivation {
        &self.attempt
    }
}

impl From<Failure> for Untyped {
    fn from(Failure { culprit, attempt }: Failure) -> Untyped {
        Untyped { diagnostic: culprit.1.explained(&culprit.0), attempt: Some(attempt) }
    }
}

impl Search<'_> {
    /// No rule applies to this term.
    pub(super) fn fail(&self, term: &Term, bound: &Bound, fault: Fault) -> Failure {
        let context = self.context_of(term);
        Failure::new(Typing { context, term: term.clone(), ty: bound.shown() }, term, fault)
    }

    /// Both premises of a rule; or the first failure, with the attempt carried down to this term.
    pub(super) fn both(
        &self,
        rule: &'static Card,
        term: &Term,
        bound: &Bound,
        outcomes: [Outcome; 2],
    ) -> Result<[Found; 2], Failure> {
        match outcomes {
            [Ok(left), Ok(right)] => Ok([left, right]),
            [Err(ref failure), _] | [_, Err(ref failure)] => {
                let premises = outcomes.iter().map(|outcome| match outcome {
                    Ok(found) => found.derivation.clone(),
                    Err(failure) => failure.attempt.clone(),
                });
                Err(self.carried(failure.clone(), rule, term, bound, premises.collect()))
            }
        }
    }

    /// The one premise of a rule, or its failure carried down to this term.
    pub(super) fn only(
        &self,
        rule: &'static Card,
        term: &Term,
        bound: &Bound,
        outcome: Outcome,
    ) -> Outcome {
        outcome.map_err(|failure| {
            let premises = vec![failure.attempt.clone()];
            self.carried(failure, rule, term, bound, premises)
        })
    }

    fn carried(
        &self,
        failure: Failure,
        rule: &'static Card,
        term: &Term,
        bound: &Bound,
        premises: Vec<Derivation>,
    ) -> Failure {
        let typings = premises.iter().filter_map(|premise| premise.conclusion().typing());
        let context = typings.fold(Context::default(), |all, own| self.union(&all, &own.context));
        let context = context.keeping(|name| self.variables.contains_key(name));
        failure.under(rule, Typing { context, term: term.clone(), ty: bound.shown() }, premises)
    }
}
