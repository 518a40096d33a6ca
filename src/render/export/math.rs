//! What the math modes of LaTeX and Typst have in common.

use unicode_normalization::UnicodeNormalization;

use crate::render::lines::Line;
use crate::render::markup::{Atom, Glyph};
use crate::render::plain::is_subscript;
use crate::render::sign;

pub trait Math {
    /// What a space becomes where the typesetter would not add one by itself.
    const SPACE: &str;
    /// A minus that has nothing on its left.
    const NEGATION: &str;
    /// An operand for an operator that ends a line, which keeps its spacing so.
    const NOTHING: &str;
    /// What stands before and after a redex.
    const REDEX: [&str; 2];

    fn atom(atom: &Atom) -> String;

    /// Whether these two pieces would read as one if nothing stood between them.
    fn would_merge(before: &str, after: &str) -> bool;

    fn formula(line: &Line) -> String {
        let glyphs = with_phrases(&line.glyphs);
        let atom_at = |place: usize| glyphs.get(place).map(|glyph| &glyph.atom);
        // An operator has a space or the end of the line after it.
        let is_operator = |place: usize| {
            matches!(atom_at(place), Some(Atom::Sign(sign)) if sign.is_operator())
                && matches!(atom_at(place + 1), None | Some(Atom::Space))
        };
        let (mut source, mut last, mut was_marked) = (String::new(), String::new(), false);
        let mut put = |piece: &str| {
            if !piece.is_empty() {
                source += if Self::would_merge(&last, piece) { " " } else { "" };
                source += piece;
                last = piece.into();
            }
        };
        for (place, glyph) in glyphs.iter().enumerate() {
            if (glyph.marks != 0) != was_marked {
                put(Self::REDEX[usize::from(was_marked)]);
                was_marked = !was_marked;
            }
            match &glyph.atom {
                Atom::Space if is_operator(place.wrapping_sub(1)) || is_operator(place + 1) => {
                    put(" ")
                }
                Atom::Space => put(Self::SPACE),
                Atom::Sign(sign) if *sign == sign::MINUS && !is_operator(place) => {
                    put(Self::NEGATION)
                }
                atom => put(&Self::atom(atom)),
            }
        }
        put(if is_operator(glyphs.len().wrapping_sub(1)) { Self::NOTHING } else { "" });
        put(if was_marked { Self::REDEX[1] } else { "" });
        source
    }
}

/// The glyphs with each run of words as one, and without the backticks around code.
fn with_phrases(glyphs: &[Glyph]) -> Vec<Glyph> {
    let mut joined: Vec<Glyph> = Vec::new();
    for glyph in glyphs.iter().filter(|glyph| !glyph.is_backtick()) {
        if let (Atom::Word(word), [.., earlier, space]) = (&glyph.atom, joined.as_mut_slice())
            && let (Atom::Word(phrase), Atom::Space) = (&mut earlier.atom, &space.atom)
        {
            phrase.extend([" ", word]);
            joined.pop();
        } else {
            joined.push(glyph.clone());
        }
    }
    joined
}

/// A name as its stem, the subscript at its end in plain characters, and its primes.
pub fn parts(name: &str) -> (&str, String, &str) {
    let unprimed = name.trim_end_matches('\'');
    let stem = unprimed.trim_end_matches(is_subscript);
    let stem = if stem.is_empty() { unprimed } else { stem };
    (stem, unprimed[stem.len()..].nfkc().collect(), &name[unprimed.len()..])
}
