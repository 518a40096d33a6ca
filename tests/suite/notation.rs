//! Parameters, `let … in`, named qubits, circuits, and gates made of gates.

use crate::support::{assert_contains, fail, interpreter, json, last_json, shown, succeed};

#[track_caller]
fn holds(calculus: &str, script: &str) {
    succeed(&mut interpreter(calculus), script);
}

/// Each script fails at that text of its last line, and says this.
#[track_caller]
fn refused(calculus: &str, cases: &[(&str, &str, &str)]) {
    for (script, place, words) in cases {
        let mut interpreter = interpreter(calculus);
        let replies = interpreter.run(script);
        let reply = replies.last().unwrap();
        assert!(!reply.is_ok(), "{script}");
        let said = reply.diagnostics().split_whitespace().collect::<Vec<_>>().join(" ");
        assert_contains(&said, words);
        let line = script.lines().last().unwrap();
        let column = line[..line.rfind(place).unwrap()].chars().count() + 1;
        assert_contains(&said, &format!(":{}:{column} ", script.lines().count()));
    }
}

#[test]
fn the_gates_of_the_prelude_have_their_matrices() {
    holds(
        "sx",
        "assert P(pi/2) ~ S
assert Rx(pi) ~ gate(0, -i; -i, 0)
assert Ry(pi) ~ gate(0, -1; 1, 0)
assert Rz(pi) ~ gate(-i, 0; 0, i)
assert Rx(pi/3) ~ (H >> Rz(pi/3) >> H)
assert Ry(pi/3) ~ (dagger(S) >> Rx(pi/3) >> S)
assert Rz(pi/4) ~ T up to phase
assert unitary Rx(1)
assert GHZ(2) ~ Bell
assert GHZ(4) |0>^4 ~ (|0000> + |1111>)/sqrt(2)
assert QFT(1) ~ H
assert QFT(2) |01> ~ (|00> + i*|01> - |10> - i*|11>)/2",
    );
}

#[test]
fn a_parameter_is_a_scalar_in_every_calculus_that_has_them() {
    holds("sx", "let angle(k) = pi/2^k\nassert angle(2)^2 = pi^2/16\nassert P(angle(1)) ~ S");
    holds("sx", "let Id(n) : B^n => B^n = \\x:B^n. x\nassert Id(3) |010> = |010>");
    holds("sx", "let Last(n) = lift(NOT, n, n)\nassert Last(4) |0>^4 = |0001>");
    holds(
        "sx",
        "let f(i) = i * |0>\nassert f(2) = 2 * |0>\nlet g(x) = \\x:B. x\nassert g(1) ~ H^2",
    );
    holds("lineal", "let mix(p) = p*x + (1 - p)*y\nassert mix(1/4) = x/4 + 3/4*y");
    holds("lineal", "let theta = pi/3\nassert cos(theta) * x = x/2\nassert (\\x. x) pi = pi");
    holds("vectorial", "assume u : U\nlet f(a) : a*U = a*u\nassert f(2) + f(3) : 5*U");
    holds("scalar", "assume u : U\nscalar s\nlet f(a) = a*u\nassert f(s) : s*U");
}

#[test]
fn a_definition_with_parameters_keeps_the_names_that_it_was_made_with() {
    holds(
        "sx",
        "let G = NOT\nlet Twice(n) = G^n\nlet G = H\nlet ctrl = |0>\nlet P = Z
assert Twice(1) ~ NOT\nassert QFT(2)^4 |01> ~ |01>",
    );
    let script = "assume u : U\nlet f(a) = a*u\nassume u : V\nf(2)";
    refused("vectorial", &[(script, "f(2)", "has been hidden")]);
}

#[test]
fn let_in_is_an_application_in_every_calculus() {
    holds("sx", "assert (let x = H |0> in x @ x) = (\\x:X. x @ x) |+>");
    holds("sx", "assert (\\y:B. let x = NOT y in let z = x @ y in z @ z) : B => B^4");
    holds("sx", "assert (let (p, q) = Bell |00> in q @ NOT p) ~ (|01> + |10>)/sqrt(2)");
    holds("sx", "assert (let a = 1/2 in a * |0>) = |0>/2\nrefute (let x = H @ H in x) : _");
    holds(
        "sx",
        "let f = \\y:B.\n  let x = NOT y in\n  let z = NOT x\n  in x @ z\nassert f |0> = |10>",
    );
    holds("sx", "assume v : B\nassert (let x = v in x @ x) : B * B");
    holds("lambda", "assert (let k = \\a b. a in k x y) = x\nassert let x = y in x = y");
    holds("lineal", "assert (let x = true + false in x x) = true true + false false");
    for calculus in ["scalar", "lambda2", "additive", "fpairs", "vectorial", "vectorial-star"] {
        holds(calculus, "assume u : U\nassert (let f = \\x. x in f f u) : U");
        holds(calculus, "assume u : U\nassert (let x : U = u in x) = u");
    }
}

#[test]
fn the_new_words_are_names_wherever_they_were() {
    for word in "in on for it gate circuit par ctrl dagger unitary up to phase pi".split(' ') {
        holds("sx", &format!("let {word} = |1>\nlet x = NOT {word}\nassert x = |0>"));
        holds(
            "sx",
            &format!("let {word} = NOT\nassert {word} (|1>) = |0>\nassert {word} : B => B"),
        );
        holds("sx", &format!("let f = \\{word}:B. NOT {word} @ {word}\nassert f |0> = |10>"));
        holds("lambda", &format!("let {word} = \\x. x\nlet f = g {word} y\nassert f = g {word} y"));
        holds("lambda", &format!("let f = \\{word}. g {word} y\nassert f x = g x y"));
    }
    holds("lineal", "let f = pi\nassert (\\x. x) f = pi");
    holds("lambda", "x\nassert (\\y. y) it = it\nrefute it = x\nassert unitary x = unitary x");
    holds("sx", "let up = |0>\nlet phase = i\nassert phase * up ~ up up to phase");
    holds("sx", "let on = NOT\nlet for = H\nassert circuit(1) { on on 1; for on 1 } ~ (NOT >> H)");
}

#[test]
fn a_circuit_is_its_gates_in_order() {
    holds(
        "sx",
        "let C = circuit(3) {
    H on 1  # first
    CNOT on 1,2;
    for k in 0..1 {
        for j in 1..k { T on 2 }
    } SWAP on 2..3
}
assert C ~ (lift(H, 3, 1) >> lift(CNOT, 3, 1, 2) >> lift(T, 3, 2) >> lift(SWAP, 3, 2, 3))
assert circuit(2) {} |01> = |01>
assert circuit(3) { Toffoli on 3, 1..2; NOT on 2..1 } |101> = |111>
assert circuit(2) { NOT on 1; CNOT on 1, 2 } : B^2 => B^2
assert (\\c:B. circuit(2) { if c then H else Z on 2 }) |1> |00> ~ |0+>
assert circuit(1) { \\x:X. if_X x then |+> else -|-> on 1 } ~ NOT",
    );
}

#[test]
fn a_sequence_passes_on_the_whole_state() {
    holds("sx", "assert (H >> \\x:S(B). measure x) |+> = |0>");
    holds("sx", "assert ((\\x:B. x @ |0>) >> CNOT) |+> ~ Bell |00>");
    holds("sx", "assert T^0 ~ H^2\nassert T^1001 ~ T\nassert (|0> + |1>)^2 ~ 2 * |++>");
}

#[test]
fn the_adjoint_is_the_conjugate_transpose() {
    holds(
        "sx",
        "assert gate(1, 2i; 3, 4)† ~ gate(1, 3; -2i, 4)
assert dagger(\\x:B. x @ x) ~ gate(1, 0, 0, 0; 0, 0, 0, 1)
assert dagger(par(S, ctrl(T^3))) ~ par(S^3, ctrl(T^5))
assert S†† ~ S
assert P(pi/3)†^2 ~ P(-2π/3)
assert (GHZ(40) >> GHZ(40)†) |0>^40 ~ |0>^40",
    );
}

#[test]
fn a_difference_is_shown_on_an_input() {
    let mut sx = interpreter("sx");
    assert_contains(&fail(&mut sx, "assert CNOT ~ SWAP"), "differ on |01⟩");
    assert_contains(&fail(&mut sx, "assert Z ~ S up to phase"), "on |0⟩ and by another on |1⟩");
    assert_contains(&fail(&mut sx, "assert H ~ CNOT"), "numbers of qubits");
    assert_contains(&fail(&mut sx, "assert unitary gate(1, 1; 0, 1)"), "inner product 1");
    holds("sx", "assert teleport ~ teleport\nrefute unitary \\x:S(B). measure x");
    holds("sx", "amplitudes a b\nassert a*|0> + b*|1> ~ i*a*|0> + i*b*|1> up to phase");
    holds("sx", "amplitudes a b\nrefute a*|0> + b*|1> ~ a*|0> - b*|1> up to phase");
    holds("sx", "assert measure (|00> + i*|11>) ~ |11> up to phase with 1/2");
}

#[test]
fn a_bad_use_is_refused_where_it_is_written() {
    refused(
        "sx",
        &[
            ("circuit(2) { H on 3 }", "3", "no qubit 3"),
            ("circuit(2) { H on 0..1 }", "0", "no qubit 0"),
            ("circuit(2) { CNOT on 1, 1 }", "1", "given twice"),
            ("circuit(3) { CNOT on 1..3 }", "1", "2 qubits, not 3"),
            ("circuit(2) { H on 1, 2 }", "1", "1 qubit, not 2"),
            ("circuit(2) { |0> on 1 }", "|0>", "expected a gate"),
            ("circuit(2) { for k in 1..2 { CNOT on k, k + 1 } }", "k + 1", "here `k` is 2"),
            ("circuit(2) { for k in 1..0 { Hh on 1 } }", "Hh", "unknown name"),
            ("circuit(1) { for k in 1..10^12 { } }", "1..", ":set gates"),
            ("circuit(1) { for k in 1..i { } }", "i {", "real number"),
            ("circuit(2) { H on 1 H on 2 }", "on 2", "parted by `;`"),
            ("circuit(2) { \\x:B^2. hd x on 1, 2 }", "\\x", "give back as many"),
            ("circuit(2) { \\(p, q). p @ Z q on 1, 2 }", "\\(", "castl"),
            ("H >> CNOT", "CNOT", "cannot take the result"),
            ("H^(1/2)", "(1/2)", "whole number"),
            ("H^(10^30)", "(10", "whole number"),
            ("H^(10^9)", "H", ":set size"),
            ("|0>^2000", "2000", ":set qubits"),
            ("ctrl(H, H)", "ctrl", "one gate"),
            ("U3(1,2)", "U3", "takes 3 arguments"),
            ("gate(1, 0, 0; 0, 1, 0)", "gate", "power of two"),
            ("dagger(H >> \\x:S(B). measure x)", "dagger", "it measures"),
            ("\\c:B. dagger(if c then S else T)", "dagger", "depends on a variable"),
            ("\\(p, q):B^3. p", "(p", "3 qubits, not 2"),
            ("\\(p, p):B^2. p", "p)", "twice"),
            ("\\(p, q):S(B^2). p", "(p", "no basis"),
            ("Rz |0>", "Rz", "takes 1 argument"),
            ("Rz(0,5)", "0,5", "`0.5`"),
            ("Rz(|0>)", "|0>", "stands for a scalar"),
            ("H (QFT(1/2) |0>)", "QFT", "definition of `QFT(n)`"),
            ("let F(n) = circuit(n) { H on 3 }\nF(3) >> F(2)", "F(2)", "no qubit 3"),
            ("let F(a) = \\x:S(B). a * x @ x\n:type  F(1)", "F(1)", "used twice"),
            ("let F(a) = a * Hh", "Hh", "unknown name"),
            ("H @ H", "H @", "par("),
        ],
    );
    refused("lambda", &[("let f(x) = x", "x)", "has no scalars")]);
}

#[test]
fn notation_prints_as_it_was_written() {
    let mut sx = interpreter("sx");
    for written in [
        "Rz(pi/3) |0>",
        "circuit(2) { H on 1; CNOT on 1, 2 }",
        "(H >> S >> T^3) |0>",
        "par(ctrl(S), dagger(T), gate(1, 0; 0, i))",
        "circuit(3) { H on 1..3; for k in 2..3 { ctrl(P(pi/2^k)) on k - 1, k } }",
        "|0>^5",
        r"\(p, q, r):B^3. r @ p @ q",
        r"\y:B. let x = NOT y in x @ x",
        "let x : B = |+> in x",
    ] {
        assert_eq!(last_json(&mut sx, &format!(":type {written}"))["term"], written);
    }
    let hidden = "let G = H\nlet C = circuit(2) { G on 1..2 }\nlet G = X\n:trace C |00>";
    let trace = last_json(&mut sx, hidden);
    assert_contains(&trace["steps"].to_string(), "circuit(2) { H on 1; H on 2 }");
    assert_contains(&shown(&succeed(&mut sx, ":type Rz(π/3)† >> (T²)†")), "Rz(π/3)† >> (T²)† :");
}

#[test]
fn every_step_of_notation_keeps_its_type_and_reads_back() {
    for term in [
        "let x = H (H |0>) in x",
        "circuit(2) { H on 1; ctrl(S†) on 1, 2 } |0>^2",
        "(\\(p, q). let r = NOT p in q @ r) |10>",
        "(Ry(pi/2) >> Z)^2 |0>",
    ] {
        let mut sx = interpreter("sx");
        let replies = succeed(&mut sx, &format!(":trace --types {term}"));
        let (trace, mut before) = (json(&replies[0]), term.to_owned());
        for step in trace["steps"].as_array().unwrap() {
            assert!(step["type"].is_string(), "{}", shown(&replies));
            let (after, rule) = (step["term"].as_str().unwrap(), step["rule"].as_str().unwrap());
            succeed(&mut sx, &format!("assert ({before}) --> ({after}) by {rule}"));
            before = after.to_owned();
        }
    }
}

#[test]
fn it_is_the_last_result_as_it_was_drawn() {
    holds("sx", "H |0>\nassert it = |+>\nit @ it\nassert it = |++>\n1/2\nassert 2 * it = 1");
    holds("vectorial", "assume u : U\nu + u\nassert it : 2*U");
    let mut sx = interpreter("sx");
    for _ in 0..4 {
        let long = "measure circuit(9) { H on 1..9 } |0>^9";
        let drawn = last_json(&mut sx, long)["term"].as_str().unwrap().to_owned();
        assert_eq!(last_json(&mut sx, "it")["term"], drawn);
    }
    let listed = succeed(&mut sx, "NOT |0>\nlet f = \\x:B. it @ (\\it:B. it) x\n|0>\n:list f");
    assert_contains(&shown(&listed), "(|1⟩) @ (\\it:B. it) x");
}

#[test]
fn the_probabilities_of_some_qubits_need_no_cast() {
    let mut sx = interpreter("sx");
    for (command, expected) in [
        ("1,3 GHZ(3) |000>", vec![("|00>", "1/2"), ("|11>", "1/2")]),
        ("3, 1 (3*|0> + 4i*|1>) @ |+> @ |1>", vec![("|10>", "9/25"), ("|11>", "16/25")]),
        ("2..3 measure |+0+>", vec![("|00>", "1/2"), ("|01>", "1/2")]),
        ("1 |+> - cast |+>", vec![("error", "1")]),
    ] {
        let reply = last_json(&mut sx, &format!(":dist --qubits {command}"));
        let outcomes = reply["outcomes"].as_array().unwrap().iter();
        let found = outcomes.map(|own| (own["term"].as_str(), own["probability"]["text"].as_str()));
        assert!(found.eq(expected.into_iter().map(|(ket, p)| (Some(ket), Some(p)))), "{reply}");
    }
    refused(
        "sx",
        &[
            (":dist --qubits 1,3 |00>", "3", "from 1 to 2"),
            (":dist --qubits 2,2 |00>", "2", "twice"),
        ],
    );
}

#[test]
fn a_long_circuit_is_no_deep_term() {
    let gates = "H on 1; CNOT on 1, 2; CNOT on 1, 2; H on 1\n".repeat(600);
    holds("sx", &format!("assert circuit(2) {{ {gates} }} |10> ~ |10>"));
}

#[test]
fn a_statement_is_counted_before_it_is_built() {
    let mut sx = interpreter("sx");
    let sum = |kets: usize| vec!["|0>"; kets].join("+");
    succeed(&mut sx, &format!(":set statement 500\n{}", sum(100)));
    assert_contains(&fail(&mut sx, &sum(101)), ":set statement");
}

#[test]
fn a_doubtful_reading_is_kept_with_a_warning() {
    for (calculus, script, warning) in [
        ("sx", "(exp(i*pi/4) - exp(-i*pi/4))/2i", "`/(2i)`"),
        ("sx", "exp(i/2pi * pi^2)", "`/(2pi)`"),
        ("sx", "scalar a\n1/2a", "multiplies by `a`"),
        ("sx", "0·6|0⟩", "`0.6`"),
        ("lineal", "3⋅14 x", "`3.14`"),
        ("lineal", "vector(1, 1 -1)", "`1 -1` is one entry"),
        ("sx", "gate(1, 0; 0, 2 -1)", "`2 -1` is one entry"),
        ("lineal", "matrix(1, 2; 3, 4) vector(1, 2, 3)", "2 columns"),
        ("lineal", "let M = matrix(1, 2; 3, 4; 5, 6)\nM (M vector(1, 2))", "3 entries"),
        ("lineal", "2e-3 * x", "no exponent"),
        ("lineal", "1.5E3 x", "no exponent"),
        ("lambda", "(λx.xx) a", "`x x`"),
        ("lambda", "λf x. f (fx)", "`f x`"),
        ("lambda", "λxyz. xz (yz)", "`x z`"),
        ("lambda", "let x = a in", "`in` is a free variable"),
        ("fpairs", "λX. λx:X. x", "binds a term"),
    ] {
        let replies = succeed(&mut interpreter(calculus), script);
        assert_contains(&replies.last().unwrap().diagnostics(), warning);
    }
    for (calculus, script) in [
        ("sx", "1/2 i * |0> + 1/√2(|0> + |1>) + 2·10^3 * |1>"),
        ("lineal", "matrix(1, 2; 3, 4) vector(1, 1 - 1)"),
        ("lambda", "λx. cons x xs"),
    ] {
        assert_eq!(succeed(&mut interpreter(calculus), script)[0].diagnostics(), "");
    }
}

#[test]
fn what_nobody_can_have_meant_is_read_rightly_or_refused() {
    holds("sx", "assert |-3| = 3\nassert 2|-i| + |-(1 + 1)| = 4\n:type x : B |-x @ |0>");
    refused(
        "sx",
        &[
            ("1√2(|0⟩+|1⟩)", "1√2", "`1/√2`"),
            ("sx> H |0>", "sx>", "prompt"),
            ("vectorial-star> :tree id", "vec", "prompt"),
            ("step> next", "step", "prompt"),
        ],
    );
}
