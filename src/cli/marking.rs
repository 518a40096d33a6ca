//! `--mark`: the files of a class, the table of their scores, and the gradebook.

use std::fmt::Write;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressStyle};
use unicode_width::UnicodeWidthStr;

use crate::base::host::Host;
use crate::base::host::system::SystemHost;
use crate::base::limit::{Limit, Limits};
use crate::base::source::{Source, SourceError, shown_name};
use crate::interpret::{FaultKind, Marks, Sheet};

/// Above the usual limit, so that one enormous answer does not cost the others their points.
const LARGEST_SUBMISSION: u64 = 64 << 20;
const FIRST_COLUMNS: [&str; 3] = ["file", "score", "max_score"];

/// A file to mark, or why it is not read.
type SubmittedFile = (PathBuf, io::Result<()>);

/// The files that are named, and those in the folders that are, less the teacher's own.
pub fn submissions(paths: &[PathBuf], own: &[&Path]) -> Vec<SubmittedFile> {
    let own: Vec<_> = own.iter().filter_map(|path| SystemHost.identify(path)).collect();
    let mut found = Vec::new();
    for path in paths {
        match path.is_dir() {
            true => list(path, &own, &mut found),
            false => found.push((path.clone(), Ok(()))),
        }
    }
    found
}

fn list(folder: &Path, own: &[PathBuf], found: &mut Vec<SubmittedFile>) {
    let mut entries = match folder.read_dir().and_then(Iterator::collect::<io::Result<Vec<_>>>) {
        Ok(entries) => entries,
        Err(cause) => return found.push((folder.to_owned(), Err(cause))),
    };
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(|entry| entry.file_name());
    for entry in entries {
        let path = entry.path();
        match entry.file_type() {
            Ok(kind) if kind.is_dir() => list(&path, own, found),
            Ok(kind) if kind.is_file() => {
                let is_own = SystemHost.identify(&path).is_some_and(|it| own.contains(&it));
                found.extend((!is_own).then_some((path, Ok(()))));
            }
            // A link could lead to another student's work, and a pipe might never end.
            _ => found.push((path, Err(io::Error::other("it is not a regular file")))),
        }
    }
}

pub fn mark(sheet: &Sheet, files: Vec<SubmittedFile>) -> Vec<Marks> {
    let mut limits = Limits::default();
    limits.set(Limit::File, LARGEST_SUBMISSION);
    let style = ProgressStyle::with_template("marking {wide_bar} {pos}/{len}");
    let progress = ProgressBar::new(files.len() as u64);
    progress.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let mut all: Vec<Option<Marks>> = files.iter().map(|_| None).collect();
    SystemHost.threads().each(files.into_iter().zip(&mut all), |((path, readable), marks)| {
        let name = shown_name(&path.to_string_lossy());
        let readable =
            readable.map_err(|cause| SourceError::Unreadable { name: name.clone(), cause });
        let source = readable.and_then(|()| Source::read(&SystemHost, &path, &limits));
        *marks = Some(sheet.mark(name, source));
        progress.inc(1);
    });
    progress.finish_and_clear();
    all.into_iter().flatten().collect()
}

/// A name that would make its row too wide stands on a line of its own.
pub fn table(class: &[Marks], width: usize) -> String {
    let Some(first) = class.first() else { return "There is no file to mark.\n".into() };
    let heading = first.tests.iter().map(|mark| mark.number.clone()).chain(["total".into()]);
    let most = first.tests.iter().map(|mark| mark.max_score.to_string());
    let mut rows: Vec<(&str, Vec<String>)> = vec![
        ("exercise", heading.collect()),
        ("points", most.chain([first.max_score.to_string()]).collect()),
    ];
    for marks in class {
        let scores = marks.tests.iter().map(|mark| mark.score.to_string());
        rows.push((&marks.file, scores.chain([marks.score.to_string()]).collect()));
    }
    let widths: Vec<_> =
        rows[0].1.iter().zip(&rows[1].1).map(|(a, b)| a.len().max(b.len())).collect();
    let room = width.saturating_sub(widths.iter().map(|width| width + 2).sum());
    let names = rows.iter().map(|(name, _)| name.width()).filter(|name| *name <= room);
    let names = names.fold(rows[0].0.width(), usize::max);
    let mut text = String::new();
    for (name, cells) in &rows {
        text += &match names.checked_sub(name.width()) {
            Some(gap) => format!("{name}{}", " ".repeat(gap)),
            None => format!("{name}\n{}", " ".repeat(names)),
        };
        text.extend(cells.iter().zip(&widths).map(|(cell, width)| format!("  {cell:>width$}")));
        text += "\n";
    }
    text
}

/// The reason for each lost point.
pub fn reasons(class: &[Marks], width: usize) -> String {
    let mut text = String::new();
    for marks in class {
        let lost =
            marks.tests.iter().filter(|mark| mark.fault.is_some() && mark.output != marks.output);
        let lost = lost.map(|mark| format!("exercise {}: {}", mark.number, mark.output));
        let whole = Some(marks.output.clone()).filter(|output| !output.is_empty());
        for (index, reason) in whole.into_iter().chain(lost).enumerate() {
            if index == 0 {
                let _ = writeln!(text, "\n{}", marks.file);
            }
            let margins =
                textwrap::Options::new(width).initial_indent("  ").subsequent_indent("    ");
            let margins = margins.word_splitter(textwrap::WordSplitter::NoHyphenation);
            let reason = reason.replace("?\n", "? ").replace('\n', "; ");
            let _ = writeln!(text, "{}", textwrap::fill(&reason, margins));
        }
    }
    text
}

/// The exercises that anyone missed, the most missed first.
pub fn hardest(class: &[Marks]) -> String {
    let count = class.first().map_or(0, |first| first.tests.len());
    let missed = |at: usize| class.iter().filter(|marks| marks.tests[at].fault.is_some()).count();
    let mut missed: Vec<_> =
        (0..count).map(|at| (missed(at), at + 1)).filter(|it| it.0 > 0).collect();
    missed.sort_by_key(|(files, _)| std::cmp::Reverse(*files));
    let line = |(files, number): &(usize, usize)| {
        format!("  exercise {number}: missed by {files} of {}\n", class.len())
    };
    let lines: String = missed.iter().map(line).collect();
    if lines.is_empty() { lines } else { format!("\nHardest first\n{lines}") }
}

/// The answers that may be right, though lamket could not tell.
pub fn undecided(class: &[Marks]) -> String {
    let lines = class.iter().flat_map(|marks| {
        let open = marks.tests.iter().filter(|mark| mark.fault == Some(FaultKind::Undecided));
        open.map(|mark| format!("  {}, exercise {}\n", marks.file, mark.number))
    });
    let lines: String = lines.collect();
    if lines.is_empty() {
        lines
    } else {
        format!("\nA search gave up on these, so mark them by hand\n{lines}")
    }
}

/// It replaces only an earlier gradebook.
pub fn write_gradebook(path: &Path, sheet: &Sheet, class: &[Marks]) -> io::Result<()> {
    let mut book = csv::Writer::from_writer(Vec::new());
    let numbers = (1..=sheet.exercises().count()).map(|number| format!("exercise {number}"));
    book.write_record(FIRST_COLUMNS.map(String::from).into_iter().chain(numbers))?;
    for marks in class {
        // A spreadsheet takes a cell for a formula by its first symbol.
        let is_formula = marks.file.trim_start().starts_with(['=', '+', '-', '@']);
        let name = format!("{}{}", if is_formula { "'" } else { "" }, marks.file);
        let first = [name, marks.score.to_string(), marks.max_score.to_string()];
        book.write_record(
            first.into_iter().chain(marks.tests.iter().map(|mark| mark.score.to_string())),
        )?;
    }
    let content = book.into_inner().map_err(|error| error.into_error())?;
    let heading = FIRST_COLUMNS.join(",");
    let is_gradebook = || {
        let start = SystemHost.read(path, heading.len() as u64);
        start.is_ok_and(|start| start.is_empty() || start == heading.as_bytes())
    };
    SystemHost.write(path, &String::from_utf8_lossy(&content), &is_gradebook).map_err(|cause| {
        match cause.kind() {
            ErrorKind::AlreadyExists => io::Error::other("it exists, and is no gradebook"),
            _ => cause,
        }
    })
}
