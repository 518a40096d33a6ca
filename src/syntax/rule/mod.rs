//! `rule NAME: LEFT --> RIGHT where …`: a reduction rule of the user's own.

mod left;
mod right;

use std::sync::Arc;

use super::lexer::tokens;
use super::reader::{Read, Reader};
use super::scope::Scope;
use super::statement::{Declaration, Statement};
use super::token::{Operator, Token};
use crate::base::limit::Budget;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::rule::{Card, Figure, Schema};
use crate::lang::term::{Name, Span};
pub use left::{LeftSide, Pattern, ScalarPattern};
pub use right::{RightSide, as_substitution};

const FORM: &str = "write `rule NAME: LEFT --> RIGHT`, as in `rule collapse: ?t + ?t --> ?t`";

type Tokens = [(Token, Span)];

#[derive(Debug)]
pub struct WrittenRule {
    pub card: Arc<Card>,
    pub left: LeftSide,
    pub right: RightSide,
    /// Each on a term letter, by its position in [`LeftSide::terms`].
    pub restrictions: Vec<(Restriction, usize)>,
}

impl WrittenRule {
    /// A built-in rule's figure, in which each name stands for any term.
    pub fn of_figure(card: &Card, calculus: Calculus) -> Option<Arc<WrittenRule>> {
        let Schema::Reduction { redex, reduct } = &card.figure.schema else { return None };
        let (sides, mut text) = (format!("{redex} --> {reduct}"), format!("rule {}:", card.id));
        for (token, span) in tokens(&sides, Span::covering(&sides), calculus) {
            text.extend([if token == Token::Name { " ?" } else { " " }, span.of(&sides)]);
        }
        let (scope, budget) = (&Scope::new(calculus), &Budget::default());
        let reader = Reader { text: &text, scope, budget, semantics: None };
        match reader.statement(Span::covering(&text)).ok()? {
            Statement::Declare(Declaration::Rule { rule, .. }) => Some(rule),
            _ => None,
        }
    }
}

/// What `where` may ask of a letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Restriction {
    Closed,
    Normal,
    Value,
    Basis,
}

const RESTRICTIONS: [(&str, Restriction); 4] = [
    ("closed", Restriction::Closed),
    ("normal", Restriction::Normal),
    ("value", Restriction::Value),
    ("basis", Restriction::Basis),
];

impl Reader<'_> {
    /// `rule` is no reserved word. But no other statement starts with it and has an arrow or a letter.
    pub(super) fn is_rule(&self, tokens: &Tokens) -> bool {
        let is_telling = |own: &(Token, Span)| is_arrow(own) || self.letter(own).is_some();
        tokens.first().is_some_and(|first| self.is_word(first, "rule"))
            && tokens.iter().any(is_telling)
    }

    pub(super) fn rule(&self, tokens: &Tokens, whole: Span) -> Read<Declaration> {
        let [_, (_, name), (Token::Operator(Operator::Colon), _), body @ ..] = tokens else {
            let place = tokens.get(1).map_or(whole, |(_, span)| *span);
            return refuse("a rule starts with its name and a colon", place, FORM);
        };
        let id = name.of(self.text);
        if !id.starts_with(|first: char| first.is_ascii_alphabetic())
            || !id.chars().all(|own| own.is_ascii_alphanumeric() || own == '_')
        {
            let help = "start it with a letter from A to z, and go on with those, digits and `_`";
            return refuse("this cannot name a rule", *name, help);
        }
        let sides: Vec<_> = body.split(is_arrow).collect();
        let [left @ [_, ..], rest] = sides[..] else {
            return refuse("a rule has two sides, with one `-->` between them", whole, FORM);
        };
        let end = rest.iter().position(|token| self.is_word(token, "where"));
        let (right, clause) = rest.split_at(end.unwrap_or(rest.len()));
        if right.is_empty() {
            return refuse("this rule has no right side", whole, FORM);
        }
        let figure = Figure {
            schema: Schema::Reduction {
                redex: self.on_one_line(left).into(),
                reduct: self.on_one_line(right).into(),
            },
            condition: clause.get(1..).map(|conditions| self.on_one_line(conditions).into()),
        };
        let left = self.left_side(left)?;
        let right = self.right_side(right, &left)?;
        let restrictions = self.restrictions(clause, &left)?;
        let card = Arc::new(Card {
            id: id.to_owned().into(),
            label: id.to_owned().into(),
            latex: format!(r"\mathsf{{{}}}", id.replace('_', r"\_")).into(),
            is_repair: false,
            figure,
            meaning: "A rule of your own. Where another fits the same subterm, this goes first."
                .into(),
            example: |_| "",
        });
        Ok(Declaration::Rule {
            name: *name,
            rule: Arc::new(WrittenRule { card, left, right, restrictions }),
        })
    }

    /// `where closed ?t, normal ?r`, with commas or `and`. Several words may share one letter.
    fn restrictions(&self, clause: &Tokens, left: &LeftSide) -> Read<Vec<(Restriction, usize)>> {
        const HELP: &str = "write `where closed ?t`, `normal ?t`, `value ?t` or `basis ?t`, with \
                            commas between several";
        let Some(((_, word), tokens)) = clause.split_first() else { return Ok(Vec::new()) };
        let (mut restrictions, mut waiting) = (Vec::new(), Vec::new());
        for token @ (kind, span) in tokens {
            if let Some((_, asked)) = RESTRICTIONS.iter().find(|own| self.is_word(token, own.0)) {
                waiting.push(*asked);
            } else if let Some(name) = self.letter(token).filter(|_| !waiting.is_empty()) {
                let Some(letter) = left.terms.get_index_of(&name) else {
                    let message = text![&name, " stands for no term on the left side"];
                    return Err(vec![Diagnostic::input(message).label(*span, "")]);
                };
                if matches!(left.pattern, Pattern::Letter { .. })
                    && waiting.contains(&Restriction::Normal)
                {
                    let help = "a term that it rewrote would be normal only if it were not";
                    return refuse("a rule cannot ask that its whole redex be normal", *span, help);
                }
                restrictions.extend(waiting.drain(..).map(|asked| (asked, letter)));
            } else if *kind != Token::Operator(Operator::Comma) && !self.is_word(token, "and") {
                return refuse("this is no condition", *span, HELP);
            }
        }
        if restrictions.is_empty() || !waiting.is_empty() {
            let last = tokens.last().map_or(*word, |(_, span)| *span);
            return refuse("a condition names a property and then a letter", last, HELP);
        }
        Ok(restrictions)
    }

    fn is_word(&self, (_, span): &(Token, Span), word: &str) -> bool {
        span.of(self.text) == word
    }

    /// The name of a letter, with its `?`.
    fn letter(&self, (token, span): &(Token, Span)) -> Option<Name> {
        let name = super::characters::spelling(span.of(self.text));
        (*token == Token::Name && name.starts_with('?')).then(|| Name::from(&*name))
    }

    /// As they were written, less comments and line breaks.
    fn on_one_line(&self, tokens: &Tokens) -> String {
        let mut line = String::new();
        for (position, (_, span)) in tokens.iter().enumerate() {
            line.extend((position > 0 && tokens[position - 1].1.end < span.start).then_some(' '));
            line.push_str(span.of(self.text));
        }
        line
    }
}

fn is_arrow((token, _): &(Token, Span)) -> bool {
    *token == Token::Operator(Operator::StepsTo)
}

fn span_of(tokens: &Tokens) -> Span {
    let ends = tokens.first().zip(tokens.last());
    ends.map_or_else(Span::default, |((_, first), (_, last))| first.to(*last))
}

fn refuse<T>(message: &'static str, place: impl Into<Option<Span>>, help: &'static str) -> Read<T> {
    Err(vec![Diagnostic::input(message).label(place, "").help(help)])
}
