//! `:circuit`: a gate taken apart, as far as it was put together from others.

use num_complex::Complex64;
use rustc_hash::FxHashMap;

use super::Arguments;
use crate::base::limit::Limit;
use crate::base::stack::deep;
use crate::interpret::diagnostics::Fallible;
use crate::interpret::env::StatementEnv;
use crate::interpret::execution::Execution;
use crate::interpret::linear::matrix_of;
use crate::interpret::unitarity::unitarity;
use crate::kernel::sx::types::signature;
use crate::lang::circuit::{Circuit, GateEffect, TOLERANCE, Unitary, WiredGate};
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::proof::Query;
use crate::lang::term::{Kind, Prefix, Spelling, Term};
use crate::render::answer::{Answer, Unitarity};

/// A wider function is drawn as a box, with no look at its matrix.
const WIDEST_MATRIX: usize = 6;

pub fn circuit(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let env = &execution.env;
    let term = env.reader().query(arguments.operand)?.term;
    let (widths, effects, gates) = Default::default();
    let mut unrolling = Unrolling { env, widths, effects, gates };
    let width = unrolling.width(&term).map_err(|error| error.located(arguments.operand))?;
    let unrolled = unrolling.add(&term, &Vec::from_iter(0..width));
    unrolled.map_err(|error| error.unplaced().located(arguments.operand))?;
    let gates = unrolling.gates;
    execution.say(Answer::Circuit(Circuit { width, gates }));
    Ok(())
}

struct Unrolling<'a> {
    env: &'a StatementEnv,
    /// By the identity of the term, as are the effects, each with the number of its own controls.
    widths: FxHashMap<usize, usize>,
    effects: FxHashMap<usize, (usize, GateEffect)>,
    gates: Vec<WiredGate>,
}

impl Unrolling<'_> {
    fn width(&mut self, gate: &Term) -> Result<usize, Diagnostic> {
        if let Some(width) = self.widths.get(&gate.identity()) {
            return Ok(*width);
        }
        let checked =
            self.env.derive(&Query::new(gate.clone(), None)).map_err(|it| it.diagnostic)?;
        let ty = &checked.typing().ty;
        let widths = signature(ty).map(|(domain, result)| (domain.qubits(), result.qubits()));
        let (width, _) = widths.filter(|(taken, given)| taken == given).ok_or_else(|| {
            Diagnostic::input(text![gate, " is no gate, since its type is ", ty])
                .note("a gate takes a register, and gives one of the same width")
        })?;
        self.widths.insert(gate.identity(), width);
        Ok(width)
    }

    fn add(&mut self, gate: &Term, wires: &[usize]) -> Result<(), Diagnostic> {
        self.env.budget.allow(Limit::Gates, self.gates.len() as u64)?;
        let Some((spelling, body)) = composite(gate) else { return self.add_function(gate, wires) };
        let at = |places: &[usize]| {
            Vec::from_iter(places.iter().filter_map(|place| wires.get(place - 1).copied()))
        };
        let first = self.gates.len();
        deep(|| match spelling {
            Spelling::Lift { gate, places, .. } => self.add(gate, &at(places)),
            Spelling::Circuit { gates, .. } => {
                gates.iter().try_for_each(|own| self.add(&own.gate, &at(&own.places)))
            }
            Spelling::Sequence(gates) => gates.iter().try_for_each(|own| self.add(own, wires)),
            Spelling::Power(gate, times) => (0..*times).try_for_each(|_| self.add(gate, wires)),
            Spelling::Parallel(gates) => {
                let mut rest = wires;
                for gate in gates {
                    let own;
                    (own, rest) = rest.split_at(self.width(gate)?.min(rest.len()));
                    self.add(gate, own)?;
                }
                Ok(())
            }
            Spelling::Controlled(gate) if let Some((control, rest)) = wires.split_first() => {
                self.add(gate, rest)?;
                self.gates[first..].iter_mut().for_each(|own| own.controls.insert(0, *control));
                Ok(())
            }
            Spelling::Adjoint { gate, .. } => {
                self.add(gate, wires)?;
                self.gates[first..].reverse();
                for own in &mut self.gates[first..] {
                    own.is_adjoint ^= true;
                    if let GateEffect::Unitary(unitary) = &mut own.effect {
                        *unitary = unitary.adjoint();
                    }
                }
                Ok(())
            }
            _ => self.add(body, wires),
        })
    }

    fn add_function(&mut self, function: &Term, wires: &[usize]) -> Result<(), Diagnostic> {
        if self.width(function)? != wires.len() {
            return Err(Diagnostic::input(text![function, " does not fit its wires"]));
        }
        let env = self.env;
        let entry = self.effects.entry(function.identity());
        let (count, effect) = *entry.or_insert_with(|| {
            effect(env, function, wires.len()).unwrap_or((0, GateEffect::Other))
        });
        if let (GateEffect::Other, Kind::Lambda(_, body)) = (effect, function.bare().kind()) {
            let mut applied = Vec::new();
            let is_in_order = wires_of(body, wires, &mut applied).is_some_and(|own| own == wires);
            let fits = |(gate, own): &(&Term, Vec<usize>)| self.width(gate).ok() == Some(own.len());
            if is_in_order && applied.iter().all(fits) {
                return applied.iter().try_for_each(|(gate, own)| deep(|| self.add(gate, own)));
            }
        }
        let (controls, targets) = wires.split_at(count);
        let (controls, targets, term) = (controls.to_vec(), targets.to_vec(), function.clone());
        self.gates.push(WiredGate {
            term,
            is_adjoint: false,
            is_part: count > 0,
            controls,
            targets,
            effect,
        });
        Ok(())
    }
}

/// Its spelling and its body, where it is made of other gates.
fn composite(gate: &Term) -> Option<(&Spelling, &Term)> {
    let Kind::Defined(definition) = gate.unascribed().kind() else { return None };
    let is_composite = deep(|| match definition.spelling() {
        Spelling::Name(_) | Spelling::Instance { .. } => composite(definition.body()).is_some(),
        Spelling::Matrix(_) | Spelling::Copies(..) => false,
        _ => true,
    });
    is_composite.then(|| (definition.spelling(), definition.body()))
}

/// The wires that carry a part of a function's body, if it only applies gates to parts of the
/// argument, as `CNOT (H (hd x) ⊗ tl x)` does. The gates are listed in the order in which they act.
fn wires_of<'t>(
    term: &'t Term,
    argument: &[usize],
    applied: &mut Vec<(&'t Term, Vec<usize>)>,
) -> Option<Vec<usize>> {
    deep(|| match term.unascribed().kind() {
        Kind::Bound(0) => Some(argument.to_vec()),
        Kind::Prefix(Prefix::Cast(_), register) => wires_of(register, argument, applied),
        Kind::Prefix(prefix @ (Prefix::Head | Prefix::Tail), register) => {
            // A gate's result cannot be taken apart without running the gate for each part.
            let mut gates = Vec::new();
            let whole = wires_of(register, argument, &mut gates).filter(|_| gates.is_empty())?;
            let (head, tail) = whole.split_at_checked(1)?;
            Some(if *prefix == Prefix::Head { head } else { tail }.to_vec())
        }
        Kind::Tensor(left, right) => {
            Some([wires_of(left, argument, applied)?, wires_of(right, argument, applied)?].concat())
        }
        Kind::Apply(gate, register) if gate.loose() == 0 => {
            let wires = wires_of(register, argument, applied)?;
            applied.push((gate, wires.clone()));
            Some(wires)
        }
        _ => None,
    })
}

/// How many of its first qubits only control it, and what it does to the others.
fn effect(env: &StatementEnv, function: &Term, width: usize) -> Option<(usize, GateEffect)> {
    let size = 1 << Some(width).filter(|width| *width <= WIDEST_MATRIX)?;
    let matrix = matrix_of(env, &Query::new(function.clone(), None)).ok()?;
    // The tolerance below is no excuse for an exact matrix.
    if matrix.is_exact() && !matches!(unitarity(env, &matrix), Ok(Unitarity::Unitary)) {
        return None;
    }
    let mut entries = vec![vec![Complex64::ZERO; size]; size];
    for (column, own) in matrix.columns.iter().enumerate() {
        for (row, entry) in own {
            *entries.get_mut(*row)?.get_mut(column)? = entry.to_complex()?;
        }
    }
    // Whether it sends each basis state before `end` where the permutation does, and no other there.
    let permutes = |end: usize, image: &dyn Fn(usize) -> usize| {
        let is = |row: usize, column: usize| {
            (entries[row][column] - f64::from(u8::from(row == image(column)))).norm() < TOLERANCE
        };
        (0..end).all(|one| (0..size).all(|other| is(other, one) && is(one, other)))
    };
    let last = size - 2;
    if permutes(last, &|state| state) {
        let block = [0, 1, 2, 3].map(|at| entries[last + at / 2][last + at % 2]);
        return Some((width - 1, GateEffect::Unitary(Unitary::new(block)?)));
    }
    let swapped = |state: usize| if state + 1 == last || state == last { state ^ 3 } else { state };
    permutes(size, &swapped).then(|| (width - 2, GateEffect::Swap))
}
