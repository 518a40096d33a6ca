//! The rules of Lambda-SX. Each stands as its figure, with the test of one node beside it.

mod functions;
mod kets;
pub mod reading;
mod registers;
mod structural;
mod subtyping;
mod superpositions;
pub mod types;

pub use functions::*;
pub use kets::*;
pub use registers::*;
pub use structural::*;
pub use subtyping::*;
pub use superpositions::*;

use crate::lang::diagnostic::{Text, text};
use crate::lang::proof::{Context, Derivation, Judgement, Kernel, Typing};
use crate::lang::rule::card;
use crate::lang::rule::{Card, with_basis};
use crate::lang::rule::{DEF, Rule};
use crate::lang::term::{Basis, Kind, Term, Type};

/// A rule's card, and the test that a node is an instance of it.
pub struct TypingRule {
    pub card: Card,
    check: fn(Node) -> Verdict,
}

type Verdict = Result<(), Text>;

pub static RULES: [&TypingRule; 42] = [
    &AX,
    &ARROW_I,
    &ARROW_E,
    &ARROW_ES,
    &KET_0,
    &KET_1,
    &KET_PLUS,
    &KET_MINUS,
    &IF,
    &IF_X,
    &NULL,
    &SUM_I,
    &SCALE_I,
    &ERROR,
    &MEASURE,
    &MEASURE_X,
    &PROD_I,
    &PROD_HD,
    &PROD_TL,
    &CAST_L,
    &CAST_R,
    &CAST_X,
    &CAST_B,
    &SUB,
    &WEAKENING,
    &CONTRACTION,
    &KET_UP,
    &KET_DOWN,
    &KET_Q,
    &IF_BASIS,
    &MEASURE_BASIS,
    &CAST_BASIS,
    &SUB_REFL,
    &SUB_TRANS,
    &SUB_SPAN,
    &SUB_IDEM,
    &SUB_BASIS,
    &SUB_BASIS_MIXED,
    &SUB_S,
    &SUB_PROD,
    &SUB_ARROW,
    &SUB_Q,
];

impl TypingRule {
    /// Whether it is the last rule of a derivation.
    pub fn proves(&self, derivation: &Derivation) -> bool {
        derivation.is_by(&self.card)
    }

    /// Of a family of rules, it is the one for the basis or the ket at hand.
    fn is(&self, proper: &'static TypingRule) -> Verdict {
        require(self.card == proper.card, || text!["the rule for this one is ", &proper.card])
    }
}

/// Of the rules for 𝔹, for 𝕏 and for a declared basis, the one for this basis.
fn of_basis<T>(basis: &Basis, [computational, hadamard, declared]: [T; 3]) -> T {
    match basis {
        _ if basis.is_computational() => computational,
        _ if basis.is_hadamard() => hadamard,
        _ => declared,
    }
}

/// The kernel, by what the two contexts in `Γ, Δ` may have in common.
#[derive(Clone, Copy, PartialEq)]
pub enum Sharing {
    /// Nothing, as the figures say.
    Nothing,
    /// Variables of base type, which stands for one contraction of each. Written out, those would
    /// rename a whole premise at every node, at a cost that only `--full` has to pay.
    BaseVariables,
}

impl Kernel for Sharing {
    fn check(&self, rule: &Rule, derivation: &Derivation) -> Verdict {
        let node = Node { derivation, sharing: *self };
        match RULES.iter().find(|own| std::ptr::eq(&own.card, &**rule)) {
            Some(own) => (own.check)(node),
            None if std::ptr::eq(&**rule, &DEF) => definition(node),
            None => Err(text![rule, " is no typing or subtyping rule of Lambda-SX"]),
        }
    }
}

/// A name has the types of the term that it stands for.
fn definition(node: Node) -> Verdict {
    let ([body], name) = node.typings()?;
    reading::definition(&name.term)?;
    node.concludes(&body.context, &body.term, &body.ty)
}

/// One step of a derivation, under test.
#[derive(Clone, Copy)]
struct Node<'a> {
    derivation: &'a Derivation,
    sharing: Sharing,
}

impl<'a> Node<'a> {
    fn premises<const N: usize>(self) -> Result<[&'a Judgement; N], Text> {
        let premises: Result<&[Derivation; N], _> = self.derivation.premises().try_into();
        let premises = premises.map_err(|_| text!["the number of its premises must be ", N])?;
        Ok(premises.each_ref().map(Derivation::conclusion))
    }

    /// The premises and the conclusion, all of which must be typings.
    fn typings<const N: usize>(self) -> Result<([&'a Typing; N], &'a Typing), Text> {
        self.read(reading::typing)
    }

    /// The premises and the conclusion, all of which must be subtypings.
    fn subtypings<const N: usize>(self) -> Result<([Sides<'a>; N], Sides<'a>), Text> {
        self.read(reading::subtyping)
    }

    fn read<T: Copy, const N: usize>(
        self,
        read: fn(&'a Judgement) -> Result<T, Text>,
    ) -> Result<([T; N], T), Text> {
        let conclusion = read(self.derivation.conclusion())?;
        let mut premises = [conclusion; N];
        for (slot, premise) in premises.iter_mut().zip(self.premises::<N>()?) {
            *slot = read(premise)?;
        }
        Ok((premises, conclusion))
    }

    /// The conclusion is `context ⊢ term : ty`.
    fn concludes(self, context: &Context, term: &Term, ty: &Type) -> Verdict {
        let conclusion = reading::typing(self.derivation.conclusion())?;
        require(conclusion.term == *term, || text!["it types ", term, ", not ", &conclusion.term])?;
        require(conclusion.ty == *ty, || {
            text!["it gives the type ", ty, ", not ", &conclusion.ty]
        })?;
        same_context(&conclusion.context, context)
    }

    /// The conclusion is `Γ, Δ ⊢ form(t, r) : ty`, of the premises `Γ ⊢ t` and `Δ ⊢ r`.
    fn joins(self, form: fn(Term, Term) -> Kind, ty: &Type) -> Verdict {
        let ([left, right], whole) = self.typings()?;
        let mut count = left.context.entries().len();
        for (name, own) in right.context.entries() {
            if !left.context.has(name) {
                count += 1;
            } else if self.sharing == Sharing::Nothing || !own.is_base() {
                return Err(text![name, " would be in the contexts of both premises"]);
            }
        }
        let is_union = count == whole.context.entries().len()
            && [left, right].iter().all(|part| part.context.is_within(&whole.context));
        require(is_union, || text!["its context must be those of its premises together"])?;
        self.concludes(&whole.context, &form(left.term.clone(), right.term.clone()).into(), ty)
    }
}

type Sides<'a> = (&'a Type, &'a Type);

fn require(condition: bool, reason: impl FnOnce() -> Text) -> Verdict {
    if condition { Ok(()) } else { Err(reason()) }
}

fn same_type(found: &Type, wanted: &Type) -> Verdict {
    require(found == wanted, || text!["it needs ", wanted, " where ", found, " stands"])
}

fn same_context(found: &Context, wanted: &Context) -> Verdict {
    if found == wanted {
        return Ok(());
    }
    let spare = found.entries().iter().find(|(name, _)| !wanted.has(name));
    Err(match spare {
        Some((name, ty)) => text!["it has no use for ", name, " : ", ty, " in the context"],
        None => text!["the contexts do not agree"],
    })
}
