//! A derivation, with as much detail as the reader asked for.

use super::arguments::Arguments;
use super::diagnostics::Fallible;
use super::execution::Execution;
use super::explore::Explorable;
use crate::lang::proof::Derivation;
use crate::render::answer::Answer;

pub fn show_tree(execution: &mut Execution, tree: &Derivation, arguments: &Arguments) -> Fallible {
    let (view, options) = (arguments.view(), arguments.tree_options(&execution.env)?);
    let presented = execution.env.system()?.present(tree, view, execution.env.typing_env())?;
    execution.say_and_keep(Answer::Tree(presented, options));
    execution.keep_explorable(Explorable::Tree(tree.clone(), view));
    Ok(())
}
