//! The mistakes that show before any name is looked up, and what to say about each.

use super::latex::LatexCommand;
use super::token::{Bracket, Keyword, LexError, Operator, Token};
use super::unreadable::unreadable;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::term::Span;

#[derive(Clone, Copy, Debug)]
pub enum Mistake {
    Unreadable(LexError),
    Unclosed(Bracket),
    Unopened,
    Mismatched { bracket: Bracket, opening: Span },
    Unexpected { error: Unexpected, after: Option<Span> },
}

/// The parser's error.
#[derive(Clone, Copy, Debug)]
pub struct Unexpected {
    pub expected: Expected,
    pub found: Option<Token>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Operand,
    Name,
    Rule,
    Dot,
    Then,
    Else,
    Equals,
    Colon,
    Below,
    Turnstile,
    Members,
    Relation,
    In,
    On,
    Range,
    Width,
    Block,
    Closing(Bracket),
    End,
}

impl Expected {
    fn description(self) -> String {
        let description = match self {
            Expected::Operand => "a term or a type",
            Expected::Name => "a name",
            Expected::Rule => "the id or label of a rule",
            Expected::Dot => "the binder's `.`",
            Expected::Then => "`then`",
            Expected::Else => "`else`",
            Expected::Equals => "`=`",
            Expected::Colon => "`:` and a type",
            Expected::Below => "`<:` and a second type",
            Expected::Turnstile => "`,` or `|-`",
            Expected::Members => "two kets in braces",
            Expected::Relation => "`:`, `<:`, `=`, `~` or `-->`",
            Expected::In => "`in`",
            Expected::On => "`on` and the qubits of the gate",
            Expected::Range => "`..`",
            Expected::Width => "the number of qubits, in round brackets",
            Expected::Block => "gates in braces",
            Expected::End => "the end of the statement",
            Expected::Closing(bracket) => return format!("`{}`", bracket.closing()),
        };
        description.to_owned()
    }

    fn help(self, found: Option<Token>, after: Option<&str>) -> Option<&'static str> {
        use Operator::*;
        let operator = match found {
            Some(Token::Operator(operator)) => Some(operator),
            _ => None,
        };
        Some(match (self, operator) {
            (Expected::Operand, _) if after == Some("π") => "`π` measures what follows it",
            (Expected::Operand, Some(Minus)) => "put a negated term in brackets here: `(-t)`",
            (Expected::Operand, Some(Equals)) if matches!(after, Some("=" | ":")) => {
                "write a single `=`"
            }
            (Expected::Operand, Some(Times)) if after == Some("*") => "a power is written `2^3`",
            (Expected::Operand, Some(Divide)) if after == Some("/") => "a comment starts with `#`",
            (Expected::Dot, Some(Caret)) => "a binder's type follows a colon: `\\x:B. x`",
            (Expected::Dot, Some(Comma | Colon)) => {
                "give each variable its own binder: `\\x:B. \\y:B. t`"
            }
            (Expected::Dot, _) => {
                "a dot ends the binder, as in `\\x. t`, `\\x:T. t` and `forall X. T`"
            }
            (Expected::Then | Expected::Else, _) => "a conditional is `if c then t else r`",
            (Expected::Equals, _) if found == Some(Token::Name) => {
                "a name is one word, and variables go after the `=`: `let f = \\x. t`"
            }
            (Expected::On, _) => "a circuit is written `circuit(2) { H on 1; CNOT on 1, 2 }`",
            (Expected::Range | Expected::Block, _) => {
                "a loop is written `for k in 1..n { H on k }`"
            }
            (Expected::Closing(Bracket::Block), _)
                if found == Some(Token::Keyword(Keyword::On)) =>
            {
                "the gates of a circuit are parted by `;` or by line breaks"
            }
            (Expected::Operand, None) if after == Some("in") => {
                "to go on in the next line, indent it, or put the whole term in brackets"
            }
            (Expected::Members, _) => "for example `basis Z = { |0>, |m> = -|1> }`",
            (Expected::Relation, _) => {
                "a claim is `t : T`, `A <: C`, `t = r`, `t ~ r`, `t --> r` or `unitary f`"
            }
            (Expected::End, Some(Equals)) => {
                "`let name = t` defines a name, and `assert t = r` checks one equation"
            }
            (Expected::End, Some(Tilde | StepsTo)) => "a claim starts with `assert` or `refute`",
            (Expected::End, Some(Below)) => {
                "`:sub A <: C` shows a chain, and `assert A <: C` checks one"
            }
            (Expected::End, Some(Semicolon)) => "write one statement a line, with no `;`",
            (Expected::End, Some(Turnstile)) => {
                "`:tree x : U |- t : T` takes a judgement; the ket is `|->`"
            }
            _ => return None,
        })
    }
}

impl Mistake {
    pub fn diagnostic(self, span: Span, source: &str) -> Diagnostic {
        let written = span.of(source);
        match self {
            Mistake::Unreadable(flaw) => unreadable(flaw, span, source),
            Mistake::Unclosed(bracket) => {
                Diagnostic::input(format!("this `{written}` is never closed"))
                    .label(span, format!("it needs a `{}`", bracket.closing()))
            }
            Mistake::Unopened => Diagnostic::input(format!("this `{written}` closes nothing"))
                .label(span, "no bracket is open here"),
            Mistake::Mismatched { bracket, opening } => Diagnostic::input(format!(
                "this `{written}` does not match `{}`",
                opening.of(source)
            ))
            .label(span, format!("expected `{}`", bracket.closing()))
            .label(opening, "opened here"),
            Mistake::Unexpected { error, after } => unexpected(error, after, source),
        }
    }
}

fn unexpected(error: Unexpected, after: Option<Span>, source: &str) -> Diagnostic {
    let Unexpected { expected, found, span } = error;
    let (written, wanted) = (span.of(source), expected.description());
    let after = after.map(|after| after.of(source));
    let message = match (found, after) {
        (None, Some(after)) => format!("expected {wanted} after `{after}`"),
        (None, None) => format!("expected {wanted}"),
        (Some(_), _) => format!("expected {wanted}, but found `{written}`"),
    };
    let label = if found.is_some() { "not expected here" } else { "the statement ends here" };
    let mut diagnostic = Diagnostic::input(message).label(span, label);
    let is_word = written.starts_with(char::is_alphabetic) && found != Some(Token::Name);
    if is_word && matches!(expected, Expected::Name | Expected::Dot) && written.is_ascii() {
        return diagnostic.help(format!("`{written}` is a reserved word; choose another name"));
    }
    if found == Some(Token::Keyword(Keyword::Let)) {
        return diagnostic.help("inside a term, `let` needs its `in`: `let x = t in r`");
    }
    diagnostic.help.extend(expected.help(found, after).map(Into::into));
    diagnostic
}

/// One message for all the LaTeX of a statement.
pub fn pasted_latex(commands: &[LatexCommand]) -> Diagnostic {
    let mut diagnostic = Diagnostic::input("this is LaTeX, which lamket does not read");
    let mut seen = Vec::new();
    for LatexCommand { span, written, spelling, .. } in commands {
        if !seen.contains(&written) {
            seen.push(written);
            diagnostic = diagnostic.label(*span, format!("write `{written}` as `{spelling}`"));
        }
    }
    diagnostic
        .help("at the prompt, Tab turns `\\lambda`, `\\otimes` and the like into their symbols")
}
