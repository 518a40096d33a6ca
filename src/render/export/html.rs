//! One HTML page that loads nothing: subtrees fold, labels show their cards, traces are stepped.

use indexmap::IndexMap;

use super::diagram::{Diagram, Point, RADIUS};
use super::label::{Label, Script};
use super::layout::{ExportLayout, Panel};
use super::tabular::{TableRow, Tabular};
use crate::base::stack::deep;
use crate::lang::rule::{Rule, Schema};
use crate::reduce::trace::Granularity;
use crate::render::answer::Answer;
use crate::render::lines::{Line, Medium, in_ems};
use crate::render::markup::{Atom, Glyph, Tone};
use crate::render::notation::{Notation, Printer};
use crate::render::plain::Alphabet;
use crate::render::tree::{self, LayoutNode, Top};
use crate::render::{sign, wording};

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

const STEPPER: &str = "<nav><button id=\"first\">Start</button> <button id=\"back\">Back</button> \
    <button id=\"next\">Next</button> <button id=\"last\">All</button> <output></output>\
    <span id=\"calls\" hidden><button id=\"fold\">Fold calls</button> <button id=\"open\">Open calls</button></span></nav>\n";

pub struct Html<'a> {
    notation: Notation<'a>,
    /// The rules that the page shows, by id.
    rules: IndexMap<String, Rule>,
}

pub fn write(layout: &ExportLayout, notation: Notation) -> String {
    let (hint, controls) = match layout.subject.answer {
        Answer::Tree(..) => ("Click a judgement to fold what proves it. ", ""),
        Answer::Trace(trace) if trace.stages.iter().all(|it| it.inner.is_empty()) => {
            ("The arrow keys step through it. ", STEPPER)
        }
        Answer::Trace(_) => {
            ("The arrow keys step through it. Click ▸ to open a call, and ▾ to fold it. ", STEPPER)
        }
        _ => ("", ""),
    };
    let mut html = Html::new(notation);
    let body = html.panels(layout);
    let cards = html.cards();
    let labels = if cards.is_empty() { "" } else { "Click a rule's label to see the rule." };
    let (title, calculus) = (layout.subject.title(), notation.scope.calculus().name());
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title} in {calculus}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
         <header><h1>{title} in <code>{calculus}</code></h1>\n\
         <p>{hint}{labels}</p></header>\n{controls}\
         <main>\n{body}</main>\n{cards}<script>\n{SCRIPT}</script>\n</body>\n</html>\n"
    )
}

impl<'a> Html<'a> {
    pub fn new(notation: Notation<'a>) -> Html<'a> {
        Html { notation, rules: IndexMap::new() }
    }

    /// The card of each rule that it has shown.
    pub fn cards(&mut self) -> String {
        self.rules.clone().into_values().map(|rule| self.card(&rule)).collect()
    }

    /// An answer that can be exported, for a part of another page.
    #[cfg(any(feature = "web", test))]
    pub fn fragment(
        &mut self,
        answer: &Answer,
        width: usize,
        rows: Option<usize>,
    ) -> Option<String> {
        let subject = super::ExportSubject::of(answer)?;
        let area = tree::Area { width, ..super::layout::WINDOW };
        Some(self.panels(&ExportLayout::new(subject, self.notation, area, rows)))
    }

    fn panels(&mut self, layout: &ExportLayout) -> String {
        // A trace that was shown rule by rule starts with every call open.
        let is_open = matches!(layout.subject.answer, Answer::Trace(it) if it.granularity == Granularity::Rules);
        let panel = |panel: &Panel| match panel {
            Panel::Heading(title) => format!("<h2>{}</h2>\n", escaped(title)),
            Panel::Tabular(table) => {
                self.table(table, if table.is_matrix { "matrix" } else { "rows" }, false)
            }
            Panel::Steps(table) => self.table(table, layout.subject.kind, is_open),
            Panel::Part { number, root } => {
                let part = number.map(|number| Some(number).filter(|number| *number > 0));
                let name = part.map(|part| self.written(|printer| tree::heading(printer, part)));
                let (number, name) = (number.unwrap_or(0), name.unwrap_or_default());
                let root = self.node(root);
                format!(
                    "<figure id=\"part-{number}\"><figcaption>{name}</figcaption>\n{root}</figure>\n"
                )
            }
            Panel::Figures(roots) => {
                let roots: String = roots.iter().map(|root| self.node(root)).collect();
                format!("<figure class=\"figures\">\n{roots}</figure>\n")
            }
            Panel::Diagram(diagram) => self.diagram(diagram),
        };
        layout.panels.iter().map(panel).collect()
    }

    fn table(&mut self, table: &Tabular, class: &str, is_open: bool) -> String {
        let mut html = format!("<table class=\"{class}\">\n");
        table.rows.iter().for_each(|row| self.row(row, 0, is_open, &mut html));
        html + "</table>\n"
    }

    /// The steps of a call follow it, one level deeper.
    fn row(&mut self, row: &TableRow, depth: usize, is_open: bool, html: &mut String) {
        let mut cells: Vec<String> = row.cells.iter().map(|cell| self.lines(cell)).collect();
        if let (Some(first), false) = (cells.first_mut(), row.inner.is_empty()) {
            let button = format!(
                "<button class=\"fold\" aria-label=\"Steps\" aria-expanded=\"{is_open}\"></button>"
            );
            first.insert_str(0, &button);
        }
        if let (Some(last), Some(length)) = (cells.last_mut(), row.bar) {
            *last = format!("<span class=\"meter\" style=\"--length:{length:.3}\"></span>{last}");
        }
        let level = if depth == 0 {
            String::new()
        } else {
            format!(" data-depth=\"{depth}\" style=\"--depth:{depth}\"")
        };
        *html += &format!("<tr{level}><td>{}</td></tr>\n", cells.join("</td><td>"));
        row.inner.iter().for_each(|inner| deep(|| self.row(inner, depth + 1, is_open, html)));
    }

    fn node(&mut self, node: &LayoutNode) -> String {
        let link = |content: String| match node.part {
            Some(part) => format!("<a href=\"#part-{part}\">{content}</a>"),
            None => content,
        };
        let conclusion = self.lines(&node.conclusion);
        let (top, conclusion) = match &node.top {
            Top::Nothing => (String::new(), link(conclusion)),
            Top::Caption(name) => {
                (format!("<div class=\"caption\">{}</div>", link(self.line(name))), conclusion)
            }
            Top::Bar(label) | Top::Dots(label) => {
                let class = if matches!(node.top, Top::Dots(_)) { "bar open" } else { "bar" };
                let label = format!("<div class=\"label\">{}</div>", self.line(label));
                (format!("<div class=\"{class}\">{label}</div>"), conclusion)
            }
        };
        if node.premises.is_empty() {
            return format!(
                "<div class=\"node\">{top}<div class=\"conclusion\">{conclusion}</div></div>\n"
            );
        }
        let premises: String = node.premises.iter().map(|premise| self.node(premise)).collect();
        format!(
            "<div class=\"node\"><div class=\"premises\">\n{premises}</div>{top}\
             <button class=\"conclusion\" aria-expanded=\"true\">{conclusion}</button></div>\n"
        )
    }

    fn diagram(&mut self, diagram: &Diagram) -> String {
        let at = |point: Point| format!("{:.1},{:.1}", point.re, point.im);
        let (mut shapes, mut labels) = (String::new(), String::new());
        let placed = |point: Point, content: &str| {
            format!("<div style=\"--x:{:.1};--y:{:.1}\">{content}</div>\n", point.re, point.im)
        };
        for arrow in &diagram.arrows {
            let [start, first, second, end] = arrow.curve.map(at);
            shapes += &format!("<path d=\"M{start} C{first} {second} {end}\"/>");
            shapes += &format!("<polygon points=\"{}\"/>\n", arrow.head.map(at).join(" "));
            labels += &placed(arrow.label_at, &self.line(&arrow.label));
        }
        for (number, (centre, is_normal)) in (1..).zip(&diagram.vertices) {
            let (x, y, class) = (centre.re, centre.im, if *is_normal { "normal" } else { "" });
            shapes +=
                &format!("<circle class=\"{class}\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{RADIUS}\"/>");
            shapes += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\">{number}</text>\n");
        }
        let Point { re: width, im: height } = diagram.size;
        format!(
            "<div class=\"diagram\" style=\"--width:{width:.1}\">\
             <svg viewBox=\"0 0 {width:.1} {height:.1}\">\n{shapes}</svg>\n{labels}</div>\n"
        )
    }

    fn card(&mut self, rule: &Rule) -> String {
        let figure = match &rule.figure.schema {
            Schema::Inference { premises, conclusion } => {
                let premises = Vec::from_iter(premises.iter().copied().map(escaped));
                let condition = rule.figure.condition.as_ref();
                let condition = condition.map(|it| self.written(|printer| printer.condition(it)));
                format!(
                    "<span class=\"inference\"><span>{}</span><span>{}</span></span> {}",
                    premises.join("&emsp;&emsp;"),
                    escaped(conclusion),
                    condition.unwrap_or_default(),
                )
            }
            Schema::Reduction { .. } => self.written(|printer| printer.figure(&rule.figure)),
        };
        let repair = if rule.is_repair { wording::REPAIR } else { "" };
        format!(
            "<aside popover id=\"rule-{id}\"><h2>{label} <code>{id}</code></h2>\
             <p class=\"figure\">{figure}</p><p>{meaning} {repair}</p><pre>{example}</pre></aside>\n",
            id = rule.id,
            label = label(rule),
            meaning = self.written(|printer| printer.words(&rule.meaning)),
            example = escaped((rule.example)(self.notation.scope.calculus())),
        )
    }

    pub fn written(&mut self, content: impl FnOnce(&mut Printer<'a>)) -> String {
        self.line(&Medium::Paper.line(self.notation.write(content)))
    }

    pub fn lines(&mut self, lines: &[Line]) -> String {
        let line = |line: &Line| match line.indent {
            0 => self.line(line),
            _ => {
                let (indent, line) = (in_ems(line.indent), self.line(line));
                format!("<span style=\"margin-left:{indent}em\">{line}</span>")
            }
        };
        lines.iter().map(line).collect::<Vec<_>>().join("<br>")
    }

    pub fn line(&mut self, line: &Line) -> String {
        let mut html = String::new();
        for stretch in line.glyphs.chunk_by(|one, other| one.marks == other.marks) {
            let runs = stretch.chunk_by(|one, other| one.tone == other.tone);
            let runs: String = runs.map(|run| self.run(run)).collect();
            html += &if stretch[0].marks == 0 { runs } else { format!("<mark>{runs}</mark>") };
        }
        html
    }

    fn run(&mut self, run: &[Glyph]) -> String {
        let glyphs = run.iter().filter(|glyph| !glyph.is_backtick());
        let content: String = glyphs.map(|glyph| self.atom(&glyph.atom)).collect();
        match run[0].tone {
            Tone::Plain => content,
            tone => {
                format!("<span class=\"{}\">{content}</span>", format!("{tone:?}").to_lowercase())
            }
        }
    }

    fn atom(&mut self, atom: &Atom) -> String {
        match atom {
            Atom::Name(name) => format!("<i>{}</i>", escaped(name.as_str())),
            Atom::Sign(sign) if *sign == sign::OPEN_SUBSCRIPT => "<sub>".into(),
            Atom::Sign(sign) if *sign == sign::CLOSE_SUBSCRIPT => "</sub>".into(),
            Atom::Sign(sign) if *sign == sign::MINUS => "−".into(),
            Atom::Rule(rule) => {
                self.rules.entry(rule.id.to_string()).or_insert_with(|| rule.clone());
                format!("<button popovertarget=\"rule-{}\">{}</button>", &rule.id, label(rule))
            }
            atom => escaped(&Alphabet::Unicode.spell(atom)),
        }
    }
}

pub fn label(rule: &Rule) -> String {
    let label = Label::of(rule);
    let script = |(script, text): &(Script, String)| match script {
        Script::Below => format!("<sub>{}</sub>", escaped(text)),
        Script::Above => format!("<sup>{}</sup>", escaped(text)),
    };
    escaped(&label.base) + &label.scripts.iter().map(script).collect::<String>()
}

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
