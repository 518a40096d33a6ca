//! `:load`, `:save` and `:export`, as far as files go.

use std::fs;
use std::process::Stdio;

use crate::support::{assert_contains, binary, files, piped, read, utf8};

#[test]
fn what_is_saved_loads_back_in_every_calculus() {
    let home = tempfile::tempdir().unwrap();
    let run = |script: &str| {
        let output = piped(binary(home.path()).arg("--no-prelude"), script);
        assert!(output.status.success(), "{}", utf8(&output.stderr));
    };
    for file in files("tests/conformance", "lk") {
        let script = read(&file).replace("\n    ", " ");
        let is_claim = |line: &&str| {
            ["assert", "refute", ":calculus"].iter().any(|word| line.starts_with(word))
        };
        let claims: Vec<_> = script.lines().filter(is_claim).collect();
        run(&format!("{script}\n:save --force saved.lk"));
        run(&format!(":load saved.lk\n:save --force again.lk\n{}", claims.join("\n")));
        assert_eq!(read(&home.path().join("saved.lk")), read(&home.path().join("again.lk")));
    }
}

#[test]
fn only_force_replaces_a_file_that_lamket_did_not_save() {
    let home = tempfile::tempdir().unwrap();
    for (name, command) in [("notes.lk", ":save"), ("tree.tex", ":export")] {
        let path = home.path().join(name);
        fs::write(&path, "mine").unwrap();
        let refused = piped(&mut binary(home.path()), format!(":tree |0>\n{command} {name}"));
        assert_contains(utf8(&refused.stderr), "--force");
        assert_eq!(read(&path), "mine");
        let forced =
            piped(&mut binary(home.path()), format!(":tree |0>\n{command} {name} --force"));
        assert!(forced.status.success() && read(&path) != "mine");
    }
}

#[test]
fn a_save_that_fails_says_so_once_and_leaves_nothing_behind() {
    let home = tempfile::tempdir().unwrap();
    fs::create_dir(home.path().join("folder")).unwrap();
    for target in ["missing/saved.lk", "folder"] {
        let output = piped(&mut binary(home.path()), format!(":save {target}"));
        assert_eq!(utf8(&output.stderr).matches("cannot write").count(), 1);
        assert_eq!(fs::read_dir(home.path()).unwrap().count(), 1);
    }
}

#[test]
fn a_file_finds_its_neighbours_and_cannot_load_itself() {
    let home = tempfile::tempdir().unwrap();
    fs::create_dir(home.path().join("course")).unwrap();
    fs::write(home.path().join("course/first.lk"), ":load second.lk\nassert k = |1>").unwrap();
    fs::write(home.path().join("course/second.lk"), "let k = |1>\n:load first.lk").unwrap();
    let output = piped(binary(home.path()).args(["--json", "course/first.lk"]), "");
    let failures: Vec<_> =
        utf8(&output.stdout).lines().filter(|line| line.contains("\"ok\":false")).collect();
    assert_eq!(failures.len(), 1);
    assert_contains(failures[0], "being loaded already");
}

#[test]
fn saving_again_loses_no_definition_of_an_earlier_run() {
    let home = tempfile::tempdir().unwrap();
    let run = |script: &str| piped(&mut binary(home.path()), script);
    assert!(run("let old = |0>\n:calculus lineal\n:save mine.lk").status.success());
    assert_contains(utf8(&run("let new = |1>\n:save mine.lk").stderr), "--force");
    assert!(run("let new = |1>\n:load mine.lk\n:calculus sx\n:save mine.lk").status.success());
    assert!(run(":load mine.lk\nassert old @ new = |01>").status.success());
}

#[test]
fn a_lesson_neither_starts_another_nor_saves_over_the_students_file() {
    let home = tempfile::tempdir().unwrap();
    let lesson = "title: Loop\n> :tutorial loop.lesson\n> :tutorial 1\n> :save --force mine.lk";
    fs::write(home.path().join("loop.lesson"), lesson).unwrap();
    let script = "let mine = |0>\n:save mine.lk\n:tutorial loop.lesson\nassert mine = |0>";
    let output = piped(&mut binary(home.path()), script);
    assert!(output.status.success(), "{}", utf8(&output.stderr));
    assert_eq!(utf8(&output.stderr).matches("a lesson cannot run").count(), 2);
    assert_contains(&read(&home.path().join("mine.lk")), "let mine");
}

#[test]
fn of_several_writers_of_one_file_only_one_succeeds() {
    for command in [":save shared.lk", ":export shared.tex"] {
        let home = tempfile::tempdir().unwrap();
        let start = |number: usize| {
            let script = format!("let k{number} = |0>\n:tree k{number}\n{command}");
            let mut writer = binary(home.path());
            writer
                .args(["--no-prelude", "-e", &script])
                .stdout(Stdio::null())
                .stderr(Stdio::null());
            writer.spawn().unwrap()
        };
        let writers: Vec<_> = (0..8).map(start).collect();
        let statuses = writers.into_iter().map(|mut writer| writer.wait().unwrap());
        assert_eq!(statuses.filter(|status| status.success()).count(), 1, "{command}");
    }
}

#[cfg(unix)]
#[test]
fn a_dangling_link_is_kept_and_written_through_only_by_force() {
    let home = tempfile::tempdir().unwrap();
    let link = home.path().join("link.lk");
    std::os::unix::fs::symlink("elsewhere.lk", &link).unwrap();
    assert_contains(utf8(&piped(&mut binary(home.path()), ":save link.lk").stderr), "--force");
    assert!(piped(&mut binary(home.path()), "let k = |1>\n:save --force link.lk").status.success());
    assert!(link.is_symlink());
    assert_contains(&read(&home.path().join("elsewhere.lk")), "let k");
}

#[test]
fn a_name_with_a_combining_accent_is_found_in_either_spelling() {
    let home = tempfile::tempdir().unwrap();
    fs::create_dir(home.path().join("e\u{301}te\u{301}")).unwrap();
    fs::write(home.path().join("e\u{301}te\u{301}/cafe\u{301}.lk"), "let k = |1>").unwrap();
    for name in ["e\u{301}te\u{301}/cafe\u{301}.lk", "\u{e9}t\u{e9}/caf\u{e9}.lk"] {
        let script = format!(":load {name}\nassert k = |1>");
        assert!(piped(&mut binary(home.path()), script).status.success());
        assert!(!piped(&mut binary(home.path()), format!(":save {name}")).status.success());
    }
}

#[test]
fn a_saved_file_sets_the_limits_that_it_needs() {
    let home = tempfile::tempdir().unwrap();
    let script = ":set qubits 2000\ntype Wide = B^1500\n:set qubits 8\n:save wide.lk";
    assert!(piped(&mut binary(home.path()), script).status.success());
    assert!(piped(binary(home.path()).arg("wide.lk"), "").status.success());
}

#[test]
fn a_file_that_is_loaded_twice_is_saved_once() {
    let home = tempfile::tempdir().unwrap();
    let file = "amplitudes x y\nlet f = \\x:B. x\nlet a = |0>\nlet b = f a\nlet a = |1>\n";
    fs::write(home.path().join("twice.lk"), file).unwrap();
    let script = ":load twice.lk\nlet c = b\n:load twice.lk\n:load twice.lk\n:save out.lk";
    assert!(piped(&mut binary(home.path()), script).status.success());
    let saved = read(&home.path().join("out.lk"));
    assert!(file.lines().all(|line| saved.matches(line).count() == 1), "{saved}");
    assert!(
        piped(&mut binary(home.path()), ":load out.lk\nassert a @ b @ c = |100>").status.success()
    );
}

#[cfg(unix)]
#[test]
fn editing_a_file_puts_its_new_definitions_in_place_of_the_old() {
    let home = tempfile::tempdir().unwrap();
    fs::write(home.path().join("my file.lk"), "let kept = |0>\nlet gone = |0>\nlet H = NOT")
        .unwrap();
    fs::write(home.path().join("new"), "let kept = |1>").unwrap();
    let script = ":load my file.lk\nlet mine = kept @ kept\n:edit\nassert mine = |11>\n\
                  assert H |0> = |+>\n:reload\n:save out.lk\ngone\n:reset\nmine\n:reload";
    let output = piped(binary(home.path()).env("EDITOR", "cp new").arg("--json"), script);
    let failed = utf8(&output.stdout).lines().filter(|line| line.starts_with("{\"ok\":false"));
    let failed: Vec<serde_json::Value> =
        failed.map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(
        failed.iter().map(|it| it["line"].as_u64().unwrap()).collect::<Vec<_>>(),
        [8, 10, 11]
    );
    assert!(
        read(&home.path().join("out.lk")).ends_with("sx\nlet kept = |1>\nlet mine = kept @ kept\n")
    );
}

/// Runs a script, all of which must succeed, beside these files.
#[track_caller]
fn beside(files: &[(&str, &str)], script: &str) {
    let home = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(home.path().join(name), text).unwrap());
    let output = piped(&mut binary(home.path()), script);
    assert!(output.status.success(), "{script}\n{}", utf8(&output.stderr));
}

#[test]
fn a_reload_of_files_that_have_not_changed_changes_nothing() {
    let files =
        [("id.lk", r"let i2 = \x. x"), ("v.lk", "let v = |0>"), ("r.lk", ":reset\nlet r = 1")];
    for (script, claim) in [
        (":calculus lineal\n:load id.lk\n:calculus scalar\n:load id.lk\nlet k = i2", "k = i2"),
        (":load v.lk\nlet v = |1>\n:load v.lk\nlet w = v", "w = |0>"),
        ("let n = 1\n:save w.lk\n:load w.lk\nlet n = n + 1\n:save w.lk", "n = 2"),
        (":load r.lk", "r = 1"),
    ] {
        beside(&files, &format!("{script}\nassert {claim}\n:reload\nassert {claim}"));
    }
}

#[test]
fn a_file_that_is_saved_over_hides_no_later_file() {
    let script = ":load s.lk\n:load lib.lk\n:save --force s.lk\n:reload\n:list a";
    let home = tempfile::tempdir().unwrap();
    fs::write(home.path().join("s.lk"), "let m = |+>").unwrap();
    fs::write(home.path().join("lib.lk"), "let a = |0>\nassert a = |0>").unwrap();
    let output = piped(binary(home.path()).arg("--json"), script);
    let kinds: Vec<_> = utf8(&output.stdout).lines().rev().map(kind).collect();
    assert_eq!(kinds[..3], ["list", "reload", "assert"]);
}

fn kind(reply: &str) -> serde_json::Value {
    serde_json::from_str::<serde_json::Value>(reply).unwrap()["kind"].take()
}

#[test]
fn a_saved_definition_keeps_the_names_that_it_was_made_with() {
    for (script, claim) in [
        ("scalar a\nlet a = 1\nlet g = a' * |0>\nlet a = 2\nlet a = 1", "g = a' * |0>"),
        ("let x = |0>\nlet y = 𝑥\nlet x = |1>\nlet x = |0>", "y = |0>"),
        (":calculus vectorial\nassume y : U\ny\nlet g = \\y. it", "g true = y"),
        ("S |1>\nlet g : B => S(B) = \\i:B. it", "g |0> = i * |1>"),
    ] {
        beside(&[], &format!("{script}\n:save s.lk\n:reset\n:load s.lk\nassert {claim}"));
    }
}

#[test]
fn an_exported_proof_has_its_last_result_and_its_limits() {
    for start in ["H |0>\n:prove it : X", ":set qubits 2000\n:prove \\x:B^1100. x"] {
        let home = tempfile::tempdir().unwrap();
        piped(&mut binary(home.path()), format!("{start}\nauto\n:export p.lk"));
        assert_contains(utf8(&piped(binary(home.path()).arg("p.lk"), "").stdout), "Proved");
    }
}
