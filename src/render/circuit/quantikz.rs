//! A circuit in LaTeX, with the package quantikz.

use super::{GridColumn, WireMark, label_width, wrapped};
use crate::render::export::latex_text;

/// In characters of a label; a column without one counts for five.
const WIDEST: usize = 72;

const PACKAGES: &str = r"\usepackage{amssymb,adjustbox,tikz,quantikz}";

/// The macro for a letter that pdflatex has no font for.
const CODE_POINT: &str = "\\providecommand{\\lamketchar}{\\textup{U+}\\textup}%\n";

pub fn write(columns: &[GridColumn], notes: &[String], is_fragment: bool) -> String {
    let runs = wrapped(columns, WIDEST, |column| label_width(column) + 5);
    let notes = notes.iter().map(|note| format!("\\noindent {}\\par\n", latex_text(note)));
    let mut body: String = runs.into_iter().map(picture).chain(notes).collect();
    if body.contains(r"\lamketchar") {
        body.insert_str(0, CODE_POINT);
    }
    match is_fragment {
        true => format!("% Needs {PACKAGES}\n{body}"),
        false => format!(
            "\\documentclass{{article}}\n\\usepackage[margin=2cm]{{geometry}}\n\\pagestyle{{empty}}\n\
             {PACKAGES}\n\\begin{{document}}\n{body}\\end{{document}}\n"
        ),
    }
}

fn picture(run: &[GridColumn]) -> String {
    let row = |wire: usize| {
        let cells = run.iter().map(|column| {
            let mark = match &column[wire].mark {
                WireMark::None => r"\qw".into(),
                WireMark::Control => r"\control{}".into(),
                WireMark::Not => r"\targ{}".into(),
                WireMark::Swap => r"\targX{}".into(),
                WireMark::Box(label) => format!("\\gate{{\\mbox{{{}}}}}", latex_text(label)),
            };
            format!(" \\& {mark}{}", if column[wire].is_linked { r"\vqw{1}" } else { "" })
        });
        format!("\\lstick{{{}}}{} \\& \\qw", wire + 1, cells.collect::<String>())
    };
    let rows: Vec<_> = (0..run.first().map_or(0, Vec::len)).map(row).collect();
    format!(
        "\\par\\noindent\\begin{{adjustbox}}{{max width=\\linewidth,max totalheight=.9\\textheight}}%\n\
         \\begin{{quantikz}}[ampersand replacement=\\&,row sep={{9mm,between origins}},column sep=3mm]\n\
         {}\n\\end{{quantikz}}%\n\\end{{adjustbox}}\\par\\medskip\n",
        rows.join(" \\\\\n")
    )
}
