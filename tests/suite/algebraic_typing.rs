//! The search for types in the algebraic calculi, and their proofs by hand.

use lamket::Interpreter;

use crate::support::{assert_contains, fail, interpreter, last_json, options, shown, succeed};

/// With the prelude, and the variables `u : U` and `v : V`.
fn open(calculus: &str) -> Interpreter {
    let mut interpreter = interpreter(calculus);
    succeed(&mut interpreter, "assume u : U\nassume v : V");
    interpreter
}

/// Runs claims, none of which may fail. Only a `refute` that rests on a miss may warn.
#[track_caller]
fn hold(calculus: &str, claims: &[&str]) {
    let mut interpreter = open(calculus);
    for claim in claims {
        let replies = succeed(&mut interpreter, claim);
        let is_quiet = |said: String| said.is_empty() || said.contains("a search found nothing");
        assert!(
            replies.iter().map(|reply| reply.diagnostics()).all(is_quiet),
            "{}",
            shown(&replies)
        );
    }
}

#[test]
fn reported_types_are_those_of_the_papers() {
    for (calculus, term, ty) in [
        ("vectorial", "{H true}", "1/sqrt(2)*True + 1/sqrt(2)*False"),
        ("vectorial", "{H plus}", "True + 0*False"),
        ("vectorial", "\\x y. y", "False"),
        ("vectorial", "(\\x. x x) id", "forall X. X -> X"),
        ("vectorial", "true u", "forall X. X -> U"),
        ("vectorial", "\\x:A. \\y:A. x", "Bool"),
        ("vectorial", "\\x:U. x", "U -> U"),
        ("vectorial-star", "matrix(1, 2; 3, 4) vector(5, 6)", "17*True + 39*False"),
        ("vectorial-star", "\\f x. f x", "forall X %Y. (X -> %Y) -> X -> %Y"),
        ("scalar", "(\\x y. x) + (\\x y. y)", "2*Bool"),
        ("scalar", "u - u", "0"),
        ("scalar", "(\\f x. f (f x)) double u", "4*U"),
        ("additive", "false u (u + v)", "U + V"),
        ("additive-str", "id (u + (null + v))", "U + (0 + V)"),
        ("fpairs", "(\\f. (f u, f v)) id", "U * V"),
    ] {
        let found = last_json(&mut open(calculus), &format!(":type {term}"));
        assert_eq!(found["type"], ty, "{term} in {calculus}");
    }
}

#[test]
fn a_name_has_every_type_of_its_body() {
    hold(
        "scalar",
        &[
            "let twice = \\f x. f (f x)",
            "assert twice double u : 4 * U",
            "assert true : U -> V -> U",
            "let same : forall X. X -> X = \\x:X. x",
            "assert same : U -> U",
        ],
    );
    hold(
        "additive",
        &[
            "assert coin : (U -> V -> U) + (V -> U -> U)",
            "assert (coin + id) u : (A -> U) + (C -> C) + U",
            "let both = id + true",
            "assert both (u + v) : U + V + (A -> U) + (A -> V)",
        ],
    );
}

#[test]
fn summands_take_their_instances_one_by_one() {
    hold(
        "vectorial",
        &[
            "assert true + true : True + Bool",
            "assert id + id : (U -> U) + (V -> V)",
            "assert id (true + false) : (U -> V -> U) + (V -> U -> U)",
            "assert {H true} : sqrt(2) * Bool",
            "type I = forall X. X -> X",
            "assert i * (id + false) + id + id + id + (\\x:I. x) : (3 + i) * I + i * False + (I -> I)",
        ],
    );
}

#[test]
fn a_forall_inside_the_goal_reaches_redexes_and_pairs() {
    let claims = [
        "assert (\\a. a) (\\b x. x) : A -> forall X. X -> X",
        "assert (\\a b x. x) (\\z. z) : A -> forall X. X -> X",
        "assert (\\x y. x) (\\y x y. x) : forall X Y. X -> Y -> forall Z W. Z -> W -> Z",
        "assert (\\y y x y. x) (\\x. x) : forall X. X -> forall Z W. Z -> W -> Z",
        "assert id (id (\\b x. x)) : A -> forall X. X -> X",
        "assert (\\f b x. f f x) id : A -> forall X. X -> X",
    ];
    for calculus in ["scalar", "lambda2", "additive", "vectorial", "vectorial-star", "fpairs"] {
        hold(calculus, &claims);
    }
    hold("scalar", &["assert (\\a. 2 * (\\b x. x)) (3 * u) : 6 * (A -> forall X. X -> X)"]);
    hold(
        "fpairs",
        &[
            "assert (\\x. x, \\y. y) : forall X. (forall Y. Y -> Y) * (X -> X)",
            "assert fst (\\b x. x, u) : A -> forall X. X -> X",
        ],
    );
}

#[test]
fn the_variable_of_a_thunk_has_any_type() {
    hold(
        "vectorial",
        &[
            "assert [u] : A -> U",
            "assert id [u] : A -> U",
            "assert [u] v + [v] u : U + V",
            "let frozen = [u]",
            "assert frozen v : U",
            "type I = Z -> Z",
            "assert H : forall X. ((I -> (True + False)/sqrt(2)) -> (I -> (True - False)/sqrt(2)) -> X) -> X",
        ],
    );
}

#[test]
fn functions_and_arguments_that_are_sums_find_one_domain() {
    hold(
        "vectorial-star",
        &[
            "assert (H + Z) true : _",
            "assert (H - 2 * Z) false : 1/sqrt(2) * True + (2 - 1/sqrt(2)) * False",
            "assert H ((H + Z) (NOT true)) : _",
        ],
    );
    for calculus in ["additive", "additive-str", "vectorial", "vectorial-star"] {
        hold(
            calculus,
            &[
                "assert true (u + v) (u + v) : (U + U) + (V + V)",
                "assert (\\x y z. y) (u + v) (u + v) (u + v) : _",
                "assert (\\x. x x) (true + false) : _",
                "assert id (u + false) : U + Bool",
            ],
        );
    }
}

#[test]
fn a_goal_reaches_a_null_inside_an_application() {
    hold(
        "vectorial",
        &[
            "assert id null : 0 * U",
            "assert id (id null) : 0 * U + 0 * V",
            "assert true null u : 0 * V",
            "assert null u : 0 * V",
        ],
    );
}

#[test]
fn a_result_is_printed_with_no_type_that_it_lacks() {
    for (calculus, assumption, term) in [
        ("additive-str", "h : (U -> U + 0) -> V", "h (\\x. x + null)"),
        ("vectorial", "h : (U -> U + 0 * V) -> V", "h (\\x. x + null)"),
        ("scalar", "y : forall X. X", "(y : U -> 2 * U) u - (y : U -> U) u"),
        ("fpairs", "k : U -> forall Y. Y", "(\\x. k x : U -> V)"),
    ] {
        let mut interpreter = open(calculus);
        let result = last_json(&mut interpreter, &format!("assume {assumption}\n{term}"));
        assert_contains(&result["page"].to_string(), "Before reduction the type was");
        if let (Some(term), Some(ty)) = (result["term"].as_str(), result["type"].as_str()) {
            succeed(&mut interpreter, &format!("assert {term} : {ty}"));
        }
    }
}

#[test]
fn a_result_loses_the_annotations_that_no_longer_fit() {
    let twice = "(\\f:(X -> X). \\x:X. f (f x) : forall X. (X -> X) -> X -> X)";
    let result = last_json(&mut open("additive"), &format!("assume g : U -> U\n{twice} g"));
    assert_eq!(result["term"], "\\x. g (g x)");
}

#[test]
fn a_message_tells_its_variables_apart() {
    let message = |claim| fail(&mut open("scalar"), claim);
    assert_contains(
        &message("assert \\x. u : forall U. V -> U"),
        "u has type U, where U' is needed",
    );
    let shadowed = message("assert \\x y. x : forall X. X -> forall X. X -> X");
    assert_contains(&shadowed, "x has type X, where X' is needed");
    assert_contains(&message(":type \\x. x x"), "?X");
}

#[test]
fn no_step_goes_beyond_the_rules() {
    // One instance for the whole sum, and one domain for all functions.
    hold(
        "vectorial",
        &[
            "assume f : U -> (forall X. X -> A) + (forall X. X -> C)",
            "assert f u : (V -> A) + (V -> C)",
            "refute f u : (U -> A) + (V -> C)",
            "refute ((\\x:U. x) + (\\x:V. x)) u : _",
            "refute (\\x y. y) u : 1/2 * (A -> A) + 1/2 * (C -> C)",
        ],
    );
    // No ∀ on a sum, and no general variable as an argument.
    hold(
        "additive",
        &[
            "assume f : U -> (forall X. X -> A) + (forall X. X -> C)",
            "refute f u : (V -> A) + (V -> C)",
        ],
    );
    hold("vectorial-star", &["assume f : U -> %Z", "refute id (f u) : _"]);
    // No type comes from the normal form.
    hold("vectorial", &["refute (\\x. u) (\\x. u u) : _"]);
}

#[test]
fn type_variables_are_not_captured() {
    hold(
        "scalar",
        &[
            "assert (\\x y. x : forall X Y. X -> Y -> X) : Y -> Z -> Y",
            "refute (\\x y. x : forall X Y. X -> Y -> X) : Z -> Z -> Y",
            "type Y = U -> U",
            "assert id : forall Y. Y -> Y",
            "assume x : X",
            "refute \\y. x : forall X. X -> X",
            "assert \\y:X. y : forall X. X -> X",
            "refute \\f:((forall X. X -> X) -> U). \\y. f (\\z. y) : _",
        ],
    );
}

#[test]
fn annotations_reach_what_the_search_does_not() {
    hold(
        "lambda2",
        &[
            "refute \\f. f f : _",
            "assert \\f:(forall X. X -> X). f f : _",
            "assert \\x:A. x : forall X. X -> X",
            "refute (\\x:A. x) u : _",
            "assert (id (\\x:X. x) : forall X. X -> X) u : U",
        ],
    );
    hold("vectorial", &["assert (\\x:Bool. x x) (true + false) : 2 * (Bool -> Bool)"]);
    hold(
        "vectorial-star",
        &[
            "assert (5 * true : 2 * True + 3 * Bool) + false : 2 * True + 3 * Bool + False",
            "assert 5 * true + false : 2 * True + 3 * Bool + False",
            "assert 0 * true : True - Bool",
            "assert 2 * (true + false) : True + False + 2 * Bool",
            "assume f : forall X. U -> X + V",
            "assert 5 * f u : 2 * (A + V) + 3 * (C + V)",
        ],
    );
}

#[test]
fn scalar_forgets_a_zero_only_where_it_must_and_warns() {
    hold(
        "scalar",
        &[
            "assert u - u : 0",
            "assert u - u + u : U",
            "assert null + u : U",
            "assert (u - u : 0) : 0 * U",
        ],
    );
    for term in ["u + 0 * v", "v + u - v", "\\x. (x - x) x", "(v - v : 0) + u", "nothing + u"] {
        let replies = succeed(&mut open("scalar"), &format!("let nothing = v - v\n:type {term}"));
        assert_contains(&shown(&replies), "forgetting");
    }
}

#[test]
fn barycentric_keeps_scalars_out_of_contexts_and_instances() {
    hold(
        "barycentric",
        &[
            "assert u + null : U",
            "assert (\\x. 2 * x) (1/2 * u) : U",
            "refute (\\f. f (1/2 * u)) (\\x. 2 * x) : _",
            "refute id (\\x. 2 * x) (1/2 * u) : _",
            "assert id (null : 0) + u : U",
            "refute u + 0 * v : _",
            "refute 2 * u : 2 * U",
        ],
    );
}

#[test]
fn null_finds_an_inhabitant() {
    hold(
        "vectorial",
        &[
            "assert null : _",
            "assert u + null : U + 0 * V + 0 * Bool",
            "assert null : 0 * (forall X Y. (X -> Y) -> X -> 2 * Y)",
            "assert (\\x:U. x) null : 0 * U",
            "refute null : 0 * A",
            "assume f : U -> A + C",
            "assert null : 0 * (A + C)",
            "assume g : forall X. X -> X",
            "refute null : 0 * D",
        ],
    );
}

#[test]
fn a_failure_is_called_certain_only_where_it_is() {
    for (calculus, claim, message) in [
        ("vectorial", "true : False", "has no such type"),
        ("vectorial", "5 * true : 2 * True + 3 * Bool", "has no such type"),
        ("vectorial-star", "5 * true : 2 * True + 2 * Bool", "add up to 5"),
        ("scalar", "u + v : _", "has no type"),
        ("scalar", "(\\x. x) + v : _", "has no type"),
        ("fpairs", "fst u : _", "has no type"),
        ("additive", "u v : _", "has no type"),
        ("vectorial", "\\x. x x : _", "the type of `x` was guessed"),
        ("vectorial", "null : 0 * (forall X. X)", "found no derivation"),
    ] {
        let replies = open(calculus).run(&format!("assert {claim}"));
        assert_contains(&shown(&replies), message);
        assert_eq!(
            shown(&replies).contains("has no"),
            message.contains("has no") || message.contains("add up")
        );
    }
    // Derivable, by `forall_e` under both binders.
    succeed(&mut open("lambda2"), "assert (\\x:U. \\y:V. true) u : V -> U -> U -> U");
}

#[test]
fn an_annotation_that_is_no_type_refutes_nothing() {
    assert_contains(&fail(&mut open("vectorial"), "refute \\x:(U + U). x : _"), "not a unit type");
}

#[test]
fn the_attempt_ends_at_the_failing_premise() {
    let replies = open("additive").run(":tree \\x:U. x + (\\y:U. y) (x + v)");
    let output = shown(&replies);
    assert!(replies.iter().all(|reply| !reply.is_ok()));
    assert_contains(&output, "⊢ v : U");
    assert_contains(&output, "✗ v has type V, where U is needed");
}

#[test]
fn a_fault_deep_in_redexes_is_reported_as_such() {
    let term = "(\\x. x) (".repeat(40) + "u u" + &")".repeat(40);
    assert_contains(&fail(&mut open("vectorial"), &format!(":type {term}")), "is applied, but");
}

#[test]
fn the_search_is_bounded_and_linear_in_a_sum() {
    for calculus in ["scalar", "additive", "vectorial"] {
        let mut interpreter = open(calculus);
        let claim = format!("assert {} : _", ["u"; 2000].join(" + "));
        succeed(&mut interpreter, &format!(":set search 20000\n{claim}"));
        assert_contains(
            &fail(&mut interpreter, &format!(":set search 1000\n{claim}")),
            ":set search",
        );
    }
}

#[test]
fn a_type_that_explodes_meets_a_limit() {
    for calculus in ["additive", "additive-str"] {
        let term = "double (".repeat(40) + "u" + &")".repeat(40);
        let refusal = fail(&mut open(calculus), &format!(":set search 50000\n:type {term}"));
        assert_contains(&refusal, "past the limit");
    }
}

#[test]
fn a_type_that_doubles_by_sharing_meets_a_limit() {
    let mut interpreter = open("scalar");
    succeed(&mut interpreter, ":set size 5000\nlet f0 = \\x y. y x x");
    let twice = |level: usize| format!("let f{} = \\y. f{level} (f{level} y)", level + 1);
    let script: Vec<_> = (0..4).map(twice).collect();
    assert_contains(&fail(&mut interpreter, &script.join("\n")), "past the limit");
}

#[track_caller]
fn prove(calculus: &str, script: &str) {
    let replies = succeed(&mut open(calculus), &format!(":prove {}", script.replace(" / ", "\n")));
    assert_contains(&shown(&replies), "Proved");
}

#[test]
fn every_rule_can_be_used_by_hand() {
    prove(
        "scalar",
        "(2 * id) (3 * u) : 6 * U / arrow_e 3 * U; 2 * (U -> U) / scale_i / arrow_i / ax / scale_i / ax",
    );
    prove(
        "scalar",
        "2 * id : forall X. 2 * (X -> X) / forall_i / scale_i / forall_e forall X. X -> X / def",
    );
    prove("scalar", "u + null : U / sum_i / ax / equiv 0 / null");
    prove("barycentric", "(\\x. 2 * x) (1/2 * u) : U / arrow_e 1/2 * U / auto / auto");
    prove("lambda2", "2 * u + null : U / sum_i / scale_i / ax / null");
    prove(
        "additive",
        "id (u + v) : V + U / arrow_e U + V; forall X. X -> X / def / sum_i U / ax / ax",
    );
    prove("additive", "(\\x. x + x) u : U + U / arrow_e U / arrow_i / sum_i / ax / ax / ax");
    prove("additive-str", "u + null : U + 0 / sum_i / ax / null");
    prove(
        "fpairs",
        "(fst (u, v), snd (u, ())) : U * 1 / pair_i / fst_e U * V / auto / snd_e U * 1 / pair_i / ax / unit_i",
    );
    prove("vectorial", "u + null : U + 0 * V / sum_i U / ax / null v / ax");
    prove(
        "vectorial",
        "(\\x y. y) u : 1/2 * (A -> A) + 1/2 * (C -> C) / arrow_e 1/2 * U + 1/2 * U; forall Y. U -> Y -> Y / auto / auto",
    );
    prove("vectorial-star", "true : 1/3 * True + 2/3 * Bool / one_e / S / def / auto");
}

#[test]
fn the_order_can_be_proved_by_hand() {
    prove("vectorial", "True <: Bool + 0 * False / trans Bool / forall_e / below_zero");
    prove("vectorial", "True <: Bool + 0 * False / auto");
    prove("scalar", "Bool <: U -> U -> U / forall_e");
}

#[test]
fn a_wrong_rule_gets_its_reason() {
    for (calculus, script, reason) in [
        ("scalar", "u : U / arrow_i", "types an abstraction"),
        ("scalar", "u : V / ax", "the type U, not V"),
        ("scalar", "id : forall X. X -> X / arrow_i", "`forall_i`"),
        ("scalar", "u : U / equiv 2 * U", "not equivalent"),
        ("lambda2", "id u : U / arrow_e U / forall_e U -> U", "does not begin with"),
        ("additive", "coin : True + False / forall_i", "unit type"),
        ("additive", "id (u + v) : U + V / arrow_e U + V; U -> U", "instance"),
        ("barycentric", "id u : U / arrow_e U -> 2 * U / arrow_i", "holds a scalar"),
        ("vectorial", "null : U / null", "0 * T"),
        ("vectorial", "U <: U + 0 * V / below_fact", "`below_zero`"),
        ("vectorial", "u : U / below_zero", "relates two types"),
    ] {
        let replies = open(calculus).run(&format!(":prove {}", script.replace(" / ", "\n")));
        let refusal = replies.iter().find(|reply| !reply.is_ok()).map(|reply| reply.diagnostics());
        let words: Vec<_> = refusal.iter().flat_map(|text| text.split_whitespace()).collect();
        assert_contains(&words.join(" "), reason);
    }
}

#[test]
fn each_summand_may_bind_an_annotations_variable_for_itself() {
    let (id, yes) = (r"(\x:X. x : forall X. X -> X)", r"(\x:X. \y:Y. x : True)");
    let sum =
        format!(r"(\x:True. (\y:True. y) x) {yes} + {id} + {id} + {yes} + (\x:X. \y:X. y : Bool)");
    hold("vectorial", &[&format!("assert {sum} : 2 * True + 2 * (forall X. X -> X) + Bool")]);
}

#[test]
fn a_function_on_the_identity_type_is_shown_with_its_arrow() {
    for (calculus, term, ty) in [
        ("lambda2", r"\f:(forall X. X -> X). \y:A. f y", "(forall X. X -> X) -> A -> A"),
        ("vectorial", r"\f:(forall X. X -> X). f", "(forall X. X -> X) -> (forall X. X -> X)"),
        ("vectorial", r"[\y:A. y]", "[A -> A]"),
    ] {
        let mut own = Interpreter::new(options(calculus).prelude(false));
        assert_eq!(last_json(&mut own, &format!(":type {term} : {ty}"))["type"], ty);
    }
}

#[test]
fn a_term_that_a_vacuous_forall_would_type_is_not_said_to_have_no_type() {
    let assumed = "assume k : A -> A\nassume a : A\nassume p : U -> forall X. A -> X\n\
                   assume g : U -> forall X. X";
    let cases = [
        (r"((\x:U. k) + p) u a", r"((\x:U. (k : forall X. A -> A)) + p) u a"),
        (r"((\x:U. a) + g) u", r"((\x:U. (a : forall X. A)) + g) u"),
    ];
    for (calculus, count) in [("additive", 1), ("vectorial", 2), ("vectorial-star", 2)] {
        for (term, ascribed) in &cases[..count] {
            let mut own = open(calculus);
            succeed(&mut own, &format!("{assumed}\nassert {ascribed} : A + C"));
            let reply = crate::support::json(&own.run(&format!("refute {term} : A + C"))[0]);
            assert_ne!(reply["certain"], true, "{calculus}: {term}");
        }
    }
}
