//! Measurement, with exact probabilities.

use indexmap::IndexMap;

use super::{is_declared, is_value, with_basis};
use crate::base::limit::Limit;
use crate::base::stack::deep;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::rule::card;
use crate::lang::scalar::{Scalar, ScalarError};
use crate::lang::term::{Basis, Ket, Kind, Name, Prefix, Term};
use crate::reduce::rewrite::{Action, Matched, NoStep, RedexView, Reduct, Rewrite, require};

pub const RULES: &[Rewrite] = &[PROY, PROY_X, PROY_BASIS, PROY_0, PROY_X_0, PROY_BASIS_0];

const PROY: Rewrite = Rewrite::new(
    card! {
        "proy", "proy", r"\mathsf{proy}";
        "πᵐ v" => "|k⟩ ⊗ φₖ/‖φₖ‖" where "v = Σₖ |k⟩ ⊗ φₖ in the basis 𝔹; with probability ‖φₖ‖²/‖v‖²";
        "The first m qubits of a value are measured in the computational basis. The value need \
         not be normalised. What is left is normalised and keeps its phase; where every qubit is \
         measured, the result is the ket alone.";
        _ => ":redexes measure (3 * |00> + 4 * |11>)",
    },
    Action::Measurement(|prefix, value, see| {
        MeasuredValue::of(prefix, value, Basis::is_computational, see)?.outcomes()
    }),
);

const PROY_X: Rewrite = Rewrite::new(
    card! {
        "proy_X", "proy𝕏", r"\mathsf{proy}_{\mathbb{X}}";
        "π_𝕏ᵐ v" => "|k⟩ ⊗ φₖ/‖φₖ‖" where "v = Σₖ |k⟩ ⊗ φₖ in the basis 𝕏; with probability ‖φₖ‖²/‖v‖²";
        "The first m qubits of a value are measured in the Hadamard basis. Every qubit is written \
         in that basis first, those that are left too.";
        _ => ":redexes measure_X (|00> + |11>)",
    },
    Action::Measurement(|prefix, value, see| {
        MeasuredValue::of(prefix, value, Basis::is_hadamard, see)?.outcomes()
    }),
);

const PROY_BASIS: Rewrite = Rewrite::new(
    card! {
        "proy_basis", "proyν", r"\mathsf{proy}_{\nu}";
        "π_νᵐ v" => "|k⟩ ⊗ φₖ/‖φₖ‖" where "v = Σₖ |k⟩ ⊗ φₖ in the basis ν; with probability ‖φₖ‖²/‖v‖²";
        "The first m qubits of a value are measured in a declared basis. Every qubit is written \
         in that basis first, those that are left too.";
        _ => with_basis!(":redexes measure_Y |0>"),
    },
    Action::Measurement(|prefix, value, see| {
        MeasuredValue::of(prefix, value, is_declared, see)?.outcomes()
    }),
);

pub const PROY_0: Rewrite = Rewrite::new(
    card! {
        "proy_0", "proy⁰", r"\mathsf{proy}^{\vec{0}}";
        "πᵐ v" => "↯" where "v denotes the zero vector";
        "The zero vector cannot be normalised, so measuring it is an error. The paper says this \
         of `null` alone, and would divide by zero on `|+> - cast |+>`.";
        _ => ":trace measure (|+> - cast |+>)",
    },
    Action::Prefix(|prefix, value, see| {
        MeasuredValue::of(prefix, value, Basis::is_computational, see)?.failure()
    }),
);

pub const PROY_X_0: Rewrite = Rewrite::new(
    card! {
        "proy_X_0", "proy⁰𝕏", r"\mathsf{proy}^{\vec{0}}_{\mathbb{X}}";
        "π_𝕏ᵐ v" => "↯" where "v denotes the zero vector";
        "The zero vector cannot be normalised, so measuring it in the Hadamard basis is an error.";
        _ => ":trace measure_X null",
    },
    Action::Prefix(|prefix, value, see| {
        MeasuredValue::of(prefix, value, Basis::is_hadamard, see)?.failure()
    }),
);

pub const PROY_BASIS_0: Rewrite = Rewrite::new(
    card! {
        "proy_basis_0", "proy⁰ν", r"\mathsf{proy}^{\vec{0}}_{\nu}";
        "π_νᵐ v" => "↯" where "v denotes the zero vector";
        "The zero vector cannot be normalised, so measuring it in a declared basis is an error.";
        _ => with_basis!(":trace measure_Y null"),
    },
    Action::Prefix(|prefix, value, see| {
        MeasuredValue::of(prefix, value, is_declared, see)?.failure()
    }),
);

/// A tensor of kets.
type KetWord = Vec<Ket>;

/// A value that is about to be measured.
struct MeasuredValue {
    qubits: usize,
    /// Its non-zero coordinates in the basis of the measurement, in the order of that basis.
    vector: Vec<(KetWord, Scalar)>,
}

impl MeasuredValue {
    fn of(
        prefix: &Prefix,
        value: &Term,
        is_own: fn(&Basis) -> bool,
        see: &RedexView,
    ) -> Matched<Self> {
        let Prefix::Measure(basis, qubits) = prefix else { return Err(NoStep::Shape) };
        require(is_own(basis) && is_value(value))?;
        let mut vector = expanded(value, see)?;
        // One qubit at a time, so that what cancels does so before it is multiplied out.
        for qubit in 0..vector.iter().map(|(word, _)| word.len()).max().unwrap_or(0) {
            vector = rebased(vector, qubit, basis, see)?;
        }
        require(vector.iter().all(|(word, _)| word.len() >= *qubits))?;
        vector.sort_by_cached_key(|(word, _)| {
            word.iter().map(|ket| basis.position(ket)).collect::<Vec<_>>()
        });
        Ok(MeasuredValue { qubits: *qubits, vector })
    }

    fn failure(&self) -> Matched<Term> {
        require(self.vector.is_empty()).map(|()| Term::error())
    }

    fn outcomes(&self) -> Matched<Vec<Reduct>> {
        require(!self.vector.is_empty())?;
        let total = squared_norm(&self.vector);
        let parts = self.vector.chunk_by(|(one, _), (other, _)| {
            one.iter().take(self.qubits).eq(other.iter().take(self.qubits))
        });
        let outcome = |part| {
            let probability = squared_norm(part).divide(&total).map_err(unmeasurable)?;
            Ok(Reduct { term: self.collapsed(part)?, probability })
        };
        parts.map(outcome).collect()
    }

    /// `|k⟩ ⊗ φ`, from the part of the vector that starts with k.
    fn collapsed(&self, part: &[(KetWord, Scalar)]) -> Matched<Term> {
        let (word, _) = part.first().ok_or(NoStep::Shape)?;
        let mut factors: Vec<_> = word.iter().take(self.qubits).cloned().map(Term::ket).collect();
        if word.len() > self.qubits {
            let norm = squared_norm(part).sqrt().map_err(unmeasurable)?;
            let scale = Scalar::one().divide(&norm)?;
            factors.push(Term::sum_of(part.iter().filter_map(|(word, amplitude)| {
                let rest = word.iter().skip(self.qubits).cloned().map(Term::ket);
                Some(Term::weighted(amplitude * &scale, Term::tensor_of(rest)?))
            })));
        }
        Term::tensor_of(factors.into_iter()).ok_or(NoStep::Shape)
    }
}

fn squared_norm(vector: &[(KetWord, Scalar)]) -> Scalar {
    vector.iter().map(|(_, amplitude)| amplitude.norm_squared()).sum()
}

/// Why a measurement cannot normalise its value.
pub fn unmeasurable(error: ScalarError) -> Diagnostic {
    // The whole state's norm is only divided by; that of a part has its root taken first.
    let (name, normalised, help) = match error {
        ScalarError::DivisionByUnknown(name) => (
            name,
            "the state",
            "give the state a known norm: after `amplitudes a b`, that of `a * |0> + b * |1>` is 1",
        ),
        ScalarError::NeedsNumber { name, .. } => (
            name,
            "the qubits that are left",
            "measure every qubit, as `measure^2` does with two; then nothing is left to normalise",
        ),
        error => return error.into(),
    };
    let name = Name::from(&*name);
    let division = text!["this measurement would divide by the norm of ", normalised];
    Diagnostic::input(text![division, ", which depends on `", &name, "`"])
        .note("scalars are polynomials in the unknowns, and this norm may even be 0")
        .help(help)
}

/// A value, multiplied out into multiples of words.
fn expanded(value: &Term, see: &RedexView) -> Matched<Vec<(KetWord, Scalar)>> {
    deep(|| match see.kind(value) {
        Kind::Zero => Ok(Vec::new()),
        Kind::Ket(ket) => Ok(vec![(vec![ket.clone()], Scalar::one())]),
        Kind::Scale(scalar, term) => (expanded(term, see)?.into_iter())
            .map(|(word, amplitude)| Ok((word, see.product(scalar, &amplitude)?)))
            .collect(),
        Kind::Sum(left, right) => {
            let mut vector = expanded(left, see)?;
            vector.extend(expanded(right, see)?);
            Ok(vector)
        }
        Kind::Tensor(left, right) => {
            let (left, right) = (expanded(left, see)?, expanded(right, see)?);
            see.budget.allow(Limit::Summands, left.len().saturating_mul(right.len()) as u64)?;
            let pairs = left.iter().flat_map(|one| right.iter().map(move |other| (one, other)));
            Ok(pairs
                .map(|(one, other)| ([&one.0[..], &other.0].concat(), &one.1 * &other.1))
                .collect())
        }
        _ => Err(NoStep::Shape),
    })
}

/// The vector with one of its qubits written in the basis, and like words joined.
fn rebased(
    vector: Vec<(KetWord, Scalar)>,
    qubit: usize,
    basis: &Basis,
    see: &RedexView,
) -> Matched<Vec<(KetWord, Scalar)>> {
    let mut sums: IndexMap<KetWord, Scalar> = IndexMap::new();
    let mut add = |word: KetWord, amplitude: Scalar| {
        // The outcomes will hold every one of these words.
        let size = sums.len() * word.len();
        sums.entry(word).and_modify(|sum| *sum += &amplitude).or_insert(amplitude);
        see.budget.allow(Limit::Size, size as u64)
    };
    for (word, amplitude) in vector {
        let Some(ket) = word.get(qubit).filter(|ket| !basis.holds(ket)) else {
            add(word, amplitude)?;
            continue;
        };
        for (coordinate, own) in basis.coordinates_of(ket).into_iter().zip(basis.kets()) {
            let mut word = word.clone();
            word.splice(qubit..=qubit, [own]);
            add(word, coordinate * &amplitude)?;
        }
    }
    Ok(sums.into_iter().filter(|(_, amplitude)| !amplitude.is_zero()).collect())
}
