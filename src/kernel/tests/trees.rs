//! Whole derivations: what the kernel makes of them, and how it shows them.

use super::{Fixture, open};
use crate::kernel::{ProofStatus, View};
use crate::lang::calculus::Calculus::*;
use crate::lang::proof::{Derivation, Justification, Rejection, Relation};

/// `x : B ⊢ name : S(B)`, by weakening, subsumption and a definition.
fn weakened(sx: &Fixture) -> Derivation {
    let name = sx.over("def: name : B", vec![sx.node("ket_0: |0> : B")]);
    let order = sx.over(
        "sub_trans: B <: S(B)",
        vec![sx.node("sub_refl: B <: B"), sx.node("sub_span: B <: S(B)")],
    );
    sx.over("W: x : B |- name : S(B)", vec![sx.over("sub: name : S(B)", vec![name, order])])
}

/// The ids of a tree, with `…` after a folded one and `?` for a goal.
fn outline(tree: &Derivation) -> String {
    let premises: Vec<_> = tree.premises().iter().map(outline).collect();
    match tree.justification() {
        Justification::Rule(rule) if premises.is_empty() => rule.id.to_string(),
        Justification::Rule(rule) => format!("{}({})", rule.id, premises.join(" ")),
        Justification::Folded(rule) => format!("{}…", rule.id),
        _ => "?".into(),
    }
}

#[test]
fn a_checked_typing_records_its_calculus() {
    let sx = Fixture::new(Sx);
    let checked = sx.kernel().check(weakened(&sx)).unwrap();
    assert_eq!((checked.calculus(), checked.status()), (Sx, ProofStatus::Checked));
    assert_eq!((&*checked.ty(), checked.ty().calculus()), (&sx.ty("S(B)"), Sx));
    let scalar = Fixture::new(Scalar);
    assert_eq!(scalar.kernel().check(scalar.node("ax: t : T")).unwrap().ty().calculus(), Scalar);
    assert!(sx.kernel().check(sx.node("sub_refl: B <: B")).is_err());
    assert!(sx.kernel().chain(checked.derivation(), &sx.budget).is_err());
}

#[test]
fn a_fault_at_any_depth_is_refused() {
    let sx = Fixture::new(Sx);
    for leaf in [sx.node("ket_1: |0> : B"), open(sx.judgement("|0> : B"))] {
        let tree =
            sx.over("W: x : B |- name : B", vec![sx.over("def: name : B", vec![leaf.clone()])]);
        let refusal = sx.kernel().verify(&tree);
        assert!(
            matches!(refusal, Err(Rejection::Invalid { node, .. }) if node.identity() == leaf.identity())
        );
        assert!(sx.kernel().sealed(&tree).is_err());
    }
}

#[test]
fn what_one_calculus_has_passed_means_nothing_in_another() {
    let (scalar, barycentric) = (Fixture::new(Scalar), Fixture::new(Barycentric));
    let tree = scalar.over("scale_i: i * t : i * T", vec![scalar.node("ax: t : T")]);
    assert!(scalar.kernel().verify(&tree).is_ok());
    assert!(barycentric.kernel().verify(&tree).is_err());
}

#[test]
fn a_note_of_another_type_does_not_pass_for_the_kernels() {
    let sx = Fixture::new(Sx);
    let forged = sx.node("ket_0: |0> : X");
    forged.set_memo((Sx, 0_u64, true));
    assert!(sx.kernel().verify(&forged).is_err());
}

#[test]
fn a_disabled_rule_is_refused_in_a_tree_that_passed_before() {
    let sx = Fixture::new(Sx);
    let tree = weakened(&sx);
    let sealed = sx.kernel().sealed(&tree).unwrap();
    assert!(sealed.premises().is_empty() && sx.without(&["ax", "C"]).verify(&sealed).is_ok());
    assert!(sx.without(&["sub_span"]).verify(&sealed).is_err());
    for (off, is_in_name) in [("W", false), ("sub_span", false), ("ket_0", true)] {
        let Err(Rejection::Disabled { id, name }) = sx.without(&["ax", off]).verify(&tree) else {
            panic!("{off}")
        };
        assert_eq!((id, name.is_some()), (off, is_in_name));
    }
    let twice = sx.over("W: x : B, y : B |- name : S(B)", vec![tree]);
    assert!(sx.without(&["W"]).verify(&twice).is_err());
}

#[test]
fn a_rounded_scalar_anywhere_makes_a_derivation_approximate() {
    let star = Fixture::new(VectorialStar);
    let status = |tree| star.kernel().verify(&tree).unwrap();
    let axiom = || vec![star.node("ax: t : T")];
    let through = |middle| star.over("equiv: t : T", vec![star.over(middle, axiom())]);
    assert_eq!(status(through("equiv: t : 1/2 * T + 1/2 * T")), ProofStatus::Checked);
    for tree in [
        through("equiv: t : approx(1/2) * T + 1/2 * T"),
        star.over("S: approx(2) * t : 2 * T", axiom()),
        star.node("ax: x : U -> approx(2) * U |- x : U -> 2 * U"),
        star.node("forall_e: forall X. X <: U -> 2 * U with U -> approx(2) * U"),
        star.node("equiv: approx(1) * U <: U"),
        // No arithmetic is needed to check these two.
        star.node("ax: x : U -> approx(2) * U |- x : U -> approx(2) * U"),
        star.node("forall_e: forall X. U <: U with U -> approx(2) * U"),
    ] {
        assert_eq!(status(tree), ProofStatus::Approximate);
    }
    assert!(!star.passes("equiv: t : (2 + 1/10^11) * T from t : 2 * T"));

    let sx = Fixture::new(Sx);
    let tree = sx.over("scale_i: approx(2) * |0> : S(B)", vec![sx.node("ket_0: |0> : B")]);
    assert_eq!(sx.kernel().verify(&tree).unwrap(), ProofStatus::Checked);
}

#[test]
fn a_step_between_exact_types_is_approximate_where_its_arithmetic_rounds() {
    let star = Fixture::new(VectorialStar);
    // 1 + √(4 + √2) has no exact form here, but 1 + √2 has.
    for (root, status) in
        [("sqrt(4 + sqrt(2))", ProofStatus::Approximate), ("sqrt(2)", ProofStatus::Checked)]
    {
        let step = star.node(&format!("equiv: {root} * U + U <: 1/2 * U + {root} * U + 1/2 * U"));
        assert!(step.conclusion().is_exact());
        assert_eq!(star.kernel().verify(&step).unwrap(), status);
    }
}

#[test]
fn a_view_folds_only_what_has_passed() {
    let sx = Fixture::new(Sx);
    let shown = |tree: &Derivation, full, expand| {
        let shown = sx.kernel().show(tree, View { full, expand });
        assert_eq!(shown.conclusion(), tree.conclusion());
        (outline(&shown), shown.status())
    };
    for (full, expand, expected) in [
        (false, false, "sub(def sub_trans…)"),
        (false, true, "sub(def(ket_0) sub_trans…)"),
        (true, false, "W(sub(def sub_trans(sub_refl sub_span)))"),
    ] {
        assert_eq!(shown(&weakened(&sx), full, expand), (expected.into(), ProofStatus::Checked));
    }
    let name = sx.over("def: name : B", vec![sx.node("ket_0: |0> : B")]);
    assert_eq!(shown(&name, false, false).0, "def(ket_0)");
    let unproved = vec![sx.node("def: name : B from |0> : B"), sx.node("sub_span: B <: S(X)")];
    let attempt = sx.over("sub: name : S(X)", unproved);
    assert_eq!(
        shown(&attempt, false, false),
        ("sub(def(?) sub_span)".into(), ProofStatus::Attempt)
    );
    assert_eq!(shown(&sx.node("W: x : B |- |0> : B from |0> : B"), false, false).0, "W(?)");
}

impl Fixture {
    /// Each link is a rule, the type that it reaches, and whether it acts on a part.
    #[track_caller]
    fn assert_links(&self, proof: &Derivation, expected: &[(&str, Relation, &str, bool)]) {
        let chain = self.kernel().chain(proof, &self.budget).unwrap();
        assert_eq!(&chain.start, proof.conclusion().subtyping().unwrap().0);
        let links = chain
            .links
            .iter()
            .map(|own| (&*own.rule.id, own.relation, own.ty.clone(), own.inside.is_some()));
        let expected = expected
            .iter()
            .map(|(id, relation, ty, is_inside)| (*id, *relation, self.ty(ty), *is_inside));
        assert_eq!(Vec::from_iter(links), Vec::from_iter(expected));
    }
}

#[test]
fn a_chain_reads_a_domain_downwards() {
    use Relation::Subtype;
    let sx = Fixture::new(Sx);
    let span = |ty| sx.node(&format!("sub_span: {ty} <: S({ty})"));
    let first = sx.over(
        "sub_trans: B <: S(S(B))",
        vec![span("B"), sx.over("sub_S: S(B) <: S(S(B))", vec![span("B")])],
    );
    let domain = sx.over("sub_prod: B * X <: S(S(B)) * S(X)", vec![first, span("X")]);
    let proof = sx.over("sub_arrow: S(S(B)) * S(X) => Y <: B * X => S(Y)", vec![domain, span("Y")]);
    sx.assert_links(
        &proof,
        &[
            ("sub_span", Subtype, "S(B) * S(X) => Y", true),
            ("sub_span", Subtype, "B * S(X) => Y", true),
            ("sub_span", Subtype, "B * X => Y", true),
            ("sub_span", Subtype, "B * X => S(Y)", true),
        ],
    );
    sx.assert_links(&sx.node("sub_refl: B <: B"), &[("sub_refl", Subtype, "B", false)]);
    assert!(sx.kernel().chain(&sx.node("sub_span: B <: S(X)"), &sx.budget).is_err());
}

#[test]
fn a_chain_shows_each_link_in_its_place_and_joins_equivalences() {
    use Relation::*;
    let own = Fixture::new(Vectorial);
    let instance = own.node("forall_e: forall X. X <: V with V");
    let inner = own.over("equiv: forall X. X <: 1 * V", vec![instance]);
    let inside = own.over("below_in: T + (forall X. X) <: T + 1 * V with T + Hole", vec![inner]);
    let tidied = own.over("equiv: T + (forall X. X) <: V + T", vec![inside]);
    let proof = own.over(
        "trans: T + (forall X. X) <: V + T + 0 * U",
        vec![tidied, own.node("below_zero: V + T <: V + T + 0 * U")],
    );
    own.assert_links(
        &proof,
        &[
            ("forall_e", Below, "T + V", true),
            ("equiv", Equivalent, "V + T", false),
            ("below_zero", Below, "V + T + 0 * U", false),
        ],
    );
    let witness = || own.node("ax: t : T");
    let fact =
        own.over("below_fact: 2 * T <: T + T with 1 * T + 1 * T", vec![witness(), witness()]);
    own.assert_links(&fact, &[("below_fact", Below, "T + T", false)]);

    let scalar = Fixture::new(Scalar);
    scalar.assert_links(
        &scalar.node("forall_i: P <: forall X. P with X"),
        &[("forall_i", Subtype, "forall X. P", false)],
    );
    scalar.assert_links(&scalar.over("equiv: P <: P", vec![scalar.node("equiv: P <: 1 * P")]), &[]);
    scalar.assert_links(&scalar.node("sub_refl: P <: P"), &[]);
    let instance = scalar.node("forall_e: forall X. X <: Y with Y");
    scalar.assert_links(
        &scalar.over("forall_i: forall X. X <: forall Y. Y with Y", vec![instance]),
        &[("forall_e", Subtype, "Y", false), ("forall_i", Subtype, "forall Y. Y", false)],
    );
}
