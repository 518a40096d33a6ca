//! Rules of one's own.

use crate::support::{assert_contains, fail, interpreter, last_json, shown, succeed};

fn holds(calculus: &str, script: &str) -> String {
    shown(&succeed(&mut interpreter(calculus), script))
}

#[test]
fn a_written_rule_is_stepped_claimed_listed_and_switched() {
    let mut own = interpreter("vectorial");
    succeed(&mut own, "rule collapse: ?t + ?t --> ?t");
    assert_eq!(own.prompt(), "vectorial[+collapse]> ");
    succeed(&mut own, "assert true + false + true --> false + true by collapse");
    succeed(&mut own, "assert true + true = true");
    assert_eq!(last_json(&mut own, ":trace true + true")["steps"][0]["rule"], "collapse");
    assert_contains(&shown(&succeed(&mut own, ":rules")), "?t + ?t → ?t");
    assert_eq!(last_json(&mut own, ":rule collapse")["rule"]["figure"]["reduct"], "?t");
    succeed(&mut own, ":disable collapse\nassert true + true = 2 * true");
    assert_eq!(own.prompt(), "vectorial> ");
    succeed(&mut own, "rule collapse: ?t + ?t --> 3 * ?t\nassert true + true = 3 * true");
}

#[test]
fn a_result_is_not_shown_at_a_type_that_a_written_rule_has_lost() {
    let lost = last_json(&mut interpreter("vectorial-star"), "rule c: ?t + ?t --> ?t\ntrue + true");
    assert!(!lost["type"].as_str().unwrap_or_default().contains('+'), "{lost}");
    let lost = last_json(&mut interpreter("sx"), "rule c: |1> --> |00>\nNOT |0>");
    assert_ne!(lost["type"], "B");
}

#[test]
fn sums_match_in_any_order_and_grouping() {
    let script = r"
        :disable linearity vector
        rule split: ?f (?t + ?r) --> ?f ?t + ?f ?r
        assert f (a + b + c + d) --> f (a + c) + f (d + b) by split
        :disable split
        rule halve: g (?t + ?t) --> ?t
        assert g (a + b + b + a) = b + a
        refute g (a + b + a) --> a
        rule both: h (?t + ?r) ?t --> ?r
        assert h (a + b + c) (c + a) = b
        rule cancel: ?a * ?t - ?a * ?t + ?r --> ?r
        assert -2 * x + y + 2 * x --> y by cancel
        refute -2 * x + y + 3 * x --> y
        rule same: ?t + ?t --> ?t
        assert a + b + c + b + a --> a + b + c by same
        let two = a + b
        assert two + a = two
        rule rest: k (?r + ?t + ?t) --> ?r
        assert k (a + c + b + c) --> a + b by rest";
    holds("lineal-star", script);
}

#[test]
fn tensors_match_in_any_grouping() {
    let script = r"
        rule flip: |1> @ |0> --> |0> @ |1>
        assert |1100> = |0011>
        assert (|0> @ |1>) @ (|0> @ |+>) --> |001+> by flip
        rule drop: hd (?t @ ?t) --> |1>
        assert hd |0+0+> --> |1> by drop
        refute hd |0+0> --> |1>";
    holds("sx", script);
}

#[test]
fn the_right_side_computes_with_scalars() {
    let script = r"
        rule join: f (?a * ?t) (?b * ?t) --> (?a * ?b + conj(?a)) * ?t
        assert f (i * x) (3 * x) --> 2i * x by join
        rule root: g (?a * ?t) --> sqrt(|?a|)/?a * ?t
        assert g (-4 * x) --> -1/2 * x by root
        scalar c
        assert f (c * x) (2 * x) --> (2c + conj(c)) * x";
    holds("lineal-star", script);
    let script = "rule invert: g (?a * ?t) --> 1/?a * ?t\ng (0 * x)";
    assert_contains(&fail(&mut interpreter("lineal-star"), script), "the rule `invert`");
}

#[test]
fn a_binder_never_captures() {
    let script = r"
        :disable beta
        rule sub: (\x. ?t) ?r --> ?t[?r/x]
        assert (\x y. x) y --> \z. y by sub
        assert \a b. (\x y. x y a) b --> \a b y. b y a by sub
        assert times two three = \f x. f (f (f (f (f (f x)))))
        rule eta: \x. ?t x --> ?t
        assert \z y. z y --> \z. z by eta
        refute \y. y y --> y
        rule wrap: k ?t --> \x. ?t
        assert k x --> \y. x by wrap
        assert \x. k x --> \x y. x by wrap
        rule swap: s (\x y. ?t) --> \y x. ?t
        assert \z. s (\a b. a z b) --> \z b a. a z b by swap
        rule twice: d (\x. ?t) ?r --> ?t[?t[?r/x]/x]
        assert d (\y. f y y) a --> f (f a a) (f a a) by twice
        rule alike: e (\x. ?t) (\y. ?t) --> yes
        assert e (\a. a) (\b. b) --> yes
        refute e (\a. a) (\b. a) --> yes";
    holds("lambda", script);
    let script = r"
        rule any: (\x. ?t) ?r --> ?t[?r/x]
        assert (\y:B. y @ y) |+> = |++>
        rule inside: \x. 1 * ?t --> \x. ?t
        assert \y:X. 1 * y --> \y:X. y by inside";
    holds("sx", script);
}

#[test]
fn where_restricts_and_says_what_is_in_the_way() {
    let cases = [
        ("closed ?t", "id id", "x", "x is not closed"),
        ("normal ?t", "x y", "1 * x", "is not normal"),
        ("value ?t", "2 * x + y", "x y", "is no value"),
        ("basis ?t", "x", "x + y", "is no base term"),
        ("closed ?t, normal ?t", "id", "id id", "is not normal"),
    ];
    for (condition, allowed, refused, reason) in cases {
        let mut own = interpreter("lineal-star");
        succeed(
            &mut own,
            &format!("rule r: f ?t --> g where {condition}\nassert f ({allowed}) --> g"),
        );
        assert_contains(&fail(&mut own, &format!("assert f ({refused}) --> g")), reason);
    }
}

#[test]
fn a_name_is_unfolded_only_where_the_rule_looks_inside() {
    let mut sx = interpreter("sx");
    let rules = |sx: &mut _, term: &str| {
        let steps = last_json(sx, &format!(":trace {term}"))["steps"].clone();
        Vec::from_iter(steps.as_array().unwrap().iter().map(|step| step["rule"].to_string()))
            .join(" ")
    };
    succeed(&mut sx, ":set strategy outermost\nrule twice: NOT (NOT ?t) --> ?t\nlet one = NOT |0>");
    assert_eq!(rules(&mut sx, "NOT (NOT |0>)"), r#""twice""#);
    assert_eq!(rules(&mut sx, "NOT one"), r#""def" "twice""#);
}

#[test]
fn a_rule_that_loops_meets_the_limit_on_steps() {
    for rule in ["?t --> ?t", "?t + ?r --> ?r + ?t", "?a * ?t --> (?a + 1) * ?t", "?t --> 1 * ?t"] {
        let script = format!(":set steps 200\nrule loops: {rule}\n2 * x + y");
        assert_contains(&fail(&mut interpreter("lineal-star"), &script), "200 reduction steps");
    }
}

#[test]
fn a_rule_that_means_nothing_is_refused_at_its_place() {
    let cases = [
        ("rule r: ?t --> ?r", "?r is not on the left side"),
        ("rule r: ?t --> ?a * ?t", "?a is not on the left side"),
        (r"rule r: \x. ?t --> x", "only the left side binds"),
        ("rule r: ?t ?r --> ?t[?r/x]", "does not bind"),
        (r"rule r: \x. ?t[?r/x] --> ?r", "cannot match a substitution"),
        ("rule r: ?a * ?b * ?t --> ?t", "multiple of one letter"),
        ("rule r: ?t ?r --> ?t where linear ?t", "no condition"),
        ("rule r: ?t ?r --> ?t where closed", "names a property"),
        ("rule r: ?a * ?t --> ?t where closed ?a", "stands for no term"),
        ("rule r: ?t --> x where normal ?t", "whole redex"),
        ("rule r: ?t -> ?t", "two sides"),
        ("rule r ?t --> ?t", "name and a colon"),
        ("rule one: ?t --> ?t", "already"),
        ("rule def: ?t --> ?t", "already"),
        ("rule ξ: ?t --> ?t", "cannot name a rule"),
    ];
    let mut own = interpreter("lineal");
    for (rule, message) in cases {
        assert_contains(&fail(&mut own, rule), message);
    }
    assert_eq!(own.prompt(), "lineal> ");
}

#[test]
fn rule_and_where_are_still_names() {
    holds("lambda", "let rule = \\x. x\nlet where = y\nrule where\nassert rule where --> y");
    holds("sx", "let rule = NOT\nlet zero = |0>\nrule zero : B");
}

/// The matcher, against code that was written apart from it.
#[test]
fn a_calculus_written_out_as_rules_agrees_with_the_built_in_one() {
    let written = r"
        :disable functions linearity vector
        rule b: (\x. ?t) ?b --> ?t[?b/x] where basis ?b
        rule la: (?t + ?r) ?s --> ?t ?s + ?r ?s
        rule ls: (?a * ?t) ?r --> ?a * (?t ?r)
        rule ra: ?t (?r + ?s) --> ?t ?r + ?t ?s
        rule rs: ?t (?a * ?r) --> ?a * (?t ?r)
        rule o: 1 * ?t --> ?t
        rule a: ?a * (?b * ?t) --> (?a * ?b) * ?t
        rule d: ?a * (?t + ?r) --> ?a * ?t + ?a * ?r
        rule f: ?a * ?t + ?b * ?t --> (?a + ?b) * ?t
        rule f1: ?a * ?t + ?t --> (?a + 1) * ?t
        rule f2: ?t + ?t --> 2 * ?t";
    let mut own = interpreter("lineal-star");
    succeed(&mut own, written);
    let terms =
        ["H (H false)", "(double + id) (3 * true + 2 * false)", r"\x. copy (x + 2 * y + x)"];
    for term in terms {
        let built_in = last_json(&mut interpreter("lineal-star"), term)["term"].clone();
        succeed(&mut own, &format!("assert {term} = {}", built_in.as_str().unwrap()));
    }
}

#[test]
fn a_split_that_was_not_tried_is_not_denied() {
    let mut own = interpreter("lineal-star");
    succeed(&mut own, "rule r: f (?a + ?b) (?c + ?d) --> g ?a ?c\nrule s: h (?a + ?b) --> ?a + k");
    for claim in [
        "f (x+y+z) (u+v+w) --> g (x+z) (u+w) by r",
        "f (x+y+z) (u+v+w) -->* g (x+z) (u+w) by r",
        "h (x+y+z+w) --> y + w + k by s",
    ] {
        let reply = crate::support::json(&own.run(&format!("refute {claim}"))[0]);
        assert_ne!(reply["certain"], true, "{claim}");
    }
    succeed(&mut own, "assert h ((y+w) + (x+z)) --> y + w + k by s");
}

#[test]
fn a_letter_under_binders_in_two_orders_is_refused() {
    let rule = r"rule two: g (\x. \y. ?t) (\y. \x. ?t) --> h";
    assert_contains(&fail(&mut interpreter("lambda"), rule), "two positions");
}
