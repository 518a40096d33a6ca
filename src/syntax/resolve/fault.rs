//! Why a tree has no meaning, and what to say about it.

use super::Resolver;
use super::arithmetic::Vector;
use super::missing::{lacks, listed, unknown, unknown_ket};
use crate::base::limit::Stop;
use crate::lang::calculus::Form;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::scalar::ScalarError;
use crate::lang::term::{Basis, Name, Span, Term};
use crate::syntax::characters::spelling;
use crate::syntax::token::{Function, Need};
use crate::syntax::unreadable::{MULTIPLY, comma};
use ResolveFault::*;

#[derive(Clone, Debug, PartialEq)]
pub enum ResolveFault {
    Lacks(Need),
    Unknown(NameKind, Name),
    UnknownKet(char),
    UnknownBasis(Name),
    NoBasis,
    Stopped(Stop),
    Arithmetic(ScalarError),
    /// These three hold the word "term" or "type".
    ScalarFor(&'static str),
    ScalarAfter(&'static str),
    TwoVectors(&'static str),
    TwoNumerals,
    /// `1√2`
    LostFractionBar,
    NoSeparator,
    DecimalComma,
    /// `cos π`, before `/4`.
    OpenOperand,
    /// `2√2`, after `1/`.
    OpenDivisor,
    BracedScalar,
    NotScalar,
    NotDivisor,
    NotCount,
    LooseScaling,
    TypeForTerm,
    TermForType,
    Underscore,
    NotPair,
    UnbracketedPairs,
    DoubleArrow,
    TensorOfTypes,
    TypesSideBySide,
    Arguments(Function),
    OutsideRegister {
        place: usize,
        width: usize,
    },
    PlaceTwice(usize),
    RaggedRow {
        found: usize,
        width: usize,
    },
    NotTwoKets,
    NotOneKet,
    NotVariable,
    Twice,
    Imaginary,
    HidesBasis,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Terms,
    Types,
}

impl ResolveFault {
    pub fn is_reported_once(&self) -> bool {
        matches!(self, Lacks(_) | Unknown(..) | UnknownKet(_) | Stopped(_) | DoubleArrow)
            || matches!(self, TwoNumerals | BracedScalar)
    }

    pub fn diagnostic(&self, span: Span, resolver: &Resolver) -> Diagnostic {
        let (scope, written) = (resolver.reader.scope, resolver.written(span));
        let say = |message: &str, label: &str, help: &str| {
            Diagnostic::input(message.to_owned())
                .label(span, label.to_owned())
                .help(help.to_owned())
        };
        match self {
            Lacks(need) => lacks(*need, scope.calculus(), span),
            Unknown(NameKind::Terms, name) if resolver.is_exponent(name, span) => say(
                "a number has no exponent with `e`",
                "this reads as a name",
                "write a power of ten, as in `1.5 * 10^-3`",
            ),
            Unknown(namespace, name) => {
                let nearby = resolver.variables.levels.keys().chain(resolver.context.keys());
                let mut problem =
                    unknown(*namespace, name, &nearby.collect::<Vec<_>>(), scope, span);
                let letters = resolver.letters_of(name).filter(|_| *namespace == NameKind::Terms);
                let spaced = |own| text!["if these are several names, put spaces: `", &own, "`"];
                problem.help.extend(letters.map(spaced));
                problem
            }
            UnknownKet(symbol) => {
                unknown_ket(*symbol, written, &resolver.symbols(span), scope, span)
            }
            UnknownBasis(name) => {
                let bases = listed(scope.bases().map(Basis::name));
                say(
                    &format!("there is no basis `{name}`"),
                    "the name of a basis follows the `_`",
                    &format!("the bases are {bases}; `basis` declares more"),
                )
            }
            NoBasis => say(
                "the name of a basis must follow the `_`",
                "this names no basis",
                "write `if_X` and `π_X t` with no braces; `π^2 t` measures two qubits",
            ),
            TwoNumerals if resolver.is_in_entries => NoSeparator.diagnostic(span, resolver),
            TwoNumerals => say(
                "two numbers stand side by side",
                "an operator is missing",
                &format!("{MULTIPLY}, or `/` for a fraction"),
            ),
            LostFractionBar => say(
                "this fraction has lost its bar",
                &format!("write `1/{}`", written.strip_prefix('1').unwrap_or(written)),
                "text that is copied from a PDF has no bar between a numerator and its denominator",
            ),
            NoSeparator => say(
                "entries are parted by commas, and rows by `;`",
                "this would be one entry",
                "write `vector(1, -1)` and `matrix(1, 2; 3, 4)`; `*` multiplies within an entry",
            ),
            DecimalComma => {
                comma(written, span).help("if these are two entries, put a space after every comma")
            }
            OpenOperand => {
                let spelled = spelling(written);
                let word: String = spelled.chars().take_while(char::is_ascii_lowercase).collect();
                say(
                    &format!("the operand of `{word}` needs brackets here"),
                    "it may end here, or take what follows",
                    &format!("`{word}(a/b)` and `{word}(a)/b` differ; write the one that is meant"),
                )
            }
            OpenDivisor => say(
                "this divisor needs brackets",
                "the root may divide, or multiply",
                "`1/(2√2)` and `(1/2)√2` differ; write the one that is meant",
            ),
            BracedScalar => say(
                "only round brackets group a scalar",
                "write `(…)` instead",
                "for example `2^3`, `2^(-1)` and `sqrt(2)`",
            ),
            Stopped(stop) => Diagnostic::from(*stop).label(span, "reading stopped here"),
            Arithmetic(error) => {
                Diagnostic::from(error.clone()).label(span, "this cannot be computed")
            }
            ScalarFor(noun) => say(
                &format!("expected a {noun}, but this is a scalar"),
                "a scalar",
                match *noun {
                    Term::NOUN => {
                        "inside an application or a tensor, a scaled term needs brackets: \
                                   `f (2 * t)`, `(t / 2) @ r`"
                    }
                    _ => "a scalar stands before the type that it scales: `2 * T`",
                },
            ),
            ScalarAfter(noun) => say(
                &format!("a scalar stands before the {noun} that it scales"),
                "move this to the front",
                "write `2 * t`, or `t / 2`",
            ),
            TwoVectors(noun) => {
                let help = match scope.calculus().has(Form::Quantum) {
                    true => "the tensor product is `t @ r`",
                    false => "one side of `*` must be a scalar; `scalar a` declares an unknown one",
                };
                say(
                    &format!("two {noun}s cannot be multiplied"),
                    &format!("the second {noun}"),
                    help,
                )
            }
            NotScalar => say(
                "expected a scalar, but this is a term",
                "a term",
                "`let a = 1/2` names a scalar, and `scalar a` declares an unknown one",
            ),
            NotDivisor => say("only a scalar can divide", "not a scalar", "write `t / 2`"),
            NotCount => say(
                "expected a whole number, 1 or more",
                "this counts qubits",
                "qubits are counted from 1",
            ),
            LooseScaling => say(
                "a scaled term needs brackets here",
                "put this in brackets",
                "write `t @ (2 * r)` and `measure (2 * t)`",
            ),
            TypeForTerm => say(
                "expected a term, but this is written as a type",
                "a type",
                "a function is `\\x. t`, and a step in a claim is `t --> r`",
            ),
            TermForType => say(
                "expected a type, but this is a term",
                "a term",
                "`:type t` shows the type of a term",
            ),
            Underscore => say(
                "`_` cannot stand here",
                "this names nothing",
                "it stands only in `\\_. t`, `if _ then t else r` and `t : _`",
            ),
            NotPair => say("a pair has two parts", "not a pair", "nest the pairs: `(t, (r, s))`"),
            UnbracketedPairs => say(
                "the product of types is not associative here",
                "this needs brackets",
                "write `(A * B) * C` or `A * (B * C)`",
            ),
            DoubleArrow => say("`=>` is the arrow of `sx`", "in this type", "write `->`"),
            TensorOfTypes => {
                say("`@` joins terms, not types", "in this type", "the product of types is `A * C`")
            }
            TypesSideBySide => say(
                "this is not a type",
                "these stand side by side",
                "types are written `S(A)`, `Q|0>`, `A * C`, `B^3` and `A => C`",
            ),
            Arguments(function) => {
                say("these arguments do not fit", "in this call", usage(*function))
            }
            OutsideRegister { place, width } => say(
                &format!("a register of {width} has no qubit {place}"),
                "past the last qubit",
                usage(Function::Lift),
            ),
            PlaceTwice(place) => say(
                &format!("qubit {place} is given twice"),
                "its second use",
                "a gate acts on distinct qubits",
            ),
            RaggedRow { found, width } => say(
                "the rows of this matrix differ in length",
                &format!("this row has {found}, and the first has {width}"),
                "commas part the entries of a row, and `;` parts the rows",
            ),
            NotTwoKets => say(
                "a basis has two kets",
                "this basis",
                "for example `basis Z = { |0>, |m> = -|1> }`",
            ),
            NotOneKet => say(
                "expected a ket of one character",
                "a member of the basis",
                "write `|R> = v` for a new ket, or `|0>` to share one",
            ),
            NotVariable => say(
                "expected a variable and its type",
                "in the context",
                "a judgement is `x : U, y : V |- t : T`",
            ),
            Twice => say(
                &format!("`{written}` is declared twice"),
                "for the second time",
                "choose another name",
            ),
            Imaginary => {
                say("`i` is the imaginary unit", "it cannot be defined", "choose another name")
            }
            HidesBasis => say(
                &format!("`{written}` is a basis"),
                "it cannot be defined again",
                "choose another name",
            ),
        }
    }
}

fn usage(function: Function) -> &'static str {
    match function {
        Function::Lift => "`lift(CNOT, 3, 1, 2)` applies `CNOT` to qubits 1 and 2 of 3",
        Function::Vector => "a vector is written `vector(1, 0, i)`",
        _ => "a matrix is written row by row: `matrix(1, 2; 3, 4)`",
    }
}
