//! The walk that puts every node of a derivation before its rule.

use std::cell::Cell;

use super::algebraic::{self, AlgebraicSystem};
use super::rule::{Check, RuleUse, TypingRule, require};
use super::{Checked, ProofStatus, sx};
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Text, text};
use crate::lang::proof::{Derivation, Justification, Rejection};
use crate::lang::rule::DEF;
use crate::lang::scalar::InexactFlag;
use crate::lang::switch::{CAST_BESIDE_SPAN, ERROR_ANY_TYPE, Switches};

/// The rules of one calculus, less those that are switched off.
#[derive(Clone, Copy)]
pub struct Kernel {
    pub(super) calculus: Calculus,
    algebra: Option<&'static AlgebraicSystem>,
    rules: &'static [&'static TypingRule],
    /// A bit for each of its [`ids`](Kernel::ids).
    off: u64,
}

/// Left on each node that has passed, so that a tree which reuses it is not walked again.
#[derive(Clone, Copy, Debug)]
struct CheckRecord {
    calculus: Calculus,
    /// The rules that the whole tree needs, as in [`Kernel::off`].
    used: u64,
    is_exact: bool,
}

impl Kernel {
    /// An untyped calculus has no rules, so its kernel refuses everything.
    pub fn new(calculus: Calculus, switches: &Switches) -> Kernel {
        let algebra = AlgebraicSystem::of(calculus);
        let rules = match calculus {
            Calculus::Sx => sx::RULES,
            _ => algebra.map_or(&[][..], AlgebraicSystem::rules),
        };
        let kernel = Kernel { calculus, algebra, rules, off: 0 };
        Kernel { off: switches.off().map(|id| kernel.bit(id)).sum(), ..kernel }
    }

    /// Its typing rules, then those of its order on types.
    pub fn rules(self) -> &'static [&'static TypingRule] {
        self.rules
    }

    /// All that can be switched off.
    fn ids(self) -> impl Iterator<Item = &'static str> {
        let rules = self.rules.iter().map(|rule| &*rule.card.id);
        rules.chain([CAST_BESIDE_SPAN.id, ERROR_ANY_TYPE.id])
    }

    fn bit(self, id: &str) -> u64 {
        self.ids().position(|own| own == id).map_or(0, |position| 1 << position)
    }

    pub fn check(self, derivation: Derivation) -> Result<Checked, Rejection> {
        let status = self.verify(&derivation)?;
        let typing = super::rule::typing(derivation.conclusion()).cloned();
        let typing =
            typing.map_err(|reason| Rejection::Invalid { node: derivation.clone(), reason })?;
        Ok(self.judged((derivation, typing), status))
    }

    /// Checks every node, premises first, and that no rule which they need is switched off.
    pub fn verify(self, tree: &Derivation) -> Result<ProofStatus, Rejection> {
        let record = self.record(tree)?;
        self.require_on(record.used, tree)?;
        Ok(if record.is_exact { ProofStatus::Checked } else { ProofStatus::Approximate })
    }

    /// Whether the last step follows from its premises, proved or not.
    pub fn check_step(self, node: &Derivation) -> Result<(), Text> {
        let off = self.first_off(self.step(node)?);
        off.map_or(Ok(()), |id| Err(text!["it needs `", id, "`, which is disabled"]))
    }

    /// The last step alone, once the whole tree has passed, so that the rest can be freed.
    pub fn sealed(self, tree: &Derivation) -> Result<Derivation, Rejection> {
        let sealed = tree.rebuilt(tree.conclusion().clone(), Vec::new());
        sealed.set_memo(self.record(tree)?);
        Ok(sealed)
    }

    fn record(self, tree: &Derivation) -> Result<CheckRecord, Rejection> {
        let own = |node: &Derivation| {
            node.memo::<CheckRecord>().copied().filter(|record| record.calculus == self.calculus)
        };
        let invalid = |node: &Derivation, reason| Rejection::Invalid { node: node.clone(), reason };
        let passed =
            |node| own(node).ok_or_else(|| invalid(node, "it is of another calculus".into()));
        let mut pending = vec![(tree, false)];
        while let Some((node, premises_passed)) = pending.pop() {
            if premises_passed {
                let inexact = InexactFlag::lowered();
                let used = self.step(node).map_err(|reason| invalid(node, reason))?;
                let is_exact = algebraic::is_exact(self.calculus, node, inexact);
                let mut record = CheckRecord { calculus: self.calculus, used, is_exact };
                for premise in node.premises() {
                    let above = passed(premise)?;
                    record.used |= above.used;
                    record.is_exact &= above.is_exact;
                }
                node.set_memo(record);
            } else if own(node).is_none() {
                pending.push((node, true));
                pending.extend(node.premises().iter().rev().map(|premise| (premise, false)));
            }
        }
        passed(tree)
    }

    /// Checks one node, and gives the rules that it needs.
    fn step(self, derivation: &Derivation) -> Check<u64> {
        let Justification::Rule(rule) = derivation.justification() else {
            return Err("no rule proves it".into());
        };
        let card = std::ptr::from_ref(&**rule);
        let position = self.rules.iter().position(|own| &raw const own.card == card);
        let check = match position {
            Some(position) => self.rules[position].check,
            None if card == &raw const DEF && self.calculus == Calculus::Sx => sx::definition,
            None if card == &raw const DEF => algebraic::definition,
            // Every order is reflexive, though only one paper has a rule for it.
            None if card == &raw const sx::SUB_REFL.card => sx::SUB_REFL.check,
            None => return Err(text!["`", self.calculus.name(), "` has no such rule"]),
        };
        let (also_needs, has_read_instances) = (Cell::new(None), Cell::new(false));
        let node = RuleUse { algebra: self.algebra, derivation, also_needs, has_read_instances };
        check(&node)?;
        let is_read = node.has_read_instances.get() || derivation.instances().is_empty();
        require(is_read, || "it takes no instances".into())?;
        Ok(position.map_or(0, |own| 1 << own) + node.also_needs.get().map_or(0, |id| self.bit(id)))
    }

    fn first_off(self, used: u64) -> Option<&'static str> {
        let off = used & self.off;
        self.ids().nth(off.checked_ilog2()? as usize)
    }

    /// Refuses a tree that needs a rule which is off, and names the definition that brings it in.
    fn require_on(self, used: u64, mut tree: &Derivation) -> Result<(), Rejection> {
        let off = |node: &Derivation| self.first_off(node.memo::<CheckRecord>()?.used);
        if self.first_off(used).is_none() {
            return Ok(());
        }
        while !tree.is_by(&DEF)
            && let Some(premise) = tree.premises().iter().find(|premise| off(premise).is_some())
        {
            tree = premise;
        }
        let typing = tree.conclusion().typing().filter(|_| tree.is_by(&DEF));
        let name = typing.map(|typing| typing.term.clone());
        Err(Rejection::Disabled { id: off(tree).unwrap_or_default(), name })
    }
}
