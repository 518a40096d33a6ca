//! The definitions that each calculus starts with.

use crate::lang::calculus::Calculus;

pub fn text(calculus: Calculus) -> &'static str {
    match calculus {
        Calculus::Sx => include_str!("../../prelude/sx.lk"),
        Calculus::Lineal | Calculus::LinealStar => include_str!("../../prelude/lineal.lk"),
        Calculus::Scalar => include_str!("../../prelude/scalar.lk"),
        Calculus::Barycentric | Calculus::Lambda2 => include_str!("../../prelude/barycentric.lk"),
        Calculus::Additive | Calculus::AdditiveStr => include_str!("../../prelude/additive.lk"),
        Calculus::Fpairs => include_str!("../../prelude/fpairs.lk"),
        Calculus::Vectorial => include_str!("../../prelude/vectorial.lk"),
        Calculus::VectorialStar => include_str!("../../prelude/vectorial-star.lk"),
        Calculus::Lambda => include_str!("../../prelude/lambda.lk"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Interpreter, Options};

    #[test]
    fn every_prelude_runs_without_a_word_of_complaint() {
        for calculus in Calculus::ALL {
            let options = Options::default().calculus(calculus).prelude(false);
            let replies = Interpreter::new(options).run(text(calculus));
            let complaints: String = replies.iter().map(|reply| reply.diagnostics()).collect();
            assert_eq!(complaints, "", "in {}", calculus.name());
        }
    }
}
