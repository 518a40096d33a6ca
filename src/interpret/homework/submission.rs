//! A student's file, cut into its answers.

use std::collections::BTreeMap;

use crate::base::source::Source;
use crate::lang::term::Span;

/// The answers by their numbers. A number has several where it was written more than once.
pub struct Submission(pub BTreeMap<usize, Vec<AnswerSpans>>);

#[derive(Clone, Copy)]
pub struct AnswerSpans {
    /// `answer N:`
    pub heading: Span,
    /// Less the comments and blank lines around it.
    pub span: Span,
}

impl Submission {
    pub fn read(source: &Source) -> Submission {
        let (text, whole) = (&source.text, Span::whole(source));
        let (mut all, mut start) = (Vec::<(usize, AnswerSpans)>::new(), 0);
        for line in text.split_inclusive('\n') {
            let end = start + line.len();
            let mut rest = line;
            if let Some((number, after)) = heading(line) {
                let heading = whole.with(end - line.trim_start().len(), end - after.len());
                let span = heading.with(heading.end, heading.end);
                all.push((number, AnswerSpans { heading, span }));
                rest = after;
            }
            let content = rest.trim_start();
            if let Some((_, AnswerSpans { span, .. })) = all.last_mut()
                && !(content.is_empty() || content.starts_with('#'))
            {
                // The margin of the first line tells which of the others continue it.
                span.start = if span.is_empty() { end - rest.len() } else { span.start };
                span.end = end - rest.len() + rest.trim_end().len();
            }
            start = end;
        }
        let mut answers = BTreeMap::<usize, Vec<AnswerSpans>>::new();
        all.into_iter()
            .for_each(|(number, answer)| answers.entry(number).or_default().push(answer));
        Submission(answers)
    }

    /// The answers to one number that say something, each once. Where none does, the first heading.
    pub fn to(&self, number: usize, text: &str) -> Vec<AnswerSpans> {
        let all = self.0.get(&number).map_or(&[][..], Vec::as_slice);
        let mut given: Vec<_> = all.iter().filter(|own| !own.span.is_empty()).copied().collect();
        given.dedup_by_key(|own| own.span.of(text).trim());
        if given.is_empty() { all.iter().take(1).copied().collect() } else { given }
    }
}

/// The number of a line `answer N:`, and what follows the colon.
fn heading(line: &str) -> Option<(usize, &str)> {
    let (word, rest) = line.trim_start().split_at_checked("answer".len())?;
    let (number, after) =
        rest.split_once([':', '：']).filter(|_| word.eq_ignore_ascii_case("answer"))?;
    let number = number.trim();
    let is_number = !number.is_empty() && number.bytes().all(|digit| digit.is_ascii_digit());
    is_number.then(|| (number.parse().unwrap_or(usize::MAX), after))
}
