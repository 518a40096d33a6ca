//! The statements that add to a scope. Each works on a copy, so a failure changes nothing.

use super::desk::Desk;
use super::journal::{Namespace, Record};
use super::turn::{Outcome, Turn};
use super::workspace::Unknowns;
use crate::answer::Answer;
use crate::calculus::sx;
use crate::diagnostic::{Diagnostic, text};
use crate::eval;
use crate::proof::Query;
use crate::scalar::{Identity, Scalar};
use crate::scope::Meaning;
use crate::syntax::{BasisMember, Declaration, Expression, Located};
use crate::term::{Basis, Definition, Member, Name, Spelling, Term, Type};

pub fn declare(turn: &mut Turn, declaration: Declaration) -> Outcome {
    let (names, namespace) = declared_names(&declaration);
    let mut desk = turn.desk.clone();
    match declaration {
        Declaration::Let { name, body: Expression::Scalar(scalar), .. } => {
            bind(&mut desk, name.value, Meaning::Scalar(scalar))?;
        }
        Declaration::Let { name, declared, body: Expression::Term(term) } => {
            let ty = define(&mut desk, name.value.clone(), declared.map(|ty| ty.value), term)?;
            turn.say(Answer::Declared { name: name.value, ty });
        }
        Declaration::Type { name, ty } => {
            desk.check_types([&ty])?;
            desk.scope.declare_type(name.value, ty.value);
        }
        Declaration::Assume { name, ty } => {
            let system = desk.system()?;
            system.check_assumption(&ty.value).map_err(|error| error.located(ty.span))?;
            bind(&mut desk, name.value, Meaning::Variable(ty.value))?;
        }
        Declaration::Unknowns(_) => {
            for name in &names {
                unknowns(turn, &mut desk, Unknowns::Free(name.clone()))?;
            }
        }
        Declaration::Amplitudes(_) => {
            unknowns(turn, &mut desk, Unknowns::Amplitudes(names.clone()))?;
        }
        Declaration::Basis { name, members } => basis(&mut desk, name, members)?,
    }
    let text = desk.text(turn.entry.span).to_owned();
    let comment = turn.entry.comment.map_or("", |span| desk.text(span)).trim_end().to_owned();
    let workspace = &mut turn.interpreter.workspace;
    workspace.journal.push(Record { names, namespace, text, comment });
    workspace.scope = desk.scope.clone();
    desk.take_warnings().into_iter().for_each(|warning| turn.desk.warn(warning));
    Ok(())
}

fn declared_names(declaration: &Declaration) -> (Vec<Name>, Namespace) {
    match declaration {
        Declaration::Let { name, .. } | Declaration::Assume { name, .. } => {
            (vec![name.value.clone()], Namespace::Terms)
        }
        Declaration::Type { name, .. } | Declaration::Basis { name, .. } => {
            (vec![name.value.clone()], Namespace::Types)
        }
        Declaration::Unknowns(names) | Declaration::Amplitudes(names) => {
            (names.iter().map(|name| name.value.clone()).collect(), Namespace::Terms)
        }
    }
}

/// Checks and declares an abbreviation, and gives its type.
fn define(
    desk: &mut Desk,
    name: Name,
    declared: Option<Type>,
    term: Term,
) -> Outcome<Option<Type>> {
    // The body may use the very variable that its name is about to hide.
    let term = match retire_variable(desk, &name, Some(&term))? {
        Some(renamed) => term.substituted(&name, &Term::free(renamed)),
        None => term,
    };
    let subject = desk.subject(Query::new(term, declared.clone()))?;
    let ty = subject.ty();
    let definition = Definition::new(Spelling::Name(name.clone()), declared, subject.term);
    if let Some(checked) = subject.checked {
        desk.scope.keep_derivation(definition.clone(), checked);
    }
    desk.scope.declare(name, Meaning::Term(definition));
    Ok(ty)
}

fn bind(desk: &mut Desk, name: Name, meaning: Meaning) -> Outcome {
    match (desk.scope.meaning(&name), &meaning) {
        (Some(Meaning::Variable(old)), Meaning::Variable(new)) if old == new => return Ok(()),
        // With `==`, a scalar could not replace an approximation of itself.
        (Some(Meaning::Scalar(old)), Meaning::Scalar(new))
            if Identity(old.clone()) == Identity(new.clone()) =>
        {
            return Ok(());
        }
        (Some(Meaning::Scalar(old)), _) if old.is_unknown_named(name.as_str()) => desk.warn(
            Diagnostic::input(text!["this hides the unknown ", &name])
                .note("what was defined with the old one keeps it, and still prints that name"),
        ),
        _ => {}
    }
    retire_variable(desk, &name, None)?;
    desk.scope.declare(name, meaning);
    Ok(())
}

/// Before an assumed variable is hidden, moves its users to a new one, so that they keep their
/// meaning. Gives the new name, where anything needs it.
fn retire_variable(desk: &mut Desk, name: &Name, body: Option<&Term>) -> Outcome<Option<Name>> {
    let Some(ty) = desk.scope.assumption(name).cloned() else { return Ok(None) };
    let uses = |term: &Term| term.free_names().contains(name);
    let users = desk.scope.users(name);
    if users.is_empty() && !body.is_some_and(uses) {
        return Ok(None);
    }
    let renamed = name.avoiding(|candidate| desk.scope.meaning(candidate).is_some());
    desk.scope.declare(renamed.clone(), Meaning::Variable(ty));
    for (user, definition) in users {
        let body = definition.body().substituted(name, &Term::free(renamed.clone()));
        define(desk, user, definition.declared().cloned(), body)?;
    }
    let message = text!["the variable ", name, " is still in use, and is now called ", &renamed];
    desk.warn(Diagnostic::input(message));
    Ok(Some(renamed))
}

fn unknowns(turn: &mut Turn, desk: &mut Desk, unknowns: Unknowns) -> Outcome {
    let names = unknowns.names().to_vec();
    let mut scalars = names.into_iter().zip(turn.interpreter.workspace.scalars(unknowns));
    scalars.try_for_each(|(name, scalar)| bind(desk, name, Meaning::Scalar(scalar)))
}

fn basis(desk: &mut Desk, name: Located<Name>, written: [Located<BasisMember>; 2]) -> Outcome {
    let spans = written.each_ref().map(|member| member.span);
    let [first, second] = written.map(|member| basis_member(desk, member));
    let members = [first?, second?];
    if desk.scope.basis(&name.value).is_some_and(|own| has_members(own, &members)) {
        return Ok(());
    }
    let basis = sx::basis(name.value, members, spans, &desk.scope)?;
    desk.scope.add_basis(basis);
    Ok(())
}

/// Whether a declaration only repeats this basis, as a reloaded file does.
fn has_members(basis: &Basis, members: &[Member; 2]) -> bool {
    basis.kets().iter().zip(members).all(|(ket, member)| match member {
        Member::New(symbol, coordinates) => {
            ket.symbol() == *symbol && ket.coordinates() == coordinates
        }
        Member::Shared(shared) => ket == shared,
    })
}

fn basis_member(desk: &Desk, member: Located<BasisMember>) -> Outcome<Member> {
    let (symbol, term) = match member.value {
        BasisMember::Shared(ket) => return Ok(Member::Shared(ket)),
        BasisMember::New(symbol, term) => (symbol, term),
    };
    let qubit = Type::span(Type::atom(Basis::computational()));
    let subject = desk.reducible(Query::new(term, Some(qubit)))?;
    let runs = eval::distribution(&subject.term, desk.calculus(), &desk.budget)?;
    let [run] = runs.as_slice() else {
        let message = "a ket names one state, but this one depends on a measurement";
        return Err(Diagnostic::input(message).label(member.span, "").into());
    };
    let mut coordinates = [Scalar::zero(), Scalar::zero()];
    for (bits, amplitude) in run.value.amplitudes(2, &desk.budget)?.0 {
        coordinates[usize::from(bits == [true])] = amplitude;
    }
    Ok(Member::New(symbol, coordinates))
}
