//! The prompt.

use crate::console::Console;
use crate::interpret::Interpreter;
use crate::source::Source;
use crate::syntax::Layout;

pub fn run(interpreter: &mut Interpreter, console: &mut Console) {
    let Ok(mut editor) = rustyline::DefaultEditor::new() else { return };
    while !interpreter.has_quit()
        && let Ok(line) = editor.readline(&interpreter.prompt())
    {
        let source = Source::new("input", line + "\n");
        interpreter.run_source(source, Layout::Prompt, &mut |reply| console.show(&reply));
    }
}
