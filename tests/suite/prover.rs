//! `:prove`, driven as a script drives it.

use crate::support::{
    assert_contains, binary, fail, interpreter, json, last_json, piped, shown, succeed, utf8,
};

const PROVED: &str = "the kernel has checked";

#[test]
fn a_proof_is_built_a_rule_at_a_time() {
    let mut interpreter = interpreter("sx");
    let script = ":prove \\x:B. x @ |+> : B => B * X\narrow_i\nprod_i\nax";
    assert!(!shown(&succeed(&mut interpreter, script)).contains(PROVED));
    assert_contains(&shown(&succeed(&mut interpreter, "ket_plus")), PROVED);
    assert_eq!(interpreter.prompt(), "sx> ");
}

#[test]
fn a_wrong_rule_is_refused_and_back_undoes_a_right_one() {
    let mut interpreter = interpreter("sx");
    fail(&mut interpreter, ":prove |0> @ |1> : B * B\nket_0");
    fail(&mut interpreter, "prod_i\nket_1");
    fail(&mut interpreter, "ket_0\nback\nket_1");
    assert_contains(&shown(&succeed(&mut interpreter, "ket_0\nket_1")), PROVED);
}

#[test]
fn any_open_goal_may_be_proved_first() {
    for (calculus, start, second) in [
        ("sx", ":prove |0> @ |1> : B * B\nprod_i", "ket_1"),
        ("additive", ":prove u : U, v : V |- u + v : U + V\nsum_i U", "auto"),
    ] {
        let mut interpreter = interpreter(calculus);
        succeed(&mut interpreter, start);
        fail(&mut interpreter, "goal 3");
        let tree = last_json(&mut interpreter, &format!("goal 2\n{second}"));
        let is_open = |position: usize| tree["tree"]["premises"][position]["open"] == true;
        assert!(is_open(0) && !is_open(1), "{tree}");
        assert_contains(&shown(&succeed(&mut interpreter, "auto")), PROVED);
    }
}

#[test]
fn a_rule_asks_for_what_it_needs() {
    let goal = ":prove (\\x. x) p : P\n";
    for replies in ["arrow_e\nP\nauto\nauto", "arrow_e P\nauto\nauto"] {
        let script = format!("assume p : P\n{goal}{replies}");
        assert_contains(&shown(&succeed(&mut interpreter("lambda2"), &script)), PROVED);
    }
}

#[test]
fn a_wrong_answer_is_asked_for_again() {
    let mut interpreter = interpreter("sx");
    let script = ":prove (\\x:B. x) |1> : B\narrow_e\nB => B";
    assert_contains(&fail(&mut interpreter, script), "again");
    assert_contains(&shown(&succeed(&mut interpreter, "B\nauto\nauto")), PROVED);
}

#[test]
fn a_subtyping_is_a_goal() {
    let script = ":prove S(B) <: S(S(B))\nsub_S\nsub_span";
    assert_contains(&shown(&succeed(&mut interpreter("sx"), script)), PROVED);
}

#[test]
fn a_hint_names_a_rule_that_works() {
    let replies = succeed(&mut interpreter("sx"), ":prove \\x:B. x : B => B\nhint");
    assert_contains(&shown(&replies), "`arrow_i`");
}

#[test]
fn a_proof_cannot_be_dropped_in_silence() {
    for next in [":prove |1> : B", ":step |1>", ":calculus scalar"] {
        let replies = interpreter("sx").run(&format!(":prove |0> : B\n{next}"));
        let failures: Vec<_> = replies.into_iter().filter(|reply| !reply.is_ok()).collect();
        assert_contains(&shown(&failures), "left unfinished");
    }
}

#[test]
fn a_false_goal_cannot_be_closed() {
    fail(&mut interpreter("sx"), ":prove |+> : B\nauto");
}

#[test]
fn an_exported_proof_replays_and_an_unfinished_one_fails() {
    let home = tempfile::tempdir().unwrap();
    let script = "let k = |1>\n:prove k @ |0> : B * B\nprod_i\nauto\nket_0\n:export proof.lk";
    assert!(piped(&mut binary(home.path()), script).status.success());
    let replay = piped(binary(home.path()).arg("proof.lk"), "");
    assert_eq!(replay.status.code(), Some(0));
    assert_contains(utf8(&replay.stdout), PROVED);

    let unfinished = piped(&mut binary(home.path()), ":prove |00> : B * B\nprod_i\nket_0");
    assert_eq!(unfinished.status.code(), Some(1));
}

#[test]
fn a_proof_that_leans_on_a_tolerance_is_never_called_proved() {
    for (goal, replies, stands) in [
        ("2 * u : (2 + 1/10^11) * U", "equiv approx(1) * U + U\nauto", false),
        ("2 * u : 2 * U", "equiv approx(1) * U + U\nauto", true),
        ("2 * U <: (2 + 1/10^11) * U", "trans approx(1) * U + U\nequiv\nequiv", false),
        ("approx(2) * u : 2 * U", "auto", true),
    ] {
        let replies =
            interpreter("vectorial").run(&format!("assume u : U\n:prove {goal}\n{replies}"));
        let last = replies.last().unwrap();
        assert_eq!((last.is_ok(), &json(last)["approximate"]), (stands, &true.into()), "{goal}");
        assert!(!shown(&replies).contains("Proved"), "{goal}");
    }
}

#[test]
fn only_what_rests_on_rounding_is_marked_approximate() {
    for (calculus, statement, expected) in [
        ("vectorial", ":type approx(2) * true", true),
        ("vectorial", ":sub approx(2) * True <: Bool + Bool", true),
        ("scalar", "let half = approx(0.5) * true", true),
        ("vectorial", ":tree sqrt(2) * true", false),
        ("sx", ":tree approx(2) * |0>", false),
    ] {
        let reply = last_json(&mut interpreter(calculus), statement);
        assert_eq!(reply["approximate"] == true, expected, "{statement}");
    }
}

#[test]
fn a_proof_of_an_order_shows_every_link() {
    for calculus in ["scalar", "additive", "vectorial"] {
        let mut interpreter = interpreter(calculus);
        let goal = ":prove (forall X Y. X -> Y -> X) <: forall X. X -> X -> X";
        for replies in ["forall_e", "forall_i\nforall_e", "auto"] {
            let proved = last_json(&mut interpreter, &format!("{goal}\n{replies}"));
            let nodes =
                std::iter::successors(Some(&proved["tree"]), |node| node["premises"].get(0));
            let rules: Vec<_> = nodes.map(|node| &node["rule"]).collect();
            assert_eq!(rules, ["forall_i", "forall_e", "forall_e"]);
        }
    }
    let script = "assume x : forall X. X\n:prove 4 * A <: 2 * A + 3 * C\nbelow_fact";
    let premises = &last_json(&mut interpreter("vectorial"), script)["tree"]["premises"];
    assert_eq!(premises[0]["term"], premises[1]["term"]);
    assert_eq!([&premises[0]["type"], &premises[1]["type"]], ["4*A", "2*A + 3*C"]);
}

#[test]
fn a_disabled_rule_is_named_wherever_a_derivation_needs_it() {
    for (calculus, rule, script, culprit) in [
        ("sx", "C", r"\x:B. x @ x", "that was found"),
        ("sx", "C", "CNOT |00>", "of CNOT"),
        ("sx", "cast_beside_span", ":type teleport", "of teleport"),
        ("sx", "error_any_type", "assert error : B => B", "that was found"),
        ("sx", "ket_Q", r"(\x:Q|0>. x) |0>", "that was found"),
        ("sx", "sub_basis_mixed", "assert X * S(B) <: S(B * S(B))", "that was found"),
        ("sx", "W", ":prove x : B |- |0> : B\nket_0", "does not apply"),
        ("vectorial", "forall_i", ":type true", "of true"),
        ("vectorial", "forall_i", ":prove true : True\ndef", "of true"),
        ("vectorial", "below_zero", "assert U <: U + 0 * V", "that was found"),
    ] {
        succeed(&mut interpreter(calculus), script);
        let refusal = fail(&mut interpreter(calculus), &format!(":disable {rule}\n{script}"));
        assert_contains(&refusal, &format!("`{rule}`"));
        assert_contains(&refusal, culprit);
    }
}

#[test]
fn a_type_is_found_without_a_rule_that_only_tidies_it() {
    for (calculus, rule, term, ty) in [
        ("sx", "sub_idem", "2 * (2 * |0>)", "S(S(B))"),
        ("vectorial", "equiv", "u : U |- u + u", "U + U"),
        ("scalar", "forall_i", r"\x:U. x", "U -> U"),
        ("lambda2", "forall_i", r"\x. x", "X -> X"),
    ] {
        let script = format!(":disable {rule}\n:type {term}");
        assert_eq!(last_json(&mut interpreter(calculus), &script)["type"], ty);
    }
}

#[test]
fn an_answer_that_cannot_be_right_is_refused_for_what_it_is() {
    let start = ":prove u : U, v : V |- u + v : U + V\nsum_i";
    let refusal = |answer| fail(&mut interpreter("vectorial"), &format!("{start}\n{answer}"));
    assert_contains(&refusal("ax"), "`ax` is a rule");
    assert_contains(&refusal("W"), "W is no part of U + V");
}

#[test]
fn a_goal_with_no_derivation_is_called_that() {
    for reply in ["hint", "auto"] {
        let script = format!(":prove H |+> : S(B)\narrow_e X\n{reply}");
        let refusal = fail(&mut interpreter("sx"), &script);
        assert_contains(&refusal, "this goal has no derivation");
        assert_contains(&refusal, "`back`");
    }
}

#[test]
fn a_change_of_rules_says_that_an_open_proof_keeps_its_own() {
    let replies = succeed(&mut interpreter("sx"), ":prove |0> : B\n:disable ket_0\nket_0");
    assert_contains(&replies[1].diagnostics(), "keeps the rules");
}
