//! Applying an abstraction, in the calculi where its variable has no type that could matter.

use crate::lang::calculus::Calculus::Fpairs;
use crate::lang::rule::card;
use crate::lang::term::Kind;
use crate::reduce::rewrite::{Action, NoStep, Obstacle, Rewrite, require};

pub const BETA_B: Rewrite = Rewrite::new(
    card! {
        "beta_b", "βb", r"\beta_{b}";
        "(λx. t) b" => "t[b/x]" where "b is a variable or an abstraction";
        "Only a base term is substituted. A sum or a multiple must first be distributed, and an \
         application must first be reduced, since it may yet become one.";
        _ => r":trace (\x y. x) (\z. z)",
    },
    Action::Application(|function, argument, see| {
        let body = see.body(function)?;
        match argument.bare().kind() {
            Kind::Free(_) | Kind::Bound(_) | Kind::Lambda(..) => Ok(body.instantiated(argument)),
            Kind::Apply(..) => Err(NoStep::Blocked(argument.clone(), Obstacle::NoBaseTerm)),
            _ => Err(NoStep::Shape),
        }
    }),
);

pub const BETA: Rewrite = Rewrite::new(
    card! {
        "beta", "β", r"\beta";
        "(λx. t) r" => "t[r/x]";
        "The argument, whatever it is, takes the place of the variable.";
        Fpairs => r":trace (\x. (x, x)) ()",
        _ => r":trace (\x. x x) (y z)",
    },
    SUBSTITUTION,
);

pub const SUBSTITUTION: Action =
    Action::Application(|function, argument, see| Ok(see.body(function)?.instantiated(argument)));

pub const ETA: Rewrite = Rewrite::new(
    card! {
        "eta", "η", r"\eta";
        "λx. t x" => "t" where "x is not free in t";
        "A function that only passes its argument on is the function that it passes it to.";
        _ => r":trace \f x. f x",
    },
    Action::Abstraction(|body, see| {
        let Kind::Apply(function, argument) = see.kind(body) else { return Err(NoStep::Shape) };
        require(matches!(argument.bare().kind(), Kind::Bound(0)) && !function.uses(0))?;
        // The variable does not occur, so this only takes the binder away.
        Ok(function.instantiated(argument))
    }),
);
