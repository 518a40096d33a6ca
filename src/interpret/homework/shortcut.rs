//! The ways to pass a check without doing the exercise. A sheet may allow each.

use rustc_hash::FxHashSet;

use crate::base::limit::Limit;
use crate::interpret::env::StatementEnv;
use crate::kernel::sx::types::signature;
use crate::lang::calculus::Form;
use crate::lang::proof::Query;
use crate::lang::term::{Basis, Kind, Spelling, Term};
use crate::reduce::eval::{self, Value};
use crate::render::quoted;

/// The most terms that are evaluated in a look at one answer, and the work that each may take.
const MOST_PROBES: usize = 256;
const BRIEF: u64 = 50_000;
/// A function is tried on every basis state of up to so many qubits.
const WIDEST_DOMAIN: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortcut {
    /// `auto` or `hint` in a proof.
    Auto,
    /// ↯ has every type.
    Error,
    /// The zero vector, or the function that gives nothing else.
    Zero,
    /// The zero vector as a part, where only types are checked.
    ZeroInside,
    Approximation,
    /// The answer is put into the checks without brackets, so it may be part of a statement.
    Clause,
    /// A `refute` that rests on a search that gave up. No sheet can allow it.
    SearchGaveUp,
}

/// What a sheet allows by doing so in its own solution.
pub const BY_EXAMPLE: [Shortcut; 4] =
    [Shortcut::Error, Shortcut::Zero, Shortcut::ZeroInside, Shortcut::Approximation];

const WORDS: [(&str, &[Shortcut]); 6] = [
    ("auto", &[Shortcut::Auto]),
    ("error", &[Shortcut::Error]),
    ("zero", &[Shortcut::Zero, Shortcut::ZeroInside]),
    ("null", &[Shortcut::Zero, Shortcut::ZeroInside]),
    ("approx", &[Shortcut::Approximation]),
    ("clause", &[Shortcut::Clause]),
];

impl Shortcut {
    /// What a word after `allow:` allows.
    pub fn named(word: &str) -> Option<&'static [Shortcut]> {
        WORDS.iter().find(|(own, _)| *own == word).map(|(_, shortcuts)| *shortcuts)
    }

    pub fn word(self) -> Option<&'static str> {
        WORDS.iter().find(|(_, shortcuts)| shortcuts.first() == Some(&self)).map(|(word, _)| *word)
    }

    pub fn listed() -> String {
        quoted(WORDS.map(|(word, _)| word))
    }

    pub fn objection(self) -> &'static str {
        match self {
            Shortcut::Auto => "`auto` and `hint` are not allowed here; name each rule",
            Shortcut::Error => "`error` has every type, so an answer may not be it or lead to it",
            Shortcut::Zero => "the answer gives only the zero vector",
            Shortcut::ZeroInside => "the answer holds the zero vector only to get a type",
            Shortcut::Approximation => "the answer is approximate, and an exact one is wanted",
            Shortcut::Clause => "the answer must be one term, type or scalar",
            Shortcut::SearchGaveUp => {
                "a check passes only because a search gave up, so nothing is shown"
            }
        }
    }
}

/// Looks for ↯ and 𝟎 in what an answer gives.
pub struct Probe {
    env: StatementEnv,
    evaluations: usize,
    pub found: Vec<Shortcut>,
}

impl Probe {
    pub fn new(env: &StatementEnv) -> Probe {
        let mut env = env.clone();
        let limits = [Limit::Steps, Limit::Summands, Limit::Rewriting, Limit::Search];
        env.budget = env.budget.capped(&limits, BRIEF);
        Probe { env, evaluations: 0, found: Vec::new() }
    }

    /// The term as a whole.
    pub fn whole(&mut self, term: &Term) {
        if self.gives_only_zero(term) {
            self.found.push(Shortcut::Zero);
        }
    }

    /// Each of its parts, and those of the names in it.
    pub fn parts(&mut self, term: &Term) {
        let (mut pending, mut seen) = (vec![term.clone()], FxHashSet::default());
        // Under a λ, an algebraic term shows its zeros only once it is reduced.
        if !self.env.calculus().has(Form::Quantum) {
            let values = self.values(term);
            pending.extend(values.iter().filter_map(|value| value.term(&self.env.budget).ok()));
        }
        let roots = pending.clone();
        while let Some(part) = pending.pop() {
            if !seen.insert(part.identity()) {
                continue;
            }
            let is_zero = match part.kind() {
                Kind::Error => {
                    self.found.push(Shortcut::Error);
                    false
                }
                Kind::Zero => true,
                Kind::Scale(scalar, _) => scalar.is_zero(),
                Kind::Sum(..) | Kind::Apply(..) | Kind::Prefix(..) | Kind::Lambda(..) => {
                    part.is_closed() && self.gives_only_zero(&part)
                }
                // The zeros in the expansion of a matrix are none of the student's.
                Kind::Defined(own) if !matches!(own.spelling(), Spelling::Name(_)) => {
                    self.gives_only_zero(&part)
                }
                Kind::Defined(own) => {
                    pending.push(own.body().clone());
                    false
                }
                _ => false,
            };
            if is_zero {
                self.found.push(Shortcut::ZeroInside);
            }
            if !matches!(part.kind(), Kind::Defined(_)) {
                pending.extend(part.children().into_iter().cloned());
            }
        }
        // They kept every node alive, so that no identity was used twice.
        drop(roots);
    }

    /// Whether it is the zero vector, or a function that sends each basis state there. It notes ↯ on
    /// the way.
    fn gives_only_zero(&mut self, term: &Term) -> bool {
        let Some(inputs) = self.basis_states(term) else {
            let values = self.values(term);
            let zeros = values.iter().filter(|value| self.is_zero(value)).count();
            return zeros > 0 && zeros == values.len();
        };
        let images = inputs.into_iter().map(|input| Term::apply(term.clone(), input));
        // Every image is looked at, since any may be ↯.
        images.filter(|image| !self.gives_only_zero(image)).count() == 0
    }

    /// None unless it is a function on a few qubits.
    fn basis_states(&self, function: &Term) -> Option<Vec<Term>> {
        if !self.env.calculus().has(Form::Quantum) || self.evaluations >= MOST_PROBES {
            return None;
        }
        let checked = self.env.derive(&Query::new(function.clone(), None)).ok()?;
        let width = signature(&checked.typing().ty)?.0.qubits();
        let kets = Basis::computational().kets().map(Term::ket);
        let state =
            |bits: usize| Term::tensor_of((0..width).map(|at| kets[bits >> at & 1].clone()));
        (width <= WIDEST_DOMAIN).then(|| (0..1 << width).filter_map(state).collect())
    }

    /// None where the term has no type, or needs too much work.
    fn values(&mut self, term: &Term) -> Vec<Value> {
        self.evaluations += 1;
        let env = &self.env;
        let is_affordable = self.evaluations <= MOST_PROBES;
        let subject = is_affordable.then(|| env.reducible(Query::new(term.clone(), None)).ok());
        let run = |term: &Term| eval::distribution(term, env.rules(), &env.budget).ok();
        let runs = subject.flatten().and_then(|subject| run(&subject.term));
        runs.into_iter().flatten().map(|run| run.value).collect()
    }

    fn is_zero(&mut self, value: &Value) -> bool {
        if let Ok((amplitudes, _)) = value.amplitudes(1, &self.env.budget) {
            return amplitudes.is_empty();
        }
        let Ok(term) = value.term(&self.env.budget) else { return false };
        let mut body = term.bare();
        while let Kind::Lambda(_, inner) = body.kind() {
            body = inner.bare();
        }
        if matches!(body.kind(), Kind::Error) {
            self.found.push(Shortcut::Error);
        }
        body.summands().iter().all(|summand| match summand.kind() {
            Kind::Scale(scalar, _) => scalar.is_zero(),
            other => matches!(other, Kind::Zero),
        })
    }
}
