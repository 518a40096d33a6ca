//! `:export`.

use super::files::write;
use super::{Arguments, Flag};
use crate::interpret::diagnostics::Fallible;
use crate::interpret::execution::{Execution, Exportable};
use crate::lang::diagnostic::{Diagnostic, text};
use crate::reduce::trace::{Granularity, Heading, Trace};
use crate::render::answer::Answer;
use crate::render::{Export, ExportOptions, Format, Renderer};

pub fn export(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let path = arguments.path(&execution.env);
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let format = Format::from_extension(&extension);
    let (last, table) = (execution.state.last.as_ref(), execution.state.last_table.as_ref());
    // Neither DOT nor a script can hold a table, so they take what was shown before it.
    let last =
        if matches!(format, None | Some(Format::Dot)) { last.or(table) } else { table.or(last) };
    let last = last.ok_or_else(|| {
        Diagnostic::input("there is nothing to export yet").help(
            "first show something with `:tree`, `:sub`, `:trace`, `:graph`, `:prove`, `:rule`, \
             `:rules`, `:matrix`, `:state` or `:dist`",
        )
    })?;
    let as_slides = arguments.has(Flag::Slides);
    let export = match (format, &last.script) {
        (Some(format), _) => {
            let options =
                ExportOptions { format, as_slides, is_fragment: arguments.has(Flag::Fragment) };
            rendered(execution, last, options).map_err(|error| error.located(arguments.operand))?
        }
        (None, Some((journal, proof))) if extension == "lk" && !as_slides => Export {
            content: journal.script().0 + proof,
            summary: text!["the script of the proof"],
            warning: None,
        },
        (None, None) if extension == "lk" => {
            return Err(Diagnostic::input("there is no finished proof to write as a script")
                .label(arguments.operand, "")
                .help("export it straight after `:prove` has closed its last goal")
                .into());
        }
        (None, _) => {
            return Err(Diagnostic::input("the file's extension names no format for this")
                .label(arguments.operand, "")
                .help("end it in `.tex`, `.typ`, `.html`, `.dot` or `.json`")
                .into());
        }
    };
    let name = write(execution, arguments, &export.content, || false)?;
    export.warning.into_iter().for_each(|it| execution.env.warn(it.located(arguments.operand)));
    execution.remark(text!["Wrote `", name, "`: ", export.summary, "."]);
    Ok(())
}

fn rendered(
    execution: &Execution,
    last: &Exportable,
    options: ExportOptions,
) -> Result<Export, Diagnostic> {
    let renderer =
        Renderer { scope: &last.env.scope, style: execution.state.shown_settings().style(false) };
    // A page can fold the calls of any trace.
    if let (Answer::Trace(trace), Format::Html) = (&last.answer, options.format)
        && trace.granularity == Granularity::Rules
    {
        let grouped = trace.by_calls_as_taken(&execution.env.budget)?;
        if grouped.stages.iter().any(|stage| matches!(stage.heading, Heading::Call(_))) {
            let grouped = Answer::Trace(Trace { granularity: Granularity::Rules, ..grouped });
            return renderer.export(&grouped, options, &execution.env.budget);
        }
    }
    renderer.export(&last.answer, options, &execution.env.budget)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use crate::base::host::{Host, MemoryHost};
    use crate::{Interpreter, Options};

    /// The file that `:export` writes after a script, and its warnings.
    fn exported(script: &str, file: &str) -> (String, String) {
        let host = Arc::new(MemoryHost::default());
        let mut interpreter = Interpreter::new(Options::default().host(host.clone()));
        interpreter.run(script);
        let warnings = interpreter.run(&format!(":export {file}"))[0].diagnostics();
        (String::from_utf8(host.read(file.as_ref(), 1 << 20).unwrap()).unwrap(), warnings)
    }

    #[test]
    fn a_witness_leaves_what_was_shown_before_it() {
        let (file, _) = exported(":calculus lineal\n:rules\n:rule cond_lin_add", "rules.json");
        assert!(file.contains("\"kind\": \"rules\""), "{file}");
    }

    #[test]
    fn a_figure_keeps_the_arrows_over_its_lists() {
        for (file, list) in [("rule.tex", r"\vec{W}"), ("rule.typ", "arrow(W)")] {
            let (file, _) = exported(":calculus vectorial\n:rule arrow_e", file);
            assert!(file.contains(list), "{file}");
        }
    }

    #[test]
    fn a_long_name_keeps_its_prime_and_its_sort() {
        let script = ":calculus vectorial-star\n:tree psi' : U -> %Ab |- psi'";
        let (file, _) = exported(script, "tree.typ");
        assert!(
            file.contains("#name(\"psi′\")") && file.contains("#strong(name(\"Ab\"))"),
            "{file}"
        );
    }

    #[test]
    fn a_circuit_defines_the_macro_for_a_letter_that_latex_lacks() {
        let (file, warnings) = exported("let 門 = H\n:circuit 門", "circuit.tex");
        assert!(file.contains(r"\providecommand{\lamketchar}"), "{file}");
        assert!(warnings.contains("pdflatex has no font for `門`"), "{warnings}");
    }
}
