//! `:step`, driven as a script drives it.

use crate::support::{assert_contains, fail, interpreter, last_json, shown, succeed};

#[test]
fn a_number_picks_a_redex_and_back_undoes_it() {
    let mut interpreter = interpreter("sx");
    let mut term_after = |replies| last_json(&mut interpreter, replies)["term"].clone();
    assert_eq!(term_after(":step hd |01> @ tl |01>\n2"), "hd |01> @ |1>");
    assert_eq!(term_after("back\n\n"), "|0> @ tl |01>");
    assert_eq!(term_after("run"), "|01>");
}

#[test]
fn a_number_picks_an_outcome_even_of_an_unknown_state() {
    let script = "amplitudes a b\n:step measure (a*|0> + b*|1>)\n2";
    assert_eq!(last_json(&mut interpreter("sx"), script)["term"], "|1>");
}

#[test]
fn until_stops_before_the_rule() {
    let script = ":step measure (hd |+0>)\nuntil proy";
    assert_eq!(last_json(&mut interpreter("sx"), script)["term"], "measure |+>");
}

#[test]
fn a_wrong_reply_leaves_the_stepper_where_it_was() {
    let mut interpreter = interpreter("sx");
    assert_contains(&fail(&mut interpreter, ":step hd |01>\n7"), "only choice 1");
    assert_contains(&fail(&mut interpreter, "bakc"), "`back`");
    assert_eq!(interpreter.prompt(), "step> ");
    succeed(&mut interpreter, "quit");
    assert_eq!(interpreter.prompt(), "sx> ");
}

#[test]
fn at_a_normal_form_a_statement_ends_the_stepping() {
    let mut interpreter = interpreter("sx");
    succeed(&mut interpreter, ":step hd |01>\nrun\nassert |0> : B");
    assert_eq!(interpreter.prompt(), "sx> ");
}

#[test]
fn teleportation_steps_to_a_measured_result() {
    let mut interpreter = interpreter("sx");
    let result = last_json(&mut interpreter, ":step teleport |1>\nrun")["term"].clone();
    let result = result.as_str().unwrap();
    succeed(&mut interpreter, &format!("assert teleport |1> = {result} with 1/4"));
}

#[test]
fn a_long_sum_can_be_stepped() {
    let script = format!(":step {}\n1", ["|0>"; 1000].join(" + "));
    let term = last_json(&mut interpreter("sx"), &script)["term"].clone();
    assert_eq!(term.as_str().unwrap().matches("|0>").count(), 999);
}

#[test]
fn a_looping_term_meets_a_limit_and_the_stepper_goes_on() {
    let mut interpreter = interpreter("lambda");
    let script = ":set trace 50\n:step (\\x. x x x) (\\x. x x x)\nrun";
    assert_contains(&fail(&mut interpreter, script), "limit of 50");
    assert_contains(&shown(&succeed(&mut interpreter, "1")), "β");
}

#[test]
fn a_refused_measurement_is_not_called_a_normal_form() {
    let replies = interpreter("sx").run("scalar a\n:trace measure (a * |0> + |1>)");
    let shown = shown(&replies);
    assert_contains(&shown, "would divide by the norm");
    assert!(!shown.contains("normal form"), "{shown}");
}

#[test]
fn a_refused_measurement_gets_the_help_that_applies() {
    for command in [":dist", ":trace"] {
        let refusal = |state| {
            fail(&mut interpreter("sx"), &format!("amplitudes a b\n{command} measure ({state})"))
        };
        assert_contains(&refusal("a * |0> + |1>"), "give the state a known norm");
        assert_contains(&refusal("a * |00> + b * |11>"), "measure every qubit");
    }
}

#[test]
fn a_sum_with_several_splits_is_said_to_have_them() {
    for command in [":redexes", ":graph"] {
        let says_so = |sum| {
            let replies = succeed(&mut interpreter("lineal-star"), &format!("{command} f ({sum})"));
            shown(&replies).contains("Any other split")
        };
        assert!(says_so("a + b + c") && !says_so("a + b"));
    }
}

#[test]
fn tree_refuses_a_term_instead_of_showing_another() {
    assert_contains(&fail(&mut interpreter("sx"), ":step H |0>\ntree |1>"), "takes only");
}

#[test]
fn a_run_that_stops_early_claims_no_steps_that_it_did_not_take() {
    let report = fail(&mut interpreter("sx"), ":set trace 2\n:step H (H |0>)\nrun");
    assert_contains(&report, "after 2 steps");
    assert!(!report.contains("first 10 steps"), "{report}");
}
