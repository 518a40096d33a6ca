//! From text to statements, terms and types.

mod statement;

pub use statement::{BasisMember, Claim, Expression, Likeness, Located, Statement, WrittenStep};
