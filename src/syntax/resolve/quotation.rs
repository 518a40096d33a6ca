//! The words of a circuit that has loops or ranges, kept so that it prints as it was written.

use super::Resolver;
use crate::lang::term::{Lexeme, Quotation, Span};
use crate::syntax::characters::{digits, plain};
use crate::syntax::lexer::{self, contextual};
use crate::syntax::token::{Bracket, Function, Keyword, Operator, Token};
use crate::syntax::tree::{CircuitLine, Syntax, Tree};

impl Resolver<'_> {
    /// None where the gates say as much, or the words would not mean the same outside this place.
    pub(super) fn quotation(&self, block: &Tree, span: Span) -> Option<Quotation> {
        let Syntax::Block(instructions) = &block.node else { return None };
        let is_unrolled = |instruction: &CircuitLine| match instruction {
            CircuitLine::On { places, .. } => places.iter().any(|own| own.last.is_some()),
            _ => true,
        };
        if self.is_in_family || !instructions.iter().any(is_unrolled) {
            return None;
        }
        let (text, scope) = (self.reader.text, self.reader.scope);
        let tokens = lexer::tokens(text, span, self.calculus);
        let tokens: Vec<_> = tokens.filter(|(token, _)| *token != Token::Comment).collect();
        let (mut lexemes, mut end) = (Vec::new(), span.start);
        for (token, place) in contextual::marked(&tokens, text, scope) {
            let is_tight = matches!(token, Token::Operator(Operator::Semicolon | Operator::Comma));
            lexemes.extend((end < place.start && !is_tight).then_some(Lexeme::Space));
            lexemes.push(self.lexeme(token, place)?);
            end = place.end;
        }
        Some(Quotation { lexemes, declarations: scope.declarations() })
    }

    /// Only gates by name and arithmetic are kept.
    fn lexeme(&self, token: Token, place: Span) -> Option<Lexeme> {
        use Operator::{Caret, Comma, Divide, Minus, Plus, Times};
        Some(match token {
            Token::Name => {
                let name = Some(self.name(place)).filter(|name| name.as_str() != "it")?;
                (!self.is_local(&name)).then_some(Lexeme::Name(name))?
            }
            Token::Number => Lexeme::Number(digits(self.written(place))),
            Token::Pi => Lexeme::Symbol('π'),
            Token::Keyword(Keyword::Circuit) => Lexeme::Keyword("circuit"),
            Token::Keyword(Keyword::For) => Lexeme::Keyword("for"),
            Token::Keyword(Keyword::In) => Lexeme::Keyword("in"),
            Token::Keyword(Keyword::On) => Lexeme::Keyword("on"),
            Token::Function(Function::Lift) => Lexeme::Keyword("lift"),
            Token::Operator(Operator::Semicolon) => Lexeme::Symbol(';'),
            Token::Operator(Operator::Then) => Lexeme::Symbol('≫'),
            Token::Operator(Operator::Range) => Lexeme::Symbol('…'),
            Token::Operator(Times) => Lexeme::Symbol('·'),
            Token::Operator(Plus | Minus | Divide | Caret | Comma)
            | Token::Open(Bracket::Round | Bracket::Block)
            | Token::Close(Bracket::Round | Bracket::Block) => {
                Lexeme::Symbol(plain(self.written(place).chars().next()?))
            }
            _ => return None,
        })
    }
}
