//! The plain λ-calculus, on a lazy Krivine machine that goes on under binders.
//!
//! It contracts the redexes that normal order does, but reduces an argument only once however often
//! it is used. It keeps its own stacks, so no term is too deep for it.

mod code;
mod collect;
mod polish;

use rustc_hash::FxHashMap;

use super::counter::StepCounter;
use crate::base::limit::{Budget, Limit, Stop};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::term::Term;
use crate::reduce::rewrite::stopped_at;
use code::{LambdaAddress, LambdaCode, LambdaProgram};
pub use polish::PolishTerm;
use polish::Symbol;

/// Cells may outnumber the symbols allowed by this factor. They are freed once half as many are held.
const CELLS_PER_SYMBOL: usize = 4;
/// How much of an unfinished term a message shows.
const SHOWN_SYMBOLS: usize = 40;
const SHOWN_ARGUMENTS: usize = 3;

pub fn normalise(term: &Term, budget: &Budget) -> Result<PolishTerm, Diagnostic> {
    let mut program = LambdaProgram::default();
    let code = program.compile(term, &mut FxHashMap::default())?;
    let mut machine = LazyMachine::new(&program.codes, budget);
    let start = machine.allocate(HeapCell::Closure(code, LambdaEnvironment(0)));
    machine.unwritten.push((start, 0));
    let stop = machine.normalise().err();
    if stop.is_some() {
        machine.write_unreduced();
    }
    let polish = PolishTerm { symbols: machine.symbols, written: program.written };
    match stop {
        None => Ok(polish),
        Some(stop) => Err(stopped_at(stop, &polish.term(SHOWN_SYMBOLS, &Budget::default())?)),
    }
}

/// A place among the machine's cells.
#[derive(Clone, Copy)]
struct Pointer(u32);

/// A place among the machine's bindings.
#[derive(Clone, Copy)]
struct LambdaEnvironment(u32);

#[derive(Clone, Copy)]
enum HeapCell {
    Closure(LambdaAddress, LambdaEnvironment),
    /// The variable of the binder with so many binders above it.
    Variable(u32),
    /// A free variable, or what is left out.
    Constant(Symbol),
    /// An application that is no redex.
    Stuck(Pointer, Pointer),
}

/// What waits for the head of the term.
#[derive(Clone, Copy)]
enum Continuation {
    Argument(Pointer),
    /// A cell that is to remember it.
    Update(Pointer),
}

struct LazyMachine<'a> {
    codes: &'a [LambdaCode],
    counter: StepCounter<'a>,
    cells: Vec<HeapCell>,
    /// Linked lists. The first binding is the end of them all, and leads to itself.
    bindings: Vec<(Pointer, LambdaEnvironment)>,
    frames: Vec<Continuation>,
    /// The normal form so far.
    symbols: Vec<Symbol>,
    /// The parts that follow it, last first, each with the number of binders above it.
    unwritten: Vec<(Pointer, u32)>,
    /// With more cells, bindings or frames than this, those that nothing reaches are freed.
    crowded: usize,
}

impl<'a> LazyMachine<'a> {
    const ELLIPSIS: Pointer = Pointer(0);

    fn new(codes: &'a [LambdaCode], budget: &'a Budget) -> LazyMachine<'a> {
        let cells = vec![HeapCell::Constant(Symbol::Ellipsis)];
        let bindings = vec![(LazyMachine::ELLIPSIS, LambdaEnvironment(0))];
        let (frames, symbols, unwritten) = Default::default();
        let symbols_allowed = budget.limits.get(Limit::Size).min(1 << 27) as usize;
        let (counter, crowded) = (StepCounter::new(budget), symbols_allowed * CELLS_PER_SYMBOL / 2);
        LazyMachine { codes, counter, cells, bindings, frames, symbols, unwritten, crowded }
    }

    fn normalise(&mut self) -> Result<(), Stop> {
        while let Some(&(part, _)) = self.unwritten.last() {
            self.check_size()?;
            self.reduce_head(part)?;
            // The part may have moved.
            if let Some((part, depth)) = self.unwritten.pop() {
                self.write(part, depth);
            }
        }
        Ok(())
    }

    /// Finishes the start of the term as it stands.
    fn write_unreduced(&mut self) {
        while self.symbols.len() < SHOWN_SYMBOLS
            && let Some((part, depth)) = self.unwritten.pop()
        {
            self.write(part, depth);
        }
    }

    /// Writes the first symbol of a part.
    fn write(&mut self, part: Pointer, depth: u32) {
        let (symbol, below) = match self.cells[part.0 as usize] {
            HeapCell::Variable(level) => (Symbol::Bound(depth - 1 - level), None),
            HeapCell::Constant(symbol) => (symbol, None),
            HeapCell::Stuck(function, argument) => {
                self.unwritten.push((argument, depth));
                (Symbol::Apply, Some((function, depth)))
            }
            HeapCell::Closure(code, environment) => match self.codes[code.0 as usize] {
                LambdaCode::Lambda { body, written } => {
                    let variable = self.allocate(HeapCell::Variable(depth));
                    let environment = self.bind(variable, environment);
                    (Symbol::Lambda(written), Some((self.delay(body, environment), depth + 1)))
                }
                LambdaCode::Apply(function, argument) => {
                    let parts = [function, argument].map(|part| self.delay(part, environment));
                    self.unwritten.push((parts[1], depth));
                    (Symbol::Apply, Some((parts[0], depth)))
                }
                LambdaCode::Bound(index) => {
                    return self.write(self.lookup(index, environment), depth);
                }
                LambdaCode::Free { written } => (Symbol::Free(written), None),
            },
        };
        self.symbols.push(symbol);
        if let Some(below) = below {
            self.unwritten.push(below);
        }
    }

    /// Reduces a cell to an abstraction, or to a variable with its arguments.
    fn reduce_head(&mut self, cell: Pointer) -> Result<(), Stop> {
        let HeapCell::Closure(mut code, mut environment) = self.cells[cell.0 as usize] else {
            return Ok(());
        };
        self.frames.push(Continuation::Update(cell));
        let head = loop {
            match self.codes[code.0 as usize] {
                LambdaCode::Apply(function, argument) => {
                    let argument = self.delay(argument, environment);
                    self.frames.push(Continuation::Argument(argument));
                    code = function;
                }
                LambdaCode::Lambda { body, .. } => match self.frames.last().copied() {
                    None => return Ok(()),
                    Some(Continuation::Update(cell)) => {
                        self.frames.pop();
                        self.cells[cell.0 as usize] = HeapCell::Closure(code, environment);
                    }
                    Some(Continuation::Argument(_)) if self.held() > self.crowded => {
                        environment = self.collect(environment);
                        self.crowded = self.crowded.max(2 * self.held());
                    }
                    Some(Continuation::Argument(argument)) => {
                        if let Err(stop) = self.counter.step().and_then(|()| self.check_size()) {
                            self.unload(code, environment);
                            return Err(stop);
                        }
                        self.frames.pop();
                        (code, environment) = (body, self.bind(argument, environment));
                    }
                },
                LambdaCode::Bound(index) => {
                    let value = self.lookup(index, environment);
                    let HeapCell::Closure(own_code, own_environment) = self.cells[value.0 as usize]
                    else {
                        break value;
                    };
                    (code, environment) = (own_code, own_environment);
                    if !matches!(self.codes[code.0 as usize], LambdaCode::Lambda { .. }) {
                        self.frames.push(Continuation::Update(value));
                    }
                }
                LambdaCode::Free { written } => {
                    break self.allocate(HeapCell::Constant(Symbol::Free(written)));
                }
            }
        };
        self.unwind(head);
        Ok(())
    }

    /// Hands a head that takes no argument to all that wait for it.
    fn unwind(&mut self, mut head: Pointer) {
        while let Some(frame) = self.frames.pop() {
            match (frame, self.frames.last()) {
                // The cell that is to remember the application may as well be its only one.
                (Continuation::Argument(argument), Some(&Continuation::Update(cell))) => {
                    self.cells[cell.0 as usize] = HeapCell::Stuck(head, argument);
                    head = cell;
                }
                (Continuation::Argument(argument), _) => {
                    head = self.allocate(HeapCell::Stuck(head, argument))
                }
                (Continuation::Update(cell), _) => {
                    self.cells[cell.0 as usize] = self.cells[head.0 as usize];
                }
            }
        }
    }

    /// Puts the redex under way into the cell that it came from, with its first few arguments.
    fn unload(&mut self, code: LambdaAddress, environment: LambdaEnvironment) {
        let Some(&(cell, _)) = self.unwritten.last() else { return };
        let mut arguments =
            self.frames.iter().rev().filter(|own| matches!(own, Continuation::Argument(_)));
        let mut shown: Vec<Continuation> =
            arguments.by_ref().take(SHOWN_ARGUMENTS).copied().collect();
        shown.extend(arguments.next().map(|_| Continuation::Argument(LazyMachine::ELLIPSIS)));
        self.frames = shown.into_iter().chain([Continuation::Update(cell)]).rev().collect();
        let head = self.allocate(HeapCell::Closure(code, environment));
        self.unwind(head);
    }

    fn held(&self) -> usize {
        self.cells.len().max(self.bindings.len()).max(self.frames.len())
    }

    fn check_size(&self) -> Result<(), Stop> {
        let cells = self.held();
        // Past half of what a pointer can hold, no bound is high enough.
        let held = if cells > i32::MAX as usize { usize::MAX } else { cells / CELLS_PER_SYMBOL };
        self.counter.budget.allow(Limit::Size, held.max(self.symbols.len()) as u64)
    }

    fn delay(&mut self, code: LambdaAddress, environment: LambdaEnvironment) -> Pointer {
        match self.codes[code.0 as usize] {
            LambdaCode::Bound(index) => self.lookup(index, environment),
            _ => self.allocate(HeapCell::Closure(code, environment)),
        }
    }

    fn lookup(&self, index: u32, environment: LambdaEnvironment) -> Pointer {
        let binding = |environment: LambdaEnvironment| self.bindings[environment.0 as usize];
        binding((0..index).fold(environment, |inner, _| binding(inner).1)).0
    }

    fn bind(&mut self, value: Pointer, outer: LambdaEnvironment) -> LambdaEnvironment {
        self.bindings.push((value, outer));
        LambdaEnvironment(self.bindings.len() as u32 - 1)
    }

    fn allocate(&mut self, cell: HeapCell) -> Pointer {
        self.cells.push(cell);
        Pointer(self.cells.len() as u32 - 1)
    }
}
