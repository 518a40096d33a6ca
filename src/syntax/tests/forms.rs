use super::{read, scalar, scope, succeed, term, ty};
use crate::lang::calculus::Calculus::{self, *};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Annotation, Basis, Kind, Term, Type, TypeKind};
use crate::syntax::{Claim, Goal, Statement};

/// Each pair reads as the very same term.
#[track_caller]
fn same_terms(calculus: Calculus, pairs: &[(&str, &str)]) {
    let scope = scope(calculus);
    for (text, explicit) in pairs {
        assert!(
            term(&scope, text).same_as_written(&term(&scope, explicit)),
            "{text} is not {explicit}"
        );
    }
}

#[track_caller]
fn same_types(calculus: Calculus, pairs: &[(&str, &str)]) {
    let scope = scope(calculus);
    for (text, explicit) in pairs {
        assert!(ty(&scope, text) == ty(&scope, explicit), "{text} is not {explicit}");
    }
}

#[test]
fn signs_factors_and_divisors_fold_unless_bracketed() {
    let scope = scope(Lineal);
    let (t, r) = (Term::free("t".into()), Term::free("r".into()));
    let scaled = |above, below, term: &Term| Term::scale(Scalar::ratio(above, below), term.clone());
    for (text, expected) in [
        ("t - 2*r/3", Term::sum(t.clone(), scaled(-2, 3, &r))),
        ("2 * 3 * t", scaled(6, 1, &t)),
        ("2 * (3 * t)", scaled(2, 1, &scaled(3, 1, &t))),
        ("-(2 t)", scaled(-1, 1, &scaled(2, 1, &t))),
        ("1 * t", scaled(1, 1, &t)),
        ("0 t", scaled(0, 1, &t)),
        ("t / -2", scaled(-1, 2, &t)),
        ("1/2 t r", scaled(1, 2, &Term::apply(t.clone(), r.clone()))),
        ("t 0", Term::apply(t.clone(), Term::zero())),
        (
            "\\i. i t",
            Term::lambda("i".into(), Annotation::None, Term::apply(Term::bound(0), t.clone())),
        ),
    ] {
        assert!(term(&scope, text).same_as_written(&expected), "{text}");
    }
}

#[test]
fn operators_bind_in_the_order_of_the_table() {
    same_terms(
        Sx,
        &[
            ("t + r + f", "(t + r) + f"),
            ("f t r", "(f t) r"),
            ("f - t", "f + (-1) * t"),
            ("2 * t @ r + f", "(2 * (t @ r)) + f"),
            ("1/√2 |0> ⊗ |1>", "(1/sqrt(2)) * (|0> @ |1>)"),
            ("measure castl f t @ r", "(measure (castl (f t))) @ r"),
            ("f hd t r", "f (hd (t r))"),
            ("t + \\x:B. x + r", "t + (\\x:B. (x + r))"),
            ("f if t then r else g + t", "f (if t then r else (g + t))"),
            ("if_X t then r else g", "(if_X _ then r else g) t"),
            ("|0+1>", "|0> @ |+> @ |1>"),
            ("0 @ |0>", "null @ |0>"),
            ("1/2.(t + r)", "0.5 * (t + r)"),
            ("\\x:B^2.0 + x", "\\x:B * B. null + x"),
            ("\\x:B. 2.x", "\\x:B. 2 * x"),
            ("f 0 0", "f null null"),
            ("measure^2 0", "measure^2 null"),
            ("sqrt 4 |0>", "2 * |0>"),
            ("a.2 t", "2 * a * t"),
            ("lift(gate,3,1)", "lift(gate, 3,1)"),
            ("\\x y:B. x", "\\x:B. \\y:B. x"),
        ],
    );
    let scope = scope(Sx);
    assert!(!term(&scope, "t + r + f").same_as_written(&term(&scope, "t + (r + f)")));
}

#[test]
fn unicode_and_text_from_papers_read_as_ascii_does() {
    same_terms(
        Sx,
        &[
            ("λx:𝔹×𝕏. ⇑ˡ ⇑ʳ ⇑ x ⊗ ↯ + 𝟎", "\\x:B*X. castl castr cast x @ error + null"),
            ("⇑ℓ ⇑r t", "castl castr t"),
            ("⇑ r", "cast r"),
            ("π t + π² t + π_𝕏² t", "measure t + measure^2 t + measure_X^2 t"),
            ("if_𝕏 t then r else g", "if_X t then r else g"),
            ("∣0〉\u{a0}−\u{202f}2⋅∣−\u{232a}", "|0> - 2 * |->"),
            ("𝜆𝑥:𝔹². 𝑓 𝑥", "\\x:B^2. f x"),
            ("λﬂip:B. flip", "\\x:B. x"),
            ("λx′:B. λα₁:B. x' α₁", "\\x:B. \\y:B. x y"),
            ("|a|²·|0⟩ + |b|²|1⟩", "a * conj(a) * |0> + b * conj(b) * |1>"),
        ],
    );
    same_terms(Fpairs, &[("⟨t, ⋆⟩", "(t, ())")]);
}

#[test]
fn scalars_read_as_people_write_them() {
    let scope = scope(Sx);
    for (text, above, below) in [
        ("0.1", 1, 10),
        ("-2^2", -4, 1),
        ("2^3^2", 512, 1),
        ("2^-2", 1, 4),
        ("2⁻²", 1, 4),
        ("√2^2", 2, 1),
        ("√4 i i", -2, 1),
        ("0·5", 0, 1),
        ("3√4/2", 3, 1),
        ("1/√4", 1, 2),
        ("√2 √8", 4, 1),
        ("3 sqrt(4)", 6, 1),
        ("3 * sqrt 4 + cos pi", 5, 1),
        ("1/2 i i", -1, 2),
        ("4i/5 i", -4, 5),
        ("|3 + 4i|", 5, 1),
        ("exp(iπ)", -1, 1),
        ("cos((pi)/3)", 1, 2),
    ] {
        assert_eq!(scalar(&scope, text), Scalar::ratio(above, below), "{text}");
    }
    for text in ["≈0.0015", "approx(1.5e-3)", "≈1.5e-3"] {
        let read = scalar(&scope, text);
        assert!(!read.is_exact() && read == Scalar::ratio(3, 2000), "{text}");
    }
    same_terms(Lineal, &[("2e1", "2 * e1")]);
}

#[test]
fn a_word_is_reserved_only_where_it_is_used() {
    same_terms(
        Lambda,
        &[("\\if then else. if then else", "\\x y z. x y z"), ("\\type. type", "\\x. x")],
    );
    same_terms(Sx, &[("\\fst:B. \\vector:B. fst", "\\x:B. \\y:B. x")]);
}

#[test]
fn encodings_stand_for_their_terms() {
    same_terms(
        Lineal,
        &[
            ("\\x. {x [x]}", "\\x. x (\\y. x) (\\y. y)"),
            ("vector(1,0,i)", "(\\x y z. x) + 0 * (\\x y z. y) + i * (\\x y z. z)"),
            ("vector(0,1)", "vector(0, 1)"),
            ("matrix(0,1; 1,0)", "matrix(0, 1; 1, 0)"),
            ("vector(0,1,\n  1,0)", "vector(0, 1, 1, 0)"),
            ("vector(0.5,0.5, 1)", "vector(1/2, 1/2, 1)"),
            ("vector(1/2 i, 1 -1)", "vector(i/2, 0)"),
            ("vector(1, 1 +\n  i, 1\n  - i)", "vector(1, 1+i, 1-i)"),
            ("matrix(0, -i;\n  i, 0)", "matrix(0, -i; i, 0)"),
            ("vector(1/(2√2), (1/2)√2)", "vector(√2/4, √2/2)"),
            ("matrix(1 - i; 2i)", "matrix(1-i; 2*i)"),
            ("matrix(1, 2; 3, 4)", "\\x. {x [vector(1, 3)] [vector(2, 4)]}"),
        ],
    );
    let scope = scope(Sx);
    let gate = Term::free("gate".into());
    assert_eq!(
        term(&scope, "lift(gate, 3, 3, 1)"),
        crate::lang::term::Expander::default().lift(&gate, 3, &[3, 1])
    );
    assert!(term(&scope, "\\x:B. lift(\\y:B. x, 2, 1)").is_closed());
}

#[test]
fn types_bind_in_the_order_of_the_table() {
    let qubit = Type::atom(Basis::computational());
    let pair = Type::product(qubit.clone(), qubit.clone());
    assert_eq!(ty(&scope(Sx), "B^2 => S(B)"), Type::function(pair, Type::linear_span(qubit)));
    same_types(
        Sx,
        &[
            ("B => X -> B", "B => (X => B)"),
            ("S(B)^2", "S(B) * S(B)"),
            ("S(𝔹²) × Q|0⟩² ⇒ 𝕏", "(S(B * B) * Q|0> * Q|0>) => X"),
        ],
    );
    same_types(
        VectorialStar,
        &[
            ("forall X Y. X -> Y + X", "forall A. (forall C. (A -> (C + A)))"),
            ("U - 2 * V / 3", "U + (-2/3) * V"),
            ("(a² + b)·U + 2i V", "(a * a + b) * U + (2 * i) * V"),
            ("∀ℤ. [ℤ] → ℤ", "forall %X. ((forall Y. Y -> Y) -> %X) -> %X"),
            ("forall a. a", "forall X. X"),
        ],
    );
    let zero = Type::from(TypeKind::Zero);
    assert_eq!(ty(&scope(AdditiveStr), "0 + 0"), Type::sum(zero.clone(), zero));
    let one = Type::from(TypeKind::One);
    assert_eq!(ty(&scope(Fpairs), "1 * 1"), TypeKind::Pair(one.clone(), one).into());
}

#[test]
fn a_binder_hides_an_abbreviation_in_the_type_and_in_the_term_below() {
    let mut scope = scope(Calculus::Scalar);
    scope.declare_type("Y".into(), Type::identity());
    assert_eq!(ty(&scope, "forall Y. Y -> Y"), Type::identity());
    let domain = |text| match term(&scope, text).bare().kind() {
        Kind::Lambda(binder, _) => binder.annotation.ty().cloned().unwrap(),
        other => panic!("{other:?}"),
    };
    assert!(matches!(domain("(\\y:Y. y : forall Y. Y -> Y)").kind(), TypeKind::Free(_)));
    assert_eq!(domain("\\y:Y. y"), Type::identity());
}

#[test]
fn a_chain_of_steps_keeps_each_rule() {
    let text = "assert t --> r by fst --> f ⟶ g by η×⟶ t by ↯^@† # a repair";
    let statement =
        succeed(text, read(&scope(Fpairs), text, |reader, span| reader.statement(span)));
    let Statement::Assert(Claim::Reduces(_, steps)) = statement else { panic!("{statement:?}") };
    let rules: Vec<_> =
        steps.iter().map(|step| step.rule.as_ref().map(|rule| rule.span.of(text))).collect();
    assert_eq!(rules, [Some("fst"), None, Some("η×"), Some("↯^@")]);
}

#[test]
fn a_judgement_may_have_a_context_and_a_type() {
    let goal = |text| succeed(text, read(&scope(Sx), text, |reader, span| reader.goal(span)));
    for (text, variables, has_type) in [
        ("t", 0, false),
        ("\\x:B. x : B => B", 0, true),
        ("⊢ t : _", 0, false),
        ("x : B, a : X |- a @ x @ |-> : X * B * X", 2, true),
    ] {
        let Goal::Typing(query) = goal(text) else { panic!("{text}") };
        assert_eq!(
            (query.context.entries().len(), query.goal.is_some()),
            (variables, has_type),
            "{text}"
        );
    }
    assert!(matches!(goal("B ≼ S(B)"), Goal::Subtyping(..)));
}

#[test]
fn each_subterm_knows_where_it_was_written() {
    let text = "λx:𝔹. f x ⊗ (x + r)";
    let mut pending = vec![term(&scope(Sx), text)];
    let mut written = Vec::new();
    while let Some(term) = pending.pop() {
        written.push(term.span().unwrap().of(text));
        pending.extend(term.children().into_iter().rev().cloned());
    }
    assert_eq!(written, [text, "f x ⊗ (x + r)", "f x", "f", "x", "x + r", "x", "r"]);
}
