//! The rules read backwards, for `:prove`. Each proposes its premises, and the kernel says whether
//! the goal follows from them.

mod premises;

use premises::premise;

use super::{LambdaSx, search};
use crate::base::stack::deep;
use crate::kernel::sx::{self as kernel, TypingRule, reading};
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Diagnostic, Text, text};
use crate::lang::proof::{Context, Derivation, Judgement, Query, Typing};
use crate::lang::rule::{Card, Rule};
use crate::lang::term::{Kind, Name, Prefix, Term, Type};
use crate::typing::tactics::TacticError;
use crate::typing::{Argument, Env, Refinement, TacticQuestion, Tactics, TypeSystem, Wanted};

impl Tactics for LambdaSx {
    fn goal(&self, query: &Query, env: Env) -> Result<Judgement, Diagnostic> {
        let Some(ty) = query.goal.clone() else {
            let typed = self.derive(query, env).map_err(|untyped| untyped.diagnostic)?;
            return Ok(Judgement::Typing(typed.checked.typing().clone()));
        };
        self.check_type(&ty)?;
        query.context.entries().iter().try_for_each(|(_, ty)| self.check_assumption(ty))?;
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
        let tree = Backwards { answers, env }.tree(goal, rule);
        Refinement::of(rule, tree).map_err(|mut refusal| {
            refusal.help.extend(self.subtyping_first(goal, rule, env));
            refusal
        })
    }

    fn solve(&self, goal: &Judgement, env: Env) -> Result<Derivation, Diagnostic> {
        let typing = match goal.clone() {
            Judgement::Subtyping(lower, upper) => {
                let proof = self.order(&lower, &upper)?;
                env.kernel(Calculus::Sx).verify(&proof)?;
                return Ok(proof);
            }
            Judgement::Typing(typing) => typing,
        };
        let typed = self.derive(&typing.into(), env);
        let tree = typed.map_err(|untyped| untyped.diagnostic)?.checked.derivation().clone();
        if tree.conclusion() != goal {
            return Err(Diagnostic::input("the term uses a variable that this goal was not given"));
        }
        Ok(tree)
    }
}

impl LambdaSx {
    /// The advice for a rule that is right for the term, but at a lower type.
    fn subtyping_first(&self, goal: &Judgement, rule: &Rule, env: Env) -> Option<Text> {
        let proof = self.solve(goal, env).ok()?;
        let mut steps = std::iter::successors(Some(&proof), |step| step.premises().first());
        let step = steps.find(|step| !kernel::WEAKENING.proves(step))?;
        let premise = step.premises().first().filter(|_| kernel::SUB.proves(step))?;
        let lower = &premise.conclusion().typing().filter(|_| premise.rule() == Some(rule))?.ty;
        Some(text!["it does apply at the type ", lower, ", so use `sub` first"])
    }
}

type Premises = Result<Vec<Judgement>, TacticError>;

struct Backwards<'a> {
    /// Those that no question has taken yet.
    answers: &'a [Argument],
    env: Env<'a>,
}

fn among(rule: &Card, laws: &[&TypingRule]) -> bool {
    laws.iter().any(|law| law.card == *rule)
}

impl Backwards<'_> {
    fn tree(&mut self, goal: &Judgement, rule: &Rule) -> Result<Derivation, TacticError> {
        use kernel::{CONTRACTION, ERROR, SUB, WEAKENING};
        let premises = match goal {
            Judgement::Subtyping(lower, upper) => premises::of_subtyping(self, rule, lower, upper)?,
            Judgement::Typing(typing) => {
                // A student need not name the weakening of a base variable that is not used.
                if !among(rule, &[&WEAKENING, &CONTRACTION, &SUB, &ERROR])
                    && let Some(name) = droppable(typing).first()
                {
                    let lean = premise(&typing.context.without(name), &typing.term, &typing.ty);
                    let tree = deep(|| self.tree(&lean, rule))?;
                    let tree = Derivation::by(&WEAKENING.card, goal.clone(), vec![tree]);
                    return Ok(self.env.kernel(Calculus::Sx).check_step(&tree).map(|()| tree)?);
                }
                let found = premises::OF_TYPING.iter().find(|(rules, _)| rules.contains(&&**rule));
                found.map_or(Ok(Vec::new()), |(_, premises)| premises(self, typing))?
            }
        };
        let open = premises.into_iter().map(Derivation::open);
        let tree = Derivation::by(rule.clone(), goal.clone(), open.collect());
        let Err(reason) = self.env.kernel(Calculus::Sx).check_step(&tree) else { return Ok(tree) };
        // A rule that has no tactic of its own takes the premises that the search gives it.
        let found = tree.premises().is_empty().then(|| LambdaSx.last_step(goal, rule, self.env));
        Ok(found.flatten().ok_or(reason)?)
    }

    /// The one variable that a structural rule can act on, or the one that the student names.
    fn pick(
        &mut self,
        names: &[Name],
        verb: &'static str,
        none: &'static str,
    ) -> Result<Name, TacticError> {
        match names {
            [] => Err(text![none].into()),
            [only] => Ok(only.clone()),
            _ => match self.ask_names(text!["which of ", listed(names), " to ", verb])? {
                [name] if names.contains(name) => Ok(name.clone()),
                _ => Err(text!["it needs just one of ", listed(names)].into()),
            },
        }
    }

    /// The type of a subterm, unless it is or holds a 𝟎 or ↯ that leaves it open.
    fn known_type(&self, context: &Context, term: &Term) -> Option<Type> {
        let used = term.free_names();
        let context = context.keeping(|name| used.contains(name));
        let found = search::derive(&Query { context, term: term.clone(), goal: None }, self.env);
        found.ok().filter(|_| !is_open(term)).map(|found| found.ty.clone())
    }

    fn base_type(
        &mut self,
        context: &Context,
        term: &Term,
        prompt: Text,
    ) -> Result<Type, TacticError> {
        let Some(known) = self.known_type(context, term) else { return self.ask_qubits(prompt) };
        let base = search::in_bases(&known);
        Ok(base.ok_or_else(|| text![term, " has type ", &known, ", which is no base type"])?)
    }

    fn ask_type(&mut self, prompt: Text) -> Result<Type, TacticError> {
        match self.answers.split_off_first() {
            Some(Argument::Type(ty)) => Ok(reading::well_formed(ty)?.clone()),
            _ => Err(TacticError::Asks(TacticQuestion { prompt, wants: Wanted::Type })),
        }
    }

    fn ask_qubits(&mut self, prompt: Text) -> Result<Type, TacticError> {
        Ok(reading::qubits(&self.ask_type(prompt)?)?.clone())
    }

    fn ask_names(&mut self, prompt: Text) -> Result<&[Name], TacticError> {
        match self.answers.split_off_first() {
            Some(Argument::Names(names)) => Ok(names),
            _ => Err(TacticError::Asks(TacticQuestion { prompt, wants: Wanted::Names })),
        }
    }
}

/// The variables of base type that the term does not use.
fn droppable(goal: &Typing) -> Vec<Name> {
    let used = goal.term.free_names();
    let entries =
        goal.context.entries().iter().filter(|(name, ty)| ty.is_base() && !used.contains(name));
    entries.map(|(name, _)| name.clone()).collect()
}

/// Whether the width of a term is up to a 𝟎 or ↯ in it.
fn is_open(term: &Term) -> bool {
    deep(|| match term.kind() {
        Kind::Zero | Kind::Error => true,
        Kind::Tensor(left, right) => is_open(left) || is_open(right),
        Kind::Sum(left, right) => is_open(left) && is_open(right),
        Kind::Prefix(Prefix::Head, _) => false,
        Kind::Scale(_, inner) | Kind::Prefix(_, inner) | Kind::Apply(inner, _) => is_open(inner),
        _ => false,
    })
}

fn listed(names: &[Name]) -> Text {
    let quoted = names.iter().map(|name| text!["`", name, "`"]);
    quoted.reduce(|list, name| text![list, ", ", name]).unwrap_or_default()
}
