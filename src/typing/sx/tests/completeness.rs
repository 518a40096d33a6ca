//! What the rules can type, the search does.

use super::random::Generator;
use super::{Bench, FULL, nodes};
use crate::lang::calculus::Calculus;
use crate::lang::proof::{Justification, Query};
use crate::reduce::RuleSet;
use crate::typing::TypeSystem;
use crate::typing::sx::LambdaSx;

#[test]
fn a_random_derivable_typing_is_found_and_kept_by_every_step() {
    let bench = Bench::new();
    for seed in 0..600 {
        let mut generator = Generator::new(&bench, seed);
        let ty = generator.ty();
        let query = Query::new(generator.term(&Vec::new(), &ty, 2 + seed as usize % 3), Some(ty));
        let mut checked = bench.derive(&query);
        bench.full(&checked);
        for _ in 0..12 {
            let steps = RuleSet::standard(Calculus::Sx)
                .steps(&checked.typing().term, &bench.budget)
                .unwrap();
            if steps.is_empty() {
                break;
            }
            let step = generator.pick(&steps);
            let reduct = generator.pick(&step.outcomes).term;
            let followed = LambdaSx.follow(&checked, &step, &reduct, bench.env());
            let after = Query::new(reduct, query.goal.clone());
            checked = followed.unwrap_or_else(|_| panic!("{}", bench.show(&after))).checked;
            assert_eq!(Some(&checked.typing().ty), query.goal.as_ref());
        }
    }
}

#[test]
fn a_typable_term_is_typed_without_a_goal() {
    let bench = Bench::new();
    for seed in 0..500 {
        let mut generator = Generator::new(&bench, seed);
        let ty = generator.ty();
        let query = Query::new(generator.term(&Vec::new(), &ty, 2 + seed as usize % 3), None);
        bench.derive(&query);
    }
}

#[test]
fn a_term_with_a_foreign_part_is_typed_or_gets_an_attempt() {
    let bench = Bench::new();
    let mut refused = 0;
    for seed in 0..300 {
        let mut generator = Generator::new(&bench, seed);
        let [ty, other] = [generator.ty(), generator.ty()];
        let [term, part] =
            [(&ty, 3), (&other, 1)].map(|(ty, depth)| generator.term(&Vec::new(), ty, depth));
        let path: Vec<u8> =
            (0..generator.pick(&[1, 2, 3])).map(|_| generator.pick(&[0, 1])).collect();
        let query = Query::new(term.replaced(&path, &part), generator.pick(&[Some(ty), None]));
        if let Err(untyped) = LambdaSx.derive(&query, bench.env()) {
            refused += 1;
            assert!(untyped.diagnostic.is_verdict(), "{}", bench.show(&query));
            let attempt = LambdaSx.present(&untyped.attempt.unwrap(), FULL, bench.env()).unwrap();
            assert_eq!(attempt.conclusion().typing().unwrap().term, query.term);
            assert!(
                nodes(&attempt)
                    .iter()
                    .any(|node| matches!(node.justification(), Justification::Failed(_)))
            );
        }
    }
    assert!(refused > 50);
}

#[test]
fn a_goal_overrides_every_default() {
    let bench = Bench::new();
    for judgement in [
        "null @ null @ null : S(B * B) * S(B) * S(X^3)",
        "(if |0> then |1+> else |00>) @ |0> + |0> @ (|00> + |11>) : S(B * S(S(B) * B))",
        "castl (if |0> then |1+0> else |000>) : S(B^3)",
        "tl (if |0> then |0m> else |m0>) : Z",
        "hd (if |0> then error @ |+> else |+> @ error) : X",
        "castr |RL-> : S(S(Q|R> * Y) * Z)",
        "(if |0> then \\x:S(B) * S(B). error else \\x:S(B * B). error) |++> : B",
        "if _ then |1> else |0> : B => V",
        "\\x:B * Q|0>. tl x : B * Q|0> => V",
        "(\\x:V. x) (if |0> then (|1> : Q|1>) else (|0> : Q|0>)) : V",
        "((\\x:B. x) + (\\x:V. x)) |1> : S(B)",
        "q : S(B), c : B |- if c then q else error : S(B)",
        "\\x:S(B). \\x:S(X). \\x:B. x @ x @ error : S(B) => S(X) => B => B^4",
    ] {
        bench.derive(&bench.query(judgement));
    }
}

#[test]
fn without_a_goal_the_type_is_the_least_or_has_its_s_outermost() {
    let bench = Bench::new();
    for (term, ty) in [
        ("|+> + |->", "S(X)"),
        ("|0> + |+>", "S(B)"),
        ("2 * (3 * (|0> + |1>))", "S(B)"),
        ("if _ then |1+> else |00>", "B => S(B * B)"),
        ("if _ then |0> else |m>", "B => Z"),
        ("if _ then error else |+>", "B => X"),
        ("null", "S(B)"),
        ("error", "B"),
        ("null + |+0>", "S(X * B)"),
        ("null @ |0> + |000>", "S(S(B * B) * B)"),
        ("null + \\x:X. x", "S(X => X)"),
        ("null @ null + (|00> + |11>) @ |0>", "S(S(B * B) * S(B))"),
        ("(\\x:S(B). x @ |0>) + (\\x:B. null)", "S(B => S(S(B) * B))"),
        ("(\\x:X * S(B). x) + (\\x:X * B. error)", "S(X * B => X * S(B))"),
        ("tl tl error", "B"),
        ("measure^3 null", "B^3"),
        ("castl null", "S(B * B)"),
        ("(\\x:S(B). x) + (\\x:X. x)", "S(X => S(B))"),
        ("(\\x:Z. x) + (\\x:B. x)", "S(Q|0> => S(B))"),
        ("(\\x:Z. x) |0>", "Z"),
        ("(\\x:Z. x) (hd |01>)", "Z"),
        ("(\\x:B * S(B). x) (if |0> then |1+> else |00>)", "B * S(B)"),
        ("\\x:Q|0>. x", "Q|0> => Q|0>"),
        ("\\x:S(B). |0> @ error", "S(B) => B * B"),
    ] {
        let found = bench.derive(&bench.query(term)).typing().clone();
        assert!(
            found.ty == bench.ty(ty),
            "{}",
            bench.show(&Query::new(found.term, Some(found.ty)))
        );
    }
}

#[test]
fn a_step_keeps_the_type_where_an_ascription_says_too_little() {
    let bench = Bench::new();
    let before = bench.derive(&bench.query("(\\x:B. x @ x) (|0> : S(B))"));
    let step = RuleSet::standard(Calculus::Sx)
        .default_step(&before.typing().term, &bench.budget)
        .unwrap()
        .unwrap();
    let reduct = bench.term("(|0> : S(B)) @ (|0> : S(B))");
    let after = LambdaSx.follow(&before, &step, &reduct, bench.env()).unwrap();
    assert_eq!(after.checked.typing().ty, bench.ty("S(B * B)"));
}
