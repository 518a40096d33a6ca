//! How the parser goes on after a mistake. A part that is missing is reported and then taken as
//! read, so no part fails once it has begun, and the mistakes after the first are found too.

use chumsky::extra::SimpleState;
use chumsky::input::{MappedInput, Stream};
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

/// The input owns its tokens, so that a parser outlives the text that it reads.
type TokenInput = MappedInput<'static, Token, Span, Stream<std::vec::IntoIter<(Token, Span)>>>;
type Extra = extra::Full<Unexpected, SimpleState<Depth>, ()>;

/// A parser of tokens.
pub trait TokenParser<Output>:
    Parser<'static, TokenInput, Output, Extra> + Clone + 'static
{
}
impl<O, P: Parser<'static, TokenInput, O, Extra> + Clone + 'static> TokenParser<O> for P {}

/// A parser that takes all of its input.
pub struct Whole<Output>(Boxed<'static, 'static, TokenInput, Output, Extra>);

/// Holds the parser to the limit on nesting.
pub struct Depth {
    budget: Budget,
    level: u64,
    stop: Option<(Stop, Span)>,
}

/// The part, and nothing after it.
pub fn whole<O: 'static>(part: impl TokenParser<O>) -> Whole<O> {
    let end = end().labelled(Expected::End).recover_with(via_parser(any().repeated()));
    Whole(part.then_ignore(end).boxed())
}

impl<Output> Whole<Output> {
    /// What could be read, and the mistakes in it; or the place at which reading was stopped.
    pub fn parse(
        &self,
        tokens: Vec<(Token, Span)>,
        end: Span,
        budget: &Budget,
    ) -> Result<(Option<Output>, Vec<Unexpected>), (Stop, Span)> {
        let input: TokenInput = Stream::from_iter(tokens).map(end, |token| token);
        let mut depth = SimpleState(Depth { budget: budget.clone(), level: 0, stop: None });
        let parsed = self.0.parse_with_state(input, &mut depth).into_output_errors();
        depth.stop.map_or(Ok(parsed), Err)
    }
}

/// The part, one level further in. Past the limit, the rest of the input is given up.
pub fn nested(part: impl TokenParser<Tree>) -> impl TokenParser<Tree> {
    custom::<_, TokenInput, _, Extra>(move |input| {
        let outer = input.state().level;
        if let Err(stop) = input.state().budget.allow(Limit::Nesting, outer) {
            let start = input.cursor();
            input.next();
            let span = input.span_since(&start);
            input.state().stop.get_or_insert((stop, span));
            while input.next().is_some() {}
            return Ok(Tree::default());
        }
        input.state().level += 1;
        let tree = deep(|| input.parse(&part));
        input.state().level = outer;
        tree
    })
}

/// The variables of one binder. Each is a level, as if it had a binder of its own: the body
/// counts the first, and the others count until the part around the binder ends.
pub fn variables<O: 'static>(variable: impl TokenParser<O>) -> impl TokenParser<Option<Vec<O>>> {
    let variables = variable.repeated().at_least(1).collect::<Vec<O>>();
    let counted = variables.map_with(|variables, extra| {
        extra.state().level += variables.len() as u64 - 1;
        variables
    });
    expect(counted, Expected::Name)
}

/// A part that must be there: where it is not, that is reported and it yields nothing.
pub fn expect<O: 'static>(
    part: impl TokenParser<O>,
    expected: Expected,
) -> impl TokenParser<Option<O>> {
    part.map(Some).labelled(expected).recover_with(via_parser(empty().map(|()| None)))
}

pub fn required(part: impl TokenParser<Tree>) -> impl TokenParser<Tree> {
    expect(part, Expected::Operand).map(Option::unwrap_or_default)
}

/// A part after a token that must be there. Where the token comes late, the part is read for its
/// mistakes alone.
pub fn introduced<O: 'static>(
    token: Token,
    expected: Expected,
    part: impl TokenParser<O>,
) -> impl TokenParser<Option<O>> {
    let part = just(token).ignore_then(part).boxed();
    let landmarks = [token, Token::Keyword(Keyword::Else), Token::Operator(Operator::Equals)];
    let late = skip_to(landmarks).then(part.clone().or_not()).map(|_| None);
    part.map(Some).labelled(expected).recover_with(via_parser(late))
}

/// The part between brackets, which are known to be paired. What is left over in them is skipped.
pub fn inside<O: 'static>(bracket: Bracket, part: impl TokenParser<O>) -> impl TokenParser<O> {
    let close = just(Token::Close(bracket));
    let late = skip_to([]).ignore_then(close);
    let close = close.labelled(Expected::Closing(bracket)).recover_with(via_parser(late));
    part.delimited_by(just(Token::Open(bracket)), close)
}

/// Stops before a landmark, or else at the end of the brackets that it starts in.
fn skip_to<const N: usize>(landmarks: [Token; N]) -> impl TokenParser<()> {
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

impl chumsky::error::Error<'static, TokenInput> for Unexpected {
    /// Of the parts that failed at one token, the last is the one that had to be there.
    fn merge(self, later: Self) -> Self {
        later
    }
}

impl<Label: Into<Expected>> LabelError<'static, TokenInput, Label> for Unexpected {
    fn expected_found<Labels: IntoIterator<Item = Label>>(
        _: Labels,
        found: Option<MaybeRef<'static, Token>>,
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
