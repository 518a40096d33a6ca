//! Casts: a tensor of superpositions becomes a superposition of tensors, and a ket is written in
//! the computational basis.

use super::lists::End;
use super::{as_ket, in_basis, is_declared, is_value, with_basis};
use crate::lang::rule::card;
use crate::lang::term::{Basis, Cast, Prefix, Term};
use crate::reduce::rewrite::{Action, Matched, RedexView, Rewrite, require};

pub const RULES: &[Rewrite] = &[
    CAST_L_ADD,
    CAST_L_SCALE,
    CAST_L_ZERO,
    CAST_R_ADD,
    CAST_R_SCALE,
    CAST_R_ZERO,
    CAST_ADD,
    CAST_SCALE,
    NEUT_0,
    NEUT_L,
    NEUT_R,
    CAST_PLUS,
    CAST_MINUS,
    CAST_0,
    CAST_1,
    CAST_UP,
    CAST_DOWN,
];

const CAST_L_ADD: Rewrite = Rewrite::new(
    card! {
        "cast_l_add", "cast⁺ₗ", r"\mathsf{cast}^{+}_{\ell}";
        "⇑ˡ(t ⊗ (r + s))" => "⇑ˡ(t ⊗ r) + ⇑ˡ(t ⊗ s)";
        "The tensor distributes over a sum in its last factor. It does so only under a cast, \
         since the result no longer shows that the factors were separable.";
        _ => ":trace castl (|0> @ (|0> + |1>))",
    },
    Action::Prefix(|cast, tensor, see| CastOperand::of(Cast::Left, cast, tensor, see)?.add(see)),
);

const CAST_L_SCALE: Rewrite = Rewrite::new(
    card! {
        "cast_l_scale", "castᵅₗ", r"\mathsf{cast}^{\alpha}_{\ell}";
        "⇑ˡ(t ⊗ α·r)" => "α·⇑ˡ(t ⊗ r)";
        "A scalar on the last factor moves out of the tensor.";
        _ => ":trace castl (|0> @ (2 * |1>))",
    },
    Action::Prefix(|cast, tensor, see| CastOperand::of(Cast::Left, cast, tensor, see)?.scale(see)),
);

const CAST_L_ZERO: Rewrite = Rewrite::new(
    card! {
        "cast_l_zero", "cast⁰ₗ", r"\mathsf{cast}^{0}_{\ell}";
        "⇑ˡ(v ⊗ 𝟎)" => "𝟎" where "v is a value";
        "A tensor whose last factor is the zero vector is the zero vector.";
        _ => ":trace castl (|0> @ null)",
    },
    Action::Prefix(|cast, tensor, see| CastOperand::of(Cast::Left, cast, tensor, see)?.zero(see)),
);

const CAST_R_ADD: Rewrite = Rewrite::new(
    card! {
        "cast_r_add", "cast⁺ᵣ", r"\mathsf{cast}^{+}_{r}";
        "⇑ʳ((r + s) ⊗ t)" => "⇑ʳ(r ⊗ t) + ⇑ʳ(s ⊗ t)";
        "The tensor distributes over a sum in its first factor. It does so only under a cast, \
         since the result no longer shows that the factors were separable.";
        _ => ":trace castr ((|0> + |1>) @ |0>)",
    },
    Action::Prefix(|cast, tensor, see| CastOperand::of(Cast::Right, cast, tensor, see)?.add(see)),
);

const CAST_R_SCALE: Rewrite = Rewrite::new(
    card! {
        "cast_r_scale", "castᵅᵣ", r"\mathsf{cast}^{\alpha}_{r}";
        "⇑ʳ((α·r) ⊗ t)" => "α·⇑ʳ(r ⊗ t)";
        "A scalar on the first factor moves out of the tensor.";
        _ => ":trace castr ((2 * |1>) @ |0>)",
    },
    Action::Prefix(|cast, tensor, see| CastOperand::of(Cast::Right, cast, tensor, see)?.scale(see)),
);

const CAST_R_ZERO: Rewrite = Rewrite::new(
    card! {
        "cast_r_zero", "cast⁰ᵣ", r"\mathsf{cast}^{0}_{r}";
        "⇑ʳ(𝟎 ⊗ v)" => "𝟎" where "v is a value";
        "A tensor whose first factor is the zero vector is the zero vector.";
        _ => ":trace castr (null @ |0>)",
    },
    Action::Prefix(|cast, tensor, see| CastOperand::of(Cast::Right, cast, tensor, see)?.zero(see)),
);

const CAST_ADD: Rewrite = Rewrite::new(
    card! {
        "cast_add", "cast⁺", r"\mathsf{cast}^{+}_{\Uparrow}";
        "⇑(t + r)" => "⇑t + ⇑r";
        "Either cast acts on each summand of a sum.";
        _ => ":trace castl (|00> + |11>)",
    },
    Action::Prefix(|cast, term, see| {
        require(is_cast(cast))?;
        see.over_sum(term, |part| Term::prefix(cast.clone(), part))
    }),
);

const CAST_SCALE: Rewrite = Rewrite::new(
    card! {
        "cast_scale", "castᵅ", r"\mathsf{cast}^{\alpha}_{\Uparrow}";
        "⇑(α·t)" => "α·⇑t";
        "A scalar moves out of either cast.";
        _ => ":trace castr (2 * |00>)",
    },
    Action::Prefix(|cast, term, see| {
        require(is_cast(cast))?;
        see.over_scaling(term, |part| Term::prefix(cast.clone(), part))
    }),
);

const NEUT_0: Rewrite = Rewrite::new(
    card! {
        "neut_0", "neut₀", r"\mathsf{neut}^{\Uparrow}_{0}";
        "⇑𝟎" => "𝟎";
        "Either cast leaves the zero vector as it is.";
        _ => ":trace castl (null : S(B * B))",
    },
    Action::Prefix(|cast, term, see| require(is_cast(cast)).and_then(|()| see.zero(term))),
);

const NEUT_L: Rewrite = Rewrite::new(
    card! {
        "neut_l", "neutₗ", r"\mathsf{neut}^{\Uparrow}_{\ell}";
        "⇑ˡ(v ⊗ b)" => "v ⊗ b" where "v is a value and b a tensor of kets";
        "Where the last factor is a ket, nothing is left to distribute and the cast goes. The ket \
         keeps its basis.";
        _ => ":trace castl |0+>",
    },
    Action::Prefix(|cast, tensor, see| CastOperand::of(Cast::Left, cast, tensor, see)?.neutral()),
);

const NEUT_R: Rewrite = Rewrite::new(
    card! {
        "neut_r", "neutᵣ", r"\mathsf{neut}^{\Uparrow}_{r}";
        "⇑ʳ(b ⊗ v)" => "b ⊗ v" where "v is a value and b a tensor of kets";
        "Where the first factor is a ket, nothing is left to distribute and the cast goes. The \
         ket keeps its basis.";
        _ => ":trace castr (|0> @ (|0> + |1>))",
    },
    Action::Prefix(|cast, tensor, see| CastOperand::of(Cast::Right, cast, tensor, see)?.neutral()),
);

const CAST_PLUS: Rewrite = Rewrite::new(
    card! {
        "cast_plus", "cast₊", r"\mathsf{cast}_{|+\rangle}";
        "⇑|+⟩" => "(1/√2)·|0⟩ + (1/√2)·|1⟩";
        "A cast writes `|+>` in the computational basis.";
        _ => ":trace cast |+>",
    },
    Action::Prefix(|cast, ket, see| of_ket(cast, ket, Basis::is_hadamard, 0, see)),
);

const CAST_MINUS: Rewrite = Rewrite::new(
    card! {
        "cast_minus", "cast₋", r"\mathsf{cast}_{|-\rangle}";
        "⇑|−⟩" => "(1/√2)·|0⟩ − (1/√2)·|1⟩";
        "A cast writes `|->` in the computational basis.";
        _ => ":trace cast |->",
    },
    Action::Prefix(|cast, ket, see| of_ket(cast, ket, Basis::is_hadamard, 1, see)),
);

const CAST_0: Rewrite = Rewrite::new(
    card! {
        "cast_0", "cast₀", r"\mathsf{cast}_{|0\rangle}";
        "⇑|0⟩" => "|0⟩";
        "`|0>` is in the computational basis already.";
        _ => ":trace cast |0>",
    },
    Action::Prefix(|cast, ket, see| of_ket(cast, ket, Basis::is_computational, 0, see)),
);

const CAST_1: Rewrite = Rewrite::new(
    card! {
        "cast_1", "cast₁", r"\mathsf{cast}_{|1\rangle}";
        "⇑|1⟩" => "|1⟩";
        "`|1>` is in the computational basis already.";
        _ => ":trace cast |1>",
    },
    Action::Prefix(|cast, ket, see| of_ket(cast, ket, Basis::is_computational, 1, see)),
);

const CAST_UP: Rewrite = Rewrite::new(
    card! {
        "cast_up", "cast↑", r"\mathsf{cast}_{|{\uparrow}\rangle}";
        "⇑|↑⟩" => "α·|0⟩ + β·|1⟩" where "|↑⟩ is declared first in its basis, as α·|0⟩ + β·|1⟩";
        "A cast writes the first ket of a declared basis in the computational basis.";
        _ => with_basis!(":trace cast |R>"),
    },
    Action::Prefix(|cast, ket, see| of_ket(cast, ket, is_declared, 0, see)),
);

const CAST_DOWN: Rewrite = Rewrite::new(
    card! {
        "cast_down", "cast↓", r"\mathsf{cast}_{|{\downarrow}\rangle}";
        "⇑|↓⟩" => "α·|0⟩ + β·|1⟩" where "|↓⟩ is declared second in its basis, as α·|0⟩ + β·|1⟩";
        "A cast writes the second ket of a declared basis in the computational basis.";
        _ => with_basis!(":trace cast |L>"),
    },
    Action::Prefix(|cast, ket, see| of_ket(cast, ket, is_declared, 1, see)),
);

fn is_cast(prefix: &Prefix) -> bool {
    matches!(prefix, Prefix::Cast(_))
}

/// Any cast of the ket that stands at this position in its own kind of basis.
fn of_ket(
    cast: &Prefix,
    ket: &Term,
    is_own: fn(&Basis) -> bool,
    position: usize,
    see: &RedexView,
) -> Matched<Term> {
    require(is_cast(cast))?;
    let ket = see.ket(ket)?;
    require(
        is_own(ket.declaring_basis()) && ket.declaring_basis().position(ket) == Some(position),
    )?;
    Ok(in_basis(ket, &Basis::computational(), |own| own))
}

/// The tensor under ⇑ˡ or ⇑ʳ, cut into the factor that the cast acts on and the others. The rules
/// of the two casts mirror each other.
struct CastOperand<'t> {
    cast: Cast,
    end: End,
    whole: &'t Term,
    factor: &'t Term,
    others: Term,
}

impl<'t> CastOperand<'t> {
    fn of(cast: Cast, prefix: &Prefix, whole: &'t Term, see: &RedexView) -> Matched<Self> {
        require(*prefix == Prefix::Cast(cast))?;
        let end = if cast == Cast::Left { End::Last } else { End::First };
        let (factor, others) = end.split(whole, see)?;
        Ok(CastOperand { cast, end, whole, factor, others })
    }

    /// The same cast, with another factor.
    fn with(&self, factor: Term) -> Term {
        Term::prefix(Prefix::Cast(self.cast), self.end.join(factor, self.others.clone()))
    }

    fn add(&self, see: &RedexView) -> Matched<Term> {
        see.over_sum(self.factor, |part| self.with(part))
    }

    fn scale(&self, see: &RedexView) -> Matched<Term> {
        see.over_scaling(self.factor, |part| self.with(part))
    }

    fn zero(&self, see: &RedexView) -> Matched<Term> {
        let zero = see.zero(self.factor)?;
        require(is_value(&self.others)).map(|()| zero)
    }

    fn neutral(&self) -> Matched<Term> {
        require(as_ket(self.factor).is_some() && is_value(&self.others))?;
        Ok(self.whole.clone())
    }
}
