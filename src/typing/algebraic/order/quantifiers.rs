//! Chains of `forall_e` and `forall_i`. Each is built as a derivation, and the kernel checks it.

use super::{ChainBuilder, ChainSearch, Found};
use crate::base::stack::deep;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::{
    Context, Derivation, Judgement, Justification, Kernel, Link, Rejection, Relation, Typing,
};
use crate::lang::term::{Name, Term, Type, TypeKind, TypeVariable};
use crate::typing::algebraic::build::{Built, inference};
use crate::typing::algebraic::conclusions::at_instances;
use crate::typing::algebraic::kernel::typing;
use crate::typing::algebraic::{Family, Inference, is_unit};

impl ChainSearch<'_> {
    /// Instantiates some leading ∀ of `from`, then generalises some of `to`; as few as will do.
    pub(super) fn quantified(&self, from: &Type, to: &Type, enclosing: &[TypeVariable]) -> Found {
        let (sources, targets) = (self.peeled(from), self.peeled(to));
        let binders: Vec<_> = sources.iter().filter_map(|(binder, _)| binder.clone()).collect();
        let mut variables = enclosing.to_vec();
        for hint in targets.iter().filter_map(|(binder, _)| binder.as_ref()) {
            variables.push(self.fresh(hint, &variables));
        }
        let new = variables.get(enclosing.len()..).unwrap_or_default();
        for (count, (_, pattern)) in sources.iter().enumerate().skip(1) {
            let is_last = count == binders.len();
            // What stays quantified on one side must on the other, unless an instance brings a ∀.
            let fewest = (new.len() + count).checked_sub(binders.len());
            let opened = [is_last.then_some(0), fewest.filter(|opened| !is_last || *opened > 0)];
            for opened in opened.into_iter().flatten() {
                let (Some((_, body)), Some(new)) = (targets.get(opened), new.get(..opened)) else {
                    continue;
                };
                let body = at_instances(
                    body,
                    &new.iter().cloned().map(Type::variable).collect::<Vec<_>>(),
                );
                let attempt = Attempt { from, to, body, new, is_last, variables: &variables };
                for guess in self.matcher.candidates(count, pattern, &attempt.body)? {
                    if let Some(instances) = completed(guess, new)
                        && let Some(links) = self.through(&attempt, &instances)?
                    {
                        return Ok(Some(links));
                    }
                }
            }
        }
        Ok(None)
    }

    /// The type, and what is left of it after each ∀ that the system's rules can take off.
    fn peeled(&self, ty: &Type) -> Vec<(Option<TypeVariable>, Type)> {
        let algebra = self.order.algebra;
        let mut rest = algebra.normal(ty);
        let mut layers = vec![(None, rest.clone())];
        while (is_unit(&rest) || matches!(algebra.family, Family::Scalar | Family::Vectorial))
            && let Ok(units) = algebra.units(&rest)
            && let Some(TypeKind::Forall(binder, _)) = units.first().map(|(_, unit)| unit.kind())
        {
            let bodies = units.iter().map(|(weight, unit)| match unit.kind() {
                TypeKind::Forall(own, body) if own.sort == binder.sort => {
                    Some(Type::weighted(weight.clone(), body.clone()))
                }
                _ => None,
            });
            let Some(body) = bodies.collect::<Option<Vec<_>>>().map(Type::sum_of) else { break };
            layers.push((Some(binder.clone()), body.clone()));
            rest = body;
        }
        layers
    }

    /// The chain by these instances, where they lead to the body of the target or below it.
    fn through(&self, attempt: &Attempt, instances: &[Type]) -> Found {
        let algebra = self.order.algebra;
        let Attempt { from, to, body, new, is_last, variables } = attempt;
        let down = instances
            .iter()
            .try_fold(hypothesis(from, from), |node, own| algebra.instantiate(node, own));
        let Ok(down) = down else { return Ok(None) };
        let lowest = &typing(&down)?.ty;
        let middle = match self.equivalence(lowest, body) {
            None if *is_last && self.order.is_vectorial() && is_unit(lowest) && is_unit(body) => {
                deep(|| self.congruence(lowest, body, variables))?
            }
            found => found,
        };
        let Some(middle) = middle else { return Ok(None) };
        let up: Built = new
            .iter()
            .rev()
            .try_fold(hypothesis(from, body), |node, own| algebra.generalise(node, own));
        let mut trail = ChainBuilder::new(self, from);
        trail.extend(from, self.links(&down)?, Type::clone)?;
        trail.extend(lowest, middle, Type::clone)?;
        trail.extend(body, self.links(&up?)?, Type::clone)?;
        trail.finished(to)
    }

    /// The nodes below a hypothesis, as links, once the kernel has passed them.
    fn links(&self, mut node: &Derivation) -> Result<Vec<Link>, Diagnostic> {
        let mut links = Vec::new();
        while let (Some(rule), [premise]) = (node.rule(), node.premises()) {
            let rejection = |reason| Rejection { node: node.clone(), reason };
            self.order.algebra.check(rule, node).map_err(rejection)?;
            let relation = match inference(node) {
                Some(Inference::Equivalence) => Relation::Equivalent,
                _ if self.order.is_vectorial() => Relation::Below,
                _ => Relation::Subtype,
            };
            links.push(Link {
                relation,
                rule: rule.clone(),
                ty: typing(node)?.ty.clone(),
                inside: None,
            });
            node = premise;
        }
        links.reverse();
        Ok(links)
    }
}

/// That a variable of the type `start` has this type too. So the kernel lets no link generalise a
/// variable of `start`.
fn hypothesis(start: &Type, ty: &Type) -> Derivation {
    let name = Name::from("t");
    let context = Context::from_iter([(name.clone(), start.clone())]);
    let typing = Typing { context, term: Term::free(name), ty: ty.clone() };
    Derivation::new(Justification::Open, Judgement::Typing(typing), Vec::new())
}

/// A way up to `to`: from its `body`, by generalising the `new` variables.
struct Attempt<'a> {
    from: &'a Type,
    to: &'a Type,
    body: Type,
    new: &'a [TypeVariable],
    /// Whether every leading ∀ of `from` is instantiated.
    is_last: bool,
    /// The new variables and the enclosing ones.
    variables: &'a [TypeVariable],
}

/// The guess with a type for every variable, where its types then hold all the new variables.
fn completed(guess: Vec<Option<Type>>, new: &[TypeVariable]) -> Option<Vec<Type>> {
    let used: Vec<_> = guess.iter().flatten().flat_map(Type::free_variables).collect();
    let mut unused = new.iter().filter(|own| !used.contains(own)).cloned().map(Type::variable);
    let any = |slot: Option<Type>| slot.or_else(|| unused.next()).unwrap_or_else(Type::identity);
    let instances = guess.into_iter().map(any).collect();
    unused.next().is_none().then_some(instances)
}
