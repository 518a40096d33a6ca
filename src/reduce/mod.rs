//! Reduction: each calculus's rules, the rewriting that defines a step, and the fast evaluators.

pub mod algebraic;
pub mod eval;
pub mod rewrite;
pub mod sx;

use crate::lang::calculus::Calculus;
use rewrite::Rewriting;

pub fn rewriting(calculus: Calculus) -> &'static Rewriting {
    use Calculus::*;
    use algebraic as table;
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
