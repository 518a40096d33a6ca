//! How the user has changed the rules of the calculus.

use std::sync::Arc;

use super::Scope;
use crate::lang::strategy::Strategy;
use crate::lang::switch::Switches;
use crate::syntax::rule::WrittenRule;

/// What a reader must be told, so as not to take a changed calculus for the real one.
pub struct Changes<'a> {
    /// The ids of the rules, repairs and side conditions that are off.
    pub disabled: Vec<&'a str>,
    /// The written rules that are on.
    pub added: Vec<&'a WrittenRule>,
}

impl Scope {
    pub fn switches(&self) -> &Switches {
        &self.switches
    }

    pub fn switch(&mut self, id: &str, is_on: bool) {
        self.switches.set(id, is_on);
    }

    pub fn strategy(&self) -> Strategy {
        self.strategy
    }

    pub fn unusual_strategy(&self) -> Option<Strategy> {
        Some(self.strategy).filter(|own| *own != self.calculus.usual_strategy())
    }

    pub fn set_strategy(&mut self, strategy: Strategy) {
        self.strategy = strategy;
    }

    /// In the order of their declaration, switched off or not.
    pub fn written_rules(&self) -> impl Iterator<Item = &Arc<WrittenRule>> {
        self.written_rules.iter()
    }

    /// Adds a rule, or replaces its namesake, and switches it on.
    pub fn add_rule(&mut self, rule: Arc<WrittenRule>) {
        self.switch(&rule.card.id, true);
        match self.written_rules.iter().position(|old| old.card == rule.card) {
            Some(position) => _ = self.written_rules.set_mut(position, rule),
            None => self.written_rules.push_back_mut(rule),
        }
    }

    /// For a rule to keep, which would otherwise keep every earlier one alive.
    pub fn without_rules(&self) -> Scope {
        Scope { written_rules: Default::default(), ..self.clone() }
    }

    /// None while the calculus has just its own rules.
    pub fn changes(&self) -> Option<Changes<'_>> {
        let written = || self.written_rules().map(Arc::as_ref);
        let disabled: Vec<_> =
            self.switches.off().filter(|id| written().all(|rule| rule.card.id != *id)).collect();
        let added: Vec<_> = written().filter(|rule| self.switches.is_on(&rule.card.id)).collect();
        (disabled.len() + added.len() > 0).then_some(Changes { disabled, added })
    }

    /// The changes in a few characters: `[-rebase +collapse]`, or their number.
    pub fn short_changes(&self) -> Option<String> {
        const ROOM: usize = 24;
        let Changes { mut disabled, added } = self.changes()?;
        let count = disabled.len() + added.len();
        if let Some(group) = self.calculus.switch_group()
            && group.switches.iter().all(|switch| disabled.contains(&switch.id))
        {
            disabled.retain(|id| group.switches.iter().all(|switch| switch.id != *id));
            disabled.insert(0, group.name);
        }
        let added = added.iter().map(|rule| format!("+{}", rule.card.id));
        let all = Vec::from_iter(disabled.iter().map(|id| format!("-{id}")).chain(added)).join(" ");
        Some(match (all.len() <= ROOM, count) {
            (true, _) => format!("[{all}]"),
            (_, 1) => "[1 change]".into(),
            _ => format!("[{count} changes]"),
        })
    }
}
