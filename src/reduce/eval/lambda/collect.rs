//! Freeing the cells and bindings that nothing can reach, so that a long run is not taken for a
//! large term.

use super::{Continuation, HeapCell, LambdaEnvironment, LazyMachine, Pointer};

/// Marks a cell or a binding that is not reached.
const FREED: u32 = u32::MAX;

enum Reference {
    HeapCell(Pointer),
    Binding(LambdaEnvironment),
}

impl LazyMachine<'_> {
    /// Keeps what the frames, the unwritten parts and this environment reach, and gives the
    /// environment's new place.
    pub(super) fn collect(&mut self, environment: LambdaEnvironment) -> LambdaEnvironment {
        let (mut cells, mut bindings) = self.reached(environment);
        // An update that nobody can read is dropped with its cell.
        self.frames.retain(
            |frame| !matches!(frame, Continuation::Update(cell) if cells[cell.0 as usize] == FREED),
        );
        compact(&mut self.cells, &mut cells);
        compact(&mut self.bindings, &mut bindings);
        let cell = |old: &mut Pointer| old.0 = cells[old.0 as usize];
        let binding = |old: &mut LambdaEnvironment| old.0 = bindings[old.0 as usize];
        for own in &mut self.cells {
            match own {
                HeapCell::Closure(_, environment) => binding(environment),
                HeapCell::Stuck(function, argument) => {
                    [function, argument].into_iter().for_each(cell)
                }
                HeapCell::Variable(_) | HeapCell::Constant(_) => {}
            }
        }
        for (value, outer) in &mut self.bindings {
            cell(value);
            binding(outer);
        }
        for Continuation::Argument(own) | Continuation::Update(own) in &mut self.frames {
            cell(own);
        }
        self.unwritten.iter_mut().for_each(|(part, _)| cell(part));
        LambdaEnvironment(bindings[environment.0 as usize])
    }

    /// A mark for each cell, and one for each binding.
    fn reached(&self, environment: LambdaEnvironment) -> (Vec<u32>, Vec<u32>) {
        let (mut cells, mut bindings) =
            (vec![FREED; self.cells.len()], vec![FREED; self.bindings.len()]);
        let arguments = self.frames.iter().filter_map(|frame| match frame {
            Continuation::Argument(argument) => Some(*argument),
            Continuation::Update(_) => None,
        });
        let parts = arguments.chain(self.unwritten.iter().map(|(part, _)| *part));
        let ends = [environment, LambdaEnvironment(0)].map(Reference::Binding);
        let mut pending: Vec<_> = parts.map(Reference::HeapCell).chain(ends).collect();
        let is_new = |marks: &mut [u32], at: u32| std::mem::take(&mut marks[at as usize]) == FREED;
        while let Some(reference) = pending.pop() {
            match reference {
                Reference::HeapCell(Pointer(at)) if is_new(&mut cells, at) => {
                    match self.cells[at as usize] {
                        HeapCell::Closure(_, environment) => {
                            pending.push(Reference::Binding(environment))
                        }
                        HeapCell::Stuck(function, argument) => {
                            pending.extend([function, argument].map(Reference::HeapCell));
                        }
                        HeapCell::Variable(_) | HeapCell::Constant(_) => {}
                    }
                }
                Reference::Binding(LambdaEnvironment(at)) if is_new(&mut bindings, at) => {
                    let (value, outer) = self.bindings[at as usize];
                    pending.extend([Reference::HeapCell(value), Reference::Binding(outer)]);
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
