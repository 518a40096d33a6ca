//! Subject reduction: every step has a checked derivation, and the papers' slips are reported.

use super::Bench;
use crate::base::rng::SeededRng;
use crate::kernel::Checked;
use crate::lang::calculus::Calculus::{self, *};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::Derivation;
use crate::lang::scalar::Scalar as Number;
use crate::reduce::RuleSet;
use crate::reduce::rewrite::Step;
use crate::typing::algebraic::build::{ArgumentSummand, inference};
use crate::typing::algebraic::{AlgebraicSystem, Inference, preservation};
use crate::typing::{Followed, TypeSystem};

const CONFORMANCE: [&str; 5] = [
    include_str!("../../../../tests/conformance/additive.lk"),
    include_str!("../../../../tests/conformance/scalar.lk"),
    include_str!("../../../../tests/conformance/vectorial.lk"),
    include_str!("../../../../tests/conformance/vectorial-star.lk"),
    include_str!("../../../../tests/conformance/unknowns.lk"),
];

impl Bench {
    fn steps(&self, before: &Checked) -> Vec<Step> {
        RuleSet::standard(self.algebra.calculus).steps(&before.typing().term, &self.budget).unwrap()
    }

    fn followed(&self, before: &Checked, step: &Step) -> Result<Followed, Diagnostic> {
        self.algebra.follow(before, step, &step.outcomes[0].term, self.env())
    }

    /// The first step by this rule.
    fn after(&self, before: &Checked, id: &str) -> Result<Followed, Diagnostic> {
        self.followed(before, self.steps(before).iter().find(|step| step.rule.id == id).unwrap())
    }

    /// Steps to the normal form, with no help from the search.
    fn walk(&self, mut checked: Checked, mut pick: impl FnMut(usize) -> usize) {
        while let steps @ [_, ..] = self.steps(&checked).as_slice() {
            let step = &steps[pick(steps.len())];
            let (before, reduct) = (checked.typing(), &step.outcomes[0].term);
            let place = || format!("{} from {}", &step.rule.id, self.renderer().term(&before.term));
            let followed =
                preservation::transformed(self.algebra, &checked, step, reduct, self.env());
            let followed =
                followed.unwrap_or_else(|problem| panic!("{}: {}", place(), self.said(&problem)));
            let Followed { checked: next, chain } =
                followed.unwrap_or_else(|| panic!("{}", place()));
            let after = next.typing();
            assert!(after.term.same_as_written(reduct) && after.context == before.context);
            match chain {
                Some(chain) => {
                    assert!(chain.start == after.ty && chain.links.last().unwrap().ty == before.ty)
                }
                None if self.algebra.calculus == AdditiveStr => {
                    assert!(
                        AlgebraicSystem::of(Additive).unwrap().equivalent(&after.ty, &before.ty)
                    );
                }
                None => assert_eq!(after.ty, before.ty),
            }
            checked = next;
        }
    }

    /// By the default strategy, by its opposite, and at random.
    fn walk_every_way(&self, checked: &Checked, rng: &mut SeededRng) {
        self.walk(checked.clone(), |_| 0);
        self.walk(checked.clone(), |count| count - 1);
        self.walk(checked.clone(), |count| rng.below(count));
    }
}

fn uses(tree: &Derivation, wanted: Inference) -> bool {
    inference(tree) == Some(wanted) || tree.premises().iter().any(|premise| uses(premise, wanted))
}

#[test]
fn every_typed_term_of_the_conformance_files_steps_to_its_normal_form() {
    let (mut rng, mut terms) = (SeededRng::new(1), 0);
    for section in CONFORMANCE.iter().flat_map(|file| file.split(":calculus ").skip(1)) {
        let (name, script) = section.split_once('\n').unwrap();
        let Some(algebra) = Calculus::named(name).and_then(AlgebraicSystem::of) else { continue };
        Bench::new(algebra.calculus, "").run(script, |bench, checked| {
            bench.walk_every_way(&checked, &mut rng);
            terms += 1;
        });
    }
    assert!(terms > 70, "{terms}");
}

#[test]
fn types_are_followed_through_polymorphism_and_capture() {
    let everywhere = [
        r"(\x:(forall X. X -> X). x x) (\x. x) u",
        r"(\x y. x) (\y. y) : forall Y X. Y -> X -> X",
        r"(\x. (\y. x : forall Y. Y -> X)) : X -> forall Y. Y -> X",
        r"\y:Y. (\x:X. (\z. x : forall Y. Y -> X) : forall X. X -> forall Y. Y -> X) y",
        r"(\x u. x) u",
    ];
    let sums = [r"(\x y. y) (u + u + (v + u))", r"((\x. x) + (\x y. x)) (u + (\x. x) (v + u))"];
    let own: [(_, &[&str]); 8] = [
        (
            Scalar,
            &[
                r"(2 * (\x. x) + null) (0 * u + 3 * u)",
                r"(\x. null) u + v",
                r"2 * true + false : 3 * Bool",
            ],
        ),
        (
            Barycentric,
            &[
                r"u + (\x. null) v u",
                r"(true - true + false) u u",
                r"2 * (\x. 1/2 * x) (u + 0 * u)",
            ],
        ),
        (Lambda2, &[r"(null + 2 * true) (u + u) null", r"true + false + null : Bool"]),
        (
            Additive,
            &[
                sums[0],
                sums[1],
                r"(null + true) (u + null) v",
                r"true + null : Bool",
                r"(true + false) null",
            ],
        ),
        (AdditiveStr, &[sums[0], sums[1], r"\x. (true + false) (x + null) u"]),
        (Fpairs, &[r"(fst (true, u)) u v", r"(snd ((u, \x. x) : forall X. U * (X -> X))) v"]),
        (
            Vectorial,
            &[
                sums[0],
                sums[1],
                r"\x. x + 0 * v",
                r"(\x. x) (true + (true : Bool) - false)",
                r"(\x. x - x + v) u",
            ],
        ),
        (
            VectorialStar,
            &[
                sums[0],
                sums[1],
                r"(\x. x) (true : 1/3 * True + 2/3 * Bool)",
                r"(true + (true : Bool)) (2 * u) u",
                r"(\x. x) (2 * (true + false) : True + False + 2 * Bool)",
            ],
        ),
    ];
    let mut rng = SeededRng::new(2);
    for (calculus, judgements) in own {
        let bench = Bench::new(calculus, "assume u : U\nassume v : V");
        for judgement in everywhere.iter().chain(judgements) {
            bench.walk_every_way(&bench.checked(judgement), &mut rng);
        }
    }
}

#[test]
fn factorising_lowers_the_type_in_vectorial_and_keeps_it_in_vectorial_star() {
    let judgement = "2 * true + 3 * true : 2 * True + 3 * Bool";
    let bench = Bench::new(Vectorial, "");
    let Followed { checked, chain } = bench.after(&bench.checked(judgement), "fact").unwrap();
    assert_eq!(checked.typing().ty, bench.ty("5 * True"));
    assert_eq!(bench.links(&chain.unwrap()), ["below_fact: 2*True + 3*Bool"]);

    let bench = Bench::new(VectorialStar, "");
    let Followed { checked, chain } = bench.after(&bench.checked(judgement), "fact").unwrap();
    assert!(chain.is_none() && checked.typing().ty == bench.ty("2 * True + 3 * Bool"));
    let joined = bench.after(&bench.checked("2 * true - true : 2 * True - Bool"), "fact").unwrap();
    let last = bench.after(&joined.checked, "one").unwrap().checked;
    assert!(
        uses(last.derivation(), Inference::Combine) && uses(last.derivation(), Inference::OneElim)
    );
}

#[test]
fn dropping_a_zero_lowers_the_type_under_an_arrow() {
    let bench = Bench::new(Vectorial, "assume v : V");
    let before = bench.checked(r"\x. x + null : forall X. X -> X + 0 * V");
    let chain = bench.after(&before, "zero").unwrap().chain.unwrap();
    assert_eq!(bench.links(&chain), ["below_zero: forall X. X -> X + 0*V"]);
}

#[test]
fn add_str_keeps_a_type_only_up_to_the_equivalence_of_additive() {
    let bench = Bench::new(AdditiveStr, "assume u : U\nassume f : U -> A\nassume g : U -> C");
    let before = bench.checked("(f + g) (u + u) : (A + A) + (C + C)");
    let after = bench.after(&before, "lin_r_add").unwrap().checked;
    assert_eq!(after.typing().ty, bench.ty("(A + C) + (A + C)"));
}

/// `false` applied to an argument of type `B` in two shares, which give `A -> A` and `C -> C`.
fn at_two_instances(bench: &Bench, argument: &str, weight: Number) -> Checked {
    let share = |ty| ArgumentSummand {
        weight: weight.clone(),
        instances: vec![bench.ty("B"), bench.ty(ty)],
    };
    let [function, argument] =
        [r"b : B |- \x y. y : False", argument].map(|own| bench.checked(own).derivation().clone());
    let application = bench.algebra.application(function, argument, &[share("A"), share("C")]);
    bench.kernel().check(application.unwrap()).unwrap()
}

#[test]
fn equal_summands_keep_their_own_instances() {
    for calculus in [Additive, AdditiveStr, Vectorial, VectorialStar] {
        let bench = Bench::new(calculus, "assume b : B");
        let before = at_two_instances(&bench, "b + b", Number::one());
        let after = bench.after(&before, "lin_r_add").unwrap().checked;
        assert_eq!(after.typing().ty, bench.ty("(A -> A) + (C -> C)"));
        bench.walk_every_way(&before, &mut SeededRng::new(3));
    }
}

#[test]
fn halves_of_one_summand_at_two_instances_lose_the_type_in_vectorial_only() {
    for (calculus, ty) in
        [(Vectorial, "A -> A"), (VectorialStar, "1/2 * (A -> A) + 1/2 * (C -> C)")]
    {
        let bench = Bench::new(calculus, "assume b : B");
        let before = at_two_instances(&bench, "b", Number::ratio(1, 2));
        assert_eq!(bench.after(&before, "beta_b").unwrap().checked.typing().ty, bench.ty(ty));
    }
}

#[test]
fn where_a_theorem_fails_the_step_says_why() {
    let slips = [
        (Scalar, r"\x. (x - x) x : forall X. X -> 0", "lin_l_add", "forgets"),
        (
            Scalar,
            r"y : forall X. X, a : A |- (y : A -> 2 * A) a - (y : A -> A) a",
            "fact_1",
            "4.20",
        ),
        (
            Vectorial,
            r"h : (X -> A + 0 * B) -> C, a : A, b : B |- h (\x. a + null)",
            "zero",
            "left of an arrow",
        ),
        (AdditiveStr, r"h : (X -> A + 0) -> C, a : A |- h (\x. a + null)", "zero", "the tree"),
        (Fpairs, r"f : A -> forall Y. Y |- \x. f x : A -> B", "eta", "Curry-style"),
        (Fpairs, "p : forall X. X * X |- (fst p, snd p) : A * B", "pair_eta", "Curry-style"),
    ];
    for (calculus, judgement, id, reason) in slips {
        let bench = Bench::new(calculus, "");
        let problem = bench.after(&bench.checked(judgement), id).err().expect(judgement);
        assert!(problem.is_verdict() && bench.said(&problem).contains(reason), "{judgement}");
    }
}

#[test]
fn scalar_types_a_term_that_reduces_for_ever() {
    let bench = Bench::new(Scalar, r"let w : forall X. X -> 0 = \x. (x - x) x");
    let start = bench.checked("w w : 0").typing().term.plain();
    let mut term = start.clone();
    for id in ["beta_b", "lin_l_add"] {
        let steps = RuleSet::standard(Scalar).steps(&term, &bench.budget).unwrap();
        let at_the_top = |step: &Step| step.rule.id == id && step.redex[0].is_empty();
        term = steps.into_iter().find(at_the_top).unwrap().outcomes.remove(0).term;
    }
    assert!(term.summands().contains(&&start));
}

#[test]
fn the_search_retypes_a_function_whose_argument_went_down() {
    let bench = Bench::new(Vectorial, "assume a : A\nassume b : B");
    let before = bench.checked(r"(\f. f a) (\x. x + (null : 0 * B))");
    let Followed { checked, chain } = bench.after(&before, "zero").unwrap();
    assert_eq!(checked.typing().ty, bench.ty("A"));
    assert_eq!(bench.links(&chain.unwrap()), ["below_zero: A + 0*B"]);
}
