//! What a statement works with: its source, the declarations in force, and the limits.

use std::cell::{OnceCell, RefCell};
use std::num::NonZeroU64;
use std::sync::Arc;

use super::diagnostics::Fallible;
use super::last_result::It;
use super::lints::run_together;
use super::rounding::allowing_for_rounding;
use crate::base::limit::Budget;
use crate::base::source::Source;
use crate::kernel::{Checked, CheckedChain, CheckedType};
use crate::lang::calculus::{Calculus, Feature, Form};
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::proof::{Judgement, Query};
use crate::lang::rule::{DEF, Rule};
use crate::lang::scalar::InexactFlag;
use crate::lang::term::{Kind, Name, Span, Term, Type};
use crate::reduce::RuleSet;
use crate::syntax::scope::Scope;
use crate::syntax::{Located, Reader, Statement};
use crate::typing::{self, Env, TypeSystem, Untyped};

#[derive(Clone)]
pub struct StatementEnv {
    pub scope: Scope,
    pub budget: Budget,
    pub source: Arc<Source>,
    pub it: It,
    rules: OnceCell<RuleSet>,
    warnings: RefCell<Vec<Diagnostic>>,
}

/// A term that may be reduced, with its derivation where the calculus has types.
#[derive(Clone)]
pub struct Subject {
    pub term: Term,
    pub checked: Option<Checked>,
}

impl Subject {
    /// Whether the variable is free in the term, or its derivation takes it for an inhabitant.
    pub fn needs(&self, variable: &Name) -> bool {
        match &self.checked {
            Some(checked) => checked.typing().context.has(variable),
            None => self.term.free_names().contains(variable),
        }
    }

    pub fn ty(&self) -> Option<Type> {
        self.checked_type().as_deref().cloned()
    }

    pub fn checked_type(&self) -> Option<CheckedType> {
        self.checked.as_ref().map(Checked::ty)
    }
}

impl StatementEnv {
    pub fn new(scope: Scope, budget: Budget, source: Arc<Source>) -> StatementEnv {
        StatementEnv {
            scope,
            budget,
            source,
            rules: OnceCell::new(),
            it: It::default(),
            warnings: RefCell::default(),
        }
    }

    pub fn calculus(&self) -> Calculus {
        self.scope.calculus()
    }

    pub fn typing_env(&self) -> Env<'_> {
        Env { scope: &self.scope, budget: &self.budget }
    }

    pub fn reader(&self) -> Reader<'_> {
        let (scope, budget) = (&self.scope, &self.budget);
        Reader { text: &self.source.text, scope, budget, semantics: Some(self) }
    }

    pub fn text(&self, span: Span) -> &str {
        span.of(&self.source.text)
    }

    /// The first word of a span, and the rest.
    pub fn split_word(&self, span: Span) -> (Span, Span) {
        let text = self.text(span);
        let end = span.start + text.find(char::is_whitespace).unwrap_or(text.len());
        (span.with(span.start, end), self.trim(span.with(end, span.end)))
    }

    /// Whether it starts as only a declaration or a claim does.
    pub fn starts_with_keyword(&self, line: Span) -> bool {
        let (word, rest) = self.split_word(line);
        Statement::KEYWORDS.contains(&self.text(word)) && !rest.is_empty()
    }

    /// The words of a list, which commas or spaces part.
    pub fn items(&self, span: Span) -> Vec<Span> {
        let (mut items, mut start) = (Vec::new(), span.start);
        let parts = |letter: char| letter == ',' || letter.is_whitespace();
        for piece in self.text(span).split_inclusive(parts) {
            items.push(span.with(start, start + piece.trim_end_matches(parts).len()));
            start += piece.len();
        }
        items.retain(|item| !item.is_empty());
        items
    }

    pub fn trim(&self, span: Span) -> Span {
        let text = self.text(span);
        let start = span.end - text.trim_start().len();
        span.with(start, start + text.trim().len())
    }

    pub fn warn(&self, mut warning: Diagnostic) {
        warning.cause = Cause::Warning;
        self.warnings.borrow_mut().push(warning);
    }

    pub fn take_warnings(&self) -> Vec<Diagnostic> {
        self.warnings.take()
    }

    /// The reduction rules in force.
    pub fn rules(&self) -> &RuleSet {
        self.rules.get_or_init(|| RuleSet::of(&self.scope))
    }

    pub fn system(&self) -> Result<&'static dyn TypeSystem, Diagnostic> {
        typing::type_system(self.calculus()).ok_or_else(|| self.untyped())
    }

    pub fn untyped(&self) -> Diagnostic {
        let typed = self.calculus().typed_relative();
        Diagnostic::input(text!["`", self.calculus().name(), "` has no types"]).help(text![
            "`:calculus ",
            typed.name(),
            "` types the same terms"
        ])
    }

    pub fn require(&self, feature: Feature) -> Result<(), Diagnostic> {
        if self.calculus().offers(feature) {
            return Ok(());
        }
        let others = Calculus::ALL.into_iter().filter(|other| other.offers(feature));
        let names: Vec<_> = others.map(|other| format!("`{}`", other.name())).collect();
        Err(Diagnostic::input(text!["`", self.calculus().name(), "` has no ", feature.name()])
            .help(text!["`:calculus` switches to one that has: ", names.join(", ")]))
    }

    pub fn check_types<const N: usize>(
        &self,
        types: [&Located<Type>; N],
    ) -> Result<(), Diagnostic> {
        let system = self.system()?;
        let check = |ty: &Located<Type>| {
            system.check_type(&ty.value).map_err(|error| error.located(ty.span))
        };
        types.into_iter().try_for_each(check)
    }

    pub fn check_query(&self, query: &Query) -> Result<(), Diagnostic> {
        let system = self.system()?;
        for (name, ty) in query.context.entries() {
            system.check_assumption(ty)?;
            if self.scope.assumption(name).is_some_and(|assumed| assumed != ty) {
                require_uncaptured(&query.term, name)?;
            }
        }
        query.goal.iter().try_for_each(|goal| system.check_type(goal))
    }

    /// The chain from one type to the other, or the reason that there is none.
    pub fn chain(
        &self,
        from: &Located<Type>,
        to: &Located<Type>,
    ) -> Fallible<Result<CheckedChain, Diagnostic>> {
        self.check_types([from, to])?;
        let (system, env) = (self.system()?, self.typing_env());
        let asked = Judgement::Subtyping(from.value.clone(), to.value.clone());
        let confirmed =
            |chain: CheckedChain| system.confirm(&asked, chain.status(), env).map(|()| chain);
        match system.chain(&from.value, &to.value, env).and_then(confirmed) {
            Err(error) if !error.is_verdict() => Err(error.into()),
            verdict => Ok(verdict.map_err(allowing_for_rounding)),
        }
    }

    pub fn derive(&self, query: &Query) -> Result<Checked, Untyped> {
        self.check_query(query)?;
        InexactFlag::raise_if(!query.term.is_exact());
        let typed =
            self.system()?.derive_confirmed(query, self.typing_env()).map_err(|untyped| {
                Untyped { diagnostic: allowing_for_rounding(untyped.diagnostic), ..untyped }
            })?;
        typed.warnings.into_iter().for_each(|warning| self.warn(warning));
        Ok(typed.checked)
    }

    /// Types a term, where the calculus has types.
    pub fn subject(&self, query: Query) -> Fallible<Subject> {
        if !self.calculus().is_typed() && query.goal.is_none() {
            InexactFlag::raise_if(!query.term.is_exact());
            run_together(&query.term).into_iter().for_each(|warning| self.warn(warning));
            return Ok(Subject { term: query.term, checked: None });
        }
        let checked = self.derive(&query)?;
        // Lambda-SX adds the ascriptions that let 𝟎 and ↯ be typed again.
        let is_quantum = self.calculus().has(Form::Quantum);
        let term = if is_quantum { checked.typing().term.clone() } else { query.term };
        Ok(Subject { term, checked: Some(checked) })
    }

    /// A typed term that the calculus's rules apply to.
    pub fn reducible(&self, query: Query) -> Fallible<Subject> {
        let span = query.term.span();
        let subject = self.subject(query)?;
        self.check_closed(&subject.term, span)?;
        Ok(subject)
    }

    pub fn read_reducible(&self, span: Span) -> Fallible<Subject> {
        self.reducible(self.reader().query(span)?)
    }

    pub fn check_closed(&self, term: &Term, span: Option<Span>) -> Result<(), Diagnostic> {
        if !self.calculus().has(Form::Quantum) || term.is_closed() {
            return Ok(());
        }
        let uses = term.free_names().first().map(|name| text!["this uses ", name]);
        Err(Diagnostic::input("Lambda-SX reduces closed terms only")
            .label(span, uses.unwrap_or_default())
            .help("put a state for the variable; `amplitudes a b` lets `a*|0> + b*|1>` be any one"))
    }

    pub fn typing_rules(&self) -> Vec<Rule> {
        typing::type_system(self.calculus()).map(TypeSystem::rules).unwrap_or_default()
    }

    /// One of these rules, or `def`, by its id or its label.
    pub fn rule_among(
        &self,
        mut rules: Vec<Rule>,
        what: &'static str,
        span: Span,
    ) -> Result<Rule, Diagnostic> {
        rules.push((&DEF).into());
        let name = self.text(span);
        Rule::named(name, &rules).cloned().ok_or_else(|| {
            let calculus = self.calculus().name();
            let message = text!["`", calculus, "` has no ", what, " `", name.to_owned(), "`"];
            let ids = rules.iter().map(|rule| &*rule.id);
            Diagnostic::input(message)
                .label(span, "")
                .suggesting(name, ids)
                .help("`:rules` lists the rules")
        })
    }

    /// Each word that `:disable` takes, with the ids that it stands for.
    pub fn switchable(&self) -> Vec<(String, Vec<String>)> {
        let mut groups = vec![(
            None,
            Vec::from_iter(self.typing_rules().iter().map(|rule| rule.id.to_string())),
        )];
        for (group, rules) in self.rules().groups() {
            groups
                .push((Some(group.name()), rules.iter().map(|rule| rule.id.to_string()).collect()));
        }
        if let Some(group) = self.calculus().switch_group() {
            groups
                .push((Some(group.name), group.switches.iter().map(|own| own.id.into()).collect()));
        }
        let ids = groups.iter().flat_map(|(_, ids)| ids).map(|id| (id.clone(), vec![id.clone()]));
        let named = groups.iter().filter_map(|(name, ids)| Some(((*name)?.into(), ids.clone())));
        ids.chain(named).collect()
    }

    pub fn reduction_rule(&self, span: Span) -> Result<Rule, Diagnostic> {
        self.rule_among(self.rules().rules(), "reduction rule", span)
    }

    /// A count such as the `1000` of `:sample 1000 t`.
    pub fn natural(&self, span: Span, what: &'static str) -> Result<u64, Diagnostic> {
        self.text(span).replace('_', "").parse().map(NonZeroU64::get).map_err(|_| {
            Diagnostic::input(text!["expected ", what])
                .label(span, "write a whole number, 1 or more")
        })
    }
}

/// A variable before `|-` hides an assumed one, but not inside the names that were defined with it.
fn require_uncaptured(term: &Term, variable: &Name) -> Result<(), Diagnostic> {
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        if matches!(term.kind(), Kind::Defined(own) if own.free_names().contains(variable)) {
            return Err(Diagnostic::input(text![
                "the context hides the assumed variable ",
                variable
            ])
            .label(term.span(), "this was defined with it")
            .help("call the new variable something else"));
        }
        pending.extend(term.children().into_iter().filter(|child| child.has_free_names()));
    }
    Ok(())
}
