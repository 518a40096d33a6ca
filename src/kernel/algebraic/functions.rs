//! Variables, functions, polymorphism and pairs.

use super::*;

rule! { AX, axiom;
    "ax", "ax", r"\mathit{ax}";
    [] => "Γ, x : U ⊢ x : U";
    "A variable has the type that the context gives it. It may be used any number of times, since \
     it stands only for a base term.";
    _ => ":tree x : U |- x",
}

fn axiom(node: &RuleUse) -> Check {
    let ([], Typing { context, term, .. }) = node.typings()?;
    let Kind::Free(name) = term.bare().kind() else { return Err(Violation::WrongTerm.into()) };
    let ty = context.get(name).ok_or_else(|| Violation::Unbound(name.clone()))?;
    node.algebra()?.require_assumption(ty)?;
    node.gives(term, ty)
}

rule! { ARROW_I, arrow_intro;
    "arrow_i", "→I", r"\to_I";
    ["Γ, x : U ⊢ t : T"] => "Γ ⊢ λx. t : U → T";
    "To type a function, assume its variable and type its body. The domain is a unit type, and so \
     is the arrow, whatever the body returns.";
    _ => ":tree \\x. x : U -> U",
}

fn arrow_intro(node: &RuleUse) -> Check {
    let ([premise], conclusion @ Typing { context, term, .. }) = node.typings()?;
    let Kind::Lambda(_, body) = term.bare().kind() else { return Err(Violation::WrongTerm.into()) };
    let (name, domain) = added_variable(conclusion, premise)?;
    let is_fresh = context.is_within(&premise.context) && !body.free_names().contains(name);
    require(is_fresh, || Violation::WrongContext.into())?;
    node.same_term(&body.opened(name), &premise.term)?;
    node.algebra()?.require_assumption(domain)?;
    node.gives(term, &Type::arrow(domain.clone(), premise.ty.clone()))
}

/// The one variable that the premise of an `arrow_i` adds to the context, with its type.
pub fn added_variable<'a>(
    node: &Typing,
    premise: &'a Typing,
) -> Result<(&'a Name, &'a Type), Violation> {
    let added = premise.context.entries().iter().rev().find(|(name, _)| !node.context.has(name));
    let is_one_more = premise.context.entries().len() == node.context.entries().len() + 1;
    added.filter(|_| is_one_more).map(|(name, ty)| (name, ty)).ok_or(Violation::WrongContext)
}

rule! { ARROW_E, arrow_elim;
    "arrow_e", "→E", r"\to_E";
    ["Γ ⊢ t : U → T", "Γ ⊢ r : U"] => "Γ ⊢ t r : T";
    "A function applied to a term of its domain gives a term of its codomain, as in System F.";
    _ => ":tree f : U -> V, x : U |- f x",
}

rule! { ARROW_E_SCALAR, arrow_elim;
    "arrow_e", "→E", r"\to_E";
    ["Γ ⊢ t : α·(U → T)", "Γ ⊢ r : β·U"] => "Γ ⊢ t r : (αβ)·T";
    "Application is linear in the function and in the argument, so their scalars multiply.";
    _ => ":tree f : U -> V, x : U |- (2 * f) (1/2 * x)",
}

rule! { ARROW_E_ADDITIVE, arrow_elim;
    "arrow_e", "→E", r"\to_E";
    ["Γ ⊢ t : Σᵢ ∀X⃗. (U → Tᵢ)", "Γ ⊢ r : Σⱼ U[V⃗ⱼ/X⃗]"] => "Γ ⊢ t r : Σᵢ Σⱼ Tᵢ[V⃗ⱼ/X⃗]";
    "Every function of the sum meets every summand of the argument. The functions share one \
     domain, and each summand of the argument picks its own instance of it. Either sum may be \
     empty, which is the type `0`.";
    _ => ":tree u : U, v : V |- (\\x. x) (u + v)",
}

rule! { ARROW_E_STRUCTURED, arrow_elim;
    "arrow_e", "→E", r"\to_E";
    ["Γ ⊢ t : 𝒯[i ↦ ∀X⃗. (U → Tᵢ)]", "Γ ⊢ r : 𝒯′[j ↦ U[V⃗ⱼ/X⃗]]"]
        => "Γ ⊢ t r : 𝒯[i ↦ 𝒯′[j ↦ Tᵢ[V⃗ⱼ/X⃗]]]";
    "A sum type is a binary tree, with a unit type or `0` at each leaf. The result is the tree of \
     the function, with the tree of the argument at each of its unit leaves.";
    _ => ":tree f : U -> A, g : U -> C, u : U |- (f + g) (u + null)",
}

rule! { ARROW_E_VECTORIAL, arrow_elim;
    "arrow_e", "→E", r"\to_E";
    ["Γ ⊢ t : Σᵢ αᵢ·∀X⃗. (U → Tᵢ)", "Γ ⊢ r : Σⱼ βⱼ·U[W⃗ⱼ/X⃗]"]
        => "Γ ⊢ t r : Σᵢ Σⱼ αᵢβⱼ·Tᵢ[W⃗ⱼ/X⃗]";
    "Every function of the sum meets every summand of the argument, and their scalars multiply. \
     The functions share one domain, and each summand of the argument picks its own instance of \
     it.";
    _ => ":tree u : U, v : V |- (\\x. x) (2 * u + 3 * v)",
}

/// Its instances are the `W⃗ⱼ`: for each summand of the argument, a type for each ∀ of the function.
fn arrow_elim(node: &RuleUse) -> Check {
    let ([function, argument], Typing { term, ty, .. }) = node.in_one_context()?;
    let Kind::Apply(left, right) = term.bare().kind() else {
        return Err(Violation::WrongTerm.into());
    };
    node.same_term(left, &function.term).and(node.same_term(right, &argument.term))?;
    same_type(ty, &node.algebra()?.applied(&function.ty, &argument.ty, node.instances())?)
}

rule! { FORALL_I, forall_intro;
    "forall_i", "∀I", r"\forall_I";
    ["Γ ⊢ t : T"] => "Γ ⊢ t : ∀X. T" where "X is not free in Γ";
    "What holds of a type variable about which nothing is assumed holds of every unit type.";
    _ => ":tree \\x. x : forall X. X -> X",
}

rule! { FORALL_I_UNIT, forall_intro;
    "forall_i", "∀I", r"\forall_I";
    ["Γ ⊢ t : U"] => "Γ ⊢ t : ∀X. U" where "X is not free in Γ";
    "A unit type may be generalised over a variable about which nothing is assumed. A sum may \
     not: generalise its summands before adding them.";
    _ => ":tree \\x. x : forall X. X -> X",
}

rule! { FORALL_I_VECTORIAL, forall_intro;
    "forall_i", "∀I", r"\forall_I";
    ["Γ ⊢ t : Σᵢ αᵢ·Uᵢ"] => "Γ ⊢ t : Σᵢ αᵢ·∀X. Uᵢ" where "X is not free in Γ";
    "Every summand is generalised at once, over a variable about which nothing is assumed.";
    _ => ":tree \\x. x : forall X. X -> X",
}

/// Its instance is the variable.
fn forall_intro(node: &RuleUse) -> Check {
    let (before, after) = node.retyping()?;
    let TypeKind::Free(variable) = node.instance()?.kind() else {
        return Err(Violation::Malformed.into());
    };
    let escapes = match node.derivation.conclusion() {
        Judgement::Typing(typing) => is_free_in(variable, &typing.context),
        Judgement::Subtyping(start, _) => start.free_variables().contains(variable),
    };
    require(!escapes, || Violation::Escapes(variable.clone()).into())?;
    same_type(after, &node.algebra()?.generalised(before, variable)?)
}

pub fn is_free_in(variable: &TypeVariable, context: &Context) -> bool {
    context.entries().iter().any(|(_, ty)| ty.free_variables().contains(variable))
}

rule! { FORALL_E, forall_elim;
    "forall_e", "∀E", r"\forall_E";
    ["Γ ⊢ t : ∀X. T"] => "Γ ⊢ t : T[U/X]";
    "A polymorphic term may be used at any unit type. In `barycentric` that type holds no scalar.";
    _ => ":tree f : forall X. X -> X |- f : U -> U",
}

rule! { FORALL_E_UNIT, forall_elim;
    "forall_e", "∀E", r"\forall_E";
    ["Γ ⊢ t : ∀X. U"] => "Γ ⊢ t : U[V/X]";
    "A polymorphic term may be used at any unit type. A sum may not: instantiate its summands \
     before adding them, or leave it to `arrow_e`.";
    _ => ":tree f : forall X. X -> X |- f : U -> U",
}

rule! { FORALL_E_VECTORIAL, forall_elim;
    "forall_e", "∀E", r"\forall_E";
    ["Γ ⊢ t : Σᵢ αᵢ·∀X. Uᵢ"] => "Γ ⊢ t : Σᵢ αᵢ·Uᵢ[V/X]";
    "Every summand is instantiated at once, with one unit type for the whole sum. In \
     `vectorial-star`, a general variable `%X` takes any type.";
    _ => ":tree f : forall X. X -> X |- f : U -> U",
}

fn forall_elim(node: &RuleUse) -> Check {
    let (before, after) = node.retyping()?;
    same_type(after, &node.algebra()?.specialised(before, node.instance()?)?)
}

rule! { UNIT_I, unit_intro;
    "unit_i", "1I", r"\mathbf{1}_I";
    [] => "Γ ⊢ ⋆ : 1";
    "The empty tuple is the one value of the type `1`.";
    _ => ":tree ()",
}

fn unit_intro(node: &RuleUse) -> Check {
    let ([], _) = node.typings()?;
    node.gives(&Kind::Unit.into(), &TypeKind::One.into())
}

rule! { PAIR_I, pair_intro;
    "pair_i", "×I", r"\times_I";
    ["Γ ⊢ t : A", "Γ ⊢ r : B"] => "Γ ⊢ ⟨t, r⟩ : A × B";
    "A pair has the product of the types of its halves, in their order.";
    _ => ":tree u : U, v : V |- (u, v)",
}

fn pair_intro(node: &RuleUse) -> Check {
    let ([first, second], _) = node.in_one_context()?;
    let term = Kind::Pair(first.term.clone(), second.term.clone()).into();
    node.gives(&term, &Type::pair(first.ty.clone(), second.ty.clone()))
}

rule! { FST_E, projection;
    "fst_e", "×E₁", r"\times_{E_1}";
    ["Γ ⊢ t : A × B"] => "Γ ⊢ fst t : A";
    "The first half of a pair has the first type of the product.";
    _ => ":tree p : U * V |- fst p",
}

rule! { SND_E, projection;
    "snd_e", "×E₂", r"\times_{E_2}";
    ["Γ ⊢ t : A × B"] => "Γ ⊢ snd t : B";
    "The second half of a pair has the second type of the product.";
    _ => ":tree p : U * V |- snd p",
}

fn projection(node: &RuleUse) -> Check {
    let ([pair], _) = node.in_one_context()?;
    let side = if FST_E.proves(node.derivation) { Prefix::First } else { Prefix::Second };
    node.gives(&Term::prefix(side.clone(), pair.term.clone()), &projected(&side, &pair.ty)?)
}

/// The type of `fst t` or `snd t`.
pub fn projected(side: &Prefix, pair: &Type) -> Result<Type, Violation> {
    match pair.kind() {
        TypeKind::Pair(first, _) if *side == Prefix::First => Ok(first.clone()),
        TypeKind::Pair(_, second) => Ok(second.clone()),
        _ => Err(Violation::NotPair(pair.clone())),
    }
}
