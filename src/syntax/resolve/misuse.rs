//! The ways to misuse parameters, binders of qubits, and the notation for gates.

use super::calls::GateWord;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Diagnostic, Text, text};
use crate::lang::term::{Name, Span, Type};

pub enum Misuse {
    Usage(GateWord),
    /// The heading of a definition, and the number of its parameters.
    Arity(String, usize),
    TermAsArgument,
    NoScalars(Calculus),
    /// An assumed variable that a definition with parameters uses, and a later line has hidden.
    HiddenVariable(Name),
    Unannotated(Name),
    /// So many names for the qubits of this type.
    Parts {
        count: usize,
        ty: Type,
    },
    NoGate(Type),
    NotSquare(Type),
    NeedsCast(Type),
    Misfit {
        given: Type,
        wanted: Type,
    },
    Width {
        wanted: usize,
        given: usize,
        gate: Span,
    },
    Outside {
        place: i64,
        width: usize,
    },
    Bound,
    Exponent,
    MatrixSize {
        height: usize,
        width: usize,
    },
    OpenAdjoint,
}

impl Misuse {
    pub fn diagnostic(&self, span: Span) -> Diagnostic {
        let say = |message: Text, label: Text| Diagnostic::input(message).label(span, label);
        match self {
            Misuse::Usage(word) => {
                let (message, help) = usage(*word);
                say(message.into(), "in this call".into()).help(help)
            }
            Misuse::Arity(heading, count) => say(
                text!["`", heading.clone(), "` takes ", counted(*count, "argument")],
                "they follow the name, in round brackets".into(),
            ),
            Misuse::TermAsArgument => {
                say("a parameter stands for a scalar, and this is a term".into(), "a term".into())
                    .help("a function of a term is written `let f = \\x. t`, and applied as `f r`")
            }
            Misuse::NoScalars(calculus) => say(
                text!["a parameter is a scalar, and `", calculus.name(), "` has no scalars"],
                "a parameter".into(),
            )
            .help("a function of a term is written `let f = \\x. t`"),
            Misuse::HiddenVariable(name) => say(
                text!["this was defined with a variable `", name, "` that has been hidden since"],
                "in this call".into(),
            )
            .help("define it again"),
            Misuse::Unannotated(name) => say(
                text!["the variable `", name, "` needs a type"],
                "the type of this depends on it".into(),
            )
            .help(text![
                "write `\\",
                name,
                ":B.` for a basis state, or `\\",
                name,
                ":S(B).`"
            ]),
            Misuse::Parts { count, ty } if ty.is_base() => say(
                text![ty, " has ", counted(ty.qubits(), "qubit"), ", not ", *count],
                counted(*count, "name"),
            )
            .help("`_` stands for a qubit that needs no name"),
            Misuse::Parts { ty, .. } => say(
                text!["only the qubits of a basis state can be named, and ", ty, " is no basis"],
                "these names".into(),
            )
            .help("with a type such as `B^2`, the function acts on each basis state of a sum"),
            Misuse::NoGate(ty) => say("expected a gate".into(), text!["this has type ", ty])
                .note("a gate is a function from qubits to qubits")
                .help("to apply a gate that is built in place, bracket it: `(H >> S) |0>`"),
            Misuse::NotSquare(ty) => say(
                "this gate must take any state of its qubits, and give back as many".into(),
                text!["this has type ", ty],
            ),
            Misuse::NeedsCast(ty) => say(
                "the result of this gate is not one superposition".into(),
                text!["it gives ", ty],
            )
            .help("`castl` and `castr` multiply a tensor out; `par(G, F)` needs no cast"),
            Misuse::Misfit { given, wanted } => {
                let (gives, takes) = (given.qubits(), wanted.qubits());
                let problem = say(
                    "this gate cannot take the result of the one before it".into(),
                    text!["it takes ", wanted, ", and is given ", given],
                );
                problem.help(match gives == takes {
                    true => "`castl` and `castr` multiply a tensor out",
                    false => "`circuit(n) { G on 1; F on 1, 2 }` puts gates of any width together",
                })
            }
            Misuse::Width { wanted, given, gate } => {
                let problem = say(
                    text!["this gate acts on ", counted(*wanted, "qubit"), ", not ", *given],
                    counted(*given, "place"),
                )
                .label(*gate, "the gate");
                match wanted {
                    1 => problem.help("with one range, as in `H on 1..3`, it goes on each qubit"),
                    _ => problem,
                }
            }
            Misuse::Outside { place, width } => say(
                text!["a register of ", *width, " has no qubit ", place.to_string()],
                text!["its qubits are counted from 1 to ", *width],
            ),
            Misuse::Bound => say(
                "the end of a range is an exact real number, of at most 15 digits".into(),
                "this is none".into(),
            )
            .help("`a..b` holds the whole numbers from `a` up to `b`"),
            Misuse::Exponent => say(
                "a gate is repeated a whole number of times, 0 or more".into(),
                "this counts them".into(),
            )
            .help("the inverse of a unitary gate is `dagger(G)`"),
            Misuse::MatrixSize { height, width } => say(
                "a gate has 2, 4, 8 or more rows and columns: a power of two".into(),
                text!["this has ", counted(*height, "row"), " and ", counted(*width, "column")],
            )
            .help(usage(GateWord::Matrix).1),
            Misuse::OpenAdjoint => say(
                "the adjoint of a gate that depends on a variable is not known".into(),
                "this uses a variable".into(),
            )
            .help("take the adjoint of each branch: `if c then dagger(G) else dagger(F)`"),
        }
    }
}

fn usage(word: GateWord) -> (&'static str, &'static str) {
    match word {
        GateWord::Circuit => (
            "`circuit` takes its number of qubits, and then its gates in braces",
            "for example `circuit(2) { H on 1; CNOT on 1, 2 }`",
        ),
        GateWord::Parallel => ("`par` takes gates, in brackets", "for example `par(H, NOT)`"),
        GateWord::Controlled => ("`ctrl` takes one gate, in brackets", "for example `ctrl(NOT)`"),
        GateWord::Adjoint => ("`dagger` takes one gate, in brackets", "for example `dagger(T)`"),
        GateWord::Matrix => (
            "`gate` takes a matrix, in brackets",
            "a matrix is written row by row: `gate(1, 0; 0, i)`",
        ),
    }
}

fn counted(count: usize, noun: &'static str) -> Text {
    text![count, " ", noun, if count == 1 { "" } else { "s" }]
}
