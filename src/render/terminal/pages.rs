//! Help, listings, the table of rules and the card of one rule.

use super::Screen;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::rule::{Rule, Schema};
use crate::render::answer::{Block, RuleList};
use crate::render::lines::{Line, widest};
use crate::render::markup::{Atom, Tone};
use crate::render::notation::{INDENT, Printer};
use crate::render::plain::Alphabet;
use crate::render::{sign, wording};

impl Screen<'_> {
    pub(super) fn page(&mut self, blocks: &[Block]) {
        let mut follows_heading = false;
        for block in blocks {
            if !follows_heading {
                self.blank_line();
            }
            follows_heading = matches!(block, Block::Heading(_) | Block::Gap);
            match block {
                Block::Heading(title) => self.paragraph(Tone::Heading, title),
                Block::Paragraph(words) => self.paragraph(Tone::Plain, words),
                Block::Code(source) => self.code(source, INDENT),
                Block::Typed(line) => self.code(line, 0),
                Block::Gap => self.output.push('\n'),
                Block::Table(rows) => self.table_of_texts(rows, INDENT),
            }
        }
    }

    /// A line that is too long goes on further in, as a script may.
    fn code(&mut self, source: &str, margin: usize) {
        for line in source.lines() {
            let line = self.alphabet.source(&line.replace('\t', "    "));
            let words = line.trim_start();
            let indent = (margin + line.len() - words.len()).min(self.style.width / 2);
            let markup = self.notation.write(|printer| {
                printer.group(2 * INDENT, |printer| {
                    printer.separated(words.split(' '), Printer::gap, |it, word| {
                        it.put(Atom::Name(word.into()))
                    });
                });
            });
            self.hang(self.row().skip(indent), &markup);
        }
    }

    /// A diagnostic that is an answer, and so points at nothing.
    pub(super) fn explanation(&mut self, reason: &Diagnostic) {
        self.paragraph(Tone::Plain, &reason.message);
        let labels = reason.labels.iter().map(|(_, label)| label);
        for line in labels.chain(&reason.notes).chain(&reason.help) {
            let line = self.toned(Tone::Plain, line);
            if !line.is_empty() {
                self.hang(self.row().skip(INDENT), &line);
            }
        }
    }

    pub(super) fn rules(&mut self, groups: &[RuleList]) {
        let rules = || groups.iter().flat_map(|list| &list.rules);
        let longest = rules().map(|rule| rule.id.len()).max().unwrap_or(0);
        for RuleList { kind, group, rules } in groups {
            self.blank_line();
            let group = group.map(|name| text![": ", name]);
            self.paragraph(Tone::Heading, &text![*kind, group.unwrap_or_default()]);
            let row = |rule: &Rule| {
                let name =
                    self.notation.write(|printer| self.rule_name(printer, rule, longest + 2));
                let figure = self.notation.indented(|printer| {
                    printer.figure(&rule.figure);
                    self.if_off(printer, rule);
                });
                (name, figure)
            };
            self.table(&rules.iter().map(row).collect::<Vec<_>>(), INDENT);
        }
        self.blank_line();
        let repairs = if rules().any(|rule| rule.is_repair) { wording::REPAIR } else { "" };
        self.note(format!("`:rule NAME` explains a rule. {repairs}").trim_end());
    }

    /// The id, then the label at a column; in ASCII the label is the id.
    fn rule_name(&self, printer: &mut Printer, rule: &Rule, column: usize) {
        if self.alphabet == Alphabet::Unicode {
            printer.put_in(Tone::Code, Atom::Word(format!("{:column$}", rule.id)));
        }
        printer.rule(rule);
    }

    pub(super) fn card(&mut self, rule: &Rule) {
        let title = self.notation.indented(|printer| {
            self::title(printer, rule);
            self.if_off(printer, rule);
        });
        self.hang(self.row(), &title);
        self.blank_line();
        match &rule.figure.schema {
            Schema::Inference { premises, conclusion } => {
                self.inference(rule, premises, conclusion);
                if let Some(condition) = &rule.figure.condition {
                    let words = self.notation.write(|printer| printer.condition(condition));
                    self.hang(self.row().skip(INDENT), &words);
                }
            }
            Schema::Reduction { .. } => {
                self.formula_after(self.row().skip(INDENT), |printer| printer.figure(&rule.figure));
            }
        }
        self.blank_line();
        self.paragraph(Tone::Plain, &text![&rule.meaning]);
        if rule.is_repair {
            self.note(wording::REPAIR);
        }
        let example = (rule.example)(self.notation.scope.calculus());
        if !example.is_empty() {
            self.blank_line();
            self.paragraph(Tone::Heading, &text!["Example"]);
            self.code(example, INDENT);
        }
    }

    fn if_off(&self, printer: &mut Printer, rule: &Rule) {
        if !self.notation.scope.switches().is_on(&rule.id) {
            printer.remark(|printer| printer.words_in(Tone::Bad, "(switched off)"));
        }
    }

    /// Premises side by side, or under each other where they do not fit, over a bar.
    fn inference(&mut self, rule: &Rule, premises: &[&str], conclusion: &str) {
        let label = self.cell(|printer| printer.rule(rule));
        let room = self.style.width.saturating_sub(INDENT + 1 + label.width);
        let set = |formula: &str| self.notation.indented(|printer| printer.words(formula));
        let mut above = self.medium.lines(&set(&premises.join("    ")), room);
        if above.len() > 1 || premises.is_empty() {
            above = premises.iter().flat_map(|it| self.medium.lines(&set(it), room)).collect();
        }
        let below = self.medium.lines(&set(conclusion), room);
        let width = widest(&above).max(widest(&below));
        let centred = |lines: &[Line]| -> Vec<_> {
            let margin = self.row().skip(INDENT + (width - widest(lines)) / 2);
            lines.iter().map(|line| margin.clone().line(line)).collect()
        };
        let bar = self.row().skip(INDENT).draw(Tone::Faint, ("─", "-"), width).skip(1).then(&label);
        for row in [centred(&above), vec![bar], centred(&below)].concat() {
            self.print_folded(&row);
        }
    }
}

fn title(printer: &mut Printer, rule: &Rule) {
    printer.put_in(Tone::Heading, Atom::Word(rule.id.to_string()));
    if rule.is_repair {
        printer.put_in(Tone::Heading, sign::REPAIR);
    }
    if matches!(rule.figure.schema, Schema::Reduction { .. }) && rule.label != rule.id {
        printer.remark(|printer| {
            printer.words("shown as ");
            printer.rule(rule);
        });
    }
}
