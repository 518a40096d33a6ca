//! Application is linear in the function and in the argument.

use crate::lang::calculus::Calculus::{Barycentric, Sx};
use crate::lang::rule::card;
use crate::lang::term::Term;
use crate::reduce::rewrite::{Action, Rewrite};

pub const LIN_L_ADD: Rewrite = Rewrite::new(
    card! {
        "lin_l_add", "lin⁺ₗ", r"\mathsf{lin}^{+}_{l}";
        "(t + r) s" => "t s + r s";
        "A sum of functions hands the argument to each of them.";
        Sx => r":trace ((\x:B. x) + (\x:B. |1>)) |0>",
        Barycentric => r":trace 1/2 * ((\x y. x) + (\x y. y)) (\x. x)",
        _ => r":trace ((\x y. x) + (\x y. y)) (\x. x)",
    },
    Action::Application(|function, argument, see| {
        see.over_sum(function, |part| Term::apply(part, argument.clone()))
    }),
);

pub const LIN_L_SCALE: Rewrite = Rewrite::new(
    card! {
        "lin_l_scale", "linᵅₗ", r"\mathsf{lin}^{\alpha}_{l}";
        "(α·t) r" => "α·(t r)";
        "A scalar on the function moves out of the application.";
        Sx => r":trace (2 * (\x:B. x)) |0>",
        _ => r":trace (2 * (\x. 1/2 * x)) (\x. x)",
    },
    Action::Application(|function, argument, see| {
        see.over_scaling(function, |part| Term::apply(part, argument.clone()))
    }),
);

pub const LIN_L_ZERO: Rewrite = Rewrite::new(
    card! {
        "lin_l_zero", "lin⁰ₗ", r"\mathsf{lin}^{0}_{l}";
        "𝟎 t" => "𝟎";
        "The zero vector, as a function, sends everything to the zero vector.";
        Sx => ":trace (null : S(B => B)) |0>",
        _ => r":trace (\x. x) + null (\x. x)",
    },
    Action::Application(|function, _, see| see.zero(function)),
);

pub const LIN_R_ADD: Rewrite = Rewrite::new(
    card! {
        "lin_r_add", "lin⁺ᵣ", r"\mathsf{lin}^{+}_{r}";
        "t (r + s)" => "t r + t s";
        "A function is applied to each summand of its argument. It never receives a sum whole, \
         so it can copy only the summands.";
        Sx => r":trace (\x:B. x @ x) (|0> + |1>)",
        Barycentric => r":trace 1/2 * (\x. x) ((\x y. x) + (\x y. y))",
        _ => r":trace (\x. x) ((\x y. x) + (\x y. y))",
    },
    Action::Application(|function, argument, see| {
        see.over_sum(argument, |part| Term::apply(function.clone(), part))
    }),
);

pub const LIN_R_SCALE: Rewrite = Rewrite::new(
    card! {
        "lin_r_scale", "linᵅᵣ", r"\mathsf{lin}^{\alpha}_{r}";
        "t (α·r)" => "α·(t r)";
        "A scalar on the argument moves out of the application, so it counts once however often \
         the function uses its variable.";
        Sx => r":trace (\x:B. x @ x) (2 * |0>)",
        _ => r":trace (\x. 1/2 * x) (2 * (\x. x))",
    },
    Action::Application(|function, argument, see| {
        see.over_scaling(argument, |part| Term::apply(function.clone(), part))
    }),
);

pub const LIN_R_ZERO: Rewrite = Rewrite::new(
    card! {
        "lin_r_zero", "lin⁰ᵣ", r"\mathsf{lin}^{0}_{r}";
        "t 𝟎" => "𝟎";
        "A linear function sends the zero vector to the zero vector, even one that ignores its \
         variable.";
        Sx => r":trace (\x:B. |1>) null",
        _ => r":trace (\x. x) + (\x. x) null",
    },
    Action::Application(|_, argument, see| see.zero(argument)),
);
