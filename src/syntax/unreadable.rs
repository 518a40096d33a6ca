//! What to say of a piece of text that is no token.

use super::characters::{code_point, continues_name, digits, replacement};
use super::cursor::is_space;
use super::token::LexError;
use crate::base::source::is_control_picture;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::term::{Name, Span};

const NO_SEPARATOR: &str = "a long number is written with no separator";
pub const MULTIPLY: &str = "put `*` between two numbers to multiply them";

pub fn unreadable(flaw: LexError, span: Span, source: &str) -> Diagnostic {
    let written = span.of(source);
    let first = written.chars().next().unwrap_or_default();
    let write = |message: &'static str, spelling: String| {
        Diagnostic::input(message).label(span, format!("write `{spelling}`"))
    };
    let squeezed = || digits(written).split_whitespace().collect::<String>();
    match flaw {
        LexError::Character => {
            fraction(first, span, source).unwrap_or_else(|| character(first, span))
        }
        LexError::Ket
            if let Some((at, last)) = written.char_indices().last()
                && replacement(last).is_some() =>
        {
            character(last, span.with(span.start + at, span.end))
        }
        LexError::Ket => Diagnostic::input(format!("`{written}` is not a ket"))
            .label(span, "a ket starts here")
            .help("a ket has one character for each qubit and no spaces, as in `|0>` and `|0+1>`"),
        LexError::Bra => Diagnostic::input("there are no bras or inner products")
            .label(span, "this is a bra")
            .help("`:state t` shows the amplitudes of a term"),
        LexError::Comma => comma(written, span),
        LexError::SpacedDigits => write(NO_SEPARATOR, squeezed()).help(MULTIPLY),
        LexError::SpacedPoint => {
            write("a decimal number holds no space", squeezed()).help(MULTIPLY)
        }
        LexError::LeadingPoint => {
            write("a decimal number starts with a digit", format!("0{}", squeezed()))
        }
        LexError::Percent => write("there are no percentages", hundredth(&squeezed()))
            .help("write a decimal or a fraction: 80% is `0.8` or `4/5`"),
        LexError::InfixApproximate => Diagnostic::input("`≈` does not compare")
            .label(span, "it only marks the number after it as approximate")
            .help("a claim compares with `=` or `~`; `approx(a)` shows the digits of a number"),
        LexError::FullStop => Diagnostic::input("a statement does not end in a dot")
            .label(span, "leave this out")
            .help("to scale what is on the next line, end this one in `*`"),
        LexError::RaisedType => {
            write("a binder's type follows a colon", format!(":{}", squeezed()))
        }
        LexError::Raised if !squeezed().contains(char::is_alphanumeric) => character(first, span),
        LexError::Raised => {
            let exponent = squeezed();
            let power = match exponent.chars().count() {
                1 => format!("^{exponent}"),
                _ => format!("^({exponent})"),
            };
            Diagnostic::input("only a whole number can be written raised")
                .label(span, format!("for a power, write `{power}`"))
                .help("an exponent is a scalar: `B^3`, or `B^n` after `let n = 3`")
        }
        LexError::Lowered => Diagnostic::input("a subscript can only be part of a name")
            .label(span, "this follows no name")
            .help("after a ket, leave it out, since a qubit is known by its place: `|0> @ |1>`")
            .help("the number of qubits to measure is raised: `π² t`"),
        LexError::Prompt => {
            let prompt = written.split_inclusive('>').next().unwrap_or_default();
            Diagnostic::input(format!("`{prompt}` is lamket's prompt, and no part of a statement"))
                .label(span.with(span.start, span.start + prompt.len()), "leave this out")
                .help("from a transcript, copy only what follows each prompt")
        }
        LexError::TwoPoints => {
            let number = written.trim_end_matches('.');
            let (whole, fraction) = number.split_once('.').unwrap_or_default();
            Diagnostic::input(format!("`{written}t` is ambiguous"))
                .label(span, "the first dot may be a decimal point, or may scale")
                .help(format!("write `{number} * t` or `{whole} * ({fraction} * t)`"))
        }
    }
}

/// The comma of a decimal, or the one between thousands.
pub fn comma(written: &str, span: Span) -> Diagnostic {
    let number = digits(written);
    let (long, decimal) = (number.replace(',', ""), number.replace(',', "."));
    let (whole, rest) = number.split_once(',').unwrap_or_default();
    let (message, label) = if rest.contains([',', '.']) {
        (NO_SEPARATOR, format!("write `{long}`"))
    } else if rest.len() == 3 && !whole.starts_with('0') {
        ("a number holds no comma", format!("write `{long}`, or `{decimal}` for a decimal"))
    } else {
        ("a decimal number is written with a point", format!("write `{decimal}`"))
    };
    Diagnostic::input(message).label(span, label)
}

/// `0.8` for `80%`.
fn hundredth(percentage: &str) -> String {
    let number = percentage.trim_end_matches('%');
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    let whole = format!("{whole:0>3}");
    let (units, hundredths) = whole.split_at_checked(whole.len() - 2).unwrap_or_default();
    let decimal = format!("{units}.{hundredths}{fraction}");
    decimal.trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// `½` needs brackets to stay one number, and after a whole number it adds.
fn fraction(character: char, span: Span, source: &str) -> Option<Diagnostic> {
    let part = matches!(character, '¼'..='¾' | '⅐'..='⅞').then(|| digits(span.of(source)))?;
    let before = span.with(0, span.start).of(source).trim_end_matches(is_space);
    let head = before.trim_end_matches(|own: char| own.is_ascii_digit());
    let label = match &before[head.len()..] {
        whole if whole.is_empty() || head.ends_with(continues_name) => {
            format!("write `({part})` instead")
        }
        whole => format!("write the number as `({whole} + {part})`"),
    };
    Some(cannot_be_read(character).label(span, label))
}

fn cannot_be_read(character: char) -> Diagnostic {
    let code =
        if character.is_ascii() { String::new() } else { format!(" ({})", code_point(character)) };
    Diagnostic::input(text!["`", &Name::from(character.to_string()), "`", code, " cannot be read"])
}

fn character(character: char, span: Span) -> Diagnostic {
    if is_control_picture(character) {
        return Diagnostic::input("a control character cannot be read").label(span, "delete it");
    }
    let diagnostic = cannot_be_read(character);
    let help = match character {
        '?' => "the conditional `c ? t · r` is written `if c then t else r`",
        '$' => "this looks like LaTeX; leave out the dollar signs",
        '<' | '>' => "a ket is written `|0>`, a pair `(t, r)` and subtyping `A <: C`",
        '%' => "a comment starts with `#`, and a general type variable is written `%X`",
        '±' | '∓' => "write the two cases separately, with `+` and with `-`",
        '!' | '≠' => "`refute t = r` claims that two results differ",
        '⊕' => "there is no exclusive or, or direct sum; `CNOT` adds one qubit to another",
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
