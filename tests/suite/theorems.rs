//! `:test`, in every calculus.

use serde_json::Value;

use crate::support::{assert_contains, fail, interpreter, json, last_json, shown, succeed};

const FURTHER_BASES: &str = "
basis Y = { |R> = (|0> + i * |1>)/sqrt(2), |L> = (|0> - i * |1>)/sqrt(2) }
basis Z = { |0>, |m> = -|1> }
";

/// No counterexample, and no theorem or reduction rule that the terms left untried.
#[track_caller]
fn passes(calculus: &str, declarations: &str) {
    let report = last_json(&mut interpreter(calculus), &format!("{declarations}:test 200"));
    assert_eq!(report["counterexample"], Value::Null);
    assert_eq!((&report["terms"], &report["slips"]), (&200.into(), &0.into()));
    assert!(report["set_aside"].as_u64().is_some_and(|terms| terms <= 10));
    for group in ["theorems", "reduction_rules"] {
        for (name, terms) in report[group].as_object().expect("counts by name") {
            assert_ne!(*terms, 0, "no term tried {name}");
        }
    }
}

#[test]
fn lambda_sx_with_further_and_shared_bases() {
    passes("sx", FURTHER_BASES);
}

macro_rules! calculi {
    ($($test:ident)*) => {$(
        #[test]
        fn $test() {
            passes(&stringify!($test).replace('_', "-"), "");
        }
    )*};
}

calculi! {
    lineal lineal_star scalar barycentric lambda2 additive additive_str fpairs vectorial
    vectorial_star lambda
}

/// The counterexample with which a script must end.
#[track_caller]
fn counterexample(calculus: &str, script: &str) -> Value {
    let replies = interpreter(calculus).run(script);
    let report = json(replies.last().expect("a reply"));
    assert!(report["ok"] == false && report["counterexample"].is_object(), "{}", shown(&replies));
    report["counterexample"].clone()
}

#[test]
fn random_terms_find_what_these_repairs_mend() {
    for (repair, theorems) in [
        ("rebase", &["progress"][..]),
        ("any_body", &["progress"]),
        ("any_zero", &["progress"]),
        ("sub_basis_mixed", &["preservation"]),
        ("error_any_type", &["preservation"]),
        ("strict_product", &["preservation", "progress"]),
        ("lin_by_domain", &["preservation", "progress", "confluence"]),
    ] {
        let found = counterexample("sx", &format!(":disable {repair}\n:test 500"));
        assert!(theorems.iter().any(|theorem| found["theorem"] == *theorem), "{repair}: {found}");
    }
}

#[test]
fn a_rule_of_ones_own_is_refuted_by_a_sum_of_two_terms() {
    let found = counterexample("vectorial", "rule collapse: ?t + ?t --> ?t\n:test --all 5");
    assert_eq!((&found["term"], &found["certain"]), (&"u + u".into(), &true.into()));
}

#[test]
fn the_smallest_stuck_term_comes_with_its_steps() {
    let found = counterexample("sx", ":disable lin_r_add\n:test progress --all 4");
    assert_eq!(found["term"], "(\\x:B. x) |+>");
    assert_eq!(found["traces"][0]["steps"][0]["rule"], "rebase");
}

#[test]
fn diverging_steps_are_both_shown() {
    let found = counterexample("lineal", ":disable cond_beta\n:test confluence 500");
    let end = |side: usize| found["traces"][side]["steps"].as_array().and_then(|all| all.last());
    assert_ne!(end(0).expect("steps")["term"], end(1).expect("steps")["term"]);
}

#[test]
fn theorem_18_of_additive_fails_as_published() {
    let found = counterexample("additive-str", ":test simulation --all 3 --published");
    assert_contains(found["term"].as_str().expect("a term"), "null");
    succeed(&mut interpreter("additive-str"), ":test simulation --all 5");
}

#[test]
fn random_terms_reach_results_that_lose_their_type() {
    for calculus in ["scalar", "additive-str", "fpairs", "vectorial"] {
        let report = last_json(&mut interpreter(calculus), ":test result 12");
        assert_ne!(report["noted"], 0, "{calculus}");
    }
}

#[test]
fn a_test_refuses_what_it_cannot_do() {
    for (command, complaint) in [
        (":test progres", "did you mean `progress`"),
        (":test simulation", "has no theorem"),
        (":test 5 --all 3", "one number"),
        (":test --all 0", "a size"),
        (":set terms 50\n:test --all 9", "no counterexample up to size 1"),
    ] {
        assert_contains(&fail(&mut interpreter("sx"), command), complaint);
    }
}
