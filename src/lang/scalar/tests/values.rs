//! Particular values, exact and approximate.

use std::f64::consts::{E, PI};

use super::*;

#[test]
fn roots_and_decimals_are_exact() {
    let decimal = |text| Scalar::decimal(text).unwrap();
    assert_exact(power(&Scalar::inverse_root_two(), 2), ratio(1, 2));
    assert_exact(root(8), integer(2) * root(2));
    assert_exact(root(6), root(2) * root(3));
    assert_exact(root(-4), integer(2) * Scalar::i());
    assert_exact(ratio(1, 3).sqrt().unwrap(), root(3) * ratio(1, 3));
    assert_exact(power(&(integer(1) + root(2)), -1), root(2) - integer(1));
    assert_exact(decimal("0.1") + decimal("0.2"), decimal("0.3"));
    assert_exact(over(Scalar::pi() * ratio(1, 3), Scalar::pi() * integer(2)), ratio(1, 6));
    assert_eq!(decimal("012.0").to_natural(), Some(12));
    assert_eq!([ratio(1, 2), integer(-1), root(2)].map(|scalar| scalar.to_natural()), [None; 3]);
    assert_ne!(decimal("0.7071067811865475244"), Scalar::inverse_root_two());
}

#[test]
fn nested_roots_are_denested() {
    let nested = |scalar: Scalar| scalar.sqrt().unwrap();
    assert_exact(nested(integer(3) + root(8)), integer(1) + root(2));
    assert_exact(nested(Scalar::i()), phase(1, 4));
    assert_exact(nested((integer(2) + root(3)) * ratio(1, 4)), (root(6) + root(2)) * ratio(1, 4));
}

#[test]
fn squares_of_large_primes_leave_the_root() {
    let mersenne = power(&integer(2), 521) - integer(1);
    for prime in [4099, 65_537, 1_000_003, 998_244_353].map(integer) {
        for other in [integer(4111), integer(1_000_033), prime.clone()] {
            let expected = &prime * other.sqrt().unwrap();
            assert_exact((&prime * &prime * other).sqrt().unwrap(), expected);
        }
    }
    let root = mersenne.sqrt().unwrap();
    assert_exact((&mersenne * integer(4099 * 4099)).sqrt().unwrap(), &root * integer(4099));
    assert_exact(&root * &root, mersenne);
}

#[test]
fn multiples_of_a_twelfth_of_pi_are_exact() {
    for count in -30..30 {
        let angle = Scalar::pi() * ratio(count, 12);
        let point = phase(count, 12);
        assert_near(&point, Complex64::cis(PI * count as f64 / 12.0));
        assert_exact(angle.cos().unwrap() + Scalar::i() * angle.sin().unwrap(), point);
    }
    assert_exact(phase(1, 4), (integer(1) + Scalar::i()) * Scalar::inverse_root_two());
    assert_exact(phase(2, 3), (root(-3) - integer(1)) * ratio(1, 2));
    assert_exact(phase(8_000_000_000_001, 4), phase(1, 4));
}

#[test]
fn powers_are_exact_where_they_can_be() {
    let raised = |base: Scalar, exponent: Scalar| base.power(&exponent, LIMIT).unwrap();
    let trillion = 1_000_000_000_000;
    assert_exact(power(&Scalar::one(), trillion), Scalar::one());
    assert_exact(power(&Scalar::zero(), trillion), Scalar::zero());
    assert_exact(power(&Scalar::zero(), 0), Scalar::one());
    assert_exact(power(&Scalar::i(), trillion + 3), -Scalar::i());
    assert_exact(raised(integer(2), ratio(-3, 2)), root(2) * ratio(1, 4));
    assert_exact(raised(integer(4), ratio(1, 4)), root(2));
    assert_exact(raised(ratio(8, 27), ratio(2, 3)), ratio(4, 9));
    assert_exact(raised(integer(-1), ratio(1, 4)), phase(1, 4));
    assert_near(&raised(Scalar::i(), Scalar::i()), (-PI / 2.0).exp().into());
}

#[test]
fn the_rest_is_approximate() {
    let pi = Scalar::pi();
    for (scalar, expected) in [
        (integer(1).exp(), E),
        (over(integer(1), pi.clone()).exp(), (1.0 / PI).exp()),
        (pi.sqrt().unwrap().cos(), PI.sqrt().cos()),
        ((&pi * ratio(1, 1 << 40)).sin(), PI / (1u64 << 40) as f64),
        (integer(2).power(&ratio(1, 3), LIMIT), 2f64.cbrt()),
    ] {
        let scalar = scalar.unwrap();
        assert!(!scalar.is_exact() && scalar.is_real());
        assert_near(&scalar, expected.into());
    }
}

#[test]
fn dust_vanishes_but_small_numbers_stay() {
    assert_eq!(
        power(&phase(1, 16).to_approximate().unwrap(), 8).to_complex().unwrap().re.to_bits(),
        0
    );
    assert_eq!((-float(1.0)).to_complex().unwrap().im.to_bits(), 0);
    assert!((float(0.1) + float(0.2) - float(0.3)).is_zero());
    assert!(float(PI).sin().unwrap().is_zero());
    assert!(!float(1e-20).sin().unwrap().is_zero());
    assert_ne!(float(1e-30), float(2e-30));
    assert_ne!(float(0.5 + 1e-8), ratio(1, 2));
    assert_eq!(float(0.5), ratio(1, 2));
    assert_ne!(Identity(float(0.5)), Identity(ratio(1, 2)));
}

#[test]
fn conversion_survives_long_numbers_and_cancellation() {
    let huge = power(&integer(10), 400);
    assert_near(&over(&huge + integer(1), huge * integer(3)), (1.0 / 3.0).into());
    let tiny = power(&(root(2) - integer(1)), 200).to_complex().unwrap().re;
    assert!((tiny / (2f64.sqrt() - 1.0).powi(200) - 1.0).abs() < 1e-12);
}

#[test]
fn a_sine_near_its_zero_has_all_its_digits() {
    // π is 3.14159265358979323846264338327950288…
    let sine = Scalar::decimal("3.1415926535").unwrap().sin().unwrap();
    assert!((sine.to_complex().unwrap().re / 8.979_323_846_264_338e-11 - 1.0).abs() < 1e-15);
    let cosine = Scalar::decimal("1.57079632679489661923").unwrap().cos().unwrap();
    assert!((cosine.to_complex().unwrap().re / 1.321_691_639_751_442e-21 - 1.0).abs() < 1e-15);
}

#[test]
fn no_operation_loses_the_mark_of_a_rounded_zero() {
    let zero = float(1.0) - float(1.0);
    let [unknown] = unknowns(["a"]);
    let nested = (integer(4) + root(2)).sqrt().unwrap();
    let rounded = Scalar::decimal("2.32684627046418812").unwrap();
    let results = [
        zero.sqrt(),
        zero.cos(),
        zero.sin(),
        zero.exp(),
        (&zero * Scalar::pi()).cos(),
        float(PI).sin(),
        Scalar::approximate(0.0.into()),
        zero.power(&integer(2), LIMIT),
        zero.power(&ratio(1, 2), LIMIT),
        integer(2).power(&zero, LIMIT),
        Scalar::i().power(&zero, LIMIT),
        zero.divide(&integer(3)),
        zero.bounded_product(&unknown, LIMIT),
        Ok(zero.substitute(&[(unknown, integer(1))])),
        Ok(nested - rounded),
    ];
    for (case, result) in results.into_iter().enumerate() {
        assert!(!result.unwrap().is_exact(), "case {case}");
    }
    assert_eq!(zero.to_natural(), None);
}
