//! What has no answer is refused, with the reason.

use super::*;
use crate::lang::scalar::Operation;

#[test]
fn zero_divides_nothing() {
    let refusal = Err(ScalarError::DivisionByZero);
    assert_eq!(integer(1).divide(&Scalar::zero()), refusal);
    assert_eq!(Scalar::zero().power(&integer(-1), LIMIT), refusal);
    assert_eq!(Scalar::zero().power(&Scalar::i(), LIMIT), Err(ScalarError::PowerOfZero));
    assert_eq!(ratio(1, 0).in_range(), Err(ScalarError::OutOfRange));
}

#[test]
fn unknowns_stay_polynomial() {
    let [_, unknown] = amplitudes(["a", "b"]);
    let needs = |operation| {
        let name = "b".into();
        Err(ScalarError::NeedsNumber { operation, name })
    };
    let division = Err(ScalarError::DivisionByUnknown("b".into()));
    assert_eq!(integer(1).divide(&unknown), division);
    assert_eq!(unknown.power(&integer(-2), LIMIT), division);
    assert_eq!(unknown.norm_squared().sqrt(), needs(Operation::Root));
    assert_eq!(unknown.exp(), needs(Operation::Exponential));
    assert_eq!((&unknown * Scalar::pi()).cos(), needs(Operation::Cosine));
    assert_eq!(unknown.sin(), needs(Operation::Sine));
    assert_eq!(unknown.power(&ratio(1, 2), LIMIT), needs(Operation::Power));
    assert_eq!(integer(2).power(&unknown, LIMIT), needs(Operation::Exponent));
    assert_eq!(unknown.to_complex(), None);
}

#[test]
fn growth_stops_at_the_limit() {
    let refusal = Err(ScalarError::TooLarge { max_bits: LIMIT });
    let many = amplitudes(["a", "b", "c", "d", "e", "f"]);
    let last = &many[5];
    for (base, exponent) in [
        (integer(2), 1_000_000_000_000),
        (integer(2), -1_000_000_000_000),
        (integer(3), 50_000),
        (ratio(3, 5) + ratio(4, 5) * Scalar::i(), 100_000),
        (last.clone(), 1_000_000_000_000),
        (many.iter().sum(), 1000),
    ] {
        assert_eq!(base.power(&integer(exponent), LIMIT), refusal);
    }
    let high = power(last, 500);
    assert_eq!(high.bounded_product(&high.conjugate(), LIMIT), refusal);
    assert!(power(&integer(2), 60_000).bits() > 60_000);
}

#[test]
fn a_hard_root_is_refused() {
    let mersenne = |exponent| power(&integer(2), exponent) - integer(1);
    let hidden_square = mersenne(89) * mersenne(89) * mersenne(107);
    assert_eq!(hidden_square.sqrt(), Err(ScalarError::HardRadicand));
}

#[test]
fn floating_point_knows_its_range() {
    let refusal = Err(ScalarError::OutOfRange);
    assert_eq!(integer(1000).exp(), refusal);
    assert_eq!(integer(-1000).exp(), refusal);
    assert_eq!(Scalar::approximate(f64::NAN.into()), refusal);
    assert_eq!(power(&integer(10), 400).to_approximate(), refusal);
    assert_eq!(float(2.0).power(&integer(5000), LIMIT), refusal);
    let overflow = float(1e300) * float(1e300);
    assert_eq!(overflow.bits(), u64::MAX);
    assert_eq!((&overflow - &overflow).in_range(), refusal);
    assert_eq!(power(&integer(10), 30).cos(), Err(ScalarError::AngleTooLarge));
}

#[test]
fn decimals_are_digits_and_one_point() {
    for text in ["", ".", "1.2.3", "-1", "1_000", "1e3", "٣"] {
        assert_eq!(Scalar::decimal(text), Err(ScalarError::NotDecimal(text.into())));
    }
}
