//! The rules that leave the form of the term alone.

use super::*;

rule! { SUB, subsumption;
    "sub", "≼", r"\preceq";
    ["Γ ⊢ t : A", "A ≼ B"] => "Γ ⊢ t : B";
    "A term has every type above its own. `:sub` shows why one type is below another.";
    _ => ":tree |+> : S(B)",
}

fn subsumption(node: &RuleUse) -> Check {
    let [premise, order] = node.premises()?;
    let (premise, (lower, upper)) = (typing(premise)?, subtyping(order)?);
    same_type(&premise.ty, lower)?;
    node.concludes(&premise.context, &premise.term, well_formed(upper)?)
}

rule! { WEAKENING, weakening;
    "W", "W", r"W";
    ["Γ ⊢ t : A"] => "Γ, x : 𝕄 ⊢ t : A";
    "Weakening: a variable of base type may go unused. Any other holds a qubit that cannot be \
     erased.";
    _ => r":tree --full \x:B. |0>",
}

fn weakening(node: &RuleUse) -> Check {
    let ([premise], conclusion) = node.typings()?;
    let (name, ty) = extra(&conclusion.context, &premise.context)?;
    let context = premise.context.with(name.clone(), base(ty)?.clone());
    node.concludes(&context, &premise.term, &premise.ty)
}

rule! { CONTRACTION, contraction;
    "C", "C", r"C";
    ["Γ, x : 𝕄, y : 𝕄 ⊢ t : A"] => "Γ, x : 𝕄 ⊢ t[x/y] : A";
    "Contraction: a variable of base type may be used twice. A qubit can be copied where its \
     basis is known, and nowhere else.";
    _ => r":tree --full \x:X. x @ x",
}

fn contraction(node: &RuleUse) -> Check {
    let ([premise], conclusion) = node.typings()?;
    let (copy, ty) = extra(&premise.context, &conclusion.context)?;
    base(ty)?;
    let context = premise.context.without(copy);
    let originals = context.entries().iter().filter(|(_, own)| own == ty);
    let mut terms =
        originals.map(|(name, _)| premise.term.substituted(copy, &Term::free(name.clone())));
    let term = terms.find(|term| *term == conclusion.term);
    let term = term.ok_or("its term must be the premise's, with two variables made one")?;
    node.concludes(&context, &term, &premise.ty)
}

/// A variable that one context has and the other lacks.
fn extra<'a>(larger: &'a Context, smaller: &Context) -> Result<&'a (Name, Type), Text> {
    let extra = larger.entries().iter().rev().find(|(name, _)| !smaller.has(name));
    extra.ok_or_else(|| "its two contexts must differ by one variable".into())
}
