//! OpenQASM in and out, and the pictures of circuits.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use lamket::{Interpreter, Reply};

use crate::support::{
    assert_contains, fail, files, interpreter, json, last_json, options, project, read, shown,
    succeed,
};

fn load(interpreter: &mut Interpreter, program: &str) -> Vec<Reply> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("mine.inc"), "gate flip q { x q; }").unwrap();
    fs::write(folder.path().join("my-file.qasm"), program).unwrap();
    interpreter.run(&format!(":load {} as c", folder.path().join("my-file.qasm").display()))
}

#[track_caller]
fn holds(program: &str, claims: &str) {
    for has_prelude in [true, false] {
        let mut interpreter = Interpreter::new(options("sx").prelude(has_prelude));
        let replies = load(&mut interpreter, program);
        assert!(replies.iter().all(Reply::is_ok), "{}", shown(&replies));
        succeed(&mut interpreter, claims);
    }
}

#[test]
fn the_first_declared_qubit_and_bit_are_on_the_left() {
    let program = "OPENQASM 2.0; include \"qelib1.inc\"; include \"mine.inc\";
        qreg a[1]; qreg b[2]; creg m[1]; creg n[3];
        flip a; cx a[0], b; x b[1]; barrier a, b; measure b[0] -> n[2]; measure b[1] -> m[0];";
    holds(program, "assert c |000> = |110>\nassert c_run = |0001>");
}

#[test]
fn a_rational_multiple_of_pi_stays_exact() {
    let program =
        "qreg q[1]; gate g(a) q { u1(a/2 + pi*0.125) q; } h q; g(pi/2^2) q; u3(0, 0, -pi/4) q;";
    holds(program, "assert c |0> ~ |+>\nrefute c |0> ~ (1 + 1/10^30) * |+>");
}

#[test]
fn version_three_has_modifiers_loops_and_branches() {
    let gates = "OPENQASM 3.0; qubit[3] q; for int k in [0:1] { x q[k]; }
        ctrl @ negctrl @ pow(2) @ inv @ s q[0], q[2], q[1]; ctrl @ gphase(π/2) q[0];";
    holds(gates, "assert c |000> ~ -i * |110>\nassert c |001> ~ i * |111>\nassert c_run = |110>");
    let branch = "bit[2] m; qubit[2] q; h q[0]; m[0] = measure q[0];
        if (m[0]) { reset q[0]; } else { x q[1]; m[0] = measure q[1]; } m[1] = measure q[1];";
    holds(branch, "assert c_run = |10> with 1/2\nassert c_run = |11> with 1/2");
}

#[test]
fn a_condition_is_any_expression_over_the_bits() {
    // For m = 0, 1, 2 and 3, whose lowest bit is m[0].
    for (condition, truths) in [
        ("m[0] && m[1]", "0001"),
        ("m[0] || !m[1]", "1101"),
        ("m[0] ^ m[1]", "0110"),
        ("m[0] == m[1]", "1001"),
        ("m < 2", "1100"),
        ("(m & 1) == 1", "0101"),
        ("~m == 1", "0010"),
        ("m << 1 == 2", "0101"),
        ("m != 7", "1111"),
        ("m[1] == true", "0011"),
    ] {
        for (number, truth) in truths.chars().enumerate() {
            let set = ["", "0", "1", "0, 1"][number];
            let program = format!(
                "qubit[2] q; qubit r; bit[2] m; bit n; for int k in {{{set}}} {{ x q[k]; }}
                 m = measure q; if ({condition}) {{ x r; }} n = measure r;"
            );
            holds(&program, &format!("assert c_run = |{}{}{truth}>", number % 2, number / 2));
        }
    }
}

#[test]
fn arithmetic_on_bits_does_not_wrap_round() {
    for condition in ["c[0] + 2*c[1] == 3", "c[0] + c[1] == 2", "c + 1 == 4", "c - 4 < 0"] {
        let program = format!(
            "OPENQASM 3.0; qubit[3] q; bit[2] c; bit d; x q[0]; x q[1]; c[0] = measure q[0];
            c[1] = measure q[1]; if ({condition}) x q[2]; d = measure q[2];"
        );
        holds(&program, "assert c_run = |111>");
    }
}

#[test]
fn an_exact_gate_that_is_nearly_unitary_is_not_exported() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("near.qasm");
    let script = format!(":circuit gate(1, 0; 0, 1 + 1/10^10)\n:export {}", file.display());
    assert_contains(&fail(&mut interpreter("sx"), &script), "no unitary");
}

#[test]
fn a_file_named_after_a_word_of_the_notation_is_told_to_take_another_name() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("circuit.qasm");
    fs::write(&path, "qreg q[1]; x q;").unwrap();
    let (mut sx, load) = (interpreter("sx"), format!(":load {}", path.display()));
    assert_contains(&shown(&sx.run(&load)), "`:load FILE as NAME`");
    succeed(&mut sx, &format!("{load} as c\nassert c |0> = |1>"));
}

#[test]
fn a_refusal_names_its_cause() {
    for (program, cause) in [
        ("qreg q[1];\nrx(1e7) q[0];", "million radians"),
        ("qreg q[1];\nrx(0.5j) q[0];", "complex"),
        ("qubit q; bit[13] m;\nif (m < 2) x q;", "more than 12 bits"),
    ] {
        let refusal = shown(&load(&mut interpreter("sx"), program));
        assert_contains(&refusal, cause);
        assert_contains(&refusal, "my-file.qasm:2:");
    }
}

#[test]
fn a_circuit_that_measures_midway_is_no_gate() {
    let mut interpreter = interpreter("sx");
    load(&mut interpreter, "qreg q[1]; creg m[1]; h q; measure q -> m; h q; measure q -> m;");
    succeed(&mut interpreter, "assert c_run = |0> with 1/2");
    assert_contains(&fail(&mut interpreter, "c"), "unknown name `c`");
}

#[test]
fn a_hidden_gate_of_the_prelude_is_not_used() {
    let mut interpreter = interpreter("sx");
    succeed(&mut interpreter, "let H = NOT");
    load(&mut interpreter, "qreg q[1]; h q;");
    succeed(&mut interpreter, "assert c |0> ~ |+>");
}

#[test]
fn what_is_not_read_is_refused_at_its_line_and_defines_nothing() {
    let doubling: String =
        (1..40).map(|n| format!("gate g{n} a {{ g{0} a; g{0} a; }} ", n - 1)).collect();
    let lines = [
        ("opaque magic a;", "`opaque`"),
        ("defcal x $0 { }", "pulses"),
        ("while (m[0]) { x q; }", "`while`"),
        ("for k in [0:m] { x q; }", "no value before"),
        ("for k in [0:0:1] { }", "limit"),
        ("x q[2];", "2 places"),
        ("cx q[0], q[0];", "twice"),
        ("cx q[0];", "number of qubits"),
        ("rx(1/0) q;", "finite"),
        ("hh q;", "no gate"),
        ("measure q -> m[0];", "as many bits"),
        ("gate g a { x b; }", "no qubit of the gate"),
        ("include \"../mine.inc\";", "same folder"),
        ("include \"my-file.qasm\";", "declared already"),
        ("qreg huge[99999999999];", "limit"),
        ("x q\n", "`;`"),
        (&format!("gate g0 a {{ }} {doubling} g39 q;"), "limit"),
        (&format!("rx({}1) q;", "(".repeat(100_000)), "limit"),
    ];
    for (line, reason) in lines {
        let mut interpreter = interpreter("sx");
        let replies = load(&mut interpreter, &format!("qreg q[2]; creg m[2];\n{line}\nh q;"));
        assert_contains(&shown(&replies).split_whitespace().collect::<Vec<_>>().join(" "), reason);
        let at = if reason == "declared already" { 1 } else { 2 };
        assert_eq!(json(&replies[0])["line"], at, "{line:.60}");
        fail(&mut interpreter, "c_run");
    }
}

#[test]
fn a_picture_wraps_at_the_width() {
    for ascii in [false, true] {
        let mut interpreter = Interpreter::new(options("sx").width(40).ascii(ascii));
        let picture = shown(&succeed(&mut interpreter, ":circuit QFT(4)"));
        assert!(picture.lines().all(|line| line.chars().count() <= 40), "{picture}");
        assert_eq!((picture.matches(" H ").count(), picture.is_ascii()), (4, ascii), "{picture}");
    }
}

#[test]
fn an_exported_circuit_loads_back_as_the_same_gate() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("back.qasm");
    let script = format!(
        "let mine = \\x:B. if x then (|0> - i * |1>)/sqrt(2) else (|0> + i * |1>)/sqrt(2)\n\
         let all = par(mine, CZ) >> ctrl(SWAP) >> dagger(QFT(3)) >> ctrl(ctrl(mine))\n\
         :circuit all\n:export {0}\n:load {0}\nassert back ~ all up to phase",
        file.display()
    );
    let mut interpreter = interpreter("sx");
    succeed(&mut interpreter, &script);
    assert_contains(&read(&file), "u3(pi/2,pi/2,pi) q[0];");
    succeed(&mut interpreter, "let iswap = gate(1,0,0,0; 0,0,i,0; 0,i,0,0; 0,0,0,1)");
    let refused = format!(":circuit par(H, iswap)\n:export --force {}", file.display());
    assert_contains(&fail(&mut interpreter, &refused), "iswap cannot be written");
}

#[test]
fn a_function_that_applies_gates_to_its_qubits_is_drawn_as_those_gates() {
    let gates = |function: &str| {
        let reply = last_json(&mut interpreter("sx"), &format!(":circuit {function}"));
        reply["gates"].as_array().unwrap().clone()
    };
    for (function, circuit) in [
        ("Bell", "circuit(2) { H on 1; CNOT on 1, 2 }"),
        ("Bob", "circuit(3) { CNOT on 2, 3; CZ on 1, 3 }"),
        (r"\x:B^3. NOT (hd x) @ Bell (tl x)", "circuit(3) { NOT on 1; H on 2; CNOT on 2, 3 }"),
    ] {
        assert_eq!(gates(function), gates(circuit), "{function}");
    }
    // These move a qubit, copy one, and use a gate's result twice.
    for function in [
        r"\x:B*B. H (tl x) @ hd x",
        r"\x:B*B. H (hd x) @ hd x",
        r"\x:B*B. H (hd (CNOT x)) @ tl (CNOT x)",
    ] {
        assert_eq!(gates(function).len(), 1, "{function}");
    }
}

#[track_caller]
fn run(command: &mut Command) -> String {
    let output = command.output().expect("a tool of .ci/install");
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{text}");
    text
}

fn compare_with_qiskit(files: &[PathBuf]) {
    let mut python = Command::new(project("target/python/bin/python"));
    run(python
        .arg(project("tests/oracle/circuits.py"))
        .arg(env!("CARGO_BIN_EXE_lamket"))
        .args(files));
}

#[test]
#[ignore = "needs Qiskit and ../shared/outside/qasmbench"]
fn the_circuits_of_qasmbench_agree_with_qiskit() {
    compare_with_qiskit(&files("../shared/outside/qasmbench", "qasm"));
}

#[test]
#[ignore = "needs Qiskit"]
fn library_gates_branches_and_round_trips_agree_with_qiskit() {
    compare_with_qiskit(&[]);
}

#[test]
#[ignore = "needs pdflatex with quantikz, and Typst"]
fn the_pictures_compile() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    let export = |file: &Path| format!(":export {}\n", file.display());
    let script = "let ψ_1' = gate(1,0,0,0; 0,0,i,0; 0,i,0,0; 0,0,0,1)\n:circuit QFT(5) >> par(ctrl(ψ_1'), dagger(T), Ry(1)) >> lift(Toffoli, 5, 5, 1, 3)\n";
    succeed(
        &mut interpreter("sx"),
        &(script.to_owned() + &export(&at("c.tex")) + &export(&at("c.typ"))),
    );
    let log = run(Command::new("pdflatex").args(["-halt-on-error", "c.tex"]).current_dir(&folder));
    assert!(!log.contains("Overfull"), "{log}");
    let compile = "import sys, typst; typst.compile(sys.argv[1])";
    run(Command::new(project("target/typst/bin/python")).args(["-c", compile]).arg(at("c.typ")));
}
