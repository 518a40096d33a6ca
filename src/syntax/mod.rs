//! From text to statements, terms and types: tokens, then a tree that has one grammar for terms,
//! scalars and types alike, then the meaning of that tree in a scope.

mod brackets;
mod characters;
mod cursor;
mod entry;
mod grammar;
mod latex;
mod lexer;
mod mistake;
pub mod qasm;
mod reader;
mod recovery;
mod resolve;
pub mod rule;
pub mod scope;
mod statement;
#[cfg(test)]
mod tests;
mod token;
mod tree;
mod unreadable;

pub use characters::{continues_name, spelling};
pub use entry::{Entry, TakesCode, complete_length, entries, is_unfinished};
pub use latex::SYMBOLS;
pub use lexer::tokens;
pub use reader::Reader;
pub use resolve::{GateWord, is_letter_of, one_binder_each};
pub use statement::{
    BasisMember, Claim, Declaration, Expression, Goal, Likeness, Located, Statement, WrittenStep,
};
pub use token::{Function, Keyword, Operator, Token, is_reserved, reserved_words};
