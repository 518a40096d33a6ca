//! Instructions carried out as far as they can be without a state: registers become wires, loops are
//! unrolled, and defined gates become primitives.

mod expansion;
mod values;

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::angle::Angle;
use super::condition::{self, BitCondition, BitOperand, ConditionItem, Conjunction};
use super::gates::{PRIMITIVES, PlacedPrimitive, Primitive};
use super::tree::{
    AngleFormula, Application, FormulaItem, QasmBlock, QasmStatement, Wires, WrittenOperand,
};
use super::{Imported, refusal};
use crate::base::limit::{Budget, Limit};
use crate::base::stack::deep;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::term::{Name, Span};
use crate::syntax::Located;
use values::{Values, natural, whole};

pub enum CircuitOperation {
    Gate(PlacedPrimitive),
    Measure {
        qubit: usize,
        bit: Option<usize>,
    },
    Reset(usize),
    /// What follows, up to `Else`, happens where an odd number of these hold.
    If(Vec<Conjunction>),
    Else,
    EndIf,
}

#[derive(Clone)]
enum GateMeaning {
    Primitive(&'static Primitive),
    Defined(Rc<GateDefinition>),
}

struct GateDefinition {
    parameters: Vec<Name>,
    qubits: Vec<Name>,
    /// Each with the gate that its name meant then.
    body: Vec<(GateMeaning, Application)>,
}

pub struct QasmProgram<'a> {
    pub budget: &'a Budget,
    gates: FxHashMap<Name, GateMeaning>,
    /// The file's own. It may define a gate of the library again, but not one of these.
    defined: FxHashSet<Name>,
    /// Whether each is quantum, and its wires.
    registers: FxHashMap<Name, (bool, Range<usize>)>,
    pub qubits: usize,
    pub bits: usize,
    pub operations: Vec<CircuitOperation>,
    /// The gates and rounds of loops so far.
    work: u64,
}

impl<'a> QasmProgram<'a> {
    pub fn new(budget: &'a Budget) -> QasmProgram<'a> {
        let gates =
            PRIMITIVES.iter().map(|own| (own.name.into(), GateMeaning::Primitive(own))).collect();
        let (defined, registers, qubits, bits, operations, work) = Default::default();
        QasmProgram { budget, gates, defined, registers, qubits, bits, operations, work }
    }

    /// With the gates so far as its library.
    pub fn under(self, budget: &Budget) -> QasmProgram<'_> {
        QasmProgram { gates: self.gates, ..QasmProgram::new(budget) }
    }

    /// One instruction of a file, which is no `include`.
    pub fn declare_or_run(&mut self, instruction: &Located<QasmStatement>) -> Imported<()> {
        let place = instruction.span;
        match &instruction.value {
            QasmStatement::Register { name, size, is_quantum } => {
                self.register(name, size.as_ref(), *is_quantum)
            }
            QasmStatement::Define { name, .. } if !self.defined.insert(name.clone()) => {
                refusal(text!["the gate `", name, "` is defined already"], place)
            }
            QasmStatement::Define { name, parameters, qubits, body } => {
                let (parameters, qubits) = (parameters.clone(), qubits.clone());
                let mut definition = GateDefinition { parameters, qubits, body: Vec::new() };
                self.define(&mut definition, body).map_err(|error| error.located(place))?;
                self.gates.insert(name.clone(), GateMeaning::Defined(definition.into()));
                Ok(())
            }
            _ => self.run(instruction, &Values::default()),
        }
        .map_err(|error| error.located(place))
    }

    fn register(
        &mut self,
        name: &Name,
        size: Option<&AngleFormula>,
        is_quantum: bool,
    ) -> Imported<()> {
        let size = size.map_or(Ok(1), |size| natural(size, &Values::default()))?;
        if self.registers.contains_key(name) {
            return Err(Diagnostic::input(text!["the register `", name, "` is declared already"]));
        }
        let count = if is_quantum { &mut self.qubits } else { &mut self.bits };
        self.budget.allow(Limit::Qubits, (*count as u64).saturating_add(size as u64))?;
        self.registers.insert(name.clone(), (is_quantum, *count..*count + size));
        *count += size;
        Ok(())
    }

    fn run(&mut self, instruction: &Located<QasmStatement>, values: &Values) -> Imported<()> {
        let place = instruction.span;
        match &instruction.value {
            QasmStatement::Apply(application) => {
                let gate = self.gate(application)?;
                let operands = application.operands.iter().map(|own| (own, true));
                for qubits in self.broadcast(operands, values, place)? {
                    let mut placed = Vec::new();
                    // A place within a definition may be in another file.
                    let applied = self.apply(&gate, application, values, &qubits, 0, &mut placed);
                    applied.map_err(|error| error.unplaced().located(place))?;
                    self.operations.extend(placed.into_iter().map(CircuitOperation::Gate));
                }
            }
            QasmStatement::Measure { qubits, bits } => {
                let operands =
                    [(qubits, true)].into_iter().chain(bits.iter().map(|own| (own, false)));
                let pairs = self.broadcast(operands, values, place)?;
                if pairs.windows(2).any(|two| two[0].iter().zip(&two[1]).any(|(a, b)| a == b)) {
                    return refusal("a measurement needs as many bits as qubits", place);
                }
                let measure = |pair: Vec<usize>| CircuitOperation::Measure {
                    qubit: pair[0],
                    bit: pair.get(1).copied(),
                };
                self.operations.extend(pairs.into_iter().map(measure));
            }
            QasmStatement::Reset(qubits) => {
                let qubits = self.wires(qubits, true, values)?;
                self.operations.extend(qubits.map(CircuitOperation::Reset));
            }
            QasmStatement::Barrier(all) => {
                all.iter().try_for_each(|own| self.wires(own, true, values).map(drop))?
            }
            QasmStatement::If { condition, then, otherwise } => {
                let conjunctions = self.condition(condition, values)?;
                self.count(conjunctions.len())?;
                self.operations.push(CircuitOperation::If(conjunctions));
                self.run_all(then, values)?;
                self.operations.push(CircuitOperation::Else);
                self.run_all(otherwise, values)?;
                self.operations.push(CircuitOperation::EndIf);
            }
            QasmStatement::For { name, ranges, body } => {
                for range in ranges {
                    let [first, step, last] = range.each_ref().map(|own| whole(own, values));
                    let (mut next, step, last, mut values) =
                        (Some(first?), step?, last?, values.clone());
                    while let Some(index) =
                        next.filter(|it| if step < 0 { *it >= last } else { *it <= last })
                    {
                        self.count(1)?;
                        values.insert(name.clone(), Angle::whole(index));
                        self.run_all(body, &values)?;
                        next = index.checked_add(step);
                    }
                }
            }
            _ => return refusal("this may not stand in a block", place),
        }
        self.budget.allow(Limit::Gates, self.operations.len() as u64)?;
        self.count(0)
    }

    fn condition(
        &mut self,
        written: &Located<BitCondition<WrittenOperand>>,
        values: &Values,
    ) -> Imported<Vec<Conjunction>> {
        let mut operand = |own: &WrittenOperand| match own {
            WrittenOperand::Number(number) => whole(number, values).map(BitOperand::Number),
            WrittenOperand::Name(Wires { register: name, index: None })
                if values.contains_key(&name.value)
                    || matches!(name.value.as_str(), "true" | "false") =>
            {
                let value = vec![FormulaItem::Name(name.clone())];
                whole(&Located { value, span: name.span }, values).map(BitOperand::Number)
            }
            WrittenOperand::Name(bits) => self.wires(bits, false, values).map(BitOperand::Bits),
        };
        let item = |item: &ConditionItem<WrittenOperand>| {
            Ok(match item {
                ConditionItem::Operand(own) => ConditionItem::Operand(operand(own)?),
                ConditionItem::Not => ConditionItem::Not,
                ConditionItem::Complement => ConditionItem::Complement,
                ConditionItem::Binary(operator) => ConditionItem::Binary(operator),
            })
        };
        let items = written.value.iter().map(item).collect::<Result<Vec<_>, Diagnostic>>()?;
        self.count(items.len())?;
        condition::conjunctions(&items).ok_or_else(|| {
            let message = text!["this condition reads more than ", condition::MOST_BITS, " bits"];
            let help = "only `==` and `!=` between a register and a number take more";
            Diagnostic::input(message).label(written.span, "").help(help)
        })
    }

    fn run_all(&mut self, block: &QasmBlock, values: &Values) -> Imported<()> {
        deep(|| block.iter().try_for_each(|instruction| self.run(instruction, values)))
    }

    fn count(&mut self, more: usize) -> Imported<()> {
        self.work = self.work.saturating_add(more as u64);
        Ok(self.budget.allow(Limit::Gates, self.work)?)
    }

    fn wires(
        &mut self,
        wires: &Wires,
        is_quantum: bool,
        values: &Values,
    ) -> Imported<Range<usize>> {
        let Located { value: name, span } = &wires.register;
        let physical =
            name.as_str().strip_prefix('$').and_then(|number| number.parse::<u16>().ok());
        if let Some(number) =
            physical.filter(|_| is_quantum && self.registers.values().all(|own| !own.0))
        {
            self.qubits = self.qubits.max(usize::from(number) + 1);
            self.budget.allow(Limit::Qubits, self.qubits as u64)?;
            return Ok(number.into()..usize::from(number) + 1);
        }
        let Some((_, all)) = self.registers.get(name).filter(|own| own.0 == is_quantum) else {
            let kind = if is_quantum { "qubits" } else { "bits" };
            return refusal(text!["there is no register of ", kind, " called `", name, "`"], *span);
        };
        let Some(index) = &wires.index else { return Ok(all.clone()) };
        match all.clone().nth(natural(index, values)?) {
            Some(wire) => Ok(wire..wire + 1),
            None => refusal(
                text!["`", name, "` has ", all.len(), " places, counted from 0"],
                index.span,
            ),
        }
    }

    /// The wires for each use of an instruction: a whole register gives one wire to each.
    fn broadcast<'w>(
        &mut self,
        operands: impl Iterator<Item = (&'w Wires, bool)>,
        values: &Values,
        place: Span,
    ) -> Imported<Vec<Vec<usize>>> {
        let all = operands.map(|(own, is_quantum)| self.wires(own, is_quantum, values));
        let all = all.collect::<Result<Vec<_>, _>>()?;
        let uses = all.iter().map(Range::len).find(|size| *size != 1).unwrap_or(1);
        if all.iter().any(|own| own.len() != 1 && own.len() != uses) {
            return refusal("these registers differ in size", place);
        }
        Ok((0..uses).map(|at| all.iter().map(|own| own.start + at % own.len()).collect()).collect())
    }
}
