//! The words that are keywords only where nothing else can be meant. Elsewhere they are names, as
//! they were before the language had these forms.

use crate::lang::calculus::Form;
use crate::lang::term::Span;
use crate::syntax::characters::spelling;
use crate::syntax::scope::Scope;
use crate::syntax::token::{Bracket, Keyword, Operator, Token};

/// The tokens with those words marked, and a `;` for each line break between two gates of a
/// circuit. Their brackets must be paired.
pub fn marked(tokens: &[(Token, Span)], text: &str, scope: &Scope) -> Vec<(Token, Span)> {
    let (marked, level, outer, closed, bound, is_binding) = Default::default();
    let mut marker =
        Marker { tokens, text, scope, marked, level, outer, closed, bound, is_binding };
    let mut index = 0;
    while index < tokens.len() {
        index += marker.pass(index);
    }
    marker.marked
}

/// What is known inside one pair of brackets.
#[derive(Default)]
struct Enclosure {
    /// The place, among the marked tokens, of the one before the opening bracket.
    head: usize,
    is_circuit: bool,
    /// The places of each `let` that waits for its `in`.
    lets: Vec<usize>,
}

struct Marker<'a> {
    tokens: &'a [(Token, Span)],
    text: &'a str,
    scope: &'a Scope,
    marked: Vec<(Token, Span)>,
    level: Enclosure,
    outer: Vec<Enclosure>,
    /// The head of the brackets that closed last.
    closed: usize,
    /// Which of `in`, `up`, `to` and `phase` some binder has named so far.
    bound: Vec<&'static str>,
    /// Between a `λ` and the end of its names.
    is_binding: bool,
}

impl Marker<'_> {
    /// Gives the number of tokens that it has dealt with.
    fn pass(&mut self, index: usize) -> usize {
        let (token, span) = self.tokens[index];
        self.end_instruction(index);
        if self.is_up_to_phase(index) {
            let span = span.to(self.tokens[index + 2].1);
            self.marked.push((Token::Keyword(Keyword::UpToPhase), span));
            return 3;
        }
        match token {
            Token::Keyword(Keyword::Let) => self.level.lets.push(self.marked.len()),
            Token::Lambda => self.is_binding = true,
            Token::Operator(Operator::Dot | Operator::Colon) => self.is_binding = false,
            _ => {}
        }
        let token = match token {
            Token::Open(bracket) => Token::Open(self.open(bracket)),
            Token::Close(bracket) => Token::Close(self.close(bracket)),
            Token::Name => self.keyword(index).map_or(token, Token::Keyword),
            Token::Measure if self.is_pi(index) => Token::Pi,
            _ => token,
        };
        self.marked.push((token, span));
        1
    }

    fn open(&mut self, bracket: Bracket) -> Bracket {
        let follows_circuit = self.last() == Some(Token::Close(Bracket::Round))
            && self.scope.calculus().has(Form::Quantum)
            && self.spells(self.marked[self.closed].1, "circuit");
        let is_circuit = bracket == Bracket::Curly && (follows_circuit || self.level.is_circuit);
        if is_circuit && follows_circuit {
            self.marked[self.closed].0 = Token::Keyword(Keyword::Circuit);
        }
        let inner =
            Enclosure { head: self.marked.len().saturating_sub(1), is_circuit, lets: vec![] };
        self.outer.push(std::mem::replace(&mut self.level, inner));
        if is_circuit { Bracket::Block } else { bracket }
    }

    fn close(&mut self, bracket: Bracket) -> Bracket {
        let inner = std::mem::replace(&mut self.level, self.outer.pop().unwrap_or_default());
        self.closed = inner.head;
        if inner.is_circuit { Bracket::Block } else { bracket }
    }

    fn keyword(&mut self, index: usize) -> Option<Keyword> {
        if self.is_binding {
            let word = ["in", "up", "to", "phase"].into_iter().find(|own| self.is(index, own));
            self.bound.extend(word.filter(|word| !self.bound.contains(word)));
            return None;
        }
        let starts_instruction =
            matches!(self.last(), Some(Token::Open(_) | Token::Operator(Operator::Semicolon)));
        let before_last = self.marked.iter().nth_back(1).map(|(token, _)| *token);
        match self.level.is_circuit {
            true if starts_instruction => {
                (self.is(index, "for") && self.is(index + 2, "in")).then_some(Keyword::For)
            }
            true if before_last == Some(Token::Keyword(Keyword::For)) => Some(Keyword::In),
            true if self.is(index, "on") && self.follows_operand() => Some(Keyword::On),
            _ if self.is(index, "in") => self.end_let(index).then_some(Keyword::In),
            _ => self.is_unitary(index).then_some(Keyword::Unitary),
        }
    }

    /// Whether this `in` ends the innermost `let`, which it then marks as part of a term.
    fn end_let(&mut self, index: usize) -> bool {
        let Some(&start) = self.level.lets.last() else { return false };
        // `let x = t in r` is also a definition, where `in` can be a name.
        let is_free = self.scope.calculus().has(Form::FreeVariable) && self.at(index + 1).is_none();
        let has_parameters =
            self.at(1) == Some(Token::Name) && self.at(2) == Some(Token::Open(Bracket::Round));
        let is_definition = start == 0 && (self.is_name("in") || is_free || has_parameters);
        if is_definition || !self.follows_operand() {
            return false;
        }
        self.level.lets.pop();
        self.marked[start].0 = Token::Keyword(Keyword::LocalLet);
        true
    }

    /// `assert unitary f`. With a relation after it, the word may be the start of a term.
    fn is_unitary(&self, index: usize) -> bool {
        use Operator::{Below, Colon, Equals, StepsTo, Tilde};
        if index != 1 || !self.is_claim() || !self.is(index, "unitary") {
            return false;
        }
        let (mut depth, mut binders) = (0, 0);
        !self.tokens.iter().any(|(token, _)| {
            match token {
                Token::Open(_) => depth += 1,
                Token::Close(_) => depth -= 1,
                Token::Lambda | Token::Forall => binders += 1,
                Token::Operator(Operator::Dot) => binders -= 1,
                _ => {}
            }
            let relates =
                matches!(token, Token::Operator(Below | Colon | Equals | StepsTo | Tilde));
            relates && depth == 0 && binders == 0
        })
    }

    fn is_up_to_phase(&self, index: usize) -> bool {
        let words = ["up", "to", "phase"];
        self.outer.is_empty()
            && (index..).zip(words).all(|(index, word)| self.is(index, word))
            && matches!(self.at(index + 3), None | Some(Token::Keyword(Keyword::With)))
            && self.is_claim()
            && self.scope.calculus().has(Form::Quantum)
            && !words.iter().all(|word| self.is_name(word))
    }

    /// `π` is the number where nothing follows for it to measure.
    fn is_pi(&self, index: usize) -> bool {
        let operand = match (self.at(index + 1), self.at(index + 2)) {
            (Some(Token::Superscript), next) => next,
            (Some(Token::Operator(Operator::Caret)), Some(Token::Number)) => self.at(index + 3),
            (Some(Token::Operator(Operator::Caret)), _) => return false,
            (next, _) => next,
        };
        let ends = match operand {
            None | Some(Token::Operator(_) | Token::Close(_)) => true,
            Some(Token::Keyword(word)) => !matches!(word, Keyword::If | Keyword::Let),
            _ => self.is(index + 1, "in") && !self.is_name("in"),
        };
        ends && self.spells(self.tokens[index].1, "π") && self.scope.calculus().has(Form::Scaling)
    }

    /// A line break ends an instruction unless it must go on, and so does the end of a loop.
    fn end_instruction(&mut self, index: usize) {
        let Some(&(last, before)) = self.marked.last().filter(|_| self.level.is_circuit) else {
            return;
        };
        let (token, span) = self.tokens[index];
        let goes_on = match token {
            Token::Operator(operator) => operator != Operator::Minus,
            Token::Keyword(word) => matches!(word, Keyword::Then | Keyword::Else),
            Token::Close(_) | Token::Open(Bracket::Curly) => true,
            _ => self.is(index, "on"),
        };
        let is_break = before.with(before.end, span.start).of(self.text).contains('\n');
        let ends_loop = last == Token::Close(Bracket::Block);
        if !goes_on && self.follows_operand() && (is_break || ends_loop) {
            let end = before.with(before.end, before.end);
            self.marked.push((Token::Operator(Operator::Semicolon), end));
        }
    }

    fn follows_operand(&self) -> bool {
        use Token::{Keyword, Lambda, Open, Operator};
        !matches!(self.last(), None | Some(Keyword(_) | Lambda | Open(_) | Operator(_)))
    }

    fn is_claim(&self) -> bool {
        matches!(self.at(0), Some(Token::Keyword(Keyword::Assert | Keyword::Refute)))
    }

    /// Whether a declaration or a binder has given the word a meaning.
    fn is_name(&self, word: &'static str) -> bool {
        self.bound.contains(&word) || self.scope.meaning(&word.into()).is_some()
    }

    fn last(&self) -> Option<Token> {
        self.marked.last().map(|(token, _)| *token)
    }

    fn at(&self, index: usize) -> Option<Token> {
        self.tokens.get(index).map(|(token, _)| *token)
    }

    fn is(&self, index: usize, word: &str) -> bool {
        matches!(self.tokens.get(index), Some((Token::Name, span)) if self.spells(*span, word))
    }

    fn spells(&self, span: Span, word: &str) -> bool {
        spelling(span.of(self.text)) == word
    }
}
