//! What finds derivations: searches, tactics, preservation and translations. None of it is trusted.

pub mod algebraic;
pub mod result;
pub mod sx;
mod system;
mod tactics;

pub use crate::kernel::View;
use crate::lang::calculus::Calculus;
pub use system::{Env, Followed, TypeSystem, Typed, Untyped};
pub use tactics::{Argument, Refinement, TacticQuestion, Tactics, Wanted};

pub fn type_system(calculus: Calculus) -> Option<&'static dyn TypeSystem> {
    match calculus {
        Calculus::Sx => Some(&sx::LambdaSx),
        _ => Some(algebraic::AlgebraicSystem::of(calculus)?),
    }
}

pub fn tactics(calculus: Calculus) -> Option<&'static dyn Tactics> {
    match calculus {
        Calculus::Sx => Some(&sx::LambdaSx),
        _ => algebraic::AlgebraicSystem::of(calculus).map(|algebra| algebra as _),
    }
}
