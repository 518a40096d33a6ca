//! Claims about steps: the lines of a trace, and `-->*`.

use crate::support::{CALCULI, assert_contains, fail, interpreter, json, last_json, succeed};

#[test]
fn an_unnamed_step_may_unfold_a_name_but_not_fold_one() {
    let script = r"
        assert id y --> (\x. x) y --> y
        refute (\x. x) y --> id y
        refute id y --> id y
        let both = id id
        assert both --> id id
        refute id id --> both";
    succeed(&mut interpreter("lambda"), script);
}

#[test]
fn the_lines_of_a_trace_make_a_claim_that_holds() {
    let mut traces = vec![
        ("sx", ":trace Bell |00>".to_owned()),
        ("sx", ":trace measure (lift(H, 2, 2) |10>)".into()),
        ("sx", "amplitudes a b\n:trace --types CNOT (castr ((a * |0> + b * |1>) @ |0>))".into()),
        ("sx", ":trace circuit(2) { H on 1; CNOT on 1, 2 } |00>".into()),
        ("sx", ":trace (Rz(pi/3) >> dagger(S)) |1>".into()),
        ("sx", ":trace ctrl(X) (|1>^2)".into()),
        ("sx", ":trace let x = NOT |0> in x @ x".into()),
        ("sx", "let f = NOT\nlet g = \\x:B. f x\nlet f = H\n:trace g |0>".into()),
        ("lineal", ":trace H (H false)".into()),
        ("lineal-star", ":trace approx(1/3) * (x + 2 * x)".into()),
        ("vectorial", ":trace H true".into()),
        ("lambda", ":trace times two two".into()),
    ];
    for calculus in CALCULI {
        for rule in last_json(&mut interpreter(calculus), ":rules")["rules"].as_array().unwrap() {
            let example = rule["example"].as_str().unwrap();
            traces.extend(example.contains(":trace").then(|| (calculus, example.to_owned())));
        }
    }
    for same in traces.chunk_by(|one, other| one.0 == other.0) {
        let mut own = interpreter(same[0].0);
        for (_, script) in same {
            let trace = last_json(&mut own, script);
            for names_rules in [false, true] {
                let mut claim = format!("assert {}", trace["term"].as_str().unwrap());
                for step in trace["steps"].as_array().unwrap() {
                    claim += &format!(" --> {}", step["term"].as_str().unwrap());
                    claim.extend(
                        names_rules.then(|| format!(" by {}", step["rule"].as_str().unwrap())),
                    );
                }
                succeed(&mut own, &claim);
            }
        }
    }
}

#[test]
fn a_def_step_names_what_it_unfolds() {
    let trace = &succeed(&mut interpreter("lambda"), ":trace id y")[0];
    assert_contains(&trace.output(), "def id →");
    assert_eq!(json(trace)["steps"][0]["unfolds"], "id");
}

#[test]
fn some_run_of_steps_leads_there() {
    let script = r"
        assert y -->* y
        assert (\x. y) omega -->* y
        assert (\x. x x) (id y) -->* y (id y)
        assert (\x. x x) (id y) -->* (\x. x x) y --> y y
        assert times three three -->* \f x. f (f (f (f (f (f (f (f (f x))))))))
        refute omega -->* y
        refute y -->* id y
        :calculus lineal-star
        assert f (a + b + c + d) -->* f (a + c) + f d + f b
        refute f (a + b + c + d) -->* f (a + c)
        assert 1 * (1 * (2 * (3 * x))) -->* 2 * (3 * x) by one
        refute 1 * (2 * (3 * x)) -->* 6 * x by one
        assert grow -->* grow + 3 * true
        :calculus sx
        assert measure |+> -->* |0>
        assert measure |+> -->* |1>
        refute H |0> -->* |1>";
    succeed(&mut interpreter("lambda"), script);
}

#[test]
fn a_search_that_gives_up_says_neither_yes_nor_no() {
    let mut lineal = interpreter("lineal");
    succeed(&mut lineal, ":set rewriting 5000");
    for claim in ["assert", "refute"] {
        assert_contains(&fail(&mut lineal, &format!("{claim} grow -->* false")), "gave up");
    }
    let long = "refute 2 * (a + b + c + d + e + f + g) -->* a by lin_r_add";
    assert_contains(&fail(&mut interpreter("lineal-star"), long), "every way to group");
}

#[test]
fn the_graph_of_many_copies_has_one_edge_for_each_reduct() {
    let sum = vec!["|0>"; 100].join(" + ");
    let graph = last_json(&mut interpreter("sx"), &format!(":graph {sum}"));
    let edges = graph["edges"].as_array().unwrap().iter();
    assert!(edges.filter(|edge| edge["from"] == 0).map(|edge| &edge["rule"]).eq(["fact_2"]));
}
