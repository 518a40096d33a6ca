//! Which types there are, and which are equivalent.

use super::Bench;
use crate::lang::calculus::Calculus::{self, *};
use crate::lang::scalar::Scalar as Number;
use crate::lang::term::{Sort, Type, TypeVariable};
use crate::typing::TypeSystem;
use crate::typing::algebraic::{matrix_of, term_weight, type_weight};

#[test]
fn each_system_has_its_own_equivalence() {
    let cases = [
        (Scalar, "2 * (3 * U)", "6 * U", true),
        (Scalar, "forall X. 2 * (X -> X)", "2 * (forall X. X -> X)", true),
        (Scalar, "U -> 0 * V", "U -> 3 * 0", true),
        (Scalar, "forall X. 0", "0", true),
        (Scalar, "U -> 2 * V", "2 * (U -> V)", false),
        (Barycentric, "0 * U", "0 * V", false),
        (Barycentric, "0 * U", "0", false),
        (Additive, "(U + 0) + (V + U)", "U + U + V", true),
        (Additive, "(W -> U + V) -> W", "(W -> V + U + 0) -> W", true),
        (Additive, "U + U", "U", false),
        (Additive, "U + U + V", "U + V + V", false),
        (AdditiveStr, "U + V", "V + U", false),
        (AdditiveStr, "U + 0", "U", false),
        (Vectorial, "2 * (U + V) - V", "V + 2 * U", true),
        (Vectorial, "(W -> U + V) + (W -> V + U)", "2 * (W -> U + V)", true),
        (Vectorial, "(W -> 2 * U) + (W -> 3 * U)", "(W -> 3 * U) + (W -> 2 * U)", true),
        (Vectorial, "(W -> 2 * U) + (W -> 3 * U)", "2 * (W -> 2 * U)", false),
        (Vectorial, "U + 0 * V", "U", false),
        (Vectorial, "U + V - V", "U + 0 * V", true),
        (Vectorial, "approx(0.5) * U", "1/2 * U", true),
        (Vectorial, "V + (W -> approx(0.7071067811865) * U)", "(W -> 1/sqrt(2) * U) + V", true),
        (VectorialStar, "%X + U + %X", "U + 2 * %X", true),
        (VectorialStar, "forall %X. U -> %X", "forall X. U -> X", false),
    ];
    for (calculus, one, other, expected) in cases {
        let bench = Bench::new(calculus, "");
        let (left, right) = (bench.ty(one), bench.ty(other));
        assert_eq!(bench.algebra.equivalent(&left, &right), expected, "{one} and {other}");
        assert_eq!(bench.algebra.equivalent(&right, &left), expected, "{other} and {one}");
    }
}

#[test]
fn ill_formed_types_are_refused_by_the_names_of_their_variables() {
    let cases = [
        (Scalar, "forall Y. 2 * Y -> Y", "2*Y is not a unit type"),
        (Barycentric, "i * U", "only real scalars"),
        (Additive, "forall X Y. X + Y", "X + Y is not a unit type"),
        (Additive, "0 -> U", "left of an arrow"),
        (Vectorial, "forall X. 2 * X", "under `forall`"),
        (VectorialStar, "forall %X. %X", "%X is not a unit type"),
        (VectorialStar, "%X -> U", "left of an arrow"),
    ];
    for (calculus, ty, reason) in cases {
        let bench = Bench::new(calculus, "");
        let said = bench.said(&bench.algebra.check_type(&bench.ty(ty)).unwrap_err());
        assert!(said.contains(reason), "{ty}: {said}");
    }
}

#[test]
fn a_context_holds_unit_types_and_in_barycentric_no_scalar() {
    let holds = |calculus: Calculus, ty| {
        let bench = Bench::new(calculus, "");
        bench.algebra.check_assumption(&bench.ty(ty)).is_ok()
    };
    assert!(holds(Scalar, "U -> 2 * U") && holds(Fpairs, "U * V"));
    assert!(!holds(Scalar, "2 * U") && !holds(Additive, "U + V") && !holds(VectorialStar, "%X"));
    assert!(!holds(Barycentric, "U -> 2 * U") && !holds(Barycentric, "U -> 0"));
}

#[test]
fn a_long_sum_is_equivalent_to_its_reverse() {
    let algebra = Bench::new(Vectorial, "").algebra;
    let unit =
        |index| Type::variable(TypeVariable { name: format!("U{index}").into(), sort: Sort::Unit });
    let (sum, reverse) =
        (Type::sum_of((0..20_000).map(unit)), Type::sum_of((0..20_000).rev().map(unit)));
    assert!(algebra.equivalent(&sum, &reverse));
    assert!(!algebra.equivalent(&sum, &Type::sum(reverse, unit(7))));
}

#[test]
fn weights_add_over_sums_and_multiply_over_applications() {
    let bench = Bench::new(Vectorial, "");
    let term = bench.term(r"(2 * true + null + false) (5 * (\x. 7 * x))");
    assert_eq!(term_weight(&term).unwrap(), Number::integer(15));
    assert_eq!(type_weight(&bench.ty("2 * (U + (V -> 7 * V)) - W")).unwrap(), Number::integer(3));
    assert!(type_weight(&Bench::new(VectorialStar, "").ty("U + %X")).is_err());
}

#[test]
fn a_matrix_is_read_from_its_type() {
    let cases: [(_, _, &[&[i64]]); 4] = [
        (VectorialStar, "matrix(1, 2, 3; 4, 5, 6)", &[&[1, 2, 3], &[4, 5, 6]]),
        (VectorialStar, "vector(7, 0, 8)", &[&[7], &[0], &[8]]),
        (Vectorial, r"\x. x [false] [2 * true - false]", &[&[0, 2], &[1, -1]]),
        (Vectorial, r"3 * (\x. {x [true] [false]})", &[&[3, 0], &[0, 3]]),
    ];
    for (calculus, term, rows) in cases {
        let bench = Bench::new(calculus, "");
        let rows: Vec<Vec<_>> =
            rows.iter().map(|row| row.iter().copied().map(Number::integer).collect()).collect();
        assert_eq!(matrix_of(&bench.checked(term), bench.env()).unwrap(), rows, "{term}");
    }
    let bench = Bench::new(Vectorial, "");
    for term in [r"\x. x x : Bool -> Bool -> Bool", "true : Bool", r"\x. x [true] [\x y z. z]"] {
        assert!(matrix_of(&bench.checked(term), bench.env()).is_err(), "{term}");
    }
}
