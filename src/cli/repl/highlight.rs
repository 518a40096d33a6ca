//! Colours for the line that is being typed, the same as results have.

use owo_colors::{OwoColorize, Style};

use crate::interpret::takes_code;
use crate::lang::term::{Name, Span};
use crate::render::{Tone, paint};
use crate::syntax::scope::{Meaning, Scope};
use crate::syntax::{self, Token};

/// The line in colour, with the partner of the bracket at the cursor marked. The earlier lines of
/// the statement decide how it reads.
pub fn highlighted(earlier: &str, line: &str, cursor: Option<usize>, scope: &Scope) -> String {
    let text = [earlier, line].concat();
    let cursor = cursor.map(|cursor| earlier.len() + cursor);
    let (mut painted, mut done) = (String::new(), earlier.len());
    for (span, style) in styles(&text, cursor, scope) {
        if span.start >= done {
            painted += &text[done..span.start];
            painted += &span.of(&text).style(style).to_string();
            done = span.end;
        }
    }
    painted + &text[done..]
}

/// In the order of the text. Where spans overlap, the first counts.
fn styles(text: &str, cursor: Option<usize>, scope: &Scope) -> Vec<(Span, Style)> {
    let mut styles = commands(text);
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (token, span) in syntax::tokens(text, Span::covering(text), scope.calculus()) {
        let tone = match token {
            Token::Open(bracket) => {
                open.push((bracket, span));
                continue;
            }
            Token::Close(bracket) => match open.pop() {
                Some((own, opening)) if own == bracket => {
                    pairs.push([opening, span]);
                    continue;
                }
                _ => Tone::Bad,
            },
            // A ket is unreadable until its last character is typed.
            Token::Unreadable(_) if cursor == Some(span.end) => continue,
            _ => tone(token, span.of(text), scope),
        };
        styles.push((span, paint(tone)));
    }
    let pair_with =
        |is_marked: &dyn Fn(&Span) -> bool| pairs.iter().find(|pair| pair.iter().any(is_marked));
    let marked = pair_with(&|span| cursor == Some(span.start))
        .or(pair_with(&|span| cursor == Some(span.end)));
    styles
        .extend(marked.into_iter().flatten().map(|span| (*span, Style::new().bold().underline())));
    styles.sort_by_key(|(span, _)| span.start);
    styles
}

/// The name of each command, and its operand where that is no term.
fn commands(text: &str) -> Vec<(Span, Style)> {
    let mut styles = Vec::new();
    for entry in syntax::entries(text, Span::covering(text), takes_code) {
        let word = entry.span.of(text).split(char::is_whitespace).next().unwrap_or_default();
        if word.starts_with(':') {
            let end = entry.span.start + word.len();
            styles.push((entry.span.with(entry.span.start, end), paint(Tone::Code)));
            if !takes_code(word) {
                styles.push((entry.span.with(end, entry.span.end), Style::new()));
            }
        }
    }
    styles
}

fn tone(token: Token, written: &str, scope: &Scope) -> Tone {
    match token {
        Token::Keyword(_) | Token::Prefix(_) | Token::Function(_) => Tone::Keyword,
        Token::Measure | Token::Lambda | Token::Forall | Token::Null | Token::Error => {
            Tone::Keyword
        }
        Token::Number | Token::Superscript | Token::Pi => Tone::Scalar,
        Token::Ket => Tone::Ket,
        Token::Marked => Tone::Type,
        Token::Comment => Tone::Faint,
        Token::Unreadable(_) => Tone::Bad,
        Token::Name => {
            let name = Name::from(written);
            match (scope.meaning(&name), scope.named_type(&name)) {
                (Some(Meaning::Scalar(_)), None) => Tone::Scalar,
                (None, Some(_)) => Tone::Type,
                _ => Tone::Plain,
            }
        }
        _ => Tone::Plain,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::calculus::Calculus;

    fn show(earlier: &str, line: &str, cursor: usize) -> String {
        highlighted(earlier, line, Some(cursor), &Scope::new(Calculus::Sx))
    }

    fn marked(text: &str) -> String {
        text.style(Style::new().bold().underline()).to_string()
    }

    #[test]
    fn colour_changes_no_character() {
        for line in
            ["λx:𝔹. (x ⊗ |0⟩)) # é", ":load a$(.lk # why", ":tree (t\n:q", "|0 ⟨0| 3.2.t", ":"]
        {
            for (cursor, _) in line.char_indices() {
                assert_eq!(
                    anstream::adapter::strip_str(&show("f (\n", line, cursor)).to_string(),
                    line
                );
            }
        }
    }

    #[test]
    fn the_bracket_at_the_cursor_is_marked_with_its_partner() {
        assert_eq!(show("", "(f (t))", 7), format!("{}f (t){}", marked("("), marked(")")));
        assert_eq!(show("", "(f (t))", 3), format!("(f {}t{})", marked("("), marked(")")));
        assert_eq!(show("", "(f (t))", 2), "(f (t))");
    }

    #[test]
    fn a_bracket_is_wrong_only_where_no_earlier_line_opens_it() {
        assert_eq!(show("f (\n", "t) r", 0), "t) r");
        assert_eq!(show("", "t) r", 0), format!("t{} r", ")".style(paint(Tone::Bad))));
    }
}
