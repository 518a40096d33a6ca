//! `:disable`, `:enable` and `:set strategy`.

use serde_json::json as value;

use crate::support::{assert_contains, fail, interpreter, last_json, read, shown, succeed};

fn holds(calculus: &str, script: &str) -> String {
    shown(&succeed(&mut interpreter(calculus), script))
}

#[test]
fn without_rebase_a_typed_term_is_stuck_for_every_command() {
    let mut sx = interpreter("sx");
    succeed(&mut sx, ":disable rebase");
    assert_eq!(sx.prompt(), "sx[-rebase]> ");
    assert_eq!(last_json(&mut sx, r":redexes (\x:B. x) |+>")["steps"], value!([]));
    assert_eq!(last_json(&mut sx, r":trace (\x:B. x) |+>")["steps"], value!([]));
    assert_contains(&shown(&succeed(&mut sx, r"(\x:B. x) |+>")), "stuck");
    succeed(&mut sx, r"refute (\x:B. x) |+> ~ |+>");
    assert_contains(&fail(&mut sx, r":state (\x:B. x) |+>"), "no amplitudes");
    let claim = r"assert (\x:B. x) |+> --> (\x:B. x) (|0>/sqrt(2) + |1>/sqrt(2)) by rebase";
    assert_contains(&fail(&mut sx, claim), "`rebase` is switched off");
    succeed(&mut sx, &format!(":enable all\n{claim}"));
    assert_eq!(sx.prompt(), "sx> ");
}

#[test]
fn what_needs_no_disabled_rule_ends_as_before() {
    let commands = [
        "teleport |1>",
        ":dist measure (3 * |00> + 4i * |11>)",
        ":state Bell |00>",
        ":matrix CNOT",
        "assert H |0> ~ (|0> + |1>)/sqrt(2)",
        "assert measure |+> = |0> with 1/2",
    ];
    for command in commands.map(|own| own.replace("teleport", ":dist teleport")) {
        let changed = succeed(&mut interpreter("sx"), &format!(":disable err_hd\n{command}"));
        assert_eq!(shown(&changed[1..]), holds("sx", &command));
    }
}

#[test]
fn each_repair_of_reduction_can_be_undone() {
    let script = r"
        :disable strict_product
        assert (\x:S(B) * B. x @ |0>) (|00> + |11>) --> (|00> + |11>) @ |0> by beta_n
        refute (\x:S(B) * B. x) (|00> + |11>) --> (\x:S(B) * B. x) |00> + (\x:S(B) * B. x) |11>
        :disable lin_by_domain
        let m = \x:S(B). measure x
        assert m (|0> + |1>) --> m |0> + m |1> by lin_r_add
        :disable any_body
        refute NOT (NOT |0>) = |0>
        assert (\x:B. x @ x) (NOT |0>) = |11>
        :disable any_zero
        refute measure (|+> - cast |+>) = error
        assert measure (|0> - |0>) = error
        :enable repairs
        refute m (|0> + |1>) --> m |0> + m |1>
        assert NOT (NOT |0>) = |0>
        assert measure (|+> - cast |+>) = error";
    holds("sx", script);
}

#[test]
fn each_of_lineals_conditions_keeps_it_confluent() {
    let cases = [
        ("cond_fact", "grow - grow", ["null", "true"]),
        ("cond_lin_add", "(id + id) x", ["2 * x", "x + x"]),
        ("cond_lin_scale", "(2 * (x + y)) z", ["(2 * x + 2 * y) z", "2 * ((x + y) z)"]),
        ("cond_beta", r"(\x. id) (true + false)", ["2 * id", "id"]),
    ];
    for (switch, term, ends) in cases {
        assert!(!holds("lineal", &format!(":graph {term}")).contains("not confluent"));
        assert_contains(
            &holds("lineal", &format!(":disable {switch}\n:graph {term}")),
            "not confluent",
        );
        for end in ends {
            holds("lineal", &format!(":disable {switch}\nassert {term} -->* {end}"));
        }
    }
}

#[test]
fn every_witness_differs_with_its_switch_off() {
    for (calculus, group) in [("sx", "repairs"), ("lineal", "conditions")] {
        let off = last_json(&mut interpreter(calculus), &format!(":disable {group}"));
        for id in off["changed"]["disabled"].as_array().unwrap() {
            let page = holds(calculus, &format!(":rule {}", id.as_str().unwrap()));
            let shown = |part: &str| {
                let lines = part.lines().filter(|line| line.starts_with("  "));
                lines.collect::<String>()
            };
            let [_, on, off] =
                page.split("\nWith `").map(shown).collect::<Vec<_>>().try_into().unwrap();
            assert!(on != off && !on.is_empty() && !on.contains("Error"), "{page}");
        }
    }
}

#[test]
fn every_rule_can_be_switched_off_by_its_id_or_label() {
    for calculus in crate::support::CALCULI {
        let mut own = interpreter(calculus);
        for rule in last_json(&mut own, ":rules")["rules"].as_array().unwrap() {
            let [id, label] = ["id", "label"].map(|key| rule[key].as_str().unwrap());
            assert_eq!(
                last_json(&mut own, &format!(":disable {id}"))["changed"]["disabled"],
                value!([id])
            );
            assert!(
                last_json(&mut own, &format!(":enable {id}")).get("changed").is_none(),
                "{label}"
            );
        }
    }
    holds("fpairs", ":disable η×, β\nrefute (\\x. x) () = ()");
}

#[test]
fn a_wrong_name_changes_nothing_and_each_calculus_has_its_own_switches() {
    let mut own = interpreter("lineal");
    assert_contains(&fail(&mut own, ":disable one cond_fcat"), "did you mean `cond_fact`");
    assert_eq!(own.prompt(), "lineal> ");
    succeed(&mut own, ":disable vector\n:calculus lineal-star\nassert 1 * x = x\n:calculus lineal");
    succeed(&mut own, "refute 1 * x = x");
}

#[test]
fn the_stepper_obeys_a_switch_at_once() {
    let mut sx = interpreter("sx");
    let reply = last_json(&mut sx, ":step 1 * (0 * |0>)\n:disable scalar_0\nnext");
    assert_eq!(reply["moves"][0]["rule"], "one");
}

#[test]
fn every_export_and_a_saved_file_keep_the_changes() {
    let folder = tempfile::tempdir().unwrap();
    let mut own = interpreter("lineal");
    succeed(&mut own, ":disable dist\nrule my_rule: ?t + ?t --> ?t\n:trace x + x");
    for extension in ["tex", "typ", "html", "dot", "json"] {
        let file = folder.path().join("trace").with_extension(extension);
        succeed(&mut own, &format!(":export {}", file.display()));
        assert_contains(&read(&file).to_lowercase(), "changed");
        assert_contains(&read(&file), "dist");
    }
    let file = folder.path().join("saved.lk");
    succeed(&mut own, &format!(":save {}", file.display()));
    let mut later = interpreter("sx");
    succeed(&mut later, &format!(":load {}\nassert x + x --> x by my_rule", file.display()));
    assert_eq!(later.prompt(), own.prompt());
}

#[test]
fn the_four_strategies_of_lambda_differ_as_the_textbooks_say() {
    // With a loop for an unused argument, a redex under λ, and an argument that is no value.
    let terms = [r"(\x. y) omega", r"\x. id x", r"(\x. y) (z z)", r"z (id y)"];
    let ends = [
        ("normal", [Some("y"), Some(r"\x. x"), Some("y"), Some("z y")]),
        ("applicative", [None, Some(r"\x. x"), Some("y"), Some("z y")]),
        ("name", [Some("y"), Some(r"\x. id x"), Some("y"), Some("z (id y)")]),
        ("value", [None, Some(r"\x. id x"), Some(r"(\x. y) (z z)"), Some("z y")]),
    ];
    for (strategy, ends) in ends {
        let mut lambda = interpreter("lambda");
        succeed(&mut lambda, &format!(":set strategy {strategy}"));
        for (term, end) in terms.into_iter().zip(ends) {
            let Some(end) = end else {
                assert_contains(&fail(&mut lambda, term), "reduction steps");
                continue;
            };
            let trace = last_json(&mut lambda, &format!(":trace {term}"));
            let last = trace["steps"].as_array().unwrap().last().unwrap_or(&trace);
            assert_eq!(last["term"], end, "{strategy}");
        }
    }
    let weak = ":set strategy name\nrefute \\x. id x = id\nassert \\x. id x --> id";
    holds("lambda", weak);
}

#[test]
fn a_strategy_is_saved_and_reloaded() {
    let folder = tempfile::tempdir().unwrap();
    let [file, saved] = ["id.lk", "saved.lk"].map(|name| folder.path().join(name));
    std::fs::write(&file, "let same = \\x. x").unwrap();
    let (file, saved) = (file.display(), saved.display());
    let weak = "refute \\x. id x = id";
    let script = format!(":load {file}\n:set strategy name\n:reload\n{weak}\n:save {saved}");
    succeed(&mut interpreter("lambda"), &script);
    succeed(&mut interpreter("sx"), &format!(":load {saved}\n{weak}"));
}

#[test]
fn a_strategy_chooses_the_first_step_and_leaves_the_others() {
    let first = |calculus, strategy, term| {
        let script = format!(":set strategy {strategy}\n:redexes {term}");
        let steps = last_json(&mut interpreter(calculus), &script)["steps"].clone();
        value!([steps[0]["rule"], steps[1]["rule"]])
    };
    for (calculus, term) in [("sx", "0 * (|0> + |0>)"), ("lineal-star", "1 * (x + x)")] {
        assert_eq!(first(calculus, "innermost", term)[0], "fact_2");
        assert_eq!(first(calculus, "outermost", term)[1], "dist");
    }
    assert_contains(
        &fail(&mut interpreter("sx"), ":set strategy name"),
        "`innermost` or `outermost`",
    );
}
