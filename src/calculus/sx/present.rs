//! A derivation with as much detail as its reader asked for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::kernel::{ARROW_E, ARROW_ES, CONTRACTION, PROD_I, SUM_I, Sharing, WEAKENING};
use crate::calculus::View;
use crate::diagnostic::Diagnostic;
use crate::limit::{Budget, Limit, Stop};
use crate::proof::{Context, Derivation, Ground, Judgement, Typing};
use crate::rule::DEF;
use crate::stack::deep;
use crate::term::{Name, Term};

pub fn present(tree: &Derivation, view: View, budget: &Budget) -> Result<Derivation, Diagnostic> {
    let mut editor = Editor {
        view,
        asked: tree.conclusion().typing().map(|root| &root.term),
        budget,
        work: 0,
        pruned: FxHashMap::default(),
    };
    if !view.full {
        return Ok(editor.prune(tree)?);
    }
    let full = editor.contracted(tree)?;
    // An attempt, or a proof in the making, has no claim to pass.
    if tree.verify(&Sharing::BaseVariables).is_ok() {
        full.verify(&Sharing::Nothing)?;
    }
    Ok(editor.prune(&full)?)
}

struct Editor<'a> {
    view: View,
    /// The term of the whole tree. Where that is a name, it is its definition that is asked for.
    asked: Option<&'a Term>,
    budget: &'a Budget,
    work: u64,
    pruned: FxHashMap<usize, Derivation>,
}

impl Editor<'_> {
    fn spend(&mut self, symbols: u64) -> Result<(), Stop> {
        self.work = self.work.saturating_add(symbols);
        self.budget.allow(Limit::Size, self.work)
    }

    fn is_folded_name(&self, node: &Derivation) -> bool {
        let term = node.conclusion().typing().map(|typing| &typing.term);
        node.rule() == Some(&DEF) && !self.view.expand && term != self.asked
    }

    /// Without what the view hides. What was shared stays shared.
    fn prune(&mut self, node: &Derivation) -> Result<Derivation, Stop> {
        if let Some(pruned) = self.pruned.get(&node.identity()) {
            return Ok(pruned.clone());
        }
        self.budget.proceed()?;
        let mut step = node;
        while let (false, [premise]) = (self.view.full, step.premises())
            && WEAKENING.proves(step)
            && premise.rule().is_some()
        {
            step = premise;
        }
        let is_proved_order =
            step.conclusion().typing().is_none() && step.verify(&Sharing::Nothing).is_ok();
        let (ground, premises) = match step.rule() {
            Some(rule) if is_proved_order && !self.view.full => (Ground::Folded(rule), &[][..]),
            _ if self.is_folded_name(step) && step.verify(&Sharing::BaseVariables).is_ok() => {
                (step.ground().clone(), &[][..])
            }
            _ => (step.ground().clone(), step.premises()),
        };
        let premises =
            deep(|| premises.iter().map(|premise| self.prune(premise)).collect::<Result<_, _>>())?;
        let pruned = Derivation::new(ground, node.conclusion().clone(), premises);
        self.pruned.insert(node.identity(), pruned.clone());
        Ok(pruned)
    }

    /// With a contraction for each variable that the two premises of a rule share.
    fn contracted(&mut self, node: &Derivation) -> Result<Derivation, Stop> {
        let Some(typing) = node.conclusion().typing().filter(|_| !self.is_folded_name(node)) else {
            return Ok(node.clone());
        };
        self.spend(1)?;
        if let [left, right] = node.premises()
            && let Some(name) = shared_variable(node)
        {
            let taken = names(node);
            let copy = name.avoiding(|name| taken.contains(name));
            let right = self.renamed(right, name, &copy)?;
            let apart =
                rebuilt(node, apart(typing, name, &copy, &right), vec![left.clone(), right]);
            let premise = deep(|| self.contracted(&apart))?;
            return Ok(Derivation::by(&CONTRACTION.card, node.conclusion().clone(), vec![premise]));
        }
        let premises = node.premises().iter().map(|premise| deep(|| self.contracted(premise)));
        Ok(rebuilt(node, typing.clone(), premises.collect::<Result<_, _>>()?))
    }

    fn renamed(&mut self, node: &Derivation, name: &Name, copy: &Name) -> Result<Derivation, Stop> {
        let Some(typing) = node.conclusion().typing().filter(|own| own.context.get(name).is_some())
        else {
            return Ok(node.clone());
        };
        self.spend(typing.term.size())?;
        let premises =
            node.premises().iter().map(|premise| deep(|| self.renamed(premise, name, copy)));
        let premises: Vec<_> = premises.collect::<Result<_, _>>()?;
        // A name whose body has the variable renamed is that name no more.
        if let ([body], true) = (premises.as_slice(), node.rule() == Some(&DEF)) {
            return Ok(body.clone());
        }
        let rename = |own: &Name| if own == name { copy.clone() } else { own.clone() };
        let context =
            typing.context.entries().iter().map(|(own, ty)| (rename(own), ty.clone())).collect();
        let term = typing.term.substituted(name, &Term::free(copy.clone()));
        Ok(rebuilt(node, Typing { context, term, ty: typing.ty.clone() }, premises))
    }
}

fn rebuilt(node: &Derivation, typing: Typing, premises: Vec<Derivation>) -> Derivation {
    Derivation::new(node.ground().clone(), Judgement::Typing(typing), premises)
}

/// A variable that is in both Γ and Δ of a rule that concludes in `Γ, Δ`.
fn shared_variable(node: &Derivation) -> Option<&Name> {
    let [left, right] = node.premises() else { return None };
    let (left, right) = (left.conclusion().typing()?, right.conclusion().typing()?);
    let divides = [&ARROW_E, &ARROW_ES, &SUM_I, &PROD_I].iter().any(|law| law.proves(node));
    let mut names = left.context.entries().iter().map(|(name, _)| name);
    names.find(|name| divides && right.context.get(name).is_some())
}

/// The typing of a term of two halves, with a copy of the variable in the second.
fn apart(typing: &Typing, name: &Name, copy: &Name, right: &Derivation) -> Typing {
    let whole = typing.term.bare();
    let half = right.conclusion().typing().map_or(whole, |right| &right.term);
    Typing {
        context: with_copy(&typing.context, name, copy),
        term: whole.replaced(&[1], half),
        ty: typing.ty.clone(),
    }
}

/// The context with a copy of one variable, next to it.
pub fn with_copy(context: &Context, name: &Name, copy: &Name) -> Context {
    let entries = context.entries().iter().flat_map(|(own, ty)| {
        let copy = (own == name).then(|| (copy.clone(), ty.clone()));
        std::iter::once((own.clone(), ty.clone())).chain(copy)
    });
    entries.collect()
}

/// Every variable in the contexts of a tree, short of the closed subtrees that no renaming enters.
fn names(root: &Derivation) -> FxHashSet<&Name> {
    let (mut names, mut seen, mut pending) =
        (FxHashSet::default(), FxHashSet::default(), vec![root]);
    while let Some(node) = pending.pop() {
        let context = node.conclusion().typing().map(|typing| typing.context.entries());
        if let Some(entries @ [_, ..]) = context.filter(|_| seen.insert(node.identity())) {
            names.extend(entries.iter().map(|(name, _)| name));
            pending.extend(node.premises());
        }
    }
    names
}
