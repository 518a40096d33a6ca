//! Terms and types of every form, well typed or not, whose binders try to capture every name.

use num_complex::Complex64;

use super::Bench;
use crate::base::rng::SeededRng;
use crate::lang::calculus::{Calculus, Form};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Annotation, Basis, Cast, Kind, Member, Prefix, Sort};
use crate::lang::term::{Term, Type, TypeKind, TypeVariable};
use crate::syntax::scope::Meaning;

const BINDERS: [&str; 10] = ["x", "x'", "y", "i", "a", "id", "v", "_", "α₁", "fst"];
const TYPE_VARIABLES: [&str; 4] = ["X", "Y", "X'", "Id"];

pub struct Random {
    pub bench: Bench,
    pub rng: SeededRng,
    leaves: Vec<Term>,
    scalars: Vec<Scalar>,
}

impl Random {
    pub fn new(calculus: Calculus) -> Random {
        let mut bench = Bench::new(calculus);
        let (unknown, other) = (bench.unknown("a"), bench.unknown("b"));
        let annotation = if calculus == Calculus::Sx { ":B" } else { "" };
        let hidden = bench.define("id", &format!("\\p{annotation}. \\q{annotation}. q"));
        let shown = bench.define("id", &format!("\\z{annotation}. z"));
        let mut leaves: Vec<Term> = [hidden, shown].map(|it| Kind::Defined(it).into()).into();
        leaves.push(Term::free("v".into()));
        leaves.extend(calculus.has(Form::Zero).then(Term::zero));
        leaves.extend(calculus.has(Form::Pair).then(|| Kind::Unit.into()));
        let root = Scalar::inverse_root_two();
        if calculus == Calculus::Sx {
            let up =
                |symbol, sign| Member::New(symbol, [root.clone(), &root * &Scalar::i() * sign]);
            let members = [up('R', Scalar::one()), up('L', Scalar::integer(-1))];
            bench.scope.add_basis(Basis::new("Y".into(), members));
            leaves.extend(bench.scope.bases().flat_map(Basis::kets).map(Term::ket));
            leaves.push(Term::error());
            bench.define_type("Id", "B => B");
        } else {
            bench.define_type("Id", "forall X. X -> X");
        }
        let assumed = Meaning::Variable(bench.ty("Id"));
        bench.scope.declare("v".into(), assumed);
        let approximate = Scalar::approximate(Complex64::new(0.123_456_789_012, -3.5e-7)).unwrap();
        let mut scalars: Vec<Scalar> = [-1, 0, 1, 2].map(Scalar::integer).into();
        scalars.extend([Scalar::ratio(-3, 5), Scalar::i(), root, approximate]);
        scalars.extend([Scalar::integer(3).sqrt().unwrap(), unknown.norm_squared(), unknown]);
        scalars.push(other.conjugate());
        Random { bench, rng: SeededRng::new(7), leaves, scalars }
    }

    fn has(&self, form: Form) -> bool {
        self.bench.scope.calculus().has(form)
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.below(choices.len())].clone()
    }

    pub fn scalar(&mut self) -> Scalar {
        let mut simple = || self.scalars[self.rng.below(self.scalars.len())].clone();
        let [first, second, third] = [simple(), simple(), simple()];
        self.pick(&[first.clone(), -&first, &first * &second, (first + second) * third])
    }

    fn basis(&mut self) -> Basis {
        self.pick(&self.bench.scope.bases().cloned().collect::<Vec<_>>())
    }

    pub fn term(&mut self, depth: u32, binders: u32) -> Term {
        if depth == 0 {
            let bound = (0..binders).flat_map(|index| [Term::bound(index), Term::bound(index)]);
            return self.pick(&self.leaves.iter().cloned().chain(bound).collect::<Vec<_>>());
        }
        let part = |random: &mut Random, more: u32| {
            let depth = depth - 1 - random.rng.below(2).min(depth as usize - 1) as u32;
            random.term(depth, binders + more)
        };
        let (quantum, pairs) = (self.has(Form::Quantum), self.has(Form::Pair));
        match self.rng.below(14) {
            0 | 1 => {
                let annotation = match self.rng.below(3) {
                    _ if quantum => Annotation::Domain(self.ty(2, &[])),
                    0 => Annotation::Hint(self.ty(2, &[])),
                    _ => Annotation::None,
                };
                Term::lambda(self.pick(&BINDERS).into(), annotation, part(self, 1))
            }
            2 | 3 => Term::apply(part(self, 0), part(self, 0)),
            4 | 5 if self.has(Form::Sum) => Term::sum(part(self, 0), part(self, 0)),
            6 | 7 if self.has(Form::Scaling) => Term::scale(self.scalar(), part(self, 0)),
            8 => Kind::Ascribed(part(self, 0), self.ty(2, &[])).into(),
            9 if self.has(Form::Thunk) => Term::thunk(&part(self, 0)),
            10 if self.has(Form::Thunk) => Term::release(part(self, 0)),
            9 | 10 if quantum => Term::tensor(part(self, 0), part(self, 0)),
            9 if pairs => Kind::Pair(part(self, 0), part(self, 0)).into(),
            10 if pairs => Term::prefix(self.pick(&[Prefix::First, Prefix::Second]), part(self, 0)),
            11 if quantum => Kind::Conditional(self.basis(), part(self, 0), part(self, 0)).into(),
            12 if quantum => {
                let measure = Prefix::Measure(self.basis(), self.pick(&[1, 2, 12]));
                let casts = [Cast::Left, Cast::Right, Cast::Plain].map(Prefix::Cast);
                let prefixes = [&casts[..], &[Prefix::Head, Prefix::Tail, measure]].concat();
                Term::prefix(self.pick(&prefixes), part(self, 0))
            }
            13 if quantum => {
                let (gate, places) = (self.leaves[self.rng.below(2)].clone(), vec![2]);
                crate::lang::term::Expander::default().lift(&gate, 3, &places)
            }
            _ => self.term(depth, binders),
        }
    }

    /// A type under binders of these sorts, the innermost last.
    pub fn ty(&mut self, depth: u32, binders: &[Sort]) -> Type {
        let part = |random: &mut Random| {
            let depth = random.rng.below(depth as usize) as u32;
            random.ty(depth, binders)
        };
        let quantum = self.has(Form::Quantum);
        match if depth == 0 { self.rng.below(3) } else { 3 + self.rng.below(6) } {
            0 if quantum => TypeKind::Ket(self.basis().then_ket()).into(),
            0 if self.has(Form::TypeZero) => TypeKind::Zero.into(),
            0 if self.has(Form::Pair) => TypeKind::One.into(),
            1 | 2 if quantum => Type::atom(self.basis()),
            1 if !binders.is_empty() => {
                let index = self.rng.below(binders.len());
                TypeKind::Bound(index as u32, binders[binders.len() - 1 - index]).into()
            }
            0..=2 => Type::variable(self.variable(3)),
            3 if quantum => Type::function(part(self), part(self)),
            4 if quantum => Type::linear_span(part(self)),
            5 if quantum => Type::product(part(self), part(self)),
            6 if quantum => Type::product_of(std::iter::repeat_n(part(self), 3)).unwrap(),
            3 | 4 => Type::arrow(part(self), part(self)),
            5 => {
                let variable = self.variable(4);
                let body = self.ty(depth - 1, &[binders, &[variable.sort]].concat());
                TypeKind::Forall(variable, body).into()
            }
            6 if self.has(Form::TypeSum) => Type::sum(part(self), part(self)),
            7 if self.has(Form::TypeScaling) => Type::scale(self.scalar(), part(self)),
            7 if self.has(Form::Pair) => TypeKind::Pair(part(self), part(self)).into(),
            8 if !quantum => Type::arrow(Type::identity(), part(self)),
            _ => self.ty(depth, binders),
        }
    }

    fn variable(&mut self, names: usize) -> TypeVariable {
        let is_general = self.has(Form::GeneralVariable) && self.rng.below(2) == 0;
        let sort = if is_general { Sort::General } else { Sort::Unit };
        TypeVariable { name: self.pick(&TYPE_VARIABLES[..names]).into(), sort }
    }
}
