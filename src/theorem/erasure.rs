//! The algebraic search, on random typed terms from which the annotations have been erased.

use super::generate::{Choices, sample};
use crate::calculus::{Setting, type_system};
use crate::diagnostic::Cause;
use crate::dialect::{Calculus, Form};
use crate::dice::Dice;
use crate::limit::{Budget, Limit};
use crate::proof::Query;
use crate::render::{Renderer, Style};
use crate::scope::Scope;

#[test]
fn a_derivable_judgement_is_never_called_underivable() {
    const TERMS: usize = 40;
    let mut budget = Budget::default();
    budget.limits.set(Limit::Search, 40_000);
    let is_algebraic = |calculus: &Calculus| calculus.is_typed() && !calculus.has(Form::Quantum);
    for calculus in Calculus::ALL.into_iter().filter(is_algebraic) {
        let (scope, mut dice) = (Scope::new(calculus), Dice::new(Some(7)));
        let renderer = Renderer { scope: &scope, style: Style::default() };
        let (system, setting) =
            (type_system(calculus).unwrap(), Setting { scope: &scope, budget: &budget });
        let mut found = 0;
        for _ in 0..TERMS {
            let query = sample(&scope, &mut Choices::drawn(&mut dice)).unwrap();
            for goal in [query.goal.clone(), None] {
                let query = Query { term: query.term.erased(), goal, ..query.clone() };
                match system.derive(&query, setting) {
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
