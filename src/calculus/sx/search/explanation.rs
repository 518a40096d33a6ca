//! What a type error says: what is wrong, why the calculus forbids it, and what to do.

use super::Fault;
use crate::calculus::sx::subtyping::{Remedy, remedy, why_not};
use crate::calculus::sx::types::{is_function, is_span, signature, unspanned};
use crate::diagnostic::{Cause, Diagnostic, Text, text};
use crate::term::{Cast, Kind, Name, Prefix, Span, Term, Type, TypeKind};

impl Fault {
    /// The error in one line.
    pub fn summary(&self, term: &Term) -> Text {
        match self {
            Fault::Stopped(stop) => Diagnostic::from(*stop).message.clone(),
            Fault::Malformed(malformed) => Diagnostic::from(malformed.clone()).message.clone(),
            Fault::Foreign => text!["this is no term of Lambda-SX"],
            Fault::Unannotated(name) => text!["the variable `", name, "` needs a type"],
            Fault::Unbound(name) => text!["`", name, "` is no longer assumed as it was"],
            Fault::Copied(name, ty, _) => {
                text!["`", name, "` is used twice, but its type ", ty, " cannot be copied"]
            }
            Fault::Dropped(name, ty) => {
                text!["`", name, "` is never used, but its type ", ty, " cannot be dropped"]
            }
            Fault::DroppedInBranch(name, ty) => {
                text![
                    "`",
                    name,
                    "` is used in one branch only, but its type ",
                    ty,
                    " cannot be dropped"
                ]
            }
            Fault::Mismatch { found, wanted } if is_function(found) && is_open(wanted) => {
                text!["a function of type ", found, " does not fit here"]
            }
            Fault::Mismatch { found, wanted } => text!["expected ", wanted, ", found ", found],
            Fault::Argument { found, domain } => {
                text!["the function takes ", domain, ", but its argument has type ", found]
            }
            Fault::NoFunction(ty) => {
                text!["a term of type ", ty, " is no function, and cannot be applied"]
            }
            Fault::NoQubits(_) => text!["a function stands where qubits must"],
            Fault::NoCommonType { parts: [(_, left), (_, right)], .. } => {
                let parts =
                    if matches!(term.kind(), Kind::Sum(..)) { "summands" } else { "branches" };
                text!["the ", parts, " have no type in common: ", left, " and ", right]
            }
            Fault::Operand(ty) => operand(term, ty).message.clone(),
            Fault::Gate(ty, places) => {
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
            Fault::Mismatch { found, wanted } if !is_open(wanted) => why_not(found, wanted),
            Fault::Argument { found, domain } if found.qubits() == domain.qubits() => {
                why_not(found, &Type::span(unspanned(domain).clone()))
            }
            Fault::Argument { found, domain } => why_not(found, domain),
            _ => None,
        }
    }

    pub fn explained(&self, term: &Term) -> Diagnostic {
        let mut plain = Diagnostic::new(Cause::Underivable, self.summary(term));
        plain.notes.extend(self.obstacle());
        let here = term.span();
        match self {
            Fault::Stopped(stop) => Diagnostic::from(*stop),
            Fault::Foreign => plain.label(here, ""),
            Fault::Malformed(malformed) => underivable(malformed.clone().into()).label(here, ""),
            Fault::Unannotated(name) => plain
                .label(here, "")
                .note("the type of a variable decides whether its argument is copied, or passed on whole")
                .help(text!["write `\\", name, ":B.` for a qubit of the computational basis, or `\\", name, ":S(B).` for any qubit"]),
            Fault::Unbound(name) => plain
                .label(here, text!["this was defined with an earlier `", name, "`"])
                .help("define it again"),
            Fault::Copied(name, ty, [first, second]) => plain
                .label(use_of(name, second), "used again here")
                .label(use_of(name, first), "first used here")
                .note(only_base(ty, "copied", "no-cloning"))
                .help(make_base(name, ty)),
            Fault::Dropped(name, ty) => plain
                .label(here, text!["this must use `", name, "`"])
                .note(only_base(ty, "dropped", "no-deleting"))
                .help(text!["return it beside the result, as in `… @ ", name, "`; or ", make_base(name, ty)]),
            Fault::DroppedInBranch(name, ty) => plain
                .label(here, text!["this branch does not use `", name, "`"])
                .note(only_base(ty, "dropped", "no-deleting"))
                .help(text!["use `", name, "` once in each branch"]),
            Fault::Mismatch { found, wanted } => mismatch(plain.label(here, has_type(found)), found, wanted),
            Fault::Argument { found, domain } => {
                let wanted = Type::span(unspanned(domain).clone());
                let help = casts(found, &wanted).or_else(|| argument_help(found, domain));
                helped(plain.label(here, has_type(found)), help)
            }
            Fault::NoFunction(ty) => plain
                .label(here, has_type(ty))
                .help("terms side by side are an application; `@` joins qubits into a register"),
            Fault::NoQubits(ty) => plain
                .label(here, has_type(ty))
                .note("Lambda-SX is first order: a register or an argument holds only qubits")
                .help("apply the function first, in brackets"),
            Fault::NoCommonType { parts, by_default } => no_common_type(plain, parts, *by_default),
            Fault::Operand(ty) => operand(term, ty),
            Fault::Gate(ty, places) => plain.label(here, has_type(ty)).note(text![
                "each place after the width takes one qubit, so the gate must have type `B^", *places, " => S(B^", *places, ")`"
            ]),
        }
    }
}

fn underivable(mut diagnostic: Diagnostic) -> Diagnostic {
    diagnostic.cause = Cause::Underivable;
    diagnostic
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
    ty.factors().into_iter().any(is_span)
}

fn only_base(ty: &Type, done: &'static str, theorem: &'static str) -> Text {
    if !holds_superpositions(ty) {
        return text!["only a variable of base type may be ", done, ", and a Q type is none"];
    }
    text![
        ty,
        " may hold an unknown superposition, which physics does not let be ",
        done,
        " (the ",
        theorem,
        " theorem); only a qubit of a known basis, such as `B` or `X`, may be"
    ]
}

fn make_base(name: &Name, ty: &Type) -> Text {
    let base = match ty.qubits() {
        1 => text!["B"],
        qubits => text!["B^", qubits],
    };
    text![
        "declare `",
        name,
        ":",
        base,
        "`, and a superposition is dealt with one basis vector at a time"
    ]
}

fn mismatch(plain: Diagnostic, found: &Type, wanted: &Type) -> Diagnostic {
    let spanned = Type::span(wanted.clone());
    let help = casts(found, wanted).or_else(|| {
        let fits = !is_open(wanted) && why_not(found, &spanned).is_none();
        fits.then(|| text!["it does have the type ", &spanned])
    });
    helped(plain, help)
}

fn argument_help(found: &Type, domain: &Type) -> Option<Text> {
    if is_function(found) {
        Some(text!["`f g x` is `(f g) x`; write `f (g x)` to apply `g` first"])
    } else if found.qubits() > domain.qubits() {
        Some(text![
            "`lift(G, ",
            found.qubits(),
            ", …)` applies a gate `G` to some qubits of a wider register"
        ])
    } else {
        (found.qubits() < domain.qubits())
            .then(|| text!["bracket a tensor that is one argument: `f (t @ r)`"])
    }
}

/// The casts that bring a term from one type to another, where any do.
fn casts(found: &Type, wanted: &Type) -> Option<Text> {
    Some(match remedy(found, wanted)? {
        Remedy::Casts(casts) => {
            let word = |cast: &Cast| if *cast == Cast::Left { "castl " } else { "castr " };
            let words: String = casts.iter().rev().map(word).collect();
            text!["a cast multiplies the tensor out: write `", words, "(…)` around it"]
        }
        Remedy::InnerCast => text![
            "`castl` and `castr` reach only the ends of a tensor, so cast the middle before the rest is joined on: `castr (castl (t @ r) @ s)`"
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
            "one has ",
            left.qubits(),
            " and the other ",
            right.qubits(),
            " qubits"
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
        return Fault::Foreign.explained(term);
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
        Prefix::First | Prefix::Second => return Fault::Foreign.explained(term),
    };
    match prefix {
        _ if is_function(ty) => refusal(text![word, " needs qubits, and is given a function"]),
        Prefix::Measure(_, count) if !(1..=ty.qubits()).contains(count) => {
            refusal(text!["cannot measure ", *count, " qubits of a register of ", ty.qubits()])
        }
        Prefix::Measure(..) => {
            let flat = crate::calculus::sx::register::Register::any(ty.qubits()).spanned().ty();
            let refusal = refusal(text!["a measurement needs ", &flat, ", and is given ", ty]);
            helped(refusal.note("it acts on one superposition of whole registers"), casts(ty, &flat))
        }
        Prefix::Cast(_) if ty.qubits() == 1 => refusal(text!["a cast of one qubit needs a basis, and is given ", ty])
            .help(text![ty, " is a superposition in every basis already, so leave the cast out"]),
        Prefix::Cast(_) => refusal(text!["a plain `cast` is for one qubit, and is given ", ty])
            .help("`castl` multiplies out the right end of a tensor, and `castr` the left end"),
        _ if ty.qubits() == 1 => refusal(text![word, " needs two qubits or more, and is given ", ty])
            .help("a register of one qubit is that qubit: the last of `x:B^3` is `tl tl x`"),
        _ => refusal(text![word, " needs a base type, and is given ", ty])
            .note(text![word, " drops the other qubits, and a superposition cannot be dropped"])
            .help(text!["a function `\\x:B^", ty.qubits(), ". …` can take `x` apart, and is applied to a superposition one basis vector at a time"]),
    }
}
