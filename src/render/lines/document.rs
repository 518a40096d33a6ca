//! Markup as a document for `pretty`, which chooses the breaks by Wadler's method.

use std::cell::OnceCell;
use std::ops::Range;

use pretty::{Arena, Doc, DocAllocator, DocBuilder, RefDoc, Render, RenderAnnotated};
use smallvec::SmallVec;

use super::{Line, Medium};
use crate::render::markup::{Breaking, Item};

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
    let (extents, arena) = (Extents::of(items, medium), Arena::new());
    let writer = DocumentWriter { arena: &arena, items, extents: &extents, medium, width };
    let document = writer.opened(0, 0, Breaking::Fill).group().into_doc();
    let mut collector = Collector { items, medium, done: Vec::new(), line: Line::default() };
    let Ok(()) = document.render_raw(width, &mut collector) else { return Vec::new() };
    collector.done.push(collector.line);
    collector.done
}

struct Extents {
    /// On one line, the column before each item and after the last.
    columns: Vec<usize>,
    /// For an item that opens a group, the one that closes it.
    closes: Vec<usize>,
}

impl Extents {
    fn of(items: &[Item], medium: Medium) -> Extents {
        let (mut columns, mut closes) = (vec![0], vec![items.len(); items.len()]);
        let mut open = Vec::new();
        for (position, item) in items.iter().enumerate() {
            columns.push(columns[position] + medium.item_width(item));
            match item {
                Item::Open(..) => open.push(position),
                Item::Close => open.pop().into_iter().for_each(|start| closes[start] = position),
                Item::Glyph(_) | Item::Break(_) => {}
            }
        }
        Extents { columns, closes }
    }
}

#[derive(Clone, Copy)]
struct DocumentWriter<'d> {
    arena: &'d Arena<'d, Range<usize>>,
    items: &'d [Item],
    extents: &'d Extents,
    medium: Medium,
    width: usize,
}

impl<'d> DocumentWriter<'d> {
    /// Most groups fit their line, so one is taken apart only when `pretty` looks inside it.
    fn group(self, inside: Range<usize>, indent: usize, breaking: Breaking) -> Segment<'d> {
        let (start, flat, known) = (inside.start, self.run(inside), OnceCell::new());
        let opened =
            move |_| *known.get_or_init(|| self.opened(start, indent, breaking).into_doc());
        let document = self.arena.column(opened).flat_alt(flat.document).group().into_doc();
        Segment { document, ..flat }
    }

    /// The group whose items start here, where it does not fit on one line.
    fn opened(self, mut next: usize, indent: usize, breaking: Breaking) -> Builder<'d> {
        let (mut first, mut rest) = (self.segment(&mut next), Vec::new());
        while let Some(Item::Break(_)) = self.items.get(next) {
            let gap = self.run(next..next + 1);
            next += 1;
            let segment = self.segment(&mut next);
            // A line that ended so early would gain no room.
            if rest.is_empty() && first.width < indent.max(1) {
                first = self.joined(&[first, gap, segment]);
            } else {
                rest.push((gap, segment));
            }
        }
        if rest.is_empty() {
            return self.builder(first);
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
        self.aligned(self.joined(&parts), indent)
    }

    /// A gap and what follows it. Given the width of the segment `before`, it breaks only where that
    /// one takes several lines or the next does not fit; otherwise it breaks with its group.
    fn after_gap(self, gap: Segment<'d>, next: Segment<'d>, before: Option<usize>) -> Segment<'d> {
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
    fn aligned(self, group: Segment<'d>, indent: usize) -> Builder<'d> {
        let (arena, medium, deepest) = (self.arena, self.medium, self.deepest());
        arena.column(move |column| {
            let nested = move |outer: usize| {
                let is_near = column <= outer + medium.columns(NEAR);
                let start = if is_near { column } else { outer + medium.columns(2) };
                let own = (start + indent).min(deepest);
                DocBuilder(arena, group.document.into())
                    .nest(own as isize - outer as isize)
                    .into_doc()
            };
            arena.nesting(nested).into_doc()
        })
    }

    fn deepest(self) -> usize {
        self.width / 2
    }

    /// Reads up to the next gap, or to the close of the group.
    fn segment(self, next: &mut usize) -> Segment<'d> {
        let mut parts = SmallVec::<[Segment; 4]>::new();
        loop {
            let start = *next;
            while let Some(Item::Glyph(_)) = self.items.get(*next) {
                *next += 1;
            }
            parts.extend((start < *next).then(|| self.run(start..*next)));
            let Some(&Item::Open(indent, breaking)) = self.items.get(*next) else {
                return self.joined(&parts);
            };
            let close = self.extents.closes[*next];
            parts.push(self.group(*next + 1..close, self.medium.columns(indent), breaking));
            *next = close + 1;
        }
    }

    fn run(self, items: Range<usize>) -> Segment<'d> {
        let width = self.extents.columns[items.end] - self.extents.columns[items.start];
        let blank =
            self.arena.alloc(Doc::RenderLen(width, self.arena.alloc(Doc::BorrowedText(""))));
        Segment { document: self.arena.alloc(Doc::Annotated(items, blank)), width }
    }

    /// Nested to the right, so that a look at the start of a long group costs little.
    fn joined(self, parts: &[Segment<'d>]) -> Segment<'d> {
        let join = |rest: Segment<'d>, part: Segment<'d>| Segment {
            document: self.arena.alloc(Doc::Append(part.document, rest.document)),
            width: part.width + rest.width,
        };
        let nothing = || Segment { document: self.arena.nil().into_doc(), width: 0 };
        parts.iter().copied().rev().reduce(join).unwrap_or_else(nothing)
    }

    fn builder(self, segment: Segment<'d>) -> Builder<'d> {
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
