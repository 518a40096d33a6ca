//! A statement takes from the scope what it needs, however much else has been declared.

use serde_json::Value;

use crate::support::{assert_contains, fail, interpreter, last_json, shown, succeed};

const PROVED: &str = "the kernel has checked";

/// The line so many times, with each `#` counting from 1.
fn numbered(line: &str, count: usize) -> String {
    (1..=count).map(|number| line.replace('#', &number.to_string()) + "\n").collect()
}

fn context(node: &Value) -> Vec<&str> {
    let variables = node["context"].as_array().expect("a context").iter();
    variables.map(|variable| variable["name"].as_str().expect("a name")).collect()
}

#[test]
fn a_judgement_holds_the_assumptions_that_it_uses_in_their_order() {
    for calculus in ["lambda2", "additive", "vectorial"] {
        let script = "assume a : A\nassume idle : I\nassume f : A -> C\n:tree y : Y |- f a";
        let reply = last_json(&mut interpreter(calculus), script);
        assert_eq!(context(&reply["tree"]), ["a", "f", "y"]);
    }
}

#[test]
fn an_unused_assumption_still_keeps_its_type_variable_from_being_generalised() {
    let mut interpreter = interpreter("lambda2");
    let ty = |reply: Value| reply["type"].as_str().map(str::to_owned);
    let general = last_json(&mut interpreter, r":type \y:U. y");
    let fixed = last_json(&mut interpreter, "assume x : U\n:type \\y:U. y");
    let freed = last_json(&mut interpreter, "assume x : V\n:type \\y:U. y");
    assert_eq!(ty(fixed).as_deref(), Some("U -> U"));
    assert_eq!(ty(general), ty(freed));
}

#[test]
fn the_inhabitant_under_a_zero_is_in_every_context() {
    let mut interpreter = interpreter("vectorial");
    succeed(&mut interpreter, "assume u : U\nassume v : V\nlet zero : 0 * V = null");
    for term in ["u + null", "u + zero"] {
        let tree = &last_json(&mut interpreter, &format!(":tree {term} : U + 0 * V"))["tree"];
        for node in [tree, &tree["premises"][0]] {
            assert_eq!(context(node), ["v", "u"]);
        }
    }
}

#[test]
fn a_proof_by_hand_may_take_any_assumption_for_an_inhabitant() {
    let declarations = "assume u : U\nassume v : V\nlet zero : 0 * V = null";
    for (term, replies) in [("null", "null v\nax"), ("null", "auto"), ("zero", "def")] {
        let proof = format!(":prove \\v. u + {term} : W -> U + 0 * V\narrow_i\nsum_i U\nax");
        let script = format!("{declarations}\n{proof}\n{replies}");
        assert_contains(&shown(&succeed(&mut interpreter("vectorial"), &script)), PROVED);
    }
}

#[test]
fn a_proof_cannot_generalise_the_type_of_an_assumption_that_it_takes_later() {
    let script = "assume x : X\n:prove null : 0 * (forall X. X)\nnull x\nforall_i\nax";
    assert_contains(&fail(&mut interpreter("vectorial"), script), "does not apply");
}

#[test]
fn an_old_inhabitant_is_found_among_many_newer_names() {
    let old = "assume f : V -> U\nassume v : V\nassume w : W\n";
    let newer = numbered("assume g# : A# -> W\nlet d# = g#", 150);
    succeed(&mut interpreter("vectorial"), &format!("{old}{newer}assert null : 0 * U + 0 * W"));
}

#[test]
fn hiding_a_variable_reaches_a_definition_that_uses_very_many() {
    let sum: Vec<_> = (1..=40).map(|number| format!("x{number}")).collect();
    let script = numbered("assume x# : U", 40) + &format!("let all = {}\n", sum.join(" + "));
    succeed(&mut interpreter("vectorial"), &(script + "assume x7 : V\nassert all : 40 * U"));
}

#[test]
fn each_hidden_variable_gets_a_name_of_its_own() {
    let script = numbered("assume x : U#\nlet d# = x", 20) + &numbered("assert d# : U#", 20);
    succeed(&mut interpreter("lambda2"), &script);
}

#[test]
fn a_result_is_named_only_after_a_definition_with_its_very_scalars() {
    let mut interpreter = interpreter("lineal");
    succeed(&mut interpreter, &numbered(r"let by# = \x. #/7 * x", 9));
    assert_contains(&shown(&succeed(&mut interpreter, r"\y. 3/7 * y")), "by3");
    let approximate = shown(&succeed(&mut interpreter, r"\y. approx(3/7) * y"));
    assert!(!approximate.contains("by3"), "{approximate}");
}
