//! The reduction rules in force: a calculus's table, as its user has changed it.

use std::sync::{Arc, OnceLock};

use super::rewrite::{Head, Rewrite};
use super::table::{RuleGroup, Table};
use crate::lang::calculus::Calculus;
use crate::lang::rule::{Card, Rule};
use crate::lang::strategy::Strategy;
use crate::lang::switch::Switches;
use crate::lang::term::Term;
use crate::syntax::rule::WrittenRule;
use crate::syntax::scope::Scope;

#[derive(Clone)]
pub struct RuleSet {
    calculus: Calculus,
    switches: Switches,
    pub(super) strategy: Strategy,
    /// Those that are switched off too.
    listed: Arc<[(RuleGroup, &'static Rewrite)]>,
    /// For each form of redex, those that are on, in the order in which they are tried.
    tried: Arc<[Vec<&'static Rewrite>; Head::COUNT]>,
    /// Those that are on, and that their figures define.
    pub(super) figures: Arc<[(&'static Card, Arc<WrittenRule>)]>,
    written: Vec<Arc<WrittenRule>>,
    /// Those that are on. They are tried before the others.
    pub(super) written_on: Vec<Arc<WrittenRule>>,
    is_standard: bool,
}

impl RuleSet {
    pub fn of(scope: &Scope) -> RuleSet {
        let is_unchanged = scope.switches().are_all_on()
            && scope.written_rules().next().is_none()
            && scope.unusual_strategy().is_none();
        if is_unchanged { RuleSet::standard(scope.calculus()) } else { RuleSet::built(scope) }
    }

    fn built(scope: &Scope) -> RuleSet {
        let (calculus, switches) = (scope.calculus(), scope.switches().clone());
        let table = Table::of(calculus);
        let off = table.switched.iter().filter(|(switch, _)| !switches.is_on(switch.id));
        let substitutes: Vec<_> = off.flat_map(|(_, rules)| *rules).collect();
        let in_force = |rule: &'static Rewrite| {
            substitutes.iter().rfind(|other| other.card == rule.card).copied().unwrap_or(rule)
        };
        let listed: Arc<[_]> = (table.groups.iter())
            .flat_map(|(group, rules)| rules.iter().map(|rule| (*group, in_force(rule))))
            .collect();

        let mut on: Vec<_> =
            listed.iter().filter(|(_, rule)| switches.is_on(&rule.card.id)).collect();
        on.sort_by_key(|(group, _)| *group != RuleGroup::Errors);
        let mut tried: [Vec<_>; Head::COUNT] = Default::default();
        let mut figures = Vec::new();
        for (_, rule) in &on {
            match rule.action.head() {
                Some(head) => tried[head as usize].push(*rule),
                None => figures.extend(
                    WrittenRule::of_figure(&rule.card, calculus).map(|own| (&rule.card, own)),
                ),
            }
        }

        let written: Vec<_> = scope.written_rules().cloned().collect();
        let written_on: Vec<_> =
            written.iter().filter(|rule| switches.is_on(&rule.card.id)).cloned().collect();
        let strategy = scope.strategy();
        let is_standard = on.len() == listed.len()
            && written_on.is_empty()
            && table.switched.iter().all(|(switch, _)| switches.is_on(switch.id))
            && scope.unusual_strategy().is_none();
        let (tried, figures) = (tried.into(), figures.into());
        RuleSet {
            calculus,
            switches,
            strategy,
            listed,
            tried,
            figures,
            written,
            written_on,
            is_standard,
        }
    }

    /// The rules that a calculus starts with.
    pub fn standard(calculus: Calculus) -> RuleSet {
        static SETS: [OnceLock<RuleSet>; Calculus::ALL.len()] = [const { OnceLock::new() }; _];
        SETS[calculus as usize].get_or_init(|| RuleSet::built(&Scope::new(calculus))).clone()
    }

    pub fn calculus(&self) -> Calculus {
        self.calculus
    }

    /// Whether these are the rules and the strategy that the fast evaluators are tested against.
    pub fn is_standard(&self) -> bool {
        self.is_standard
    }

    /// Every rule, switched off or not.
    pub fn rules(&self) -> Vec<Rule> {
        self.groups().into_iter().flat_map(|(_, rules)| rules).collect()
    }

    pub fn groups(&self) -> Vec<(RuleGroup, Vec<Rule>)> {
        let groups = self.listed.chunk_by(|(one, _), (other, _)| one == other);
        let own: Vec<_> =
            self.written.iter().map(|rule| Rule::Written(rule.card.clone())).collect();
        groups
            .map(|group| (group[0].0, group.iter().map(|(_, rule)| (&rule.card).into()).collect()))
            .chain((!own.is_empty()).then_some((RuleGroup::Own, own)))
            .collect()
    }

    pub(super) fn tried_on(&self, term: &Term) -> &[&'static Rewrite] {
        Head::of(term).map_or(&[], |head| &self.tried[head as usize])
    }

    pub(super) fn may_step(&self, parent: &Term, child: u8) -> bool {
        (Table::of(self.calculus).may_step)(parent, child, &self.switches)
    }

    /// The same set with a fault in it, which the fast evaluators are not told of.
    #[cfg(test)]
    pub fn with(mut self, changed: &'static Rewrite) -> RuleSet {
        for rule in Arc::make_mut(&mut self.tried)
            .iter_mut()
            .flatten()
            .filter(|rule| rule.card == changed.card)
        {
            *rule = changed;
        }
        self
    }
}
