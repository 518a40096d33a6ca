//! Text to run, brought into one form whatever editor or system wrote it.

use std::io;
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

use super::host::Host;
use super::limit::{Limit, Limits};

/// Stands for a control character that has no picture of its own.
const UNKNOWN_CONTROL: char = '␦';

/// A file, an argument or a line typed at the prompt. Its text is in NFC, its lines end in `\n`,
/// and it holds no other control character but the tab, so any part of it is safe to show.
#[derive(Clone, Debug)]
pub struct Source {
    pub id: SourceId,
    pub name: String,
    pub text: String,
    line_starts: Vec<usize>,
    /// Where it is a piece of a longer input.
    lines_before: usize,
}

/// Tells a source from every other. The default belongs to none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SourceId(NonZeroUsize);

impl Default for SourceId {
    fn default() -> SourceId {
        SourceId(NonZeroUsize::MIN)
    }
}

impl SourceId {
    fn fresh() -> SourceId {
        static COUNT: AtomicUsize = AtomicUsize::new(1);
        SourceId(NonZeroUsize::MIN.saturating_add(COUNT.fetch_add(1, Ordering::Relaxed)))
    }
}

/// A place in a source, counted in characters from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

#[derive(Debug, thiserror::Error)]
pub enum SourceError {
    #[error("cannot read `{name}`: {}", reason(.cause))]
    Unreadable { name: String, cause: io::Error },
    #[error("`{name}` is past the limit of {bound} {}", Limit::File.counts())]
    TooLarge { name: String, bound: u64 },
    #[error("`{name}` is not a text file")]
    NotText { name: String },
}

impl Source {
    pub fn new(name: impl AsRef<str>, text: impl AsRef<str>) -> Source {
        let text = normalised(text.as_ref());
        let after_breaks = text.match_indices('\n').map(|(offset, _)| offset + 1);
        let line_starts = std::iter::once(0).chain(after_breaks).collect();
        Source {
            id: SourceId::fresh(),
            name: shown_name(name.as_ref()),
            text,
            line_starts,
            lines_before: 0,
        }
    }

    pub fn after_lines(self, lines_before: usize) -> Source {
        Source { lines_before, ..self }
    }

    /// Reads UTF-8, UTF-16 with or without a byte-order mark, and Windows-1252.
    pub fn decode(name: impl AsRef<str>, bytes: &[u8]) -> Result<Source, SourceError> {
        let (text, _, _) = likely_encoding(bytes).decode(bytes);
        let source = Source::new(name, text);
        if source.is_binary() {
            Err(SourceError::NotText { name: source.name })
        } else {
            Ok(source)
        }
    }

    pub fn read(host: &dyn Host, path: &Path, limits: &Limits) -> Result<Source, SourceError> {
        let name = shown_name(&path.to_string_lossy());
        let bound = limits.get(Limit::File);
        match host.read(path, bound.saturating_add(1)) {
            Err(cause) => Err(SourceError::Unreadable { name, cause }),
            Ok(bytes) if bytes.len() as u64 > bound => Err(SourceError::TooLarge { name, bound }),
            Ok(bytes) => Source::decode(name, &bytes),
        }
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_starts.partition_point(|start| *start <= offset);
        let start = self.line_starts[line - 1];
        Position {
            line: self.lines_before + line,
            column: self.text[start..offset].chars().count() + 1,
        }
    }

    /// A stray control character gets its own report; a file that is full of them gets one in all.
    fn is_binary(&self) -> bool {
        let controls = self.text.chars().filter(|character| is_control_picture(*character)).count();
        controls > 16 && controls * 16 > self.text.chars().count()
    }
}

/// The system's words for a failure, without its number.
pub fn reason(cause: &io::Error) -> String {
    let message = cause.to_string();
    message.split(" (os error").next().unwrap_or_default().to_lowercase()
}

/// Whether the character stands in a [`Source`] for a control character.
pub fn is_control_picture(character: char) -> bool {
    ('␀'..=UNKNOWN_CONTROL).contains(&character)
}

/// Whether text that starts with these bytes is in UTF-16.
pub fn is_utf16(bytes: &[u8]) -> bool {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    [UTF_16LE, UTF_16BE].contains(&marked.unwrap_or_else(|| likely_encoding(bytes)))
}

/// The encoding of bytes that have no byte-order mark; a mark overrides it.
fn likely_encoding(bytes: &[u8]) -> &'static Encoding {
    // In UTF-16, every other byte of a run of ASCII is zero.
    let zeros_from = |first| bytes.iter().skip(first).step_by(2).filter(|byte| **byte == 0).count();
    let (even, odd) = (zeros_from(0), zeros_from(1));
    if bytes.len().is_multiple_of(2) && even.abs_diff(odd) * 8 > bytes.len() {
        return if odd > even { UTF_16LE } else { UTF_16BE };
    }
    // Text in Windows-1252 is valid UTF-8 only by rare accident, so the majority decides.
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    if broken > sound { WINDOWS_1252 } else { UTF_8 }
}

pub fn normalised(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n')) {
        return text.to_owned();
    }
    // DOS editors end a file with Ctrl-Z.
    let text = text.strip_suffix('\x1a').unwrap_or(text).replace("\r\n", "\n");
    // A page break that ends a line is not a line of its own.
    let text = text.replace("\x0c\n", "\n");
    let characters = text.chars().filter_map(visible);
    if text.is_ascii() { characters.collect() } else { characters.nfc().collect() }
}

pub fn shown_name(name: &str) -> String {
    normalised(name).replace('\n', "␊").replace('\t', "␉")
}

fn visible(character: char) -> Option<char> {
    match character {
        // Byte-order marks, soft hyphens, and zero-width spaces and marks.
        '\u{feff}' | '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' => None,
        // Word ends a line with U+000B. Whatever an editor may show as a break must end a comment.
        '\r' | '\x0b' | '\x0c' | '\x1c'..='\x1e' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\n' | '\t' => Some(character),
        '\0'..='\x1f' => char::from_u32(u32::from('␀') + u32::from(character)),
        '\x7f' => Some('␡'),
        // The second set of controls, and those that reorder a line.
        '\u{80}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            Some(UNKNOWN_CONTROL)
        }
        _ => Some(character),
    }
}
