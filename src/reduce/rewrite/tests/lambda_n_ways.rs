//! The terms of Stephanie Weirich's lambda-n-ways, each with its normal form and the number of
//! substitutions that normal order makes.

use std::fs::{read_dir, read_to_string};
use std::path::Path;

use super::Bench;
use crate::base::rng::SeededRng;
use crate::lang::calculus::Calculus::Lambda;
use crate::reduce::eval;

#[test]
#[ignore = "needs ../shared/outside/lambda-n-ways"]
fn every_term_reaches_its_normal_form_in_as_many_steps() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/outside/lambda-n-ways");
    let (bench, mut checked) = (Bench::new(Lambda), 0);
    for entry in read_dir(&folder).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let Some(stem) = name.strip_suffix(".nf.lam") else { continue };
        let read = |ending| read_to_string(folder.join(format!("{stem}{ending}"))).unwrap();
        let (source, normal_forms) = (read(".lam"), terms(&read(".nf.lam")));
        let (terms, counts) = (terms(&source), counts(&source));
        assert_eq!((terms.len(), terms.len()), (normal_forms.len(), counts.len()), "{stem}");
        for ((text, normal), count) in terms.iter().zip(normal_forms).zip(counts) {
            let (mut term, normal, mut steps) = (bench.term(text), bench.term(&normal), 0);
            let run =
                eval::run(&term, &bench.rules, &bench.budget, &mut SeededRng::new(1)).unwrap();
            assert!(run.value.term(&bench.budget).unwrap() == normal, "the evaluator on {text}");
            while let Some(step) = bench.first(&term) {
                (term, steps) = (step.outcomes[0].term.clone(), steps + 1);
            }
            assert!(term == normal, "the stepper on {text}");
            assert_eq!(steps, count, "{text}");
            checked += 1;
        }
    }
    assert!(checked > 0, "no terms in {}", folder.display());
}

/// One a line; or one in all, written `let a = …; b = … in …`, which is `(λa. (λb. …) …) …`.
fn terms(file: &str) -> Vec<String> {
    let lines = file.lines().filter(|line| !line.starts_with("--") && !line.trim().is_empty());
    let lines: Vec<_> = lines.map(str::to_owned).collect();
    let whole = lines.join(" ");
    let Some((bindings, body)) =
        whole.strip_prefix("let ").and_then(|rest| rest.split_once(" in "))
    else {
        return lines;
    };
    let bindings = bindings.rsplit(';').map(|binding| binding.split_once('=').unwrap());
    vec![
        bindings.fold(body.to_owned(), |body, (name, term)| format!(r"(\{name}. {body}) ({term})")),
    ]
}

fn counts(file: &str) -> Vec<usize> {
    let count = |line: &str| {
        let number = line.strip_prefix("-- numSubsts:").or(line.strip_prefix("-- num substs:"))?;
        number.trim().parse().ok()
    };
    file.lines().filter_map(count).collect()
}
