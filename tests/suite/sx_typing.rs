//! The type system of Lambda-SX as a user meets it: errors, trees, chains, bases and proofs.

use serde_json::Value;

use crate::support::{assert_contains, fail, interpreter, json, last_json, shown, succeed};

/// The text on one line, so that a test does not depend on where it wraps.
fn unwrapped(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn refused(script: &str, parts: &[&str]) {
    let diagnostics = unwrapped(&fail(&mut interpreter("sx"), script));
    for part in parts {
        assert_contains(&diagnostics, part);
    }
}

/// The rules of a tree, each before its premises.
fn rules(script: &str) -> String {
    fn walk(node: &Value) -> Vec<&str> {
        let premises = node["premises"].as_array().into_iter().flatten();
        node["rule"].as_str().into_iter().chain(premises.flat_map(walk)).collect()
    }
    walk(&last_json(&mut interpreter("sx"), script)["tree"]).join(" ")
}

#[test]
fn a_copied_qubit_shows_both_uses_and_why() {
    let parts = ["`q` is used twice", "first used here", "used again here", "no-cloning", "`q:B`"];
    refused(r"\q:S(B). H q @ Z q", &parts);
    let replies = interpreter("sx").run(r"\q:S(B). H q @ Z q");
    assert_eq!(json(&replies[0])["column"], 18);
    refused("assume q : S(B)\nlet turned = H q\n:type turned @ q", &parts);
    refused(r"\k:Q|0>. k @ k", &["a Q type is none"]);
}

#[test]
fn each_type_error_says_what_to_do() {
    for (term, parts) in [
        (r"\q:S(B * B). |0>", &["`q` is never used", "no-deleting", "… @ q", "`q:B^2`"][..]),
        (r":type q : S(B) |- |0>", &["`q` is never used"]),
        (r"\q:S(B). if |0> then q else |0>", &["one branch only", "once in each branch"]),
        (r"\x. x", &["`x` needs a type", r"`\x:B.`", r"`\x:S(B).`"]),
        (r"\f:(B => B). |0>", &["first order", "`let`"]),
        ("CNOT (|0> @ Z |0>)", &["takes 𝔹 × 𝔹", "𝔹 × S(𝔹)", "`castl (…)`"]),
        ("CNOT (Z |0> @ |0>)", &["`castr (…)`"]),
        ("measure (Z |0> @ Z |0>)", &["needs S(𝔹 × 𝔹)", "`castr castl (…)`"]),
        ("measure (|0> @ Z |0> @ |0>)", &["cast the middle"]),
        ("measure^3 |00>", &["cannot measure 3 qubits of a register of 2"]),
        ("cast |0+>", &["plain `cast`", "`castl`", "`castr`"]),
        ("cast (Z |0>)", &["leave the cast out"]),
        ("hd |0>", &["two qubits or more"]),
        ("tl (Bell |00>)", &["needs a base type", r"`\x:B^2. …`"]),
        ("measure H", &["needs qubits"]),
        ("NOT |000>", &["`lift(G, 3, …)`"]),
        ("CNOT |0> @ |1>", &["`f (t @ r)`"]),
        ("H H |0>", &["`f (g x)`"]),
        ("|0> |1>", &["is no function", "`@`"]),
        ("error NOT", &["a function stands where qubits must", "first order"]),
        ("(2 * null) NOT", &["a function stands where qubits must"]),
        ("H @ |0>", &["a function stands where qubits must"]),
        ("|0> + |00>", &["summands have no type in common", "differ: 1 and 2"]),
        ("if |0> then H else |0>", &["branches have no type", "one is a function"]),
        ("Bell |00> @ |0> + |0> @ Bell |00>", &["overlap in part"]),
        ("lift(CNOT, 3, 1)", &["a gate on 1 qubit", "`B => S(B)`"]),
        (":type H |0> : B", &["expected 𝔹, found 𝕏", "ask for S(𝔹)"]),
        (":type |0> : (B => B) * B", &["cannot stand in a product"]),
        ("assume q : B\nlet f = H q\n:type q : X |- f", &["hides the assumed variable"]),
    ] {
        refused(term, parts);
    }
}

#[test]
fn the_casts_that_an_error_suggests_mend_it() {
    let script = "assert measure castr castl (Z |0> @ Z |0>) : _\n\
                  assert measure castr (castl (|0> @ Z |0>) @ |0>) : _";
    succeed(&mut interpreter("sx"), script);
}

#[test]
fn an_attempt_ends_at_the_premise_that_fails() {
    let replies = interpreter("sx").run(r":tree \x:B. |0> @ NOT (x @ x)");
    let attempt = replies[0].output();
    for part in ["⇒I", "×I", "⇒E", "𝔹 × 𝔹 ≼ 𝔹", "✗ subtyping keeps the number of qubits"]
    {
        assert_contains(&attempt, part);
    }
}

#[test]
fn structural_rules_and_names_are_shown_on_request() {
    let copy = r"\x:B. \y:X. x @ x";
    assert_eq!(rules(&format!(":tree {copy}")), "arrow_i arrow_i prod_i ax ax");
    assert_eq!(rules(&format!(":tree --full {copy}")), "arrow_i arrow_i W C prod_i ax ax");
    assert_eq!(rules(":tree |00> : B * S(B)"), "sub prod_i ket_0 ket_0 sub_prod");
    assert_eq!(
        rules(":tree --full |00> : B * S(B)"),
        "sub prod_i ket_0 ket_0 sub_prod sub_refl sub_span"
    );
    let not = "def arrow_i arrow_e if ket_0 ket_1 ax";
    assert_eq!(rules(":tree NOT |0>"), "arrow_e def ket_0");
    assert_eq!(rules(":tree --expand NOT |0>"), format!("arrow_e {not} ket_0"));
    assert_eq!(rules(":tree NOT"), not);
    let through_a_name = "assume b : B\nlet c = b\n:tree --full b @ c";
    assert_eq!(rules(through_a_name), "C prod_i ax ax");
}

#[test]
fn a_bound_variable_keeps_its_name_unless_that_would_capture() {
    let tree = |script| shown(&succeed(&mut interpreter("sx"), script));
    assert!(!tree(":tree --expand Alice").contains("x'"));
    assert_contains(&tree("assume x : B\nlet y = x\n:tree \\x:X. x @ y"), "x' : 𝕏 ⊢ x' : 𝕏");
}

#[test]
fn a_name_has_its_declared_type_or_else_every_type_of_its_body() {
    let script = "let zero = null\nassert zero + |00> : S(B * B)\n\
                  let mixed = if |0> then |1+> else |00>\nassert mixed : B * S(B)\n\
                  let hidden : S(B) = |0>\nrefute hidden : B";
    succeed(&mut interpreter("sx"), script);
}

#[test]
fn a_chain_is_short_and_its_absence_has_a_reason() {
    let links = |sides: &str| {
        let answer = last_json(&mut interpreter("sx"), &format!(":sub {sides}"));
        let steps = answer["steps"].as_array().expect("steps").iter();
        steps.filter_map(|step| step["rule"].as_str()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(links("X^3 <: S(B^3)"), "sub_basis");
    assert_eq!(links("X * B <: S(S(B) * B)"), "sub_basis sub_span");
    assert_eq!(links("S(X) <: S(B)"), "sub_basis sub_idem");
    assert_eq!(links("X * S(B) <: S(B * S(B))"), "sub_basis_mixed");
    assert_eq!(links("Q|0> <: S(X)"), "sub_Q sub_basis");
    for (sides, reason) in [
        ("S(B * B) <: S(B) * S(B)", "may be entangled"),
        ("S(B) * B <: S(B * B)", "only a cast"),
        ("S(B) * B <: B * B", "allows a superposition at qubit 1"),
        ("B * X <: B * B", "at qubit 2, 𝕏 and 𝔹 are different bases"),
        ("B * B <: S(B)", "keeps the number of qubits"),
        ("B => B <: S(B) => B", "in the domains"),
        ("B => S(B) <: B => B", "in the results"),
        ("S(B => B) <: B => S(B)", "superposition of functions"),
        ("Q|0> <: X", "not in the basis 𝕏"),
        ("S(B) <: S(Q|0>)", "holds one ket"),
    ] {
        assert_contains(
            &unwrapped(&shown(&interpreter("sx").run(&format!(":sub {sides}")))),
            reason,
        );
    }
}

#[test]
fn a_basis_is_refused_with_what_is_at_fault() {
    for (members, reason) in [
        ("|a> = |0> + |1>, |b> = -|1>", "has norm √2"),
        ("|0>, |a> = (|0> + i * |1>)/sqrt(2)", "inner product is 1/√2"),
        ("|a> = |0>, |b> = -|1>", "second name for |0⟩"),
        ("|+> = -|0>, |1>", "|+⟩ is a ket of `X` already"),
        ("|a> = -|0>, |a> = -|1>", "stands twice"),
    ] {
        refused(&format!("basis Y = {{ {members} }}"), &[reason]);
    }
    refused("basis X = { |0>, |m> = -|1> }", &["already"]);
    refused("amplitudes a b\nbasis Y = { |u> = a * |0> + b * |1>, |1> }", &["unknown"]);
}

#[test]
fn a_proof_by_hand_names_only_the_rules_of_the_term() {
    for proof in [
        ":prove \\x:B. \\y:X. x @ x : B => X => B * B\narrow_i\narrow_i\nprod_i\nax\nax",
        ":prove x : B |- x @ x : B * B\nC\nprod_i\nax\nax",
        ":prove H |+> : S(X)\narrow_es B\nsub B => X\nauto\nsub_span\nsub X\nket_plus\nsub_basis",
        ":prove S(X) <: S(B)\nsub_trans S(S(B))\nsub_S\nsub_basis\nsub_idem",
    ] {
        assert_contains(&shown(&succeed(&mut interpreter("sx"), proof)), "Proved");
    }
}

#[test]
fn a_wrong_rule_gets_its_reason() {
    for (goal, rule, reason) in [
        ("|0> @ |1> : B * B", "sum_i", "it is for a sum, and |01⟩ is a tensor"),
        ("|0> : S(B)", "ket_0", "at the type 𝔹, so use `sub` first"),
        ("|0> : B", "ket_1", "the rule for this one is"),
        ("q : S(B) |- q @ q : S(B) * S(B)", "prod_i", "both premises need `q`"),
        ("q : S(B) |- |0> : B", "ket_0", "no use for q : S(𝔹)"),
        ("q : S(B) |- |0> : B", "W", "no other may be dropped"),
        ("q : S(B) |- q + q : S(B)", "C", "no other may be copied"),
        ("|0> + |1> : B", "sum_i", "needs a type S(…)"),
        ("|0> : B", "sub_refl", "compares two types"),
        ("X <: S(B)", "sub_span", "needs S(𝕏)"),
    ] {
        refused(&format!(":prove {goal}\n{rule}"), &["does not apply", reason]);
    }
}

#[test]
fn the_gates_of_the_prelude_are_the_usual_ones() {
    let script = "amplitudes a b\nlet psi = a * |0> + b * |1>\n\
        assert X psi = b * |0> + a * |1>\n\
        assert Y psi = -i * b * |0> + i * a * |1>\n\
        assert Z psi = a * |0> - b * |1>\n\
        assert S psi = a * |0> + i * b * |1>\n\
        assert T psi = a * |0> + (1 + i)/sqrt(2) * b * |1>\n\
        assert H psi = a * |+> + b * |->\n\
        let two = |00> + 2 * |01> + 3 * |10> + 4 * |11>\n\
        assert CNOT two = |00> + 2 * |01> + 4 * |10> + 3 * |11>\n\
        assert CZ two = |00> + 2 * |01> + 3 * |10> - 4 * |11>\n\
        assert SWAP two = |00> + 3 * |01> + 2 * |10> + 4 * |11>\n\
        assert Toffoli (castl (|1> @ two)) = |100> + 2 * |101> + 4 * |110> + 3 * |111>\n\
        assert Toffoli (castl (|0> @ two)) ~ |0> @ two\n\
        assert Bell |10> = (|00> - |11>)/sqrt(2)\n\
        :dist teleport psi";
    let answer = last_json(&mut interpreter("sx"), script);
    let outcomes = answer["outcomes"].as_array().expect("outcomes");
    let probabilities: Vec<_> =
        outcomes.iter().map(|outcome| &outcome["probability"]["text"]).collect();
    assert_eq!(probabilities, ["1/4"; 4]);
}

#[test]
fn a_long_sum_in_many_bases_stays_within_a_small_search() {
    let ket =
        |number: usize| (0..6).map(move |place| ['0', '+', '1', '-'][(number >> (2 * place)) % 4]);
    let summands: Vec<_> =
        (0..1000).map(|number| format!("|{}>", String::from_iter(ket(number)))).collect();
    let script = format!(":set search 100\nassert null + {} : _", summands.join(" + "));
    succeed(&mut interpreter("sx"), &script);
}

#[test]
fn expanding_opens_a_wide_lift_inside_a_larger_term() {
    fn has_folded_name(node: &Value) -> bool {
        let premises = node["premises"].as_array().unwrap();
        node["rule"] == "def" && premises.is_empty() || premises.iter().any(has_folded_name)
    }
    let term = format!("lift(NOT, 17, 1) |{}>", "0".repeat(17));
    for (flags, expected) in [("--full", true), ("--expand", false), ("--expand --full", false)] {
        let reply = last_json(&mut interpreter("sx"), &format!(":tree {flags} {term}"));
        assert_eq!(has_folded_name(&reply["tree"]), expected, "{flags}");
    }
}
