//! Full states give what the sparse path and the stepper give.

use super::agreement::assert_agree;
use super::{Bench, circuit, kets};
use crate::base::limit::Limit;
use crate::base::rng::SeededRng;
use crate::base::threads::Threads;
use crate::lang::scalar::Scalar;

const GATES: &str = r"
let W = \x:B. if x then exp(i * pi/16) * |1> else |0>
let V = \x:B. if x then exp(i * pi/2^12) * |1> else |0>
let R = \x:B. if x then cos(pi/8) * |1> - sin(pi/8) * |0> else cos(pi/8) * |0> + sin(pi/8) * |1>
let F = \x:B. if x then 3/5 * |1> - 4/5 * |0> else 3/5 * |0> + 4/5 * |1>
let G = \x:B. if x then exp(2 * i * pi/3) * |1> else |0>
let A = \x:B. if x then cos(1) * |1> + i * sin(1) * |0> else cos(1) * |0> + i * sin(1) * |1>
let E = \x:B. if x then null else 3 * |0> - |1>
let CH = \x:B^2. if hd x then (\y:B. |1> @ y) (H (tl x)) else x
let CV = \x:B^2. if hd x then (\y:B. |1> @ y) (V (tl x)) else x
";

const CLIFFORD_T: &[(&str, usize)] =
    &[("H", 1), ("H", 1), ("T", 1), ("S", 1), ("Y", 1), ("CNOT", 2), ("SWAP", 2), ("Toffoli", 3)];

/// H on the first qubits, and then random gates on them, in a register that may be wider.
fn random(gates: &[(&str, usize)], [busy, width]: [usize; 2], count: usize, seed: u64) -> String {
    let mut rng = SeededRng::new(seed);
    let mut gate = |_| {
        let (name, arity) = gates[rng.below(gates.len())];
        let mut free: Vec<usize> = (1..=busy).collect();
        let places = (0..arity).map(|_| free.swap_remove(rng.below(free.len())).to_string());
        format!("lift({name}, {width}, {})", places.collect::<Vec<_>>().join(", "))
    };
    let layer = (1..=busy).map(|place| format!("lift(H, {width}, {place})"));
    circuit(&kets("0", width), layer.chain((0..count).map(&mut gate)))
}

fn amplitudes(bench: &Bench, text: &str, busy: usize) -> Vec<(Vec<bool>, Scalar)> {
    let (all, _) = bench.value(text).amplitudes(usize::MAX, &bench.budget).unwrap();
    all.into_iter().map(|(bits, amplitude)| (bits[..busy].to_vec(), amplitude)).collect()
}

/// Idle qubits keep a state sparse.
#[track_caller]
fn assert_same_when_sparse(bench: &Bench, gates: &[(&str, usize)], busy: usize, count: usize) {
    let [dense, sparse] = [busy, busy + 10]
        .map(|width| amplitudes(bench, &random(gates, [busy, width], count, count as u64), busy));
    assert!(dense == sparse, "{gates:?}");
    let is_exact = |all: &[(Vec<bool>, Scalar)]| all.iter().all(|own| own.1.is_exact());
    assert_eq!(is_exact(&dense), is_exact(&sparse), "{gates:?}");
}

#[test]
fn every_kind_of_gate_gives_the_sparse_result() {
    let bench = Bench::quantum().with(GATES);
    for other in [("W", 1), ("R", 1), ("F", 1), ("G", 1), ("E", 1), ("CH", 2), ("CV", 2)] {
        for count in [15, 40] {
            assert_same_when_sparse(&bench, &[CLIFFORD_T, &[other, other]].concat(), 4, count);
        }
    }
    assert_same_when_sparse(&bench, &[("CV", 2), ("V", 1), ("CNOT", 2), ("W", 1)], 6, 40);
    assert_same_when_sparse(&bench, &[CLIFFORD_T, &[("A", 1)]].concat(), 7, 60);
}

#[test]
fn integers_widen_and_never_wrap() {
    let bench = Bench::quantum().with(GATES);
    for count in [10, 30, 90] {
        assert_same_when_sparse(&bench, &[("F", 1), ("F", 1), ("T", 1), ("CNOT", 2)], 3, count);
    }
    assert_same_when_sparse(&bench, &[("H", 1), ("T", 1), ("CNOT", 2)], 2, 900);
}

#[test]
fn a_state_of_many_tiles_gives_the_sparse_result_on_several_threads() {
    let mut bench = Bench::quantum().with(GATES);
    bench.budget.threads = Threads {
        count: || 3,
        run: |jobs| {
            std::thread::scope(|scope| jobs.into_iter().for_each(|job| _ = scope.spawn(job)))
        },
    };
    assert_same_when_sparse(&bench, CLIFFORD_T, 15, 30);
}

#[test]
fn floating_point_gates_that_undo_each_other_leave_no_dust() {
    let undo = r"let U = \x:B. Z (A (Z x))";
    let (bench, width) = (Bench::quantum().with(GATES).with(undo), 15);
    let layer = |gate| (1..=width).map(move |place| format!("lift({gate}, {width}, {place})"));
    let links = (1..width).map(|place| format!("lift(CNOT, {width}, {place}, {})", place + 1));
    let gates = layer("A").chain(links.clone()).chain(links.rev()).chain(layer("U"));
    bench.assert_reduces(&circuit(&kets("1", width), gates), &kets("1", width));
}

#[test]
fn measurements_of_a_full_state_are_those_of_the_stepper() {
    let bench = Bench::quantum().with(GATES);
    for seed in 0..6 {
        let state = random(&[CLIFFORD_T, &[("W", 1)]].concat(), [3, 3], 5, seed);
        assert_agree(&bench, &format!("measure^{} ({state})", 1 + seed % 3));
    }
}

#[test]
fn gates_that_leave_a_qubit_in_another_basis_agree_with_the_stepper() {
    let bench = Bench::quantum().with(GATES).with(
        r"let H1 = \x:B^3. H (hd x) @ tl x
let H3 = \x:B^3. hd x @ hd tl x @ H (tl tl x)
let Mixed = \x:B^3. (if hd x then |+> else |0>) @ tl x",
    );
    for seed in 0..4 {
        let state = random(CLIFFORD_T, [3, 3], 3, seed);
        for gates in ["H1", "H1 H3", "H3 H3 lift(T,3,3)", "H1 Mixed", "H3 measure^2"] {
            assert_agree(&bench, &circuit(&state, gates.split(' ').map(String::from)));
        }
    }
}

#[test]
fn a_function_of_gates_in_a_row_takes_the_whole_sum() {
    let (mut bench, width) = (Bench::quantum(), 12);
    bench.budget.limits.set(Limit::Steps, 2000);
    let links = (1..width).map(|place| format!("lift(CNOT, {width}, {place}, {})", place + 1));
    let parities = format!(r"(\x:B^{width}. {})", circuit("x", links));
    let uniform = random(&[], [width, width], 0, 0);
    let value = bench.value(&format!("{parities} ({uniform})"));
    assert!(value.same_vector(&bench.value(&kets("+", width)), &bench.budget).unwrap());
}

#[test]
fn superposition_far_along_a_register_is_packed_too() {
    let (mut bench, width) = (Bench::quantum(), 200);
    bench.budget.limits.set(Limit::Size, 50_000);
    let layer = (120..132).map(|place| format!("lift(H, {width}, {place})"));
    let link = format!("lift(CNOT, {width}, 125, 3)");
    let gates = layer.clone().chain([link.clone(), link]).chain(layer);
    bench.assert_reduces(&circuit(&kets("1", width), gates), &kets("1", width));
}
