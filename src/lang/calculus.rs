//! The calculi by name, and what each of them has.

/// One of the calculi that lamket implements.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Calculus {
    /// Lambda-SX.
    #[default]
    Sx,
    /// Lineal, untyped.
    Lineal,
    /// Lineal*, untyped and without the zero vector.
    LinealStar,
    /// Scalar.
    Scalar,
    /// The barycentric restriction of Scalar.
    Barycentric,
    /// λ2^la: Scalar with the scalars erased from its types.
    Lambda2,
    /// Additive.
    Additive,
    /// Add_str: Additive without an equivalence on types.
    AdditiveStr,
    /// System F with pairs.
    Fpairs,
    /// Vectorial.
    Vectorial,
    /// Vectorial*.
    VectorialStar,
    /// The plain untyped λ-calculus.
    Lambda,
}

/// A group of written forms that only some calculi have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Kets, tensors, conditionals, casts, measurements, `error`, `lift`, `basis` and their types.
    Quantum,
    /// `t + r`
    Sum,
    /// `α·t`, and with it `-t`, named scalars and unknowns.
    Scaling,
    /// `null`
    Zero,
    /// `[t]`, `{t}` and `[T]`
    Thunk,
    /// `(t, r)`, `()`, `fst`, `snd` and their types.
    Pair,
    /// `vector(…)` and `matrix(…)`
    Encoding,
    /// `forall`, `->` and type variables.
    Polymorphism,
    /// `T + R`
    TypeSum,
    /// `α·T`
    TypeScaling,
    /// The type `0`.
    TypeZero,
    /// `%X`
    GeneralVariable,
    /// A variable that nothing binds or declares.
    FreeVariable,
}

/// What a command or a claim may ask of a calculus, and only some can answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Qubits,
    Matrices,
    Weights,
    Translation,
}

impl Feature {
    pub fn name(self) -> &'static str {
        match self {
            Feature::Qubits => "qubits",
            Feature::Matrices => "matrices",
            Feature::Weights => "weights",
            Feature::Translation => "translation",
        }
    }
}

impl Calculus {
    pub(crate) const ALL: [Calculus; 12] = [
        Calculus::Sx,
        Calculus::Lineal,
        Calculus::LinealStar,
        Calculus::Scalar,
        Calculus::Barycentric,
        Calculus::Lambda2,
        Calculus::Additive,
        Calculus::AdditiveStr,
        Calculus::Fpairs,
        Calculus::Vectorial,
        Calculus::VectorialStar,
        Calculus::Lambda,
    ];

    /// The calculus that `:calculus` and `-c` know by this name.
    pub fn named(name: &str) -> Option<Calculus> {
        Self::ALL.into_iter().find(|calculus| calculus.name() == name)
    }

    /// Its name under `:calculus` and `-c`.
    pub fn name(self) -> &'static str {
        match self {
            Calculus::Sx => "sx",
            Calculus::Lineal => "lineal",
            Calculus::LinealStar => "lineal-star",
            Calculus::Scalar => "scalar",
            Calculus::Barycentric => "barycentric",
            Calculus::Lambda2 => "lambda2",
            Calculus::Additive => "additive",
            Calculus::AdditiveStr => "additive-str",
            Calculus::Fpairs => "fpairs",
            Calculus::Vectorial => "vectorial",
            Calculus::VectorialStar => "vectorial-star",
            Calculus::Lambda => "lambda",
        }
    }

    pub(crate) fn summary(self) -> &'static str {
        match self {
            Calculus::Sx => "Lambda-SX: qubits, whose types say in which basis they may be copied",
            Calculus::Lineal => "Lineal: untyped, with linear combinations of terms",
            Calculus::LinealStar => "Lineal*: the same without a zero vector",
            Calculus::Scalar => "Scalar: a type says how much of a term there is",
            Calculus::Barycentric => "Scalar, restricted so that every result has weight 1",
            Calculus::Lambda2 => "System F over Lineal: Scalar with its scalars erased",
            Calculus::Additive => "Additive: sums of terms have sums of types",
            Calculus::AdditiveStr => "Additive, with sum types that keep their shape",
            Calculus::Fpairs => "System F with pairs, which Additive translates into",
            Calculus::Vectorial => "Vectorial: a type is the vector that its term reduces to",
            Calculus::VectorialStar => "Vectorial*: the same, and every step keeps its type",
            Calculus::Lambda => "the plain untyped lambda calculus, in normal order",
        }
    }

    /// The paper that defines it.
    pub(crate) fn source(self) -> Option<&'static str> {
        use Calculus::*;
        Some(match self {
            Sx => {
                "Díaz-Caro and Monzon, A Quantum-Control Lambda-Calculus with Multiple Measurement \
                 Bases"
            }
            Lineal | Scalar | Barycentric | Lambda2 => {
                "Arrighi and Díaz-Caro, A System F accounting for scalars"
            }
            Additive | AdditiveStr | Fpairs => {
                "Díaz-Caro and Petit, Linearity in the non-deterministic call-by-value setting"
            }
            Vectorial => {
                "Arrighi, Díaz-Caro and Valiron, A type system for the vectorial aspect of the \
                 linear-algebraic lambda-calculus"
            }
            LinealStar | VectorialStar => {
                "Noriega and Díaz-Caro, The vectorial lambda calculus revisited"
            }
            Lambda => return None,
        })
    }

    pub(crate) fn is_typed(self) -> bool {
        !self.has(Form::FreeVariable)
    }

    /// The typed calculus that has the same terms: itself, unless it is untyped.
    pub(crate) fn typed_relative(self) -> Calculus {
        match self {
            Calculus::Lineal => Calculus::Vectorial,
            Calculus::LinealStar => Calculus::VectorialStar,
            Calculus::Lambda => Calculus::Fpairs,
            typed => typed,
        }
    }

    pub(crate) fn translation_target(self) -> Option<Calculus> {
        match self {
            Calculus::Additive | Calculus::AdditiveStr => Some(Calculus::Fpairs),
            Calculus::Fpairs => Some(Calculus::AdditiveStr),
            Calculus::Scalar | Calculus::Barycentric => Some(Calculus::Lambda2),
            _ => None,
        }
    }

    /// Whether the order and the grouping of a sum matter.
    pub(crate) fn has_structured_sums(self) -> bool {
        self == Calculus::AdditiveStr
    }

    /// Whether its order on types is ⊑, and not ≼.
    pub(crate) fn has_below(self) -> bool {
        self == Calculus::Vectorial
    }

    pub(crate) fn offers(self, feature: Feature) -> bool {
        use Calculus::*;
        match feature {
            Feature::Qubits => self.has(Form::Quantum),
            Feature::Matrices => matches!(self, Sx | Vectorial | VectorialStar),
            Feature::Weights => self.has(Form::Sum) && !self.has(Form::Quantum),
            Feature::Translation => self.translation_target().is_some(),
        }
    }

    pub(crate) fn has(self, form: Form) -> bool {
        use Calculus::*;
        match form {
            Form::Quantum => self == Sx,
            Form::Sum => !matches!(self, Fpairs | Lambda),
            Form::Scaling => !matches!(self, Additive | AdditiveStr | Fpairs | Lambda),
            Form::Zero => !matches!(self, LinealStar | VectorialStar | Fpairs | Lambda),
            Form::Thunk => !matches!(self, Sx | Fpairs | Lambda),
            Form::Pair => self == Fpairs,
            Form::Encoding => matches!(self, Lineal | LinealStar | VectorialStar),
            Form::Polymorphism => self != Sx,
            Form::TypeSum => matches!(self, Additive | AdditiveStr | Vectorial | VectorialStar),
            Form::TypeScaling => matches!(self, Scalar | Barycentric | Vectorial | VectorialStar),
            Form::TypeZero => matches!(self, Scalar | Barycentric | Additive | AdditiveStr),
            Form::GeneralVariable => self == VectorialStar,
            Form::FreeVariable => matches!(self, Lineal | LinealStar | Lambda),
        }
    }
}
