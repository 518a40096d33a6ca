//! Answers as files for other programs. A layout sets one in lines for a page or a slide, and each
//! format only spells it.

mod cards;
mod diagram;
mod dot;
mod html;
mod label;
mod latex;
mod layout;
mod math;
mod numbers;
mod slides;
mod subject;
mod tabular;
mod typst;

pub use html::escaped;
#[cfg(any(feature = "web", test))]
pub(super) use html::{Html, label as rule_label};
pub use latex::spelling::text as latex_text;
use layout::ExportLayout;
use slides::Sheets;
use subject::ExportSubject;
pub use typst::string as typst_string;

use super::Renderer;
use super::answer::Answer;
use super::notation::Notation;
use super::wording::counted;
use crate::base::limit::Budget;
use crate::lang::diagnostic::{Diagnostic, Text, text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Latex,
    Typst,
    Html,
    Dot,
    Json,
    /// This and the next are for circuits only.
    Qasm,
    Svg,
}

/// Only LaTeX and Typst have slides and fragments.
#[derive(Clone, Copy, Debug)]
pub struct ExportOptions {
    pub format: Format,
    /// Whether it goes into a document of one's own.
    pub is_fragment: bool,
    pub as_slides: bool,
}

pub struct Export {
    pub content: String,
    /// What it holds, as in "the derivation of `H`, on 4 slides".
    pub summary: Text,
    pub warning: Option<Diagnostic>,
}

/// For each row that `:set show` allows to a table: the pieces of a formula, and the judgements of
/// a tree. Both are well above what a terminal is given.
const ROOM_FOR_A_ROW: usize = 32;
const LEAST_ROWS: usize = 128;

impl Format {
    pub fn from_extension(extension: &str) -> Option<Format> {
        match extension {
            "tex" => Some(Format::Latex),
            "typ" => Some(Format::Typst),
            "html" | "htm" => Some(Format::Html),
            "dot" | "gv" => Some(Format::Dot),
            "json" => Some(Format::Json),
            "qasm" => Some(Format::Qasm),
            "svg" => Some(Format::Svg),
            _ => None,
        }
    }
}

impl Renderer<'_> {
    pub fn export(
        &self,
        answer: &Answer,
        options: ExportOptions,
        budget: &Budget,
    ) -> Result<Export, Diagnostic> {
        let warning =
            |file: &str| (options.format == Format::Latex).then(|| latex::warning(file))?;
        if let Answer::Circuit(circuit) = answer {
            let content = self.circuit_file(answer, circuit, options)?;
            let summary = text!["a circuit of ", counted(circuit.gates.len(), "gate")];
            return Ok(Export { warning: warning(&content), content, summary });
        }
        let subject = ExportSubject::of(answer)
            .ok_or_else(|| Diagnostic::input("this answer cannot be exported"))?;
        let rows = self.style.show.map(|rows| rows.max(LEAST_ROWS));
        let notation = self.notation(rows.map(|rows| rows.saturating_mul(ROOM_FOR_A_ROW)));
        let notation = Notation { monitor: Some(&budget.monitor), ..notation };
        let mut summary = text![subject.summary(notation, self.alphabet())];
        let laid_out = |area| ExportLayout::new(subject, notation, area, rows);
        let mut sheets = || match options.as_slides {
            false => Sheets::Pages(laid_out(layout::PAGE)),
            true => {
                let slides = slides::of(laid_out(slides::SLIDE));
                summary = text![summary.clone(), ", on ", slides::counted(&slides)];
                Sheets::Slides(slides)
            }
        };
        let content = match options.format {
            Format::Latex => latex::write(&sheets(), options.is_fragment),
            Format::Typst => typst::write(&sheets(), options.is_fragment),
            _ if options.as_slides => {
                return Err(Diagnostic::input("slides are written in LaTeX or in Typst")
                    .help("end the file's name in `.tex` or `.typ`"));
            }
            Format::Html => html::write(&laid_out(layout::WINDOW), notation),
            Format::Dot => dot::write(answer, notation)?,
            Format::Qasm | Format::Svg => {
                return Err(Diagnostic::input("only a circuit is written in this format")
                    .help("first draw one with `:circuit`"));
            }
            Format::Json => self.json_file(subject.kind, answer),
        };
        budget.proceed()?;
        Ok(Export { warning: warning(&content), content, summary })
    }
}
