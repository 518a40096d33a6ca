mod agreement;
mod dense;
mod limits;
mod registers;

use super::{Run, Value, distribution};
use crate::base::limit::Budget;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::Context;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Basis, Definition, Member, Span, Spelling, Term};
use crate::syntax::scope::{Meaning, Scope};
use crate::syntax::{Declaration, Expression, Reader, Statement, entries};

/// Definitions, read and not typed, and a budget to evaluate with.
struct Bench {
    scope: Scope,
    budget: Budget,
}

impl Bench {
    fn new(calculus: Calculus) -> Bench {
        Bench { scope: Scope::new(calculus), budget: Budget::default() }
    }

    /// The prelude of Lambda-SX, the bases `Y` and `Z`, and the amplitudes `a` and `b`.
    fn quantum() -> Bench {
        let mut bench = Bench::new(Calculus::Sx);
        let (root, zero) = (Scalar::inverse_root_two(), Basis::computational().kets()[0].clone());
        let circular = |symbol, phase: Scalar| Member::New(symbol, [root.clone(), phase * &root]);
        let negated = Member::New('m', [Scalar::zero(), -Scalar::one()]);
        let circular = [circular('R', Scalar::i()), circular('L', -Scalar::i())];
        bench.scope.add_basis(Basis::new("Y".into(), circular));
        bench.scope.add_basis(Basis::new("Z".into(), [Member::Shared(zero), negated]));
        let names = ["a".into(), "b".into()];
        for (name, unknown) in names.iter().zip(Scalar::amplitudes(&names)) {
            bench.scope.declare((**name).into(), Meaning::Scalar(unknown));
        }
        bench.with(include_str!("../../../../prelude/sx.lk"))
    }

    fn with(mut self, text: &str) -> Bench {
        for entry in entries(text, Span::covering(text), |_| true) {
            let reader = Reader::new(text, &self.scope, &self.budget);
            if let Ok(Statement::Declare(Declaration::Let {
                name,
                body: Expression::Term(body),
                ..
            })) = reader.statement(entry.span)
            {
                let definition = Definition::new(Spelling::Name(name.value.clone()), None, body);
                self.scope.declare(name.value, Meaning::Term(definition));
            }
        }
        self
    }

    #[track_caller]
    fn term(&self, text: &str) -> Term {
        let budget = Budget::default();
        let reader = Reader::new(text, &self.scope, &budget);
        let term = reader.term(Span::covering(text), &Context::default());
        term.unwrap_or_else(|problems| panic!("{text}: {problems:?}"))
    }

    fn runs(&self, text: &str) -> Result<Vec<Run>, Diagnostic> {
        distribution(&self.term(text), &crate::reduce::RuleSet::of(&self.scope), &self.budget)
    }

    /// The one value of a term.
    #[track_caller]
    fn value(&self, text: &str) -> Value {
        let [run] = self.runs(text).unwrap().try_into().unwrap();
        run.value
    }

    #[track_caller]
    fn assert_reduces(&self, text: &str, normal: &str) {
        assert!(self.value(text).term(&self.budget).unwrap() == self.term(normal), "{text}");
    }
}

/// `gates` applied to `start`, the first gate first.
fn circuit(start: &str, gates: impl IntoIterator<Item = String>) -> String {
    gates.into_iter().fold(start.to_owned(), |state, gate| format!("{gate} ({state})"))
}

fn kets(symbol: &str, count: usize) -> String {
    format!("|{}>", symbol.repeat(count))
}

const CHURCH: &str = r"
let two = \f x. f (f x)
let three = \f x. f (f (f x))
let times = \m n f. m (n f)
let true = \x y. x
let false = \x y. y
let id = \x. x
let omega = (\x. x x) (\x. x x)
";
