//! Where one statement ends and the next begins.

use super::lexer::{Lexer, tokens};
use super::token::{Bracket, Keyword, LexError, Operator, Token};
use crate::lang::calculus::Calculus;
use crate::lang::term::Span;

/// Lines are split before their calculus is known. This one reserves every word that matters here.
const CALCULUS: Calculus = Calculus::Vectorial;

/// A statement, a command or a reply in a mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    /// Trimmed, and less a trailing comment. It is empty for a blank line.
    pub span: Span,
    /// The comment lines directly above it.
    pub comment: Option<Span>,
}

/// Whether code follows this first word of a line. Only in code is a bracket or a slash more than a
/// character.
pub type TakesCode = fn(&str) -> bool;

/// A line that is indented further than a statement's first line continues it.
pub fn entries(text: &str, within: Span, takes_code: TakesCode) -> Vec<Entry> {
    Splitter::run(text, within, takes_code).entries
}

/// Whether the last statement cannot end here, so that the prompt asks for another line.
pub fn is_unfinished(text: &str, takes_code: TakesCode) -> bool {
    Splitter::run(text, Span::covering(text), takes_code).last.must_go_on()
}

/// The length of the whole lines at the start of a script that no further line could continue.
pub fn complete_length(text: &str, takes_code: TakesCode) -> usize {
    let splitter = Splitter::run(text, Span::covering(text), takes_code);
    let is_open = splitter.last.may_go_on || splitter.last.must_go_on();
    let open = splitter.entries.last().filter(|_| is_open);
    let first = open.map(|entry| entry.comment.unwrap_or(entry.span)).or(splitter.comment);
    first.map_or(text.len(), |span| text[..span.start].rfind('\n').map_or(0, |end| end + 1))
}

/// How the last entry stands at the end of a line.
#[derive(Default)]
struct Ending {
    open_brackets: usize,
    after_operator: bool,
    may_go_on: bool,
    /// It ends in `in`. That may be a name, so the next line goes on only if it is indented.
    after_in: bool,
}

impl Ending {
    fn must_go_on(&self) -> bool {
        self.open_brackets > 0 || self.after_operator
    }

    fn pass(&mut self, token: Token) {
        match token {
            Token::Open(Bracket::Bar) | Token::Close(Bracket::Bar) => {}
            Token::Open(_) => self.open_brackets += 1,
            Token::Close(_) => self.open_brackets = self.open_brackets.saturating_sub(1),
            _ => {}
        }
        self.after_operator = match token {
            // Outside brackets, nothing can follow it.
            Token::Operator(Operator::Semicolon) => false,
            Token::Operator(Operator::Minus) => true,
            // Alone it is no statement, but may be a rule's label, as `≼` is.
            Token::Operator(_) => self.may_go_on,
            _ => false,
        };
        self.may_go_on = token != Token::Unreadable(LexError::FullStop);
    }
}

struct Splitter<'a> {
    text: &'a str,
    takes_code: TakesCode,
    entries: Vec<Entry>,
    comment: Option<Span>,
    last: Ending,
    /// The white space before the last entry's first line.
    margin: &'a str,
    /// Kept from line to line, since a binder may wait for a dot on a later one.
    lexer: Lexer<'a>,
}

impl<'a> Splitter<'a> {
    fn run(text: &'a str, within: Span, takes_code: TakesCode) -> Self {
        let (entries, comment, last, margin) = Default::default();
        let (text, lexer) = (&text[..within.end], Lexer::new(CALCULUS));
        let mut splitter = Splitter { text, takes_code, entries, comment, last, margin, lexer };
        let mut start = within.start;
        for line in within.of(text).split_inclusive('\n') {
            let indent = line.len() - line.trim_start().len();
            let first = start + indent;
            match line.trim() {
                "" => splitter.blank(within.with(start, start)),
                // A program that waits for the reply ends its statement so.
                ";;" => (splitter.last, splitter.comment) = Default::default(),
                trimmed => {
                    splitter.line(within.with(first, first + trimmed.len()), &line[..indent])
                }
            }
            start += line.len();
        }
        splitter
    }

    fn blank(&mut self, at: Span) {
        self.comment = None;
        if !self.last.must_go_on() {
            self.begin(at);
        }
    }

    fn line(&mut self, span: Span, margin: &'a str) {
        let line = span.of(self.text);
        if line.starts_with('#') {
            self.comment.get_or_insert(span).end = span.end;
            return;
        }
        let first_word = line.split(char::is_whitespace).next().unwrap_or_default();
        if !(self.takes_code)(first_word) {
            return self.begin(span.with(span.start, span.start + before_comment(line).len()));
        }
        let is_indented = is_deeper(margin, self.margin);
        let hangs = is_indented && self.last.may_go_on;
        let begins = !(hangs || self.last.must_go_on()) || self.starts_afresh(span, is_indented);
        if begins {
            self.begin(span);
            self.margin = margin;
        }
        self.comment = None;
        self.lexer.feed(self.text, span);
        for (token, place) in &mut self.lexer {
            if let Some(entry) = self.entries.last_mut().filter(|_| token != Token::Comment) {
                entry.span.end = place.end;
                self.last.pass(token);
                self.last.after_in = place.of(self.text) == "in";
            }
        }
        // The stepper's `until η×` ends in a label, not in an operator.
        if begins && first_word == "until" && before_comment(line).split_whitespace().count() == 2 {
            self.last.after_operator = false;
        }
    }

    /// Whether the line can only start an entry, so that a bracket left open does not swallow it.
    fn starts_afresh(&self, span: Span, is_indented: bool) -> bool {
        use Keyword::{Assert, Assume, Let, Refute, Type};
        let after_colon = span.of(self.text).strip_prefix(':');
        let is_command = after_colon.is_some_and(|name| name.starts_with(char::is_lowercase));
        let mut tokens = tokens(self.text, span, CALCULUS).map(|(token, _)| token);
        match [tokens.next(), tokens.next(), tokens.next()] {
            [Some(Token::Keyword(Assert | Refute)), ..] => true,
            [Some(Token::Keyword(Let)), ..] => {
                let is_awaited = self.last.must_go_on() || self.last.after_in;
                !(is_awaited && self.has_in(span))
            }
            // In an untyped calculus these words are names, which may start a line of a term.
            [Some(Token::Keyword(Type | Assume)), _, third] => {
                !is_indented
                    || matches!(third, Some(Token::Operator(Operator::Equals | Operator::Colon)))
            }
            [_, second, _] => is_command && second != Some(Token::Forall),
        }
    }

    /// Whether the `let` on this line has an `in`: here, or at the start of the next line.
    fn has_in(&self, line: Span) -> bool {
        let is_in = |(_, place): (Token, Span)| place.of(self.text) == "in";
        let next = tokens(self.text, line.with(line.end, self.text.len()), CALCULUS).next();
        tokens(self.text, line, CALCULUS).skip(2).any(is_in) || next.is_some_and(is_in)
    }

    fn begin(&mut self, span: Span) {
        self.entries.push(Entry { span, comment: self.comment.take() });
        (self.last, self.lexer) = (Ending::default(), Lexer::new(CALCULUS));
    }
}

/// Whether a margin starts with another and adds to it, which holds whatever the width of a tab.
fn is_deeper(margin: &str, other: &str) -> bool {
    let mut tabs = margin.chars().map(|space| space == '\t');
    other.chars().all(|space| tabs.next() == Some(space == '\t')) && tabs.next().is_some()
}

/// In the name of a file, `#` starts a comment only after a space, and outside quotes.
fn before_comment(line: &str) -> &str {
    let (mut quoted_until, mut after_space) = (0, false);
    let last_quotes = ['"', '\''].map(|quote| (quote, line.rfind(quote).unwrap_or(0)));
    for (at, character) in line.char_indices() {
        match character {
            _ if at < quoted_until || !after_space => {}
            '#' => return line[..at].trim_end(),
            quote if last_quotes.iter().any(|own| own.0 == quote && own.1 > at) => {
                quoted_until = at + 1 + line[at + 1..].find(quote).unwrap_or(0);
            }
            _ => {}
        }
        after_space = character.is_whitespace();
    }
    line.trim_end()
}
