//! What Tab offers.

use std::path::Path;
use std::sync::Arc;

use super::arguments::Flag;
use super::commands::{self, Operand};
use super::execution::InterpreterState;
use crate::base::host::Host;
use crate::lang::calculus::Calculus;
use crate::lang::term::Basis;
use crate::reduce::RuleSet;
use crate::syntax::scope::Scope;
use crate::syntax::{SYMBOLS, continues_name, reserved_words};
use crate::typing;

pub struct Candidate {
    /// As a list shows it.
    pub display: String,
    pub replacement: String,
}

/// The words that make sense at the prompt just now.
pub struct Vocabulary {
    /// The names of terms, scalars, types, bases and kets.
    pub scope: Scope,
    /// Without their colon.
    commands: Vec<&'static str>,
    flags: Vec<&'static str>,
    rules: Vec<String>,
    settings: Vec<&'static str>,
    topics: Vec<&'static str>,
    /// What the stepper, the prover or the tutorial takes, where one of them is waiting.
    pub replies: Vec<&'static str>,
    host: Arc<dyn Host>,
}

impl Vocabulary {
    pub(super) fn of(state: &InterpreterState) -> Vocabulary {
        let typing = typing::type_system(state.calculus()).map(|system| system.rules());
        let reduction = RuleSet::of(&state.workspaces.current.scope).rules();
        let switches = state.calculus().switch_group().into_iter().flat_map(|own| own.switches);
        let replies = state.waiting().map(|dialogue| dialogue.replies()).unwrap_or_default();
        Vocabulary {
            scope: state.workspaces.current.scope.clone(),
            commands: commands::COMMANDS.iter().map(|command| command.name).collect(),
            flags: Flag::ALL.iter().map(|flag| flag.name()).collect(),
            rules: typing
                .into_iter()
                .flatten()
                .chain(reduction)
                .map(|rule| rule.id.to_string())
                .chain(switches.map(|switch| switch.id.to_owned()))
                .collect(),
            settings: commands::setting_names().collect(),
            topics: commands::topic_names().collect(),
            replies: replies.iter().filter_map(|(usage, _)| usage.split(' ').next()).collect(),
            host: state.host.clone(),
        }
    }
}

/// The end of the typed text that is to be replaced, and what may replace it.
pub fn completions<'a>(typed: &'a str, vocabulary: &Vocabulary) -> (&'a str, Vec<Candidate>) {
    let typed = typed.trim_start();
    let word = typed.rsplit(char::is_whitespace).next().unwrap_or_default();
    let (first, operand) = typed.split_once(char::is_whitespace).unwrap_or_default();
    let words = |known: &[&str]| (word, starting(word, known));
    match Operand::after(first) {
        _ if first.is_empty()
            && let Some(name) = word.strip_prefix(':') =>
        {
            (name, starting(name, &vocabulary.commands))
        }
        _ if first.starts_with(':') && word.starts_with("--") => words(&vocabulary.flags),
        Operand::Code => code(typed, vocabulary),
        Operand::File => files(operand, &*vocabulary.host),
        _ if operand.trim_start() != word => words(&[]),
        Operand::Rule => (word, starting(word, &vocabulary.rules)),
        Operand::Setting => words(&vocabulary.settings),
        Operand::Calculus => words(&Calculus::ALL.map(Calculus::name)),
        Operand::Topic => words(&[&vocabulary.topics[..], &vocabulary.commands].concat()),
    }
}

fn code<'a>(typed: &'a str, vocabulary: &Vocabulary) -> (&'a str, Vec<Candidate>) {
    let before = typed.trim_end_matches(continues_name);
    let name = &typed[before.len()..];
    let before_ket = typed.trim_end_matches(|symbol| vocabulary.scope.ket(symbol).is_some());
    if before_ket.ends_with('|') {
        let ket = &typed[before_ket.len() - 1..];
        return (ket, kets(ket, &vocabulary.scope));
    }
    if before.ends_with('\\') {
        return (&typed[before.len() - 1..], symbols(name));
    }
    let candidates = match before.split_whitespace().last() {
        Some("by" | "until") => starting(name, &vocabulary.rules),
        // The prover takes the id of a rule.
        None if !vocabulary.replies.is_empty() => {
            let rules = vocabulary.rules.iter().filter(|_| !name.is_empty());
            let replies =
                vocabulary.replies.iter().filter(|reply| reply.starts_with(char::is_lowercase));
            starting(name, replies.copied().chain(rules.map(String::as_str)))
        }
        _ => starting(name, names(&vocabulary.scope)),
    };
    (name, candidates)
}

fn names(scope: &Scope) -> Vec<String> {
    let further = scope.bases().filter(|basis| !basis.is_computational()).map(Basis::name);
    let suffixed = further.flat_map(|basis| [format!("if_{basis}"), format!("measure_{basis}")]);
    let words = reserved_words(scope.calculus()).map(String::from);
    scope.names().map(ToString::to_string).chain(words).chain(suffixed).collect()
}

/// After a bare bar, every ket; after some qubits, the end of that ket.
fn kets(typed: &str, scope: &Scope) -> Vec<Candidate> {
    if typed != "|" {
        return starting(typed, [format!("{typed}>")]);
    }
    starting(typed, scope.bases().flat_map(Basis::kets).map(|ket| format!("|{}>", ket.symbol())))
}

/// A LaTeX command becomes its symbol as soon as only one can be meant.
fn symbols(typed: &str) -> Vec<Candidate> {
    let exact = SYMBOLS.iter().find(|(name, _)| *name == typed);
    let matching: Vec<_> = SYMBOLS.iter().filter(|(name, _)| name.starts_with(typed)).collect();
    let pair = |(name, symbol): &(&str, &str), replacement| Candidate {
        display: format!("\\{name} {symbol}"),
        replacement,
    };
    match exact.or(matching.first().copied().filter(|_| matching.len() == 1)) {
        Some(only) => vec![pair(only, only.1.to_owned())],
        None => matching.into_iter().map(|row| pair(row, format!("\\{}", row.0))).collect(),
    }
}

fn files<'a>(mut operand: &'a str, host: &dyn Host) -> (&'a str, Vec<Candidate>) {
    while let Some((_, rest)) =
        operand.trim_start().strip_prefix("--").and_then(|flag| flag.split_once(' '))
    {
        operand = rest;
    }
    let path = operand.trim_start().trim_start_matches(['"', '\'']);
    let (folder, name) = path.split_at(path.rfind(std::path::is_separator).map_or(0, |at| at + 1));
    let names = host.list(Path::new(folder)).into_iter();
    let is_shown = |own: &String| !own.starts_with('.') || name.starts_with('.');
    (name, starting(name, names.filter(is_shown).filter(|own| !own.contains(char::is_control))))
}

fn starting(stem: &str, words: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<Candidate> {
    let words = words.into_iter().filter(|word| word.as_ref().starts_with(stem));
    let sorted: std::collections::BTreeSet<String> =
        words.map(|word| word.as_ref().into()).collect();
    sorted.into_iter().map(|word| Candidate { display: word.clone(), replacement: word }).collect()
}

#[cfg(test)]
mod tests {
    use super::completions;
    use crate::{Interpreter, Options};

    /// Each line that Tab can make of the typed text.
    fn completed(script: &str, typed: &str) -> Vec<String> {
        let mut interpreter = Interpreter::new(Options::default().prelude(false));
        assert!(interpreter.run(script).iter().all(|reply| reply.is_ok()));
        let (stem, candidates) = completions(typed, &interpreter.vocabulary());
        let kept = typed.strip_suffix(stem).unwrap();
        candidates.iter().map(|candidate| format!("{kept}{}", candidate.replacement)).collect()
    }

    #[test]
    fn each_place_has_its_own_words() {
        let script = "let ψ₁ = |0>\ntype Pair = B^2\nbasis Z = { |0>, |m> = -|1> }";
        let rows: &[(&str, &[&str])] = &[
            ("λx:𝔹. (ψ", &["λx:𝔹. (ψ₁"]),
            (r"\x:Pa", &[r"\x:Pair"]),
            ("measure_", &["measure_X", "measure_Z"]),
            ("f |", &["f |+>", "f |->", "f |0>", "f |1>", "f |m>"]),
            ("f |0+m", &["f |0+m>"]),
            (":tr", &[":trace", ":translate", ":tree"]),
            (":tree --ex", &[":tree --expand"]),
            (":rule beta", &[":rule beta_b", ":rule beta_n"]),
            ("assert t --> r by lin_r_z", &["assert t --> r by lin_r_zero"]),
            (":calculus vectorial-", &[":calculus vectorial-star"]),
            (":set nest", &[":set nesting"]),
            (":set tree nest", &[]),
            (r"\lam", &["λ"]),
            (r"t \otimes", &["t ⊗"]),
            (r"\sq", &[r"\sqrt", r"\sqsubseteq"]),
        ];
        for (typed, expected) in rows {
            assert_eq!(completed(script, typed), *expected, "{typed}");
        }
    }

    #[test]
    fn the_stepper_offers_its_replies() {
        assert_eq!(completed(":step hd |01>", "unt"), ["until"]);
        assert_eq!(completed(":step hd |01>", "until hea"), ["until head"]);
    }

    #[test]
    fn a_file_name_keeps_its_spaces_apostrophes_and_accents() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("Rene\u{301}'s new gates.lk"), "").unwrap();
        let command = format!(":save --force {}/René's new g", folder.path().display());
        assert_eq!(completed("", &command), [format!("{command}ates.lk")]);
    }
}
