//! One row of a terminal, painted as it is written.

use owo_colors::{OwoColorize, Style as Paint};
use unicode_width::UnicodeWidthStr;

use crate::render::lines::Line;
use crate::render::markup::Tone;
use crate::render::plain::Alphabet;

#[derive(Clone)]
pub struct Row {
    alphabet: Alphabet,
    colour: bool,
    pub text: String,
    /// The columns that it takes.
    pub width: usize,
}

impl Row {
    pub fn new(alphabet: Alphabet, colour: bool) -> Row {
        Row { alphabet, colour, text: String::new(), width: 0 }
    }

    /// Adds text that is in the row's alphabet already.
    pub fn put(self, tone: Tone, text: &str) -> Row {
        self.painted(paint(tone), text)
    }

    /// Adds so many of one line-drawing character.
    pub fn draw(self, tone: Tone, (unicode, ascii): (&str, &str), count: usize) -> Row {
        let stroke = self.alphabet.pick(unicode, ascii);
        self.put(tone, &stroke.repeat(count))
    }

    pub fn skip(self, columns: usize) -> Row {
        self.put(Tone::Plain, &" ".repeat(columns))
    }

    pub fn pad_to(self, column: usize) -> Row {
        let missing = column.saturating_sub(self.width);
        self.skip(missing)
    }

    /// Adds a line of markup, with its first redex in bold and underlined.
    pub fn line(self, line: &Line) -> Row {
        let runs = line
            .glyphs
            .chunk_by(|one, other| one.tone == other.tone && one.marks & 1 == other.marks & 1);
        runs.fold(self.skip(line.indent), |row, run| {
            let (paint, text) = (paint(run[0].tone), row.alphabet.line(run));
            row.painted(if run[0].marks & 1 == 1 { paint.bold().underline() } else { paint }, &text)
        })
    }

    pub fn then(mut self, other: &Row) -> Row {
        self.text += &other.text;
        self.width += other.width;
        self
    }

    fn painted(mut self, paint: Paint, text: &str) -> Row {
        self.width += text.width();
        if self.colour && !text.is_empty() {
            self.text += &text.style(paint).to_string();
        } else {
            self.text += text;
        }
        self
    }
}

/// Only the terminal's own sixteen colours, so that they suit a light theme and a dark one.
pub fn paint(tone: Tone) -> Paint {
    let plain = Paint::new();
    match tone {
        Tone::Plain => plain,
        Tone::Keyword => plain.magenta(),
        Tone::Type => plain.cyan(),
        Tone::Scalar => plain.yellow(),
        Tone::Ket => plain.green(),
        Tone::Rule => plain.bright_blue().bold(),
        Tone::Code | Tone::Heading => plain.bold(),
        Tone::Faint => plain.dimmed(),
        Tone::Good => plain.green().bold(),
        Tone::Goal => plain.yellow().bold(),
        Tone::Bad => plain.red().bold(),
    }
}

/// Painted text without its escape sequences.
pub fn unpainted(text: &str) -> String {
    let mut parts = text.split('\x1b');
    let first = parts.next();
    first.into_iter().chain(parts.filter_map(|part| Some(part.split_once('m')?.1))).collect()
}
