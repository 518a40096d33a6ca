//! Writing one vector in another way: casts and changes of basis.

use std::collections::BTreeSet;

use super::builder::SumBuilder;
use super::factor::{Factor, Tensor, shapes, spliced, width};
use super::kets::{BasisKets, KetId};
use super::linear::ValueEnv;
use super::{Halt, Halting};
use crate::base::limit::Limit;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::scalar::Scalar;
use crate::lang::term::Cast;
use crate::reduce::eval::coefficient::Coefficient;

/// The basis that the factor at a place of a tensor must be in, if any.
type WantedBasis<'a, 'f> = &'a dyn Fn(&[Factor], usize) -> Option<&'f BasisKets>;

impl ValueEnv<'_> {
    /// `⇑ value`
    pub fn cast(&self, cast: Cast, value: Tensor) -> Halting<Tensor> {
        if shapes(&value).all(|shape| shape.len() == 1) {
            return self.rebased(value, &|_, _| Some(&self.kets.computational));
        }
        self.distributed(value, &|tensor| {
            let place = if cast == Cast::Left { tensor.len() - 1 } else { 0 };
            tensor[place].as_sum().map(|_| place)
        })
    }

    /// The value as a sum of tensors of kets, all of one basis.
    pub fn in_basis(&self, value: Tensor, frame: &BasisKets) -> Halting<Tensor> {
        self.allow_expansion(&value, frame)?;
        let superposed = |tensor: &[Factor]| tensor.iter().position(|own| own.as_sum().is_some());
        self.rebased(self.distributed(value, &superposed)?, &|_, _| Some(frame))
    }

    /// A tensor of kets has nothing that cancels, so its summands can be counted beforehand.
    fn allow_expansion(&self, value: &[Factor], frame: &BasisKets) -> Halting<()> {
        let Ok(kets) = value.iter().map(Factor::read).collect::<Halting<Vec<_>>>() else {
            return Ok(());
        };
        let splits = |qubit: &&KetId| {
            !frame.basis.coordinates_of(self.kets.ket(**qubit)).iter().any(Scalar::is_zero)
        };
        let doublings = kets.iter().filter(splits).count();
        let summands = 2_u64.saturating_pow(doublings.try_into().unwrap_or(u32::MAX));
        self.budget.allow(Limit::Summands, summands).map_err(|stop| {
            let note =
                text!["in the basis ", frame.basis.name(), " it has 2^", doublings, " summands"];
            Diagnostic::from(stop).note(note).into()
        })
    }

    /// The value with each ket in the basis that a strict function has at its place.
    pub fn in_domain(&self, value: Tensor, domain: &[Option<BasisKets>]) -> Halting<Tensor> {
        let fits = |(factor, frame): (&Factor, &Option<BasisKets>)| {
            frame
                .as_ref()
                .zip(factor.basis_id())
                .is_some_and(|(frame, basis_id)| frame.covers(basis_id))
        };
        if value.len() == domain.len() && value.iter().zip(domain).all(fits) {
            return Ok(value);
        }
        // 𝟎 has no width of its own: past one the qubits are counted from the right, and between
        // two there is no counting.
        let zeros = |shape: &[Factor]| shape.chunks(1).filter(|own| width(own).is_none()).count();
        if shapes(&value).any(|shape| shape.len() != domain.len() && zeros(shape) > 1) {
            return Err(Halt::Stuck);
        }
        self.rebased(value, &|tensor, place| {
            let qubit = match tensor.len() == domain.len() {
                true => place,
                false => width(&tensor[..place])
                    .or_else(|| domain.len().checked_sub(width(&tensor[place..])?))?,
            };
            domain.get(qubit)?.as_ref()
        })
    }

    /// Multiplies out superposed factors, for as long as `next` picks one.
    fn distributed(
        &self,
        mut value: Tensor,
        next: &dyn Fn(&[Factor]) -> Option<usize>,
    ) -> Halting<Tensor> {
        while shapes(&value).any(|shape| next(shape).is_some()) {
            value = self.linear(&value, &|tensor| match next(tensor) {
                Some(place) => {
                    self.linear(&tensor[place..=place], &|part| Ok(spliced(tensor, place, part)))
                }
                None => Ok(tensor.to_vec()),
            })?;
        }
        Ok(value)
    }

    /// Changes one place at a time, merging in between, as a fast Fourier transform does.
    fn rebased(&self, mut value: Tensor, wanted: WantedBasis) -> Halting<Tensor> {
        let foreign = |tensor: &[Factor], place: usize| {
            let basis_id = tensor.get(place)?.basis_id()?;
            wanted(tensor, place).filter(|frame| !frame.covers(basis_id))
        };
        let mut places = BTreeSet::new();
        for shape in shapes(&value) {
            places.extend((0..shape.len()).filter(|place| foreign(shape, *place).is_some()));
        }
        for place in places {
            value = self.linear(&value, &|tensor| match foreign(tensor, place) {
                Some(frame) => self.rebase(tensor, place, frame),
                None => Ok(tensor.to_vec()),
            })?;
        }
        Ok(value)
    }

    fn rebase(&self, tensor: &[Factor], place: usize, frame: &BasisKets) -> Halting<Tensor> {
        let coordinates = frame.basis.coordinates_of(self.kets.ket(tensor[place].read()?));
        let mut total = SumBuilder::new(self.budget);
        for (coordinate, qubit) in coordinates.into_iter().zip(frame.qubits) {
            let summand = spliced(tensor, place, &[Factor::Ket(qubit)]);
            total.add(&Coefficient::new(coordinate), &summand)?;
        }
        total.finish()
    }
}
