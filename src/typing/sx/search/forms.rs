//! The rule for each form of term.

use std::mem::take;

use super::{Found, SxFailure, SxFault, SxOutcome, SxSearch, TypeBound};
use crate::kernel::sx::types::{check_qubits, check_type, power};
use crate::kernel::sx::{ARROW_I, ERROR, KET_Q, NULL, SCALE_I, SUM_I, conditional_rule, ket_rule};
use crate::lang::calculus::Calculus;
use crate::lang::proof::{Context, Typing};
use crate::lang::rule::DEF;
use crate::lang::term::{
    Basis, Binder, Definition, Gate, Ket, Kind, Name, Spelling, Term, Type, TypeKind,
};

/// The derivation of a wider `lift` inside a term is checked and then freed: a circuit on 200 qubits
/// would hold 100 MB of them.
const WIDEST_KEPT: usize = 16;

impl SxSearch<'_> {
    /// A derivation that the bound has guided. Whether it admits the type is still to be seen.
    pub(super) fn by_form(&mut self, term: &Term, bound: &TypeBound) -> SxOutcome {
        // A superposition is typed freely where none is wanted, to show what it is instead.
        let under_span = if bound.may_span() { bound } else { &TypeBound::Any };
        match term.kind() {
            Kind::Free(name) => self.variable(term, name, bound),
            Kind::Ket(ket) => Ok(self.ket(term, ket, bound)),
            Kind::Zero => {
                Ok(self.chosen(Found::axiom(&NULL, term, Type::linear_span(bound.least()))))
            }
            Kind::Error => Ok(self.chosen(Found::axiom(&ERROR, term, bound.least()))),
            Kind::Ascribed(inner, ty) => match check_type(ty) {
                Ok(()) => self.at(inner, ty),
                Err(malformed) => Err(self.fail(term, bound, SxFault::Malformed(malformed))),
            },
            Kind::Lambda(binder, body) => self.abstraction(term, binder, body, bound),
            Kind::Conditional(basis, then, otherwise) => {
                self.conditional(term, basis, [then, otherwise], bound)
            }
            Kind::Scale(_, inner) => {
                let inner = self.derive(inner, under_span);
                let inner = self.only(&SCALE_I.card, term, bound, inner)?;
                let ty = Type::linear_span(inner.ty.clone());
                Ok(self.collapsed(inner.then(&SCALE_I.card, term, ty)))
            }
            Kind::Sum(left, right) => {
                let summands = self.alike(&SUM_I, term, bound, [left, right], under_span)?;
                let ty = Type::linear_span(summands[0].ty.clone());
                let sum = self.side_by_side(&SUM_I, term, ty, summands)?;
                Ok(self.collapsed(sum))
            }
            Kind::Defined(..) | Kind::Apply(..) | Kind::Tensor(..) | Kind::Prefix(..) => {
                self.freely_first(term, bound)
            }
            Kind::Bound(_) | Kind::Pair(..) | Kind::Unit => {
                Err(self.fail(term, bound, SxFault::Foreign))
            }
        }
    }

    /// These forms nearly always have one best type. The bound is passed to their parts only
    /// where that type does not fit, and an error is about the type that they do have.
    fn freely_first(&mut self, term: &Term, bound: &TypeBound) -> SxOutcome {
        if *bound == TypeBound::Any {
            return self.composite(term, bound);
        }
        let (free, made_choices) =
            self.noting_choices(|search| search.derive(term, &TypeBound::Any));
        match &free {
            Ok(found) if bound.admits(&found.ty) => return free,
            Ok(_) if !(made_choices || term.has_sugar() || bound.names_a_ket()) => return free,
            Err(failure) if !made_choices => return Err(failure.clone().aimed_at(bound)),
            _ => {}
        }
        self.retries_open += 1;
        let guided = self.composite(term, bound);
        self.retries_open -= 1;
        match guided {
            Ok(found) if bound.admits(&found.ty) => Ok(found),
            _ => free.map_err(|failure| failure.aimed_at(bound)),
        }
    }

    fn composite(&mut self, term: &Term, bound: &TypeBound) -> SxOutcome {
        match term.kind() {
            Kind::Defined(definition) => self.abbreviation(term, definition, bound),
            Kind::Apply(function, argument) => self.application(term, function, argument, bound),
            Kind::Tensor(left, right) => self.tensor(term, [left, right], bound),
            Kind::Prefix(prefix, operand) => match self.projection(term) {
                Some(key) if *bound == TypeBound::Any => {
                    if let Some(found) = self.projections.get(&key) {
                        return Ok(found.clone());
                    }
                    let found = self.prefixed(term, prefix, operand, bound)?;
                    Ok(self.projections.entry(key).or_insert(found).clone())
                }
                _ => self.prefixed(term, prefix, operand, bound),
            },
            _ => self.by_form(term, bound),
        }
    }

    pub(super) fn chosen<T>(&mut self, default: T) -> T {
        self.choices += 1;
        default
    }

    fn ket(&mut self, term: &Term, ket: &Ket, bound: &TypeBound) -> Found {
        let is_shared = self.bases.iter().filter(|basis| basis.holds(ket)).count() > 1;
        self.choices += u64::from(is_shared);
        let declared = Type::atom(ket.declaring_basis().clone());
        if !bound.admits(&declared) {
            let own = TypeKind::Ket(ket.clone()).into();
            if bound.admits(&own) {
                return Found::axiom(&KET_Q, term, own);
            }
        }
        Found::axiom(ket_rule(ket), term, declared)
    }

    fn abstraction(
        &mut self,
        term: &Term,
        binder: &Binder,
        body: &Term,
        bound: &TypeBound,
    ) -> SxOutcome {
        let Some(domain) = binder.annotation.ty() else {
            return Err(self.fail(term, bound, SxFault::Unannotated(binder.name.clone())));
        };
        check_qubits(domain).map_err(|fault| self.fail(term, bound, SxFault::Malformed(fault)))?;
        let (name, body) = self.open(term, binder, body);
        let variable = Context::from_iter([(name.clone(), domain.clone())]);
        let hidden = self.variables.insert(name.clone(), domain.clone());
        let premise = self.derive(&body, bound.result());
        let premise =
            premise.and_then(|found| self.holding(found, &variable, SxFault::Dropped, term));
        match hidden {
            Some(ty) => self.variables.insert(name.clone(), ty),
            None => self.variables.shift_remove(&name),
        };
        let attempted = TypeBound::function(domain.clone(), bound.result().clone(), false);
        let premise = self.only(&ARROW_I.card, term, &attempted, premise)?;
        let ty = Type::function(domain.clone(), premise.ty.clone());
        let typing = Typing { context: premise.context.without(&name), term: term.clone(), ty };
        Ok(Found::new(&ARROW_I.card, typing, vec![premise.derivation]))
    }

    /// The body over a name: the same term each time, so that what is known of it is found again.
    fn open(&mut self, term: &Term, binder: &Binder, body: &Term) -> (Name, Term) {
        let (_, name, body) = self.opened.entry(term.identity()).or_insert_with(|| {
            let name = term.unused_name(&binder.name);
            let body = body.opened(&name);
            (term.clone(), name, body)
        });
        (name.clone(), body.clone())
    }

    fn conditional(
        &mut self,
        term: &Term,
        basis: &Basis,
        branches: [&Term; 2],
        bound: &TypeBound,
    ) -> SxOutcome {
        let (law, domain) = (conditional_rule(basis), Type::atom(basis.clone()));
        let attempted = TypeBound::function(domain.clone(), bound.result().clone(), false);
        let [then, otherwise] = self.alike(law, term, &attempted, branches, bound.result())?;
        let context = self.union(&then.context, &otherwise.context);
        let branches = [then, otherwise].map(|branch| {
            let culprit = branch.term.clone();
            self.holding(branch, &context, SxFault::DroppedInBranch, &culprit)
        });
        let [then, otherwise] = self.both(&law.card, term, &attempted, branches)?;
        let typing =
            Typing { context, term: term.clone(), ty: Type::function(domain, then.ty.clone()) };
        Ok(Found::new(&law.card, typing, vec![then.derivation, otherwise.derivation]))
    }

    /// A name has the type that `let` found for it. Unless that type was declared, it has every
    /// other type of its body too.
    fn abbreviation(
        &mut self,
        term: &Term,
        definition: &Definition,
        bound: &TypeBound,
    ) -> SxOutcome {
        let Spelling::Lift { gate, width, places } = definition.spelling() else {
            return self.unfolded(term, definition, bound);
        };
        self.gate(term, gate, places.len())?;
        if *width <= WIDEST_KEPT || !term.is_closed() || term == self.asked {
            return self.unfolded(term, definition, bound);
        }
        let remembered = (take(&mut self.visits), take(&mut self.opened));
        let outcome = self.unfolded(term, definition, bound);
        (self.visits, self.opened) = remembered;
        outcome.map(|found| self.sealed(found))
    }

    /// Only the conclusion, whose type is shared with the other lifts that have it.
    fn sealed(&mut self, found: Found) -> Found {
        let typing = Typing { ty: self.shared(&found.ty), ..found.typing.clone() };
        let found = found.restated(typing);
        // A tree that the kernel refuses stays whole, and is reported with the rest.
        match self.env.kernel(Calculus::Sx).sealed(&found.derivation) {
            Ok(derivation) => Found { derivation, ..found },
            Err(_) => found,
        }
    }

    fn unfolded(&mut self, term: &Term, definition: &Definition, bound: &TypeBound) -> SxOutcome {
        let known = self.env.scope.derivation(definition);
        let known = known.filter(|_| *bound == TypeBound::Any || definition.declared().is_some());
        let body = match (known, definition.declared()) {
            (Some(known), _) => {
                Found { derivation: known.derivation().clone(), typing: known.typing().clone() }
            }
            (None, Some(declared)) => self.at(definition.body(), declared)?,
            (None, None) => self.derive(definition.body(), bound)?,
        };
        let mut variables = body.context.entries().iter();
        if let Some((name, _)) = variables.find(|(name, ty)| self.variables.get(name) != Some(ty)) {
            return Err(self.fail(term, bound, SxFault::Unbound(name.clone())));
        }
        let ty = body.ty.clone();
        Ok(body.then(&DEF, term, ty))
    }

    /// A fault in a gate is reported there, and not in the term that `lift` builds around it.
    fn gate(&mut self, lift: &Term, gate: &Term, places: usize) -> Result<(), SxFailure> {
        let found = self.derive(gate, &TypeBound::Any);
        let found = self.only(&DEF, lift, &TypeBound::Any, found)?;
        let is_gate = Gate::typed(gate.clone(), &found.ty).is_some_and(|gate| {
            let widths = [gate.width(), gate.codomain.qubits()];
            widths == [places; 2] && gate.takes_any_state() && gate.gives_one_state()
        });
        let register = power(&Basis::computational(), places);
        let wanted = Type::function(register.clone(), Type::linear_span(register));
        if is_gate
            || self.retry(gate, &TypeBound::below(&Type::linear_span(wanted.clone()))).is_some()
        {
            return Ok(());
        }
        let fault = SxFault::Gate(found.ty.clone(), places);
        let failure = SxFailure::unordered(gate, found, wanted, fault);
        self.only(&DEF, lift, &TypeBound::Any, Err(failure)).map(|_| ())
    }
}
