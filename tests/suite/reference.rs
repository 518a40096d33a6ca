//! The pages under docs/rules come from the rule cards, and every card's example shows its rule.

use indexmap::IndexMap;
use lamket::Interpreter;
use serde_json::Value;

use crate::support::{CALCULI, is_current, json, last_json, options, project, shown, succeed};

#[test]
fn the_reference_pages_are_current() {
    let (quantum, algebraic): (Vec<_>, Vec<_>) = CALCULI.into_iter().partition(|own| *own == "sx");
    let pages = [("sx", "Lambda-SX", quantum), ("algebraic", "the algebraic calculi", algebraic)];
    let current = pages.map(|(name, title, calculi)| {
        is_current(&project(&format!("docs/rules/{name}.md")), &page(title, &calculi))
    });
    assert!(!current.contains(&false), "set UPDATE_DOCS=all to rewrite the pages in docs/rules");
}

#[test]
fn every_example_runs_and_shows_its_rule() {
    let mut silent = Vec::new();
    for calculus in CALCULI {
        for id in groups(calculus).into_iter().flat_map(|(_, ids)| ids) {
            let card = last_json(&mut bare(calculus), &format!(":rule {id}"));
            let replies = succeed(&mut bare(calculus), card["rule"]["example"].as_str().unwrap());
            if !replies.iter().any(|reply| uses(&json(reply), &id)) {
                silent.push(format!("{calculus} {id}"));
            }
        }
    }
    assert!(silent.is_empty(), "these examples do not show their rule: {silent:?}");
}

fn bare(calculus: &str) -> Interpreter {
    Interpreter::new(options(calculus).prelude(false))
}

/// The ids of the rules, under their headings.
fn groups(calculus: &str) -> Vec<(String, Vec<String>)> {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let listing = last_json(&mut bare(calculus), ":rules");
    let groups =
        listing["rules"].as_array().unwrap().chunk_by(|one, next| one["group"] == next["group"]);
    groups
        .map(|rules| {
            (text(&rules[0]["group"]), rules.iter().map(|rule| text(&rule["id"])).collect())
        })
        .collect()
}

fn uses(value: &Value, id: &str) -> bool {
    match value {
        Value::Object(object) => {
            object.get("rule").is_some_and(|rule| rule == id)
                || object.values().any(|own| uses(own, id))
        }
        Value::Array(items) => items.iter().any(|item| uses(item, id)),
        _ => false,
    }
}

/// Under each heading and id, every distinct card, with the calculi that have it.
type Cards<'a> = IndexMap<String, IndexMap<String, IndexMap<String, Vec<&'a str>>>>;

fn page(title: &str, calculi: &[&str]) -> String {
    let (mut cards, mut index) = (Cards::new(), String::new());
    for calculus in calculi {
        let (mut interpreter, mut links) = (bare(calculus), Vec::new());
        for (heading, ids) in groups(calculus) {
            for id in ids {
                let card = shown(&succeed(&mut interpreter, &format!(":rule {id}")));
                links.push(format!("[`{id}`](#{})", id.to_lowercase()));
                let variants = cards.entry(heading.clone()).or_default().entry(id).or_default();
                variants.entry(card).or_default().push(calculus);
            }
        }
        index += &format!("| `{calculus}` | {} |\n", links.join(" "));
    }
    let mut page = format!(
        "# The rules of {title}\n\nGenerated from the cards that `:rule` shows. † marks a rule \
         that the paper lacks.\n\n| calculus | rules |\n|---|---|\n{index}"
    );
    for (heading, rules) in cards {
        page += &format!("\n## {heading}\n");
        for (id, variants) in rules {
            page += &format!("\n### `{id}`\n");
            for (card, owners) in variants {
                if calculi.len() > 1 {
                    page += &format!("\nIn `{}`:\n", owners.join("`, `"));
                }
                page += &format!("\n```text\n{}\n```\n", card.trim_end());
            }
        }
    }
    page
}
