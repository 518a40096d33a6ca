//! The rules of System F, with pairs, backwards.

use super::super::{Inference, SumTyping, is_unit, search, typing};
use super::{Backward, Refined, refuse};
use crate::lang::diagnostic::text;
use crate::lang::proof::{Derivation, Judgement, Typing};
use crate::lang::term::{Kind, Name, Prefix, Type, TypeKind, TypeVariable};

impl Backward<'_> {
    pub(super) fn axiom(&self) -> Refined {
        let Kind::Free(name) = self.goal.term.bare().kind() else {
            return self.wrong_term("a variable");
        };
        Ok(self.algebra.variable(&self.goal.context, name)?)
    }

    /// A name has the type that its `let` derived. Any other rule looks through it.
    pub(super) fn definition(&self) -> Refined {
        let term = self.goal.term.unascribed();
        let Kind::Defined(definition) = term.kind() else {
            return self.wrong_term("a defined name");
        };
        let Some(checked) = self.env.scope.derivation(definition) else {
            return refuse("this name has no type of its own; use the rule for what it stands for");
        };
        let used = checked.typing().context.names().cloned();
        let context = self.env.scope.assuming(used, &self.goal.context);
        Ok(self.algebra.definition(&context, term, checked.derivation().clone())?)
    }

    pub(super) fn arrow_intro(&self) -> Refined {
        let Typing { context, term, ty } = self.goal;
        let Kind::Lambda(binder, body) = term.bare().kind() else {
            return self.wrong_term("an abstraction");
        };
        let ty = if is_unit(ty) { ty.clone() } else { self.algebra.tidy(ty) };
        let (domain, codomain) = match ty.kind() {
            TypeKind::Arrow(domain, codomain) => (domain, codomain),
            TypeKind::Forall(..) => {
                return refuse("the type begins with `forall`, which `forall_i` takes off");
            }
            _ => return self.wrong_type("an arrow type"),
        };
        let name = binder.name.avoiding(|name| self.env.scope.variable(name, context).is_some());
        let context = context.with(name.clone(), domain.clone());
        let premise = Typing { context, term: body.opened(&name), ty: codomain.clone() };
        Ok(self.algebra.abstraction(binder, &name, Derivation::open(Judgement::Typing(premise)))?)
    }

    pub(super) fn arrow_elim(&mut self) -> Refined {
        let Kind::Apply(function, argument) = self.goal.term.bare().kind() else {
            return self.wrong_term("an application");
        };
        let given = self.ask_type(text!["the type of the argument ", argument])?;
        let own = match self.sole_arrow(&given).filter(|_| self.weighs_one(function)) {
            Some(arrow) => arrow,
            None => self.ask_type(text!["the type of the function ", function])?,
        };
        let (left, right) = (self.open(function, &own), self.open(argument, &given));
        match search::applied(self.algebra, [&left, &right], self.goal, self.env) {
            Some(node) => Ok(node),
            None if self.algebra.applies_sums() => refuse(text![
                "each summand of ",
                &own,
                " must be a function, all with one domain, and each summand of ",
                &given,
                " an instance of that domain"
            ]),
            None => Ok(self.algebra.application(left, right, &[])?),
        }
    }

    /// The arrow that takes an argument of one unit type to the goal.
    fn sole_arrow(&self, argument: &Type) -> Option<Type> {
        let [(weight, domain)] = <[_; 1]>::try_from(self.algebra.units(argument).ok()?).ok()?;
        let is_leaf = self.algebra.family != SumTyping::Structured || domain == argument;
        Some(Type::arrow(domain.clone(), self.divided(&weight).filter(|_| is_leaf)?))
    }

    pub(super) fn forall_intro(&self) -> Refined {
        let Typing { context, term, ty } = self.goal;
        let tidy = self.algebra.tidy(ty);
        let units = self.algebra.units(&tidy)?;
        let Some(TypeKind::Forall(hint, _)) = units.first().map(|(_, unit)| unit.kind()) else {
            return self.wrong_type("a type that begins with `forall`");
        };
        let types = context.entries().iter().map(|(_, ty)| ty).chain([ty]);
        let free: Vec<_> = types.flat_map(Type::free_variables).map(|own| own.name).collect();
        let is_taken = |name: &Name| free.contains(name) || self.env.scope.has_type_name(name);
        let variable = TypeVariable { name: hint.name.avoiding(is_taken), sort: hint.sort };
        let instance = Type::variable(variable.clone());
        let body = self.algebra.instantiate(self.open(term, ty), &instance)?;
        Ok(self.algebra.generalise(self.open(term, &typing(&body)?.ty), &variable)?)
    }

    pub(super) fn forall_elim(&mut self) -> Refined {
        let term = &self.goal.term;
        let general =
            self.ask_type(text!["the `forall` type of ", term, " that is instantiated"])?;
        let premise = self.open(term, &general);
        match search::specialised(self.algebra, &premise, self.goal, self.env) {
            Some(node) => Ok(node),
            None => Ok(self.algebra.instantiate(premise, &Type::identity())?),
        }
    }

    pub(super) fn equivalence(&mut self) -> Refined {
        let other = self.ask_type(text!["a type that is equivalent to ", &self.goal.ty])?;
        if other == self.goal.ty {
            return refuse("that is the goal's own type");
        }
        Ok(self.algebra.converted(self.open(&self.goal.term, &other), &self.goal.ty)?)
    }

    pub(super) fn unit(&self) -> Refined {
        let Kind::Unit = self.goal.term.bare().kind() else {
            return self.wrong_term("the empty tuple");
        };
        Ok(self.algebra.unit(&self.goal.context)?)
    }

    pub(super) fn pair(&self) -> Refined {
        let Kind::Pair(first, second) = self.goal.term.bare().kind() else {
            return self.wrong_term("a pair");
        };
        let TypeKind::Pair(one, other) = self.goal.ty.kind() else {
            return self.wrong_type("a product type");
        };
        Ok(self.algebra.pair(self.open(first, one), self.open(second, other))?)
    }

    pub(super) fn projection(&mut self, inference: Inference) -> Refined {
        let (side, form) = match inference {
            Inference::FirstElim => (Prefix::First, "a term `fst t`"),
            _ => (Prefix::Second, "a term `snd t`"),
        };
        match self.goal.term.bare().kind() {
            Kind::Prefix(own, pair) if *own == side => {
                let ty = self.ask_type(text!["the type of the pair ", pair])?;
                Ok(self.algebra.project(&side, self.open(pair, &ty))?)
            }
            _ => self.wrong_term(form),
        }
    }
}
