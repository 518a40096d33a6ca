//! Formulas have the expected shape, and the value of their scalar.

use super::*;

/// Compact text, with brackets around every nested sum, quotient and compound divisor.
fn text(formula: &Formula) -> String {
    let factor = |formula: &Formula| match formula {
        Formula::Sum(_) | Formula::Quotient(..) => format!("({})", text(formula)),
        _ => text(formula),
    };
    match formula {
        Formula::Natural(natural) => natural.to_string(),
        Formula::Approximate(value) => format!("≈{value}"),
        Formula::Imaginary => "i".into(),
        Formula::Pi => "π".into(),
        Formula::Root(radicand) => format!("√{}", factor(radicand)),
        Formula::Wave(Wave::Cosine, angle) => format!("cos({})", text(angle)),
        Formula::Wave(Wave::Sine, angle) => format!("sin({})", text(angle)),
        Formula::Wave(Wave::Exponential, angle) => format!("exp({})", text(angle)),
        Formula::Unknown(unknown) => unknown.name().to_string(),
        Formula::Conjugate(inner) => format!("conj({})", text(inner)),
        Formula::Modulus(inner) => format!("|{}|", text(inner)),
        Formula::Power(base, exponent) => format!("{}^{exponent}", text(base)),
        Formula::Product(factors) => factors.iter().map(factor).collect(),
        Formula::Quotient(above, below) => match **below {
            Formula::Product(_) => format!("{}/({})", factor(above), text(below)),
            _ => format!("{}/{}", factor(above), factor(below)),
        },
        Formula::Sum(summands) => {
            let summands: Vec<_> = summands.iter().map(text).collect();
            summands.join(" + ").replace("+ -", "- ")
        }
        Formula::Negative(inner) => format!("-{}", text(inner)),
    }
}

fn value(formula: &Formula, variables: &[Scalar]) -> Scalar {
    let of = |formula: &Formula| value(formula, variables);
    match formula {
        Formula::Natural(natural) => Scalar::decimal(&natural.to_string()).unwrap(),
        Formula::Approximate(value) => float(*value),
        Formula::Imaginary => Scalar::i(),
        Formula::Pi => Scalar::pi(),
        Formula::Root(radicand) => of(radicand).sqrt().unwrap(),
        Formula::Wave(Wave::Cosine, angle) => of(angle).cos().unwrap(),
        Formula::Wave(Wave::Sine, angle) => of(angle).sin().unwrap(),
        Formula::Wave(Wave::Exponential, angle) => of(angle).exp().unwrap(),
        Formula::Unknown(_) => {
            let named = variables.iter().find(|known| known.formula() == *formula);
            named.unwrap().clone()
        }
        Formula::Conjugate(inner) => of(inner).conjugate(),
        Formula::Modulus(_) => panic!("a modulus outside an even power"),
        Formula::Power(base, exponent) => match &**base {
            Formula::Modulus(inner) if exponent % 2 == 0 => {
                power(&of(inner).norm_squared(), (exponent / 2).into())
            }
            base => power(&of(base), (*exponent).into()),
        },
        Formula::Product(factors) => factors.iter().map(of).product(),
        Formula::Quotient(above, below) => over(of(above), of(below)),
        Formula::Sum(summands) => summands.iter().map(of).sum(),
        Formula::Negative(inner) => -of(inner),
    }
}

#[track_caller]
fn assert_written(cases: &[(Scalar, &str)]) {
    for (scalar, expected) in cases {
        assert_eq!(text(&scalar.formula()), *expected);
        assert_eq!(scalar.looks_negative(), expected.starts_with('-'));
    }
}

#[test]
fn numbers_are_written_as_physicists_write_them() {
    assert_written(&[
        (Scalar::zero(), "0"),
        (integer(-1), "-1"),
        (Scalar::inverse_root_two(), "1/√2"),
        (root(-2) * ratio(-1, 2), "-i/√2"),
        (root(2) * ratio(1, 4), "1/(2√2)"),
        (root(3) * ratio(1, 2), "√3/2"),
        (root(3) * ratio(1, 3), "1/√3"),
        (Scalar::i() * ratio(4, 5), "4i/5"),
        (phase(1, 4), "(1 + i)/√2"),
        (phase(5, 4), "-(1 + i)/√2"),
        (phase(2, 3), "(-1 + i√3)/2"),
        (ratio(1, 2) + root(2) * ratio(1, 4), "(2 + √2)/4"),
        (root(2) - integer(1), "√2 - 1"),
        (float(0.5) - float(0.25) * Scalar::i(), "≈0.5 - ≈0.25i"),
    ]);
}

#[test]
fn a_root_that_shares_primes_with_an_angle_stays_a_factor() {
    let wave = |above, below| (Scalar::pi() * ratio(above, below)).cos().unwrap();
    assert_written(&[
        (over(wave(4, 15), root(30)), "cos(4π/15)/√30"),
        (over(integer(1) + wave(1, 15), root(15)), "(1 + cos(π/15))/√15"),
        (over(wave(9, 20), root(10)), "sin(π/20)/√10"),
        (over(integer(1) - wave(5, 14), root(14)), "(1 - sin(π/7))/√14"),
    ]);
}

#[test]
fn the_inverse_of_a_nested_root_is_written_over_that_root() {
    let cosine = (Scalar::pi() * ratio(2, 37)).cos().unwrap();
    let norm = ((integer(3) + cosine) * ratio(1, 2)).sqrt().unwrap();
    assert_written(&[(over(integer(1), norm), "√2/√(3 + cos(2π/37))")]);
}

#[test]
fn polynomials_are_written_in_order() {
    let [first, second, third] = &unknowns(["a", "b", "c"]);
    assert_written(&[
        (third * second + first * first, "a^2 + bc"),
        (power(&(second + first), 2), "a^2 + 2ab + b^2"),
        (first * Scalar::inverse_root_two(), "a/√2"),
        ((first - second) * Scalar::inverse_root_two(), "(a - b)/√2"),
        (first + second * ratio(1, 2), "a + b/2"),
        (first * second.conjugate() * integer(-2), "-2aconj(b)"),
        (integer(1) - first.norm_squared(), "1 - |a|^2"),
    ]);
}

#[test]
fn amplitudes_take_their_shortest_form() {
    let [first, second] = &amplitudes(["a", "b"]);
    let four = amplitudes(["a", "b", "c", "d"]).map(|amplitude| amplitude.norm_squared());
    assert_written(&[
        (first.norm_squared(), "|a|^2"),
        (second.norm_squared(), "|b|^2"),
        (power(&second.norm_squared(), 2), "|b|^4"),
        ((first * second).norm_squared(), "|a|^2|b|^2"),
        (second.norm_squared() * ratio(1, 2), "|b|^2/2"),
        (&four[2] + &four[3], "|c|^2 + |d|^2"),
        (&four[0] + &four[1], "|a|^2 + |b|^2"),
        (&four[3] * second.norm_squared(), "|b|^2|d|^2"),
    ]);
}

#[test]
fn formulas_evaluate_back() {
    let variables = [&unknowns(["d"])[..], &amplitudes(["a", "b", "c"])].concat();
    let mut random = Random::new(5);
    for _ in 0..150 {
        let scalar = random.polynomial(&variables);
        assert_exact(value(&scalar.formula(), &variables), scalar.clone());
        assert!(!(scalar.looks_negative() && (-&scalar).looks_negative()));
        let approximate = scalar * phase(1, 16).to_approximate().unwrap();
        assert_eq!(value(&approximate.formula(), &variables), approximate);
    }
}

#[test]
fn roots_of_unity_are_written_as_waves() {
    let nested = (integer(4) + root(2)).sqrt().unwrap();
    assert_written(&[
        (phase(1, 8) * Scalar::inverse_root_two(), "exp(iπ/8)/√2"),
        (phase(-7, 8) * ratio(1, 32), "exp(-7iπ/8)/32"),
        (over(phase(2, 5), root(5)), "exp(2iπ/5)/√5"),
        (phase(1, 24), "exp(iπ/24)"),
        (phase(-2, 1_000_003), "exp(-2iπ/1000003)"),
        (integer(1) - phase(2, 7), "1 - exp(2iπ/7)"),
        ((integer(1) + phase(1, 8)) * ratio(1, 2), "(1 + exp(iπ/8))/2"),
        (cosine(1, 8), "cos(π/8)"),
        (cosine(3, 8), "sin(π/8)"),
        (cosine(2, 7), "cos(2π/7)"),
        (cosine(5, 14), "sin(π/7)"),
        (cosine(1, 9), "cos(π/9)"),
        (cosine(1, 5), "(1 + √5)/4"),
        (cosine(7, 16) * -Scalar::i(), "-isin(π/16)"),
        (cosine(1, 8) * Scalar::inverse_root_two(), "cos(π/8)/√2"),
        (power(&cosine(7, 16), 2), "(1 - cos(π/8))/2"),
        (nested.clone(), "√(4 + √2)"),
        (over(integer(1), nested), "1/√(4 + √2)"),
        (over(integer(1), integer(1) - phase(1, 1024)), "1/(1 - exp(iπ/1024))"),
        (over(cosine(511, 1024), cosine(1, 1024)), "sin(π/1024)/cos(π/1024)"),
    ]);
}

#[test]
fn formulas_with_waves_and_nested_roots_evaluate_back() {
    let mut random = Random::new(6);
    for parts in [8, 16, 5, 7, 9, 12, 20, 21, 24, 1024, 1009].repeat(4) {
        let (first, second) = (random.cyclotomic(parts), random.cyclotomic(parts));
        let (real, norm) = (&first + first.conjugate(), second.norm_squared() + integer(1));
        let root = norm.sqrt().unwrap();
        for scalar in
            [&first * &root, over(real.clone(), root), over(first.clone(), norm), first, real]
        {
            assert_exact(value(&scalar.formula(), &[]), scalar.clone());
            assert!(!(scalar.looks_negative() && (-&scalar).looks_negative()));
        }
    }
}
