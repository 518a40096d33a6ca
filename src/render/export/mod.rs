//! Trees, chains, traces and graphs as files for other programs.

mod diagram;
mod dot;
mod exhibit;
mod html;
mod label;
mod latex;
mod math;
mod typst;

use exhibit::{Exhibit, Subject};

use super::Renderer;
use super::notation::Notation;
use crate::lang::diagnostic::Diagnostic;
use crate::render::answer::Answer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Latex,
    Typst,
    Html,
    Dot,
    Json,
}

/// A whole file, or what goes into a document of one's own. Only LaTeX and Typst tell them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Document,
    Fragment,
}

/// For each row that `:set show` allows to a table: the pieces of a formula, and the judgements of
/// a tree. Both are well above what a terminal is given.
const ROOM_FOR_A_ROW: usize = 32;

impl Format {
    pub fn from_extension(extension: &str) -> Option<Format> {
        match extension {
            "tex" => Some(Format::Latex),
            "typ" => Some(Format::Typst),
            "html" | "htm" => Some(Format::Html),
            "dot" | "gv" => Some(Format::Dot),
            "json" => Some(Format::Json),
            _ => None,
        }
    }
}

impl Renderer<'_> {
    pub fn export(
        &self,
        answer: &Answer,
        format: Format,
        extent: Extent,
    ) -> Result<String, Diagnostic> {
        let subject = Subject::of(answer).ok_or_else(|| {
            Diagnostic::input("only a tree, a chain, a trace or a graph can be exported")
        })?;
        let room = self.style.show.map(|rows| rows.max(128).saturating_mul(ROOM_FOR_A_ROW));
        let notation = Notation { scope: self.scope, every_digit: false, room };
        let exhibit = |width| Exhibit::new(subject, notation, width);
        Ok(match format {
            Format::Latex => latex::write(&exhibit(exhibit::PAGE), extent),
            Format::Typst => typst::write(&exhibit(exhibit::PAGE), extent),
            Format::Html => html::write(&exhibit(exhibit::WINDOW), notation),
            Format::Dot => dot::write(subject, notation),
            Format::Json => self.json_file(subject.kind(), answer),
        })
    }
}
