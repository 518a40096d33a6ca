//! `it`, the last result.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::settings::Layout;
use crate::base::limit::Budget;
use crate::base::rng::SeededRng;
use crate::lang::calculus::{Calculus, Form};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Name, Span, Term};
use crate::reduce::{RuleSet, eval};
use crate::render::source_text;
use crate::syntax::scope::Scope;
use crate::syntax::{Expression, Token, spelling, tokens};

/// Making a term of a long result may cost more than finding it did. So what is kept is the way to
/// find it again, with the same draws and under the same rules.
pub struct LastResult {
    pub expression: Expression,
    pub rng: SeededRng,
    pub rules: RuleSet,
}

impl LastResult {
    fn value(&self, budget: &Budget) -> Result<Expression, Diagnostic> {
        let is_quantum = self.rules.calculus().has(Form::Quantum);
        match &self.expression {
            // Lambda-SX reduces no open term.
            Expression::Term(term) if term.is_closed() || !is_quantum => {
                let run = eval::run(term, &self.rules, budget, &mut self.rng.clone())?;
                let value = run.value.term(budget)?;
                Ok(Expression::Term(match run.value.is_rounded && value.has_exact_scalars() {
                    true => marked(&value, run.probability.is_some())?,
                    false => value,
                }))
            }
            result => Ok(result.clone()),
        }
    }
}

/// A factor `≈1` keeps a rounded result from passing for an exact one. Measured kets are exact,
/// and a factor would change their type, so it goes to the rest of the register.
fn marked(value: &Term, is_measured: bool) -> Result<Term, Diagnostic> {
    let one = Scalar::one().to_approximate()?;
    let mark = |part: &Term| match part.kind() {
        Kind::Ket(_) if is_measured => part.clone(),
        _ => Term::scale(one.clone(), part.clone()),
    };
    let parts = if is_measured { value.factors() } else { vec![value] };
    Ok(Term::tensor_of(parts.into_iter().map(mark)).unwrap_or_else(Term::zero))
}

/// The last result, as one statement sees it.
#[derive(Clone, Default)]
pub struct It {
    result: Option<Arc<LastResult>>,
    is_in_script: bool,
    /// By the start of each `it` that has been read: its end, and its value.
    uses: RefCell<BTreeMap<usize, (usize, Expression)>>,
}

impl It {
    pub fn new(result: Option<Arc<LastResult>>, layout: Layout) -> It {
        It { result, is_in_script: layout == Layout::Script, uses: RefCell::default() }
    }

    /// Where names need no declaration, a script may use `it` as a variable, and so it stays one.
    pub fn free_variable(&self, calculus: Calculus, span: Span) -> Option<Diagnostic> {
        let is_free = self.is_in_script && calculus.has(Form::FreeVariable);
        (is_free && self.result.is_some()).then(|| {
            Diagnostic::input("this `it` is a free variable")
                .label(span, "not the last result")
                .help("in a calculus without types, `it` is the last result only at the prompt")
        })
    }

    pub fn read(&self, span: Span, budget: &Budget) -> Option<Result<Expression, Diagnostic>> {
        let (result, known) = (self.result.as_ref()?, self.uses.borrow().values().next().cloned());
        let value = known.map_or_else(|| result.value(budget), |(_, value)| Ok(value));
        Some(value.inspect(|value| {
            self.uses.borrow_mut().insert(span.start, (span.end, value.clone()));
        }))
    }

    /// Whether it has been read, and its value holds a name that these words may bind.
    pub fn shares_a_name(&self, words: &str, scope: &Scope) -> bool {
        let names = |text: &str| -> FxHashSet<Name> {
            let tokens = tokens(text, Span::covering(text), scope.calculus());
            let names = tokens.filter(|(token, _)| *token == Token::Name);
            names.map(|(_, span)| Name::from(&*spelling(span.of(text)))).collect()
        };
        let value = self.uses.borrow().values().next().map(|(_, value)| source_text(scope, value));
        value.is_some_and(|value| !names(&value).is_disjoint(&names(words)))
    }

    /// The statement with the value for each `it`, so that it means the same in a saved file.
    pub fn written_out(&self, text: &str, statement: Span, scope: &Scope) -> String {
        let (mut written, mut from) = (String::new(), statement.start);
        for (start, (end, value)) in self.uses.borrow().range(statement.start..statement.end) {
            let value = source_text(scope, value);
            written.extend([statement.with(from, *start).of(text), "(", &value, ")"]);
            from = *end;
        }
        written + statement.with(from, statement.end).of(text)
    }
}
