//! Angles and conditions, by the precedence of their operators.

use super::{Imported, Parser, refusal};
use crate::lang::diagnostic::text;
use crate::syntax::Located;
use crate::syntax::qasm::angle::{Angle, Arithmetic};
use crate::syntax::qasm::condition::{BIT_OPERATORS, BitCondition, ConditionItem};
use crate::syntax::qasm::lexer::{is_number, starts_name};
use crate::syntax::qasm::tree::{AngleFormula, FormulaItem, RealFunction, WrittenOperand};

const FUNCTIONS: [(&str, RealFunction); 10] = [
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("arcsin", f64::asin),
    ("arccos", f64::acos),
    ("arctan", f64::atan),
    ("exp", f64::exp),
    ("ln", f64::ln),
    ("log", f64::ln),
    ("sqrt", f64::sqrt),
];

impl Parser<'_> {
    /// An operand, and the operations after it that bind at least so tightly.
    pub(super) fn condition(
        &mut self,
        least: u8,
        items: &mut BitCondition<WrittenOperand>,
    ) -> Imported<()> {
        match self.peek() {
            sign @ ("!" | "~") => {
                self.advance();
                self.nested(|parser| parser.condition(u8::MAX, items))?;
                let item = if sign == "!" { ConditionItem::Not } else { ConditionItem::Complement };
                items.push(item);
            }
            "(" => drop(self.between(["(", ")"], |parser| parser.condition(0, items))?),
            cast @ ("bool" | "uint" | "int" | "float") => {
                let message = text!["lamket does not read the cast `", cast.to_owned(), "`"];
                return refusal(message, self.place());
            }
            word if word.starts_with(starts_name) => {
                items.push(ConditionItem::Operand(WrittenOperand::Name(self.wires()?)));
            }
            _ => {
                let (span, mut value) = (self.place(), Vec::new());
                self.operand(&mut value)?;
                items.push(ConditionItem::Operand(WrittenOperand::Number(Located { value, span })));
            }
        }
        while let Some(operator) = BIT_OPERATORS.iter().find(|own| own.sign == self.peek())
            && operator.precedence >= least
        {
            self.advance();
            self.nested(|parser| parser.condition(operator.precedence + 1, items))?;
            items.push(ConditionItem::Binary(operator));
        }
        Ok(())
    }

    pub(super) fn constant(&self, number: i64) -> AngleFormula {
        Located { value: vec![FormulaItem::Number(Angle::whole(number))], span: self.place() }
    }

    pub(super) fn formula(&mut self) -> Imported<AngleFormula> {
        let (first, mut items) = (self.place(), Vec::new());
        self.operations(0, &mut items)?;
        Ok(Located { value: items, span: self.since(first) })
    }

    /// An operand, and the operations after it that bind at least so tightly.
    fn operations(&mut self, least: u8, items: &mut Vec<FormulaItem>) -> Imported<()> {
        self.nested(|parser| parser.operand(items))?;
        loop {
            let (operation, left, right) = match self.peek() {
                "+" => (Arithmetic::Add, 1, 2),
                "-" => (Arithmetic::Subtract, 1, 2),
                "*" => (Arithmetic::Multiply, 2, 3),
                "/" => (Arithmetic::Divide, 2, 3),
                "^" | "**" => (Arithmetic::Power, 3, 3),
                _ => return Ok(()),
            };
            if left < least {
                return Ok(());
            }
            self.advance();
            self.nested(|parser| parser.operations(right, items))?;
            items.push(FormulaItem::Binary(operation));
        }
    }

    fn operand(&mut self, items: &mut Vec<FormulaItem>) -> Imported<()> {
        let word = self.peek();
        let function = FUNCTIONS.iter().find(|(name, _)| *name == word);
        let item = match word {
            "-" | "+" => {
                self.advance();
                items.push(FormulaItem::Number(Angle::whole(if word == "-" { -1 } else { 1 })));
                self.operations(3, items)?;
                FormulaItem::Binary(Arithmetic::Multiply)
            }
            "(" => return self.between(["(", ")"], |parser| parser.operations(0, items)).map(drop),
            _ if let Some((_, function)) = function => {
                self.advance();
                self.nested(|parser| parser.operand(items))?;
                FormulaItem::Function(*function)
            }
            _ if word.starts_with(starts_name) => FormulaItem::Name(self.name()?),
            _ => {
                let number = is_number(word).then(|| Angle::literal(word)).flatten();
                let number = number.ok_or_else(|| self.unexpected("a number".into()))?;
                self.advance();
                if matches!(self.peek(), "j" | "im") {
                    return refusal("lamket does not read a complex parameter", self.place());
                }
                FormulaItem::Number(number)
            }
        };
        items.push(item);
        Ok(())
    }
}
