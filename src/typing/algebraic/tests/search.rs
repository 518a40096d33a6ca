//! The search, against every small derivation.

use indexmap::IndexSet;

use super::Bench;
use crate::lang::calculus::{Calculus, Form};
use crate::lang::proof::{Context, Derivation, Query};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Annotation, Binder, Name, Prefix, Term, Type, TypeKind};
use crate::typing::algebraic::{ArgumentSummand, SumTyping, typing};

const DECLARATIONS: &str = r"
let id = \x. x
assume u : U
assume v : V
";

/// The rules in a derivation, not counting `equiv`.
const RULES: usize = 4;

/// They count as one rule each.
const LEAVES: [&str; 6] = [
    "id",
    "true",
    "true : Bool",
    "true : forall X. X -> forall Y. Y -> X",
    "false",
    "false : Bool",
];

/// What a binder takes, and what a ∀ is instantiated with. Only `X` can be generalised.
const TYPES: [&str; 3] = ["U", "X", "Bool"];

/// Reads the rules forwards, and so shares nothing with the search but the builders.
struct Enumeration<'a> {
    bench: &'a Bench,
    types: [Type; 3],
    leaves: Vec<Derivation>,
}

impl Enumeration<'_> {
    /// For each number of rules below `size`, a derivation of every conclusion that needs so many.
    fn levels(&self, context: &Context, size: usize) -> Vec<Vec<Derivation>> {
        let algebra = self.bench.algebra;
        let mut levels: Vec<Vec<Derivation>> = vec![Vec::new()];
        let mut seen = IndexSet::new();
        let name: Name = format!("x{}", context.entries().len()).into();
        let bodies = self.types.iter().filter(|_| size > 2);
        let bodies: Vec<_> = bodies
            .map(|ty| self.levels(&context.with(name.clone(), ty.clone()), size - 1))
            .collect();
        for rules in 1..size {
            let mut built = if rules == 1 { self.axioms(context) } else { Vec::new() };
            built.extend(levels[rules - 1].iter().flat_map(|premise| self.unary(premise)));
            for body in bodies.iter().flat_map(|levels| &levels[rules - 1]) {
                let domain = typing(body).unwrap().context.get(&name).unwrap().clone();
                // No search could guess that a variable must be polymorphic.
                let annotation = match domain.kind() {
                    TypeKind::Forall(..) => Annotation::Hint(domain),
                    _ => Annotation::None,
                };
                let binder = Binder::new(name.clone(), annotation);
                built.extend(algebra.abstraction(&binder, &name, body.clone()));
            }
            for split in 1..rules.saturating_sub(1) {
                for left in &levels[split] {
                    let rights = levels[rules - 1 - split].iter();
                    built.extend(rights.flat_map(|right| self.binary(left, right)));
                }
            }
            built.retain(|node| {
                let own = typing(node).unwrap();
                let key = (self.bench.renderer().term(&own.term), algebra.tidy(&own.ty));
                seen.insert(key)
            });
            levels.push(built);
        }
        levels
    }

    fn axioms(&self, context: &Context) -> Vec<Derivation> {
        let algebra = self.bench.algebra;
        let variables = context.names().map(|name| algebra.variable(context, name));
        let names = self.leaves.iter().map(|leaf| {
            let own = typing(leaf).unwrap();
            algebra.definition(context, &own.term, leaf.clone())
        });
        let null = match algebra.family {
            _ if !algebra.calculus.has(Form::Zero) => None,
            SumTyping::Vectorial => None,
            SumTyping::Classical => Some(algebra.null(context, &self.types[0])),
            _ => Some(algebra.null(context, &Type::zero())),
        };
        variables.chain(names).chain(null).flatten().collect()
    }

    fn unary(&self, premise: &Derivation) -> Vec<Derivation> {
        let (algebra, own) = (self.bench.algebra, || premise.clone());
        let TypeKind::Free(variable) = self.types[1].kind() else { unreachable!() };
        let mut built: Vec<_> =
            self.types.iter().map(|instance| algebra.instantiate(own(), instance)).collect();
        built.push(algebra.generalise(own(), variable));
        built.extend([Prefix::First, Prefix::Second].map(|side| algebra.project(&side, own())));
        if algebra.calculus.has(Form::Scaling) {
            built.push(algebra.scale(&Scalar::integer(-1), own()));
        }
        if algebra.calculus == Calculus::Vectorial {
            built.push(algebra.null_from(own()));
        }
        built.into_iter().flatten().collect()
    }

    fn binary(&self, left: &Derivation, right: &Derivation) -> Vec<Derivation> {
        let algebra = self.bench.algebra;
        let (one, other) = (|| left.clone(), || right.clone());
        let mut built = vec![algebra.sum(one(), other()), algebra.pair(one(), other())];
        built.extend(
            self.shares(left, right).iter().map(|own| algebra.application(one(), other(), own)),
        );
        built.into_iter().flatten().collect()
    }

    /// The first ∀ of the function takes the summand's own type, or all take one of the others.
    fn shares(&self, function: &Derivation, argument: &Derivation) -> Vec<Vec<ArgumentSummand>> {
        let algebra = self.bench.algebra;
        let [function, argument] =
            [function, argument].map(|node| algebra.tidy(&typing(node).unwrap().ty));
        let (Ok(functions), Ok(units)) = (algebra.units(&function), algebra.units(&argument))
        else {
            return Vec::new();
        };
        fn body(ty: &&Type) -> Option<Type> {
            let TypeKind::Forall(_, body) = ty.kind() else { return None };
            Some(body.clone())
        }
        let first = functions.first().and_then(|(_, unit)| body(unit));
        let width = std::iter::successors(first, |ty| body(&ty)).count();
        if width == 0 || !algebra.applies_sums() {
            return vec![Vec::new()];
        }
        let with = |other: &Type| {
            let share = |(weight, unit): &(Scalar, &Type)| {
                let instances = std::iter::once(*unit).chain(std::iter::repeat(other));
                ArgumentSummand {
                    weight: weight.clone(),
                    instances: instances.take(width).cloned().collect(),
                }
            };
            units.iter().map(share).collect()
        };
        self.types.iter().map(with).collect()
    }
}

/// The conclusions of the derivations with so many rules at most.
fn conclusions(bench: &Bench, rules: usize) -> Vec<(Term, Type)> {
    let leaves = LEAVES.map(|leaf| bench.checked(leaf).derivation().clone()).into();
    let enumeration = Enumeration { bench, types: TYPES.map(|ty| bench.ty(ty)), leaves };
    let context = bench.checked("(\\x y. x) u v").typing().context.clone();
    let nodes = enumeration.levels(&context, rules + 1).into_iter().flatten();
    let checked = nodes.filter_map(|node| bench.kernel().check(node).ok());
    let typings = checked.map(|own| (own.typing().term.clone(), own.typing().ty.clone()));
    typings.filter(|(_, ty)| bench.algebra.require_final(ty).is_ok()).collect()
}

#[test]
fn the_conclusion_of_every_small_derivation_is_found() {
    let is_algebraic = |calculus: &Calculus| calculus.is_typed() && !calculus.has(Form::Quantum);
    for calculus in Calculus::ALL.into_iter().filter(is_algebraic) {
        let (bench, mut terms) = (Bench::new(calculus, DECLARATIONS), IndexSet::new());
        for (term, ty) in conclusions(&bench, RULES) {
            if terms.insert(bench.renderer().term(&term)) {
                bench.derived(&Query::new(term.clone(), None));
            }
            bench.derived(&Query::new(term, Some(ty)));
        }
        assert!(terms.contains("id u"), "{calculus:?}");
    }
}
