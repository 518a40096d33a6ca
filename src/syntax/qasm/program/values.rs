//! The value of a formula, where each of its names has one.

use rustc_hash::FxHashMap;

use super::{Imported, refusal};
use crate::lang::diagnostic::text;
use crate::lang::term::Name;
use crate::syntax::Located;
use crate::syntax::qasm::angle::Angle;
use crate::syntax::qasm::tree::{AngleFormula, FormulaItem};

pub type Values = FxHashMap<Name, Angle>;

pub fn evaluated(formula: &AngleFormula, values: &Values) -> Imported<Angle> {
    let mut stack: Vec<Angle> = Vec::new();
    for item in &formula.value {
        let mut operand = || stack.pop().unwrap_or(Angle::whole(0));
        let value = match item {
            FormulaItem::Number(number) => number.clone(),
            FormulaItem::Function(function) => Angle::Float(function(operand().to_float())),
            FormulaItem::Binary(operation) => {
                let right = operand();
                operand().with(*operation, &right)
            }
            FormulaItem::Name(Located { value: name, span }) => {
                match (values.get(name), name.as_str()) {
                    (Some(value), _) => value.clone(),
                    (_, "pi" | "π") => Angle::pi_times(1),
                    (_, "tau" | "τ") => Angle::pi_times(2),
                    (_, "true") => Angle::whole(1),
                    (_, "false") => Angle::whole(0),
                    _ => {
                        let message = text!["`", name, "` has no value before the circuit runs"];
                        return refusal(message, *span);
                    }
                }
            }
        };
        stack.push(value);
    }
    Ok(stack.pop().unwrap_or(Angle::whole(0)))
}

pub fn whole(formula: &AngleFormula, values: &Values) -> Imported<i64> {
    let number = evaluated(formula, values)?.to_whole();
    number.map_or_else(|| refusal("this must be a whole number", formula.span), Ok)
}

pub fn natural(formula: &AngleFormula, values: &Values) -> Imported<usize> {
    let number = whole(formula, values)?;
    number.try_into().or_else(|_| refusal("this must not be negative", formula.span))
}
