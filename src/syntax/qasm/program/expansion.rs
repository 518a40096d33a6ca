//! Defined gates and modifiers, expanded into primitives.

use rustc_hash::{FxHashMap, FxHashSet};

use super::values::{Values, evaluated, natural, whole};
use super::{GateDefinition, GateMeaning, Imported, QasmProgram, refusal};
use crate::base::limit::Limit;
use crate::base::stack::deep;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::scalar::MAX_ANGLE;
use crate::lang::term::Name;
use crate::syntax::Located;
use crate::syntax::qasm::angle::Angle;
use crate::syntax::qasm::gates::{NOT, PlacedPrimitive};
use crate::syntax::qasm::tree::{Application, Modifier, QasmBlock, QasmStatement, Wires};

impl GateMeaning {
    /// Its numbers of parameters and of qubits.
    fn arity(&self) -> (usize, usize) {
        match self {
            GateMeaning::Primitive(own) => (own.parameters, own.qubits),
            GateMeaning::Defined(own) => (own.parameters.len(), own.qubits.len()),
        }
    }
}

impl QasmProgram<'_> {
    pub(super) fn define(&self, definition: &mut GateDefinition, body: &QasmBlock) -> Imported<()> {
        let names: FxHashSet<_> = definition.parameters.iter().chain(&definition.qubits).collect();
        if names.len() < definition.parameters.len() + definition.qubits.len() {
            return Err(Diagnostic::input("this gate names a parameter or a qubit twice"));
        }
        // Any value will do, to find a name that is no parameter.
        let values =
            definition.parameters.iter().map(|name| (name.clone(), Angle::Float(1.0))).collect();
        for instruction in body {
            let application = match &instruction.value {
                QasmStatement::Apply(application) => application,
                QasmStatement::Barrier(_) => continue,
                _ => return refusal("a gate may hold only other gates", instruction.span),
            };
            application.arguments.iter().try_for_each(|own| evaluated(own, &values).map(drop))?;
            let is_foreign = |own: &&Wires| {
                own.index.is_some() || !definition.qubits.contains(&own.register.value)
            };
            if let Some(foreign) = application.operands.iter().find(is_foreign) {
                return refusal("this is no qubit of the gate", foreign.register.span);
            }
            definition.body.push((self.gate(application)?, application.clone()));
        }
        Ok(())
    }

    /// The gate that is applied, if it has the right number of parameters and of qubits.
    pub(super) fn gate(&self, application: &Application) -> Imported<GateMeaning> {
        let Located { value: name, span } = &application.gate;
        let gate = self.gates.get(name).ok_or_else(|| {
            Diagnostic::input(text!["there is no gate `", name, "`"])
                .label(*span, "")
                .suggesting(name.as_str(), self.gates.keys().map(Name::as_str))
        })?;
        let (parameters, mut qubits) = gate.arity();
        for (modifier, count) in &application.modifiers {
            if matches!(modifier, Modifier::Control | Modifier::NegativeControl) {
                let count = count.as_ref().map_or(Ok(1), |it| natural(it, &Values::default()))?;
                qubits = qubits.saturating_add(count);
            }
        }
        let counts = [
            (parameters, application.arguments.len(), "parameters"),
            (qubits, application.operands.len(), "qubits"),
        ];
        match counts.into_iter().find(|(wanted, given, _)| wanted != given) {
            Some((wanted, given, what)) => refusal(
                text!["the number of ", what, " of `", name, "` is ", wanted, ", not ", given],
                *span,
            ),
            None => Ok(gate.clone()),
        }
    }

    pub(super) fn apply(
        &mut self,
        gate: &GateMeaning,
        application: &Application,
        values: &Values,
        qubits: &[usize],
        depth: u64,
        placed: &mut Vec<PlacedPrimitive>,
    ) -> Imported<()> {
        self.budget.allow(Limit::Nesting, depth)?;
        self.count(1)?;
        if qubits.iter().collect::<FxHashSet<_>>().len() < qubits.len() {
            let name = &application.gate.value;
            return Err(Diagnostic::input(text!["`", name, "` is given one qubit twice"]));
        }
        let angles = application.arguments.iter().map(|own| evaluated(own, values));
        let angles = angles.collect::<Result<Vec<_>, _>>()?;
        if angles.iter().any(|angle| !angle.to_float().is_finite()) {
            return Err(Diagnostic::input("an angle here is no finite number"));
        }
        let is_too_wide = |angle: &Angle| {
            !matches!(angle, Angle::TimesPi(_)) && angle.to_float().abs() > MAX_ANGLE
        };
        if matches!(gate, GateMeaning::Primitive(_)) && angles.iter().any(is_too_wide) {
            return Err(Diagnostic::input("an angle here is of more than a million radians")
                .note("its remainder modulo 2π would be inaccurate"));
        }
        let (mut controls, targets) = qubits.split_at(qubits.len() - gate.arity().1);
        let mut own = Vec::new();
        match gate {
            GateMeaning::Primitive(primitive) => {
                let (is_inverse, controls, targets) = (false, Vec::new(), targets.to_vec());
                own.push(PlacedPrimitive { primitive, angles, is_inverse, controls, targets });
            }
            GateMeaning::Defined(definition) => {
                let values = definition.parameters.iter().cloned().zip(angles).collect();
                let wires: FxHashMap<_, _> = definition.qubits.iter().zip(targets).collect();
                for (inner, application) in &definition.body {
                    let operands =
                        application.operands.iter().filter_map(|it| wires.get(&it.register.value));
                    let qubits: Vec<_> = operands.map(|wire| **wire).collect();
                    deep(|| self.apply(inner, application, &values, &qubits, depth + 1, &mut own))?;
                }
            }
        }
        for (modifier, argument) in application.modifiers.iter().rev() {
            let number = argument.as_ref().map_or(Ok(1), |own| whole(own, values))?;
            let times = usize::try_from(number.unsigned_abs()).unwrap_or(usize::MAX);
            if *modifier == Modifier::Inverse || number < 0 {
                own.reverse();
                own.iter_mut().for_each(|gate| gate.is_inverse ^= true);
            }
            match modifier {
                Modifier::Inverse => {}
                Modifier::Power => {
                    self.count(own.len().saturating_mul(times))?;
                    own = own.iter().cycle().take(own.len() * times).cloned().collect();
                }
                Modifier::Control | Modifier::NegativeControl => {
                    let added;
                    (controls, added) = controls.split_at(controls.len().saturating_sub(times));
                    own.iter_mut()
                        .for_each(|gate| drop(gate.controls.splice(..0, added.iter().copied())));
                    let negative = added.iter().filter(|_| *modifier == Modifier::NegativeControl);
                    let flips = negative.map(|wire| PlacedPrimitive::new(&NOT, &[], *wire));
                    own = flips.clone().chain(own).chain(flips).collect();
                }
            }
        }
        placed.extend(own);
        Ok(())
    }
}
