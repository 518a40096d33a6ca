//! What was written, before any name is looked up. Terms, scalars and types share one tree, since
//! only the scope can tell whether `a b` applies, scales or multiplies.

use super::statement::Likeness;
use super::token::{Bracket, Function, PrefixWord};
use crate::base::stack::deep;
use crate::lang::term::Span;

#[derive(Debug, Default)]
pub struct Tree {
    pub node: Node,
    pub span: Span,
}

/// The text of a leaf is that of its span.
#[derive(Debug, Default)]
pub enum Node {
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
        names: Vec<Span>,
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
    Product(Vec<Factor>),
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
}

#[derive(Debug)]
pub struct Factor {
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
pub struct Typed {
    pub subject: Tree,
    pub ty: Option<Tree>,
}

#[derive(Debug)]
pub enum Sentence {
    Evaluate(Typed),
    Let {
        name: Option<Span>,
        declared: Option<Tree>,
        body: Tree,
    },
    Type(Option<Span>, Tree),
    Assume(Option<Span>, Tree),
    Unknowns(Vec<Span>),
    Amplitudes(Vec<Span>),
    /// Each member is a ket, and the vector that it names where it is new.
    Basis(Option<Span>, Vec<(Tree, Option<Tree>)>),
    Assert(Tree, Relation),
    Refute(Tree, Relation),
    Mistake,
}

/// What a claim says of its left side.
#[derive(Debug)]
pub enum Relation {
    HasType(Tree),
    Below(Tree),
    Same {
        likeness: Likeness,
        right: Tree,
        probability: Option<Tree>,
    },
    /// Each reduct, with the id or label of its rule.
    Steps(Vec<(Tree, Option<Span>)>),
}

/// `x : U |- t : T`
#[derive(Debug)]
pub struct Judgement {
    pub context: Vec<Typed>,
    pub conclusion: Typed,
}
