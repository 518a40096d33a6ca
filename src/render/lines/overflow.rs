//! The last resort, for a line that is too wide and has no gap to break at.

use super::{Line, Medium};
use crate::render::markup::{Atom, Glyph};
use crate::render::plain::Alphabet;
use crate::render::sign;

/// Where a line may be cut, from the worst place to the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cut {
    /// Inside a fraction, a root or a subscript. A typesetter cannot cut there.
    Enclosed,
    /// Between a scalar and its term, or before an exponent.
    Tight,
    Loose,
    Space,
}

/// The line gives up its indentation first. Only what is wider than the whole width is cut.
pub fn fitted(mut line: Line, medium: Medium, width: usize) -> Vec<Line> {
    line.trim(medium);
    if line.width <= width {
        return vec![line];
    }
    let glyphs: Vec<Glyph> =
        line.glyphs.into_iter().flat_map(|glyph| pieces(glyph, medium, width)).collect();
    let (cuts, mut lines, mut start) = (cuts(&glyphs), Vec::new(), 0);
    let may_cut = |at: &usize| medium != Medium::Paper || cuts[*at] != Cut::Enclosed;
    while start < glyphs.len() {
        let mut used = 0;
        let fits = |glyph: &&Glyph| {
            used += medium.width(&glyph.atom);
            used <= width
        };
        let furthest = start + glyphs[start..].iter().take_while(fits).count();
        let best = (start + 1..=furthest).filter(may_cut).max_by_key(|at| cuts[*at]);
        let end = best.or_else(|| (furthest + 1..=glyphs.len()).find(may_cut));
        let end = end.unwrap_or(glyphs.len());
        let mut piece = Line::default();
        let own = glyphs[start..end].iter().skip_while(|glyph| glyph.atom == Atom::Space);
        own.for_each(|glyph| piece.push(glyph.clone(), medium));
        piece.trim(medium);
        piece.indent = line.indent.min(width.saturating_sub(piece.width));
        piece.width += piece.indent;
        lines.push(piece);
        start = end;
    }
    lines
}

/// A glyph that no line can hold comes apart into its characters.
fn pieces(glyph: Glyph, medium: Medium, width: usize) -> Vec<Glyph> {
    if medium.width(&glyph.atom) <= width {
        return vec![glyph];
    }
    let piece = |character: char| match (&glyph.atom, medium) {
        (Atom::Digits(_), _) => Atom::Digits(character.into()),
        (_, Medium::Paper) => Atom::Word(character.into()),
        _ => Atom::Name(character.to_string().into()),
    };
    let alphabet = if let Medium::Terminal(own) = medium { own } else { Alphabet::Unicode };
    alphabet.spell(&glyph.atom).chars().map(|it| Glyph { atom: piece(it), ..glyph }).collect()
}

/// The kind of cut before each glyph, and after the last.
fn cuts(glyphs: &[Glyph]) -> Vec<Cut> {
    let opening = [sign::OPEN_FRACTION, sign::OPEN_ROOT, sign::OPEN_SUBSCRIPT].map(Atom::from);
    let closing = [sign::CLOSE_FRACTION, sign::CLOSE_ROOT, sign::CLOSE_SUBSCRIPT].map(Atom::from);
    let (scaling, mut depth) = (Atom::from(sign::SCALING), 0_usize);
    let between = |pair: &[Glyph]| {
        let (before, after) = (&pair[0].atom, &pair[1].atom);
        depth += usize::from(opening.contains(before));
        depth = depth.saturating_sub(closing.contains(before).into());
        match after {
            _ if depth > 0 || *after == opening[2] => Cut::Enclosed,
            Atom::Space => Cut::Space,
            Atom::Power(_) | Atom::Index(_) => Cut::Tight,
            _ if [before, after].contains(&&scaling) => Cut::Tight,
            _ => Cut::Loose,
        }
    };
    [Cut::Space].into_iter().chain(glyphs.windows(2).map(between)).chain([Cut::Space]).collect()
}
