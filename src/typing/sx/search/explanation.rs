//! What a type error says: what is wrong, why the calculus forbids it, and what to do.

use std::cmp::Ordering;

use super::SxFault;
use crate::kernel::sx::types::{is_function, is_linear_span, power, signature, spanned};
use crate::lang::diagnostic::{Cause, Diagnostic, Text, text};
use crate::lang::term::{Basis, Cast, Kind, Name, Prefix, Span, Term, Type, TypeKind};
use crate::typing::sx::subtyping::{NeededCasts, is_subtype, needed_casts, why_not};

impl SxFault {
    /// The error in one line.
    pub fn summary(&self, term: &Term) -> Text {
        match self {
            SxFault::Stopped(stop) => Diagnostic::from(*stop).message.clone(),
            SxFault::Malformed(malformed) => Diagnostic::from(malformed.clone()).message.clone(),
            SxFault::Foreign => text!["this is no term of Lambda-SX"],
            SxFault::Unannotated(name) => text!["the variable `", name, "` needs a type"],
            SxFault::Unbound(name) => {
                text![quoted(name), " is not in scope at the type that a name relies on"]
            }
            SxFault::Copied(name, ty, _) => {
                text![quoted(name), " is used twice, but its type ", ty, " cannot be copied"]
            }
            SxFault::Dropped(name, ty) => {
                text![quoted(name), " is never used, but its type ", ty, " cannot be dropped"]
            }
            SxFault::DroppedInBranch(name, ty) => {
                text![quoted(name), " is used in one branch only, but ", ty, " cannot be dropped"]
            }
            SxFault::Mismatch { found, wanted } if is_function(found) && is_open(wanted) => {
                text!["a function of type ", found, " does not fit here"]
            }
            SxFault::Mismatch { found, wanted } => text!["expected ", wanted, ", found ", found],
            SxFault::Argument { found, domain } => {
                text!["the function takes ", domain, ", but its argument has type ", found]
            }
            SxFault::NoFunction(ty) => {
                text!["a term of type ", ty, " is no function, and cannot be applied"]
            }
            SxFault::NoQubits(_) => text!["a function stands where qubits must"],
            SxFault::NoCommonType { parts: [(_, left), (_, right)], by_default } => {
                let parts =
                    if matches!(term.kind(), Kind::Sum(..)) { "summands" } else { "branches" };
                match by_default {
                    true => text!["found no type for both ", parts, ": ", left, " and ", right],
                    false => {
                        text!["the ", parts, " have no type in common: ", left, " and ", right]
                    }
                }
            }
            SxFault::Operand(ty) => operand(term, ty).message.clone(),
            SxFault::Gate(ty, places) => {
                let qubits = if *places == 1 { " qubit" } else { " qubits" };
                text!["`lift` needs a gate on ", *places, qubits, ", and this has type ", ty]
            }
        }
    }

    /// Why the subtyping that an attempt ends in does not hold.
    pub fn reason(&self, term: &Term) -> Text {
        self.obstacle().unwrap_or_else(|| self.summary(term))
    }

    fn obstacle(&self) -> Option<Text> {
        match self {
            SxFault::Mismatch { found, wanted } if !is_open(wanted) => why_not(found, wanted),
            SxFault::Argument { found, domain } if found.qubits() == domain.qubits() => {
                why_not(found, &spanned(domain))
            }
            SxFault::Argument { found, domain } => why_not(found, domain),
            _ => None,
        }
    }

    pub fn explained(&self, term: &Term) -> Diagnostic {
        let mut plain = Diagnostic::new(Cause::Underivable, self.summary(term));
        plain.notes.extend(self.obstacle());
        let here = term.span();
        match self {
            SxFault::Stopped(stop) => Diagnostic::from(*stop),
            SxFault::Foreign => plain.label(here, ""),
            SxFault::Malformed(malformed) => {
                let mut refusal = Diagnostic::from(malformed.clone());
                refusal.cause = Cause::Underivable;
                refusal.label(here, "")
            }
            SxFault::Unannotated(name) => plain
                .label(here, "")
                .note("the type decides whether the argument may be copied, or is passed on whole")
                .help(text!["write `\\", name, ":B.` for a qubit of the computational basis"])
                .help(text!["or `\\", name, ":S(B).` for any qubit"]),
            SxFault::Unbound(name) => plain
                .label(here, text!["this was defined with another ", quoted(name)])
                .help("call the new variable something else"),
            SxFault::Copied(name, ty, [first, second]) => plain
                .label(use_of(name, second), "used again here")
                .label(use_of(name, first), "first used here")
                .note(only_base(ty, "copied", "no-cloning"))
                .help(make_base(name, ty)),
            SxFault::Dropped(name, ty) => plain
                .label(here, text!["this must use ", quoted(name)])
                .note(only_base(ty, "dropped", "no-deleting"))
                .help(text!["return it beside the result, as in `… @ ", name, "`"])
                .help(text!["or ", make_base(name, ty)]),
            SxFault::DroppedInBranch(name, ty) => plain
                .label(here, text!["this branch does not use ", quoted(name)])
                .note(only_base(ty, "dropped", "no-deleting"))
                .help(text!["use ", quoted(name), " once in each branch"]),
            SxFault::Mismatch { found, wanted } => {
                helped(plain.label(here, has_type(found)), mismatch_help(found, wanted))
            }
            SxFault::Argument { found, domain } => {
                helped(plain.label(here, has_type(found)), argument_help(found, domain))
            }
            SxFault::NoFunction(ty) => plain
                .label(here, has_type(ty))
                .help("terms side by side are an application; `@` joins qubits into a register"),
            SxFault::NoQubits(ty) => plain
                .label(here, has_type(ty))
                .note("Lambda-SX is first order: a register or an argument holds only qubits")
                .help("apply the function first, in brackets; `par(G, F)` puts gates side by side"),
            SxFault::NoCommonType { parts, by_default } => {
                no_common_type(plain, parts, *by_default)
            }
            SxFault::Operand(ty) => operand(term, ty),
            SxFault::Gate(ty, places) => plain
                .label(here, has_type(ty))
                .note("the numbers after the width are the places of the gate's qubits")
                .note(text!["so it must fit `", bits(*places), " => S(", bits(*places), ")`"]),
        }
    }
}

fn quoted(name: &Name) -> Text {
    text!["`", name, "`"]
}

fn helped(mut diagnostic: Diagnostic, help: Option<Text>) -> Diagnostic {
    diagnostic.help.extend(help);
    diagnostic
}

fn has_type(ty: &Type) -> Text {
    text!["this has type ", ty]
}

/// Whether a wanted type leaves its result open.
fn is_open(mut wanted: &Type) -> bool {
    while let Some((_, result)) = signature(wanted) {
        wanted = result;
    }
    matches!(wanted.kind(), TypeKind::Hole)
}

/// Where a term first uses a variable, perhaps by way of a name.
fn use_of(name: &Name, term: &Term) -> Option<Span> {
    let mut pending = vec![term];
    while let Some(part) = pending.pop() {
        let children = part.children();
        if children.is_empty() && part.free_names().contains(name) {
            return part.span().or(term.span());
        }
        pending.extend(children.into_iter().rev().filter(|child| child.has_free_names()));
    }
    term.span()
}

fn holds_superpositions(ty: &Type) -> bool {
    ty.factors().into_iter().any(is_linear_span)
}

fn only_base(ty: &Type, done: &'static str, theorem: &'static str) -> Text {
    if !holds_superpositions(ty) {
        return text!["only a variable of base type may be ", done, ", and a Q type is none"];
    }
    let why = text![ty, " may hold an unknown superposition, and that cannot be ", done];
    text![why, " (the ", theorem, " theorem). Only a qubit of a known basis can, as in `B` or `X`"]
}

fn make_base(name: &Name, ty: &Type) -> Text {
    let declaration = text!["`", name, ":", bits(ty.qubits()), "`"];
    text![
        "declare ",
        declaration,
        ", and the function acts on each basis vector of a superposition"
    ]
}

/// `B^n`, as it is typed in.
fn bits(count: usize) -> Text {
    if count == 1 { text!["B"] } else { text!["B^", count] }
}

fn mismatch_help(found: &Type, wanted: &Type) -> Option<Text> {
    casts(found, wanted).or_else(|| {
        let wider = spanned(wanted);
        is_subtype(found, &wider).then(|| text!["ask for ", &wider, " instead, which it has"])
    })
}

fn argument_help(found: &Type, domain: &Type) -> Option<Text> {
    let lift = text!["`lift(G, ", found.qubits(), ", …)`"];
    Some(match found.qubits().cmp(&domain.qubits()) {
        _ if is_function(found) => {
            text!["`f g x` is `(f g) x`; write `f (g x)` to apply `g` first"]
        }
        Ordering::Less => text!["bracket a tensor that is one argument: `f (t @ r)`"],
        Ordering::Equal => casts(found, &spanned(domain))?,
        Ordering::Greater => text![lift, " applies a gate `G` to some qubits of a wider register"],
    })
}

/// The casts that bring a term from one type to another, where any do.
fn casts(found: &Type, wanted: &Type) -> Option<Text> {
    Some(match needed_casts(found, wanted)? {
        NeededCasts::Casts(casts) => {
            let word = |cast: &Cast| if *cast == Cast::Left { "castl " } else { "castr " };
            let words: String = casts.iter().rev().map(word).collect();
            text!["a cast multiplies the tensor out: write `", words, "(…)` around it"]
        }
        NeededCasts::InnerCast => text![
            "`castl` and `castr` reach only the ends of a tensor, so cast the middle before the \
             rest is joined on: `castr (castl (t @ r) @ s)`"
        ],
    })
}

fn no_common_type(
    mut plain: Diagnostic,
    parts: &[(Term, Type); 2],
    by_default: bool,
) -> Diagnostic {
    for (part, ty) in parts.iter().rev() {
        plain = plain.label(part.span(), has_type(ty));
    }
    let [(_, left), (_, right)] = parts;
    if by_default {
        plain.cause = Cause::NotFound;
        return plain.help("another type may fit both: say which, as in `(t : T)`");
    }
    match (is_function(left), is_function(right)) {
        (true, true) => {
            plain.note("two functions must accept some one domain, and return a common type")
        }
        (false, false) if left.qubits() != right.qubits() => plain.note(text![
            "their numbers of qubits differ: ",
            left.qubits(),
            " and ",
            right.qubits()
        ]),
        (false, false) => plain
            .note("no type has an S over each of two stretches of qubits that overlap in part")
            .help("`castl` or `castr` merges the S at one end of a tensor"),
        _ => plain.note("one is a function and the other is not"),
    }
}

/// An operator that does not apply to a term of this type.
fn operand(term: &Term, ty: &Type) -> Diagnostic {
    let Kind::Prefix(prefix, inner) = term.kind() else {
        return SxFault::Foreign.explained(term);
    };
    let refusal = |message: Text| {
        Diagnostic::new(Cause::Underivable, message)
            .label(inner.span().or(term.span()), has_type(ty))
    };
    let word = match prefix {
        Prefix::Head => "`hd`",
        Prefix::Tail => "`tl`",
        Prefix::Cast(_) => "a cast",
        Prefix::Measure(..) => "a measurement",
        Prefix::First | Prefix::Second => return SxFault::Foreign.explained(term),
    };
    let needs = |what: Text| refusal(text![word, " needs ", what, ", and is given ", ty]);
    let width = ty.qubits();
    match prefix {
        _ if is_function(ty) => needs(text!["qubits"]),
        Prefix::Measure(_, count) if !(1..=width).contains(count) => {
            refusal(text!["cannot measure ", *count, " qubits of a register of ", width])
        }
        Prefix::Measure(..) => {
            let flat = Type::linear_span(power(&Basis::computational(), width));
            let refusal =
                needs(text![&flat]).note("it acts on one superposition of whole registers");
            helped(refusal, casts(ty, &flat))
        }
        Prefix::Cast(_) if width == 1 => needs(text!["a qubit of a known basis"])
            .help(text![ty, " is a superposition in every basis already, so leave the cast out"]),
        Prefix::Cast(_) => refusal(text!["a plain `cast` is for one qubit, and is given ", ty])
            .help("`castl` multiplies out the right end of a tensor, and `castr` the left end"),
        _ if width == 1 => needs(text!["two qubits or more"])
            .help("a register of one qubit is that qubit: the last of `x:B^3` is `tl tl x`"),
        _ => {
            let function = text!["a function `\\x:", bits(width), ". …` can take `x` apart"];
            needs(text!["a base type"])
                .note(text![word, " drops the other qubits, and a superposition cannot be dropped"])
                .help(text![function, ", and acts on each basis vector of a superposition"])
        }
    }
}
