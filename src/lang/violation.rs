//! Why a type is ill formed, or a rule does not apply.

use rustc_hash::FxHashSet;

use crate::base::limit::Stop;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Cause, Diagnostic, Text, text};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Name, Prefix, Term, Type, TypeKind, TypeVariable};

/// In an algebraic calculus.
#[derive(Clone, Debug)]
pub enum Violation {
    /// A form of type that the calculus lacks.
    ForeignType(Type, Calculus),
    NotUnit(Type, UnitPosition),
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
pub enum UnitPosition {
    Context,
    Domain,
    Forall,
    Instance,
    Summand,
}

impl UnitPosition {
    fn reason(self) -> &'static str {
        match self {
            UnitPosition::Context => "a variable stands for a base term, so its type must be one",
            UnitPosition::Domain => "only a unit type may stand on the left of an arrow",
            UnitPosition::Forall => "only a unit type may stand under `forall` here",
            UnitPosition::Instance => "a type variable stands only for a unit type",
            UnitPosition::Summand => "the rule needs a sum of unit types",
        }
    }
}

impl Violation {
    /// With names for the variables that `whole` binds above the part at fault.
    pub fn within(self, whole: &Type) -> Violation {
        match self {
            Violation::NotUnit(part, place) => Violation::NotUnit(opened(part, whole), place),
            Violation::ForeignType(part, calculus) => {
                Violation::ForeignType(opened(part, whole), calculus)
            }
            other => other,
        }
    }
}

fn opened(part: Type, whole: &Type) -> Type {
    let (mut binders, mut pending) = (Vec::new(), vec![(whole, 0)]);
    let mut seen = FxHashSet::default();
    while let Some((ty, depth)) = pending.pop() {
        binders.truncate(depth);
        if ty.address() == part.address() {
            break;
        }
        if let TypeKind::Forall(variable, _) = ty.kind() {
            binders.push(Type::variable(variable.clone()));
        }
        if seen.insert(ty.address()) {
            pending.extend(ty.children().into_iter().map(|child| (child, binders.len())));
        }
    }
    binders.iter().rev().fold(part, |part, variable| part.instantiated(variable))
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

/// Why something is no type of Lambda-SX, with the part at fault.
#[derive(Clone, Debug)]
pub enum Malformed {
    /// A function type where a variable's type must stand.
    HigherOrder(Type),
    FunctionInProduct(Type),
    Foreign(Type),
}

impl From<Malformed> for Diagnostic {
    fn from(malformed: Malformed) -> Diagnostic {
        match &malformed {
            Malformed::HigherOrder(ty) => Diagnostic::input(text![
                "a variable cannot have the function type ",
                ty
            ])
            .note(
                "Lambda-SX is first order: a function could hide a qubit, and copying the \
                         function would clone it",
            )
            .help("name the function in a `let` statement, which has no `in`, and use that name"),
            Malformed::FunctionInProduct(ty) => {
                Diagnostic::input(text!["the function type ", ty, " cannot stand in a product"])
                    .note("a product is a register, and holds only qubits")
            }
            Malformed::Foreign(ty) => Diagnostic::input(text![ty, " is no type of Lambda-SX"]),
        }
    }
}

/// That a rule of Lambda-SX is for another form of term than this.
pub fn another_form(wanted: &'static str, term: &Term) -> Text {
    let found = match term.bare().kind() {
        Kind::Apply(function, _) if matches!(function.bare().kind(), Kind::Conditional(..)) => {
            "a conditional applied to its condition, so an application"
        }
        Kind::Apply(..) => "an application",
        Kind::Free(_) => "a variable",
        Kind::Lambda(..) => "an abstraction",
        Kind::Conditional(..) => "a conditional",
        Kind::Ket(_) => "a ket",
        Kind::Zero => "the zero vector",
        Kind::Error => "the error",
        Kind::Sum(..) => "a sum",
        Kind::Scale(..) => "a scaled term",
        Kind::Tensor(..) => "a tensor",
        Kind::Prefix(Prefix::Head, _) => "a head",
        Kind::Prefix(Prefix::Tail, _) => "a tail",
        Kind::Prefix(Prefix::Cast(_), _) => "a cast",
        Kind::Prefix(Prefix::Measure(..), _) => "a measurement",
        _ => "no term of Lambda-SX",
    };
    text!["it is for ", wanted, ", and ", term, " is ", found]
}
