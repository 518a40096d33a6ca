//! The statements that add to a scope. Each works on a copy, so a failure changes nothing.

use super::desk::Desk;
use super::hiding::{abbreviate, bind, define};
use super::journal::{Namespace, Record};
use super::turn::{Outcome, Turn};
use super::workspace::Unknowns;
use crate::answer::Answer;
use crate::calculus::sx;
use crate::diagnostic::Diagnostic;
use crate::eval;
use crate::proof::Query;
use crate::scalar::Scalar;
use crate::scope::Meaning;
use crate::syntax::{BasisMember, Declaration, Expression, Located};
use crate::term::{Basis, Member, Name, Type};

pub fn declare(turn: &mut Turn, declaration: Declaration) -> Outcome {
    let (names, namespace) = declared_names(&declaration);
    let mut desk = turn.desk.clone();
    match declaration {
        Declaration::Let { name, body: Expression::Scalar(scalar), .. } => {
            bind(&mut desk, name.value, Meaning::Scalar(scalar))?;
        }
        Declaration::Let { name, declared, body: Expression::Term(term) } => {
            let declared = declared.map(|ty| ty.value);
            let body = desk.subject(Query::new(term, declared.clone()))?;
            let ty = body.ty();
            define(&mut desk, name.value.clone(), declared, body)?;
            turn.say(Answer::Declared { name: name.value, ty });
        }
        Declaration::Type { name, ty } => {
            desk.check_types([&ty])?;
            abbreviate(&mut desk, name.value, ty.value);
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
