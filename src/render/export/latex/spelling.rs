//! Symbols, names and text in LaTeX's spelling.

use indexmap::IndexSet;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::lang::diagnostic::{Cause, Diagnostic};
use crate::lang::term::Sort;
use crate::render::export::math::{self, Math};
use crate::render::markup::Atom;
use crate::render::plain::{double_struck, is_subscript, is_superscript};
use crate::render::sign::{self, Sign};

/// What stands before the code point of a character that has no spelling.
const UNKNOWN: &str = r"\lamketchar{";

const SPECIAL_LETTERS: &str = "ßæÆœŒøØłŁıðÐþÞđĐŋŊ";
const THEIR_COMMANDS: &str = "ss ae AE oe OE o O l L i dh DH th TH dj DJ ng NG";

/// Each combining mark, with its command in text and in math.
const ACCENTS: [(char, &str, Option<&str>); 16] = [
    ('\u{300}', "`", Some("grave")),
    ('\u{301}', "'", Some("acute")),
    ('\u{302}', "^", Some("hat")),
    ('\u{303}', "~", Some("tilde")),
    ('\u{304}', "=", Some("bar")),
    ('\u{306}', "u", Some("breve")),
    ('\u{307}', ".", Some("dot")),
    ('\u{308}', "\"", Some("ddot")),
    ('\u{30a}', "r", Some("mathring")),
    ('\u{30b}', "H", None),
    ('\u{30c}', "v", Some("check")),
    ('\u{323}', "d", None),
    ('\u{326}', "textcommabelow", None),
    ('\u{327}', "c", None),
    ('\u{328}', "k", None),
    ('\u{331}', "b", Some("underline")),
];

pub struct Latex;

impl Math for Latex {
    const SPACE: &str = r"\ ";
    const NEGATION: &str = "{-}";
    const NOTHING: &str = "{}";
    const REDEX: [&str; 2] = [r"\lamketmark{", "}"];

    fn atom(atom: &Atom) -> String {
        match atom {
            Atom::Sign(sign) => sign.latex.into(),
            Atom::Name(name) => self::name(name.as_str(), Sort::Unit),
            Atom::General(name) => self::name(name.as_str(), Sort::General),
            Atom::Keyword(word) => format!("\\mathsf{{{word}}}"),
            Atom::Digits(digits) => digits.clone(),
            Atom::Ket(symbols) => {
                let symbol = |symbol: char| match symbol {
                    '+' | '-' => format!("{{{symbol}}}"),
                    _ if symbol.is_ascii_alphanumeric() => symbol.into(),
                    _ => format!("\\text{{{}}}", text(&symbol.to_string())),
                };
                format!("{{|{}\\rangle}}", symbols.chars().map(symbol).collect::<String>())
            }
            Atom::Power(exponent) => format!("^{{{exponent}}}"),
            Atom::Index(index) => format!("_{{{index}}}"),
            Atom::Rule(rule) => format!("{{{}}}", rule.latex),
            Atom::Word(words) => format!("\\text{{{}}}", text(words)),
            Atom::Space => Self::SPACE.into(),
        }
    }

    fn would_merge(before: &str, after: &str) -> bool {
        before.starts_with('\\')
            && before.ends_with(|last: char| last.is_ascii_alphabetic())
            && after.starts_with(|first: char| first.is_ascii_alphabetic())
    }
}

/// A general type variable is double-struck or bold, and any other name is italic.
fn name(name: &str, sort: Sort) -> String {
    let (stem, subscript, primes) = math::parts(name);
    let mut letters = stem.chars();
    let is_capitals = stem.bytes().all(|byte| byte.is_ascii_uppercase());
    let mut written = match (letters.next(), letters.next()) {
        (Some(letter), Some(sign::VECTOR_ARROW)) if letters.next().is_none() => {
            format!("\\vec{{{}}}", self::name(&letter.to_string(), sort))
        }
        _ if sort == Sort::General && is_capitals => format!("\\mathbb{{{stem}}}"),
        (Some(letter), None) if let (Sort::General, Some(greek)) = (sort, greek(letter)) => {
            format!("\\boldsymbol{{{greek}}}")
        }
        _ if sort == Sort::General => format!("\\textbf{{{}}}", text(stem)),
        (Some(letter), None) if letter.is_ascii_alphabetic() => stem.into(),
        (Some(letter), None) if let Some(greek) = greek(letter) => greek,
        _ if stem.bytes().all(|byte| byte.is_ascii_alphanumeric()) => format!("\\mathit{{{stem}}}"),
        _ => format!("\\textit{{{}}}", text(stem)),
    };
    if !subscript.is_empty() {
        written += &format!("_{{\\text{{{}}}}}", text(&subscript));
    }
    written + primes
}

/// TeX has no commands for the Greek letters that look like Latin ones.
fn greek(letter: char) -> Option<String> {
    let mut twins = "ΑΒΕΖΗΙΚΜΝΟΡΤΧο".chars().zip("ABEZHIKMNOPTXo".chars());
    match twins.find(|(greek, _)| *greek == letter) {
        Some((_, latin)) => Some(latin.into()),
        None => sign::greek_name(letter).map(|name| format!("\\{name}")),
    }
}

/// Any text, for text mode.
pub fn text(words: &str) -> String {
    let symbols: Vec<char> = words.nfc().collect();
    let clusters = symbols.chunk_by(|_, next| is_combining_mark(*next));
    clusters.map(cluster).collect::<String>().replace("--", "-{}-")
}

/// A character with the accents that follow it.
fn cluster(symbols: &[char]) -> String {
    match symbols {
        [symbol] if let Some(spelling) = character(*symbol) => spelling,
        _ => accented(symbols).unwrap_or_else(|| {
            let code = |symbol: char| format!("{UNKNOWN}{:04X}}}", u32::from(symbol));
            symbols
                .iter()
                .map(|symbol| character(*symbol).unwrap_or_else(|| code(*symbol)))
                .collect()
        }),
    }
}

fn character(symbol: char) -> Option<String> {
    let in_math = |math: &str| format!("\\ensuremath{{{math}}}");
    let known = || {
        let sign = Sign::leading(&symbol.to_string()).map(|sign| sign.latex);
        sign.or(sign::in_prose(symbol).map(|(_, latex)| latex)).map(String::from).or(greek(symbol))
    };
    let mut special = SPECIAL_LETTERS.chars().zip(THEIR_COMMANDS.split(' '));
    Some(match symbol {
        '#' | '$' | '%' | '&' | '_' => format!("\\{symbol}"),
        '{' | '}' => in_math(&format!("\\{symbol}")),
        '<' | '>' | '|' => in_math(&symbol.to_string()),
        '\\' => in_math("\\backslash"),
        '^' | '~' => format!("\\{symbol}{{}}"),
        _ if symbol.is_ascii() => symbol.into(),
        _ if let Some(math) = known() => in_math(&math),
        _ if let Some((_, command)) = special.find(|(own, _)| *own == symbol) => {
            let is_old = "ßæÆœŒøØłŁı".contains(symbol);
            if is_old { format!("\\{command}{{}}") } else { in_t1(&format!("\\{command}")) }
        }
        _ => match *std::iter::once(symbol).nfkd().collect::<Vec<char>>() {
            [plain] if plain != symbol => match character(plain)? {
                plain if is_superscript(symbol) => format!("\\textsuperscript{{{plain}}}"),
                plain if is_subscript(symbol) => format!("\\textsubscript{{{plain}}}"),
                plain if double_struck(&plain) == Some(symbol) => {
                    in_math(&format!("\\mathbb{{{plain}}}"))
                }
                plain => plain,
            },
            _ => return None,
        },
    })
}

/// A Latin or Greek letter under any accents that LaTeX has.
fn accented(symbols: &[char]) -> Option<String> {
    let mut parts = symbols.iter().copied().nfd();
    let letter = parts.next().filter(|letter| letter.is_alphabetic())?;
    let accents = parts.map(|mark| ACCENTS.iter().find(|accent| accent.0 == mark));
    let accents: Vec<_> = accents.collect::<Option<_>>().filter(|all: &Vec<_>| !all.is_empty())?;
    let under = |inner: String, command: &str| format!("\\{command}{{{inner}}}");
    if let Some(greek) = greek(letter) {
        let math = accents.iter().try_fold(greek, |inner, accent| Some(under(inner, accent.2?)))?;
        return Some(under(math, "ensuremath"));
    }
    // The accents below come first in Unicode, but TeX must set them last.
    let written =
        accents.iter().rev().fold(character(letter)?, |inner, accent| under(inner, accent.1));
    Some(if accents.iter().any(|accent| accent.1 == "k") { in_t1(&written) } else { written })
}

/// LaTeX's first encoding lacks the ogonek and some letters. Every installation has T1 too.
fn in_t1(text: &str) -> String {
    format!("{{\\fontencoding{{T1}}\\selectfont{text}}}")
}

/// Names the characters of a file that stand as their code points.
pub fn warning(file: &str) -> Option<Diagnostic> {
    let symbol =
        |rest: &str| char::from_u32(u32::from_str_radix(rest.split('}').next()?, 16).ok()?);
    let unknown: IndexSet<char> = file.split(UNKNOWN).skip(1).filter_map(symbol).collect();
    let examples = String::from_iter(unknown.iter().take(12));
    let message = format!("pdflatex has no font for `{examples}`, so the file shows code points");
    (!unknown.is_empty()).then(|| {
        Diagnostic::new(Cause::Warning, message).help("a `.typ` or `.html` file keeps every letter")
    })
}
