//! The size of a derivation, counting what is shared once, grows as its term does.

use rustc_hash::FxHashSet;

use super::Bench;
use crate::lang::proof::Query;
use crate::lang::term::{Term, Type};

fn distinct_nodes(bench: &Bench, term: Term) -> usize {
    let checked = bench.derive(&Query::new(term, None));
    let (mut seen, mut pending) = (FxHashSet::default(), vec![checked.derivation()]);
    while let Some(node) = pending.pop() {
        if seen.insert(node.identity()) {
            pending.extend(node.premises());
        }
    }
    seen.len()
}

#[test]
fn a_lift_is_linear_in_its_width() {
    let bench = Bench::new();
    let nodes = |width: usize| {
        distinct_nodes(&bench, bench.term(&format!("lift(\\x:B * B. x, {width}, 1, {width})")))
    };
    assert_eq!(nodes(400) - nodes(300), nodes(300) - nodes(200));
}

#[test]
fn a_goal_may_be_deeper_than_the_stack() {
    let bench = Bench::new();
    let bit = bench.ty("B");
    let goal = (0..50_000).fold(bit.clone(), |result, _| Type::function(bit.clone(), result));
    bench.derive(&Query::new(bench.term("error + null"), Some(Type::linear_span(goal))));
}

#[test]
fn a_long_sum_takes_a_few_nodes_a_summand() {
    let bench = Bench::new();
    let summands = ["null", "|0>", "|+>"].map(|text| bench.term(text));
    let sum = Term::sum_of(summands.into_iter().cycle().take(10_000));
    assert!(distinct_nodes(&bench, sum) < 5 * 10_000);
}
