//! The side conditions of Lambda-SX, and its repairs.

use super::Fixture;
use crate::kernel::sx::types::{check_qubits, check_type, spanned};
use crate::lang::calculus::Calculus::{Scalar, Sx};
use crate::lang::diagnostic::Piece;

#[test]
fn only_a_base_variable_is_copied_or_dropped() {
    let copied = "prod_i: x : B |- x @ x : B * B from x : B |- x : B & x : B |- x : B";
    let fixture = Fixture::new(Sx);
    fixture.assert_steps(&[copied], &[
        "prod_i: x : S(B) |- x @ x : S(B) * S(B) from x : S(B) |- x : S(B) & x : S(B) |- x : S(B)",
        "sum_i: x : Q|0> |- x + x : S(Q|0>) from x : Q|0> |- x : Q|0> & x : Q|0> |- x : Q|0>",
        "W: x : S(B) |- |0> : B from |0> : B",
        "W: x : B, y : B |- |0> : B from |0> : B",
        "C: x : S(B) |- x + x : S(B) from x : S(B), y : S(B) |- x + y : S(B)",
        "C: x : B |- x @ x : B * X from x : B, y : X |- x @ y : B * X",
        "if: x : S(B) |- if _ then x else |0> : B => S(B) from x : S(B) |- x : S(B) & |0> : S(B)",
        "prod_hd: hd error : B from error : B * S(B)",
        "prod_tl: tl error : B from error : S(B) * B",
    ]);
    assert!(fixture.without(&["C"]).check_step(&fixture.node(copied)).is_err());
}

#[test]
fn a_variable_too_many_is_named() {
    let fixture = Fixture::new(Sx);
    let reason =
        fixture.kernel().check_step(&fixture.node("ax: x : B, y : X |- x : B")).unwrap_err();
    assert!(
        reason.0.iter().any(|piece| matches!(piece, Piece::Name(name) if name.as_str() == "y"))
    );
}

#[test]
fn a_measurement_takes_some_qubits_of_a_base_type() {
    Fixture::new(Sx).assert_steps(
        &["measure: measure^2 null : B * B * S(X) from null : S(X * X * X)"],
        &[
            "measure: measure^2 null : B * B from null : S(B * S(B))",
            "measure: measure^2 null : B * B from null : S(B)",
        ],
    );
}

#[test]
fn a_cast_merges_one_span_of_a_product() {
    Fixture::new(Sx).assert_steps(
        &[],
        &[
            "cast_l: castl null : S(B * S(B)) from null : S(B * S(S(B)))",
            "cast_r: castr null : S(S(B) * B) from null : S(S(S(B)) * B)",
            "cast_l: castl null : S(B) from null : S(S(B))",
            "cast_l: castl null : S(B * B) from null : S(B * B)",
        ],
    );
}

#[test]
fn no_variable_or_factor_is_a_function() {
    let fixture = Fixture::new(Sx);
    fixture.assert_steps(
        &[],
        &[
            "ax: f : B => B |- f : B => B",
            r"arrow_i: \f:B => B. |0> : (B => B) => B from f : B => B |- |0> : B",
            "prod_i: error @ |0> : (B => B) * B from error : B => B & |0> : B",
            "error: error : (B => B) => B",
            "null: null : S((B => B) * B)",
            "sub: error : S((B => B) => B) from error : B & B <: S((B => B) => B)",
            "sub_basis: B => B <: S(B => B)",
            "sub_prod: (B => B) * B <: S(B => B) * B from B => B <: S(B => B) & B <: B",
        ],
    );
    assert!(check_type(&fixture.ty("S(B => Q|0> * S(B))")).is_ok());
    assert!(check_qubits(&fixture.ty("S(B => B)")).is_err());
    assert!(check_type(&Fixture::new(Scalar).ty("U -> V")).is_err());
}

#[test]
fn a_binder_captures_nothing() {
    Fixture::new(Sx)
        .assert_steps(&[], &[r"arrow_i: y : B |- \x:B. y : B => B from y : B, x : B |- x : B"]);
}

#[test]
fn a_basis_changes_only_atoms_and_a_ket_rises_only_to_its_bases() {
    Fixture::new(Sx).assert_steps(
        &[],
        &[
            "sub_basis: Q|0> * X <: S(B * B)",
            "sub_basis: X <: S(Q|0>)",
            "sub_basis: X <: S(B * B)",
            "sub_basis_mixed: X * S(X) <: S(B * S(B))",
            "sub_idem: S(B) <: B",
            "sub_Q: Q|1> <: Z",
        ],
    );
}

#[test]
fn a_repair_is_needed_just_where_the_paper_lacks_the_step() {
    let fixture = Fixture::new(Sx);
    for (repair, published, repaired) in [
        ("error_any_type", "error: error : S(B)", "error: error : S(B => B)"),
        (
            "cast_beside_span",
            "cast_r: castr null : S(B * S(B) * B) from null : S(S(B) * S(B) * B)",
            "cast_r: castr null : S(B * S(B * B)) from null : S(S(B) * S(B * B))",
        ),
        (
            "cast_beside_span",
            "cast_l: castl null : S(S(B) * B * B) from null : S(S(B) * B * S(B))",
            "cast_l: castl null : S(S(B) * B) from null : S(S(B) * S(B))",
        ),
    ] {
        fixture.assert_steps(&[published, repaired], &[]);
        let passes = |text| fixture.without(&[repair]).check_step(&fixture.node(text)).is_ok();
        assert!(passes(published) && !passes(repaired), "{repaired}");
    }
}

#[test]
fn a_spanned_type_has_just_one_outer_s() {
    let fixture = Fixture::new(Sx);
    for ty in ["B", "S(B)", "S(S(B))"] {
        assert_eq!(spanned(&fixture.ty(ty)), fixture.ty("S(B)"));
    }
}
