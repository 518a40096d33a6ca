//! From text to tokens. What a dot, a comma, a bar or `π` is depends on where it stands, and is
//! settled here, so that the grammar never has to look ahead.

pub mod contextual;

use super::characters::{
    continues_name, is_double_struck, is_ket_symbol, is_lowered, is_raised, spelling, starts_name,
};
use super::cursor::{Cursor, ends_ket, is_space};
use super::token::{self, Bracket, Function, Keyword, LIGATURES, LexError, Operator, Token};
use crate::lang::calculus::{Calculus, Form};
use crate::lang::term::Span;

/// The prompts that are not named after a calculus.
const DIALOGUES: [&str; 4] = ["step", "prove", "quiz", "answer"];

/// The tokens of a span of the text, comments and unreadable pieces included.
pub fn tokens(text: &str, span: Span, calculus: Calculus) -> impl Iterator<Item = (Token, Span)> {
    let mut lexer = Lexer::new(calculus);
    lexer.feed(text, span);
    lexer
}

/// What is known inside one pair of brackets.
#[derive(Clone, Copy, Default)]
struct BracketState {
    /// The binders that still wait for their dot.
    binders: usize,
    is_modulus: bool,
    /// Inside `exp`, `cos` or `sin`, where π is the number.
    is_angle: bool,
    /// Directly inside `lift(…)` and the like, where `0,5` is two numbers.
    is_list: bool,
    /// Directly inside the braces of a circuit, where `..` makes a range.
    is_block: bool,
}

#[derive(Default)]
pub struct Lexer<'a> {
    rest: Cursor<'a>,
    span: Span,
    calculus: Calculus,
    frame: BracketState,
    outer: Vec<BracketState>,
    /// The last token, and the one before it.
    recent: [Option<Token>; 2],
    /// The last word was `lift`, `vector`, `matrix` or `gate`, even in a calculus that takes it for a name.
    is_list_word: bool,
    /// After a `-->`, what follows `by` is a rule.
    has_step: bool,
    /// The first word was `rule`, so that `?t` is a name.
    has_letters: bool,
    /// White space stands before the token that is being read.
    is_apart: bool,
}

impl Iterator for Lexer<'_> {
    type Item = (Token, Span);

    fn next(&mut self) -> Option<(Token, Span)> {
        self.is_apart = self.rest.eat_all(char::is_whitespace);
        let start = self.span.end - self.rest.0.len();
        let token = self.token(self.rest.peek()?);
        self.remember(token);
        Some((token, self.span.with(start, self.span.end - self.rest.0.len())))
    }
}

impl<'a> Lexer<'a> {
    pub fn new(calculus: Calculus) -> Self {
        Lexer { calculus, ..Lexer::default() }
    }

    /// Goes on in another span, with the same brackets and binders open.
    pub fn feed(&mut self, text: &'a str, span: Span) {
        (self.rest, self.span) = (Cursor(span.of(text)), span);
    }

    fn token(&mut self, first: char) -> Token {
        match first {
            '#' => {
                self.rest.eat_all(|character| character != '\n');
                Token::Comment
            }
            _ if self.awaits_rule() && self.rest.eat_rule() => Token::Name,
            _ if self.recent[0].is_none() && self.eat_prompt() => {
                Token::Unreadable(LexError::Prompt)
            }
            '?' if self.has_letters && self.eat_letter() => Token::Name,
            '0'..='9' => self.number(),
            _ if starts_name(first) => self.word(),
            '.' if self.frame.is_block && self.rest.eat_text("..") => {
                Token::Operator(Operator::Range)
            }
            '|' if self.rest.eat_ket() => Token::Ket,
            '|' if self.frame.is_modulus && self.rest.eat_text("|") => Token::Close(Bracket::Bar),
            '|' if self.rest.is_at_negative_modulus() => self.symbol(first),
            '<' | '⟨' if self.rest.eat_bra() => Token::Unreadable(LexError::Bra),
            _ if first.is_ascii() => self.ligature(first).unwrap_or_else(|| self.symbol(first)),
            _ if self.rest.eat_superscript() => Token::Superscript,
            _ if self.rest.eat_all(is_raised) => Token::Unreadable(self.raised()),
            _ if self.rest.eat_all(is_lowered) => Token::Unreadable(LexError::Lowered),
            _ => self.ligature(first).unwrap_or_else(|| self.symbol(first)),
        }
    }

    fn remember(&mut self, token: Token) {
        match token {
            Token::Lambda | Token::Forall => self.frame.binders += 1,
            Token::Operator(Operator::Dot) => self.frame.binders -= 1,
            Token::Operator(Operator::StepsTo) => self.has_step = true,
            Token::Open(bracket) => {
                let follows_word = matches!(self.recent[0], Some(Token::Name | Token::Function(_)));
                let is_call = self.recent[0] == Some(Token::Name) && !self.is_apart;
                let is_block = bracket == Bracket::Curly && self.calculus.has(Form::Quantum);
                let inner = BracketState {
                    binders: 0,
                    is_modulus: bracket == Bracket::Bar,
                    is_angle: self.is_in_angle(),
                    is_list: is_block || is_call || follows_word && self.is_list_word,
                    is_block,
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
        // `cos 2π` lacks its brackets, but holds no measurement.
        let word = match self.recent {
            [Some(Token::Number | Token::Name), word] | [word, _] => word,
        };
        self.frame.is_angle || matches!(word, Some(Token::Function(Exponential | Cosine | Sine)))
    }

    /// A line of a transcript, pasted with its prompt.
    fn eat_prompt(&mut self) -> bool {
        self.rest.attempt(|ahead| {
            let word = ahead.take_all(|own| own.is_ascii_alphanumeric() || own == '-');
            ahead.attempt(|changes| {
                changes.eat_text("[")
                    && changes.eat_all(|own| !"]\n".contains(own))
                    && changes.eat_text("]")
            });
            let is_prompt = Calculus::named(word).is_some() || DIALOGUES.contains(&word);
            let is_pasted = is_prompt && ahead.eat_text(">") && !ahead.eat_text(">");
            ahead.eat_all(|character| is_pasted && character != '\n');
            is_pasted
        })
    }

    fn eat_letter(&mut self) -> bool {
        self.rest.attempt(|ahead| ahead.eat_text("?") && ahead.eat_all(continues_name))
    }

    fn awaits_rule(&self) -> bool {
        self.has_step && self.recent[0] == Some(Token::Keyword(Keyword::By))
    }

    fn raised(&self) -> LexError {
        match self.recent {
            [Some(Token::Name), Some(Token::Lambda | Token::Name)] if self.frame.binders > 0 => {
                LexError::RaisedType
            }
            _ => LexError::Raised,
        }
    }

    fn word(&mut self) -> Token {
        let word = spelling(self.rest.take_all(continues_name));
        self.has_letters |= self.recent[0].is_none() && word == "rule";
        self.is_list_word = matches!(&*word, "lift" | "vector" | "matrix" | "gate");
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
        self.rest.eat_digits();
        let is_in_binder = self.frame.binders > 0;
        // In `\x:B^2.0 + x` the dot is the binder's.
        if is_in_binder && self.recent[0] == Some(Token::Operator(Operator::Caret)) {
            return Token::Number;
        }
        if let Some(flaw) = self.rest_of_number(is_in_binder) {
            return Token::Unreadable(flaw);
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

    /// Reads what follows the whole part, and says what is wrong with it.
    fn rest_of_number(&mut self, is_in_binder: bool) -> Option<LexError> {
        let (rest, is_in_list) = (&mut self.rest, self.frame.is_list);
        if !is_in_list && (rest.eat_digit_groups(|mark| mark == ',') || rest.eat_fraction(",")) {
            rest.eat_fraction(".");
            return Some(LexError::Comma);
        }
        if !is_in_list && rest.eat_digit_groups(is_space) {
            return Some(LexError::SpacedDigits);
        }
        let has_point = rest.eat_fraction(".");
        let scales = |ahead: &mut Cursor| {
            ahead.eat_text(".") && !ahead.is_at_line_end() && ahead.peek() != Some('.')
        };
        match has_point {
            _ if rest.eat_percent() => Some(LexError::Percent),
            _ if is_in_binder => None,
            true => rest.attempt(scales).then_some(LexError::TwoPoints),
            false => rest.eat_spaced_fraction().then_some(LexError::SpacedPoint),
        }
    }

    fn has_factor(&self) -> bool {
        use Token::{Close, Ket, Name, Number, Pi, Superscript};
        matches!(self.recent[0], Some(Name | Number | Superscript | Pi | Ket | Close(_)))
    }

    /// A dot that no binder waits for scales, where it stands between two things.
    fn free_dot(&mut self) -> Token {
        if self.rest.is_at_line_end() {
            Token::Unreadable(LexError::FullStop)
        } else if (self.is_apart || !self.has_factor()) && self.rest.eat_digits() {
            Token::Unreadable(LexError::LeadingPoint)
        } else {
            Token::Operator(Operator::Times)
        }
    }

    fn ligature(&mut self, first: char) -> Option<Token> {
        let first_byte = first.encode_utf8(&mut [0; 4]).bytes().next();
        let mut fitting = LIGATURES.iter().filter(|(text, _)| text.bytes().next() == first_byte);
        fitting.find_map(|&(text, token)| {
            // `⇑rest` casts `rest`.
            let splits_name =
                |ahead: &Cursor| text == "⇑r" && ahead.peek().is_some_and(continues_name);
            self.rest.attempt(|ahead| ahead.eat_text(text) && !splits_name(ahead)).then_some(token)
        })
    }

    fn symbol(&mut self, first: char) -> Token {
        self.rest.next();
        match first {
            '|' => self.bar(),
            '.' if self.frame.binders > 0 => Token::Operator(Operator::Dot),
            '.' => self.free_dot(),
            '≈' if self.has_factor() && self.rest.peek().is_some_and(is_space) => {
                Token::Unreadable(LexError::InfixApproximate)
            }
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
            _ => token::symbol(first).unwrap_or(Token::Unreadable(LexError::Character)),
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
        Token::Unreadable(LexError::Ket)
    }
}
