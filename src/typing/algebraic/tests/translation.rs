//! Sums to pairs and back, and the erasure of scalars.

use super::Bench;
use crate::kernel::Checked;
use crate::lang::calculus::Calculus::{self, *};
use crate::typing::algebraic::translate;

const ASSUMPTIONS: &str = "assume u : U\nassume v : V\nassume f : U -> A\nassume g : U -> C";

fn translated(calculus: Calculus, checked: &Checked) -> Result<Checked, String> {
    let bench = Bench::new(calculus, ASSUMPTIONS);
    translate(checked, bench.env()).map_err(|problem| bench.said(&problem))
}

#[track_caller]
fn assert_translates(source: Calculus, judgement: &str, target: Calculus, expected: &str) {
    let image = translated(source, &Bench::new(source, ASSUMPTIONS).checked(judgement)).unwrap();
    let bench = Bench::new(target, ASSUMPTIONS);
    let (image, expected) = (image.typing(), bench.query(expected));
    let shown =
        format!("{} : {}", bench.renderer().term(&image.term), bench.renderer().ty(&image.ty));
    assert!(
        image.term.same_as_written(&expected.term) && Some(&image.ty) == expected.goal.as_ref(),
        "{shown}"
    );
}

#[test]
fn sums_become_pairs_and_come_back() {
    let cases = [
        ("u + (null + v) : U + (0 + V)", "(u, ((), v)) : U * (1 * V)"),
        (r"\x. x + x : forall X. X -> X + X", r"\x. (x, x) : forall X. X -> X * X"),
        ("f u + f u : A + A", "(f u, f u) : A * A"),
        ("(f + g) u : A + C", "((fst (f, g)) u, (snd (f, g)) u) : A * C"),
        (r"(\x. x) (u + v) : U + V", r"((\x. x) (fst (u, v)), (\x. x) (snd (u, v))) : U * V"),
        ("f (null + u) : 0 + A", "((), f (snd ((), u))) : 1 * A"),
    ];
    for (sum, pairs) in cases {
        assert_translates(AdditiveStr, sum, Fpairs, pairs);
        assert_translates(Fpairs, pairs, AdditiveStr, sum);
    }
}

#[test]
fn the_inverse_restores_a_derivation_that_the_search_would_not_find() {
    let bench = Bench::new(AdditiveStr, ASSUMPTIONS);
    let functions = r"((\x. x x) + (\x. x) : [U -> U] + [V -> V])";
    let start = bench.checked(&format!(r"{functions} ((\x. x) + null + (\x. x))"));
    let back = translated(Fpairs, &translated(AdditiveStr, &start).unwrap()).unwrap();
    assert!(back.typing().term.same_as_written(&start.typing().term));
    assert_eq!(back.typing().ty, start.typing().ty);
}

#[test]
fn the_translation_drops_what_is_applied_to_zero() {
    assert_translates(AdditiveStr, "f null : 0", Fpairs, "() : 1");
}

#[test]
fn an_equivalence_becomes_an_isomorphism() {
    assert_translates(Additive, "u + v : V + U", Fpairs, r"(\p. (snd p, fst p)) (u, v) : V * U");
    assert_translates(Additive, "u + null : U", Fpairs, r"(\p. fst p) (u, ()) : U");
    let deep = "h : forall X. (X -> U + V) -> X + U |- h : forall X. (X -> V + U) -> U + X + 0";
    let image = translated(Additive, &Bench::new(Additive, "").checked(deep)).unwrap();
    assert_eq!(
        image.typing().ty,
        Bench::new(Fpairs, "").ty("forall X. (X -> V * U) -> (U * X) * 1")
    );
}

#[test]
fn the_inverse_is_partial() {
    let bench = Bench::new(Fpairs, ASSUMPTIONS);
    for (judgement, reason) in [
        ("fst (u, v)", "`fst` and `snd`"),
        (r"\p. u : U * V -> U", "left of an arrow"),
        ("p : U * V |- p", "not a unit type"),
    ] {
        let said = translated(Fpairs, &bench.checked(judgement)).unwrap_err();
        assert!(said.contains(reason), "{judgement}: {said}");
    }
}

#[test]
fn scalars_are_erased_from_types() {
    assert_translates(
        Scalar,
        r"3 * (\x. x + x) : 3 * (X -> 2 * X)",
        Lambda2,
        r"3 * (\x. x + x) : X -> X",
    );
    assert_translates(Scalar, "u - u", Lambda2, "u - u : U");
    assert_translates(Scalar, r"(\x. null) v + u : U", Lambda2, r"(\x. null) v + u : U");
    assert_translates(Barycentric, "2 * true - false : Bool", Lambda2, "2 * true - false : Bool");
    let forgetful = Bench::new(Scalar, ASSUMPTIONS).checked("u + 0 * v : U");
    assert!(translated(Scalar, &forgetful).unwrap_err().contains("forgets"));
}
