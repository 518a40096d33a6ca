//! Errors and warnings, drawn by ariadne over an excerpt that fits the terminal.

use std::ops::Range;

use ariadne::{CharSet, Color, Config, IndexType, Label, Report, ReportKind};
use unicode_width::UnicodeWidthChar;

use super::{ROOM_OF_A_STEP, Screen};
use crate::diagnostic::{Cause, Diagnostic, Text};
use crate::render::Renderer;
use crate::render::markup::Tone;
use crate::render::plain::Alphabet;
use crate::source::Source;
use crate::term::Span;

/// More labels than this would hide each other.
const MOST_LABELS: usize = 8;

/// A label that has less room than this beside its arrow is numbered, and explained below.
const NARROWEST_LABEL: usize = 24;

/// Stands for a line break inside a label, and for the text of a label that has none: ariadne
/// knows neither, so both are dealt with in what it has drawn.
const BREAK: char = '\u{1}';
const NOTHING: &str = "\u{2}";

impl Renderer<'_> {
    /// Without labels of its own, a diagnostic points at the whole statement.
    pub fn diagnostic(&self, problem: &Diagnostic, source: &Source, statement: Span) -> String {
        let mut screen = Screen::new(*self, ROOM_OF_A_STEP);
        let whole = [(statement, Text::default())];
        let labels = if problem.labels.is_empty() { &whole[..] } else { &problem.labels };
        screen.report(problem, source, &labels[..labels.len().min(MOST_LABELS)]);
        screen.finish()
    }
}

impl Screen<'_> {
    fn report(&mut self, problem: &Diagnostic, source: &Source, labels: &[(Span, Text)]) {
        let (title, tone, colour) = match problem.cause {
            Cause::Warning => ("Warning:", Tone::Goal, Color::Yellow),
            _ => ("Error:", Tone::Bad, Color::Red),
        };
        self.hang(self.row().put(tone, title).skip(1), &self.toned(Tone::Plain, &problem.message));
        let mut remarks = Vec::new();
        if !source.text.trim().is_empty() {
            remarks = self.quotation(source, labels, colour);
        }
        remarks.extend(problem.notes.iter().map(|note| ("Note:".into(), note)));
        remarks.extend(problem.help.iter().map(|help| ("Help:".into(), help)));
        for (title, remark) in remarks {
            let margin = self.row().put(Tone::Type, &format!("{title:>6}")).skip(1);
            self.hang(margin, &self.toned(Tone::Plain, remark));
        }
    }

    /// Prints the source with its labels, and gives back those that had no room there.
    fn quotation<'t>(
        &mut self,
        source: &Source,
        labels: &'t [(Span, Text)],
        colour: Color,
    ) -> Vec<(String, &'t Text)> {
        let spans: Vec<Range<usize>> =
            labels.iter().map(|(span, _)| within(source, *span)).collect();
        let last_line = spans.iter().map(|span| source.position(span.end).line).max().unwrap_or(1);
        let gutter = last_line.to_string().len() + 4;
        // A label's arrow runs two columns past the line, and then comes at least its number.
        let room = self.style.width.saturating_sub(gutter + 6);
        let excerpt = Excerpt::new(source, &spans, self.alphabet, room);

        let mut report = Report::build(ReportKind::Error, ("", excerpt.spans[0].clone()));
        let mut numbered = Vec::new();
        for (position, ((_, text), span)) in labels.iter().zip(&excerpt.spans).enumerate() {
            let room = self.style.width.saturating_sub(gutter + excerpt.reach(span) + 3);
            let markup = self.toned(Tone::Plain, text);
            let lines = self.medium.lines(&markup, room);
            let message = if markup.is_empty() {
                NOTHING.into()
            } else if lines.len() > 1 && room < NARROWEST_LABEL {
                numbered.push((format!("({})", numbered.len() + 1), text));
                format!("({})", numbered.len())
            } else {
                let lines: Vec<_> = lines.iter().map(|line| self.row().line(line).text).collect();
                lines.join(&BREAK.to_string())
            };
            let label = Label::new(("", span.clone())).with_message(message);
            let colour = if position == 0 { colour } else { Color::Blue };
            report.add_label(label.with_color(colour).with_order(excerpt.order(span)));
        }
        let config = Config::new()
            .with_color(self.style.colour)
            .with_index_type(IndexType::Byte)
            .with_char_set(self.alphabet.pick(CharSet::Unicode, CharSet::Ascii));
        let lines = ariadne::Source::from(excerpt.text.as_str());
        let lines = lines.with_display_line_offset(excerpt.first_line - 1);
        let mut drawn = Vec::new();
        if report.with_config(config).finish().write(("", lines), &mut drawn).is_ok() {
            let position = source.position(spans[0].start);
            let place = format!("{}:{}:{}", source.name, position.line, position.column);
            self.print_drawn(&String::from_utf8_lossy(&drawn), &place);
        }
        numbered
    }

    /// Prints what ariadne has drawn, less its title, with the true place: it counted the excerpt.
    fn print_drawn(&mut self, drawn: &str, place: &str) {
        let bare = |line: &str| anstream::adapter::strip_str(line).to_string();
        for (number, line) in drawn.lines().enumerate().skip(1) {
            if number == 1 {
                let (before, after) = line.split_once(" :").unwrap_or((line, ""));
                let after = after.trim_start_matches(|it: char| it.is_ascii_digit() || it == ':');
                let room = self.style.width.saturating_sub(bare(before).chars().count() + 3);
                self.output += &format!("{before} {}{after}\n", tail(place, room, self.alphabet));
            } else if !line.contains(NOTHING) {
                let mut lines = line.split(BREAK);
                self.output += lines.next().unwrap_or_default().trim_end();
                self.output.push('\n');
                let margin = continuation(&bare(line), self.alphabet);
                for further in lines {
                    self.output += &self.row().put(Tone::Faint, &margin).text;
                    self.output += further;
                    self.output.push('\n');
                }
            }
        }
    }
}

/// The margin for more lines of a label: the upright strokes before its arrow, then spaces.
fn continuation(line: &str, alphabet: Alphabet) -> String {
    let (upright, corner) = alphabet.pick(('│', '╰'), ('|', '`'));
    let (before, arrow) = line.split_once(corner).unwrap_or_default();
    let arrow = arrow.split(' ').next().unwrap_or_default();
    let kept = before.chars().map(|stroke| if stroke == upright { stroke } else { ' ' });
    kept.chain(std::iter::repeat_n(' ', arrow.chars().count() + 2)).collect()
}

/// The end of a long file name says the most.
fn tail(place: &str, room: usize, alphabet: Alphabet) -> String {
    let width = |text: &str| text.chars().filter_map(char::width).sum::<usize>();
    if width(place) <= room {
        return place.into();
    }
    let dots = alphabet.pick("…", "...");
    let mut ends = place.char_indices().map(|(start, _)| &place[start..]);
    format!("{dots}{}", ends.find(|end| width(end) + width(dots) <= room).unwrap_or_default())
}

/// A span as far as it lies on the first of its lines, and within the text.
fn within(source: &Source, span: Span) -> Range<usize> {
    let text = source.text.trim_end_matches('\n');
    let start = text.floor_char_boundary(span.start);
    let covered = &text[start..text.floor_char_boundary(span.end).max(start)];
    start..start + covered.find('\n').unwrap_or(covered.len())
}

/// The lines that labels point into, each cut to what stands around its labels.
struct Excerpt {
    text: String,
    first_line: usize,
    /// Those of the labels, in `text`.
    spans: Vec<Range<usize>>,
}

/// One character of a line as it is shown, with the place where it stood in the source.
struct Shown {
    offset: usize,
    text: String,
    width: usize,
}

impl Excerpt {
    fn new(source: &Source, spans: &[Range<usize>], alphabet: Alphabet, room: usize) -> Excerpt {
        let line_of = |span: &Range<usize>| source.position(span.start).line;
        let mut numbers: Vec<usize> = spans.iter().map(line_of).collect();
        numbers.sort_unstable();
        numbers.dedup();
        let first_line = numbers.first().copied().unwrap_or(1);
        let mut excerpt = Excerpt { text: String::new(), first_line, spans: spans.to_vec() };
        let mut reached = first_line;
        for number in numbers {
            excerpt.text += &"\n".repeat(number - reached);
            reached = number;
            let own: Vec<usize> =
                (0..spans.len()).filter(|at| line_of(&spans[*at]) == number).collect();
            let edges: Vec<usize> =
                own.iter().flat_map(|at| [spans[*at].start, spans[*at].end]).collect();
            let mut places = Vec::new();
            for shown in cut(&source.text, &edges, alphabet, room) {
                places.push((shown.offset, excerpt.text.len()));
                excerpt.text += &shown.text;
            }
            let place = |offset: usize| {
                let after = places.partition_point(|(own, _)| *own < offset);
                places.get(after).map_or(excerpt.text.len(), |(_, place)| *place)
            };
            for at in own {
                // An empty span marks the character after it; each line ends in a space for that.
                let start = place(spans[at].start).min(excerpt.text.len() - 1);
                let least = excerpt.text.ceil_char_boundary(start + 1);
                excerpt.spans[at] = start..place(spans[at].end).max(least);
            }
        }
        excerpt
    }

    fn line_start(&self, span: &Range<usize>) -> usize {
        self.text[..span.start].rfind('\n').map_or(0, |end| end + 1)
    }

    /// The column to which the arrows run on the line of a span.
    fn reach(&self, span: &Range<usize>) -> usize {
        let start = self.line_start(span);
        let ends = self.spans.iter().filter(|other| self.line_start(other) == start);
        let end = ends.map(|other| other.end).max().unwrap_or(start);
        self.text[start..end].chars().filter_map(char::width).sum()
    }

    /// Lines from the top and labels from the right, so that no arrows cross.
    fn order(&self, span: &Range<usize>) -> i32 {
        let key = |it: &Range<usize>| (self.line_start(it), std::cmp::Reverse(it.start + it.end));
        self.spans.iter().filter(|other| key(other) < key(span)).count() as i32
    }
}

/// The line that holds the edges, with `…` for what is furthest from them, and a space at its end.
fn cut(text: &str, edges: &[usize], alphabet: Alphabet, room: usize) -> Vec<Shown> {
    let inside = edges.first().copied().unwrap_or(0);
    let start = text[..inside].rfind('\n').map_or(0, |end| end + 1);
    let end = text[inside..].find('\n').map_or(text.len(), |length| inside + length);
    let shown = |offset, text: String| Shown {
        offset,
        width: text.chars().filter_map(char::width).sum(),
        text,
    };
    let around = |radius: usize| {
        let mut edges = edges.to_vec();
        edges.sort_unstable();
        let (mut line, mut reached) = (Vec::new(), start);
        for edge in edges {
            let before = text[reached.min(edge)..edge].char_indices().rev().take(radius).last();
            let from = before.map_or(edge, |(offset, _)| reached.min(edge) + offset).max(reached);
            let after = text[edge..end].char_indices().nth(radius.max(1));
            let to = after.map_or(end, |(offset, _)| edge + offset).max(from);
            line.extend((from > reached).then(|| shown(reached, alphabet.pick("…", "...").into())));
            let symbols = alphabet.symbols(&text[from..to]);
            line.extend(
                symbols.map(|(offset, symbol)| shown(from + offset, symbol.replace('\t', " "))),
            );
            reached = to;
        }
        line.extend((reached < end).then(|| shown(reached, alphabet.pick("…", "...").into())));
        line.push(shown(end, " ".into()));
        line
    };
    let fits = |line: &Vec<Shown>| line.iter().map(|shown| shown.width).sum::<usize>() <= room + 1;
    let radii: Vec<usize> = (1..=room.min(end - start)).collect();
    let whole = around(radii.len());
    if fits(&whole) {
        whole
    } else {
        around(radii.partition_point(|radius| fits(&around(*radius))))
    }
}
