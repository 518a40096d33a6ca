//! Why a tree has no meaning, and what to say about it.

use crate::diagnostic::Diagnostic;
use crate::dialect::{Calculus, Form};
use crate::limit::Stop;
use crate::scalar::ScalarError;
use crate::scope::Scope;
use crate::syntax::characters::latin_twin;
use crate::syntax::reader::Reader;
use crate::syntax::token::{Function, Need, reserved_words};
use crate::term::{Basis, Name, Span};

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    Lacks(Need),
    /// `nearby` holds the variables that are bound at that place.
    Unknown {
        namespace: Namespace,
        name: Name,
        nearby: Vec<Name>,
    },
    UnknownKet(char),
    UnknownBasis(Name),
    Stopped(Stop),
    Arithmetic(ScalarError),
    /// These three hold the word "term" or "type".
    ScalarFor(&'static str),
    ScalarAfter(&'static str),
    TwoVectors(&'static str),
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
pub enum Namespace {
    Terms,
    Types,
}

impl Fault {
    pub fn is_reported_once(&self) -> bool {
        use Fault::*;
        matches!(self, Lacks(_) | Unknown { .. } | UnknownKet(_) | Stopped(_) | DoubleArrow)
    }

    pub fn diagnostic(&self, span: Span, reader: Reader) -> Diagnostic {
        let (scope, written) = (reader.scope, span.of(reader.text));
        let say = |message: &str, label: &str, help: &str| {
            Diagnostic::input(message.to_owned())
                .label(span, label.to_owned())
                .help(help.to_owned())
        };
        match self {
            Fault::Lacks(need) => lacks(*need, scope.calculus(), span),
            Fault::Unknown { namespace, name, nearby } => {
                unknown(*namespace, name, nearby, scope, span)
            }
            Fault::UnknownKet(symbol) => {
                let mut symbols: Vec<char> =
                    scope.bases().flat_map(Basis::kets).map(|ket| ket.symbol()).collect();
                symbols.sort_by_key(|symbol| !symbol.is_ascii_digit());
                symbols.dedup();
                let kets = listed(symbols.iter().map(|symbol| format!("|{symbol}>")));
                let help = format!("the kets are {kets}; `basis` declares more");
                say(
                    &format!("there is no ket `|{symbol}>`"),
                    "each character of a ket is one qubit",
                    &help,
                )
            }
            Fault::UnknownBasis(name) => {
                let help = format!(
                    "the bases are {}; `basis` declares more",
                    listed(scope.bases().map(Basis::name))
                );
                say(
                    &format!("there is no basis `{name}`"),
                    "the name of a basis follows the `_`",
                    &help,
                )
            }
            Fault::Stopped(stop) => Diagnostic::from(*stop).label(span, "reading stopped here"),
            Fault::Arithmetic(error) => {
                Diagnostic::from(error.clone()).label(span, "this cannot be computed")
            }
            Fault::ScalarFor(noun) => say(
                &format!("expected a {noun}, but this is a scalar"),
                "a scalar",
                &format!(
                    "a scalar stands before the {noun} that it scales, in brackets where that is part of an application or a tensor: `f (2 * t)`"
                ),
            ),
            Fault::ScalarAfter(noun) => say(
                &format!("a scalar stands before the {noun} that it scales"),
                "move this to the front",
                "write `2 * t`, or `t / 2`",
            ),
            Fault::TwoVectors(noun) => {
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
            Fault::NotScalar => say(
                "expected a scalar, but this is a term",
                "a term",
                "`let a = 1/2` names a scalar, and `scalar a` declares an unknown one",
            ),
            Fault::NotDivisor => say("only a scalar can divide", "not a scalar", "write `t / 2`"),
            Fault::NotCount => say(
                "expected a whole number, 1 or more",
                "this counts qubits",
                "qubits are counted from 1",
            ),
            Fault::LooseScaling => say(
                "a scaled term needs brackets here",
                "put this in brackets",
                "write `t @ (2 * r)` and `measure (2 * t)`",
            ),
            Fault::TypeForTerm => say(
                "expected a term, but this is written as a type",
                "a type",
                "a function is `\\x. t`, and a step in a claim is `t --> r`",
            ),
            Fault::TermForType => say(
                "expected a type, but this is a term",
                "a term",
                "`:type t` shows the type of a term",
            ),
            Fault::Underscore => say(
                "`_` cannot stand here",
                "this names nothing",
                "it stands only in `\\_. t`, `if _ then t else r` and `t : _`",
            ),
            Fault::NotPair => {
                say("a pair has two parts", "not a pair", "nest the pairs: `(t, (r, s))`")
            }
            Fault::UnbracketedPairs => say(
                "the product of types is not associative here",
                "this needs brackets",
                "write `(A * B) * C` or `A * (B * C)`",
            ),
            Fault::DoubleArrow => say("`=>` is the arrow of `sx`", "in this type", "write `->`"),
            Fault::TensorOfTypes => {
                say("`@` joins terms, not types", "in this type", "the product of types is `A * C`")
            }
            Fault::TypesSideBySide => say(
                "this is not a type",
                "these stand side by side",
                "types are written `S(A)`, `Q|0>`, `A * C`, `B^3` and `A => C`",
            ),
            Fault::Arguments(function) => {
                say("these arguments do not fit", "in this call", usage(*function))
            }
            Fault::OutsideRegister { place, width } => say(
                &format!("a register of {width} has no qubit {place}"),
                "past the last qubit",
                usage(Function::Lift),
            ),
            Fault::PlaceTwice(place) => say(
                &format!("qubit {place} is given twice"),
                "its second use",
                "a gate acts on distinct qubits",
            ),
            Fault::RaggedRow { found, width } => say(
                "the rows of this matrix differ in length",
                &format!("this row has {found}, and the first has {width}"),
                usage(Function::Matrix),
            ),
            Fault::NotTwoKets => say(
                "a basis has two kets",
                "this basis",
                "for example `basis Z = { |0>, |m> = -|1> }`",
            ),
            Fault::NotOneKet => say(
                "expected a ket of one character",
                "a member of the basis",
                "write `|R> = v` for a new ket, or `|0>` to share one",
            ),
            Fault::NotVariable => say(
                "expected a variable and its type",
                "in the context",
                "a judgement is `x : U, y : V |- t : T`",
            ),
            Fault::Twice => say(
                &format!("`{written}` is declared twice"),
                "for the second time",
                "choose another name",
            ),
            Fault::Imaginary => {
                say("`i` is the imaginary unit", "it cannot be defined", "choose another name")
            }
            Fault::HidesBasis => say(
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

fn lacks(need: Need, calculus: Calculus, span: Span) -> Diagnostic {
    let what = match need {
        Need::Nothing | Need::Types => "types",
        Need::Form(Form::Quantum) => "qubits, or the forms that act on them",
        Need::Form(Form::Sum) => "sums",
        Need::Form(Form::Scaling) => "scalars",
        Need::Form(Form::Zero) => "zero vector",
        Need::Form(Form::Thunk) => "thunks `[t]` or releases `{t}`",
        Need::Form(Form::Pair) => "pairs",
        Need::Form(Form::Encoding) => "`vector(…)` or `matrix(…)`",
        Need::Form(Form::Polymorphism) => "polymorphic types",
        Need::Form(Form::TypeSum) => "sums of types",
        Need::Form(Form::TypeScaling) => "scalars in its types",
        Need::Form(Form::TypeZero) => "zero type",
        Need::Form(Form::GeneralVariable) => "general type variables",
        Need::Form(Form::FreeVariable) => "free variables",
    };
    let is_about_types = need == Need::Form(Form::Polymorphism);
    let has_it = |other: &Calculus| need.is_met_by(*other) && (other.is_typed() || !is_about_types);
    let others: Vec<_> =
        Calculus::ALL.into_iter().filter(has_it).map(Calculus::name).take(3).collect();
    let first = others.first().unwrap_or(&"");
    Diagnostic::input(format!("`{}` has no {what}", calculus.name()))
        .label(span, format!("this belongs to {}", listed(&others)))
        .help(format!("`:calculus {first}` switches"))
}

fn unknown(
    namespace: Namespace,
    name: &Name,
    nearby: &[Name],
    scope: &Scope,
    span: Span,
) -> Diagnostic {
    let (noun, candidates): (_, Vec<&str>) = match namespace {
        Namespace::Terms => {
            let defined = scope.meanings().into_iter().map(|(name, _)| name);
            let names = nearby.iter().chain(defined).map(Name::as_str);
            (
                "name",
                names
                    .chain(reserved_words(scope.calculus()).map(|word| -> &str { word }))
                    .collect(),
            )
        }
        Namespace::Types => {
            ("type", scope.named_types().into_iter().map(|(name, _)| name.as_str()).collect())
        }
    };
    let diagnostic =
        Diagnostic::input(format!("unknown {noun} `{name}`")).label(span, "not defined");
    let twin = name.as_str().chars().find_map(|own| Some((own, latin_twin(own)?)));
    let in_latin: String =
        name.as_str().chars().map(|own| latin_twin(own).unwrap_or(own)).collect();
    let has_scalars = scope.calculus().has(Form::Scaling);
    diagnostic.help(match (namespace, name.as_str()) {
        _ if let Some((own, latin)) = twin.filter(|_| candidates.contains(&in_latin.as_str())) => {
            format!(
                "`{own}` (U+{:04X}) only looks like the Latin `{latin}`; write `{in_latin}`",
                u32::from(own)
            )
        }
        (Namespace::Types, "S" | "Q") => {
            "write `S(A)` for a span, and `Q|0>` for the type of one ket".into()
        }
        (Namespace::Terms, "pi") if has_scalars => {
            "`pi` is a number only inside `exp`, `cos` and `sin`".into()
        }
        (Namespace::Terms, "e") if has_scalars => "the exponential is written `exp(i*pi/4)`".into(),
        (Namespace::Terms, "quit" | "exit") => "`:quit` leaves lamket".into(),
        (Namespace::Terms, "help") => "commands start with a colon: `:help`".into(),
        (Namespace::Terms, _) if scope.named_type(name).is_some() => {
            format!("`{name}` is a type, and a term must stand here")
        }
        _ if let Some(close) = closest(name.as_str(), candidates) => {
            format!("did you mean `{close}`?")
        }
        (Namespace::Terms, _) => {
            format!("`let {name} = …` defines it, and `assume {name} : …` makes it a variable")
        }
        (Namespace::Types, _) => format!(
            "the types of one qubit are {}; `type {name} = …` defines another",
            listed(scope.bases().map(Basis::name))
        ),
    })
}

/// The candidate that the word is most likely a slip for.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    /// Comparing two words costs the product of their lengths.
    const LONGEST: usize = 64;
    let lower = word.to_lowercase();
    let comparable = candidates.into_iter().filter(|other| word.len().max(other.len()) <= LONGEST);
    let scored =
        comparable.map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other));
    let tolerance = word.chars().count() / 3;
    scored.filter(|(distance, _)| *distance <= tolerance).min().map(|(_, other)| other)
}

/// `` `a`, `b` and `c` ``
fn listed(items: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| format!("`{item}`")).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}
