//! The calculi by name, and the written forms that each of them has.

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

    pub(crate) fn is_typed(self) -> bool {
        !self.has(Form::FreeVariable)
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
