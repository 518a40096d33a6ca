//! How the parser goes on after a mistake. A part that is missing is reported and then taken as
//! read, so no part fails once it has begun, and the mistakes after the first are found too.

use std::cell::Cell;

use chumsky::input::MappedInput;
use chumsky::label::LabelError;
use chumsky::prelude::*;
use chumsky::util::MaybeRef;

use super::mistake::{Expected, Unexpected};
use super::token::{Bracket, Keyword, Operator, Token};
use super::tree::Tree;
use crate::base::limit::{Budget, Limit, Stop};
use crate::base::source::SourceId;
use crate::base::stack::deep;
use crate::lang::term::Span;

type TokenInput<'a> = MappedInput<'a, Token, Span, &'a [(Token, Span)]>;
type Extra = extra::Err<Unexpected>;

/// A parser of tokens.
pub trait TokenParser<'a, Output>: Parser<'a, TokenInput<'a>, Output, Extra> + Clone + 'a {}
impl<'a, O, P: Parser<'a, TokenInput<'a>, O, Extra> + Clone + 'a> TokenParser<'a, O> for P {}

/// Holds the parser to the limit on nesting.
pub struct Depth<'a> {
    budget: &'a Budget,
    level: Cell<u64>,
    pub stop: Cell<Option<(Stop, Span)>>,
}

impl<'a> Depth<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Depth { budget, level: Cell::new(0), stop: Cell::new(None) }
    }

    /// The part, one level further in. Past the limit, the rest of the input is given up.
    pub fn nested(&'a self, part: impl TokenParser<'a, Tree>) -> impl TokenParser<'a, Tree> {
        custom(move |input| {
            if let Err(stop) = self.budget.allow(Limit::Nesting, self.level.get()) {
                let start = input.cursor();
                input.next();
                let span = input.span_since(&start);
                self.stop.set(self.stop.get().or(Some((stop, span))));
                while input.next().is_some() {}
                return Ok(Tree::default());
            }
            let outer = self.level.replace(self.level.get() + 1);
            let tree = deep(|| input.parse(&part));
            self.level.set(outer);
            tree
        })
    }

    /// The variables of one binder. Each is a level, as if it had a binder of its own: the body
    /// counts the first, and the others count until the part around the binder ends.
    pub fn variables<O: 'a>(
        &'a self,
        variable: impl TokenParser<'a, O>,
    ) -> impl TokenParser<'a, Option<Vec<O>>> {
        let variables = variable.repeated().at_least(1).collect().map(|variables: Vec<O>| {
            self.level.update(|level| level + variables.len() as u64 - 1);
            variables
        });
        expect(variables, Expected::Name)
    }
}

/// The part, and nothing after it.
pub fn whole<'a, O: 'a>(part: impl TokenParser<'a, O>) -> impl TokenParser<'a, O> {
    part.then_ignore(end().labelled(Expected::End).recover_with(via_parser(any().repeated())))
}

/// A part that must be there: where it is not, that is reported and it yields nothing.
pub fn expect<'a, O: 'a>(
    part: impl TokenParser<'a, O>,
    expected: Expected,
) -> impl TokenParser<'a, Option<O>> {
    part.map(Some).labelled(expected).recover_with(via_parser(empty().map(|()| None)))
}

pub fn required<'a>(part: impl TokenParser<'a, Tree>) -> impl TokenParser<'a, Tree> {
    expect(part, Expected::Operand).map(Option::unwrap_or_default)
}

/// A part after a token that must be there. Where the token comes late, the part is read for its
/// mistakes alone.
pub fn introduced<'a, O: 'a>(
    token: Token,
    expected: Expected,
    part: impl TokenParser<'a, O>,
) -> impl TokenParser<'a, Option<O>> {
    let part = just(token).ignore_then(part).boxed();
    let landmarks = [token, Token::Keyword(Keyword::Else), Token::Operator(Operator::Equals)];
    let late = skip_to(landmarks).then(part.clone().or_not()).map(|_| None);
    part.map(Some).labelled(expected).recover_with(via_parser(late))
}

/// The part between brackets, which are known to be paired. What is left over in them is skipped.
pub fn inside<'a, O: 'a>(
    bracket: Bracket,
    part: impl TokenParser<'a, O>,
) -> impl TokenParser<'a, O> {
    let close = just(Token::Close(bracket));
    let late = skip_to([]).ignore_then(close);
    let close = close.labelled(Expected::Closing(bracket)).recover_with(via_parser(late));
    part.delimited_by(just(Token::Open(bracket)), close)
}

/// Stops before a landmark, or else at the end of the brackets that it starts in.
fn skip_to<'a, const N: usize>(landmarks: [Token; N]) -> impl TokenParser<'a, ()> {
    custom(move |input| {
        let mut open = 0_usize;
        while let Some(token) = input.peek() {
            match token {
                Token::Close(_) if open > 0 => open -= 1,
                Token::Close(_) => break,
                Token::Open(_) => open += 1,
                _ if open == 0 && landmarks.contains(&token) => break,
                _ => {}
            }
            input.skip();
        }
        Ok(())
    })
}

impl chumsky::span::Span for Span {
    type Context = SourceId;
    type Offset = usize;

    fn new(source: SourceId, range: std::ops::Range<usize>) -> Span {
        Span { source, start: range.start, end: range.end }
    }

    fn context(&self) -> SourceId {
        self.source
    }

    fn start(&self) -> usize {
        self.start
    }

    fn end(&self) -> usize {
        self.end
    }
}

impl<'a> chumsky::error::Error<'a, TokenInput<'a>> for Unexpected {
    /// Of the parts that failed at one token, the last is the one that had to be there.
    fn merge(self, later: Self) -> Self {
        later
    }
}

impl<'a, Label: Into<Expected>> LabelError<'a, TokenInput<'a>, Label> for Unexpected {
    fn expected_found<Labels: IntoIterator<Item = Label>>(
        _: Labels,
        found: Option<MaybeRef<'a, Token>>,
        span: Span,
    ) -> Self {
        Unexpected { expected: Expected::End, found: found.map(|token| *token), span }
    }

    fn label_with(&mut self, label: Label) {
        self.expected = label.into();
    }
}

impl From<chumsky::DefaultExpected<'_, Token>> for Expected {
    fn from(_: chumsky::DefaultExpected<'_, Token>) -> Expected {
        Expected::End
    }
}
