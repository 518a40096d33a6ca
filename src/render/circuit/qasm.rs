//! A circuit in OpenQASM 2, with only the gates of the first qelib1.inc, which every reader has.
//! The language has no global phase, so that is dropped.

use std::f64::consts::PI;

use crate::lang::circuit::{Circuit, GateEffect, TOLERANCE, Unitary};
use crate::lang::diagnostic::{Diagnostic, text};

/// Each further control triples the gates that are written.
const MOST_CONTROLS: usize = 8;

pub fn write(circuit: &Circuit) -> Result<String, Diagnostic> {
    let mut file = format!("OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[{}];\n", circuit.width);
    for gate in &circuit.gates {
        let refusal = || Diagnostic::input(text![&gate.term, " cannot be written in OpenQASM"]);
        match (gate.effect, &gate.targets[..]) {
            _ if gate.controls.len() > MOST_CONTROLS => {
                return Err(refusal().note(text!["it has more than ", MOST_CONTROLS, " controls"]));
            }
            (GateEffect::Unitary(unitary), &[target]) => {
                controlled(unitary, &gate.controls, target, &mut file)
            }
            (GateEffect::Swap, &[first, second]) => {
                let controls = [&gate.controls[..], &[first]].concat();
                controlled(Unitary::NOT, &[second], first, &mut file);
                controlled(Unitary::NOT, &controls, second, &mut file);
                controlled(Unitary::NOT, &[second], first, &mut file);
            }
            _ => {
                return Err(refusal()
                    .note("it is no unitary on one qubit and no swap, with or without controls")
                    .help("build it from such gates, with `circuit`"));
            }
        }
    }
    Ok(file)
}

fn controlled(unitary: Unitary, controls: &[usize], target: usize, file: &mut String) {
    let mut line = |gate: &str, wires: &[usize]| {
        let wires: Vec<_> = wires.iter().map(|wire| format!("q[{wire}]")).collect();
        *file += &format!("{gate} {};\n", wires.join(","));
    };
    let wires = [controls, &[target]].concat();
    let [phase, theta, phi, lambda] = unitary.angles().map(angle);
    let general =
        if theta == "0" { format!("u1({lambda})") } else { format!("u3({theta},{phi},{lambda})") };
    match (controls, unitary.name()) {
        ([], name) => line(name.unwrap_or(&general), &wires),
        (_, Some("id")) => {}
        ([_], Some(name @ ("x" | "y" | "z" | "h"))) => line(&format!("c{name}"), &wires),
        ([_, _], Some("x")) => line("ccx", &wires),
        ([_], _) if theta == "0" => {
            if phase != "0" {
                line(&format!("u1({phase})"), controls);
            }
            line(&format!("c{general}"), &wires);
        }
        // Copies of qelib1.inc differ in the phase of `cu3`, so it is written out.
        ([_], _) => {
            let [phase, theta, phi, lambda] = unitary.angles();
            let (sum, difference) = ((lambda + phi) / 2.0, (lambda - phi) / 2.0);
            line(&format!("u1({})", angle(phase + sum)), controls);
            line(&format!("u1({})", angle(difference)), &[target]);
            line("cx", &wires);
            line(&format!("u3({},0,{})", angle(-theta / 2.0), angle(-sum)), &[target]);
            line("cx", &wires);
            line(&format!("u3({},{},0)", angle(theta / 2.0), angle(phi)), &[target]);
        }
        // Lemma 7.5 of Barenco and others, "Elementary gates for quantum computation".
        ([others @ .., last], _) => {
            let root = unitary.root();
            controlled(root, &[*last], target, file);
            controlled(Unitary::NOT, others, *last, file);
            controlled(root.adjoint(), &[*last], target, file);
            controlled(Unitary::NOT, others, *last, file);
            controlled(root, others, target, file);
        }
    }
}

/// As a fraction of π where it is one with a small denominator, or one that is a power of two.
fn angle(radians: f64) -> String {
    let mut denominators = (1..=360).chain((9..=20).map(|power| 1_i64 << power));
    let numerator = |denominator: i64| (radians / PI * denominator as f64).round();
    let fits = |denominator: &i64| {
        (numerator(*denominator) * PI / *denominator as f64 - radians).abs() < TOLERANCE / 100.0
    };
    let Some(denominator) = denominators.find(fits) else { return radians.to_string() };
    let over = if denominator == 1 { String::new() } else { format!("/{denominator}") };
    match numerator(denominator) as i64 {
        0 => "0".into(),
        1 => format!("pi{over}"),
        -1 => format!("-pi{over}"),
        times => format!("{times}*pi{over}"),
    }
}
