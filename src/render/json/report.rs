//! What `:test` found.

use indexmap::IndexMap;
use serde::Serialize;

use super::JsonWriter;
use super::problems::ExplanationJson;
use super::steps::TraceJson;
use crate::lang::rule::Rule;
use crate::theorem::{Counterexample, TestReport};

/// A number of terms for each name.
type Counts = IndexMap<String, u64>;

#[derive(Serialize)]
pub struct ReportJson {
    terms: u64,
    steps: u64,
    set_aside: u64,
    untyped: u64,
    slips: u64,
    noted: u64,
    theorems: Counts,
    reduction_rules: Counts,
    typing_rules: Counts,
    counterexample: Option<CounterexampleJson>,
}

#[derive(Serialize)]
struct CounterexampleJson {
    theorem: &'static str,
    context: String,
    term: String,
    r#type: Option<String>,
    #[serde(flatten)]
    reason: ExplanationJson,
    traces: Vec<TraceJson>,
}

impl JsonWriter<'_> {
    pub fn report(&self, report: &TestReport) -> ReportJson {
        let uses = |rules: &[(Rule, u64)]| -> Counts {
            rules.iter().map(|(rule, terms)| (rule.id.to_string(), *terms)).collect()
        };
        let theorems = report.theorems.iter();
        ReportJson {
            terms: report.terms,
            steps: report.steps,
            set_aside: report.set_aside,
            untyped: report.untyped,
            slips: report.slips,
            noted: report.noted,
            theorems: theorems.map(|(theorem, terms)| (theorem.name().into(), *terms)).collect(),
            reduction_rules: uses(&report.reduction_rules),
            typing_rules: uses(&report.typing_rules),
            counterexample: report.counterexample.as_ref().map(|it| self.counterexample(it)),
        }
    }

    fn counterexample(&self, found: &Counterexample) -> CounterexampleJson {
        let query = &found.query;
        CounterexampleJson {
            theorem: found.theorem.name(),
            context: self.written(|printer| printer.variables(query.context.entries())),
            term: self.written(|printer| printer.subject(&query.context, &query.term)),
            r#type: query.goal.as_ref().map(|ty| self.ty(ty)),
            reason: self.explanation(&found.reason),
            traces: found.traces.iter().map(|trace| self.trace(trace)).collect(),
        }
    }
}
