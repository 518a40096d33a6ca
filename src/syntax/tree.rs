//! What was written, before any name is looked up. Terms, scalars and types share one tree, since
//! only the scope can tell whether `a b` applies, scales or multiplies.

use std::sync::Arc;

use super::statement::Likeness;
use super::token::{Bracket, Function, PrefixWord};
use crate::base::stack::deep;
use crate::lang::term::Span;

#[derive(Debug, Default)]
pub struct Tree {
    pub node: Syntax,
    pub span: Span,
}

/// The text of a leaf is that of its span.
#[derive(Debug, Default)]
pub enum Syntax {
    /// Stands where a mistake has been reported.
    #[default]
    Mistake,
    Name,
    Marked,
    Number,
    Ket,
    Pi,
    Null,
    Error,
    Unit,
    Underscore,
    Bracketed(Bracket, Box<Tree>),
    /// Rows parted by `;`, of entries parted by `,`.
    List(Vec<Vec<Tree>>),
    Ascribed(Box<Tree>, Box<Tree>),
    Lambda {
        patterns: Vec<BinderPattern>,
        annotation: Option<Box<Tree>>,
        body: Box<Tree>,
    },
    Forall(Vec<Tree>, Box<Tree>),
    /// The word `if` with its suffix; then the condition and the two branches.
    If(Span, Box<[Tree; 3]>),
    Arrow {
        is_double: bool,
        domain: Box<Tree>,
        codomain: Box<Tree>,
    },
    /// A summand that is subtracted is a product with a sign.
    Sum(Vec<Tree>),
    Product(Vec<SignedFactor>),
    Tensor(Vec<Tree>),
    SideBySide(Vec<Tree>),
    Prefix(PrefixWord, Box<Tree>),
    Measure {
        word: Span,
        count: Option<Box<Tree>>,
        operand: Box<Tree>,
    },
    Call(Function, Box<Tree>),
    Power(Box<Tree>, Box<Tree>),
    /// `G†`
    Adjoint(Box<Tree>),
    /// `G >> F`
    Sequence(Vec<Tree>),
    /// `circuit(n) { … }`: the brackets, and the block.
    Circuit(Box<[Tree; 2]>),
    /// The braces of a circuit or of a loop in it.
    Block(Vec<CircuitLine>),
    LetIn(Box<LetIn>),
}

impl Tree {
    pub fn is_underscore(&self) -> bool {
        matches!(self.node, Syntax::Underscore)
    }
}

/// `x`, or `(p, q)`. It has no names after a mistake.
#[derive(Debug, Default)]
pub struct BinderPattern {
    pub names: Vec<Span>,
    pub span: Span,
}

/// `let pattern : declared = bound in body`
#[derive(Debug)]
pub struct LetIn {
    pub pattern: BinderPattern,
    pub declared: Option<Tree>,
    pub bound: Tree,
    pub body: Tree,
}

/// One line of a circuit.
#[derive(Debug)]
pub enum CircuitLine {
    On { gate: Tree, places: Vec<Places> },
    For { variable: Span, first: Tree, last: Tree, body: Tree },
    Mistake,
}

/// `3`, or `1..n`.
#[derive(Debug)]
pub struct Places {
    pub first: Tree,
    pub last: Option<Tree>,
}

impl Places {
    pub fn span(&self) -> Span {
        self.first.span.to(self.last.as_ref().unwrap_or(&self.first).span)
    }
}

#[derive(Debug)]
pub struct SignedFactor {
    pub divides: bool,
    /// The minus signs before it.
    pub signs: usize,
    pub tree: Tree,
}

impl Drop for Tree {
    // The limit on nesting can be raised past what the stack holds.
    fn drop(&mut self) {
        let node = std::mem::take(&mut self.node);
        deep(|| drop(node));
    }
}

/// `t`, or `t : T`.
#[derive(Debug, Default)]
pub struct TypedTree {
    pub subject: Tree,
    pub ty: Option<Tree>,
}

#[derive(Debug)]
pub enum Sentence {
    Evaluate(TypedTree),
    Let {
        name: Option<Span>,
        declared: Option<Tree>,
        body: Tree,
    },
    /// `let name(parameters) : T = t`
    Family {
        name: Option<Span>,
        parameters: Vec<Span>,
        body: Arc<TypedTree>,
    },
    Type(Option<Span>, Tree),
    Assume(Option<Span>, Tree),
    Unknowns(Vec<Span>),
    Amplitudes(Vec<Span>),
    /// Each member is a ket, and the vector that it names where it is new.
    Basis(Option<Span>, Vec<(Tree, Option<Tree>)>),
    Assert(Tree, RelationTree),
    Refute(Tree, RelationTree),
    Mistake,
}

/// What a claim says of its left side.
#[derive(Debug)]
pub enum RelationTree {
    HasType(Tree),
    Below(Tree),
    Same {
        likeness: Likeness,
        right: Tree,
        probability: Option<Tree>,
    },
    Unitary,
    /// Whether each arrow is `-->*`, its reduct, and the id or label of its rule.
    Steps(Vec<(bool, Tree, Option<Span>)>),
}

/// `x : U |- t : T`
#[derive(Debug)]
pub struct JudgementTree {
    pub context: Vec<TypedTree>,
    pub conclusion: TypedTree,
}
