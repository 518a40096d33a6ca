//! Answers as HTML for the page in a browser, where a click can ask the interpreter for more.
//! src/web/page/figures.ts says what each `data-` attribute does.

mod folds;
mod pages;
mod painted;
mod steps;
mod trees;

pub use folds::{Fold, Folds};
pub use painted::painted;

use super::Renderer;
use super::answer::Answer;
use super::export::{Html, escaped, rule_label};
use super::lines::Medium;
use super::markup::Markup;
use super::notation::{Notation, Printer};
use super::terminal::{LEAST_ROOM, SHOW_ALL};
use super::wording;
use crate::lang::rule::Rule;

/// The pieces of markup allowed to a formula for each row that `:set show` allows to a table.
const ROOM_FOR_A_ROW: usize = 16;

/// Writes the HTML of one reply.
pub struct ReplyHtml<'a> {
    renderer: Renderer<'a>,
    notation: Notation<'a>,
    html: Html<'a>,
    folds: &'a mut Folds,
    /// As [`Medium::Paper`] counts.
    width: usize,
    is_shortened: bool,
}

impl<'a> ReplyHtml<'a> {
    pub fn new(renderer: Renderer<'a>, ems: usize, folds: &'a mut Folds) -> ReplyHtml<'a> {
        let room = |rows: usize| rows.saturating_mul(ROOM_FOR_A_ROW).max(LEAST_ROOM);
        let notation = renderer.notation(renderer.style.show.map(room));
        let width = Medium::Paper.columns(2 * ems.clamp(12, 200));
        ReplyHtml {
            renderer,
            notation,
            html: Html::new(notation),
            folds,
            width,
            is_shortened: false,
        }
    }

    /// What has no richer form is shown as the terminal shows it. `is_proof` is for the tree whose
    /// goals the prover is waiting on.
    pub fn answer(&mut self, answer: &Answer, is_proof: bool) -> String {
        let style = self.renderer.style;
        let rich = match answer {
            Answer::Tree(_, options) if (style.outline || options.is_flat) && !is_proof => None,
            _ if style.ascii => None,
            Answer::Tree(tree, options) => {
                Some(self.tree(tree, options.height, is_proof) + &self.caveats(answer))
            }
            Answer::Trace(trace) => Some(self.trace(trace) + &self.caveats(answer)),
            Answer::Position(position) => Some(self.position(position)),
            Answer::Page(blocks) => Some(self.page(blocks)),
            Answer::Circuit(circuit) => Some(self.renderer.circuit_svg(circuit)),
            _ => self.html.fragment(answer, self.width, style.show).map(|it| frame(&it)),
        };
        rich.unwrap_or_else(|| painted(&self.renderer.answer(answer)))
    }

    /// Buttons for those replies to a dialogue that are one word, and for the rules that it takes.
    pub fn controls(&mut self, replies: &[(&str, &str)], rules: &[Rule], goal: usize) -> String {
        let rule = |rule: &Rule| {
            let title = self.plain(|printer| printer.figure(&rule.figure));
            sender(&rule.id, &format!("{}: {title}", rule.id), &rule_label(rule))
        };
        let rules: String = rules.iter().map(rule).collect();
        let words = replies.iter().filter(|(usage, _)| !usage.contains(char::is_uppercase));
        let words = words.filter_map(|(usage, effect)| {
            let word = usage.split(' ').next()?;
            let title = format!("{usage}: {effect}").replace('`', "");
            word.chars().all(char::is_alphabetic).then(|| sender(word, &title, word))
        });
        let words: String = words.collect();
        format!("<div>{words}</div><div class=\"rules\" data-chosen=\"{goal}\">{rules}</div>")
    }

    /// Adds the cards of the rules that it has shown.
    pub fn finish(mut self, mut content: String) -> String {
        if self.is_shortened {
            content += &self.note(&format!("`…` stands for what is too long; {SHOW_ALL}"));
        }
        content + &self.html.cards()
    }

    fn caveats(&mut self, answer: &Answer) -> String {
        let caveats = wording::caveats(answer, self.renderer.scope);
        caveats.iter().map(|words| self.note(words)).collect()
    }

    fn note(&mut self, words: &str) -> String {
        format!("<p class=\"faint\">{}</p>", self.html.written(|printer| printer.words(words)))
    }

    /// A formula in lines, with so many average characters beside it.
    fn formula(&mut self, beside: usize, content: impl FnOnce(&mut Printer<'a>)) -> String {
        let markup = self.notation.indented(content);
        self.set(&markup, beside)
    }

    fn set(&mut self, markup: &Markup, beside: usize) -> String {
        self.is_shortened |= markup.shortened.is_some();
        self.html.lines(&Medium::Paper.lines(markup, self.room(beside)))
    }

    fn room(&self, beside: usize) -> usize {
        self.width.saturating_sub(Medium::Paper.columns(beside)).max(self.width * 2 / 3)
    }

    fn plain(&self, content: impl FnOnce(&mut Printer<'a>)) -> String {
        self.notation.line(self.renderer.alphabet(), content)
    }

    /// The attribute by which the page asks for what is folded.
    fn fold(&mut self, fold: Fold) -> String {
        format!("data-open=\"{}\"", self.folds.keep(self.renderer.scope, fold))
    }
}

/// Scrolls sideways where it is too wide.
fn frame(content: &str) -> String {
    format!("<div class=\"frame\">{content}</div>")
}

/// A button that runs a line.
fn sender(line: &str, title: &str, label: &str) -> String {
    let (line, title) = (escaped(line), escaped(title));
    format!("<button class=\"plain\" data-send=\"{line}\" title=\"{title}\">{label}</button>")
}
