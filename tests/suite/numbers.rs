//! Exact and approximate numbers, as a user sees them.

use std::process::Command;

use crate::support::{interpreter, project, shown, succeed};

fn output(script: &str) -> String {
    shown(&succeed(&mut interpreter("sx"), script))
}

#[test]
fn an_approximate_number_shows_only_the_digits_that_it_has() {
    let cases = [
        ("exp(100)", "≈2.688e43"),
        ("exp(-100)", "≈3.72e-44"),
        ("exp(10)", "≈2.203e4"),
        ("sin(3.1415926535)", "≈8.979e-11"),
        ("sqrt(cos(1) - cos(1))", "≈0"),
        ("cos(cos(1) - cos(1))", "≈1"),
    ];
    for (scalar, shown) in cases {
        assert_eq!(output(scalar).trim_end(), shown);
        assert_eq!(output(shown).trim_end(), shown);
    }
}

#[test]
fn a_result_that_has_lost_its_mark_says_so() {
    for term in ["|0> + (1 - cos(1/10^5)) * |1>", "cos(1/10^5) * |0>"] {
        assert!(output(term).contains("This result is approximate"), "{term}");
        assert!(output(&format!(":state {term}")).contains("≈1"), "{term}");
        assert!(output(&format!(":dist measure ({term})")).starts_with("≈1"), "{term}");
    }
    let combination = r"(\x. x) + (1 - cos(1/10^5)) * (\x y. x)";
    assert!(shown(&succeed(&mut interpreter("lineal"), combination)).contains("is approximate"));
    assert!(!output("if |0> then cos(1) * |1> else |0>").contains("approximate"));
}

#[test]
fn measuring_an_exact_state_leaves_an_exact_one() {
    let gates = ["H, 2, 1", "T, 2, 1", "H, 2, 1", "CNOT, 2, 1, 2", "H, 2, 1", "T, 2, 2", "H, 2, 2"];
    let (mut state, mut shown) = ("|00>".to_owned(), String::new());
    for gate in gates.iter().cycle().take(24) {
        state = format!("lift({gate}) ({state})");
        shown += &output(&format!(":dist measure ({state})"));
    }
    assert!(shown.contains("√(") && !shown.contains('≈'), "{shown}");
}

#[test]
#[ignore = "needs python-flint, which .ci/install provides"]
fn random_expressions_agree_with_flint() {
    let run = Command::new(project("target/python/bin/python"))
        .arg(project("tests/oracle/exact_numbers.py"))
        .arg(env!("CARGO_BIN_EXE_lamket"))
        .output()
        .expect("the Python of .ci/install");
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
}
