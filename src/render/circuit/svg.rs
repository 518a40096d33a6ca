//! A circuit in SVG, which Typst takes as an image. Lengths are in pixels.

use super::{GridColumn, WireMark, label_width, wrapped};
use crate::render::export::{escaped, typst_string};

const WIDEST: usize = 720;
const MARGIN: usize = 36;
const WIRE_HEIGHT: usize = 40;
const CHARACTER: usize = 9;

pub fn write(columns: &[GridColumn], notes: &[String]) -> String {
    picture(&wrapped(columns, WIDEST, column_width), notes)
}

/// An image for each run of columns, so that a long circuit goes on over pages.
pub fn in_typst(columns: &[GridColumn], is_fragment: bool) -> String {
    let runs = wrapped(columns, WIDEST, column_width);
    let widest = runs.iter().map(|run| run_width(run)).max().unwrap_or(WIDEST);
    let image = |run: &&[GridColumn]| {
        let svg = typst_string(&picture(&[run], &[]));
        let (own, share) = (run_width(run), run_width(run) as f64 / widest as f64);
        let width = format!("calc.min({own} * 0.75pt, {share:.3} * room.width)");
        format!("#layout(room => image(bytes({svg}), format: \"svg\", width: {width}))\n")
    };
    let page = if is_fragment { "" } else { "#set page(margin: 2cm)\n" };
    page.to_owned() + &runs.iter().map(image).collect::<String>()
}

fn column_width(column: &GridColumn) -> usize {
    (label_width(column) * CHARACTER + 24).max(36)
}

fn run_width(run: &[GridColumn]) -> usize {
    MARGIN + run.iter().map(column_width).sum::<usize>() + 12
}

fn picture(runs: &[&[GridColumn]], notes: &[String]) -> String {
    let (mut lines, mut marks, mut top) = (String::new(), String::new(), 0);
    let words = |x: usize, y: usize, text: &str| {
        format!(
            "<text x=\"{x}\" y=\"{}\" fill=\"black\" stroke=\"none\">{}</text>\n",
            y + 5,
            escaped(text)
        )
    };
    for run in runs {
        let wires = run.first().map_or(0, Vec::len);
        for wire in 0..wires {
            let (mut left, y) = (MARGIN + 6, top + wire * WIRE_HEIGHT + WIRE_HEIGHT / 2);
            lines += &format!("M{MARGIN} {y}H{}", run_width(run));
            marks += &words(MARGIN / 2, y, &(wire + 1).to_string());
            for column in *run {
                let x = left + column_width(column) / 2;
                left += column_width(column);
                lines.extend(column[wire].is_linked.then(|| format!("M{x} {y}v{WIRE_HEIGHT}")));
                marks += &match &column[wire].mark {
                    WireMark::None => continue,
                    WireMark::Control => {
                        format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"4\" fill=\"black\"/>\n")
                    }
                    WireMark::Not => format!(
                        "<circle cx=\"{x}\" cy=\"{y}\" r=\"9\"/><path d=\"M{x} {y}m-9 0h18m-9 -9v18\"/>\n"
                    ),
                    WireMark::Swap => format!("<path d=\"M{x} {y}m-6 -6l12 12m0 -12l-12 12\"/>\n"),
                    WireMark::Box(label) => {
                        let width = column_width(column) - 8;
                        let corner = format!("x=\"{}\" y=\"{}\"", x - width / 2, y - 14);
                        format!(
                            "<rect {corner} width=\"{width}\" height=\"28\"/>{}",
                            words(x, y, label)
                        )
                    }
                };
            }
        }
        top += wires * WIRE_HEIGHT + WIRE_HEIGHT / 2;
    }
    let lengths = notes.iter().map(|note| (note.chars().count() + 2) * CHARACTER);
    let width = runs.iter().map(|run| run_width(run)).chain(lengths).max().unwrap_or(0);
    for note in notes {
        marks += &words(width / 2, top, note);
        top += WIRE_HEIGHT;
    }
    let height = top - WIRE_HEIGHT / 2;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" \
         style=\"max-width:100%;height:auto\" aria-label=\"A circuit\" width=\"{width}\" \
         height=\"{height}\" viewBox=\"0 0 {width} {height}\" font-family=\"DejaVu Sans Mono, monospace\" \
         font-size=\"14\" text-anchor=\"middle\" fill=\"white\">\n<rect width=\"100%\" height=\"100%\"/>\n\
         <g stroke=\"black\" stroke-width=\"1.2\">\n<path d=\"{lines}\"/>\n{marks}</g>\n</svg>\n"
    )
}
