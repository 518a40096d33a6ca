//! Each rule's example uses it, and the kernel refuses that use once any part of it is changed.

use super::{Bench, nodes, open};
use crate::kernel::Kernel;
use crate::kernel::sx::{self as kernel, RULES, TypingRule};
use crate::lang::calculus::Calculus;
use crate::lang::proof::{Derivation, Judgement, Typing};
use crate::lang::rule::DEF;
use crate::lang::switch::Switches;
use crate::lang::term::{Prefix, Term, Type};
use crate::typing::sx::LambdaSx;

/// The tree of the last statement of a rule's example.
pub fn example(bench: &Bench, law: &TypingRule) -> Derivation {
    let statement = (law.card.example)(bench.scope.calculus()).lines().last().unwrap();
    match statement.strip_prefix(":sub ").and_then(|sides| sides.split_once(" <: ")) {
        Some((lower, upper)) => LambdaSx.order(&bench.ty(lower), &bench.ty(upper)).unwrap(),
        None => {
            let judgement = statement.trim_start_matches(":tree ").trim_start_matches("--full ");
            bench.full(&bench.derive(&bench.query(judgement)))
        }
    }
}

/// The judgement with one part changed, in each way.
fn corruptions(bench: &Bench, judgement: &Judgement) -> Vec<Judgement> {
    let malformed = bench.ty("(B => B) => B");
    let wider = |ty: &Type| Type::product(bench.ty("Z"), ty.clone());
    match judgement.clone() {
        Judgement::Subtyping(lower, upper) => vec![
            Judgement::Subtyping(wider(&lower), upper.clone()),
            Judgement::Subtyping(lower, wider(&upper)),
        ],
        Judgement::Typing(typing) => [
            Typing { term: Term::prefix(Prefix::Head, typing.term.clone()), ..typing.clone() },
            Typing { ty: malformed, ..typing.clone() },
            Typing { ty: wider(&typing.ty), ..typing.clone() },
            Typing { context: typing.context.with("spare".into(), bench.ty("S(B)")), ..typing },
        ]
        .map(Judgement::Typing)
        .into(),
    }
}

#[test]
fn every_rule_refuses_a_corrupted_node() {
    let bench = Bench::new();
    for &law in RULES {
        let tree = example(&bench, law);
        let node = nodes(&tree).into_iter().find(|node| law.proves(node)).expect(&law.card.id);
        let passes = |conclusion: &Judgement, premises: &[Derivation]| {
            let node = Derivation::by(&law.card, conclusion.clone(), premises.to_vec());
            bench.kernel().check_step(&node).is_ok()
        };
        let (conclusion, premises) = (node.conclusion(), node.premises());
        assert!(passes(conclusion, premises), "{}", law.card.id);
        assert!(
            !passes(conclusion, &[premises, std::slice::from_ref(node)].concat()),
            "{}",
            law.card.id
        );
        // ↯ has every well-formed type in every context.
        let count = if kernel::ERROR.proves(node) { 2 } else { 4 };
        for wrong in corruptions(&bench, conclusion).iter().take(count) {
            assert!(!passes(wrong, premises), "{}", law.card.id);
        }
        for (position, premise) in premises.iter().enumerate() {
            for wrong in corruptions(&bench, premise.conclusion()) {
                let mut premises = premises.to_vec();
                premises[position] = open(&wrong);
                assert!(!passes(conclusion, &premises), "{}", law.card.id);
            }
        }
        let others = RULES.iter().map(|other| &other.card).chain([&DEF]);
        let mut others = others.filter(|other| {
            bench
                .kernel()
                .check_step(&Derivation::by(*other, conclusion.clone(), premises.to_vec()))
                .is_ok()
        });
        // A change of basis that changes nothing is a span.
        assert!(
            others.all(|other| *other == law.card || kernel::SUB_SPAN.proves(node)),
            "{}",
            law.card.id
        );
    }
}

#[test]
fn the_side_conditions_hold() {
    use kernel::*;
    let bench = Bench::new();
    let judgement = |text: &str| {
        let query = bench.query(text);
        Judgement::Typing(Typing {
            context: query.context,
            term: query.term,
            ty: query.goal.unwrap(),
        })
    };
    let passes = |kernel: Kernel, law: &'static TypingRule, premises: &[&str], conclusion: &str| {
        let premises = premises.iter().map(|premise| open(&judgement(premise))).collect();
        kernel.check_step(&Derivation::by(&law.card, judgement(conclusion), premises)).is_ok()
    };
    let mut switches = Switches::default();
    switches.set("C", false);
    let copied = |kernel| passes(kernel, &PROD_I, &["x : B |- x : B"; 2], "x : B |- x @ x : B * B");
    assert!(copied(bench.kernel()) && !copied(Kernel::new(Calculus::Sx, &switches)));
    let refused: [(&TypingRule, &[&str], &str); 11] = [
        (&PROD_I, &["x : S(B) |- x : S(B)"; 2], "x : S(B) |- x @ x : S(B) * S(B)"),
        (&SUM_I, &["x : Q|0> |- x : Q|0>"; 2], "x : Q|0> |- x + x : S(Q|0>)"),
        (&WEAKENING, &["|0> : B"], "x : S(B) |- |0> : B"),
        (&CONTRACTION, &["x : S(B), y : S(B) |- x + y : S(B)"], "x : S(B) |- x + x : S(B)"),
        (&CONTRACTION, &["x : B, y : X |- x @ y : B * X"], "x : B |- x @ x : B * X"),
        (
            &IF,
            &["x : S(B) |- x : S(B)", "|0> : S(B)"],
            "x : S(B) |- if _ then x else |0> : B => S(B)",
        ),
        (&PROD_HD, &["error : B * S(B)"], "hd error : B"),
        (&MEASURE, &["null : S(B * S(B))"], "measure^2 null : B * B"),
        (&MEASURE, &["null : S(B)"], "measure^2 null : B * B"),
        (&CAST_L, &["null : S(B * S(S(B)))"], "castl null : S(B * S(B))"),
        (&CAST_R, &["null : S(S(S(B)) * B)"], "castr null : S(S(B) * B)"),
    ];
    for (law, premises, conclusion) in refused {
        assert!(!passes(bench.kernel(), law, premises, conclusion), "{conclusion}");
    }
}
