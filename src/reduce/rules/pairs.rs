//! Taking a pair apart.

use crate::lang::rule::card;
use crate::lang::term::{Kind, Prefix, Term};
use crate::reduce::rewrite::{Action, Matched, Miss, RedexView, Rewrite, require};

pub const FST: Rewrite = Rewrite::new(
    card! {
        "fst", "fst", r"\mathsf{fst}";
        "fst ⟨t, r⟩" => "t";
        "The first projection keeps the first half of a pair.";
        _ => r":trace fst ((), \x. x)",
    },
    Action::Prefix(|prefix, pair, see| {
        require(*prefix == Prefix::First)?;
        Ok(halves(pair, see)?.0.clone())
    }),
);

pub const SND: Rewrite = Rewrite::new(
    card! {
        "snd", "snd", r"\mathsf{snd}";
        "snd ⟨t, r⟩" => "r";
        "The second projection keeps the second half of a pair.";
        _ => r":trace snd ((), \x. x)",
    },
    Action::Prefix(|prefix, pair, see| {
        require(*prefix == Prefix::Second)?;
        Ok(halves(pair, see)?.1.clone())
    }),
);

pub const PAIR_ETA: Rewrite = Rewrite::new(
    card! {
        "pair_eta", "η×", r"\eta_{\times}";
        "⟨fst p, snd p⟩" => "p";
        "A pair that is rebuilt from its own halves is that pair.";
        _ => r":trace \p. (fst p, snd p)",
    },
    Action::Pair(|first, second, see| match (see.kind(first), see.kind(second)) {
        (Kind::Prefix(Prefix::First, one), Kind::Prefix(Prefix::Second, other)) if one == other => {
            Ok(one.clone())
        }
        _ => Err(Miss::Shape),
    }),
);

fn halves<'t>(pair: &'t Term, see: &RedexView) -> Matched<(&'t Term, &'t Term)> {
    let Kind::Pair(first, second) = see.kind(pair) else { return Err(Miss::Shape) };
    Ok((first, second))
}
