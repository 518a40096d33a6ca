//! Registers too wide, and sums too long, for random terms to reach.

use super::agreement::assert_agree;
use super::{Bench, circuit, kets};
use crate::lang::scalar::Scalar;

fn hadamards(width: usize) -> impl Iterator<Item = String> + Clone {
    (1..=width).map(move |place| format!("lift(H, {width}, {place})"))
}

#[test]
fn hadamards_undo_each_other_on_a_sum_that_both_cores_share() {
    let start = "|1011001110001011>";
    let twice = circuit(start, hadamards(16).chain(hadamards(16)));
    Bench::quantum().assert_reduces(&twice, start);
}

#[test]
fn amplitudes_come_in_order_and_the_rest_are_counted() {
    let bench = Bench::quantum();
    let (shown, omitted) = bench.value("|++++++++-+>").amplitudes(3, &bench.budget).unwrap();
    let last_two = shown.iter().map(|(bits, amplitude)| (bits[8], bits[9], amplitude.clone()));
    let [plus, minus] = [1, -1].map(|sign| Scalar::ratio(sign, 32));
    let expected = [(false, false, plus.clone()), (false, true, plus), (true, false, minus)];
    assert!(last_two.eq(expected));
    assert_eq!(omitted, 1021);
}

#[test]
fn a_long_sum_is_shortened_in_reading_order() {
    let bench = Bench::quantum();
    let value = bench.value("|+1> + |11> + 2 * |0+> + |10> + |00>");
    let (shown, omitted) = value.leading(3, &bench.budget).unwrap();
    assert!(shown.same_as_written(&bench.term("|00> + 2 * |0+> + |10>")));
    assert_eq!(omitted, 2);
}

#[test]
fn a_wide_ghz_state_is_measured() {
    let (bench, width) = (Bench::quantum(), 200);
    let chain = (1..width).map(|place| format!("lift(CNOT, {width}, {place}, {})", place + 1));
    let state = circuit(&kets("0", width), hadamards(width).take(1).chain(chain));
    for count in [1, 70, width] {
        let runs = bench.runs(&format!("measure^{count} {state}")).unwrap();
        assert_eq!(runs.len(), 2);
        for (run, symbol) in runs.iter().zip(["0", "1"]) {
            assert!(run.value.term(&bench.budget).unwrap() == bench.term(&kets(symbol, width)));
            assert_eq!(run.probability, Some(Scalar::ratio(1, 2)));
        }
    }
}

#[test]
fn kets_cross_the_end_of_the_word() {
    let bench = Bench::quantum();
    let start = format!("|+{}-+1+>", "0".repeat(62));
    assert_agree(&bench, &format!(r"(\x:B^67. tl x @ hd x) {start}"));
    assert_agree(&bench, &format!(r"(\x:B^67. hd x @ x) {start}"));
    assert_agree(&bench, &format!("measure^64 {start}"));
    assert_agree(&bench, &format!("measure^65 {start}"));
}

#[test]
fn a_function_may_read_every_qubit() {
    let parities = (2..=10).map(|width| {
        let rest = format!("parity{} (tl x)", width - 1);
        format!("let parity{width} = \\x:B^{width}. if hd x then NOT ({rest}) else {rest}\n")
    });
    let bench = Bench::quantum().with(r"let parity1 = \x:B. x").with(&parities.collect::<String>());
    bench.assert_reduces(&format!("parity10 {}", kets("-", 10)), "16 * |0> - 16 * |1>");
}

#[test]
fn measurements_in_a_row_are_merged_as_they_go() {
    let bench = Bench::quantum();
    let runs = bench.runs(&circuit("|0>", vec!["measure H".to_owned(); 100])).unwrap();
    let half = Some(Scalar::ratio(1, 2));
    assert!(runs.iter().map(|run| &run.probability).eq([&half, &half]));
}

#[test]
fn outcomes_that_differ_only_in_their_scalars_are_told_apart() {
    let summands: Vec<_> = (0..8).map(|power| format!("{} * measure |+>", 1 << power)).collect();
    let runs = Bench::quantum().runs(&summands.join(" + ")).unwrap();
    assert_eq!(runs.len(), 256);
    assert!(runs.iter().all(|run| run.chance() == Scalar::ratio(1, 256)));
}

#[test]
fn vectors_are_compared_across_bases_and_runs() {
    let bench = Bench::quantum();
    let same = |one, other| bench.value(one).same_vector(&bench.value(other), &bench.budget);
    assert!(same("|R> @ |m>", "-(|01> + i * |11>)/sqrt(2)").unwrap());
    assert!(same("|0> @ null", "null").unwrap());
    assert!(!same("|m>", "|1>").unwrap());
    assert!(!same("|R>", "|+>").unwrap());
    assert!(!same("H", "NOT").unwrap());
    assert!(bench.value("H").amplitudes(1, &bench.budget).is_err());
}

#[test]
fn a_long_written_sum_holds_each_of_its_kets() {
    let written: Vec<String> = (0..1 << 10).map(|number| format!("|{number:010b}>")).collect();
    let bench = Bench::quantum();
    let uniform = bench.value(&format!("32 * {}", kets("+", 10)));
    assert!(bench.value(&written.join(" + ")).same_vector(&uniform, &bench.budget).unwrap());
}
