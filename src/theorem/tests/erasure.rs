//! The searches, on typed terms from which the annotations have been erased.

use crate::base::limit::{Budget, Limit};
use crate::base::rng::SeededRng;
use crate::lang::calculus::{Calculus, Form};
use crate::lang::diagnostic::Cause;
use crate::lang::proof::Query;
use crate::render::{Renderer, Style};
use crate::syntax::scope::Scope;
use crate::theorem::generate::sample;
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
