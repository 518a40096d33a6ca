//! `:test`, in every calculus.

use serde_json::Value;

use crate::support::{interpreter, last_json};

const FURTHER_BASES: &str = "
basis Y = { |R> = (|0> + i * |1>)/sqrt(2), |L> = (|0> - i * |1>)/sqrt(2) }
basis Z = { |0>, |m> = -|1> }
";

/// No counterexample, and no theorem or reduction rule that the terms left untried.
#[track_caller]
fn passes(calculus: &str, declarations: &str) {
    let report = last_json(&mut interpreter(calculus), &format!("{declarations}:test 200"));
    assert_eq!(report["counterexample"], Value::Null);
    assert_eq!((&report["terms"], &report["slips"]), (&200.into(), &0.into()));
    assert!(report["set_aside"].as_u64().is_some_and(|terms| terms <= 10));
    for group in ["theorems", "reduction_rules"] {
        for (name, terms) in report[group].as_object().expect("counts by name") {
            assert_ne!(*terms, 0, "no term tried {name}");
        }
    }
}

#[test]
fn lambda_sx_with_further_and_shared_bases() {
    passes("sx", FURTHER_BASES);
}

macro_rules! calculi {
    ($($test:ident)*) => {$(
        #[test]
        fn $test() {
            passes(&stringify!($test).replace('_', "-"), "");
        }
    )*};
}

calculi! {
    lineal lineal_star scalar barycentric lambda2 additive additive_str fpairs vectorial
    vectorial_star lambda
}
