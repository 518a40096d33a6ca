//! Why a statement failed.

use crate::lang::diagnostic::Diagnostic;
use crate::typing::Untyped;

/// One for each separate mistake.
pub struct Diagnostics(pub Vec<Diagnostic>);

pub type Fallible<T = ()> = Result<T, Diagnostics>;

impl<E: Into<Diagnostic>> From<E> for Diagnostics {
    fn from(error: E) -> Diagnostics {
        Diagnostics(vec![error.into()])
    }
}

impl From<Vec<Diagnostic>> for Diagnostics {
    fn from(diagnostics: Vec<Diagnostic>) -> Diagnostics {
        Diagnostics(diagnostics)
    }
}

impl From<Untyped> for Diagnostics {
    fn from(untyped: Untyped) -> Diagnostics {
        untyped.diagnostic.into()
    }
}
