//! Errors and warnings, drawn by ariadne over an excerpt that fits the terminal.

use ariadne::{CharSet, Color, Config, IndexType, Label, Report, ReportKind};

use super::excerpt::{Excerpt, columns, within};
use super::row::unpainted;
use super::{ROOM_OF_A_STEP, Screen};
use crate::base::source::Source;
use crate::lang::diagnostic::{Cause, Diagnostic, Text};
use crate::lang::term::Span;
use crate::render::Renderer;
use crate::render::markup::Tone;
use crate::render::plain::Alphabet;

/// More labels than this would hide each other.
const MOST_LABELS: usize = 8;

/// The columns that ariadne puts around a line's number, and between a line and its labels.
const GUTTER: usize = 4;
const ARROW: usize = 3;

/// A label that has less room than this beside its arrow is numbered, and explained below.
const NARROWEST_LABEL: usize = 24;

/// Stands for a line break inside a label, which ariadne does not know, until it has drawn.
const BREAK: &str = "\u{1}";

/// The pieces of markup that a formula may take in a summary, and the notes that one keeps.
const ROOM_IN_A_SUMMARY: usize = 200;
const MOST_NOTES: usize = 4;

impl Renderer<'_> {
    /// A few plain lines, for where no source is shown beside them.
    pub fn summary(&self, problem: &Diagnostic, source: &Source) -> String {
        let notation = self.notation(Some(ROOM_IN_A_SUMMARY));
        let plain = |text: &Text| notation.line(self.alphabet(), |printer| printer.text(text));
        let line = problem.labels.first().map(|(span, _)| source.position(span.start).line);
        let place = line.map_or_else(String::new, |line| format!("line {line}: "));
        let labels = problem.labels.iter().map(|(_, text)| text);
        let notes = labels.chain(&problem.notes).chain(&problem.help).map(plain);
        let notes = notes.filter(|note| !note.is_empty()).take(MOST_NOTES);
        let lines: Vec<_> = [place + &plain(&problem.message)].into_iter().chain(notes).collect();
        lines.join("\n")
    }

    /// Without labels of its own, a diagnostic points at the whole statement.
    pub fn diagnostic(&self, problem: &Diagnostic, source: &Source, statement: Span) -> String {
        let mut screen = Screen::new(*self, ROOM_OF_A_STEP);
        // Two numbers that are said to differ must not be rounded to one.
        screen.notation.every_digit = true;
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
        let spans: Vec<_> = labels.iter().map(|(span, _)| within(source, *span)).collect();
        let last_line = spans.iter().map(|span| source.position(span.end).line).max();
        let digits = last_line.unwrap_or(1).to_string().len();
        let room = self.style.width.saturating_sub(digits + GUTTER + ARROW);
        let excerpt =
            Excerpt::new(source, &spans, self.alphabet, room.saturating_sub("here".len()));

        let config = Config::new()
            .with_color(self.style.colour)
            .with_index_type(IndexType::Byte)
            .with_char_set(self.alphabet.pick(CharSet::Unicode, CharSet::Ascii));
        let mut report = Report::build(ReportKind::Error, ("", 0..0)).with_config(config);
        let (mut numbered, mut is_wordless) = (Vec::new(), labels.len() == 1);
        for (position, ((_, text), span)) in labels.iter().zip(&excerpt.spans).enumerate() {
            let (room, markup) =
                (room.saturating_sub(excerpt.reach(span)), self.toned(Tone::Plain, text));
            let lines = self.medium.lines(&markup, room);
            is_wordless &= markup.is_empty();
            let message = if markup.is_empty() {
                "here".into()
            } else if lines.len() > 1 && room < NARROWEST_LABEL {
                numbered.push((format!("({})", numbered.len() + 1), text));
                format!("({})", numbered.len())
            } else {
                lines.iter().map(|line| self.row().line(line).text).collect::<Vec<_>>().join(BREAK)
            };
            let label = Label::new(("", span.clone())).with_message(message);
            let colour = if position == 0 { colour } else { Color::Blue };
            report.add_label(label.with_color(colour).with_order(excerpt.order(span)));
        }
        let (lines, mut drawn) = (ariadne::Source::from(excerpt.text.as_str()), Vec::new());
        if report.finish().write(("", lines), &mut drawn).is_ok() {
            let drawn = String::from_utf8_lossy(&drawn);
            let mut drawn: Vec<String> = drawn.lines().skip(1).map(String::from).collect();
            if is_wordless {
                only_carets(&mut drawn, self.alphabet);
            }
            let position = source.position(spans[0].start);
            let place = format!("{}:{}:{}", source.name, position.line, position.column);
            self.print_drawn(&drawn, &place, &excerpt.numbers, digits);
        }
        numbered
    }

    /// Prints what ariadne has drawn with the true place and line numbers: it saw only the excerpt.
    fn print_drawn(&mut self, drawn: &[String], place: &str, numbers: &[usize], digits: usize) {
        let Some((heading, body)) = drawn.split_first() else { return };
        let (mut numbers, margin) = (numbers.iter().zip(1..).peekable(), " ".repeat(digits - 1));
        let place = tail(place, self.style.width.saturating_sub(digits + 8), self.alphabet);
        self.output += &format!("{margin}{}\n", heading.replacen(":1:1", &place, 1));
        for line in body {
            let bare = unpainted(line);
            let mut lines = line.split(BREAK);
            let first = lines.next().unwrap_or_default().trim_end();
            self.output += &match numbers.next_if(|(_, own)| bare.starts_with(&format!(" {own} ")))
            {
                Some((true_number, own)) => {
                    // In colour, an escape stands between the margin and the number.
                    first.replacen(&format!("{own} "), &format!("{true_number:digits$} "), 1) + "\n"
                }
                None => format!("{margin}{first}\n"),
            };
            let gutter = self.row().put(Tone::Faint, &continuation(&bare, self.alphabet)).text;
            self.output.extend(lines.map(|further| format!("{margin}{gutter}{further}\n")));
        }
    }
}

/// Ariadne underlines only what has a message. This takes the arrow away again.
fn only_carets(drawn: &mut Vec<String>, alphabet: Alphabet) {
    if let [.., underline, _arrow, _foot] = drawn.as_mut_slice()
        && let Some((gutter, strokes)) = underline.split_once(alphabet.pick('│', '|'))
    {
        let carets = strokes.replace(['─', '┬', '|'], "^");
        *underline = format!("{gutter}{}{carets}", alphabet.pick('│', '|'));
        drawn.remove(drawn.len() - 2);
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
    if columns(place) <= room {
        return place.into();
    }
    let dots = alphabet.pick("…", "...");
    let mut ends = place.char_indices().map(|(start, _)| &place[start..]);
    format!("{dots}{}", ends.find(|end| columns(end) + columns(dots) <= room).unwrap_or_default())
}
