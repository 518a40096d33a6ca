//! Every claim of tests/conformance holds, and fails with `assert` and `refute` exchanged.

use std::path::PathBuf;

use lamket::Interpreter;

use crate::support::{files, json, options, read, shown, succeed};

#[test]
fn every_claim_holds() {
    for (file, mut interpreter) in scripts() {
        let script = read(&file);
        let written = script
            .lines()
            .filter(|line| line.starts_with("assert ") || line.starts_with("refute "));
        let replies = succeed(&mut interpreter, &script);
        assert_eq!(replies.iter().filter(|reply| is_claim(reply)).count(), written.count());
    }
}

#[test]
fn every_claim_fails_when_swapped() {
    for (file, mut interpreter) in scripts() {
        let swap = |line: &str| match line.split_once(' ') {
            Some(("assert", claim)) => format!("refute {claim}\n"),
            Some(("refute", claim)) => format!("assert {claim}\n"),
            _ => format!("{line}\n"),
        };
        for reply in interpreter.run(&read(&file).lines().map(swap).collect::<String>()) {
            assert_eq!(reply.is_ok(), !is_claim(&reply), "{}: {}", file.display(), reply.json());
        }
    }
}

#[test]
fn every_typed_term_steps_to_its_normal_form_with_a_type() {
    let mut stepped = 0;
    for file in files("tests/conformance", "lk") {
        let mut interpreter = bare();
        for line in read(&file).replace("\n    ", " ").lines() {
            let claim = line.strip_prefix("assert ").and_then(|claim| claim.split('#').next());
            let Some(claim) = claim else {
                succeed(&mut interpreter, line);
                continue;
            };
            let ends = [" --> ", " = ", " ~ "].map(|sign| claim.find(sign).unwrap_or(claim.len()));
            let judgement =
                claim[..ends.into_iter().min().unwrap()].trim().trim_end_matches(" : _");
            // Scalars, subtypings and the untyped calculi have no typed term to step.
            let is_typed = interpreter.run(&format!(":type {judgement}"))[0].is_ok();
            // With unknown amplitudes an outcome can be picked, but not drawn.
            if !is_typed || judgement.starts_with("measure (a") {
                continue;
            }
            let replies = succeed(&mut interpreter, &format!(":trace --types {judgement}"));
            let trace = json(&replies[0]);
            let steps = trace["steps"].as_array().unwrap();
            assert!(steps.iter().all(|step| step["type"].is_string()), "{}", shown(&replies));
            stepped += 1;
        }
    }
    assert!(stepped > 200, "only {stepped} terms were stepped");
}

/// Each file, with an interpreter for it. Only those in the folder `prelude` have one.
fn scripts() -> impl Iterator<Item = (PathBuf, Interpreter)> {
    let with_prelude = files("tests/conformance/prelude", "lk").into_iter();
    let without = files("tests/conformance", "lk").into_iter().map(|file| (file, bare()));
    without.chain(with_prelude.map(|file| (file, Interpreter::new(options("sx")))))
}

fn bare() -> Interpreter {
    Interpreter::new(options("sx").prelude(false))
}

fn is_claim(reply: &lamket::Reply) -> bool {
    matches!(json(reply)["kind"].as_str(), Some("assert" | "refute"))
}
