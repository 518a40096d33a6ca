//! The definitions that each calculus starts with.

use std::ops::ControlFlow;

use super::workspace::Workspace;
use super::{Interpreter, Options};
use crate::base::source::Source;
use crate::lang::calculus::Calculus;
use crate::syntax::Layout;

fn text(calculus: Calculus) -> &'static str {
    match calculus {
        Calculus::Sx => include_str!("../../prelude/sx.lk"),
        Calculus::Lineal | Calculus::LinealStar => include_str!("../../prelude/lineal.lk"),
        Calculus::Scalar => include_str!("../../prelude/scalar.lk"),
        Calculus::Barycentric | Calculus::Lambda2 => include_str!("../../prelude/barycentric.lk"),
        Calculus::Additive | Calculus::AdditiveStr => include_str!("../../prelude/additive.lk"),
        Calculus::Fpairs => include_str!("../../prelude/fpairs.lk"),
        Calculus::Vectorial => include_str!("../../prelude/vectorial.lk"),
        Calculus::VectorialStar => include_str!("../../prelude/vectorial-star.lk"),
        Calculus::Lambda => include_str!("../../prelude/lambda.lk"),
    }
}

/// The user's limits and settings do not bear on a prelude, so it runs in an interpreter of its
/// own. A test shows that no statement of it fails.
pub fn load(calculus: Calculus) -> Workspace {
    let mut interpreter = Interpreter::bare(&Options::default().calculus(calculus).seed(0));
    let source = Source::new("prelude", text(calculus));
    interpreter.run_source(source, Layout::Script, &mut |_| ControlFlow::Continue(()));
    let mut workspace = interpreter.workspace;
    workspace.journal.end_prelude();
    workspace
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_prelude_runs_without_a_word_of_complaint() {
        for calculus in Calculus::ALL {
            let options = Options::default().calculus(calculus).prelude(false);
            let replies = Interpreter::new(options).run(text(calculus));
            let complaints: String = replies.iter().map(|reply| reply.diagnostics()).collect();
            assert_eq!(complaints, "", "in {}", calculus.name());
        }
    }
}
