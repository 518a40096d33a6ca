//! What `:help` says of each word and sign of the language.

use crate::lang::calculus::{Calculus, Feature, Form};
use crate::lang::diagnostic::text;
use crate::render::answer::Block;

pub struct Word {
    /// With spaces between them.
    spellings: &'static str,
    /// Whether a calculus has it in this sense.
    is_in: fn(Calculus) -> bool,
    meaning: &'static str,
    /// Statements, one a line, that work in every calculus that has it. It may be empty.
    example: &'static str,
}

const fn word(
    spellings: &'static str,
    is_in: fn(Calculus) -> bool,
    meaning: &'static str,
    example: &'static str,
) -> Word {
    Word { spellings, is_in, meaning, example }
}

const ALL: fn(Calculus) -> bool = |_| true;
const TYPED: fn(Calculus) -> bool = Calculus::is_typed;
const QUANTUM: fn(Calculus) -> bool = |calculus| calculus.has(Form::Quantum);
const CLASSICAL: fn(Calculus) -> bool = |calculus| !calculus.has(Form::Quantum);
const SCALING: fn(Calculus) -> bool = |calculus| calculus.has(Form::Scaling);
const MATRICES: fn(Calculus) -> bool = |calculus| calculus.offers(Feature::Matrices);
const POLYMORPHIC: fn(Calculus) -> bool = |calculus| CLASSICAL(calculus) && TYPED(calculus);

#[rustfmt::skip]
static WORDS: &[Word] = &[
    word("let", ALL,
        "`let name = t` gives a term or a scalar a name. The term is checked, and not reduced. \
         `let name : T = t` also checks that it has the type T.", ""),
    word("let", SCALING,
        "`let name(a, b) = t` is a definition with scalar parameters, and `name(1/2, pi)` an \
         instance of it. Each instance is checked. A whole parameter may also count qubits.",
        "let half(a) = a/2\nhalf(pi)"),
    word("let in", ALL,
        "`let x = t in r` is the application `(\\x:T. r) t`. T is the type of t, unless it is \
         written: `let x : T = t in r`.", ""),
    word("it", ALL,
        "`it` is the last result, unless a definition has that name. In a script of a calculus \
         without types it is a free variable, as any other name is.", ""),
    word("circuit on", QUANTUM,
        "`circuit(n) { G on 1, 2; … }` is the gate on n qubits that applies those gates in turn. \
         They are parted by `;` or by line breaks. Qubits are counted from 1, and `H on 1..n` puts \
         H on each of them.", "circuit(2) { H on 1; CNOT on 1, 2 } |00>"),
    word("for ..", QUANTUM,
        "In a circuit, `for k in a..b { … }` repeats those gates for each whole number k from a up \
         to b. Where b is less than a, there is none.",
        "circuit(3) { H on 1; for k in 2..3 { CNOT on 1, k } } |000>"),
    word(">>", QUANTUM,
        "`G >> F` is G and then F, and `G^3` is G three times. Put brackets around it to apply it.",
        "assert (H >> Z >> H) ~ NOT"),
    word("par", QUANTUM,
        "`par(G, F)` is the gates side by side: G on the first qubits, and F on the next. `G @ F` \
         has no type, since a tensor holds only qubits.", "par(NOT, H) |00>"),
    word("ctrl", QUANTUM,
        "`ctrl(G)` has one more qubit than G, in front. It applies G where that qubit is |1>.",
        "assert ctrl(NOT) ~ CNOT"),
    word("dagger †", QUANTUM,
        "`dagger(G)` or `G†` is the adjoint of G, which undoes it if it is unitary. A function that \
         measures has none.", "assert dagger(T) ~ T^7"),
    word("gate", QUANTUM,
        "`gate(a, b; c, d)` is the function with that matrix, written row by row. It need not be \
         unitary.", "assert gate(1, 0; 0, i) ~ S"),
    word("unitary", MATRICES,
        "`assert unitary f` claims that the columns of the matrix of f are orthonormal.",
        "assert unitary H"),
    word("up to phase", QUANTUM,
        "`assert t ~ r up to phase` claims that two states, or two gates, differ only by one factor \
         of modulus 1. No measurement tells them apart.", "assert Rz(pi) ~ Z up to phase"),
    word("type", TYPED, "`type Name = T` gives a type a name.", ""),
    word("assume", TYPED,
        "`assume x : U` declares a variable of type U, which later terms may use freely.", ""),
    word("scalar", SCALING,
        "`scalar a b` declares unknown complex numbers. Results are then polynomials in them.",
        "scalar a b\n(a + b)^2"),
    word("amplitudes", SCALING,
        "`amplitudes a b` declares unknowns whose squared moduli sum to 1. With them, one line \
         covers every state of a qubit.", "amplitudes a b\n|a|^2 + |b|^2"),
    word("basis", QUANTUM,
        "`basis Y = { |R> = v, |L> = w }` declares an orthonormal basis. It brings a type `Y`, two \
         kets, `if_Y` and `measure_Y`.",
        "basis Y = { |R> = (|0> + i*|1>)/sqrt(2), |L> = (|0> - i*|1>)/sqrt(2) }\n:dist measure_Y |0>"),
    word("rule where ?", ALL,
        "`rule NAME: LEFT --> RIGHT` adds a reduction rule. `?t` stands for any term, the `?a` of \
         `?a * ?t` for a scalar, and `?t[?r/x]` substitutes. `where closed ?t`, `normal ?t`, \
         `value ?t` or `basis ?t` restricts it.",
        "rule eager: (\\x. ?t) ?r --> ?t[?r/x] where closed ?r"),
    word("-->*", ALL,
        "The claim `t -->* r` holds if some run of steps, perhaps of none, leads from t to r. Where \
         the search gives up, `assert` and `refute` both fail.", ""),
    word("assert refute", ALL,
        "`assert CLAIM` says nothing if the claim holds, and fails if not. `refute CLAIM` does the \
         opposite. `:help claims` lists the claims.", ""),
    word("=", ALL,
        "The claim `t = r` holds if both sides reduce to the same term, or are the same scalar. \
         Bound names and the order of a sum do not matter.", ""),
    word("~", QUANTUM,
        "The claim `t ~ r` holds if both sides reduce to the same vector, phase included, in \
         whatever bases they are written. For functions, it holds if they have one matrix.", "assert H (H |0>) ~ |0>"),
    word("with", ALL,
        "The claim `t = r with p` holds if the two sides agree with probability exactly p.", ""),
    word("--> ⟶ by", ALL,
        "The claim `t --> r by RULE` holds if one step of that rule leads from t to r. Steps can be \
         chained, and `by RULE` may be left out. `:rules` lists the rules.", ""),
    word("<: ≼ ⊑", TYPED,
        "The claim `A <: C` holds if A is below C. `:sub A <: C` shows why.", ""),
    word("|- ⊢", TYPED,
        "`x : U, y : V |- t : T` is a judgement: t has the type T if the variables have theirs. \
         `:type`, `:tree` and `:prove` take one.", ""),
    word("_", ALL,
        "`_` stands for something left open: a variable that is not used, any type in \
         `assert t : _`, or the argument in `if _ then t else r`.", ""),
    word(r"\ λ", QUANTUM,
        "`\\x:T. t` is a function of x. If T is a basis, x may be copied, and the function acts on \
         each summand of a superposition. If T is a span, it takes its argument whole and uses it \
         once.", r"(\x:B. x @ x) (|0> + |1>)"),
    word(r"\ λ", CLASSICAL,
        "`\\x y. t` is a function of x and y. Its body reaches as far right as it can.", r"\x y. x"),
    word("+ -", |calculus| calculus.has(Form::Sum),
        "`t + r` is a sum of terms, in which order does not matter. Where there are scalars, \
         `t - r` is `t + (-1) * r`.", ""),
    word("* · /", SCALING,
        "`s * t` is the term t scaled by the scalar s; `s t` and `t / s` scale too.", ""),
    word("null 𝟎", |calculus| calculus.has(Form::Zero),
        "`null` is the zero vector. It is what is left when summands cancel, and it adds nothing \
         to a sum.", ""),
    word("ket |0> |1> |+> |-> |0⟩ |1⟩ |+⟩", QUANTUM,
        "A ket is a basis state, with one character for each qubit. `|0>` and `|1>` are the basis \
         `B`, and `|+>` and `|->` the basis `X`.", ":state |0+>"),
    word("@ ⊗", QUANTUM,
        "`t @ r` is a tensor: the qubits of t, and then those of r. A cast multiplies a tensor of \
         superpositions out.", "|0> @ H |1>"),
    word("hd tl", QUANTUM,
        "`hd t` is the first qubit of a basis state, and `tl t` the others. To take a superposition \
         apart, use them inside a function on `B^n`.", "hd tl |010>"),
    word("if then else", QUANTUM,
        "`if c then t else r` is t on `|1>` and r on `|0>`. It does not measure: on a superposition \
         it takes both branches. `if_X` takes `then` on `|+>` and `else` on `|->`.",
        "if |0> + 2 * |1> then |+> else |->"),
    word("castl castr ⇑ˡ ⇑ʳ", QUANTUM,
        "`castl t` multiplies out the superposition in the last factor of a tensor, and `castr t` \
         the one in the first. The vector stays the same.", "castl (|0> @ (|0> + |1>))"),
    word("cast ⇑", QUANTUM, "`cast t` writes one qubit in the computational basis.", "cast |+>"),
    word("measure π", QUANTUM,
        "`measure t` measures the first qubit in the computational basis, and `measure^2 t` the \
         first two. `measure_X` uses the Hadamard basis. The result is the bits that were found, \
         and then the state of the other qubits.", ":dist measure (Bell |00>)"),
    word("error ↯", QUANTUM,
        "`error` is what measuring the zero vector gives. A term that holds it reduces to it.",
        "measure (|0> - |0>)"),
    word("lift", QUANTUM,
        "`lift(G, n, i, j)` applies the gate G to the qubits i and j of n, and leaves the others \
         alone. Qubits count from 1, and there is one number for each qubit of G. It stands for a \
         plain function, which `:tree --expand` shows.", "lift(CNOT, 3, 1, 3) |100>"),
    word("B X 𝔹 𝕏", QUANTUM,
        "The type `B` holds `|0>` and `|1>`, and the type `X` holds `|+>` and `|->`. A qubit of \
         such a type may be copied or dropped.", ":type |0+>"),
    word("S", QUANTUM,
        "The type `S(A)` holds the superpositions of A. A variable of that type is used exactly \
         once.", ":type |0> + |1>"),
    word("Q", QUANTUM,
        "The type `Q|0>` holds that one ket. It is below every basis that has the ket.",
        ":sub Q|0> <: B"),
    word("* × ^", QUANTUM,
        "The type `A * C` is a register: qubits of type A, then of type C. `B^3` is `B * B * B`.",
        ":type |01> @ H |0>"),
    word("^", QUANTUM, "`G^3` is the gate G three times, and `|0>^3` is `|000>`.", "(T^4) |1>"),
    word("=> ⇒ ->", QUANTUM, "`A => C` is the type of functions from A to C.", ":type H"),
    word("-> →", POLYMORPHIC, "`U -> T` is the type of functions from U to T.", r":type \x. x"),
    word("forall ∀", |calculus| calculus.has(Form::Polymorphism),
        "`forall X. T` is the type of a term that has the type T whatever X is.", ""),
    word("%", |calculus| calculus.has(Form::GeneralVariable),
        "`%X` is a variable for any type. A plain `X` stands only for a type that is no sum and \
         has no scalar.", ""),
    word("thunk [ ] { }", |calculus| calculus.has(Form::Thunk),
        "`[t]` is a thunk: a function that ignores its argument, so that a sum inside it is passed \
         on whole. `{t}` releases a thunk.", r"{[\x. x]}"),
    word("fst snd ⋆", |calculus| calculus.has(Form::Pair),
        "`(t, r)` is a pair, whose parts are `fst` and `snd`. `()` is the unit.", r"fst ((), \x. x)"),
    word("vector matrix", |calculus| calculus.has(Form::Encoding),
        "`vector(1, 0)` and `matrix(1, 2; 3, 4)` are terms that encode a vector and a matrix, row \
         by row. To apply the matrix is to multiply by it.", "matrix(1, 2; 3, 4) vector(1, 0)"),
    word("i", SCALING, "`i` is the square root of -1, unless a variable has that name.", "(1 + i)^2"),
    word("sqrt √", SCALING,
        "`sqrt(a)` is the principal square root. That of a rational is exact.", "1/(1 + sqrt(2))"),
    word("conj", SCALING, "`conj(a)` is the complex conjugate, and `|a|` the modulus.", "conj(1 + i)"),
    word("exp cos sin pi π", SCALING,
        "`exp(i*pi/4)`, `cos(pi/3)` and `sin(pi/6)` are scalars. A value that cannot be kept exact \
         is marked as approximate.", "exp(i*pi/4)"),
    word("approx ≈", SCALING,
        "`approx(0.98)` is a floating-point number, and so is whatever is computed from it. Two \
         such numbers are equal if they differ by at most 1 part in 10^10.", "2 * approx(0.98)"),
];

impl Word {
    fn is_spelled(&self, spelling: &str) -> bool {
        let stem = match spelling.split_once(['_', '^']) {
            Some((stem @ ("if" | "measure"), _)) => stem,
            _ => spelling,
        };
        self.spellings.split(' ').any(|own| own == stem)
    }
}

pub fn spellings(calculus: Calculus) -> impl Iterator<Item = &'static str> {
    let words = WORDS.iter().filter(move |word| (word.is_in)(calculus));
    words.flat_map(|word| word.spellings.split(' '))
}

/// Every sense that the word has in this calculus.
pub fn page(spelling: &str, calculus: Calculus) -> Vec<Block> {
    let senses = WORDS.iter().filter(|word| word.is_spelled(spelling) && (word.is_in)(calculus));
    let blocks = |word: &Word| {
        let example = (!word.example.is_empty()).then(|| Block::Code(word.example.into()));
        std::iter::once(Block::Paragraph(word.meaning.into())).chain(example)
    };
    senses.flat_map(blocks).collect()
}

/// The same, for a word that only other calculi have.
pub fn foreign_page(spelling: &str, calculus: Calculus) -> Option<Vec<Block>> {
    let word = WORDS.iter().find(|word| word.is_spelled(spelling))?;
    let home = Calculus::ALL.into_iter().find(|other| (word.is_in)(*other))?;
    let switch = text!["`", calculus.name(), "` lacks this; `:calculus ", home.name(), "` has it."];
    Some([page(spelling, home), vec![Block::Paragraph(switch)]].concat())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::reserved_words;
    use crate::{Interpreter, Options};

    #[test]
    fn every_reserved_word_has_its_help() {
        for calculus in Calculus::ALL {
            for word in reserved_words(calculus) {
                assert!(!page(word, calculus).is_empty(), "`{word}` in {}", calculus.name());
            }
        }
    }

    #[test]
    fn every_spelling_is_found_and_every_example_runs() {
        for calculus in Calculus::ALL {
            let mut interpreter = Interpreter::new(Options::default().calculus(calculus));
            for word in WORDS.iter().filter(|word| (word.is_in)(calculus)) {
                let questions = word.spellings.split(' ').map(|own| format!(":help {own}"));
                for script in questions.chain([word.example.to_owned()]) {
                    for reply in interpreter.run(&script) {
                        assert!(reply.is_ok(), "{script}\n{}", reply.diagnostics());
                    }
                }
            }
        }
    }
}
