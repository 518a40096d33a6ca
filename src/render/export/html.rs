//! One HTML page that loads nothing: subtrees fold, labels show their cards, traces are stepped.

use indexmap::IndexMap;

use super::diagram::{Diagram, Point, RADIUS};
use super::exhibit::{Exhibit, Row, Subject};
use super::label::{Label, Script};
use crate::lang::rule::{Rule, Schema};
use crate::render::lines::{Line, Medium};
use crate::render::markup::{Atom, Glyph, Tone};
use crate::render::notation::{Notation, Printer};
use crate::render::plain::Alphabet;
use crate::render::tree::{self, Node, Plan, Top};
use crate::render::{sign, wording};

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

const STEPPER: &str = "<nav><button id=\"first\">Start</button> <button id=\"back\">Back</button> \
    <button id=\"next\">Next</button> <button id=\"last\">All</button> <output></output></nav>\n";

struct Html<'a> {
    notation: Notation<'a>,
    /// The rules that the page shows, by id.
    rules: IndexMap<String, Rule>,
}

pub fn write(exhibit: &Exhibit, notation: Notation) -> String {
    let (title, hint, controls) = match exhibit.subject {
        Subject::Tree(_) => ("Derivation", "Click a judgement to fold what proves it. ", ""),
        Subject::Chain(_) => ("Chain of types", "", ""),
        Subject::Trace(_) => ("Reduction", "The arrow keys step through it. ", STEPPER),
        Subject::Graph(_) => ("Reduction graph", "", ""),
    };
    let mut html = Html { notation, rules: IndexMap::new() };
    let body = [
        exhibit.diagram.as_ref().map(|diagram| html.diagram(diagram)).unwrap_or_default(),
        html.rows(&exhibit.rows, exhibit.subject.kind()),
        exhibit.plan.as_ref().map(|plan| html.plan(plan)).unwrap_or_default(),
        html.rows(&exhibit.notes, "notes"),
    ];
    let cards: String = html.rules.clone().into_values().map(|rule| html.card(&rule)).collect();
    let (body, calculus) = (body.concat(), notation.scope.calculus().name());
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title} in {calculus}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
         <header><h1>{title} in <code>{calculus}</code></h1>\n\
         <p>{hint}Click a rule's label to see the rule.</p></header>\n{controls}\
         <main>\n{body}</main>\n{cards}<script>\n{SCRIPT}</script>\n</body>\n</html>\n"
    )
}

impl<'a> Html<'a> {
    fn rows(&mut self, rows: &[Row], class: &str) -> String {
        let row = |row: &Row| {
            let cells = [self.line(&row.lead), self.lines(&row.lines), self.line(&row.reason)];
            format!("<tr><td>{}</td></tr>\n", cells.join("</td><td>"))
        };
        match rows.iter().map(row).collect::<String>() {
            rows if rows.is_empty() => rows,
            rows => format!("<table class=\"{class}\">\n{rows}</table>\n"),
        }
    }

    fn plan(&mut self, plan: &Plan) -> String {
        let tree = |(part, root): (Option<usize>, &Node)| {
            let name = match plan.parts.is_empty() {
                true => String::new(),
                false => self.written(|printer| tree::heading(printer, part)),
            };
            let (number, root) = (part.unwrap_or(0), self.node(root));
            format!(
                "<figure id=\"part-{number}\"><figcaption>{name}</figcaption>\n{root}</figure>\n"
            )
        };
        plan.trees().map(tree).collect()
    }

    fn node(&mut self, node: &Node) -> String {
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
                let premises: Vec<String> =
                    premises.iter().map(|premise| escaped(premise)).collect();
                let condition = rule
                    .figure
                    .condition
                    .as_ref()
                    .map(|it| self.written(|printer| printer.condition(it)));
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

    fn written(&mut self, content: impl FnOnce(&mut Printer<'a>)) -> String {
        self.line(&Medium::Paper.line(self.notation.write(content)))
    }

    fn lines(&mut self, lines: &[Line]) -> String {
        let line = |line: &Line| match line.indent {
            0 => self.line(line),
            _ => {
                let (indent, line) = (line.indent_in_ems(), self.line(line));
                format!("<span style=\"margin-left:{indent}em\">{line}</span>")
            }
        };
        lines.iter().map(line).collect::<Vec<_>>().join("<br>")
    }

    fn line(&mut self, line: &Line) -> String {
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

fn label(rule: &Rule) -> String {
    let label = Label::of(rule);
    let script = |(script, text): &(Script, String)| match script {
        Script::Below => format!("<sub>{}</sub>", escaped(text)),
        Script::Above => format!("<sup>{}</sup>", escaped(text)),
    };
    escaped(&label.base) + &label.scripts.iter().map(script).collect::<String>()
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
