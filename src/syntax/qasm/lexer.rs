//! The words, numbers, strings and signs of OpenQASM.

use crate::base::source::Source;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::term::Span;

const TWO_SIGNS: [&str; 10] = ["->", "==", "!=", "**", "&&", "||", "<=", ">=", "<<", ">>"];

/// The place of each token. What kind it is shows in its first character.
pub fn tokens(source: &Source) -> Result<Vec<Span>, Diagnostic> {
    let (text, whole) = (&source.text, Span::whole(source));
    let (mut tokens, mut start) = (Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let unclosed =
            |what: &'static str| Diagnostic::input(what).label(whole.with(start, start + 1), "");
        let (length, is_token) = match first {
            _ if first.is_whitespace() => (first.len_utf8(), false),
            '/' if rest.starts_with("//") => (rest.find('\n').unwrap_or(rest.len()), false),
            '/' if rest.starts_with("/*") => (
                rest[2..].find("*/").ok_or_else(|| unclosed("this comment is never closed"))? + 4,
                false,
            ),
            '"' | '“' => {
                let inside = &rest[first.len_utf8()..];
                let end = inside.char_indices().find(|(_, it)| matches!(it, '"' | '”' | '\n'));
                let (at, last) = end
                    .filter(|(_, it)| *it != '\n')
                    .ok_or_else(|| unclosed("this string is never closed"))?;
                (first.len_utf8() + at + last.len_utf8(), true)
            }
            _ if is_number(rest) => (number_length(rest), true),
            _ if starts_name(first) => {
                let after = rest[first.len_utf8()..]
                    .trim_start_matches(|it: char| it.is_alphanumeric() || it == '_');
                (rest.len() - after.len(), true)
            }
            _ if TWO_SIGNS.iter().any(|sign| rest.starts_with(sign)) => (2, true),
            _ => (first.len_utf8(), true),
        };
        tokens.extend(is_token.then_some(whole.with(start, start + length)));
        start += length;
    }
    Ok(tokens)
}

pub fn starts_name(first: char) -> bool {
    first.is_alphabetic() || first == '_' || first == '$'
}

pub fn is_number(text: &str) -> bool {
    text.strip_prefix('.').unwrap_or(text).starts_with(|first: char| first.is_ascii_digit())
}

fn number_length(text: &str) -> usize {
    let is_digit = |it: char| it.is_ascii_digit();
    let rest = text.trim_start_matches(|it| is_digit(it) || it == '.' || it == '_');
    let exponent =
        rest.strip_prefix(['e', 'E']).map(|it| it.strip_prefix(['+', '-']).unwrap_or(it));
    let exponent = exponent.filter(|it| it.starts_with(is_digit));
    text.len() - exponent.map_or(rest, |it| it.trim_start_matches(is_digit)).len()
}
