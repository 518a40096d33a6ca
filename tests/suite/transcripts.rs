//! Every transcript in the docs is what the program prints, and every example script holds.

use crate::support::{CALCULI, files, interpreter, is_current, project, read, shown, succeed};

#[test]
fn transcripts_are_current() {
    let pages = files("docs", "md").into_iter().chain([project("README.md")]);
    let stale: Vec<_> = pages.filter(|page| !is_current(page, &replayed(&read(page)))).collect();
    assert!(stale.is_empty(), "set UPDATE_DOCS to a page's path to rewrite it: {stale:?}");
}

#[test]
fn examples_hold() {
    for example in files("docs/examples", "lk") {
        let script = read(&example);
        assert!(script.contains("\nassert "), "{} claims nothing", example.display());
        succeed(&mut interpreter("sx"), &script);
    }
}

/// The page, with each `lamket` block as one interpreter plays it.
fn replayed(page: &str) -> String {
    let mut interpreter = interpreter("sx");
    let (mut result, mut in_block) = (String::new(), false);
    let mut lines = page.lines().peekable();
    while let Some(line) = lines.next() {
        if !in_block || line == "```" {
            in_block = line == "```lamket";
            result.extend([line, "\n"]);
        } else if let Some(first) = typed(line) {
            let mut input = first.to_owned();
            result.extend([(interpreter.prompt() + first).trim_end(), "\n"]);
            while let Some(more) = lines.next_if(|line| line.starts_with("... ")) {
                input.extend(["\n", &more[3..]]);
                result.extend([more, "\n"]);
            }
            result += &shown(&interpreter.run(&(input + "\n")));
        }
    }
    result
}

/// What stands after a prompt.
fn typed(line: &str) -> Option<&str> {
    let (prompt, input) = line.split_once('>')?;
    let prompt = prompt.split('[').next()?;
    let is_prompt =
        CALCULI.contains(&prompt) || ["step", "quiz", "prove", "answer"].contains(&prompt);
    is_prompt.then(|| input.trim())
}
