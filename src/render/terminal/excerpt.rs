//! The part of a source that a diagnostic quotes.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use crate::base::source::Source;
use crate::lang::term::Span;
use crate::render::plain::Alphabet;

/// A span as far as it lies on the first of its lines, and within the text.
pub fn within(source: &Source, span: Span) -> Range<usize> {
    let text = source.text.trim_end_matches('\n');
    let start = text.floor_char_boundary(span.start);
    let covered = &text[start..text.floor_char_boundary(span.end).max(start)];
    start..start + covered.find('\n').unwrap_or(covered.len())
}

/// The lines that labels point into, each cut to what stands around its labels.
pub struct Excerpt {
    pub text: String,
    /// The number of each line in the source.
    pub numbers: Vec<usize>,
    /// Those of the labels, in `text`.
    pub spans: Vec<Range<usize>>,
}

/// One character of a line as it is shown, after the offset at which it stood in the source.
type Shown = (usize, String);

impl Excerpt {
    pub fn new(
        source: &Source,
        spans: &[Range<usize>],
        alphabet: Alphabet,
        room: usize,
    ) -> Excerpt {
        let line_of = |span: &Range<usize>| source.position(span.start).line;
        let mut numbers: Vec<usize> = spans.iter().map(line_of).collect();
        numbers.sort_unstable();
        numbers.dedup();
        let mut excerpt = Excerpt { text: String::new(), numbers, spans: spans.to_vec() };
        for number in excerpt.numbers.clone() {
            excerpt.text += if excerpt.text.is_empty() { "" } else { "\n" };
            let own: Vec<usize> =
                (0..spans.len()).filter(|at| line_of(&spans[*at]) == number).collect();
            let mut edges: Vec<usize> =
                own.iter().flat_map(|at| [spans[*at].start, spans[*at].end]).collect();
            edges.sort_unstable();
            let mut places = Vec::new();
            for (offset, symbol) in cut(&source.text, &edges, alphabet, room) {
                places.push((offset, excerpt.text.len()));
                excerpt.text += &symbol;
            }
            let place = |offset: usize| {
                let after = places.partition_point(|(own, _)| *own < offset);
                places.get(after).map_or(excerpt.text.len(), |(_, place)| *place)
            };
            for at in own {
                // An empty span marks the character after it; each line ends in a space for that.
                let start = place(spans[at].start).min(excerpt.text.len() - 1);
                let least = excerpt.text.ceil_char_boundary(start + 1);
                excerpt.spans[at] = start..place(spans[at].end).max(least);
            }
        }
        excerpt
    }

    fn line_start(&self, span: &Range<usize>) -> usize {
        self.text[..span.start].rfind('\n').map_or(0, |end| end + 1)
    }

    /// The column to which the arrows run on the line of a span.
    pub fn reach(&self, span: &Range<usize>) -> usize {
        let start = self.line_start(span);
        let ends = self.spans.iter().filter(|other| self.line_start(other) == start);
        let end = ends.map(|other| other.end).max().unwrap_or(start);
        columns(&self.text[start..end])
    }

    /// Lines from the top and labels from the right, so that no arrows cross.
    pub fn order(&self, span: &Range<usize>) -> i32 {
        let key = |it: &Range<usize>| (self.line_start(it), std::cmp::Reverse(it.start + it.end));
        self.spans.iter().filter(|other| key(other) < key(span)).count() as i32
    }
}

/// Character by character, as ariadne counts them.
pub fn columns(text: &str) -> usize {
    text.chars().filter_map(char::width).sum()
}

/// The line that holds the edges, with `…` for what is furthest from them, and a space at its end.
fn cut(text: &str, edges: &[usize], alphabet: Alphabet, room: usize) -> Vec<Shown> {
    let inside = edges.first().copied().unwrap_or(0);
    let start = text[..inside].rfind('\n').map_or(0, |end| end + 1);
    let end = text[inside..].find('\n').map_or(text.len(), |length| inside + length);
    let around = |radius| around(&text[..end], start, edges, radius, alphabet);
    let fits =
        |radius: &usize| around(*radius).iter().map(|it| columns(&it.1)).sum::<usize>() <= room + 1;
    let radii: Vec<usize> = (1..=room.min(end - start)).collect();
    around(if fits(&radii.len()) { radii.len() } else { radii.partition_point(fits) })
}

/// Of the text from `start` on, the characters within a radius of the edges, which are in order.
fn around(
    text: &str,
    start: usize,
    edges: &[usize],
    radius: usize,
    alphabet: Alphabet,
) -> Vec<Shown> {
    let dots = |offset| (offset, alphabet.pick("…", "...").into());
    let (mut line, mut reached) = (Vec::new(), start);
    for &edge in edges {
        let before = text[..edge].char_indices().rev().take(radius).last();
        let from = before.map_or(edge, |(offset, _)| offset).max(reached);
        let after = text[edge..].char_indices().nth(radius.max(1));
        let to = after.map_or(text.len(), |(offset, _)| edge + offset).max(from);
        line.extend((from > reached).then(|| dots(reached)));
        let symbols = alphabet.symbols(&text[from..to]);
        line.extend(symbols.map(|(offset, symbol)| (from + offset, symbol.replace('\t', " "))));
        reached = to;
    }
    line.extend((reached < text.len()).then(|| dots(reached)));
    line.push((text.len(), " ".into()));
    line
}
