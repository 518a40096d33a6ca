//! The keys of `--json`, and that its terms and types are source text.

use serde_json::{Value, json};

use crate::support::{self, interpreter, last_json, succeed};

fn run(calculus: &str, script: &str) -> Value {
    last_json(&mut interpreter(calculus), script)
}

/// One key of each object in an array.
fn column(objects: &Value, key: &str) -> Value {
    objects.as_array().expect("an array").iter().map(|object| object[key].clone()).collect()
}

fn text(value: &Value) -> &str {
    value.as_str().expect("a string")
}

#[test]
fn a_term_has_its_value_and_its_type() {
    let reply = run("sx", r"(\x:B. x @ x) (|0> - |1>)");
    assert_eq!([&reply["term"], &reply["type"]], ["|00> - |11>", "S(B * B)"]);
    assert_eq!((&reply["ok"], reply.get("probability")), (&json!(true), None));
    assert_eq!(run("sx", "measure |+>")["probability"]["text"], "1/2");
    assert_eq!(run("lambda", r"(\x. x) y").get("type"), Some(&Value::Null));
    assert_eq!(run("sx", ":type H")["type"], "B => X");
}

#[test]
fn a_tree_nests_its_premises() {
    let axiom = json!({
        "rule": "ax",
        "context": [{ "name": "x", "type": "B" }],
        "term": "x",
        "type": "B",
        "premises": [],
    });
    let tree = &run("sx", r":tree \x:B. x : B => B")["tree"];
    let expected = json!({
        "rule": "arrow_i", "context": [], "term": r"\x:B. x", "type": "B => B", "premises": [axiom],
    });
    assert_eq!(*tree, expected);

    let subtyping = &run("sx", ":tree |0> : S(B)")["tree"]["premises"][1];
    assert_eq!(
        [&subtyping["left"], &subtyping["right"], &subtyping["rule"]],
        ["B", "S(B)", "sub_span"]
    );
}

#[test]
fn an_attempt_names_the_premise_that_fails() {
    let reply = support::json(&interpreter("sx").run(r":tree \x:S(B). x @ x")[0]);
    assert_eq!(reply["ok"], false);
    let factors = &reply["tree"]["premises"][0]["premises"];
    assert_eq!(column(factors, "rule"), json!(["ax", null]));
    assert!(text(&factors[1]["failure"]).contains("copied"));
}

#[test]
fn a_tree_too_deep_for_json_says_what_it_leaves_out() {
    let sum = vec!["|0>"; 1200].join("+");
    let line = succeed(&mut interpreter("sx"), &format!(":tree {sum}"))[0].json();
    assert!(line.contains(r#""omitted":"#));
}

#[test]
fn chains_traces_and_redexes_list_their_steps() {
    let chain = run("sx", ":sub X * B <: S(S(B) * B)");
    assert_eq!(chain["holds"], true);
    assert_eq!(column(&chain["steps"], "rule"), json!(["sub_basis", "sub_span"]));
    assert_eq!(column(&chain["steps"], "type"), json!(["S(B * B)", "S(S(B) * B)"]));
    let none = run("sx", ":sub S(B) <: B");
    assert_eq!(
        [&none["ok"], &none["holds"], &none["steps"]],
        [&json!(true), &json!(false), &json!([])]
    );

    let trace = run("sx", r":trace (\x:B. x @ x) (|0> + |1>)");
    assert_eq!(column(&trace["steps"], "rule"), json!(["lin_r_add", "beta_b", "beta_b"]));
    assert_eq!(trace["steps"][2]["term"], "|00> + |11>");

    let redexes = run("sx", ":redexes hd |01> + tl |01>");
    assert_eq!(column(&redexes["steps"], "term"), json!(["|0> + tl |01>", "hd |01> + |1>"]));
    assert_eq!(column(&run("lineal", ":redexes x + x")["blocked"], "rule"), json!(["fact_2"]));
}

#[test]
fn a_graph_has_nodes_and_edges() {
    let graph = run("sx", ":graph hd |01> @ tl |01>");
    assert_eq!(column(&graph["nodes"], "normal"), json!([false, false, false, true]));
    assert_eq!(column(&graph["edges"], "from"), json!([0, 0, 1, 2]));
    assert_eq!(column(&graph["edges"], "to"), json!([1, 2, 3, 3]));
    let (left, right) = (json!([{"path": [0]}]), json!([{"path": [1]}]));
    assert_eq!(column(&graph["edges"], "redex"), json!([left, right, right, left]));
}

#[test]
fn scalars_are_exact_text_and_floating_point() {
    let outcomes = &run("sx", ":dist measure (3 * |0> + 4i * |1>)")["outcomes"];
    assert_eq!(column(outcomes, "term"), json!(["|0>", "|1>"]));
    assert_eq!(
        outcomes[1]["probability"],
        json!({ "text": "16/25", "exact": true, "re": 0.64, "im": 0 })
    );

    let state = &run("sx", ":state lift(NOT, 3, 1) (|000> - i/2 * |001>)")["amplitudes"];
    let expected = json!({
        "100": { "text": "1", "exact": true, "re": 1, "im": 0 },
        "101": { "text": "-i/2", "exact": true, "re": 0, "im": -0.5 },
    });
    assert_eq!(*state, expected);

    let unknown = &run("sx", "amplitudes a b\n:state a * |0> + b * |1>")["amplitudes"]["1"];
    assert_eq!(*unknown, json!({ "text": "b", "exact": true, "re": null, "im": null }));
}

#[test]
fn a_claim_that_passes_by_a_rounded_derivation_is_marked() {
    let mut own = interpreter("vectorial");
    let mut marked = |claim| last_json(&mut own, claim)["approximate"] == true;
    assert!(marked("assume u : U\nassert approx(2) * u : 2 * U"));
    assert!(marked("assert approx(2) * U <: U + U"));
    assert!(!marked("assert 2 * u : U + U"));
}

#[test]
fn an_approximate_number_keeps_every_digit() {
    let amplitude = &run("sx", ":state approx(cos(pi/16)) * |0>")["amplitudes"]["0"];
    let digits = text(&amplitude["text"]).trim_start_matches("approx(").trim_end_matches(')');
    assert_eq!(digits.parse(), Ok((std::f64::consts::PI / 16.0).cos()));
    assert_eq!(amplitude["exact"], false);
}

#[test]
fn weights_translations_and_matrices_have_their_keys() {
    let weight = run("scalar", r":weight 2 * (\x. x) + (\x. x)");
    assert_eq!([&weight["type_weight"]["text"], &weight["term_weight"]["text"]], ["3", "3"]);

    let pair = run("additive-str", "assume u : U\n:translate u + 0");
    assert_eq!([&pair["calculus"], &pair["term"], &pair["type"]], ["fpairs", "(u, ())", "U * 1"]);

    let matrix = run("sx", ":matrix Y");
    assert_eq!(column(&matrix["rows"][0], "text"), json!(["0", "-i"]));
    assert_eq!(matrix["unitary"], true);
}

#[test]
fn rules_are_ascii_where_that_is_asked_for() {
    let rules = |ascii| lamket::Interpreter::new(support::options("sx").ascii(ascii)).run(":rules");
    assert!(rules(true)[0].json().is_ascii() && rules(false)[0].json().contains("⇒I"));
}

#[test]
fn an_error_has_its_place_in_characters() {
    let reply = support::json(&interpreter("sx").run("|0>\nλx:𝔹. x ⊗ nope")[1]);
    assert_eq!(
        [&reply["ok"], &reply["line"], &reply["column"]],
        [&json!(false), &json!(2), &json!(11)]
    );
    assert!(text(&reply["message"]).contains("nope"));
}

#[test]
fn every_line_of_a_trace_reads_back_as_that_step() {
    for (calculus, term) in [
        ("lambda", r"(\x y. x y w) (\x. x y) w"),
        ("lambda", r"(\m n a b. (\f b. m f (n f b)) b a) (\p q. p) (\p q. p)"),
        ("sx", "teleport (3/5 * |0> + 4i/5 * |1>)"),
    ] {
        let mut interpreter = interpreter(calculus);
        let trace = last_json(&mut interpreter, &format!(":trace {term}"));
        let mut before = term;
        for step in trace["steps"].as_array().expect("steps").iter().take(60) {
            let (after, rule) = (text(&step["term"]), text(&step["rule"]));
            if rule != "def" {
                succeed(&mut interpreter, &format!("assert {before} --> {after} by {rule}"));
            }
            before = after;
        }
        assert_ne!(before, term);
    }
}

/// The text that each step's redex takes in the term before that step.
fn redexes(before: &Value, step: &Value) -> Vec<String> {
    let part = |subterm: &Value| {
        let [start, end] = ["start", "end"].map(|key| subterm[key].as_u64().unwrap() as usize);
        text(before).chars().take(end).skip(start).collect()
    };
    step["redex"].as_array().expect("a redex").iter().map(part).collect()
}

#[test]
fn a_step_says_where_its_redex_stands() {
    let reply = run("lambda", r":redexes é ((\x. x) a) ((\y z. y) b)");
    let steps = &reply["steps"];
    assert_eq!(redexes(&reply["term"], &steps[0]), [r"((\x. x) a)"]);
    assert_eq!(redexes(&reply["term"], &steps[1]), [r"((\y z. y) b)"]);
    assert_eq!(steps[0]["redex"][0]["path"], json!([0, 1]));

    let reply = run("sx", ":redexes 2 * |0> + |1> + 3 * |0>");
    assert_eq!(redexes(&reply["term"], &reply["steps"][0]), ["2*|0>", "3*|0>"]);

    let trace = run("sx", ":trace hd |01> @ tl |01>");
    let steps = &trace["steps"];
    assert_eq!(redexes(&trace["term"], &steps[0]), ["hd |01>"]);
    assert_eq!(redexes(&steps[0]["term"], &steps[1]), ["tl |01>"]);
}

#[test]
fn a_flat_tree_holds_the_same_nodes_as_a_nested_one() {
    fn nested(nodes: &Value, position: &Value) -> Value {
        let mut node = nodes[position.as_u64().unwrap() as usize].clone();
        let premises = node["premises"].as_array().unwrap().iter().map(|it| nested(nodes, it));
        node["premises"] = premises.collect();
        node
    }
    for flags in ["--expand", "--depth 3"] {
        let nodes = &run("sx", &format!(":tree --flat {flags} Bell"))["nodes"];
        assert_eq!(nested(nodes, &json!(0)), run("sx", &format!(":tree {flags} Bell"))["tree"]);
    }
}

#[test]
fn a_tree_is_cut_at_the_depth_asked_for() {
    let tree = &run("sx", r":tree --depth 2 \x:B. x @ x")["tree"];
    let product = &tree["premises"][0];
    assert_eq!([&product["omitted"], &product["premises"]], [&json!(2), &json!([])]);
    let screen = succeed(&mut interpreter("sx"), r":tree --depth 2 \x:B. x @ x")[0].output();
    assert!(screen.contains('⋮') && screen.matches('⊢').count() == 2, "{screen}");
}
