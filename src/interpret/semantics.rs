//! What the reader asks about the terms that notation is made of.

use super::env::StatementEnv;
use super::linear::LinearMap;
use crate::base::limit::Limit;
use crate::lang::diagnostic::{Cause, Diagnostic};
use crate::lang::proof::Query;
use crate::lang::term::{Span, SparseMatrix, Term, Type};
use crate::syntax::Expression;
use crate::syntax::scope::Semantics;

impl Semantics for StatementEnv {
    /// The part is typed again within the whole, which then gives its warnings.
    fn type_of(&self, query: &Query) -> Result<Type, Diagnostic> {
        let earlier = self.take_warnings();
        let checked = self.derive(query);
        self.take_warnings();
        earlier.into_iter().for_each(|warning| self.warn(warning));
        Ok(checked.map_err(|untyped| untyped.diagnostic)?.typing().ty.clone())
    }

    fn can_assume(&self, ty: &Type) -> bool {
        self.system().is_ok_and(|system| system.check_assumption(ty).is_ok())
    }

    fn matrix_of(&self, function: &Term) -> Result<SparseMatrix, Diagnostic> {
        let matrix = LinearMap::new(self, &Query::new(function.clone(), None));
        let matrix = matrix.and_then(|map| map.matrix()).map_err(|mut problem| {
            if matches!(problem.cause, Cause::False | Cause::NotFound) {
                problem.cause = Cause::Input;
            }
            problem
        })?;
        // The adjoint is a term, with a ket for each entry.
        let entries: usize = matrix.columns.iter().map(Vec::len).sum();
        let width = u64::from(matrix.columns.len().ilog2());
        self.budget.allow(Limit::Size, 2 * width * (entries + matrix.height) as u64)?;
        Ok(matrix)
    }

    fn last_result(&self, span: Span) -> Option<Result<Expression, Diagnostic>> {
        if let Some(warning) = self.it.free_variable(self.calculus(), span) {
            self.warn(warning);
            return None;
        }
        self.it.read(span, &self.budget)
    }

    fn warn(&self, warning: Diagnostic) {
        StatementEnv::warn(self, warning);
    }
}
