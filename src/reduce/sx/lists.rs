//! Taking a tensor apart.

use super::as_ket;
use crate::base::stack::deep;
use crate::lang::rule::card;
use crate::lang::term::{Kind, Prefix, Term};
use crate::reduce::rewrite::{Action, Matched, NoStep, RedexView, Rewrite, require};

pub const RULES: &[Rewrite] = &[HEAD, TAIL];

const HEAD: Rewrite = Rewrite::new(
    card! {
        "head", "head", r"\mathsf{head}";
        "hd (k ⊗ t)" => "k" where "k is one ket";
        "The head of a register is its first qubit. The rest is dropped, which is why the typing \
         rule asks for a base type.";
        _ => ":trace hd |0+1>",
    },
    Action::Prefix(|prefix, list, see| {
        require(*prefix == Prefix::Head)?;
        let (first, _) = End::First.split(list, see)?;
        require(as_ket(first).is_some()).map(|()| first.clone())
    }),
);

const TAIL: Rewrite = Rewrite::new(
    card! {
        "tail", "tail", r"\mathsf{tail}";
        "tl (k ⊗ t)" => "t" where "k is one ket";
        "The tail of a register is all but its first qubit.";
        _ => ":trace tl |0+1>",
    },
    Action::Prefix(|prefix, list, see| {
        require(*prefix == Prefix::Tail)?;
        let (first, rest) = End::First.split(list, see)?;
        require(as_ket(first).is_some()).map(|()| rest)
    }),
);

#[derive(Clone, Copy)]
pub enum End {
    First,
    Last,
}

impl End {
    /// The factor at this end of a tensor, however the tensor is grouped, and the other factors.
    pub fn split<'t>(self, tensor: &'t Term, see: &RedexView) -> Matched<(&'t Term, Term)> {
        let (near, far) = match (self, see.kind(tensor)) {
            (End::First, Kind::Tensor(near, far)) | (End::Last, Kind::Tensor(far, near)) => {
                (near, far.clone())
            }
            _ => return Err(NoStep::Shape),
        };
        if !matches!(near.bare().kind(), Kind::Tensor(..)) {
            return Ok((near, far));
        }
        let (factor, between) = deep(|| self.split(near, see))?;
        Ok((factor, self.join(between, far)))
    }

    /// The others, with a factor at this end.
    pub fn join(self, factor: Term, others: Term) -> Term {
        match self {
            End::First => Term::tensor(factor, others),
            End::Last => Term::tensor(others, factor),
        }
    }
}
