//! What the explorer shows, with no screen.

use super::{Explorer, FoldState};
use crate::lang::calculus::Calculus;
use crate::render::outline::TonedLine;
use crate::{Interpreter, Options};

fn explorer(calculus: Calculus, script: &str) -> Explorer {
    let options = Options::default().calculus(calculus).seed(1).screen(true);
    let mut replies = Interpreter::new(options).run(&format!("{script}\n:explore"));
    replies.pop().and_then(|reply| reply.explorer).expect(script)
}

fn words(lines: &[TonedLine]) -> String {
    lines.iter().flatten().map(|stretch| stretch.text.as_str()).collect()
}

#[test]
fn a_card_says_what_its_letters_stand_for() {
    use Calculus::*;
    for (calculus, script, rule, letters) in [
        (Sx, ":tree |01> @ |+>", "prod_i", &["t = |01⟩", "Ψ = 𝔹 × 𝔹", "Φ = 𝕏"][..]),
        (Sx, ":tree castl (|0> @ |+> @ (|0> + |1>))", "cast_l", &["Ψ = 𝔹 × 𝕏", "Φ = 𝔹"]),
        (Sx, ":tree measure^2 |+0>", "measure", &["𝔹ᵐ × S(νₘ₊₁ × … × νₙ) = 𝔹 × 𝔹"]),
        (Sx, ":tree hd |+01>", "prod_hd", &["ν = 𝕏", "𝕄 = 𝔹 × 𝔹"]),
        (Sx, ":sub S(B) => X <: B => X", "span", &["A = 𝔹"]),
        (Sx, ":sub X * B * X <: X * S(B) * X", "span", &["A = 𝔹"]),
        (Sx, ":trace |1> + |0> + 3 * |1>", "fact_1", &["α = 3", "t = |1⟩"]),
        (Sx, ":trace tl |+01>", "tail", &["k = |+⟩", "t = |01⟩"]),
        (Sx, ":trace |0> + null", "zero", &["t = |0⟩"]),
        (Sx, ":trace if |1> then |+> else |->", "if_1", &["t = |+⟩", "r = |−⟩"]),
        (Lambda, r":trace \y. (\z. z y) y", "β", &["x = z", "t = z y", "r = y"]),
        (Scalar, "assume p : P\n:tree 2 * p + 3 * p", "sum_i", &["α = 2", "β = 3", "T = P"]),
    ] {
        let mut explorer = explorer(calculus, script);
        let last = explorer.visible().pop().expect("an entry");
        let entry = explorer.search(rule, last, false).unwrap_or_else(|_| panic!("{script}"));
        let card = words(&explorer.card(entry, 500).1);
        assert!(letters.iter().all(|letter| card.contains(letter)), "{script}\n{card}");
    }
}

#[test]
fn a_name_opens_into_its_derivation_and_a_search_finds_what_is_closed() {
    let mut explorer = explorer(Calculus::Sx, ":tree Bell |00>");
    let line = |explorer: &Explorer, entry| words(&explorer.lines(entry, 200, 1));
    let name = explorer.visible()[1];
    assert!(
        line(&explorer, name).contains("def  ⊢ Bell") && explorer.fold(name) == FoldState::Closed
    );
    let found = explorer.search("⊢ NOT", 0, false).expect("a match");
    assert!(line(&explorer, found).contains("⊢ NOT") && explorer.visible().contains(&found));
    assert_eq!(explorer.fold(name), FoldState::Open);
}

/// The figures are read as text, so each must be tried on a real use of its rule.
#[test]
fn the_example_of_every_rule_can_be_explored_at_any_width() {
    for calculus in [Calculus::Sx, Calculus::Vectorial, Calculus::Fpairs] {
        let typing = crate::typing::type_system(calculus).expect("types").rules();
        for rule in typing.into_iter().chain(crate::reduce::RuleSet::standard(calculus).rules()) {
            let options = Options::default().calculus(calculus).prelude(false).screen(true);
            let script = format!("{}\n:explore", (rule.example)(calculus));
            let last = Interpreter::new(options).run(&script).pop().expect("a reply");
            let Some(mut explorer) = last.explorer else { continue };
            explorer.visible().into_iter().for_each(|entry| explorer.open_all(entry));
            for (entry, width) in explorer.visible().into_iter().zip([80, 0, 20].iter().cycle()) {
                assert!(!explorer.lines(entry, *width, 3).is_empty(), "{script}");
                assert!(!explorer.card(entry, *width).1.is_empty(), "{script}");
            }
        }
    }
}

#[test]
fn without_a_screen_it_says_so() {
    let replies = Interpreter::new(Options::default()).run(":tree |0>\n:explore");
    assert!(replies[1].diagnostics().contains("needs a terminal"));
}
