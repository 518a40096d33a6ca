mod completeness;
mod cost;
mod order;
mod random;
mod tactics;

use super::structural::shared_variable;
use super::{LambdaSx, basis};
use crate::base::limit::Budget;
use crate::kernel::{Checked, ProofStatus};
use crate::lang::calculus::Calculus;
use crate::lang::proof::{Derivation, Query};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Member, Span, Term, Type};
use crate::render::{Renderer, Style};
use crate::syntax::Reader;
use crate::syntax::scope::Scope;
use crate::typing::{Env, TypeSystem, View};

const FULL: View = View { full: true, expand: true };

/// A scope with the bases B and X, the circular basis Y, Z = {|0⟩, −|1⟩} and V = {|1⟩, |0⟩}.
struct Bench {
    scope: Scope,
    budget: Budget,
}

impl Bench {
    fn new() -> Bench {
        let mut scope = Scope::new(Calculus::Sx);
        let root = Scalar::inverse_root_two();
        let turned = &root * &Scalar::i();
        let right = Member::New('R', [root.clone(), turned.clone()]);
        let left = Member::New('L', [root, -&turned]);
        let shared = |symbol| Member::Shared(scope.ket(symbol).unwrap());
        let (zero, swapped) = (shared('0'), [shared('1'), shared('0')]);
        let negated = Member::New('m', [Scalar::zero(), Scalar::integer(-1)]);
        for (name, members) in [("Y", [right, left]), ("Z", [zero, negated]), ("V", swapped)] {
            scope.add_basis(basis(name.into(), members, Default::default(), &scope).unwrap());
        }
        Bench { scope, budget: Budget::default() }
    }

    fn env(&self) -> Env<'_> {
        Env { scope: &self.scope, budget: &self.budget }
    }

    fn reader<'a>(&'a self, text: &'a str) -> (Reader<'a>, Span) {
        (Reader::new(text, &self.scope, &self.budget), Span::covering(text))
    }

    fn query(&self, text: &str) -> Query {
        let (reader, span) = self.reader(text);
        reader.query(span).expect(text)
    }

    fn term(&self, text: &str) -> Term {
        self.query(text).term
    }

    fn ty(&self, text: &str) -> Type {
        let (reader, span) = self.reader(text);
        reader.ty(span).expect(text).value
    }

    #[track_caller]
    fn derive(&self, query: &Query) -> Checked {
        match LambdaSx.derive(query, self.env()) {
            Ok(typed) => typed.checked,
            Err(untyped) => {
                panic!("{}\n{:?}", self.show(query), untyped.diagnostic.message.0.first())
            }
        }
    }

    /// With every step written out, so that no two premises share a variable.
    fn full(&self, checked: &Checked) -> Derivation {
        let shown = LambdaSx.present(checked.derivation(), FULL, self.env()).unwrap();
        assert_eq!(shown.status(), ProofStatus::Checked);
        assert!(nodes(&shown).into_iter().all(|node| shared_variable(node).is_none()));
        (*shown).clone()
    }

    fn show(&self, query: &Query) -> String {
        let renderer = Renderer { scope: &self.scope, style: Style::default() };
        let goal = query.goal.as_ref().map(|goal| renderer.ty(goal));
        format!("{} : {}", renderer.term(&query.term), goal.as_deref().unwrap_or("_"))
    }
}

fn nodes(tree: &Derivation) -> Vec<&Derivation> {
    std::iter::once(tree).chain(tree.premises().iter().flat_map(nodes)).collect()
}
