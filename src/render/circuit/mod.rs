//! Pictures of a circuit. All of them draw one grid, of a cell for each wire in each column.

mod qasm;
mod quantikz;
mod svg;
pub mod text;

use super::answer::Answer;
use super::export::{escaped, typst_string};
use super::notation::Notation;
use super::plain::Alphabet;
use super::{ExportOptions, Format, Renderer, wording, wrapped};
use crate::lang::circuit::{Circuit, GateEffect, WiredGate};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::term::{Kind, Spelling};

/// The characters that a gate's name may have in its box.
const LONGEST_LABEL: usize = 14;

#[derive(Clone, Default, PartialEq)]
enum WireMark {
    #[default]
    None,
    Box(String),
    Control,
    Not,
    Swap,
}

#[derive(Clone, Default)]
struct GridCell {
    mark: WireMark,
    /// Whether a line joins it to the wire below.
    is_linked: bool,
}

type GridColumn = Vec<GridCell>;

impl Renderer<'_> {
    pub(super) fn circuit_svg(&self, circuit: &Circuit) -> String {
        svg::write(&grid(circuit, self.notation(None), Alphabet::Unicode), &[])
    }

    pub(super) fn circuit_file(
        &self,
        answer: &Answer,
        circuit: &Circuit,
        options: ExportOptions,
    ) -> Result<String, Diagnostic> {
        let columns = || grid(circuit, self.notation(None), Alphabet::Unicode);
        let caveats = wording::caveats(answer, self.scope);
        let noted = |file: String, note: fn(&str) -> String| {
            file + &String::from_iter(caveats.iter().map(|own| note(own)))
        };
        match options.format {
            _ if options.as_slides => Err(Diagnostic::input("a circuit is one picture")
                .help("`--fragment` writes it for a slide of your own")),
            Format::Qasm => Ok(noted(qasm::write(circuit)?, |own| format!("// {own}\n"))),
            Format::Latex => Ok(quantikz::write(&columns(), &caveats, options.is_fragment)),
            Format::Typst => Ok(noted(svg::in_typst(&columns(), options.is_fragment), |own| {
                format!("\n#{}\n", typst_string(own))
            })),
            Format::Svg => Ok(svg::write(&columns(), &caveats)),
            Format::Html => Ok(format!(
                "<!doctype html>\n<meta charset=\"utf-8\">\n<title>Circuit</title>\n{}",
                noted(self.circuit_svg(circuit), |own| format!("<p>{}</p>\n", escaped(own)))
            )),
            Format::Json => Ok(self.json_file("circuit", answer)),
            Format::Dot => Err(Diagnostic::input("a circuit is no graph")),
        }
    }
}

/// Each gate stands in the first column in which its wires, and those that it crosses, are free.
fn grid(circuit: &Circuit, notation: Notation, alphabet: Alphabet) -> Vec<GridColumn> {
    let mut columns = vec![vec![GridCell::default(); circuit.width]];
    let mut first_free = vec![0; circuit.width];
    for gate in &circuit.gates {
        let (Some(top), Some(bottom)) = (gate.wires().min(), gate.wires().max()) else { continue };
        let at = first_free[top..=bottom].iter().copied().max().unwrap_or(0);
        first_free[top..=bottom].fill(at + 1);
        columns.resize(columns.len().max(at + 1), vec![GridCell::default(); circuit.width]);
        let column = &mut columns[at];
        column[top..bottom].iter_mut().for_each(|cell| cell.is_linked = true);
        gate.controls.iter().for_each(|wire| column[*wire].mark = WireMark::Control);
        let label = label(gate, notation, alphabet);
        for (number, wire) in (1..).zip(&gate.targets) {
            column[*wire].mark = match gate.effect {
                GateEffect::Swap => WireMark::Swap,
                GateEffect::Unitary(own)
                    if own.name() == Some("x") && !gate.controls.is_empty() =>
                {
                    WireMark::Not
                }
                _ if gate.targets.len() > 1 => WireMark::Box(format!("{label} {number}")),
                _ => WireMark::Box(label.clone()),
            };
        }
    }
    columns
}

fn label(gate: &WiredGate, notation: Notation, alphabet: Alphabet) -> String {
    let dagger = alphabet.pick("†", "^-1");
    let is_named = matches!(gate.term.unascribed().kind(), Kind::Defined(own) if !matches!(own.spelling(), Spelling::Matrix(_)));
    if let GateEffect::Unitary(own) = gate.effect
        && (gate.is_part || !is_named)
    {
        return match own.name() {
            Some("id") => "I".into(),
            name => name.unwrap_or("u").to_uppercase().replace("DG", dagger),
        };
    }
    let notation = Notation { room: Some(8 * LONGEST_LABEL), ..notation };
    let mut label = notation.line(alphabet, |printer| printer.term(&gate.term));
    if let Some((end, _)) = label.char_indices().nth(LONGEST_LABEL) {
        label.replace_range(end.., alphabet.pick("…", "..."));
    }
    label + if gate.is_adjoint { dagger } else { "" }
}

/// That of the longest label in the column, in characters.
fn label_width(column: &GridColumn) -> usize {
    let width = |cell: &GridCell| match &cell.mark {
        WireMark::Box(label) => unicode_width::UnicodeWidthStr::width(label.as_str()),
        _ => 0,
    };
    column.iter().map(width).max().unwrap_or(0)
}
