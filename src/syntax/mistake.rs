//! The mistakes that show before any name is looked up, and what to say about each.

use super::characters::replacement;
use super::latex::Command;
use super::token::{Bracket, Flaw, Keyword, Operator, Token};
use crate::diagnostic::{Diagnostic, text};
use crate::source::is_control_picture;
use crate::term::{Name, Span};

#[derive(Clone, Copy, Debug)]
pub enum Mistake {
    Unreadable(Flaw),
    Unclosed(Bracket),
    Unopened,
    Mismatched { bracket: Bracket, opening: Span },
    Unexpected { expected: Expected, found: Option<Token>, after: Option<Span> },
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
    Closing(Bracket),
    End,
}

impl Expected {
    fn description(self) -> String {
        let description = match self {
            Expected::Operand => "a term or a type",
            Expected::Name => "a name",
            Expected::Rule => "the id of a rule",
            Expected::Dot => "the binder's `.`",
            Expected::Then => "`then`",
            Expected::Else => "`else`",
            Expected::Equals => "`=`",
            Expected::Colon => "`:` and a type",
            Expected::Below => "`<:` and a second type",
            Expected::Turnstile => "`,` or `|-`",
            Expected::Members => "two kets in braces",
            Expected::Relation => "`:`, `<:`, `=`, `~` or `-->`",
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
            (Expected::Operand, _) if after == Some("π") => {
                "`π` measures what follows it; it is the number only inside `exp`, `cos` and `sin`"
            }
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
                "a name is one word, and parameters go after the `=`: `let f = \\x. t`"
            }
            (Expected::Members, _) => "for example `basis Z = { |0>, |m> = -|1> }`",
            (Expected::Relation, _) => {
                "a claim is `t : T`, `A <: C`, `t = r`, `t ~ r` or `t --> r`"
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
            Mistake::Unreadable(flaw) => unreadable(flaw, span, written),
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
            Mistake::Unexpected { expected, found, after } => {
                unexpected(expected, found, after, span, source)
            }
        }
    }
}

fn unexpected(
    expected: Expected,
    found: Option<Token>,
    after: Option<Span>,
    span: Span,
    source: &str,
) -> Diagnostic {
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
        return diagnostic.help("`let` is a statement, and stands on a line of its own");
    }
    diagnostic.help.extend(expected.help(found, after).map(Into::into));
    diagnostic
}

fn unreadable(flaw: Flaw, span: Span, written: &str) -> Diagnostic {
    match flaw {
        Flaw::Character => character(written.chars().next().unwrap_or_default(), span),
        Flaw::Ket
            if let Some((at, last)) = written.char_indices().last()
                && replacement(last).is_some() =>
        {
            character(last, Span::new(span.start + at, span.end))
        }
        Flaw::Ket => Diagnostic::input(format!("`{written}` is not a ket"))
            .label(span, "a ket starts here")
            .help("a ket has one character for each qubit and no spaces, as in `|0>` and `|0+1>`"),
        Flaw::Bra => Diagnostic::input("there are no bras or inner products")
            .label(span, "this is a bra")
            .help("`:state t` shows the amplitudes of a term"),
        Flaw::DecimalComma => Diagnostic::input("a decimal number is written with a point")
            .label(span, format!("write `{}`", written.replace(',', ".")))
            .help("a long number is written with no separator"),
        Flaw::SpacedDigits => Diagnostic::input("a long number is written with no separator")
            .label(span, format!("write `{}`", written.split_whitespace().collect::<String>()))
            .help("put `*` between two numbers to multiply them"),
        Flaw::TwoPoints => {
            let number = written.trim_end_matches('.');
            let (whole, fraction) = number.split_once('.').unwrap_or_default();
            Diagnostic::input(format!("`{written}t` is ambiguous"))
                .label(span, "the first dot may be a decimal point, or may scale")
                .help(format!("write `{number} * t` or `{whole} * ({fraction} * t)`"))
        }
    }
}

fn character(character: char, span: Span) -> Diagnostic {
    if is_control_picture(character) {
        return Diagnostic::input("a control character cannot be read").label(span, "delete it");
    }
    let code = if character.is_ascii() {
        String::new()
    } else {
        format!(" (U+{:04X})", u32::from(character))
    };
    let diagnostic = Diagnostic::input(text![
        "`",
        &Name::from(character.to_string()),
        "`",
        code,
        " cannot be read"
    ]);
    let help = match character {
        '?' => "the conditional `c ? t · r` is written `if c then t else r`",
        '$' => "this looks like LaTeX; leave out the dollar signs",
        '<' | '>' => "a ket is written `|0>`, a pair `(t, r)` and subtyping `A <: C`",
        '%' => "a comment starts with `#`, and a general type variable is written `%X`",
        '±' | '∓' => "write the two cases separately, with `+` and with `-`",
        '!' | '≠' => "`refute t = r` claims that two results differ",
        '†' => "there is no adjoint; `conj(a)` conjugates a scalar",
        '\u{fffd}' => "a character was lost when this text was saved; save it as UTF-8",
        _ => {
            return match replacement(character) {
                Some(replacement) => {
                    diagnostic.label(span, format!("write `{replacement}` instead"))
                }
                None => diagnostic.label(span, "no part of the language"),
            };
        }
    };
    diagnostic.label(span, "no part of the language here").help(help)
}

/// One message for all the LaTeX of a statement.
pub fn pasted_latex(commands: &[Command]) -> Diagnostic {
    let mut diagnostic = Diagnostic::input("this is LaTeX, which lamket does not read");
    let mut seen = Vec::new();
    for Command { span, written, spelling, .. } in commands {
        if !seen.contains(&written) {
            seen.push(written);
            diagnostic = diagnostic.label(*span, format!("write `{written}` as `{spelling}`"));
        }
    }
    diagnostic
        .help("at the prompt, Tab turns `\\lambda`, `\\otimes` and the like into their symbols")
}
