//! A derivation, with as much detail as the reader asked for.

use super::diagnostics::Fallible;
use super::execution::Execution;
use crate::lang::proof::Derivation;
use crate::render::answer::Answer;
use crate::typing::View;

pub fn show_tree(execution: &mut Execution, tree: &Derivation, view: View) -> Fallible {
    let presented = execution.env.system()?.present(tree, view, execution.env.typing_env())?;
    execution.say_and_keep(Answer::Tree(presented));
    Ok(())
}
