//! The meaning of a tree as a type.

use super::Resolver;
use super::arithmetic::{Run, Value, Vector};
use super::fault::{Fault, Namespace};
use crate::base::limit::Limit;
use crate::base::stack::deep;
use crate::lang::calculus::Form;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Sort, Span, Type, TypeKind, TypeVariable};
use crate::syntax::scope::Meaning;
use crate::syntax::statement::Located;
use crate::syntax::token::Bracket;
use crate::syntax::tree::{Factor, Node, Tree};

impl Vector for Type {
    const SUM: Form = Form::TypeSum;
    const SCALING: Form = Form::TypeScaling;
    const ZERO: Form = Form::TypeZero;
    const NOUN: &'static str = "type";

    fn zero(_: Span) -> Type {
        TypeKind::Zero.into()
    }

    fn sum(left: Type, right: Type, _: Span) -> Type {
        Type::sum(left, right)
    }

    fn scaled(scalar: Scalar, ty: Type, _: Span) -> Type {
        Type::scale(scalar, ty)
    }

    fn read(resolver: &mut Resolver, tree: &Tree) -> Option<Value<Type>> {
        match resolver.scalar_among_types(tree) {
            Some(scalar) => scalar.map(Value::Scalar),
            None => resolver.polymorphic(tree).map(Value::Vector),
        }
    }

    fn run(resolver: &mut Resolver, tree: &Tree) -> Option<Run<Type>> {
        let trees = match &tree.node {
            Node::SideBySide(trees) => trees,
            Node::Tensor(_) => return resolver.fail(tree.span, Fault::TensorOfTypes),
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
            Node::Mistake => None,
            Node::Bracketed(Bracket::Round, inner) => self.ty(inner),
            _ if self.calculus.has(Form::Quantum) => self.quantum(tree),
            Node::Name => self.polymorphic(tree),
            Node::Number if self.calculus.has(Form::Pair) && self.written(tree.span) == "1" => {
                Some(TypeKind::One.into())
            }
            Node::Product(factors) if self.calculus.has(Form::Pair) && is_plain(factors) => {
                let [left, right] = factors.as_slice() else {
                    return self.fail(tree.span, Fault::UnbracketedPairs);
                };
                let (left, right) = self.ty(&left.tree).zip(self.ty(&right.tree))?;
                Some(TypeKind::Pair(left, right).into())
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
                Node::Forall(bound, body) => {
                    variables.extend(bound.iter().map(|tree| self.type_variable(tree)));
                    pending.push(body);
                }
                Node::Bracketed(_, inner) | Node::Arrow { codomain: inner, .. } => {
                    pending.push(inner)
                }
                Node::Sum(trees) | Node::SideBySide(trees) => pending.extend(trees),
                Node::Product(factors) => pending.extend(factors.iter().map(|factor| &factor.tree)),
                _ => {}
            }
        }
        self.ascribed.enter(&variables);
        let result = read(self);
        self.ascribed.leave(&variables);
        result
    }

    fn type_variable(&self, tree: &Tree) -> TypeVariable {
        let sort = if matches!(tree.node, Node::Marked) { Sort::General } else { Sort::Unit };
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
        let variable = matches!(tree.node, Node::Name).then(|| self.type_variable(tree))?;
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
            Node::Name | Node::Marked => {
                let variable = self.sorted_variable(tree)?;
                if self.type_variables.index(&variable).is_none() {
                    self.lint_type_variable(&variable.name, span);
                }
                self.declared_type(&variable).or_else(|| {
                    self.check_undeclared(Namespace::Types, &variable.name, span)?;
                    Some(Type::variable(variable))
                })
            }
            Node::Forall(bound, body) => {
                let variables = self.each(bound, Self::sorted_variable)?;
                self.type_variables.enter(&variables);
                let body = self.ty(body);
                self.type_variables.leave(&variables);
                let bind = |body, variable| TypeKind::Forall(variable, body).into();
                Some(variables.into_iter().rev().fold(body?, bind))
            }
            Node::Arrow { is_double: true, .. } => self.fail(span, Fault::DoubleArrow),
            Node::Arrow { domain, codomain, .. } => self
                .ty(domain)
                .zip(self.ty(codomain))
                .map(|(domain, codomain)| Type::arrow(domain, codomain)),
            Node::Bracketed(Bracket::Square, inner) => {
                self.need(Form::Thunk, span)?;
                Some(Type::arrow(Type::identity(), self.ty(inner)?))
            }
            _ => self.no_type(tree),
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
            Node::Marked if self.written(span).starts_with('%') => Form::GeneralVariable,
            Node::Name | Node::Marked => {
                let name = self.name(span);
                let basis = scope.basis(&name).filter(|_| matches!(tree.node, Node::Marked));
                let known =
                    basis.cloned().map(Type::atom).or_else(|| scope.named_type(&name).cloned());
                return known.or_else(|| self.unknown(Namespace::Types, name, span));
            }
            Node::Arrow { domain, codomain, .. } => {
                let (domain, codomain) = self.ty(domain).zip(self.ty(codomain))?;
                return Some(Type::function(domain, codomain));
            }
            Node::Product(factors) if is_plain(factors) => {
                let factors = self.each(factors, |own, factor| own.ty(&factor.tree))?;
                return self.product_type(factors, span);
            }
            Node::Power(base, exponent) => {
                let base = self.ty(base);
                return self.repeated(base, exponent, span);
            }
            Node::SideBySide(trees) => return self.constructed(trees, span),
            Node::Tensor(_) => return self.fail(span, Fault::TensorOfTypes),
            Node::Forall(..) => Form::Polymorphism,
            Node::Sum(_) => Form::TypeSum,
            Node::Product(_) | Node::Number | Node::Call(..) => Form::TypeScaling,
            Node::Bracketed(Bracket::Square | Bracket::Curly, _) => Form::Thunk,
            _ => return self.no_type(tree),
        };
        self.need(lacking, span).and(None)
    }

    /// `S(A)` and `Q|k>`.
    fn constructed(&mut self, trees: &[Tree], span: Span) -> Option<Type> {
        let (head, arguments) = trees.split_first()?;
        // The grammar has given the exponent of `S(B)^2` to the bracket.
        let (argument, exponent) = match arguments {
            [Tree { node: Node::Power(base, exponent), .. }]
                if !matches!(base.node, Node::Name | Node::Marked) =>
            {
                (Some(&**base), Some(exponent))
            }
            [argument] => (Some(argument), None),
            _ => (None, None),
        };
        let ty = match (self.name(head.span).as_str(), argument) {
            ("S", Some(inner)) => self.ty(inner).map(Type::span),
            ("Q", Some(ket))
                if let (Node::Ket, [symbol]) = (&ket.node, self.symbols(ket.span).as_slice()) =>
            {
                self.ket(*symbol, ket.span).map(|ket| TypeKind::Ket(ket).into())
            }
            _ if trees.iter().any(|tree| matches!(tree.node, Node::Mistake)) => None,
            ("S" | "Q", _) => self.fail(span, Fault::TypesSideBySide),
            _ => self.ty(head).and_then(|_| self.fail(span, Fault::TypesSideBySide)),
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

    fn no_type(&mut self, tree: &Tree) -> Option<Type> {
        match tree.node {
            Node::Underscore => self.fail(tree.span, Fault::Underscore),
            _ => self.fail(tree.span, Fault::TermForType),
        }
    }
}

fn is_plain(factors: &[Factor]) -> bool {
    factors.iter().all(|factor| !factor.divides && factor.signs == 0)
}
