//! Scalars as one scale times whole combinations of the roots of unity whose order is a power of two.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Scalar;
use super::cyclotomic::SurdTerm;
use super::number::Number;
use super::radical::Radical;
use super::root_of_unity::RootOfUnity;
use super::surd::{MAX_ORDER, Surd, content};

/// The exponent k stands for exp(iπ·k/HALF_TURN).
pub const HALF_TURN: u32 = (MAX_ORDER / 2) as u32;

/// Exponents below [`HALF_TURN`], each once, with their coefficients.
pub type RootSum = Vec<(u32, IBig)>;

pub struct Integral {
    pub scale: Scalar,
    pub sums: Vec<RootSum>,
}

impl Integral {
    /// Scalars that are not zero, with the scale that leaves the simplest sums.
    pub fn of(scalars: &[Scalar]) -> Option<Integral> {
        let surds = scalars.iter().map(|scalar| scalar.0.constant()?.as_surd());
        let surds = surds.collect::<Option<Vec<&Surd>>>()?;
        let leading = surds.first()?.as_monomial().map(|(radical, _)| radical);
        let leading = leading.and_then(|radical| Integral::over(&surds, radical));
        if leading.as_ref().is_some_and(|form| form.cost() == (4, surds.len().into(), false)) {
            // None costs less.
            return leading;
        }
        let radicals = [Radical::ONE, Radical::real(2u8.into())].into_iter();
        let forms = radicals.filter_map(|radical| Integral::over(&surds, radical));
        forms.chain(leading).min_by_key(Integral::cost)
    }

    /// Its degree, the size of its coefficients, and whether no sum is 1.
    fn cost(&self) -> (usize, UBig, bool) {
        let size = self.sums.iter().flatten().map(|term| (&term.1).unsigned_abs()).sum();
        (self.degree(), size, !self.sums.iter().any(|sum| *sum == [(0, IBig::ONE)]))
    }

    fn over(surds: &[&Surd], radical: Radical) -> Option<Integral> {
        let scale = Surd::new([(radical, RBig::ONE)])?;
        let inverse = scale.inverse()?;
        let is_plain = |(radical, _): &SurdTerm| {
            radical.radicand.is_one() && MAX_ORDER.is_multiple_of(radical.turn.order())
        };
        let terms = surds.iter().map(|surd| {
            surd.multiply(&inverse)?.in_roots_of_unity().filter(|terms| terms.iter().all(is_plain))
        });
        let terms = terms.collect::<Option<Vec<_>>>()?;
        let content = content(terms.iter().flatten());
        let whole = |(radical, coefficient): &SurdTerm| {
            (radical.turn.over(MAX_ORDER) as u32, (coefficient / &content).into_parts().0)
        };
        let sums = terms.iter().map(|terms| terms.iter().map(whole).collect()).collect();
        Some(Integral { scale: Scalar::surd(scale.scale(&content)), sums })
    }

    /// The least power of two, from 4 on, such that the sums are polynomials in exp(iπ/degree).
    pub fn degree(&self) -> usize {
        let exponents = self.sums.iter().flatten().fold(HALF_TURN / 4, |all, term| all | term.0);
        (HALF_TURN >> exponents.trailing_zeros()) as usize
    }
}

impl Scalar {
    /// The sum of multiples of exp(iπ·k/[`HALF_TURN`]), for any exponents k.
    pub fn of_roots(terms: impl IntoIterator<Item = (u32, IBig)>) -> Scalar {
        let term = |(exponent, coefficient): (u32, IBig)| {
            (Radical::unit(RootOfUnity::new(exponent.into(), MAX_ORDER)), coefficient.into())
        };
        Scalar::number(match Surd::new(terms.into_iter().map(term)) {
            Some(surd) if surd.is_tractable() => Number::Surd(surd),
            Some(surd) => Number::nonzero(surd.roughly()),
            None => Number::OutOfRange,
        })
    }
}
