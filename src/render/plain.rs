//! Markup as plain text, in Unicode or in ASCII.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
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
        self.spell(atom).width()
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
            Atom::Rule(rule) => self.pick(rule.label, rule.id).into(),
            Atom::Word(word) => self.prose(word),
            Atom::Space => " ".into(),
        }
    }

    /// Text that was written in Unicode. Letters that are no symbols of ours stay: they are names.
    pub fn prose(self, text: &str) -> Cow<'_, str> {
        if self == Alphabet::Unicode || text.is_ascii() {
            return text.into();
        }
        let (mut ascii, mut rest, mut raised) = (String::new(), text, false);
        while let Some((length, spelling)) = leading_in_ascii(rest) {
            let is_raised = rest.starts_with(is_superscript);
            if is_raised && !raised {
                ascii.push('^');
            }
            (rest, raised) = (&rest[length..], is_raised);
            ascii.push_str(&spelling);
            let is_word =
                length > 1 && spelling.len() > 1 && spelling.ends_with(char::is_alphabetic);
            if is_word && rest.starts_with(|next: char| next.is_ascii_alphanumeric()) {
                ascii.push(' ');
            }
        }
        ascii.into()
    }
}

/// The length of the first symbol of a text, and its spelling in ASCII.
pub fn leading_in_ascii(text: &str) -> Option<(usize, String)> {
    let first = text.chars().next()?;
    if first.is_ascii() {
        return Some((1, first.into()));
    }
    if let Some(sign) = Sign::leading(text) {
        return Some((sign.unicode.len(), sign.ascii.into()));
    }
    let simplified = || {
        let parts: Vec<char> = std::iter::once(first).nfkc().collect();
        let simple = parts.into_iter().map(known_in_ascii);
        simple.collect::<Option<String>>()
    };
    let spelling = known_in_ascii(first).or_else(simplified).unwrap_or_else(|| {
        if first.is_alphabetic() { first.into() } else { format!("U+{:04X}", u32::from(first)) }
    });
    Some((first.len_utf8(), spelling))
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

fn in_digits(number: usize, digits: &str) -> String {
    let digit = |decimal: u8| digits.chars().nth(usize::from(decimal - b'0'));
    number.to_string().bytes().filter_map(digit).collect()
}

/// The double-struck form of a name that is one capital letter.
pub fn double_struck(name: &str) -> Option<char> {
    let [capital @ b'A'..=b'Z'] = name.as_bytes() else { return None };
    "𝔸𝔹ℂ𝔻𝔼𝔽𝔾ℍ𝕀𝕁𝕂𝕃𝕄ℕ𝕆ℙℚℝ𝕊𝕋𝕌𝕍𝕎𝕏𝕐ℤ".chars().nth(usize::from(capital - b'A'))
}
