//! LaTeX, with ebproof for trees and beamer for slides. It is pure ASCII, so pdflatex reads it.

pub mod spelling;

pub use spelling::warning;
use spelling::{Latex, text};

use super::diagram::{Diagram, Point, RADIUS};
use super::layout::Panel;
use super::math::Math;
use super::slides::{Sheets, Slide};
use super::tabular::{GUTTER, LONGEST_BAR, TableRow, Tabular};
use crate::render::lines::{Line, in_ems};
use crate::render::tree::{LayoutNode, Top};

const MACROS: &str = include_str!("macros.tex");

const ARTICLE: &str = "\\documentclass{article}\n\\usepackage[a4paper,margin=2cm]{geometry}\n\
                       \\pagestyle{empty}\n";
const BEAMER: &str = "\\documentclass[aspectratio=169,10pt]{beamer}\n\\usefonttheme{serif}\n\
                      \\setbeamersize{text margin left=6mm,text margin right=6mm}\n\
                      \\setbeamertemplate{navigation symbols}{}\n";

pub fn write(sheets: &Sheets, is_fragment: bool) -> String {
    let (class, body) = match sheets {
        Sheets::Pages(layout) => (ARTICLE, String::from_iter(layout.on_pages().iter().map(panel))),
        Sheets::Slides(slides) => (BEAMER, slides.iter().map(frame).collect()),
    };
    let mut packages = String::from("amsmath,amssymb,stmaryrd,graphicx,xcolor");
    packages += if body.contains(r"\begin{prooftree}") { ",ebproof" } else { "" };
    packages += if body.contains(r"\begin{tikzpicture}") { ",tikz" } else { "" };
    let packages = format!("\\usepackage{{{packages}}}");
    match is_fragment {
        true => format!("% Needs {packages}\n\\begingroup\n{MACROS}\n{body}\\endgroup\n"),
        false => {
            format!("{class}{packages}\n{MACROS}\n\\begin{{document}}\n{body}\\end{{document}}\n")
        }
    }
}

/// A trace starts at the top, so that its steps keep their places as more follow.
fn frame(slide: &Slide) -> String {
    let place = if matches!(slide.panels[..], [Panel::Part { .. }]) { "c" } else { "t" };
    let panels: String = slide.panels.iter().map(panel).collect();
    format!(
        "\\begin{{frame}}[{place}]\\frametitle{{{}}}\n{panels}\\end{{frame}}\n\n",
        text(&slide.title)
    )
}

fn panel(panel: &Panel) -> String {
    let centred = |content: &str| {
        format!(
            "\\par\\medskip\\noindent\\makebox[\\linewidth]{{\\lamketfit{{{content}}}}}\\par\\smallskip\n"
        )
    };
    let tree = |root| {
        format!("\\begin{{prooftree}}[center=false]\n{}\\end{{prooftree}}", node(root, 1, false))
    };
    match panel {
        Panel::Heading(title) => {
            format!("\\par\\bigskip\\noindent\\textbf{{{}}}\\par\\nopagebreak\n", text(title))
        }
        Panel::Tabular(table) if table.is_matrix => centred(&array(table)),
        Panel::Tabular(table) | Panel::Steps(table) => {
            format!("\\par\\noindent\\lamketfit{{{}}}\\par\n", array(table))
        }
        Panel::Part { number, root } => {
            let name = match number {
                None => String::new(),
                Some(0) => "\\mathcal{D} =\\; ".into(),
                Some(number) => format!("\\mathcal{{D}}_{{{number}}} =\\; "),
            };
            centred(&format!("${name}{}$", tree(root)))
        }
        Panel::Figures(roots) => {
            centred(&format!("${}$", Vec::from_iter(roots.iter().map(tree)).join("\\qquad\\quad")))
        }
        Panel::Diagram(picture) => centred(&diagram(picture)),
    }
}

fn array(table: &Tabular) -> String {
    let row = |row: TableRow| {
        let mut cells: Vec<String> =
            row.cells.iter().map(|cell| cell.iter().map(indented).collect()).collect();
        if let (Some(last), Some(length)) = (cells.last_mut(), row.bar) {
            let (length, room) = (length * in_ems(LONGEST_BAR), in_ems(LONGEST_BAR + GUTTER));
            let bar = format!("\\textcolor{{blue!60!black}}{{\\rule{{{length:.2}em}}{{1.4ex}}}}");
            *last = format!("\\makebox[{room}em][l]{{{bar}}}{last}");
        }
        format!("  {} \\\\\n", cells.join(" & "))
    };
    let mut rows: Vec<String> = table.lines().map(row).collect();
    let columns = match table.rows.first().filter(|_| table.is_matrix) {
        Some(headings) => {
            rows.insert(headings.height(), "  \\hline\n".into());
            format!("r|{}", "c".repeat(headings.cells.len() - 1))
        }
        None => "@{}rll@{}".into(),
    };
    // A row of no height holds the columns open.
    let open = |width: &usize| format!("\\omit\\kern{}em", in_ems(width + GUTTER / 2));
    if table.widths.iter().any(|width| *width > 0) && !table.is_matrix {
        rows.insert(
            0,
            format!("  {} \\cr\n", Vec::from_iter(table.widths.iter().map(open)).join(" & ")),
        );
    }
    format!(
        "$\\def\\arraystretch{{1.3}}\\begin{{array}}{{{columns}}}\n{}\\end{{array}}$",
        rows.concat()
    )
}

fn indented(line: &Line) -> String {
    match line.indent {
        0 => Latex::formula(line),
        indent => format!("\\hspace{{{}em}}{}", in_ems(indent), Latex::formula(line)),
    }
}

/// What is hidden keeps its place.
fn node(tree: &LayoutNode, depth: usize, is_hidden: bool) -> String {
    let veiled =
        |math: String, is_hidden| if is_hidden { format!("\\phantom{{{math}}}") } else { math };
    let conclusion = match tree.conclusion.as_slice() {
        [line] => Latex::formula(line),
        lines => {
            let lines: Vec<String> = lines.iter().map(indented).collect();
            format!("\\begin{{array}}[b]{{@{{}}l@{{}}}} {} \\end{{array}}", lines.join(" \\\\ "))
        }
    };
    let hides = is_hidden || tree.is_hidden;
    let infer = |style: &str, label: &Line| {
        let (count, label) = (tree.premises.len(), veiled(Latex::formula(label), hides));
        format!("\\infer{}{{{count}}}[{{${label}$}}]", if hides { "[no rule]" } else { style })
    };
    let command = match &tree.top {
        Top::Nothing => "\\hypo".into(),
        Top::Bar(label) => infer("", label),
        Top::Dots(label) => infer("[dashed]", label),
        Top::Caption(name) => {
            format!("\\hypo{{{}}} \\infer[no rule]1", veiled(Latex::formula(name), hides))
        }
    };
    let premises: String = tree.premises.iter().map(|it| node(it, depth + 1, hides)).collect();
    format!("{premises}{}{command}{{{}}}\n", "  ".repeat(depth), veiled(conclusion, is_hidden))
}

fn diagram(diagram: &Diagram) -> String {
    let at = |point: Point| format!("({:.1},{:.1})", point.re, point.im);
    let mut picture = String::from("\\begin{tikzpicture}[x=1pt,y=-1pt]\n");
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
    picture + "\\end{tikzpicture}"
}
