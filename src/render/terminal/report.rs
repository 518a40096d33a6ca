//! What `:test` found.

use super::Screen;
use crate::lang::calculus::Form;
use crate::lang::diagnostic::{Text, text};
use crate::lang::rule::Rule;
use crate::render::markup::Tone;
use crate::render::notation::INDENT;
use crate::render::sign;
use crate::render::wording::counted;
use crate::theorem::{Counterexample, Report};

impl Screen<'_> {
    pub(super) fn test_report(&mut self, report: &Report) {
        if let Some(found) = &report.counterexample {
            return self.counterexample(found, report);
        }
        let (terms, steps) = (counted(report.terms, "random term"), counted(report.steps, "step"));
        self.paragraph(Tone::Heading, &text!["No counterexample in ", terms, " and ", steps]);
        let digits = report.terms.to_string().len();
        let rows = report.theorems.iter().map(|(theorem, terms)| {
            let statement = theorem.statement(report.calculus);
            (text![format!("{terms:>digits$} "), theorem.name()], text![statement])
        });
        self.table_of_texts(&rows.collect::<Vec<_>>(), INDENT);
        self.blank_line();
        self.coverage("Reduction", &report.reduction_rules);
        self.coverage("Typing", &report.typing_rules);
        self.remarks(report);
    }

    fn coverage(&mut self, kind: &'static str, rules: &[(Rule, u64)]) {
        let unused = rules.iter().filter(|(_, terms)| *terms == 0);
        let unused: Vec<_> = unused.map(|(rule, _)| format!("`{}`", rule.id)).collect();
        let covered: Text = match (rules.len(), unused.len()) {
            (0, _) => return,
            (all, 0) => text!["all ", all],
            (all, missed) => text![all - missed, " of ", all, ". Not covered: ", unused.join(", ")],
        };
        self.paragraph(Tone::Plain, &text![kind, " rules covered: ", covered, "."]);
    }

    fn remarks(&mut self, report: &Report) {
        let mut remarks =
            vec!["The numbers count the terms that each theorem applied to.".to_owned()];
        if report.set_aside > 0 {
            let terms = counted(report.set_aside, "more term");
            remarks.push(format!("{terms} took too long to reduce."));
        }
        if report.slips > 0 {
            let terms = counted(report.slips, "term");
            remarks.push(format!(
                "On {terms} a step lost the type through a known slip of the paper."
            ));
        }
        if report.calculus.has(Form::Quantum) && self.notation.scope.bases().count() <= 2 {
            remarks.push("Declare a `basis` to cover the rules of further bases.".to_owned());
        }
        self.note(&remarks.join(" "));
    }

    fn counterexample(&mut self, found: &Counterexample, report: &Report) {
        let Counterexample { theorem, query, reason, found_at } = found;
        let title = text!["Term ", report.terms, " is a counterexample to ", theorem.name()];
        self.paragraph(Tone::Heading, &title);
        self.note(&format!("The claim is that {}.", theorem.statement(report.calculus)));
        self.blank_line();
        let judgement = self.notation.indented(|printer| {
            if !query.context.is_empty() {
                printer.variables(query.context.entries());
                printer.relation(sign::TURNSTILE);
            }
            printer.subject(&query.context, &query.term);
            query.goal.iter().for_each(|ty| printer.has_type(ty));
        });
        self.hang(self.row().skip(INDENT), &judgement);
        self.blank_line();
        self.explanation(reason);
        let size = query.term.size();
        if size < *found_at {
            self.note(&format!("The term was shrunk from {found_at} symbols to {size}."));
        }
    }
}
