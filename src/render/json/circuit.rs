//! `:circuit`.

use serde::Serialize;

use super::JsonWriter;
use crate::lang::circuit::{Circuit, WiredGate};

#[derive(Serialize)]
pub struct CircuitJson {
    qubits: usize,
    gates: Vec<GateJson>,
}

#[derive(Serialize)]
struct GateJson {
    gate: String,
    adjoint: bool,
    controls: Vec<usize>,
    targets: Vec<usize>,
}

impl JsonWriter<'_> {
    pub fn circuit(&self, circuit: &Circuit) -> CircuitJson {
        let places = |wires: &[usize]| wires.iter().map(|wire| wire + 1).collect();
        let gate = |gate: &WiredGate| GateJson {
            gate: self.term(&gate.term),
            adjoint: gate.is_adjoint,
            controls: places(&gate.controls),
            targets: places(&gate.targets),
        };
        CircuitJson { qubits: circuit.width, gates: circuit.gates.iter().map(gate).collect() }
    }
}
