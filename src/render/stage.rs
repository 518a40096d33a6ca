//! The stages of a trace.

use super::notation::Printer;
use crate::lang::term::{Kind, Spelling};
use crate::reduce::trace::{Callee, Granularity, Heading, Stage, Trace};
use crate::render::markup::{Atom, Tone};
use crate::render::sign::{self, Sign};
use crate::render::wording::counted;

const STEPS: &Sign =
    &Sign { unicode: "→*", ascii: "-->*", latex: r"\longrightarrow^{*}", typst: "⟶^*" };

impl Printer<'_> {
    /// `βb →`, or `CNOT on 1, 2 (26) →*`
    pub fn heading(&mut self, stage: &Stage) {
        match &stage.heading {
            Heading::Rule(rule) => return self.arrow(rule, stage.unfolds.as_ref()),
            Heading::Call(callee) => self.toned(Tone::Heading, |printer| printer.callee(callee)),
            Heading::Between(Some(callee)) => {
                self.put_in(Tone::Faint, Atom::Word("in".into()));
                self.space();
                self.toned(Tone::Faint, |printer| printer.callee(callee));
            }
            Heading::Between(None) => {}
        }
        if !matches!(stage.heading, Heading::Between(None)) {
            self.space();
        }
        self.put_in(Tone::Faint, Atom::Word(format!("({})", stage.moves.len())));
        self.space();
        self.put(STEPS);
    }

    /// `H`, or `CNOT on 1, 2`
    pub fn callee(&mut self, callee: &Callee) {
        self.gate(callee);
        for (position, place) in callee.places().iter().enumerate() {
            if position == 0 {
                self.space();
                self.put(Atom::Word("on".into()));
            } else {
                self.put(sign::COMMA);
            }
            self.space();
            self.put(Atom::Digits(place.to_string()));
        }
    }

    /// A call keeps its name even where a later definition hides it.
    pub fn gate(&mut self, callee: &Callee) {
        if let Kind::Defined(definition) = callee.gate().kind()
            && let Spelling::Name(name) = definition.spelling()
        {
            return self.put(Atom::Name(name.clone()));
        }
        self.term(callee.gate());
    }

    /// The term that a trace starts from.
    pub fn first_term(&mut self, trace: &Trace) {
        self.term_before(trace, 0);
        trace.ty.iter().for_each(|ty| self.has_type(ty));
    }

    /// The term before the move at a position, with the redex of that move marked.
    fn term_before(&mut self, trace: &Trace, position: usize) {
        let next = trace.moves.get(position).filter(|_| trace.granularity != Granularity::Calls);
        self.marked(trace.before(position), next.map(|next| next.redex.as_slice()));
    }

    /// The term after a stage.
    pub fn arrival(&mut self, trace: &Trace, stage: &Stage) {
        self.term_before(trace, stage.moves.end);
        let has_changed = trace.moves[stage.moves.clone()].iter().any(|made| made.chain.is_some());
        let ty = trace.last(stage).ty.iter().filter(|_| trace.ty.is_some() || has_changed);
        ty.for_each(|ty| self.has_type(ty));
        self.aside(trace, stage);
    }

    /// What is said after the term of a stage: the chance of a measurement, and what was hidden.
    pub fn aside(&mut self, trace: &Trace, stage: &Stage) {
        let chances = trace.moves[stage.moves.clone()].iter().map(|made| made.probability.clone());
        self.probability(chances.flatten().reduce(|one, other| one * other).as_ref());
        if matches!(stage.heading, Heading::Rule(_)) && stage.hidden() > 0 {
            let hidden = counted(stage.hidden(), "hidden step");
            self.remark(|printer| printer.words(&format!("after {hidden}")));
        }
    }
}
