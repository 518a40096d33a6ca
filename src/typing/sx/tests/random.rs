//! Terms made by reading the typing rules backwards at random, so they owe nothing to the search.

use super::Bench;
use crate::base::rng::SeededRng;
use crate::kernel::sx::types::{is_linear_span, product, split};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Annotation, Basis, Cast, Kind, Name, Prefix, Term, Type, TypeKind};
use crate::typing::sx::register::{Qubit, Register};
use crate::typing::sx::subtyping::is_subtype;

type Variables = Vec<(Name, Type)>;

pub struct Generator {
    rng: SeededRng,
    bases: Vec<Basis>,
    names: usize,
}

impl Generator {
    pub fn new(bench: &Bench, seed: u64) -> Generator {
        Generator {
            rng: SeededRng::new(seed),
            bases: bench.scope.bases().cloned().collect(),
            names: 0,
        }
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.below(choices.len())].clone()
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.rng.below(odds) == 0
    }

    fn basis(&mut self) -> Basis {
        self.pick(&self.bases.clone())
    }

    fn base(&mut self, width: usize) -> Type {
        product((0..width).map(|_| Type::atom(self.basis())).collect::<Vec<_>>())
    }

    fn qubits(&mut self, width: usize) -> Type {
        let ty = match self.rng.below(width) {
            0 if width == 1 && self.one_in(12) => TypeKind::Ket(self.basis().then_ket()).into(),
            0 => self.base(width),
            cut => Type::product(self.qubits(cut), self.qubits(width - cut)),
        };
        if self.one_in(2) { Type::linear_span(ty) } else { ty }
    }

    fn domain(&mut self) -> Type {
        let width = self.pick(&[1, 1, 2, 2, 3]);
        self.qubits(width)
    }

    pub fn ty(&mut self) -> Type {
        let (width, is_function) = (1 + self.rng.below(4), self.one_in(6));
        if is_function { Type::function(self.domain(), self.ty()) } else { self.qubits(width) }
    }

    fn subtype(&mut self, ty: &Type) -> Type {
        let Some(upper) = Register::of(ty) else {
            let TypeKind::Function(domain, result) = ty.kind() else {
                return ty.children()[0].clone();
            };
            let mut others = (0..4).map(|_| self.qubits(domain.qubits()));
            let wider = others.find(|other| is_subtype(domain, other)).unwrap_or(domain.clone());
            return Type::function(wider, self.subtype(result));
        };
        let qubits = upper.admitted().map(|qubit| match qubit {
            Qubit::Any => Qubit::Basis(self.basis()),
            Qubit::Basis(basis) if self.one_in(8) => Qubit::Ket(self.pick(&basis.kets())),
            _ => qubit.clone(),
        });
        let qubits = qubits.collect();
        Register { qubits, spans: upper.spans.iter().copied().filter(|_| self.one_in(2)).collect() }
            .ty()
    }

    /// A term of this type that uses each of the variables as its type allows.
    pub fn term(&mut self, variables: &Variables, ty: &Type, depth: usize) -> Term {
        let attempt = |generator: &mut Generator| {
            generator.by_some_rule(variables, ty, depth.checked_sub(1)?)
        };
        (0..12).find_map(|_| attempt(self)).unwrap_or_else(|| self.smallest(variables, ty))
    }

    fn smallest(&mut self, variables: &Variables, ty: &Type) -> Term {
        let linear: Vec<_> = variables.iter().filter(|(_, ty)| !ty.is_base()).collect();
        let usable = if linear.is_empty() { variables.iter().collect() } else { linear.clone() };
        match (usable.iter().find(|(_, own)| is_subtype(own, ty)), ty.kind()) {
            (Some((name, _)), _) if linear.len() <= 1 => Term::free(name.clone()),
            _ if !linear.is_empty() || self.one_in(30) => Term::error(),
            (_, TypeKind::Atom(basis)) => Term::ket(self.pick(&basis.kets())),
            (_, TypeKind::Ket(ket)) => Term::ket(ket.clone()),
            (_, TypeKind::LinearSpan(_)) if self.one_in(4) => Term::zero(),
            (_, TypeKind::Function(domain, result)) => {
                self.abstraction(variables, domain, result, 0)
            }
            (_, TypeKind::Product(first, rest)) => {
                Term::tensor(self.smallest(variables, first), self.smallest(variables, rest))
            }
            _ => {
                let lower = self.subtype(ty);
                self.smallest(variables, &lower)
            }
        }
    }

    fn abstraction(
        &mut self,
        variables: &Variables,
        domain: &Type,
        result: &Type,
        depth: usize,
    ) -> Term {
        self.names += 1;
        let name = Name::from(format!("x{}", self.names));
        let body = self.term(
            &[variables.clone(), vec![(name.clone(), domain.clone())]].concat(),
            result,
            depth,
        );
        Term::lambda("x".into(), Annotation::Domain(domain.clone()), body.closed_over(&name))
    }

    fn pair(
        &mut self,
        form: fn(Term, Term) -> Term,
        variables: &Variables,
        types: [&Type; 2],
        depth: usize,
    ) -> Term {
        let (mut left, mut right): (Variables, Variables) =
            variables.iter().cloned().partition(|(_, ty)| !ty.is_base() && self.one_in(2));
        left.extend(right.iter().filter(|(_, ty)| ty.is_base()).cloned());
        right.reverse();
        form(self.term(&left, types[0], depth), self.term(&right, types[1], depth))
    }

    fn by_some_rule(&mut self, variables: &Variables, ty: &Type, depth: usize) -> Option<Term> {
        let under = |generator: &mut Generator, prefix, ty: Type| {
            Term::prefix(prefix, generator.term(variables, &ty, depth))
        };
        Some(match (self.rng.below(12), ty.kind()) {
            (0 | 1, _) => {
                let lower = self.subtype(ty);
                self.term(variables, &lower, depth + 1)
            }
            (2, _) => {
                let domain = self.domain();
                self.pair(
                    Term::apply,
                    variables,
                    [&Type::function(domain.clone(), ty.clone()), &domain],
                    depth,
                )
            }
            (3, TypeKind::LinearSpan(inner)) => {
                let domain = self.domain();
                let functions = Type::linear_span(Type::function(domain.clone(), inner.clone()));
                self.pair(Term::apply, variables, [&functions, &Type::linear_span(domain)], depth)
            }
            (4, TypeKind::LinearSpan(_)) => self.pair(Term::sum, variables, [ty, ty], depth),
            (5, TypeKind::LinearSpan(_)) => {
                let scalar = Scalar::integer(self.pick(&[0, 1, -1, 2]));
                Term::scale(scalar, self.term(variables, ty, depth))
            }
            (3..=5, TypeKind::Function(domain, result)) => match domain.kind() {
                TypeKind::Atom(basis) if self.one_in(2) => {
                    let [then, otherwise] = [(); 2].map(|()| self.term(variables, result, depth));
                    Kind::Conditional(basis.clone(), then, otherwise).into()
                }
                _ => self.abstraction(variables, domain, result, depth),
            },
            (3..=5, TypeKind::Product(..)) => {
                let (left, right) = split(ty, self.rng.below(ty.qubits()))?;
                self.pair(Term::tensor, variables, [&left, &right], depth)
            }
            (6, TypeKind::Atom(_)) => {
                let (width, ty) = (1 + self.rng.below(2), ty.clone());
                let list = Type::product(ty, self.base(width));
                under(self, Prefix::Head, list)
            }
            (7, _) if ty.is_base() => {
                let list = Type::product(self.base(1), ty.clone());
                under(self, Prefix::Tail, list)
            }
            (8, _) => {
                let (basis, count) = measurement_of(ty)?;
                let register = Type::linear_span(self.base(ty.qubits()));
                under(self, Prefix::Measure(basis, count), register)
            }
            (9, TypeKind::LinearSpan(inner)) if matches!(inner.kind(), TypeKind::Atom(_)) => {
                let (cast, qubit) =
                    (self.pick(&[Cast::Plain, Cast::Left, Cast::Right]), self.base(1));
                under(self, Prefix::Cast(cast), qubit)
            }
            (9 | 10, TypeKind::LinearSpan(inner)) => {
                let (left, right) = split(inner, self.rng.below(ty.qubits()))?;
                let (cast, register) = match self.one_in(2) {
                    true if !is_linear_span(&right) => {
                        (Cast::Left, Type::product(left, Type::linear_span(right)))
                    }
                    false if !is_linear_span(&left) => {
                        (Cast::Right, Type::product(Type::linear_span(left), right))
                    }
                    _ => return None,
                };
                under(self, Prefix::Cast(cast), Type::linear_span(register))
            }
            (11, _) => {
                let basis = Type::atom(self.basis());
                self.pair(
                    Term::apply,
                    variables,
                    [&Type::function(basis.clone(), ty.clone()), &basis],
                    depth,
                )
            }
            _ => return None,
        })
    }
}

/// The basis and the count of a measurement that has just this type.
fn measurement_of(ty: &Type) -> Option<(Basis, usize)> {
    let factors = ty.factors();
    let TypeKind::Atom(basis) = factors[0].kind() else { return None };
    let count = factors.iter().take_while(|factor| **factor == factors[0]).count();
    match factors[count..] {
        [] => Some((basis.clone(), count)),
        [rest] if is_linear_span(rest) && rest.children()[0].is_base() => {
            Some((basis.clone(), count))
        }
        _ => None,
    }
}
