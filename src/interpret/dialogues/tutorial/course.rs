//! The built-in lessons, and the choice of one.

use crate::interpret::homework::{Lesson, LessonError};
use crate::interpret::progress::Progress;
use crate::lang::diagnostic::text;
use crate::render::answer::{Answer, Block};

const LESSONS: [&str; 12] = [
    include_str!("../../../../docs/tutorial/01-kets.lesson"),
    include_str!("../../../../docs/tutorial/02-gates.lesson"),
    include_str!("../../../../docs/tutorial/03-no-cloning.lesson"),
    include_str!("../../../../docs/tutorial/04-subtyping.lesson"),
    include_str!("../../../../docs/tutorial/05-steps.lesson"),
    include_str!("../../../../docs/tutorial/06-measurement.lesson"),
    include_str!("../../../../docs/tutorial/07-teleportation.lesson"),
    include_str!("../../../../docs/tutorial/08-lineal.lesson"),
    include_str!("../../../../docs/tutorial/09-scalar-additive.lesson"),
    include_str!("../../../../docs/tutorial/10-vectorial.lesson"),
    include_str!("../../../../docs/tutorial/11-proofs.lesson"),
    include_str!("../../../../docs/tutorial/12-breaking.lesson"),
];

pub fn lessons() -> Result<Vec<Lesson>, LessonError> {
    LESSONS.into_iter().map(Lesson::read).collect()
}

pub fn is_finished(lesson: &Lesson, progress: &Progress) -> bool {
    progress.done(&lesson.title) >= lesson.exercises().count()
}

pub fn contents(lessons: &[Lesson], progress: &Progress) -> Answer {
    let row = |(index, lesson): (usize, &Lesson)| {
        let state = match progress.done(&lesson.title) {
            0 => text![""],
            _ if is_finished(lesson, progress) => text![" (done)"],
            done => text![" (", done, " of ", lesson.exercises().count(), " done)"],
        };
        (text![index + 1], text![lesson.title.clone(), state])
    };
    Answer::Page(vec![
        Block::Table(lessons.iter().enumerate().map(row).collect()),
        Block::Paragraph("`:tutorial N` starts a lesson from its beginning.".into()),
    ])
}
