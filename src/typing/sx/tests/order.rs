//! Subtyping against the closure of its rules, found by brute force.

use indexmap::IndexSet;

use super::Bench;
use crate::lang::term::{Type, TypeKind};
use crate::typing::TypeSystem;
use crate::typing::sx::LambdaSx;
use crate::typing::sx::subtyping::is_subtype;

fn spans(ty: &Type) -> usize {
    usize::from(matches!(ty.kind(), TypeKind::LinearSpan(_)))
        + ty.children().into_iter().map(spans).sum::<usize>()
}

/// Every qubit type of this width over these leaves, with just so many S's.
fn qubit_types(leaves: &[Type], width: usize, count: usize) -> IndexSet<Type> {
    let mut types = IndexSet::new();
    match count.checked_sub(1) {
        Some(fewer) => {
            types.extend(qubit_types(leaves, width, fewer).into_iter().map(Type::linear_span))
        }
        None if width == 1 => types.extend(leaves.iter().cloned()),
        None => {}
    }
    for (cut, own) in (1..width).flat_map(|cut| (0..=count).map(move |own| (cut, own))) {
        let rests = qubit_types(leaves, width - cut, count - own);
        for first in qubit_types(leaves, cut, own) {
            types.extend(rests.iter().map(|rest| Type::product(first.clone(), rest.clone())));
        }
    }
    types
}

/// The axioms as the figures give them, on a whole type.
fn axioms(ty: &Type, bases: &[Type], is_repaired: bool) -> Vec<Type> {
    let has_span =
        ty.factors().iter().any(|factor| matches!(factor.kind(), TypeKind::LinearSpan(_)));
    let may_change = is_repaired || !has_span;
    let mut rebased = vec![Vec::new()];
    for factor in ty.factors() {
        let own = [factor.clone()];
        let choices =
            if may_change && matches!(factor.kind(), TypeKind::Atom(_)) { bases } else { &own };
        let longer = |front: &Vec<Type>| {
            choices
                .iter()
                .map(|next| [&front[..], std::slice::from_ref(next)].concat())
                .collect::<Vec<_>>()
        };
        rebased = rebased.iter().flat_map(longer).collect();
    }
    let products = rebased.into_iter().filter_map(|factors| Type::product_of(factors.into_iter()));
    let mut above: Vec<_> = products.map(Type::linear_span).collect();
    match ty.kind() {
        TypeKind::LinearSpan(inner) if matches!(inner.kind(), TypeKind::LinearSpan(_)) => {
            above.push(inner.clone())
        }
        TypeKind::Ket(ket) => above.extend(
            bases
                .iter()
                .filter(|basis| matches!(basis.kind(), TypeKind::Atom(basis) if basis.holds(ket)))
                .cloned(),
        ),
        _ => {}
    }
    above
}

/// The types one axiom above, wherever it acts. `domains` holds every domain that can occur.
fn successors(ty: &Type, bases: &[Type], domains: &[Type], is_repaired: bool) -> Vec<Type> {
    let step = |ty| successors(ty, bases, domains, is_repaired).into_iter();
    let mut above = axioms(ty, bases, is_repaired);
    match ty.kind() {
        TypeKind::LinearSpan(inner) => above.extend(step(inner).map(Type::linear_span)),
        TypeKind::Function(domain, result) => {
            above.extend(step(result).map(|result| Type::function(domain.clone(), result)));
            let lower = domains.iter().filter(|lower| step(lower).any(|next| next == *domain));
            above.extend(lower.map(|lower| Type::function(lower.clone(), result.clone())));
        }
        TypeKind::Product(first, rest) => {
            above.extend(step(rest).map(|rest| Type::product(first.clone(), rest)));
            let factors: Vec<_> = ty.factors().into_iter().cloned().collect();
            for cut in 1..factors.len() {
                let part = |factors: &[Type]| Type::product_of(factors.iter().cloned()).unwrap();
                let (front, back) = (part(&factors[..cut]), part(&factors[cut..]));
                let fronts = successors(&front, bases, domains, is_repaired).into_iter();
                above.extend(fronts.map(|front| Type::product(front, back.clone())));
            }
        }
        _ => {}
    }
    above
}

/// Compares every pair of types that leave room in the universe for the middle of a chain.
fn agree(bench: &Bench, universe: &IndexSet<Type>, bases: &[Type], domains: &[Type]) {
    let is_repaired = bench.scope.switches().is_on("sub_basis_mixed");
    let room = universe.iter().map(spans).max().unwrap() - 1;
    let known = |ty| {
        successors(ty, bases, domains, is_repaired)
            .into_iter()
            .filter_map(|next| universe.get_index_of(&next))
    };
    let edges: Vec<Vec<usize>> = universe.iter().map(|ty| known(ty).collect()).collect();
    let small: Vec<_> = universe.iter().enumerate().filter(|(_, ty)| spans(ty) <= room).collect();
    let mut related = 0;
    for (start, lower) in &small {
        let (mut reached, mut pending) = (vec![false; universe.len()], vec![*start]);
        while let Some(next) = pending.pop() {
            if !std::mem::replace(&mut reached[next], true) {
                pending.extend(&edges[next]);
            }
        }
        for (end, upper) in &small {
            let holds = is_subtype(lower, upper)
                && (is_repaired || LambdaSx.chain(lower, upper, bench.env()).is_ok());
            assert_eq!(holds, reached[*end], "{lower:?} <: {upper:?}");
            if reached[*end] {
                related += 1;
                let chain = LambdaSx.chain(lower, upper, bench.env()).unwrap();
                let types: Vec<_> = chain.links.iter().map(|link| &link.ty).collect();
                assert_eq!((&chain.start, types.last()), (*lower, Some(upper)));
                for (before, after) in [*lower].into_iter().chain(types.clone()).zip(types) {
                    assert!(
                        lower == upper
                            || successors(before, bases, domains, is_repaired).contains(after)
                    );
                }
            }
        }
    }
    assert!(related > small.len());
}

fn types(bench: &Bench, texts: &[&str]) -> Vec<Type> {
    texts.iter().map(|text| bench.ty(text)).collect()
}

fn up_to(leaves: &[Type], width: usize, spans: usize) -> IndexSet<Type> {
    (0..=spans).flat_map(|count| qubit_types(leaves, width, count)).collect()
}

#[test]
fn three_qubits_in_two_bases() {
    let bench = Bench::new();
    let bases = types(&bench, &["B", "X"]);
    agree(&bench, &up_to(&bases, 3, 3), &bases, &[]);
}

#[test]
fn as_published_with_no_change_of_basis_beside_a_span() {
    let mut bench = Bench::new();
    bench.scope.switch("sub_basis_mixed", false);
    let bases = types(&bench, &["B", "X"]);
    agree(&bench, &up_to(&bases, 3, 3), &bases, &[]);
}

#[test]
fn two_qubits_with_shared_kets() {
    let bench = Bench::new();
    let leaves = types(&bench, &["B", "Z", "Q|0>", "Q|1>"]);
    let universe = (1..=2).flat_map(|width| up_to(&leaves, width, 3)).collect();
    agree(&bench, &universe, &leaves[..2], &[]);
}

#[test]
fn functions_of_one_qubit() {
    let bench = Bench::new();
    let bases = types(&bench, &["B", "X"]);
    let qubits: Vec<_> = up_to(&bases, 1, 4).into_iter().collect();
    let arrows = |domain: &Type| {
        qubits
            .iter()
            .map(|result| Type::function(domain.clone(), result.clone()))
            .collect::<Vec<_>>()
    };
    let spanned = |ty| {
        std::iter::successors(Some(ty), |ty: &Type| Some(Type::linear_span(ty.clone()))).take(5)
    };
    let functions = qubits.iter().flat_map(arrows).flat_map(spanned).filter(|ty| spans(ty) <= 4);
    agree(&bench, &functions.chain(qubits.clone()).collect(), &bases, &qubits);
}
