//! Functions as matrices: whether one is unitary, and whether two are the same.

use indexmap::IndexMap;

use super::env::StatementEnv;
use super::rounding::Gap;
use crate::base::limit::{Budget, Limit, Stop};
use crate::base::stack::deep;
use crate::kernel::sx::types::unspanned;
use crate::lang::calculus::Form;
use crate::lang::diagnostic::{Cause, Diagnostic, Text, text};
use crate::lang::proof::Query;
use crate::lang::scalar::{InexactFlag, Scalar};
use crate::lang::term::{Column, Gate, Kind, SparseMatrix, Term, Type, TypeKind};
use crate::reduce::eval::{self, Run};
use crate::render::answer::Unitarity;
use crate::typing::algebraic;

/// The summands of a state that one message shows.
const SHOWN: usize = 8;

const MEASURES: &str = "it measures, so it is not linear";

/// A closed function of Lambda-SX that takes every basis state.
pub struct LinearMap<'a> {
    env: &'a StatementEnv,
    gate: Gate,
    /// Its abstractions, summed by their domains, where those have a span within them. The type
    /// does not tell, since subtyping may hide a span.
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
                if let Some(domain) = domain_of(summand).filter(|it| !unspanned(it).is_base()) {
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
        let require_scaling = |function, column: &Column, factor: Scalar, scaled_input| {
            let scaled = column.iter().map(|(row, entry)| (*row, entry * &factor));
            match scaled.eq(self.amplitudes(&self.image(function, &scaled_input)?)?) {
                true => Ok(()),
                false if measures => Err(no_matrix(MEASURES)),
                false => Err(no_matrix("it adds a constant, so it is not linear")),
            }
        };
        // A constant in the whole input shows in any column.
        if index == 0 || measures {
            let two = Scalar::integer(2);
            require_scaling(function, &column, two.clone(), Term::scale(two, input.clone()))?;
        }
        if measures {
            let message = "it measures, and lamket finds a matrix only where nothing is measured";
            return Err(Diagnostic::new(Cause::NotFound, message));
        }
        for (domain, part) in &self.on_spans {
            let (kets, mut unknowns) = (&mut input.factors().into_iter().cloned(), Vec::new());
            if let Some(scaled) = scaled_on_spans(unspanned(domain), kets, &mut unknowns) {
                let column = self.amplitudes(&self.image(part, &input)?)?;
                require_scaling(part, &column, unknowns.iter().product(), scaled)?;
            }
        }
        Ok(column)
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
    if inexact.is_raised() && matrix.columns.iter().flatten().all(|(_, own)| own.is_exact()) {
        for (_, entry) in matrix.columns.iter_mut().flatten() {
            *entry = entry.to_approximate()?;
        }
    }
    Ok(matrix)
}

/// What the row or column with this number stands for, among so many.
pub fn heading(env: &StatementEnv, index: usize, count: usize) -> Text {
    match env.calculus().has(Form::Quantum) {
        true => text![&Term::basis_state(index, count.ilog2() as usize)],
        false => text!["e", index + 1],
    }
}

/// A square matrix is unitary when its columns are orthonormal.
pub fn unitarity(env: &StatementEnv, matrix: &SparseMatrix) -> Result<Unitarity, Stop> {
    let (width, conjugate_rows) = (matrix.columns.len(), matrix.adjoint().columns);
    let mut condition = None;
    for (left, column) in matrix.columns.iter().enumerate() {
        for (right, product) in inner_products(left, column, &conjugate_rows, &env.budget)? {
            let wanted = Scalar::integer((left == right).into());
            // The columns have norm 1, and the tolerance is a share of that.
            let shifted = |own: &Scalar| own + Scalar::integer((left != right).into());
            if product == wanted || !product.is_exact() && shifted(&product) == shifted(&wanted) {
                continue;
            }
            let [one, other] = [left, right].map(|index| heading(env, index, width));
            let quantity = match left == right {
                true => text!["the column of ", one, " has squared norm "],
                false => text!["the columns of ", one, " and ", other, " have inner product "],
            };
            if !product.has_unknowns() {
                // Its four digits may not show that it is not 1.
                let is_rounded = left == right && !product.is_exact();
                let miss = is_rounded.then(|| text![", which is off by ", &(&product - &wanted)]);
                return Ok(Unitarity::Not(text![quantity, &product, miss.unwrap_or_default()]));
            }
            condition.get_or_insert(text![quantity, &product, ", which must be ", &wanted]);
        }
    }
    let is_exact = matrix.columns.iter().flatten().all(|(_, entry)| entry.is_exact());
    Ok(match condition {
        _ if matrix.height != width => Unitarity::Not(text!["it is not square"]),
        Some(condition) => Unitarity::Depends(condition),
        None if is_exact => Unitarity::Unitary,
        None => Unitarity::Approximately,
    })
}

/// The inner products of a column with itself, and with each later one that shares a row with it.
fn inner_products(
    index: usize,
    column: &Column,
    conjugate_rows: &[Column],
    budget: &Budget,
) -> Result<impl Iterator<Item = (usize, Scalar)> + use<>, Stop> {
    let mut terms = std::collections::BTreeMap::from([(index, Vec::new())]);
    for (row, entry) in column {
        budget.proceed()?;
        for (other, conjugate) in conjugate_rows[*row].iter().filter(|(own, _)| *own >= index) {
            terms.entry(*other).or_default().push(entry * conjugate);
        }
    }
    budget.advance(1);
    Ok(terms.into_iter().map(|(other, terms)| (other, terms.iter().sum::<Scalar>().conjugate())))
}
