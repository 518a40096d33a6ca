//! The way in: a span of text becomes a statement, a term, a type or a judgement.

use rustc_hash::FxHashSet;

use super::grammar::{GRAMMAR, Grammar};
use super::mistake::{Mistake, Unexpected, pasted_latex};
use super::recovery::Whole;
use super::resolve::Resolver;
use super::scope::Semantics;
use super::statement::{Goal, Located, Statement};
use super::token::{Operator, Token};
use super::tree::Tree;
use super::{brackets, latex, lexer};
use crate::base::limit::{Budget, Limit, Stop};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::{Context, Query};
use crate::lang::term::{Span, Term, Type};
use crate::syntax::scope::Scope;

/// The most mistakes that one statement is told of.
pub const MOST_REPORTS: usize = 10;

/// There is one diagnostic for each separate mistake, in the order of the text.
pub(super) type Read<T> = Result<T, Vec<Diagnostic>>;

/// Reads parts of one source text.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub text: &'a str,
    pub scope: &'a Scope,
    pub budget: &'a Budget,
    /// Without it, the notation that depends on a type cannot be read.
    pub semantics: Option<&'a dyn Semantics>,
}

impl<'a> Reader<'a> {
    #[cfg(test)]
    pub fn new(text: &'a str, scope: &'a Scope, budget: &'a Budget) -> Reader<'a> {
        Reader { text, scope, budget, semantics: None }
    }

    pub fn statement(&self, span: Span) -> Read<Statement> {
        let reading = self.start(span);
        if self.is_rule(&reading.tokens) {
            let mistakes = reading.diagnostics(&[]);
            let rule =
                if mistakes.is_empty() { self.rule(&reading.tokens, span) } else { Err(mistakes) };
            return rule.map(Statement::Declare);
        }
        reading.finish(|grammar| &grammar.sentence, Resolver::statement)
    }

    /// The mistakes of syntax in a term or a type, whatever its names mean.
    pub fn check_syntax(&self, span: Span) -> Read<()> {
        self.start(span).finish(|grammar| &grammar.typing, |_, _| Some(()))
    }

    /// A term in which the variables of the context are free.
    pub fn term(&self, span: Span, context: &Context) -> Read<Term> {
        self.start(span).term(context)
    }

    pub fn ty(&self, span: Span) -> Read<Located<Type>> {
        self.start(span).finish(|grammar| &grammar.tree, Resolver::located_type)
    }

    /// `t`, `t : T` or `x : U |- t : T`.
    pub fn query(&self, span: Span) -> Read<Query> {
        let reading = self.start(span);
        match reading.has(Operator::Turnstile) {
            true => reading.finish(|grammar| &grammar.sequent, Resolver::query),
            false => reading.finish(|grammar| &grammar.typing, Resolver::query),
        }
    }

    pub fn subtyping(&self, span: Span) -> Read<(Located<Type>, Located<Type>)> {
        let resolve = |resolver: &mut Resolver, (left, right): &(Tree, Tree)| {
            resolver.located_type(left).zip(resolver.located_type(right))
        };
        self.start(span).finish(|grammar| &grammar.subtyping, resolve)
    }

    pub fn goal(&self, span: Span) -> Read<Goal> {
        if self.start(span).has(Operator::Below) {
            self.subtyping(span).map(|(left, right)| Goal::Subtyping(left, right))
        } else {
            self.query(span).map(Goal::Typing)
        }
    }

    /// The term that some of a statement's tokens make.
    pub(super) fn term_of(&self, tokens: Vec<(Token, Span)>, context: &Context) -> Read<Term> {
        self.over(tokens).term(context)
    }

    /// The tree of tokens that are known to make one.
    pub(super) fn tree_of(&self, tokens: Vec<(Token, Span)>) -> Tree {
        let parsed = self.over(tokens).parse(|grammar| &grammar.tree);
        parsed.ok().and_then(|(tree, _)| tree).unwrap_or_default()
    }

    fn over(&self, tokens: Vec<(Token, Span)>) -> Reading<'a> {
        let last = tokens.last().map(|(_, span)| *span).unwrap_or_default();
        let end = last.with(last.end, last.end);
        Reading { reader: *self, tokens, end, mistakes: Vec::new(), stop: None }
    }

    /// Nothing is built until all of it is known to fit in memory.
    fn check_length(&self, span: Span) -> Result<(), (Stop, Span)> {
        if span.of(self.text).len() as u64 * HEAVIEST <= self.budget.limits.get(Limit::Statement) {
            return self.budget.proceed().map_err(|stop| (stop, span));
        }
        let mut symbols = 0;
        lexer::tokens(self.text, span, self.scope.calculus()).try_for_each(|(token, place)| {
            symbols += weight(token, place.of(self.text));
            self.budget.allow(Limit::Statement, symbols).map_err(|stop| (stop, place))
        })
    }

    fn start(&self, span: Span) -> Reading<'a> {
        let end = span.with(span.end, span.end);
        let mut mistakes = Vec::new();
        let tokens = lexer::tokens(self.text, span, self.scope.calculus());
        let tokens = tokens.filter(|(token, _)| *token != Token::Comment);
        let stop = self.check_length(span).err();
        let tokens = tokens.take_while(|_| stop.is_none());
        let tokens = brackets::balanced(tokens, end, &mut mistakes);
        let tokens = lexer::contextual::marked(&tokens, self.text, self.scope);
        mistakes.extend(tokens.iter().filter_map(|(token, span)| match token {
            Token::Unreadable(flaw) => Some((*span, Mistake::Unreadable(*flaw))),
            _ => None,
        }));
        Reading { reader: *self, tokens, end, mistakes, stop }
    }
}

/// The most weight that one byte can have.
const HEAVIEST: u64 = 4;

/// About the kilobytes that a token takes, once it is part of a typed term.
fn weight(token: Token, written: &str) -> u64 {
    match token {
        Token::Comment => 0,
        Token::Ket => written.chars().count() as u64 + 1,
        Token::Name | Token::Null | Token::Error => HEAVIEST,
        _ => 1,
    }
}

/// A span that has been cut into tokens.
struct Reading<'a> {
    reader: Reader<'a>,
    tokens: Vec<(Token, Span)>,
    end: Span,
    mistakes: Vec<(Span, Mistake)>,
    /// Why, and where, it was not cut to its end.
    stop: Option<(Stop, Span)>,
}

impl<'a> Reading<'a> {
    fn has(&self, operator: Operator) -> bool {
        self.tokens.iter().any(|(token, _)| *token == Token::Operator(operator))
    }

    fn term(&self, context: &Context) -> Read<Term> {
        self.finish(|grammar| &grammar.tree, |resolver, tree| resolver.term_in(context, tree))
    }

    fn parse<Parsed>(
        &self,
        part: fn(&Grammar) -> &Whole<Parsed>,
    ) -> Result<(Option<Parsed>, Vec<Unexpected>), (Stop, Span)> {
        self.stop.map_or(Ok(()), Err)?;
        let (tokens, budget) = (self.tokens.clone(), self.reader.budget);
        GRAMMAR.with(|grammar| part(grammar).parse(tokens, self.end, budget))
    }

    fn finish<Parsed, T>(
        &self,
        part: fn(&Grammar) -> &Whole<Parsed>,
        resolve: impl FnOnce(&mut Resolver<'a>, &Parsed) -> Option<T>,
    ) -> Read<T> {
        let (parsed, errors) = self.parse(part).map_err(|(stop, span)| {
            vec![Diagnostic::from(stop).label(span, "reading stopped here")]
        })?;
        let mut resolver = Resolver::new(self.reader, self.diagnostics(&errors));
        let meaning = parsed.and_then(|parsed| resolve(&mut resolver, &parsed));
        let (warnings, problems) = (std::mem::take(&mut resolver.warnings), resolver.problems());
        let latex = latex::commands(self.reader.text, &self.tokens);
        if latex.iter().any(|command| command.is_certain || !problems.is_empty()) {
            return Err(vec![pasted_latex(&latex)]);
        }
        if let Some(semantics) = self.reader.semantics.filter(|_| problems.is_empty()) {
            warnings.into_iter().for_each(|warning| semantics.warn(warning));
        }
        meaning.filter(|_| problems.is_empty()).ok_or(problems)
    }

    /// One for each place where there is a mistake, and for each piece that cannot be read.
    fn diagnostics(&self, errors: &[Unexpected]) -> Vec<Diagnostic> {
        let mut mistakes = self.mistakes.clone();
        // What is missing at the end most likely follows from an earlier mistake, if any.
        let is_first = mistakes.is_empty();
        let errors = errors.iter().enumerate().filter_map(|(index, error)| {
            let is_at_end = error.found.is_none() || error.span == self.end;
            let follows = is_at_end && !(is_first && index == 0) && !self.ends_in_operator();
            let span = if is_at_end { self.end } else { error.span };
            let before = self.tokens.partition_point(|(_, own)| own.start < span.start);
            let after = self.tokens[..before].last().map(|(_, span)| *span);
            let error = Unexpected { found: error.found.filter(|_| !is_at_end), span, ..*error };
            (!follows).then_some((span, Mistake::Unexpected { error, after }))
        });
        mistakes.extend(errors);
        mistakes.sort_by_key(|(span, _)| span.start);
        mistakes.dedup_by_key(|(span, _)| span.start);
        let mut unreadable = FxHashSet::default();
        mistakes.retain(|(span, mistake)| {
            !matches!(mistake, Mistake::Unreadable(_))
                || unreadable.insert(span.of(self.reader.text))
        });
        let shown = mistakes.into_iter().take(MOST_REPORTS);
        shown.map(|(span, mistake)| mistake.diagnostic(span, self.reader.text)).collect()
    }

    fn ends_in_operator(&self) -> bool {
        matches!(self.tokens.last(), Some((Token::Operator(_), _)))
    }
}
