//! Input that would exhaust the machine is refused by name, and the interpreter goes on.

use crate::support::{assert_contains, fail, interpreter, last_json, project, read, succeed};

#[test]
fn the_docs_give_every_limit_with_its_default() {
    let page = read(&project("docs/limits.md"));
    let listing = last_json(&mut interpreter("sx"), ":set");
    let rows = listing["page"][3]["table"].as_array().unwrap();
    for row in rows {
        let (name, bound) = row[0].as_str().unwrap().trim_matches('`').split_once(' ').unwrap();
        assert_contains(&page, &format!("| `{name}` | {bound} |"));
    }
    assert_eq!(page.matches("\n| `").count(), rows.len());
}

#[test]
fn each_refusal_names_the_way_to_raise_its_limit() {
    let doubled = format!("let d = \\x. x + x\n:type {}d{}", "d (".repeat(40), ")".repeat(40));
    let cases = [
        ("sx", "nesting", format!("{}|0>{}", "(".repeat(200_000), ")".repeat(200_000))),
        ("sx", "scalar", "2^(10^12)".into()),
        ("sx", "qubits", ":sub B^1000000000 <: B".into()),
        ("sx", "summands", format!(":state |{}>", "+".repeat(60))),
        ("sx", "summands", ":matrix lift(H, 40, 1)".into()),
        ("sx", "steps", ":sample 99999999999 measure |+>".into()),
        ("lambda", "steps", ":set steps 1000\n(\\x. x x) (\\x. x x)".into()),
        ("lineal", "trace", ":set trace 100\n:trace (\\x. x x x) (\\x. x x x)".into()),
        ("additive", "size", format!(":set size 10000\n:set summands 10000\n{doubled}")),
    ];
    for (calculus, limit, script) in cases {
        let mut interpreter = interpreter(calculus);
        assert_contains(&fail(&mut interpreter, &script), &format!("`:set {limit} "));
        succeed(&mut interpreter, ":list");
    }
}
