//! `:tutorial`: a lesson is played up to each exercise, and waits there for an answer.

mod course;

use std::sync::Arc;

use crate::base::source::Source;
use crate::interpret::arguments::Arguments;
use crate::interpret::diagnostics::Fallible;
use crate::interpret::env::StatementEnv;
use crate::interpret::execution::{Dialogue, Execution, InterpreterState, Next, Replies, Snapshot};
use crate::interpret::homework::{
    AnswerFault, Exercise, FaultKind, Grader, Lesson, LessonPart, Question,
};
use crate::interpret::reply::Reply;
use crate::interpret::settings::Layout;
use crate::interpret::workspace::Workspaces;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::term::{Name, Span};
use crate::render::answer::Block;
use crate::syntax::{Statement, tokens};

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
    /// As they stood when the exercise was set.
    workspaces: Workspaces,
    /// The lines of a proof or a chain that have been right.
    so_far: Vec<String>,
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
    execution.page([Block::Heading(lesson.title.clone().into())]);
    let (workspaces, so_far) = (execution.state.workspaces.clone(), Vec::new());
    let mut tutorial = Tutorial { lesson: lesson.into(), position: 0, done: 0, workspaces, so_far };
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
        // An answer may start with `let`s of its own, up to a `;`.
        !env.starts_with_keyword(line)
            || env.text(line).starts_with("let")
                && env.text(line).contains(';')
                && env.reader().statement(line).is_err()
            || matches!(env.reader().statement(line), Ok(Statement::Evaluate(_)))
    }

    fn reply(&mut self, execution: &mut Execution, line: Span) -> Fallible<Next> {
        let lesson = self.lesson.clone();
        let Some(LessonPart::Exercise(exercise)) = lesson.parts.get(self.position) else {
            return Ok(Next::Leave);
        };
        execution.state.switch_to(self.workspaces.current.scope.calculus());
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
                let is_finished = self.try_answer(execution, exercise, line)?;
                return Ok(if is_finished { self.pass(execution, "Right.") } else { Next::Stay });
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
                LessonPart::Prose(prose) if is_shown => execution.remark(prose.clone()),
                LessonPart::Prose(_) => {}
                LessonPart::Demonstration(statement, _) => {
                    demonstrate(execution, statement, is_shown)
                }
                LessonPart::Exercise(_) if !is_shown => self.done += 1,
                LessonPart::Exercise(exercise) => {
                    let total = lesson.exercises().count();
                    execution.page([
                        Block::Heading(text!["Exercise ", self.done + 1, " of ", total]),
                        Block::Paragraph(exercise.task.clone().into()),
                    ]);
                    let how = |goal: &String, how| text!["`", goal.clone(), "`", how];
                    match &exercise.question {
                        Question::Blank => {}
                        Question::Prove(goal) => {
                            execution.remark(how(goal, ": name a rule for each goal."))
                        }
                        Question::Reduce(term) => {
                            execution.remark(how(term, ": write each step as `--> TERM by RULE`."))
                        }
                    }
                    if self.done == already_done {
                        execution.remark(
                            "Type your answer, or `hint`, `skip` or `quit`. Commands work too.",
                        );
                    }
                    (self.workspaces, self.so_far) =
                        (execution.state.workspaces.clone(), Vec::new());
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

    /// Whether the line, after those that were right before it, finishes the exercise.
    fn try_answer(
        &mut self,
        execution: &mut Execution,
        exercise: &Exercise,
        line: Span,
    ) -> Fallible<bool> {
        let answer = execution.env.text(line).to_owned();
        if answer == "back" && matches!(exercise.question, Question::Reduce(_)) {
            self.so_far.pop().ok_or_else(|| Diagnostic::input("no step has been taken yet"))?;
            return Ok(false);
        }
        let mut snapshot = Snapshot::of(execution.state);
        let mut earlier = String::new();
        if let Some(lets) = own_lets(&snapshot.workspaces, &self.workspaces, exercise, &answer) {
            (earlier, snapshot.workspaces) = (lets, self.workspaces.clone());
        }
        earlier.extend(self.so_far.iter().flat_map(|line| [line, "\n"]));
        let (text, budget) = (earlier.clone() + &answer, &execution.env.budget);
        let grader = Grader::for_practice(snapshot, exercise, budget);
        let assessment = grader.assess(exercise, &text, Span::covering(&text), budget);
        let is_finished = match assessment.fault {
            None => true,
            Some(AnswerFault { kind: FaultKind::Unfinished, .. }) => false,
            Some(AnswerFault { mut problems, .. }) => {
                let moved = |offset: usize| Some(offset.checked_sub(earlier.len())? + line.start);
                for problem in &mut problems {
                    problem.labels.retain_mut(|(span, _)| {
                        let place = moved(span.start).zip(moved(span.end));
                        place.map(|(start, end)| *span = line.with(start, end)).is_some()
                    });
                }
                return Err(problems.into());
            }
        };
        if assessment.shown.is_empty() && !is_finished {
            execution.remark("Right so far. Give the next step.");
        }
        assessment.shown.into_iter().for_each(|answer| execution.say(answer));
        self.so_far.push(answer);
        Ok(is_finished)
    }
}

fn demonstrate(execution: &mut Execution, statement: &str, is_shown: bool) {
    if is_shown {
        execution.page([Block::Typed(execution.state.prompt() + statement)]);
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
        execution.page([Block::Gap]);
    }
}

/// The `let`s that the student has typed since the exercise was set, as far as the answer uses them.
/// None where anything else was declared, or a name that the checks leave to the student.
fn own_lets(
    now: &Workspaces,
    before: &Workspaces,
    exercise: &Exercise,
    answer: &str,
) -> Option<String> {
    let typed: Vec<_> =
        now.current.journal.own().skip(before.current.journal.own().len()).collect();
    let (mut lets, calculus) = (String::new(), now.current.scope.calculus());
    let is_left_open = |name: &Name| {
        let words = exercise.checks.iter().map(|check| &check.text).flat_map(|text| {
            tokens(text, Span::covering(text), calculus).map(|(_, it)| it.of(text))
        });
        let words: Vec<_> = words.collect();
        let first_use = words.windows(2).find(|pair| pair[1] == name.as_str());
        before.current.scope.meaning(name).is_none() && first_use.is_some_and(|it| it[0] != "let")
    };
    for record in typed.into_iter().rev() {
        let later = lets.clone() + answer;
        let mut words =
            tokens(&later, Span::covering(&later), calculus).map(|(_, it)| it.of(&later));
        if !record.text.starts_with("let") || record.names.iter().any(is_left_open) {
            return None;
        } else if words.any(|word| record.names.iter().any(|name| name.as_str() == word)) {
            lets = format!("{}\n{lets}", record.text);
        }
    }
    Some(lets)
}
