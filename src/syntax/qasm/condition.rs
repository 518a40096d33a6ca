//! The condition of a branch: an expression in whole numbers over the classical bits.

use std::ops::Range;

use OperatorKind::{Arithmetic, Bitwise, Equal, Shift, Truth, Unequal};

/// A condition that is no plain comparison is tried on every value of its bits, of at most so many.
pub const MOST_BITS: usize = 12;

/// In postfix order.
pub type BitCondition<Operand> = Vec<ConditionItem<Operand>>;

#[derive(Clone)]
pub enum ConditionItem<Operand> {
    Operand(Operand),
    /// `!`
    Not,
    /// `~`
    Complement,
    Binary(&'static BitOperator),
}

pub enum BitOperand {
    /// The first bit is the lowest of the number.
    Bits(Range<usize>),
    Number(i64),
}

pub struct BitOperator {
    pub sign: &'static str,
    pub precedence: u8,
    kind: OperatorKind,
    value: fn(i64, i64) -> i64,
}

#[derive(Clone, Copy)]
enum OperatorKind {
    Equal,
    Unequal,
    /// Any other whose result is one bit.
    Truth,
    /// Its result is as wide as its left operand.
    Shift,
    /// Its result is as wide as its wider operand.
    Bitwise,
    /// Its result is a whole number, and does not wrap round.
    Arithmetic,
}

const fn operator(
    sign: &'static str,
    precedence: u8,
    kind: OperatorKind,
    value: fn(i64, i64) -> i64,
) -> BitOperator {
    BitOperator { sign, precedence, kind, value }
}

pub static BIT_OPERATORS: [BitOperator; 16] = [
    operator("||", 1, Truth, |a, b| (a != 0 || b != 0).into()),
    operator("&&", 2, Truth, |a, b| (a != 0 && b != 0).into()),
    operator("|", 3, Bitwise, |a, b| a | b),
    operator("^", 4, Bitwise, |a, b| a ^ b),
    operator("&", 5, Bitwise, |a, b| a & b),
    operator("==", 6, Equal, |a, b| (a == b).into()),
    operator("!=", 6, Unequal, |a, b| (a != b).into()),
    operator("<", 7, Truth, |a, b| (a < b).into()),
    operator("<=", 7, Truth, |a, b| (a <= b).into()),
    operator(">", 7, Truth, |a, b| (a > b).into()),
    operator(">=", 7, Truth, |a, b| (a >= b).into()),
    operator("<<", 8, Shift, |a, b| a.unbounded_shl(b.try_into().unwrap_or(u32::MAX))),
    operator(">>", 8, Shift, |a, b| a.unbounded_shr(b.try_into().unwrap_or(u32::MAX))),
    operator("+", 9, Arithmetic, i64::wrapping_add),
    operator("-", 9, Arithmetic, i64::wrapping_sub),
    operator("*", 10, Arithmetic, i64::wrapping_mul),
];

/// Some bits, each with the value that it must have.
pub type Conjunction = Vec<(usize, bool)>;

/// Conjunctions of which an odd number hold just where the condition does. None for too many bits.
pub fn conjunctions(condition: &[ConditionItem<BitOperand>]) -> Option<Vec<Conjunction>> {
    use {BitOperand::*, ConditionItem::*};
    let negated = |own: Option<Conjunction>| own.into_iter().chain([Vec::new()]).collect();
    match condition {
        [Operand(Bits(bits))] => return Some(negated(equal_to(bits, 0))),
        [Operand(Bits(bits)), Not] => return Some(Vec::from_iter(equal_to(bits, 0))),
        [Operand(Bits(bits)), Operand(Number(number)), Binary(operator)] => match operator.kind {
            Equal => return Some(Vec::from_iter(equal_to(bits, *number))),
            Unequal => return Some(negated(equal_to(bits, *number))),
            _ => {}
        },
        _ => {}
    }
    let read = |item: &ConditionItem<BitOperand>| match item {
        Operand(Bits(bits)) => bits.clone(),
        _ => 0..0,
    };
    let bits = std::collections::BTreeSet::from_iter(condition.iter().flat_map(read));
    let assignment = |number: u32| -> Conjunction {
        (0..).zip(&bits).map(|(power, bit)| (*bit, number >> power & 1 == 1)).collect()
    };
    let all = (bits.len() <= MOST_BITS).then(|| (0..1 << bits.len()).map(assignment))?;
    Some(all.filter(|own| holds(condition, own)).collect())
}

/// None where the bits cannot spell the number.
fn equal_to(bits: &Range<usize>, number: i64) -> Option<Conjunction> {
    let above = |power: usize| number.unbounded_shr(power.try_into().unwrap_or(u32::MAX));
    let wanted = bits.clone().enumerate().map(|(power, bit)| (bit, above(power) & 1 == 1));
    (above(bits.len()) == 0).then(|| wanted.collect())
}

fn holds(condition: &[ConditionItem<BitOperand>], assignment: &Conjunction) -> bool {
    // Each value comes with a mask of the bits that it has; a number has all, and a truth one.
    let mut stack: Vec<(i64, i64)> = Vec::new();
    for item in condition {
        let mut operand = || stack.pop().unwrap_or_default();
        let value = match item {
            ConditionItem::Operand(BitOperand::Number(number)) => (*number, -1),
            ConditionItem::Operand(BitOperand::Bits(bits)) => {
                let digits = bits.clone().rev().map(|bit| assignment.contains(&(bit, true)));
                (digits.fold(0, |own, digit| 2 * own + i64::from(digit)), (1 << bits.len()) - 1)
            }
            ConditionItem::Not => ((operand().0 == 0).into(), 1),
            ConditionItem::Complement => {
                let (value, mask) = operand();
                (!value & mask, mask)
            }
            ConditionItem::Binary(operator) => {
                let ((right, right_mask), (left, left_mask)) = (operand(), operand());
                let mask = match operator.kind {
                    Equal | Unequal | Truth => 1,
                    Shift => left_mask,
                    Bitwise => left_mask.max(right_mask),
                    Arithmetic => -1,
                };
                ((operator.value)(left, right) & mask, mask)
            }
        };
        stack.push(value);
    }
    stack.pop().is_some_and(|(value, _)| value != 0)
}
