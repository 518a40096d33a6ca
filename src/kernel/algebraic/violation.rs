//! Why a type is ill formed, or a rule does not apply.

use crate::base::limit::Stop;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Cause, Diagnostic, Text, text};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Name, Type, TypeVariable};

#[derive(Clone, Debug)]
pub enum Violation {
    /// A form of type that the calculus lacks.
    ForeignType(Type, Calculus),
    NotUnit(Type, Place),
    NotClassical(Type),
    NotReal(Scalar),
    NoSuchRule(Calculus),
    /// The node has the wrong number of premises or instances, or a premise is no typing.
    Malformed,
    WrongTerm,
    WrongContext,
    Unbound(Name),
    NotFunction(Type),
    NotForall(Type),
    NotPair(Type),
    Escapes(TypeVariable),
    DifferentDomains(Type, Type),
    DifferentSummands(Type, Type),
    WrongArgument {
        expected: Type,
        found: Type,
    },
    NotEquivalent(Type, Type),
    Stopped(Stop),
}

/// Where only a unit type may stand.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    Context,
    Domain,
    Forall,
    Instance,
    Summand,
}

impl Place {
    fn reason(self) -> &'static str {
        match self {
            Place::Context => "a variable stands for a base term, so its type must be one",
            Place::Domain => "only a unit type may stand on the left of an arrow",
            Place::Forall => "only a unit type may stand under `forall` here",
            Place::Instance => "a type variable stands only for a unit type",
            Place::Summand => "the rule needs a sum of unit types",
        }
    }
}

impl From<Violation> for Text {
    fn from(violation: Violation) -> Text {
        use Violation::*;
        match &violation {
            ForeignType(ty, calculus) => text![ty, " is no type of `", calculus.name(), "`"],
            NotUnit(ty, place) => text![ty, " is not a unit type: ", place.reason()],
            NotClassical(ty) => text![
                ty,
                " holds a scalar, and `barycentric` allows none in a context, in the instance of \
                 a `forall` or in the final type"
            ],
            NotReal(scalar) => {
                text!["`barycentric` has only real scalars, and ", scalar, " is not"]
            }
            NoSuchRule(calculus) => text!["`", calculus.name(), "` has no such rule"],
            Malformed => text!["the premises are not those of the rule"],
            WrongTerm => text!["the rule does not build this term from those of its premises"],
            WrongContext => text!["the context is not the one that the rule passes on"],
            Unbound(name) => text![name, " is not in the context"],
            NotFunction(ty) => text![ty, " is not the type of a function"],
            NotForall(ty) => text![ty, " does not begin with `forall`"],
            NotPair(ty) => text![ty, " is not the type of a pair"],
            Escapes(variable) => {
                text![&variable.name, " is free in the context, so it cannot be generalised"]
            }
            DifferentDomains(one, other) => {
                text![
                    "the functions of a sum need one domain, which ",
                    one,
                    " and ",
                    other,
                    " lack"
                ]
            }
            DifferentSummands(one, other) => {
                text!["the summands need one type, and these have ", one, " and ", other]
            }
            WrongArgument { expected, found } => {
                text!["the function takes ", expected, ", and the argument has ", found]
            }
            NotEquivalent(one, other) => text![one, " is not equivalent to ", other],
            Stopped(stop) => Diagnostic::from(*stop).message.clone(),
        }
    }
}

impl From<Stop> for Violation {
    fn from(stop: Stop) -> Violation {
        Violation::Stopped(stop)
    }
}

impl From<Violation> for Diagnostic {
    fn from(violation: Violation) -> Diagnostic {
        match violation {
            Violation::Stopped(stop) => stop.into(),
            _ => Diagnostic::new(Cause::Underivable, violation),
        }
    }
}
