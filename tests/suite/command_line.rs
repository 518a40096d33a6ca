//! Options, streams and exit statuses of the binary.

use std::process::Output;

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
fn a_closed_pipe_ends_the_run_in_silence() {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("long.lk"), ":help\n".repeat(1000)).unwrap();
    for argument in ["long.lk", "--help", "--version"] {
        let (_, closed) = std::io::pipe().unwrap();
        let output = binary(home.path()).arg(argument).stdout(closed).output().unwrap();
        assert_eq!((output.status.code(), utf8(&output.stderr)), (Some(0), ""), "{argument}");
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
