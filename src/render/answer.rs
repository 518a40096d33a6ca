//! What a statement has to say, as data. Nothing before this prints, and nothing after it applies a
//! rule.

pub use super::deferred::Deferred;
use crate::kernel::{CheckedChain, CheckedType, ProofStatus, ShownTree};
use crate::lang::circuit::Circuit;
use crate::lang::diagnostic::{Diagnostic, Text};
use crate::lang::rule::Rule;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Name, Term};
use crate::reduce::eval::Likelihood;
use crate::reduce::rewrite::{Blocked, Graph};
use crate::reduce::trace::Callee;
pub use crate::reduce::trace::{Move, Trace};
use crate::theorem::TestReport;

#[derive(Clone, Debug)]
pub enum Answer {
    /// A normal form, with its probability where something was measured.
    Value {
        value: Shortened,
        ty: Option<CheckedType>,
        probability: Option<Likelihood>,
    },
    Number(Scalar),
    /// What a `let` or an `assume` has declared.
    Declared {
        name: Name,
        ty: Option<CheckedType>,
    },
    Type {
        term: Term,
        ty: CheckedType,
    },
    Tree(ShownTree, TreeOptions),
    Chain(CheckedChain),
    /// Why there is no chain. It is an answer, and no failure.
    NoChain(Diagnostic),
    /// A `refute` has passed. Only JSON shows this.
    Refuted {
        is_certain: bool,
    },
    /// A claim or a result rests on rounded numbers. Only JSON shows this.
    Approximate,
    Redexes(Redexes),
    Trace(Trace),
    Position(StepperScreen),
    Graph(Graph),
    Distribution(Vec<Outcome>),
    /// Every possible outcome, with how often it came up in so many runs.
    Sample {
        runs: u64,
        tallies: Vec<(Outcome, u64)>,
    },
    State(State),
    Matrix(Matrix),
    Circuit(Circuit),
    Weight {
        of_type: Option<Scalar>,
        of_term: Scalar,
    },
    Translation {
        term: Term,
        ty: CheckedType,
    },
    /// What `:test` found.
    Test(TestReport),
    Rules(Vec<RuleList>),
    Card(Rule),
    /// Help, listings, lessons and remarks.
    Page(Vec<Block>),
}

impl Answer {
    /// Whether it can be exported, though it is no tree, chain, trace or graph.
    pub fn is_table(&self) -> bool {
        use Answer::*;
        matches!(
            self,
            Card(_)
                | Rules(_)
                | Circuit(_)
                | Matrix(_)
                | State(_)
                | Distribution(_)
                | Sample { .. }
        )
    }

    /// Whether it comes of reducing a term, or of arithmetic on a type.
    pub fn is_computed(&self) -> bool {
        use Answer::*;
        let is_state = matches!(self, Value { .. } | State(_) | Distribution(_) | Sample { .. });
        let is_steps = matches!(self, Redexes(_) | Trace(_) | Position(_) | Graph(_));
        is_state || is_steps || matches!(self, Matrix(_) | Weight { .. } | Refuted { .. })
    }

    /// Whether what it shows of typing rests on rounded scalars, and so is not proved.
    pub fn is_approximate(&self) -> bool {
        let status = match self {
            Answer::Approximate => return true,
            Answer::Trace(trace) => {
                let mut types = trace.moves.iter().flat_map(|step| &step.ty).chain(&trace.ty);
                return types.any(|ty| ty.status() == ProofStatus::Approximate);
            }
            Answer::Tree(tree, _) => tree.status(),
            Answer::Chain(chain) => chain.status(),
            Answer::Type { ty, .. }
            | Answer::Translation { ty, .. }
            | Answer::Value { ty: Some(ty), .. }
            | Answer::Declared { ty: Some(ty), .. }
            | Answer::Position(StepperScreen { ty: Some(ty), .. }) => ty.status(),
            _ => return false,
        };
        status == ProofStatus::Approximate
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct TreeOptions {
    /// The levels of judgements that are shown, from the root up.
    pub height: Option<usize>,
    /// Whether the judgements are listed: as an outline, and in JSON without nesting.
    pub is_flat: bool,
}

/// The rules under one heading.
#[derive(Clone, Debug)]
pub struct RuleList {
    /// `Typing`, `Subtyping` or `Reduction`.
    pub kind: &'static str,
    /// The name by which a group of reduction rules is hidden or listed.
    pub group: Option<&'static str>,
    pub rules: Vec<Rule>,
}

/// A term, or the first summands of one that is too large to read.
#[derive(Clone, Debug)]
pub struct Shortened {
    pub term: Term,
    /// How many summands are left out.
    pub omitted: u64,
    /// The number of symbols in the whole, where the term is cut short by a `…`.
    pub whole: Option<u64>,
}

impl From<Term> for Shortened {
    fn from(term: Term) -> Shortened {
        Shortened { term, omitted: 0, whole: None }
    }
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub value: Deferred,
    pub probability: Scalar,
}

/// The stepper's screen.
#[derive(Clone, Debug)]
pub struct StepperScreen {
    /// The number of steps so far.
    pub number: usize,
    /// The last of them, which the reader has not seen yet.
    pub taken: Trace,
    /// The calls that are under way, the outermost first.
    pub within: Vec<Callee>,
    pub ty: Option<CheckedType>,
    pub next: Redexes,
}

/// The steps that a term can take, the default first.
#[derive(Clone, Debug)]
pub struct Redexes {
    pub term: Term,
    /// A measurement gives one choice for each outcome.
    pub choices: Vec<Move>,
    pub blocked: Vec<Blocked>,
    /// Whether a choice splits a sum that could be split in other ways too.
    pub has_other_splits: bool,
}

/// The non-zero amplitudes of a register in the computational basis, in order.
#[derive(Clone, Debug)]
pub struct State {
    /// Each with its bits, the first qubit first.
    pub amplitudes: Vec<(Vec<bool>, Scalar)>,
    pub omitted: u64,
    /// None where nothing was measured.
    pub probability: Option<Likelihood>,
}

#[derive(Clone, Debug)]
pub struct Matrix {
    /// The basis vectors that head the columns and the rows.
    pub inputs: Vec<Text>,
    pub outputs: Vec<Text>,
    pub rows: Vec<Vec<Scalar>>,
    pub unitarity: Unitarity,
}

#[derive(Clone, Debug)]
pub enum Unitarity {
    Unitary,
    /// Within the tolerance of its approximate entries.
    Approximately,
    /// With the reason.
    Not(Text),
    /// It turns on the values of unknowns; with the condition that does.
    Depends(Text),
}

#[derive(Clone, Debug)]
pub enum Block {
    Heading(Text),
    /// Wrapped to the width.
    Paragraph(Text),
    /// Source text, kept line for line.
    Code(String),
    /// A line as it stands at the prompt.
    Typed(String),
    /// A blank line, where the page follows other output.
    Gap,
    /// Two aligned columns, the second wrapped.
    Table(Vec<(Text, Text)>),
}
