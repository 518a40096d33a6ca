use super::{problems, scope, term, ty};
use crate::base::limit::{Budget, Limit};
use crate::lang::calculus::Calculus::{Lambda, Lineal, Sx, Vectorial};
use crate::lang::term::Span;
use crate::syntax::reader::{MOST_REPORTS, Reader};

#[test]
fn input_past_a_limit_is_refused_with_the_way_to_raise_it() {
    for (text, limit) in [
        (format!("{}t{}", "(".repeat(200_000), ")".repeat(200_000)), "nesting"),
        ("(".repeat(50_000), "nesting"),
        ("\\x:B. ".repeat(5_000) + "x", "nesting"),
        (format!("\\{}:B. x", "x ".repeat(20_000)), "nesting"),
        (format!("\\{}:B. ", "x ".repeat(50)).repeat(50) + "x", "nesting"),
        ("tl ".repeat(5_000) + "t", "nesting"),
        ("√".repeat(5_000) + "1", "nesting"),
        ("1^".repeat(5_000) + "1", "nesting"),
        ("type T = ".to_owned() + &"B => ".repeat(5_000) + "B", "nesting"),
        ("2^(10^12)".into(), "scalar"),
        ("9".repeat(100_000), "scalar"),
        ("≈1e999999999999".into(), "scalar"),
        ("type T = B^1000000000".into(), "qubits"),
        ("type T = B^(10^30)".into(), "qubits"),
        ("type T = (B^1000)^1000".into(), "qubits"),
        ("lift(gate, 10^9, 1)".into(), "qubits"),
        (format!("|{}>", "0".repeat(2_000)), "qubits"),
    ] {
        let found = problems(Sx, &text);
        let help = format!(":set {limit} ");
        assert!(
            matches!(&found[..], [(_, said)] if said.contains(&help)),
            "{text:.40}: {found:.80?}"
        );
    }
    let long_forall = format!("t : forall {}. X", "X ".repeat(20_000));
    assert!(problems(Vectorial, &long_forall)[0].1.contains(":set nesting "));
    let long_vector = format!("vector({}1)", "1, ".repeat(5_000));
    assert!(problems(Lineal, &long_vector)[0].1.contains(":set size "));
}

#[test]
fn short_forms_count_together_towards_the_size() {
    let (scope, mut budget) = (scope(Sx), Budget::default());
    budget.limits.set(Limit::Size, 5_000);
    for part in ["lift(gate, 1000, 1) ", "(\\x:B^1000. x) "] {
        let is_read = |text: &str| {
            let reader = Reader::new(text, &scope, &budget);
            reader.statement(Span::covering(text)).is_ok()
        };
        assert!(is_read(part) && !is_read(&part.repeat(6)), "{part}");
    }
}

#[test]
fn long_flat_input_is_within_the_limits() {
    assert_eq!(term(&scope(Sx), &("|0> + ".repeat(99_999) + "|1>")).size(), 199_999);
    assert_eq!(term(&scope(Lambda), &format!("\\x. {}", "x ".repeat(10_000))).size(), 20_000);
    assert_eq!(term(&scope(Lambda), &"(\\x y z. x) ".repeat(5_000)).size(), 24_999);
}

#[test]
fn a_variable_is_one_level_however_it_is_bound() {
    let (scope, mut budget) = (scope(Lambda), Budget::default());
    budget.limits.set(Limit::Nesting, 10);
    let is_read =
        |text: &str| Reader::new(text, &scope, &budget).statement(Span::covering(text)).is_ok();
    for count in 1..15 {
        let (joined, apart) = (format!("\\{}. x", "x ".repeat(count)), "\\x. ".repeat(count) + "x");
        assert_eq!(is_read(&joined), is_read(&apart), "{count}");
    }
}

#[test]
fn deep_input_within_the_limit_is_read() {
    let nested = |open: &str, core| format!("{}{core}{}", open.repeat(1_500), ")".repeat(1_500));
    assert_eq!(term(&scope(Sx), &nested("f (", "t")).size(), 3_001);
    assert_eq!(ty(&scope(Sx), &nested("S(", "B")).size(), 1_501);
}

/// A parser that backtracks would take 2⁶⁰ steps.
#[test]
fn a_mistake_deep_inside_is_found_once() {
    for (open, close) in
        [("(", ")"), ("\\x:B. t + (", ")"), ("if t then r else f (", ")"), ("(", "")]
    {
        let text = format!("{}t * * r{}", open.repeat(60), close.repeat(60));
        assert_eq!(problems(Sx, &text).len(), 1 + usize::from(close.is_empty()), "{open}");
    }
}

#[test]
fn only_the_first_few_mistakes_are_reported() {
    assert_eq!(problems(Sx, &"(t * * r) + ".repeat(1_000)).len(), MOST_REPORTS);
}
