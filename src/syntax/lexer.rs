//! From text to tokens. What a dot, a comma, a bar or `π` is depends on where it stands, and is
//! settled here, so that the grammar never has to look ahead.

use super::characters::{
    continues_name, is_double_struck, is_ket_symbol, is_raised_digit, plain, spelling, starts_name,
};
use super::token::{self, Bracket, Flaw, Function, LIGATURES, Operator, Token};
use crate::dialect::Calculus;
use crate::term::Span;

/// The tokens of a span of the text, comments and unreadable pieces included.
pub fn tokens(text: &str, span: Span, calculus: Calculus) -> impl Iterator<Item = (Token, Span)> {
    let rest = Cursor(span.of(text));
    let (frame, outer, recent) = Default::default();
    Lexer { rest, end: span.end, calculus, frame, outer, recent }
}

/// The text that is left, seen through [`plain`].
#[derive(Clone, Copy)]
struct Cursor<'a>(&'a str);

impl Cursor<'_> {
    fn peek(self) -> Option<char> {
        self.0.chars().next().map(plain)
    }

    fn next(&mut self) -> Option<char> {
        let mut characters = self.0.chars();
        let next = characters.next().map(plain);
        self.0 = characters.as_str();
        next
    }

    fn eat(&mut self, wanted: impl Fn(char) -> bool) -> bool {
        self.peek().is_some_and(wanted) && self.next().is_some()
    }

    /// Whether it ate any.
    fn eat_all(&mut self, wanted: impl Fn(char) -> bool) -> bool {
        let before = self.0.len();
        self.0 = self.0.trim_start_matches(|character| wanted(plain(character)));
        self.0.len() < before
    }

    fn eat_digits(&mut self) -> bool {
        self.eat_all(|character| character.is_ascii_digit())
    }

    /// Groups of three digits, each after one space.
    fn eat_digit_groups(&mut self) -> bool {
        let is_digit = |character: char| character.is_ascii_digit();
        let group = |ahead: &mut Self| {
            ahead.eat(|space| space.is_whitespace() && space != '\n')
                && (0..3).all(|_| ahead.eat(is_digit))
                && !ahead.eat(is_digit)
        };
        std::iter::repeat_with(|| self.attempt(group)).take_while(|is_eaten| *is_eaten).count() > 0
    }

    /// Moves on only where all of `pattern` matches.
    fn attempt(&mut self, pattern: impl FnOnce(&mut Self) -> bool) -> bool {
        let mut ahead = *self;
        let matched = pattern(&mut ahead);
        if matched {
            *self = ahead;
        }
        matched
    }

    fn eat_text(&mut self, text: &str) -> bool {
        self.attempt(|ahead| text.chars().all(|wanted| ahead.next() == Some(wanted)))
    }

    fn eat_ket(&mut self) -> bool {
        self.attempt(|ahead| {
            ahead.eat_text("|") && ahead.eat_all(is_ket_symbol) && ahead.eat(ends_ket)
        })
    }

    /// `⟨0|`, and the `1⟩` of an inner product.
    fn eat_bra(&mut self) -> bool {
        let opens = |character| matches!(character, '<' | '⟨');
        let is_bra = self.attempt(|ahead| {
            ahead.eat(opens) && ahead.eat_all(is_ket_symbol) && ahead.eat_text("|")
        });
        if is_bra {
            self.attempt(|ahead| ahead.eat_all(is_ket_symbol) && ahead.eat(ends_ket));
        }
        is_bra
    }

    fn eat_superscript(&mut self) -> bool {
        self.attempt(|ahead| {
            ahead.eat_text("⁻");
            ahead.eat_all(is_raised_digit)
        })
    }
}

fn ends_ket(character: char) -> bool {
    matches!(character, '>' | '⟩')
}

/// What is known inside one pair of brackets.
#[derive(Clone, Copy, Default)]
struct Frame {
    /// The binders that still wait for their dot.
    binders: usize,
    is_modulus: bool,
    /// Inside `exp`, `cos` or `sin`, where π is the number.
    is_angle: bool,
    /// Directly inside `lift(…)` and the like, where `0,5` is two numbers.
    is_list: bool,
}

struct Lexer<'a> {
    rest: Cursor<'a>,
    end: usize,
    calculus: Calculus,
    frame: Frame,
    outer: Vec<Frame>,
    /// The last token, and the one before it.
    recent: [Option<Token>; 2],
}

impl Iterator for Lexer<'_> {
    type Item = (Token, Span);

    fn next(&mut self) -> Option<(Token, Span)> {
        self.rest.0 = self.rest.0.trim_start();
        let start = self.end - self.rest.0.len();
        let token = self.token(self.rest.peek()?);
        self.remember(token);
        Some((token, Span::new(start, self.end - self.rest.0.len())))
    }
}

impl Lexer<'_> {
    fn token(&mut self, first: char) -> Token {
        match first {
            '#' => {
                self.rest.eat_all(|character| character != '\n');
                Token::Comment
            }
            '0'..='9' => self.number(),
            _ if starts_name(first) => self.word(),
            _ if self.rest.eat_ket() => Token::Ket,
            _ if self.rest.eat_bra() => Token::Unreadable(Flaw::Bra),
            _ if self.rest.eat_superscript() => Token::Superscript,
            '|' if self.frame.is_modulus && self.rest.eat_text("|") => Token::Close(Bracket::Bar),
            _ => self.ligature().unwrap_or_else(|| self.symbol(first)),
        }
    }

    fn remember(&mut self, token: Token) {
        match token {
            Token::Lambda | Token::Forall => self.frame.binders += 1,
            Token::Operator(Operator::Dot) => self.frame.binders -= 1,
            Token::Open(bracket) => {
                let inner = Frame {
                    binders: 0,
                    is_modulus: bracket == Bracket::Bar,
                    is_angle: self.is_in_angle(),
                    // A calculus that lacks the word takes it for a name.
                    is_list: matches!(
                        self.recent[0],
                        Some(
                            Token::Name
                                | Token::Function(
                                    Function::Lift | Function::Vector | Function::Matrix
                                )
                        )
                    ),
                };
                self.outer.push(std::mem::replace(&mut self.frame, inner));
            }
            Token::Close(_) => self.frame = self.outer.pop().unwrap_or(self.frame),
            Token::Comment => return,
            _ => {}
        }
        self.recent = [Some(token), self.recent[0]];
    }

    fn is_in_angle(&self) -> bool {
        use Function::{Cosine, Exponential, Sine};
        self.frame.is_angle
            || matches!(self.recent[0], Some(Token::Function(Exponential | Cosine | Sine)))
    }

    fn word(&mut self) -> Token {
        let start = self.rest.0;
        self.rest.eat_all(continues_name);
        let word = spelling(&start[..start.len() - self.rest.0.len()]);
        match token::word(&word) {
            Some((token, need)) if need.is_met_by(self.calculus) => {
                if matches!(&*word, "if_" | "measure_") {
                    self.marked_name();
                }
                token
            }
            _ if word == "pi" && self.is_in_angle() => Token::Pi,
            _ => Token::Name,
        }
    }

    fn marked_name(&mut self) {
        self.rest.eat(is_double_struck);
        self.rest.eat_all(continues_name);
    }

    fn number(&mut self) -> Token {
        let fraction = |mark| move |ahead: &mut Cursor| ahead.eat_text(mark) && ahead.eat_digits();
        self.rest.eat_digits();
        let is_in_binder = self.frame.binders > 0;
        // In `\x:B^2.0 + x` the dot is the binder's.
        if is_in_binder && self.recent[0] == Some(Token::Operator(Operator::Caret)) {
            return Token::Number;
        }
        if !self.frame.is_list && self.rest.attempt(fraction(",")) {
            return Token::Unreadable(Flaw::DecimalComma);
        }
        if self.rest.eat_digit_groups() {
            return Token::Unreadable(Flaw::SpacedDigits);
        }
        if self.rest.attempt(fraction(".")) && !is_in_binder && self.rest.eat_text(".") {
            return Token::Unreadable(Flaw::TwoPoints);
        }
        // Elsewhere `2e1` is twice `e1`.
        let approximate = Some(Token::Function(Function::Approximate));
        if self.recent[0] == approximate
            || self.recent == [Some(Token::Open(Bracket::Round)), approximate]
        {
            self.rest.attempt(|ahead| {
                let has_mark = ahead.eat_text("e");
                ahead.eat(|sign| matches!(sign, '+' | '-'));
                has_mark && ahead.eat_digits()
            });
        }
        Token::Number
    }

    fn ligature(&mut self) -> Option<Token> {
        let found = LIGATURES.iter().find(|(text, _)| {
            // `⇑rest` casts `rest`.
            let splits_name =
                |ahead: &Cursor| *text == "⇑r" && ahead.peek().is_some_and(continues_name);
            self.rest.attempt(|ahead| ahead.eat_text(text) && !splits_name(ahead))
        });
        found.map(|(_, token)| *token)
    }

    fn symbol(&mut self, first: char) -> Token {
        self.rest.next();
        match first {
            '|' => self.bar(),
            '.' if self.frame.binders > 0 => Token::Operator(Operator::Dot),
            'π' if self.is_in_angle() => Token::Pi,
            'π' => {
                if self.rest.eat_text("_") {
                    self.marked_name();
                }
                Token::Measure
            }
            _ if is_double_struck(first) || first == '%' && self.rest.eat(starts_name) => {
                self.rest.eat_all(continues_name);
                Token::Marked
            }
            _ => token::symbol(first).unwrap_or(Token::Unreadable(Flaw::Character)),
        }
    }

    /// A bar that starts no ket opens a modulus, where another on its line can close it.
    fn bar(&mut self) -> Token {
        let is_spaced_ket = self.rest.attempt(|ahead| {
            ahead.eat_all(|character| is_ket_symbol(character) || matches!(character, ' ' | ','));
            ahead.eat(ends_ket)
        });
        let mut ahead = self.rest;
        ahead.eat_all(|character| !matches!(character, '|' | '\n' | '#'));
        if !is_spaced_ket && ahead.peek() == Some('|') && !ahead.eat_ket() {
            return Token::Open(Bracket::Bar);
        }
        if !is_spaced_ket {
            self.rest.eat_all(is_ket_symbol);
        }
        Token::Unreadable(Flaw::Ket)
    }
}
