//! Which types each algebraic system has, and which of them it identifies.

use super::Fixture;
use crate::kernel::algebraic::AlgebraicSystem;
use crate::lang::calculus::Calculus::*;
use crate::lang::term::{Sort, TypeKind};

#[test]
fn each_system_identifies_what_its_paper_does() {
    for (calculus, one, other, expected) in [
        (Scalar, "forall X. 2 * (3 * X)", "6 * (forall X. X)", true),
        (Scalar, "2 * (forall X. 3 * X)", "6 * (forall X. X)", true),
        (Scalar, "U -> 0 * V", "U -> 2 * 0", true),
        (Scalar, "2 * U", "3 * U", false),
        (Barycentric, "U -> 0 * V", "U -> 0", false),
        (Additive, "W -> U + (V + 0)", "W -> V + U", true),
        (Additive, "U + U", "U", false),
        (AdditiveStr, "U + V", "V + U", false),
        (AdditiveStr, "U + 0", "U", false),
        (AdditiveStr, "U + 0", "U + 0", true),
        (Vectorial, "2 * (U + V) + U", "2 * V + 3 * U", true),
        (Vectorial, "(W -> U + U) + (W -> 2 * U)", "2 * (W -> 2 * U)", true),
        (Vectorial, "(W -> U + U) -> V", "(W -> 2 * U) -> V", true),
        (Vectorial, "forall X. X -> X + X", "forall X. X -> 2 * X", true),
        (Vectorial, "U + V - V", "U", false),
        (Vectorial, "U + V - V", "U + 0 * V", true),
    ] {
        let (fixture, algebra) = (Fixture::new(calculus), AlgebraicSystem::of(calculus).unwrap());
        assert_eq!(algebra.equivalent(&fixture.ty(one), &fixture.ty(other)), expected, "{one}");
    }
}

#[test]
fn a_combination_adds_up_each_unit_type() {
    let (fixture, algebra) = (Fixture::new(Vectorial), AlgebraicSystem::of(Vectorial).unwrap());
    let mut sum = algebra.combination(&fixture.ty("U + 4 * V + W + 2 * U"));
    let natural = |scalar: &crate::lang::scalar::Scalar| scalar.to_natural().unwrap();
    assert_eq!((sum.len(), natural(&sum.weight())), (3, 8));
    assert_eq!(sum.weight_of(&fixture.ty("U")).map(natural), Some(3));
    assert_eq!(sum.remove(&fixture.ty("W")), Some(2));
    assert_eq!(algebra.written(&sum), fixture.ty("3 * U + 4 * V"));

    let (fixture, algebra) = (Fixture::new(Scalar), AlgebraicSystem::of(Scalar).unwrap());
    let vanishing = fixture.ty("2 * (0 * U)");
    assert_eq!(algebra.tidy(&vanishing), fixture.ty("0 * U"));
    assert_eq!(algebra.normal(&vanishing), fixture.ty("0"));
}

#[test]
fn the_additive_systems_write_out_each_copy() {
    for (calculus, normal) in [(Additive, "U + U + V"), (AdditiveStr, "U + (V + 0) + U")] {
        let (fixture, algebra) = (Fixture::new(calculus), AlgebraicSystem::of(calculus).unwrap());
        assert_eq!(algebra.normal(&fixture.ty("U + (V + 0) + U")), fixture.ty(normal));
    }
}

#[test]
fn each_system_refuses_the_types_of_the_others() {
    let large = format!("{}2 * U", "(V -> 1 * V) -> ".repeat(8));
    for (home, ty, stranger) in [
        (Additive, "U + V", Scalar),
        (Scalar, "W -> 2 * U", Additive),
        (Scalar, &large, Additive),
        (Scalar, "0", Vectorial),
        (Scalar, "forall X Y. 2 * X", Vectorial),
        (Vectorial, "forall X Y. X -> 2 * Y", Additive),
        (Scalar, "i * U", Barycentric),
        (Fpairs, "U * 1", Lambda2),
        (VectorialStar, "U -> %X", Vectorial),
        (VectorialStar, "forall %X. U", Vectorial),
        (VectorialStar, "forall %X. U -> %X", Vectorial),
    ] {
        let accepts = |calculus| {
            AlgebraicSystem::of(calculus).unwrap().require_type(&Fixture::new(home).ty(ty)).is_ok()
        };
        assert!(accepts(home) && !accepts(stranger), "{ty}");
    }
    let algebra = AlgebraicSystem::of(VectorialStar).unwrap();
    assert!(algebra.require_type(&TypeKind::Bound(0, Sort::Unit).into()).is_err());
    assert!(algebra.require_type(&Fixture::new(Sx).ty("B")).is_err());
    assert!(algebra.require_type(&Fixture::new(VectorialStar).ty("forall %X. %X -> U")).is_err());
}
