//! Typst. The few functions that it needs stand at the top of the file.

use super::Extent;
use super::diagram::{Diagram, Point, RADIUS};
use super::exhibit::{Exhibit, Row};
use super::label::{Label, Script};
use super::math::{self, Math};
use crate::render::lines::Line;
use crate::render::markup::Atom;
use crate::render::sign;
use crate::render::tree::{Node, Plan, Top};

const PAGE: &str = "#set page(paper: \"a4\", margin: 2cm)\n\
                    #set text(font: \"New Computer Modern\", size: 10pt)\n\n";
const FUNCTIONS: &str = include_str!("functions.typ");

struct Typst;

pub fn write(exhibit: &Exhibit, extent: Extent) -> String {
    let pieces = [
        if extent == Extent::Document { PAGE.into() } else { String::new() },
        FUNCTIONS.into(),
        exhibit.diagram.as_ref().map(diagram).unwrap_or_default(),
        rows(&exhibit.rows),
        exhibit.plan.as_ref().map(plan).unwrap_or_default(),
        rows(&exhibit.notes),
    ];
    pieces.concat()
}

fn equation(line: &Line) -> String {
    let formula = Typst::formula(line);
    match line.indent {
        _ if formula.is_empty() => "none".into(),
        0 => format!("${formula}$"),
        _ => format!("$#h({}em) {formula}$", line.indent_in_ems()),
    }
}

fn lines(lines: &[Line]) -> String {
    let equations: Vec<String> = lines.iter().map(equation).collect();
    match equations.as_slice() {
        [only] => only.clone(),
        _ => format!("({})", equations.join(", ")),
    }
}

fn rows(rows: &[Row]) -> String {
    let row = |row: &Row| {
        format!("  ({}, {}, {}),\n", equation(&row.lead), lines(&row.lines), equation(&row.reason))
    };
    match rows {
        [] => String::new(),
        _ => format!("\n#rows(\n{})\n", rows.iter().map(row).collect::<String>()),
    }
}

fn plan(plan: &Plan) -> String {
    let tree = |(part, root): (Option<usize>, &Node)| {
        let name = match part {
            Some(number) => format!("name: $𝒟_{number}$,"),
            None if plan.parts.is_empty() => String::new(),
            None => "name: $𝒟$,".into(),
        };
        format!("\n#tree({name}\n{})\n", node(root, 1))
    };
    plan.trees().map(tree).collect()
}

fn node(tree: &Node, depth: usize) -> String {
    let top = match &tree.top {
        Top::Nothing => String::new(),
        Top::Bar(label) => format!(", label: {}", equation(label)),
        Top::Dots(label) => format!(", label: {}, dash: \"dashed\"", equation(label)),
        Top::Caption(name) => format!(", caption: {}", equation(name)),
    };
    let (margin, conclusion) = ("  ".repeat(depth), lines(&tree.conclusion));
    let premises: String = tree.premises.iter().map(|premise| node(premise, depth + 1)).collect();
    let premises = if premises.is_empty() { premises } else { format!(",\n{premises}{margin}") };
    format!("{margin}infer({conclusion}{top}{premises}),\n")
}

fn diagram(diagram: &Diagram) -> String {
    let at = |point: Point| format!("({:.1}pt, {:.1}pt)", point.re, point.im);
    let mut picture = format!("\n#picture({},\n", at(diagram.size));
    for arrow in &diagram.arrows {
        let (curve, head) = (arrow.curve.map(at).join(", "), arrow.head.map(at).join(", "));
        picture += &format!("  edge(({curve}), ({head})),\n");
    }
    for arrow in &diagram.arrows {
        picture += &format!("  tag({}, {}),\n", at(arrow.label_at), equation(&arrow.label));
    }
    for (number, (centre, is_normal)) in (1..).zip(&diagram.vertices) {
        picture += &format!("  vertex({}, {RADIUS}pt, {is_normal})[{number}],\n", at(*centre));
    }
    picture + ")\n"
}

impl Math for Typst {
    const SPACE: &str = "thick";
    const NEGATION: &str = "class(\"unary\", -)";
    const NOTHING: &str = "";
    const REDEX: [&str; 2] = ["#mark($", "$);"];

    fn atom(atom: &Atom) -> String {
        match atom {
            Atom::Sign(sign) => sign.typst.into(),
            Atom::Name(name) => self::name(name.as_str()),
            Atom::General(name) => format!("bb({})", self::name(name.as_str())),
            Atom::Keyword(word) => format!("sans({})", string(word)),
            Atom::Digits(digits) => digits.clone(),
            Atom::Ket(symbols) => format!("ket({})", string(&symbols.replace('-', "−"))),
            Atom::Power(exponent) => format!("^({exponent})"),
            Atom::Index(index) => format!("_({index})"),
            Atom::Rule(rule) => {
                let label = Label::of(rule);
                let script = |(script, text): &(Script, String)| match script {
                    Script::Below => format!(", br: {}", string(text)),
                    Script::Above => format!(", tr: {}", string(text)),
                };
                let scripts: String = label.scripts.iter().map(script).collect();
                format!("attach(words({}){scripts})", string(&label.base))
            }
            Atom::Word(words) => format!("words({})", string(words)),
            Atom::Space => Self::SPACE.into(),
        }
    }

    /// Letters would form an identifier, and a dot would reach into what stands before it.
    fn would_merge(before: &str, after: &str) -> bool {
        before.ends_with(|last: char| last.is_alphanumeric() || last == '.')
            && after.starts_with(char::is_alphanumeric)
    }
}

fn name(name: &str) -> String {
    let (stem, subscript, primes) = math::parts(name);
    let is_letter =
        |letter: char| letter.is_ascii_alphabetic() || sign::greek_name(letter).is_some();
    let is_one_letter = stem.chars().count() == 1 && stem.chars().all(is_letter);
    let stem = if is_one_letter { stem.into() } else { format!("#name({});", string(stem)) };
    let subscript =
        if subscript.is_empty() { subscript } else { format!("_({})", string(&subscript)) };
    stem + primes + &subscript
}

fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
