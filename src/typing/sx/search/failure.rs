//! Why a term has no derivation, and the attempt that shows it.

use std::rc::Rc;

use super::{Found, SxOutcome, SxSearch, TypeBound};
use crate::base::limit::Stop;
use crate::kernel::sx::SUB;
use crate::kernel::sx::types::Malformed;
use crate::lang::proof::{Context, Derivation, Judgement, Justification, Typing};
use crate::lang::rule::Card;
use crate::lang::term::{Name, Term, Type, TypeKind};
use crate::typing::Untyped;

/// What is wrong with one subterm.
pub enum SxFault {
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
pub struct SxFailure {
    culprit: Rc<(Term, SxFault)>,
    attempt: Derivation,
}

impl SxFailure {
    /// The typing as a premise that fails.
    pub fn new(typing: Typing, culprit: &Term, fault: SxFault) -> SxFailure {
        let justification = Justification::Failed(fault.summary(culprit));
        let attempt = Derivation::new(justification, Judgement::Typing(typing), Vec::new());
        SxFailure { culprit: Rc::new((culprit.clone(), fault)), attempt }
    }

    /// The term is typed, and the premise that fails is that its type is below the wanted one.
    pub fn unordered(term: &Term, found: Found, wanted: Type, fault: SxFault) -> SxFailure {
        let order = Judgement::Subtyping(found.ty.clone(), wanted.clone());
        let order = Derivation::new(Justification::Failed(fault.reason(term)), order, Vec::new());
        let conclusion = Judgement::Typing(Typing { ty: wanted, ..found.typing });
        let attempt = Derivation::by(&SUB.card, conclusion, vec![found.derivation, order]);
        SxFailure { culprit: Rc::new((term.clone(), fault)), attempt }
    }

    /// The same failure, with its attempt carried one step further down.
    pub fn under(
        self,
        rule: &'static Card,
        typing: Typing,
        premises: Vec<Derivation>,
    ) -> SxFailure {
        SxFailure { attempt: Derivation::by(rule, Judgement::Typing(typing), premises), ..self }
    }

    /// The same failure, where the attempt's last judgement, which had no type, is given one.
    pub fn aimed_at(self, bound: &TypeBound) -> SxFailure {
        let Some(typing) = self.attempt.conclusion().typing() else { return self };
        if !matches!(typing.ty.kind(), TypeKind::Hole) {
            return self;
        }
        let conclusion = Judgement::Typing(Typing { ty: bound.shown(), ..typing.clone() });
        let attempt = self.attempt.rebuilt(conclusion, self.attempt.premises().to_vec());
        SxFailure { attempt, ..self }
    }

    pub fn attempt(&self) -> &Derivation {
        &self.attempt
    }
}

impl From<SxFailure> for Untyped {
    fn from(SxFailure { culprit, attempt }: SxFailure) -> Untyped {
        Untyped { diagnostic: culprit.1.explained(&culprit.0), attempt: Some(attempt) }
    }
}

impl SxSearch<'_> {
    /// No rule applies to this term.
    pub(super) fn fail(&self, term: &Term, bound: &TypeBound, fault: SxFault) -> SxFailure {
        let context = self.context_of(term);
        SxFailure::new(Typing { context, term: term.clone(), ty: bound.shown() }, term, fault)
    }

    /// Both premises of a rule; or the first failure, with the attempt carried down to this term.
    pub(super) fn both(
        &self,
        rule: &'static Card,
        term: &Term,
        bound: &TypeBound,
        outcomes: [SxOutcome; 2],
    ) -> Result<[Found; 2], SxFailure> {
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
        bound: &TypeBound,
        outcome: SxOutcome,
    ) -> SxOutcome {
        outcome.map_err(|failure| {
            let premises = vec![failure.attempt.clone()];
            self.carried(failure, rule, term, bound, premises)
        })
    }

    fn carried(
        &self,
        failure: SxFailure,
        rule: &'static Card,
        term: &Term,
        bound: &TypeBound,
        premises: Vec<Derivation>,
    ) -> SxFailure {
        let typings = premises.iter().filter_map(|premise| premise.conclusion().typing());
        let context = typings.fold(Context::default(), |all, own| self.union(&all, &own.context));
        let context = context.keeping(|name| self.variables.contains_key(name));
        failure.under(rule, Typing { context, term: term.clone(), ty: bound.shown() }, premises)
    }
}
