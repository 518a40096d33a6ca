//! Matching the left side of a written rule, up to the order of sums and the grouping of tensors.
//!
//! In a sum, a letter stands for one summand, for summands that are bracketed together, or for all
//! that the other patterns leave. Every other split is reached by regrouping the sum first.

use std::ops::Range;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::operands::{OperandRun, Operands};
use super::subterm::Subterm;
use crate::base::limit::{Budget, Limit, Stop};
use crate::base::stack::deep;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Binder, Kind, Path, Term};
use crate::syntax::rule::{LeftSide, Pattern, ScalarPattern};

/// What the letters stand for. While goals are left, it is only the start of a match.
#[derive(Clone)]
pub struct Match<'t> {
    /// Each under the binders that stand above its letter.
    pub terms: Vec<Option<Term>>,
    pub scalars: Vec<Option<Scalar>>,
    /// The binders of the left side, each with the one that it met.
    pub binders: Vec<(&'t Binder, &'t Binder)>,
    /// The way into the first name that had to be looked into.
    pub opened: Option<Path>,
    pub extent: Extent,
    goals: Vec<Fitting<'t>>,
}

/// How much of the subterm the redex is.
#[derive(Clone)]
pub enum Extent {
    Whole,
    Summands(Vec<Path>),
    /// All but these factors.
    Between {
        before: Vec<Term>,
        after: Vec<Term>,
    },
}

/// What is still to be matched.
#[derive(Clone)]
enum Fitting<'t> {
    Term(&'t Pattern, Subterm<'t>),
    Summands(PartialMatch<'t>, Vec<usize>),
    /// The factors in the range have been matched.
    Factors(PartialMatch<'t>, Range<usize>),
}

#[derive(Clone)]
struct PartialMatch<'t> {
    /// Those that are left.
    patterns: Vec<&'t Pattern>,
    operands: Rc<Operands<'t>>,
    /// The outermost sum or tensor of a left side may be only a part of the one that it meets.
    is_outermost: bool,
}

/// Every match at one subterm, by backtracking.
pub struct Matches<'t, 'b> {
    left: &'t LeftSide,
    budget: &'b Budget,
    /// The next to go on with is the last.
    pending: Vec<Match<'t>>,
    work: u64,
}

impl<'t> Iterator for Matches<'t, '_> {
    type Item = Result<Match<'t>, Stop>;

    fn next(&mut self) -> Option<Self::Item> {
        while let Some(mut partial) = self.pending.pop() {
            // The letters of a sum come last, since other goals may yet say what they stand for.
            let is_guess = |goal: &Fitting| match goal {
                Fitting::Summands(row, _) => {
                    !row.patterns.is_empty()
                        && row.patterns.iter().all(|own| partial.is_unknown(own))
                }
                _ => false,
            };
            let sure = partial.goals.iter().rposition(|goal| !is_guess(goal));
            let Some(next) = sure.or(partial.goals.len().checked_sub(1)) else {
                return Some(Ok(partial));
            };
            let ways = match partial.goals.remove(next) {
                Fitting::Term(pattern, place) => self.term(partial, pattern, place),
                Fitting::Summands(row, taken) => self.summands(partial, row, taken),
                Fitting::Factors(row, matched) => self.factors(partial, row, matched),
            };
            self.work += 1 + ways.len() as u64;
            if let Err(stop) = self.budget.allow(Limit::Rewriting, self.work) {
                self.pending.clear();
                return Some(Err(stop));
            }
            self.pending.extend(ways.into_iter().rev());
        }
        None
    }
}

impl<'t, 'b> Matches<'t, 'b> {
    pub fn new(left: &'t LeftSide, redex: &'t Term, budget: &'b Budget) -> Self {
        let start = Match {
            terms: vec![None; left.terms.len()],
            scalars: vec![None; left.scalars.len()],
            binders: Vec::new(),
            opened: None,
            extent: Extent::Whole,
            goals: vec![Fitting::Term(&left.pattern, Subterm::top(redex))],
        };
        Matches { left, budget, pending: vec![start], work: 0 }
    }

    fn term(
        &mut self,
        mut partial: Match<'t>,
        pattern: &'t Pattern,
        place: Subterm<'t>,
    ) -> Vec<Match<'t>> {
        if let Pattern::Letter { .. } | Pattern::Exactly(_) = pattern {
            return Vec::from_iter(self.bound(partial, pattern, place.term));
        }
        let is_name = matches!(place.term.unascribed().kind(), Kind::Defined(_));
        let place = place.bare();
        let row = |patterns: &'t [Pattern]| PartialMatch {
            patterns: patterns.iter().collect(),
            operands: Rc::new(Operands::at(&place)),
            is_outermost: std::ptr::eq(pattern, &self.left.pattern),
        };
        let goals = match (pattern, place.term.kind()) {
            (Pattern::Scale(own, inner), Kind::Scale(scalar, scaled))
                if partial.scales(own, scalar) =>
            {
                vec![Fitting::Term(inner, place.child(0, scaled))]
            }
            (Pattern::Sum(patterns), Kind::Sum(..)) => {
                vec![Fitting::Summands(row(patterns), Vec::new())]
            }
            (Pattern::Tensor(patterns), Kind::Tensor(..)) => {
                vec![Fitting::Factors(row(patterns), 0..0)]
            }
            (Pattern::Form(form, patterns), _) if partial.has_form(form, place.term) => {
                let children = (0..).zip(place.term.children()).zip(patterns);
                children
                    .map(|((at, child), own)| Fitting::Term(own, place.child(at, child)))
                    .collect()
            }
            _ => return Vec::new(),
        };
        if is_name {
            partial.opened.get_or_insert_with(|| place.path());
        }
        if let [Fitting::Summands(row, _) | Fitting::Factors(row, _)] = &goals[..] {
            self.work += row.operands.singles.len() as u64;
        }
        // Each stretch of factors is met once: at the ⊗ whose two halves it reaches into.
        if let [Fitting::Factors(row, _)] = &goals[..]
            && row.is_outermost
        {
            let starts = row.operands.stretches[1].range.clone();
            return starts.map(|at| partial.and([Fitting::Factors(row.clone(), at..at)])).collect();
        }
        partial.goals.extend(goals.into_iter().rev());
        vec![partial]
    }

    /// The match in which a letter or a fixed term stands for this term, if it can.
    fn bound(&self, mut partial: Match<'t>, pattern: &Pattern, term: &Term) -> Option<Match<'t>> {
        if let Some(known) = self.known(&partial, pattern) {
            return (known == *term).then_some(partial);
        }
        let Pattern::Letter { letter, depth } = pattern else { return None };
        let lowered = (self.left.terms[*letter].len()..*depth)
            .try_fold(term.clone(), |term, _| (!term.uses(0)).then(|| term.instantiated(&term)));
        partial.terms[*letter] = Some(lowered?);
        Some(partial)
    }

    fn known(&self, partial: &Match, pattern: &Pattern) -> Option<Term> {
        match pattern {
            Pattern::Exactly(term) => Some(term.clone()),
            Pattern::Letter { letter, depth } => {
                let deeper = depth - self.left.terms[*letter].len();
                partial.terms[*letter].as_ref().map(|term| term.shifted(deeper as u32))
            }
            _ => None,
        }
    }

    fn summands(
        &mut self,
        mut partial: Match<'t>,
        mut row: PartialMatch<'t>,
        mut taken: Vec<usize>,
    ) -> Vec<Match<'t>> {
        row.patterns.sort_by_key(|pattern| partial.is_unknown(pattern));
        let operands = &*row.operands;
        let Some((&first, patterns)) = row.patterns.split_first() else {
            return Vec::from_iter(partial.with_summands(&row, taken));
        };
        let rest = PartialMatch { patterns: patterns.to_vec(), ..row.clone() };
        if let Some(known) = self.known(&partial, first) {
            if self.take(&known, operands, &mut taken).is_none() {
                return Vec::new();
            }
            partial.goals.push(Fitting::Summands(rest, taken));
            return vec![partial];
        }
        self.work += (operands.singles.len() * (1 + taken.len())) as u64 / 8;
        let is_free = |range: &Range<usize>| is_free(operands, &taken, range);
        let is_first = |other: &Pattern| match (first, other) {
            (Pattern::Letter { letter, .. }, Pattern::Letter { letter: other, .. }) => {
                letter == other
            }
            _ => false,
        };
        if !row.is_outermost && row.patterns.iter().copied().all(is_first) {
            let share = partial.share(operands, is_free, row.patterns.len());
            taken.iter().for_each(|node| partial.see(&operands.stretches[*node]));
            return Vec::from_iter(share.and_then(|share| self.bound(partial, first, &share)));
        }
        let groups = (1..operands.stretches.len())
            .filter(|node| is_first(first) && operands.stretches[*node].range.len() > 1);
        let mut tried = FxHashSet::default();
        let nodes = operands.singles.iter().copied().chain(groups).filter(|node| {
            let stretch = &operands.stretches[*node];
            is_free(&stretch.range)
                && tried.insert((stretch.place.term.digest(), stretch.place.term))
        });
        let way = |node: usize| {
            let others = Fitting::Summands(rest.clone(), [&taken[..], &[node]].concat());
            partial.and([others, Fitting::Term(first, operands.stretches[node].place.clone())])
        };
        nodes.map(way).collect()
    }

    /// Takes a term out of a sum: whole where it is written so, and else summand by summand.
    fn take(&mut self, term: &Term, operands: &Operands, taken: &mut Vec<usize>) -> Option<()> {
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            self.work += 1 + taken.len() as u64;
            let mut equal = operands.equal_to(term).iter();
            match equal.find(|node| is_free(operands, taken, &operands.stretches[**node].range)) {
                Some(node) => taken.push(*node),
                None => {
                    let Kind::Sum(left, right) = term.bare().kind() else { return None };
                    pending.extend([left, right]);
                }
            }
            self.budget.allow(Limit::Rewriting, self.work).ok()?;
        }
        Some(())
    }

    fn factors(
        &mut self,
        partial: Match<'t>,
        row: PartialMatch<'t>,
        matched: Range<usize>,
    ) -> Vec<Match<'t>> {
        let operands = &*row.operands;
        let Some((&first, patterns)) = row.patterns.split_first() else {
            return Vec::from_iter(partial.with_factors(&row, matched));
        };
        let (start, count) = (matched.end, operands.singles.len());
        let room = count.saturating_sub(start + patterns.len());
        let rest = |length| {
            Fitting::Factors(
                PartialMatch { patterns: patterns.to_vec(), ..row.clone() },
                matched.start..start + length,
            )
        };
        let lengths = match (first, self.known(&partial, first)) {
            (_, Some(known)) => vec![known.factors().len()],
            (Pattern::Letter { .. }, _) if !patterns.is_empty() => (1..=room).collect(),
            (Pattern::Letter { .. }, _) if row.is_outermost => (1..=room).rev().collect(),
            (Pattern::Letter { .. }, _) => vec![room],
            _ => vec![1],
        };
        let mut ways = Vec::new();
        for length in lengths.into_iter().filter(|length| (1..=room).contains(length)) {
            self.work += count as u64 / 8;
            let mut way = partial.and([rest(length)]);
            let cover = operands.within(start..start + length);
            cover.iter().for_each(|stretch| way.see(stretch));
            match cover[..] {
                [only] => ways.push(way.and([Fitting::Term(first, only.place.clone())])),
                _ => ways.extend(
                    Term::tensor_of(terms(&cover)).and_then(|term| self.bound(way, first, &term)),
                ),
            }
        }
        ways
    }
}

impl<'t> Match<'t> {
    /// With more goals, of which the last is next.
    fn and(&self, goals: impl IntoIterator<Item = Fitting<'t>>) -> Match<'t> {
        let mut next = self.clone();
        next.goals.extend(goals);
        next
    }

    fn is_unknown(&self, pattern: &Pattern) -> bool {
        matches!(pattern, Pattern::Letter { letter, .. } if self.terms[*letter].is_none())
    }

    fn see(&mut self, stretch: &OperandRun) {
        if stretch.is_hidden {
            self.opened.get_or_insert_with(|| stretch.place.path());
        }
    }

    fn scales(
        &mut self,
        ScalarPattern { factor, letter }: &ScalarPattern,
        scalar: &Scalar,
    ) -> bool {
        match letter {
            None => factor == scalar,
            Some(letter) => scalar
                .divide(factor)
                .is_ok_and(|own| *self.scalars[*letter].get_or_insert_with(|| own.clone()) == own),
        }
    }

    fn has_form(&mut self, form: &'t Term, term: &'t Term) -> bool {
        if let (Kind::Lambda(own, _), Kind::Lambda(met, _)) = (form.kind(), term.kind()) {
            self.binders.push((own, met));
        }
        is_of_form(form, term)
    }

    /// The term of which the free summands are so many copies.
    fn share(
        &mut self,
        operands: &Operands<'t>,
        is_free: impl Fn(&Range<usize>) -> bool,
        copies: usize,
    ) -> Option<Term> {
        if copies == 1 {
            return terms(&operands.covering(is_free)).reduce(Term::sum);
        }
        let mut counts = IndexMap::<&Term, usize>::new();
        let singles = operands.singles.iter().map(|node| &operands.stretches[*node]);
        for stretch in singles.filter(|stretch| is_free(&stretch.range)) {
            self.see(stretch);
            *counts.entry(stretch.place.term).or_default() += 1;
        }
        let summands =
            counts.iter().flat_map(|(term, count)| vec![(*term).clone(); count / copies]);
        summands.reduce(Term::sum).filter(|_| counts.values().all(|count| count % copies == 0))
    }

    fn with_summands(mut self, row: &PartialMatch<'t>, mut taken: Vec<usize>) -> Option<Match<'t>> {
        taken.sort_unstable();
        let taken = taken.iter().map(|node| &row.operands.stretches[*node]);
        taken.clone().for_each(|stretch| self.see(stretch));
        let count: usize = taken.clone().map(|stretch| stretch.range.len()).sum();
        if row.is_outermost {
            self.extent = Extent::Summands(taken.map(|stretch| stretch.place.path()).collect());
        }
        (row.is_outermost || count == row.operands.singles.len()).then_some(self)
    }

    fn with_factors(mut self, row: &PartialMatch<'t>, matched: Range<usize>) -> Option<Match<'t>> {
        let (operands, count) = (&row.operands, row.operands.singles.len());
        if !row.is_outermost {
            return (matched.end == count).then_some(self);
        }
        let [before, after] = [0..matched.start, matched.end..count]
            .map(|range| terms(&operands.within(range)).collect());
        self.extent = Extent::Between { before, after };
        (matched.end > operands.stretches[1].range.end).then_some(self)
    }
}

/// False where the forms alone rule a match out. Most subterms are turned away here, at no cost.
pub fn may_match(pattern: &Pattern, term: &Term) -> bool {
    let term = term.bare();
    match (pattern, term.kind()) {
        (Pattern::Letter { .. } | Pattern::Exactly(_), _)
        | (Pattern::Scale(..), Kind::Scale(..))
        | (Pattern::Sum(_), Kind::Sum(..))
        | (Pattern::Tensor(_), Kind::Tensor(..)) => true,
        (Pattern::Form(form, patterns), _) if is_of_form(form, term) => {
            patterns.iter().zip(term.children()).all(|(own, child)| deep(|| may_match(own, child)))
        }
        _ => false,
    }
}

/// An abstraction whose variable has no type matches one of any domain.
fn is_of_form(form: &Term, term: &Term) -> bool {
    match (form.kind(), term.kind()) {
        (Kind::Lambda(own, _), Kind::Lambda(met, _)) => {
            own.annotation.domain().is_none_or(|domain| met.annotation.domain() == Some(domain))
        }
        (Kind::Prefix(own, _), Kind::Prefix(met, _)) => own == met,
        (Kind::Conditional(own, ..), Kind::Conditional(met, ..)) => own == met,
        (Kind::Apply(..), Kind::Apply(..)) | (Kind::Pair(..), Kind::Pair(..)) => true,
        _ => false,
    }
}

fn is_free(operands: &Operands, taken: &[usize], range: &Range<usize>) -> bool {
    let mut taken = taken.iter().map(|node| &operands.stretches[*node].range);
    taken.all(|other| other.end <= range.start || range.end <= other.start)
}

fn terms(stretches: &[&OperandRun]) -> impl DoubleEndedIterator<Item = Term> {
    stretches.iter().map(|stretch| stretch.place.term.clone())
}
