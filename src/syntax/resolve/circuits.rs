//! `circuit(n) { … }`, with its loops and ranges.

use std::ops::RangeInclusive;

use super::Resolver;
use super::fault::ResolveFault;
use super::misuse::Misuse;
use crate::base::limit::Limit;
use crate::base::stack::deep;
use crate::lang::diagnostic::text;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Gate, Name, Span, Term};
use crate::syntax::tree::{CircuitLine, Places, Syntax, Tree};

/// A circuit as far as it has been read.
#[derive(Default)]
struct Unrolled {
    /// None where it has a mistake, or depends on a parameter that has no value.
    width: Option<usize>,
    gates: Vec<(Gate, Vec<usize>)>,
    size: u64,
}

impl Resolver<'_> {
    pub(super) fn circuit(&mut self, [width, block]: &[Tree; 2], span: Span) -> Option<Term> {
        let mut circuit = Unrolled { width: self.count(width), gates: Vec::new(), size: 0 };
        self.unroll(block, &mut circuit)?;
        let written = self.quotation(block, span);
        let gate = self.expansions.expander.circuit(circuit.width?, &circuit.gates, written);
        self.finished(gate, span)
    }

    fn unroll(&mut self, block: &Tree, circuit: &mut Unrolled) -> Option<()> {
        let Syntax::Block(instructions) = &block.node else { return None };
        let unrolled = self.each(instructions, |own, instruction| match instruction {
            CircuitLine::Mistake => None,
            CircuitLine::On { gate, places } => own.place(gate, places, circuit),
            CircuitLine::For { variable, first, last, body } => {
                let (variable, range) = (own.name(*variable), own.range(first, last));
                let span = first.span.to(last.span);
                own.repeat(&variable, range, span, body, circuit)
            }
        });
        unrolled.map(drop)
    }

    fn repeat(
        &mut self,
        variable: &Name,
        range: Option<RangeInclusive<i64>>,
        span: Span,
        body: &Tree,
        circuit: &mut Unrolled,
    ) -> Option<()> {
        let round = |own: &mut Self, value: Option<Scalar>, circuit: &mut Unrolled| {
            let parameter = (variable.clone(), value);
            deep(|| own.with_parameters([parameter], |own| own.unroll(body, circuit)))
        };
        let Some(mut range) = range else { return round(self, None, circuit).and(None) };
        if range.is_empty() && !self.is_instance {
            let outer = std::mem::replace(&mut self.is_skipping, true);
            round(self, None, &mut Unrolled::default());
            self.is_skipping = outer;
        }
        self.count_rounds((range.end() + 1 - range.start()).max(0) as u64, span)?;
        range.try_for_each(|value| {
            let before = self.problems.len();
            let done = round(self, Some(Scalar::integer(value)), circuit);
            for problem in self.problems[before..].iter_mut().filter(|own| own.notes.len() < 3) {
                problem.notes.push(text!["here `", variable, "` is ", value.to_string()]);
            }
            done
        })
    }

    /// `gate on places`. A gate of one qubit goes on each qubit of a range.
    fn place(&mut self, tree: &Tree, written: &[Places], circuit: &mut Unrolled) -> Option<()> {
        let gate = self.square(tree);
        let runs = self.each(written, |own, places| own.places(places, circuit.width));
        let (gate, runs, width) = (gate?, runs?, circuit.width?);
        let span = written.first()?.span().to(written.last()?.span());
        let mut places = Vec::new();
        for (run, written) in runs.into_iter().zip(written) {
            if let Some(twice) = places.iter().find(|place| run.contains(place)) {
                return self.fail(written.span(), ResolveFault::PlaceTwice(*twice));
            }
            places.extend(run);
        }
        let is_each = gate.width() == 1 && matches!(written, [Places { last: Some(_), .. }]);
        if !is_each && places.len() != gate.width() {
            let misuse =
                Misuse::Width { wanted: gate.width(), given: places.len(), gate: tree.span };
            return self.misuse(span, misuse);
        }
        for places in places.chunks(gate.width()) {
            self.count_rounds(1, span)?;
            self.expand(4 * width as u64, span)?;
            circuit.size = circuit.size.saturating_add(gate.term.size());
            self.allow(Limit::Size, circuit.size, span)?;
            circuit.gates.push((gate.clone(), places.to_vec()));
        }
        Some(())
    }

    fn places(&mut self, places: &Places, width: Option<usize>) -> Option<RangeInclusive<usize>> {
        let range = match &places.last {
            Some(last) => self.range(&places.first, last)?,
            None => self.count(&places.first).map(|place| place as i64..=place as i64)?,
        };
        let (width, (first, last)) = (width?, range.into_inner());
        match [first, last].into_iter().find(|place| !(1..=width as i64).contains(place)) {
            _ if first > last => Some(RangeInclusive::new(1, 0)),
            Some(place) => self.misuse(places.span(), Misuse::Outside { place, width }),
            None => Some(first as usize..=last as usize),
        }
    }

    /// The whole numbers between two real ones, so that `1..n/2` ends at the middle for an odd `n`.
    fn range(&mut self, first: &Tree, last: &Tree) -> Option<RangeInclusive<i64>> {
        let (first, last) = self.bound(first).zip(self.bound(last))?;
        Some(first.ceil() as i64..=last.floor() as i64)
    }

    fn bound(&mut self, tree: &Tree) -> Option<f64> {
        // Floating point holds every whole number up to here, and rounds no other onto one.
        const LARGEST: f64 = 1e15;
        let scalar = self.scalar(tree)?;
        let value = scalar.to_complex().filter(|_| scalar.is_exact() && scalar.is_real());
        let is_sure = |value: &f64| {
            value.abs() <= LARGEST
                && (value.fract() != 0.0 || scalar == Scalar::integer(*value as i64))
        };
        value
            .map(|value| value.re)
            .filter(is_sure)
            .or_else(|| self.misuse(tree.span, Misuse::Bound))
    }
}
