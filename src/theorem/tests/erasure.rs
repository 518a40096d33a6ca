//! The searches, on typed terms from which the annotations have been erased.

use crate::base::limit::{Budget, Limit};
use crate::base::rng::SeededRng;
use crate::lang::calculus::{Calculus, Form};
use crate::lang::diagnostic::Cause;
use crate::lang::proof::Query;
use crate::lang::term::{Annotation, Span, Term};
use crate::render::{Renderer, Style};
use crate::syntax::Reader;
use crate::syntax::scope::Scope;
use crate::theorem::generate::{SmallTerms, leaves, sample, typed};
use crate::typing::{Env, type_system};

#[test]
fn a_derivable_judgement_is_never_called_underivable() {
    const TERMS: usize = 40;
    let mut budget = Budget::default();
    budget.limits.set(Limit::Search, 40_000);
    let is_algebraic = |calculus: &Calculus| calculus.is_typed() && !calculus.has(Form::Quantum);
    for calculus in Calculus::ALL.into_iter().filter(is_algebraic) {
        let (scope, mut rng) = (Scope::new(calculus), SeededRng::new(7));
        let renderer = Renderer { scope: &scope, style: Style::default() };
        let (system, env) =
            (type_system(calculus).unwrap(), Env { scope: &scope, budget: &budget });
        let mut found = 0;
        for _ in 0..TERMS {
            let query = sample(&scope, &mut rng).unwrap();
            for goal in [query.goal.clone(), None] {
                let query = Query { term: query.term.erased(), goal, ..query.clone() };
                match system.derive(&query, env) {
                    Ok(_) => found += 1,
                    Err(untyped) => {
                        let term = renderer.term(&query.term);
                        assert_eq!(
                            untyped.diagnostic.cause,
                            Cause::NotFound,
                            "{calculus:?}: {term}"
                        );
                    }
                }
            }
        }
        assert!(found > TERMS, "{calculus:?}: most need no annotation, but {found} were typed");
    }
}

/// Lambda-SX chooses types for 𝟎 and ↯. Here they are first given every kind of type, and typed
/// terms are combined at random, so that the choices meet each other.
#[test]
fn a_choice_of_type_never_leads_to_a_false_no() {
    let (scope, budget) = (&Scope::new(Calculus::Sx), &Budget::default());
    let (env, mut rng) = (Env { scope, budget }, SeededRng::new(1));
    let (system, renderer) =
        (type_system(Calculus::Sx).unwrap(), Renderer { scope, style: Style::default() });
    let types = [
        "B",
        "X",
        "S(B)",
        "B * X",
        "S(B * B)",
        "S(B) * X",
        "X * S(B * B)",
        "B^3",
        "S(X => S(B))",
        "S(B * X) => B",
    ];
    let types =
        types.map(|text| Reader::new(text, scope, budget).ty(Span::covering(text)).unwrap().value);
    let (small, mut terms) = (SmallTerms::new(env), leaves(scope));
    let (unary, binary) = (small.unary_forms(), small.binary_forms());
    for _ in 0..4_000 {
        let [one, other] = [(); 2].map(|()| {
            let among = rng.below(terms.len()) + 1;
            let among = rng.below(among) + 1;
            let term = terms[rng.below(among)].clone();
            let ty = types.get(rng.below(types.len() + 6));
            ty.map_or(term.clone(), |ty| Term::ascribed(term, ty.clone()))
        });
        let term = match rng.below(8) {
            0 => Term::lambda("x".into(), Annotation::Domain(types[rng.below(4)].clone()), one),
            1..4 => unary[rng.below(unary.len())](one),
            _ => binary[rng.below(binary.len())](one, other),
        };
        let Some(query) = typed(&term, None, env).unwrap() else { continue };
        for goal in [query.goal, None] {
            let derived = system.derive(&Query::new(term.plain(), goal), env);
            assert!(derived.is_ok(), "{}", renderer.term(&term));
        }
        terms.extend((term.plain().size() < 6).then_some(term));
    }
    assert!(terms.len() > 100, "most combinations have no type, but many must");
}
