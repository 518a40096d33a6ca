//! Formulas break by their structure, and shorten around their redex.

use super::Bench;
use super::random::Random;
use crate::base::limit::Monitor;
use crate::lang::calculus::Calculus;
use crate::render::lines::{Line, Medium};
use crate::render::markup::{Atom, Markup};
use crate::render::notation::Notation;
use crate::render::plain::Alphabet;
use crate::render::sign;

const TERMINAL: Medium = Medium::Terminal(Alphabet::Unicode);

fn text(markup: &Markup, width: usize) -> Vec<String> {
    let spelled = |line: &Line| " ".repeat(line.indent) + &Alphabet::Unicode.line(&line.glyphs);
    TERMINAL.lines(markup, width).iter().map(spelled).collect()
}

fn laid_out(calculus: Calculus, source: &str, width: usize) -> Vec<String> {
    let bench = Bench::new(calculus);
    text(&Notation::complete(&bench.scope).indented(|it| it.term(&bench.term(source))), width)
}

#[test]
fn a_sum_breaks_between_whole_summands() {
    let sum = "2 * f alpha beta + 3 * g gamma delta + h x + k y";
    assert_eq!(
        laid_out(Calculus::Lineal, sum, 30),
        ["2·f alpha beta +", "3·g gamma delta + h x + k y"]
    );
}

#[test]
fn a_summand_of_several_lines_has_them_to_itself() {
    let sum = "a + function (first argument) (second one) + b";
    assert_eq!(
        laid_out(Calculus::Lineal, sum, 30),
        ["a +", "function", "  (first argument)", "  (second one) +", "b"]
    );
}

#[test]
fn an_argument_stands_under_its_function() {
    let term = "outer (inner (first argument) (second argument))";
    assert_eq!(
        laid_out(Calculus::Lambda, term, 30),
        ["outer", "  (inner", "     (first argument)", "     (second argument))"]
    );
}

#[test]
fn the_branches_of_a_conditional_break_together() {
    let term = r"\x:B. \y:B. if x then |0000> @ y else |1111> @ y";
    assert_eq!(
        laid_out(Calculus::Sx, term, 28),
        ["λx:𝔹. λy:𝔹.", "  if x", "    then |0000⟩ ⊗ y", "    else |1111⟩ ⊗ y"]
    );
}

#[test]
fn a_deep_nest_fills_its_lines() {
    let term = "not (".repeat(200) + "x" + &")".repeat(200);
    let lines = laid_out(Calculus::Lambda, &term, 80);
    assert!(lines.iter().all(|line| line.chars().count() <= 80));
    assert!(lines.len() * 50 < term.len(), "{}", lines.join("\n"));
}

#[test]
fn no_line_ends_inside_a_ket_or_between_a_scalar_and_its_term() {
    for calculus in [Calculus::Sx, Calculus::Vectorial] {
        let mut random = Random::new(calculus);
        for _ in 0..200 {
            let (term, ty) = (random.term(6, 0), random.ty(4, &[]));
            let markup = Notation::complete(&random.bench.scope).indented(|printer| {
                printer.term(&term);
                printer.has_type(&ty);
            });
            let width = 40 + random.rng.below(40);
            let lines = TERMINAL.lines(&markup, width);
            let shown = text(&markup, width).join("\n");
            let atoms = |line: &Line| Vec::from_iter(line.glyphs.iter().map(|it| it.atom.clone()));
            for line in &lines {
                let atoms = atoms(line);
                assert!(line.width <= width, "{shown}");
                assert!(
                    ![atoms.first(), atoms.last()].contains(&Some(&sign::SCALING.into())),
                    "{shown}"
                );
            }
            let solid = |atoms: Vec<Atom>| atoms.into_iter().filter(|atom| *atom != Atom::Space);
            let flat = atoms(&TERMINAL.line(markup.clone()));
            assert!(solid(flat).eq(lines.iter().map(atoms).flat_map(solid)), "{shown}");
        }
    }
}

#[test]
fn a_fitted_term_keeps_its_redex_and_what_is_near() {
    let bench = Bench::new(Calculus::Lineal);
    let fitted = |source: &str, path: Vec<u8>| {
        let (term, redex) = (bench.term(source), [path]);
        let notation = Notation::complete(&bench.scope);
        let markup = notation.fitted(TERMINAL, 40, 2, |it| it.marked(&term, [&redex[..]]));
        let lines = text(&markup, 40);
        assert!(lines.len() <= 2, "{lines:?}");
        lines.iter().map(|line| line.trim()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(fitted(r"f ((\x. x) y)", vec![1]), "f ((λx. x) y)");

    let side = |name: &str| vec![format!("2 * {name}"); 50].join(" + ");
    let sum = format!(r"{} + (\x. x) y + {}", side("a"), side("b"));
    let shown = fitted(&sum, [vec![0; 50], vec![1]].concat());
    assert!(shown.contains("2·a + (λx. x) y + 2·b") && shown.matches('…').count() >= 2, "{shown}");

    let nest = format!(r"\v. {}(\x. x) v{}", "f (".repeat(300), ")".repeat(300));
    let shown = fitted(&nest, [vec![0], vec![1; 300]].concat());
    assert!(shown.starts_with('…') && shown.contains("f ((λx. x) v)"), "{shown}");
}

#[test]
fn a_formula_ends_as_soon_as_its_monitor_is_interrupted() {
    let (bench, monitor) = (Bench::new(Calculus::Lineal), Monitor::default());
    let sum = bench.term(&vec!["x"; 1000].join(" + "));
    let notation = Notation { monitor: Some(&monitor), ..Notation::complete(&bench.scope) };
    let text = notation.line(Alphabet::Unicode, |printer| {
        monitor.interrupt();
        printer.term(&sum);
    });
    assert_eq!(text, "…");
    assert!(notation.write(|printer| printer.words("more")).is_empty());
}
