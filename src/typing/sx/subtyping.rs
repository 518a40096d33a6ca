//! Whether one type is below another, and why not.

use super::register::{Qubit, QubitRange, Register, RegisterMismatch};
use crate::kernel::sx::types::{is_linear_span, signature};
use crate::lang::diagnostic::{Text, text};
use crate::lang::term::{Cast, Type};

/// The first thing that rules out `A ≼ B`.
enum SubtypeObstacle {
    /// One is a function type and the other is not.
    Kinds,
    SpanOfFunctions,
    /// The two registers, the one that should be lower first.
    Qubits(Register, Register, RegisterMismatch),
}

pub fn is_subtype(lower: &Type, upper: &Type) -> bool {
    obstacle(lower, upper).is_none()
}

/// With the words that say where, in two function types, it lies.
fn obstacle<'a>(
    mut lower: &'a Type,
    mut upper: &'a Type,
) -> Option<(&'static str, SubtypeObstacle)> {
    let mut place = "";
    while let (Some((domain, result)), Some((narrower, wider))) =
        (signature(lower), signature(upper))
    {
        if is_linear_span(lower) && !is_linear_span(upper) {
            return Some((place, SubtypeObstacle::SpanOfFunctions));
        }
        if let Some(obstacle) = between_qubits(narrower, domain) {
            return Some(("in the domains, which are compared the other way round: ", obstacle));
        }
        (lower, upper, place) = (result, wider, "in the results: ");
    }
    between_qubits(lower, upper).map(|obstacle| (place, obstacle))
}

fn between_qubits(lower: &Type, upper: &Type) -> Option<SubtypeObstacle> {
    if lower == upper {
        return None;
    }
    let (Some(lower), Some(upper)) = (Register::of(lower), Register::of(upper)) else {
        return Some(SubtypeObstacle::Kinds);
    };
    lower.mismatch(&upper).map(|mismatch| SubtypeObstacle::Qubits(lower, upper, mismatch))
}

/// Why `lower ≼ upper` does not hold, or nothing where it does.
pub fn why_not(lower: &Type, upper: &Type) -> Option<Text> {
    let (place, obstacle) = obstacle(lower, upper)?;
    let reason = match obstacle {
        SubtypeObstacle::Kinds => text!["subtyping never relates a function to qubits"],
        SubtypeObstacle::SpanOfFunctions => {
            text!["a superposition of functions is no function: subtyping never removes an S"]
        }
        SubtypeObstacle::Qubits(lower, upper, RegisterMismatch::Width) => text![
            "subtyping keeps the number of qubits, and ",
            &lower.ty(),
            " has ",
            lower.width(),
            " where ",
            &upper.ty(),
            " has ",
            upper.width()
        ],
        SubtypeObstacle::Qubits(lower, upper, RegisterMismatch::LinearSpan(span)) => {
            lost_span(&lower, &upper, span)
        }
        SubtypeObstacle::Qubits(lower, upper, RegisterMismatch::Qubit(at)) => {
            wrong_qubit(&lower, &upper, at)
        }
    };
    Some(text![place, reason])
}

fn lost_span(lower: &Register, upper: &Register, span @ (start, end): QubitRange) -> Text {
    let (found, wanted) = (lower.ty(), upper.ty());
    let qubits = match end - start {
        1 => text!["qubit ", end],
        _ => text!["qubits ", start + 1, " to ", end],
    };
    match upper.span_over(start) {
        Some((_, outer_end)) if end <= outer_end => text![
            &found,
            " has an S of its own over ",
            qubits,
            ", and only a cast merges it into the S around it"
        ],
        _ if !upper.cut(span).spans.is_empty() || upper.span_over(end - 1).is_some() => {
            text!["in ", &found, ", ", qubits, " may be entangled, and ", &wanted, " parts them"]
        }
        _ if span == lower.whole() => {
            text![&found, " holds superpositions, and ", &wanted, " holds none"]
        }
        _ => text![&found, " allows a superposition at ", qubits, ", and ", &wanted, " does not"],
    }
}

fn wrong_qubit(lower: &Register, upper: &Register, position: usize) -> Text {
    let reason = match (lower.qubits.get(position), upper.qubits.get(position)) {
        (_, Some(ket @ Qubit::Ket(_))) => text![&ket.ty(), " holds one ket and no other"],
        (Some(ket @ Qubit::Ket(_)), Some(basis)) => {
            text!["the ket of ", &ket.ty(), " is not in the basis ", &basis.ty()]
        }
        (found, wanted) => text![
            &found.unwrap_or(&Qubit::Any).ty(),
            " and ",
            &wanted.unwrap_or(&Qubit::Any).ty(),
            " are different bases, and a basis changes only under an S"
        ],
    };
    if lower.width() == 1 { reason } else { text!["at qubit ", position + 1, ", ", reason] }
}

/// What casts can do where subtyping cannot.
pub enum NeededCasts {
    /// These casts, innermost first, bring a term to the wanted type.
    Casts(Vec<Cast>),
    /// An S is left in the middle of the register, which no cast of the whole reaches.
    InnerCast,
}

pub fn needed_casts(found: &Type, wanted: &Type) -> Option<NeededCasts> {
    let (mut found, wanted) = (Register::of(found)?, Register::of(wanted)?);
    if !wanted.is_linear_span() {
        return None;
    }
    let mut casts = Vec::new();
    loop {
        let Some(mismatch) = found.mismatch(&wanted) else {
            return Some(NeededCasts::Casts(casts));
        };
        let RegisterMismatch::LinearSpan(span) = mismatch else { return None };
        let outermost = |side: fn(&QubitRange, usize) -> bool| {
            let touching = found.spans.iter().filter(|span| **span != found.whole());
            let touching = touching.filter(|span| side(span, found.width()));
            touching.max_by_key(|(start, end)| end - start).copied()
        };
        let (cast, merged) = match span {
            (0, _) => (Cast::Right, outermost(|(start, _), _| *start == 0)?),
            (_, end) if end == found.width() => {
                (Cast::Left, outermost(|(_, end), width| *end == width)?)
            }
            _ => return Some(NeededCasts::InnerCast),
        };
        found.spans.remove(&merged);
        casts.push(cast);
    }
}
