//! Functions as matrices: whether one has a matrix, and whether two have the same.

use indexmap::IndexMap;

use super::env::StatementEnv;
use super::rounding::Gap;
use crate::base::limit::Limit;
use crate::base::stack::deep;
use crate::kernel::sx::types::unspanned;
use crate::lang::calculus::Form;
use crate::lang::diagnostic::{Cause, Diagnostic, Text, text};
use crate::lang::proof::Query;
use crate::lang::scalar::{InexactFlag, Scalar};
use crate::lang::term::{Column, Gate, Kind, SparseMatrix, Term, Type, TypeKind};
use crate::reduce::eval::{self, Run};
use crate::typing::algebraic;

/// The summands of a state that one message shows.
const SHOWN: usize = 8;

const ADDS: &str = "it adds a constant, so it is not linear";
const MEASURES: &str = "it measures, so it is not linear";

/// A closed function of Lambda-SX that takes every basis state.
pub struct LinearMap<'a> {
    env: &'a StatementEnv,
    gate: Gate,
    /// Its abstractions, summed by their domains, where those hold a span. The type does not tell,
    /// since subtyping may hide one.
    on_spans: IndexMap<Type, Term>,
}

/// Its cause tells a function that has no matrix from a statement that went wrong.
fn no_matrix(reason: impl Into<Text>) -> Diagnostic {
    Diagnostic::new(Cause::False, text!["this has no matrix: ", reason.into()])
}

impl<'a> LinearMap<'a> {
    pub fn new(env: &'a StatementEnv, query: &Query) -> Result<LinearMap<'a>, Diagnostic> {
        let derive = |query: &Query| env.derive(query).map_err(|untyped| untyped.diagnostic);
        let checked = derive(query)?;
        let (term, ty) = (&checked.typing().term, &checked.typing().ty);
        env.check_closed(term, query.term.span())?;
        let gate = Gate::typed(term.clone(), ty).ok_or_else(|| {
            no_matrix(text!["its type ", ty, " is no function between registers"])
        })?;
        for width in [gate.width(), gate.codomain.qubits()] {
            let states = 1_u64.checked_shl(width as u32).unwrap_or(u64::MAX);
            env.budget.allow(Limit::Summands, states)?;
        }
        // Only a domain with a Q type can refuse a ket, and then it refuses one of these two.
        for index in [0, (1 << gate.width()) - 1].into_iter().filter(|_| !gate.takes_any_state()) {
            let applied = Term::apply(term.clone(), Term::basis_state(index, gate.width()));
            derive(&Query::new(applied, None)).map_err(|_| {
                no_matrix(text!["its domain ", &gate.domain, " is not a whole register"])
            })?;
        }
        let mut on_spans = IndexMap::new();
        if let [run] = &eval::distribution(term, env.rules(), &env.budget)?[..] {
            for summand in run.value.term(&env.budget)?.summands() {
                if let Some(domain) = domain_of(summand).filter(|it| !it.is_base()) {
                    let add = |sum: &mut Term| *sum = Term::sum(sum.clone(), summand.clone());
                    on_spans.entry(domain.clone()).and_modify(add).or_insert(summand.clone());
                }
            }
        }
        Ok(LinearMap { env, gate, on_spans })
    }

    pub fn matrix(&self) -> Result<SparseMatrix, Diagnostic> {
        let mut entries = 0;
        let column = |index| {
            let column = self.column(index)?;
            entries += column.len() as u64;
            self.env.budget.allow(Limit::Summands, entries)?;
            Ok(column)
        };
        let columns = (0..1 << self.gate.width()).map(column).collect::<Result<_, Diagnostic>>()?;
        Ok(SparseMatrix { height: 1 << self.gate.codomain.qubits(), columns })
    }

    fn input(&self, index: usize) -> Term {
        Term::basis_state(index, self.gate.width())
    }

    fn image(&self, function: &Term, argument: &Term) -> Result<Run, Diagnostic> {
        let applied = Term::apply(function.clone(), argument.clone());
        let mut runs = eval::distribution(&applied, self.env.rules(), &self.env.budget)?;
        let last = runs.pop().ok_or_else(|| no_matrix(MEASURES))?;
        for other in runs {
            if !other.value.same_vector(&last.value, &self.env.budget)? {
                return Err(no_matrix(MEASURES));
            }
        }
        Ok(last)
    }

    fn amplitudes(&self, run: &Run) -> Result<Column, Diagnostic> {
        let (amplitudes, _) = run.value.amplitudes(usize::MAX, &self.env.budget)?;
        let number = |bits: &[bool]| bits.iter().fold(0, |row, bit| 2 * row + usize::from(*bit));
        Ok(amplitudes.into_iter().map(|(bits, entry)| (number(&bits), entry)).collect())
    }

    /// A superposition is used just once, so without measurement a function is affine in each.
    /// It is linear, then, where a scalar on each comes out in front.
    fn column(&self, index: usize) -> Result<Column, Diagnostic> {
        self.env.budget.advance(1);
        let (function, input) = (&self.gate.term, self.input(index));
        let image = self.image(function, &input)?;
        let (column, measures) = (self.amplitudes(&image)?, image.probability.is_some());
        // A constant in the whole input shows in any column.
        let two = Scalar::integer(2);
        let doubled = Term::scale(two.clone(), input.clone());
        if (index == 0 || measures) && !self.scales(function, &column, &[two], &doubled)? {
            return Err(no_matrix(if measures { MEASURES } else { ADDS }));
        }
        if measures {
            let message = "it measures, and lamket finds a matrix only where nothing is measured";
            return Err(Diagnostic::new(Cause::NotFound, message));
        }
        for (domain, part) in self.on_spans.iter().filter(|(it, _)| !unspanned(it).is_base()) {
            let (kets, mut unknowns) = (&mut input.factors().into_iter().cloned(), Vec::new());
            if let Some(scaled) = scaled_on_spans(unspanned(domain), kets, &mut unknowns)
                && !self.scales(
                    part,
                    &self.amplitudes(&self.image(part, &input)?)?,
                    &unknowns,
                    &scaled,
                )?
            {
                let doubt = "a summand of it adds a constant, so it may not be linear";
                return Err(match self.on_spans.len() {
                    1 => no_matrix(ADDS),
                    _ => Diagnostic::new(Cause::NotFound, doubt),
                });
            }
        }
        Ok(column)
    }

    /// Whether the image of a state with these factors in it is the column times all of them.
    fn scales(
        &self,
        function: &Term,
        column: &Column,
        factors: &[Scalar],
        state: &Term,
    ) -> Result<bool, Diagnostic> {
        let factor: Scalar = factors.iter().product();
        let wanted: Column = column.iter().map(|(row, entry)| (*row, entry * &factor)).collect();
        let found = self.amplitudes(&self.image(function, state)?)?;
        if wanted == found || wanted.iter().chain(&found).all(|(_, entry)| entry.is_exact()) {
            return Ok(wanted == found);
        }
        // Rounding is judged on numbers.
        let values = Vec::from_iter(factors.iter().cloned().zip((2..).map(Scalar::integer)));
        let numbers = |column: Column| {
            Vec::from_iter(column.into_iter().map(|(row, it)| (row, it.substitute(&values))))
        };
        Ok(Gap::between([&numbers(wanted), &numbers(found)], false) < Gap::Certain)
    }

    /// Why the two functions differ, with an input that shows it; none where they are the same.
    pub fn difference(
        &self,
        other: &Self,
        up_to_phase: bool,
    ) -> Result<Option<Diagnostic>, Diagnostic> {
        let differ = |message: Text| Diagnostic::new(Cause::False, message);
        let [left, right] = [&self.gate, &other.gate];
        let in_size = || {
            let reason = differ(text!["these functions differ in their numbers of qubits"]);
            let reason = reason.note(text!["the left side has type ", &left.ty()]);
            Ok(Some(reason.note(text!["the right side has type ", &right.ty()])))
        };
        if left.width() != right.width() {
            return in_size();
        }
        let (mut phase, mut settled_at) = (GlobalPhase::default(), None);
        for index in 0..1 << left.width() {
            let (one, two) = (self.column(index)?, other.column(index)?);
            // 𝟎 has every width.
            if left.codomain.qubits() != right.codomain.qubits()
                && !one.is_empty()
                && !two.is_empty()
            {
                return in_size();
            }
            if if up_to_phase { phase.relates(&one, &two) } else { one == two } {
                settled_at = settled_at.or((!one.is_empty()).then_some(index));
                continue;
            }
            let gap = match one.iter().chain(&two).all(|(_, entry)| entry.is_exact()) {
                true => Gap::Certain,
                false => Gap::between([&self.entries()?, &other.entries()?], up_to_phase),
            };
            if gap == Gap::Negligible {
                return Ok(None);
            }
            // Each column may have a phase of its own, and then it takes two to show the fault.
            let earlier =
                settled_at.filter(|_| up_to_phase && GlobalPhase::default().relates(&one, &two));
            let input = self.input(index);
            let mut reason = differ(match earlier.map(|earlier| self.input(earlier)) {
                Some(earlier) => text![
                    "these functions differ by one phase on ",
                    &earlier,
                    " and by another on ",
                    &input
                ],
                None if up_to_phase => {
                    text!["these functions differ on ", &input, " by more than a phase"]
                }
                None => text!["these functions differ on ", &input],
            });
            for index in earlier.into_iter().chain([index]) {
                reason.notes.push(self.described("left", index)?);
                reason.notes.push(other.described("right", index)?);
            }
            return Ok(Some(gap.qualify(reason)));
        }
        Ok(None)
    }

    /// Each with its row and its column.
    fn entries(&self) -> Result<Vec<([usize; 2], Scalar)>, Diagnostic> {
        let placed = |(at, column): (usize, Column)| {
            column.into_iter().map(move |(row, entry)| ([row, at], entry))
        };
        Ok(self.matrix()?.columns.into_iter().enumerate().flat_map(placed).collect())
    }

    fn described(&self, side: &'static str, index: usize) -> Result<Text, Diagnostic> {
        let input = self.input(index);
        let (term, omitted) =
            self.image(&self.gate.term, &input)?.value.leading(SHOWN, &self.env.budget)?;
        let more = (omitted > 0).then(|| text![" and ", omitted, " more summands"]);
        Ok(text!["on ", &input, " the ", side, " side gives ", &term, more.unwrap_or_default()])
    }
}

/// That of a scaled abstraction.
fn domain_of(summand: &Term) -> Option<&Type> {
    match summand.bare().kind() {
        Kind::Scale(_, function) => domain_of(function),
        Kind::Lambda(binder, _) => binder.annotation.domain(),
        _ => None,
    }
}

/// The next kets as a term of this type, with a new unknown before each superposition.
fn scaled_on_spans(
    ty: &Type,
    kets: &mut dyn Iterator<Item = Term>,
    unknowns: &mut Vec<Scalar>,
) -> Option<Term> {
    let factor = |factor: &Type| {
        let TypeKind::LinearSpan(inner) = factor.kind() else { return kets.next() };
        let unknown = Scalar::unknowns(&["a".into()]).pop()?;
        unknowns.push(unknown.clone());
        Some(Term::scale(unknown, deep(|| scaled_on_spans(unspanned(inner), kets, unknowns))?))
    };
    Term::tensor_of(ty.factors().into_iter().map(factor).collect::<Option<Vec<_>>>()?.into_iter())
}

/// One number of modulus 1 by which vectors differ. It is held as two entries whose ratio it is,
/// since nothing divides by an unknown.
#[derive(Default)]
pub struct GlobalPhase(Option<(Scalar, Scalar)>);

impl GlobalPhase {
    /// Whether one vector is the other times this phase, which the first that is not zero settles.
    /// Each is given by its non-zero entries, in order.
    pub fn relates<Row: PartialEq>(
        &mut self,
        one: &[(Row, Scalar)],
        other: &[(Row, Scalar)],
    ) -> bool {
        if !one.iter().map(|(row, _)| row).eq(other.iter().map(|(row, _)| row)) {
            return false;
        }
        let mut pairs = one.iter().zip(other).map(|((_, one), (_, other))| (one, other));
        let Some((first, second)) = pairs.clone().next() else { return true };
        let (above, below) = self.0.get_or_insert_with(|| (first.clone(), second.clone()));
        above.norm_squared() == below.norm_squared()
            && pairs.all(|(one, other)| one * &*below == other * &*above)
    }
}

/// The matrix of a function of Lambda-SX, or of an encoding in Vectorial.
pub fn matrix_of(env: &StatementEnv, query: &Query) -> Result<SparseMatrix, Diagnostic> {
    let inexact = InexactFlag::lowered();
    let mut matrix = if env.calculus().has(Form::Quantum) {
        LinearMap::new(env, query)?.matrix()?
    } else {
        let checked = env.derive(query).map_err(|untyped| untyped.diagnostic)?;
        SparseMatrix::from_rows(&algebraic::matrix_of(&checked, env.typing_env())?)
    };
    // Factors `≈1` may have been dropped.
    if inexact.is_raised() && matrix.is_exact() {
        for (_, entry) in matrix.columns.iter_mut().flatten() {
            *entry = entry.to_approximate()?;
        }
    }
    Ok(matrix)
}
