//! Markup as a document for `pretty`, which chooses the breaks by Wadler's method.

use std::ops::Range;

use pretty::{Arena, Doc, DocAllocator, DocBuilder, RefDoc, Render, RenderAnnotated};
use smallvec::SmallVec;

use super::{Line, Medium};
use crate::base::stack::deep;
use crate::render::markup::{Atom, Breaking, Item};

/// The columns by which a group may start to the right of the one around it, and still have its
/// further lines aligned with its start.
const NEAR: usize = 14;

/// A stack of more segments than this is filled, or it would be a tall column of short lines.
const TALLEST_STACK: usize = 6;

/// A document holds no text, only the width of each run of items and its place in the markup.
type Builder<'d> = DocBuilder<'d, Arena<'d, Range<usize>>, Range<usize>>;

/// What stands between two gaps of a group.
#[derive(Clone, Copy)]
struct Segment<'d> {
    document: RefDoc<'d, Range<usize>>,
    /// On one line.
    width: usize,
}

/// The lines of some markup. Only one that has no gap to break at is wider than `width`.
pub fn lines(items: &[Item], medium: Medium, width: usize) -> Vec<Line> {
    let arena = Arena::new();
    let document = DocumentWriter { arena: &arena, items, next: 0, medium, width }
        .group(0, Breaking::Fill)
        .document;
    let mut collector = Collector { items, medium, done: Vec::new(), line: Line::default() };
    let Ok(()) = document.render_raw(width, &mut collector) else { return Vec::new() };
    collector.done.push(collector.line);
    collector.done
}

struct DocumentWriter<'d, 'm> {
    arena: &'d Arena<'d, Range<usize>>,
    items: &'m [Item],
    next: usize,
    medium: Medium,
    width: usize,
}

impl<'d> DocumentWriter<'d, '_> {
    /// Reads a group up to its close.
    fn group(&mut self, indent: usize, breaking: Breaking) -> Segment<'d> {
        let space = self.medium.width(&Atom::Space);
        let (mut first, mut rest) = (self.segment(), Vec::new());
        while let Some(Item::Break(_)) = self.items.get(self.next) {
            let gap = self.run(self.next..self.next + 1, space);
            self.next += 1;
            let segment = self.segment();
            // A line that ended so early would gain no room.
            if rest.is_empty() && first.width < indent.max(1) {
                first = self.joined(&[first, gap, segment]);
            } else {
                rest.push((gap, segment));
            }
        }
        self.next += 1;
        if rest.is_empty() {
            return first;
        }
        let is_stack = breaking == Breaking::Stack && rest.len() < TALLEST_STACK;
        let (mut parts, mut before) = (vec![first], first.width);
        for (position, (gap, segment)) in rest.into_iter().enumerate() {
            let is_alone = !is_stack && position > 0;
            parts.push(self.after_gap(gap, segment, is_alone.then_some(before)));
            if !is_stack && position == 0 {
                // The first gap breaks where the segment before it does, too.
                let pair = self.joined(&std::mem::take(&mut parts));
                parts.push(Segment { document: self.builder(pair).group().into_doc(), ..pair });
            }
            before = segment.width;
        }
        let whole = self.joined(&parts);
        Segment { document: self.aligned(whole, indent).group().into_doc(), ..whole }
    }

    /// A gap and what follows it. Given the width of the segment `before`, it breaks only where that
    /// one takes several lines or the next does not fit; otherwise it breaks with its group.
    fn after_gap(&self, gap: Segment<'d>, next: Segment<'d>, before: Option<usize>) -> Segment<'d> {
        let (arena, width, deepest) = (self.arena, self.width, self.deepest());
        let broken = arena.nesting(move |indent| {
            let line = arena.hardline().flat_alt(gap.document);
            match before {
                Some(before) if indent + before > width => line.append(next.document),
                // No indentation is left to show the structure, so the line is filled.
                _ if indent >= deepest && next.width > width => line.group().append(next.document),
                Some(_) => line.append(next.document).group(),
                None => line.append(next.document),
            }
            .into_doc()
        });
        let flat = self.joined(&[gap, next]);
        Segment { document: broken.flat_alt(flat.document).into_doc(), ..flat }
    }

    /// Sets the further lines of a group in from where it starts.
    fn aligned(&self, group: Segment<'d>, indent: usize) -> Builder<'d> {
        let (arena, medium, deepest) = (self.arena, self.medium, self.deepest());
        let broken = arena.column(move |column| {
            let nested = move |outer: usize| {
                let is_near = column <= outer + medium.columns(NEAR);
                let start = if is_near { column } else { outer + medium.columns(2) };
                let own = (start + indent).min(deepest);
                DocBuilder(arena, group.document.into())
                    .nest(own as isize - outer as isize)
                    .into_doc()
            };
            arena.nesting(nested).into_doc()
        });
        broken.flat_alt(group.document)
    }

    fn deepest(&self) -> usize {
        self.width / 2
    }

    fn segment(&mut self) -> Segment<'d> {
        let mut parts = SmallVec::<[Segment; 4]>::new();
        loop {
            let (start, mut width) = (self.next, 0);
            while let Some(Item::Glyph(glyph)) = self.items.get(self.next) {
                width += self.medium.width(&glyph.atom);
                self.next += 1;
            }
            parts.extend((start < self.next).then(|| self.run(start..self.next, width)));
            let Some(&Item::Open(indent, breaking)) = self.items.get(self.next) else {
                return self.joined(&parts);
            };
            self.next += 1;
            parts.push(deep(|| self.group(self.medium.columns(indent), breaking)));
        }
    }

    fn run(&self, items: Range<usize>, width: usize) -> Segment<'d> {
        let blank =
            self.arena.alloc(Doc::RenderLen(width, self.arena.alloc(Doc::BorrowedText(""))));
        Segment { document: self.arena.alloc(Doc::Annotated(items, blank)), width }
    }

    /// Nested to the right, so that a look at the start of a long group costs little.
    fn joined(&self, parts: &[Segment<'d>]) -> Segment<'d> {
        let join = |rest: Segment<'d>, part: Segment<'d>| Segment {
            document: self.arena.alloc(Doc::Append(part.document, rest.document)),
            width: part.width + rest.width,
        };
        let nothing = || Segment { document: self.arena.nil().into_doc(), width: 0 };
        parts.iter().copied().rev().reduce(join).unwrap_or_else(nothing)
    }

    fn builder(&self, segment: Segment<'d>) -> Builder<'d> {
        DocBuilder(self.arena, segment.document.into())
    }
}

/// Puts the glyphs back, as `pretty` comes to each run. All that it writes is line ends and indentation.
struct Collector<'m> {
    items: &'m [Item],
    medium: Medium,
    done: Vec<Line>,
    line: Line,
}

impl Render for Collector<'_> {
    type Error = ();

    fn write_str(&mut self, text: &str) -> Result<usize, ()> {
        if text == "\n" {
            self.done.push(std::mem::take(&mut self.line));
        } else {
            self.line.indent += text.len();
            self.line.width += text.len();
        }
        Ok(text.len())
    }

    fn fail_doc(&self) {}
}

impl RenderAnnotated<'_, Range<usize>> for Collector<'_> {
    fn push_annotation(&mut self, run: &Range<usize>) -> Result<(), ()> {
        for glyph in self.items[run.clone()].iter().cloned().filter_map(Item::glyph) {
            self.line.push(glyph, self.medium);
        }
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), ()> {
        Ok(())
    }
}
