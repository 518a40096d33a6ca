//! Edits of a derivation that change only its variables.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::limit::{Budget, Limit, Stop};
use crate::base::stack::deep;
use crate::kernel::sx::{
    ARROW_E, ARROW_ES, CONTRACTION, ERROR, IF, IF_BASIS, IF_X, PROD_I, SUM_I, TypingRule,
};
use crate::lang::proof::{Context, Derivation, Judgement, Typing};
use crate::lang::rule::DEF;
use crate::lang::term::{Name, Term, Type};

/// A renaming rewrites a term at every node, so the symbols written are counted against a limit.
pub struct StructuralRules<'a> {
    budget: &'a Budget,
    written: u64,
    absorbent: FxHashMap<usize, (Derivation, bool)>,
}

impl StructuralRules<'_> {
    pub fn new(budget: &Budget) -> StructuralRules<'_> {
        StructuralRules { budget, written: 0, absorbent: FxHashMap::default() }
    }

    fn spend(&mut self, symbols: u64) -> Result<(), Stop> {
        self.written = self.written.saturating_add(symbols);
        self.budget.allow(Limit::Size, self.written)
    }

    /// With a contraction for each variable that the two premises of a rule share. The derivation
    /// of a name is entered only where names are to be expanded.
    pub fn contracted(&mut self, node: &Derivation, expand: bool) -> Result<Derivation, Stop> {
        let is_entered = !node.is_by(&DEF) || expand;
        let Some(typing) = node.conclusion().typing().filter(|_| is_entered) else {
            return Ok(node.clone());
        };
        self.spend(1)?;
        if let [left, right] = node.premises()
            && let Some(name) = shared_variable(node)
        {
            let copy = fresh(name, node);
            let right = self.renamed(right, name, &copy)?;
            let whole = typing.term.bare();
            let half = right.conclusion().typing().map_or(whole, |right| &right.term);
            let context = with_copy(&typing.context, name, &copy);
            let apart = Typing { context, term: whole.replaced(&[1], half), ty: typing.ty.clone() };
            let apart = rebuilt(node, apart, vec![left.clone(), right]);
            let premise = deep(|| self.contracted(&apart, expand))?;
            return Ok(Derivation::by(&CONTRACTION.card, node.conclusion().clone(), vec![premise]));
        }
        let premises = node.premises().iter().map(|own| deep(|| self.contracted(own, expand)));
        Ok(rebuilt(node, typing.clone(), premises.collect::<Result<_, _>>()?))
    }

    /// Whether any variable can be passed up to a ↯, whose rule allows every context.
    pub fn can_absorb(&mut self, node: &Derivation) -> bool {
        if let Some((_, known)) = self.absorbent.get(&node.identity()) {
            return *known;
        }
        let mut premises = node.premises().iter().map(|premise| deep(|| self.can_absorb(premise)));
        let can = match is_conditional(node) {
            true => premises.all(|can| can),
            false => ERROR.proves(node) || premises.any(|can| can),
        };
        self.absorbent.insert(node.identity(), (node.clone(), can));
        can
    }

    /// A derivation that can absorb a variable, with that variable.
    pub fn absorbing(
        &mut self,
        node: &Derivation,
        name: &Name,
        ty: &Type,
    ) -> Result<Derivation, Stop> {
        let Some(typing) = node.conclusion().typing() else { return Ok(node.clone()) };
        self.spend(1)?;
        if typing.context.has(name) {
            // The variable of an inner binder has the same name, and gives way.
            let renamed = self.renamed(node, name, &fresh(name, node))?;
            return self.absorbing(&renamed, name, ty);
        }
        let mut premises = node.premises().to_vec();
        for premise in &mut premises {
            if self.can_absorb(premise) {
                *premise = deep(|| self.absorbing(premise, name, ty))?;
                if !is_conditional(node) {
                    break;
                }
            }
        }
        let context = typing.context.with(name.clone(), ty.clone());
        Ok(rebuilt(node, Typing { context, ..typing.clone() }, premises))
    }

    fn renamed(&mut self, node: &Derivation, name: &Name, to: &Name) -> Result<Derivation, Stop> {
        let Some(typing) = node.conclusion().typing().filter(|own| own.context.has(name)) else {
            return Ok(node.clone());
        };
        self.spend(typing.term.size())?;
        let premises = node.premises().iter().map(|own| deep(|| self.renamed(own, name, to)));
        let premises: Vec<_> = premises.collect::<Result<_, _>>()?;
        // A name whose body has the variable renamed is that name no more.
        if let ([body], true) = (premises.as_slice(), node.is_by(&DEF)) {
            return Ok(body.clone());
        }
        let context = with_copy(&typing.context, name, to).without(name);
        let term = typing.term.substituted(name, &Term::free(to.clone()));
        Ok(rebuilt(node, Typing { context, term, ty: typing.ty.clone() }, premises))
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

fn is_by(node: &Derivation, laws: &[&TypingRule]) -> bool {
    laws.iter().any(|law| law.proves(node))
}

fn is_conditional(node: &Derivation) -> bool {
    is_by(node, &[&IF, &IF_X, &IF_BASIS])
}

fn rebuilt(node: &Derivation, typing: Typing, premises: Vec<Derivation>) -> Derivation {
    Derivation::new(node.justification().clone(), Judgement::Typing(typing), premises)
}

/// A variable that is in both Γ and Δ of a rule that concludes in `Γ, Δ`.
pub fn shared_variable(node: &Derivation) -> Option<&Name> {
    let [left, right] = node.premises() else { return None };
    let (left, right) = (left.conclusion().typing()?, right.conclusion().typing()?);
    let divides = is_by(node, &[&ARROW_E, &ARROW_ES, &SUM_I, &PROD_I]);
    left.context.names().find(|name| divides && right.context.has(name))
}

/// A variant of a name that no context of the tree holds. A renaming enters no closed subtree.
fn fresh(name: &Name, tree: &Derivation) -> Name {
    let (mut taken, mut seen) = (FxHashSet::default(), FxHashSet::default());
    let mut pending = vec![tree];
    while let Some(node) = pending.pop() {
        let context = node.conclusion().typing().map(|typing| typing.context.entries());
        if let Some(entries @ [_, ..]) = context.filter(|_| seen.insert(node.identity())) {
            taken.extend(entries.iter().map(|(name, _)| name));
            pending.extend(node.premises());
        }
    }
    name.avoiding(|name| taken.contains(name))
}
