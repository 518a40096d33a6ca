//! The statements that add to a scope. Each works on a copy, so a failure changes nothing.

use std::sync::Arc;

use super::diagnostics::Fallible;
use super::env::StatementEnv;
use super::execution::Execution;
use super::hiding::{abbreviate, bind, define};
use super::journal::{Namespace, Record};
use super::workspace::UnknownKind;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::proof::Query;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Basis, Member, Name, Span, Type};
use crate::reduce::eval;
use crate::render::answer::Answer;
use crate::render::source_text;
use crate::syntax::rule::WrittenRule;
use crate::syntax::scope::Meaning;
use crate::syntax::{BasisMember, Declaration, Expression, Located, Operator, Token, tokens};
use crate::typing::sx;

pub fn declare(execution: &mut Execution, declaration: Declaration) -> Fallible {
    let (names, namespace) = declared_names(&declaration);
    let text = saved_text(&execution.env, execution.entry.span, &declaration);
    let mut env = execution.env.clone();
    // The original keeps those of reading.
    env.take_warnings();
    match declaration {
        Declaration::Let { name, body: Expression::Scalar(scalar), .. } => {
            bind(&mut env, name.value, Meaning::Scalar(scalar))?;
        }
        Declaration::Let { name, declared, body: Expression::Term(term) } => {
            let declared = declared.map(|ty| ty.value);
            let body = env.subject(Query::new(term, declared.clone()))?;
            let ty = body.checked_type();
            define(&mut env, name.value.clone(), declared, body)?;
            execution.say(Answer::Declared { name: name.value, ty });
        }
        Declaration::Family(family) => {
            bind(&mut env, family.name.clone(), Meaning::Family(family.clone()))?;
            execution.say(Answer::Declared { name: family.name.clone(), ty: None });
        }
        Declaration::Rule { name, rule } => add_rule(&mut env, name, rule)?,
        Declaration::Type { name, ty } => {
            env.check_types([&ty])?;
            abbreviate(&mut env, name.value, ty.value);
        }
        Declaration::Assume { name, ty } => {
            let system = env.system()?;
            system.check_assumption(&ty.value).map_err(|error| error.located(ty.span))?;
            bind(&mut env, name.value, Meaning::Variable(ty.value))?;
        }
        Declaration::Unknowns(_) => {
            for name in names.chunks(1) {
                unknowns(execution, &mut env, UnknownKind::Free, name)?;
            }
        }
        Declaration::Amplitudes(_) => {
            unknowns(execution, &mut env, UnknownKind::Amplitudes, &names)?
        }
        Declaration::Basis { name, members } => basis(&mut env, name, members)?,
    }
    let comment = execution.entry.comment.map_or("", |span| env.text(span)).trim_end().to_owned();
    let workspace = &mut execution.state.workspaces.current;
    workspace.journal.push(Record { names, namespace, text, comment });
    workspace.scope = env.scope.clone();
    env.take_warnings().into_iter().for_each(|warning| execution.env.warn(warning));
    Ok(())
}

/// Where a binder might capture a name in the value of `it`, the whole body is printed anew.
fn saved_text(env: &StatementEnv, statement: Span, declaration: &Declaration) -> String {
    let (text, scope) = (&env.source.text, &env.scope);
    let is_equals = |(token, _): &(Token, Span)| *token == Token::Operator(Operator::Equals);
    if let Declaration::Let { body, .. } = declaration
        && env.it.shares_a_name(env.text(statement), scope)
        && let Some((_, equals)) = tokens(text, statement, env.calculus()).find(is_equals)
    {
        let heading = env.it.written_out(text, statement.to(equals), scope);
        return format!("{heading} {}", source_text(scope, body));
    }
    env.it.written_out(text, statement, scope)
}

fn declared_names(declaration: &Declaration) -> (Vec<Name>, Namespace) {
    match declaration {
        Declaration::Let { name, .. } | Declaration::Assume { name, .. } => {
            (vec![name.value.clone()], Namespace::Terms)
        }
        Declaration::Rule { .. } => (Vec::new(), Namespace::Terms),
        Declaration::Family(family) => (vec![family.name.clone()], Namespace::Terms),
        Declaration::Type { name, .. } | Declaration::Basis { name, .. } => {
            (vec![name.value.clone()], Namespace::Types)
        }
        Declaration::Unknowns(names) | Declaration::Amplitudes(names) => {
            (names.iter().map(|name| name.value.clone()).collect(), Namespace::Terms)
        }
    }
}

fn add_rule(env: &mut StatementEnv, name: Span, rule: Arc<WrittenRule>) -> Fallible {
    let id = env.text(name);
    let is_taken =
        ["def", "all", "own"].contains(&id) || env.switchable().iter().any(|own| own.0 == id);
    if is_taken && env.scope.written_rules().all(|old| old.card != rule.card) {
        let message = text!["`", id.to_owned(), "` already names a rule or a group of rules"];
        let help = "call yours something else; `:disable` switches a rule of the calculus off";
        return Err(Diagnostic::input(message).label(name, "").help(help).into());
    }
    env.scope.add_rule(rule);
    Ok(())
}

fn unknowns(
    execution: &mut Execution,
    env: &mut StatementEnv,
    kind: UnknownKind,
    names: &[Name],
) -> Fallible {
    let mut scalars = names.iter().zip(execution.state.workspaces.current.scalars(kind, names));
    scalars.try_for_each(|(name, scalar)| bind(env, name.clone(), Meaning::Scalar(scalar)))
}

fn basis(
    env: &mut StatementEnv,
    name: Located<Name>,
    written: [Located<BasisMember>; 2],
) -> Fallible {
    let spans = written.each_ref().map(|member| member.span);
    let [first, second] = written.map(|member| basis_member(env, member));
    let members = [first?, second?];
    if env.scope.basis(&name.value).is_some_and(|own| has_members(own, &members)) {
        return Ok(());
    }
    let basis = sx::basis(name.value, members, spans, &env.scope)?;
    env.scope.add_basis(basis);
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

fn basis_member(env: &StatementEnv, member: Located<BasisMember>) -> Fallible<Member> {
    let (symbol, term) = match member.value {
        BasisMember::Shared(ket) => return Ok(Member::Shared(ket)),
        BasisMember::New(symbol, term) => (symbol, term),
    };
    let qubit = Type::linear_span(Type::atom(Basis::computational()));
    let subject = env.reducible(Query::new(term, Some(qubit)))?;
    let runs = eval::distribution(&subject.term, env.rules(), &env.budget)?;
    let [run] = runs.as_slice() else {
        let message = "a ket names one state, but this one depends on a measurement";
        return Err(Diagnostic::input(message).label(member.span, "").into());
    };
    let mut coordinates = [Scalar::zero(), Scalar::zero()];
    for (bits, amplitude) in run.value.amplitudes(2, &env.budget)?.0 {
        coordinates[usize::from(bits == [true])] = amplitude;
    }
    Ok(Member::New(symbol, coordinates))
}
