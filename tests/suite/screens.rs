//! What the terminal shows: within its width, in its alphabet, and shortened where it is too long.

use lamket::{Interpreter, Options};
use unicode_width::UnicodeWidthStr;

use crate::support::{CALCULI, assert_contains, interpreter, last_json, options, shown, succeed};

/// Every kind of answer, and some mistakes.
const TOUR: &str = r"
:tree --expand teleport
:tree \x:S(B). H x @ nope
:tree \x:S(B). x @ x
:sub S(B^3) => X * B <: S(X * B * X => S(S(B) * B))
:sub S(B) <: B
:trace Bell |+1>
:redexes measure^2 (Bell |00>) + measure^2 (cast |+> @ |1>)
:graph (\x:B. x @ x) (|0> + |1>)
:dist teleport (3/5 * |0> + 4i/5 * |1>)
:sample 50 measure H (T |+>)
:state lift(T, 3, 1) (exp(i * pi/16) * |+-+>)
:state |0000000000000000000000000000000000000000000000000>
:matrix \x:B^3. lift(H, 3, 1) (lift(T, 3, 2) x)
2^200/3^100 * |0>
:step measure |+>
2
quit
:prove \x:B. x @ x
arrow_i
quit
:help
:help teleport
:list
:set
:calculus
";

fn output(calculus: &str, script: &str) -> String {
    succeed(&mut interpreter(calculus), script).last().expect("a reply").output()
}

#[track_caller]
fn assert_within(options: Options, width: usize, ascii: bool, script: &str) {
    let screen = shown(&Interpreter::new(options.width(width).ascii(ascii)).run(script));
    for line in screen.lines() {
        assert!(line.width() <= width, "wider than {width}: {line}");
        assert!(!ascii || line.is_ascii(), "not ASCII: {line}");
        assert!(!ascii || !line.contains("U+"), "a symbol has no ASCII spelling: {line}");
    }
}

#[test]
fn no_answer_is_wider_than_the_terminal_or_outside_its_alphabet() {
    for (width, ascii) in [(24, false), (40, false), (40, true), (80, false), (80, true)] {
        assert_within(options("sx"), width, ascii, TOUR);
    }
}

#[test]
fn nor_is_any_rule_of_any_calculus() {
    for calculus in CALCULI {
        let rules = last_json(&mut interpreter(calculus), ":rules");
        let ids =
            rules["rules"].as_array().expect("rules").iter().filter_map(|it| it["id"].as_str());
        let cards: String = ids.map(|id| format!(":rule {id}\n")).collect();
        for ascii in [false, true] {
            assert_within(options(calculus).prelude(false), 40, ascii, &format!(":rules\n{cards}"));
        }
    }
}

#[test]
fn a_tree_is_set_as_in_a_textbook() {
    let expected = "\
───────────── Ax  ───────────── Ax
x : 𝔹 ⊢ x : 𝔹     x : 𝔹 ⊢ x : 𝔹
─────────────────────────────── ×I
     x : 𝔹 ⊢ x ⊗ x : 𝔹 × 𝔹
   ───────────────────────── ⇒I
   ⊢ λx:𝔹. x ⊗ x : 𝔹 ⇒ 𝔹 × 𝔹
";
    assert_eq!(output("sx", r":tree \x:B. x @ x"), expected);
}

#[test]
fn each_part_of_a_cut_tree_is_set_before_it_is_used() {
    let tree = output("sx", ":set width 40\n:tree --expand teleport");
    let names = tree.lines().filter_map(|line| line.strip_suffix(" =")).filter(|name| *name != "𝒟");
    let names: Vec<&str> = names.collect();
    assert!(names.len() > 5);
    for name in names {
        let mut uses = tree.split([' ', ',', '\n']).enumerate().filter(|(_, word)| *word == name);
        let heading = uses.next().and_then(|(at, _)| tree.split([' ', ',', '\n']).nth(at + 1));
        assert!(heading == Some("=") && uses.next().is_some(), "{name} in\n{tree}");
    }
}

#[test]
fn a_redex_is_marked_without_colour() {
    let screen = output("sx", ":redexes |1> @ hd |01> @ tl (hd |10> @ |1>)");
    let marked = "\
|1⟩ ⊗ hd |01⟩ ⊗ tl (hd |10⟩ ⊗ |1⟩)
      └──1──┘       └──2──┘
";
    assert!(screen.starts_with(marked), "{screen}");
    assert_contains(&output("lineal", ":redexes x + x"), "x + x\n└─a─┘\n");
}

#[test]
fn a_choice_in_a_long_term_shows_only_what_changes() {
    let long = "|000000000000000000000000000000000000000000000000000000000";
    let screen =
        output("sx", &format!(":redexes 2 * {long}0> + 3 * {long}0> + {long}1> + 4 * {long}0>"));
    for sum in [5, 6, 7] {
        assert_contains(&screen, &format!("… {sum}·{long}0⟩ …"));
    }
}

#[test]
fn a_state_shows_modulus_and_phase_without_dust() {
    let state = output("sx", ":state (3 * |00> - 4i * |10>)/5");
    let rows: Vec<Vec<&str>> =
        state.lines().skip(1).map(|row| row.split_whitespace().collect()).collect();
    let expected = [
        ["|00⟩", "0.6000", &"█".repeat(12), "→", "0", "3/5"].map(String::from),
        ["|10⟩", "0.8000", &"█".repeat(16), "↓", "-π/2", "-4i/5"].map(String::from),
    ];
    assert_eq!(rows, expected);
    assert_contains(&output("sx", ":state -|1>"), "← π ");
    assert_eq!(output("sx", "conj(1)"), "1\n");
    assert!(output("sx", "approx(exp(i * pi/16))^16 * |0>").starts_with("-≈1·|0⟩"));
}

#[test]
fn the_caret_is_under_the_fault_after_wide_symbols_and_at_the_end() {
    for (text, before) in [("λx:𝔹. x ⊗ nope", "λx:𝔹. x ⊗ "), ("λ名:𝔹. 名 ⊗ nope", "λ名:𝔹. 名 ⊗ ")]
    {
        let report = shown(&interpreter("sx").run(&format!("{}{text}", "|0>\n".repeat(11)))[11..]);
        let mut lines = report.lines().skip_while(|line| !line.ends_with(text));
        assert_eq!(lines.next(), Some(format!(" 12 │ {text}").as_str()));
        let underline = format!("    │ {}─", " ".repeat(before.width()));
        assert!(lines.next().is_some_and(|line| line.starts_with(&underline)), "{report}");
    }
    assert_contains(&shown(&interpreter("sx").run("λx:𝔹. x ⊗")), "1 │ λx:𝔹. x ⊗\n   │         ");
}

#[test]
fn what_is_too_large_says_how_much_is_left_out() {
    for (script, left_out) in [
        (":state |+++>", "6 more amplitudes"),
        (":dist measure^3 |+++>", "6 more outcomes"),
        (":matrix Toffoli", "8 × 8"),
        (":tree --expand teleport", "judgements nearest the root"),
    ] {
        let short = output("sx", &format!(":set show 2\n{script}"));
        assert_contains(&short, left_out);
        assert_contains(&short, ":set show all");
        assert!(!output("sx", &format!(":set show all\n{script}")).contains(":set show"));
    }
}

#[test]
fn an_amplitude_beyond_floating_point_is_given_no_modulus_or_phase() {
    let state = ":state 10^400 * (1 + 3i) * |00> + i / 10^400 * |01> - |10>";
    let screen = shown(&succeed(&mut interpreter("sx"), state));
    let row = |ket| screen.lines().find_map(|line| line.strip_prefix(ket)).unwrap().trim_start();
    assert_eq!([row("|00⟩"), row("|01⟩")], ["", ""], "{screen}");
    assert!(row("|10⟩").starts_with("1.0000 ") && row("|10⟩").contains("← π"), "{screen}");
}

#[test]
fn an_unshortened_tree_grows_in_proportion_to_its_term() {
    let [small, large] = [80, 320].map(|gates| {
        let script =
            format!(":set show all\n:tree {}|0>{}", "NOT (".repeat(gates), ")".repeat(gates));
        crate::support::succeed(&mut interpreter("sx"), &script)[1].output()
    });
    assert!(large.len() < 5 * small.len() && !large.contains('…'));
    // The names lose nothing: their definitions and the conclusion hold every gate once.
    let (legend, conclusion) =
        (small.split("\n\n").next().unwrap(), small.rsplit('⊢').next().unwrap());
    assert_eq!(legend.matches("NOT").count() + conclusion.matches("NOT").count(), 80, "{small}");
}

#[test]
fn a_long_probability_breaks_between_its_terms() {
    let state = "cos(pi/7)*|00> + cos(pi/11)*|01> + cos(pi/13)*|10> + cos(pi/17)*|11>";
    let screen = shown(&succeed(&mut interpreter("sx"), &format!(":dist measure ({state})")));
    for line in screen.lines() {
        let angles = line.split("cos(").skip(1);
        assert!(
            line.chars().count() <= 80 && angles.clone().all(|it| it.contains(')')),
            "{screen}"
        );
    }
}

#[test]
fn no_binder_captures_the_number_pi() {
    let reply = last_json(&mut interpreter("lineal"), "let w = pi * 2\n\\pi. w * pi");
    assert_eq!(reply["term"], r"\pi'. 2*pi*pi'");
}
