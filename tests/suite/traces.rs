//! `:trace` at each grain.

use lamket::Interpreter;
use rand::rngs::ChaCha8Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use serde_json::Value;

use crate::support::{assert_contains, fail, interpreter, last_json, shown, succeed};

const TELEPORT: &str = "teleport (a*|0> + b*|1>)";

fn with_amplitudes() -> Interpreter {
    let mut interpreter = interpreter("sx");
    succeed(&mut interpreter, "amplitudes a b");
    interpreter
}

fn list(value: &Value) -> &[Value] {
    value["steps"].as_array().expect("steps")
}

fn words(value: &Value) -> &str {
    value.as_str().expect("a string")
}

fn calls(interpreter: &mut Interpreter, operand: &str) -> Vec<String> {
    let trace = last_json(interpreter, &format!(":trace --calls {operand}"));
    list(&trace).iter().filter_map(|line| Some(line["call"].as_str()?.to_owned())).collect()
}

#[test]
fn teleportation_fits_a_screen_and_names_every_gate_in_two() {
    for seed in 1..=8 {
        for (flags, rows) in [("--calls", 24), ("--calls --into Alice,Bob", 50)] {
            let script = format!(":set seed {seed}\n:trace {flags} {TELEPORT}");
            let screen = shown(&succeed(&mut with_amplitudes(), &script));
            assert!(screen.lines().count() <= rows, "{screen}");
        }
    }
    assert_eq!(calls(&mut with_amplitudes(), TELEPORT), ["Bell", "Alice", "Bob"]);
    let gates = calls(&mut with_amplitudes(), &format!("{TELEPORT} --into Alice, Bob"));
    assert_eq!(gates, ["Bell", "CNOT", "H", "CNOT", "CZ"]);
}

#[test]
fn a_gate_on_a_superposition_is_one_line() {
    let mut sx = interpreter("sx");
    assert_eq!(calls(&mut sx, "H (H |0>)"), ["H", "H"]);
    assert_eq!(calls(&mut sx, "H (|0> + 2 * |1>)"), ["H"]);
    assert_eq!(calls(&mut sx, "lift(CNOT, 3, 3, 1) |+++>"), ["CNOT"]);
    assert_eq!(calls(&mut sx, "Bell |++>"), ["H", "CNOT"]);
    succeed(&mut sx, r"let c = \x:B^3. lift(T, 3, 2) (lift(CZ, 3, 1, 2) (lift(H, 3, 2) x))");
    assert_eq!(calls(&mut sx, "c |+-+>"), ["H", "CZ", "T"]);
    assert_eq!(calls(&mut sx, "--types c |+-+>"), ["H", "CZ", "T"]);
    assert_eq!(calls(&mut interpreter("lineal"), "2 * H (true + 3 * false)"), ["H"]);
}

#[test]
fn each_gate_of_a_circuit_is_one_line() {
    let mut sx = interpreter("sx");
    succeed(&mut sx, "let classical = circuit(2) { CNOT on 1, 2; X on 1; SWAP on 2, 1 }");
    for (operand, gates) in [
        ("circuit(2) { H on 1..2; CZ on 1, 2 } (|00> + |11>)", &["H", "H", "CZ"][..]),
        ("classical |++>", &["CNOT", "X", "SWAP"]),
        ("GHZ(3) |+00>", &["H", "CNOT", "CNOT"]),
        ("(H >> Rz(pi/3) >> T^2) |+>", &["H", "Rz(pi/3)", "T", "T"]),
        ("ctrl(H) |++>", &["ctrl(H)"]),
        ("--into GHZ measure (GHZ(2) |00>)", &["H", "CNOT"]),
    ] {
        assert_eq!(calls(&mut sx, operand), gates, "{operand}");
    }
    check_coarse_trace(&mut sx, "--calls", "classical |+1>");
    check_coarse_trace(&mut sx, "--calls", "QFT(2) |+1>");
}

#[test]
fn a_measurement_has_its_own_line() {
    let trace = last_json(&mut with_amplitudes(), &format!(":trace --calls {TELEPORT}"));
    let measures = |line: &&Value| list(line).iter().any(|step| step["rule"] == "proy");
    let lines: Vec<&Value> = list(&trace).iter().filter(measures).collect();
    assert_eq!(lines.len(), 2, "Alice measures, and then her bits are read again");
    assert!(lines.iter().all(|line| list(line).len() == 1 && line["call"].is_null()));
}

#[test]
fn into_refuses_what_is_not_defined_and_says_what_is_not_called() {
    assert_contains(&fail(&mut interpreter("sx"), ":trace --into Alcie H |0>"), "`Alice`");
    assert_contains(&fail(&mut interpreter("sx"), ":trace H |0> --into"), "needs a value");
    let replies = succeed(&mut interpreter("sx"), ":trace --into Bob H |0>");
    assert_contains(&replies[0].diagnostics(), "never called");
}

/// The inner steps are a reduction, as long as the plain trace, and with the same result.
fn check_coarse_trace(interpreter: &mut Interpreter, flags: &str, term: &str) {
    let mut trace = |flags| last_json(interpreter, &format!(":set seed 7\n:trace {flags} {term}"));
    let (plain, coarse) = (trace(""), trace(flags));
    let (mut current, mut count) = (words(&coarse["term"]), 0);
    for line in list(&coarse) {
        for step in list(line) {
            let (next, rule) = (words(&step["term"]), words(&step["rule"]));
            succeed(interpreter, &format!("assert ({current}) --> ({next}) by {rule}"));
            (current, count) = (next, count + 1);
        }
        assert_eq!(line["term"], current);
    }
    assert_eq!(count, list(&plain).len(), "{term}");
    assert_eq!(list(&plain).last().unwrap_or(&plain)["term"], current, "{term}");
}

fn random_gates(rng: &mut ChaCha8Rng, mut term: String) -> String {
    for _ in 0..rng.random_range(1..=2) {
        let mut places = [1, 2];
        places.shuffle(rng);
        let [first, second] = places;
        term = match *["H", "T", "X", "Y", "CNOT", "CZ", "Bell"].choose(rng).unwrap() {
            "Bell" => format!("Bell ({term})"),
            gate @ ("CNOT" | "CZ") => format!("lift({gate}, 2, {first}, {second}) ({term})"),
            gate => format!("lift({gate}, 2, {first}) ({term})"),
        };
    }
    term
}

#[test]
fn the_inner_steps_of_a_coarse_trace_are_a_reduction_to_the_same_result() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let states = ["|01>", "|+0>", "|00> - 2 * |11>", "|10> + |10>", "(|01> - |01>) + |1->"];
    for _ in 0..12 {
        let mut sx = interpreter("sx");
        succeed(&mut sx, &format!(r"let f = \x:B^2. {}", random_gates(&mut rng, "x".into())));
        let call = format!("f ({})", states.choose(&mut rng).unwrap());
        let term = match rng.random_range(0..4) {
            0 => call,
            1 => format!("measure ({call})"),
            2 => format!("{call} + 3 * f |11>"),
            _ => random_gates(&mut rng, call),
        };
        let flags = ["--calls", "--into f", "--into f,Bell,H", "--calls --types"];
        check_coarse_trace(&mut sx, flags.choose(&mut rng).unwrap(), &term);
    }
    let booleans = ["true", "false", "true + false", "2 * true - false", "H true"];
    for calculus in ["lineal", "lineal-star", "vectorial-star"] {
        for _ in 0..3 {
            let [one, other] = [(); 2].map(|()| *booleans.choose(&mut rng).unwrap());
            let term = format!("H ({one}) + 2 * H ({other})");
            check_coarse_trace(&mut interpreter(calculus), "--calls", &term);
        }
    }
    check_coarse_trace(&mut interpreter("lambda"), "--into two", "times two (succ two)");
    check_coarse_trace(&mut with_amplitudes(), "--into Alice,Bob", TELEPORT);
}

#[test]
fn hidden_rules_are_taken_silently_and_counted() {
    let mut sx = interpreter("sx");
    let plain = last_json(&mut sx, ":trace H (2 * H |0>)");
    let is_hidden = |step: &&Value| ["def", "dist", "assoc"].contains(&words(&step["rule"]));
    let hidden = list(&plain).iter().filter(is_hidden).count();
    let screen = shown(&succeed(&mut sx, ":set hide vector def\n:trace H (2 * H |0>)"));
    assert!(!screen.contains("def") && !screen.contains("dist"), "{screen}");
    assert_contains(&screen, &format!("{hidden} of {} steps hidden", list(&plain).len()));
    let coarse = last_json(&mut sx, ":trace H (2 * H |0>)");
    assert_eq!(list(&coarse).last().unwrap()["term"], list(&plain).last().unwrap()["term"]);
    assert_contains(&fail(&mut sx, ":set hide vectors"), "`vector`");
    assert_eq!(last_json(&mut sx, ":set hide none\n:trace H (2 * H |0>)"), plain);
}

#[test]
fn types_are_shown_on_every_line_when_asked_for() {
    let screen = shown(&succeed(&mut interpreter("sx"), ":trace --types H |0>"));
    assert!(screen.lines().all(|line| line.ends_with(": 𝕏")), "{screen}");
}

#[test]
fn rules_takes_a_group() {
    let rules = |group| shown(&succeed(&mut interpreter("sx"), &format!(":rules {group}")));
    assert!(rules("typing").contains("arrow_i") && !rules("typing").contains("beta_b"));
    assert!(rules("vector").contains("fact_1") && !rules("vector").contains("beta_b"));
    assert!(rules("reduction").contains("beta_b") && !rules("reduction").contains("arrow_i"));
    assert_contains(&fail(&mut interpreter("sx"), ":rules cast"), "`casts`");
}
