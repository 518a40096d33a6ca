//! `:tutorial`: a lesson is played up to each exercise, and waits there for an answer.

mod course;
mod lesson;

use std::sync::Arc;

use crate::base::source::Source;
use crate::interpret::arguments::Arguments;
use crate::interpret::diagnostics::Fallible;
use crate::interpret::env::StatementEnv;
use crate::interpret::execution::{Dialogue, Execution, InterpreterState, Next, Replies};
use crate::interpret::reply::Reply;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::term::Span;
use crate::render::answer::{Answer, Block};
use crate::syntax::Layout;
use lesson::{BLANK, Exercise, Lesson, Part};

const REPLIES: Replies = &[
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
}

pub fn start(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    // While a lesson runs a statement of its own, it is not waiting.
    if execution.state.put_aside.is_some() && execution.state.lesson.is_none() {
        return Err(Diagnostic::input("a lesson cannot run `:tutorial`").into());
    }
    let progress = &mut execution.state.progress;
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
        _ => {
            let (path, limits) = (arguments.path(&execution.env), &execution.env.budget.limits);
            let source = Source::read(&*execution.state.host, &path, limits)?;
            let lesson = Lesson::read(&source.text)?;
            let done = progress.done(&lesson.title);
            let done = if course::is_finished(&lesson, progress) { 0 } else { done };
            (lesson, done)
        }
    };
    let state = &mut *execution.state;
    state.close_dialogue(execution.listener);
    leave(state);
    let fresh = state.workspaces.for_lesson(lesson.calculus);
    state.put_aside = Some(std::mem::replace(&mut state.workspaces, fresh));
    execution.say(Answer::Page(vec![Block::Heading(lesson.title.clone().into())]));
    let calculus = lesson.calculus;
    let mut tutorial = Tutorial { lesson: lesson.into(), position: 0, done: 0, calculus };
    if let Next::Stay = tutorial.run(execution, done) {
        execution.state.lesson = Some(Box::new(tutorial));
    }
    Ok(())
}

/// Brings the user's own definitions back.
fn leave(state: &mut InterpreterState) {
    if let Some(own) = state.put_aside.take() {
        (state.workspaces, state.dialogue, state.lesson) = (own, None, None);
    }
}

impl Dialogue for Tutorial {
    fn command(&self) -> &'static str {
        "tutorial"
    }

    fn prompt(&self) -> &'static str {
        "answer"
    }

    fn replies(&self) -> Replies {
        REPLIES
    }

    fn takes(&self, env: &StatementEnv, line: Span) -> bool {
        !env.starts_with_keyword(line)
    }

    fn reply(&mut self, execution: &mut Execution, line: Span) -> Fallible<Next> {
        let lesson = self.lesson.clone();
        let Some(Part::Exercise(exercise)) = lesson.parts.get(self.position) else {
            return Ok(Next::Leave);
        };
        execution.state.switch_to(self.calculus);
        match execution.env.text(line) {
            "quit" | "q" => {
                leave(execution.state);
                execution.remark("`:tutorial` goes on from here.");
                return Ok(Next::Leave);
            }
            "hint" if !exercise.hint.is_empty() => execution.remark(exercise.hint.clone()),
            "hint" | "solution" => {
                execution.remark(text!["One answer is `", exercise.solution.clone(), "`."]);
            }
            "skip" => return Ok(self.pass(execution, "Skipped.")),
            _ => {
                check(execution, exercise, line)?;
                return Ok(self.pass(execution, "Right."));
            }
        }
        Ok(Next::Stay)
    }
}

impl Tutorial {
    fn pass(&mut self, execution: &mut Execution, remark: &'static str) -> Next {
        execution.remark(remark);
        (self.position, self.done) = (self.position + 1, self.done + 1);
        if let Err(unkept) = execution.state.progress.record(&self.lesson.title, self.done) {
            execution.env.warn(unkept);
        }
        self.run(execution, 0)
    }

    /// Goes on to the next exercise, in silence until so many are behind.
    fn run(&mut self, execution: &mut Execution, already_done: usize) -> Next {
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
                    self.calculus = execution.state.calculus();
                    return Next::Stay;
                }
            }
            self.position += 1;
        }
        leave(execution.state);
        execution
            .remark("That ends this lesson. `:tutorial` starts the next that you have not done.");
        Next::Leave
    }
}

fn demonstrate(execution: &mut Execution, statement: &str, is_shown: bool) {
    if is_shown {
        execution.say(Answer::Page(vec![Block::Typed(execution.state.prompt() + statement)]));
        execution.flush();
    }
    // A lesson shows errors on purpose, and they are no failure of the student's run.
    let listener = &mut |reply: Reply| {
        if is_shown {
            (execution.listener)(Reply { is_ok: true, ..reply });
        }
    };
    execution.state.run(Source::new("lesson", statement), Layout::Prompt, listener);
    if is_shown {
        execution.say(Answer::Page(vec![Block::Gap]));
    }
}

/// Runs the checks with the answer in their blanks, on a copy of the scope.
fn check(execution: &mut Execution, exercise: &Exercise, span: Span) -> Fallible {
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

    let before = execution.state.workspaces.clone();
    let failure = exercise.checks.iter().find_map(|check| {
        let (source, mut replies) =
            (Source::new("input", check.text.replace(BLANK, answer)), Vec::new());
        execution.state.run(source, Layout::Script, &mut |reply| replies.push(reply));
        Some((check, replies.into_iter().find(|reply| !reply.is_ok())?))
    });
    (execution.state.workspaces, execution.state.dialogue) = (before, None);
    if let Some((check, failed)) = failure {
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
