//! Whatever rests on a tolerance is marked, and nothing exact is proved or disproved by one.

use crate::support::{assert_contains, fail, interpreter, last_json, shown, succeed};
use lamket::Interpreter;

const WITH_SCALED_TYPES: [&str; 3] = ["scalar", "vectorial", "vectorial-star"];
/// 2.000000000002…, which is within the tolerance of 2.
const NEARLY_TWO: &str = "2*exp(1/10^12)";
/// Exact, and within the tolerance of `approx(2)`.
const NOT_TWO: &str = "(2 + 1/10^11)";

fn assuming(calculus: &str) -> Interpreter {
    let mut own = interpreter(calculus);
    succeed(&mut own, "assume u : U\nassume g : U -> 2*V");
    own
}

#[test]
fn an_approximate_goal_is_not_exchanged_for_an_exact_one() {
    for calculus in WITH_SCALED_TYPES {
        let (typing, order) = (format!("2*u : {NEARLY_TWO}*U"), format!("{NEARLY_TWO}*U <: 2*U"));
        let nested = format!("g : U -> {NEARLY_TWO}*V");
        for statement in [
            format!("assert {typing}"),
            format!("assert {nested}"),
            format!("assert {order}"),
            format!("assert 2*U <: {NEARLY_TWO}*U"),
            format!("assert u + {NEARLY_TWO}*u + 2*u : 5*U"),
            format!(":tree {typing}"),
            format!(":type {typing}"),
            format!(":sub {order}"),
            format!("let z : {NEARLY_TWO}*U = 2*u"),
            "assert 0*u : (1 - cos(1/10^6))*U".into(),
        ] {
            let reply = last_json(&mut assuming(calculus), &statement);
            assert_eq!(reply["approximate"], true, "{calculus}: {statement}: {reply}");
        }
        for goal in [&typing, &nested, &order] {
            let proof = shown(&succeed(&mut assuming(calculus), &format!(":prove {goal}\nauto")));
            assert!(proof.contains("no proof") && !proof.contains("Proved"), "{proof}");
            let refusal = fail(&mut assuming(calculus), &format!("refute {goal}"));
            assert_contains(&refusal, "holds within the tolerance");
        }
    }
    let by_hand = format!(":prove 2*u : {NEARLY_TWO}*U\nscale_i\nax");
    assert!(!shown(&succeed(&mut assuming("vectorial"), &by_hand)).contains("Proved"));
}

#[test]
fn an_approximate_annotation_joins_no_exact_types_that_differ() {
    for calculus in WITH_SCALED_TYPES {
        for claim in [
            format!(r"(\x:(U -> approx(2)*V). x) g : U -> {NOT_TWO}*V"),
            format!(r"\x:(A -> approx(2)*A). x : (A -> 2*A) -> A -> {NOT_TWO}*A"),
            format!("(2*u : approx(2)*U) : {NOT_TWO}*U"),
        ] {
            let refusal = fail(&mut assuming(calculus), &format!("assert {claim}"));
            assert_contains(&refusal, "this judgement is exact");
        }
        let mut own = assuming(calculus);
        succeed(&mut own, &format!("assume m : (U -> {NOT_TWO}*V) -> C"));
        let refusal = fail(&mut own, r"let bad = m ((\x:(U -> approx(2)*V). x) g)");
        assert_contains(&refusal, "this judgement is exact");
        succeed(&mut own, r"assert (\x:(U -> approx(2)*V). x) g : U -> 2*V");
    }
}

#[test]
fn an_approximate_assumption_is_no_witness_between_exact_types() {
    let mut own = interpreter("vectorial");
    succeed(&mut own, "assume f : U -> approx(2)*V");
    let reply =
        last_json(&mut own, &format!(":sub 2*(U -> 2*V) <: (U -> 2*V) + (U -> {NOT_TWO}*V)"));
    // The chain that is left goes by way of 0·∀X. X, and is exact.
    assert_eq!((&reply["holds"], reply.get("approximate")), (&true.into(), None), "{reply}");
}

#[test]
fn rounding_disproves_no_typing_and_no_equation_under_a_binder() {
    let (cosine, sine) = ("(1 - cos(0.0001)^2)", "sin(0.0001)^2");
    for calculus in WITH_SCALED_TYPES {
        for claim in [
            format!("{cosine}*u : {sine}*U"),
            format!(r"\x:A. {cosine}*x : A -> {sine}*A"),
            format!("{cosine}*U <: {sine}*U"),
            format!("U -> {cosine}*U <: U -> {sine}*U"),
            format!(r"\x. {cosine}*x = \x. {sine}*x"),
            format!(r"(\x. x) (\x. {cosine}*x) --> \x. {sine}*x"),
        ] {
            let reply = last_json(&mut assuming(calculus), &format!("refute {claim}"));
            assert_eq!((&reply["ok"], &reply["certain"]), (&true.into(), &false.into()), "{claim}");
        }
        assert_eq!(
            last_json(&mut assuming(calculus), "refute cos(1)*u : sin(1)*U")["certain"],
            true
        );
    }
}

#[test]
fn a_ket_of_an_approximate_basis_is_approximate() {
    let mut sx = interpreter("sx");
    succeed(&mut sx, "basis W = { |0>, |m> = -exp(i/10^12) * |1> }");
    for claim in ["|m> ~ -|1>", "cast |m> = -|1>", r"unitary \x:B. if x then |m> else |0>"] {
        assert_eq!(last_json(&mut sx, &format!("assert {claim}"))["approximate"], true, "{claim}");
        assert_contains(&fail(&mut sx, &format!("refute {claim}")), "holds within the tolerance");
    }
    assert!(last_json(&mut sx, "assert |0> ~ |0>").get("approximate").is_none());
}

#[test]
fn a_result_that_shows_no_rounded_number_is_marked_all_the_same() {
    for (calculus, statement) in [
        ("barycentric", "assume u : U\n:trace --types cos(1/10^6)*u"),
        ("sx", ":matrix Rx(1)"),
        ("sx", "cos(1/10^6)*|0>"),
        ("sx", ":state cos(1/10^6)*|0>"),
        ("lineal", "cos(1/10^6)*x"),
    ] {
        assert_eq!(
            last_json(&mut interpreter(calculus), statement)["approximate"],
            true,
            "{statement}"
        );
    }
    for statement in [":matrix H", "H |0>", ":state H |0>"] {
        assert!(last_json(&mut interpreter("sx"), statement).get("approximate").is_none());
    }
    for command in ["let z =", ":type", ":trace --types"] {
        let script = format!("assume u : U\n{command} cos(1/10^6)*u");
        assert_contains(&shown(&succeed(&mut interpreter("barycentric"), &script)), "no proof");
    }
}

/// Each number is exact. Their sum is 3.3268462696046543…, which has no exact form.
#[test]
fn exact_numbers_whose_sum_is_rounded_prove_nothing() {
    let (root, nearly) = ("sqrt(4 + sqrt(2))", "3.3268462696047");
    for calculus in WITH_SCALED_TYPES {
        let mut goals = vec![format!("{root}*u + u : {nearly}*U")];
        goals.extend((calculus != "scalar").then(|| format!("{root}*U + U <: {nearly}*U")));
        for goal in goals {
            let proof = shown(&succeed(&mut assuming(calculus), &format!(":prove {goal}\nauto")));
            assert!(proof.contains("no proof") && !proof.contains("Proved"), "{proof}");
            let reply = last_json(&mut assuming(calculus), &format!("assert {goal}"));
            assert_eq!(reply["approximate"], true, "{calculus}: {goal}");
        }
    }
    for (calculus, t) in [("sx", "|0>"), ("lineal-star", "x"), ("vectorial", r"(\x. x)")] {
        for relation in ["=", "-->", "-->*"] {
            let claim = format!("assert {root}*{t} + {t} {relation} {nearly}*{t}");
            assert_eq!(
                last_json(&mut interpreter(calculus), &claim)["approximate"],
                true,
                "{claim}"
            );
        }
    }
    let exact = format!(":prove {root}*u + u : {root}*U + U\nauto");
    assert_contains(&shown(&succeed(&mut assuming("vectorial"), &exact)), "Proved");
}

#[test]
fn rounding_in_another_order_is_no_internal_error() {
    for calculus in WITH_SCALED_TYPES {
        let mut own = assuming(calculus);
        let claim = format!("assert approx(1)*(2*u) : {NOT_TWO}*U");
        assert_eq!(last_json(&mut own, &claim)["approximate"], true);
        let refusal = last_json(&mut own, "refute approx(1)*u : (1 + 1/10^11)*V");
        assert_eq!(refusal["approximate"], true);
        // The annotation is only a hint, and the term has this type exactly.
        let term = r"((\f:(U -> approx(2)*V). f) g) ((1/2 - 1/10^11)*u)";
        succeed(&mut own, &format!("assert {term} : (1 - 2/10^11)*V\nassert {term} : _"));
    }
    // Its weight is not 1, so it has no type.
    let mut own = interpreter("barycentric");
    let said = shown(&own.run("assume u : U\napprox(0.5)*(2*u) + (1/10^11)*u"));
    assert_contains(&said, "found no derivation, and rounding may be the cause");
}

#[test]
fn rounding_disproves_no_claim_of_any_kind() {
    let one = "((1 - cos(0.0001)^2)/sin(0.0001)^2)";
    for (calculus, claim) in [
        ("sx", format!(r"unitary \x:B. if x then {one}*|1> else |0>")),
        ("sx", format!("measure ({one}*|00> + |01> + |10>) ~ (|00> + |01>)/sqrt(2) with 2/3")),
        ("lineal", format!("2*({one}*x) -->* 2*x")),
    ] {
        let reply = last_json(&mut interpreter(calculus), &format!("refute {claim}"));
        assert_eq!(reply["certain"], false, "{claim}");
    }
}

const TILTED: &str = "basis W = { |a> = cos(1)*|0> + sin(1)*|1>, |b> = -sin(1)*|0> + cos(1)*|1> }";

#[test]
fn no_amplitude_of_an_approximate_basis_is_exact() {
    let mut sx = interpreter("sx");
    succeed(&mut sx, TILTED);
    let state = last_json(&mut sx, ":state cos(1)*|a> - sin(1)*|b>");
    assert_eq!(state["amplitudes"]["0"]["exact"], false, "{state}");
    assert_eq!(last_json(&mut sx, r":matrix \x:W. x")["rows"][0][0]["exact"], false);
    for statement in ["Rx(1) |0>", ":state |a>", ":dist measure |a>", ":trace NOT |a>"] {
        assert_eq!(last_json(&mut sx, statement)["approximate"], true, "{statement}");
    }
    assert!(last_json(&mut sx, ":tree |a>").get("approximate").is_none());
}

#[test]
fn the_last_result_of_a_rounded_measurement_keeps_its_type() {
    succeed(&mut interpreter("sx"), "measure (Rx(1) |0>)\nlet q : B = it");
    succeed(
        &mut interpreter("sx"),
        "measure (Bell castr (Rx(1) |0> @ |0>))\nlet q : B * S(B) = it",
    );
}
