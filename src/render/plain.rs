//! Markup as plain text, in Unicode or in ASCII.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
use unicode_width::UnicodeWidthStr;

use super::markup::{Atom, Glyph};
use super::sign::{self, Sign};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    Unicode,
    Ascii,
}

impl Alphabet {
    pub fn pick<T>(self, unicode: T, ascii: T) -> T {
        if self == Alphabet::Unicode { unicode } else { ascii }
    }

    pub fn line(self, glyphs: &[Glyph]) -> String {
        glyphs.iter().map(|glyph| self.spell(&glyph.atom)).collect()
    }

    pub fn width(self, atom: &Atom) -> usize {
        match self.spell(atom) {
            text if text.is_ascii() => text.len(),
            text => text.width(),
        }
    }

    pub fn spell(self, atom: &Atom) -> Cow<'_, str> {
        let unicode = self == Alphabet::Unicode;
        match atom {
            Atom::Sign(sign) => self.pick(sign.unicode, sign.ascii).into(),
            Atom::Name(name) => name.as_str().into(),
            Atom::General(name) => match double_struck(name.as_str()) {
                Some(letter) if unicode => letter.to_string().into(),
                _ => format!("%{name}").into(),
            },
            Atom::Keyword(word) => (*word).into(),
            Atom::Digits(digits) => digits.into(),
            Atom::Ket(symbols) if unicode => format!("|{}⟩", symbols.replace('-', "−")).into(),
            Atom::Ket(symbols) => format!("|{symbols}>").into(),
            Atom::Power(exponent) if unicode => in_digits(*exponent, "⁰¹²³⁴⁵⁶⁷⁸⁹").into(),
            Atom::Power(exponent) => format!("^{exponent}").into(),
            Atom::Index(index) if unicode => in_digits(*index, "₀₁₂₃₄₅₆₇₈₉").into(),
            Atom::Index(index) => index.to_string().into(),
            Atom::Rule(rule) => self.pick(&rule.label, &rule.id).clone(),
            Atom::Word(word) => self.prose(word),
            Atom::Space => " ".into(),
        }
    }

    /// Our own words, which were written in Unicode.
    pub fn prose(self, text: &str) -> Cow<'_, str> {
        if self == Alphabet::Unicode || text.is_ascii() {
            return text.into();
        }
        respelled(text, |_| false).map(|(_, symbol)| symbol).collect::<String>().into()
    }

    /// The user's source text, whose names stay as they are.
    pub fn source(self, text: &str) -> String {
        self.symbols(text).map(|(_, symbol)| symbol).collect()
    }

    /// The same, a symbol at a time, each with its offset in the text.
    pub fn symbols(self, text: &str) -> impl Iterator<Item = (usize, String)> {
        respelled(text, move |character| self == Alphabet::Unicode || is_of_a_name(character))
    }
}

fn is_of_a_name(character: char) -> bool {
    let is_symbol = is_superscript(character)
        || Sign::leading(&character.to_string()).is_some()
        || matches!(character, 'ℂ'..='ℤ' | '𝐀'..='𝟿');
    (character.is_alphanumeric() || is_combining_mark(character)) && !is_symbol || character == 'Γ'
}

/// Each symbol in ASCII, but for those that are kept, with its offset in the text.
fn respelled(text: &str, keeps: impl Fn(char) -> bool) -> impl Iterator<Item = (usize, String)> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let (start, rest) = (offset, &text[offset..]);
        let first = rest.chars().next()?;
        if first.is_ascii() || keeps(first) {
            offset += first.len_utf8();
            return Some((start, first.into()));
        }
        let (length, mut spelling) = match Sign::leading(rest) {
            Some(sign) => (sign.unicode.len(), sign.ascii.into()),
            None => (first.len_utf8(), in_ascii(first)),
        };
        offset += length;
        for (mark, is_script) in [('^', is_superscript as fn(char) -> bool), ('_', is_subscript)] {
            if is_script(first) && !text[..start].ends_with(is_script) {
                spelling.insert(0, mark);
            }
        }
        let is_word = spelling.len() > 1 && spelling.bytes().all(|byte| byte.is_ascii_alphabetic());
        if is_word && text[offset..].starts_with(|next: char| next.is_ascii_alphanumeric()) {
            spelling.push(' ');
        }
        Some((start, spelling))
    })
}

/// A letter that is no symbol of ours stays: it belongs to a name.
fn in_ascii(symbol: char) -> String {
    let simplified = || std::iter::once(symbol).nfkc().map(known_in_ascii).collect();
    known_in_ascii(symbol).or_else(simplified).unwrap_or_else(|| {
        if symbol.is_alphabetic() { symbol.into() } else { format!("U+{:04X}", u32::from(symbol)) }
    })
}

fn known_in_ascii(symbol: char) -> Option<String> {
    if symbol.is_ascii() {
        return Some(symbol.into());
    }
    sign::in_prose(symbol).map(|(ascii, _)| ascii.into()).or_else(|| sign::greek_name(symbol))
}

pub fn is_superscript(character: char) -> bool {
    matches!(character, '¹' | '²' | '³' | '⁰'..='ⁿ' | 'ʰ'..='ʸ' | 'ˡ'..='ˣ' | 'ᴬ'..='ᵡ' | 'ᶜ' | 'ᶠ')
}

pub fn is_subscript(character: char) -> bool {
    matches!(character, '₀'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ')
}

fn in_digits(number: usize, digits: &str) -> String {
    let digit = |decimal: u8| digits.chars().nth(usize::from(decimal - b'0'));
    number.to_string().bytes().filter_map(digit).collect()
}

/// The double-struck form of a name that is one capital letter.
pub fn double_struck(name: &str) -> Option<char> {
    let [capital @ b'A'..=b'Z'] = name.as_bytes() else { return None };
    "𝔸𝔹ℂ𝔻𝔼𝔽𝔾ℍ𝕀𝕁𝕂𝕃𝕄ℕ𝕆ℙℚℝ𝕊𝕋𝕌𝕍𝕎𝕏𝕐ℤ".chars().nth(usize::from(capital - b'A'))
}
