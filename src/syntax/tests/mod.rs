mod entries;
mod forms;
mod limits;
mod misreadings;
mod mistakes;

use super::{Expression, Reader, Statement};
use crate::base::limit::Budget;
use crate::lang::calculus::{Calculus, Form};
use crate::lang::diagnostic::{Diagnostic, Piece};
use crate::lang::proof::Context;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Span, Term, Type};
use crate::syntax::scope::{Meaning, Scope};

/// A scope with the variables `f`, `g`, `t`, `r` and `gate`, and the unknowns `a` and `b`.
fn scope(calculus: Calculus) -> Scope {
    let mut scope = Scope::new(calculus);
    for name in ["f", "g", "t", "r", "gate"] {
        scope.declare(name.into(), Meaning::Variable(Type::identity()));
    }
    let names = ["a".into(), "b".into()];
    for (name, unknown) in names.iter().zip(Scalar::unknowns(&names)) {
        if calculus.has(Form::Scaling) {
            scope.declare((**name).into(), Meaning::Scalar(unknown));
        }
    }
    scope
}

fn read<T>(scope: &Scope, text: &str, part: impl FnOnce(&Reader, Span) -> T) -> T {
    part(&Reader::new(text, scope, &Budget::default()), Span::covering(text))
}

#[track_caller]
fn succeed<T>(text: &str, result: Result<T, Vec<Diagnostic>>) -> T {
    result.unwrap_or_else(|problems| panic!("{text}: {problems:?}"))
}

#[track_caller]
fn term(scope: &Scope, text: &str) -> Term {
    succeed(text, read(scope, text, |reader, span| reader.term(span, &Context::default())))
}

#[track_caller]
fn ty(scope: &Scope, text: &str) -> Type {
    succeed(text, read(scope, text, |reader, span| reader.ty(span))).value
}

#[track_caller]
fn scalar(scope: &Scope, text: &str) -> Scalar {
    match succeed(text, read(scope, text, |reader, span| reader.statement(span))) {
        Statement::Evaluate(Expression::Scalar(scalar)) => scalar,
        other => panic!("{text} is read as {other:?}"),
    }
}

/// Each diagnostic of a statement that fails: the text that it points at, and all that it says.
#[track_caller]
fn problems(calculus: Calculus, text: &str) -> Vec<(&str, String)> {
    let result = read(&scope(calculus), text, |reader, span| reader.statement(span));
    let problems = result.err().unwrap_or_else(|| panic!("{text} is read"));
    let said = |problem: &Diagnostic| {
        let labels = problem.labels.iter().map(|(_, label)| label);
        let texts = [&problem.message].into_iter().chain(labels).chain(&problem.help);
        let words = texts.flat_map(|text| &text.0).map(|piece| match piece {
            Piece::Words(words) => words.to_string(),
            Piece::Name(name) => name.to_string(),
            other => format!("{other:?}"),
        });
        words.collect()
    };
    let place = |problem: &Diagnostic| &text[problem.labels[0].0.start..problem.labels[0].0.end];
    problems.iter().map(|problem| (place(problem), said(problem))).collect()
}
