//! Large evaluations, as a user meets them.

use crate::support::{assert_contains, fail, interpreter, shown, succeed};

#[test]
fn a_hundred_gates_on_seven_qubits_are_undone_by_their_inverses() {
    let gate = |index: usize| {
        let (one, other) = (index * 3 % 7 + 1, (index * 3 + 2) % 7 + 1);
        match index % 3 {
            0 => [0; 2].map(|_| format!("lift(H, 7, {one})")),
            1 => ["T", "unT"].map(|gate| format!("lift({gate}, 7, {one})")),
            _ => [0; 2].map(|_| format!("lift(CNOT, 7, {one}, {other})")),
        }
    };
    let onto = |state: String, gate: &String| format!("{gate} ({state})");
    let gates: Vec<_> = (0..100).map(gate).collect();
    let forth = gates.iter().map(|[gate, _]| gate).fold("|0110100>".to_owned(), onto);
    let back = gates.iter().rev().map(|[_, inverse]| inverse).fold("forth".to_owned(), onto);
    let script = format!(
        "let unT = \\x:B. if x then exp(-i * pi/4) * |1> else |0>
let forth = {forth}
refute forth ~ |0110100>
assert {back} = |0110100>"
    );
    succeed(&mut interpreter("sx"), &script);
}

#[test]
fn amplitudes_stay_exact_past_machine_integers() {
    let script = r"let grow = \x:B. (1 + sqrt(2))^20 * x
assert grow (grow (grow (grow |+>))) ~ (1 + sqrt(2))^80 * |+>
assert grow (grow (grow (grow |0>))) - ((1 + sqrt(2))^80 - 1) * |0> = |0>";
    succeed(&mut interpreter("sx"), script);
}

#[test]
fn a_wide_lift_can_be_drawn_and_stepped_though_its_derivation_is_freed() {
    let term = format!("lift(NOT, 17, 1) |{}>", "0".repeat(17));
    let script = format!(":tree --full --expand {term}\n:trace {term}\n:prove {term}\nauto");
    let replies = succeed(&mut interpreter("sx"), &script);
    assert!(shown(&replies).contains(&format!("|1{}⟩", "0".repeat(16))));
    let alone = succeed(&mut interpreter("sx"), ":tree --expand lift(NOT, 17, 1)");
    assert!(shown(&alone).contains("⇒I"));
}

#[test]
fn a_long_numeral_is_shortened_with_its_true_size() {
    let replies = succeed(&mut interpreter("lambda"), r"(\two. two two two two) (\f x. f (f x))");
    assert!(shown(&replies).contains(&(2 * 65_536 + 3).to_string()));
}

#[test]
fn a_growing_term_is_shown_from_its_head() {
    for calculus in ["lambda", "lineal"] {
        let script = ":set steps 100\n(\\x. x x x) (\\x. x x x)";
        let message = fail(&mut interpreter(calculus), script);
        assert!(message.contains("(λx. x x x) (λx. x x x) …"), "{message}");
    }
}

#[test]
fn a_drawn_value_is_shown_with_the_probability_of_every_run_that_ends_in_it() {
    let said = |script: &str| shown(&succeed(&mut interpreter("sx"), script));
    assert_contains(&said(r"(\x:B. |0>) (measure |+>)"), "with probability 1\n");
    assert_contains(&said(r":state (\x:B^2. hd x) (measure^2 |++>)"), "with probability 1/2.");
    let many = format!(r"(\x:B^17. hd x) (measure^17 |{}>)", "+".repeat(17));
    assert_contains(&said(&many), "with probability at least 1/131072");
}

#[test]
fn only_certainty_is_shown_as_a_hundred_percent() {
    let said = shown(&succeed(&mut interpreter("sx"), ":dist measure (1000 * |0> + |1>)"));
    assert!(said.contains(">99.9%") && said.contains("<0.1%"), "{said}");
}

#[test]
fn approximate_numbers_that_cancel_leave_no_exact_one() {
    for (scalar, value) in [("1 - cos(1/10^5)", "≈0"), ("2 * (cos(1) - cos(1)) + 3", "≈3")] {
        assert_eq!(shown(&succeed(&mut interpreter("sx"), scalar)).trim(), value);
    }
}

#[test]
fn add_str_leaves_a_normal_form_as_it_is_grouped() {
    let script = "assume u : U\nassume v : V\nu + (v + u)";
    let replies = succeed(&mut interpreter("additive-str"), script);
    assert_eq!(shown(&replies).trim(), "u + (v + u) : U + (V + U)");
}

#[test]
fn only_the_encoding_of_a_matrix_is_read_as_one() {
    for term in ["NOT", r"\x. x false false"] {
        let message = fail(&mut interpreter("vectorial"), &format!(":matrix {term}"));
        assert_contains(&message, "not the type of a matrix");
    }
}

#[test]
fn a_register_that_is_too_large_to_expand_says_how_large() {
    let message = fail(&mut interpreter("sx"), &format!(":state |0{}>", "+".repeat(60)));
    assert_contains(&message, "2^60 summands");
}

#[test]
fn a_norm_that_is_nearly_one_says_how_far_off_it_is() {
    let replies = succeed(&mut interpreter("sx"), r":matrix \x:B. approx(1.001) * x");
    assert_contains(&shown(&replies), "≈0.002001");
}

#[test]
fn a_result_in_another_basis_is_named_as_a_vector_where_that_is_shorter() {
    let said = |term| shown(&succeed(&mut interpreter("sx"), term));
    assert!(said("H (H |0>)").contains("As a vector this is |0⟩."));
    assert!(said("|1> @ H (H |1>)").contains("As a vector this is |11⟩."));
    assert!(said("|+> - cast |+>").contains("As a vector this is 𝟎."));
    assert!(!said("H |0>").contains("vector") && !said("Bell |00>").contains("vector"));
}

#[test]
fn a_program_that_ends_in_the_zero_vector_says_why() {
    for command in ["", ":dist", ":sample 10"] {
        let line = format!(r"{command} (\x:B^2. hd x) (castl measure |+->)");
        let said = shown(&succeed(&mut interpreter("sx"), &line));
        assert!(said.contains("cancel"), "{said}");
    }
}
