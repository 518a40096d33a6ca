//! A reduction rule as one value: its card beside its behaviour.

use std::borrow::Cow;
use std::mem;

use super::{NoStep, RedexView, Reduct};
use crate::lang::rule::Card;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Prefix, Term};

pub struct Rewrite {
    pub card: Card,
    pub action: Action,
    pub condition: Option<Condition>,
}

/// What a rule makes of a redex, given the parts of its outermost form.
#[derive(Clone, Copy)]
pub enum Action {
    /// Its figure is read as a `rule` statement would be, with each name for any term.
    Figure,
    Application(Binary),
    Tensor(Binary),
    /// Tried on every `+` of a sum.
    Sum(Binary),
    /// Tried on every two summands `[α·]t` and `[β·]t`, however far apart: the scalar of their sum.
    Join(fn(Option<&Scalar>, Option<&Scalar>) -> Option<Scalar>),
    Scaling(fn(&Scalar, &Term, &RedexView) -> Matched<Term>),
    Abstraction(fn(&Term, &RedexView) -> Matched<Term>),
    Prefix(fn(&Prefix, &Term, &RedexView) -> Matched<Term>),
    Measurement(fn(&Prefix, &Term, &RedexView) -> Matched<Vec<Reduct>>),
}

type Binary = fn(&Term, &Term, &RedexView) -> Matched<Term>;

pub type Matched<T> = Result<T, NoStep>;

/// What one calculus demands of a rule that it shares with others.
#[derive(Clone, Copy)]
pub enum Condition {
    Holds(RedexPart, fn(&Term) -> bool),
    /// Lineal's condition. A step that fails only this is reported as blocked.
    ClosedAndNormal(RedexPart),
    /// The part is 𝟎 itself. A step that fails only this is reported as blocked.
    IsZero(RedexPart),
}

/// A part of a redex.
#[derive(Clone, Copy)]
pub enum RedexPart {
    Function,
    Argument,
    /// What stands under a prefix.
    Operand,
    /// The t of `(α·t) r`.
    ScaledFunction,
    /// The r of `t (α·r)`.
    ScaledArgument,
    /// The t of `α·t + β·t`.
    Common,
}

impl RedexPart {
    pub(super) fn of(self, redex: &Term) -> Option<&Term> {
        let path: &[usize] = match self {
            RedexPart::Function | RedexPart::Operand => &[0],
            RedexPart::Argument => &[1],
            RedexPart::ScaledFunction => &[0, 0],
            RedexPart::ScaledArgument => &[1, 0],
            RedexPart::Common => &[],
        };
        path.iter().try_fold(redex, |term, &position| term.bare().children().get(position).copied())
    }
}

impl Rewrite {
    pub const fn new(card: Card, action: Action) -> Rewrite {
        Rewrite { card, action, condition: None }
    }

    /// The same rule under a side condition, which its figure then states.
    pub const fn provided(mut self, stated: &'static str, condition: Condition) -> Rewrite {
        // A constant may drop nothing, and borrowed text has nothing to drop.
        mem::forget(self.card.figure.condition.replace(Cow::Borrowed(stated)));
        self.condition = Some(condition);
        self
    }

    #[cfg(test)]
    pub const fn acting(mut self, action: Action) -> Rewrite {
        self.action = action;
        self
    }

    /// The same rule, explained for one calculus.
    pub const fn meaning(mut self, meaning: &'static str) -> Rewrite {
        mem::forget(mem::replace(&mut self.card.meaning, Cow::Borrowed(meaning)));
        self
    }
}

/// The outermost form of a redex, by which a table finds the rules to try.
#[derive(Clone, Copy)]
pub enum Head {
    Application,
    Tensor,
    Sum,
    Scaling,
    Abstraction,
    Prefix,
}

impl Head {
    pub const COUNT: usize = Head::Prefix as usize + 1;

    pub fn of(term: &Term) -> Option<Head> {
        Some(match term.kind() {
            Kind::Apply(..) => Head::Application,
            Kind::Tensor(..) => Head::Tensor,
            Kind::Sum(..) => Head::Sum,
            Kind::Scale(..) => Head::Scaling,
            Kind::Lambda(..) => Head::Abstraction,
            Kind::Prefix(..) => Head::Prefix,
            _ => return None,
        })
    }
}

impl Action {
    pub fn head(self) -> Option<Head> {
        Some(match self {
            Action::Figure => return None,
            Action::Application(_) => Head::Application,
            Action::Tensor(_) => Head::Tensor,
            Action::Sum(_) | Action::Join(_) => Head::Sum,
            Action::Scaling(_) => Head::Scaling,
            Action::Abstraction(_) => Head::Abstraction,
            Action::Prefix(_) | Action::Measurement(_) => Head::Prefix,
        })
    }

    /// What the subterm becomes.
    pub(super) fn on(self, redex: &Term, see: &RedexView) -> Matched<Vec<Reduct>> {
        let reduct = match (self, redex.kind()) {
            (Action::Application(act), Kind::Apply(left, right))
            | (Action::Tensor(act), Kind::Tensor(left, right))
            | (Action::Sum(act), Kind::Sum(left, right)) => act(left, right, see),
            (Action::Scaling(act), Kind::Scale(scalar, term)) => act(scalar, term, see),
            (Action::Abstraction(act), Kind::Lambda(_, body)) => act(body, see),
            (Action::Prefix(act), Kind::Prefix(prefix, term)) => act(prefix, term, see),
            (Action::Measurement(act), Kind::Prefix(prefix, term)) => {
                return act(prefix, term, see);
            }
            _ => Err(NoStep::Shape),
        };
        Ok(vec![Reduct::certain(reduct?)])
    }
}
