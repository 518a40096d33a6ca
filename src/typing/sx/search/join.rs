//! One type for two summands, or for the two branches of a conditional.

use rustc_hash::FxHashSet;

use super::{Found, SxFailure, SxFault, SxSearch, TypeBound};
use crate::base::stack::deep;
use crate::kernel::sx::TypingRule;
use crate::kernel::sx::types::{is_function, is_linear_span, signature, unspanned};
use crate::lang::term::{Basis, Kind, Term, Type};
use crate::typing::sx::register::{Qubit, Register};

/// Bounds that a neighbour of this type suggests.
type Suggestion = fn(&Type) -> TypeBound;

const SAME: Suggestion = TypeBound::below;
const SPANNED: Suggestion = |ty| TypeBound::below(&Type::linear_span(ty.clone()));

/// A long sum meets many neighbours, and must not be typed again for each of them.
fn is_worth_retrying(part: &Term, found: &Found, bound: &TypeBound) -> bool {
    !matches!(part.kind(), Kind::Sum(..)) || (bound.may_span() && !bound.admits(&found.ty))
}

/// A function's type, with the domains that it shares with another's.
fn narrowed(ty: &Type, other: &Type) -> Type {
    let narrow = || {
        let ((domain, result), (other_domain, other_result)) = (signature(ty)?, signature(other)?);
        let domain = Register::of(domain)?.meet(&Register::of(other_domain)?)?.ty();
        let function = Type::function(domain, deep(|| narrowed(result, other_result)));
        Some(if is_linear_span(ty) { Type::linear_span(function) } else { function })
    };
    narrow().unwrap_or_else(|| ty.clone())
}

/// Whether other defaults might have given the two parts one type. Only 𝟎 and ↯ can change width.
fn might_agree(parts: &[(Term, Type); 2]) -> bool {
    let [(_, left), (_, right)] = parts;
    let (mut pending, mut seen): (Vec<_>, FxHashSet<_>) =
        (parts.iter().map(|(part, _)| part).collect(), FxHashSet::default());
    while let Some(term) = pending.pop().map(Term::bare) {
        if let Kind::Zero | Kind::Error = term.kind() {
            return is_function(left) == is_function(right);
        }
        pending.extend(term.children().into_iter().filter(|child| seen.insert(child.identity())));
    }
    TypeBound::like(&narrowed(left, right)).admits(right)
}

impl SxSearch<'_> {
    /// The two premises of a rule for `term`, at one type that `within` admits.
    pub(super) fn alike(
        &mut self,
        law: &'static TypingRule,
        term: &Term,
        bound: &TypeBound,
        parts: [&Term; 2],
        within: &TypeBound,
    ) -> Result<[Found; 2], SxFailure> {
        let [(left, left_chose), (right, right_chose)] =
            parts.map(|part| self.noting_choices(|search| search.derive(part, within)));
        let found = self.both(&law.card, term, bound, [left, right])?;
        if found[0].ty == found[1].ty {
            return Ok(found);
        }
        // A default gives way to the neighbour's type; the type of a name only where it must.
        let chose = [left_chose, right_chose];
        let may_change = [left_chose || parts[0].has_sugar(), right_chose || parts[1].has_sugar()];

        let joined = (self.following(parts, &found, chose, &[SAME, SPANNED], within))
            .or_else(|| self.joined(found.clone(), within))
            .or_else(|| {
                self.following(parts, &found, may_change, &[SAME, SPANNED, TypeBound::like], within)
            })
            .or_else(|| self.qubit_by_qubit(parts, found.clone(), within));
        if let Some(joined) = joined {
            return Ok(joined);
        }
        let [left, right] = found;
        let parts = [(parts[0].clone(), left.ty.clone()), (parts[1].clone(), right.ty.clone())];
        let by_default = (left_chose || right_chose) && might_agree(&parts);
        let wanted = left.ty.clone();
        let failure =
            SxFailure::unordered(term, right, wanted, SxFault::NoCommonType { parts, by_default });
        self.both(&law.card, term, bound, [Ok(left), Err(failure)])
    }

    /// Types a part again under what the other suggests, and joins them.
    fn following(
        &mut self,
        parts: [&Term; 2],
        [left, right]: &[Found; 2],
        may_change: [bool; 2],
        suggestions: &[Suggestion],
        within: &TypeBound,
    ) -> Option<[Found; 2]> {
        suggestions.iter().find_map(|suggestion| {
            let mut follow = |may_change: bool, part: &Term, own: &Found, neighbour: &Found| {
                let bound = may_change.then(|| suggestion(&narrowed(&neighbour.ty, &own.ty)))?;
                let found =
                    is_worth_retrying(part, own, &bound).then(|| self.retry(part, &bound))??;
                self.joined([found, neighbour.clone()], within)
            };
            follow(may_change[0], parts[0], left, right).or_else(|| {
                follow(may_change[1], parts[1], right, left).map(|[right, left]| [left, right])
            })
        })
    }

    /// Where the bound has no S to cover two bases, one part must take the other's, and which of
    /// them can may differ from one qubit to the next.
    fn qubit_by_qubit(
        &mut self,
        parts: [&Term; 2],
        [mut left, mut right]: [Found; 2],
        within: &TypeBound,
    ) -> Option<[Found; 2]> {
        let TypeBound::Register(above) = within else { return None };
        let mut agreed = Register::clone(above);
        for position in (0..above.width()).filter(|at| above.span_over(*at).is_none()) {
            let mut as_in = |found: &Found| {
                let own = Register::of(&found.ty)?.qubits.get(position)?.widened();
                let mut tighter = agreed.clone();
                *tighter.qubits.get_mut(position).filter(|open| **open == Qubit::Any)? = own;
                let bound = TypeBound::from(tighter.clone());
                Some((tighter, self.retry(parts[0], &bound)?, self.retry(parts[1], &bound)?))
            };
            if let Some(tighter) = as_in(&left).or_else(|| as_in(&right)) {
                (agreed, left, right) = tighter;
            }
        }
        self.joined([left, right], within)
    }

    fn joined(&mut self, parts: [Found; 2], within: &TypeBound) -> Option<[Found; 2]> {
        let ty = self.join(&parts[0].ty, &parts[1].ty, within).filter(|ty| within.admits(ty))?;
        Some(parts.map(|part| self.raised(part, &ty)))
    }

    /// The least type above both where there is one; otherwise the one with S outermost.
    fn join(&mut self, left: &Type, right: &Type, within: &TypeBound) -> Option<Type> {
        if unspanned(left) == unspanned(right) {
            return Some(if is_linear_span(left) { left } else { right }.clone());
        }
        let (Some((domain, result)), Some((other_domain, other_result))) =
            (signature(left), signature(right))
        else {
            return self.join_qubits(&Register::of(left)?, &Register::of(right)?, within);
        };
        let domain = match within {
            _ if domain == other_domain => domain.clone(),
            TypeBound::Function(function) => function.domain.clone(),
            _ => self.chosen(Register::of(domain)?.meet(&Register::of(other_domain)?)?.ty()),
        };
        let ty = Type::function(domain, deep(|| self.join(result, other_result, within.result()))?);
        Some(if is_linear_span(left) || is_linear_span(right) { Type::linear_span(ty) } else { ty })
    }

    /// Two kets may lie together in several bases, and then the bound says which.
    fn choose_bases(&mut self, joined: &mut Register, parts: [&Register; 2], within: &TypeBound) {
        let pairs = parts[0].qubits.iter().zip(&parts[1].qubits).enumerate();
        for ((position, pair), own) in pairs.zip(&mut joined.qubits) {
            let (Qubit::Ket(one), Qubit::Ket(other)) = pair else { continue };
            let holds_both = |basis: &Basis| one != other && basis.holds(one) && basis.holds(other);
            self.choices += u64::from(self.bases.iter().filter(|own| holds_both(own)).count() > 1);
            if let TypeBound::Register(above) = within
                && let Some(Qubit::Basis(wanted)) = above.qubits.get(position)
                && holds_both(wanted)
            {
                *own = Qubit::Basis(wanted.clone());
            }
        }
    }

    /// A qubit that lies in two bases needs an S over it, and any S that holds it will do.
    fn join_qubits(
        &mut self,
        left: &Register,
        right: &Register,
        within: &TypeBound,
    ) -> Option<Type> {
        let mut joined = left.join(right, &self.bases)?;
        self.choose_bases(&mut joined, [left, right], within);
        for position in 0..joined.width() {
            if joined.qubits.get(position) == Some(&Qubit::Any)
                && joined.span_over(position).is_none()
            {
                self.choices += u64::from(joined.width() > 1);
                joined.spans.insert(match within {
                    TypeBound::Register(above) => above.span_over(position)?,
                    _ => joined.whole(),
                });
            }
        }
        Some(joined.ty())
    }
}
