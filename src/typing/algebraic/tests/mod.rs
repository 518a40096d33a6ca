//! Tests of the kernel and of what is built on it, written in source text.

mod chains;
mod reduction;
mod search;
mod translation;
mod types;

use super::AlgebraicSystem;
use crate::base::limit::Budget;
use crate::kernel::{Checked, Kernel};
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::Query;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Definition, Span, Spelling, Term, Type};
use crate::render::{Renderer, Style};
use crate::syntax::scope::{Meaning, Scope};
use crate::syntax::{Claim, Declaration, Expression, Reader, Statement, entries};
use crate::typing::{Env, TypeSystem};

const BOOLEANS: &str = r"
type True = forall X Y. X -> Y -> X
type False = forall X Y. X -> Y -> Y
type Bool = forall X. X -> X -> X
let true = \x y. x
let false = \x y. y
";

/// A calculus with some declarations in force.
struct Bench {
    algebra: &'static AlgebraicSystem,
    scope: Scope,
    budget: Budget,
}

impl Bench {
    /// With the Booleans and these declarations.
    fn new(calculus: Calculus, declarations: &str) -> Bench {
        let algebra = AlgebraicSystem::of(calculus).unwrap();
        let mut bench = Bench { algebra, scope: Scope::new(calculus), budget: Budget::default() };
        bench.run(&format!("{BOOLEANS}{declarations}"), |_, _| {});
        bench
    }

    /// Makes a script's declarations, and hands on each typed term that it asserts something of.
    fn run(&mut self, script: &str, mut visit: impl FnMut(&Bench, Checked)) {
        for entry in entries(script, Span::covering(script), |_| true)
            .iter()
            .filter(|own| !own.span.of(script).is_empty())
        {
            let query = match self.reader(script).statement(entry.span).unwrap() {
                Statement::Declare(declaration) => {
                    self.declare(declaration);
                    continue;
                }
                Statement::Assert(Claim::HasType(term, ty)) => {
                    Query::new(term, ty.map(|ty| ty.value))
                }
                Statement::Assert(
                    Claim::SameResult { left: term, .. } | Claim::Reduces(term, _),
                ) => Query::new(term, None),
                _ => continue,
            };
            visit(self, self.derived(&query));
        }
    }

    fn declare(&mut self, declaration: Declaration) {
        match declaration {
            Declaration::Type { name, ty } => self.scope.declare_type(name.value, ty.value),
            Declaration::Assume { name, ty } => {
                self.scope.declare(name.value, Meaning::Variable(ty.value))
            }
            Declaration::Let { name, declared, body: Expression::Term(body) } => {
                let declared = declared.map(|ty| ty.value);
                let checked = self.derived(&Query::new(body.clone(), declared.clone()));
                let definition =
                    Definition::new(Spelling::Name(name.value.clone()), declared, body);
                self.scope.keep_derivation(definition.clone(), checked);
                self.scope.declare(name.value, Meaning::Term(definition));
            }
            Declaration::Unknowns(names) => {
                for name in names {
                    let unknown = Scalar::unknowns(&[name.value.as_str().into()]).remove(0);
                    self.scope.declare(name.value, Meaning::Scalar(unknown));
                }
            }
            other => panic!("{other:?}"),
        }
    }

    fn env(&self) -> Env<'_> {
        Env { scope: &self.scope, budget: &self.budget }
    }

    fn kernel(&self) -> Kernel {
        self.env().kernel(self.algebra.calculus)
    }

    fn reader<'a>(&'a self, text: &'a str) -> Reader<'a> {
        Reader::new(text, &self.scope, &self.budget)
    }

    fn ty(&self, text: &str) -> Type {
        self.reader(text).ty(Span::covering(text)).unwrap().value
    }

    fn query(&self, text: &str) -> Query {
        self.reader(text).query(Span::covering(text)).unwrap()
    }

    fn term(&self, text: &str) -> Term {
        self.query(text).term
    }

    fn checked(&self, judgement: &str) -> Checked {
        self.derived(&self.query(judgement))
    }

    fn derived(&self, query: &Query) -> Checked {
        let typed = self.algebra.derive(query, self.env());
        let fail = |problem: &Diagnostic| {
            format!("{}: {}", self.renderer().term(&query.term), self.said(problem))
        };
        typed.unwrap_or_else(|untyped| panic!("{}", fail(&untyped.diagnostic))).checked
    }

    fn renderer(&self) -> Renderer<'_> {
        Renderer { scope: &self.scope, style: Style { ascii: true, ..Style::default() } }
    }

    /// A diagnostic as the user reads it, on one line.
    fn said(&self, problem: &Diagnostic) -> String {
        let answer = crate::render::answer::Answer::NoChain(problem.clone());
        self.renderer().answer(&answer).split_whitespace().collect::<Vec<_>>().join(" ")
    }
}
