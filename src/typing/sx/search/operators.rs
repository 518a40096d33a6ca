//! Tensors, and the operators on them: `hd`, `tl`, casts and measurements.

use super::{Found, SxFailure, SxFault, SxOutcome, SxSearch, TypeBound};
use crate::base::limit::Limit;
use crate::kernel::sx::types::{bit, is_function, measured, power, product, spanned, unspanned};
use crate::kernel::sx::{
    CAST_L, CAST_R, CAST_X, PROD_HD, PROD_I, PROD_TL, TypingRule, cast_rule, measurement_rule,
    reading,
};
use crate::lang::term::{Basis, Cast, Kind, Name, Prefix, Term, Type};
use crate::typing::sx::register::{Qubit, Register};

/// A rule, the type that it needs of its premise, and the type that it gives.
type RuleInstance = (&'static TypingRule, Type, Type);

/// The kernel compares a remembered term with the one in its place, which is slow for a long one.
const MOST_TAILS: usize = 48;

/// `tl … tl x`, or the `hd` of that, for a variable of base type.
#[derive(PartialEq, Eq, Hash)]
pub struct Projection {
    variable: (Name, Type),
    tails: usize,
    is_head: bool,
}

impl SxSearch<'_> {
    /// Only for a term that notation has made, since a written one has its own place to point at.
    pub(super) fn projection(&self, mut term: &Term) -> Option<Projection> {
        let (mut tails, mut is_head) = (0, false);
        loop {
            term = match term.kind() {
                _ if term.span().is_some() => return None,
                Kind::Prefix(Prefix::Head, list) if tails == 0 && !is_head => {
                    is_head = true;
                    list
                }
                Kind::Prefix(Prefix::Tail, list) if tails < MOST_TAILS => {
                    tails += 1;
                    list
                }
                Kind::Free(name) => {
                    let ty = self.variables.get(name).filter(|ty| ty.is_base())?;
                    return Some(Projection {
                        variable: (name.clone(), ty.clone()),
                        tails,
                        is_head,
                    });
                }
                _ => return None,
            };
        }
    }

    pub(super) fn tensor(
        &mut self,
        term: &Term,
        factors: [&Term; 2],
        bound: &TypeBound,
    ) -> SxOutcome {
        let [(left, left_chose), (right, right_chose)] = factors
            .map(|factor| self.noting_choices(|search| search.qubits(factor, &TypeBound::Any)));
        let Some(width) = bound.width() else {
            let factors = self.both(&PROD_I.card, term, bound, [left, right])?;
            return self.product(term, factors);
        };
        // A factor with no default in it says where the bound is to be cut.
        let own = |outcome: &SxOutcome| outcome.as_ref().map_or(0, |found| found.ty.qubits());
        let cuts = [own(&left), width.saturating_sub(own(&right))].into_iter();
        let cuts = cuts.chain((1..width).filter(|_| left_chose && right_chose));
        for cut in cuts.filter(|cut| (1..width).contains(cut)) {
            if let Some(left) = self.retry(factors[0], &bound.cut(0, cut))
                && let Some(right) = self.retry(factors[1], &bound.cut(cut, width))
            {
                return self.product(term, [left, right]);
            }
        }
        self.derive(term, &TypeBound::Any)
    }

    fn product(&mut self, term: &Term, [left, right]: [Found; 2]) -> SxOutcome {
        self.allow(term, Limit::Qubits, (left.ty.qubits() + right.ty.qubits()) as u64)?;
        let ty = Type::product(left.ty.clone(), right.ty.clone());
        self.side_by_side(&PROD_I, term, ty, [left, right])
    }

    pub(super) fn prefixed(
        &mut self,
        term: &Term,
        prefix: &Prefix,
        operand: &Term,
        bound: &TypeBound,
    ) -> SxOutcome {
        let (free, made_choices) =
            self.noting_choices(|search| search.derive(operand, &TypeBound::Any));
        let width = free.as_ref().map_or(1, |found| found.ty.qubits());
        let direct = free.clone().ok().and_then(|found| self.operate(term, prefix, found));
        if let Some(found) = direct.as_ref().filter(|found| bound.admits(&found.ty)) {
            return Ok(found.clone());
        }
        if free.is_ok() || made_choices {
            if let Prefix::Measure(_, count) = prefix {
                self.allow(term, Limit::Qubits, (*count).max(width) as u64)?;
            }
            let natural = free.as_ref().ok().filter(|_| !made_choices).map(|found| &found.ty);
            for demand in demands(prefix, bound, width, natural) {
                let found = self.meeting(operand, &demand);
                let found = found.and_then(|found| self.operate(term, prefix, found));
                if let Some(found) = found.filter(|found| bound.admits(&found.ty)) {
                    return Ok(found);
                }
            }
        }
        let refused = |found: Found| {
            let wanted = usual_operand(prefix, &found.ty);
            let fault = SxFault::Operand(found.ty.clone());
            Err(SxFailure::unordered(term, found, wanted, fault))
        };
        direct.map_or_else(
            || self.only(&usual_rule(prefix).card, term, bound, free.and_then(refused)),
            Ok,
        )
    }

    /// The operand at the very type that is demanded, as far as the demand spells one out.
    fn meeting(&mut self, operand: &Term, demand: &TypeBound) -> Option<Found> {
        let found = self.retry(operand, demand)?;
        let TypeBound::Register(register) = demand else { return Some(found) };
        let ty = register.ty_around(&found.ty);
        Some(self.raised(found, &ty))
    }

    fn operate(&mut self, term: &Term, prefix: &Prefix, operand: Found) -> Option<Found> {
        let (law, needed, ty) = instance(prefix, &operand.ty)?;
        // Only a ket's own type is raised to a base type, and another basis may hold it too.
        self.choices += u64::from(needed.is_base() && needed != operand.ty);
        Some(self.raised(operand, &needed).then(&law.card, term, ty))
    }
}

/// The instance of an operator's rule that raises an operand of this type least.
fn instance(prefix: &Prefix, operand: &Type) -> Option<RuleInstance> {
    match prefix {
        _ if is_function(operand) => None,
        Prefix::Head | Prefix::Tail => {
            let list = in_bases(operand)?;
            let (first, rest) = reading::product(&list).ok()?;
            let (law, ty) =
                if *prefix == Prefix::Head { (&PROD_HD, first) } else { (&PROD_TL, rest) };
            Some((law, list.clone(), ty.clone()))
        }
        Prefix::Measure(basis, count) => {
            let register = in_bases(unspanned(operand))?;
            let ty = (1..=register.qubits())
                .contains(count)
                .then(|| measured(&register, basis, *count))?;
            Some((measurement_rule(basis), Type::linear_span(register), ty))
        }
        Prefix::Cast(_) if operand.qubits() == 1 => {
            let qubit = in_bases(operand)?;
            let (law, ty) = cast_rule(reading::atom(&qubit).ok()?);
            Some((law, qubit, ty))
        }
        Prefix::Cast(Cast::Left) => {
            Some(merging(&CAST_L, operand, unspanned(operand).factors().len() - 1))
        }
        Prefix::Cast(Cast::Right) => Some(merging(&CAST_R, operand, 0)),
        Prefix::Cast(Cast::Plain) | Prefix::First | Prefix::Second => None,
    }
}

/// The least base type above this one, with each ket in the basis that declared it.
pub fn in_bases(ty: &Type) -> Option<Type> {
    if ty.is_base() {
        return Some(ty.clone());
    }
    let register = Register::of(ty).filter(|register| register.spans.is_empty())?;
    Some(Register::flat(register.qubits.iter().map(Qubit::widened)).ty())
}

/// A cast of a product, which merges the factor at one position.
fn merging(law: &'static TypingRule, operand: &Type, position: usize) -> RuleInstance {
    let with = |change: fn(&Type) -> Type| {
        let factors = unspanned(operand).factors().into_iter().enumerate();
        let factors = factors
            .map(|(at, factor)| if at == position { change(factor) } else { factor.clone() });
        Type::linear_span(product(factors))
    };
    (law, with(spanned), with(|factor| unspanned(factor).clone()))
}

/// The bounds on an operand under which the operator's result can meet this bound. The operand has
/// the width given, and the type given, unless those were defaults.
fn demands(
    prefix: &Prefix,
    bound: &TypeBound,
    width: usize,
    natural: Option<&Type>,
) -> Vec<TypeBound> {
    let wanted = match bound {
        TypeBound::Register(register) => register.admitted().cloned().collect(),
        _ => vec![Qubit::Any; bound.width().unwrap_or(0)],
    };
    let list = |qubits: Vec<Qubit>| vec![Register::flat(qubits).into()];
    match (prefix, bound) {
        (Prefix::Head | Prefix::Tail, _) if wanted.is_empty() => {
            vec![Register::any(width.max(2)).into()]
        }
        (Prefix::Head, _) => list([wanted, vec![Qubit::Any; width.max(2) - 1]].concat()),
        (Prefix::Tail, _) => list([vec![Qubit::Any], wanted].concat()),
        (Prefix::Measure(_, count), _) => {
            vec![Register::any(bound.width().unwrap_or(width.max(*count))).spanned().into()]
        }
        (Prefix::Cast(_), _) if wanted.len() == 1 => list(wanted),
        (Prefix::Cast(cast), TypeBound::Register(register)) => {
            let width = register.width();
            let own = natural.map(|ty| unspanned(ty).factors()).unwrap_or_default();
            let (end, merged): (_, fn(usize, usize) -> _) = match cast {
                Cast::Right => (own.first(), |size, _| (0, size)),
                _ => (own.last(), |size, width| (width - size, width)),
            };
            let sizes = (1..width).filter(|size| end.is_none_or(|end| end.qubits() == *size));
            sizes.map(|size| register.with_factor(merged(size, width)).into()).collect()
        }
        (Prefix::Cast(_), TypeBound::Any) if width == 1 => {
            vec![Register::any(1).into(), TypeBound::of_width(2)]
        }
        (Prefix::Cast(_), TypeBound::Slot(_)) => {
            vec![bound.clone(), TypeBound::of_width(wanted.len())]
        }
        _ => Vec::new(),
    }
}

/// The rule under which an attempt shows an operator.
fn usual_rule(prefix: &Prefix) -> &'static TypingRule {
    match prefix {
        Prefix::Measure(basis, _) => measurement_rule(basis),
        Prefix::Cast(Cast::Left) => &CAST_L,
        Prefix::Cast(Cast::Right) => &CAST_R,
        Prefix::Cast(Cast::Plain) => &CAST_X,
        Prefix::Head | Prefix::First => &PROD_HD,
        Prefix::Tail | Prefix::Second => &PROD_TL,
    }
}

/// The type that an attempt asks of an operand that will not do.
fn usual_operand(prefix: &Prefix, found: &Type) -> Type {
    let bits = |least: usize| power(&Basis::computational(), found.qubits().max(least));
    match prefix {
        Prefix::Measure(_, count) => Type::linear_span(bits(*count)),
        Prefix::Cast(Cast::Plain) => Type::atom(Basis::hadamard()),
        Prefix::Cast(_) => {
            Type::linear_span(Type::product(Type::linear_span(bit()), Type::linear_span(bit())))
        }
        _ => bits(2),
    }
}
