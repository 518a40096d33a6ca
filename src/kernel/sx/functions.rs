//! Variables, functions and conditionals.

use super::*;

rule! { AX, axiom;
    "ax", "Ax", r"\mathit{Ax}";
    [] => "x : Ψ ⊢ x : Ψ";
    "A variable has the type that the context gives it. The context holds nothing else, so \
     no qubit is lost on the way.";
    _ => r":tree \x:S(B). x",
}

fn axiom(node: &RuleUse) -> Check {
    let ([], conclusion) = node.typings()?;
    let name = variable(&conclusion.term)?;
    let ty = conclusion.context.get(name).ok_or_else(|| text![name, " is not in the context"])?;
    let context = Context::from_iter([(name.clone(), ty.clone())]);
    node.concludes(&context, &conclusion.term, qubits(well_formed(ty)?)?)
}

rule! { ARROW_I, arrow_intro;
    "arrow_i", "⇒I", r"\Rightarrow_I";
    ["Γ, x : Ψ ⊢ t : A"] => "Γ ⊢ λx:Ψ. t : Ψ ⇒ A";
    "An abstraction is a function from the type of its variable to the type of its body. The \
     variable has a qubit type: the calculus is first order.";
    _ => r":tree \x:B. x @ x",
}

fn arrow_intro(node: &RuleUse) -> Check {
    let ([premise], conclusion) = node.typings()?;
    let (_, domain, body) = abstraction(&conclusion.term)?;
    let mut variables = premise.context.entries().iter().rev();
    let bound = variables.find(|(name, _)| !conclusion.context.has(name));
    let (name, ty) = bound.ok_or("its premise must have a new variable")?;
    same_type(ty, qubits(well_formed(domain)?)?)?;
    let is_fresh = !conclusion.term.free_names().contains(name);
    require(is_fresh && premise.term == body.opened(name), || {
        text!["its premise must type the body"]
    })?;
    let ty = Type::function(domain.clone(), premise.ty.clone());
    node.concludes(&premise.context.without(name), &conclusion.term, &ty)
}

rule! { ARROW_E, arrow_elim;
    "arrow_e", "⇒E", r"\Rightarrow_E";
    ["Γ ⊢ t : Ψ ⇒ A", "Δ ⊢ r : Ψ"] => "Γ, Δ ⊢ t r : A";
    "A function applied to an argument of its own domain. The context is divided between the \
     two, so no qubit goes to both.";
    _ => r":tree (\x:B. x) |0>",
}

fn arrow_elim(node: &RuleUse) -> Check {
    let ([applied, argument], _) = node.typings()?;
    let (domain, result) = function(&applied.ty)?;
    same_type(&argument.ty, domain)?;
    node.joins(Kind::Apply, result)
}

rule! { ARROW_ES, arrow_elim_span;
    "arrow_es", "⇒ES", r"\Rightarrow_{ES}";
    ["Γ ⊢ t : S(Ψ ⇒ A)", "Δ ⊢ r : S(Ψ)"] => "Γ, Δ ⊢ t r : S(A)";
    "Application is linear: a superposition of functions, applied to a superposition of \
     arguments, gives a superposition of results.";
    _ => r":tree (\x:B. x) (|0> + |1>)",
}

fn arrow_elim_span(node: &RuleUse) -> Check {
    let ([applied, argument], _) = node.typings()?;
    let (domain, result) = function(linear_span(&applied.ty)?)?;
    same_type(linear_span(&argument.ty)?, domain)?;
    node.joins(Kind::Apply, &Type::linear_span(result.clone()))
}

rule! { IF, branches;
    "if", "If", r"\mathit{If}";
    ["Γ ⊢ t : A", "Γ ⊢ r : A"] => "Γ ⊢ if _ then t else r : 𝔹 ⇒ A";
    "A conditional is a function of its condition. Only one branch runs, so both have the \
     whole context, and both must use its qubits.";
    _ => ":tree if _ then |0> else |1>",
}

rule! { IF_X, branches;
    "if_X", "If𝕏", r"\mathit{If}_{\mathbb{X}}";
    ["Γ ⊢ t : A", "Γ ⊢ r : A"] => "Γ ⊢ if_𝕏 _ then t else r : 𝕏 ⇒ A";
    "The conditional of the Hadamard basis: `|+>` takes `then`, and `|->` takes `else`.";
    _ => ":tree if_X _ then |0> else |1>",
}

rule! { IF_BASIS, branches;
    "if_basis", "Ifν", r"\mathit{If}_{\nu}";
    ["Γ ⊢ t : A", "Γ ⊢ r : A"] => "Γ ⊢ if_ν _ then t else r : ν ⇒ A";
    "The conditional of a declared basis: its first ket takes `then`, and its second `else`.";
    _ => with_basis!(":tree if_Y _ then |0> else |1>"),
}

pub fn conditional_rule(basis: &Basis) -> &'static TypingRule {
    of_basis(basis, [&IF, &IF_X, &IF_BASIS])
}

fn branches(node: &RuleUse) -> Check {
    let ([then, otherwise], conclusion) = node.typings()?;
    let (basis, _) = conditional(&conclusion.term)?;
    node.is_by(conditional_rule(basis))?;
    same_type(&otherwise.ty, &then.ty)?;
    same_context(&otherwise.context, &then.context)?;
    let term = Kind::Conditional(basis.clone(), then.term.clone(), otherwise.term.clone());
    let ty = Type::function(Type::atom(basis.clone()), then.ty.clone());
    node.concludes(&then.context, &Term::from(term), &ty)
}
