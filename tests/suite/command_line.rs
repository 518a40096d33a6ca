//! Options, streams and exit statuses of the binary.

use std::io::{BufRead, BufReader, Write};
use std::process::{Output, Stdio};

use crate::support::{assert_contains, binary, piped, utf8};

fn call(arguments: &[&str], input: &str) -> Output {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("one.lk"), "let k = |1>").unwrap();
    piped(binary(home.path()).args(arguments), input)
}

#[test]
fn the_exit_status_tells_a_failed_statement_from_a_wrong_call() {
    let calls: [(&[&str], i32); 6] = [
        (&["-e", "assert |0> : B"], 0),
        (&["-e", "assert |0> : X", "-e", "|0>"], 1),
        (&["--no-prelude", "-e", "H |0>"], 1),
        (&["missing.lk"], 2),
        (&["-c", "quantum"], 2),
        (&["--seed", "many"], 2),
    ];
    for (arguments, status) in calls {
        assert_eq!(call(arguments, "").status.code(), Some(status), "{arguments:?}");
    }
}

#[test]
fn files_and_statements_run_in_the_order_given() {
    let arguments = ["-e", "let k = |0>", "one.lk", "-e", "assert k = |1>", "-e", "-|1>"];
    assert!(call(&arguments, "").status.success());
    assert_eq!(call(&["-i", "one.lk"], "assert k = |0>").status.code(), Some(1));
}

#[test]
fn results_and_diagnostics_take_separate_streams_and_no_colour_in_a_pipe() {
    let output = call(&[], "nothing\nH |0>");
    assert_contains(utf8(&output.stdout), "|+⟩");
    assert_contains(utf8(&output.stderr), "nothing");
    assert!(![output.stdout, output.stderr].concat().contains(&0x1b));
    assert!(call(&["--color", "always"], "H |0>").stdout.contains(&0x1b));
}

#[test]
fn a_coloured_diagnostic_has_the_same_line_numbers() {
    let script = "\n".repeat(18) + "H nothing";
    let [plain, coloured] =
        ["never", "always"].map(|when| call(&["--color", when], &script).stderr);
    assert_contains(utf8(&plain), " 19 │ H nothing");
    assert_eq!(anstream::adapter::strip_str(utf8(&coloured)).to_string(), utf8(&plain));
}

#[test]
fn a_seed_repeats_a_run_and_another_changes_it() {
    let run = |seed| call(&["--seed", seed], &"measure |+>\n".repeat(40)).stdout;
    assert_eq!(run("7"), run("7"));
    assert_ne!(run("7"), run("8"));
}

#[test]
fn nothing_runs_after_quit() {
    assert!(call(&[], ":quit\nassert |0> : X").status.success());
}

#[test]
fn a_closed_pipe_is_no_fault() {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("long.lk"), ":help\n".repeat(1000)).unwrap();
    for argument in ["long.lk", "--help", "--version"] {
        let (_, closed) = std::io::pipe().unwrap();
        let output = binary(home.path()).arg(argument).stdout(closed).output().unwrap();
        assert_eq!((output.status.code(), utf8(&output.stderr)), (Some(0), ""), "{argument}");
    }
}

#[test]
fn statements_still_run_after_the_output_has_closed() {
    let home = tempfile::tempdir().unwrap();
    let (_, closed) = std::io::pipe().unwrap();
    let arguments = ["-e", ":help", "-e", "assert |0> = |1>", "-e", ":save kept.lk"];
    let output = binary(home.path()).args(arguments).stdout(closed).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_contains(utf8(&output.stderr), "differ");
    assert!(home.path().join("kept.lk").exists());
}

#[test]
fn a_client_gets_each_reply_before_it_sends_the_next_statement() {
    let home = tempfile::tempdir().unwrap();
    let mut command = binary(home.path());
    let command = command.arg("--json").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut replies = BufReader::new(child.stdout.take().unwrap()).lines();
    let mut ask = |text: &str| -> serde_json::Value {
        input.write_all(text.as_bytes()).unwrap();
        serde_json::from_str(&replies.next().unwrap().unwrap()).unwrap()
    };
    assert_eq!(ask("let g = |0>\n  - |1>\n\n")["kind"], "let");
    assert_eq!(ask("assert g = |0> - |1>\nnothing\n")["ok"], true);
    assert_eq!(ask("\n")["line"], 5);
    assert_eq!(ask("(|0>\n;;\n")["ok"], false);
    assert_eq!(ask(":step 1 * |0>\n;;\n")["kind"], "step");
    assert_eq!(ask("back\n;;\n")["ok"], false, "`;;` takes no step");
    drop(input);
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn every_kind_of_line_break_ends_a_comment() {
    for end in ["\x0b", "\x0c", "\x1e", "\r", "\u{85}", "\u{2028}"] {
        let output = call(&[], &format!("# a comment{end}assert |0> = |1>"));
        assert_contains(utf8(&output.stderr), "input:2:1");
    }
}

#[test]
fn color_rules_the_help_and_the_report_of_a_wrong_call() {
    let home = tempfile::tempdir().unwrap();
    for word in ["-h", "--wrong"] {
        for (when, is_coloured) in [("--color=never", false), ("--color=always", true)] {
            let mut command = binary(home.path());
            let command =
                command.args([word, when]).envs((!is_coloured).then_some(("CLICOLOR_FORCE", "1")));
            let output = command.output().unwrap();
            assert_eq!([output.stdout, output.stderr].concat().contains(&0x1b), is_coloured);
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_costs_one_message() {
    let home = tempfile::tempdir().unwrap();
    for arguments in [&["-e", "|0>", "-e", "|1>"][..], &["--help"], &["-h"], &["--version"]] {
        let full = std::fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
        let output = binary(home.path()).args(arguments).stdout(full).output().unwrap();
        let messages = utf8(&output.stderr).lines().count();
        assert_eq!((output.status.code(), messages), (Some(1), 1), "{arguments:?}");
    }
}

#[test]
fn shell_completions_know_the_calculi() {
    assert_contains(utf8(&call(&["--completions", "bash"], "").stdout), "vectorial-star");
}

/// The pipe holds little, so the program is still writing while it is interrupted again and again.
#[cfg(unix)]
#[test]
fn ctrl_c_stops_a_long_print() {
    use std::io::Read;
    let home = tempfile::tempdir().unwrap();
    let mut command = binary(home.path());
    command.args(["--ascii", "-e", ":set show all", "-e", ":state |+++++++++++++>"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let (mut output, mut all) = (child.stdout.take().unwrap(), Vec::new());
    while (&mut output).take(4096).read_to_end(&mut all).unwrap() > 0 {
        let kill = format!("kill -INT {}", child.id());
        std::process::Command::new("sh").args(["-c", &kill]).status().unwrap();
    }
    assert!(!child.wait().unwrap().success());
    let all = String::from_utf8_lossy(&all);
    assert!(all.contains("|0000000000000>") && !all.contains("|1111111111111>"));
}

#[test]
fn a_circuit_is_checked_as_openqasm() {
    let home = tempfile::tempdir().unwrap();
    for (operand, status) in [("q[0]", 0), ("q[1]", 1)] {
        let circuit = format!("OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[1];\nh {operand};\n");
        std::fs::write(home.path().join("a.qasm"), circuit).unwrap();
        let output = piped(binary(home.path()).args(["--check", "a.qasm"]), "");
        assert_eq!(output.status.code(), Some(status), "{}", utf8(&output.stderr));
    }
}

#[test]
fn a_checked_script_is_read_and_typed_but_not_run() {
    let home = tempfile::tempdir().unwrap();
    let script = "let k = |1>\r\nassert k = |0>\r\n:save out.lk\r\n:step H k\r\nrun\r\nquit\r\nH  (hd\r\n  k)\r\n";
    std::fs::write(home.path().join("a.lk"), script).unwrap();
    let output = piped(binary(home.path()).args(["--check", "--json", "a.lk"]), "");
    let replies = utf8(&output.stdout).lines().map(|line| serde_json::from_str(line).unwrap());
    let failures: Vec<serde_json::Value> =
        replies.filter(|it: &serde_json::Value| it["ok"] == false).collect();
    let [failure] = &failures[..] else { panic!("{failures:?}") };
    let place =
        ["line", "column", "end_line", "end_column"].map(|key| failure[key].as_u64().unwrap());
    assert_eq!((place, failure["source"].as_str()), ([8, 3, 8, 4], Some("a.lk")));
    assert!(!home.path().join("out.lk").exists());
}

#[test]
fn a_check_fails_just_where_a_run_does_unless_it_takes_a_reduction_to_tell() {
    let home = tempfile::tempdir().unwrap();
    for (script, status) in [
        ("NOT |0>\nlet z = it\nH z", 0),
        ("1 + 1\nit * |0>", 0),
        ("assume x : B\nH x", 0),
        (":step H |0>\n\n1\nback\nbeta_b\nrun\nH |1>", 0),
        (":sample 10 H |0>\n:rule beta_b\n:test 1\n:sub S(B) <: B", 0),
        ("T |0>\nhd (it @ |0>)", 0),
        (":quit\nnope", 0),
        (":tutorial list\nnope", 1),
        (":calculus lineal\n:tree x", 1),
        ("assert hd |0> = |0>", 1),
        ("assert NOT |0> --> |0> by nope", 1),
        ("let z = it", 1),
        ("NOT |0>\nhd it", 1),
        (":sample 10 nope", 1),
        (":sample ten |0>", 1),
        (":rule nope", 1),
        (":rules nope", 1),
        (":list nope", 1),
        (":test nope", 1),
        (":tree \\x:S(B). x @ x", 1),
        (":matrix \\x:S(B). x @ x", 1),
        (":sub |0>", 1),
        (":calculus vectorial\n:weight true\n:matrix H\n:trace --types H true", 0),
        (":dist --qubits 1 |+0>\n:tree --depth 2 H\n:trace --into H H |0>\nassert unitary H", 0),
        (":weight |0>", 1),
        (":translate |0>", 1),
        (":calculus lineal\n:state x", 1),
        (":calculus lineal\n:circuit x", 1),
        (":calculus lineal\n:matrix x", 1),
        (":calculus lineal\n:dist --qubits 1 x", 1),
        (":calculus lineal\n:trace --types x", 1),
        (":calculus lineal\nassert x ~ x", 1),
        (":calculus lineal\nrefute unitary x", 1),
        (":dist --qubits 3 |+0>", 1),
        (":dist --qubits 1 H", 1),
        (":tree --depth deep H", 1),
        (":trace --into nope H |0>", 1),
        ("refute unitary hd |0>", 1),
        (":step H |0>\nrun\nnope |0>", 1),
    ] {
        std::fs::write(home.path().join("a.lk"), script).unwrap();
        for arguments in [&["a.lk"][..], &["--check", "a.lk"]] {
            let output = piped(binary(home.path()).args(arguments), "");
            assert_eq!(output.status.code(), Some(status), "{arguments:?} {script}");
        }
    }
}

#[test]
fn a_page_break_on_a_line_of_its_own_counts_as_one_line() {
    let output = call(&["--json"], "let a = |0>\n\x0c\nnope");
    let last = utf8(&output.stdout).lines().last().unwrap();
    assert_eq!(serde_json::from_str::<serde_json::Value>(last).unwrap()["line"], 3);
}

#[test]
fn an_open_proof_does_not_swallow_the_statements_after_it() {
    let output = call(&["--json"], ":prove |0> : B\nlet k = |1>\nassert k = |1>");
    let replies = utf8(&output.stdout).lines().map(|line| serde_json::from_str(line).unwrap());
    let replies: Vec<serde_json::Value> = replies.collect();
    let kinds: Vec<_> =
        replies.iter().map(|it| (it["kind"].as_str().unwrap(), it["ok"] == true)).collect();
    assert_eq!(kinds, [("prove", true), ("prove", false), ("let", true), ("assert", true)]);
    assert_eq!(replies[3]["line"], 3);
}
