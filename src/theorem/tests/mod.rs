mod erasure;
mod table;

use super::generate::sample;
use super::{Counterexample, TestPlan, TestReport, TestTerms, Theorem, test};
use crate::base::limit::{Budget, Limit};
use crate::base::rng::SeededRng;
use crate::lang::calculus::Calculus::{self, *};
use crate::lang::scalar::Scalar as Number;
use crate::lang::term::{Basis, Member, Span, Term};
use crate::reduce::RuleSet;
use crate::reduce::rewrite::{Action, NoStep, Rewrite};
use crate::reduce::rules::linearity::{LIN_L_ADD, LIN_R_SCALE};
use crate::reduce::rules::vector_space::{DIST, FACT_2, ONE};
use crate::render::{Renderer, Style};
use crate::syntax::Reader;
use crate::syntax::scope::Scope;
use crate::typing::Env;

fn plan(theorems: Vec<Theorem>) -> TestPlan {
    TestPlan { terms: TestTerms::Random(200), theorems, as_published: false }
}

fn report(calculus: Calculus, rules: &RuleSet, budget: &Budget) -> Option<TestReport> {
    let env = Env { scope: &Scope::new(calculus), budget };
    test(&plan(Theorem::of(calculus)), rules, env, &mut SeededRng::new(1)).ok()
}

/// Lambda-SX with the basis Y, of the kets |R⟩ and |L⟩.
fn with_circular_basis() -> Scope {
    let (mut scope, root) = (Scope::new(Sx), Number::inverse_root_two());
    let turned = &root * &Number::i();
    let kets =
        [Member::New('R', [root.clone(), turned.clone()]), Member::New('L', [root, -&turned])];
    scope.add_basis(Basis::new("Y".into(), kets));
    scope
}

#[track_caller]
fn refuted(calculus: Calculus, broken: &'static Rewrite) -> Counterexample {
    let table = RuleSet::standard(calculus).with(broken);
    report(calculus, &table, &Budget::default()).unwrap().counterexample.unwrap()
}

#[test]
fn a_wrong_scalar_is_caught_and_the_term_is_shrunk() {
    static THREE: Rewrite = FACT_2.acting(Action::Join(|first, second| {
        first.or(second).is_none().then(|| Number::integer(3))
    }));
    let found = refuted(VectorialStar, &THREE);
    assert_eq!(found.theorem, Theorem::Preservation);
    assert!(found.query.term.size() <= 5, "{} symbols", found.query.term.size());
}

#[test]
fn a_dropped_scalar_is_caught_where_types_do_not_show_it() {
    static DROPS: Rewrite = LIN_R_SCALE.acting(Action::Application(|function, argument, see| {
        Ok(Term::apply(function.clone(), see.scaling(argument)?.1.clone()))
    }));
    let found = refuted(LinealStar, &DROPS);
    assert!(matches!(found.theorem, Theorem::Confluence | Theorem::Evaluator));
}

#[test]
fn a_missing_rule_is_caught() {
    static NEVER: Rewrite = LIN_L_ADD.acting(Action::Application(|_, _, _| Err(NoStep::Shape)));
    assert_eq!(refuted(Additive, &NEVER).theorem, Theorem::Progress);
}

#[test]
fn a_broken_rule_of_lambda_sx_is_caught() {
    static UNSCALED: Rewrite =
        DIST.acting(Action::Scaling(|_, term, see| see.over_sum(term, |part| part)));
    let found = refuted(Sx, &UNSCALED);
    assert!(matches!(found.theorem, Theorem::Confluence | Theorem::Evaluator));
}

#[test]
fn a_rule_that_misreads_an_unknown_is_caught() {
    static GUESSES: Rewrite = ONE.acting(Action::Scaling(|scalar, term, _| {
        match scalar.is_one() || scalar.has_unknowns() {
            true => Ok(term.clone()),
            false => Err(NoStep::Shape),
        }
    }));
    assert_eq!(refuted(Lineal, &GUESSES).theorem, Theorem::Unknowns);
}

#[test]
fn limits_that_leave_no_room_end_the_test() {
    let mut budget = Budget::default();
    budget.limits.set(Limit::Size, 0);
    assert!(report(Lambda, &RuleSet::standard(Lambda), &budget).is_none());
}

#[test]
fn random_terms_and_their_reducts_read_back_as_they_are_printed() {
    let (budget, mut rng) = (Budget::default(), SeededRng::new(1));
    for (calculus, round) in
        Calculus::ALL.into_iter().flat_map(|own| (0..20).map(move |n| (own, n)))
    {
        let scope = &Scope::new(calculus);
        let renderer =
            Renderer { scope, style: Style { ascii: round % 2 == 0, ..Style::default() } };
        let query = sample(scope, &mut rng).unwrap();
        let next = |term: &Term| {
            Some(
                RuleSet::standard(calculus)
                    .default_step(term, &budget)
                    .unwrap()?
                    .outcomes
                    .pop()?
                    .term,
            )
        };
        for term in std::iter::successors(Some(query.term.clone()), next).step_by(3).take(4) {
            let text = &renderer.term(&term);
            // Notation such as `>>` is read with the types of its parts.
            let source = crate::base::source::Source::new("", text).into();
            let env = crate::interpret::StatementEnv::new(scope.clone(), budget.clone(), source);
            let read = env.reader().term(Span::whole(&env.source), &query.context);
            let is_same = if calculus == AdditiveStr { Term::same_as_written } else { Term::eq };
            assert!(read.is_ok_and(|read| is_same(&read, &term)), "{text}");
        }
        if let Some(ty) = &query.goal {
            let text = &renderer.ty(ty);
            let read = Reader::new(text, scope, &budget).ty(Span::covering(text));
            assert!(read.is_ok_and(|read| read.value == *ty), "{text}");
        }
    }
}
