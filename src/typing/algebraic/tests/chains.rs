//! The chains of `forall_i` and `forall_e`, and Vectorial's ⊑.

use super::Bench;
use crate::kernel::CheckedChain;
use crate::lang::calculus::Calculus::{self, *};
use crate::lang::diagnostic::{Cause, Diagnostic};
use crate::lang::proof::Chain;
use crate::typing::TypeSystem;

impl Bench {
    /// Each link as `rule: type`.
    pub(super) fn links(&self, chain: &Chain) -> Vec<String> {
        let show = |link: &crate::lang::proof::Link| {
            format!("{}: {}", &link.rule.id, self.renderer().ty(&link.ty))
        };
        chain.links.iter().map(show).collect()
    }

    fn chain(&self, claim: &str) -> Result<CheckedChain, Diagnostic> {
        let (from, to) = claim.split_once("<:").unwrap();
        self.algebra.chain(&self.ty(from), &self.ty(to), self.env())
    }
}

fn links(calculus: Calculus, claim: &str) -> Vec<String> {
    let bench = Bench::new(calculus, "assume a : A");
    bench.links(&bench.chain(claim).unwrap_or_else(|problem| panic!("{}", bench.said(&problem))))
}

fn rules(calculus: Calculus, claim: &str) -> String {
    let links = links(calculus, claim);
    let ids = links.iter().filter_map(|link| link.split(':').next()).filter(|id| *id != "equiv");
    ids.collect::<Vec<_>>().join(" ")
}

#[test]
fn a_chain_instantiates_and_then_generalises() {
    for calculus in
        [Scalar, Barycentric, Lambda2, Additive, AdditiveStr, Fpairs, Vectorial, VectorialStar]
    {
        assert_eq!(
            links(calculus, "True <: Bool"),
            ["forall_e: forall Y. X -> Y -> X", "forall_e: X -> X -> X", "forall_i: Bool"]
        );
        assert_eq!(rules(calculus, "True <: forall Z. A -> Z -> A"), "forall_e");
        assert_eq!(rules(calculus, "True <: Y -> Z -> Y"), "forall_e forall_e");
        assert_eq!(rules(calculus, "forall X. X <: True"), "forall_e");
        assert_eq!(rules(calculus, "True <: True"), "");
        assert_eq!(rules(calculus, "P <: forall X. P"), "forall_i");
        assert_eq!(rules(calculus, "True <: forall Z. True"), "forall_i");
        assert_eq!(
            rules(calculus, "forall X. X -> X <: forall Y Z. Y -> Y"),
            "forall_e forall_i forall_i"
        );
    }
}

#[test]
fn a_whole_sum_takes_one_instance() {
    assert_eq!(
        rules(Scalar, "2 * True <: forall X. 2 * (X -> X -> X)"),
        "forall_e forall_e forall_i"
    );
    assert_eq!(rules(VectorialStar, "True + 2 * False <: 3 * Bool"), "forall_e forall_e forall_i");
    assert_eq!(rules(VectorialStar, "forall %X. A -> 2 * %X + B <: A -> 4 * C + B"), "forall_e");
}

#[test]
fn vectorial_adds_zeros_moves_weight_and_goes_under_arrows() {
    assert_eq!(links(Vectorial, "True <: True + 0 * False"), ["below_zero: True + 0*False"]);
    assert_eq!(links(Vectorial, "5 * Bool <: 2 * Bool + 3 * (A -> A -> A)").len(), 2);
    let cases = [
        ("forall X. X -> X <: forall X. X -> X + 0 * A", "below_zero"),
        ("forall X. X -> X <: B -> B + 0 * A", "forall_e below_zero"),
        ("A -> True <: A -> Bool", "forall_e forall_e forall_i"),
        ("True + B <: (A -> B -> A) + B + 0 * C", "forall_e forall_e below_zero"),
        ("5 * (A -> A) <: 2 * (A -> A) + 3 * (B -> B)", "below_fact"),
        ("3 * (B -> B) <: (B -> B) + (C -> C) + (D -> D)", "below_fact below_fact"),
        ("True <: 0 * True + False", "below_zero forall_e forall_e"),
        ("A -> B <: A -> 2 * C - B", "below_zero forall_e forall_e"),
        ("2 * Bool <: Bool + True", "below_zero forall_e forall_e forall_i"),
    ];
    for (claim, expected) in cases {
        assert_eq!(rules(Vectorial, claim), expected, "{claim}");
    }
}

#[test]
fn a_term_with_types_of_two_weights_joins_them() {
    let bench = Bench::new(Vectorial, "assume x : forall X. X\nassume a : A");
    let links = |claim| bench.links(&bench.chain(claim).unwrap());
    assert_eq!(links("4 * A <: 2 * A + 3 * C"), ["below_fact: 2*A + 3*C"]);
    assert_eq!(links("B -> A <: B -> 2 * A"), ["below_fact: B -> 2*A"]);
    assert_eq!(bench.chain("A <: 2 * C").unwrap_err().cause, Cause::Underivable);
}

#[test]
fn a_refusal_is_certain_only_where_no_context_could_give_a_chain() {
    let cause = |calculus, claim| Bench::new(calculus, "").chain(claim).unwrap_err().cause;
    for claim in ["4 * A <: 2 * A + 3 * C", "2 * True <: True", "B -> A <: B -> 2 * A"] {
        assert_eq!(cause(Vectorial, claim), Cause::NotFound, "{claim}");
    }
    for claim in ["A <: C", "A + 0 * C <: A", "B -> A <: B -> C", "B -> A <: C -> A", "True <: A"] {
        assert_eq!(cause(Vectorial, claim), Cause::Underivable, "{claim}");
    }
    assert_eq!(cause(Scalar, "2 * A <: A"), Cause::Underivable);
}

#[test]
fn what_is_not_related_is_refused_with_the_reason() {
    let cases = [
        (Vectorial, "True <: False", "found no chain"),
        (Vectorial, "True + 0 * False <: True", "never drops a summand"),
        (Vectorial, "Bool -> A <: True -> A", "changes a domain"),
        (Vectorial, "2 * A <: A", "weight"),
        (Vectorial, "B -> B <: forall X. X -> X", "no chain leads"),
        (Vectorial, "B -> B <: B -> forall X. X", "no chain leads"),
        (Scalar, "B <: forall B. B", "free in its first type"),
        (Scalar, "Bool <: True", "free in its first type"),
        (Scalar, "True <: Z -> Z -> Y", "free in its first type"),
        (Lambda2, "A -> True <: A -> Bool", "leading"),
        (Additive, "True + True <: Bool + Bool", "never on a sum"),
        (AdditiveStr, "A + B <: B + A", "keeps its order"),
        (VectorialStar, "True + True <: Bool + True", "all the summands at once"),
        (VectorialStar, "True <: True + 0 * False", "no chain"),
    ];
    for (calculus, claim, reason) in cases {
        let bench = Bench::new(calculus, "assume a : A");
        let problem = bench.chain(claim).expect_err(claim);
        assert!(
            problem.is_verdict() && bench.said(&problem).contains(reason),
            "{claim}: {}",
            bench.said(&problem)
        );
    }
}
