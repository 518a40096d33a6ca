//! Chains of `forall_e` and `forall_i`.

use super::{ChainBuilder, ChainSearch, Sought};
use crate::base::stack::deep;
use crate::kernel::algebraic::typing;
use crate::lang::proof::{Context, Derivation, Judgement, Typing};
use crate::lang::term::{Term, Type, TypeKind, TypeVariable};
use crate::typing::algebraic::conclusions::at_instances;
use crate::typing::algebraic::{SumTyping, Violation, is_unit};

impl ChainSearch<'_> {
    /// Instantiates some leading ∀ of `from`, then generalises some of `to`; as few as will do.
    pub(super) fn quantified(&self, from: &Type, to: &Type, enclosing: &[TypeVariable]) -> Sought {
        let (sources, targets) = (self.peeled(from), self.peeled(to));
        let binders: Vec<_> = sources.iter().filter_map(|(binder, _)| binder.clone()).collect();
        let mut variables = enclosing.to_vec();
        for hint in targets.iter().filter_map(|(binder, _)| binder.as_ref()) {
            variables.push(self.fresh(hint, &variables));
        }
        let new = variables.get(enclosing.len()..).unwrap_or_default();
        for (count, (_, pattern)) in sources.iter().enumerate() {
            let is_last = count == binders.len();
            // What stays quantified on one side must on the other, unless an instance brings a ∀.
            let fewest = (new.len() + count).checked_sub(binders.len());
            let opened = [is_last.then_some(0), fewest.filter(|opened| !is_last || *opened > 0)];
            for opened in opened.into_iter().flatten().filter(|opened| count + opened > 0) {
                let (Some((_, body)), Some(new)) = (targets.get(opened), new.get(..opened)) else {
                    continue;
                };
                let instances: Vec<_> = new.iter().cloned().map(Type::variable).collect();
                let body = at_instances(body, &instances);
                let ends = Ends { from, to, body, new, is_last, variables: &variables };
                for guess in self.matcher.candidates(count, pattern, &ends.body)? {
                    if let Some(proof) = self.through(&ends, &completed(guess, new))? {
                        return Ok(Some(proof));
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
        while (is_unit(&rest) || matches!(algebra.family, SumTyping::Scalar | SumTyping::Vectorial))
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
    fn through(&self, ends: &Ends, instances: &[Type]) -> Sought {
        let algebra = self.order.algebra;
        let Ends { from, to, body, new, is_last, variables } = ends;
        let down =
            instances.iter().try_fold(given(from), |node, own| algebra.instantiate(node, own));
        let Ok(down) = down else { return Ok(None) };
        let mut chain = self.builder(from);
        add_links(&mut chain, &down)?;
        if chain.reach(body).is_err() {
            let lowest = &chain.last;
            let is_open = *is_last && algebra.has_order() && is_unit(lowest) && is_unit(body);
            let middle = is_open.then(|| deep(|| self.congruence(lowest, body, variables)));
            let Some(middle) = middle.transpose()?.flatten() else { return Ok(None) };
            chain.extend(middle)?;
        }
        let up = new.iter().rev().try_fold(given(body), |node, own| algebra.generalise(node, own));
        let Ok(up) = up else { return Ok(None) };
        add_links(&mut chain, &up)?;
        Ok(Some(chain.finished(to)?))
    }
}

/// That some term has this type, for the builders of typings to start from.
fn given(ty: &Type) -> Derivation {
    let typing = Typing { context: Context::default(), term: Term::zero(), ty: ty.clone() };
    Derivation::open(Judgement::Typing(typing))
}

/// The steps that lead from what is [`given`] to this node, as links.
fn add_links(chain: &mut ChainBuilder, node: &Derivation) -> Result<(), Violation> {
    if let (Some(rule), [premise]) = (node.rule(), node.premises()) {
        deep(|| add_links(chain, premise))?;
        chain.link(rule.clone(), &typing(node)?.ty, node.instances().to_vec());
    }
    Ok(())
}

/// A way up to `to`: from its `body`, by generalising the `new` variables.
struct Ends<'a> {
    from: &'a Type,
    to: &'a Type,
    body: Type,
    new: &'a [TypeVariable],
    /// Whether every leading ∀ of `from` is instantiated.
    is_last: bool,
    /// The new variables and the enclosing ones.
    variables: &'a [TypeVariable],
}

/// The guess with a type for every variable. One that is left open takes a new variable that
/// no other has.
fn completed(guess: Vec<Option<Type>>, new: &[TypeVariable]) -> Vec<Type> {
    let used: Vec<_> = guess.iter().flatten().flat_map(Type::free_variables).collect();
    let mut unused = new.iter().filter(|own| !used.contains(own)).cloned().map(Type::variable);
    let any = |slot: Option<Type>| slot.or_else(|| unused.next()).unwrap_or_else(Type::identity);
    guess.into_iter().map(any).collect()
}
