//! A circuit in a terminal: three lines for each wire, less those that stay empty.

use unicode_width::UnicodeWidthStr;

use super::{GridColumn, WireMark, grid, label_width, wrapped};
use crate::lang::circuit::Circuit;
use crate::render::notation::Notation;
use crate::render::plain::Alphabet;

/// Lines that wrap at the width.
pub fn write(circuit: &Circuit, notation: Notation, alphabet: Alphabet, width: usize) -> String {
    let (columns, wires) = (grid(circuit, notation, alphabet), circuit.width);
    let digits = wires.to_string().len();
    let runs = wrapped(&columns, width.saturating_sub(digits + 3), column_width);
    let mut text = String::new();
    for (number, run) in runs.iter().enumerate() {
        let end = |goes_on: bool| {
            if goes_on { alphabet.pick("┄", "~") } else { alphabet.pick("─", "-") }
        };
        for wire in 0..wires {
            let margin = " ".repeat(digits + 2);
            let mut lines =
                [margin.clone(), format!("{:>digits$} {}", wire + 1, end(number > 0)), margin];
            for column in *run {
                for (line, part) in lines.iter_mut().zip(cell(column, wire, alphabet)) {
                    *line += &part;
                }
            }
            lines[1] += end(number + 1 < runs.len());
            let drawn = lines.iter().map(|line| line.trim_end()).filter(|line| !line.is_empty());
            text.extend(drawn.flat_map(|line| [line, "\n"]));
        }
        text += if number + 1 < runs.len() { "\n" } else { "" };
    }
    text
}

/// It is odd, so that the column has a middle.
fn column_width(column: &GridColumn) -> usize {
    match label_width(column) {
        0 => 3,
        label => (label + 4) | 1,
    }
}

/// What stands above the wire, on it, and below it.
fn cell(column: &GridColumn, wire: usize, alphabet: Alphabet) -> [String; 3] {
    let pick = |unicode, ascii| alphabet.pick(unicode, ascii);
    let centred = |middle: &str, fill: &str| {
        let side = fill.repeat((column_width(column) - middle.width()) / 2);
        format!("{side}{middle}{side}")
    };
    let (line, up, down) =
        (pick("─", "-"), wire > 0 && column[wire - 1].is_linked, column[wire].is_linked);
    let on_wire = match &column[wire].mark {
        WireMark::Box(label) => {
            let inside = (label.width() + 2) | 1;
            let edge = |[left, joint, right]: [&str; 3], is_joined: bool| {
                let half = line.repeat(inside / 2);
                centred(
                    &[left, &half, if is_joined { joint } else { line }, &half, right].concat(),
                    " ",
                )
            };
            let padding = " ".repeat(inside - 1 - label.width());
            return [
                edge(alphabet.pick(["┌", "┴", "┐"], ["+"; 3]), up),
                centred(&[pick("┤", "|"), " ", label, &padding, pick("├", "|")].concat(), line),
                edge(alphabet.pick(["└", "┬", "┘"], ["+"; 3]), down),
            ];
        }
        WireMark::Control => pick("●", "*"),
        WireMark::Not => pick("⊕", "(+)"),
        WireMark::Swap => pick("╳", "x"),
        WireMark::None if down => pick("┼", "|"),
        WireMark::None => line,
    };
    let link = |is_linked: bool| centred(if is_linked { pick("│", "|") } else { " " }, " ");
    [link(up), centred(on_wire, line), link(down)]
}
