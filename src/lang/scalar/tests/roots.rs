//! Roots of unity of any order, nested roots, and quotients of them.

use std::f64::consts::PI;

use super::*;
use crate::lang::scalar::surd::MAX_ORDER;

#[test]
fn sums_of_roots_of_unity_form_a_field_with_one_form_for_each_number() {
    let mut random = Random::new(7);
    for parts in [4, 8, 16, 3, 9, 27, 5, 25, 7, 11, 15, 20, 21, 24, 35, 4096].repeat(4) {
        let [first, second, third] = &[(); 3].map(|()| random.cyclotomic(parts));
        let [left, right] = [first, second].map(|number| number.to_complex().unwrap());
        assert_near(&(first * second), left * right);
        assert_near(&(first + second.conjugate()), left + right.conj());
        assert_exact(first + second - first, second.clone());
        assert_exact((first * second) * third, first * (second * third));
        assert_exact(first * (second + third), first * second + first * third);
        assert_exact((first * second).conjugate(), first.conjugate() * second.conjugate());
        if !second.is_zero() {
            assert_exact(over(first.clone(), second.clone()) * second, first.clone());
        }
    }
}

#[test]
fn all_the_roots_of_one_order_add_up_to_zero() {
    for order in 2..=60 {
        assert_exact((0..order).map(|count| phase(2 * count, order)).sum(), Scalar::zero());
    }
}

#[test]
fn gauss_sums_are_square_roots() {
    for order in [3, 5, 7, 9, 11, 13, 15, 17, 21, 35, 45, 101] {
        let sum: Scalar = (0..order).map(|count| phase(2 * count * count, order)).sum();
        assert_exact(sum, root(if order % 4 == 1 { order } else { -order }));
    }
}

#[test]
fn every_order_up_to_the_bound_is_exact() {
    let bound = MAX_ORDER as i64;
    for order in [bound, bound - 1, bound - 3, 1_048_573, 3i64.pow(15), 4_849_845] {
        let unit = phase(2, order);
        assert_exact(power(&unit, order), integer(1));
        assert_exact(&unit * unit.conjugate(), integer(1));
        assert_exact(&unit * &unit * &unit, phase(6, order));
        assert_near(&unit, Complex64::cis(2.0 * PI / order as f64));
        let divisor = integer(1) - &unit;
        let half = over(integer(1), divisor.clone());
        assert_exact(&half + half.conjugate(), integer(1));
        assert_exact(over(integer(1) - phase(4, order), divisor), integer(1) + unit);
    }
    assert!(!phase(2, bound + 1).is_exact());
    assert!(!(phase(2, 1_048_573) * phase(1, 1024)).is_exact());
}

#[test]
fn a_root_of_unity_mixes_with_the_square_root_of_its_own_large_order() {
    let amplitude = over(phase(2, 1_048_573), root(1_048_573));
    assert_exact(amplitude.norm_squared(), ratio(1, 1_048_573));
    assert_exact(&amplitude * root(1_048_573), phase(2, 1_048_573));
}

#[test]
fn a_small_difference_of_roots_has_all_its_digits() {
    let angle = PI / f64::from(1 << 22);
    let difference = (integer(1) - cosine(1, 1 << 22)).to_complex().unwrap();
    assert!((difference.re / (2.0 * (angle / 2.0).sin().powi(2)) - 1.0).abs() < 1e-14);
    assert_eq!(difference.im.to_bits(), 0);
}

#[test]
fn a_root_that_is_a_sum_of_roots_of_unity_is_found() {
    let nested = |scalar: Scalar| scalar.sqrt().unwrap();
    let eighth = nested(integer(2) + root(2));
    let cases = [
        (nested(integer(2) + &eighth), cosine(1, 16) * integer(2)),
        (eighth, cosine(1, 8) * integer(2)),
        (nested((integer(5) + root(5)) * ratio(1, 8)), cosine(1, 10)),
        (nested((integer(1) + phase(2, 7)).norm_squared()), cosine(1, 7) * integer(2)),
        (nested(power(&cosine(1023, 2048), 2)), cosine(1023, 2048)),
        (nested(power(&(cosine(1, 16) - integer(3)), 2)), integer(3) - cosine(1, 16)),
        (nested(phase(-3, 8)), phase(-3, 16)),
    ];
    for (found, expected) in cases {
        assert_eq!(found.formula(), expected.formula());
    }
}

#[test]
fn the_root_of_a_positive_number_is_an_exact_factor() {
    let mut random = Random::new(8);
    let tiny = power(&integer(10), -30);
    for parts in [4, 8, 16, 7, 9, 12, 512].repeat(3) {
        let [first, second] = &[(); 2].map(|()| random.cyclotomic(parts) + ratio(1, 7));
        let square = first.norm_squared() + second.norm_squared();
        let length = square.sqrt().unwrap();
        assert_exact(&length * &length, square.clone());
        assert_exact((&square * first.norm_squared()).sqrt().unwrap(), &length * modulus(first));
        assert_exact((-&square).sqrt().unwrap(), Scalar::i() * &length);
        assert_ne!((&square + &tiny).sqrt().unwrap(), length);
        assert_ne!(-&length, length);
        let [left, right] = [first, second].map(|own| over(own.clone(), length.clone()));
        assert_exact(left.norm_squared() + right.norm_squared(), integer(1));
        assert_exact((left + right) * length, first + second);
    }
}

fn modulus(scalar: &Scalar) -> Scalar {
    scalar.norm_squared().sqrt().unwrap()
}

#[test]
fn a_root_equals_a_surd_even_where_that_is_not_how_it_is_kept() {
    let surd = cosine(1, 7) + cosine(2, 7) + integer(3);
    assert_eq!((-&surd).modulus().unwrap().formula(), surd.formula());
    assert_exact(modulus(&surd), surd.clone());
    assert_exact(modulus(&surd) - &surd, Scalar::zero());
    assert_exact(modulus(&surd) + &surd, &surd * integer(2));
    assert_eq!(over(surd.clone(), modulus(&surd)).to_natural(), Some(1));
}

#[test]
fn only_a_sum_of_unlike_roots_is_rounded() {
    let nested = |scalar: Scalar| scalar.sqrt().unwrap();
    let (root_of_sum, like) = (nested(integer(1) + root(2)), nested(root(2) - integer(1)));
    assert_exact(&root_of_sum + &like, nested(integer(2) + root(8)));
    let unlike = &root_of_sum + nested(integer(4) + root(2));
    assert!(!unlike.is_exact() && !(&root_of_sum + integer(1)).is_exact());
    assert_near(&unlike, ((1.0 + 2f64.sqrt()).sqrt() + (4.0 + 2f64.sqrt()).sqrt()).into());
}

#[test]
fn a_divisor_may_hold_any_number_of_square_roots() {
    let roots = [2, 3, 5, 7, 11, 13, 17, 19].map(root);
    for divisor in [roots[..7].iter().sum::<Scalar>(), roots.iter().sum()] {
        assert_exact(over(integer(1), divisor.clone()) * divisor, integer(1));
    }
}
