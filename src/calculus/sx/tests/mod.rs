mod completeness;
mod cost;
mod kernel;
mod order;
mod random;
mod tactics;

use super::{LambdaSx, basis};
use crate::calculus::{Setting, TypeSystem, View};
use crate::dialect::Calculus;
use crate::limit::Budget;
use crate::proof::{Checked, Derivation, Judgement, Query};
use crate::render::{Renderer, Style};
use crate::scalar::Scalar;
use crate::scope::Scope;
use crate::syntax::Reader;
use crate::term::{Member, Span, Term, Type};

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

    fn setting(&self) -> Setting<'_> {
        Setting { scope: &self.scope, budget: &self.budget }
    }

    fn reader<'a>(&'a self, text: &'a str) -> (Reader<'a>, Span) {
        (Reader { text, scope: &self.scope, budget: &self.budget }, Span::new(0, text.len()))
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
        match LambdaSx.derive(query, self.setting()) {
            Ok(typed) => typed.checked,
            Err(untyped) => {
                panic!("{}\n{:?}", self.show(query), untyped.diagnostic.message.0.first())
            }
        }
    }

    /// With every step written out, which the strict kernel has passed.
    fn full(&self, checked: &Checked) -> Derivation {
        LambdaSx.present(checked.derivation(), FULL, self.setting()).unwrap()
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

fn open(goal: &Judgement) -> Derivation {
    Derivation::new(crate::proof::Ground::Open, goal.clone(), Vec::new())
}
