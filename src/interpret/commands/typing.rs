//! The commands that ask a type system.

use super::Arguments;
use crate::interpret::diagnostics::Fallible;
use crate::interpret::execution::Execution;
use crate::interpret::trees::show_tree;
use crate::lang::scalar::Scalar;
use crate::reduce::eval;
use crate::render::answer::Answer;
use crate::typing::algebraic;

pub fn type_of(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    execution.env.system()?;
    let query = execution.env.reader().query(arguments.operand)?;
    let ty = execution.env.derive(&query)?.ty();
    execution.say(Answer::Type { term: query.term, ty });
    Ok(())
}

pub fn tree(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    execution.env.system()?;
    let query = execution.env.reader().query(arguments.operand)?;
    match execution.env.derive(&query) {
        Ok(checked) => show_tree(execution, checked.derivation(), arguments),
        Err(untyped) => {
            if let Some(attempt) = &untyped.attempt {
                show_tree(execution, attempt, arguments)?;
            }
            Err(untyped.into())
        }
    }
}

pub fn subtype(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    execution.env.system()?;
    let (left, right) = execution.env.reader().subtyping(arguments.operand)?;
    match execution.env.chain(&left, &right)? {
        Ok(chain) => execution.say_and_keep(Answer::Chain(chain)),
        Err(reason) => execution.say(Answer::NoChain(reason)),
    }
    Ok(())
}

pub fn weight(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let env = &execution.env;
    let subject = env.read_reducible(arguments.operand)?;
    let run = eval::run(&subject.term, env.rules(), &env.budget, &mut execution.state.rng)?;
    // Reduction and ≡ both drop a factor `≈1`.
    let marked = |weight: Scalar| match subject.term.is_exact() {
        true => Ok(weight),
        false => weight.to_approximate(),
    };
    let of_term = marked(algebraic::term_weight(&run.value.term(&env.budget)?)?)?;
    let of_type = subject.ty().as_ref().map(algebraic::type_weight).transpose()?;
    let of_type = of_type.map(marked).transpose()?;
    execution.say(Answer::Weight { of_type, of_term });
    Ok(())
}

pub fn translate(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let env = &execution.env;
    let checked = env.derive(&env.reader().query(arguments.operand)?)?;
    let translation = algebraic::translate(&checked, env.typing_env())?;
    let (term, ty) = (translation.typing().term.clone(), translation.ty());
    execution.say(Answer::Translation { term, ty });
    Ok(())
}
