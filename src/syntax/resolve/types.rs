//! The meaning of a tree as a type.

use super::Resolver;
use super::arithmetic::{Juxtaposed, Quantity, Vector};
use super::fault::{NameKind, ResolveFault};
use crate::base::limit::Limit;
use crate::base::stack::deep;
use crate::lang::calculus::Form;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Sort, Span, Type, TypeKind, TypeVariable};
use crate::syntax::scope::Meaning;
use crate::syntax::statement::Located;
use crate::syntax::token::Bracket;
use crate::syntax::tree::{SignedFactor, Syntax, Tree};

impl Vector for Type {
    const SUM: Form = Form::TypeSum;
    const SCALING: Form = Form::TypeScaling;
    const ZERO: Form = Form::TypeZero;
    const NOUN: &'static str = "type";

    fn zero(_: Span) -> Type {
        Type::zero()
    }

    fn sum(left: Type, right: Type, _: Span) -> Type {
        Type::sum(left, right)
    }

    fn scaled(scalar: Scalar, ty: Type, _: Span) -> Type {
        Type::scale(scalar, ty)
    }

    fn read(resolver: &mut Resolver, tree: &Tree) -> Option<Quantity<Type>> {
        match resolver.scalar_among_types(tree) {
            Some(scalar) => scalar.map(Quantity::Scalar),
            None => resolver.polymorphic(tree).map(Quantity::Vector),
        }
    }

    fn run(resolver: &mut Resolver, tree: &Tree) -> Option<Juxtaposed<Type>> {
        let trees = match &tree.node {
            Syntax::SideBySide(trees) => trees,
            Syntax::Tensor(_) => return resolver.fail(tree.span, ResolveFault::TensorOfTypes),
            _ => std::slice::from_ref(tree),
        };
        resolver.side_by_side(trees).map(|(run, _)| run)
    }
}

impl Resolver<'_> {
    pub fn located_type(&mut self, tree: &Tree) -> Option<Located<Type>> {
        Some(Located { value: self.ty(tree)?, span: tree.span })
    }

    pub(super) fn ty(&mut self, tree: &Tree) -> Option<Type> {
        let ty = deep(|| match &tree.node {
            Syntax::Mistake => None,
            Syntax::Bracketed(Bracket::Round, inner) => self.ty(inner),
            _ if self.calculus.has(Form::Quantum) => self.quantum(tree),
            Syntax::Name => self.polymorphic(tree),
            Syntax::Number if self.calculus.has(Form::Pair) && self.written(tree.span) == "1" => {
                Some(TypeKind::One.into())
            }
            Syntax::Product(factors) if self.calculus.has(Form::Pair) && is_plain(factors) => {
                let [left, right] = factors.as_slice() else {
                    return self.fail(tree.span, ResolveFault::UnbracketedPairs);
                };
                let (left, right) = self.ty(&left.tree).zip(self.ty(&right.tree))?;
                Some(Type::pair(left, right))
            }
            _ => self.value(tree).and_then(|value| self.vector(value, tree.span)),
        })?;
        self.allow(Limit::Size, ty.size(), tree.span).map(|()| ty)
    }

    /// Reads what stands below an ascription or a declared type, whose ∀ bind there too.
    pub(super) fn below<T>(&mut self, ty: Option<&Tree>, read: impl FnOnce(&mut Self) -> T) -> T {
        let (mut variables, mut pending) = (Vec::new(), Vec::from_iter(ty));
        while let Some(tree) = pending.pop() {
            match &tree.node {
                Syntax::Forall(bound, body) => {
                    variables.extend(bound.iter().map(|tree| self.type_variable(tree)));
                    pending.push(body);
                }
                Syntax::Bracketed(_, inner) | Syntax::Arrow { codomain: inner, .. } => {
                    pending.push(inner)
                }
                Syntax::Sum(trees) | Syntax::SideBySide(trees) => pending.extend(trees),
                Syntax::Product(factors) => {
                    pending.extend(factors.iter().map(|factor| &factor.tree))
                }
                _ => {}
            }
        }
        self.ascribed.enter(&variables);
        let result = read(self);
        self.ascribed.leave(&variables);
        result
    }

    fn type_variable(&self, tree: &Tree) -> TypeVariable {
        let sort = if matches!(tree.node, Syntax::Marked) { Sort::General } else { Sort::Unit };
        TypeVariable { name: self.name(tree.span), sort }
    }

    /// The type that a binder or an abbreviation gives to a name.
    fn declared_type(&self, variable: &TypeVariable) -> Option<Type> {
        if let Some(index) = self.type_variables.index(variable) {
            return Some(TypeKind::Bound(index, variable.sort).into());
        }
        if variable.sort == Sort::General || self.ascribed.index(variable).is_some() {
            return Some(Type::variable(variable.clone()));
        }
        self.reader.scope.named_type(&variable.name).cloned()
    }

    /// The value of a name that is a scalar's, unless it is a parameter that has none.
    fn scalar_among_types(&self, tree: &Tree) -> Option<Option<Scalar>> {
        let variable = matches!(tree.node, Syntax::Name).then(|| self.type_variable(tree))?;
        match self.reader.scope.meaning(&variable.name) {
            _ if self.declared_type(&variable).is_some() => None,
            _ if let Some(parameter) = self.parameter(&variable.name) => Some(parameter),
            Some(Meaning::Scalar(scalar)) => Some(Some(scalar.clone())),
            _ => self.is_imaginary(&variable.name).then(|| Some(Scalar::i())),
        }
    }

    fn polymorphic(&mut self, tree: &Tree) -> Option<Type> {
        let span = tree.span;
        match &tree.node {
            Syntax::Name | Syntax::Marked => {
                let variable = self.sorted_variable(tree)?;
                if self.type_variables.index(&variable).is_none() {
                    self.lint_type_variable(&variable.name, span);
                }
                self.declared_type(&variable).or_else(|| {
                    self.check_undeclared(NameKind::Types, &variable.name, span)?;
                    self.lint_undefined_type(&variable.name, span);
                    Some(Type::variable(variable))
                })
            }
            Syntax::Forall(bound, body) => {
                let variables = self.each(bound, Self::sorted_variable)?;
                self.type_variables.enter(&variables);
                let body = self.ty(body);
                self.type_variables.leave(&variables);
                let body = body?;
                for (variable, tree) in variables.iter().zip(bound) {
                    self.lint_quantifier(variable, tree.span, &body);
                }
                let bind = |body, variable| TypeKind::Forall(variable, body).into();
                Some(variables.into_iter().rev().fold(body, bind))
            }
            Syntax::Arrow { is_double: true, .. } => self.fail(span, ResolveFault::DoubleArrow),
            Syntax::Arrow { domain, codomain, .. } => self
                .ty(domain)
                .zip(self.ty(codomain))
                .map(|(domain, codomain)| Type::arrow(domain, codomain)),
            Syntax::Bracketed(Bracket::Square, inner) => {
                self.need(Form::Thunk, span)?;
                Some(Type::arrow(Type::identity(), self.ty(inner)?))
            }
            Syntax::Underscore => self.fail(span, ResolveFault::Underscore),
            _ => self.fail(span, ResolveFault::TermForType),
        }
    }

    fn sorted_variable(&mut self, tree: &Tree) -> Option<TypeVariable> {
        let variable = self.type_variable(tree);
        if variable.sort == Sort::General {
            self.need(Form::GeneralVariable, tree.span)?;
        }
        Some(variable)
    }

    fn quantum(&mut self, tree: &Tree) -> Option<Type> {
        let (span, scope) = (tree.span, self.reader.scope);
        let lacking = match &tree.node {
            Syntax::Marked if self.written(span).starts_with('%') => Form::GeneralVariable,
            Syntax::Name | Syntax::Marked => {
                let name = self.name(span);
                let basis = scope.basis(&name).filter(|_| matches!(tree.node, Syntax::Marked));
                let known =
                    basis.cloned().map(Type::atom).or_else(|| scope.named_type(&name).cloned());
                return known.or_else(|| self.unknown(NameKind::Types, name, span));
            }
            Syntax::Arrow { domain, codomain, .. } => {
                let (domain, codomain) = self.ty(domain).zip(self.ty(codomain))?;
                return Some(Type::function(domain, codomain));
            }
            Syntax::Product(factors) if is_plain(factors) => {
                let factors = self.each(factors, |own, factor| own.ty(&factor.tree))?;
                return self.product_type(factors, span);
            }
            Syntax::Power(base, exponent) => {
                let base = self.ty(base);
                return self.repeated(base, exponent, span);
            }
            Syntax::SideBySide(trees) => return self.constructed(trees, span),
            Syntax::Tensor(_) => return self.fail(span, ResolveFault::TensorOfTypes),
            Syntax::Underscore => return self.fail(span, ResolveFault::Underscore),
            Syntax::Forall(..) => Form::Polymorphism,
            Syntax::Sum(_) => Form::TypeSum,
            Syntax::Product(_) | Syntax::Number | Syntax::Call(..) => Form::TypeScaling,
            Syntax::Bracketed(Bracket::Square | Bracket::Curly, _) => Form::Thunk,
            _ => return self.fail(span, ResolveFault::TermForType),
        };
        self.need(lacking, span).and(None)
    }

    /// `S(A)` and `Q|k>`.
    fn constructed(&mut self, trees: &[Tree], span: Span) -> Option<Type> {
        let (head, arguments) = trees.split_first()?;
        // The grammar has given the exponent of `S(B)^2` to the bracket.
        let (argument, exponent) = match arguments {
            [Tree { node: Syntax::Power(base, exponent), .. }]
                if !matches!(base.node, Syntax::Name | Syntax::Marked) =>
            {
                (Some(&**base), Some(exponent))
            }
            [argument] => (Some(argument), None),
            _ => (None, None),
        };
        let ty = match (self.name(head.span).as_str(), argument) {
            ("S", Some(inner)) => self.ty(inner).map(Type::linear_span),
            ("Q", Some(ket))
                if let (Syntax::Ket, [symbol]) = (&ket.node, self.symbols(ket.span).as_slice()) =>
            {
                self.ket(*symbol, ket.span).map(|ket| TypeKind::Ket(ket).into())
            }
            _ if trees.iter().any(|tree| matches!(tree.node, Syntax::Mistake)) => None,
            ("S" | "Q", _) => self.fail(span, ResolveFault::TypesSideBySide),
            _ => self.ty(head).and_then(|_| self.fail(span, ResolveFault::TypesSideBySide)),
        };
        match exponent {
            Some(exponent) => self.repeated(ty, exponent, span),
            None => ty,
        }
    }

    fn repeated(&mut self, base: Option<Type>, exponent: &Tree, span: Span) -> Option<Type> {
        let (base, count) = base.zip(self.count(exponent))?;
        self.product_type(vec![base; count], span)
    }

    fn product_type(&mut self, factors: Vec<Type>, span: Span) -> Option<Type> {
        let mut width = 0;
        for factor in &factors {
            width += factor.factors().len() as u64;
            self.allow(Limit::Qubits, width, span)?;
        }
        self.expand(width, span)?;
        Type::product_of(factors.into_iter())
    }
}

fn is_plain(factors: &[SignedFactor]) -> bool {
    factors.iter().all(|factor| !factor.divides && factor.signs == 0)
}
