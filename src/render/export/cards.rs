//! Rules as a paper sets them.

use unicode_normalization::UnicodeNormalization;

use super::layout::{Panel, PanelBuilder};
use crate::lang::rule::{Rule, Schema};
use crate::render::answer::RuleList;
use crate::render::markup::{Atom, Tone};
use crate::render::notation::{INDENT, Printer};
use crate::render::plain::{double_struck, is_subscript, is_superscript};
use crate::render::sign::{self, Sign};
use crate::render::tree::LayoutNode;
use crate::render::{wording, wrapped};

/// The space between two figures, as `Medium::Paper` counts.
const BETWEEN_FIGURES: usize = 60;

impl PanelBuilder<'_> {
    pub fn card(&mut self, rule: &Rule) {
        self.panels.push(Panel::Heading(format!("The rule {}", rule.id)));
        self.figures(std::slice::from_ref(rule));
        let mut rows = vec![self.notation.write(|printer| printer.words(&rule.meaning)).into()];
        let example = (rule.example)(self.notation.scope.calculus());
        if !example.is_empty() {
            rows.push(self.formula(|it| it.words_in(Tone::Faint, "Example:")).into());
        }
        let line = |line| self.formula(|printer| printer.words(&format!("`{line}`"))).into();
        rows.extend(example.lines().map(line));
        self.rows(&rows);
        self.repairs([rule]);
    }

    pub fn rules(&mut self, lists: &[RuleList]) {
        for RuleList { kind, group, rules } in lists {
            let group = group.map(|name| format!(": {name}")).unwrap_or_default();
            self.panels.push(Panel::Heading(format!("{kind}{group}")));
            self.figures(rules);
        }
        self.repairs(lists.iter().flat_map(|list| &list.rules));
    }

    fn repairs<'r>(&mut self, rules: impl IntoIterator<Item = &'r Rule>) {
        if rules.into_iter().any(|rule| rule.is_repair) {
            self.note(wording::REPAIR);
        }
    }

    /// Inferences stand side by side as far as they fit, and reductions under each other.
    fn figures(&mut self, rules: &[Rule]) {
        let (mut nodes, mut rows) = (Vec::new(), Vec::new());
        for rule in rules {
            let condition = rule.figure.condition.as_deref();
            match &rule.figure.schema {
                Schema::Inference { premises, conclusion } => {
                    nodes.push(self.inference(rule, premises, conclusion));
                }
                Schema::Reduction { redex, reduct } => rows.push(self.row(
                    |printer| printer.rule(rule),
                    |printer| {
                        printer.schema(redex);
                        printer.relation(sign::STEP);
                        printer.schema(reduct);
                        condition.inspect(|words| printer.remark(|it| it.condition(words)));
                    },
                )),
            }
        }
        let room = self.area.width + BETWEEN_FIGURES;
        let runs = wrapped(&nodes, room, |node| node.shape.width + BETWEEN_FIGURES);
        self.panels.extend(runs.into_iter().map(|run| Panel::Figures(run.to_vec())));
        self.rows(&rows);
    }

    /// The side condition stands beside the premises.
    fn inference(&self, rule: &Rule, premises: &[&str], conclusion: &str) -> LayoutNode {
        let schema = |text: &str| self.notation.write(|printer| printer.schema(text));
        let condition = rule.figure.condition.iter();
        let condition = condition.map(|it| self.notation.write(|printer| printer.words(it)));
        let above: Vec<_> = premises.iter().copied().map(schema).chain(condition).collect();
        let label = self.area.medium.line(self.notation.write(|printer| printer.rule(rule)));
        LayoutNode::figure(&above, label, &schema(conclusion), self.area)
    }
}

impl Printer<'_> {
    /// A formula of a rule's figure, which is plain text, as the symbols of mathematics.
    fn schema(&mut self, text: &str) {
        self.group(INDENT, |it| it.separated(text.split(' '), Self::gap, Self::schema_word));
    }

    fn schema_word(&mut self, mut word: &str) {
        let mut has_subscript = true;
        while let Some((mut length, atom)) = leading_atom(word) {
            // `π_ν`, where the letter is the basis.
            let basis = word.strip_prefix('_').and_then(leading_atom);
            let basis = basis
                .filter(|_| !has_subscript && !word[1..].starts_with(|it: char| it.is_ascii()));
            has_subscript = basis.is_some() || word[..length].ends_with(is_subscript);
            if let Some((more, basis)) = basis {
                self.put(sign::OPEN_SUBSCRIPT);
                self.put(basis);
                self.put(sign::CLOSE_SUBSCRIPT);
                length += more;
            } else {
                self.put(atom);
            }
            word = &word[length..];
        }
    }
}

/// The first symbol of a word of a figure, with its length in bytes.
fn leading_atom(word: &str) -> Option<(usize, Atom)> {
    let first = word.chars().next()?;
    let run = |from: usize, holds: fn(char) -> bool| {
        word.len() - word[from..].trim_start_matches(holds).len()
    };
    let in_ascii = [sign::PLUS, sign::EQUALS, sign::COMMA, sign::OPEN, sign::CLOSE, sign::OVER];
    let in_ascii = in_ascii.into_iter().find(|sign| word.starts_with(sign.unicode));
    let ket = word.strip_prefix('|').and_then(|rest| rest.split_once('⟩'));
    let capital = String::from_iter(std::iter::once(first).nfkc());
    let letters = run(0, |letter| letter.is_ascii_alphabetic());
    Some(match first {
        _ if let Some((symbols, _)) = ket.filter(|(symbols, _)| !symbols.contains('|')) => {
            (symbols.len() + "|⟩".len(), Atom::Ket(symbols.replace('−', "-")))
        }
        ':' => (1, if word == ":" { sign::COLON } else { sign::ANNOTATION }.into()),
        _ if let Some(sign) = in_ascii.or(Sign::leading(word)) => (sign.unicode.len(), sign.into()),
        _ if double_struck(&capital) == Some(first) => {
            (first.len_utf8(), Atom::General(capital.into()))
        }
        _ if letters > 1 => (letters, Atom::Word(word[..letters].into())),
        _ if first.is_alphabetic() && !is_subscript(first) && !is_superscript(first) => {
            let length = run(first.len_utf8(), |it| it == sign::VECTOR_ARROW || is_subscript(it));
            (length, Atom::Name(word[..length].into()))
        }
        _ => (first.len_utf8(), Atom::Word(first.into())),
    })
}
