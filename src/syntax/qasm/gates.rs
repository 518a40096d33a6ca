//! The gates that every other is made of, and how each is written in lamket.

use super::angle::Angle;

pub struct Primitive {
    pub name: &'static str,
    pub parameters: usize,
    pub qubits: usize,
    /// What the prelude calls it.
    prelude: Option<&'static str>,
    /// For where that name is missing or hidden. `$1` is the first parameter.
    matrix: &'static str,
}

const fn primitive(
    name: &'static str,
    [parameters, qubits]: [usize; 2],
    prelude: Option<&'static str>,
    matrix: &'static str,
) -> Primitive {
    Primitive { name, parameters, qubits, prelude, matrix }
}

pub static NOT: Primitive = primitive("x", [0, 1], Some("NOT"), "gate(0, 1; 1, 0)");
pub static PHASE: Primitive = primitive("p", [1, 1], Some("P"), "gate(1, 0; 0, exp(i * $1))");
pub static GLOBAL_PHASE: Primitive =
    primitive("gphase", [1, 0], None, "gate(exp(i * $1), 0; 0, exp(i * $1))");
/// It is no unitary, and is used only on a wire that holds `|0>` or `|1>`.
pub static CLEAR: Primitive = primitive("", [0, 1], None, "(\\b:B. |0>)");

#[rustfmt::skip]
pub static PRIMITIVES: [&Primitive; 17] = [
    &NOT, &PHASE, &GLOBAL_PHASE,
    &primitive("y", [0, 1], Some("Y"), "gate(0, -i; i, 0)"),
    &primitive("z", [0, 1], Some("Z"), "gate(1, 0; 0, -1)"),
    &primitive("h", [0, 1], Some("H"), "gate(1/sqrt(2), 1/sqrt(2); 1/sqrt(2), -1/sqrt(2))"),
    &primitive("s", [0, 1], Some("S"), "gate(1, 0; 0, i)"),
    &primitive("t", [0, 1], Some("T"), "gate(1, 0; 0, exp(i * pi/4))"),
    &primitive("sx", [0, 1], None, "gate((1 + i)/2, (1 - i)/2; (1 - i)/2, (1 + i)/2)"),
    &primitive("rx", [1, 1], Some("Rx"), "gate(cos($1/2), -i * sin($1/2); -i * sin($1/2), cos($1/2))"),
    &primitive("ry", [1, 1], Some("Ry"), "gate(cos($1/2), -sin($1/2); sin($1/2), cos($1/2))"),
    &primitive("rz", [1, 1], Some("Rz"), "gate(exp(-i * $1/2), 0; 0, exp(i * $1/2))"),
    &primitive("U", [3, 1], Some("U3"),
        "gate(cos($1/2), -exp(i * $3) * sin($1/2); exp(i * $2) * sin($1/2), exp(i * ($2 + $3)) * cos($1/2))"),
    &primitive("cx", [0, 2], Some("CNOT"), "ctrl(gate(0, 1; 1, 0))"),
    &primitive("cz", [0, 2], Some("CZ"), "ctrl(gate(1, 0; 0, -1))"),
    &primitive("ccx", [0, 3], Some("Toffoli"), "ctrl(ctrl(gate(0, 1; 1, 0)))"),
    &primitive("swap", [0, 2], Some("SWAP"), "(\\b:B * B. tl b @ hd b)"),
];

/// A primitive on its wires, which count from 0.
#[derive(Clone)]
pub struct PlacedPrimitive {
    pub primitive: &'static Primitive,
    pub angles: Vec<Angle>,
    pub is_inverse: bool,
    pub controls: Vec<usize>,
    pub targets: Vec<usize>,
}

impl PlacedPrimitive {
    pub fn new(primitive: &'static Primitive, controls: &[usize], target: usize) -> Self {
        let (controls, targets) = (controls.to_vec(), vec![target]);
        PlacedPrimitive { primitive, angles: Vec::new(), is_inverse: false, controls, targets }
    }

    pub fn wires(&self) -> impl Iterator<Item = usize> {
        self.controls.iter().chain(&self.targets).copied()
    }

    /// As a line of a `circuit`.
    pub fn written(&self, is_prelude: &dyn Fn(&str) -> bool) -> String {
        let (mut gate, mut places) = (self.clone(), Vec::from_iter(self.wires()));
        if self.targets.is_empty() && gate.controls.pop().is_some() {
            gate.primitive = &PHASE;
        }
        // A phase on all the wires is one on any of them.
        places.extend(places.is_empty().then_some(0));
        let angles: Vec<_> = gate.angles.iter().map(Angle::to_string).collect();
        let mut term = match gate.primitive.prelude.filter(|name| is_prelude(name)) {
            Some(name) if angles.is_empty() => name.to_owned(),
            Some(name) => format!("{name}({})", angles.join(", ")),
            None => (1..).zip(&angles).fold(
                gate.primitive.matrix.to_owned(),
                |matrix, (number, angle)| {
                    matrix.replace(&format!("${number}"), &format!("({angle})"))
                },
            ),
        };
        if gate.is_inverse {
            term = format!("dagger({term})");
        }
        let depth = gate.controls.len();
        let places: Vec<_> = places.iter().map(|wire| (wire + 1).to_string()).collect();
        format!("{}{term}{} on {}", "ctrl(".repeat(depth), ")".repeat(depth), places.join(", "))
    }
}
