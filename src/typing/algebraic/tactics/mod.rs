//! The rules read backwards, for `:prove`. A rule's open premises go through the same builders as
//! the search's, so each `equiv` that only reorders or regroups a type is put in for the student.

mod assumptions;
mod functions;
mod order;
mod sums;

use super::order::Order;
use super::{AlgebraicSystem, Inference, Violation, restated, search, typing};
use crate::lang::diagnostic::{Diagnostic, Text, text};
use crate::lang::proof::{Derivation, Judgement, Query, Typing};
use crate::lang::rule::{DEF, Rule, Schema};
use crate::lang::term::{Term, Type};
use crate::typing::tactics::TacticError;
use crate::typing::{Argument, Env, Refinement, TacticQuestion, Tactics, TypeSystem, Wanted};

/// A rule on its way back from a goal.
struct Backward<'a> {
    algebra: &'a AlgebraicSystem,
    goal: &'a Typing,
    answers: std::slice::Iter<'a, Argument>,
    env: Env<'a>,
}

type Refined<T = Derivation> = Result<T, TacticError>;

impl From<Violation> for TacticError {
    fn from(violation: Violation) -> TacticError {
        TacticError::Refuses(violation.into())
    }
}

impl Tactics for AlgebraicSystem {
    fn goal(&self, query: &Query, env: Env) -> Result<Judgement, Diagnostic> {
        let ty = match &query.goal {
            Some(goal) => self.require_final(goal).map(|()| goal.clone())?,
            None => {
                let typed = self.derive(query, env).map_err(|untyped| untyped.diagnostic)?;
                typed.checked.typing().ty.clone()
            }
        };
        let context = env.scope.context_of(query);
        Ok(Judgement::Typing(Typing { context, term: query.term.clone(), ty }))
    }

    fn refine(
        &self,
        goal: &Judgement,
        rule: &Rule,
        answers: &[Argument],
        env: Env,
    ) -> Result<Refinement, Diagnostic> {
        let refined = match goal {
            Judgement::Typing(goal) => match Inference::of(rule) {
                Some(own) => Backward { algebra: self, goal, answers: answers.iter(), env }.by(own),
                None => self.by_search(goal, rule, env),
            },
            Judgement::Subtyping(from, to) => order::refine(self, [from, to], rule, answers, env)?,
        };
        Refinement::of(rule, refined)
    }

    fn solve(&self, goal: &Judgement, env: Env) -> Result<Derivation, Diagnostic> {
        match goal {
            Judgement::Typing(goal) => {
                let typed = search::derive(self, &goal.clone().into(), env);
                Ok(typed.map_err(|untyped| untyped.diagnostic)?.checked.derivation().clone())
            }
            Judgement::Subtyping(from, to) => {
                let proof = Order::new(self, env).derive(from, to)?;
                env.kernel(self.calculus).verify(&proof)?;
                Ok(proof)
            }
        }
    }

    fn attach(&self, tree: &Derivation, position: usize, proof: &Derivation) -> Derivation {
        assumptions::attached(tree, position, proof)
    }
}

impl AlgebraicSystem {
    /// A rule that has no tactic of its own takes the premises that the search gives it.
    fn by_search(&self, goal: &Typing, rule: &Rule, env: Env) -> Refined {
        if matches!(rule.figure.schema, Schema::Inference { conclusion, .. } if !conclusion.contains('⊢'))
        {
            return refuse("it relates two types, and the goal is a typing");
        }
        let last = self.last_step(&Judgement::Typing(goal.clone()), rule, env);
        last.map_or_else(|| refuse("the search found no derivation that ends with it"), Ok)
    }
}

impl Backward<'_> {
    fn by(mut self, inference: Inference) -> Refined {
        let node = match inference {
            Inference::Axiom => self.axiom(),
            Inference::Definition => self.definition(),
            Inference::ArrowIntro => self.arrow_intro(),
            Inference::ArrowElim => self.arrow_elim(),
            Inference::ForallIntro => self.forall_intro(),
            Inference::ForallElim => self.forall_elim(),
            Inference::Equivalence => self.equivalence(),
            Inference::Null => self.null(),
            Inference::SumIntro => self.sum(),
            Inference::ScaleIntro | Inference::Combine => self.scale(),
            Inference::OneElim => self.one_elim(),
            Inference::UnitIntro => self.unit(),
            Inference::PairIntro => self.pair(),
            Inference::FirstElim | Inference::SecondElim => self.projection(inference),
        }?;
        let (Typing { term, ty, .. }, found) = (self.goal, typing(&node)?.ty.clone());
        let Ok(node) = self.algebra.converted(node, ty) else {
            return refuse(text!["it gives ", term, " the type ", &found, ", not ", ty]);
        };
        let node = restated(&node, term)?;
        self.require_sound(&node).map(|()| node)
    }

    /// Asks the kernel now, so that a faulty step does not come to light only at the end.
    fn require_sound(&self, node: &Derivation) -> Refined<()> {
        let (kernel, mut pending) = (self.env.kernel(self.algebra.calculus), vec![node]);
        while let Some(node) = pending.pop() {
            if node.is_by(&DEF) {
                kernel.verify(node).map_err(|refusal| Diagnostic::from(refusal).message.clone())?;
            } else if node.rule().is_some() {
                kernel.check_step(node)?;
                pending.extend(node.premises());
            }
        }
        Ok(())
    }

    /// A premise that is left to prove, in the goal's context.
    fn open(&self, term: &Term, ty: &Type) -> Derivation {
        let context = self.goal.context.clone();
        Derivation::open(Judgement::Typing(Typing { context, term: term.clone(), ty: ty.clone() }))
    }

    fn ask_type(&mut self, prompt: Text) -> Refined<Type> {
        match self.answers.next() {
            Some(Argument::Type(ty)) => Ok(ty.clone()),
            _ => Err(TacticError::Asks(TacticQuestion { prompt, wants: Wanted::Type })),
        }
    }

    fn ask_term(&mut self, prompt: Text) -> Refined<Term> {
        match self.answers.next() {
            Some(Argument::Term(term)) => Ok(term.clone()),
            _ => Err(TacticError::Asks(TacticQuestion { prompt, wants: Wanted::Term })),
        }
    }

    fn wrong_term<T>(&self, form: &'static str) -> Refined<T> {
        refuse(text!["it types ", form, ", and ", &self.goal.term, " is not one"])
    }

    fn wrong_type<T>(&self, form: &'static str) -> Refined<T> {
        refuse(text!["it concludes ", form, ", and ", &self.goal.ty, " is not one"])
    }
}

fn refuse<T>(reason: impl Into<Text>) -> Refined<T> {
    Err(TacticError::Refuses(reason.into()))
}
