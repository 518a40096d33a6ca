//! The tokens, and how each is spelled.

use crate::lang::calculus::{Calculus, Form};
use crate::lang::term::Cast;

/// A token holds no text: its span says which name, number or ket it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Name,
    /// `%X` or `𝕏`
    Marked,
    Number,
    /// `²` or `⁻¹`
    Superscript,
    Dagger,
    Ket,
    /// `pi` or `π` where it is the number.
    Pi,
    Null,
    Error,
    Unit,
    Underscore,
    Keyword(Keyword),
    Operator(Operator),
    Prefix(PrefixWord),
    Function(Function),
    Measure,
    Lambda,
    Forall,
    Open(Bracket),
    Close(Bracket),
    Comment,
    Unreadable(LexError),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Let,
    Type,
    Assume,
    Scalar,
    Amplitudes,
    Basis,
    Assert,
    Refute,
    By,
    With,
    If,
    Then,
    Else,
    // The lexer takes the rest for `let` or for names, and `contextual` tells them from those.
    /// The `let` of `let x = t in r`.
    LocalLet,
    In,
    Circuit,
    On,
    For,
    Unitary,
    UpToPhase,
}

/// A token that something must follow, so that a statement goes on after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Plus,
    Minus,
    Times,
    Divide,
    Caret,
    Tensor,
    /// The dot that ends a binder. Any other dot is [`Operator::Times`].
    Dot,
    Arrow,
    DoubleArrow,
    Colon,
    Comma,
    Semicolon,
    Equals,
    Tilde,
    Below,
    StepsTo,
    Turnstile,
    /// `>>`
    Then,
    /// `..`
    Range,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrefixWord {
    Head,
    Tail,
    First,
    Second,
    Cast(Cast),
}

/// A word that takes one atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Root,
    Conjugate,
    Approximate,
    Exponential,
    Cosine,
    Sine,
    Lift,
    Vector,
    Matrix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
    /// The braces of a circuit, or of a loop in it. The lexer gives them as [`Bracket::Curly`].
    Block,
    Angle,
    /// The bars of a modulus.
    Bar,
}

/// Why a piece of text is no token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LexError {
    Character,
    Ket,
    Bra,
    /// `0,5` or `1,000`
    Comma,
    /// `1 000`, which would otherwise be a product.
    SpacedDigits,
    /// `3.2.`, before a term.
    TwoPoints,
    /// `0. 5`, which would otherwise be a product.
    SpacedPoint,
    /// `.8`
    LeadingPoint,
    /// `1/√2 ≈ 0.707`
    InfixApproximate,
    /// `80%`
    Percent,
    /// A dot that ends a line, and no binder.
    FullStop,
    /// The `ⁿ` of `𝔹ⁿ`.
    Raised,
    /// The `ᴮ` of `λxᴮ. x`.
    RaisedType,
    /// A subscript outside a name.
    Lowered,
    /// `sx> `, and the rest of its line.
    Prompt,
}

impl Bracket {
    pub fn closing(self) -> char {
        match self {
            Bracket::Round => ')',
            Bracket::Square => ']',
            Bracket::Curly | Bracket::Block => '}',
            Bracket::Angle => '⟩',
            Bracket::Bar => '|',
        }
    }
}

/// What a calculus must have for a word to be reserved in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Nothing,
    Types,
    Form(Form),
}

impl Need {
    pub fn is_met_by(self, calculus: Calculus) -> bool {
        match self {
            Need::Nothing => true,
            Need::Types => calculus.is_typed(),
            Need::Form(form) => calculus.has(form),
        }
    }
}

const QUANTUM: Need = Need::Form(Form::Quantum);
const SCALING: Need = Need::Form(Form::Scaling);

const WORDS: [(&str, Token, Need); 34] = [
    ("_", Token::Underscore, Need::Nothing),
    ("let", Token::Keyword(Keyword::Let), Need::Nothing),
    ("assert", Token::Keyword(Keyword::Assert), Need::Nothing),
    ("refute", Token::Keyword(Keyword::Refute), Need::Nothing),
    ("by", Token::Keyword(Keyword::By), Need::Nothing),
    ("with", Token::Keyword(Keyword::With), Need::Nothing),
    ("type", Token::Keyword(Keyword::Type), Need::Types),
    ("assume", Token::Keyword(Keyword::Assume), Need::Types),
    ("scalar", Token::Keyword(Keyword::Scalar), SCALING),
    ("amplitudes", Token::Keyword(Keyword::Amplitudes), SCALING),
    ("sqrt", Token::Function(Function::Root), SCALING),
    ("conj", Token::Function(Function::Conjugate), SCALING),
    ("approx", Token::Function(Function::Approximate), SCALING),
    ("exp", Token::Function(Function::Exponential), SCALING),
    ("cos", Token::Function(Function::Cosine), SCALING),
    ("sin", Token::Function(Function::Sine), SCALING),
    ("basis", Token::Keyword(Keyword::Basis), QUANTUM),
    ("if", Token::Keyword(Keyword::If), QUANTUM),
    ("then", Token::Keyword(Keyword::Then), QUANTUM),
    ("else", Token::Keyword(Keyword::Else), QUANTUM),
    ("hd", Token::Prefix(PrefixWord::Head), QUANTUM),
    ("tl", Token::Prefix(PrefixWord::Tail), QUANTUM),
    ("cast", Token::Prefix(PrefixWord::Cast(Cast::Plain)), QUANTUM),
    ("castl", Token::Prefix(PrefixWord::Cast(Cast::Left)), QUANTUM),
    ("castr", Token::Prefix(PrefixWord::Cast(Cast::Right)), QUANTUM),
    ("measure", Token::Measure, QUANTUM),
    ("error", Token::Error, QUANTUM),
    ("lift", Token::Function(Function::Lift), QUANTUM),
    ("null", Token::Null, Need::Form(Form::Zero)),
    ("fst", Token::Prefix(PrefixWord::First), Need::Form(Form::Pair)),
    ("snd", Token::Prefix(PrefixWord::Second), Need::Form(Form::Pair)),
    ("vector", Token::Function(Function::Vector), Need::Form(Form::Encoding)),
    ("matrix", Token::Function(Function::Matrix), Need::Form(Form::Encoding)),
    ("forall", Token::Forall, Need::Form(Form::Polymorphism)),
];

/// The token of a word that some calculus reserves.
pub fn word(text: &str) -> Option<(Token, Need)> {
    let is_marked = |stem: &&str| text.strip_prefix(stem).is_some_and(|rest| rest.starts_with('_'));
    let stem = ["if", "measure"].into_iter().find(is_marked).unwrap_or(text);
    WORDS.iter().find(|(word, ..)| *word == stem).map(|(_, token, need)| (*token, *need))
}

pub fn reserved_words(calculus: Calculus) -> impl Iterator<Item = &'static str> {
    let reserved = WORDS.iter().filter(move |(_, _, need)| need.is_met_by(calculus));
    reserved.map(|(word, ..)| *word).filter(|word| *word != "_")
}

pub fn is_reserved(text: &str, calculus: Calculus) -> bool {
    word(text).is_some_and(|(_, need)| need.is_met_by(calculus))
}

/// The symbols of more than one character, longest first.
pub const LIGATURES: [(&str, Token); 10] = [
    ("-->", Token::Operator(Operator::StepsTo)),
    ("->", Token::Operator(Operator::Arrow)),
    ("=>", Token::Operator(Operator::DoubleArrow)),
    (">>", Token::Operator(Operator::Then)),
    ("<:", Token::Operator(Operator::Below)),
    ("|-", Token::Operator(Operator::Turnstile)),
    ("⇑ˡ", Token::Prefix(PrefixWord::Cast(Cast::Left))),
    ("⇑ℓ", Token::Prefix(PrefixWord::Cast(Cast::Left))),
    ("⇑ʳ", Token::Prefix(PrefixWord::Cast(Cast::Right))),
    ("⇑r", Token::Prefix(PrefixWord::Cast(Cast::Right))),
];

pub fn symbol(character: char) -> Option<Token> {
    Some(match character {
        '\\' | 'λ' => Token::Lambda,
        '∀' => Token::Forall,
        '𝟎' => Token::Null,
        '↯' => Token::Error,
        '⋆' => Token::Unit,
        '†' => Token::Dagger,
        '⇑' => Token::Prefix(PrefixWord::Cast(Cast::Plain)),
        '√' => Token::Function(Function::Root),
        '≈' => Token::Function(Function::Approximate),
        '(' => Token::Open(Bracket::Round),
        ')' => Token::Close(Bracket::Round),
        '[' => Token::Open(Bracket::Square),
        ']' => Token::Close(Bracket::Square),
        '{' => Token::Open(Bracket::Curly),
        '}' => Token::Close(Bracket::Curly),
        '⟨' => Token::Open(Bracket::Angle),
        '⟩' => Token::Close(Bracket::Angle),
        _ => Token::Operator(operator(character)?),
    })
}

fn operator(character: char) -> Option<Operator> {
    Some(match character {
        '+' => Operator::Plus,
        '-' => Operator::Minus,
        '*' | '·' | '×' => Operator::Times,
        '/' => Operator::Divide,
        '^' => Operator::Caret,
        '@' | '⊗' => Operator::Tensor,
        '→' => Operator::Arrow,
        '⇒' => Operator::DoubleArrow,
        ':' => Operator::Colon,
        ',' => Operator::Comma,
        ';' => Operator::Semicolon,
        '=' => Operator::Equals,
        '~' => Operator::Tilde,
        '≼' | '⊑' => Operator::Below,
        '⟶' => Operator::StepsTo,
        '⊢' => Operator::Turnstile,
        '≫' => Operator::Then,
        _ => return None,
    })
}
