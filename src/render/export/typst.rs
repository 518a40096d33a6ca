//! Typst. The few functions that it needs stand at the top of the file.

use super::diagram::{Diagram, Point, RADIUS};
use super::label::{Label, Script};
use super::layout::Panel;
use super::math::{self, Math};
use super::slides::{Sheets, Slide};
use super::tabular::{GUTTER, LONGEST_BAR, TableRow, Tabular};
use crate::render::lines::{Line, in_ems};
use crate::render::markup::Atom;
use crate::render::sign;
use crate::render::tree::{LayoutNode, Top};

const A4: &str = "#set page(paper: \"a4\", margin: 2cm)\n";
const SLIDE: &str = "#set page(width: 160mm, height: 90mm, margin: (x: 6mm, y: 4mm))\n";
const FONT: &str = "#set text(font: \"New Computer Modern\", size: 10pt)\n\n";
const FUNCTIONS: &str = include_str!("functions.typ");

struct Typst;

pub fn write(sheets: &Sheets, is_fragment: bool) -> String {
    let (page, calls): (_, Vec<String>) = match sheets {
        Sheets::Pages(layout) => (A4, layout.on_pages().iter().map(panel).collect()),
        Sheets::Slides(slides) => (SLIDE, slides.iter().map(slide).collect()),
    };
    let setup = if is_fragment { String::new() } else { [page, FONT].concat() };
    calls.iter().fold(setup + FUNCTIONS, |file, call| file + "\n#" + call + "\n")
}

/// A trace starts at the top, so that its steps keep their places as more follow.
fn slide(slide: &Slide) -> String {
    let place = if matches!(slide.panels[..], [Panel::Part { .. }]) { "horizon" } else { "top" };
    let panels: String = slide.panels.iter().map(|own| panel(own) + ",\n").collect();
    format!("slide({}, {place},\n{panels})", string(&slide.title))
}

fn panel(panel: &Panel) -> String {
    match panel {
        Panel::Heading(title) => {
            format!("block(sticky: true, above: 1.6em, below: 0.6em, strong({}))", string(title))
        }
        Panel::Tabular(table) | Panel::Steps(table) => tabular(table),
        Panel::Part { number, root } => {
            let name = match number {
                None => String::new(),
                Some(0) => "name: $𝒟$,".into(),
                Some(number) => format!("name: $𝒟_{number}$,"),
            };
            format!("tree({name}\n{})", node(root, 1))
        }
        Panel::Figures(roots) => {
            format!("tree(\n{})", String::from_iter(roots.iter().map(|root| node(root, 1))))
        }
        Panel::Diagram(picture) => diagram(picture),
    }
}

fn equation(line: &Line) -> String {
    let formula = Typst::formula(line);
    match line.indent {
        _ if formula.is_empty() => "none".into(),
        0 => format!("${formula}$"),
        _ => format!("$#h({}em) {formula}$", in_ems(line.indent)),
    }
}

fn lines(lines: &[Line]) -> String {
    let equations: Vec<String> = lines.iter().map(equation).collect();
    match equations.as_slice() {
        [only] => only.clone(),
        _ => format!("({})", equations.join(", ")),
    }
}

fn tabular(table: &Tabular) -> String {
    let row = |row: TableRow| {
        let cell = |lines: &Vec<Line>| lines.first().map_or("none".into(), equation);
        let mut cells: Vec<String> = row.cells.iter().map(cell).collect();
        if let (Some(last), Some(length)) = (cells.last_mut(), row.bar) {
            let (length, room) = (length * in_ems(LONGEST_BAR), in_ems(LONGEST_BAR + GUTTER));
            *last = format!("meter({length:.2}em, {room}em) + {last}");
        }
        format!("  ({}),\n", cells.join(", "))
    };
    let rows: String = table.lines().map(row).collect();
    if table.is_matrix {
        return format!("matrix({},\n{rows})", table.rows.first().map_or(0, TableRow::height));
    }
    let widths = Vec::from_iter(table.widths.iter().map(|width| format!("{}em", in_ems(*width))));
    format!("rows(({}),\n{rows})", widths.join(", "))
}

fn node(tree: &LayoutNode, depth: usize) -> String {
    let top = match &tree.top {
        Top::Nothing => String::new(),
        Top::Bar(label) => format!(", label: {}", equation(label)),
        Top::Dots(label) => format!(", label: {}, dash: \"dashed\"", equation(label)),
        Top::Caption(name) => format!(", caption: {}", equation(name)),
    };
    let top = top + if tree.is_hidden { ", hidden: true" } else { "" };
    let (margin, conclusion) = ("  ".repeat(depth), lines(&tree.conclusion));
    let premises: String = tree.premises.iter().map(|premise| node(premise, depth + 1)).collect();
    let premises = if premises.is_empty() { premises } else { format!(",\n{premises}{margin}") };
    format!("{margin}infer({conclusion}{top}{premises}),\n")
}

fn diagram(diagram: &Diagram) -> String {
    let at = |point: Point| format!("({:.1}pt, {:.1}pt)", point.re, point.im);
    let mut picture = format!("picture({},\n", at(diagram.size));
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
    picture + ")"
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
            Atom::General(name) => match math::parts(name.as_str()).0.as_bytes() {
                [b'A'..=b'Z'] => format!("bb({})", self::name(name.as_str())),
                _ => format!("#strong(name({}));", string(&name.as_str().replace('\'', "′"))),
            },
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
            Atom::Word(words) => format!("#words({});", string(words)),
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
    let stem = match stem.strip_suffix(sign::VECTOR_ARROW) {
        Some(letter) if letter.chars().map(is_letter).eq([true]) => {
            format!("arrow({letter}){primes}")
        }
        _ if is_one_letter => [stem, primes].concat(),
        // Typst draws no prime on a box.
        _ => format!("#name({});", string(&(stem.to_owned() + &"′".repeat(primes.len())))),
    };
    let subscript =
        if subscript.is_empty() { subscript } else { format!("_({})", string(&subscript)) };
    stem + &subscript
}

pub fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
