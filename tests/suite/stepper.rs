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

#[test]
fn steps_are_counted_and_a_rule_picks_its_redex() {
    let mut interpreter = interpreter("sx");
    let position = last_json(&mut interpreter, ":step hd |01> @ tl |01> @ H |0>\ntail");
    assert!(position["term"] == "hd |01> @ |1> @ H |0>" && position["number"] == 1);
    assert_contains(&fail(&mut interpreter, "tail"), "does not apply");
    assert_contains(&shown(&succeed(&mut interpreter, "next 2")), "Steps 2 to 3, in H");
}

#[test]
fn over_takes_the_next_call_whole_and_out_finishes_the_one_under_way() {
    let mut interpreter = interpreter("sx");
    let mut term_after = |replies| last_json(&mut interpreter, replies)["term"].clone();
    assert_eq!(term_after(":step NOT (NOT (|0> + 2 * |1>))\nover"), "NOT (|1> + 2*|0>)");
    assert_eq!(
        term_after("quit\n:step SWAP (Bell |00>)\nuntil H\nover"),
        "SWAP (CNOT (|+> @ tl |00>))"
    );
    assert_eq!(term_after("out"), "SWAP (1/sqrt(2)*|00> + 1/sqrt(2)*|11>)");
    assert_contains(&fail(&mut interpreter, "out"), "no call has started");
}

#[test]
fn until_stops_before_a_call_or_a_measurement() {
    let mut interpreter = interpreter("sx");
    let position = last_json(&mut interpreter, ":step teleport |1>\nuntil measure");
    assert_eq!(position["within"], serde_json::json!(["teleport", "Alice"]));
    assert!(position["steps"].as_array().unwrap().iter().all(|step| step["rule"] == "proy"));
    assert_eq!(last_json(&mut interpreter, "until CZ")["within"][1], "Bob");
    assert_contains(&fail(&mut interpreter, "until Alise"), "`Alice`");
    assert_contains(&shown(&succeed(&mut interpreter, "until Alice")), "ended before");
}

#[test]
fn hidden_steps_go_and_come_back_with_the_step_before_them() {
    let mut interpreter = interpreter("sx");
    let script = ":set hide vector\n:step 2 * (\\x:B. 3 * (x + x)) |0>\nnext";
    let screen = shown(&succeed(&mut interpreter, script));
    assert!(screen.contains("12·|0⟩") && screen.contains("after 3 hidden steps"), "{screen}");
    assert_eq!(last_json(&mut interpreter, "back")["number"], 0);
}

#[test]
fn what_changed_is_marked_under_the_term() {
    let screen = shown(&succeed(&mut interpreter("lambda"), ":step f ((\\x. x x) y) z\nnext"));
    assert_contains(&screen, "β →  f (y y) z\n       ~~~~~\n");
}

#[test]
fn the_redex_and_the_menu_fit_24_rows_however_large_the_term() {
    let sum: Vec<String> = (0..60).map(|n| format!("{} * CNOT (H |0> @ |1>)", n + 2)).collect();
    let deep = (0..80).fold("|0>".to_owned(), |term, _| format!("NOT ({term})"));
    for term in [sum.join(" + "), deep, "measure^6 |++++++>".into()] {
        let replies = succeed(&mut interpreter("sx"), &format!(":step {term}\nnext\nnext"));
        for screen in replies.iter().map(|reply| reply.output()) {
            assert!(screen.lines().count() < 24, "{screen}");
            assert!(screen.contains(" 1  ") || screen.contains("normal form"), "{screen}");
        }
    }
}

#[test]
fn the_quiz_says_whether_the_term_or_the_rule_is_wrong() {
    let mut interpreter = interpreter("sx");
    succeed(&mut interpreter, ":step --quiz NOT (2 * |1>)");
    for (answer, fault) in [
        ("NOT (2 * |1>) by one", "same term"),
        ("2 * |0> by beta_b", "in 3 steps"),
        ("4 * NOT |1> by lin_r_scale", "does apply"),
        ("4 * NOT |1> by head", "`head` does not apply"),
        ("2 * NOT |1> by beta_b", "the term is right, but"),
    ] {
        assert_contains(&fail(&mut interpreter, answer), fault);
    }
    succeed(&mut interpreter, "lin_r_scale\n2 * (if |1> then |0> else |1>)\nby beta_b");
    let screen = shown(&succeed(&mut interpreter, "2 * |0> by if_1"));
    assert_contains(&screen, "Right answers: 3. Wrong answers: 5.");
    assert_eq!(interpreter.prompt(), "sx> ");
}

#[test]
fn the_quiz_takes_any_possible_step_and_def_only_where_a_name_is_unfolded() {
    let mut interpreter = interpreter("sx");
    succeed(&mut interpreter, ":step --quiz hd |01> @ H |0>");
    assert_contains(&fail(&mut interpreter, "hd |01> @ H |0> by def"), "same term");
    succeed(&mut interpreter, "hd |01> @ (\\y:B. if y then |-> else |+>) |0> by def\nback\nskip");
    assert_contains(&shown(&succeed(&mut interpreter, "hint\nhint")), "`def`");
}

#[test]
fn def_unfolds_a_name_and_nothing_else() {
    for script in [
        "assert y --> y by def",
        r"assert (\x. x) y --> id y by def",
        "let a = \\x y. y\n:step --quiz a u v\nfalse u v by def",
    ] {
        fail(&mut interpreter("lambda"), script);
    }
}

#[test]
fn a_quiz_captures_no_variable_and_calls_only_a_normal_form_that() {
    let said = |script| shown(&succeed(&mut interpreter("lambda"), script));
    assert_contains(
        &said(":step --quiz (\\y. \\x. (\\z. z) (y x)) x\nskip\nhint"),
        "at (λz. z) (x x')",
    );
    assert_contains(&said(":set strategy name\n:step --quiz \\x. (\\y. y) x"), "strategy stops");
}
