//! Which functions have a matrix, and what `~` says of functions.

use crate::support::{assert_contains, fail, interpreter, last_json, succeed};

/// The identity on basis states, but |0⟩ + |1⟩ goes to |1⟩.
const AFFINE: &str = r"\x:S(B). (if x then |1> - |0> else null) + |0>";

#[test]
fn a_function_that_adds_a_constant_has_no_matrix_whatever_its_type() {
    let mut sx = interpreter("sx");
    succeed(&mut sx, &format!("let narrowed : B => S(B) = {AFFINE}"));
    succeed(&mut sx, r"let k = \y:B*B. if hd y then y - |00> else if tl y then y - |00> else null");
    for function in [
        AFFINE,
        "narrowed",
        "dagger(narrowed)",
        r"(\x:S(B). x + |0>) + (\x:B. x)",
        r"(\x:S(B)*B. x + |00>) - (\x:B*B. |00>)",
        r"((\x:S(B)*B. castr x + |00>) : B*B => S(B*B))",
        r"\x:S(B)*S(B). (\y:B*S(B). k (castl y) + |00>) (castr x)",
        r"\x:S(B)*S(B). (\y:S(B)*B. k (castr y) + |00>) (castl x)",
        r"\x:S(B*S(B)). (\y:B*S(B). castl y + |00>) x",
    ] {
        assert_contains(&fail(&mut sx, &format!(":matrix {function}")), "adds a constant");
    }
    assert_eq!(last_json(&mut sx, "refute unitary narrowed")["certain"], true);
    fail(&mut sx, r"assert narrowed ~ (\x:B. x)");
}

#[test]
fn a_function_that_is_linear_in_each_span_has_a_matrix() {
    let mut sx = interpreter("sx");
    for function in [
        r"\x:S(B)*S(B). CNOT (castl castr x)",
        r"\x:S(B*S(B)). CNOT (castl x)",
        r"\x:B*S(B). CNOT (castl x)",
        r"(\x:B*S(B). CNOT (castl x) + |00>) - (\x:B*S(B). 0 * castl x + |00>)",
        r"(\x:S(B*B). CNOT x : B*B => S(B*B))",
    ] {
        succeed(&mut sx, &format!("assert ({function}) ~ CNOT"));
    }
}

#[test]
fn a_measurement_is_called_not_linear_only_where_that_shows() {
    let mut sx = interpreter("sx");
    for (function, is_certain) in [
        (r"\x:S(B). measure x", true),
        (r"\x:B. measure (H x)", true),
        // This is the identity.
        (r"\x:B. (\y:B. x) (measure |0>)", false),
        (r"\x:B. if measure |+> then H x else cast (H x)", false),
    ] {
        let reply = last_json(&mut sx, &format!("refute unitary {function}"));
        assert_eq!(reply["certain"], is_certain, "{function}");
    }
    // On basis states it agrees with a projection.
    fail(&mut sx, r":matrix \x:S(B). (\y:B. if y then |1> else null) (measure x)");
}

#[test]
fn functions_are_compared_by_what_they_do_with_any_probability() {
    let mut sx = interpreter("sx");
    let coin = r"((\y:B. if y then (\x:B. NOT (NOT x)) else NOT) (measure |+>))";
    for (claim, wrong) in [
        (r"(H >> H) ~ (\x:B. x) with", ["1", "0"]),
        (r"(H >> H) ~ (\x:B. -x) up to phase with", ["1", "0"]),
        (r"(H >> H) ~ NOT with", ["0", "1"]),
        (r"H ~ |0> with", ["0", "1"]),
        (&format!(r"{coin} ~ (\x:B. x) with"), ["1/2", "0"]),
    ]
    .map(|(claim, [right, wrong])| (format!("{claim} {right}"), format!("{claim} {wrong}")))
    {
        succeed(&mut sx, &format!("assert {claim}"));
        assert_eq!(last_json(&mut sx, &format!("refute {wrong}"))["certain"], true, "{wrong}");
    }
}

#[test]
fn functions_that_cannot_be_compared_are_not_said_to_differ() {
    let mut sx = interpreter("sx");
    for claim in [
        r"(\a:B. \x:B. x) ~ (\a:B. \x:B. NOT (NOT x))",
        r"(\x:B. x) - (\x:B. NOT (NOT x)) ~ null",
        r"(\x:B^30. x) ~ (\x:B^30. hd x @ tl x)",
    ] {
        assert_eq!(last_json(&mut sx, &format!("refute {claim}"))["certain"], false, "{claim}");
        fail(&mut sx, &format!("assert {claim} with 0"));
    }
}

#[test]
fn a_type_spells_a_matrix_only_where_its_result_is_any_type() {
    let mut vectorial = interpreter("vectorial");
    for constant in [
        r"\x:([True] -> [False] -> [True]). [true]",
        r"\x:([True] -> [False] -> Bool). (false : Bool)",
    ] {
        let refusal = fail(&mut vectorial, &format!(":matrix {constant}"));
        assert_contains(&refusal, "not the type of a matrix");
    }
    succeed(&mut vectorial, r"assert unitary \x. {x [false] [true]}");
}

#[test]
fn the_zero_function_has_every_width() {
    let mut sx = interpreter("sx");
    succeed(&mut sx, r"assert (\x:B. null) ~ (\x:B. 0*|00>)");
    assert_contains(&fail(&mut sx, r"assert (\x:B. x) ~ (\x:B. |0> @ x)"), "numbers of qubits");
}

#[test]
fn a_sequence_passes_a_state_on_whole_whatever_its_first_domain() {
    let script = r"let G = \x:B*S(B). castl x
let F = \y:S(B*B). y + |11>
assert (G >> F) |+0> ~ F (G |+0>)";
    succeed(&mut interpreter("sx"), script);
}

#[test]
fn neither_rounding_nor_constants_that_cancel_disprove_linearity() {
    let mut sx = interpreter("sx");
    succeed(&mut sx, "let c = circuit(2) { Ry(1/10^7) on 1; H on 1; H on 1; Ry(pi/1024) on 2 }");
    succeed(&mut sx, r"assert unitary \x:B*S(B). (c >> dagger(c)) (castl x)");
    let identity = r"(\x:S(B*S(B)). castl x + |00>) - (\x:S(B*B). |00> + 0*x)";
    assert_eq!(last_json(&mut sx, &format!("refute unitary {identity}"))["certain"], false);
}
