//! Scalars, and the sums and scalings that terms and types have in common.

use super::Resolver;
use super::fault::ResolveFault;
use crate::base::limit::{Limit, Stop};
use crate::base::stack::deep;
use crate::lang::calculus::Form;
use crate::lang::scalar::{Scalar, ScalarError};
use crate::lang::term::{Span, Term};
use crate::syntax::characters::digits;
use crate::syntax::scope::Meaning;
use crate::syntax::token::{Bracket, Function};
use crate::syntax::tree::{SignedFactor, Syntax, Tree};

/// What can be read as a scalar is one.
#[derive(Clone)]
pub enum Quantity<V> {
    Scalar(Scalar),
    Vector(V),
}

/// Values side by side. All but the last are scalars.
pub type Juxtaposed<V> = Vec<(Quantity<V>, Span)>;

/// A term or a type.
pub trait Vector: Sized {
    const SUM: Form;
    const SCALING: Form;
    const ZERO: Form;
    const NOUN: &'static str;

    fn zero(span: Span) -> Self;
    fn sum(left: Self, right: Self, span: Span) -> Self;
    fn scaled(scalar: Scalar, vector: Self, span: Span) -> Self;
    /// A form that is no arithmetic.
    fn read(resolver: &mut Resolver, tree: &Tree) -> Option<Quantity<Self>>;
    fn power(resolver: &mut Resolver, base: &Tree, exponent: &Tree) -> Option<Quantity<Self>> {
        resolver.scalar_power(base, exponent).map(Quantity::Scalar)
    }
    /// The value of a name with the brackets after it, if the name takes arguments.
    fn call(_: &mut Resolver, _name: &Tree, _: Option<&Tree>) -> Option<Option<Quantity<Self>>> {
        None
    }
    /// One factor of a product, with the scalars that lead it set apart.
    fn run(resolver: &mut Resolver, tree: &Tree) -> Option<Juxtaposed<Self>>;
}

impl Resolver<'_> {
    pub(super) fn value<V: Vector>(&mut self, tree: &Tree) -> Option<Quantity<V>> {
        let span = tree.span;
        deep(|| match &tree.node {
            Syntax::Mistake => None,
            Syntax::Bracketed(Bracket::Round, inner) => self.value(inner),
            Syntax::Null => self.zero(span).map(Quantity::Vector),
            Syntax::Number
                if self.written(span) == "0"
                    && !self.calculus.has(V::SCALING)
                    && self.calculus.has(V::ZERO) =>
            {
                self.zero(span).map(Quantity::Vector)
            }
            Syntax::Sum(summands) => self.sum(summands),
            Syntax::Product(factors) => {
                let (_, followed) = factors.split_last()?;
                self.each(followed, |own, factor| own.check_closed(&factor.tree))?;
                let divisors = factors.iter().filter(|factor| factor.divides);
                self.each(divisors, |own, factor| own.check_divisor(&factor.tree))?;
                self.lint_raised_points(factors);
                let factors = factors
                    .iter()
                    .map(|SignedFactor { divides, signs, tree }| (*divides, *signs, tree));
                self.product(factors, span)
            }
            Syntax::SideBySide(_) | Syntax::Tensor(_) => self.product([(false, 0, tree)], span),
            Syntax::Call(Function::Lift | Function::Vector | Function::Matrix, _) => {
                V::read(self, tree)
            }
            Syntax::Power(base, exponent) => {
                self.check_closed(base)?;
                V::power(self, base, exponent)
            }
            Syntax::Number | Syntax::Pi | Syntax::Call(..) | Syntax::Bracketed(Bracket::Bar, _) => {
                self.need(Form::Scaling, span)?;
                self.calculation(tree).map(Quantity::Scalar)
            }
            _ => V::read(self, tree),
        })
    }

    /// A value where no scalar may stand but 0, which is the zero vector.
    pub(super) fn vector<V: Vector>(&mut self, value: Quantity<V>, span: Span) -> Option<V> {
        match value {
            Quantity::Vector(vector) => Some(vector),
            Quantity::Scalar(scalar) if scalar.is_zero() => self.zero(span),
            Quantity::Scalar(_) => self.fail(span, ResolveFault::ScalarFor(V::NOUN)),
        }
    }

    pub(super) fn scalar(&mut self, tree: &Tree) -> Option<Scalar> {
        if let Syntax::Bracketed(Bracket::Square | Bracket::Curly, _) = tree.node {
            return self.fail(tree.span, ResolveFault::BracedScalar);
        }
        match self.wanting_scalar(|own| own.value::<Term>(tree))? {
            Quantity::Scalar(scalar) => Some(scalar),
            Quantity::Vector(_) => self.fail(tree.span, ResolveFault::NotScalar),
        }
    }

    pub(super) fn wanting_scalar<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.wants_scalar, true);
        let result = read(self);
        self.wants_scalar = outer;
        result
    }

    /// What a `let` names. Even where `pi` may be a free variable, `pi/3` is a number here.
    pub(super) fn named_value(&mut self, tree: &Tree) -> Option<Quantity<Term>> {
        let is_alias = matches!(tree.node, Syntax::Name);
        match self.calculus.has(Form::FreeVariable) && !is_alias && self.is_arithmetic(tree) {
            true => self.wanting_scalar(|own| own.value(tree)),
            false => self.value(tree),
        }
    }

    /// Whether it holds nothing but scalars and `pi`.
    fn is_arithmetic(&self, tree: &Tree) -> bool {
        deep(|| match &tree.node {
            Syntax::Name => {
                let name = self.name(tree.span);
                match self.reader.scope.meaning(&name) {
                    _ if self.is_local(&name) => self.parameter(&name).is_some(),
                    Some(meaning) => matches!(meaning, Meaning::Scalar(_)),
                    None => matches!(name.as_str(), "pi" | "i"),
                }
            }
            Syntax::Bracketed(Bracket::Round, inner) => self.is_arithmetic(inner),
            Syntax::Sum(trees) | Syntax::SideBySide(trees) => {
                trees.iter().all(|tree| self.is_arithmetic(tree))
            }
            Syntax::Product(factors) => factors.iter().all(|own| self.is_arithmetic(&own.tree)),
            Syntax::Call(function, _) => !matches!(function, Function::Vector | Function::Matrix),
            node => matches!(node, Syntax::Number | Syntax::Pi | Syntax::Power(..)),
        })
    }

    /// A whole number from 1 up to the limit on qubits.
    pub(super) fn count(&mut self, tree: &Tree) -> Option<usize> {
        let scalar = self.scalar(tree)?;
        self.allow(Limit::Qubits, scalar.to_complex().unwrap_or_default().re as u64, tree.span)?;
        let count = scalar.to_natural().and_then(|count| usize::try_from(count).ok());
        count.filter(|count| *count > 0).or_else(|| self.fail(tree.span, ResolveFault::NotCount))
    }

    /// The values, and how many scalars lead them. A call is a name and the brackets after it.
    pub(super) fn side_by_side<V: Vector>(
        &mut self,
        trees: &[Tree],
    ) -> Option<(Juxtaposed<V>, usize)> {
        let (mut run, mut ends, mut rest) = (Vec::new(), Vec::new(), trees.iter());
        while let Some(tree) = rest.next() {
            let next = rest.as_slice().first();
            let (value, last) = match V::call(self, tree, next) {
                Some(value) => (value, rest.next().unwrap_or(tree)),
                // After a name that is unknown, a list is its arguments, and no pair.
                None if matches!((&tree.node, run.last()), (Syntax::List(_), Some(None))) => {
                    (None, tree)
                }
                None => (self.value(tree), tree),
            };
            run.push(value.map(|value| (value, tree.span.to(last.span))));
            ends.push((tree, last));
        }
        let run: Juxtaposed<V> = run.into_iter().collect::<Option<_>>()?;
        let scalars =
            run.iter().take_while(|(value, _)| matches!(value, Quantity::Scalar(_))).count();
        self.each(ends[..scalars].windows(2), |own, pair| {
            own.check_neighbours(pair[0].1, pair[1].0)
        })?;
        Some((run, scalars))
    }

    fn zero<V: Vector>(&mut self, span: Span) -> Option<V> {
        self.need(V::ZERO, span).map(|()| V::zero(span))
    }

    fn sum<V: Vector>(&mut self, summands: &[Tree]) -> Option<Quantity<V>> {
        let values = self.each(summands, |own, tree| Some((own.value::<V>(tree)?, tree.span)))?;
        let whole = values.first()?.1.to(values.last()?.1);
        if values.iter().all(|(value, _)| matches!(value, Quantity::Scalar(_))) {
            let scalars = values.into_iter().filter_map(|(value, _)| match value {
                Quantity::Scalar(scalar) => Some(scalar),
                Quantity::Vector(_) => None,
            });
            return self.total(&scalars.collect::<Vec<_>>(), whole).map(Quantity::Scalar);
        }
        self.need(V::SUM, whole)?;
        self.allow(Limit::Summands, values.len() as u64, whole)?;
        let vectors =
            self.each(values, |own, (value, span)| Some((own.vector(value, span)?, span)))?;
        let sum = vectors
            .into_iter()
            .reduce(|(left, _), (right, span)| (V::sum(left, right, whole.to(span)), span));
        sum.map(|(sum, _)| Quantity::Vector(sum))
    }

    /// By halves, so that a long sum of unlike roots is not copied for each of them.
    fn total(&mut self, scalars: &[Scalar], whole: Span) -> Option<Scalar> {
        let total = match scalars.split_at(scalars.len() / 2) {
            ([], rest) => rest.iter().sum(),
            (left, right) => self.total(left, whole)? + self.total(right, whole)?,
        };
        self.checked(total.in_range(), whole)
    }

    /// Signs, factors and divisors fold into one scalar, from left to right.
    fn product<'t, V: Vector>(
        &mut self,
        factors: impl IntoIterator<Item = (bool, usize, &'t Tree)>,
        whole: Span,
    ) -> Option<Quantity<V>> {
        let factors: Vec<_> = factors.into_iter().collect();
        let last = factors.iter().rposition(|(divides, ..)| !divides);
        let runs = self.each(factors.into_iter().enumerate(), |own, (index, factor)| {
            let (divides, signs, tree) = factor;
            let may_be_free = own.calculus.has(Form::FreeVariable) && Some(index) != last;
            let run = match may_be_free && own.is_arithmetic(tree) {
                true => own.wanting_scalar(|own| V::run(own, tree)),
                false => V::run(own, tree),
            };
            Some((divides, signs, run?))
        })?;
        let (mut weight, mut vector) = (None::<Scalar>, None);
        for (divides, signs, run) in runs {
            if divides {
                self.lint_divisor(&run);
            }
            for _ in 0..signs {
                weight = Some(-weight.unwrap_or_else(Scalar::one));
            }
            for (index, (value, span)) in run.into_iter().enumerate() {
                let divides = divides && index == 0;
                match (value, &vector) {
                    (Quantity::Vector(_), _) if divides => {
                        return self.fail(span, ResolveFault::NotDivisor);
                    }
                    (Quantity::Vector(_), Some(_)) => {
                        self.need(Form::Scaling, whole)?;
                        return self.fail(span, ResolveFault::TwoVectors(V::NOUN));
                    }
                    (Quantity::Vector(only), None) => vector = Some(only),
                    (Quantity::Scalar(_), Some(_)) if !divides => {
                        return self.fail(span, ResolveFault::ScalarAfter(V::NOUN));
                    }
                    (Quantity::Scalar(scalar), _) => {
                        weight = Some(self.fold(weight, divides, scalar, span)?)
                    }
                }
            }
        }
        match (weight, vector) {
            (Some(weight), Some(vector)) => {
                self.need(V::SCALING, whole)?;
                Some(Quantity::Vector(V::scaled(weight, vector, whole)))
            }
            (weight, vector) => vector.map(Quantity::Vector).or(weight.map(Quantity::Scalar)),
        }
    }

    fn fold(
        &mut self,
        weight: Option<Scalar>,
        divides: bool,
        scalar: Scalar,
        span: Span,
    ) -> Option<Scalar> {
        let folded = match weight {
            _ if divides => weight.unwrap_or_else(Scalar::one).divide(&scalar),
            Some(weight) => weight.bounded_product(&scalar, self.most_bits()),
            None => return Some(scalar),
        };
        self.checked(folded, span)
    }

    fn calculation(&mut self, tree: &Tree) -> Option<Scalar> {
        let result = match &tree.node {
            Syntax::Pi => Ok(Scalar::pi()),
            Syntax::Bracketed(_, inner) => self.scalar(inner)?.modulus(),
            Syntax::Call(function, argument) => {
                let argument = self.scalar(argument)?;
                match function {
                    Function::Root => argument.sqrt(),
                    Function::Exponential => argument.exp(),
                    Function::Cosine => argument.cos(),
                    Function::Sine => argument.sin(),
                    Function::Conjugate => Ok(argument.conjugate()),
                    _ => argument.to_approximate(),
                }
            }
            _ => {
                // A digit holds more than three bits, and long numbers are slow to convert.
                self.allow(Limit::Scalar, 3 * self.written(tree.span).len() as u64, tree.span)?;
                number(&digits(self.written(tree.span)), self.most_bits())
            }
        };
        self.checked(result, tree.span)
    }

    pub(super) fn scalar_power(&mut self, base: &Tree, exponent: &Tree) -> Option<Scalar> {
        let span = base.span.to(exponent.span);
        self.need(Form::Scaling, span)?;
        let Syntax::Bracketed(Bracket::Bar, inner) = &base.node else {
            let (base, exponent) = self.scalar(base).zip(self.scalar(exponent))?;
            return self.raised(&base, &exponent, span);
        };
        // `|a|²` is a polynomial, though `|a|` is none.
        let (inner, exponent) = self.scalar(inner).zip(self.scalar(exponent))?;
        self.raised(&inner.norm_squared(), &(exponent * Scalar::ratio(1, 2)), span)
    }

    /// The power of what may be a scalar, a gate or a state.
    pub(super) fn power(
        &mut self,
        base: Option<Quantity<Term>>,
        place: Span,
        exponent: &Tree,
    ) -> Option<Quantity<Term>> {
        match base {
            Some(Quantity::Vector(term)) if self.calculus.has(Form::Quantum) => {
                self.repeated_term(term, place, exponent).map(Quantity::Vector)
            }
            Some(Quantity::Vector(_)) => self.fail(place, ResolveFault::NotScalar),
            Some(Quantity::Scalar(base)) => {
                let (span, exponent) = (place.to(exponent.span), self.scalar(exponent)?);
                self.raised(&base, &exponent, span).map(Quantity::Scalar)
            }
            None => self.scalar(exponent).and(None),
        }
    }

    fn raised(&mut self, base: &Scalar, exponent: &Scalar, span: Span) -> Option<Scalar> {
        self.checked(base.power(exponent, self.most_bits()), span)
    }

    fn most_bits(&self) -> u64 {
        self.reader.budget.limits.get(Limit::Scalar)
    }

    fn checked(&mut self, result: Result<Scalar, ScalarError>, span: Span) -> Option<Scalar> {
        match result.and_then(Scalar::in_range) {
            Ok(scalar) => self.allow(Limit::Scalar, scalar.bits(), span).map(|()| scalar),
            Err(ScalarError::TooLarge { max_bits: bound }) => self
                .fail(span, ResolveFault::Stopped(Stop::Exceeded { limit: Limit::Scalar, bound })),
            Err(error) => self.fail(span, ResolveFault::Arithmetic(error)),
        }
    }
}

/// `12`, `0.25`, the `-1` of a superscript, or the `1.5e-7` of an approximate number.
fn number(text: &str, most_bits: u64) -> Result<Scalar, ScalarError> {
    if let Some((mantissa, exponent)) = text.split_once('e') {
        let scale = Scalar::integer(10).power(&number(exponent, most_bits)?, most_bits)?;
        return Ok(Scalar::decimal(mantissa)? * scale);
    }
    match text.strip_prefix('-') {
        Some(magnitude) => Scalar::decimal(magnitude).map(|scalar| -scalar),
        None => Scalar::decimal(text.trim_start_matches('+')),
    }
}
