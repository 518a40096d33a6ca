//! What notation needs to know of the terms that it is made of.

use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::Query;
use crate::lang::term::{Span, SparseMatrix, Term, Type};
use crate::syntax::statement::Expression;

/// `let x = t in r` needs the type of `t`, and `dagger(G)` the matrix of `G`. The reader asks for
/// them here, and does not know how they are found.
pub trait Semantics {
    fn type_of(&self, query: &Query) -> Result<Type, Diagnostic>;

    /// Whether a variable may have this type.
    fn can_assume(&self, ty: &Type) -> bool;

    fn matrix_of(&self, function: &Term) -> Result<SparseMatrix, Diagnostic>;

    /// What the `it` at this place stands for.
    fn last_result(&self, span: Span) -> Option<Result<Expression, Diagnostic>>;

    fn warn(&self, warning: Diagnostic);
}
