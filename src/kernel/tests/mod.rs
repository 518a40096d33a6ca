//! The kernel on nodes that are written out by hand, with no search involved.

mod algebraic;
mod corruption;
mod equivalence;
mod sx;
mod trees;

use super::Kernel;
use crate::base::limit::Budget;
use crate::lang::calculus::Calculus;
use crate::lang::proof::{Derivation, Judgement, Justification, Typing};
use crate::lang::rule::{Card, DEF};
use crate::lang::scalar::Scalar;
use crate::lang::switch::Switches;
use crate::lang::term::{
    Basis, Definition, Member, Sort, Span, Spelling, Type, TypeKind, TypeVariable,
};
use crate::syntax::Reader;
use crate::syntax::scope::{Meaning, Scope};

/// A calculus in which `name` is defined. Lambda-SX also has the bases Y = {|R⟩, |L⟩} and
/// Z = {|0⟩, |m⟩}, and the others assume `t : T` and `r : R`.
struct Fixture {
    scope: Scope,
    budget: Budget,
}

impl Fixture {
    fn new(calculus: Calculus) -> Fixture {
        let mut own = Fixture { scope: Scope::new(calculus), budget: Budget::default() };
        if calculus == Calculus::Sx {
            let (root, turned) =
                (Scalar::inverse_root_two(), Scalar::inverse_root_two() * Scalar::i());
            let y = [
                Member::New('R', [root.clone(), turned.clone()]),
                Member::New('L', [root, -&turned]),
            ];
            let negated = Member::New('m', [Scalar::zero(), Scalar::integer(-1)]);
            let z = [Member::Shared(own.scope.ket('0').unwrap()), negated];
            own.scope.add_basis(Basis::new("Y".into(), y));
            own.scope.add_basis(Basis::new("Z".into(), z));
        } else {
            for (name, ty) in [("t", "T"), ("r", "R")] {
                own.scope.declare(name.into(), Meaning::Variable(own.ty(ty)));
            }
        }
        let body = own.typing(if calculus == Calculus::Sx { "|0> : B" } else { "t : T" }).term;
        let definition = Definition::new(Spelling::Name("name".into()), None, body);
        own.scope.declare("name".into(), Meaning::Term(definition));
        own
    }

    fn kernel(&self) -> Kernel {
        self.without(&[])
    }

    fn without(&self, ids: &[&str]) -> Kernel {
        let mut switches = Switches::default();
        ids.iter().for_each(|id| switches.set(id, false));
        Kernel::new(self.scope.calculus(), &switches)
    }

    fn cards(&self) -> impl Iterator<Item = &'static Card> + use<> {
        self.kernel().rules().iter().map(|rule| &rule.card).chain([&DEF])
    }

    /// `Hole` stands for the hole.
    fn ty(&self, text: &str) -> Type {
        let ty = Reader::new(text, &self.scope, &self.budget).ty(Span::covering(text));
        let hole = TypeVariable { name: "Hole".into(), sort: Sort::Unit };
        ty.expect(text).value.substituted(&hole, &TypeKind::Hole.into())
    }

    fn typing(&self, text: &str) -> Typing {
        let query = Reader::new(text, &self.scope, &self.budget).query(Span::covering(text));
        let query = query.expect(text);
        let context = self.scope.assuming(["t".into(), "r".into()], &query.context);
        Typing { context, term: query.term, ty: query.goal.expect(text) }
    }

    fn judgement(&self, text: &str) -> Judgement {
        match text.split_once(" <: ") {
            Some((lower, upper)) => Judgement::Subtyping(self.ty(lower), self.ty(upper)),
            None => Judgement::Typing(self.typing(text)),
        }
    }

    /// `RULE: CONCLUSION`, then perhaps ` with INSTANCE; …`, over these premises. A rule that the
    /// calculus lacks is taken from another.
    fn over(&self, text: &str, premises: Vec<Derivation>) -> Derivation {
        let (id, rest) = text.split_once(": ").expect(text);
        let (conclusion, instances) = rest.split_once(" with ").unwrap_or((rest, ""));
        let instances = instances.split_terminator("; ").map(|ty| self.ty(ty)).collect();
        let others = Calculus::ALL.map(|other| Kernel::new(other, &Switches::default()).rules());
        let others = others.into_iter().flatten().map(|rule| &rule.card);
        let card = self.cards().chain(others).find(|card| card.id == id).expect(text);
        let rule = Justification::Rule(card.into());
        Derivation::with_instances(rule, self.judgement(conclusion), premises, instances)
    }

    /// The same, then perhaps ` from PREMISE & …`, each of which is left open.
    fn node(&self, text: &str) -> Derivation {
        let (step, premises) = text.split_once(" from ").unwrap_or((text, ""));
        self.over(
            step,
            premises.split_terminator(" & ").map(|own| open(self.judgement(own))).collect(),
        )
    }

    fn passes(&self, text: &str) -> bool {
        self.kernel().check_step(&self.node(text)).is_ok()
    }

    #[track_caller]
    fn assert_steps(&self, valid: &[&str], invalid: &[&str]) {
        let calculus = self.scope.calculus();
        valid.iter().for_each(|text| assert!(self.passes(text), "{calculus:?} refuses {text}"));
        invalid.iter().for_each(|text| assert!(!self.passes(text), "{calculus:?} passes {text}"));
    }
}

fn open(goal: Judgement) -> Derivation {
    Derivation::new(Justification::Open, goal, Vec::new())
}
