//! Freeing the cells and bindings that nothing can reach, so that a long run is not taken for a
//! large term.

use super::{Cell, Environment, Frame, Machine, Pointer};

/// Marks a cell or a binding that is not reached.
const FREED: u32 = u32::MAX;

enum Reference {
    Cell(Pointer),
    Binding(Environment),
}

impl Machine<'_> {
    /// Keeps what the frames, the unwritten parts and this environment reach, and gives the
    /// environment's new place.
    pub(super) fn collect(&mut self, environment: Environment) -> Environment {
        let (mut cells, mut bindings) = self.reached(environment);
        // An update that nobody can read is dropped with its cell.
        self.frames.retain(
            |frame| !matches!(frame, Frame::Update(cell) if cells[cell.0 as usize] == FREED),
        );
        compact(&mut self.cells, &mut cells);
        compact(&mut self.bindings, &mut bindings);
        let cell = |old: &mut Pointer| old.0 = cells[old.0 as usize];
        let binding = |old: &mut Environment| old.0 = bindings[old.0 as usize];
        for own in &mut self.cells {
            match own {
                Cell::Closure(_, environment) => binding(environment),
                Cell::Stuck(function, argument) => [function, argument].into_iter().for_each(cell),
                Cell::Variable(_) | Cell::Constant(_) => {}
            }
        }
        for (value, outer) in &mut self.bindings {
            cell(value);
            binding(outer);
        }
        for Frame::Argument(own) | Frame::Update(own) in &mut self.frames {
            cell(own);
        }
        self.unwritten.iter_mut().for_each(|(part, _)| cell(part));
        Environment(bindings[environment.0 as usize])
    }

    /// A mark for each cell, and one for each binding.
    fn reached(&self, environment: Environment) -> (Vec<u32>, Vec<u32>) {
        let (mut cells, mut bindings) =
            (vec![FREED; self.cells.len()], vec![FREED; self.bindings.len()]);
        let arguments = self.frames.iter().filter_map(|frame| match frame {
            Frame::Argument(argument) => Some(*argument),
            Frame::Update(_) => None,
        });
        let parts = arguments.chain(self.unwritten.iter().map(|(part, _)| *part));
        let ends = [environment, Environment(0)].map(Reference::Binding);
        let mut pending: Vec<_> = parts.map(Reference::Cell).chain(ends).collect();
        let is_new = |marks: &mut [u32], at: u32| std::mem::take(&mut marks[at as usize]) == FREED;
        while let Some(reference) = pending.pop() {
            match reference {
                Reference::Cell(Pointer(at)) if is_new(&mut cells, at) => match self.cells
                    [at as usize]
                {
                    Cell::Closure(_, environment) => pending.push(Reference::Binding(environment)),
                    Cell::Stuck(function, argument) => {
                        pending.extend([function, argument].map(Reference::Cell));
                    }
                    Cell::Variable(_) | Cell::Constant(_) => {}
                },
                Reference::Binding(Environment(at)) if is_new(&mut bindings, at) => {
                    let (value, outer) = self.bindings[at as usize];
                    pending.extend([Reference::Cell(value), Reference::Binding(outer)]);
                }
                _ => {}
            }
        }
        (cells, bindings)
    }
}

/// Drops the items that are freed, and turns each other's mark into its new place.
fn compact<T>(items: &mut Vec<T>, marks: &mut [u32]) {
    (0..)
        .zip(marks.iter_mut().filter(|mark| **mark != FREED))
        .for_each(|(place, mark)| *mark = place);
    let mut marks = marks.iter();
    items.retain(|_| marks.next() != Some(&FREED));
}
