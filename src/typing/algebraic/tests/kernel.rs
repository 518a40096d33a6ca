//! What the kernel refuses.

use super::Bench;
use crate::lang::calculus::Calculus::{self, *};
use crate::lang::proof::{Derivation, Judgement, Justification, Typing};
use crate::lang::rule::DEF;
use crate::lang::term::{Term, Type};
use crate::typing::algebraic::kernel::typing;
use crate::typing::algebraic::{AlgebraicSystem, Inference};

const ASSUMPTIONS: &str = "assume u : U\nassume v : V\nassume f : forall X. X -> X";

/// Judgements whose derivations, between them, use every rule of the system.
fn samples(calculus: Calculus) -> [&'static str; 3] {
    let own = match calculus {
        Scalar | Barycentric | Lambda2 => "2 * (1/2 * u) + null : U",
        Additive | AdditiveStr => "f (v + null + u)",
        Fpairs => "(fst (u, ()), snd (u, v))",
        Vectorial => "f (2 * u + u) + null : 3 * U + 0 * V",
        _ => "f + 2 * u : 1/3 * (U -> U) + 2/3 * (V -> V) + U + U",
    };
    [r"\x. f x : forall Y. Y -> Y", "true (f : U -> U) u", own]
}

fn nodes(tree: &Derivation) -> Vec<Derivation> {
    tree.premises().iter().flat_map(nodes).chain([tree.clone()]).collect()
}

/// The node with one thing changed, in every way that must break it.
fn corruptions(bench: &Bench, node: &Derivation) -> Vec<(&'static str, Derivation)> {
    let (own, alien) = (typing(node).unwrap(), bench.ty("Alien"));
    let with = |typing: Typing, premises: &[Derivation], instances: &[Type]| {
        let conclusion = Judgement::Typing(typing);
        Derivation::with_instances(
            node.justification().clone(),
            conclusion,
            premises.to_vec(),
            instances.to_vec(),
        )
    };
    let concluding = |typing| with(typing, node.premises(), node.instances());
    let (premises, instances) = (node.premises(), node.instances());
    let mut corrupted = vec![
        ("term", concluding(Typing { term: Term::free("alien".into()), ..own.clone() })),
        (
            "extra premise",
            with(own.clone(), &[premises, std::slice::from_ref(node)].concat(), instances),
        ),
        (
            "extra instance",
            with(own.clone(), premises, &[instances, std::slice::from_ref(&alien)].concat()),
        ),
    ];
    let rule = node.rule().unwrap();
    if (bench.algebra.calculus, &*rule.id) != (Lambda2, "null") {
        corrupted.push(("type", concluding(Typing { ty: alien.clone(), ..own.clone() })));
    }
    if let [_, others @ ..] = premises {
        corrupted.push(("missing premise", with(own.clone(), others, instances)));
    }
    if !premises.is_empty() && *rule != DEF {
        let context = own.context.with("alien".into(), alien.clone());
        corrupted.push(("context", concluding(Typing { context, ..own.clone() })));
    }
    if !instances.is_empty() {
        corrupted.push(("instances", with(own.clone(), premises, &vec![alien; instances.len()])));
    }
    corrupted
}

#[test]
fn a_corrupted_node_is_refused_for_every_rule_of_every_system() {
    for algebra in Calculus::ALL.into_iter().filter_map(AlgebraicSystem::of) {
        let bench = Bench::new(algebra.calculus, ASSUMPTIONS);
        let trees = samples(algebra.calculus).map(|sample| bench.checked(sample));
        let nodes: Vec<_> = trees.iter().flat_map(|tree| nodes(tree.derivation())).collect();
        for rule in algebra
            .rules()
            .iter()
            .map(|rule| &rule.card)
            .chain([&DEF])
            .filter(|rule| Inference::of(rule).is_some())
        {
            let uses: Vec<_> = nodes.iter().filter(|node| node.is_by(rule)).collect();
            assert!(!uses.is_empty(), "{:?} never uses {}", algebra.calculus, &*rule.id);
            for (fault, node) in uses.into_iter().flat_map(|node| corruptions(&bench, node)) {
                assert!(
                    bench.kernel().check_step(&node).is_err(),
                    "{:?}, {}: {fault}",
                    algebra.calculus,
                    rule.id
                );
            }
        }
    }
}

/// Whether the kernel passes one step, written as `rule [instances] from premises… to conclusion`.
fn passes(calculus: Calculus, id: &str, instances: &[&str], judgements: &[&str]) -> bool {
    let bench = Bench::new(calculus, "assume t : T\nassume r : R");
    let judgement = |text: &str| {
        let query = bench.query(text);
        let context = bench.scope.assuming(["t".into(), "r".into()], &query.context);
        Judgement::Typing(Typing { context, term: query.term, ty: query.goal.unwrap() })
    };
    let others = Calculus::ALL.into_iter().filter_map(AlgebraicSystem::of);
    let rules = [bench.algebra].into_iter().chain(others).flat_map(AlgebraicSystem::rules);
    let rule = rules.map(|rule| &rule.card).find(|rule| rule.id == id).unwrap();
    let (conclusion, premises) = judgements.split_last().unwrap();
    let premises =
        premises.iter().map(|own| Derivation::new(Justification::Open, judgement(own), Vec::new()));
    let instances = instances.iter().map(|ty| bench.ty(ty)).collect();
    let node = Derivation::with_instances(
        Justification::Rule(rule.into()),
        judgement(conclusion),
        premises.collect(),
        instances,
    );
    bench.kernel().check_step(&node).is_ok()
}

#[test]
fn the_functions_of_a_sum_share_one_domain() {
    for calculus in [Additive, AdditiveStr, Vectorial, VectorialStar] {
        let apply = |function, result| {
            passes(calculus, "arrow_e", &["U", "V"], &[function, "r : U -> V", result])
        };
        assert!(apply(
            "t : (forall X Y. (X -> Y) -> X) + (forall X Y. (X -> Y) -> Y)",
            "t r : U + V"
        ));
        assert!(!apply(
            "t : (forall X Y. (X -> Y) -> X) + (forall X Y. (X -> V) -> Y)",
            "t r : U + V"
        ));
        assert!(!apply(
            "t : (forall X Y. (X -> Y) -> X) + (forall Y X. (X -> Y) -> Y)",
            "t r : U + V"
        ));
        assert!(!apply("t : (forall X Y. (X -> Y) -> X) + ((U -> V) -> V)", "t r : U + V"));
    }
}

#[test]
fn only_the_systems_with_sums_instantiate_inside_arrow_e() {
    for (calculus, expected) in
        [(Additive, true), (Vectorial, true), (Scalar, false), (Fpairs, false)]
    {
        assert_eq!(
            passes(calculus, "arrow_e", &["U"], &["t : forall X. X -> X", "r : U", "t r : U"]),
            expected
        );
    }
}

#[test]
fn a_sum_is_instantiated_with_one_type() {
    let premise = "t : 2 * (forall X. X -> X) + (forall X. X -> W)";
    assert!(passes(Vectorial, "forall_e", &["U"], &[premise, "t : 2 * (U -> U) + (U -> W)"]));
    for instances in [&["U"][..], &["U", "V"]] {
        assert!(!passes(
            Vectorial,
            "forall_e",
            instances,
            &[premise, "t : 2 * (U -> U) + (V -> W)"]
        ));
    }
    assert!(!passes(Vectorial, "forall_e", &["U"], &["t : (forall X. X) + V", "t : U + V"]));
}

#[test]
fn additive_has_no_quantifier_rule_on_sums() {
    for (calculus, expected) in [(Vectorial, true), (Additive, false), (AdditiveStr, false)] {
        let (general, special) = ("t : (forall X. X -> X) + (forall X. X)", "t : (U -> U) + U");
        assert_eq!(passes(calculus, "forall_i", &["U"], &[special, general]), expected);
        assert_eq!(passes(calculus, "forall_e", &["U"], &[general, special]), expected);
    }
}

#[test]
fn a_variable_of_the_context_is_not_generalised() {
    assert!(passes(Scalar, "forall_i", &["X"], &["t : X", "t : forall X. X"]));
    assert!(!passes(Scalar, "forall_i", &["T"], &["t : T", "t : forall X. X"]));
}

#[test]
fn a_binder_does_not_capture_a_variable_of_the_context() {
    assert!(passes(Lambda2, "arrow_i", &[], &["x : U |- t : T", r"\x. t : U -> T"]));
    assert!(!passes(Lambda2, "arrow_i", &[], &["t : T", r"\x. x : T -> T"]));
    assert!(!passes(Lambda2, "arrow_i", &[], &["x : U |- x : U", r"\x. t : U -> U"]));
}

#[test]
fn only_a_general_variable_stands_for_a_sum() {
    let instantiate =
        |premise| passes(VectorialStar, "forall_e", &["U + V"], &[premise, "t : W -> U + V"]);
    assert!(instantiate("t : forall %X. W -> %X"));
    assert!(!instantiate("t : forall X. W -> X"));
    assert!(!passes(VectorialStar, "forall_i", &["X"], &["t : %Y", "t : forall X. %Y"]));
}

#[test]
fn equiv_leads_only_to_a_well_formed_type() {
    assert!(passes(Vectorial, "equiv", &[], &["t : U -> V", "t : U -> 1 * V"]));
    assert!(!passes(Vectorial, "equiv", &[], &["t : U -> V", "t : 1 * U -> V"]));
    assert!(!passes(AdditiveStr, "equiv", &[], &["t : U", "t : U"]));
}

#[test]
fn the_scalars_of_s_sum_to_that_of_the_term() {
    let combine =
        |calculus, conclusion| passes(calculus, "S", &[], &["t : U", "t : V", conclusion]);
    assert!(combine(VectorialStar, "5 * t : 2 * U + 3 * V"));
    assert!(!combine(VectorialStar, "4 * t : 2 * U + 3 * V"));
    assert!(!combine(Vectorial, "5 * t : 2 * U + 3 * V"));
    assert!(!passes(VectorialStar, "one_e", &[], &["2 * t : 2 * U", "t : 2 * U"]));
}

#[test]
fn add_str_keeps_the_order_of_a_sum() {
    let add = |calculus| passes(calculus, "sum_i", &[], &["t : T", "r : R", "r + t : T + R"]);
    assert!(add(Additive) && !add(AdditiveStr));
}

#[test]
fn barycentric_never_forgets_a_type_and_takes_no_scalar_into_one() {
    for (calculus, expected) in [(Scalar, true), (Barycentric, false)] {
        assert_eq!(passes(calculus, "equiv", &[], &["t : 0 * U", "t : 0 * V"]), expected);
        assert_eq!(passes(calculus, "equiv", &[], &["t : 0 * U", "t : 0"]), expected);
        assert_eq!(
            passes(calculus, "forall_e", &["U -> 2 * U"], &["t : forall X. X", "t : U -> 2 * U"]),
            expected
        );
        assert_eq!(passes(calculus, "scale_i", &[], &["t : U", "i * t : i * U"]), expected);
        assert!(passes(calculus, "equiv", &[], &["t : 0", "t : 0 * V"]));
    }
}
