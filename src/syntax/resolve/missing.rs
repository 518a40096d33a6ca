//! What to say of a name that is not defined, and of a form that the calculus lacks.

use indexmap::IndexSet;

use super::fault::NameKind;
use crate::lang::calculus::{Calculus, Form};
use crate::lang::diagnostic::{Diagnostic, Text, nearest, text};
use crate::lang::term::{Basis, Name, Span};
use crate::syntax::characters::{code_point, in_latin, ket_twins, plain};
use crate::syntax::scope::Scope;
use crate::syntax::token::{Need, is_reserved, reserved_words};

pub fn lacks(need: Need, calculus: Calculus, span: Span) -> Diagnostic {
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
    let others = relatives(calculus, need);
    let first = others.first().unwrap_or(&"");
    let owners = match others.len() {
        ..=3 => listed(&others),
        count => format!("`{first}` and {} other calculi", count - 1),
    };
    let advice = match need {
        Need::Form(Form::Pair) if calculus.has(Form::Quantum) => {
            "qubits are joined by `@`, as in `CNOT (|0> @ |1>)`".into()
        }
        Need::Form(Form::Scaling | Form::TypeScaling)
            if calculus.has(Form::TypeSum) && !calculus.has(Form::Scaling) =>
        {
            format!("write each copy out, as in `U + U`, or switch with `:calculus {first}`")
        }
        Need::Form(Form::Thunk) => "to group, use round brackets: `(…)`".into(),
        _ => format!("`:calculus {first}` switches"),
    };
    Diagnostic::input(format!("`{}` has no {what}", calculus.name()))
        .label(span, format!("this belongs to {owners}"))
        .help(advice)
}

/// The calculi that meet the need. Those that keep most of this one's forms come first.
fn relatives(calculus: Calculus, need: Need) -> Vec<&'static str> {
    use Form::*;
    let forms =
        [Sum, Scaling, Zero, Thunk, Polymorphism, TypeSum, TypeScaling, TypeZero, FreeVariable];
    let is_about_types = need == Need::Form(Polymorphism);
    let has_it = |other: &Calculus| need.is_met_by(*other) && (other.is_typed() || !is_about_types);
    let mut others: Vec<_> = Calculus::ALL.into_iter().filter(has_it).collect();
    others.sort_by_key(|other| {
        forms.iter().filter(|form| calculus.has(**form) && !other.has(**form)).count()
    });
    others.into_iter().map(Calculus::name).collect()
}

pub fn unknown(
    namespace: NameKind,
    name: &Name,
    nearby: &[&Name],
    scope: &Scope,
    span: Span,
) -> Diagnostic {
    let (noun, candidates): (_, Vec<&str>) = match namespace {
        NameKind::Terms => {
            let names = nearby.iter().map(|name| name.as_str()).chain(scope.term_suggestions());
            let words = reserved_words(scope.calculus()).map(|word| -> &str { word });
            ("name", names.chain(words).collect())
        }
        NameKind::Types => ("type", scope.type_suggestions().collect()),
    };
    let diagnostic =
        Diagnostic::input(text!["unknown ", noun, " `", name, "`"]).label(span, "not defined");
    let latin = in_latin(name.as_str());
    let is_twin = |own: &&str| *own != name.as_str() && in_latin(own) == latin;
    let twin = declared_twin(namespace, name, scope)
        .or_else(|| candidates.iter().copied().filter(is_twin).min().map(String::from));
    if let Some(twin) = twin {
        let mut letters = name.as_str().chars().zip(twin.chars());
        let (own, other) = letters.find(|(own, other)| own != other).unwrap_or_default();
        return diagnostic.help(text![only_looks_like(own, other), "; write `", twin, "`"]);
    }
    let binder = nearby.iter().filter(|binder| is_letter_of(name, binder)).min();
    let has_scalars = scope.calculus().has(Form::Scaling);
    diagnostic.help(match (namespace, name.as_str()) {
        (NameKind::Types, "S" | "Q") => {
            "write `S(A)` for a span, and `Q|0>` for the type of one ket".into()
        }
        (NameKind::Terms, "it") => {
            "`it` is the last result, where there is one, and not inside `let f(a) = …`".into()
        }
        (NameKind::Terms, word) if word.starts_with('Λ') => {
            "a term has no binder for a type: write `(\\x. x : forall X. X -> X)`".into()
        }
        (NameKind::Terms, "in") => "`in` follows a `let`: `let x = t in r`".into(),
        (NameKind::Terms, "on" | "for") if scope.calculus().has(Form::Quantum) => {
            "a circuit is written `circuit(3) { H on 1; for k in 2..3 { CNOT on 1, k } }`".into()
        }
        (NameKind::Terms, "e") if has_scalars => "the exponential is written `exp(i*pi/4)`".into(),
        (NameKind::Terms, "quit" | "exit") => "`:quit` leaves lamket".into(),
        (NameKind::Terms, "help") => "commands start with a colon: `:help`".into(),
        (NameKind::Terms, _) if scope.named_type(name).is_some() => {
            format!("`{name}` is a type, and a term must stand here")
        }
        _ if let Some(close) = nearest(name.as_str(), candidates) => {
            format!("did you mean `{close}`?")
        }
        (NameKind::Terms, _) if let Some(binder) = binder => {
            format!("`{binder}` is one variable; {}", one_binder_each("λ", binder))
        }
        (NameKind::Terms, _) if scope.calculus().has(Form::Scaling) => format!(
            "`let {name} = …` defines it, `assume {name} : …` makes it a variable, and \
             `scalar {name}` an unknown number"
        ),
        (NameKind::Terms, _) => {
            format!("`let {name} = …` defines it, and `assume {name} : …` makes it a variable")
        }
        (NameKind::Types, _) => format!(
            "the types of one qubit are {}; `type {name} = …` defines another",
            listed(scope.bases().map(Basis::name))
        ),
    })
}

/// The declared name that one which is not declared cannot be told from.
pub fn declared_twin(namespace: NameKind, name: &Name, scope: &Scope) -> Option<String> {
    let latin = in_latin(name.as_str());
    let is_twin = |own: &&str| !own.is_ascii() && in_latin(own) == latin;
    let key = Name::from(latin.as_str());
    let (is_declared, foreign) = match namespace {
        NameKind::Terms => (
            scope.meaning(&key).is_some() || is_reserved(&latin, scope.calculus()),
            scope.term_suggestions().filter(is_twin).min(),
        ),
        NameKind::Types => {
            (scope.named_type(&key).is_some(), scope.type_suggestions().filter(is_twin).min())
        }
    };
    if is_declared && key != *name { Some(latin) } else { foreign.map(String::from) }
}

/// The characters go as names, which `--ascii` does not respell.
fn only_looks_like(own: char, other: char) -> Text {
    let quoted = |character: char| text!["`", &Name::from(character.to_string()), "`"];
    let coded = |character| text![quoted(character), " (", code_point(character), ")"];
    let other = match other {
        _ if other.is_ascii_alphabetic() => text!["the Latin ", quoted(other)],
        _ if other.is_ascii() => quoted(other),
        _ => coded(other),
    };
    text![coded(own), " only looks like ", other]
}

/// Whether a name is one of a few distinct letters that make up a binder, as `x` is of `xy`.
pub fn is_letter_of(name: &Name, binder: &Name) -> bool {
    const MOST_LETTERS: usize = 4;
    let letters: Vec<char> = binder.as_str().chars().take(MOST_LETTERS + 1).collect();
    let is_new_letter =
        |(index, own): (usize, &char)| own.is_alphabetic() && !letters[..index].contains(own);
    (2..=MOST_LETTERS).contains(&letters.len())
        && letters.iter().enumerate().all(is_new_letter)
        && name.as_str().parse().is_ok_and(|letter| letters.contains(&letter))
}

pub fn one_binder_each(sign: &str, binder: &Name) -> String {
    let letters: Vec<String> = binder.as_str().chars().map(String::from).collect();
    format!("write `{sign}{}.` to bind each letter", letters.join(" "))
}

pub fn unknown_ket(
    symbol: char,
    written: &str,
    whole: &[char],
    scope: &Scope,
    span: Span,
) -> Diagnostic {
    let symbol = written.chars().find(|own| plain(*own) == symbol).unwrap_or(symbol);
    let message = text!["there is no ket `|", &Name::from(symbol.to_string()), ">`"];
    let diagnostic = Diagnostic::input(message).label(span, "each character of a ket is one qubit");
    let name = Name::from(String::from_iter(whole));
    if scope.meaning(&name).is_some() {
        return diagnostic.help(text!["a name stands without the bar and bracket: `", &name, "`"]);
    }
    if let Some(twin) = ket_twins(symbol).find(|twin| scope.ket(*twin).is_some()) {
        return diagnostic
            .help(text![only_looks_like(symbol, twin), format!("; write `|{twin}>`")]);
    }
    let kets = scope.bases().flat_map(Basis::kets).map(|ket| format!("|{}>", ket.symbol()));
    let kets = listed(kets.collect::<IndexSet<_>>());
    diagnostic.help(format!("the kets are {kets}; `basis` declares more"))
}

/// `` `a`, `b` and `c` ``
pub fn listed(items: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| format!("`{item}`")).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}
