//! The axioms of a vector space, oriented so that they bring a sum to its canonical form.
//!
//! The examples outside Lambda-SX have weight 1, so that the barycentric calculus types them too.

use crate::lang::calculus::Calculus::Sx;
use crate::lang::rule::card;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Term};
use crate::reduce::rewrite::{Action, Rewrite, require};

pub const VECTOR_SPACE: &[Rewrite] =
    &[ZERO, ONE, SCALAR_0, ZERO_ARG, ASSOC, DIST, FACT, FACT_1, FACT_2];

pub const ZERO: Rewrite = Rewrite::new(
    card! {
        "zero", "zero", r"\mathsf{zero}";
        "𝟎 + t" => "t";
        "The zero vector adds nothing to a sum, wherever in the sum it stands.";
        Sx => ":trace null + |0>",
        _ => r":trace (\x. x) + null",
    },
    Action::Sum(|left, right, see| match left.bare().kind() {
        Kind::Zero => see.zero(left).map(|_| right.clone()),
        _ => see.zero(right).map(|_| left.clone()),
    }),
);

pub const ONE: Rewrite = Rewrite::new(
    card! {
        "one", "one", r"\mathsf{one}";
        "1·t" => "t";
        "Scaling by 1 changes nothing.";
        Sx => ":trace 1 * |0>",
        _ => r":trace 1 * (\x. x)",
    },
    Action::Scaling(|scalar, term, _| require(scalar.is_one()).map(|()| term.clone())),
);

pub const SCALAR_0: Rewrite = Rewrite::new(
    card! {
        "scalar_0", "scalar₀", r"\mathsf{scalar}_0";
        "0·t" => "𝟎";
        "Scaling by 0 leaves the zero vector. This is how summands that cancel disappear.";
        Sx => ":trace 0 * |0>",
        _ => r":trace (\x y. x) + 0 * (\x y. y)",
    },
    Action::Scaling(|scalar, _, _| require(scalar.is_zero()).map(|()| Term::zero())),
);

pub const ZERO_ARG: Rewrite = Rewrite::new(
    card! {
        "zero_arg", "zero-arg", r"\mathsf{zero}_{\mathsf{arg}}";
        "α·𝟎" => "𝟎";
        "Every multiple of the zero vector is the zero vector.";
        Sx => ":trace 2 * null",
        _ => r":trace (\x. x) + 2 * null",
    },
    Action::Scaling(|_, term, see| see.zero(term)),
);

pub const ASSOC: Rewrite = Rewrite::new(
    card! {
        "assoc", "assoc", r"\mathsf{assoc}";
        "α·(β·t)" => "(αβ)·t";
        "Two scalars in a row multiply.";
        Sx => ":trace 2 * (3 * |0>)",
        _ => r":trace 2 * (1/2 * (\x. x))",
    },
    Action::Scaling(|outer, term, see| {
        let (inner, term) = see.scaling(term)?;
        Ok(Term::scale(see.product(outer, inner)?, term.clone()))
    }),
);

pub const DIST: Rewrite = Rewrite::new(
    card! {
        "dist", "dist", r"\mathsf{dist}";
        "α·(t + r)" => "α·t + α·r";
        "A scalar distributes over a sum.";
        Sx => ":trace 2 * (|0> + |1>)",
        _ => r":trace 1/2 * ((\x y. x) + (\x y. y))",
    },
    Action::Scaling(|scalar, term, see| {
        see.over_sum(term, |part| Term::scale(scalar.clone(), part))
    }),
);

pub const FACT: Rewrite = Rewrite::new(
    card! {
        "fact", "fact", r"\mathsf{fact}";
        "α·t + β·t" => "(α + β)·t";
        "Two multiples of one term are joined, however far apart they stand in a sum. Their \
         scalars add, and may cancel: this is interference.";
        Sx => ":trace 2 * |0> + |1> + 3 * |0>",
        _ => r":trace 1/4 * (\x. x) + 3/4 * (\x. x)",
    },
    Action::Join(|first, second| Some(first? + second?)),
);

pub const FACT_1: Rewrite = Rewrite::new(
    card! {
        "fact_1", "fact₁", r"\mathsf{fact}_1";
        "α·t + t" => "(α + 1)·t";
        "A term is joined with a multiple of itself, as if its own scalar were 1.";
        Sx => ":trace 2 * |0> + |0>",
        _ => r":trace 2 * (\x y. x) + (\x y. x) - 2 * (\x y. y)",
    },
    Action::Join(|first, second| Some(first.xor(second)? + Scalar::one())),
);

pub const FACT_2: Rewrite = Rewrite::new(
    card! {
        "fact_2", "fact₂", r"\mathsf{fact}_2";
        "t + t" => "2·t";
        "Two copies of a term are joined. They may differ in the names of bound variables and in \
         the order of sums.";
        Sx => ":trace |0> + |0>",
        _ => r":trace (\x y. x) + (\x y. x) - (\x y. y)",
    },
    Action::Join(|first, second| first.or(second).is_none().then(|| Scalar::integer(2))),
);
