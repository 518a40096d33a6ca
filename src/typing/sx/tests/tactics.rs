//! Whatever the search derives, a student can derive by naming its rules.

use super::{Bench, nodes};
use crate::kernel::sx::types::{signature, unspanned};
use crate::kernel::sx::{self as kernel, RULES, TypingRule};
use crate::lang::proof::{Derivation, Judgement, Justification};
use crate::lang::rule::Rule;
use crate::typing::sx::LambdaSx;
use crate::typing::{Argument, Refinement, Tactics, Wanted};

/// The tree of the last statement of a rule's example.
fn example(bench: &Bench, rule: &TypingRule) -> Derivation {
    let statement = (rule.card.example)(bench.scope.calculus()).lines().last().unwrap();
    match statement.strip_prefix(":sub ").and_then(|sides| sides.split_once(" <: ")) {
        Some((lower, upper)) => LambdaSx.order(&bench.ty(lower), &bench.ty(upper)).unwrap(),
        None => {
            let judgement = statement.trim_start_matches(":tree ").trim_start_matches("--full ");
            bench.full(&bench.derive(&bench.query(judgement)))
        }
    }
}

fn refine(bench: &Bench, goal: &Judgement, rule: &Rule, answers: &[Argument]) -> Refinement {
    LambdaSx.refine(goal, rule, answers, bench.env()).unwrap_or_else(|_| panic!("{}", rule.id))
}

fn goals(refinement: Refinement) -> Vec<Judgement> {
    let Refinement::Tree(tree) = refinement else { panic!("a question") };
    let open =
        nodes(&tree).into_iter().filter(|node| matches!(node.justification(), Justification::Open));
    open.map(|node| node.conclusion().clone()).collect()
}

/// The type that the node's rule chose, for the rules whose conclusion does not show it.
fn chosen(node: &Derivation) -> Option<Argument> {
    let ty = match node.premises().first()?.conclusion() {
        Judgement::Subtyping(_, middle) if kernel::SUB_TRANS.proves(node) => middle,
        Judgement::Typing(premise) if kernel::SUB.proves(node) => &premise.ty,
        Judgement::Typing(premise)
            if [&kernel::ARROW_E, &kernel::ARROW_ES].iter().any(|law| law.proves(node)) =>
        {
            signature(unspanned(&premise.ty))?.0
        }
        _ => return None,
    };
    Some(Argument::Type(ty.clone()))
}

#[test]
fn each_example_is_rebuilt_rule_by_rule_with_no_needless_question() {
    let bench = Bench::new();
    for law in RULES {
        let tree = example(&bench, law);
        assert!(nodes(&tree).into_iter().any(|node| law.proves(node)), "{}", law.card.id);
        for node in nodes(&tree) {
            let (goal, rule, answer) = (node.conclusion(), node.rule().unwrap(), chosen(node));
            let asks = matches!(refine(&bench, goal, rule, &[]), Refinement::Asks(_));
            assert_eq!(asks, answer.is_some(), "{}", rule.id);
            let left = goals(refine(&bench, goal, rule, answer.as_slice()));
            assert!(
                left.iter().eq(node.premises().iter().map(Derivation::conclusion)),
                "{}",
                rule.id
            );
            assert!(LambdaSx.solve(goal, bench.env()).unwrap().conclusion() == goal);
        }
    }
}

#[test]
fn base_variables_need_no_structural_rule() {
    let bench = Bench::new();
    let goal = |text| LambdaSx.goal(&bench.query(text), bench.env()).unwrap();
    let copied = goals(refine(
        &bench,
        &goal("x : B, y : X |- x @ x : B * B"),
        &Rule::BuiltIn(&kernel::PROD_I.card),
        &[],
    ));
    assert!(copied == [goal("x : B |- x : B"), goal("x : B |- x : B")]);
    assert!(
        goals(refine(
            &bench,
            &goal("x : B, y : X |- x : B"),
            &Rule::BuiltIn(&kernel::AX.card),
            &[]
        ))
        .is_empty()
    );
}

#[test]
fn the_split_is_asked_for_a_qubit_that_neither_side_uses() {
    let bench = Bench::new();
    let goal = LambdaSx.goal(&bench.query("q : S(B) |- |0> @ error : B * B"), bench.env()).unwrap();
    let rule = &Rule::BuiltIn(&kernel::PROD_I.card);
    assert!(
        matches!(refine(&bench, &goal, rule, &[]), Refinement::Asks(asked) if asked.wants == Wanted::Names)
    );
    let sizes = |names: &[&str]| {
        let answer = Argument::Names(names.iter().map(|name| (*name).into()).collect());
        let left = goals(refine(&bench, &goal, rule, &[answer]));
        left.iter().map(|goal| goal.typing().unwrap().context.entries().len()).collect::<Vec<_>>()
    };
    assert_eq!((sizes(&[]), sizes(&["q"])), (vec![0, 1], vec![1, 0]));
}
