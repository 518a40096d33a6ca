//! What `:help` says of the language.

use crate::lang::calculus::{Calculus, Form};
use crate::lang::diagnostic::text;
use crate::render::answer::Block;

/// How a thing is written, what it means, and the form that a calculus needs to have it.
type SyntaxRow = (&'static str, &'static str, Option<Form>);

const QUANTUM: Option<Form> = Some(Form::Quantum);
const SCALING: Option<Form> = Some(Form::Scaling);

static TOPICS: [(&str, &[SyntaxRow]); 6] = [
    ("terms", TERMS),
    ("gates", GATES),
    ("types", TYPES),
    ("scalars", SCALARS),
    ("statements", STATEMENTS),
    ("claims", CLAIMS),
];

const TERMS: &[SyntaxRow] = &[
    (r"\x:T. t", "a function of x", QUANTUM),
    (r"\x y. t", r"a function; `\x:T. t` guides the search for a type", Some(Form::Polymorphism)),
    (r"\(p, q):B^2. t", "a function that names the qubits of a basis state", QUANTUM),
    ("let x = t in r", r"`(\x:T. r) t`, where T is the type of t or is written `let x : T`", None),
    ("it", "the last result", None),
    ("t r", "an application", None),
    ("t + r", "a sum", Some(Form::Sum)),
    ("s * t", "a term scaled by a scalar; also `s t`, `t / s`, `-t`", SCALING),
    ("null", "the zero vector", Some(Form::Zero)),
    ("|0>, |+>, |01->", "kets: each character is one qubit", QUANTUM),
    ("t @ r, |0>^5", "a tensor, and one of five copies", QUANTUM),
    ("hd t, tl t", "the first qubit of a basis state, and the others", QUANTUM),
    ("if c then t else r", "a conditional; `if_X` asks in the Hadamard basis", QUANTUM),
    ("castl t, castr t", "multiplies out the last or the first factor of a tensor", QUANTUM),
    ("cast t", "one qubit in the computational basis", QUANTUM),
    ("measure^2 t", "measures the first two qubits; also `measure_X`", QUANTUM),
    ("lift(G, n, i, j)", "the gate G on qubits i and j of n, counted from 1", QUANTUM),
    ("error", "what measuring the zero vector gives", QUANTUM),
    ("[t], {t}", "a thunk, which keeps a sum whole, and its release", Some(Form::Thunk)),
    ("(t, r), ()", "a pair, and the unit; `fst t` and `snd t` project", Some(Form::Pair)),
    ("vector(1, i)", "an encoded vector", Some(Form::Encoding)),
    ("matrix(1, 2; 3, 4)", "an encoded matrix, row by row", Some(Form::Encoding)),
    ("(t : T)", "an ascription, which guides the checker", None),
];

const GATES: &[SyntaxRow] = &[
    (
        "circuit(2) { H on 1; CNOT on 1, 2 }",
        "gates from left to right, on qubits counted from 1",
        QUANTUM,
    ),
    ("H on 1..n", "in a circuit, H on each of those qubits", QUANTUM),
    ("for k in 2..n { … }", "in a circuit, those gates for each whole number k", QUANTUM),
    ("G >> F", "G and then F", QUANTUM),
    ("G^3", "G three times", QUANTUM),
    ("par(G, F)", "G and F side by side", QUANTUM),
    ("ctrl(G)", "G controlled by a new first qubit", QUANTUM),
    ("dagger(G), G†", "the adjoint, which undoes a unitary gate", QUANTUM),
    ("gate(1, 0; 0, i)", "the function with that matrix, row by row", QUANTUM),
];

const TYPES: &[SyntaxRow] = &[
    ("B, X", "a qubit known to be in that basis: it may be copied", QUANTUM),
    ("S(A)", "a superposition: it is used exactly once", QUANTUM),
    ("A * C, B^3", "registers", QUANTUM),
    ("A => C", "a function", QUANTUM),
    ("Q|0>", "one ket alone, below every basis that holds it", QUANTUM),
    ("forall X. T", "a polymorphic type", Some(Form::Polymorphism)),
    ("U -> T", "a function", Some(Form::Polymorphism)),
    ("T + R", "a sum", Some(Form::TypeSum)),
    ("s * T", "a scaled type", Some(Form::TypeScaling)),
    ("0", "the type of the zero vector", Some(Form::TypeZero)),
    ("%X", "a variable for any type, sums included", Some(Form::GeneralVariable)),
    ("[T]", "the type of a thunk", Some(Form::Thunk)),
    ("A * C, 1", "pairs, and the unit", Some(Form::Pair)),
];

const SCALARS: &[SyntaxRow] = &[
    ("3, 0.25, 4i/5", "exact numbers, with `+ - * / ^`", SCALING),
    ("sqrt(2), conj(z)", "the root of a rational is exact", SCALING),
    ("exp(i*pi/4)", "also `cos` and `sin`; multiples of pi/12 are exact", SCALING),
    ("pi/3", "`pi` is the number, and so is `π` where it has nothing to measure", SCALING),
    ("approx(0.9808)", "what is not exact is marked, and is equal within 1 part in 10^10", SCALING),
];

const STATEMENTS: &[SyntaxRow] = &[
    ("t", "types a term, reduces it and prints the value", None),
    ("let name = t", "an abbreviation; `let name : T = t` checks a type", None),
    ("let Rz(phi) = t", "a definition with scalar parameters, used as `Rz(pi/3)`", SCALING),
    ("type Name = T", "an abbreviation for a type", None),
    ("assume x : U", "a variable for open terms", None),
    ("scalar a b", "unknown complex numbers", SCALING),
    ("amplitudes a b", "unknowns whose squared moduli sum to 1", SCALING),
    ("basis Y = { |R> = v, |L> = w }", "a further orthonormal basis", QUANTUM),
    ("assert CLAIM", "silent where the claim holds; see `:help claims`", None),
    ("refute CLAIM", "silent where it does not", None),
];

const CLAIMS: &[SyntaxRow] = &[
    ("t : T", "t has that type; `t : _` asks for any", None),
    ("A <: C", "A is below C", None),
    ("t = r", "the normal forms are equal, or two scalars are", None),
    ("t ~ r", "the normal forms are one vector, phase included", QUANTUM),
    ("f ~ g", "two functions have the same matrix", QUANTUM),
    ("t ~ r up to phase", "two states or gates differ only by one global phase", QUANTUM),
    ("unitary f", "the matrix of f is unitary", QUANTUM),
    ("t = r with p", "that happens with probability exactly p", QUANTUM),
    ("t --> r by RULE", "one step leads there; `by RULE` may be left out", None),
    ("t --> r --> s", "each step of a reduction written by hand is right", None),
];

pub fn topic_names() -> impl Iterator<Item = &'static str> {
    TOPICS.iter().map(|(name, _)| *name)
}

/// The rows of a topic that bear on this calculus.
pub fn page(topic: &str, calculus: Calculus) -> Option<Vec<Block>> {
    let (name, rows) = TOPICS.iter().find(|(name, _)| *name == topic)?;
    let rows = rows.iter().filter(|(_, _, form)| form.is_none_or(|form| calculus.has(form)));
    let rows: Vec<_> =
        rows.map(|(code, meaning, _)| (text!["`", *code, "`"], text![*meaning])).collect();
    Some(vec![match rows.is_empty() {
        true => Block::Paragraph(text!["`", calculus.name(), "` has no ", *name, "."]),
        false => Block::Table(rows),
    }])
}
