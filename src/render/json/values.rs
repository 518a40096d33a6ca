//! Scalars, normal forms, distributions, states and matrices.

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::Number;

use super::{JsonWriter, is_default};
use crate::kernel::CheckedType;
use crate::lang::scalar::Scalar;
use crate::reduce::eval::Likelihood;
use crate::render::answer::{Matrix, Outcome, Shortened, State, Unitarity};
use crate::render::wording;

#[derive(Serialize)]
pub struct ScalarJson {
    text: String,
    exact: bool,
    re: Option<Number>,
    im: Option<Number>,
}

#[derive(Serialize)]
pub struct NumberJson {
    term: String,
    r#type: (),
    scalar: ScalarJson,
}

#[derive(Serialize)]
pub struct ValueJson {
    #[serde(flatten)]
    value: ShortenedJson,
    r#type: Option<String>,
    #[serde(flatten)]
    likelihood: Option<LikelihoodJson>,
}

#[derive(Serialize)]
struct ShortenedJson {
    term: String,
    #[serde(skip_serializing_if = "is_default")]
    omitted: u64,
}

#[derive(Serialize)]
struct LikelihoodJson {
    probability: ScalarJson,
    #[serde(skip_serializing_if = "is_default")]
    at_least: bool,
}

#[derive(Serialize)]
pub struct DistributionJson {
    #[serde(skip_serializing_if = "Option::is_none")]
    runs: Option<u64>,
    outcomes: Vec<OutcomeJson>,
}

#[derive(Serialize)]
struct OutcomeJson {
    #[serde(flatten)]
    value: ShortenedJson,
    probability: ScalarJson,
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<u64>,
}

#[derive(Serialize)]
pub struct StateJson {
    amplitudes: IndexMap<String, ScalarJson>,
    #[serde(skip_serializing_if = "is_default")]
    omitted: u64,
    #[serde(flatten)]
    likelihood: Option<LikelihoodJson>,
}

#[derive(Serialize)]
pub struct MatrixJson {
    inputs: Vec<String>,
    outputs: Vec<String>,
    rows: Vec<Vec<ScalarJson>>,
    unitary: Option<bool>,
    reason: Option<String>,
}

#[derive(Serialize)]
pub struct WeightJson {
    type_weight: Option<ScalarJson>,
    term_weight: ScalarJson,
}

impl JsonWriter<'_> {
    pub fn scalar(&self, scalar: &Scalar) -> ScalarJson {
        let value = scalar.to_complex();
        ScalarJson {
            text: self.written(|printer| printer.scalar(scalar)),
            exact: scalar.is_exact(),
            re: value.and_then(|value| decimal(value.re)),
            im: value.and_then(|value| decimal(value.im)),
        }
    }

    pub fn number(&self, number: &Scalar) -> NumberJson {
        let scalar = self.scalar(number);
        NumberJson { term: scalar.text.clone(), r#type: (), scalar }
    }

    pub fn value(
        &self,
        value: &Shortened,
        ty: &Option<CheckedType>,
        probability: &Option<Likelihood>,
    ) -> ValueJson {
        ValueJson {
            value: self.shortened(value),
            r#type: self.checked_type(ty),
            likelihood: probability.as_ref().map(|it| self.likelihood(it)),
        }
    }

    fn shortened(&self, value: &Shortened) -> ShortenedJson {
        let term = self.written(|printer| printer.result(&value.term));
        ShortenedJson { term, omitted: value.omitted }
    }

    fn likelihood(&self, likelihood: &Likelihood) -> LikelihoodJson {
        let (Likelihood::Exactly(probability) | Likelihood::AtLeast(probability)) = likelihood;
        let at_least = matches!(likelihood, Likelihood::AtLeast(_));
        LikelihoodJson { probability: self.scalar(probability), at_least }
    }

    pub fn distribution(&self, outcomes: &[Outcome]) -> DistributionJson {
        let outcomes = self.notation.rows(outcomes).map(|outcome| self.outcome(outcome, None));
        DistributionJson { runs: None, outcomes: outcomes.collect() }
    }

    pub fn sample(&self, runs: u64, tallies: &[(Outcome, u64)]) -> DistributionJson {
        let outcomes =
            self.notation.rows(tallies).map(|(outcome, count)| self.outcome(outcome, Some(*count)));
        DistributionJson { runs: Some(runs), outcomes: outcomes.collect() }
    }

    fn outcome(&self, outcome: &Outcome, count: Option<u64>) -> OutcomeJson {
        let probability = self.scalar(&outcome.probability);
        OutcomeJson { value: self.shortened(&outcome.value.get()), probability, count }
    }

    pub fn state(&self, state: &State) -> StateJson {
        let amplitudes = self.notation.rows(&state.amplitudes);
        StateJson {
            amplitudes: amplitudes
                .map(|(bits, it)| (wording::bits(bits), self.scalar(it)))
                .collect(),
            omitted: state.omitted,
            likelihood: state.probability.as_ref().map(|it| self.likelihood(it)),
        }
    }

    pub fn matrix(&self, matrix: &Matrix) -> MatrixJson {
        let (unitary, reason) = match &matrix.unitarity {
            Unitarity::Unitary | Unitarity::Approximately => (Some(true), None),
            Unitarity::Not(reason) => (Some(false), Some(reason)),
            Unitarity::Depends(condition) => (None, Some(condition)),
        };
        let row = |row: &Vec<Scalar>| row.iter().map(|entry| self.scalar(entry)).collect();
        MatrixJson {
            inputs: self.texts(&matrix.inputs),
            outputs: self.texts(&matrix.outputs),
            rows: matrix.rows.iter().map(row).collect(),
            unitary,
            reason: reason.map(|reason| self.text(reason)),
        }
    }

    pub fn weight(&self, of_type: &Option<Scalar>, of_term: &Scalar) -> WeightJson {
        let type_weight = of_type.as_ref().map(|weight| self.scalar(weight));
        WeightJson { type_weight, term_weight: self.scalar(of_term) }
    }
}

/// A whole number is written without a point, and so -0 without its sign.
fn decimal(part: f64) -> Option<Number> {
    let is_whole = part.fract() == 0.0 && part.abs() < 1e15;
    if is_whole { Some((part as i64).into()) } else { Number::from_f64(part) }
}
