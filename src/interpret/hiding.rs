//! A declaration may hide a variable, a type variable or an unknown that older ones still mention.
//! That gets another name, so that they keep their meaning and whatever is printed reads back.

use rustc_hash::FxHashMap;

use super::desk::{Desk, Subject};
use super::turn::Outcome;
use crate::diagnostic::{Diagnostic, text};
use crate::proof::Query;
use crate::scope::Meaning;
use crate::term::{Definition, Kind, Name, Sort, Spelling, Term, Type, TypeKind, TypeVariable};

/// Gives a name to a term that has been checked.
pub fn define(desk: &mut Desk, name: Name, declared: Option<Type>, mut body: Subject) -> Outcome {
    // The body may use the very variable that its name is about to hide.
    if body.needs(&name) || desk.scope.has_users(&name) {
        body = Renaming::of(desk, &name, Some(&body.term))?.applied(desk, &body)?;
    }
    let definition = kept(desk, &name, declared, body);
    replace(desk, name, Meaning::Term(definition));
    Ok(())
}

/// Gives a name to a scalar or a variable.
pub fn bind(desk: &mut Desk, name: Name, meaning: Meaning) -> Outcome {
    if desk.scope.meaning(&name).is_some_and(|old| old.is_same_as(&meaning)) {
        return Ok(());
    }
    if desk.scope.has_users(&name) {
        Renaming::of(desk, &name, None)?;
    }
    replace(desk, name, meaning);
    Ok(())
}

/// Gives a name to a type.
pub fn abbreviate(desk: &mut Desk, name: Name, ty: Type) {
    let variable = Type::variable(TypeVariable { name: name.clone(), sort: Sort::Unit });
    let hidden = desk.scope.named_type(&name).cloned().unwrap_or(variable);
    desk.scope.declare_type(name.clone(), ty);
    let scope = &desk.scope;
    if let TypeKind::Free(variable) = hidden.kind()
        && scope.mentions(variable)
        && scope.spelling_of_variable(variable).is_none()
    {
        let is_taken = |other: &Name| {
            scope.named_type(other).is_some()
                || scope.mentions(&TypeVariable { name: other.clone(), sort: Sort::Unit })
        };
        let renamed = name.avoiding(is_taken);
        announce(desk, "type variable", &name, &renamed);
        desk.scope.declare_type(renamed, hidden);
    }
}

fn replace(desk: &mut Desk, name: Name, meaning: Meaning) {
    let hidden = desk.scope.meaning(&name).cloned();
    desk.scope.declare(name.clone(), meaning);
    if let Some(Meaning::Scalar(scalar)) = hidden
        && let Some(unknown) = scalar.as_unknown()
        && desk.scope.spelling_of_unknown(unknown).is_none()
    {
        let renamed = unused(desk, &name, None);
        announce(desk, "unknown", &name, &renamed);
        desk.scope.declare(renamed, Meaning::Scalar(scalar));
    }
}

fn kept(desk: &mut Desk, name: &Name, declared: Option<Type>, body: Subject) -> Definition {
    let definition = Definition::new(Spelling::Name(name.clone()), declared, body.term);
    if let Some(checked) = body.checked {
        desk.scope.keep_derivation(definition.clone(), checked);
    }
    definition
}

fn unused(desk: &Desk, name: &Name, body: Option<&Term>) -> Name {
    let free = body.map(Term::free_names).unwrap_or_default();
    name.avoiding(|other| {
        other == name
            || free.contains(other)
            || desk.scope.meaning(other).is_some()
            || desk.scope.has_users(other)
    })
}

fn announce(desk: &Desk, what: &'static str, old: &Name, new: &Name) {
    let message = text!["this hides the ", what, " ", old, ", which is now called ", new];
    desk.warn(Diagnostic::input(message).note("whatever was declared with it keeps its meaning"));
}

/// A variable's new name, and the new form of each definition that needs the variable.
struct Renaming {
    old: Name,
    new: Name,
    definitions: FxHashMap<usize, Term>,
}

impl Renaming {
    /// Renames the variable throughout the scope, to a name that is not free in `body` either.
    fn of(desk: &mut Desk, name: &Name, body: Option<&Term>) -> Outcome<Renaming> {
        let (users, new) = (desk.scope.users(name), unused(desk, name, body));
        if let Some(variable) = desk.scope.forget(name) {
            desk.scope.declare(new.clone(), variable);
        }
        announce(desk, "variable", name, &new);
        let mut renaming = Renaming { old: name.clone(), new, definitions: FxHashMap::default() };
        for (user, old) in &users {
            let checked = desk.scope.derivation(old).cloned();
            let body = renaming.applied(desk, &Subject { term: old.body().clone(), checked })?;
            let new = kept(desk, user, old.declared().cloned(), body);
            renaming.definitions.insert(old.identity(), Kind::Defined(new.clone()).into());
            desk.scope.declare(user.clone(), Meaning::Term(new));
        }
        Ok(renaming)
    }

    /// The term with the new name, at the type that it had.
    fn applied(&self, desk: &Desk, before: &Subject) -> Outcome<Subject> {
        let term = before.term.redefined(&self.definitions);
        let term = term.substituted(&self.old, &Term::free(self.new.clone()));
        match desk.subject(Query::new(term.clone(), None)) {
            Ok(after) if after.ty() == before.ty() => Ok(after),
            _ => desk.subject(Query::new(term, before.ty())),
        }
    }
}
