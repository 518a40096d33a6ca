//! Pairs the brackets before parsing, so that one left open costs one message and linear time.

use super::mistake::Mistake;
use super::token::Token;
use crate::lang::term::Span;

/// The tokens with every bracket paired. A closing one that was missing is put at `end`.
pub fn balanced(
    tokens: impl Iterator<Item = (Token, Span)>,
    end: Span,
    mistakes: &mut Vec<(Span, Mistake)>,
) -> Vec<(Token, Span)> {
    let (mut paired, mut open) = (Vec::new(), Vec::new());
    for (mut token, span) in tokens {
        match token {
            Token::Open(bracket) => open.push((bracket, span)),
            Token::Close(found) => {
                let Some((bracket, opening)) = open.pop() else {
                    mistakes.push((span, Mistake::Unopened));
                    continue;
                };
                if bracket != found {
                    mistakes.push((span, Mistake::Mismatched { bracket, opening }));
                    token = Token::Close(bracket);
                }
            }
            _ => {}
        }
        paired.push((token, span));
    }
    mistakes.extend(open.last().map(|(bracket, span)| (*span, Mistake::Unclosed(*bracket))));
    paired.extend(open.iter().rev().map(|(bracket, _)| (Token::Close(*bracket), end)));
    paired
}
