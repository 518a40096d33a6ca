//! The side conditions of the algebraic systems, and where those systems differ.

use super::Fixture;
use crate::lang::calculus::Calculus::{self, *};

/// The step passes in the first calculi, and is refused in the others.
#[track_caller]
fn divides(step: &str, passing: &[Calculus], refusing: &[Calculus]) {
    passing.iter().for_each(|calculus| Fixture::new(*calculus).assert_steps(&[step], &[]));
    refusing.iter().for_each(|calculus| Fixture::new(*calculus).assert_steps(&[], &[step]));
}

#[test]
fn the_functions_of_a_sum_share_one_domain() {
    let apply = |second| {
        format!(
            "arrow_e: t r : U + V with U; V from t : (forall X Y. (X -> Y) -> X) + ({second}) & r : U -> V"
        )
    };
    let with_sums = [Additive, AdditiveStr, Vectorial, VectorialStar];
    divides(&apply("forall X Y. (X -> Y) -> Y"), &with_sums, &[]);
    for other in [
        "forall X Y. (X -> V) -> Y",
        "forall Y X. (X -> Y) -> Y",
        "(U -> V) -> V",
        "forall Z X Y. (X -> Y) -> Y",
    ] {
        divides(&apply(other), &[], &with_sums);
    }
}

#[test]
fn only_the_systems_with_sums_instantiate_inside_arrow_e() {
    let step = "arrow_e: t r : U with U from t : forall X. X -> X & r : U";
    divides(step, &[Additive, Vectorial], &[Scalar, Fpairs]);
    let step = "arrow_e: t r : V -> U + V with U + V from t : forall X. R -> V -> X & r : R";
    divides(step, &[], &[Additive, Vectorial]);
}

#[test]
fn an_application_distributes_over_zeros_as_each_system_says() {
    divides("arrow_e: t r : 0 from t : 0 & r : U", &[Additive, AdditiveStr], &[]);
    divides("arrow_e: t r : 0 from t : U -> V & r : 0", &[Additive, AdditiveStr], &[Scalar]);
    let tree = "arrow_e: t r : (0 + V) + 0 from t : (U -> V) + 0 & r : 0 + U";
    divides(tree, &[AdditiveStr], &[Additive]);
    divides("arrow_e: t r : V from t : (U -> V) + 0 & r : U", &[], &[Additive, AdditiveStr]);
}

#[test]
fn a_sum_is_instantiated_with_one_type() {
    let step = |conclusion| {
        format!("forall_e: t : {conclusion} from t : 2 * (forall X. X -> X) + (forall X. X -> W)")
    };
    Fixture::new(Vectorial).assert_steps(
        &[&step("2 * (U -> U) + (U -> W) with U")],
        &[
            &step("2 * (U -> U) + (V -> W) with U"),
            &step("2 * (U -> U) + (V -> W) with U; V"),
            "forall_e: t : U + V with U from t : (forall X. X) + V",
        ],
    );
    let sorts = "forall_e: t : (W -> U) + U with U from t : (forall %X. W -> %X) + (forall X. X)";
    divides(sorts, &[], &[VectorialStar]);
}

#[test]
fn additive_has_no_quantifier_rule_on_sums() {
    let (general, special) = ("t : (forall X. X -> X) + (forall X. X)", "t : (U -> U) + U");
    divides(
        &format!("forall_i: {general} with U from {special}"),
        &[Vectorial],
        &[Additive, AdditiveStr],
    );
    divides(
        &format!("forall_e: {special} with U from {general}"),
        &[Vectorial],
        &[Additive, AdditiveStr],
    );
    divides("forall_i: t : forall X. 2 * X with X from t : 2 * X", &[Scalar], &[Vectorial]);
}

#[test]
fn a_variable_of_the_context_or_of_the_start_is_not_generalised() {
    Fixture::new(Scalar).assert_steps(
        &["forall_i: t : forall X. X with X from t : X", "forall_i: P <: forall X. P with X"],
        &[
            "forall_i: t : forall X. X with T from t : T",
            "forall_i: P <: forall X. X with P",
            "forall_i: P <: forall X. X -> X with P from P <: P -> P",
            "forall_i: t : forall X. U -> U with U -> U from t : U -> U",
        ],
    );
}

#[test]
fn a_binder_does_not_capture_a_variable_of_the_context() {
    Fixture::new(Lambda2).assert_steps(
        &[r"arrow_i: \x. t : U -> T from x : U |- t : T"],
        &[
            r"arrow_i: \x. x : T -> T from t : T",
            r"arrow_i: \x. t : U -> U from x : U |- x : U",
            r"arrow_i: y : V |- \x. t : U -> T from x : U, z : V |- t : T",
        ],
    );
}

#[test]
fn a_variable_has_a_unit_type() {
    divides("ax: x : 2 * U |- x : 2 * U", &[], &[Scalar, Vectorial]);
    divides(r"arrow_i: \x. t : 2 * U -> T from x : 2 * U |- t : T", &[], &[Scalar, Vectorial]);
    divides("ax: x : U -> 2 * U |- x : U -> 2 * U", &[Scalar, Vectorial], &[Barycentric]);
}

#[test]
fn only_a_general_variable_stands_for_a_sum() {
    Fixture::new(VectorialStar).assert_steps(
        &["forall_e: t : W -> U + V with U + V from t : forall %X. W -> %X"],
        &[
            "forall_e: t : W -> U + V with U + V from t : forall X. W -> X",
            "forall_i: t : forall X. %Y with X from t : %Y",
        ],
    );
}

#[test]
fn a_rule_leads_only_to_a_well_formed_type() {
    Fixture::new(Vectorial).assert_steps(&["equiv: t : U -> 1 * V from t : U -> V"], &[
        "equiv: t : 1 * U -> V from t : U -> V",
        "equiv: 1 * U -> V <: U -> V",
        "below_zero: U <: U + 0 * (2 * U -> V)",
        "below_in: forall X. U <: forall X. U + 0 * V with forall X. Hole from U <: U + 0 * V",
        "below_fact: 1 * U -> V <: U -> V with 1 * (U -> V) + 0 * (U -> V) from t : U -> V & t : U -> V",
    ]);
    divides("equiv: U <: U", &[Additive], &[AdditiveStr]);
    divides("equiv: t : U from t : U", &[Additive], &[AdditiveStr]);
}

#[test]
fn the_scalars_of_s_sum_to_that_of_the_term() {
    divides("S: 5 * t : 2 * U + 3 * V from t : U & t : V", &[VectorialStar], &[Vectorial]);
    divides("S: 4 * t : 2 * U + 3 * V from t : U & t : V", &[], &[VectorialStar]);
    divides("one_e: t : 2 * U from 2 * t : 2 * U", &[], &[VectorialStar]);
}

#[test]
fn add_str_keeps_the_order_of_a_sum() {
    divides("sum_i: r + t : T + R from t : T & r : R", &[Additive], &[AdditiveStr]);
}

#[test]
fn barycentric_never_forgets_a_type_and_takes_no_scalar_into_one() {
    for step in [
        "equiv: t : 0 * V from t : 0 * U",
        "equiv: t : 0 from t : 0 * U",
        "forall_e: t : U -> 2 * U with U -> 2 * U from t : forall X. X",
        "scale_i: i * t : i * U from t : U",
    ] {
        divides(step, &[Scalar], &[Barycentric]);
    }
    divides("equiv: t : 0 * V from t : 0", &[Scalar, Barycentric], &[]);
    divides("equiv: t : V from t : 0", &[], &[Scalar, Barycentric]);
}

#[test]
fn the_order_of_vectorial_keeps_to_its_figures() {
    Fixture::new(Vectorial).assert_steps(
        &[
            "below_fact: 4 * A <: 2 * A + 3 * C with 1 * (2 * A) + 1 * (3 * C) from t : 2 * A & t : 3 * C",
            "below_in: forall X. X -> X <: forall X. X -> X + 0 * U with forall X. X -> Hole from X <: X + 0 * U",
            "below_in: U + W <: V + W with Hole + W from U <: V",
        ],
        &[
            "below_zero: U <: U + V",
            "below_zero: U <: U + 2 * V",
            "below_fact: 5 * U <: 5 * V with 0 * U + 5 * V from t : U & t : V",
            "below_fact: 5 * V <: 2 * U + 3 * V with 2 * U + 3 * V from t : U & t : V",
            "below_fact: 5 * U <: 2 * U + 3 * V with 2 * U + 3 * V from t : U & r : V",
            "below_in: U -> W <: V -> W with Hole -> W from U <: V",
        ],
    );
    divides("below_zero: U <: U + 0 * V", &[Vectorial], &[VectorialStar]);
}
