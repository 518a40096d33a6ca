//! What the fuzz targets share. An input is a letter from `a` to `l`, which picks the calculus,
//! and then a script.

use lamket::{Calculus, Interpreter, Options, Reply};

const CALCULI: &str = "sx lineal lineal-star scalar barycentric lambda2 additive additive-str \
                       fpairs vectorial vectorial-star lambda";

/// An interpreter under the given `:set` commands, and the script to give it.
pub fn prepare<'a>(input: &'a [u8], limits: &str) -> Option<(Interpreter, &'a str)> {
    let (letter, script) = input.split_first()?;
    let name = CALCULI.split(' ').nth(usize::from(letter.checked_sub(b'a')?))?;
    let script = std::str::from_utf8(script).ok().filter(|script| is_contained(script))?;
    let options = Options::default().calculus(Calculus::named(name)?).prelude(false).seed(1);
    let mut interpreter = Interpreter::new(options);
    assert!(interpreter.run(limits).iter().all(Reply::is_ok));
    Some((interpreter, script))
}

/// Whether the script leaves the limits alone, and asks for no long run.
fn is_contained(script: &str) -> bool {
    // Invisible characters are dropped when a script is read, so they could hide a command.
    let visible: String = script.chars().filter(char::is_ascii).collect();
    let barred = [":set", ":test", ":sample"];
    let visible = visible.replace(":sample 9 ", "");
    !barred.iter().any(|command| visible.contains(command))
}

/// Shows a reply in every way, and checks what holds of all of them.
pub fn check(reply: &Reply) {
    let (output, diagnostics, json) = (reply.output(), reply.diagnostics(), reply.json());
    assert!(reply.is_ok() || !diagnostics.is_empty(), "a failure says nothing");
    let own_faults = ["the kernel refuses", "that no rule allows", "lost the type"];
    assert!(!own_faults.iter().any(|fault| diagnostics.contains(fault)), "{diagnostics}");
    let is_raw = |character: char| character.is_control() && !matches!(character, '\n' | '\t');
    assert!(![output, diagnostics, json].iter().any(|text| text.contains(is_raw)));
}
