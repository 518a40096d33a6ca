//! A lesson or a sheet, read from the text format that docs/teaching.md describes.

use super::shortcut::Shortcut;
use crate::base::source::Source;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::term::Span;
use crate::syntax::Statement;

/// Where a check takes the student's answer.
pub const BLANK: &str = "___";

#[derive(Default)]
pub struct Lesson {
    pub title: String,
    pub calculus: Calculus,
    pub parts: Vec<LessonPart>,
    /// Lines that are shown as prose, but may have been meant as keys. A sheet must have none.
    pub doubts: Vec<LessonError>,
}

pub enum LessonPart {
    Prose(String),
    /// A statement that is shown and run, and its line.
    Demonstration(String, usize),
    Exercise(Box<Exercise>),
}

#[derive(Default)]
pub struct Exercise {
    /// That of its `task:`.
    pub line: usize,
    pub task: String,
    pub points: u16,
    pub question: Question,
    pub checks: Vec<CommentedLine>,
    pub secrets: Vec<CommentedLine>,
    /// Wrong answers that deserve a word of their own.
    pub mistakes: Vec<CommentedLine>,
    /// Spellings, with spaces between them, that would dodge the task.
    pub banned: Vec<CommentedLine>,
    pub allowed: Vec<Shortcut>,
    pub hint: String,
    pub solution: String,
}

#[derive(Default, PartialEq)]
pub enum Question {
    /// What fills the blanks of the checks.
    #[default]
    Blank,
    /// The rules that derive this judgement.
    Prove(String),
    /// The steps from this term to a normal form.
    Reduce(String),
}

/// A line, and the comment after it: what to tell a student who falls foul of it.
pub struct CommentedLine {
    pub text: String,
    pub remark: Option<String>,
}

#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum LessonError {
    #[error("it has no line `title: …`")]
    NoTitle,
    #[error("line {0} names no calculus")]
    UnknownCalculus(usize),
    #[error("line {0} belongs to an exercise, but no `task:` comes before it")]
    OutsideExercise(usize),
    #[error("line {0} must give a whole number of points, at most {max}", max = u16::MAX)]
    Points(usize),
    #[error("line {0} allows something other than {words}", words = Shortcut::listed())]
    UnknownAllowance(usize),
    #[error("the exercise on line {0} needs a `solution:`")]
    NoSolution(usize),
    #[error(
        "the exercise on line {0} needs just one of `prove:`, `reduce:` and checks that hold \
         `{BLANK}`"
    )]
    NoQuestion(usize),
    #[error(
        "line {0} stands in an exercise, and its first word is no key; if it is prose, put a blank line above it"
    )]
    DoubtfulKey(usize),
    #[error(
        "line {0} starts like a key, but is read as other text, which the handout shows; a key is \
         in small letters, at the start of its line"
    )]
    MisplacedKey(usize),
    #[error("line {0} would go on with the comment above it; put the comment last")]
    InComment(usize),
}

impl LessonError {
    pub fn line(&self) -> usize {
        use LessonError::*;
        match *self {
            NoTitle => 1,
            UnknownCalculus(line)
            | OutsideExercise(line)
            | Points(line)
            | UnknownAllowance(line) => line,
            NoSolution(line) | NoQuestion(line) | DoubtfulKey(line) | MisplacedKey(line)
            | InComment(line) => line,
        }
    }
}

impl From<LessonError> for Diagnostic {
    fn from(error: LessonError) -> Diagnostic {
        Diagnostic::input(text!["this is no lesson: ", error.to_string()])
    }
}

impl Lesson {
    pub fn read(text: &str) -> Result<Lesson, LessonError> {
        let lesson = Lesson::read_unsolved(text)?;
        if let Some(unsolved) = lesson.exercises().find(|exercise| exercise.solution.is_empty()) {
            return Err(LessonError::NoSolution(unsolved.line));
        }
        let fills_nothing = |exercise: &&Exercise| {
            let mut checks = exercise.checks.iter().chain(&exercise.secrets);
            exercise.question == Question::Blank && !checks.any(|own| own.text.contains(BLANK))
        };
        if let Some(exercise) = lesson.exercises().find(fills_nothing) {
            return Err(LessonError::NoQuestion(exercise.line));
        }
        Ok(lesson)
    }

    /// As a handout has it: perhaps with no solution and no check.
    pub fn read_unsolved(text: &str) -> Result<Lesson, LessonError> {
        let mut lesson = Lesson::default();
        let (mut in_paragraph, mut in_exercise) = (false, false);
        for (number, line) in unfolded(text, &mut lesson.doubts) {
            let is_keyed = lesson.take_keyed(number, &line, in_exercise).map_err(|error| {
                // A line that was taken for prose has ended the exercise.
                let cause = lesson.doubts.first().copied();
                cause.filter(|_| matches!(error, LessonError::OutsideExercise(_))).unwrap_or(error)
            })?;
            let is_prose = !line.is_empty() && !is_keyed;
            let has_key = line.split_once(':').is_some_and(|(key, _)| !key.trim().contains(' '));
            if is_prose && has_key && (in_exercise || line.contains(BLANK)) {
                lesson.doubts.push(LessonError::DoubtfulKey(number));
            } else if is_prose && starts_like_a_secret(&line) {
                lesson.doubts.push(LessonError::MisplacedKey(number));
            }
            in_exercise = !is_prose && !line.is_empty() && lesson.open_exercise().is_some();
            match lesson.parts.last_mut() {
                _ if !is_prose => {}
                Some(LessonPart::Prose(prose)) if in_paragraph => prose.extend([" ", &line]),
                _ => lesson.parts.push(LessonPart::Prose(line)),
            }
            in_paragraph = is_prose;
        }
        let asks_twice = |own: &&Exercise| {
            own.question != Question::Blank && own.checks.len() + own.secrets.len() > 0
        };
        if let Some(exercise) = lesson.exercises().find(asks_twice) {
            return Err(LessonError::NoQuestion(exercise.line));
        }
        if lesson.title.is_empty() { Err(LessonError::NoTitle) } else { Ok(lesson) }
    }

    pub fn exercises(&self) -> impl Iterator<Item = &Exercise> {
        self.parts.iter().filter_map(|part| match part {
            LessonPart::Exercise(exercise) => Some(&**exercise),
            _ => None,
        })
    }

    fn open_exercise(&mut self) -> Option<&mut Exercise> {
        match self.parts.last_mut()? {
            LessonPart::Exercise(exercise) => Some(exercise),
            _ => None,
        }
    }

    /// Takes a line that starts with `>` or a key; any other is prose.
    fn take_keyed(
        &mut self,
        number: usize,
        line: &str,
        in_exercise: bool,
    ) -> Result<bool, LessonError> {
        if let Some(statement) = line.strip_prefix('>') {
            self.parts.push(LessonPart::Demonstration(statement.trim().into(), number));
            return Ok(true);
        }
        let Some((key, value)) = line.split_once(':') else { return Ok(false) };
        let (value, remarked) = (value.trim().to_owned(), CommentedLine::new(value));
        let words = remarked.text.split([' ', ',']).filter(|word| !word.is_empty());
        let allowed: Option<Vec<_>> = words.clone().map(Shortcut::named).collect();
        let is_check =
            value.contains(BLANK) || words.take(1).any(|word| Statement::KEYWORDS.contains(&word));
        let exercise = self.open_exercise().ok_or(LessonError::OutsideExercise(number));
        let is_unasked = exercise.as_ref().is_ok_and(|own| own.checks.is_empty());
        // The keys with a condition may also start a paragraph, in a lesson of format 1.
        match key {
            "check" => exercise?.checks.push(remarked),
            "mistake" => exercise?.mistakes.push(remarked),
            "without" => exercise?.banned.push(remarked),
            "hint" => exercise?.hint = value,
            "solution" => exercise?.solution = value,
            "secret" if in_exercise || is_check => exercise?.secrets.push(remarked),
            "points" if let (true, Ok(points)) = (exercise.is_ok(), remarked.text.parse()) => {
                exercise?.points = points;
            }
            "allow" if let (true, Some(allowed)) = (exercise.is_ok(), allowed) => {
                exercise?.allowed.extend(allowed.concat());
            }
            "prove" if is_unasked => exercise?.ask(Question::Prove(remarked.text))?,
            "reduce" if is_unasked => exercise?.ask(Question::Reduce(remarked.text))?,
            "points" | "allow" | "prove" | "reduce" if in_exercise => {
                let doubt = match key {
                    "points" => LessonError::Points(number),
                    "allow" => LessonError::UnknownAllowance(number),
                    _ => LessonError::NoQuestion(exercise?.line),
                };
                self.doubts.push(doubt);
                return Ok(false);
            }
            "title" => self.title = value,
            "calculus" => {
                self.calculus =
                    Calculus::named(&value).ok_or(LessonError::UnknownCalculus(number))?;
            }
            "task" => {
                let exercise =
                    Exercise { line: number, task: value, points: 1, ..Exercise::default() };
                self.parts.push(LessonPart::Exercise(exercise.into()));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

impl Exercise {
    fn ask(&mut self, question: Question) -> Result<(), LessonError> {
        match std::mem::replace(&mut self.question, question) {
            Question::Blank => Ok(()),
            _ => Err(LessonError::NoQuestion(self.line)),
        }
    }
}

impl CommentedLine {
    fn new(line: &str) -> CommentedLine {
        let (text, remark) = line.split_once('#').unzip();
        let remark = remark.map(|remark| remark.trim().to_owned());
        CommentedLine { text: text.unwrap_or(line).trim().to_owned(), remark }
    }
}

/// The place of a line, counted from 1.
pub fn line_span(source: &Source, number: usize) -> Span {
    let text = &source.text;
    let mut lines = text.split_inclusive('\n');
    let start = lines.by_ref().take(number.saturating_sub(1)).map(str::len).sum();
    Span::whole(source).with(start, start + lines.next().map_or(0, |line| line.trim_end().len()))
}

/// Whether it may be meant as a key that students must not see.
fn starts_like_a_secret(line: &str) -> bool {
    let key = line.trim_start_matches(['#', ' ', '\t']).split_once(':').map(|(key, _)| key);
    key.is_some_and(|key| ["secret", "solution"].iter().any(|own| own.eq_ignore_ascii_case(key)))
}

/// The numbered lines, each joined with the indented ones below it.
fn unfolded(text: &str, doubts: &mut Vec<LessonError>) -> Vec<(usize, String)> {
    let mut lines: Vec<(usize, String)> = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let continues = line.starts_with(char::is_whitespace) && !line.trim().is_empty();
        match lines.last_mut() {
            Some((_, last)) if continues && !last.is_empty() => {
                let is_key = starts_like_a_secret(line) || line.trim().starts_with("check:");
                doubts.extend(is_key.then_some(LessonError::MisplacedKey(number)));
                let is_code = last.starts_with('>') || last.starts_with("solution:");
                doubts.extend(
                    (is_code && last.contains('#')).then_some(LessonError::InComment(number)),
                );
                last.extend([" ", line.trim()]);
            }
            _ => lines.push((number, line.trim().to_owned())),
        }
    }
    lines
}
