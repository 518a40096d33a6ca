//! The students' file. All of it but the lines `answer N:` is comments, and those that start with
//! `#|` are the sheet without its solutions, secrets, hints and foreseen mistakes.

use std::sync::Arc;

use super::lesson::{CommentedLine, Exercise, Lesson, LessonPart, Question, line_span};
use super::sheet::Sheet;
use super::submission::Submission;
use crate::base::source::Source;
use crate::interpret::execution::{InterpreterState, Listener};
use crate::interpret::reply::Reply;
use crate::interpret::settings::Layout;
use crate::lang::diagnostic::{Diagnostic, Text, text};
use crate::lang::term::Span;
use crate::render::answer::{Answer, Block};

const MARGIN: &str = "#|";
const FORMAT: &str = "lamket handout, format ";
const VERSION: &str = "1";
const WIDTH: usize = 78;

const INSTRUCTIONS: &str = "\
# Write each answer under its `answer` line, and leave the `#|` lines as they
# are. To try your answers on the checks shown here, run:
#
#     lamket --check THIS-FILE
#
# Marking may use further checks.
";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Script,
    Lesson,
    Handout,
}

impl FileKind {
    pub fn of(text: &str) -> FileKind {
        let names_format =
            |line: &str| line.trim_start().starts_with(MARGIN) && line.contains(FORMAT);
        if text.lines().any(names_format) {
            FileKind::Handout
        } else if text.lines().any(|line| line.starts_with("title:") || line.starts_with("task:")) {
            FileKind::Lesson
        } else {
            FileKind::Script
        }
    }
}

impl Sheet {
    pub fn handout(&self) -> String {
        let Lesson { title, calculus, parts, .. } = &self.lesson;
        let mut text = format!("{MARGIN} {FORMAT}{VERSION}\n");
        text += &(keyed("title:", title) + &keyed("calculus:", calculus.name()));
        text = text + "#\n" + INSTRUCTIONS;
        let mut graders = (1..).zip(&self.graders);
        for part in parts {
            text += "\n";
            match part {
                LessonPart::Prose(prose) => text += &wrapped(prose, "#", "#"),
                LessonPart::Demonstration(statement, _) => text += &keyed(">", statement),
                LessonPart::Exercise(exercise) => {
                    let Some((number, grader)) = graders.next() else { break };
                    let mut allowed: Vec<_> =
                        grader.allowed.iter().filter_map(|it| it.word()).collect();
                    allowed.sort_unstable();
                    allowed.dedup();
                    text += &format!("{}answer {number}:\n\n", open_part(exercise, &allowed));
                }
            }
        }
        text
    }
}

fn open_part(exercise: &Exercise, allowed: &[&str]) -> String {
    let mut text = keyed("task:", &exercise.task) + &keyed("points:", &exercise.points.to_string());
    let remarked = |key, CommentedLine { text, remark }: &CommentedLine| match remark {
        Some(remark) => keyed(key, &format!("{text} # {remark}")),
        None => keyed(key, text),
    };
    text += &match &exercise.question {
        Question::Blank => exercise.checks.iter().map(|check| remarked("check:", check)).collect(),
        Question::Prove(judgement) => {
            keyed("prove:", judgement) + "# Write your replies to `:prove`, one on each line.\n"
        }
        Question::Reduce(term) => {
            keyed("reduce:", term)
                + "# Write each step as `--> TERM by RULE`, down to a normal form.\n"
        }
    };
    text.extend(exercise.banned.iter().map(|ban| remarked("without:", ban)));
    text.extend((!allowed.is_empty()).then(|| keyed("allow:", &allowed.join(" "))));
    text
}

fn keyed(key: &str, value: &str) -> String {
    wrapped(value, &format!("{MARGIN} {key}"), &format!("{MARGIN}  "))
}

fn wrapped(text: &str, first_margin: &str, margin: &str) -> String {
    let mut lines = vec![first_margin.to_owned()];
    for (index, word) in text.split_whitespace().enumerate() {
        let length = lines.last().map_or(0, |line| line.chars().count());
        if index > 0 && length + 1 + word.chars().count() > WIDTH {
            lines.push(margin.to_owned());
        }
        lines.last_mut().into_iter().for_each(|line| line.extend([" ", word]));
    }
    lines.join("\n") + "\n"
}

/// Checks a script without running it, a lesson against its own solutions, or the answers in a
/// handout against its open checks.
pub fn check_source(state: &mut InterpreterState, source: Source, listener: &mut Listener) {
    let sheet_lines = source.text.lines().map(|line| line.trim_start().strip_prefix(MARGIN));
    // Each line keeps its number.
    let sheet_lines: Vec<_> = sheet_lines
        .map(|line| line.map_or("", |it| it.strip_prefix([' ', '\u{a0}']).unwrap_or(it)))
        .collect();
    let version = sheet_lines.iter().find_map(|line| line.strip_prefix(FORMAT)).map(str::trim);
    let (shared, scope) = (Arc::new(source.clone()), state.scope().clone());
    let settings = state.shown_settings();
    let refusal = |problem, place| Reply::of_check(settings, &scope, &shared, place, vec![problem]);
    let passed = |remark: Text| {
        let mut reply = Reply::of_check(settings, &scope, &shared, Span::default(), Vec::new());
        reply.answers.push(Answer::Page(vec![Block::Paragraph(remark)]));
        reply
    };
    let submission = Submission::read(&source);
    let first_heading = submission.0.values().flatten().next().map(|answer| answer.heading);
    match version.map(|version| (version, Lesson::read_unsolved(&sheet_lines.join("\n")))) {
        Some((VERSION, Ok(lesson))) => {
            let sheet = Sheet::unsolved(lesson, state);
            let replies = sheet.replies(&submission, &shared, &state.budget);
            for (number, (reply, _)) in (1_usize..).zip(replies) {
                let remark = text!["Answer ", number, " passes the checks that are shown."];
                listener(if reply.is_ok() { passed(remark) } else { reply });
            }
            sheet.stray(&submission, &shared).into_iter().for_each(listener);
        }
        Some((VERSION, Err(error))) => {
            let message = text!["the handout has been changed: ", error.to_string()];
            listener(refusal(Diagnostic::input(message), line_span(&source, error.line())));
        }
        Some(_) => {
            let problem = Diagnostic::input("this handout needs a later lamket");
            listener(refusal(problem, line_span(&source, 1)));
        }
        None if FileKind::of(&source.text) == FileKind::Lesson => {
            listener(match Sheet::read(state, source) {
                Ok(_) => passed(text!["Every solution passes."]),
                Err(refusal) => *refusal,
            })
        }
        None if let Some(heading) =
            first_heading.filter(|it| it.of(&source.text).contains(' ')) =>
        {
            let problem = Diagnostic::input("this file has answers, but not the checks for them");
            let help =
                "write the answers into the handout, and keep its lines that start with `#|`";
            listener(refusal(problem.help(help), heading));
        }
        None => {
            let did_check = std::mem::replace(&mut state.only_checks, true);
            state.run(source, Layout::Script, listener);
            state.only_checks = did_check;
        }
    }
}
