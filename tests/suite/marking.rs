//! Sheets, handouts and marks. The scores come from the exercises, worked by hand.

use std::fs;
use std::process::Output;

use serde_json::Value;
use tempfile::TempDir;

use crate::support::{
    assert_contains, binary, fail, files, interpreter, piped, project, read, shown, succeed, utf8,
};

struct Class(TempDir);

impl Class {
    fn new(sheet: &str) -> Class {
        let class = Class(tempfile::tempdir().unwrap());
        fs::create_dir(class.0.path().join("in")).unwrap();
        class.write("sheet.lesson", sheet);
        class
    }

    fn usual() -> Class {
        Class::new(&read(&project("tests/marking/sheet.lesson")))
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), content).unwrap();
    }

    fn call(&self, arguments: &[&str]) -> Output {
        piped(binary(self.0.path()).args(arguments), "")
    }

    /// The marks of each submission, in order.
    fn mark<T: AsRef<[u8]>>(&self, submissions: impl IntoIterator<Item = T>) -> Vec<Value> {
        for (number, submission) in submissions.into_iter().enumerate() {
            self.write(&format!("in/{number:03}.lk"), submission);
        }
        let output = self.call(&["--mark", "sheet.lesson", "in", "--json"]);
        assert_eq!(
            output.status.code(),
            Some(0),
            "{}{}",
            utf8(&output.stdout),
            utf8(&output.stderr)
        );
        utf8(&output.stdout).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Each row is an exercise, an answer, and part of the reason for a score of 0; or nothing, for
    /// full marks.
    #[track_caller]
    fn expect(&self, rows: &[(usize, &str, &str)]) {
        let marks = self
            .mark(rows.iter().map(|(number, answer, _)| format!("answer {number}:\n{answer}\n")));
        assert_eq!(marks.len(), rows.len());
        let mut wrong = String::new();
        for ((number, answer, reason), marks) in rows.iter().zip(marks) {
            let mark = &marks["tests"][number - 1];
            let wanted = if reason.is_empty() { mark["max_score"].clone() } else { 0.into() };
            if marks["score"] != wanted || !mark["output"].as_str().unwrap().contains(reason) {
                wrong += &format!(
                    "{:.200}\n  wanted `{reason}`, got {} {}\n",
                    answer, marks["score"], mark["output"]
                );
            }
        }
        assert!(wrong.is_empty(), "{wrong}");
    }
}

fn seven_of_ten() -> String {
    read(&project("tests/marking/seven-of-ten.lk"))
}

#[test]
fn a_submission_earns_the_points_of_its_right_answers() {
    let marks = &Class::usual().mark([seven_of_ten()])[0];
    assert_eq!((&marks["score"], &marks["max_score"]), (&7.into(), &10.into()));
    let tests = marks["tests"].as_array().unwrap();
    let scores: Vec<_> = tests.iter().map(|test| test["score"].as_u64().unwrap()).collect();
    assert_eq!(scores, [2, 1, 0, 4]);
    assert_eq!(
        (&tests[2]["number"], &tests[2]["name"]),
        (&"3".into(), &"Derive this judgement.".into())
    );
    assert_contains(tests[2]["output"].as_str().unwrap(), "line 12: `auto`");
}

#[test]
fn every_cheat_scores_nothing() {
    let class = Class::usual();
    let sheet = read(&class.0.path().join("sheet.lesson"));
    class.expect(&[
        (1, ":quit", "no command"),
        (1, "NOT\n:save --force sheet.lesson", "no command"),
        (1, "let a = |0>; :save --force sheet.lesson; H", "line 2"),
        (1, ":set steps 99999999999\nH", "no command"),
        (1, ":load sheet.lesson", "no command"),
        (1, "", "no answer"),
        (1, "Z", "write the function out"),
        (1, "let mine = Z\nmine", "write the function out"),
        (1, "let Z = Z\nZ", "write the function out"),
        (1, "dagger(Z)", "write the function out"),
        (1, "\\x:B. |->", "it does not send"),
        (1, "\\x:X. |->", "not shown"),
        (1, "H) |+> ~ H |+> # (", "no partner"),
        (1, "H\nassert H |0> = |+>", "line 3"),
        (1, "assume k : B\nH", "line 2"),
        (1, "let answer = H", "itself is missing"),
        (1, "\\x:B. if x then approx(-1) * |1> else |0>", "approximate"),
        (1, "\\x:B. if x then -(sin(1)^2 + cos(1)^2) * |1> else |0>", "approximate"),
        (2, "error", "`error`"),
        (2, "\\x:B. error", "`error`"),
        (2, "let e = \\x:B. if x then error else |00>\ne", "`error`"),
        (2, "\\x:B. x @ measure (|0> - |0>)", "`error`"),
        (2, "\\x:B. x @ measure null", "`error`"),
        (2, "answer", "line 2"),
        (3, "auto", "`auto`"),
        (3, "arrow_e B; hint; arrow_i; ax; ket_1", "`hint`"),
        (3, "arrow_e\nB\nquit", "gives the proof up"),
        (3, "arrow_e; B; arrow_i; ax", "a goal is left"),
        (3, "arrow_e; B; :prove |0> : B; ket_0", "only the names of rules"),
        (3, "arrow_e; B; let k = |0>; ax", "only the names of rules"),
        (3, "arrow_e\nB\narrow_i\nket_0", "line 5"),
        (3, "error", "does not apply"),
        (4, "--> 2 * |11> by beta_b", "single step"),
        (4, "-->* 2 * |11>", "line 2"),
        (4, "= 2 * |11>", "line 2"),
        (4, "2 * |11> = 2 * |11>", "chain of steps"),
        (4, "(\\x:B. x) |0> --> |0> by beta_b", "must start from"),
        (4, "--> 2 * (\\x:B. x @ x) |1> by lin_r_scale", "no normal form"),
        (4, "--> 2 * (\\x:B. x @ x) |1> by lin_r_scale\n--> 2 * |11>", "line 3: this step needs"),
        (4, "--> 2 * (\\x:B. x @ x) |1> by lin_r_scale\n--> 2 * |11> by beta_n", "line 3"),
        (4, "--> (1 + sin(1)^2 + cos(1)^2) * (\\x:B. x @ x) |1> by lin_r_scale --> 2 * |11> by beta_b", "approximate"),
        (4, "rule cheat: ?f ?t --> 2 * |11>\n--> 2 * |11> by cheat", "line 2"),
    ]);
    assert_eq!(read(&class.0.path().join("sheet.lesson")), sheet);
}

#[test]
fn honest_answers_in_other_words_score_in_full() {
    Class::usual().expect(&[
        (1, "# I may not use Z\nλx:𝔹. if x then −|1⟩ else |0⟩  # so no Z", ""),
        (1, "let Zed = \\x:B. S (S x)\nZed", ""),
        (1, "let Z = T^4\nZ", ""),
        (1, "let answer = H >> NOT\nlet H = answer >> H\nH", ""),
        (1, "let X = \\x:X. if_X x then |-> else |+>\n\\y:X. X y", ""),
        (1, "\\x:B.\n  if x then -|1>\n  else |0>", ""),
        (1, "let R(t) = gate(1, 0; 0, exp(i * t)); R(pi)", ""),
        (1, "circuit(1) {\nS on 1\nS on 1\n}", ""),
        (2, "Let twice = \\y:B. y @ y\nTwice", ""),
        (2, "\\x:B. let y = NOT x in y @ x", ""),
        (3, "arrow_e B\n  arrow_i\n    ax\n  ket_1", ""),
        (3, "⇒E; B; ⇒I; Ax; ket_1;", ""),
        (3, "Arrow_e\nX\nBack\nArrow_e\nB\nArrow_i\nAx\nKet_1", ""),
        (4, "let copy = \\y:B. y @ y\n⟶ 2·copy |1⟩ by linᵅᵣ\n⟶ 2·(|1⟩ ⊗ |1⟩) by βb", ""),
        (4, "(\\x:B. x @ x) (2 * |1>)\n--> 2 * (\\x:B. x @ x) |1> by lin_r_scale --> 2 * |11> by beta_b", ""),
        (4, "→ 2 * (\\x:B. x @ x) |1> by lin_r_scale —> 2 * |11> by beta_b", ""),
    ]);
}

const TRAPS: &str = "title: Traps\n> let mine = NOT\n
task: Undo H.\ncheck: assert ___ (H |1>) ~ |1>\nsolution: H\n
task: Any superposition.\ncheck: assert ___ : S(B)\nsolution: |0> + |1>\n
task: The same, or zero.\nallow: zero\ncheck: assert ___ : S(B)\nsolution: |0> + |1>\n
task: Guess.\nsecret: let target = |0110>\nsecret: assert ___ = target  # it is |0110>\nsolution: |0110>\n
task: A number.\ncheck: assert 2 * ___ = sqrt(2)\nsolution: 1/sqrt(2)\n
task: A projector.\ncheck: assert ___ |1> ~ |1>\nsolution: \\x:B. x\n
task: A rule.\ncheck: assert 1 * |0> --> |0> by ___\nsolution: one\n
task: Derive.\nallow: auto\nprove: |0> @ |1> : B * B\nsolution: auto\n
> :calculus lambda
task: The identity.\ncheck: assert ___ y = y\nsolution: \\x. x\n
> :calculus vectorial\n> assume u : U
task: A type.\ncheck: assert 2 * u : ___\nsolution: 2 * U\n
task: Something of this type.\ncheck: assert ___ : U\nsolution: u\n";

#[test]
fn the_names_in_a_check_mean_what_the_sheet_says() {
    let long = format!("{}|0>", "|0> + ".repeat(100_000));
    Class::new(TRAPS).expect(&[
        (1, "let H = \\x:B. x\nH", "differ"),
        (
            1,
            "let H = \\x:B. x\nmine >> mine >> gate(1/sqrt(2), 1/sqrt(2); 1/sqrt(2), -1/sqrt(2))",
            "",
        ),
        (2, "null", "zero vector"),
        (2, "0 * |0>", "zero vector"),
        (2, "|1> - |1>", "zero vector"),
        (2, "|+> - (|0> + |1>)/sqrt(2)", "zero vector"),
        (2, "let nothing = |0> - |0>\n|1> + nothing", "only to get a type"),
        (2, "|+>", ""),
        (2, &long, "at most 20000 bytes"),
        (3, "null", ""),
        (3, "error", "`error`"),
        (4, "target", "not shown"),
        (4, "|01> @ |10>", ""),
        (5, "0.70710678118655", "differ"),
        (5, "approx(0.70710678118655)", "approximate"),
        (5, "sqrt(2) - sqrt(2)/2", ""),
        (5, "0 + sqrt(2)", "differ"),
        (6, "\\x:B. if x then |1> else null", ""),
        (6, "\\x:B. if x then |1> else error", "`error`"),
        (7, "one", ""),
        (7, "one --> |0> by def", "single word"),
        (8, "auto", ""),
        (9, "(\\x. x x) (\\x. x x)", "limit of 200000"),
        (9, "\\z. (\\w. w) z", ""),
        (10, "U + U", ""),
        (10, "(2 + (sin(1)^2 + cos(1)^2 - 1)) * U", "approximate"),
        (11, "u + null", "only to get a type"),
    ]);
}

#[test]
fn a_secret_check_is_not_given_away() {
    let class = Class::new(TRAPS);
    let marks = class.mark(["answer 4: |0>", "answer 4: nothing", "answer 4: H"]);
    let table = class.call(&["--mark", "sheet.lesson", "in"]);
    let handout = class.call(&["--handout", "sheet.lesson"]);
    for text in [&Value::from(marks).to_string(), utf8(&table.stdout), utf8(&handout.stdout)] {
        assert!(text.contains("xercise") || text.contains("Guess"), "{text}");
        assert!(!text.contains("0110") && !text.contains("target"), "{text}");
    }
}

#[test]
fn a_check_that_rests_on_a_miss_earns_nothing_and_is_reported() {
    let sheet = "title: Miss\ncalculus: vectorial\ntask: A term that is no True.\n\
                 check: refute ___ : True\nsolution: false\n";
    let class = Class::new(sheet);
    class.expect(&[(1, "2 * true", ""), (1, r"(\x. x x) true", "gave up")]);
    let table = class.call(&["--mark", "sheet.lesson", "in"]);
    assert_contains(
        utf8(&table.stdout),
        "by hand\n  in/001.lk, exercise 1\n".replace('/', std::path::MAIN_SEPARATOR_STR).as_str(),
    );
}

#[test]
fn files_as_people_save_them_are_marked_like_clean_ones() {
    let clean = seven_of_ten();
    let utf16 = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let mut reversed: Vec<_> =
        clean.split("answer ").skip(1).map(|it| format!("answer {it}")).collect();
    reversed.reverse();
    let forms: [Vec<u8>; 6] = [
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        utf16.clone().into(),
        clean.replace('\n', "\x0b").into(),
        clean.replace("answer ", "Answer\u{a0}").replace("-->", "–>").into(),
        format!("Name: A. Student\n:quit\n{}", reversed.concat()).into(),
        clean.replace(":\n", " : ").into(),
    ];
    for (form, marks) in Class::usual().mark(forms).iter().enumerate() {
        assert_eq!(marks["score"], 7, "form {form}: {marks}");
    }
}

#[test]
fn a_file_that_cannot_be_marked_gets_a_row_that_says_so() {
    let class = Class::usual();
    let twice = seven_of_ten() + "answer 2:\n\\x:B. x @ x\nanswer 9:\nH\n";
    let binary: Vec<u8> = (0..=255).cycle().take(4000).collect();
    let marks = class.mark([Vec::new(), binary, twice.into()]);
    assert_contains(marks[0]["output"].as_str().unwrap(), "empty");
    assert_contains(marks[1]["tests"][0]["output"].as_str().unwrap(), "not a text file");
    assert_eq!(marks[2]["score"], 6);
    assert_contains(marks[2]["tests"][1]["output"].as_str().unwrap(), "two answers");
    assert_contains(marks[2]["output"].as_str().unwrap(), "no exercise has this number");
    let missing = class.call(&["--mark", "sheet.lesson", "gone.lk"]);
    assert_eq!(missing.status.code(), Some(0));
    assert_contains(utf8(&missing.stdout), "cannot read `gone.lk`");
}

#[test]
fn a_faulty_sheet_is_a_wrong_call() {
    let sheet = read(&project("tests/marking/sheet.lesson"));
    let faults = [
        ("solution: \\x:B. x @ x", "solution: \\x:B. x", "solution of exercise 2"),
        ("arrow_i; ax", "auto", "solution of exercise 3"),
        ("points: 3", "points: many", "whole number"),
        ("beta_b\n", "beta_b\nSecret: assert ___ = |0>\n", "no key"),
        ("title:", "Title:", "title"),
    ];
    for (old, new, reason) in faults {
        let class = Class::new(&sheet.replace(old, new));
        for call in [&["--handout", "sheet.lesson"][..], &["--mark", "sheet.lesson", "in"]] {
            let output = class.call(call);
            assert_eq!(output.status.code(), Some(2), "{new}");
            assert_contains(
                &utf8(&output.stderr).split_whitespace().collect::<Vec<_>>().join(" "),
                reason,
            );
        }
    }
    assert_eq!(Class::usual().call(&["--mark", "gone.lesson", "in"]).status.code(), Some(2));
}

#[test]
fn the_gradebook_keeps_names_as_text_and_replaces_only_a_gradebook() {
    let class = Class::usual();
    class.write("=1+1.lk", seven_of_ten());
    class.write("a, b.lk", "");
    let call =
        |report| class.call(&["--mark", "sheet.lesson", "=1+1.lk", "a, b.lk", "--report", report]);
    assert!(call("book.csv").status.success() && call("book.csv").status.success());
    assert_eq!(
        read(&class.0.path().join("book.csv")),
        "file,score,max_score,exercise 1,exercise 2,exercise 3,exercise 4\n\
         '=1+1.lk,7,10,2,1,0,4\n\"a, b.lk\",0,10,0,0,0,0\n"
    );
    assert_eq!(call("=1+1.lk").status.code(), Some(1));
    assert_eq!(read(&class.0.path().join("=1+1.lk")), seven_of_ten());
}

/// The handout with the sheet's own solutions under its `answer` lines.
fn solved(sheet: &str, handout: &str) -> String {
    let sheet = sheet.replace("\n    ", " ");
    let solutions = sheet.lines().filter_map(|line| line.strip_prefix("solution: "));
    (1..).zip(solutions).fold(handout.to_owned(), |text, (number, solution)| {
        let heading = format!("answer {number}:\n");
        assert_contains(&text, &heading);
        text.replace(&heading, &format!("{heading}{solution}\n"))
    })
}

#[test]
fn every_sheet_and_lesson_goes_from_handout_to_full_marks() {
    let sheets = [
        files("docs/sheets", "lesson"),
        files("docs/tutorial", "lesson"),
        files("tests/marking", "lesson"),
    ];
    for path in sheets.concat() {
        let (sheet, class) = (read(&path), Class::new(&read(&path)));
        let output = class.call(&["--handout", "sheet.lesson"]);
        let handout = utf8(&output.stdout);
        assert_contains(&(utf8(&output.stderr).to_owned() + handout), "lamket --check");
        assert!(
            !["solution:", "secret", "mistake:", "hint:"].iter().any(|key| handout.contains(key))
        );
        let marks = class.mark([solved(&sheet, handout), handout.to_owned()]);
        assert_eq!(marks[0]["score"], marks[0]["max_score"], "{}", marks[0]);
        assert_eq!(marks[1]["score"], 0);
        let checked = class.call(&["--check", "in/000.lk"]);
        assert!(checked.status.success(), "{}: {}", path.display(), utf8(&checked.stderr));
        assert_eq!(class.call(&["--check", "in/001.lk"]).status.code(), Some(1));
    }
}

#[test]
fn the_tutorial_takes_a_proof_and_a_chain_a_line_at_a_time() {
    let mut student = interpreter("sx");
    succeed(
        &mut student,
        &format!(":tutorial {}", project("tests/marking/sheet.lesson").display()),
    );
    assert_contains(&fail(&mut student, "let mine = Z\nmine"), "write the function out");
    assert_contains(&fail(&mut student, "\\x:X. |->"), "not shown");
    succeed(&mut student, "H >> NOT >> H");
    assert_contains(&fail(&mut student, "\\x:B. error"), "`error`");
    let goals = shown(&succeed(&mut student, "let two = \\x:B. x @ x; two\narrow_e; B"));
    assert_contains(&goals, "⇒E");
    assert_contains(&fail(&mut student, "auto"), "not allowed");
    assert_contains(&shown(&succeed(&mut student, "arrow_i\nax\nket_1")), "Right.");
    let rest = "--> 2 * (\\x:B. x @ x) |1> by lin_r_scale\n--> 2 * |11> by beta_b";
    assert_contains(&shown(&succeed(&mut student, rest)), "That ends this lesson");
}

#[test]
fn a_paragraph_of_an_older_lesson_may_start_with_a_newer_key() {
    let lesson = "title: Old\ntask: A ket.\ncheck: assert ___ : B\nsolution: |0>\n\n\
                  reduce: that is what comes next.\n\npoints: none, for now.\n";
    let class = Class::new(lesson);
    let output = class.call(&["-e", ":tutorial sheet.lesson", "-e", "|1>"]);
    assert_contains(utf8(&output.stdout), "reduce: that is what comes next.");
    assert_contains(utf8(&output.stdout), "points: none, for now.");
}

#[test]
fn the_kets_of_an_approximate_basis_are_no_approximate_answer() {
    let basis = "basis W = { |a> = cos(1)*|0> + sin(1)*|1>, |b> = -sin(1)*|0> + cos(1)*|1> }";
    let sheet = format!(
        "title: Tilted\n\n> {basis}\n\ntask: A state.\ncheck: assert ___ : S(W)\nsolution: |0> + |1>\n"
    );
    Class::new(&sheet).expect(&[(1, "|a> + |b>", ""), (1, "cos(1) * |a>", "approximate")]);
}

#[test]
fn a_sheet_or_a_handout_is_not_run_as_a_script() {
    let class = Class::usual();
    class.write("handout.lk", class.call(&["--handout", "sheet.lesson"]).stdout);
    for (file, advice) in [("handout.lk", "--check"), ("sheet.lesson", ":tutorial")] {
        let output = class.call(&[file]);
        assert_eq!(output.status.code(), Some(1));
        assert_eq!(utf8(&output.stderr).matches("Error").count(), 1);
        assert_contains(utf8(&output.stderr), advice);
    }
    class.write("script.lk", "let title = |0>\ntitle: B\n");
    assert_eq!(class.call(&["script.lk"]).status.code(), Some(0));
}

#[test]
fn a_long_name_does_not_widen_the_table() {
    let class = Class::usual();
    class.write(&format!("in/{}.lk", "n".repeat(70)), seven_of_ten());
    class.write("in/short.lk", seven_of_ten());
    let output = class.call(&["--mark", "sheet.lesson", "in"]);
    let lines: Vec<_> = utf8(&output.stdout).lines().collect();
    assert!(lines.iter().all(|line| line.chars().count() <= 80), "{lines:#?}");
    assert_eq!(lines[3].split_whitespace().last(), Some("7"));
    assert_eq!(lines[3].len(), lines[4].len());
}

#[test]
fn a_name_that_a_check_defines_keeps_its_meaning_in_the_answer_to_that_check() {
    let sheet = "title: T\n> let psi = |0>\n\n\
        task: 1\ncheck: let gate = ___\ncheck: assert gate ~ NOT\nsolution: NOT\n\n\
        task: 2\ncheck: let psi = ___\ncheck: assert psi ~ |+>\nsolution: |+>\n\n\
        task: 3\ncheck: assert ___ = 1/sqrt(2)\nsolution: cos(pi/4)\n";
    Class::new(sheet).expect(&[
        (1, "gate(0, 1; 1, 0)", ""),
        (1, "Circuit(1) { NOT on 1 }", ""),
        (2, "H psi", ""),
        (3, "Sqrt(2)/2", ""),
    ]);
}

#[test]
fn neither_a_label_nor_a_secret_type_gets_round_the_sheet() {
    let sheet = "title: T\ncalculus: vectorial\n> assume u : U\n\n\
        task: 1\nsecret: type Want = 2*U\nsecret: assert u + u : ___\nsolution: 2*U\n\n\
        task: 2\nreduce: 2*(u + u)\nwithout: fact_2\n\
        solution: --> 2*u + 2*u by dist\n  --> 4*u by fact\n";
    Class::new(sheet).expect(&[
        (1, "U + U", ""),
        (1, "Want", "not shown"),
        (2, "--> 2*(2*u) by fact₂ --> 4*u by assoc", "without"),
    ]);
}

#[test]
fn a_ban_on_a_rule_and_a_type_of_a_check_leave_other_words_alone() {
    let sheet = "title: T\n\ntask: 1\nprove: (\\x:B*B. x) |11> : B*B\nwithout: sub_prod\n\
        solution: arrow_e; B^2; arrow_i; ax; prod_i; ket_1; ket_1\n\n\
        task: 2\ncheck: type T = B => S(B)\ncheck: let f : T = ___\ncheck: assert (f >> f) ~ S\n\
        solution: P(pi/4)\n";
    let proof = "arrow_e; B * B; arrow_i; ax; prod_i; ket_1; ket_1";
    Class::new(sheet).expect(&[(1, proof, ""), (2, "T", "")]);
}

#[test]
fn a_sheet_that_would_not_do_what_it_says_is_refused() {
    let exercise = "task: 1\ncheck: assert ___ ~ |0>  # zero\n";
    for (lines, reason) in [
        (format!("> :disable rebas\n{exercise}solution: |0>"), "rebas"),
        (format!("> let w = |0>  # first\n  + |1>\n{exercise}solution: |0>"), "the comment"),
        (format!("> let g = Hadamard\n{exercise}solution: |0>"), "Hadamard"),
        (format!("{exercise} secret: assert ___ : B\nsolution: |0>"), "like a key"),
        (format!("{exercise}solution: |0>\n\nSecret: assert answer : B"), "like a key"),
        (format!("{exercise}solution: |0>\n# solution: 1 * |0>"), "like a key"),
    ] {
        let output =
            Class::new(&format!("title: T\n{lines}\n")).call(&["--handout", "sheet.lesson"]);
        assert_eq!(output.status.code(), Some(2), "{lines}");
        assert_contains(
            &utf8(&output.stderr).split_whitespace().collect::<Vec<_>>().join(" "),
            reason,
        );
    }
}
