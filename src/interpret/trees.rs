//! A derivation, with as much detail as the reader asked for.

use super::diagnostics::Fallible;
use super::env::StatementEnv;
use super::execution::Execution;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::Derivation;
use crate::lang::rule::DEF;
use crate::render::answer::Answer;
use crate::typing::View;

pub fn show_tree(execution: &mut Execution, tree: &Derivation, view: View) -> Fallible {
    let presented = present(&execution.env, tree, view)?;
    execution.say_and_keep(Answer::Tree(presented));
    Ok(())
}

/// Whoever asks for the tree of a name wants that of its body, so a name at the root is unfolded.
fn present(env: &StatementEnv, tree: &Derivation, view: View) -> Result<Derivation, Diagnostic> {
    let presented = |tree| env.system()?.present(tree, view, env.typing_env());
    match tree.premises() {
        [body] if tree.is_by(&DEF) && !view.expand => {
            let root = presented(tree)?.conclusion().clone();
            Ok(Derivation::by(&DEF, root, vec![presented(body)?]))
        }
        _ => presented(tree),
    }
}
