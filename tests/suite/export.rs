//! `:export`. The ignored tests run the tools that `.ci/install` installs.

mod slides;

#[cfg(unix)]
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::support::{
    CALCULI, assert_contains, fail, interpreter, last_json, project, read, succeed,
};

const ALICE: &str = ":tree --expand Alice";
const TELEPORTATION: &str = ":trace teleport (3/5 * |0> + 4i/5 * |1>)";
const NAMES: &str = r"
# A comment that holds </script> stays out of the page.
let my_gate' = \α₁:B. H α₁
amplitudes a b
basis Y = { |R> = (|0> + i * |1>)/sqrt(2), |é> = (|0> - i * |1>)/sqrt(2) }
:tree --expand \é:S(B). \ж:B. measure_Y my_gate' ж @ (a * conj(a) * |é>) @ (cos(1) * é) @ é";

/// A name, a calculus, and a script that ends by showing something.
const SUBJECTS: [(&str, &str, &str); 8] = [
    ("alice", "sx", ALICE),
    ("teleportation", "sx", TELEPORTATION),
    ("names", "sx", NAMES),
    ("chain", "sx", ":sub S(B^3) => X * B <: S(X * B * X => S(S(B) * B))"),
    ("graph", "sx", r":graph (\x:B. x @ x) (|0> + |1>) + measure |++>"),
    ("loop", "lambda", r":graph (\x. y) ((\x. x x) (\x. x x))"),
    ("digits", "sx", ":trace 2^900 * (3 * |0>)"),
    (
        "vectorial",
        "vectorial-star",
        r"let true = \x y. x
let false = \x y. y
let H = \x. {x [(true + false)/sqrt(2)] [(true - false)/sqrt(2)]}
:tree --expand H (true - false)",
    ),
];

/// Runs a script, which may end in a failed attempt, and exports what it showed last.
fn export(folder: &TempDir, file: &str, calculus: &str, script: &str) -> PathBuf {
    let (mut interpreter, path) = (interpreter(calculus), folder.path().join(file));
    let replies = interpreter.run(script);
    assert!(replies.iter().rev().skip(1).all(|reply| reply.is_ok()), "{script}");
    succeed(&mut interpreter, &format!(":export {}", path.display()));
    path
}

fn exported(file: &str, calculus: &str, script: &str) -> String {
    read(&export(&folder(), file, calculus, script))
}

fn folder() -> TempDir {
    TempDir::new().expect("a folder")
}

/// Runs a tool beside a file, and gives what it prints.
#[track_caller]
fn run(mut tool: Command, file: &Path) -> String {
    let output = tool.current_dir(file.parent().expect("a folder")).output();
    let output = output.unwrap_or_else(|error| panic!("{tool:?}: {error}; run .ci/install"));
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{tool:?}\n{printed}");
    printed
}

fn tool<const COUNT: usize>(
    program: impl AsRef<Path>,
    options: [&str; COUNT],
    file: &Path,
) -> Command {
    let mut command = Command::new(program.as_ref());
    command.args(options).arg(file);
    command
}

#[test]
fn latex_is_ascii_and_keeps_names_as_text() {
    let latex = exported("names.tex", "sx", NAMES);
    assert!(latex.is_ascii() && latex.starts_with(r"\documentclass"));
    for name in
        [r"\textit{my\_gate}'", r"\alpha_{\text{1}}", r"\textit{\'{e}}", r"\lamketchar{0436}"]
    {
        assert_contains(&latex, name);
    }
}

#[test]
fn a_fragment_has_no_preamble() {
    let folder = folder();
    for (file, preamble, content) in
        [("part.tex", r"\documentclass", r"\begin{prooftree}"), ("part.typ", "#set page", "#tree(")]
    {
        let path = folder.path().join(file);
        succeed(
            &mut interpreter("sx"),
            &format!(":tree |0>\n:export --fragment {}", path.display()),
        );
        assert!(!read(&path).contains(preamble) && read(&path).contains(content));
    }
}

#[test]
fn a_page_loads_nothing_and_has_a_card_for_each_label() {
    let page = exported("names.html", "sx", NAMES);
    assert_eq!(page.matches("</script>").count(), 1);
    assert!(!["src=", "http", "url(", "@import", "<link"].iter().any(|it| page.contains(it)));
    assert_contains(&page, "<i>my_gate'</i>");
    let targets: Vec<_> =
        page.split("popovertarget=\"").skip(1).filter_map(|it| it.split('"').next()).collect();
    assert!(targets.contains(&"rule-measure_basis"));
    for target in targets {
        assert_eq!(page.matches(&format!("id=\"{target}\"")).count(), 1);
    }
}

#[test]
fn json_holds_what_the_command_gave() {
    for (script, key) in [(ALICE, "tree"), (":trace H |0>", "steps"), (":graph H |0>", "edges")] {
        let file: serde_json::Value =
            serde_json::from_str(&exported("it.json", "sx", script)).unwrap();
        assert_eq!(file[key], last_json(&mut interpreter("sx"), script)[key]);
    }
}

#[test]
fn dot_has_an_edge_for_each_step() {
    let dot = exported("diamond.dot", "sx", ":graph hd |01> @ tl |01>");
    let edges: Vec<&str> = dot.lines().filter(|line| line.contains("->")).map(str::trim).collect();
    let expected =
        [("n0 -> n1", "head"), ("n0 -> n2", "tail"), ("n1 -> n3", "tail"), ("n2 -> n3", "head")];
    assert_eq!(edges, expected.map(|(edge, rule)| format!("{edge} [label=\" {rule}\"];")));
}

#[test]
fn a_file_is_replaced_only_when_asked() {
    let folder = folder();
    let path = export(&folder, "tree.tex", "sx", ":tree |0>");
    let (before, mut interpreter) = (read(&path), interpreter("sx"));
    assert_contains(
        &fail(&mut interpreter, &format!(":tree |1>\n:export {}", path.display())),
        "--force",
    );
    assert_eq!(read(&path), before);
    succeed(&mut interpreter, &format!(":export --force {}", path.display()));
    assert_ne!(read(&path), before);
}

/// The pages of a PDF, all of whose words must end within so many points from the top left corner.
fn assert_within(pdf: &Path, [right, bottom]: [f64; 2]) -> usize {
    let mut words = tool("pdftotext", ["-bbox"], pdf);
    words.arg("-");
    let words = run(words, pdf);
    for (key, most) in [("xMax=\"", right), ("yMax=\"", bottom)] {
        let ends = words.split(key).skip(1).filter_map(|rest| rest.split('"').next()?.parse().ok());
        let furthest = ends.fold(0.0, f64::max);
        assert!(0.0 < furthest && furthest < most, "{}: {key}{furthest}", pdf.display());
    }
    words.matches("<page ").count()
}

/// Every word lies between the margins of A4, 2 cm from each side.
fn assert_on_the_page(pdf: &Path) {
    assert_within(pdf, [541.0, 792.0]);
}

fn run_pdflatex(file: &Path) -> PathBuf {
    let log = run(tool("pdflatex", ["-interaction=nonstopmode", "-halt-on-error"], file), file);
    assert!(!log.contains("Overfull"), "{}\n{log}", file.display());
    file.with_extension("pdf")
}

fn run_typst(file: &Path) -> PathBuf {
    let compile = "import sys, typst; typst.compile(sys.argv[1], output=sys.argv[1][:-3] + 'pdf')";
    run(tool(project("target/typst/bin/python"), ["-c", compile], file), file);
    file.with_extension("pdf")
}

fn pdflatex(file: &Path) {
    assert_on_the_page(&run_pdflatex(file));
}

fn typst(file: &Path) {
    assert_on_the_page(&run_typst(file));
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_sets_every_export_with_no_overfull_box() {
    let folder = folder();
    for (name, calculus, script) in SUBJECTS {
        pdflatex(&export(&folder, &format!("{name}.tex"), calculus, script));
    }
}

#[test]
#[ignore = "needs Typst"]
fn typst_sets_every_export_on_the_page() {
    let folder = folder();
    for (name, calculus, script) in SUBJECTS {
        typst(&export(&folder, &format!("{name}.typ"), calculus, script));
    }
}

/// The examples of the rules hold every label and every form of term.
#[test]
#[ignore = "needs pdflatex and Typst"]
fn the_fragments_of_every_rules_example_compile_in_one_document() {
    let folder = folder();
    let (mut latex, mut typ) = (String::new(), String::new());
    for calculus in CALCULI {
        let rules = last_json(&mut interpreter(calculus), ":rules");
        for example in
            rules["rules"].as_array().unwrap().iter().filter_map(|it| it["example"].as_str())
        {
            let mut interpreter =
                lamket::Interpreter::new(crate::support::options(calculus).prelude(false));
            succeed(&mut interpreter, example);
            for (file, document) in [("one.tex", &mut latex), ("one.typ", &mut typ)] {
                let path = folder.path().join(file);
                if !example.contains(":redexes") {
                    succeed(
                        &mut interpreter,
                        &format!(":export --fragment --force {}", path.display()),
                    );
                    *document += &read(&path);
                }
            }
        }
    }
    let (tex_file, typ_file) = (folder.path().join("all.tex"), folder.path().join("all.typ"));
    let packages = "amsmath,amssymb,stmaryrd,graphicx,xcolor,ebproof";
    let preamble = format!(r"\documentclass[a4paper]{{article}}\usepackage{{{packages}}}");
    std::fs::write(&tex_file, format!("{preamble}\\begin{{document}}\n{latex}\\end{{document}}"))
        .unwrap();
    std::fs::write(&typ_file, typ).unwrap();
    pdflatex(&tex_file);
    typst(&typ_file);
}

#[test]
#[ignore = "needs Graphviz"]
fn dot_draws_every_export() {
    let folder = folder();
    for (name, calculus, script) in SUBJECTS {
        let file = export(&folder, &format!("{name}.dot"), calculus, script);
        let picture = run(tool("dot", ["-Tsvg"], &file), &file);
        assert!(picture.trim_end().ends_with("</svg>"), "{name}: {picture}");
    }
}

/// Opens a page with one more script, and gives the value of that script's last expression.
fn in_chromium(script: &str, probe: &str) -> String {
    let folder = folder();
    let file = export(&folder, "page.html", "sx", script);
    let visible = "const visible = what => [...document.querySelectorAll(what)]\
                   .filter(it => it.checkVisibility()).length;";
    let probe = format!("<script>{visible} document.title = eval({probe:?})</script></body>");
    std::fs::write(&file, read(&file).replace("</body>", &probe)).unwrap();
    let options = [
        "--headless",
        "--dump-dom",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];
    let mut chromium = tool("chromium", options, &file);
    chromium.arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    // Chromium refuses to run as root with its sandbox on.
    #[cfg(unix)]
    chromium.args((file.metadata().unwrap().uid() == 0).then_some("--no-sandbox"));
    let page = run(chromium, &file);
    page.split(['<', '>']).skip_while(|piece| *piece != "title").nth(1).expect("a title").into()
}

#[test]
#[ignore = "needs Chromium"]
fn chromium_folds_a_subtree_and_opens_a_card() {
    // Of the four judgements, the second from the root stands on two.
    let probe = "const seen = [visible('.conclusion')];
        const product = document.querySelector('button.conclusion');
        for (const _ of [1, 2]) { product.click(); seen.push(visible('.conclusion')); }
        seen.push(visible('aside'));
        document.querySelector('[popovertarget=rule-prod_i]').click();
        [...seen, visible('#rule-prod_i')].join(' ')";
    assert_eq!(in_chromium(r":tree \x:B. x @ x", probe), "4 2 4 0 1");

    let probe = "const root = [...document.querySelectorAll('button.conclusion')].at(-1);
        const fits = document.querySelectorAll('figure').length > 1 && visible('#part-0 .conclusion') > 1;
        root.click();
        `${fits} ${visible('#part-0 .conclusion')}`";
    assert_eq!(in_chromium(ALICE, probe), "true 1");
}

#[test]
#[ignore = "needs Chromium"]
fn chromium_opens_a_call_into_its_steps() {
    // Each NOT takes three steps: `def`, β and `if`.
    let probe = "const seen = [visible('tr')], press = what => document.querySelector(what).click();
        for (const what of ['.fold', '#open', '#back', '#fold']) { press(what); seen.push(visible('tr')); }
        seen.join(' ')";
    assert_eq!(in_chromium(":trace --calls NOT (NOT |0>)", probe), "3 6 9 8 3");
    assert_eq!(in_chromium(":trace NOT (NOT |0>)", probe), "9 6 9 8 3");
}

#[test]
#[ignore = "needs Chromium"]
fn chromium_steps_through_a_trace() {
    let probe = "['last', 'first', 'next', 'next', 'back']
        .map(id => (document.getElementById(id).click(), visible('tr'))).join(' ')";
    assert_eq!(in_chromium(r":trace (\x:B. x @ x) (|0> + |1>)", probe), "4 1 2 3 2");
}
