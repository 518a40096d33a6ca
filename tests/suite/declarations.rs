//! Names: hiding them, failing to define them, and keeping them apart by calculus.

use crate::support::{assert_contains, fail, interpreter, last_json, succeed};

#[test]
fn the_users_of_a_hidden_name_keep_their_meaning() {
    let script = "let k = |0>\nlet both = k @ k\nlet k = |1>\nassert both = |00>\nassert k = |1>";
    succeed(&mut interpreter("sx"), script);
}

#[test]
fn the_users_of_a_hidden_variable_keep_their_meaning() {
    let script = "assume p : P\nlet twice = p + p\nassume p : Q\nassert twice : 2*P\nassert p : Q";
    let mut interpreter = interpreter("scalar");
    succeed(&mut interpreter, script);
    succeed(&mut interpreter, "refute twice = 2*p\nlet p = 3*p\nassert p : 3*Q");
}

#[test]
fn a_failed_statement_changes_nothing() {
    let mut interpreter = interpreter("sx");
    fail(&mut interpreter, "let k = |0>\nlet k = |0> |1>");
    fail(&mut interpreter, "basis Y = { |R> = |0> + |1>, |L> = |0> - |1> }");
    succeed(&mut interpreter, "assert k = |0>");
    fail(&mut interpreter, "|R>");
}

#[test]
fn each_calculus_keeps_its_own_definitions() {
    let script = r"let it = |1>
:calculus lambda
let it = \x. x
:calculus sx
assert it = |1>
:calculus lambda
assert it y = y";
    succeed(&mut interpreter("sx"), script);
}

#[test]
fn a_file_can_be_run_twice() {
    let script = "basis Y = { |R> = (|0> + i*|1>)/sqrt(2), |L> = (|0> - i*|1>)/sqrt(2) }
amplitudes a b";
    let mut interpreter = interpreter("sx");
    succeed(&mut interpreter, &format!("{script}\nlet old = a*|R> + b*|L>\n{script}"));
    succeed(&mut interpreter, "assert old = a*|R> + b*|L>");
}

#[test]
fn an_open_quantum_term_is_typed_but_not_reduced() {
    let mut interpreter = interpreter("sx");
    assert_eq!(last_json(&mut interpreter, "assume q : S(B)\nmeasure q")["type"], "B");
    assert_contains(&fail(&mut interpreter, ":trace measure q"), "closed terms");
}

#[test]
fn a_value_is_shown_with_a_type_that_it_has() {
    let mut interpreter = interpreter("vectorial");
    let script = "assume u : U\nassume v : V\nu + v - v";
    let reply = last_json(&mut interpreter, script);
    assert_eq!((&reply["term"], &reply["type"]), (&"u".into(), &"U".into()));
}

#[test]
fn a_scalar_replaces_an_approximation_of_itself() {
    let replies = succeed(&mut interpreter("sx"), "let a = approx(0.5)\nlet a = 1/2\na");
    assert_eq!(replies[2].output(), "1/2  # ≈0.5\n");
}

#[test]
fn a_multiple_of_a_hidden_unknown_is_not_listed_as_one() {
    let replies = succeed(&mut interpreter("sx"), "scalar c\n:list\nlet c = 2*c\n:list");
    assert_contains(&replies[1].output(), "an unknown");
    assert_contains(&replies[3].output(), "= 2");
}

#[test]
fn a_hidden_inhabitant_keeps_the_types_that_rest_on_it() {
    let script = r"assume x : C
assume h : (A -> 0 * C) -> D
let r = h (\u. null)
let n : 0 * C = null
let m = n
assume x : F";
    let mut interpreter = interpreter("vectorial");
    succeed(&mut interpreter, script);
    succeed(&mut interpreter, "assert r : D\nassert x' : C\nassert x : F");
    assert_eq!(last_json(&mut interpreter, ":type m")["type"], "0*C");
    succeed(&mut interpreter, "assume y : G\nlet y : 0 * G = null\nassert y : 0 * G");
}

#[test]
fn a_written_context_cannot_capture_a_variable_of_a_definition() {
    for (calculus, old, new) in [("vectorial", "C", "D"), ("sx", "S(B)", "B")] {
        for command in [":tree", ":prove"] {
            let script = format!("assume x : {old}\nlet z = x\n{command} x : {new} |- z : {new}");
            assert_contains(&fail(&mut interpreter(calculus), &script), "defined with it");
        }
    }
}

#[test]
fn what_is_hidden_prints_under_a_name_that_reads_back() {
    let mut vectorial = interpreter("vectorial");
    succeed(&mut vectorial, "assume a : A\nassume b : A'\ntype A = D -> D");
    assert_eq!(last_json(&mut vectorial, ":type a")["type"], "A''");
    succeed(&mut vectorial, "assert a : A''\nrefute b : A''\ntype A'' = D\nassert a : A1");

    for hider in ["let y = true", "scalar y"] {
        succeed(&mut interpreter("lineal"), &format!("let k = y\n{hider}\nassert k = y'"));
    }

    let mut sx = interpreter("sx");
    let script = "scalar a\nlet u = a * |0>\namplitudes a b\nu + a * |1>";
    assert_eq!(last_json(&mut sx, script)["term"], "a'*|0> + a*|1>");
    succeed(&mut sx, "assert u = a' * |0>");
}

#[test]
fn a_primed_name_is_listed() {
    let mut interpreter = interpreter("scalar");
    succeed(
        &mut interpreter,
        "scalar a\nassume x : U\nlet y = x\nlet a = 2\nlet x = y\ntype U = V",
    );
    for (name, what) in [("a'", "unknown"), ("x'", "variable of type U'"), ("U'", "type variable")]
    {
        for command in [":list".into(), format!(":list {name}")] {
            assert_contains(
                &succeed(&mut interpreter, &command)[0].output(),
                &format!("hidden {what}"),
            );
        }
    }
}

#[test]
fn an_undeclared_amplitude_is_told_how_to_declare_it() {
    let help = |calculus, term| fail(&mut interpreter(calculus), term);
    assert_contains(&help("sx", "teleport (a*|0> + |1>)"), "`scalar a`");
    assert!(!help("additive", "a").contains("`scalar a`"));
}
