//! A place in the text, and the patterns that the lexer tries there.

use super::characters::{is_ket_symbol, is_raised_digit, plain, starts_name};

/// The text that is left, seen through [`plain`].
#[derive(Clone, Copy, Default)]
pub struct Cursor<'a>(pub &'a str);

impl<'a> Cursor<'a> {
    pub fn peek(self) -> Option<char> {
        self.0.chars().next().map(plain)
    }

    pub fn next(&mut self) -> Option<char> {
        let mut characters = self.0.chars();
        let next = characters.next().map(plain);
        self.0 = characters.as_str();
        next
    }

    pub fn eat(&mut self, wanted: impl Fn(char) -> bool) -> bool {
        self.peek().is_some_and(wanted) && self.next().is_some()
    }

    /// What it ate, as that is written.
    pub fn take_all(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let start = self.0;
        self.0 = start.trim_start_matches(|character| wanted(plain(character)));
        &start[..start.len() - self.0.len()]
    }

    /// Whether it ate any.
    pub fn eat_all(&mut self, wanted: impl Fn(char) -> bool) -> bool {
        !self.take_all(wanted).is_empty()
    }

    pub fn eat_digits(&mut self) -> bool {
        self.eat_all(|character| character.is_ascii_digit())
    }

    /// Stays on its line.
    pub fn skip_spaces(&mut self) {
        self.eat_all(is_space);
    }

    /// Whether the line holds no more than a comment.
    pub fn is_at_line_end(mut self) -> bool {
        self.skip_spaces();
        matches!(self.peek(), None | Some('\n' | '#'))
    }

    /// A point or a comma, and the digits directly after it.
    pub fn eat_fraction(&mut self, mark: &str) -> bool {
        self.attempt(|ahead| ahead.eat_text(mark) && ahead.eat_digits())
    }

    /// The `. 5` of `0. 5`.
    pub fn eat_spaced_fraction(&mut self) -> bool {
        self.attempt(|ahead| {
            ahead.skip_spaces();
            let has_point = ahead.eat_text(".");
            ahead.skip_spaces();
            has_point && ahead.eat_digits()
        })
    }

    /// A `%` that starts no type variable.
    pub fn eat_percent(&mut self) -> bool {
        self.attempt(|ahead| {
            ahead.skip_spaces();
            ahead.eat_text("%") && !ahead.eat(starts_name)
        })
    }

    /// Groups of three digits, each after one separator.
    pub fn eat_digit_groups(&mut self, is_separator: fn(char) -> bool) -> bool {
        let is_digit = |character: char| character.is_ascii_digit();
        let group = |ahead: &mut Self| {
            ahead.eat(is_separator) && (0..3).all(|_| ahead.eat(is_digit)) && !ahead.eat(is_digit)
        };
        self.repeat(group)
    }

    /// Moves on only where all of `pattern` matches.
    pub fn attempt(&mut self, pattern: impl FnOnce(&mut Self) -> bool) -> bool {
        let mut ahead = *self;
        let matched = pattern(&mut ahead);
        if matched {
            *self = ahead;
        }
        matched
    }

    pub fn eat_text(&mut self, text: &str) -> bool {
        self.attempt(|ahead| text.chars().all(|wanted| ahead.next() == Some(wanted)))
    }

    pub fn eat_ket(&mut self) -> bool {
        self.attempt(|ahead| {
            ahead.eat_text("|") && ahead.eat_all(is_ket_symbol) && ahead.eat(ends_ket)
        })
    }

    /// `⟨0|`, and the `1⟩` of an inner product.
    pub fn eat_bra(&mut self) -> bool {
        let opens = |character| matches!(character, '<' | '⟨');
        let is_bra = self.attempt(|ahead| {
            ahead.eat(opens) && ahead.eat_all(is_ket_symbol) && ahead.eat_text("|")
        });
        if is_bra {
            self.attempt(|ahead| ahead.eat_all(is_ket_symbol) && ahead.eat(ends_ket));
        }
        is_bra
    }

    /// Whether this `|-` starts `|-3|`, and is no turnstile: a scalar leads up to the next bar.
    pub fn is_at_negative_modulus(mut self) -> bool {
        if !self.eat_text("|-") {
            return false;
        }
        let inside = self.take_all(|character| !matches!(character, '|' | ':' | '\n' | '#'));
        inside.trim_end().ends_with(|last: char| last.is_alphanumeric() || last == ')')
            && self.peek() == Some('|')
            && !self.eat_ket()
    }

    pub fn eat_superscript(&mut self) -> bool {
        self.attempt(|ahead| {
            ahead.eat_text("⁻");
            ahead.eat_all(is_raised_digit)
        })
    }

    /// A rule's id or label, which may hold any symbol.
    pub fn eat_rule(&mut self) -> bool {
        let next = |ahead: &mut Self| {
            !ahead.eat_text("-->")
                && ahead.eat(|own| !own.is_whitespace() && !matches!(own, '#' | '⟶'))
        };
        self.repeat(next)
    }

    /// Whether it matched at all.
    fn repeat(&mut self, pattern: impl Fn(&mut Self) -> bool) -> bool {
        std::iter::repeat_with(|| self.attempt(&pattern)).take_while(|is_eaten| *is_eaten).count()
            > 0
    }
}

pub fn is_space(character: char) -> bool {
    character.is_whitespace() && character != '\n'
}

pub fn ends_ket(character: char) -> bool {
    matches!(character, '>' | '⟩')
}
