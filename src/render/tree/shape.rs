//! Where the premises, the bar and the conclusion of one inference stand.

use std::ops::Range;

use crate::render::lines::Medium;

/// Positions count from the left edge of the whole subtree.
#[derive(Clone, Debug, Default)]
pub struct InferenceShape {
    pub premises: Vec<usize>,
    pub bar: Range<usize>,
    pub conclusion: Range<usize>,
    /// What each row covers, from the bottom up.
    rows: Vec<Range<usize>>,
    pub width: usize,
}

/// The sizes of what an inference holds beside its premises.
pub struct Sizes {
    pub conclusion: usize,
    pub rows: usize,
    /// The room for the label after the bar. None where nothing stands above the conclusion.
    pub label: Option<usize>,
}

impl InferenceShape {
    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// The bar spans the conclusions of the premises, and the conclusion is centred under it. In a
    /// terminal it slides aside where that keeps the whole within `page`.
    pub fn new(
        premises: &[&InferenceShape],
        sizes: &Sizes,
        medium: Medium,
        page: usize,
    ) -> InferenceShape {
        let (offsets, above) = side_by_side(premises, medium);
        let foot = |(shape, offset): (&&InferenceShape, &isize)| moved(&shape.conclusion, *offset);
        let mut feet = premises.iter().zip(&offsets).map(foot);
        let first = feet.next().unwrap_or(0..0);
        let feet = first.start..feet.next_back().unwrap_or(first).end;

        let (width, label) = (sizes.conclusion as isize, sizes.label.unwrap_or(0) as isize);
        let mut start = (feet.start + feet.end - width).div_euclid(2);
        if medium != Medium::Paper && !premises.is_empty() {
            let (cover, page) = (cover(&above), page.min(isize::MAX as usize / 2) as isize);
            start = start.min(cover.start + page - label - width);
            start = start.max(cover.end.max(feet.end + label) - page);
        }
        let conclusion = start..start + width;
        let bar = feet.start.min(conclusion.start)..feet.end.max(conclusion.end);

        let mut rows = vec![conclusion.clone(); sizes.rows];
        match sizes.label {
            // A typesetter's bar takes no row of its own.
            Some(1..) if medium == Medium::Paper => rows[0] = bar.start..bar.end + label,
            Some(_) => rows.push(bar.start..bar.end + label),
            None => {}
        }
        rows.extend(above);
        let cover = cover(&rows);
        let placed = |range: &Range<isize>| {
            (range.start - cover.start) as usize..(range.end - cover.start) as usize
        };
        InferenceShape {
            premises: offsets.iter().map(|offset| (offset - cover.start) as usize).collect(),
            bar: placed(&bar),
            conclusion: placed(&conclusion),
            rows: rows.iter().map(placed).collect(),
            width: cover.len(),
        }
    }

    /// What a row covers. The row above the top counts as the top, so that nothing seems to stand
    /// on another's bar. A typesetter keeps whole boxes apart.
    fn row(&self, row: usize, medium: Medium) -> Range<isize> {
        match self.rows.get(row).or(self.rows.last()) {
            Some(range) if medium != Medium::Paper => moved(range, 0),
            _ => 0..self.width as isize,
        }
    }
}

/// The offset of each premise, as far left as it can go, and what their rows cover together.
fn side_by_side(premises: &[&InferenceShape], medium: Medium) -> (Vec<isize>, Vec<Range<isize>>) {
    let (mut offsets, mut rows) = (Vec::new(), Vec::<Range<isize>>::new());
    let mut edge: Vec<isize> = Vec::new();
    for shape in premises {
        let gap = |row| medium.columns(if row == 0 || medium == Medium::Paper { 4 } else { 2 });
        let needs = edge.iter().take(shape.height() + 1).enumerate();
        let needs = needs.map(|(row, end)| end + gap(row) as isize - shape.row(row, medium).start);
        let offset = needs.max().unwrap_or(0);
        offsets.push(offset);
        for row in 0..=shape.height() {
            let Range { start, end } = shape.row(row, medium);
            match edge.get_mut(row) {
                Some(edge) => *edge = end + offset,
                None => edge.push(end + offset),
            }
            match rows.get_mut(row) {
                _ if row == shape.height() => {}
                Some(covered) => covered.end = end + offset,
                None => rows.push(start + offset..end + offset),
            }
        }
    }
    (offsets, rows)
}

fn moved(range: &Range<usize>, offset: isize) -> Range<isize> {
    range.start as isize + offset..range.end as isize + offset
}

fn cover(rows: &[Range<isize>]) -> Range<isize> {
    let start = rows.iter().map(|row| row.start).min().unwrap_or(0);
    start..rows.iter().map(|row| row.end).max().unwrap_or(0)
}
