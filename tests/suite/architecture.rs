//! The docs tell the truth about the project's own layout.

use std::panic::{RefUnwindSafe, UnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use lamket::{Interpreter, Options};

use crate::support::{files, project, read};

#[test]
fn imports_run_one_way_in_the_order_of_the_table() {
    let page = read(&project("docs/architecture.md"));
    let table = page.split("\n## ").find(|section| section.starts_with("The modules")).unwrap();
    let layers: Vec<_> =
        table.lines().filter_map(|row| row.strip_prefix("| `")?.split('`').next()).collect();
    let root = read(&project("src/lib.rs"));
    assert_eq!(root.lines().filter(|line| line.starts_with("mod ")).count(), layers.len());

    let mut upward = Vec::new();
    for (height, layer) in layers.iter().enumerate() {
        for file in sources(&project("src").join(layer)) {
            let text = read(&file);
            if text.contains("\n#[test]") {
                continue;
            }
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let code: String = code.lines().filter(|line| !line.trim().starts_with("//")).collect();
            let used = code.split("crate::").skip(1);
            let used = used.filter_map(|path| path.split(|own: char| !own.is_alphabetic()).next());
            let above = used.filter(|module| !layers[..=height].contains(module));
            upward.extend(above.map(|module| format!("{} uses {module}", file.display())));
        }
    }
    assert!(upward.is_empty(), "{upward:#?}");
}

#[test]
fn the_modules_of_the_interpreter_import_only_earlier_ones() {
    let root = read(&project("src/interpret/mod.rs"));
    let modules: Vec<_> =
        root.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    let mut imports = 0;
    for (height, module) in modules.iter().enumerate() {
        let path = project("src/interpret").join(module);
        let prefix = if path.is_dir() { "use crate::interpret::" } else { "use super::" };
        for file in sources(&path) {
            let text = read(&file).replace("use crate::interpret::", prefix);
            for used in text.lines().filter_map(|line| line.strip_prefix(prefix)) {
                let is_later = |name: &str| modules[height + 1..].contains(&name);
                let mut names = used.split("::").next().unwrap().split(['{', '}', ',', ' ', ';']);
                assert!(!names.any(is_later), "{} uses {used}", file.display());
                imports += 1;
            }
        }
    }
    assert!(imports > modules.len());
}

#[test]
fn every_link_in_the_docs_leads_somewhere() {
    for page in files("docs", "md").into_iter().chain([project("README.md")]) {
        let text = read(&page);
        let prose: String = text.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            let leads = link.starts_with("http") || page.with_file_name(link).exists();
            assert!(leads || link.is_empty(), "{} links to {link}", page.display());
        }
    }
}

/// The files of a module, less its tests.
fn sources(module: &Path) -> Vec<PathBuf> {
    if ["tests", "tests.rs", "node_modules"].iter().any(|name| module.ends_with(name)) {
        return Vec::new();
    }
    let Ok(entries) = std::fs::read_dir(module) else { return vec![module.with_extension("rs")] };
    let paths = entries.map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.is_dir() || path.extension().is_some_and(|it| it == "rs"));
    paths.flat_map(|path| sources(&path)).collect()
}

#[test]
fn the_public_types_may_cross_threads_and_unwinding() {
    fn moved<T: Send + Sync + Clone + UnwindSafe + RefUnwindSafe>(value: T) -> T {
        catch_unwind(move || value).unwrap()
    }
    let replies = moved(Interpreter::new(moved(Options::default())).run("assert H |0> = |+>"));
    assert!(replies[0].is_ok());
}
