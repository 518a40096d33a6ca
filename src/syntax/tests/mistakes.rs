use super::problems;
use crate::lang::calculus::Calculus::{self, *};

/// Each statement gets one diagnostic, which points at that text and says those words.
#[track_caller]
pub fn check(calculus: Calculus, rows: &[(&str, &str, &str)]) {
    for (text, place, words) in rows {
        let found = problems(calculus, text);
        let is_right = |(at, said): &(&str, String)| at == place && said.contains(words);
        assert!(found.len() == 1 && is_right(&found[0]), "{text}: {found:#?}");
    }
}

#[test]
fn separate_mistakes_are_reported_separately() {
    for (text, places) in [
        ("(t + ) @ (r * * f)", [")", "*"]),
        ("(t = r) + (f then g)", ["=", "then"]),
        ("foo |0> + bar foo", ["foo", "bar"]),
        ("foo + (t @ )", ["foo", ")"]),
        ("\\x:C. y", ["C", "y"]),
        ("t) + (r", [")", "("]),
        ("t $ r + |2>", ["$", "|2>"]),
        ("let 3 = t + + r", ["3", "+"]),
        ("assert foo : Bar", ["foo", "Bar"]),
        ("assert t + = r @", ["=", ""]),
        ("1/0 * t + 1/a * r", ["0", "a"]),
    ] {
        let found: Vec<_> = problems(Sx, text).into_iter().map(|(place, _)| place).collect();
        assert_eq!(found, places, "{text}");
    }
}

#[test]
fn one_slip_in_the_grammar_gets_one_message() {
    check(
        Sx,
        &[
            ("λx:𝔹. x ⊗", "", "after `⊗`"),
            ("f (t", "(", "never closed"),
            ("f (t +", "(", "never closed"),
            ("f (t]", "]", "expected `)`"),
            ("\\x:B x", "", "binder's `.`"),
            ("\\x -> x", "->", "binder's `.`"),
            ("λx^B. x", "^", "follows a colon"),
            ("\\x:B, y:B. x", ",", "its own binder"),
            ("\\hd:B. t", "hd", "reserved"),
            ("if t r else f", "else", "expected `then`"),
            ("if t then r", "", "expected `else`"),
            ("let f x = t", "x", "variables go after"),
            ("let error = t", "error", "reserved"),
            ("let = t", "=", "expected a name"),
            ("let x := t", "=", "a single `=`"),
            ("let", "", "expected a name"),
            ("t = r", "=", "assert"),
            ("x = t", "=", "let name"),
            ("assert t == r", "=", "a single `=`"),
            ("assert t", "", "a claim is"),
            ("assert t -> r", "", "`t --> r`"),
            ("assert t --> r by", "", "rule"),
            ("t @ -r", "-", "brackets"),
            ("t;", ";", "one statement a line"),
            ("basis Y = { |R> = t }", "Y", "two kets"),
            ("basis Y = { |RR> = t, |0> }", "|RR>", "one character"),
            ("basis Y = |R>, |L>", "|R>", "in braces"),
            ("scalar c c", "c", "twice"),
        ],
    );
}

#[test]
fn the_notation_of_papers_gets_its_spelling_here() {
    check(
        Sx,
        &[
            ("t ? r · f", "?", "if c then t else r"),
            ("3.2.t", "3.2.", "`3.2 * t` or `3 * (2 * t)`"),
            ("0,5 * t", "0,5", "`0.5`"),
            ("1\u{202f}000 000 * t", "1\u{202f}000 000", "`1000000`"),
            ("sqrt(0,5) * t", "0,5", "`0.5`"),
            ("\\frac{1}{\\sqrt{2}} \\ket{0}", "\\frac", "`\\ket{0}` as `|0>`"),
            ("t \\otimes r", "\\otimes", "`⊗`"),
            ("|0\\rangle", "\\rangle", "`⟩`"),
            ("$t$", "$", "dollar"),
            ("t — r", "—", "write `-`"),
            ("𝐭", "𝐭", "write `t`"),
            ("|0›", "›", "write `⟩`"),
            ("gаte", "gаte", "U+0430"),
            ("f |0", "|0", "not a ket"),
            ("f | 0 >", "| 0 >", "no spaces"),
            ("⟨0|1⟩", "⟨0|1⟩", "bra"),
            ("t ␛", "␛", "control character"),
        ],
    );
    check(Lambda, &[("\\lambda x. x", "\\lambda", "`λ`")]);
}

#[test]
fn a_name_that_is_not_known_gets_advice() {
    check(
        Sx,
        &[
            ("gtae t", "gtae", "did you mean `gate`"),
            ("mesure t", "mesure", "did you mean `measure`"),
            ("\\qubit:B. qbit", "qbit", "did you mean `qubit`"),
            ("\\x:b. x", "b", "did you mean `B`"),
            ("f B", "B", "is a type"),
            ("approx(-1e-3)", "e", "power of ten"),
            ("2E3", "E3", "power of ten"),
            ("|R>", "|R>", "`|0>`, `|1>`, `|+>` and `|->`"),
            ("|gate>", "|gate>", "without the bar"),
            ("measure_Y t", "measure_Y", "`B` and `X`"),
        ],
    );
}

#[test]
fn a_form_of_another_calculus_names_it() {
    check(
        Sx,
        &[
            ("[t]", "[t]", "`lineal`"),
            ("(t, r)", "(t, r)", "`fpairs`"),
            ("vector(1,0)", "vector", "`vectorial-star`"),
            ("assume x : forall X. X", "forall", "`scalar`"),
        ],
    );
    check(
        Vectorial,
        &[
            ("|0> + |1>", "|0>", "`sx`"),
            ("if t then r else f", "if", "`sx`"),
            ("assume x : %X", "%X", "`vectorial-star`"),
            ("assume x : U => V", "U => V", "write `->`"),
        ],
    );
    check(Lineal, &[("lift(f, 2, 1)", "lift", "`sx`"), ("assume x : U", "assume", "no types")]);
    check(VectorialStar, &[("f 0", "0", "`vectorial` and 7 other")]);
    check(LinealStar, &[("f 0", "0", "no zero vector")]);
    check(
        Additive,
        &[
            ("t - r", "- r", "no scalars"),
            ("2 * t", "2", "`:calculus scalar`"),
            ("t : 0 * V", "0 * V", "no scalars"),
        ],
    );
    check(Lambda, &[("t + r", "t + r", "no sums")]);
}

#[test]
fn scalars_and_terms_keep_to_their_places() {
    check(
        Sx,
        &[
            ("f 2", "2", "is a scalar"),
            ("t + 1", "1", "is a scalar"),
            ("t * 2", "2", "stands before"),
            ("t * r", "r", "`t @ r`"),
            ("2 / t", "t", "only a scalar"),
            ("t @ 2 r", "2 r", "brackets"),
            ("(t + r)/√2 ⊗ f", "√2", "brackets"),
            ("sqrt(t)", "(t)", "expected a scalar"),
            ("measure^0 t", "0", "1 or more"),
            ("lift(gate, 2, 3)", "3", "no qubit 3"),
            ("lift(gate, 2, 1, 1)", "1", "twice"),
            ("lift(gate, 2)", "lift(gate, 2)", "lift(CNOT, 3, 1, 2)"),
            ("type B = X", "B", "is a basis"),
        ],
    );
    check(Lineal, &[("matrix(1, 2; 3)", "3", "differ in length")]);
    check(Fpairs, &[("assume x : U * V * W", "U * V * W", "not associative")]);
}
