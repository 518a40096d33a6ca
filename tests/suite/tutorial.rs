//! Every lesson, played with its mistakes and its solutions.

use crate::support::{
    assert_contains, binary, fail, files, interpreter, piped, read, shown, succeed, utf8,
};

#[test]
fn every_lesson_takes_its_solutions_and_refuses_its_mistakes() {
    for (index, file) in files("docs/tutorial", "lesson").iter().enumerate() {
        let (lesson, mut interpreter) = (read(file), interpreter("sx"));
        assert!(lesson.split("\ntask:").skip(1).all(|exercise| exercise.contains("\nmistake:")));
        let mut screen = shown(&succeed(&mut interpreter, &format!(":tutorial {}", index + 1)));
        for (key, value) in lesson.lines().filter_map(|line| line.split_once(": ")) {
            match (key, value.split('#').next().unwrap()) {
                ("mistake", wrong) => assert_contains(&fail(&mut interpreter, wrong), "not yet"),
                ("solution", right) => screen += &shown(&succeed(&mut interpreter, right)),
                _ => {}
            }
        }
        assert_contains(&screen, "That ends this lesson");
        // Only the lesson on cloning shows an error, and that on purpose.
        let errors = screen.lines().filter(|line| line.to_lowercase().starts_with("error")).count();
        assert_eq!(errors, usize::from(lesson.starts_with("title: No cloning")), "{screen}");
    }
}

/// The line that was typed and the next prompt take a row each.
#[test]
fn every_screen_of_every_lesson_fits_24_rows() {
    for (index, file) in files("docs/tutorial", "lesson").iter().enumerate() {
        let (lesson, mut interpreter) = (read(file), interpreter("sx"));
        let solutions = lesson.lines().filter_map(|line| line.strip_prefix("solution: "));
        for line in [&*format!(":tutorial {}", index + 1)].into_iter().chain(solutions) {
            let screen = shown(&succeed(&mut interpreter, line));
            assert!(screen.lines().count() + 2 <= 24, "{screen}");
        }
    }
}

#[test]
fn the_question_is_no_answer() {
    assert_contains(&fail(&mut interpreter("sx"), ":tutorial 3\ncopy (3*|0> + 4*|1>)"), "not yet");
    assert_contains(&fail(&mut interpreter("sx"), ":tutorial 1\n|10>\ncast |->"), "not yet");
}

#[test]
fn a_lesson_leaves_the_users_definitions_alone() {
    let script = "let flip = |+>\n:tutorial 2\nquit\nassert flip = |+>";
    succeed(&mut interpreter("sx"), script);
}

#[test]
fn progress_is_remembered_between_runs() {
    let home = tempfile::tempdir().unwrap();
    piped(&mut binary(home.path()), ":tutorial\n|10>");
    assert_contains(utf8(&piped(&mut binary(home.path()), ":tutorial").stdout), "Exercise 2 of 2");
}

#[test]
fn a_teacher_can_write_a_lesson() {
    let home = tempfile::tempdir().unwrap();
    let lesson = "title: Mine\ncalculus: lambda\n\ntask: The identity?\n\
                  check: assert (___) y = y  # it must return its argument\nsolution: \\x. x\n";
    std::fs::write(home.path().join("my.lesson"), lesson).unwrap();
    let output = piped(&mut binary(home.path()), ":tutorial my.lesson\n\\x. z\n\\z. z");
    assert_contains(utf8(&output.stderr), "it must return its argument");
    assert_contains(utf8(&output.stdout), "Right.");
}

#[test]
fn a_rule_may_be_given_by_its_label() {
    assert_contains(&shown(&succeed(&mut interpreter("sx"), ":tutorial 5\nlinᵅᵣ")), "Right.");
    assert_contains(&fail(&mut interpreter("sx"), ":tutorial 5\nlin⁺ᵣ"), "not yet");
}

fn played(lesson: &str, replies: &str) -> (String, String) {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("my.lesson"), lesson).unwrap();
    let output = piped(&mut binary(home.path()), format!(":tutorial my.lesson\n{replies}"));
    (utf8(&output.stdout).into(), utf8(&output.stderr).into())
}

#[test]
fn a_check_may_use_a_name_that_the_student_defines() {
    let lesson = "title: Mine\n\ntask: Define k.\ncheck: assert ___ = k\nsolution: |1>\n";
    assert_contains(&played(lesson, "let k = |0>\n|0>").0, "Right.");
}

#[test]
fn prose_under_an_exercise_may_start_like_a_key() {
    for prose in ["reduce: first this.", "prove: it.", "points: to note.", "allow: a minute."] {
        let lesson =
            format!("title: T\n\ntask: 0?\ncheck: assert ___ = |0>\nsolution: |0>\n{prose}");
        assert_contains(&played(&lesson, "|0>").0, prose);
    }
}

#[test]
fn an_error_that_a_lesson_shows_on_purpose_is_no_failure() {
    let replies = succeed(&mut interpreter("sx"), ":tutorial 3\nskip\nskip");
    assert!(replies.iter().any(|reply| reply.diagnostics().starts_with("Error")));
    assert!(replies.iter().all(|reply| crate::support::json(reply)["ok"] == true));
}

#[test]
fn a_mistake_of_syntax_in_an_answer_is_told_as_at_the_prompt() {
    for answer in ["|10>.", r"\x:B. if x then |0>", "|10> = |10>"] {
        let headline = |report: String| report.lines().next().unwrap().to_owned();
        let alone = headline(fail(&mut interpreter("sx"), &format!(":type {answer}")));
        assert_eq!(
            headline(fail(&mut interpreter("sx"), &format!(":tutorial 1\n{answer}"))),
            alone
        );
    }
}
