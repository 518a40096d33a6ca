//! Why an operation on scalars has no answer.

use std::sync::Arc;

use super::elementary::MAX_ANGLE;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ScalarError {
    #[error("division by zero")]
    DivisionByZero,
    #[error("this divides by the unknown `{0}`, but scalars are polynomials in the unknowns")]
    DivisionByUnknown(Arc<str>),
    #[error("this {operation} needs a number, but it depends on the unknown `{name}`")]
    NeedsNumber { operation: Operation, name: Arc<str> },
    #[error("this scalar is too large: it needs more than {max_bits} bits")]
    TooLarge { max_bits: u64 },
    #[error(
        "an exact root needs the factors of the number under it, and these are too hard to find; \
         `sqrt(approx(…))` gives an approximate root of a number below 10^308"
    )]
    HardRadicand,
    #[error("this scalar is approximate, and beyond the range of floating point (10^±308)")]
    OutOfRange,
    #[error("floating point cannot place an angle of more than {MAX_ANGLE} radians on the circle")]
    AngleTooLarge,
    #[error("zero has no power with an exponent whose real part is not positive")]
    PowerOfZero,
    #[error("`{0}` is not a decimal number such as 12 or 0.25")]
    NotDecimal(String),
}

/// The operations that would leave the polynomials if they were applied to an unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Operation {
    #[error("square root")]
    Root,
    #[error("exponential")]
    Exponential,
    #[error("cosine")]
    Cosine,
    #[error("sine")]
    Sine,
    #[error("exponent")]
    Exponent,
    #[error("power, whose exponent is not a natural number,")]
    Power,
}
