//! An error spreads outwards, one form at a time, until it is the whole term.

use super::{is_declared, with_basis};
use crate::lang::rule::card;
use crate::lang::term::{Basis, Cast, Kind, Prefix, Term};
use crate::reduce::rewrite::{Action, Matched, RedexView, Rewrite, require};

pub const RULES: &[Rewrite] = &[
    Rewrite::new(
        card! {
            "err_fun", "↯_@", r"\lightning_{@}";
            "↯ t" => "↯";
            "Applying an error is an error.";
            _ => ":trace (error : B => B) |0>",
        },
        Action::Application(|function, _, see| see.error(function)),
    ),
    Rewrite::new(
        card! {
            "err_arg", "↯^@", r"\lightning^{@}";
            "t ↯" => "↯";
            "A function of an error is an error, even one that ignores its variable.";
            _ => r":trace (\x:B. |0>) error",
        },
        Action::Application(|_, argument, see| see.error(argument)),
    ),
    Rewrite::new(
        card! {
            "err_add", "↯₊", r"\lightning_{+}";
            "t + ↯" => "↯";
            "One summand that is an error makes the sum an error.";
            _ => ":trace |0> + error",
        },
        Action::Sum(|left, right, see| match left.bare().kind() {
            Kind::Error => see.error(left),
            _ => see.error(right),
        }),
    ),
    Rewrite::new(
        card! {
            "err_scale", "↯scal", r"\lightning_{\mathsf{scal}}";
            "α·↯" => "↯";
            "A multiple of an error is an error, even where the scalar is 0.";
            _ => ":trace 2 * error",
        },
        Action::Scaling(|_, term, see| see.error(term)),
    ),
    Rewrite::new(
        card! {
            "err_tensor_l", "↯^⊗", r"\lightning^{\otimes}";
            "↯ ⊗ t" => "↯";
            "An error on the left makes the tensor an error.";
            _ => ":trace error @ |0>",
        },
        Action::Tensor(|left, _, see| see.error(left)),
    ),
    Rewrite::new(
        card! {
            "err_tensor_r", "↯_⊗", r"\lightning_{\otimes}";
            "t ⊗ ↯" => "↯";
            "An error on the right makes the tensor an error.";
            _ => ":trace |0> @ error",
        },
        Action::Tensor(|_, right, see| see.error(right)),
    ),
    Rewrite::new(
        card! {
            "err_measure", "↯π", r"\lightning_{\pi}";
            "πᵐ ↯" => "↯";
            "Measuring an error in the computational basis is an error.";
            _ => ":trace measure error",
        },
        Action::Prefix(|prefix, term, see| {
            under(measures(prefix, Basis::is_computational), term, see)
        }),
    ),
    Rewrite::new(
        card! {
            "err_measure_X", "↯π𝕏", r"\lightning_{\pi_{\mathbb{X}}}";
            "π_𝕏ᵐ ↯" => "↯";
            "Measuring an error in the Hadamard basis is an error.";
            _ => ":trace measure_X error",
        },
        Action::Prefix(|prefix, term, see| under(measures(prefix, Basis::is_hadamard), term, see)),
    ),
    Rewrite::new(
        card! {
            "err_measure_basis", "↯πν", r"\lightning_{\pi_{\nu}}";
            "π_νᵐ ↯" => "↯";
            "Measuring an error in a declared basis is an error.";
            _ => with_basis!(":trace measure_Y error"),
        },
        Action::Prefix(|prefix, term, see| under(measures(prefix, is_declared), term, see)),
    ),
    Rewrite::new(
        card! {
            "err_cast_l", "↯⇑ˡ", r"\lightning_{\Uparrow}^{\ell}";
            "⇑ˡ↯" => "↯";
            "The left cast of an error is an error. So is the plain cast, since on one qubit the \
             casts are alike.";
            _ => ":trace castl (error : B * B)",
        },
        Action::Prefix(|prefix, term, see| {
            under(matches!(prefix, Prefix::Cast(Cast::Left | Cast::Plain)), term, see)
        }),
    ),
    Rewrite::new(
        card! {
            "err_cast_r", "↯⇑ʳ", r"\lightning_{\Uparrow}^{r}";
            "⇑ʳ↯" => "↯";
            "The right cast of an error is an error.";
            _ => ":trace castr (error : B * B)",
        },
        Action::Prefix(|prefix, term, see| under(*prefix == Prefix::Cast(Cast::Right), term, see)),
    ),
    Rewrite::new(
        card! {
            "err_hd", "↯hd", r"\lightning_{\mathsf{hd}}";
            "hd ↯" => "↯";
            "The head of an error is an error.";
            _ => ":trace hd (error : B * B)",
        },
        Action::Prefix(|prefix, term, see| under(*prefix == Prefix::Head, term, see)),
    ),
    Rewrite::new(
        card! {
            "err_tl", "↯tl", r"\lightning_{\mathsf{tl}}";
            "tl ↯" => "↯";
            "The tail of an error is an error.";
            _ => ":trace tl (error : B * B)",
        },
        Action::Prefix(|prefix, term, see| under(*prefix == Prefix::Tail, term, see)),
    ),
];

/// ↯, where it stands under the rule's own prefix.
fn under(is_own_prefix: bool, term: &Term, see: &RedexView) -> Matched<Term> {
    require(is_own_prefix).and_then(|()| see.error(term))
}

fn measures(prefix: &Prefix, is_own: fn(&Basis) -> bool) -> bool {
    matches!(prefix, Prefix::Measure(basis, _) if is_own(basis))
}
