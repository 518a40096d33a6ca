//! Work that is too much ends with the limit's name, and with where the term had got to.

use super::{Bench, CHURCH, circuit, kets};
use crate::base::limit::Limit;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Cause, Diagnostic, Piece};
use crate::lang::term::Term;

fn limited(mut bench: Bench, limit: Limit, bound: u64) -> Bench {
    bench.budget.limits.set(limit, bound);
    bench
}

#[track_caller]
fn assert_past(stopped: &Diagnostic, limit: Limit) {
    let names = |piece: &Piece| matches!(piece, Piece::Words(words) if words == limit.counts());
    assert!(stopped.message.0.iter().any(names), "{:?}", stopped.message);
}

fn reached(stopped: &Diagnostic) -> &Term {
    let mut pieces = stopped.notes.iter().flat_map(|note| &note.0);
    pieces.find_map(|piece| if let Piece::Term(term) = piece { Some(term) } else { None }).unwrap()
}

#[test]
fn a_loop_stops_at_the_term_that_loops() {
    for calculus in [Calculus::Lambda, Calculus::Lineal, Calculus::LinealStar] {
        let bench = limited(Bench::new(calculus).with(CHURCH), Limit::Steps, 1000);
        let stopped = bench.runs(r"id (\y. y omega)").unwrap_err();
        assert_past(&stopped, Limit::Steps);
        assert!(*reached(&stopped) == bench.term(r"\y. y omega"), "{calculus:?}");
    }
}

#[test]
fn a_long_run_is_not_taken_for_a_large_term() {
    let bench = limited(Bench::new(Calculus::Lambda).with(CHURCH), Limit::Size, 500);
    let doubled = r"(\f x. f (f x)) ".repeat(4) + "id";
    assert!(bench.value(&format!("{doubled} y")).term(&bench.budget).unwrap() == bench.term("y"));
    let bench = limited(bench, Limit::Steps, 100_000);
    for text in ["omega", r"\y. y id omega", r"(\x. id (x x)) (\x. id (x x))"] {
        assert_past(&bench.runs(text).unwrap_err(), Limit::Steps);
    }
}

#[test]
fn a_growing_term_stops() {
    for calculus in [Calculus::Lambda, Calculus::Lineal] {
        for text in [r"(\x. x x x) (\x. x x x)", r"(\x y. x x) (\x y. x x)"] {
            let bench = limited(Bench::new(calculus), Limit::Size, 500);
            let stopped = bench.runs(text).unwrap_err();
            assert_past(&stopped, Limit::Size);
            assert!(reached(&stopped).size() > 10);
        }
    }
}

#[test]
fn the_steppers_search_is_bounded() {
    let bench = limited(Bench::new(Calculus::Lineal), Limit::Rewriting, 1000);
    let stopped = bench.runs(r"(\x. y + x x) (\x. y + x x)").unwrap_err();
    assert_past(&stopped, Limit::Rewriting);
}

#[test]
fn a_long_sum_is_refused() {
    let bench = limited(Bench::quantum(), Limit::Summands, 1000);
    let stopped = bench.value(&kets("+", 60)).amplitudes(1, &bench.budget).unwrap_err();
    assert_past(&stopped, Limit::Summands);
    let stopped = bench.runs(&format!(r"NOT ((\x:B^60. hd x) {})", kets("+", 60))).unwrap_err();
    assert_past(&stopped, Limit::Summands);
    assert!(*reached(&stopped) == bench.term(r"\x:B^60. hd x"));
}

#[test]
fn wide_summands_count_as_symbols() {
    let bench = limited(Bench::quantum(), Limit::Size, 10_000);
    let state = bench.value(&format!("{} @ {}", kets("0", 64), kets("+", 20)));
    assert_past(&state.amplitudes(1, &bench.budget).unwrap_err(), Limit::Size);
}

#[test]
fn a_register_and_a_scalar_cannot_double_for_ever() {
    let doubled = circuit("|0>", (0..10).map(|power| format!(r"(\x:B^{}. x @ x)", 1 << power)));
    let stopped = limited(Bench::quantum(), Limit::Qubits, 100).runs(&doubled).unwrap_err();
    assert_past(&stopped, Limit::Qubits);

    let twice = (1..=12).map(|n| format!("let f{n} = \\x:B. f{0} (f{0} x)\n", n - 1));
    let bench = Bench::quantum().with(r"let f0 = \x:B. 3 * x").with(&twice.collect::<String>());
    let bench = limited(bench, Limit::Scalar, 1000);
    assert_past(&bench.runs("f12 |0>").unwrap_err(), Limit::Scalar);
}

#[test]
fn ctrl_c_stops_every_evaluator() {
    for calculus in Calculus::ALL {
        let bench = Bench::new(calculus);
        let text = if calculus == Calculus::Sx { r"(\x:B. x) |0>" } else { r"(\x. x) (\x. x)" };
        bench.budget.monitor.interrupt();
        assert_eq!(bench.runs(text).unwrap_err().cause, Cause::Stopped);
    }
}
