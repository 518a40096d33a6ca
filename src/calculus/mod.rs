//! The calculi: for each, a table of reduction rules and, where it is typed, a type system.

pub mod algebraic;
mod figure;
pub mod sx;
mod system;
mod tactics;

use crate::dialect::Calculus;
use crate::rewrite::Rewriting;
pub use system::{Followed, Setting, TypeSystem, Typed, Untyped, View};
pub use tactics::{Argument, Question, Refinement, Tactics, Wanted};

pub fn rewriting(calculus: Calculus) -> &'static Rewriting {
    use Calculus::*;
    use algebraic::reduction as table;
    match calculus {
        Sx => &sx::REDUCTION,
        Lineal => &table::LINEAL,
        Scalar | Barycentric | Lambda2 | Vectorial => &table::UNRESTRICTED,
        LinealStar | VectorialStar => &table::STARRED,
        Additive | AdditiveStr => &table::ADDITIVE,
        Fpairs => &table::PAIRS,
        Lambda => &table::LAMBDA,
    }
}

pub fn type_system(calculus: Calculus) -> Option<&'static dyn TypeSystem> {
    match calculus {
        Calculus::Sx => Some(&sx::LambdaSx),
        _ => Some(algebraic::Algebra::of(calculus)?),
    }
}

pub fn tactics(calculus: Calculus) -> Option<&'static dyn Tactics> {
    match calculus {
        Calculus::Sx => Some(&sx::LambdaSx),
        _ => algebraic::Algebra::of(calculus).map(|algebra| algebra as _),
    }
}
