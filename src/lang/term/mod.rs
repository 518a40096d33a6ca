//! Terms and types as data, for every calculus. Nothing here knows a rule.
//!
//! Bound variables are de Bruijn indices and free ones are names, so substitution cannot capture,
//! and a binder's name is only a hint to the printer.

mod adjoint;
mod basis;
mod equality;
mod gate;
mod matrix;
mod name;
mod node;
mod span;
mod spelling;
mod substitution;
mod type_substitution;
mod types;
mod walk;

pub use basis::{Basis, Ket, Member};
pub use gate::{Expander, Gate};
pub use matrix::{Column, SparseMatrix};
pub use name::Name;
pub use node::{Annotation, Binder, Cast, Kind, Prefix, Term};
pub use span::Span;
pub use spelling::{BinderSpelling, Definition, Lexeme, Placed, Quotation, Spelling};
pub use types::{Sort, Type, TypeKind, TypeVariable};
pub use walk::Path;

/// Subterms below this size are walked again, which is cheaper than remembering them.
const WORTH_REMEMBERING: u64 = 24;

/// Folds one more value into a hash. The result is spread well enough that hashes may be added.
fn mix(hash: u64, value: u64) -> u64 {
    let mixed = (hash.rotate_left(23) ^ value).wrapping_add(0x9e37_79b9_7f4a_7c15);
    let mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    mixed ^ (mixed >> 27)
}

/// Adds a scalar to a hash of scalars that ignores their order.
fn with_scalar(hash: u32, scalar: &crate::lang::scalar::Scalar) -> u32 {
    hash.wrapping_add(mix(0, hash_of(scalar)) as u32)
}

fn hash_of(value: impl std::hash::Hash) -> u64 {
    use std::hash::BuildHasher;
    rustc_hash::FxBuildHasher.hash_one(value)
}
