mod lambda_n_ways;

use crate::base::limit::{Budget, Limit};
use crate::lang::calculus::Calculus::{self, *};
use crate::lang::diagnostic::{Cause, Piece};
use crate::lang::proof::Context;
use crate::lang::scalar::Scalar as Number;
use crate::lang::term::{Definition, Kind, Span, Spelling, Term};
use crate::reduce::RuleSet;
use crate::reduce::rewrite::Step;
use crate::render::{Renderer, Style};
use crate::syntax::Reader;
use crate::syntax::scope::{Meaning, Scope};

struct Bench {
    scope: Scope,
    budget: Budget,
    rules: RuleSet,
}

impl Bench {
    fn new(calculus: Calculus) -> Bench {
        let (scope, budget) = (Scope::new(calculus), Budget::default());
        Bench { scope, budget, rules: RuleSet::standard(calculus) }
    }

    fn define(mut self, name: &str, body: &str) -> Bench {
        let definition = Definition::new(Spelling::Name(name.into()), None, self.term(body));
        self.scope.declare(name.into(), Meaning::Term(definition));
        self
    }

    fn term(&self, text: &str) -> Term {
        let reader = Reader::new(text, &self.scope, &self.budget);
        reader.term(Span::covering(text), &Context::default()).unwrap()
    }

    fn first(&self, term: &Term) -> Option<Step> {
        self.rules.default_step(term, &self.budget).unwrap()
    }

    /// The rules of the default reduction, through the first outcome of each measurement.
    fn trace(&self, text: &str) -> String {
        let steps = std::iter::successors(self.first(&self.term(text)), |step| {
            self.first(&step.outcomes[0].term)
        });
        steps.map(|step| step.rule.id.clone()).collect::<Vec<_>>().join(" ")
    }

    fn reduct(&self, text: &str) -> Term {
        self.first(&self.term(text)).unwrap().outcomes[0].term.clone()
    }

    fn choices(&self, text: &str) -> String {
        let steps = self.rules.steps(&self.term(text), &self.budget).unwrap();
        steps.iter().map(|step| step.rule.id.clone()).collect::<Vec<_>>().join(" ")
    }

    fn between(&self, from: &str, to: &str) -> String {
        let rules = self.rules.rules_between(&self.term(from), &self.term(to), None, &self.budget);
        rules.unwrap().iter().map(|rule| rule.id.clone()).collect::<Vec<_>>().join(" ")
    }

    fn blocked(&self, text: &str) -> Vec<String> {
        let renderer = Renderer { scope: &self.scope, style: Style::default() };
        let word = |piece: &Piece| match piece {
            Piece::Words(words) => words.to_string(),
            Piece::Term(term) => renderer.term(term),
            Piece::Name(name) => name.to_string(),
            other => panic!("{other:?} in a reason"),
        };
        let blocked = self.rules.blocked(&self.term(text), &self.budget).unwrap().into_iter();
        let reason = |pieces: &[Piece]| pieces.iter().map(word).collect::<String>();
        blocked.map(|own| format!("{}: {}", &own.rule.id, reason(&own.reason.0))).collect()
    }

    #[track_caller]
    fn has_outcomes(&self, text: &str, expected: &[(&str, i64, i64)]) {
        let found = self.rules.outcomes(&self.term(text), &self.budget).unwrap();
        assert_eq!(found.len(), expected.len());
        for (found, (term, above, below)) in found.iter().zip(expected) {
            assert!(found.term == self.term(term), "{term}");
            assert_eq!(found.probability, Number::ratio(*above, *below), "{term}");
        }
    }
}

#[test]
fn lambda_sx_reduces_innermost_and_never_under_a_binder() {
    let sx = Bench::new(Sx);
    assert_eq!(sx.trace(r"(\x:B. x @ x) (|0> + |0>)"), "fact_2 lin_r_scale beta_b");
    assert_eq!(sx.trace(r"(\x:S(B). x) (|0> + |0>)"), "beta_n fact_2");
    assert_eq!(sx.choices(r"(\x:S(B). x) (|0> + |0>)"), "beta_n");
    assert_eq!(sx.choices(r"((\x:B. x) + (\x:B. |0>)) (1 * |0>)"), "lin_l_add");
    assert_eq!(sx.choices(r"\x:B. 1 * x"), "");
    assert_eq!(sx.choices("if _ then 1 * |0> else 1 * |1>"), "");
}

#[test]
fn an_error_comes_before_the_other_rules_at_its_node() {
    let sx = Bench::new(Sx);
    assert_eq!(sx.choices("0 * error"), "err_scale scalar_0");
    assert_eq!(sx.choices(r"(\x:S(B). x) error"), "err_arg beta_n");
    assert_eq!(sx.choices("null error"), "err_arg");
    assert_eq!(sx.trace("cast error"), "err_cast_l");
}

#[test]
fn summands_are_measured_before_they_are_joined() {
    let sx = Bench::new(Sx);
    let term = "measure |+> + measure |+>";
    sx.has_outcomes(term, &[("2 * |0>", 1, 4), ("|0> + |1>", 1, 2), ("2 * |1>", 1, 4)]);
    assert!(sx.first(&sx.term(term)).unwrap().measures_a_summand);
    assert!(!sx.first(&sx.term("measure (|0> + |1>)")).unwrap().measures_a_summand);
}

#[test]
fn a_measurement_normalises_and_keeps_the_phase_of_the_rest() {
    let sx = Bench::new(Sx);
    let rest = "|1> @ (i/sqrt(2) * |0> - i/sqrt(2) * |1>)";
    sx.has_outcomes("measure (3 * |00> + 4i * |1->)", &[("|00>", 9, 25), (rest, 16, 25)]);
    sx.has_outcomes("measure^2 (-|1+>)", &[("|10>", 1, 2), ("|11>", 1, 2)]);
    sx.has_outcomes("measure_X (|0> + |1>)", &[("|+>", 1, 1)]);
}

#[test]
fn a_measurement_never_divides_by_an_unknown() {
    let mut sx = Bench::new(Sx);
    let amplitudes = Number::amplitudes(&["a".into(), "b".into()]);
    for (name, amplitude) in ["a", "b"].into_iter().zip(&amplitudes) {
        sx.scope.declare(name.into(), Meaning::Scalar(amplitude.clone()));
    }
    let step = sx.first(&sx.term("measure (a * |0> + b * |1>)")).unwrap();
    assert_eq!(step.outcomes[1].probability, amplitudes[1].norm_squared());
    for text in ["measure (a * |0> + |1>)", "measure (a * |00> + b * |11>)"] {
        let refusal = sx.rules.default_step(&sx.term(text), &sx.budget).unwrap_err();
        assert_eq!(refusal.cause, Cause::Input);
    }
    assert_eq!(sx.choices("measure (a * |0> + 1 * |1>)"), "one");
    assert!(sx.blocked("measure (a * |0> + 1 * |1>)")[0].starts_with("proy: this measurement"));
}

#[test]
fn a_ket_is_rebased_at_its_own_place_in_the_domain() {
    let sx = Bench::new(Sx).define("f", r"\x:S(B * B) * X * B. x");
    assert_eq!(sx.choices("f (|++> @ |+0>)"), "def");
    let from = "f ((|00> + |11>) @ |0+>)";
    let to = "f (((|00> + |11>) @ |++>)/sqrt(2) + ((|00> + |11>) @ |-+>)/sqrt(2))";
    assert_eq!(sx.between(from, to), "rebase");
    assert_eq!(sx.trace("f (null @ |+0>)"), "def beta_n");
    assert_eq!(sx.choices("f (null @ |++>)"), "rebase");
    assert_eq!(sx.choices("f (tl |000> @ |++>)"), "tail rebase");
    assert_eq!(sx.choices("f (tl |000> @ |+0>)"), "tail");
}

#[test]
fn tensors_match_in_any_grouping() {
    let sx = Bench::new(Sx);
    assert_eq!(sx.between("tl ((|0> @ |1>) @ |+>)", "|1+>"), "tail");
    assert_eq!(sx.between("castl (|0> @ (|1> @ (2 * |0>)))", "2 * castl |010>"), "cast_l_scale");
    assert_eq!(sx.between("(|0> @ error) @ |1>", "|0> @ error"), "err_tensor_l");
    assert_eq!(sx.between("|0> @ (error @ |1>)", "error @ |1>"), "err_tensor_r");
}

#[test]
fn sums_match_in_any_order_and_grouping() {
    let star = Bench::new(LinealStar);
    assert_eq!(star.between("f (a + b + c)", "f b + f (c + a)"), "lin_r_add");
    assert_eq!(star.between("2 * (a + b + c + d)", "2 * (a + c) + 2 * (b + d)"), "dist");
    assert_eq!(star.between("a + b + c + b + a", "2 * (a + b) + c"), "fact_2");
    assert_eq!(star.between("a + 2 * (a + b) + c + b", "3 * (a + b) + c"), "fact_1");
    assert_eq!(star.between("a + 2 * a + 3 * a", "a + 5 * a"), "fact");
    assert_eq!(star.between("f (a + b + c)", "f a + f b + f c"), "");
    assert_eq!(star.choices("2 * a + 2 * a"), "fact fact_2");
}

#[test]
fn a_reduct_keeps_the_shape_of_its_redex() {
    let star = Bench::new(LinealStar);
    assert!(
        star.reduct("a + (b + c) + (d + b)").same_as_written(&star.term("a + (2 * b + c) + d"))
    );
    let sx = Bench::new(Sx);
    let is_ascribed = |term: &Term| matches!(term.kind(), Kind::Ascribed(..));
    assert!(is_ascribed(&sx.reduct("(1 * |0> : S(B))")));
    assert!(is_ascribed(&sx.reduct(r"(\x:B. x : B => B) (|0> : B)")));
    assert!(!sx.reduct("(|0> + |1> : S(B)) + |0>").has_sugar());
}

#[test]
fn the_algebraic_strategy_goes_under_abstractions_last() {
    let term = r"f (\x. (\y. y) x) ((\y. y) z)";
    let first = |calculus| {
        let desk = Bench::new(calculus);
        desk.first(&desk.term(term)).unwrap().redex
    };
    assert_eq!(first(Lineal), [[1]]);
    assert_eq!(first(Lambda), [[0, 1, 0]]);
    assert_eq!(Bench::new(Lineal).trace(r"0 * (\x. x x) (\x. x x)"), "scalar_0");
}

#[test]
fn a_name_is_unfolded_only_when_a_rule_must_see_inside() {
    let lineal = Bench::new(Lineal)
        .define("id", r"\x. x")
        .define("true", r"\x y. x")
        .define("both", "id + true")
        .define("twice", "2 * id")
        .define("later", "id id");
    assert_eq!(lineal.trace("both"), "");
    assert_eq!(lineal.trace("id + id"), "fact_2");
    assert_eq!(lineal.trace("id + twice"), "def fact_1");
    assert_eq!(lineal.trace("both + id"), "def fact_2");
    assert_eq!(lineal.trace("later"), "def def beta_b");
    assert_eq!(lineal.trace("id both"), "def lin_r_add def beta_b def beta_b");
    assert!(matches!(lineal.reduct(r"(\x. x) true").kind(), Kind::Defined(_)));
    assert_eq!(lineal.first(&lineal.term("id both")).unwrap().redex, [[1]]);
    assert_eq!(lineal.choices("both both"), "def def");
}

#[test]
fn lineal_names_the_condition_that_blocks_a_step() {
    let lineal = Bench::new(Lineal);
    assert_eq!(lineal.blocked(r"\x. x + x + x"), ["fact_2: x is not closed"]);
    assert_eq!(lineal.blocked("(2 * f) y"), ["lin_l_scale: f is not closed"]);
    assert_eq!(lineal.blocked(r"f (2 * (1 * \x. x))"), ["lin_r_scale: 1·(λx. x) is not normal"]);
    assert_eq!(lineal.blocked(r"(\x. x) (y z)"), ["beta_b: y z is no base term"]);
    assert_eq!(lineal.choices(r"f (2 * \x. x + x)"), "lin_r_scale");
    assert!(Bench::new(LinealStar).blocked("x + x").is_empty());
}

#[test]
fn a_graph_merges_equal_terms_and_keeps_its_bound() {
    let mut lambda = Bench::new(Lambda);
    let targets = |desk: &Bench, text| -> Vec<Option<Vec<usize>>> {
        let graph = desk.rules.graph(&desk.term(text), &desk.budget).unwrap();
        let edges = graph.vertices.into_iter().map(|vertex| vertex.edges);
        edges.map(|edges| Some(edges?.iter().map(|edge| edge.target).collect())).collect()
    };
    let diamond = [Some(vec![1, 2]), Some(vec![3]), Some(vec![3]), Some(vec![])];
    assert_eq!(targets(&lambda, r"f ((\x. x) a) ((\x. x) b)"), diamond);
    assert_eq!(targets(&lambda, r"(\x. x x) (\x. x x)"), [Some(vec![0])]);
    lambda.budget.limits.set(Limit::Graph, 3);
    assert_eq!(targets(&lambda, r"(\x. x x x) (\x. x x x)"), [Some(vec![1]), Some(vec![2]), None]);
    // The first reduct has 20 symbols, and the second 27.
    lambda.budget.limits.set(Limit::Size, 25);
    assert_eq!(targets(&lambda, r"(\x. x x x) (\x. x x x)"), [Some(vec![1]), None]);
}

#[test]
fn a_reduction_without_end_stops_at_a_limit() {
    let mut lineal = Bench::new(Lineal);
    lineal.budget.limits.set(Limit::Steps, 50);
    // Where the term comes back, a second note says that no limit would be enough.
    for (text, notes) in [(r"(\x. x x) (\x. x x)", 2), (r"(\x. x x x) (\x. x x x)", 1)] {
        let stop = lineal.rules.outcomes(&lineal.term(text), &lineal.budget).unwrap_err();
        assert_eq!((stop.cause, stop.notes.len()), (Cause::Stopped, notes));
    }
    let term = lineal.term("x");
    lineal.budget.monitor.interrupt();
    assert!(lineal.rules.default_step(&term, &lineal.budget).is_err());
}

/// A quadratic search would take hours on any of these.
#[test]
fn a_step_on_a_very_long_sum_is_found() {
    const LENGTH: i64 = 30_000;
    let (star, lineal) = (Bench::new(LinealStar), Bench::new(Lineal));
    let (x, f) = (star.term("x"), star.term("f"));
    let same = Term::sum_of((0..LENGTH).map(|_| x.clone()));
    assert_eq!(star.first(&same).unwrap().outcomes[0].term.summands().len() as i64, LENGTH - 1);
    assert!(lineal.first(&same).is_none());
    assert_eq!(star.rules.first_steps(&same, 3, &star.budget).unwrap().len(), 3);
    let alike = |scalar| Term::apply(f.clone(), Term::scale(Number::integer(scalar), x.clone()));
    assert!(lineal.first(&Term::sum_of((2..LENGTH).map(alike))).is_none());
}

#[test]
fn within_a_calculus_an_id_names_one_rule() {
    for calculus in Calculus::ALL {
        let rules = RuleSet::standard(calculus).rules();
        let ids: std::collections::HashSet<_> = rules.iter().map(|rule| rule.id.clone()).collect();
        assert_eq!(ids.len(), rules.len());
    }
}
