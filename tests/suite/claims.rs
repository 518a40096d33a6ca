//! What `assert` and `refute` say when they are wrong.

use crate::support::{assert_contains, fail, interpreter, json, last_json, succeed};

#[test]
fn a_wrong_equation_shows_both_sides() {
    let message = fail(&mut interpreter("sx"), "assert NOT |0> = |0>");
    assert_contains(&message, "the left side gives |1⟩");
    assert_contains(&message, "the right side gives |0⟩");
}

#[test]
fn a_wrong_probability_shows_the_right_one() {
    let claim = "assert measure (3*|0> + 4*|1>) = |0> with 1/2";
    assert_contains(&fail(&mut interpreter("sx"), claim), "probability 9/25, not 1/2");
}

#[test]
fn close_numbers_that_differ_are_printed_differently() {
    let message =
        fail(&mut interpreter("sx"), "assert approx(cos(pi/16)) = approx(cos(pi/16.001))");
    assert_contains(&message, "≈0.980785280");
    assert_contains(&message, "≈0.980787674");
}

#[test]
fn two_sides_that_measure_are_independent() {
    succeed(&mut interpreter("sx"), "assert measure |+> = measure |+> with 1/2");
}

#[test]
fn one_vector_in_two_forms_points_to_the_other_claim() {
    assert_contains(&fail(&mut interpreter("sx"), "assert |+> = cast |+>"), "`~`");
}

#[test]
fn a_claim_that_cannot_be_tried_is_no_refutation() {
    for claim in
        ["nothing = |0>", "|0> |1> = |0>", "|0> --> |0> |1>", "|0> --> |1> by no_rule", "(|0> : B"]
    {
        fail(&mut interpreter("sx"), &format!("refute {claim}"));
    }
}

#[test]
fn a_wrong_step_lists_the_possible_ones() {
    let message = fail(&mut interpreter("sx"), "assert 1*|0> + 0*|1> --> |0>");
    assert_contains(&message, "`one` leads to");
    assert_contains(&message, "`scalar_0` leads to");
}

#[test]
fn a_chain_points_at_its_first_wrong_step() {
    let right = "assert 1*|0> + 0*|1> --> |0> + 0*|1> by one --> |0> + null --> |0> by zero";
    succeed(&mut interpreter("sx"), right);
    let wrong = "assert 1*|0> + 0*|1> --> |0> + 0*|1> --> |0> --> |1>";
    let reply = json(&interpreter("sx").run(wrong)[0]);
    assert_contains(reply["message"].as_str().unwrap(), "step 2");
    assert_eq!(reply["column"], wrong.find("|0> --> |1>").unwrap() + 1);
}

#[test]
fn a_step_under_the_wrong_name_gets_the_right_one() {
    let message = fail(&mut interpreter("sx"), "assert hd |01> --> |0> by tail");
    assert_contains(&message, "by `head`, not `tail`");
}

#[test]
fn binder_names_and_capture_do_not_mislead() {
    let script = r"assert (\x y. x) (\x. x) --> \x. \y. y
assert (\m n a b. (\f b. m f (n f b)) b a) (\p q. p) (\p q. p) = \a b. b";
    succeed(&mut interpreter("lambda"), script);
}

#[test]
fn phases_are_exact() {
    let script = "assert H (H |0>) ~ |0>
assert T (T (T (T (T (T (T (T (|0> + |1>)))))))) = |0> + |1>
refute -|1> ~ |1>
assert measure (-|1>) = |1>";
    succeed(&mut interpreter("sx"), script);
}

#[test]
fn an_error_swallows_any_part_of_a_sum_and_any_stretch_of_a_tensor() {
    let script = "assert error + |0> + |1> + |+> --> error + |+>
assert |1> + error + null --> |1> + error by err_add
assert |0> @ |1> @ |1> @ error @ |+> --> |0> @ error @ |+> by err_tensor_r
assert |0> @ error @ |1> @ |1> @ |+> --> |0> @ error @ |+> by err_tensor_l
refute |0> @ |1> @ error @ |1> @ |+> --> |0> @ error @ |+>";
    succeed(&mut interpreter("sx"), script);
}

#[test]
fn refute_tells_a_disproof_from_a_search_that_found_nothing() {
    for (calculus, claim, is_certain) in [
        ("sx", "|+> : B", true),
        ("sx", "S(B) <: B", true),
        ("sx", "|0> = |1>", true),
        ("vectorial", "true : False", true),
        ("vectorial", "2 * true : True", true),
        // It has the type `Bool -> Bool`.
        ("vectorial", "\\x. x x : _", false),
    ] {
        let reply = last_json(&mut interpreter(calculus), &format!("refute {claim}"));
        assert_eq!(
            (&reply["ok"], &reply["certain"]),
            (&true.into(), &is_certain.into()),
            "{claim}"
        );
        assert_eq!(reply["warnings"].is_null(), is_certain, "{claim}");
    }
}

#[test]
fn a_result_is_not_printed_as_a_name_that_lacks_its_type() {
    let script = "let f : B => S(B) = \\x:B. x\n\\x:B. x";
    let result = last_json(&mut interpreter("sx"), script);
    assert_eq!((&result["term"], &result["type"]), (&"\\x:B. x".into(), &"B => B".into()));
}
