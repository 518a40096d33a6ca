//! The commands that ask a type system.

use super::{Arguments, Exportable};
use crate::interpret::env::StatementEnv;
use crate::interpret::execution::{Execution, Outcome};
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::Derivation;
use crate::lang::rule::DEF;
use crate::reduce::eval;
use crate::render::answer::Answer;
use crate::typing::{View, algebraic};

pub fn type_of(execution: &mut Execution, arguments: &Arguments) -> Outcome {
    execution.env.system()?;
    let query = execution.env.reader().query(arguments.operand)?;
    let ty = execution.env.derive(&query)?.typing().ty.clone();
    execution.say(Answer::Type { term: query.term, ty });
    Ok(())
}

pub fn tree(execution: &mut Execution, arguments: &Arguments) -> Outcome {
    execution.env.system()?;
    let query = execution.env.reader().query(arguments.operand)?;
    match execution.env.derive(&query) {
        Ok(checked) => show_tree(execution, checked.derivation(), arguments.view()),
        Err(untyped) => {
            if let Some(attempt) = &untyped.attempt {
                show_tree(execution, attempt, arguments.view())?;
            }
            Err(untyped.into())
        }
    }
}

pub fn show_tree(execution: &mut Execution, tree: &Derivation, view: View) -> Outcome {
    let presented = present(&execution.env, tree, view)?;
    Exportable::show(execution, Answer::Tree(presented));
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

pub fn subtype(execution: &mut Execution, arguments: &Arguments) -> Outcome {
    execution.env.system()?;
    let (left, right) = execution.env.reader().subtyping(arguments.operand)?;
    match execution.env.chain(&left, &right)? {
        Ok(chain) => Exportable::show(execution, Answer::Chain(chain)),
        Err(reason) => execution.say(Answer::NoChain(reason)),
    }
    Ok(())
}

pub fn weight(execution: &mut Execution, arguments: &Arguments) -> Outcome {
    use Calculus::*;
    let env = &execution.env;
    if matches!(env.calculus(), Sx | Fpairs | Lambda) {
        env.only_in(&[Scalar, Barycentric, Vectorial, VectorialStar], "weights")?;
    }
    let subject = env.read_reducible(arguments.operand)?;
    let run =
        eval::run(&subject.term, env.calculus(), &env.budget, &mut execution.interpreter.rng)?;
    let of_term = algebraic::term_weight(&run.value.term(&env.budget)?)?;
    let of_type = subject.ty().as_ref().map(algebraic::type_weight).transpose()?;
    execution.say(Answer::Weight { of_type, of_term });
    Ok(())
}

pub fn translate(execution: &mut Execution, arguments: &Arguments) -> Outcome {
    use Calculus::*;
    let env = &execution.env;
    env.only_in(&[Additive, AdditiveStr, Fpairs, Scalar, Barycentric], "translation")?;
    let checked = env.derive(&env.reader().query(arguments.operand)?)?;
    let translation = algebraic::translate(&checked, env.typing_env())?;
    let typing = translation.checked.typing().clone();
    let calculus = translation.calculus;
    execution.say(Answer::Translation { calculus, term: typing.term, ty: typing.ty });
    Ok(())
}
