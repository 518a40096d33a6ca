//! LaTeX, with ebproof for trees. It is pure ASCII, so pdflatex reads it.

use unicode_normalization::UnicodeNormalization;

use super::Extent;
use super::diagram::{Diagram, Point, RADIUS};
use super::exhibit::{self, Exhibit, Row};
use super::math::{self, Math};
use crate::lang::term::Sort;
use crate::render::lines::Line;
use crate::render::markup::Atom;
use crate::render::plain::{is_subscript, is_superscript};
use crate::render::sign::{self, Sign};
use crate::render::tree::{Node, Plan, Top};

const MACROS: &str = include_str!("macros.tex");

/// TeX holds a whole alignment in memory.
const ROWS_IN_AN_ALIGNMENT: usize = 200;

struct Latex;

pub fn write(exhibit: &Exhibit, extent: Extent) -> String {
    let mut packages = String::from("amsmath,amssymb,stmaryrd,graphicx,xcolor");
    packages += if exhibit.plan.is_some() { ",ebproof" } else { "" };
    packages += if exhibit.diagram.is_some() { ",tikz" } else { "" };
    let body = [
        exhibit.diagram.as_ref().map(diagram).unwrap_or_default(),
        rows(&exhibit.rows, exhibit.width),
        exhibit.plan.as_ref().map(plan).unwrap_or_default(),
        rows(&exhibit.notes, exhibit.width),
    ];
    let body = body.concat();
    match extent {
        Extent::Fragment => format!("% Needs \\usepackage{{{packages}}}\n{MACROS}\n{body}"),
        Extent::Document => format!(
            "\\documentclass{{article}}\n\\usepackage[a4paper,margin=2cm]{{geometry}}\n\
             \\usepackage{{{packages}}}\n{MACROS}\\pagestyle{{empty}}\n\n\
             \\begin{{document}}\n{body}\\end{{document}}\n"
        ),
    }
}

fn rows(rows: &[Row], width: usize) -> String {
    let room = exhibit::room(rows, width);
    let share = room as f64 / width as f64;
    let cell = |line: &Line| match line.width * 3 > room * 2 {
        true => format!("\\lamketfit[{share:.2}]{{${}$}}", indented(line)),
        false => indented(line),
    };
    let row = |row: &Row| {
        let mut lines: Vec<String> = row.lines.iter().map(cell).collect();
        if let (Some(first), false) = (lines.first_mut(), row.reason.glyphs.is_empty()) {
            *first += &format!(" &\\qquad& {}", Latex::formula(&row.reason));
        }
        let lead =
            if row.lead.glyphs.is_empty() { String::new() } else { Latex::formula(&row.lead) };
        format!("  {lead}\\;\\; & {}", lines.join(" \\\\\n  & "))
    };
    let alignment = |rows: &[Row]| {
        let rows: Vec<String> = rows.iter().map(row).collect();
        let rows = rows.join(" \\\\\n");
        format!("{{\\allowdisplaybreaks\\begin{{alignat*}}{{2}}\n{rows}\n\\end{{alignat*}}}}%\n")
    };
    rows.chunks(ROWS_IN_AN_ALIGNMENT).map(alignment).collect()
}

fn indented(line: &Line) -> String {
    match line.indent {
        0 => Latex::formula(line),
        _ => format!("\\hspace{{{}em}}{}", line.indent_in_ems(), Latex::formula(line)),
    }
}

fn plan(plan: &Plan) -> String {
    let tree = |(part, root): (Option<usize>, &Node)| {
        let name = match part {
            Some(number) => format!("\\mathcal{{D}}_{{{number}}} =\\; "),
            None if plan.parts.is_empty() => String::new(),
            None => "\\mathcal{D} =\\; ".into(),
        };
        let steps = node(root, 1);
        format!(
            "\\begin{{center}}\\lamketfit{{${name}\\begin{{prooftree}}\n{steps}\
             \\end{{prooftree}}$}}\\end{{center}}\n"
        )
    };
    plan.trees().map(tree).collect()
}

fn node(tree: &Node, depth: usize) -> String {
    let conclusion = match tree.conclusion.as_slice() {
        [line] => Latex::formula(line),
        lines => {
            let lines: Vec<String> = lines.iter().map(indented).collect();
            format!("\\begin{{array}}[b]{{@{{}}l@{{}}}} {} \\end{{array}}", lines.join(" \\\\ "))
        }
    };
    let count = tree.premises.len();
    let command = match &tree.top {
        Top::Nothing => "\\hypo".into(),
        Top::Bar(label) => format!("\\infer{count}[${}$]", Latex::formula(label)),
        Top::Dots(label) => format!("\\infer[dashed]{count}[${}$]", Latex::formula(label)),
        Top::Caption(name) => format!("\\hypo{{{}}} \\infer[no rule]1", Latex::formula(name)),
    };
    let premises: String = tree.premises.iter().map(|premise| node(premise, depth + 1)).collect();
    format!("{premises}{}{command}{{{conclusion}}}\n", "  ".repeat(depth))
}

fn diagram(diagram: &Diagram) -> String {
    let at = |point: Point| format!("({:.1},{:.1})", point.re, point.im);
    let mut picture =
        String::from("\\begin{center}\\lamketfit{\\begin{tikzpicture}[x=1pt,y=-1pt]\n");
    for arrow in &diagram.arrows {
        let [start, first, second, end] = arrow.curve.map(at);
        picture += &format!("  \\draw {start} .. controls {first} and {second} .. {end};\n");
        picture += &format!("  \\fill {} -- cycle;\n", arrow.head.map(at).join(" -- "));
    }
    for arrow in &diagram.arrows {
        let (place, label) = (at(arrow.label_at), Latex::formula(&arrow.label));
        picture +=
            &format!("  \\node[fill=white,inner sep=1pt] at {place} {{\\small${label}$}};\n");
    }
    for (number, (centre, is_normal)) in (1..).zip(&diagram.vertices) {
        let (style, centre) = (if *is_normal { "[double]" } else { "" }, at(*centre));
        picture += &format!("  \\draw{style} {centre} circle ({RADIUS}pt) node {{{number}}};\n");
    }
    picture + "\\end{tikzpicture}}\\end{center}\n"
}

impl Math for Latex {
    const SPACE: &str = r"\ ";
    const NEGATION: &str = "{-}";
    const NOTHING: &str = "{}";
    const REDEX: [&str; 2] = [r"\lamketmark{", "}"];

    fn atom(atom: &Atom) -> String {
        match atom {
            Atom::Sign(sign) => sign.latex.into(),
            Atom::Name(name) => self::name(name.as_str(), Sort::Unit),
            Atom::General(name) => self::name(name.as_str(), Sort::General),
            Atom::Keyword(word) => format!("\\mathsf{{{word}}}"),
            Atom::Digits(digits) => digits.clone(),
            Atom::Ket(symbols) => {
                let symbol = |symbol: char| match symbol {
                    '+' | '-' => format!("{{{symbol}}}"),
                    _ if symbol.is_ascii_alphanumeric() => symbol.into(),
                    _ => format!("\\text{{{}}}", text(&symbol.to_string())),
                };
                format!("{{|{}\\rangle}}", symbols.chars().map(symbol).collect::<String>())
            }
            Atom::Power(exponent) => format!("^{{{exponent}}}"),
            Atom::Index(index) => format!("_{{{index}}}"),
            Atom::Rule(rule) => format!("{{{}}}", rule.latex),
            Atom::Word(words) => format!("\\text{{{}}}", text(words)),
            Atom::Space => Self::SPACE.into(),
        }
    }

    fn would_merge(before: &str, after: &str) -> bool {
        before.starts_with('\\')
            && before.ends_with(|last: char| last.is_ascii_alphabetic())
            && after.starts_with(|first: char| first.is_ascii_alphabetic())
    }
}

/// A general type variable is double-struck or bold, and any other name is italic.
fn name(name: &str, sort: Sort) -> String {
    let (stem, subscript, primes) = math::parts(name);
    let mut letters = stem.chars();
    let is_capitals = stem.bytes().all(|byte| byte.is_ascii_uppercase());
    let mut written = match (letters.next(), letters.next()) {
        _ if sort == Sort::General && is_capitals => format!("\\mathbb{{{stem}}}"),
        _ if sort == Sort::General => format!("\\textbf{{{}}}", text(stem)),
        (Some(letter), None) if letter.is_ascii_alphabetic() => stem.into(),
        (Some(letter), None) if let Some(greek) = greek(letter) => greek,
        _ if stem.bytes().all(|byte| byte.is_ascii_alphanumeric()) => format!("\\mathit{{{stem}}}"),
        _ => format!("\\textit{{{}}}", text(stem)),
    };
    if !subscript.is_empty() {
        written += &format!("_{{\\text{{{}}}}}", text(&subscript));
    }
    written + primes
}

/// TeX has no commands for the Greek letters that look like Latin ones.
fn greek(letter: char) -> Option<String> {
    let mut twins = "ΑΒΕΖΗΙΚΜΝΟΡΤΧο".chars().zip("ABEZHIKMNOPTXo".chars());
    match twins.find(|(greek, _)| *greek == letter) {
        Some((_, latin)) => Some(latin.into()),
        None => sign::greek_name(letter).map(|name| format!("\\{name}")),
    }
}

/// Any text, for text mode.
fn text(words: &str) -> String {
    words.chars().map(character).collect()
}

fn character(symbol: char) -> String {
    let in_math = |math: &str| format!("\\ensuremath{{{math}}}");
    let known = || {
        let sign = Sign::leading(&symbol.to_string()).map(|sign| sign.latex);
        sign.or(sign::in_prose(symbol).map(|(_, latex)| latex)).map(String::from).or(greek(symbol))
    };
    match symbol {
        '#' | '$' | '%' | '&' | '_' => format!("\\{symbol}"),
        '{' | '}' => in_math(&format!("\\{symbol}")),
        '<' | '>' | '|' => in_math(&symbol.to_string()),
        '\\' => in_math("\\backslash"),
        '^' | '~' => format!("\\{symbol}{{}}"),
        _ if symbol.is_ascii() => symbol.into(),
        _ if let Some(math) = known() => in_math(&math),
        _ => {
            composed(symbol).unwrap_or_else(|| format!("\\lamketchar{{{:04X}}}", u32::from(symbol)))
        }
    }
}

/// A letter with an accent, a special Latin letter, or a character that is raised or lowered.
fn composed(symbol: char) -> Option<String> {
    let mut accents =
        "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}\u{327}"
            .chars()
            .zip("`'^~=u.\"rHvc".chars());
    let mut special =
        "ßæÆœŒøØłŁı".chars().zip(["ss", "ae", "AE", "oe", "OE", "o", "O", "l", "L", "i"]);
    match *std::iter::once(symbol).nfkd().collect::<Vec<char>>() {
        [letter, mark] if letter.is_ascii() => accents
            .find(|(own, _)| *own == mark)
            .map(|(_, accent)| format!("\\{accent}{{{letter}}}")),
        [plain] if plain != symbol => Some(match symbol {
            _ if is_superscript(symbol) => format!("\\textsuperscript{{{}}}", character(plain)),
            _ if is_subscript(symbol) => {
                format!("\\textsubscript{{{}}}", character(plain))
            }
            _ => character(plain),
        }),
        _ => special.find(|(own, _)| *own == symbol).map(|(_, command)| format!("\\{command}{{}}")),
    }
}
