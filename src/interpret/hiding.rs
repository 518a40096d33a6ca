//! A declaration may hide a variable, a type variable or an unknown that older ones still mention.
//! That gets another name, so that they keep their meaning and whatever is printed reads back.

use rustc_hash::FxHashMap;

use super::diagnostics::Fallible;
use super::env::{StatementEnv, Subject};
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::proof::Query;
use crate::lang::term::{
    Definition, Kind, Name, Sort, Spelling, Term, Type, TypeKind, TypeVariable,
};
use crate::syntax::scope::Meaning;

/// Gives a name to a term that has been checked.
pub fn define(
    env: &mut StatementEnv,
    name: Name,
    declared: Option<Type>,
    mut body: Subject,
) -> Fallible {
    // The body may use the very variable that its name is about to hide.
    if body.needs(&name) || env.scope.has_users(&name) {
        body = Renaming::of(env, &name, Some(&body.term))?.applied(env, &body)?;
    }
    let definition = kept(env, &name, declared, body);
    replace(env, name, Meaning::Term(definition));
    Ok(())
}

/// Gives a name to a scalar or a variable.
pub fn bind(env: &mut StatementEnv, name: Name, meaning: Meaning) -> Fallible {
    if env.scope.meaning(&name).is_some_and(|old| old.is_same_as(&meaning)) {
        return Ok(());
    }
    if env.scope.has_users(&name) {
        Renaming::of(env, &name, None)?;
    }
    replace(env, name, meaning);
    Ok(())
}

/// Gives a name to a type.
pub fn abbreviate(env: &mut StatementEnv, name: Name, ty: Type) {
    let variable = Type::variable(TypeVariable { name: name.clone(), sort: Sort::Unit });
    let hidden = env.scope.named_type(&name).cloned().unwrap_or(variable);
    env.scope.declare_type(name.clone(), ty);
    let scope = &env.scope;
    if let TypeKind::Free(variable) = hidden.kind()
        && scope.mentions(variable)
        && scope.spelling_of_variable(variable).is_none()
    {
        let is_taken = |other: &Name| {
            scope.named_type(other).is_some()
                || scope.mentions(&TypeVariable { name: other.clone(), sort: Sort::Unit })
        };
        let renamed = name.avoiding(is_taken);
        announce(env, "type variable", &name, &renamed);
        env.scope.declare_type(renamed, hidden);
    }
}

fn replace(env: &mut StatementEnv, name: Name, meaning: Meaning) {
    let hidden = env.scope.meaning(&name).cloned();
    env.scope.declare(name.clone(), meaning);
    if let Some(Meaning::Scalar(scalar)) = hidden
        && let Some(unknown) = scalar.as_unknown()
        && env.scope.spelling_of_unknown(unknown).is_none()
    {
        let renamed = unused(env, &name, None);
        announce(env, "unknown", &name, &renamed);
        env.scope.declare(renamed, Meaning::Scalar(scalar));
    }
}

fn kept(env: &mut StatementEnv, name: &Name, declared: Option<Type>, body: Subject) -> Definition {
    let definition = Definition::new(Spelling::Name(name.clone()), declared, body.term);
    if let Some(checked) = body.checked {
        env.scope.keep_derivation(definition.clone(), checked);
    }
    definition
}

fn unused(env: &StatementEnv, name: &Name, body: Option<&Term>) -> Name {
    let free = body.map(Term::free_names).unwrap_or_default();
    name.avoiding(|other| {
        other == name
            || free.contains(other)
            || env.scope.meaning(other).is_some()
            || env.scope.has_users(other)
    })
}

fn announce(env: &StatementEnv, what: &'static str, old: &Name, new: &Name) {
    let message = text!["this hides the ", what, " ", old, ", which is now called ", new];
    env.warn(Diagnostic::input(message).note("whatever was declared with it keeps its meaning"));
}

/// A variable's new name, and the new form of each definition that needs the variable.
struct Renaming {
    old: Name,
    new: Name,
    definitions: FxHashMap<usize, Term>,
}

impl Renaming {
    /// Renames the variable throughout the scope, to a name that is not free in `body` either.
    fn of(env: &mut StatementEnv, name: &Name, body: Option<&Term>) -> Fallible<Renaming> {
        let (users, new) = (env.scope.users(name), unused(env, name, body));
        if let Some(variable) = env.scope.forget(name) {
            env.scope.declare(new.clone(), variable);
        }
        announce(env, "variable", name, &new);
        let mut renaming = Renaming { old: name.clone(), new, definitions: FxHashMap::default() };
        for (user, old) in &users {
            let checked = env.scope.derivation(old).cloned();
            let body = renaming.applied(env, &Subject { term: old.body().clone(), checked })?;
            let new = kept(env, user, old.declared().cloned(), body);
            renaming.definitions.insert(old.identity(), Kind::Defined(new.clone()).into());
            env.scope.declare(user.clone(), Meaning::Term(new));
        }
        Ok(renaming)
    }

    /// The term with the new name, at the type that it had.
    fn applied(&self, env: &StatementEnv, before: &Subject) -> Fallible<Subject> {
        let term = before.term.redefined(&self.definitions);
        let term = term.substituted(&self.old, &Term::free(self.new.clone()));
        match env.subject(Query::new(term.clone(), None)) {
            Ok(after) if after.ty() == before.ty() => Ok(after),
            _ => env.subject(Query::new(term, before.ty())),
        }
    }
}
