//! Which types each system has, and where they may stand.

use rustc_hash::FxHashSet;

use super::{AlgebraicSystem, SumTyping};
use crate::lang::calculus::{Calculus, Form};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Sort, Type, TypeKind};
use crate::lang::violation::{UnitPosition, Violation};

/// Parts below this size are walked again, which is cheaper than remembering them.
const WORTH_REMEMBERING: u64 = 16;

/// Whether it is written as a unit type: `U ::= X | U → T | ∀X. U`, or a product or `1`.
pub fn is_unit(mut ty: &Type) -> bool {
    while let TypeKind::Forall(_, body) = ty.kind() {
        ty = body;
    }
    match ty.kind() {
        TypeKind::Free(variable) => variable.sort == Sort::Unit,
        TypeKind::Bound(_, sort) => *sort == Sort::Unit,
        TypeKind::Arrow(..) | TypeKind::Pair(..) | TypeKind::One => true,
        _ => false,
    }
}

pub fn require_unit(ty: &Type, place: UnitPosition) -> Result<(), Violation> {
    if is_unit(ty) { Ok(()) } else { Err(Violation::NotUnit(ty.clone(), place)) }
}

impl AlgebraicSystem {
    /// Refuses what is no type of this system.
    pub fn require_type(&self, ty: &Type) -> Result<(), Violation> {
        let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
        while let Some(part) = pending.pop() {
            if !part.is_system_f()
                && (part.size() < WORTH_REMEMBERING || seen.insert(part.address()))
            {
                self.require_form(part).map_err(|fault| fault.within(ty))?;
                pending.extend(part.children());
            }
        }
        if ty.loose() > 0 { Err(Violation::Malformed) } else { Ok(()) }
    }

    /// Refuses a type that no variable may have.
    pub fn require_assumption(&self, ty: &Type) -> Result<(), Violation> {
        self.require_type(ty)?;
        require_unit(ty, UnitPosition::Context)?;
        self.require_final(ty)
    }

    /// Refuses a type that a variable of this sort may not stand for.
    pub fn require_instance(&self, sort: Sort, ty: &Type) -> Result<(), Violation> {
        self.require_type(ty)?;
        if sort == Sort::Unit {
            require_unit(ty, UnitPosition::Instance)?;
        }
        self.require_final(ty)
    }

    /// Refuses a type that may stand only in the middle of a derivation. No single node shows
    /// whether it is the last, so the kernel leaves this to whoever ends the derivation.
    pub fn require_final(&self, ty: &Type) -> Result<(), Violation> {
        if self.calculus == Calculus::Barycentric && !self.normal(ty).is_classical() {
            return Err(Violation::NotClassical(ty.clone()));
        }
        Ok(())
    }

    pub fn require_scalar(&self, scalar: &Scalar) -> Result<(), Violation> {
        if self.calculus == Calculus::Barycentric && !scalar.is_real() {
            return Err(Violation::NotReal(scalar.clone()));
        }
        Ok(())
    }

    fn require_form(&self, ty: &Type) -> Result<(), Violation> {
        let foreign = || Violation::ForeignType(ty.clone(), self.calculus);
        let needs = |form| if self.calculus.has(form) { Ok(()) } else { Err(foreign()) };
        let sorted = |sort| if sort == Sort::Unit { Ok(()) } else { needs(Form::GeneralVariable) };
        match ty.kind() {
            TypeKind::Free(variable) => sorted(variable.sort),
            TypeKind::Bound(_, sort) => sorted(*sort),
            TypeKind::Forall(variable, body) => {
                sorted(variable.sort)?;
                // Only Scalar puts ∀ over any type. A ∀ below this one answers for itself.
                if self.family == SumTyping::Scalar || matches!(body.kind(), TypeKind::Forall(..)) {
                    return Ok(());
                }
                require_unit(body, UnitPosition::Forall)
            }
            TypeKind::Arrow(domain, _) => require_unit(domain, UnitPosition::Domain),
            TypeKind::Sum(..) => needs(Form::TypeSum),
            TypeKind::Scale(scalar, _) => needs(Form::TypeScaling).and(self.require_scalar(scalar)),
            TypeKind::Zero => needs(Form::TypeZero),
            TypeKind::Pair(..) | TypeKind::One => needs(Form::Pair),
            _ => Err(foreign()),
        }
    }
}
