//! A lesson, read from the text format that docs/teaching.md describes.

use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Diagnostic, text};

/// Where a check takes the student's answer.
pub const BLANK: &str = "___";

pub struct Lesson {
    pub title: String,
    pub calculus: Calculus,
    pub parts: Vec<Part>,
}

pub enum Part {
    Prose(String),
    /// A statement that is shown and run.
    Demonstration(String),
    Exercise(Exercise),
}

#[derive(Default)]
pub struct Exercise {
    pub task: String,
    pub checks: Vec<Remarked>,
    /// Wrong answers that deserve a word of their own.
    pub mistakes: Vec<Remarked>,
    /// Spellings, with spaces between them, that would dodge the task.
    pub banned: Vec<Remarked>,
    pub hint: String,
    pub solution: String,
}

/// A line, and the comment after it: what to tell a student who falls foul of it.
pub struct Remarked {
    pub text: String,
    pub remark: Option<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum LessonError {
    #[error("it has no line `title: …`")]
    NoTitle,
    #[error("line {0} names no calculus")]
    UnknownCalculus(usize),
    #[error("line {0} belongs to an exercise, but no `task:` comes before it")]
    OutsideExercise(usize),
    #[error("exercise {0} needs a `solution:`, and a `check:` that holds `{BLANK}`")]
    Incomplete(usize),
}

impl From<LessonError> for Diagnostic {
    fn from(error: LessonError) -> Diagnostic {
        Diagnostic::input(text!["this is no lesson: ", error.to_string()])
    }
}

impl Lesson {
    pub fn read(text: &str) -> Result<Lesson, LessonError> {
        let mut lesson = Lesson { title: String::new(), calculus: Calculus::Sx, parts: Vec::new() };
        let mut in_paragraph = false;
        for (number, line) in unfolded(text) {
            let is_prose = !line.is_empty() && !lesson.take_keyed(number, &line)?;
            match lesson.parts.last_mut() {
                _ if !is_prose => {}
                Some(Part::Prose(prose)) if in_paragraph => prose.extend([" ", &line]),
                _ => lesson.parts.push(Part::Prose(line)),
            }
            in_paragraph = is_prose;
        }
        let is_whole = |exercise: &Exercise| {
            !exercise.solution.is_empty()
                && exercise.checks.iter().any(|own| own.text.contains(BLANK))
        };
        if let Some(position) = lesson.exercises().position(|exercise| !is_whole(exercise)) {
            return Err(LessonError::Incomplete(position + 1));
        }
        if lesson.title.is_empty() { Err(LessonError::NoTitle) } else { Ok(lesson) }
    }

    pub fn exercises(&self) -> impl Iterator<Item = &Exercise> {
        self.parts.iter().filter_map(|part| match part {
            Part::Exercise(exercise) => Some(exercise),
            _ => None,
        })
    }

    /// Takes a line that starts with `>` or a key; any other is prose.
    fn take_keyed(&mut self, number: usize, line: &str) -> Result<bool, LessonError> {
        if let Some(statement) = line.strip_prefix('>') {
            self.parts.push(Part::Demonstration(statement.trim().into()));
            return Ok(true);
        }
        let Some((key, value)) = line.split_once(':') else { return Ok(false) };
        let value = value.trim().to_owned();
        let exercise = match self.parts.last_mut() {
            Some(Part::Exercise(exercise)) => Ok(exercise),
            _ => Err(LessonError::OutsideExercise(number)),
        };
        match key {
            "title" => self.title = value,
            "calculus" => {
                self.calculus =
                    Calculus::named(&value).ok_or(LessonError::UnknownCalculus(number))?;
            }
            "task" => {
                self.parts.push(Part::Exercise(Exercise { task: value, ..Exercise::default() }))
            }
            "check" => exercise?.checks.push(Remarked::new(&value)),
            "mistake" => exercise?.mistakes.push(Remarked::new(&value)),
            "without" => exercise?.banned.push(Remarked::new(&value)),
            "hint" => exercise?.hint = value,
            "solution" => exercise?.solution = value,
            _ => return Ok(false),
        }
        Ok(true)
    }
}

impl Remarked {
    fn new(line: &str) -> Remarked {
        let (text, remark) = line.split_once('#').unzip();
        let remark = remark.map(|remark| remark.trim().to_owned());
        Remarked { text: text.unwrap_or(line).trim().to_owned(), remark }
    }
}

/// The numbered lines, each joined with the indented ones below it.
fn unfolded(text: &str) -> Vec<(usize, String)> {
    let mut lines: Vec<(usize, String)> = Vec::new();
    for (index, line) in text.lines().enumerate() {
        let continues = line.starts_with(char::is_whitespace) && !line.trim().is_empty();
        match lines.last_mut() {
            Some((_, last)) if continues && !last.is_empty() => last.extend([" ", line.trim()]),
            _ => lines.push((index + 1, line.trim().to_owned())),
        }
    }
    lines
}
