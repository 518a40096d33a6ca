//! The text of an answer, and how it is put into a statement of the sheet.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lesson::BLANK;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::term::{Name, Span};
use crate::syntax::{self, Keyword, Operator, Token, continues_name};

/// What a word processor makes of `-->`.
const ARROWS: [&str; 6] = ["→", "->", "—>", "–>", "––>", "\u{f0e0}"];

pub struct WrittenAnswer<'a> {
    /// The whole source, of which the answer is a part.
    text: &'a str,
    calculus: Calculus,
    pub span: Span,
    /// Less the comments.
    tokens: Vec<(Token, Span)>,
    /// What stands in for a comment or a token, by where that starts.
    replacements: FxHashMap<usize, (usize, String)>,
}

/// A statement made of the sheet's text and the student's.
#[derive(Default)]
pub struct Splice {
    pub text: String,
    /// Where each piece starts, and for the student's, where it was written.
    pieces: Vec<(usize, Option<Span>)>,
}

impl<'a> WrittenAnswer<'a> {
    pub fn new(text: &'a str, span: Span, calculus: Calculus) -> WrittenAnswer<'a> {
        let (comments, tokens): (Vec<_>, Vec<_>) =
            syntax::tokens(text, span, calculus).partition(|(token, _)| *token == Token::Comment);
        let blanked = comments.into_iter().map(|(_, span)| (span.start, (span.end, String::new())));
        WrittenAnswer { text, calculus, span, tokens, replacements: blanked.collect() }
    }

    pub fn tokens(&self, span: Span) -> &[(Token, Span)] {
        let position = |offset| self.tokens.partition_point(|(_, own)| own.start < offset);
        &self.tokens[position(span.start)..position(span.end)]
    }

    /// A token as it will be read.
    pub fn word(&self, token: Span) -> &str {
        self.replacements.get(&token.start).map_or(token.of(self.text), |(_, word)| word)
    }

    pub fn words(&self) -> FxHashSet<&str> {
        self.tokens.iter().map(|(_, span)| self.word(*span)).collect()
    }

    fn starts_line(&self, token: Span) -> bool {
        let before =
            self.text[self.span.start..token.start].trim_end_matches([' ', '\t', '\u{a0}']);
        before.is_empty() || before.ends_with('\n')
    }

    /// A line that starts as a command does.
    pub fn command(&self) -> Option<Span> {
        self.tokens.windows(2).map(|pair| (pair[0], pair[1].1)).find_map(
            |((token, colon), name)| {
                let is_colon = token == Token::Operator(Operator::Colon) && self.starts_line(colon);
                let is_name =
                    colon.end == name.start && name.of(self.text).starts_with(char::is_lowercase);
                (is_colon && is_name).then_some(colon.to(name))
            },
        )
    }

    /// Takes back the capital that a word processor gives to the first word of a line.
    pub fn uncapitalise(&mut self, is_known: impl Fn(&str) -> bool) {
        let written = self.tokens.iter().map(|(_, span)| *span);
        let inside: FxHashSet<_> = written
            .clone()
            .filter(|it| !self.starts_line(*it))
            .map(|it| it.of(self.text))
            .collect();
        let is_meant = |word: &str| word == "let" || is_known(word) || inside.contains(word);
        for span in written.filter(|span| self.starts_line(*span)).collect::<Vec<_>>() {
            let word = span.of(self.text);
            let Some((first, rest)) = word.split_at_checked(1) else { continue };
            let small = first.to_ascii_lowercase() + rest;
            if !rest.is_empty() && !is_meant(word) && is_meant(&small) {
                self.replacements.insert(span.start, (span.end, small));
            }
        }
    }

    /// Reads any arrow as `-->` where only that can stand: first on a line, or after `by RULE`.
    pub fn restore_arrows(&mut self) {
        for (index, (_, span)) in self.tokens.iter().enumerate() {
            let before = index.checked_sub(2).map(|at| self.tokens[at].0);
            let arrow = ARROWS.iter().find(|arrow| self.text[span.start..].starts_with(**arrow));
            if let Some(arrow) = arrow
                && (self.starts_line(*span) || before == Some(Token::Keyword(Keyword::By)))
            {
                self.replacements.insert(span.start, (span.start + arrow.len(), "-->".into()));
            }
        }
    }

    /// Its statements, as a file would have them, and cut again at each `;`.
    pub fn statements(&self) -> Vec<Span> {
        let entries = syntax::entries(self.text, self.span, |_| true).into_iter();
        entries.flat_map(|entry| self.cut(entry.span, false)).collect()
    }

    /// The parts between the semicolons, and perhaps the line breaks, that are in no bracket.
    pub fn cut(&self, span: Span, at_lines: bool) -> Vec<Span> {
        let (mut parts, mut depth, mut is_open) = (Vec::<Span>::new(), 0_usize, false);
        for &(token, own) in self.tokens(span) {
            is_open &= !(at_lines && depth == 0 && self.starts_line(own));
            match token {
                Token::Operator(Operator::Semicolon) if depth == 0 => {
                    is_open = false;
                    continue;
                }
                Token::Open(_) => depth += 1,
                Token::Close(_) => depth = depth.saturating_sub(1),
                _ => {}
            }
            match parts.last_mut().filter(|_| is_open) {
                Some(part) => part.end = own.end,
                None => parts.push(own),
            }
            is_open = true;
        }
        parts
    }

    /// The name that a statement would define, if it starts with `let`.
    pub fn defined_by(&self, statement: Span) -> Option<Span> {
        match self.tokens(statement) {
            [(_, keyword), (Token::Name, name), ..] if self.word(*keyword) == "let" => Some(*name),
            _ => None,
        }
    }

    /// Spells one name otherwise within a span. Unless it is a type's, a capital name in a type is
    /// left, since types have names of their own.
    pub fn rename(&mut self, within: Span, old: &str, new: &Name, of_type: bool) {
        let (mut depth, mut type_at) = (0_usize, None);
        for (token, span) in self.tokens(within).to_vec() {
            match token {
                Token::Open(_) => depth += 1,
                Token::Close(_) => depth = depth.saturating_sub(1),
                Token::Operator(Operator::Colon) => type_at = type_at.or(Some(depth)),
                Token::Operator(Operator::Dot | Operator::Equals) if type_at == Some(depth) => {
                    type_at = None;
                }
                _ => {}
            }
            type_at = type_at.filter(|level| *level <= depth);
            let is_type = type_at.is_some() && old.starts_with(char::is_uppercase);
            if self.word(span) == old && (of_type || !is_type) {
                self.replacements.insert(span.start, (span.end, new.to_string()));
            }
        }
    }

    /// Where it holds a spelling, outside its comments. A name counts only as a whole, and a symbol
    /// in any of its forms.
    pub fn find(&self, spelling: &str) -> Option<Span> {
        let whole = Span::covering(spelling);
        let wanted: Vec<_> = syntax::tokens(spelling, whole, self.calculus).collect();
        let is_name = matches!(wanted[..], [(Token::Name, _)]);
        let has_forms = |token| {
            !matches!(token, Token::Name | Token::Number | Token::Ket | Token::Unreadable(_))
        };
        let is_at = |(token, span): &&(Token, Span)| match wanted[..] {
            _ if is_name => self.word(*span) == spelling,
            [(own, _)] if own == *token && has_forms(own) && !spelling.contains('_') => true,
            _ if *token == Token::Name => false,
            _ => {
                let rest = &self.text[span.start..self.span.end];
                let inside = span.of(self.text).char_indices();
                inside.map(|(at, _)| &rest[at..]).any(|rest| rest.starts_with(spelling))
            }
        };
        self.tokens.iter().find(is_at).map(|(_, span)| *span)
    }

    /// The bracket that closes what the answer has not opened, or the last that it leaves open.
    pub fn unmatched_bracket(&self, span: Span) -> Option<Span> {
        let mut open = Vec::new();
        for (_, token) in self.tokens(span) {
            for symbol in token.of(self.text).chars() {
                match symbol {
                    '(' | '[' | '{' => open.push(*token),
                    ')' | ']' | '}' if open.pop().is_none() => return Some(*token),
                    _ => {}
                }
            }
        }
        open.pop()
    }

    pub fn alone(&self, span: Span) -> Splice {
        self.filling(BLANK, span, false)
    }

    /// The template with a part of the answer in each blank.
    pub fn filling(&self, template: &str, span: Span, in_brackets: bool) -> Splice {
        let mut splice = Splice::default();
        for (index, piece) in template.split(BLANK).enumerate() {
            if index > 0 {
                let is_bracketed = in_brackets && !takes_a_word(&splice.text, piece);
                let [open, close] = if is_bracketed { ["(", ")"] } else { [""; 2] };
                splice.push(open, Some(span.with(span.start, span.start)));
                self.copy(span, &mut splice);
                splice.push(close, Some(span.with(span.end, span.end)));
            }
            splice.push(piece, None);
        }
        splice
    }

    fn copy(&self, span: Span, splice: &mut Splice) {
        let (mut done, mut at) = (span.start, span.start);
        while at < span.end {
            let Some((end, replacement)) = self.replacements.get(&at) else {
                at += 1;
                continue;
            };
            splice.push(&self.text[done..at], Some(span.with(done, at)));
            splice.push(replacement, Some(span.with(at, *end)));
            (done, at) = (*end, *end);
        }
        let rest = span.with(done.min(span.end), span.end);
        splice.push(rest.of(self.text), Some(rest));
    }
}

/// Whether a check has a blank in which no bracket can stand: after `by`, or within a word or a ket.
pub fn wants_a_word(template: &str) -> bool {
    let blanks = template.match_indices(BLANK);
    blanks.into_iter().any(|(at, _)| takes_a_word(&template[..at], &template[at + BLANK.len()..]))
}

fn takes_a_word(before: &str, after: &str) -> bool {
    before.split_whitespace().last() == Some("by")
        || before.ends_with(continues_name)
        || after.starts_with(continues_name)
        || after.starts_with(['>', '⟩']) && before.contains('|')
}

impl Splice {
    fn push(&mut self, text: &str, origin: Option<Span>) {
        if !text.is_empty() {
            self.pieces.push((self.text.len(), origin));
            self.text += text;
        }
    }

    /// Moves the labels that fall on the student's text to where that was written, and drops the rest.
    pub fn relocated(&self, mut problem: Diagnostic) -> Diagnostic {
        problem.labels.retain_mut(|(span, _)| {
            let start = self.origin(span.start, span.start + 1);
            let moved = start.zip(self.origin(span.end, span.end.max(span.start + 1)));
            moved
                .map(|(start, end)| {
                    *span = if start.end < end.end { start.to(end) } else { end.to(start) }
                })
                .is_some()
        });
        problem
    }

    /// The place of an offset, within the last piece that starts before a bound.
    fn origin(&self, offset: usize, bound: usize) -> Option<Span> {
        let index = self.pieces.partition_point(|(start, _)| *start < bound).checked_sub(1)?;
        let (start, origin) = self.pieces[index];
        let at = (origin?.start + offset.saturating_sub(start)).min(origin?.end);
        Some(origin?.with(at, at))
    }
}
