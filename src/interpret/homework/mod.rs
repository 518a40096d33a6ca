//! Exercises: the lessons and sheets that set them, and the marking of an answer.
//!
//! An answer is data. Only the sheet's statements are run, each on a copy of the sheet's own
//! definitions and with no files to reach.

mod answer;
mod fault;
mod grader;
mod handout;
mod lesson;
mod run;
mod sheet;
mod shortcut;
mod submission;

pub use fault::{AnswerFault, FaultKind};
pub use grader::Grader;
pub use handout::{FileKind, check_source};
pub use lesson::{Exercise, Lesson, LessonError, LessonPart, Question};
pub use sheet::{Marks, Sheet};
