//! The commands that ask a type system.

use super::{Arguments, Exportable};
use crate::answer::Answer;
use crate::calculus::{View, algebraic};
use crate::dialect::Calculus;
use crate::eval;
use crate::interpret::turn::{Outcome, Turn};
use crate::proof::Derivation;

pub fn type_of(turn: &mut Turn, arguments: &Arguments) -> Outcome {
    turn.desk.system()?;
    let query = turn.desk.reader().query(arguments.operand)?;
    let ty = turn.desk.derive(&query)?.typing().ty.clone();
    turn.say(Answer::Type { term: query.term, ty });
    Ok(())
}

pub fn tree(turn: &mut Turn, arguments: &Arguments) -> Outcome {
    turn.desk.system()?;
    let query = turn.desk.reader().query(arguments.operand)?;
    match turn.desk.derive(&query) {
        Ok(checked) => show_tree(turn, checked.derivation(), arguments.view()),
        Err(untyped) => {
            if let Some(attempt) = &untyped.attempt {
                show_tree(turn, attempt, arguments.view())?;
            }
            Err(untyped.into())
        }
    }
}

pub fn show_tree(turn: &mut Turn, tree: &Derivation, view: View) -> Outcome {
    let presented = turn.desk.system()?.present(tree, view, turn.desk.setting())?;
    Exportable::show(turn, Answer::Tree(presented));
    Ok(())
}

pub fn subtype(turn: &mut Turn, arguments: &Arguments) -> Outcome {
    turn.desk.system()?;
    let (left, right) = turn.desk.reader().subtyping(arguments.operand)?;
    match turn.desk.chain(&left, &right)? {
        Ok(chain) => Exportable::show(turn, Answer::Chain(chain)),
        Err(reason) => turn.say(Answer::NoChain(reason)),
    }
    Ok(())
}
