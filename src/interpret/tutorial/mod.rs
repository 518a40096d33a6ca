//! `:tutorial`: a lesson is played up to each exercise, and waits there for an answer.

mod course;
mod lesson;
mod progress;

use std::ops::ControlFlow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use progress::Progress;

use super::commands::Arguments;
use super::execution::{Execution, Outcome};
use super::modes::{Replies, menu};
use super::storage::typed_path;
use super::workspace::Workspace;
use super::{Interpreter, Options, Reply, prelude};
use crate::base::source::Source;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::term::Span;
use crate::render::answer::{Answer, Block};
use crate::syntax::{Layout, Statement};
use lesson::{BLANK, Exercise, Lesson, Part};

pub const REPLIES: Replies = &[
    ("hint", "gives a hint"),
    ("solution", "shows an answer"),
    ("skip", "goes on without an answer"),
    ("quit", "leaves the lesson, and brings your own definitions back"),
];

pub struct Tutorial {
    lesson: Arc<Lesson>,
    /// The part that is waiting for an answer.
    position: usize,
    /// Exercises behind the student.
    done: usize,
    /// The calculus that the exercise was set in.
    calculus: Calculus,
    shelved: Shelved,
}

/// The user's own definitions: a lesson neither sees nor changes them.
struct Shelved {
    workspace: Workspace,
    parked: FxHashMap<Calculus, Workspace>,
    has_prelude: bool,
}

pub fn start(execution: &mut Execution, arguments: &Arguments) -> Outcome {
    if execution.interpreter.is_demonstrating {
        return Err(Diagnostic::input("a lesson cannot run `:tutorial`").into());
    }
    let progress = &mut execution.interpreter.progress;
    progress.refresh();
    let mut lessons = course::lessons()?;
    let choice = execution.env.text(arguments.operand);
    let unfinished = lessons.iter().position(|lesson| !course::is_finished(lesson, progress));
    let (lesson, done) = match (choice, choice.parse::<usize>(), unfinished) {
        ("list", ..) | ("", _, None) => {
            let contents = course::contents(&lessons, progress);
            execution.say(contents);
            return Ok(());
        }
        ("", _, Some(index)) => {
            let done = progress.done(&lessons[index].title);
            (lessons.swap_remove(index), done)
        }
        (_, Ok(number), _) if (1..=lessons.len()).contains(&number) => {
            (lessons.swap_remove(number - 1), 0)
        }
        (_, Ok(_), _) => {
            let message = text!["the lessons go from 1 to ", lessons.len()];
            return Err(Diagnostic::input(message).label(arguments.operand, "").into());
        }
        (path, ..) => {
            let source = Source::read(&typed_path(path), &execution.env.budget.limits)?;
            let lesson = Lesson::read(&source.text)?;
            let done = progress.done(&lesson.title);
            let done = if course::is_finished(&lesson, progress) { 0 } else { done };
            (lesson, done)
        }
    };
    let interpreter = &mut *execution.interpreter;
    if let Some(open) = interpreter.tutorial.take() {
        open.leave(interpreter);
    }
    let shelved = Shelved {
        workspace: std::mem::replace(&mut interpreter.workspace, prelude::load(lesson.calculus)),
        parked: std::mem::take(&mut interpreter.parked),
        has_prelude: std::mem::replace(&mut interpreter.has_prelude, true),
    };
    interpreter.close_dialogue(execution.listener);
    execution.say(Answer::Page(vec![Block::Heading(lesson.title.clone().into())]));
    let calculus = lesson.calculus;
    Tutorial { lesson: lesson.into(), position: 0, done: 0, calculus, shelved }
        .run(execution, done);
    Ok(())
}

/// None where no lesson takes the line, so that it is a statement.
pub fn reply(execution: &mut Execution, span: Span) -> Option<Outcome> {
    let (word, rest) = execution.env.split_word(span);
    let is_statement = Statement::KEYWORDS.contains(&execution.env.text(word)) && !rest.is_empty();
    let mut tutorial = execution.interpreter.tutorial.take_if(|_| !is_statement)?;
    let lesson = tutorial.lesson.clone();
    let Some(Part::Exercise(exercise)) = lesson.parts.get(tutorial.position) else { return None };
    execution.kind = "tutorial";
    execution.interpreter.switch_to(tutorial.calculus);
    let mut outcome = Ok(());
    match execution.env.text(span) {
        "quit" | "q" => {
            tutorial.leave(execution.interpreter);
            execution.remark("`:tutorial` goes on from here.");
            return Some(outcome);
        }
        "help" | "?" => execution.say(menu(REPLIES)),
        "hint" if !exercise.hint.is_empty() => execution.remark(exercise.hint.clone()),
        "hint" | "solution" => {
            execution.remark(text!["One answer is `", exercise.solution.clone(), "`."])
        }
        answer => {
            let is_skipped = answer == "skip";
            outcome = if is_skipped { Ok(()) } else { check(execution, exercise, span) };
            if outcome.is_ok() {
                execution.remark(if is_skipped { "Skipped." } else { "Right." });
                (tutorial.position, tutorial.done) = (tutorial.position + 1, tutorial.done + 1);
                if let Err(unkept) =
                    execution.interpreter.progress.record(&lesson.title, tutorial.done)
                {
                    execution.env.warn(unkept);
                }
                tutorial.run(execution, 0);
                return Some(outcome);
            }
        }
    }
    execution.interpreter.tutorial = Some(tutorial);
    Some(outcome)
}

impl Tutorial {
    /// Goes on to the next exercise, in silence until so many are behind.
    fn run(mut self, execution: &mut Execution, already_done: usize) {
        let lesson = self.lesson.clone();
        while let Some(part) = lesson.parts.get(self.position) {
            let is_shown = self.done >= already_done;
            match part {
                Part::Prose(prose) if is_shown => execution.remark(prose.clone()),
                Part::Prose(_) => {}
                Part::Demonstration(statement) => demonstrate(execution, statement, is_shown),
                Part::Exercise(_) if !is_shown => self.done += 1,
                Part::Exercise(exercise) => {
                    let total = lesson.exercises().count();
                    execution.say(Answer::Page(vec![
                        Block::Heading(text!["Exercise ", self.done + 1, " of ", total]),
                        Block::Paragraph(exercise.task.clone().into()),
                    ]));
                    if self.done == already_done {
                        execution.remark(
                            "Type your answer, or `hint`, `skip` or `quit`. Commands work too.",
                        );
                    }
                    self.calculus = execution.interpreter.calculus();
                    execution.interpreter.tutorial = Some(self);
                    return;
                }
            }
            self.position += 1;
        }
        self.leave(execution.interpreter);
        execution
            .remark("That ends this lesson. `:tutorial` starts the next that you have not done.");
    }

    fn leave(self, interpreter: &mut Interpreter) {
        let Shelved { workspace, parked, has_prelude } = self.shelved;
        (interpreter.workspace, interpreter.parked) = (workspace, parked);
        (interpreter.has_prelude, interpreter.mode) = (has_prelude, None);
    }
}

fn demonstrate(execution: &mut Execution, statement: &str, is_shown: bool) {
    if is_shown {
        execution.say(Answer::Page(vec![Block::Typed(execution.interpreter.prompt() + statement)]));
        execution.flush();
    }
    // A lesson shows errors on purpose, and they are no failure of the student's run.
    let listener = &mut |reply: Reply| match is_shown {
        true => (execution.listener)(Reply { is_ok: true, ..reply }),
        false => ControlFlow::Continue(()),
    };
    execution.interpreter.is_demonstrating = true;
    execution.interpreter.run_source(Source::new("lesson", statement), Layout::Prompt, listener);
    execution.interpreter.is_demonstrating = false;
    if is_shown {
        execution.say(Answer::Page(vec![Block::Gap]));
    }
}

/// Runs the checks with the answer in their blanks, on a copy of the scope.
fn check(execution: &Execution, exercise: &Exercise, span: Span) -> Outcome {
    let answer = execution.env.text(span);
    let wrong = |remark: &str| Diagnostic::new(Cause::False, text!["not yet: ", remark.to_owned()]);
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let foreseen = exercise.mistakes.iter().find(|own| squeezed(&own.text) == squeezed(answer));

    for ban in &exercise.banned {
        if let Some(found) = ban.text.split_whitespace().find(|spelling| answer.contains(spelling))
        {
            let remark =
                ban.remark.clone().unwrap_or_else(|| format!("write it without `{found}`"));
            return Err(wrong(&remark).into());
        }
    }

    let mut scratch = Interpreter::bare(&Options::default());
    scratch.workspace.scope = execution.interpreter.workspace.scope.clone();
    scratch.budget = execution.env.budget.clone();
    for check in &exercise.checks {
        let replies = scratch.run(&check.text.replace(BLANK, answer));
        let Some(failed) = replies.into_iter().find(|reply| !reply.is_ok()) else { continue };
        let is_verdict =
            |problem: &Diagnostic| problem.is_verdict() || problem.cause == Cause::False;
        let remark = foreseen.and_then(|mistake| mistake.remark.as_ref());
        let remark =
            remark.or(check.remark.as_ref().filter(|_| failed.problems.iter().any(is_verdict)));
        if let Some(remark) = remark {
            return Err(wrong(remark).into());
        }
        let blank = check.text.find(BLANK).unwrap_or(check.text.len());
        let relocate = |problem| onto_answer(problem, blank, span);
        return Err(failed.problems.into_iter().map(relocate).collect::<Vec<_>>().into());
    }
    Ok(())
}

/// Moves the labels that fall in the first blank onto the answer, and drops the others.
fn onto_answer(mut problem: Diagnostic, blank: usize, answer: Span) -> Diagnostic {
    problem.labels.retain_mut(|(span, _)| {
        let moved = |offset: usize| Some(offset.checked_sub(blank)? + answer.start);
        let inside = moved(span.start).zip(moved(span.end)).filter(|(_, end)| *end <= answer.end);
        inside.map(|(start, end)| *span = Span::new(start, end)).is_some()
    });
    problem
}
