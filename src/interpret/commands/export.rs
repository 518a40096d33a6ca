//! `:export`.

use super::files::write;
use super::{Arguments, Flag};
use crate::interpret::diagnostics::Fallible;
use crate::interpret::execution::Execution;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::render::{Extent, Format, Renderer};

pub fn export(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let last = execution.state.last.as_ref().ok_or_else(|| {
        Diagnostic::input("there is nothing to export yet")
            .help("first show something with `:tree`, `:sub`, `:trace`, `:graph` or `:prove`")
    })?;
    let path = arguments.path(&execution.env);
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let content = match (Format::from_extension(&extension), &last.script) {
        (Some(format), _) => {
            let extent =
                if arguments.has(Flag::Fragment) { Extent::Fragment } else { Extent::Document };
            let style = execution.state.shown_settings().style(false);
            Renderer { scope: &last.env.scope, style }.export(&last.answer, format, extent)?
        }
        (None, Some((journal, proof))) if extension == "lk" => journal.script().0 + proof,
        (None, _) => {
            return Err(Diagnostic::input("the file's extension names no format for this")
                .label(arguments.operand, "")
                .help("end it in `.tex`, `.typ`, `.html`, `.dot` or `.json`")
                .note("`.lk` is for a proof that `:prove` has just finished")
                .into());
        }
    };
    let name = write(execution, arguments, &content, || false)?;
    execution.remark(text!["Wrote `", name, "`."]);
    Ok(())
}
