//! Nothing is wider than the terminal, and nothing is lost to make it fit.

use unicode_width::UnicodeWidthStr;

use super::random::Random;
use crate::base::source::Source;
use crate::kernel::{Kernel, View};
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::proof::{Derivation, Judgement, Justification, Typing};
use crate::lang::rule::DEF;
use crate::lang::switch::Switches;
use crate::lang::term::Span;
use crate::render::answer::Answer;
use crate::render::{Renderer, Style};

/// A tree of any shape, and the number of its bars.
fn tree(random: &mut Random, depth: usize) -> (Derivation, usize) {
    let count = if depth == 0 { 0 } else { random.pick(&[0, 1, 1, 1, 2, 2, 3]) };
    let count = if depth == 1 && random.rng.below(12) == 0 { 14 } else { count };
    let (premises, bars): (Vec<_>, Vec<usize>) =
        (0..count).map(|_| tree(random, depth - 1)).unzip();
    let context = (0..random.rng.below(3)).map(|at| (format!("名{at}").into(), random.ty(1, &[])));
    let context = context.collect();
    let size = random.rng.below(4) as u32;
    let typing = Typing { context, term: random.term(size, 0), ty: random.ty(size, &[]) };
    let node =
        Derivation::new(Justification::Rule((&DEF).into()), Judgement::Typing(typing), premises);
    (node, 1 + bars.iter().sum::<usize>())
}

fn shown(tree: &Derivation) -> Answer {
    let kernel = Kernel::new(Calculus::Sx, &Switches::default());
    Answer::Tree(kernel.show(tree, View { full: true, expand: true }), Default::default())
}

fn styles(random: &mut Random) -> impl Iterator<Item = Style> + use<> {
    let (ascii, outline) = (random.pick(&[false, true]), random.pick(&[false, false, true]));
    let widths = [20, 40, 80, 21 + random.rng.below(120)];
    widths.into_iter().map(move |width| Style { ascii, outline, width, ..Style::default() })
}

#[track_caller]
fn assert_fits(output: &str, width: usize) {
    assert!(output.lines().all(|line| line.width() <= width), "wider than {width}:\n{output}");
}

#[test]
fn a_tree_of_any_shape_fits_and_keeps_every_inference() {
    let mut random = Random::new(Calculus::Sx);
    for _ in 0..40 {
        let (tree, bars) = tree(&mut random, 5);
        for style in styles(&mut random) {
            let answer = shown(&tree);
            let output = Renderer { scope: &random.bench.scope, style }.answer(&answer);
            assert_fits(&output, style.width);
            assert_eq!(output.matches("def").count(), bars, "{output}");
        }
    }
}

#[test]
fn colour_changes_nothing_but_colour() {
    let mut random = Random::new(Calculus::VectorialStar);
    let answer = shown(&tree(&mut random, 5).0);
    let [plain, coloured] = [false, true].map(|colour| {
        Renderer { scope: &random.bench.scope, style: Style { colour, ..Style::default() } }
            .answer(&answer)
    });
    assert!(!plain.contains('\x1b') && coloured.contains('\x1b'));
    assert_eq!(anstream::adapter::strip_str(&coloured).to_string(), plain);
}

#[test]
fn a_diagnostic_fits_wherever_its_labels_point() {
    let mut random = Random::new(Calculus::Sx);
    for _ in 0..150 {
        let pieces = ["λx:𝔹. ", "名", "\t", "\n", "|0⟩ ⊗ ", "word word word ", "⇑ˡ"];
        let text: String = (0..random.rng.below(60)).map(|_| random.pick(&pieces)).collect();
        let source = Source::new("a/rather/long/path/to/a/file/of/homework.lk", text);
        let mut problem = Diagnostic::input(text!["no ", &random.term(4, 0)]).help("try again");
        for _ in 0..random.rng.below(4) {
            let start = random.rng.below(source.text.len() + 3);
            let words =
                random.pick(&["", "short", "a label that goes on for quite a number of words"]);
            problem =
                problem.label(Span::default().with(start, start + random.rng.below(40)), words);
        }
        for style in styles(&mut random).filter(|style| style.width >= 40) {
            let renderer = Renderer { scope: &random.bench.scope, style };
            let output = renderer.diagnostic(&problem, &source, Span::whole(&source));
            assert_fits(&output, style.width);
            assert!(!output.contains(|it: char| it.is_control() && it != '\n'), "{output:?}");
            assert!(!style.ascii || output.replace(['名', 'α', '₁'], "").is_ascii(), "{output}");
        }
    }
}
