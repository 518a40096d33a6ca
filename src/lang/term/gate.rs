//! The plain terms that `lift`, `circuit`, `>>`, `par`, `ctrl` and `gate` stand for.

use rustc_hash::FxHashMap;

use super::{Annotation, Basis, Kind, Placed, Prefix, Quotation, Spelling, Term, Type, TypeKind};
use super::{Column, SparseMatrix};
use crate::lang::scalar::Scalar;

/// The most functions that one abstraction applies in a row. Longer runs are grouped, so that a
/// circuit's depth as a term is the logarithm of its length.
const LONGEST_RUN: usize = 32;

/// A function between registers, with a type that it has.
#[derive(Clone, Debug)]
pub struct Gate {
    pub term: Term,
    pub domain: Type,
    pub codomain: Type,
}

impl Gate {
    /// None where the type is that of no function between registers.
    pub fn typed(term: Term, ty: &Type) -> Option<Gate> {
        match ty.kind() {
            TypeKind::LinearSpan(inner) => Gate::typed(term, inner)
                .map(|gate| Gate { codomain: gate.codomain.in_span(), ..gate }),
            TypeKind::Function(domain, codomain) if codomain.qubits() > 0 => {
                Some(Gate { term, domain: domain.clone(), codomain: codomain.clone() })
            }
            _ => None,
        }
    }

    pub fn ty(&self) -> Type {
        Type::function(self.domain.clone(), self.codomain.clone())
    }

    pub fn width(&self) -> usize {
        self.domain.qubits()
    }

    /// Whether it takes every state of its width.
    pub fn takes_any_state(&self) -> bool {
        let mut pending = vec![&self.domain];
        while let Some(ty) = pending.pop() {
            if matches!(ty.kind(), TypeKind::Ket(_)) {
                return false;
            }
            pending.extend(ty.children());
        }
        true
    }

    /// Whether its result needs no cast to be a superposition of basis states.
    pub fn gives_one_state(&self) -> bool {
        let mut ty = &self.codomain;
        while let TypeKind::LinearSpan(inner) = ty.kind() {
            ty = inner;
        }
        ty.factors().iter().all(|factor| !matches!(factor.kind(), TypeKind::LinearSpan(_)))
    }

    /// Whether its type is 𝔹ⁿ ⇒ 𝔹ⁿ.
    fn is_classical(&self) -> bool {
        let bit = Type::atom(Basis::computational());
        self.domain == self.codomain && self.domain.factors().iter().all(|own| **own == bit)
    }

    pub fn spelled(self, spelling: Spelling) -> Gate {
        Gate { term: spelling.abbreviating(self.term), ..self }
    }

    /// `λx. Gₖ (… (G₁ x))`, for at least one gate, each of which takes the result of the last.
    ///
    /// The state is taken whole, so that each gate acts once on all of it. Only where every gate
    /// keeps to a basis is the domain that basis, so that the result may still be copied.
    pub fn composed(gates: &[Gate]) -> Gate {
        if gates.len() > LONGEST_RUN {
            let runs: Vec<Gate> = gates.chunks(LONGEST_RUN).map(Gate::composed).collect();
            return Gate::composed(&runs);
        }
        let (first, last) = (&gates[0], &gates[gates.len() - 1]);
        let keeps_to_bases = gates.windows(2).all(|pair| pair[0].codomain == pair[1].domain)
            && gates.iter().all(|gate| gate.domain.is_base() && gate.codomain.is_base());
        let (domain, codomain) = match keeps_to_bases {
            true => (first.domain.clone(), last.codomain.clone()),
            false => (first.domain.in_span(), last.codomain.in_span()),
        };
        let apply = |state, gate: &Gate| Term::apply(gate.term.shifted(1), state);
        let term = over("x", &domain, gates.iter().fold(Term::bound(0), apply));
        Gate { term, domain, codomain }
    }

    /// `G >> F`
    pub fn sequence(gates: &[Gate]) -> Gate {
        Gate::composed(gates).spelled(Spelling::Sequence(terms_of(gates)))
    }

    /// `G^count`
    pub fn power(&self, count: usize) -> Gate {
        self.repeated(count).spelled(Spelling::Power(self.term.clone(), count))
    }

    /// Equal runs are one shared term, so the work is the logarithm of the count.
    fn repeated(&self, count: usize) -> Gate {
        match count {
            0 => identity(&self.domain),
            1..=LONGEST_RUN => Gate::composed(&vec![self.clone(); count]),
            _ => {
                let runs = self.repeated(LONGEST_RUN).repeated(count / LONGEST_RUN);
                Gate::composed(&[runs, self.repeated(count % LONGEST_RUN)])
            }
        }
    }
}

/// Makes the gates that take a register apart. They share their parts, which a circuit on a wide
/// register would otherwise repeat for every gate.
///
/// A gate that is given to it must take any state, and give one state of the same width. Its
/// places count from 1, and must be distinct and at most the width of the register.
#[derive(Default)]
pub struct Expander {
    /// The variables of the nearest binder and of the next.
    registers: [Projections; 2],
    /// 𝔹, 𝔹², 𝔹³, …
    powers: Vec<Type>,
    /// The lifts of abbreviations so far, by the abbreviation's identity, the width and the places.
    lifts: FxHashMap<(usize, usize, Vec<usize>), Term>,
    /// The adjoints so far, by the gate's identity and whether they are written `G†`.
    pub(super) daggers: FxHashMap<(usize, bool), Gate>,
}

impl Expander {
    /// `λx:𝔹ⁿ. (λy:𝔹ᵏ. x with y at the places) (gate (x at the places))`
    ///
    /// Where the gate returns a superposition the inner abstraction distributes over it, so no
    /// cast is needed.
    pub fn lift(&mut self, gate: &Term, width: usize, places: &[usize]) -> Term {
        self.widen(width);
        let [near, far] = &self.registers;
        let selected = tensor(places.iter().map(|place| near.qubit(*place, width)));
        let last = places.iter().copied().max().unwrap_or(0);
        let touched = (1..=last).map(|place| match places.iter().position(|own| *own == place) {
            Some(position) => near.qubit(position + 1, places.len()),
            None => far.qubit(place, width),
        });
        let rebuilt = tensor(touched.chain(far.tails[..width].get(last).cloned()));
        let rebuild = over("y", &self.powers[places.len() - 1], rebuilt);
        let body = Term::apply(rebuild, Term::apply(gate.shifted(1), selected));
        let spelling = Spelling::Lift { gate: gate.clone(), width, places: places.to_vec() };
        spelling.abbreviating(over("x", &self.powers[width - 1], body))
    }

    /// The same as a gate. Equal lifts are one term, which is then typed and compiled once.
    pub fn lifted(&mut self, gate: &Gate, width: usize, places: &[usize]) -> Gate {
        let key = match gate.term.kind() {
            Kind::Defined(definition) => Some((definition.identity(), width, places.to_vec())),
            _ => None,
        };
        let known = key.as_ref().and_then(|key| self.lifts.get(key)).cloned();
        let term = known.unwrap_or_else(|| self.lift(&gate.term, width, places));
        self.lifts.extend(key.map(|key| (key, term.clone())));
        self.on_bits(term, width, gate.is_classical())
    }

    /// `circuit(width) { … }`
    pub fn circuit(
        &mut self,
        width: usize,
        gates: &[(Gate, Vec<usize>)],
        written: Option<Quotation>,
    ) -> Gate {
        let placed = |(gate, places): &(Gate, Vec<usize>)| Placed {
            gate: gate.term.clone(),
            places: places.clone(),
        };
        let spelling =
            Spelling::Circuit { width, gates: gates.iter().map(placed).collect(), written };
        self.in_turn(width, gates).spelled(spelling)
    }

    /// `par(G, F)`: each gate in turn, on its own qubits.
    pub fn parallel(&mut self, gates: &[Gate]) -> Gate {
        let mut width = 0;
        let place = |gate: &Gate| {
            let first = width + 1;
            width += gate.width();
            (gate.clone(), (first..=width).collect())
        };
        let placed: Vec<_> = gates.iter().map(place).collect();
        self.in_turn(width, &placed).spelled(Spelling::Parallel(terms_of(gates)))
    }

    fn in_turn(&mut self, width: usize, gates: &[(Gate, Vec<usize>)]) -> Gate {
        let lifts: Vec<Gate> =
            gates.iter().map(|(gate, places)| self.lifted(gate, width, places)).collect();
        if lifts.is_empty() { identity(&self.bits(width)) } else { Gate::composed(&lifts) }
    }

    /// `ctrl(G)`: `λx:𝔹ⁿ⁺¹. if hd x then (λy:𝔹ⁿ. |1⟩ ⊗ y) (G (tl x)) else x`
    pub fn controlled(&mut self, gate: &Gate) -> Gate {
        let (targets, whole) = (self.bits(gate.width()), self.bits(gate.width() + 1));
        let near = &self.registers[0];
        let rebuild = over("y", &targets, Term::tensor(Term::basis_state(1, 1), Term::bound(0)));
        let applied =
            Term::apply(rebuild, Term::apply(gate.term.shifted(1), near.tails[1].clone()));
        let term = over("x", &whole, branch(near.heads[0].clone(), applied, Term::bound(0)));
        let spelling = Spelling::Controlled(gate.term.clone());
        self.on_bits(term, gate.width() + 1, gate.is_classical()).spelled(spelling)
    }

    /// The function that asks each qubit in turn, and gives the column of that basis state. Both
    /// sides of the matrix must be powers of two, from 2 up.
    pub fn matrix(&mut self, matrix: &SparseMatrix) -> Gate {
        let [width, height] = [matrix.columns.len(), matrix.height].map(|n| n.ilog2() as usize);
        let (domain, range) = (self.bits(width), self.bits(height));
        let mut choices: Vec<Term> = matrix.columns.iter().map(|own| vector(own, height)).collect();
        let is_classical =
            choices.iter().all(|own| matches!(own.kind(), Kind::Ket(_) | Kind::Tensor(..)));
        for place in (1..=width).rev() {
            let qubit = self.registers[0].qubit(place, width);
            let choose = |pair: &[Term]| branch(qubit.clone(), pair[1].clone(), pair[0].clone());
            choices = choices.chunks(2).map(choose).collect();
        }
        let term = over("x", &domain, choices.swap_remove(0));
        Gate { term, domain, codomain: if is_classical { range } else { Type::linear_span(range) } }
    }

    /// 𝔹ⁿ
    pub fn bits(&mut self, width: usize) -> Type {
        self.widen(width);
        self.powers[width - 1].clone()
    }

    fn on_bits(&mut self, term: Term, width: usize, is_classical: bool) -> Gate {
        let domain = self.bits(width);
        let codomain =
            if is_classical { domain.clone() } else { Type::linear_span(domain.clone()) };
        Gate { term, domain, codomain }
    }

    fn widen(&mut self, width: usize) {
        while self.powers.len() < width {
            let qubit = Type::atom(Basis::computational());
            let power = self.powers.last().map(|last| Type::product(qubit.clone(), last.clone()));
            self.powers.push(power.unwrap_or(qubit));
            for (index, register) in (0..).zip(&mut self.registers) {
                let tail =
                    register.tails.last().map(|last| Term::prefix(Prefix::Tail, last.clone()));
                let tail = tail.unwrap_or_else(|| Term::bound(index));
                register.heads.push(Term::prefix(Prefix::Head, tail.clone()));
                register.tails.push(tail);
            }
        }
    }
}

/// A variable, taken apart.
#[derive(Default)]
struct Projections {
    /// `x`, `tl x`, `tl tl x`, …
    tails: Vec<Term>,
    /// `hd` of each of those.
    heads: Vec<Term>,
}

impl Projections {
    fn qubit(&self, place: usize, width: usize) -> Term {
        (if place == width { &self.tails } else { &self.heads })[place - 1].clone()
    }
}

impl Term {
    /// `t^count`, for a state and a count of at least 1.
    pub fn copies(self, count: usize) -> Term {
        let copies = tensor(std::iter::repeat_n(self.clone(), count));
        Spelling::Copies(self, count).abbreviating(copies)
    }

    /// The computational basis state with this number, the first qubit highest.
    pub fn basis_state(number: usize, width: usize) -> Term {
        let kets = Basis::computational().kets();
        tensor((0..width).rev().map(|place| Term::ket(kets[(number >> place) & 1].clone())))
    }
}

/// A column of zeros is `0·|0…0⟩`, since 𝟎 would not say how wide it is.
fn vector(column: &Column, width: usize) -> Term {
    let ket = |row| Term::basis_state(row, width);
    let summands = column.iter().map(|(row, entry)| Term::weighted(entry.clone(), ket(*row)));
    summands.reduce(Term::sum).unwrap_or_else(|| Term::scale(Scalar::zero(), ket(0)))
}

fn identity(ty: &Type) -> Gate {
    Gate { term: over("x", ty, Term::bound(0)), domain: ty.clone(), codomain: ty.clone() }
}

fn branch(condition: Term, then: Term, otherwise: Term) -> Term {
    Term::apply(Kind::Conditional(Basis::computational(), then, otherwise).into(), condition)
}

fn over(name: &str, domain: &Type, body: Term) -> Term {
    Term::lambda(name.into(), Annotation::Domain(domain.clone()), body)
}

fn tensor(factors: impl DoubleEndedIterator<Item = Term>) -> Term {
    Term::tensor_of(factors).unwrap_or_else(Term::error)
}

fn terms_of(gates: &[Gate]) -> Vec<Term> {
    gates.iter().map(|gate| gate.term.clone()).collect()
}
