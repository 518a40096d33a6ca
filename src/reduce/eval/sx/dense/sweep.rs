//! One matrix applied in place to an array.

use super::cell::ArrayCell;

/// A matrix on some bits of an index.
pub struct IndexMatrix<Entry> {
    /// The first is the lowest bit of a row or a column.
    pub bits: Vec<usize>,
    /// The row, the column and the value of each entry that is not zero.
    pub entries: Vec<(usize, usize, Entry)>,
    /// The most bits that it adds to a whole number.
    pub growth: usize,
}

/// The indices in which the bits of a mask are clear, as runs of neighbours.
#[derive(Clone, Copy)]
pub struct Runs {
    mask: usize,
    length: usize,
}

impl Runs {
    #[inline(always)]
    fn starts(self, end: usize) -> impl Iterator<Item = usize> {
        let next = move |start: &usize| Some(((start | self.mask) + self.length) & !self.mask);
        std::iter::successors(Some(0), next).take_while(move |start| *start < end)
    }

    #[inline(always)]
    pub fn each<Item>(self, cells: &mut [Item], at: usize, change: impl Fn(&mut Item)) {
        if self.length == 1 {
            return self.starts(cells.len()).for_each(|start| change(&mut cells[start + at]));
        }
        for start in self.starts(cells.len()) {
            for [first, second] in cells[start + at..][..self.length].as_chunks_mut().0 {
                change(first);
                change(second);
            }
        }
    }

    /// The runs at two offsets, of which the first is the lower.
    #[inline(always)]
    pub fn each_two_runs<Item>(
        self,
        cells: &mut [Item],
        [first, second]: [usize; 2],
        change: impl Fn(&mut [Item], &mut [Item]),
    ) {
        for start in self.starts(cells.len()) {
            let (lower, upper) = cells[start + first..].split_at_mut(second - first);
            match self.length {
                1 => change(&mut lower[..1], &mut upper[..1]),
                length => change(&mut lower[..length], &mut upper[..length]),
            }
        }
    }

    #[inline(always)]
    pub fn each_pair<Item>(
        self,
        cells: &mut [Item],
        at: [usize; 2],
        change: impl Fn(&mut Item, &mut Item),
    ) {
        self.each_two_runs(
            cells,
            at,
            #[inline(always)]
            |lower, upper| {
                for place in 0..lower.len().min(upper.len()) {
                    change(&mut lower[place], &mut upper[place]);
                }
            },
        );
    }
}

/// Rows of a matrix that read only each other.
struct RowGroup<Entry> {
    /// In rising order.
    offsets: Vec<usize>,
    /// For each row, the places among the offsets that it reads, and their entries.
    rows: Vec<Vec<(usize, Entry)>>,
}

/// An operator made ready for one layout of the bits.
pub struct Sweep<Item: ArrayCell> {
    runs: Runs,
    blocks: Vec<RowGroup<Item::Entry>>,
}

impl<Item: ArrayCell> Sweep<Item> {
    /// For an array of `1 << size` cells, in whose indices each bit has moved to `moved(bit)`.
    pub fn new(
        operator: &IndexMatrix<Item::Entry>,
        size: usize,
        moved: impl Fn(usize) -> usize,
    ) -> Self {
        let bits: Vec<usize> = operator.bits.iter().map(|bit| moved(*bit)).collect();
        let offset = |row: usize| (0..).zip(&bits).map(|(own, bit)| (row >> own & 1) << bit).sum();
        let count: usize = 1 << bits.len();
        let mut leaders: Vec<usize> = (0..count).collect();
        let mut read = vec![Vec::new(); count];
        for &(row, column, entry) in &operator.entries {
            let joined = leader(&mut leaders, row);
            leaders[joined] = leader(&mut leaders, column);
            read[row].push((offset(column), entry));
        }
        let mut rows: Vec<(usize, usize, usize)> =
            (0..count).map(|row| (leader(&mut leaders, row), offset(row), row)).collect();
        rows.sort_unstable();
        let block = |members: &[(usize, usize, usize)]| {
            let offsets: Vec<usize> = members.iter().map(|member| member.1).collect();
            let place = |offset: usize| offsets.partition_point(|own| *own < offset);
            let row = |row: usize| read[row].iter().map(|own| (place(own.0), own.1)).collect();
            RowGroup { rows: members.iter().map(|member| row(member.2)).collect(), offsets }
        };
        let length = 1 << bits.iter().min().unwrap_or(&size);
        let blocks = rows.chunk_by(|one, other| one.0 == other.0).map(block).collect();
        Sweep { runs: Runs { mask: offset(count - 1), length }, blocks }
    }

    pub fn apply(&self, cells: &mut [Item]) {
        for RowGroup { offsets, rows } in &self.blocks {
            let entry = |row: usize, column: usize| {
                rows[row].iter().find(|own| own.0 == column).map(|own| own.1).unwrap_or_default()
            };
            match offsets[..] {
                [at] => self.scale(cells, at, entry(0, 0)),
                [first, second] => {
                    let matrix = [0, 1].map(|row| [entry(row, 0), entry(row, 1)]);
                    self.mix(cells, [first, second], matrix);
                }
                _ => self.multiply(cells, offsets, rows),
            }
        }
    }

    fn scale(&self, cells: &mut [Item], at: usize, entry: Item::Entry) {
        if entry != Item::ONE {
            Item::scale(cells, self.runs, at, entry);
        }
    }

    fn mix(&self, cells: &mut [Item], at: [usize; 2], matrix: [[Item::Entry; 2]; 2]) {
        if [matrix[0][0], matrix[1][1]] == [Item::Entry::default(); 2] {
            self.runs.each_pair(cells, at, |first, second| {
                (*first, *second) = (second.clone(), first.clone());
            });
            self.scale(cells, at[0], matrix[0][1]);
            self.scale(cells, at[1], matrix[1][0]);
        } else if matrix == [[Item::ONE, Item::ONE], [Item::ONE, Item::MINUS_ONE]] {
            Item::butterfly(cells, self.runs, at);
        } else {
            Item::mix(cells, self.runs, at, matrix);
        }
    }

    fn multiply(&self, cells: &mut [Item], offsets: &[usize], rows: &[Vec<(usize, Item::Entry)>]) {
        let mut before = Vec::new();
        for start in self.runs.starts(cells.len()).flat_map(|own| own..own + self.runs.length) {
            before.clear();
            before.extend(offsets.iter().map(|offset| std::mem::take(&mut cells[start + offset])));
            for (offset, row) in offsets.iter().zip(rows) {
                let products = row.iter().map(|(place, entry)| before[*place].times(*entry));
                cells[start + offset] = products.reduce(Item::plus).unwrap_or_default();
            }
        }
    }
}

/// The row that stands for all those joined with this one.
fn leader(leaders: &mut [usize], mut row: usize) -> usize {
    while leaders[row] != row {
        leaders[row] = leaders[leaders[row]];
        row = leaders[row];
    }
    row
}
