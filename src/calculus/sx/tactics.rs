//! The rules read backwards, for `:prove`. Each proposes its premises, and the kernel says whether
//! the goal follows from them.

use super::kernel::{self, Law, reading};
use super::types::{self, power, split};
use super::{LambdaSx, present, search};
use crate::calculus::{Argument, Question, Refinement, Setting, Tactics, TypeSystem, Wanted};
use crate::diagnostic::{Diagnostic, Text, text};
use crate::proof::{Context, Derivation, Ground, Judgement, Query, Typing};
use crate::rule::{DEF, Rule};
use crate::stack::deep;
use crate::term::{Basis, Cast, Kind, Name, Prefix, Term, Type};

impl Tactics for LambdaSx {
    fn goal(&self, query: &Query, setting: Setting) -> Result<Judgement, Diagnostic> {
        let Some(ty) = query.goal.clone() else {
            let typed = self.derive(query, setting).map_err(|untyped| untyped.diagnostic)?;
            return Ok(Judgement::Typing(typed.checked.typing().clone()));
        };
        self.check_type(&ty)?;
        let used = query.term.free_names();
        let mut context = setting.scope.assumptions().keeping(|name| used.contains(name));
        for (name, ty) in query.context.entries() {
            self.check_assumption(ty)?;
            context = context.with(name.clone(), ty.clone());
        }
        Ok(Judgement::Typing(Typing { context, term: query.term.clone(), ty }))
    }

    fn refine(
        &self,
        goal: &Judgement,
        rule: &'static Rule,
        answers: &[Argument],
        setting: Setting,
    ) -> Result<Refinement, Diagnostic> {
        match (Backwards { answers, setting }).tree(goal, rule) {
            Ok(tree) => Ok(Refinement::Tree(tree)),
            Err(Halt::Asks(question)) => Ok(Refinement::Asks(question)),
            Err(Halt::Refused(reason)) => {
                let mut refusal = Diagnostic::input(text![rule, " does not apply: ", reason]);
                refusal.help.extend(self.subtyping_first(goal, rule, setting));
                Err(refusal)
            }
        }
    }

    fn solve(&self, goal: &Judgement, setting: Setting) -> Result<Derivation, Diagnostic> {
        let Typing { context, term, ty } = match goal.clone() {
            Judgement::Subtyping(lower, upper) => return self.order(&lower, &upper),
            Judgement::Typing(typing) => typing,
        };
        let typed = self.derive(&Query { context, term, goal: Some(ty) }, setting);
        let tree = typed.map_err(|untyped| untyped.diagnostic)?.checked.derivation().clone();
        if tree.conclusion() != goal {
            return Err(Diagnostic::input("the term uses a variable that this goal was not given"));
        }
        Ok(tree)
    }
}

impl LambdaSx {
    /// The advice for a rule that is right for the term, but at a lower type.
    fn subtyping_first(&self, goal: &Judgement, rule: &Rule, setting: Setting) -> Option<Text> {
        let proof = self.solve(goal, setting).ok()?;
        let mut steps = std::iter::successors(Some(&proof), |step| step.premises().first());
        let step = steps.find(|step| !kernel::WEAKENING.proves(step))?;
        let premise = step.premises().first().filter(|_| kernel::SUB.proves(step))?;
        let lower = &premise.conclusion().typing().filter(|_| premise.rule() == Some(rule))?.ty;
        Some(text!["it does apply at the type ", lower, ", so use `sub` first"])
    }
}

enum Halt {
    Asks(Question),
    Refused(Text),
}

impl From<Text> for Halt {
    fn from(reason: Text) -> Halt {
        Halt::Refused(reason)
    }
}

type Premises = Result<Vec<Judgement>, Halt>;

struct Backwards<'a> {
    /// Those that no question has taken yet.
    answers: &'a [Argument],
    setting: Setting<'a>,
}

fn among(rule: &Rule, laws: &[&Law]) -> bool {
    laws.iter().any(|law| law.card == *rule)
}

fn premise(context: &Context, term: &Term, ty: &Type) -> Judgement {
    Judgement::Typing(Typing { context: context.clone(), term: term.clone(), ty: ty.clone() })
}

fn order(lower: &Type, upper: &Type) -> Judgement {
    Judgement::Subtyping(lower.clone(), upper.clone())
}

impl Backwards<'_> {
    fn tree(&mut self, goal: &Judgement, rule: &'static Rule) -> Result<Derivation, Halt> {
        use kernel::{CONTRACTION, ERROR, SUB, WEAKENING};
        let premises = match goal {
            Judgement::Subtyping(lower, upper) => self.of_subtyping(rule, lower, upper)?,
            Judgement::Typing(typing) => {
                // A student need not name the weakening of a base variable that is not used.
                if !among(rule, &[&WEAKENING, &CONTRACTION, &SUB, &ERROR])
                    && let Some(name) = droppable(typing).first()
                {
                    let lean = premise(&typing.context.without(name), &typing.term, &typing.ty);
                    let tree = deep(|| self.tree(&lean, rule))?;
                    return Ok(Derivation::by(&WEAKENING.card, goal.clone(), vec![tree]));
                }
                self.of_typing(rule, typing)?
            }
        };
        let open = premises.into_iter().map(|goal| Derivation::new(Ground::Open, goal, Vec::new()));
        let tree = Derivation::by(rule, goal.clone(), open.collect());
        LambdaSx.kernel().check(rule, &tree)?;
        Ok(tree)
    }

    fn of_typing(&mut self, rule: &'static Rule, goal: &Typing) -> Premises {
        use kernel::*;
        let Typing { context, term, ty } = goal;
        let is = |laws: &[&Law]| among(rule, laws);
        let one = |term: &Term, ty: &Type| Ok(vec![premise(context, term, ty)]);
        match () {
            () if *rule == DEF => one(reading::definition(term)?.body(), ty),
            () if is(&[&ARROW_I]) => {
                let (name, domain, body) = reading::abstraction(term)?;
                let name = name.avoiding(|name| context.get(name).is_some());
                let context = context.with(name.clone(), domain.clone());
                Ok(vec![premise(&context, &body.opened(&name), reading::function(ty)?.1)])
            }
            () if is(&[&ARROW_E]) => {
                let parts = reading::application(term)?;
                let domain = self.ask_qubits(text!["the type Ψ of the argument ", parts[1]])?;
                self.divided(context, parts, [&Type::function(domain.clone(), ty.clone()), &domain])
            }
            () if is(&[&ARROW_ES]) => {
                let (parts, result) = (reading::application(term)?, reading::span(ty)?);
                let domain = self.ask_qubits(text!["the domain Ψ, where ", parts[1], " : S(Ψ)"])?;
                let functions = Type::span(Type::function(domain.clone(), result.clone()));
                self.divided(context, parts, [&functions, &Type::span(domain)])
            }
            () if is(&[&IF, &IF_X, &IF_BASIS]) => {
                let ((_, branches), (_, result)) =
                    (reading::conditional(term)?, reading::function(ty)?);
                Ok(branches.map(|branch| premise(context, branch, result)).into())
            }
            () if is(&[&SUM_I]) => {
                self.divided(context, reading::sum(term)?, [reading::span(ty)?; 2])
            }
            () if is(&[&SCALE_I]) => one(reading::scaled(term)?, reading::span(ty)?),
            () if is(&[&PROD_I]) => self.tensor(goal),
            () if is(&[&PROD_HD, &PROD_TL]) => self.list(goal, is(&[&PROD_HD])),
            () if is(&[&MEASURE, &MEASURE_X, &MEASURE_BASIS]) => self.measurement(goal),
            () if is(&[&CAST_L]) => self.product_cast(goal, Cast::Left),
            () if is(&[&CAST_R]) => self.product_cast(goal, Cast::Right),
            () if is(&[&CAST_B]) => one(reading::cast(term)?.1, &types::bit()),
            () if is(&[&CAST_X]) => one(reading::cast(term)?.1, &Type::atom(Basis::hadamard())),
            () if is(&[&CAST_BASIS]) => {
                let (_, qubit) = reading::cast(term)?;
                one(qubit, &self.base_type(context, qubit, text!["the basis of ", qubit])?)
            }
            () if is(&[&SUB]) => {
                let lower = self.ask_type(text!["the type of ", term, ", below ", ty])?;
                Ok(vec![premise(context, term, &lower), order(&lower, ty)])
            }
            () if is(&[&WEAKENING]) => self.weakening(goal),
            () if is(&[&CONTRACTION]) => self.contraction(goal),
            () => Ok(Vec::new()),
        }
    }

    fn of_subtyping(&mut self, rule: &'static Rule, lower: &Type, upper: &Type) -> Premises {
        use kernel::{SUB_ARROW, SUB_PROD, SUB_S, SUB_TRANS};
        if among(rule, &[&SUB_TRANS]) {
            let middle = self.ask_type(text!["the type between ", lower, " and ", upper])?;
            Ok(vec![order(lower, &middle), order(&middle, upper)])
        } else if among(rule, &[&SUB_S]) {
            Ok(vec![order(reading::span(lower)?, reading::span(upper)?)])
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

    /// The two premises of a rule that concludes in `Γ, Δ`. A variable goes where it is used.
    fn divided(&mut self, context: &Context, parts: [&Term; 2], types: [&Type; 2]) -> Premises {
        let [mut left, mut right] = parts.map(Term::free_names);
        let mut unused = Vec::new();
        for (name, ty) in context.entries() {
            match (left.contains(name), right.contains(name)) {
                (true, true) if !ty.is_base() => {
                    return Err(text![
                        "both premises need `",
                        name,
                        "`, and ",
                        ty,
                        " cannot be copied"
                    ]
                    .into());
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

    fn list(&mut self, Typing { context, term, ty }: &Typing, is_head: bool) -> Premises {
        let list = if is_head { reading::head(term)? } else { reading::tail(term)? };
        let ty = reading::base(ty)?.clone();
        let whole = self.base_type(context, list, text!["the type ν × 𝕄 of ", list])?;
        let (first, rest) = reading::product(&whole)?;
        let (first, rest) = if is_head { (ty, rest.clone()) } else { (first.clone(), ty) };
        Ok(vec![premise(context, list, &Type::product(first, rest))])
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
                reading::span(&rest)?.clone(),
            ),
            (_, None) => known,
        };
        Ok(vec![premise(context, state, &Type::span(register))])
    }

    /// Φ is as wide as the factor at that end of the operand's type.
    fn product_cast(&mut self, Typing { context, term, ty }: &Typing, cast: Cast) -> Premises {
        let ((own, operand), register) = (reading::cast(term)?, reading::span(ty)?);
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
            Type::product(rest, Type::span(merged))
        } else {
            let (merged, rest) = cut(register, width)?;
            Type::product(Type::span(merged), rest)
        };
        Ok(vec![premise(context, operand, &Type::span(needed))])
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
        let copy = name.avoiding(|name| context.get(name).is_some());
        let path = fork(term, &name).unwrap_or_default();
        let second = term.at(&path).unwrap_or(term).substituted(&name, &Term::free(copy.clone()));
        let context = present::with_copy(context, &name, &copy);
        Ok(vec![premise(&context, &term.replaced(&path, &second), ty)])
    }

    /// The one variable that a structural rule can act on, or the one that the student names.
    fn pick(
        &mut self,
        names: &[Name],
        verb: &'static str,
        none: &'static str,
    ) -> Result<Name, Halt> {
        match names {
            [] => Err(text![none].into()),
            [only] => Ok(only.clone()),
            _ => match self.ask_names(text!["which of ", listed(names), " to ", verb])? {
                [name] if names.contains(name) => Ok(name.clone()),
                _ => Err(text!["it needs just one of ", listed(names)].into()),
            },
        }
    }

    /// The type of a subterm, unless it is or holds a 𝟎 or ↯ that leaves it open.
    fn known_type(&self, context: &Context, term: &Term) -> Option<Type> {
        let used = term.free_names();
        let query = Query {
            context: context.keeping(|name| used.contains(name)),
            term: term.clone(),
            goal: None,
        };
        search::derive(&query, self.setting)
            .ok()
            .filter(|_| !is_open(term))
            .map(|found| found.ty.clone())
    }

    fn base_type(&mut self, context: &Context, term: &Term, prompt: Text) -> Result<Type, Halt> {
        let Some(known) = self.known_type(context, term) else { return self.ask_qubits(prompt) };
        let base = search::in_bases(&known);
        Ok(base.ok_or_else(|| text![term, " has type ", &known, ", which is no base type"])?)
    }

    fn ask_type(&mut self, prompt: Text) -> Result<Type, Halt> {
        match self.answers.split_off_first() {
            Some(Argument::Type(ty)) => Ok(reading::well_formed(ty)?.clone()),
            _ => Err(Halt::Asks(Question { prompt, wants: Wanted::Type })),
        }
    }

    fn ask_qubits(&mut self, prompt: Text) -> Result<Type, Halt> {
        Ok(reading::qubits(&self.ask_type(prompt)?)?.clone())
    }

    fn ask_names(&mut self, prompt: Text) -> Result<&[Name], Halt> {
        match self.answers.split_off_first() {
            Some(Argument::Names(names)) => Ok(names),
            _ => Err(Halt::Asks(Question { prompt, wants: Wanted::Names })),
        }
    }
}

fn cut(product: &Type, qubits: usize) -> Result<(Type, Type), Text> {
    split(product, qubits)
        .ok_or_else(|| text!["no factor of ", product, " ends after qubit ", qubits])
}

/// The variables of base type that the term does not use.
fn droppable(goal: &Typing) -> Vec<Name> {
    let used = goal.term.free_names();
    let entries =
        goal.context.entries().iter().filter(|(name, ty)| ty.is_base() && !used.contains(name));
    entries.map(|(name, _)| name.clone()).collect()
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

/// Whether the width of a term is up to a 𝟎 or ↯ in it.
fn is_open(term: &Term) -> bool {
    deep(|| match term.kind() {
        Kind::Zero | Kind::Error => true,
        Kind::Tensor(left, right) => is_open(left) || is_open(right),
        Kind::Sum(left, right) => is_open(left) && is_open(right),
        Kind::Prefix(Prefix::Head, _) => false,
        Kind::Scale(_, inner) | Kind::Prefix(_, inner) | Kind::Apply(inner, _) => is_open(inner),
        _ => false,
    })
}

fn listed(names: &[Name]) -> Text {
    let quoted = names.iter().map(|name| text!["`", name, "`"]);
    quoted.reduce(|list, name| text![list, ", ", name]).unwrap_or_default()
}
