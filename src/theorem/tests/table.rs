//! The manual's table of what goes wrong in Lambda-SX without each rule.

use indexmap::{IndexMap, IndexSet};

use super::{plan, with_circular_basis};
use crate::base::limit::Budget;
use crate::base::rng::SeededRng;
use crate::lang::proof::Query;
use crate::reduce::RuleSet;
use crate::render::{Renderer, Style};
use crate::syntax::scope::Scope;
use crate::theorem::generate::{SmallTerms, sample, typed};
use crate::theorem::reductions::{Coverage, Reductions};
use crate::theorem::shrink::shrunk;
use crate::theorem::trial::{Tester, TrialResult};
use crate::theorem::{Counterexample, Theorem};
use crate::typing::Env;

const PAGE: &str = "docs/theorems.md";
const START: &str = "| without | smallest term |";
/// Every term is tried up to this size, so a counterexample of one more symbol is a smallest too.
const EXHAUSTIVE: u64 = 4;
const RANDOM: usize = 400;
/// How many larger counterexamples are shrunk for one rule.
const SHRUNK: usize = 8;

/// The calculus without one rule, and what has been found in it.
struct Row {
    rules: RuleSet,
    smallest: Option<Counterexample>,
    shrunk: usize,
}

impl Row {
    fn is_settled(&self) -> bool {
        self.shrunk == SHRUNK
            || self.smallest.as_ref().is_some_and(|found| size(found) <= EXHAUSTIVE + 1)
    }
}

fn size(found: &Counterexample) -> u64 {
    found.query.term.plain().size()
}

fn rows(scope: &Scope) -> IndexMap<String, Row> {
    let (standard, env) = (RuleSet::of(scope), Env { scope, budget: &Budget::default() });
    let row = |id: &str| {
        let mut scope = scope.clone();
        scope.switch(id, false);
        (id.to_owned(), Row { rules: RuleSet::of(&scope), smallest: None, shrunk: 0 })
    };
    let mut rows: IndexMap<_, _> = standard.rules().iter().map(|rule| row(&rule.id)).collect();
    // Taking a step away can break no other theorem, and only for a term that could take the step.
    let plan = &plan(vec![Theorem::Progress, Theorem::Confluence]);
    let mut try_on = |query: &Query, coverage: Coverage| {
        let tree = Reductions::new(&query.term, coverage, &standard, env.budget).unwrap();
        let used: IndexSet<_> = tree.links.iter().map(|link| &*link.step.rule.id).collect();
        for id in used {
            let Some(row) = rows.get_mut(id).filter(|row| !row.is_settled()) else { continue };
            let tester = Tester { plan, rules: &row.rules, env };
            if let TrialResult::Refuted(found) = tester.try_on(query, coverage).unwrap() {
                let found = shrunk(*found, coverage, &tester).unwrap();
                row.smallest = row.smallest.take().into_iter().chain([found]).min_by_key(size);
                row.shrunk += 1;
            }
        }
    };
    let mut small = SmallTerms::new(env);
    for term in (1..=EXHAUSTIVE).flat_map(|size| small.of_size(size).unwrap()) {
        typed(&term, None, env).unwrap().inspect(|query| try_on(query, Coverage::Wide(0)));
    }
    let mut rng = SeededRng::new(1);
    (0..RANDOM).for_each(|_| try_on(&sample(scope, &mut rng).unwrap(), Coverage::Random(0)));
    rows
}

#[test]
#[ignore = "it tries every term of four symbols"]
fn the_manual_gives_the_smallest_term_that_needs_each_rule() {
    let scope = &with_circular_basis();
    let renderer = Renderer { scope, style: Style { ascii: true, ..Style::default() } };
    let mut table = format!("{START} what goes wrong |\n|---|---|---|\n");
    for (id, row) in rows(scope) {
        let cells = row.smallest.map_or("none was found |".to_owned(), |found| {
            let term = renderer.term(&found.query.term).replace('|', "\\|");
            let mark = if size(&found) > EXHAUSTIVE + 1 { " \\*" } else { "" };
            let fault = if found.theorem == Theorem::Progress {
                "it gets stuck"
            } else {
                "two normal forms"
            };
            format!("`{term}`{mark} | {fault}")
        });
        table += &format!("| `{id}` | {cells} |\n");
    }
    let path = format!("{}/{PAGE}", env!("CARGO_MANIFEST_DIR"));
    let page = std::fs::read_to_string(&path).unwrap().replace('\r', "");
    let (before, found) = page.split_at(page.find(START).unwrap());
    if std::env::var("UPDATE_DOCS").is_ok_and(|page| page == "all" || page == PAGE) {
        return std::fs::write(path, format!("{before}{table}")).unwrap();
    }
    assert_eq!(found, table, "set UPDATE_DOCS={PAGE} to rewrite the table");
}
