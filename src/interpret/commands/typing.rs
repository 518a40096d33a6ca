//! The commands that ask a type system.

use super::{Arguments, Exportable};
use crate::answer::Answer;
use crate::calculus::{View, algebraic};
use crate::diagnostic::Diagnostic;
use crate::dialect::Calculus;
use crate::eval;
use crate::interpret::desk::Desk;
use crate::interpret::turn::{Outcome, Turn};
use crate::proof::Derivation;
use crate::rule::DEF;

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
    let presented = present(&turn.desk, tree, view)?;
    Exportable::show(turn, Answer::Tree(presented));
    Ok(())
}

/// Whoever asks for the tree of a name wants that of its body, so a name at the root is unfolded.
fn present(desk: &Desk, tree: &Derivation, view: View) -> Result<Derivation, Diagnostic> {
    let presented = |tree| desk.system()?.present(tree, view, desk.setting());
    match tree.premises() {
        [body] if tree.rule() == Some(&DEF) && !view.expand => {
            let root = presented(tree)?.conclusion().clone();
            Ok(Derivation::by(&DEF, root, vec![presented(body)?]))
        }
        _ => presented(tree),
    }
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

pub fn weight(turn: &mut Turn, arguments: &Arguments) -> Outcome {
    use Calculus::*;
    let desk = &turn.desk;
    if matches!(desk.calculus(), Sx | Fpairs | Lambda) {
        desk.only_in(&[Scalar, Barycentric, Vectorial, VectorialStar], "weights")?;
    }
    let subject = desk.read_reducible(arguments.operand)?;
    let run = eval::run(&subject.term, desk.calculus(), &desk.budget, &mut turn.interpreter.dice)?;
    let of_term = algebraic::term_weight(&run.value.term(&desk.budget)?)?;
    let of_type = subject.ty().as_ref().map(algebraic::type_weight).transpose()?;
    turn.say(Answer::Weight { of_type, of_term });
    Ok(())
}

pub fn translate(turn: &mut Turn, arguments: &Arguments) -> Outcome {
    use Calculus::*;
    let desk = &turn.desk;
    desk.only_in(&[Additive, AdditiveStr, Fpairs, Scalar, Barycentric], "translation")?;
    let checked = desk.derive(&desk.reader().query(arguments.operand)?)?;
    let translation = algebraic::translate(&checked, desk.setting())?;
    let typing = translation.checked.typing().clone();
    let calculus = translation.calculus;
    turn.say(Answer::Translation { calculus, term: typing.term, ty: typing.ty });
    Ok(())
}
