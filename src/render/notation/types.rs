//! Types. They always fold back into the names in scope, where those are shorter.

use super::{INDENT, Level, Printer};
use crate::base::stack::deep;
use crate::lang::calculus::Feature;
use crate::lang::term::{Basis, Name, Sort, Type, TypeKind};
use crate::render::markup::{Atom, Tone};
use crate::render::sign::{self, Sign};

/// `𝔹 × 𝔹` stays as the papers write it; from here on a run of one basis is a power.
const SHORTEST_POWER: usize = 3;

impl Printer<'_> {
    pub fn ty(&mut self, ty: &Type) {
        self.size = ty.size();
        self.renew_room();
        self.type_at(Level::Binder, ty);
    }

    /// A type with a `·` at the place that matters.
    pub fn surroundings(&mut self, ty: &Type) {
        self.hole = sign::HOLE;
        self.ty(ty);
    }

    pub(super) fn type_at(&mut self, level: Level, ty: &Type) {
        if !self.has_room() {
            return self.ellipsis();
        }
        self.toned(Tone::Type, |printer| match printer.type_name(ty) {
            Some(name) => printer.free_type(&name, Sort::Unit),
            None => {
                let needed = printer.type_level(ty) < level;
                deep(|| printer.bracketed(needed, |printer| printer.type_form(ty)));
            }
        });
    }

    /// The ∀ of an ascription binds in the term below it too, where no abbreviation of that name
    /// can then be used.
    pub(super) fn hide_quantified(&mut self, ty: &Type) {
        match ty.kind() {
            TypeKind::Forall(bound, _) if self.notation.scope.named_type(&bound.name).is_some() => {
                self.hidden_types.push(bound.name.clone());
            }
            TypeKind::Arrow(_, codomain) => return deep(|| self.hide_quantified(codomain)),
            _ => {}
        }
        ty.children().into_iter().for_each(|part| deep(|| self.hide_quantified(part)));
    }

    fn type_name(&self, ty: &Type) -> Option<Name> {
        if ty.loose() > 0 || !self.hidden_types.is_empty() {
            return None;
        }
        let name = self.notation.scope.name_of_type(ty)?;
        self.notation.is_shorter(name, ty.size(), |it| it.type_form(ty)).then(|| name.clone())
    }

    fn type_level(&self, ty: &Type) -> Level {
        match ty.kind() {
            TypeKind::Forall(..) => Level::Binder,
            TypeKind::Arrow(domain, inner) if self.is_thunk_type(domain, inner) => Level::Atom,
            TypeKind::Function(..) | TypeKind::Arrow(..) => Level::Arrow,
            TypeKind::Sum(..) => Level::Sum,
            TypeKind::Scale(..) => Level::Scale,
            TypeKind::Product(..) | TypeKind::Pair(..) => Level::Product,
            _ => Level::Atom,
        }
    }

    fn type_form(&mut self, ty: &Type) {
        match ty.kind() {
            TypeKind::Atom(basis) => self.put(atom_of(basis)),
            TypeKind::Ket(ket) => {
                self.put(sign::KET_TYPE);
                self.put(Atom::Ket(ket.symbol().into()));
            }
            TypeKind::LinearSpan(inner) => {
                self.put(sign::LINEAR_SPAN);
                self.bracketed(true, |printer| printer.type_at(Level::Binder, inner));
            }
            TypeKind::Product(..) => self.group(0, |printer| printer.product(ty)),
            TypeKind::Arrow(domain, inner) if self.is_thunk_type(domain, inner) => {
                let brackets = [sign::OPEN_THUNK, sign::CLOSE_THUNK];
                self.between(brackets, |printer| printer.type_at(Level::Binder, inner));
            }
            TypeKind::Function(..) => self.group(0, |printer| printer.arrows(sign::FUNCTION, ty)),
            TypeKind::Arrow(..) => self.group(0, |printer| printer.arrows(sign::ARROW, ty)),
            TypeKind::Free(variable) => {
                // Under the name of an abbreviation it would read back as that.
                let scope = self.notation.scope;
                let name = match scope.spelling_of_variable(variable) {
                    _ if self.hidden_types.contains(&variable.name) => variable.name.clone(),
                    Some(name) => name.clone(),
                    None => variable.name.avoiding(|name| scope.has_type_name(name)),
                };
                self.free_type(&name, variable.sort);
            }
            TypeKind::Bound(index, sort) => {
                self.types.use_bound(*index, 0, self.items.len());
                self.put(variable(&"_".into(), *sort));
            }
            TypeKind::Forall(..) => self.quantified(ty),
            TypeKind::Sum(..) => self.group(0, |printer| printer.type_summands(ty)),
            TypeKind::Scale(scalar, inner) => {
                self.coefficient(scalar, true);
                self.scaled_type(inner);
            }
            TypeKind::Zero => self.put(Atom::Digits("0".into())),
            TypeKind::Pair(first, second) => self.group(0, |printer| {
                printer.type_at(Level::Atom, first);
                printer.operator(sign::PRODUCT);
                printer.type_at(Level::Atom, second);
            }),
            TypeKind::One => self.put(Atom::Digits("1".into())),
            TypeKind::Hole => self.put(self.hole),
        }
    }

    /// `2·0` would read as a scalar.
    fn scaled_type(&mut self, ty: &Type) {
        match ty.kind() {
            TypeKind::Zero => self.put(sign::ZERO),
            _ => self.type_at(Level::Atom, ty),
        }
    }

    fn free_type(&mut self, name: &Name, sort: Sort) {
        self.types.use_free(name, self.items.len());
        self.put(variable(name, sort));
    }

    /// `[T]` serves the columns of a matrix. Elsewhere, and in `I → I`, a textbook shows the arrow.
    fn is_thunk_type(&self, domain: &Type, codomain: &Type) -> bool {
        let is_identity =
            |ty: &Type| matches!(ty.kind(), TypeKind::Forall(..)) && *ty == Type::identity();
        self.notation.scope.calculus().offers(Feature::Matrices)
            && is_identity(domain)
            && !is_identity(codomain)
    }

    fn product(&mut self, ty: &Type) {
        let factors = ty.factors();
        let same_basis =
            |one: &&Type, other: &&Type| matches!(one.kind(), TypeKind::Atom(_)) && one == other;
        let powers = factors
            .chunk_by(same_basis)
            .flat_map(|run| run.chunks(if run.len() < SHORTEST_POWER { 1 } else { run.len() }));
        for (position, power) in powers.enumerate() {
            if position > 0 {
                self.operator(sign::PRODUCT);
            }
            self.type_at(Level::Atom, power[0]);
            if power.len() > 1 {
                self.put(Atom::Power(power.len()));
            }
        }
    }

    fn arrows(&mut self, arrow: &'static Sign, mut ty: &Type) {
        while let TypeKind::Function(domain, rest) | TypeKind::Arrow(domain, rest) = ty.kind() {
            self.type_at(Level::Product, domain);
            self.operator(arrow);
            ty = rest;
            if !self.continues(ty, Level::Arrow) {
                break;
            }
        }
        self.type_at(Level::Arrow, ty);
    }

    /// Whether a part is written as more of the same arrow, sum or ∀.
    fn continues(&self, part: &Type, level: Level) -> bool {
        self.type_level(part) == level && self.has_room() && self.type_name(part).is_none()
    }

    fn quantified(&mut self, mut ty: &Type) {
        let depth = self.types.depth();
        self.group(INDENT, |printer| {
            printer.put(sign::FORALL);
            while let TypeKind::Forall(bound, body) = ty.kind() {
                printer.types.open(&bound.name, printer.items.len());
                printer.put(variable(&bound.name, bound.sort));
                ty = body;
                if !printer.continues(ty, Level::Binder) {
                    break;
                }
                printer.gap();
            }
            printer.put(sign::DOT);
            printer.gap();
            printer.type_at(Level::Binder, ty);
        });
        self.types.close_to(depth, self.items.len());
    }

    /// Add_str's sums are trees, and show every bracket.
    fn type_summands(&mut self, ty: &Type) {
        let TypeKind::Sum(left, right) = ty.kind() else { return };
        let keeps_shape = self.notation.scope.calculus().has_structured_sums();
        if self.continues(left, Level::Sum) && !keeps_shape {
            deep(|| self.type_summands(left));
        } else {
            self.type_at(Level::Scale, left);
        }
        match right.kind() {
            _ if self.ends_in_ellipsis() => {}
            TypeKind::Scale(scalar, inner) if scalar.looks_negative() && self.has_room() => {
                self.operator(sign::MINUS);
                self.coefficient(scalar, false);
                self.scaled_type(inner);
            }
            _ => {
                self.operator(sign::PLUS);
                self.type_at(Level::Scale, right);
            }
        }
    }
}

pub(super) fn atom_of(basis: &Basis) -> Atom {
    match basis {
        _ if basis.is_computational() => sign::COMPUTATIONAL.into(),
        _ if basis.is_hadamard() => sign::HADAMARD.into(),
        _ => Atom::Name(basis.name().clone()),
    }
}

fn variable(name: &Name, sort: Sort) -> Atom {
    match sort {
        Sort::Unit => Atom::Name(name.clone()),
        Sort::General => Atom::General(name.clone()),
    }
}
