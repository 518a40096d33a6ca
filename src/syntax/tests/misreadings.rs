//! Input that has a reading, but not the one that its writer meant; and hints that are safe to follow.

use super::mistakes::check;
use crate::lang::calculus::Calculus::*;

#[test]
fn numerals_side_by_side_are_not_multiplied() {
    check(
        Sx,
        &[
            ("1 2 |0>", "1 2", "side by side"),
            ("1 1/2", "1 1", "side by side"),
            ("1/√2 1/√2", "2 1", "side by side"),
            ("2^3 4^5", "3 4^5", "side by side"),
            ("1 √2 |0>", "1 √2", "`/` for a fraction"),
            ("0. 5|0>", "0. 5", "`0.5`"),
            ("0 .5|0>", "0 .5", "`0.5`"),
        ],
    );
    check(Vectorial, &[("t : 1 2 U", "1 2", "side by side")]);
}

#[test]
fn entries_are_parted_by_commas() {
    check(
        Lineal,
        &[
            ("matrix(1 2; 3 4)", "1 2", "by commas"),
            ("matrix(1 1; 1 -1)", "1 1", "by commas"),
            ("matrix(1, 2; 3 4)", "3 4", "by commas"),
            ("matrix(0 -i; i 0)", "0 -i", "by commas"),
            ("vector(1 100)", "1 100", "by commas"),
            ("vector(1/√2 -1/√2)", "1/√2 -1/√2", "by commas"),
            ("vector(a b)", "a b", "by commas"),
        ],
    );
}

#[test]
fn rows_are_not_joined_where_their_semicolon_is_missing() {
    check(
        Lineal,
        &[
            ("matrix(0, -i\n  i, 0)", "-i\n  i", "rows by `;`"),
            ("matrix(0, -i i, 0)", "-i i", "rows by `;`"),
            ("matrix(1, 1\n  -1, 1)", "1\n  -1", "rows by `;`"),
            ("matrix(1, 1  # top\n  -1, 1)", "1  # top\n  -1", "rows by `;`"),
            ("matrix(1, 1 -1, 1)", "1 -1", "rows by `;`"),
            ("matrix(1, 1/sqrt(2)\n1/sqrt(2), 1)", "1/sqrt(2)\n1/sqrt(2)", "rows by `;`"),
            ("matrix(1, 0, 0; 0, 1\n  -1, 0)", "1\n  -1", "rows by `;`"),
            ("vector(1, 1\n  -1, 1)", "1\n  -1", "by commas"),
            ("vector(1, 1\n  +1, 1)", "1\n  +1", "by commas"),
        ],
    );
}

#[test]
fn a_root_that_touches_a_divisor_needs_brackets() {
    check(
        Sx,
        &[
            ("1/2√2", "2√2", "`1/(2√2)`"),
            ("i/2√2 |0>", "2√2", "`1/(2√2)`"),
            ("(|0> + |1>)/2sqrt(2)", "2sqrt(2)", "`1/(2√2)`"),
        ],
    );
}

#[test]
fn a_comma_in_a_number_gets_each_likely_reading() {
    check(
        Lineal,
        &[
            ("vector(0,5, 0,5)", "0,5", "`0.5`"),
            ("vector(1, -0,5i)", "0,5", "`0.5`"),
            ("matrix(0,6, 0,8; 0,8, -0,6)", "0,6", "`0.6`"),
            ("f (0,5 * t)", "0,5", "`0.5`"),
            ("0,125", "0,125", "write `0.125`"),
            ("1,000", "1,000", "`1000`, or `1.000`"),
            ("1,000,000", "1,000,000", "`1000000`"),
            ("1,000.5", "1,000.5", "`1000.5`"),
        ],
    );
}

#[test]
fn a_function_word_needs_brackets_where_a_scalar_goes_on() {
    check(
        Sx,
        &[
            ("cos π/4", "cos π", "`cos(a/b)`"),
            ("sqrt 1/2", "sqrt 1", "brackets"),
            ("2 sin pi * 3", "sin pi", "brackets"),
            ("conj a^2", "conj a", "brackets"),
            ("conj a²", "conj a", "brackets"),
            ("cos 2π", "cos 2", "brackets"),
            ("exp iπ |0>", "exp i", "brackets"),
            ("exp i*pi", "exp i", "brackets"),
            ("sqrt 2 a", "sqrt 2", "brackets"),
            ("2^sqrt 4/2", "sqrt 4", "brackets"),
        ],
    );
}

#[test]
fn a_name_is_not_its_letters_or_its_look_alike() {
    check(Vectorial, &[("λxy. x", "x", "`λx y.`")]);
    check(Lambda, &[("gаte t", "gаte", "U+0430")]);
    super::term(&super::scope(Lambda), "ν х");
}

#[test]
fn a_hint_keeps_the_meaning() {
    check(
        Sx,
        &[
            ("t ⊕ r", "⊕", "no exclusive or"),
            ("3½", "½", "`(3 + 1/2)`"),
            ("1/½", "½", "`(1/2)`"),
            ("λxᴮ. x", "ᴮ", "`:B`"),
            ("t : 𝔹ⁿ", "ⁿ", "`^n`"),
            ("λx:Bⁿ. x", "ⁿ", "`^n`"),
            ("2ⁿ⁺¹", "ⁿ⁺¹", "`^(n+1)`"),
            ("|0⟩₁₂", "₁₂", "leave it out"),
            ("f⁺", "⁺", "no part of the language"),
            ("t …", "…", "no part of the language"),
            (".8 t", ".8", "write `0.8`"),
            ("t + .8 r", ".8", "write `0.8`"),
            ("80%", "80%", "`0.8` or `4/5`"),
            ("2.5 % * t", "2.5 %", "write `0.025`"),
            ("100%", "100%", "write `1`"),
            ("(|0>+|1>)/√2.", ".", "does not end in a dot"),
            ("0.5. # half", ".", "does not end in a dot"),
        ],
    );
}

#[test]
fn only_round_brackets_group() {
    check(
        Sx,
        &[
            ("2^{3}", "{3}", "`2^3`"),
            ("2^{-1}|0>", "{-1}", "round brackets"),
            ("√{2}", "{2}", "round brackets"),
            ("t : 𝔹^{2}", "{2}", "round brackets"),
            ("t : S{B}", "{B}", "round brackets"),
            ("π^{2} t", "{2}", "round brackets"),
            ("π_{2} |+0>", "π_", "`π^2 t`"),
            ("measure_2 t", "measure_2", "`π^2 t`"),
            ("if_{X} t then r else f", "if_", "no braces"),
            ("[|0⟩+|1⟩]/√2", "[|0⟩+|1⟩]", "round brackets"),
        ],
    );
    check(Lineal, &[("2^{3} t", "{3}", "round brackets")]);
}

#[test]
fn a_look_alike_in_a_ket_is_named() {
    check(
        Sx,
        &[
            ("|—⟩", "|—⟩", "`—` (U+2014) only looks like `-`; write `|->`"),
            ("|1о⟩", "|1о⟩", "`о` (U+043E) only looks like `0`"),
            ("|𝟘⟩", "|𝟘⟩", "`𝟘` (U+1D7D8) only looks like `0`"),
            ("|𝟏⟩", "|𝟏⟩", "write `|1>`"),
            ("|O>", "|O>", "write `|0>`"),
        ],
    );
}
