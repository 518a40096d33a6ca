//! Slides, and the exports that strain a typesetter. The ignored tests run the tools that
//! `.ci/install` installs.

use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::{assert_within, folder, run_pdflatex, run_typst};
use crate::support::{assert_contains, fail, interpreter, last_json, read, shown, succeed};

/// The width and the height of a slide, in points.
const SLIDE: [f64; 2] = [160.0 / 25.4 * 72.0, 90.0 / 25.4 * 72.0];

const TELEPORTATION: &str =
    "amplitudes a b\n:trace --calls --into Alice,Bob teleport (a*|0> + b*|1>)";

/// A name, a calculus, and a script that ends by showing something.
const DECKS: [(&str, &str, &str); 11] = [
    ("alice", "sx", ":tree Alice"),
    ("vectorial", "vectorial", ":tree --expand {H true}"),
    ("calls", "sx", TELEPORTATION),
    ("rule-by-rule", "sx", ":trace teleport (3/5 * |0> + 4i/5 * |1>)"),
    ("chain", "sx", ":sub S(B^3) => X * B <: S(X * B * X => S(S(B) * B))"),
    ("graph", "sx", ":graph hd |01> @ tl |01>"),
    ("rule", "sx", ":rule measure_basis"),
    ("rules", "sx", ":rules"),
    ("matrix", "sx", ":matrix lift(H, 4, 2)"),
    ("state", "sx", ":state T |+> @ |+++>"),
    ("dist", "sx", ":dist teleport (3/5 * |0> + 4i/5 * |1>)"),
];

/// Runs a script and exports what it showed last; gives the file and what `:export` said.
fn export(
    folder: &TempDir,
    calculus: &str,
    script: &str,
    flags: &str,
    file: &str,
) -> (PathBuf, String) {
    let path = folder.path().join(file);
    let script = format!(":set width 400\n{script}\n:export {flags} {}", path.display());
    let replies = succeed(&mut interpreter(calculus), &script);
    (path, shown(&replies[replies.len() - 1..]))
}

fn frames(script: &str) -> Vec<String> {
    let folder = folder();
    let latex = read(&export(&folder, "sx", script, "--slides", "deck.tex").0);
    latex.split(r"\begin{frame}").skip(1).map(String::from).collect()
}

#[test]
fn a_tree_grows_by_one_rule_on_each_slide() {
    // λx. x ⊗ x stands on ⊗, and that on two axioms.
    let hidden = frames(r":tree \x:B. x @ x").into_iter().map(|it| it.matches("[no rule]").count());
    assert_eq!(Vec::from_iter(hidden), [4, 3, 2, 1, 0]);
}

#[test]
fn a_trace_advances_by_one_step_on_each_slide() {
    let script = ":trace hd |01> @ tl |01>";
    let arrows = frames(script).into_iter().map(|it| it.matches(r"\longrightarrow").count());
    assert_eq!(Vec::from_iter(arrows), [0, 1, 2]);

    let calls = last_json(&mut interpreter("sx"), TELEPORTATION)["steps"].as_array().unwrap().len();
    assert_contains(frames(TELEPORTATION).last().unwrap(), &format!("step {calls} of {calls}"));
}

#[test]
fn only_latex_and_typst_have_slides() {
    let path = folder().path().join("deck.html");
    let script = format!(":tree |0>\n:export --slides {}", path.display());
    assert_contains(&fail(&mut interpreter("sx"), &script), "`.tex` or `.typ`");
}

#[test]
fn an_export_holds_what_was_last_shown_and_says_so() {
    let folder = folder();
    for (command, kind, summary) in [
        (":rule beta_b", "rule", "the rule `beta_b`"),
        (":rules typing", "rules", " rules."),
        (":matrix CNOT", "matrix", "the 4 × 4 matrix"),
        (":state H |0>", "state", "the state, with 2 amplitudes"),
        (":dist measure |+>", "dist", "the distribution, with 2 outcomes"),
        (":matrix H\n:tree NOT", "tree", "the tree of `NOT`"),
        (":type H", "trace", "the trace of `hd |01⟩`, with 1 step"),
    ] {
        let script = format!(":trace hd |01>\n{command}");
        let (path, said) = export(&folder, "sx", &script, "--force", "last.json");
        assert_contains(&said, summary);
        assert_contains(&read(&path), &format!("\"kind\": \"{kind}\""));
    }
}

#[test]
fn latex_spells_accented_letters_and_warns_of_the_rest() {
    let folder = folder();
    let (path, said) = export(&folder, "lambda", r":trace (\x. x) ą ά ệ", "", "letters.tex");
    for spelling in [r"\k{a}", r"\acute{\alpha}", r"\d{\^{e}}"] {
        assert_contains(&read(&path), spelling);
    }
    assert!(!said.contains("font"), "{said}");
    assert_contains(
        &export(&folder, "lambda", r":trace (\x. x) ж", "", "zhe.tex").1,
        "no font for `ж`",
    );
}

#[test]
#[ignore = "needs pdflatex"]
fn beamer_fits_every_slide_without_shrinking_it() {
    let folder = folder();
    for (name, calculus, script) in DECKS {
        let (path, said) = export(&folder, calculus, script, "--slides", &format!("{name}.tex"));
        // With this in the place of `\lamketfit`, whatever does not fit is an overfull box.
        let unshrunk =
            r"\newcommand{\lamketfit}[1]{\hbox to\linewidth{\hfil#1\hfil}}\usepackage{amsmath";
        std::fs::write(&path, read(&path).replacen(r"\usepackage{amsmath", unshrunk, 1)).unwrap();
        let pages = assert_within(&run_pdflatex(&path), SLIDE);
        assert_contains(&said, &format!("on {pages} slide"));
    }
}

#[test]
#[ignore = "needs Typst"]
fn typst_fits_every_slide_without_shrinking_it() {
    let folder = folder();
    for (name, calculus, script) in DECKS {
        let (path, said) = export(&folder, calculus, script, "--slides", &format!("{name}.typ"));
        let (file, shrinking) = (read(&path), "  scale(factor");
        assert_contains(&file, shrinking);
        std::fs::write(&path, file.replace(shrinking, "  assert(factor == 1)\n  scale(factor"))
            .unwrap();
        let pages = assert_within(&run_typst(&path), SLIDE);
        assert_contains(&said, &format!("on {pages} slide"));
    }
}

#[test]
#[ignore = "needs pdflatex and Typst"]
fn a_fragment_fits_a_narrow_column_and_a_beamer_frame() {
    let folder = folder();
    let trace = r":trace (\x:B. x @ x @ x @ x @ x) (3/5 * |0> + 4i/5 * |1>)";
    for script in
        [r":tree \x:B. \y:B. CNOT (x @ y)", trace, ":graph hd |01> @ tl |01>", ":matrix CNOT"]
    {
        let fragment = |file| read(&export(&folder, "sx", script, "--fragment --force", file).0);
        let (latex, typst) = (fragment("part.tex"), fragment("part.typ"));
        let packages = latex.lines().next().unwrap().trim_start_matches("% Needs ");
        let narrow = r"\documentclass{article}\usepackage[left=1cm,textwidth=4cm]{geometry}";
        let frame = format!("\\begin{{frame}}\n{latex}\\end{{frame}}");
        let column = [5.05 / 2.54 * 72.0, 850.0];
        for (class, body, corner) in
            [(narrow, &latex, column), (r"\documentclass{beamer}", &frame, [363.0, 273.0])]
        {
            let path = folder.path().join("paper.tex");
            std::fs::write(
                &path,
                format!("{class}{packages}\\begin{{document}}\n{body}\\end{{document}}"),
            )
            .unwrap();
            assert_within(&run_pdflatex(&path), corner);
        }
        let path = folder.path().join("paper.typ");
        std::fs::write(
            &path,
            format!("#set page(width: 12cm, margin: (left: 1cm, right: 7cm))\n{typst}"),
        )
        .unwrap();
        assert_within(&run_typst(&path), column);
    }
}

#[test]
#[ignore = "needs pdflatex and Typst"]
fn what_is_wide_deep_or_long_still_compiles() {
    let folder = folder();
    let nest = format!("{}|0>{}", "NOT (".repeat(200), ")".repeat(200));
    let summands = Vec::from_iter((0..10).map(|number| format!("U{number}"))).join(" + ");
    let premises = format!("assume a : forall X. X\n:tree 10 * a : {summands}");
    for (calculus, script) in [
        ("vectorial-star", premises),
        ("sx", format!(":trace {nest}")),
        ("sx", format!(":tree {nest}")),
        ("sx", ":trace 2^12000 * (3/2^9000 * |0>)".into()),
        ("sx", ":tree 2^12000/3^4000 * |0>".into()),
        ("sx", format!(":state |{}>", "01".repeat(100))),
        ("lambda", r":trace (\x. x) ą ά ệ ș ð".into()),
    ] {
        for (file, compile) in
            [("large.tex", run_pdflatex as fn(&Path) -> PathBuf), ("large.typ", run_typst)]
        {
            assert_within(
                &compile(&export(&folder, calculus, &script, "--force", file).0),
                [541.0, 792.0],
            );
        }
    }
}
