//! OpenQASM, translated into a script of lamket.

mod angle;
mod condition;
mod gates;
mod lexer;
mod parser;
mod program;
mod script;
mod tree;

use std::path::Path;
use std::sync::Arc;

use crate::base::host::Host;
use crate::base::limit::Budget;
use crate::base::source::Source;
use crate::lang::diagnostic::{Diagnostic, Text, text};
use crate::lang::term::{Name, Span};
use parser::parse;
use program::QasmProgram;
use tree::QasmStatement;

const LIBRARY: &str = include_str!("library.inc");
/// Their gates are always known, so these files are not read.
const LIBRARY_NAMES: [&str; 2] = ["qelib1.inc", "stdgates.inc"];
const DEEPEST_INCLUDE: usize = 8;

/// A mistake, and the file that it stands in.
pub type QasmError = (Diagnostic, Arc<Source>);

type Imported<T> = Result<T, Diagnostic>;

fn refusal<T>(message: impl Into<Text>, place: Span) -> Imported<T> {
    Err(Diagnostic::input(message).label(place, ""))
}

pub struct Importer<'a> {
    pub host: &'a dyn Host,
    pub budget: &'a Budget,
    /// Whether a name still means what the prelude says.
    pub is_prelude: &'a dyn Fn(&str) -> bool,
}

impl Importer<'_> {
    /// The definitions of `name`, where the circuit is a gate, and of `name_run`.
    pub fn script(
        &self,
        path: &Path,
        source: &Arc<Source>,
        name: &Name,
    ) -> Result<String, QasmError> {
        let unlimited = Budget::default();
        let mut program = QasmProgram::new(&unlimited);
        self.read(&mut program, path, &Arc::new(Source::new("library", LIBRARY)), 0)?;
        let mut program = program.under(self.budget);
        self.read(&mut program, path, source, 0)?;
        if program.qubits == 0 {
            return Err((Diagnostic::input("this circuit has no qubits"), source.clone()));
        }
        Ok(script::script(&program, name, &source.name, self.is_prelude))
    }

    fn read(
        &self,
        program: &mut QasmProgram,
        path: &Path,
        source: &Arc<Source>,
        depth: usize,
    ) -> Result<(), QasmError> {
        let here = |error: Diagnostic| (error, source.clone());
        for instruction in parse(source, program.budget).map_err(here)? {
            match &instruction.value {
                QasmStatement::Include(file) if LIBRARY_NAMES.contains(&file.as_str()) => {}
                QasmStatement::Include(file) => {
                    let included = self.included(path, file, depth);
                    let included =
                        included.map_err(|error| here(error.located(instruction.span)))?;
                    self.read(program, path, &Arc::new(included), depth + 1)?;
                }
                _ => program.declare_or_run(&instruction).map_err(here)?,
            }
        }
        Ok(())
    }

    fn included(&self, including: &Path, file: &str, depth: usize) -> Imported<Source> {
        let path = including.with_file_name(file);
        let is_beside = |own: &Path| own.parent() == including.parent();
        if file.contains(['/', '\\'])
            || !is_beside(self.host.identify(&path).as_deref().unwrap_or(&path))
        {
            return Err(Diagnostic::input("`include` reads only a file in the same folder"));
        }
        if depth == DEEPEST_INCLUDE {
            return Err(Diagnostic::input(text!["includes may nest only ", depth, " deep"]));
        }
        Ok(Source::read(self.host, &path, &self.budget.limits)?)
    }
}
