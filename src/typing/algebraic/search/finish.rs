//! From a plan to a derivation: every solution is put in, and every variable gets its name.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::super::{AlgebraicSystem, Built, Violation, restated};
use super::plan::{Plan, PlannedRule};
use super::quantify::LETTERS;
use super::state::Search;
use super::unknowns::{Images, Solution, Unknowns};
use crate::base::limit::Limit;
use crate::base::stack::deep;
use crate::lang::calculus::Form;
use crate::lang::diagnostic::{Text, text};
use crate::lang::proof::{Context, Derivation};
use crate::lang::term::{Name, Sort, Type, TypeVariable};
use crate::typing::Env;

pub struct Finisher<'a> {
    algebra: &'a AlgebraicSystem,
    unknowns: &'a Unknowns,
    names: Names<'a>,
    images: Images,
    /// By the address of the plan.
    built: FxHashMap<usize, Derivation>,
}

/// The names of the variables that the search made up.
struct Names<'a> {
    env: Env<'a>,
    given: FxHashMap<TypeVariable, TypeVariable>,
    /// Those that are free in the derivation, and those that a `forall_i` below will bind.
    in_use: IndexSet<Name>,
    has_general: bool,
    /// In a message, an unknown is marked as one, and a variable of a ∀ stays near its own name.
    remarks: Option<Vec<Text>>,
}

impl Names<'_> {
    fn of(&mut self, variable: &TypeVariable, unknowns: &Unknowns) -> Option<TypeVariable> {
        let hint = match unknowns.state(variable)? {
            Solution::Fixed(_, hint) => Some(hint.clone()),
            _ => None,
        };
        if let Some(named) = self.given.get(variable) {
            return Some(named.clone());
        }
        let is_taken =
            |name: &Name| self.in_use.contains(name) || self.env.scope.has_type_name(name);
        let name = match (&mut self.remarks, hint) {
            (Some(remarks), Some(hint)) if is_taken(&hint) => {
                let name = hint.avoiding(is_taken);
                remarks.push(text![
                    &name,
                    " is the variable of a `forall ",
                    &hint,
                    "`, and so not the other ",
                    &hint
                ]);
                name
            }
            (Some(_), None) => {
                first_free(LETTERS.map(|letter| format!("?{letter}").into()), "?X", is_taken)
            }
            (_, hint) => first_free(hint.into_iter().chain(LETTERS.map(Name::from)), "X", is_taken),
        };
        self.in_use.insert(name.clone());
        let named =
            TypeVariable { name, sort: if self.has_general { variable.sort } else { Sort::Unit } };
        self.given.insert(variable.clone(), named.clone());
        Some(named)
    }
}

/// The first of these names, or else of the numbered ones, that is not taken.
fn first_free(
    names: impl IntoIterator<Item = Name>,
    stem: &str,
    is_taken: impl Fn(&Name) -> bool,
) -> Name {
    let plain = names.into_iter().find(|name| !is_taken(name));
    plain.unwrap_or_else(|| Name::numbered(stem, is_taken))
}

impl<'a> Finisher<'a> {
    pub fn new(search: &Search<'a>, unknowns: &'a Unknowns) -> Finisher<'a> {
        let names = Names {
            env: search.env,
            given: FxHashMap::default(),
            remarks: None,
            in_use: search.written.iter().map(|variable| variable.name.clone()).collect(),
            has_general: search.algebra.calculus.has(Form::GeneralVariable),
        };
        Finisher {
            algebra: search.algebra,
            unknowns,
            names,
            images: Images::default(),
            built: FxHashMap::default(),
        }
    }

    pub fn for_message(mut self) -> Self {
        self.names.remarks = Some(Vec::new());
        self
    }

    /// What the reader needs to know of the names given so far.
    pub fn remarks(&self) -> Vec<Text> {
        self.names.remarks.clone().unwrap_or_default()
    }

    pub fn ty(&mut self, ty: &Type) -> Type {
        let rename = &mut |variable: &_| self.names.of(variable, self.unknowns).map(Type::variable);
        self.unknowns.renamed(ty, &mut self.images, rename)
    }

    pub fn context(&mut self, context: &Context) -> Context {
        context.entries().iter().map(|(name, ty)| (name.clone(), self.ty(ty))).collect()
    }

    /// The derivation of a whole plan. The variables that stay free in its type are named first.
    pub fn derivation(&mut self, context: &Context, plan: &Plan) -> Built {
        self.sized(&plan.ty)?;
        self.build(context, plan)
    }

    fn build(&mut self, context: &Context, plan: &Plan) -> Built {
        if let Some(node) = self.built.get(&plan.address()) {
            return Ok(node.clone());
        }
        self.names.env.budget.proceed()?;
        let node = restated(&deep(|| self.node(context, plan))?, &plan.term)?;
        if plan.is_shared() {
            self.built.insert(plan.address(), node.clone());
        }
        Ok(node)
    }

    fn node(&mut self, context: &Context, plan: &Plan) -> Built {
        let algebra = self.algebra;
        match (&plan.step, plan.premises.as_slice()) {
            (PlannedRule::Variable(name), []) => algebra.variable(context, name),
            (PlannedRule::Granted(node), []) => Ok(node.clone()),
            (PlannedRule::Named(body), []) => algebra.definition(context, &plan.term, body.clone()),
            (PlannedRule::Unfolded, [body]) => {
                algebra.definition(context, &plan.term, self.build(context, body)?)
            }
            (PlannedRule::Converted, [premise]) => {
                let ty = self.sized(&plan.ty)?;
                algebra.converted(self.build(context, premise)?, &ty)
            }
            (PlannedRule::Abstraction(binder, name, domain), [body]) => {
                let inner = context.with(name.clone(), self.sized(domain)?);
                algebra.abstraction(binder, name, self.build(&inner, body)?)
            }
            (PlannedRule::Application(shares), [function, argument]) => {
                let mut shares = shares.clone();
                for instance in shares.iter_mut().flat_map(|share| &mut share.instances) {
                    *instance = self.sized(instance)?;
                }
                let function = self.build(context, function)?;
                algebra.application(function, self.build(context, argument)?, &shares)
            }
            (PlannedRule::Generalise(variable), [premise]) => {
                self.generalise(context, premise, variable)
            }
            (PlannedRule::Instantiate(instance), [premise]) => {
                let instance = self.sized(instance)?;
                algebra.instantiate(self.build(context, premise)?, &instance)
            }
            (PlannedRule::Null, []) => algebra.null(context, &self.sized(&plan.ty)?),
            (PlannedRule::Null, [witness]) => algebra.null_from(self.build(context, witness)?),
            (PlannedRule::Sum, [left, right]) => {
                algebra.sum(self.build(context, left)?, self.build(context, right)?)
            }
            (PlannedRule::Scale(scalar), [premise]) => {
                algebra.scale(scalar, self.build(context, premise)?)
            }
            (PlannedRule::Combine(shares), premises) => {
                let premises = premises.iter().map(|premise| self.build(context, premise));
                let premises = premises.collect::<Result<Vec<_>, _>>()?;
                algebra.combine(shares.iter().cloned().zip(premises).collect())
            }
            (PlannedRule::DropOne, [premise]) => algebra.drop_one(self.build(context, premise)?),
            (PlannedRule::Unit, []) => algebra.unit(context),
            (PlannedRule::Pair, [first, second]) => {
                algebra.pair(self.build(context, first)?, self.build(context, second)?)
            }
            (PlannedRule::Project(side), [pair]) => {
                algebra.project(side, self.build(context, pair)?)
            }
            _ => Err(Violation::Malformed),
        }
    }

    /// `forall_i`. Outside its premise, the variable's name is free for others.
    fn generalise(&mut self, context: &Context, premise: &Plan, variable: &TypeVariable) -> Built {
        let is_new = !self.names.given.contains_key(variable);
        let named = self.names.of(variable, self.unknowns);
        let premise = self.build(context, premise)?;
        let node = self.algebra.generalise(premise, named.as_ref().unwrap_or(variable));
        if let Some(named) = named.filter(|_| is_new) {
            self.names.in_use.swap_remove(&named.name);
        }
        node
    }

    /// Solutions share their parts, so a few moves can make a type that is too large to check.
    fn sized(&mut self, ty: &Type) -> Result<Type, Violation> {
        let ty = self.ty(ty);
        self.names.env.budget.allow(Limit::Size, ty.size())?;
        Ok(ty)
    }
}
