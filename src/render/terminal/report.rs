//! What `:test` found.

use super::Screen;
use crate::lang::calculus::Form;
use crate::lang::diagnostic::{Text, text};
use crate::lang::rule::Rule;
use crate::render::markup::Tone;
use crate::render::notation::INDENT;
use crate::render::sign;
use crate::render::wording::{counted, quoted};
use crate::theorem::{Counterexample, TestReport, TestTerms};

impl Screen<'_> {
    pub(super) fn test_report(&mut self, report: &TestReport) {
        if let Some(found) = &report.counterexample {
            return self.counterexample(found, report);
        }
        let terms = match report.asked {
            TestTerms::Random(_) => text![counted(report.terms, "random term")],
            TestTerms::UpTo(size) => text![counted(report.terms, "term"), " up to size ", size],
        };
        let steps = counted(report.steps, "step");
        self.paragraph(Tone::Heading, &text!["No counterexample in ", terms, " and ", steps]);
        let digits = report.terms.to_string().len();
        let rows = report.theorems.iter().map(|(theorem, terms)| {
            let statement = theorem.statement(report.calculus);
            (text![format!("{terms:>digits$} "), theorem.name()], text![statement])
        });
        self.table_of_texts(&rows.collect::<Vec<_>>(), INDENT);
        self.blank_line();
        self.coverage("Reduction", &report.reduction_rules);
        if report.typing_rules.iter().any(|(_, terms)| *terms > 0) {
            self.coverage("Typing", &report.typing_rules);
        }
        self.remarks(report);
    }

    fn coverage(&mut self, kind: &'static str, rules: &[(Rule, u64)]) {
        let unused = rules.iter().filter(|(_, terms)| *terms == 0);
        let unused: Vec<_> = unused.map(|(rule, _)| &rule.id).collect();
        let covered: Text = match (rules.len(), unused.len()) {
            (0, _) => return,
            (all, 0) => text!["all ", all],
            (all, missed) => text![all - missed, " of ", all, ". Not covered: ", quoted(unused)],
        };
        self.paragraph(Tone::Plain, &text![kind, " rules covered: ", covered, "."]);
    }

    fn remarks(&mut self, report: &TestReport) {
        let mut remarks =
            vec!["The numbers count the terms that each theorem applied to.".to_owned()];
        let counts = [
            (report.set_aside, "more term", "took too long to reduce"),
            (report.untyped, "more term", "needed a typing rule that is disabled"),
            (report.noted, "result", "would be printed with a note on the type"),
            (report.slips, "term", "met a known slip of the paper, which `--published` shows"),
        ];
        for (count, noun, remark) in counts.into_iter().filter(|(count, ..)| *count > 0) {
            remarks.push(format!("{} {remark}.", counted(count, noun)));
        }
        if report.calculus.has(Form::Quantum) && self.notation.scope.bases().count() <= 2 {
            remarks.push("Declare a `basis` to cover the rules of further bases.".to_owned());
        }
        self.note(&remarks.join(" "));
    }

    fn counterexample(&mut self, found: &Counterexample, report: &TestReport) {
        let Counterexample { theorem, query, reason, found_at, .. } = found;
        let verb = if found.is_certain() { " is" } else { " may be" };
        let title = text!["Term ", report.terms, verb, " a counterexample to ", theorem.name()];
        self.paragraph(Tone::Heading, &title);
        self.note(&format!("The claim is that {}.", theorem.statement(report.calculus)));
        self.blank_line();
        self.formula_after(self.row().skip(INDENT), |printer| {
            if !query.context.is_empty() {
                printer.variables(query.context.entries());
                printer.relation(sign::TURNSTILE);
            }
            printer.subject(&query.context, &query.term);
            query.goal.iter().for_each(|ty| printer.has_type(ty));
        });
        self.blank_line();
        for trace in &found.traces {
            self.trace(trace);
            self.blank_line();
        }
        self.explanation(reason);
        let size = query.term.plain().size();
        let mut remarks = Vec::new();
        if size < *found_at {
            remarks.push(format!("The term was shrunk from {found_at} symbols to {size}."));
        }
        if let TestTerms::UpTo(_) = report.asked {
            remarks.push("No smaller term fails.".to_owned());
        }
        if !found.traces.is_empty() {
            remarks.push("`:export FILE` writes the steps.".to_owned());
        }
        self.note(&remarks.join(" "));
    }
}
