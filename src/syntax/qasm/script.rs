//! A program as the `let`s of lamket.
//!
//! A measurement that is not final copies its qubit onto a spare first wire and measures that. Its
//! result goes to a wire of its own, and a branch is controlled by a wire that holds its condition.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::gates::{CLEAR, NOT, PlacedPrimitive};
use super::program::{CircuitOperation, QasmProgram};
use crate::lang::term::Name;

pub fn script(
    program: &QasmProgram,
    name: &Name,
    file: &str,
    is_prelude: &dyn Fn(&str) -> bool,
) -> String {
    let (operations, mut sources) = without_final_measurements(program);
    let circuit = |width: usize, gates: &[PlacedPrimitive]| {
        let lines: String =
            gates.iter().map(|gate| format!("    {}\n", gate.written(is_prelude))).collect();
        format!("circuit({width}) {{\n{lines}}}")
    };
    let plain = operations.iter().map(|operation| match operation {
        CircuitOperation::Gate(gate) => Some(gate.clone()),
        _ => None,
    });
    let mut script = String::new();
    let (width, state, first_qubit) = if let Some(gates) = plain.collect::<Option<Vec<_>>>() {
        let gate = circuit(program.qubits, &gates);
        script = format!(
            "# The circuit of {file}, without its final measurements.\nlet {name} = {gate}\n"
        );
        (program.qubits, format!("{name} |0>^{}", program.qubits), 0)
    } else {
        let mut wiring = QubitLayout::new(program.qubits);
        operations.into_iter().for_each(|operation| wiring.add(operation));
        sources.values_mut().for_each(|qubit| *qubit += 1);
        sources = wiring.bits.clone().into_iter().chain(sources).collect();
        // The last stage is the outermost, so it is written first.
        let stages = [&wiring.current].into_iter().chain(wiring.measured.iter().rev());
        let stages: Vec<_> = stages.map(|gates| circuit(wiring.width, gates)).collect();
        let closing = "))".repeat(wiring.measured.len());
        (
            wiring.width,
            format!("{} |0>^{}{closing}", stages.join(" (castl measure^1 ("), wiring.width),
            1,
        )
    };
    let names = |wire: usize| format!("w{}", wire + 1);
    let bits: Vec<_> = match program.bits {
        0 => (first_qubit..first_qubit + program.qubits).map(names).collect(),
        count => (0..count)
            .map(|bit| sources.get(&bit).map_or_else(|| "|0>".into(), |wire| names(*wire)))
            .collect(),
    };
    let binder = (0..width).map(names).collect::<Vec<_>>().join(", ");
    let binder = if width == 1 { format!("{binder}:B") } else { format!("({binder}):B^{width}") };
    let bits = bits.join(" @ ");
    script
        + &format!(
            "# The bits that one run of {file} gives.\nlet {name}_run = (\\{binder}. {bits}) (measure^{width} ({state}))\n"
        )
}

/// The other operations, and the qubit that each finally measured bit is read from. A measurement is
/// final where nothing after it bears on its qubit or its bit.
fn without_final_measurements<'a>(
    program: &'a QasmProgram,
) -> (Vec<&'a CircuitOperation>, BTreeMap<usize, usize>) {
    let (mut kept, mut sources, mut depth) = (Vec::new(), BTreeMap::<usize, usize>::new(), 0);
    let (mut busy_qubits, mut busy_bits) = (FxHashSet::default(), FxHashSet::default());
    for operation in program.operations.iter().rev() {
        match operation {
            CircuitOperation::Measure { qubit, bit }
                if depth == 0
                    && !busy_qubits.contains(qubit)
                    && !bit.is_some_and(|bit| busy_bits.contains(&bit)) =>
            {
                sources
                    .extend(bit.filter(|bit| !sources.contains_key(bit)).map(|bit| (bit, *qubit)));
                continue;
            }
            CircuitOperation::Measure { bit, .. } => busy_bits.extend(*bit),
            CircuitOperation::Gate(gate) => busy_qubits.extend(gate.wires()),
            CircuitOperation::Reset(qubit) => busy_qubits.extend([*qubit]),
            CircuitOperation::If(condition) => {
                depth -= 1;
                busy_bits.extend(condition.iter().flatten().map(|(bit, _)| *bit));
            }
            CircuitOperation::Else => {}
            CircuitOperation::EndIf => depth += 1,
        }
        kept.push(operation);
    }
    kept.reverse();
    (kept, sources)
}

/// The wire that is measured. The qubits come next, and then bits and conditions as they are needed.
const SPARE: usize = 0;

#[derive(Default)]
struct QubitLayout {
    width: usize,
    bits: BTreeMap<usize, usize>,
    /// A wire for each depth of branching, and how many of them are in use.
    conditions: Vec<usize>,
    depth: usize,
    /// The gates before each measurement, and those since the last.
    measured: Vec<Vec<PlacedPrimitive>>,
    current: Vec<PlacedPrimitive>,
}

impl QubitLayout {
    fn new(qubits: usize) -> QubitLayout {
        QubitLayout { width: qubits + 1, ..QubitLayout::default() }
    }

    fn add(&mut self, operation: &CircuitOperation) {
        match operation {
            CircuitOperation::Gate(gate) => {
                let mut gate = gate.clone();
                gate.controls.iter_mut().chain(&mut gate.targets).for_each(|wire| *wire += 1);
                self.in_branch(gate);
            }
            CircuitOperation::Measure { qubit, bit } => {
                let wire = bit.map(|bit| self.bit(bit));
                self.measure(*qubit, |wiring| {
                    wire.into_iter().for_each(|wire| {
                        wiring.in_branch(PlacedPrimitive::new(&CLEAR, &[], wire));
                        wiring.flip(&[SPARE], wire);
                    });
                });
            }
            CircuitOperation::Reset(qubit) => {
                self.measure(*qubit, |wiring| wiring.flip(&[SPARE], qubit + 1))
            }
            CircuitOperation::If(conjunctions) => {
                if self.conditions.len() == self.depth {
                    self.conditions.push(self.width);
                    self.width += 1;
                }
                for condition in conjunctions {
                    let wires: Vec<_> = condition.iter().map(|(bit, _)| self.bit(*bit)).collect();
                    let zeros: Vec<_> =
                        wires.iter().zip(condition).filter(|(_, (_, is_one))| !is_one).collect();
                    zeros.iter().for_each(|(wire, _)| self.flip(&[], **wire));
                    self.in_branch(PlacedPrimitive::new(&NOT, &wires, self.conditions[self.depth]));
                    zeros.iter().for_each(|(wire, _)| self.flip(&[], **wire));
                }
                self.depth += 1;
            }
            CircuitOperation::Else => {
                self.depth -= 1;
                self.in_branch(PlacedPrimitive::new(&NOT, &[], self.conditions[self.depth]));
                self.depth += 1;
            }
            CircuitOperation::EndIf => {
                self.depth -= 1;
                self.current.push(PlacedPrimitive::new(&CLEAR, &[], self.conditions[self.depth]));
            }
        }
    }

    fn bit(&mut self, bit: usize) -> usize {
        let wire = *self.bits.entry(bit).or_insert(self.width);
        self.width = self.width.max(wire + 1);
        wire
    }

    /// `then` finds the outcome on the spare wire, which is 0 outside the branch that is taken.
    fn measure(&mut self, qubit: usize, then: impl FnOnce(&mut QubitLayout)) {
        self.in_branch(PlacedPrimitive::new(&NOT, &[qubit + 1], SPARE));
        self.measured.push(std::mem::take(&mut self.current));
        then(self);
        self.current.push(PlacedPrimitive::new(&CLEAR, &[], SPARE));
    }

    fn flip(&mut self, controls: &[usize], wire: usize) {
        self.current.push(PlacedPrimitive::new(&NOT, controls, wire));
    }

    fn in_branch(&mut self, mut gate: PlacedPrimitive) {
        gate.controls.splice(..0, self.conditions[..self.depth].last().copied());
        self.current.push(gate);
    }
}
