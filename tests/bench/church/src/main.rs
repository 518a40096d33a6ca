//! `church ORDER TERM` normalises a term with the lambda_calculus crate, and prints the number that
//! the resulting Church numeral stands for.

use lambda_calculus::{APP, Classic, HAP, HNO, NOR, beta, parse};

/// The crate recurses as deep as the numeral is large.
const STACK: usize = 2 << 30;

fn main() {
    let worker = std::thread::Builder::new().stack_size(STACK).spawn(normalise);
    worker.expect("a thread").join().expect("a normal form");
}

fn normalise() {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, order, term] = arguments.as_slice() else { panic!("usage: church ORDER TERM") };
    let order = match order.as_str() {
        "NOR" => NOR,
        "HNO" => HNO,
        "APP" => APP,
        "HAP" => HAP,
        _ => panic!("{order} is no normalising order"),
    };
    let numeral = beta(parse(term, Classic).expect("a term"), order, 0);
    let body = numeral.unabs_ref().and_then(|inner| inner.unabs_ref()).expect("a numeral");
    println!("{}", std::iter::successors(Some(body), |term| term.rhs_ref().ok()).count() - 1);
    // Freeing the numeral is not charged to the crate.
    std::process::exit(0);
}
