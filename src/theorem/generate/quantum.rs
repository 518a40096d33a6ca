//! Closed terms of Lambda-SX, grown from their type by reading the typing rules backwards.

use super::fresh_name;
use crate::base::rng::SeededRng;
use crate::kernel::sx::types::{is_linear_span, power, unspanned};
use crate::lang::proof::{Context, Query};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Annotation, Basis, Cast, Kind, Name, Prefix, Term, Type, TypeKind};

const DEPTH: usize = 4;

pub fn sample(bases: &[Basis], choices: &mut SeededRng) -> Query {
    // With only two bases in a term, its variables often have the type that is wanted.
    let bases = (0..2).filter_map(|_| choices.pick(bases)).collect();
    let takes_chances = choices.below(3) > 0;
    let mut generator = SxGenerator { choices, bases, takes_chances };
    let goal = generator.goal();
    let site = Hole { variables: Context::default(), owed: Vec::new(), depth: DEPTH };
    Query::new(generator.term(&goal, site), Some(goal))
}

/// Terms of three shapes that chance seldom builds, and on which the paper's own rules go wrong.
pub fn rare(bases: &[Basis], choices: &mut SeededRng) -> [Term; 3] {
    let mut generator = SxGenerator { choices, bases: bases.to_vec(), takes_chances: false };
    let (base, domain, atom) = (generator.base(), generator.domain(), generator.atom());
    let bits = generator.rebased(&base);
    let site = Hole { variables: Context::default(), owed: Vec::new(), depth: 1 };
    let [known, qubit, state] =
        [&base, &atom, &Type::in_span(&domain)].map(|ty| generator.term(ty, site.clone()));
    let function = |domain, body| Term::lambda("x".into(), Annotation::Domain(domain), body);
    let rewritten = Term::apply(function(bits, Term::bound(0)), known.clone());
    let nothing = Term::sum(known, Term::scale(Scalar::integer(-1), rewritten));
    let spanned = Term::ascribed(qubit.clone(), generator.atom().in_span());
    [
        // A superposition that is put whole beside another qubit.
        Term::apply(function(domain, Term::tensor(Term::bound(0), qubit)), state.clone()),
        // A cast that changes the basis of a qubit, and leaves a superposition alone.
        Term::prefix(Prefix::Cast(Cast::Right), Term::tensor(spanned, state)),
        // The measurement of a vector less itself, written in other bases.
        Term::prefix(Prefix::Measure(generator.basis(), 1), nothing),
    ]
}

struct SxGenerator<'a> {
    choices: &'a mut SeededRng,
    bases: Vec<Basis>,
    /// Whether it writes ↯, and measurements that it could do without. Some theorems exclude them.
    takes_chances: bool,
}

/// Where a term is to stand.
#[derive(Clone)]
struct Hole {
    variables: Context,
    /// The variables that are not base, and that the term must use exactly once.
    owed: Vec<(Name, Type)>,
    depth: usize,
}

impl Hole {
    fn deeper(&self) -> Hole {
        Hole { depth: self.depth.saturating_sub(1), ..self.clone() }
    }
}

/// The types.
impl SxGenerator<'_> {
    fn goal(&mut self) -> Type {
        match self.choices.below(10) {
            0..5 => Type::in_span(&self.base()),
            5..8 => self.domain(),
            8 => Type::in_span(&Type::function(self.domain(), self.domain())),
            _ => Type::function(self.domain(), self.domain()),
        }
    }

    /// A qubit type whose spans stand at its ends, where casts can reach them.
    fn domain(&mut self) -> Type {
        match self.choices.below(14) {
            0..6 => self.base(),
            6..9 => Type::in_span(&self.base()),
            9 => Type::product(Type::in_span(&self.atom()), self.base()),
            10 => Type::product(self.qubit(), Type::in_span(&self.base())),
            11 => Type::product(Type::in_span(&self.atom()), Type::in_span(&self.atom())),
            12 => Type::in_span(&Type::product(self.atom(), Type::in_span(&self.atom()))),
            _ => self.qubit(),
        }
    }

    fn base(&mut self) -> Type {
        let atom = self.atom();
        if self.choices.one_in(2) { Type::product(atom, self.atom()) } else { atom }
    }

    /// An atom, or the type of one ket.
    fn qubit(&mut self) -> Type {
        let basis = self.basis();
        let ket = self.choices.below(4).checked_sub(2).map(|place| basis.kets()[place].clone());
        ket.map_or_else(|| Type::atom(basis), |ket| TypeKind::Ket(ket).into())
    }

    fn atom(&mut self) -> Type {
        Type::atom(self.basis())
    }

    fn basis(&mut self) -> Basis {
        self.choices.pick(&self.bases).unwrap_or_else(Basis::computational)
    }

    /// The register with any basis at each of its atoms.
    fn rebased(&mut self, register: &Type) -> Type {
        match register.kind() {
            TypeKind::Atom(_) => self.atom(),
            TypeKind::Product(..) => register.map_children(|factor| self.rebased(factor)),
            _ => register.clone(),
        }
    }
}

/// The terms.
impl SxGenerator<'_> {
    fn term(&mut self, goal: &Type, site: Hole) -> Term {
        let inner = site.deeper();
        let form = match self.choices.form(40, site.depth) {
            0 => None,
            1..10 => Some(self.application(goal, inner, Type::clone)),
            10..14 => self.copying(goal, inner),
            39 if self.takes_chances => Some(Term::ascribed(Term::error(), goal.clone())),
            _ => match goal.kind() {
                TypeKind::LinearSpan(element) => self.superposition(element, inner),
                TypeKind::Function(..) => None,
                _ => self.register(goal, inner),
            },
        };
        form.unwrap_or_else(|| self.introduction(goal, site))
    }

    /// `arrow_e`; or `arrow_es`, where both sides are lifted to their spans.
    fn application(&mut self, result: &Type, site: Hole, lifted: fn(&Type) -> Type) -> Term {
        let domain = self.domain();
        let (left, right) = self.split(site);
        let function = self.term(&lifted(&Type::function(domain.clone(), result.clone())), left);
        Term::apply(function, self.term(&lifted(&domain), right))
    }

    /// A function of a base variable, which the function may use again.
    fn copying(&mut self, result: &Type, site: Hole) -> Option<Term> {
        let variable = self.choices.pick(site.variables.entries());
        let (name, ty) = variable.filter(|(_, ty)| ty.is_base())?;
        Some(Term::apply(self.function(&ty, result, site), Term::free(name)))
    }

    /// What a rule takes apart. Left to chance it would too seldom be ↯, 𝟎 or a tensor.
    fn operand(&mut self, goal: &Type, site: Hole) -> Term {
        match (self.choices.below(12), goal.kind()) {
            (1..5, TypeKind::LinearSpan(element)) if element.factors().len() > 1 => {
                self.introduction(element, site)
            }
            (10, TypeKind::LinearSpan(_)) if site.owed.is_empty() => {
                Term::ascribed(Term::zero(), goal.clone())
            }
            (11, _) if self.takes_chances => Term::ascribed(Term::error(), goal.clone()),
            _ => self.term(goal, site),
        }
    }

    /// A term of type `S(element)`.
    fn superposition(&mut self, element: &Type, site: Hole) -> Option<Term> {
        let goal = Type::in_span(element);
        Some(match self.choices.below(19) {
            0..4 => {
                let (left, right) = self.split(site);
                Term::sum(self.term(&goal, left), self.term(&goal, right))
            }
            4..7 => Term::scale(self.choices.scalar(false), self.operand(&goal, site)),
            7 if site.owed.is_empty() => Term::ascribed(Term::zero(), goal.clone()),
            7..10 => self.application(element, site, Type::in_span),
            10 => {
                let other = self.rebased(element);
                self.term(&Type::in_span(&other), site)
            }
            11 => self.term(element, site),
            _ => return self.cast(element, site),
        })
    }

    /// A cast of type `S(element)`.
    fn cast(&mut self, element: &Type, site: Hole) -> Option<Term> {
        let factors = element.factors();
        let (cast, operand) = match element.kind() {
            TypeKind::Atom(_) => {
                (self.choices.pick(&[Cast::Plain, Cast::Left, Cast::Right])?, self.atom())
            }
            TypeKind::Product(..) => {
                let (left, right) = self.halves(&factors)?;
                let (cast, operand) = match self.choices.one_in(2) {
                    false if !is_linear_span(&right) => {
                        (Cast::Left, Type::product(left, right.in_span()))
                    }
                    true if !is_linear_span(&left) => {
                        (Cast::Right, Type::product(left.in_span(), right))
                    }
                    _ => return None,
                };
                (cast, operand.in_span())
            }
            _ => return None,
        };
        Some(Term::prefix(Prefix::Cast(cast), self.operand(&operand, site)))
    }

    /// A measurement, or a part of a longer register.
    fn register(&mut self, goal: &Type, site: Hole) -> Option<Term> {
        let (prefix, operand) = match (self.choices.below(6), goal.kind()) {
            (0, TypeKind::Atom(_)) => (Prefix::Head, Type::product(goal.clone(), self.base())),
            (1, _) if goal.is_base() => (Prefix::Tail, Type::product(self.atom(), goal.clone())),
            (2, TypeKind::Atom(basis)) if basis.is_computational() => {
                (Prefix::Cast(Cast::Plain), goal.clone())
            }
            (3.., _) if self.takes_chances => {
                let (measurement, register) = measurement_of(goal)?;
                (measurement, Type::in_span(&register))
            }
            _ => return None,
        };
        Some(Term::prefix(prefix, self.operand(&operand, site)))
    }

    /// A variable, or the form that introduces the type.
    fn introduction(&mut self, goal: &Type, mut site: Hole) -> Term {
        let usable = match site.owed.as_slice() {
            [] => site.variables.entries().iter().filter(|(_, ty)| ty.is_base()).collect(),
            [only] => vec![only],
            _ => Vec::new(),
        };
        let fitting: Vec<_> = usable.into_iter().filter(|(_, ty)| ty == goal).collect();
        if let Some((name, _)) = self.choices.pick(&fitting).filter(|_| !self.choices.one_in(4)) {
            return Term::free(name.clone());
        }
        match (goal.kind(), site.owed.last()) {
            (TypeKind::Function(domain, result), _) => self.function(domain, result, site),
            (TypeKind::Product(first, others), _) => {
                let (left, right) = self.split(site);
                Term::tensor(self.factor(first, left), self.factor(others, right))
            }
            (_, Some(variable)) => {
                let variable = variable.clone();
                site.owed.pop();
                self.consuming(variable, goal, site)
            }
            (TypeKind::LinearSpan(element), None) => self.combination(element, site.deeper()),
            (TypeKind::Atom(basis), None) => {
                let [first, second] = basis.kets();
                Term::ket(if self.choices.one_in(2) { second } else { first })
            }
            (TypeKind::Ket(ket), None) => Term::ket(ket.clone()),
            _ => Term::error(),
        }
    }

    /// `t`, `α·t`, `t + r` or `α·t + r`.
    fn combination(&mut self, element: &Type, site: Hole) -> Term {
        let mut first = self.term(element, site.clone());
        if self.choices.one_in(3) {
            first = Term::scale(self.choices.scalar(false), first);
        }
        if self.choices.one_in(2) { Term::sum(first, self.term(element, site)) } else { first }
    }

    fn factor(&mut self, goal: &Type, site: Hole) -> Term {
        if is_linear_span(goal) { self.operand(goal, site) } else { self.term(goal, site) }
    }

    fn function(&mut self, domain: &Type, result: &Type, site: Hole) -> Term {
        let mut site = site.deeper();
        let domain = match (self.choices.below(6), domain.kind()) {
            (2..5, TypeKind::Atom(basis)) => {
                let (then, otherwise) = (self.term(result, site.clone()), self.term(result, site));
                return Kind::Conditional(basis.clone(), then, otherwise).into();
            }
            // A function may take more than its type promises.
            (5, _) => Type::in_span(domain),
            _ => domain.clone(),
        };
        let name = fresh_name(&site.variables);
        site.variables = site.variables.with(name.clone(), domain.clone());
        site.owed.extend((!domain.is_base()).then(|| (name.clone(), domain.clone())));
        let body = self.term(result, site).closed_over(&name);
        Term::lambda(name, Annotation::Domain(domain), body)
    }

    /// Hands a variable that is not base to a function on a base type. Only a span can be the type
    /// of that application, so for any other goal the variable is measured first.
    fn consuming(&mut self, (name, ty): (Name, Type), goal: &Type, site: Hole) -> Term {
        let (mut argument, width) = (flattened(Term::free(name), &ty), ty.qubits());
        let basis = self.basis();
        let domain = power(&basis, width);
        if !is_linear_span(goal) {
            argument = Term::prefix(Prefix::Measure(basis, width), argument);
        }
        Term::apply(self.function(&domain, goal, site), argument)
    }

    /// Shares out the variables that must be used.
    fn split(&mut self, site: Hole) -> (Hole, Hole) {
        let (left, right) = site.owed.iter().cloned().partition(|_| self.choices.one_in(2));
        (Hole { owed: left, ..site.clone() }, Hole { owed: right, ..site })
    }

    fn halves(&mut self, factors: &[&Type]) -> Option<(Type, Type)> {
        let (left, right) = factors.split_at_checked(1 + self.choices.below(factors.len() - 1))?;
        Some((product(left)?, product(right)?))
    }
}

fn product(factors: &[&Type]) -> Option<Type> {
    Type::product_of(factors.iter().copied().cloned())
}

/// The measurement whose result has this type, and the register that it measures.
fn measurement_of(result: &Type) -> Option<(Prefix, Type)> {
    let factors = result.factors();
    let first = factors.first()?;
    let TypeKind::Atom(basis) = first.kind() else { return None };
    let qubits = factors.iter().take_while(|factor| *factor == first).count();
    let (measured, rest) = factors.split_at(qubits);
    let register = match rest.iter().map(|factor| factor.kind()).collect::<Vec<_>>()[..] {
        [] => result.clone(),
        [TypeKind::LinearSpan(rest)] if rest.is_base() => {
            Type::product(product(measured)?, rest.clone())
        }
        _ => return None,
    };
    Some((Prefix::Measure(basis.clone(), qubits), register))
}

/// A term of a domain's type, cast to a span of atoms.
fn flattened(mut term: Term, domain: &Type) -> Term {
    let factors = unspanned(domain).factors();
    for (cast, end) in [(Cast::Right, factors.first()), (Cast::Left, factors.last())] {
        if end.is_some_and(|end| is_linear_span(end)) {
            term = Term::prefix(Prefix::Cast(cast), term);
        }
    }
    term
}
