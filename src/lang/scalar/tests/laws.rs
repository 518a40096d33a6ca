//! The laws of arithmetic, on random scalars.

use super::*;

#[test]
fn ring_laws_hold_with_unknowns_and_amplitudes() {
    let variables = [&unknowns(["c"])[..], &amplitudes(["a", "b"])].concat();
    let mut random = Random::new(1);
    for _ in 0..60 {
        let [first, second, third] = &[(); 3].map(|()| random.polynomial(&variables));
        assert_exact(first + second, second + first);
        assert_exact(first * second, second * first);
        assert_exact((first + second) + third, first + (second + third));
        assert_exact((first * second) * third, first * (second * third));
        assert_exact(first * (second + third), first * second + first * third);
        assert_exact(first * Scalar::one() + Scalar::zero(), first.clone());
        assert_exact((first * second).conjugate(), first.conjugate() * second.conjugate());
        assert!((first + -first).is_zero());
        assert!(first.norm_squared().is_real());
    }
}

#[test]
fn numbers_form_a_field_that_agrees_with_floating_point() {
    let mut random = Random::new(2);
    for _ in 0..300 {
        let (left, right) = (random.number(), random.number());
        let [left_float, right_float] = [&left, &right].map(|number| number.to_complex().unwrap());
        assert_near(&(&left + &right), left_float + right_float);
        assert_near(&(&left * &right), left_float * right_float);
        assert_near(&left.conjugate(), left_float.conj());
        assert_near(&left.sqrt().unwrap(), left_float.sqrt());
        assert_near(&left.exp().unwrap(), left_float.exp());
        assert_near(&left.cos().unwrap(), left_float.cos());
        assert_near(&left.sin().unwrap(), left_float.sin());
        assert_eq!(left.to_approximate().unwrap() * &right, &left * &right);
        if !right.is_zero() {
            let quotient = left.divide(&right).unwrap();
            assert_near(&quotient, left_float / right_float);
            assert_exact(quotient * &right, left.clone());
            let exponent = ratio(random.0.random_range(-7..=7), random.0.random_range(1..=4));
            let expected = right_float.powc(exponent.to_complex().unwrap());
            assert_near(&right.power(&exponent, LIMIT).unwrap(), expected);
        }
    }
}

#[test]
fn every_square_has_its_principal_root_exactly() {
    let mut random = Random::new(3);
    for _ in 0..200 {
        let number = random.number() + random.number();
        let value = number.to_complex().unwrap();
        let principal = (value.re, value.im) >= (0.0, 0.0);
        let expected = if principal { number.clone() } else { -&number };
        assert_exact((&number * &number).sqrt().unwrap(), expected);
    }
}

#[test]
fn substitution_commutes_with_the_operations() {
    let variables = [&unknowns(["d"])[..], &amplitudes(["a", "b", "c"])].concat();
    let mut random = Random::new(4);
    for turn in 0..40 {
        let numbers = [
            random.number(),
            ratio(2, 7) * phase(turn, 12),
            ratio(3, 7) * Scalar::i(),
            ratio(6, 7) * phase(turn, 4),
        ];
        let values: Vec<_> = variables.iter().cloned().zip(numbers).collect();
        let put = |scalar: &Scalar| scalar.substitute(&values);
        let (left, right) = (random.polynomial(&variables), random.polynomial(&variables));
        assert!(!put(&left).has_unknowns());
        assert_exact(put(&(&left + &right)), put(&left) + put(&right));
        assert_exact(put(&(&left * &right)), put(&left) * put(&right));
        assert_exact(put(&left.conjugate()), put(&left).conjugate());
    }
}

#[test]
fn amplitudes_obey_their_own_relation_only() {
    let norm = |scalars: &[Scalar]| scalars.iter().map(Scalar::norm_squared).sum::<Scalar>();
    let [first, second] = amplitudes(["a", "b"]);
    let [third, fourth] = amplitudes(["a", "b"]);
    let tensor = [&first * &third, &first * &fourth, &second * &third, &second * &fourth];
    assert!(norm(&tensor).is_one());
    assert!(norm(&amplitudes(["a"])).is_one());
    assert!(!norm(&unknowns(["a", "b"])).is_one());
    assert_ne!(first, third);
    assert!(!norm(&[first.clone(), fourth]).is_one());
    let rotated = [&first + &second, &first - &second];
    assert_exact(norm(&rotated), integer(2));
    assert_eq!(norm(&rotated.map(|scalar| scalar * phase(1, 16))), integer(2));
}
