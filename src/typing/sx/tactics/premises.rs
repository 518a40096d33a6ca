//! The premises that each rule proposes for a goal. An axiom has none, and is not listed.

use super::{Backwards, Premises, TacticError, among, droppable, listed};
use crate::kernel::sx::types::{self, power, split};
use crate::kernel::sx::*;
use crate::lang::diagnostic::{Text, text};
use crate::lang::proof::{Context, Judgement, Typing};
use crate::lang::rule::{Card, DEF};
use crate::lang::term::{Basis, Cast, Name, Term, Type};
use crate::typing::sx::structural::with_copy;

type Proposal = fn(&mut Backwards, &Typing) -> Premises;

pub(super) static OF_TYPING: &[(&[&Card], Proposal)] = &[
    (&[&DEF], |_, goal| only(goal, reading::definition(&goal.term)?.body(), &goal.ty)),
    (&[&ARROW_I.card], |_, Typing { context, term, ty }| {
        let (name, domain, body) = reading::abstraction(term)?;
        let name = name.avoiding(|name| context.has(name));
        let context = context.with(name.clone(), domain.clone());
        Ok(vec![premise(&context, &body.opened(&name), reading::function(ty)?.1)])
    }),
    (&[&ARROW_E.card], |backwards, Typing { context, term, ty }| {
        let parts = reading::application(term)?;
        let domain = backwards.ask_qubits(text!["the type Ψ of the argument ", parts[1]])?;
        backwards.divided(context, parts, [&Type::function(domain.clone(), ty.clone()), &domain])
    }),
    (&[&ARROW_ES.card], |backwards, Typing { context, term, ty }| {
        let (parts, result) = (reading::application(term)?, reading::linear_span(ty)?);
        let domain = backwards.ask_qubits(text!["the domain Ψ, where ", parts[1], " : S(Ψ)"])?;
        let functions = Type::linear_span(Type::function(domain.clone(), result.clone()));
        backwards.divided(context, parts, [&functions, &Type::linear_span(domain)])
    }),
    (&[&IF.card, &IF_X.card, &IF_BASIS.card], |_, Typing { context, term, ty }| {
        let ((_, branches), (_, result)) = (reading::conditional(term)?, reading::function(ty)?);
        Ok(branches.map(|branch| premise(context, branch, result)).into())
    }),
    (&[&SUM_I.card], |backwards, Typing { context, term, ty }| {
        backwards.divided(context, reading::sum(term)?, [reading::linear_span(ty)?; 2])
    }),
    (&[&SCALE_I.card], |_, goal| {
        only(goal, reading::scaled(&goal.term)?, reading::linear_span(&goal.ty)?)
    }),
    (&[&MEASURE.card, &MEASURE_X.card, &MEASURE_BASIS.card], |backwards, goal| {
        backwards.measurement(goal)
    }),
    (&[&PROD_I.card], |backwards, goal| backwards.tensor(goal)),
    (&[&PROD_HD.card], |backwards, goal| {
        let list = reading::head(&goal.term)?;
        let (_, rest) = backwards.list_type(&goal.context, list)?;
        only(goal, list, &Type::product(reading::base(&goal.ty)?.clone(), rest))
    }),
    (&[&PROD_TL.card], |backwards, goal| {
        let list = reading::tail(&goal.term)?;
        let (first, _) = backwards.list_type(&goal.context, list)?;
        only(goal, list, &Type::product(first, reading::base(&goal.ty)?.clone()))
    }),
    (&[&CAST_L.card], |backwards, goal| backwards.product_cast(goal, Cast::Left)),
    (&[&CAST_R.card], |backwards, goal| backwards.product_cast(goal, Cast::Right)),
    (&[&CAST_B.card], |_, goal| only(goal, reading::cast(&goal.term)?.1, &types::bit())),
    (&[&CAST_X.card], |_, goal| {
        only(goal, reading::cast(&goal.term)?.1, &Type::atom(Basis::hadamard()))
    }),
    (&[&CAST_BASIS.card], |backwards, goal| {
        let (_, qubit) = reading::cast(&goal.term)?;
        let basis = backwards.base_type(&goal.context, qubit, text!["the basis of ", qubit])?;
        only(goal, qubit, &basis)
    }),
    (&[&SUB.card], |backwards, Typing { context, term, ty }| {
        let lower = backwards.ask_type(text!["the type of ", term, ", below ", ty])?;
        Ok(vec![premise(context, term, &lower), order(&lower, ty)])
    }),
    (&[&WEAKENING.card], |backwards, goal| backwards.weakening(goal)),
    (&[&CONTRACTION.card], |backwards, goal| backwards.contraction(goal)),
];

pub(super) fn of_subtyping(
    backwards: &mut Backwards,
    rule: &Card,
    lower: &Type,
    upper: &Type,
) -> Premises {
    if among(rule, &[&SUB_TRANS]) {
        let middle = backwards.ask_type(text!["the type between ", lower, " and ", upper])?;
        Ok(vec![order(lower, &middle), order(&middle, upper)])
    } else if among(rule, &[&SUB_S]) {
        Ok(vec![order(reading::linear_span(lower)?, reading::linear_span(upper)?)])
    } else if among(rule, &[&SUB_ARROW]) {
        let ((domain, result), (narrower, wider)) =
            (reading::function(lower)?, reading::function(upper)?);
        Ok(vec![order(narrower, domain), order(result, wider)])
    } else if among(rule, &[&SUB_PROD]) {
        let (_, (first, rest)) = (reading::product(lower)?, reading::product(upper)?);
        let (front, back) = cut(lower, first.qubits())?;
        Ok(vec![order(&front, first), order(&back, rest)])
    } else {
        Ok(Vec::new())
    }
}

impl Backwards<'_> {
    /// The two premises of a rule that concludes in `Γ, Δ`. A variable goes where it is used.
    fn divided(&mut self, context: &Context, parts: [&Term; 2], types: [&Type; 2]) -> Premises {
        let [mut left, mut right] = parts.map(Term::free_names);
        let mut unused = Vec::new();
        for (name, ty) in context.entries() {
            match (left.contains(name), right.contains(name)) {
                (true, true) if !ty.is_base() => {
                    let need = text!["both premises need `", name, "`, and "];
                    return Err(text![need, ty, " cannot be copied"].into());
                }
                (false, false) => unused.push(name.clone()),
                _ => {}
            }
        }
        if !unused.is_empty() {
            let prompt = text!["which of the unused ", listed(&unused), " go to ", parts[0]];
            let chosen = self.ask_names(prompt)?;
            for name in unused {
                if chosen.contains(&name) { &mut left } else { &mut right }.insert(name);
            }
        }
        let sides = [left, right].map(|names| context.keeping(|name| names.contains(name)));
        Ok(vec![premise(&sides[0], parts[0], types[0]), premise(&sides[1], parts[1], types[1])])
    }

    fn tensor(&mut self, Typing { context, term, ty }: &Typing) -> Premises {
        let (parts, (first, rest)) = (reading::tensor(term)?, reading::product(ty)?);
        let has_one_cut = reading::product(rest).is_err();
        let width = match self.known_type(context, parts[0]) {
            _ if has_one_cut => first.qubits(),
            Some(known) => known.qubits(),
            None => self.ask_qubits(text!["the type Ψ of ", parts[0]])?.qubits(),
        };
        let (left, right) = cut(ty, width)?;
        self.divided(context, parts, [&left, &right])
    }

    /// The ν and the 𝕄 of a term of type ν × 𝕄.
    fn list_type(&mut self, context: &Context, list: &Term) -> Result<(Type, Type), TacticError> {
        let whole = self.base_type(context, list, text!["the type ν × 𝕄 of ", list])?;
        let (first, rest) = reading::product(&whole)?;
        Ok((first.clone(), rest.clone()))
    }

    /// The measured qubits take the bases that the operand has; the goal gives those of the others.
    fn measurement(&mut self, Typing { context, term, ty }: &Typing) -> Premises {
        let (_, count, state) = reading::measurement(term)?;
        let known = self.known_type(context, state).map(|known| types::unspanned(&known).clone());
        let known = known.filter(Type::is_base).filter(|known| known.qubits() >= count);
        let known = known.unwrap_or_else(|| power(&Basis::computational(), count.min(ty.qubits())));
        let register = match (split(&known, count), split(ty, count)) {
            (front, Some((_, rest))) => Type::product(
                front.map_or(known, |(front, _)| front),
                reading::linear_span(&rest)?.clone(),
            ),
            (_, None) => known,
        };
        Ok(vec![premise(context, state, &Type::linear_span(register))])
    }

    /// Φ is as wide as the factor at that end of the operand's type.
    fn product_cast(&mut self, Typing { context, term, ty }: &Typing, cast: Cast) -> Premises {
        let ((own, operand), register) = (reading::cast(term)?, reading::linear_span(ty)?);
        if own != cast {
            return Err(text!["it is for another cast than that of ", term].into());
        }
        reading::product(register)?;
        let end = |ty: Type| {
            let factors = types::unspanned(&ty).factors();
            if cast == Cast::Left { factors.last() } else { factors.first() }
                .map(|end| end.qubits())
        };
        let width = match self.known_type(context, operand).and_then(end) {
            Some(width) => width,
            None => self.ask_qubits(text!["the factor Φ that the cast merges"])?.qubits(),
        };
        let needed = if cast == Cast::Left {
            let (rest, merged) = cut(register, register.qubits().saturating_sub(width))?;
            Type::product(rest, Type::linear_span(merged))
        } else {
            let (merged, rest) = cut(register, width)?;
            Type::product(Type::linear_span(merged), rest)
        };
        Ok(vec![premise(context, operand, &Type::linear_span(needed))])
    }

    fn weakening(&mut self, goal: &Typing) -> Premises {
        let none = "every variable of base type is used, and no other may be dropped";
        let name = self.pick(&droppable(goal), "drop", none)?;
        Ok(vec![premise(&goal.context.without(&name), &goal.term, &goal.ty)])
    }

    fn contraction(&mut self, goal: &Typing) -> Premises {
        let Typing { context, term, ty } = goal;
        let base = context.entries().iter().filter(|(_, ty)| ty.is_base()).map(|(name, _)| name);
        let copyable: Vec<_> = base.filter(|name| fork(term, name).is_some()).cloned().collect();
        let none = "no variable of base type is used twice, and no other may be copied";
        let name = self.pick(&copyable, "copy", none)?;
        let copy = name.avoiding(|name| context.has(name));
        let path = fork(term, &name).unwrap_or_default();
        let second = term.at(&path).unwrap_or(term).substituted(&name, &Term::free(copy.clone()));
        let context = with_copy(context, &name, &copy);
        Ok(vec![premise(&context, &term.replaced(&path, &second), ty)])
    }
}

pub fn premise(context: &Context, term: &Term, ty: &Type) -> Judgement {
    Judgement::Typing(Typing { context: context.clone(), term: term.clone(), ty: ty.clone() })
}

fn order(lower: &Type, upper: &Type) -> Judgement {
    Judgement::Subtyping(lower.clone(), upper.clone())
}

/// One premise, in the goal's own context.
fn only(goal: &Typing, term: &Term, ty: &Type) -> Premises {
    Ok(vec![premise(&goal.context, term, ty)])
}

fn cut(product: &Type, qubits: usize) -> Result<(Type, Type), Text> {
    split(product, qubits)
        .ok_or_else(|| text!["no factor of ", product, " ends after qubit ", qubits])
}

/// The way to the second of the two outermost subterms that both use a variable.
fn fork(mut term: &Term, name: &Name) -> Option<Vec<u8>> {
    let mut path = Vec::new();
    loop {
        let children = (0..).zip(term.children());
        let mut users = children.filter(|(_, child)| child.free_names().contains(name));
        let (first, second) = (users.next()?, users.next());
        path.push(second.unwrap_or(first).0);
        if second.is_some() {
            return Some(path);
        }
        term = first.1;
    }
}
