//! The classes of characters, and the many code points that papers use for one symbol.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The character that the language uses, for one that can only mean it.
#[inline]
pub fn plain(character: char) -> char {
    if character.is_ascii() { character } else { plain_symbol(character) }
}

fn plain_symbol(character: char) -> char {
    match character {
        '−' | '–' | '‐' | '‑' | '‒' => '-',
        '⋅' | '∙' | '•' => '·',
        '∗' => '*',
        '⨯' => '×',
        '∕' | '⁄' => '/',
        '∣' | '│' | 'ǀ' => '|',
        '\u{3009}' | '\u{232a}' | '❭' => '⟩',
        '\u{3008}' | '\u{2329}' | '❬' => '⟨',
        '′' | '’' => '\'',
        '∶' => ':',
        '∼' => '~',
        '⨂' => '⊗',
        '⟹' => '⇒',
        '⪯' => '≼',
        '𝟘' => '𝟎',
        '𝛌' | '𝝀' | '𝝺' | '𝞴' => 'λ',
        '𝛑' | '𝝅' | '𝝿' | '𝞹' => 'π',
        // Mathematical italics, and the full-width forms of ASCII.
        '𝐴'..='𝑧' | 'ℎ' | 'ⅈ' | '𝛢'..='𝜛' | '！'..='～' => {
            unstyled(character).unwrap_or(character)
        }
        _ => character,
    }
}

/// A name or ket with every character [`plain`], and ligatures such as `ﬁ` taken apart.
pub fn spelling(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut spelled = String::new();
    for character in text.chars() {
        match character {
            'ﬀ'..='ﬆ' => spelled.extend(character.nfkc()),
            _ if is_double_struck(character) => spelled.extend(character.nfkc()),
            _ => spelled.push(plain(character)),
        }
    }
    spelled.into()
}

/// A number in ASCII, though it was raised or full-width.
pub fn digits(text: &str) -> String {
    text.nfkc().map(plain).collect()
}

fn unstyled(character: char) -> Option<char> {
    let mut parts = character.nfkc();
    parts.next().filter(|first| *first != character && parts.next().is_none())
}

pub fn is_double_struck(character: char) -> bool {
    matches!(character, '𝔸'..='𝕐' | '𝕒'..='𝕫' | 'ℂ' | 'ℍ' | 'ℕ' | 'ℙ' | 'ℚ' | 'ℝ' | 'ℤ')
}

pub fn is_raised_digit(character: char) -> bool {
    matches!(character, '⁰' | '¹' | '²' | '³' | '⁴'..='⁹')
}

pub fn is_raised(character: char) -> bool {
    is_raised_digit(character)
        || matches!(character, 'ª' | 'º' | 'ʰ'..='ʸ' | 'ˠ'..='ˤ' | 'ᴬ'..='ᵡ' | 'ᶛ'..='ᶿ' | '⁰'..='ⁿ')
}

/// The subscript digits and signs.
pub fn is_lowered(character: char) -> bool {
    matches!(character, '₀'..='₎')
}

/// Superscripts, and the mathematical alphabets but for the script capitals.
fn is_styled(character: char) -> bool {
    is_raised(character)
        || is_double_struck(character)
        || matches!(character, '𝐀'..='𝒛' | '𝓐'..='𝟿')
}

pub fn starts_name(character: char) -> bool {
    if character.is_ascii() {
        return character.is_ascii_alphabetic() || character == '_';
    }
    character.is_alphabetic() && !matches!(character, 'λ' | 'π') && !is_styled(character)
}

pub fn continues_name(character: char) -> bool {
    starts_name(character)
        || matches!(character, '0'..='9' | '\'' | '₀'..='₉')
        || !character.is_ascii() && is_combining_mark(character)
}

pub fn is_ket_symbol(character: char) -> bool {
    if character.is_ascii() {
        return character.is_ascii_alphanumeric() || matches!(character, '+' | '-');
    }
    let is_reserved = matches!(character, '⟨' | '⟩' | '·' | '⊗') || is_raised_digit(character);
    !is_reserved
        && !character.is_whitespace()
        && !crate::base::source::is_control_picture(character)
}

/// What to write in place of a character that cannot be read.
pub fn replacement(character: char) -> Option<String> {
    let known = match character {
        '—' | '―' | '˗' | '﹣' | '─' | '➖' => "-",
        '÷' => "/",
        '➕' => "+",
        '✕' | '✖' => "*",
        'ⓧ' | '⦻' | '⊠' => "⊗",
        '¦' | '‖' | '∥' | '❘' => "|",
        '›' | '»' | '❯' | '⟫' | '》' | '˃' => "⟩",
        '‘' | '`' | '´' => "'",
        '≤' | '⩽' | '≺' | '⊆' | '⊂' => "<:",
        '≡' | '≔' => "=",
        '≃' | '≅' | '˜' => "~",
        '↦' | '⇾' | '➝' | '➔' | '⊸' => "->",
        '⇝' | '↪' | '↠' => "-->",
        '↑' | '⇧' => "⇑",
        '⊦' | '├' => "|-",
        '∅' => "null",
        'ˆ' => "^",
        _ if character.is_ascii() || is_raised(character) || is_lowered(character) => return None,
        _ => {
            // What falls into several signs, as `½` and `…` do, would be read as something else.
            let text = digits(&character.to_string());
            let is_word = text.chars().all(|own| own.is_ascii_alphanumeric());
            return (is_word || text.len() == 1).then_some(text);
        }
    };
    Some(known.to_owned())
}

/// The Latin letter that a Greek or Cyrillic one cannot be told from.
fn latin_twin(character: char) -> Option<char> {
    const FOREIGN: &str = "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧονιАВЕЅІКМНОРСТУХаеѕіорсухЈјһԁԛԝ";
    const LATIN: &str = "ABEZHIKMNOPTYXoviABESIKMHOPCTYXaesiopcyxJjhdqw";
    FOREIGN.chars().zip(LATIN.chars()).find(|(twin, _)| *twin == character).map(|(_, latin)| latin)
}

/// The same for two names that look the same.
pub fn in_latin(name: &str) -> String {
    name.chars().map(|own| latin_twin(own).unwrap_or(own)).collect()
}

/// The characters that one in a ket may have been written for, the likeliest first.
pub fn ket_twins(character: char) -> impl Iterator<Item = char> {
    let replaced = replacement(character).and_then(|text| text.parse().ok());
    let latin = replaced.or(latin_twin(character));
    let digit = match latin.unwrap_or(character) {
        'o' | 'O' | 'ø' | 'Ø' | '∅' => Some('0'),
        'l' | 'I' => Some('1'),
        _ => None,
    };
    latin.into_iter().chain(digit)
}

/// `U+2014`
pub fn code_point(character: char) -> String {
    format!("U+{:04X}", u32::from(character))
}
