//! A failure as the user sees it: a message, and the attempt down to the premise that fails.

use super::super::Violation;
use super::failure::{Clash, Failure, FailureSite, SearchGoal, TermError};
use super::finish::Finisher;
use super::plan::Plan;
use super::state::Search;
use crate::lang::diagnostic::{Cause, Diagnostic, Text, text};
use crate::lang::proof::{Derivation, Judgement, Justification, Query, Typing};
use crate::lang::term::{Kind, Type, TypeKind};
use crate::typing::Untyped;

/// What is known of a judgement for which no run found a derivation.
pub enum Diagnosis {
    /// Every way to derive it has been tried.
    Exhausted,
    /// There is none, for this reason.
    Impossible(Text),
    Unknown,
}

/// The failures that are no verdict on the judgement: a limit, or an annotation that is no type.
pub fn refusal(failure: &Failure) -> Option<Diagnostic> {
    match failure.site.as_deref() {
        _ if let Some(stop) = failure.stop() => Some(stop.into()),
        Some(FailureSite {
            fault:
                TermError::Forbidden(fault @ (Violation::NotUnit(..) | Violation::ForeignType(..))),
            goal,
            ..
        }) => Some(Diagnostic::input(fault.clone()).label(goal.term.span(), "")),
        _ => None,
    }
}

pub fn explain(search: &Search, failure: &Failure, query: &Query, verdict: Diagnosis) -> Untyped {
    let term = &query.term;
    let (cause, message) = match (&verdict, &query.goal) {
        (Diagnosis::Unknown, Some(goal)) => {
            (Cause::NotFound, text!["found no derivation of ", term, " : ", goal])
        }
        (Diagnosis::Unknown, None) => {
            (Cause::NotFound, text!["found no derivation of a type for ", term])
        }
        (_, Some(goal)) => (Cause::Underivable, text![term, " has no such type as ", goal]),
        (_, None) => (Cause::Underivable, text![term, " has no type"]),
    };
    let mut diagnostic = Diagnostic::new(cause, message);
    let mut attempt = None;
    if let Some(site) = &failure.site {
        let mut finisher = Finisher::new(search, &site.unknowns).for_message();
        // The variables of the context were bound first, so they keep their names.
        finisher.context(&site.goal.context);
        let mut reason = reason(search, &mut finisher, site);
        diagnostic.notes.extend(finisher.remarks());
        let span = [&site.goal]
            .into_iter()
            .chain(site.frames.iter().map(|frame| &frame.goal))
            .find_map(|goal| goal.term.span());
        diagnostic = match span {
            Some(span) => diagnostic.label(span, reason.clone()),
            None => diagnostic.note(reason.clone()),
        };
        diagnostic.notes.extend(because(failure.clash, &site.fault));
        if let Diagnosis::Unknown = verdict {
            diagnostic = advise(diagnostic, site);
            reason = text!["no disproof, but the search stopped here: ", reason];
        }
        attempt = Some(tree(search, &mut finisher, site, reason));
    }
    if let Diagnosis::Impossible(reason) = verdict {
        diagnostic = diagnostic.note(reason);
    }
    Untyped { diagnostic, attempt }
}

fn reason(search: &Search, finisher: &mut Finisher, site: &FailureSite) -> Text {
    let mut show = |ty: &Type| Text::from(&search.algebra.tidy(&finisher.ty(ty)));
    let term = &site.goal.term;
    let needed = match &site.goal.ty {
        Some(ty) => text![", where ", show(ty), " is needed"],
        None => Text::default(),
    };
    match &site.fault {
        TermError::Has(ty) => text![term, " has type ", show(ty), needed],
        TermError::IsAbstraction => text!["this is a function", needed],
        TermError::Takes(ty) => text!["this function takes ", show(ty), needed],
        TermError::NoFunction(ty) => {
            text![term, " is applied, but its type ", show(ty), " is not a function's"]
        }
        TermError::NoCommonDomain(ty) => {
            text!["the functions in ", show(ty), " have no domain in common"]
        }
        TermError::NoCommonType(left, right) => {
            text![term, " has type ", show(right), ", but is added to a term of type ", show(left)]
        }
        TermError::NoArgument(ty) => {
            text![term, " has type ", show(ty), ", which is no sum of unit types"]
        }
        TermError::NoPair(ty) => text![term, " has type ", show(ty), ", which is not a pair's"],
        TermError::Uninhabited => text!["no term was found to stand under the 0", needed],
        TermError::Forbidden(violation) => violation.clone().into(),
    }
}

/// The rule of the calculus that stands in the way.
fn because(clash: Clash, fault: &TermError) -> Option<Text> {
    let note = match (clash, fault) {
        (Clash::Cyclic, _) => "a type would have to be a part of itself",
        (Clash::Escapes, _) => "`forall_i` cannot bind a type variable that is free in the context",
        (Clash::Scaled, _) => {
            "`barycentric` allows no scalar in a context or in the instance of a `forall`"
        }
        (_, TermError::NoCommonDomain(_)) => {
            "`arrow_e` needs one domain for all the functions of a sum"
        }
        (_, TermError::NoCommonType(..)) => {
            "`sum_i` needs one unit type for both summands in this calculus"
        }
        (_, TermError::Uninhabited) => "`null` gives `0 * T` only where some term has type `T`",
        _ => return None,
    };
    Some(note.into())
}

/// Says where an annotation would help: at the binder of a variable in the failing term, if it has none.
fn advise(diagnostic: Diagnostic, site: &FailureSite) -> Diagnostic {
    if let TermError::Uninhabited = site.fault {
        return diagnostic.help("define or assume a term of that type");
    }
    let used = site.goal.term.free_names();
    let bare = |goal: &SearchGoal| match goal.term.kind() {
        Kind::Lambda(binder, _) if binder.written_type().is_none() && goal.ty.is_none() => {
            used.contains(&binder.name).then(|| (binder.name.clone(), goal.term.span()))
        }
        _ => None,
    };
    match site.frames.iter().find_map(|frame| bare(&frame.goal)) {
        Some((name, span)) => diagnostic
            .label(span, text!["the type of `", &name, "` was guessed"])
            .help(text!["if there is a derivation, an annotation leads to it: `\\", &name, ":(forall X. …). …`"]),
        None => diagnostic.help("if there is a derivation, an ascription `(t : T)` on this term or on a part of it leads to it"),
    }
}

fn tree(search: &Search, finisher: &mut Finisher, site: &FailureSite, reason: Text) -> Derivation {
    let proved = site.frames.iter().filter_map(|frame| frame.proved.as_ref());
    let lowest = site.frames.last().map_or(&site.goal, |frame| &frame.goal);
    let borrowed = search.env.scope.lacking(proved.flat_map(Plan::variables), &lowest.context);
    let typing = |finisher: &mut Finisher, goal: &SearchGoal| {
        let ty = goal.ty.as_ref().map_or_else(|| TypeKind::Hole.into(), |ty| finisher.ty(ty));
        let context = finisher.context(&goal.context).after(&borrowed);
        Judgement::Typing(Typing { context, term: goal.term.clone(), ty })
    };
    let mut tree =
        Derivation::new(Justification::Failed(reason), typing(finisher, &site.goal), vec![]);
    for frame in &site.frames {
        let Some(rule) = search.algebra.card(frame.inference) else { continue };
        let context = finisher.context(&frame.goal.context).after(&borrowed);
        let proved =
            frame.proved.as_ref().and_then(|plan| finisher.derivation(&context, plan).ok());
        let premises = proved.into_iter().chain([tree]).collect();
        tree = Derivation::by(rule, typing(finisher, &frame.goal), premises);
    }
    tree
}
