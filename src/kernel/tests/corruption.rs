//! A valid node of every rule of every calculus, changed in each of its fields in turn.

use std::collections::BTreeSet;

use super::{Fixture, open};
use crate::lang::calculus::Calculus::{self, *};
use crate::lang::proof::{Derivation, Judgement, Justification, Typing};
use crate::lang::rule::{Card, DEF};
use crate::lang::term::{Term, Type};

/// After ` but ` stand the changes that the rule allows: fields that its figure leaves free.
const SX: &str = r"
ax: x : S(B) |- x : S(B)
arrow_i: y : X |- \x:B. y @ x : B => X * B from y : X, x : B |- y @ x : X * B
arrow_e: y : B |- (\x:B. |+>) y : X from \x:B. |+> : B => X & y : B |- y : B
arrow_es: y : S(B) |- (\x:B. |+>) y : S(X) from \x:B. |+> : S(B => X) & y : S(B) |- y : S(B)
ket_0: |0> : B
ket_1: |1> : B
ket_plus: |+> : X
ket_minus: |-> : X
ket_up: |R> : Y
ket_down: |L> : Y
ket_Q: |0> : Q|0>
if: y : X |- if _ then y else |+> : B => X from y : X |- y : X & y : X |- |+> : X
if_X: if_X _ then |0> else |1> : X => B from |0> : B & |1> : B
if_basis: if_Y _ then |0> else |1> : Y => B from |0> : B & |1> : B
null: null : S(B)
sum_i: x : S(B), y : S(B) |- x + y : S(S(B)) from x : S(B) |- x : S(B) & y : S(B) |- y : S(B)
scale_i: x : B |- i * x : S(B) from x : B |- x : B
error: error : B but context, type
measure: x : S(X * X) |- measure x : B * S(X) from x : S(X * X) |- x : S(X * X)
measure_X: measure_X^2 null : X * X from null : S(B * B)
measure_basis: measure_Y null : Y from null : S(B)
prod_i: x : S(B), y : X |- x @ y : S(B) * X from x : S(B) |- x : S(B) & y : X |- y : X
prod_hd: x : X * B |- hd x : X from x : X * B |- x : X * B
prod_tl: x : X * B |- tl x : B from x : X * B |- x : X * B
cast_l: castl null : S(X * X * B * B) from null : S(X * X * S(B * B))
cast_r: castr null : S(B * B * X) from null : S(S(B * B) * X)
cast_X: x : X |- cast x : S(B) from x : X |- x : X
cast_B: cast |0> : B from |0> : B
cast_basis: cast |R> : S(B) from |R> : Y
sub: x : B |- x : S(X) from x : B |- x : B & B <: S(X)
W: x : X, y : B |- y : B from y : B |- y : B
C: x : B |- x @ x : B * B from x : B, y : B |- x @ y : B * B
def: name : B from |0> : B
sub_refl: B <: B
sub_trans: B <: S(S(X)) from B <: S(X) & S(X) <: S(S(X))
sub_span: B => X <: S(B => X)
sub_idem: S(S(B)) <: S(B)
sub_basis: X * Q|0> <: S(B * Q|0>)
sub_basis_mixed: X * S(B) <: S(B * S(B))
sub_S: S(B) <: S(S(X)) from B <: S(X)
sub_prod: B * X <: S(B) * S(Y) from B <: S(B) & X <: S(Y)
sub_arrow: S(B) => X <: B => S(X) from B <: S(B) & X <: S(X)
sub_Q: Q|0> <: Z";

const SYSTEM_F: &str = r"
ax: t : T but context
arrow_i: \x. r : U -> R from x : U |- r : R
arrow_e: t r : V from t : U -> V & r : U
forall_i: t : forall X. X -> T with X from t : X -> T
forall_e: t : U -> T with U from t : forall X. X -> T
def: name : T from t : T but context
forall_i: T <: forall X. X -> T with X from T <: X -> T
forall_e: T <: U -> T with U from T <: forall X. X -> T
forall_e: forall X. X -> T <: U -> T with U";

const SCALAR: &str = r"
arrow_e: t r : 6 * V from t : 2 * (U -> V) & r : 3 * U
null: null : 0 but context, variable
sum_i: t + r : 5 * U from t : 2 * U & r : 3 * U
scale_i: 2 * t : 2 * T from t : T
equiv: t : 6 * U from t : 2 * (3 * U)
equiv: T <: 6 * U from T <: 2 * (3 * U)";

const LAMBDA_2: &str = r"
null: null : U but context, type, variable
sum_i: t + r : U from t : U & r : U
scale_i: 2 * t : T from t : T";

const ADD_STR: &str = r"
arrow_e: t r : U + V with U; V from t : forall X. X -> X & r : U + V
null: null : 0 but context, variable
sum_i: t + r : T + R from t : T & r : R";

const ADDITIVE: &str = r"
equiv: t : V + U from t : U + 0 + V
equiv: T <: V + U from T <: U + V";

const PAIRS: &str = r"
unit_i: () : 1 but context, variable
pair_i: (t, r) : T * R from t : T & r : R
fst_e: fst t : U from t : U * V
snd_e: snd t : V from t : U * V";

const BOTH_VECTORIALS: &str = r"
arrow_e: t r : 10 * U + 15 * V with U; V from t : 5 * (forall X. X -> X) & r : 2 * U + 3 * V
sum_i: t + r : T + R from t : T & r : R
equiv: t : 3 * U from t : U + 2 * U";

const VECTORIAL: &str = r"
null: null : 0 * T from t : T but premise 0 term
scale_i: 2 * t : 2 * T from t : T
below_zero: U <: U + 0 * V
below_fact: 5 * U <: 2 * U + 3 * V with 2 * U + 3 * V from t : U & t : V but premise 1 context
below_in: W + 2 * (A -> U) <: W + 2 * (A -> V) with W + 2 * (A -> Hole) from U <: V
trans: U <: W from U <: V & V <: W";

const VECTORIAL_STAR: &str = r"
S: 5 * t : 2 * U + 3 * V from t : U & t : V
one_e: t : U from 1 * t : U";

fn valid_nodes(calculus: Calculus) -> String {
    let tables: &[&str] = match calculus {
        Sx => &[SX],
        Scalar | Barycentric => &[SYSTEM_F, SCALAR],
        Lambda2 => &[SYSTEM_F, LAMBDA_2],
        AdditiveStr => &[SYSTEM_F, ADD_STR],
        Additive => &[SYSTEM_F, ADD_STR, ADDITIVE],
        Fpairs => &[SYSTEM_F, PAIRS],
        Vectorial => &[SYSTEM_F, BOTH_VECTORIALS, VECTORIAL],
        VectorialStar => &[SYSTEM_F, BOTH_VECTORIALS, VECTORIAL_STAR],
        _ => &[],
    };
    tables.concat()
}

impl Fixture {
    /// A well-formed type that no valid node holds.
    fn alien(&self) -> Type {
        self.ty(if self.scope.calculus() == Sx { "S(Z * Z * Z)" } else { "Alien" })
    }

    /// The judgement with each field changed in turn, and as one of the other kind.
    fn changed(&self, judgement: &Judgement) -> Vec<(&'static str, Judgement)> {
        let alien = self.alien();
        let other = match self.scope.calculus() {
            Sx => self.ty("Z * Z * Z"),
            _ => alien.clone(),
        };
        match judgement.clone() {
            Judgement::Subtyping(lower, upper) => vec![
                ("lower", Judgement::Subtyping(other.clone(), upper.clone())),
                ("upper", Judgement::Subtyping(lower, other)),
                (
                    "kind",
                    Judgement::Typing(Typing {
                        context: Default::default(),
                        term: Term::zero(),
                        ty: upper,
                    }),
                ),
            ],
            Judgement::Typing(own) => {
                let with = |name: &str, ty: &Type| Typing {
                    context: own.context.with(name.into(), ty.clone()),
                    ..own.clone()
                };
                let retyped = own
                    .context
                    .names()
                    .next()
                    .map(|name| ("variable", with(name.as_str(), &alien)));
                let term = Term::apply(own.term.clone(), own.term.clone());
                let changes = [
                    ("context", with("alien", &alien)),
                    ("term", Typing { term, ..own.clone() }),
                    ("type", Typing { ty: other, ..own.clone() }),
                ];
                let changes = changes
                    .into_iter()
                    .chain(retyped)
                    .map(|(field, own)| (field, Judgement::Typing(own)));
                changes
                    .chain([("kind", Judgement::Subtyping(own.ty.clone(), own.ty.clone()))])
                    .collect()
            }
        }
    }

    fn corruptions(&self, node: &Derivation) -> Vec<(String, Derivation)> {
        let (conclusion, premises, instances) =
            (node.conclusion(), node.premises(), node.instances());
        let by = |rule: &Justification, instances: Vec<Type>| {
            Derivation::with_instances(
                rule.clone(),
                conclusion.clone(),
                premises.to_vec(),
                instances,
            )
        };
        let over = |premises: Vec<Derivation>| node.rebuilt(conclusion.clone(), premises);
        let mut all = vec![
            ("extra premise".into(), over([premises, &[open(conclusion.clone())]].concat())),
            (
                "extra instance".into(),
                by(node.justification(), [instances, &[self.alien()]].concat()),
            ),
            ("no rule".into(), by(&Justification::Open, instances.to_vec())),
        ];
        // A name is the same term as its body, so `equiv` too leads from the one to the other.
        let is_alias = |card: &Card| node.is_by(&DEF) && card.id == "equiv";
        for card in self.cards().filter(|card| !node.is_by(card) && !is_alias(card)) {
            all.push((
                format!("rule {}", card.id),
                by(&Justification::Rule(card.into()), instances.to_vec()),
            ));
        }
        for (field, wrong) in self.changed(conclusion) {
            all.push((field.into(), node.rebuilt(wrong, premises.to_vec())));
        }
        for (at, premise) in premises.iter().enumerate() {
            let (before, after) = (&premises[..at], &premises[at + 1..]);
            all.push((format!("no premise {at}"), over([before, after].concat())));
            for (field, wrong) in self.changed(premise.conclusion()) {
                all.push((
                    format!("premise {at} {field}"),
                    over([before, &[open(wrong)], after].concat()),
                ));
            }
        }
        for at in 0..instances.len() {
            let (before, after) = (&instances[..at], &instances[at + 1..]);
            all.push((
                format!("no instance {at}"),
                by(node.justification(), [before, after].concat()),
            ));
            all.push((
                format!("instance {at}"),
                by(node.justification(), [before, &[self.alien()], after].concat()),
            ));
        }
        all
    }
}

#[test]
fn every_rule_refuses_a_valid_node_once_any_field_is_changed() {
    let mut faults = Vec::new();
    for calculus in Calculus::ALL.into_iter().filter(|calculus| calculus.is_typed()) {
        let (fixture, table) = (Fixture::new(calculus), valid_nodes(calculus));
        for card in fixture.cards() {
            assert!(table.contains(&format!("\n{}: ", card.id)), "{calculus:?} has no {}", card.id);
        }
        for line in table.lines().skip(1) {
            let (text, free) = line.split_once(" but ").unwrap_or((line, ""));
            let (node, kernel) = (fixture.node(text), fixture.kernel());
            assert!(kernel.check_step(&node).is_ok(), "{calculus:?} refuses {text}");
            let id = &node.rule().unwrap().id;
            assert_eq!(fixture.without(&[id]).check_step(&node).is_ok(), id == "def", "{text}");
            let passed = fixture.corruptions(&node).into_iter();
            let passed = passed.filter(|(_, wrong)| kernel.check_step(wrong).is_ok());
            let passed: BTreeSet<_> = passed.map(|(change, _)| change).collect();
            if passed != free.split_terminator(", ").map(String::from).collect() {
                faults.push(format!("{calculus:?}, {text}: {passed:?}"));
            }
        }
    }
    assert!(faults.is_empty(), "these changes pass: {faults:#?}");
}
