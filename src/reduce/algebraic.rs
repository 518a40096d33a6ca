//! The reduction tables of the algebraic calculi, and of the two that they are compared with.

use std::sync::LazyLock;

use crate::lang::calculus::Calculus::Fpairs;
use crate::lang::term::{Kind, Prefix, Term};
use crate::reduce::rewrite::Condition::ClosedAndNormal;
use crate::reduce::rewrite::linearity::*;
use crate::reduce::rewrite::vector_space::*;
use crate::reduce::rewrite::{
    Action, Attempt, Miss, Obstacle, Part, RedexView, Rewrite, Rewriting, Strategy, card, require,
};

macro_rules! tables {
    ($($(#[$doc:meta])* $name:ident, $strategy:ident: [$($rule:ident),* $(,)?];)*) => {$(
        $(#[$doc])*
        pub static $name: LazyLock<Rewriting> = LazyLock::new(|| {
            const RULES: &[Rewrite] = &[$($rule),*];
            Rewriting::new(Strategy::$strategy, RULES)
        });
    )*};
}

tables! {
    LINEAL, SurfaceFirst: [
        BETA_B,
        LINEAL_L_ADD, LINEAL_L_SCALE, LIN_L_ZERO, LINEAL_R_ADD, LINEAL_R_SCALE, LIN_R_ZERO,
        ZERO, ONE, SCALAR_0, ZERO_ARG, ASSOC, DIST, LINEAL_FACT, LINEAL_FACT_1, LINEAL_FACT_2,
    ];
    /// Typed terms terminate, so they need none of Lineal's conditions.
    UNRESTRICTED, SurfaceFirst: [
        BETA_B,
        LIN_L_ADD, LIN_L_SCALE, LIN_L_ZERO, LIN_R_ADD, LIN_R_SCALE, LIN_R_ZERO,
        ZERO, ONE, SCALAR_0, ZERO_ARG, ASSOC, DIST, FACT, FACT_1, FACT_2,
    ];
    /// There is no 𝟎, so `0·t` stays.
    STARRED, SurfaceFirst: [
        BETA_B,
        LIN_L_ADD, LIN_L_SCALE, LIN_R_ADD, LIN_R_SCALE,
        ONE, ASSOC, DIST, FACT, FACT_1, FACT_2,
    ];
    ADDITIVE, SurfaceFirst: [BETA_B, LIN_L_ADD, LIN_L_ZERO, LIN_R_ADD, LIN_R_ZERO, ZERO];
    PAIRS, SurfaceFirst: [BETA, FST, SND, ETA, PAIR_ETA];
    LAMBDA, NormalOrder: [BETA];
}

const BETA_B: Rewrite = Rewrite::new(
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
            Kind::Apply(..) => Err(Miss::Blocked(argument.clone(), Obstacle::NoBaseTerm)),
            _ => Err(Miss::Shape),
        }
    }),
);

const LINEAL_L_ADD: Rewrite =
    LIN_L_ADD.provided("t + r is closed and normal", ClosedAndNormal(Part::Function));
const LINEAL_L_SCALE: Rewrite =
    LIN_L_SCALE.provided("t is closed and normal", ClosedAndNormal(Part::ScaledFunction));
const LINEAL_R_ADD: Rewrite =
    LIN_R_ADD.provided("r + s is closed and normal", ClosedAndNormal(Part::Argument));
const LINEAL_R_SCALE: Rewrite =
    LIN_R_SCALE.provided("r is closed and normal", ClosedAndNormal(Part::ScaledArgument));
const LINEAL_FACT: Rewrite = once_finite(FACT).meaning(
    "Two multiples of one term are joined, once that term is closed and normal. A term that grows \
     forever is like ∞, and ∞ − ∞ must not be cancelled: it could reduce to anything.",
);
const LINEAL_FACT_1: Rewrite = once_finite(FACT_1);
const LINEAL_FACT_2: Rewrite = once_finite(FACT_2);

const fn once_finite(factorisation: Rewrite) -> Rewrite {
    factorisation.provided("t is closed and normal", ClosedAndNormal(Part::Common))
}

const BETA: Rewrite = Rewrite::new(
    card! {
        "beta", "β", r"\beta";
        "(λx. t) r" => "t[r/x]";
        "The argument, whatever it is, takes the place of the variable.";
        Fpairs => r":trace (\x. (x, x)) ()",
        _ => r":trace (\x. x x) (y z)",
    },
    Action::Application(|function, argument, see| Ok(see.body(function)?.instantiated(argument))),
);

const FST: Rewrite = Rewrite::new(
    card! {
        "fst", "fst", r"\mathsf{fst}";
        "fst ⟨t, r⟩" => "t";
        "The first projection keeps the first half of a pair.";
        _ => r":trace fst ((), \x. x)",
    },
    Action::Prefix(|prefix, pair, see| {
        require(*prefix == Prefix::First)?;
        Ok(halves(pair, see)?.0.clone())
    }),
);

const SND: Rewrite = Rewrite::new(
    card! {
        "snd", "snd", r"\mathsf{snd}";
        "snd ⟨t, r⟩" => "r";
        "The second projection keeps the second half of a pair.";
        _ => r":trace snd ((), \x. x)",
    },
    Action::Prefix(|prefix, pair, see| {
        require(*prefix == Prefix::Second)?;
        Ok(halves(pair, see)?.1.clone())
    }),
);

const ETA: Rewrite = Rewrite::new(
    card! {
        "eta", "η", r"\eta";
        "λx. t x" => "t" where "x is not free in t";
        "A function that only passes its argument on is the function that it passes it to.";
        _ => r":trace \f x. f x",
    },
    Action::Abstraction(|body, see| {
        let Kind::Apply(function, argument) = see.kind(body) else { return Err(Miss::Shape) };
        require(matches!(argument.bare().kind(), Kind::Bound(0)) && !function.uses(0))?;
        // The variable does not occur, so this only takes the binder away.
        Ok(function.instantiated(argument))
    }),
);

const PAIR_ETA: Rewrite = Rewrite::new(
    card! {
        "pair_eta", "η×", r"\eta_{\times}";
        "⟨fst p, snd p⟩" => "p";
        "A pair that is rebuilt from its own halves is that pair.";
        _ => r":trace \p. (fst p, snd p)",
    },
    Action::Pair(|first, second, see| match (see.kind(first), see.kind(second)) {
        (Kind::Prefix(Prefix::First, one), Kind::Prefix(Prefix::Second, other)) if one == other => {
            Ok(one.clone())
        }
        _ => Err(Miss::Shape),
    }),
);

fn halves<'t>(pair: &'t Term, see: &RedexView) -> Attempt<(&'t Term, &'t Term)> {
    let Kind::Pair(first, second) = see.kind(pair) else { return Err(Miss::Shape) };
    Ok((first, second))
}
