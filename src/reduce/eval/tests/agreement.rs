//! Terms on which a shortcut could go wrong, each compared with the stepper.

use super::{Bench, CHURCH, circuit};
use crate::base::rng::SeededRng;
use crate::lang::calculus::Calculus;
use crate::lang::scalar::Scalar;
use crate::reduce::RuleSet;
use crate::reduce::eval::run;

#[track_caller]
pub fn assert_agree(bench: &Bench, text: &str) {
    let stepper = RuleSet::standard(bench.scope.calculus());
    let expected = stepper.outcomes(&bench.term(text).plain(), &bench.budget).unwrap();
    let runs = bench.runs(text).unwrap_or_else(|problem| panic!("{text}: {problem:?}"));
    assert_eq!(runs.len(), expected.len(), "{text}");
    for run in runs {
        let term = run.value.term(&bench.budget).unwrap();
        let stepped = expected.iter().find(|outcome| outcome.term == term);
        let probability = run.probability.unwrap_or_else(Scalar::one);
        assert!(stepped.is_some_and(|outcome| outcome.probability == probability), "{text}");
    }
}

fn assert_all_agree(bench: &Bench, lines: &str) {
    lines.trim().lines().for_each(|line| assert_agree(bench, line.trim()));
}

#[test]
fn tensors_are_multiplied_out_only_by_casts() {
    let lines = r"
        |0> @ (|0> + |1>) + |0> @ (|1> + |0>)
        |0> @ null + (2 * |1>) @ |+> + 1 * (|0> @ (1 * |11>))
        castl (|+> @ (|0> @ (|0> + |1>) + |1> @ (2 * |->)))
        castr ((|0> + |1>) @ (|0> - |1>))
        castl (|0> @ null)
        castl (|+> + |0>)
        cast |m> + cast |R>
        (\x:B * B. |0> @ (hd x - tl x)) |++>
        (\x:B * B. castl (|0> @ (hd x - tl x))) |++>
        (\x:B * B. |0> @ (hd x / 2 + tl x / 2)) |++>
        (exp(i) * |0>) @ |0> - (exp(i/3)^3 * |0>) @ |0>";
    assert_all_agree(&Bench::quantum(), lines);
}

#[test]
fn strict_functions_change_the_basis_only_at_their_atoms() {
    let lines = r"
        (\x:S(B) * B. x) ((|0> + |1>) @ |+>)
        (\x:S(B * B) * X. x) ((|00> + |+1>) @ |1> + |+-0>)
        (\x:S(B * B) * B. x) (null @ |+>)
        (\x:S(B * B) * B * S(B * B). x) (null @ |+> @ null)
        (\x:Z * Y. x) (|10> + |0R> + |m+> + |11>)
        (\x:Q|0> * B. x) |0+>
        (\x:Z. if_Z x then |1> else |0>) |+>
        (\x:B^3. tl x @ hd x @ hd x) |+R->
        H |+>";
    assert_all_agree(&Bench::quantum(), lines);
}

#[test]
fn functions_are_values_and_are_joined_when_their_terms_are_equal() {
    let lines = r"
        (\x:B. \y:B. x @ y) |+>
        (\x:B * B. \y:B. hd x @ y) |+->
        (\x:B. \y:B. y) (|0> - |1>)
        (\x:B. \y:B. x) |0> + (\y:B. |0>)
        (\x:S(B). \y:B. y @ x) (H (measure |+>))
        (\x:S(B). \y:S(B). \z:B. x @ y) (NOT |0>) (2 * |1>)
        (\x:B. if _ then x else NOT x) |+> |->
        (\x:X * B. (if_X hd x then NOT else -NOT) (tl x)) (|00> + 2 * |01>)
        (\x:B * B. ((\y:B. hd x) + (\y:B. tl x)) |0>) |+->";
    assert_all_agree(&Bench::quantum(), lines);
}

#[test]
fn an_error_is_neither_cancelled_nor_invented() {
    let lines = r"
        (\x:B. if x then error else x) (|+> - cast |+>)
        (\x:B. if x then error else x) (cast |+> - cast |+>)
        (\x:B * B. measure (hd x - tl x)) (|01> + |10>)
        (\x:B * B. measure (hd x - tl x)) |++>
        null (measure null)
        null error
        (\x:S(B). \y:B. x) error
        (\x:S(B). \y:B. x) (measure null)
        0 * error
        hd (measure^2 (|0> @ null)) @ measure |+>
        castl (if measure |+> then error else |00>)";
    assert_all_agree(&Bench::quantum(), lines);
}

#[test]
fn summands_are_measured_independently() {
    let lines = r"
        measure |+> + measure |+>
        (NOT + X + (\x:B. x)) (measure |+>)
        (NOT + NOT) (measure |+>)
        (\x:B. measure (H x)) (|+> + |0>)
        (\x:S(B). (\y:B. y @ x) |+>) (measure |+>)
        (if measure |+> then NOT else Z) (measure |+>)";
    let bench = Bench::quantum();
    assert_all_agree(&bench, lines);
    let is_remarked = |text| bench.runs(text).unwrap()[0].measured_a_summand;
    assert!(is_remarked(r"(\x:B. measure x) |+>"));
    // Between two 𝟎 the machine cannot count qubits, and the stepper takes over.
    assert!(is_remarked(r"(\x:B. measure x) |+> @ (\y:S(B^2) * B * S(B). y) (null @ |+> @ null)"));
    assert!(!is_remarked(r"2 * (\x:B. measure x) (3 * measure (|0> + |1>))"));
}

#[test]
fn measurements_have_the_steppers_probabilities() {
    let lines = r"
        measure^2 (3 * |0+10> + 4 * |10-0>)
        measure_X (Bell |10>)
        measure_Y^2 (|000> + i * |111>)
        measure_Z (|11> + |01> + 2 * |10>)
        measure (-|1>)
        measure (|00> + exp(i) * |01> + |11>)
        measure (a * |0> + b * |1>)
        teleport (a * |0> + b * |1>)";
    assert_all_agree(&Bench::quantum(), lines);
    assert!(Bench::quantum().runs("measure (a * |00> + b * |11>)").is_err());
}

#[test]
fn a_run_is_one_outcome_of_the_distribution() {
    let (bench, text) = (Bench::quantum(), "measure (T (H (measure |+>)) + |0>) @ measure_X |0>");
    let (term, all, mut rng) = (bench.term(text), bench.runs(text).unwrap(), SeededRng::new(1));
    let mut seen = vec![false; all.len()];
    for _ in 0..100 {
        let drawn = run(&term, &RuleSet::of(&bench.scope), &bench.budget, &mut rng).unwrap().value;
        let same =
            |own: &crate::reduce::eval::Run| own.value.same_term(&drawn, &bench.budget).unwrap();
        seen[all.iter().position(same).unwrap()] = true;
    }
    assert_eq!(seen, [true; 4]);
}

#[test]
fn random_circuits() {
    let (bench, mut rng) = (Bench::quantum(), SeededRng::new(6));
    let gates = [("H", 1), ("H", 1), ("T", 1), ("Y", 1), ("CNOT", 2), ("SWAP", 2), ("Toffoli", 3)];
    for _ in 0..10 {
        let gates = (0..6).map(|_| {
            let ((gate, arity), mut free) = (gates[rng.below(gates.len())], vec![1, 2, 3]);
            let places = (0..arity).map(|_| format!(", {}", free.remove(rng.below(free.len()))));
            format!("lift({gate}, 3{})", places.collect::<String>())
        });
        assert_agree(&bench, &format!("measure {}", circuit("|+0->", gates)));
    }
}

#[test]
fn call_by_base_calculi() {
    let lines = r"
        (id + true) (false + true + false)
        \x y. id (x + y) + x (true + false)
        \x. (\y. y) (x x) + (\y. y) (x x)
        (\x. true + x) true
        (\x. \y. x) true + (\y. id true)
        two (\x. {x [true + false] [false]}) true
        times two three";
    let scaled = r"
        (2 * id + true) (3 * true - false)
        true - true
        \x. x - x + 0 * false
        \f. f (2 * true) + 2 * f true
        \x. id (2 * x)
        (\x. (x - x) x) true";
    use Calculus::*;
    for calculus in [Lineal, LinealStar, Vectorial, Additive] {
        let bench = Bench::new(calculus).with(CHURCH);
        assert_all_agree(&bench, lines);
        if calculus != Additive {
            assert_all_agree(&bench, scaled);
        }
    }
}

#[test]
fn an_outermost_step_may_avoid_a_loop() {
    let bench = Bench::new(Calculus::Lineal).with(CHURCH);
    bench.assert_reduces("0 * omega + true", "true");
    bench.assert_reduces("null omega", "null");
    bench.assert_reduces(r"0 * (\x. x x x) (\x. x x x)", "null");
    let bench = Bench::new(Calculus::Lambda).with(CHURCH);
    bench.assert_reduces("true y omega", "y");
    bench.assert_reduces(r"\z. z (false omega z)", r"\z. z z");
}

#[test]
fn lazy_reduction_reaches_the_normal_form_of_normal_order() {
    let lines = r"
        three two
        (\m n a b. (\f b. m f (n f b)) b a) true true
        (\x y. x y w) (\x. x y) w
        (\x. x x) (y (id z))
        (\x. \y. x (x y)) (id (\z. w z z))";
    assert_all_agree(&Bench::new(Calculus::Lambda).with(CHURCH), lines);
}

#[test]
fn a_large_numeral_needs_no_stack() {
    let bench = Bench::new(Calculus::Lambda).with(CHURCH);
    let power = bench.value("two two two two");
    assert_eq!(power.term(&bench.budget).unwrap().size(), 2 * 65_536 + 3);
    let same = |text| power.same_term(&bench.value(text), &bench.budget).unwrap();
    assert!(same("two (two two (two two))"));
    assert!(!same("two two (two two)"));
}

#[test]
fn a_chain_of_matrices_stays_polynomial() {
    let bench = Bench::new(Calculus::Lineal).with("let step = matrix(1, 1; 1, 0)");
    let fibonacci = circuit("vector(1, 0)", vec!["step".to_owned(); 60]);
    bench.assert_reduces(&fibonacci, "vector(2504730781961, 1548008755920)");
}
