//! Applying abstractions and conditionals.

use super::argument::{Fit, fit, rewritten};
use super::{domain, is_declared, is_strict, is_value, with_basis};
use crate::lang::rule::card;
use crate::lang::term::{Basis, Kind, Term, Type};
use crate::reduce::rewrite::Condition::Holds;
use crate::reduce::rewrite::{Action, Matched, NoStep, RedexPart, RedexView, Rewrite, require};
use crate::reduce::rules::linearity::*;

pub const BETA: &[Rewrite] = &[BETA_B, BETA_N];

pub const LINEARITY: &[Rewrite] = &[
    when_strict(LIN_R_ADD),
    when_strict(LIN_R_SCALE),
    when_strict(LIN_R_ZERO),
    LIN_L_ADD,
    LIN_L_SCALE,
    LIN_L_ZERO.provided("t is not ↯", Holds(RedexPart::Argument, is_no_error)),
    REBASE,
];

pub const CONDITIONALS: &[Rewrite] = &[IF_1, IF_0, IF_PLUS, IF_MINUS, IF_UP, IF_DOWN];

const fn when_strict(linearity: Rewrite) -> Rewrite {
    let stated = "t is a conditional, or an abstraction whose domain is no span";
    linearity.provided(stated, Holds(RedexPart::Function, is_strict))
}

fn is_no_error(term: &Term) -> bool {
    !matches!(term.bare().kind(), Kind::Error)
}

const BETA_B: Rewrite = Rewrite::new(
    card! {
        "beta_b", "βb", r"\beta_{b}";
        "(λx:𝕄. t) b" => "t[b/x]" where "b is a tensor of kets, of type 𝕄";
        "A function on a base type may copy or drop its variable, so it waits until its argument \
         is made of kets of just that basis. Copying those is not cloning.";
        _ => r":trace (\x:B. x @ x) |1>",
    },
    Action::Application(|function, argument, see| {
        let (body, domain) = abstraction(function, see)?;
        require(domain.is_base() && is_value_of(argument, &domain))?;
        Ok(body.instantiated(argument))
    }),
);

const BETA_N: Rewrite = Rewrite::new(
    card! {
        "beta_n", "βn", r"\beta_{n}";
        "(λx:Ψ. t) u" => "t[u/x]" where "Ψ is a span; or Ψ is not base, and u is a value of type Ψ";
        "A function on a span uses its variable exactly once, so it takes its argument as it \
         stands. Where the domain only holds a span, as `S(B) * B` does, the paper does the same \
         and loses the type; here such a function waits for a value of its domain.";
        _ => r":trace (\x:S(B). x @ |0>) (|0> + |1>)",
    },
    Action::Application(|function, argument, see| {
        let (body, domain) = abstraction(function, see)?;
        require(!is_strict(function) || !domain.is_base() && is_value_of(argument, &domain))?;
        Ok(body.instantiated(argument))
    }),
);

pub fn abstraction<'t>(function: &'t Term, see: &RedexView) -> Matched<(&'t Term, Type)> {
    Ok((see.body(function)?, domain(function).ok_or(NoStep::Shape)?))
}

fn is_value_of(argument: &Term, domain: &Type) -> bool {
    fit(argument, domain).is_some_and(|fit| fit.is_exact()) && is_value(argument)
}

pub const REBASE: Rewrite = Rewrite::new(
    card! {
        "rebase", "rebase", r"\mathsf{rebase}", repair;
        "f (… ⊗ k ⊗ …)" => "f (α·(… ⊗ k₁ ⊗ …) + β·(… ⊗ k₂ ⊗ …))"
            where "f is strict and expects k₁ or k₂ at the place of the ket k = α·k₁ + β·k₂";
        "A ket of another basis is written out in the basis that the function expects, the \
         leftmost first, so that the function can distribute over it. The paper types \
         `(\\x:B. x) |+>` but has no rule that reduces it.";
        _ => r":trace (\x:B. x @ x) |+>",
    },
    Action::Application(|function, argument, see| {
        require(is_strict(function))?;
        let Some(Fit::Foreign { factor, basis }) =
            domain(function).and_then(|domain| fit(argument, &domain))
        else {
            return Err(NoStep::Shape);
        };
        Ok(Term::apply(function.clone(), rewritten(argument, factor, &basis, see)?))
    }),
);

const IF_1: Rewrite = Rewrite::new(
    card! {
        "if_1", "if₁", r"\mathsf{if}_{1}";
        "if |1⟩ then t else r" => "t";
        "In the computational basis, `|1>` takes the first branch. Nothing is measured: on a \
         superposition the conditional distributes, and both branches are taken.";
        _ => ":trace if |1> then |+> else |->",
    },
    Action::Application(|function, ket, see| {
        branch(function, ket, Basis::is_computational, Branch::Then, see)
    }),
);

const IF_0: Rewrite = Rewrite::new(
    card! {
        "if_0", "if₀", r"\mathsf{if}_{0}";
        "if |0⟩ then t else r" => "r";
        "In the computational basis, `|0>` takes the second branch.";
        _ => ":trace if |0> then |+> else |->",
    },
    Action::Application(|function, ket, see| {
        branch(function, ket, Basis::is_computational, Branch::Else, see)
    }),
);

const IF_PLUS: Rewrite = Rewrite::new(
    card! {
        "if_plus", "if₊", r"\mathsf{if}_{+}";
        "if_𝕏 |+⟩ then t else r" => "t";
        "In the Hadamard basis, `|+>` takes the first branch.";
        _ => ":trace if_X |+> then |0> else |1>",
    },
    Action::Application(|function, ket, see| {
        branch(function, ket, Basis::is_hadamard, Branch::Then, see)
    }),
);

const IF_MINUS: Rewrite = Rewrite::new(
    card! {
        "if_minus", "if₋", r"\mathsf{if}_{-}";
        "if_𝕏 |−⟩ then t else r" => "r";
        "In the Hadamard basis, `|->` takes the second branch.";
        _ => ":trace if_X |-> then |0> else |1>",
    },
    Action::Application(|function, ket, see| {
        branch(function, ket, Basis::is_hadamard, Branch::Else, see)
    }),
);

const IF_UP: Rewrite = Rewrite::new(
    card! {
        "if_up", "if↑", r"\mathsf{if}_{\uparrow}";
        "if_ν |↑⟩ then t else r" => "t" where "ν is declared as {|↑⟩, |↓⟩}";
        "In a declared basis, the first ket takes the first branch.";
        _ => with_basis!(":trace if_Y |R> then |0> else |1>"),
    },
    Action::Application(|function, ket, see| branch(function, ket, is_declared, Branch::Then, see)),
);

const IF_DOWN: Rewrite = Rewrite::new(
    card! {
        "if_down", "if↓", r"\mathsf{if}_{\downarrow}";
        "if_ν |↓⟩ then t else r" => "r" where "ν is declared as {|↑⟩, |↓⟩}";
        "In a declared basis, the second ket takes the second branch.";
        _ => with_basis!(":trace if_Y |L> then |0> else |1>"),
    },
    Action::Application(|function, ket, see| branch(function, ket, is_declared, Branch::Else, see)),
);

enum Branch {
    Then,
    Else,
}

/// One branch of a conditional on one kind of basis, where the ket takes that branch.
fn branch(
    conditional: &Term,
    ket: &Term,
    is_own: fn(&Basis) -> bool,
    branch: Branch,
    see: &RedexView,
) -> Matched<Term> {
    let Kind::Conditional(basis, then, otherwise) = see.kind(conditional) else {
        return Err(NoStep::Shape);
    };
    let ket = see.ket(ket)?;
    require(is_own(basis) && basis.holds(ket))?;
    match (branch, *ket == basis.then_ket()) {
        (Branch::Then, true) => Ok(then.clone()),
        (Branch::Else, false) => Ok(otherwise.clone()),
        _ => Err(NoStep::Shape),
    }
}
