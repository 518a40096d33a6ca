//! Standard input, cut into whole statements as they arrive.

use std::io::{ErrorKind, Read};

use crate::base::source::{Source, SourceError, is_utf16};
use crate::interpret::takes_code;
use crate::syntax::complete_length;

const NAME: &str = "input";
const CHUNK: usize = 1 << 16;

pub struct PipedInput<R> {
    reader: Option<R>,
    /// The limit on files, which holds for all of the input together.
    bound: u64,
    total: u64,
    /// The start of a line whose end has not come.
    bytes: Vec<u8>,
    /// Lines that the next may continue.
    text: String,
    /// The length of the text when it was last found to hold no whole statement.
    tried: usize,
    lines_before: usize,
    /// Its bytes cannot be cut into lines before they are decoded, so it is read to its end.
    is_utf16: bool,
}

impl<R: Read> PipedInput<R> {
    pub fn new(reader: R, bound: u64) -> Self {
        let (total, bytes, text, tried, lines_before, is_utf16) = Default::default();
        PipedInput {
            reader: Some(reader),
            bound,
            total,
            bytes,
            text,
            tried,
            lines_before,
            is_utf16,
        }
    }

    /// Waits for the next statements that no later line can change.
    pub fn next(&mut self) -> Result<Option<Source>, SourceError> {
        while let Some(reader) = &mut self.reader {
            let mut chunk = vec![0; CHUNK];
            match reader.read(&mut chunk) {
                Err(cause) if cause.kind() == ErrorKind::Interrupted => continue,
                Err(cause) => return Err(SourceError::Unreadable { name: NAME.into(), cause }),
                Ok(0) => self.reader = None,
                Ok(length) => self.receive(&chunk[..length])?,
            }
            let length = self.complete_length()?;
            if length > 0 {
                let piece: String = self.text.drain(..length).collect();
                let source = Source::new(NAME, &piece).after_lines(self.lines_before);
                (self.lines_before, self.tried) = (self.lines_before + piece.lines().count(), 0);
                return Ok(Some(source));
            }
        }
        Ok(None)
    }

    fn receive(&mut self, chunk: &[u8]) -> Result<(), SourceError> {
        self.is_utf16 |= self.total == 0 && is_utf16(chunk);
        self.total += chunk.len() as u64;
        if self.total > self.bound {
            return Err(SourceError::TooLarge { name: NAME.into(), bound: self.bound });
        }
        let lines = chunk.iter().rposition(|byte| *byte == b'\n').filter(|_| !self.is_utf16);
        let (ended, rest) = chunk.split_at(lines.map_or(0, |last| last + 1));
        if !ended.is_empty() {
            self.bytes.extend(ended);
            self.decode()?;
        }
        self.bytes.extend(rest);
        Ok(())
    }

    fn decode(&mut self) -> Result<(), SourceError> {
        self.text += &Source::decode(NAME, &std::mem::take(&mut self.bytes))?.text;
        Ok(())
    }

    fn complete_length(&mut self) -> Result<usize, SourceError> {
        if self.reader.is_none() {
            self.decode()?;
            return Ok(self.text.len());
        }
        // One huge statement is not split again for every chunk of it.
        let is_ended = ["\n\n", "\n;;\n"].iter().any(|end| self.text.ends_with(end));
        if self.tried > CHUNK && self.text.len() < 2 * self.tried && !is_ended {
            return Ok(0);
        }
        self.tried = self.text.len();
        Ok(complete_length(&self.text, takes_code))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Hands over a few bytes at a time.
    struct Slow<'a>(&'a [u8], usize);

    impl Read for Slow<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            let length = self.1.min(buffer.len());
            self.0.read(&mut buffer[..length])
        }
    }

    #[test]
    fn however_the_bytes_arrive_no_statement_is_cut() {
        let statements =
            ["# doc\nlet ψ = |0>\n  # why\n  - |1>\n", "f (a\n\n+ b)\n", ":load x\n", "last"];
        let text = statements.concat();
        for pace in 1..text.len() {
            let mut input = PipedInput::new(Slow(text.as_bytes(), pace), 1000);
            let mut rest = &statements[..];
            while let Some(piece) = input.next().unwrap() {
                let count = (1..=rest.len()).find(|count| rest[..*count].concat() == piece.text);
                let before = text.len() - rest.concat().len();
                assert_eq!(piece.position(0).line, text[..before].lines().count() + 1);
                rest = &rest[count.expect("whole statements")..];
            }
            assert!(rest.is_empty());
        }
    }
}
