//! Terms, types and scalars read back as themselves.

use super::Bench;
use super::random::Random;
use crate::lang::calculus::Calculus::{
    self, Additive, AdditiveStr, Lambda, Lineal, Sx, VectorialStar,
};
use crate::lang::scalar::Scalar;
use crate::lang::term::Span;
use crate::lang::term::{Annotation, Kind, Sort, Term, Type, TypeKind, TypeVariable};
use crate::render::answer::{Answer, Shortened};
use crate::render::{Renderer, Style};
use crate::syntax::{Expression, Statement, entries};

fn value(term: &Term) -> Answer {
    Answer::Value {
        value: Shortened { term: term.clone(), omitted: 0, whole: None },
        ty: None,
        probability: None,
    }
}

/// The annotations and ascriptions, which `==` does not look at.
fn written_types(term: &Term) -> Vec<Type> {
    let own = match term.kind() {
        Kind::Defined(definition) => return written_types(definition.body()),
        Kind::Lambda(binder, _) => binder.annotation.ty(),
        Kind::Ascribed(_, ty) => Some(ty),
        _ => None,
    };
    own.cloned().into_iter().chain(term.children().into_iter().flat_map(written_types)).collect()
}

/// Each text is read, and printed as the text beside it.
#[track_caller]
fn assert_printed(bench: &Bench, cases: &[(&str, &str)]) {
    for (text, printed) in cases {
        assert_eq!(bench.renderer(false).term(&bench.term(text)), *printed);
    }
}

#[test]
fn random_terms_and_types_read_back_in_both_spellings() {
    for calculus in Calculus::ALL {
        let mut random = Random::new(calculus);
        for _ in 0..120 {
            let (term, ty) = (random.term(5, 0), random.ty(5, &[]));
            let bench = &random.bench;
            for ascii in [false, true] {
                let renderer = bench.renderer(ascii);
                let (printed, printed_type) = (renderer.term(&term), renderer.ty(&ty));
                let read = bench.term(&printed);
                assert!(read == term, "{printed}\nreads as\n{}", renderer.term(&read));
                assert!(calculus != AdditiveStr || read.same_as_written(&term), "{printed}");
                assert!(written_types(&read) == written_types(&term), "{printed}");
                assert!(bench.ty(&printed_type) == ty, "{printed_type}");
                assert!(!ascii || (printed + &printed_type).replace("α₁", "").is_ascii());
            }
        }
    }
}

#[test]
fn random_scalars_read_back() {
    let mut random = Random::new(Sx);
    for _ in 0..300 {
        let scalar = random.scalar() * random.scalar() + random.scalar();
        for ascii in [false, true] {
            let printed = random.bench.renderer(ascii).scalar(&scalar);
            let read = random.bench.read(&printed, |reader, span| reader.statement(span));
            let same = |read: &Scalar| *read == scalar && read.is_exact() == scalar.is_exact();
            assert!(
                matches!(&read, Statement::Evaluate(Expression::Scalar(it)) if same(it)),
                "{printed}"
            );
        }
    }
}

#[test]
fn a_result_that_is_folded_and_broken_over_lines_is_one_statement_of_a_script() {
    for calculus in Calculus::ALL {
        let mut random = Random::new(calculus);
        for _ in 0..60 {
            let term = random.term(6, 0).plain();
            let style = Style { width: 40, ..Style::default() };
            let printed = Renderer { scope: &random.bench.scope, style }.answer(&value(&term));
            // Approximate numbers are rounded on the screen.
            if !printed.contains('≈') {
                assert_eq!(
                    entries(&printed, Span::covering(printed.trim_end()), |_| true).len(),
                    1,
                    "{printed}"
                );
                assert!(random.bench.term(printed.trim_end()) == term, "{printed}");
            }
        }
    }
}

#[test]
fn brackets_stand_where_they_are_needed_and_nowhere_else() {
    assert_printed(
        &Bench::new(Lineal),
        &[
            (r"(\x. x) + y", "(λx. x) + y"),
            ("(f + g) x", "(f + g) x"),
            ("((f x) (g y))", "f x (g y)"),
            ("2 * (3 * t)", "2·(3·t)"),
            ("t - 2*r/3 + (-1) * s", "t - 2/3·r - s"),
            ("-(2 * t) - (r + s)", "-(2·t) - (r + s)"),
            ("(1 + i)/sqrt(2) * t + (1 - i) * r", "(1 + i)/√2·t + (1 - i)·r"),
            (r"\x. \y. {x [y]}", "λx y. {x [y]}"),
            (r"f (\x. x)", "f (λx. x)"),
            ("f 0", "f 𝟎"),
        ],
    );
    assert_printed(
        &Bench::new(Sx),
        &[
            (r"\x:B*B. (hd x) (tl x)", "λx:𝔹 × 𝔹. (hd x) (tl x)"),
            (r"\x:B*B*B. measure_X^2 (castl (x @ |0> @ |->))", "λx:𝔹³. π_𝕏² ⇑ˡ (x ⊗ |0−⟩)"),
            ("(hd |01>) @ |1>", "hd |01⟩ ⊗ |1⟩"),
            ("(if _ then |0> else |1>) |1>", "if |1⟩ then |0⟩ else |1⟩"),
            ("(if_X _ then |0> else |1>) + null", "(if_X _ then |0⟩ else |1⟩) + 𝟎"),
        ],
    );
    for (calculus, text, printed) in [
        (Calculus::Scalar, "(A -> B) -> (C -> 2 * D)", "(A → B) → C → 2·D"),
        (VectorialStar, "forall %Z X. [X - %Z] -> %Z", "∀ℤ X. [X - ℤ] → ℤ"),
        (Additive, "(A + 0) + A", "A + 0 + A"),
        (AdditiveStr, "A + 0 + A", "(A + 0) + A"),
    ] {
        let bench = Bench::new(calculus);
        assert_eq!(bench.renderer(false).ty(&bench.ty(text)), printed);
    }
}

#[test]
fn a_binder_is_renamed_only_where_it_would_capture() {
    let mut bench = Bench::new(Lineal);
    let (unknown, id) = (bench.unknown("a"), bench.define("id", r"\z. z"));
    let under = |name: &str, body: Term| {
        let body = Term::apply(Term::bound(0), body);
        bench.renderer(false).term(&Term::lambda(name.into(), Annotation::None, body))
    };
    assert_eq!(under("y", Term::free("y".into())), "λy'. y' y");
    assert_eq!(under("i", Term::scale(Scalar::i(), Term::bound(0))), "λi'. i' (i·i')");
    assert_eq!(under("a", Term::scale(unknown, Term::bound(0))), "λa'. a' (a·a')");
    assert_eq!(under("id", Kind::Defined(id).into()), "λid'. id' id");
    assert_printed(&bench, &[(r"(\x. \x. x) x", "(λx x. x) x"), (r"\id. id", "λid. id")]);
}

#[test]
fn two_type_variables_of_one_name_print_differently() {
    let mut bench = Bench::new(Calculus::Scalar);
    let variable = TypeVariable { name: "X".into(), sort: Sort::Unit };
    let (free, bound) = (Type::variable(variable.clone()), TypeKind::Bound(0, Sort::Unit).into());
    let both = TypeKind::Forall(variable, Type::arrow(bound, free.clone())).into();
    assert_eq!(bench.renderer(false).ty(&both), "∀X'. X' → X");

    bench.define_type("X", "A -> A");
    assert_eq!(bench.renderer(false).ty(&Type::arrow(bench.ty("X"), free)), "X → X'");
    assert_printed(
        &bench,
        &[(r"(\x:X. \y:A -> A. x : forall X. X)", "(λx:X. λy:A → A. x : ∀X. X)")],
    );
}

#[test]
fn a_hidden_name_prints_as_its_body() {
    let mut bench = Bench::new(Lambda);
    bench.define("k", r"\x y. x");
    let user = bench.term("k k");
    assert_eq!(bench.renderer(false).term(&user), "k k");
    bench.define("k", r"\x. x");
    assert_eq!(bench.renderer(false).term(&user), "(λx y. x) (λx y. x)");
}

#[test]
fn results_and_types_fold_into_names_that_are_shorter() {
    let mut bench = Bench::new(VectorialStar);
    bench.define("true", r"\x y. x");
    bench.define("the_identity", r"\x. x");
    bench.define("both", r"true + the_identity");
    bench.define_type("True", "forall X Y. X -> Y -> X");
    bench.define_type("Variable", "A");
    let result = |text| bench.renderer(false).answer(&value(&bench.term(text).plain()));
    assert_eq!(result(r"(\p q. p) + 0 * (\z. z)"), "true + 0·(λz. z)\n");
    assert_eq!(result(r"\true. true (\p q. p)"), "λtrue'. true' true\n");
    assert_eq!(result("both"), "true + (λx. x)\n");
    assert_eq!(result("[both]"), "[both]\n");
    assert_eq!(
        bench.renderer(false).ty(&bench.ty("A -> 2 * (forall P Q. P -> Q -> P)")),
        "A → 2·True"
    );
}

#[test]
fn a_formula_of_a_trillion_symbols_is_shortened_with_its_size() {
    let bench = Bench::new(Lambda);
    let huge = (0..39).fold(Term::free("x".into()), |half, _| Term::apply(half.clone(), half));
    let printed = bench.renderer(false).answer(&value(&huge));
    assert!(printed.len() < 100_000 && printed.contains('…'));
    assert!(
        printed.contains(&((1_u64 << 40) - 1).to_string()) && printed.contains(":set show all")
    );
}
