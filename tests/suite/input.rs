//! Input in the forms in which people bring it.

use tempfile::tempdir;

use crate::support::{assert_contains, binary, fail, interpreter, json, shown, succeed, utf8};

/// Every character of it is in Windows-1252.
const SCRIPT: &str = "# Un état à deux qubits\n\
                      let état = \\x:B×B.\n    1/2·x # «moitié»\n\
                      \n\
                      :type état\n\
                      assert état |01> = 2^-1 * |01>\n\
                      (\\x:B². tl x) |01>\n\
                      étta\n";

fn run_file(bytes: &[u8]) -> (Option<i32>, String) {
    let home = tempdir().unwrap();
    std::fs::write(home.path().join("script.lk"), bytes).unwrap();
    let output = binary(home.path()).args(["--json", "script.lk"]).output().unwrap();
    (output.status.code(), utf8(&output.stdout).to_owned())
}

#[test]
fn a_file_gives_the_same_result_however_it_was_saved() {
    let expected = run_file(SCRIPT.as_bytes());
    assert_eq!(expected.1.matches("\"ok\":true").count(), 4, "{}", expected.1);
    assert_contains(&expected.1, "\"line\":8,\"column\":1");

    let marked = format!("\u{feff}{SCRIPT}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let forms: [(&str, Vec<u8>); 12] = [
        ("a byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(SCRIPT, u16::to_le_bytes)),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(SCRIPT).0.into()),
        ("CRLF", SCRIPT.replace('\n', "\r\n").into()),
        ("CR", SCRIPT.replace('\n', "\r").into()),
        ("tabs", SCRIPT.replace(' ', "\t").into()),
        ("no-break spaces", SCRIPT.replace(' ', "\u{a0}").into()),
        ("trailing spaces", SCRIPT.replace('\n', "  \n").into()),
        ("decomposed accents", SCRIPT.replace('é', "e\u{301}").into()),
        ("no final newline", SCRIPT.trim_end().into()),
    ];
    for (form, bytes) in forms {
        assert_eq!(run_file(&bytes), expected, "{form}");
    }
}

#[test]
fn text_pasted_from_a_paper_reads_as_meant() {
    succeed(
        &mut interpreter("sx"),
        "amplitudes 𝛼 𝛽\n\
         assert (𝜆𝑥∶𝔹. 𝑥 ⊗ 𝑥)(𝛼∣0〉 − 𝛽⋅∣1〉) = α * |00> - β * |11>\n\
         assert ∣α∣² + ∣β∣² = 1\n\
         assert 𝜋² ∣0−〉 ∼ ∣01〉 with 2⁻¹\n\
         assert 𝔹³ ⪯ S(𝔹²) × 𝔹",
    );
}

#[test]
fn two_mistakes_get_two_reports_and_the_next_statement_runs() {
    let replies =
        interpreter("sx").run("(H + ) @ (NOT * * |0>)\nlet open = (H |0>\nassert H |0> = |+>");
    let outcomes: Vec<_> = replies.iter().map(|reply| reply.is_ok()).collect();
    assert_eq!(outcomes, [false, false, true], "{}", shown(&replies));
    let errors = json(&replies[0])["errors"].as_array().unwrap().clone();
    assert_eq!(errors.iter().map(|error| &error["column"]).collect::<Vec<_>>(), [6, 17]);
}

#[test]
fn a_place_is_counted_in_characters() {
    for (text, column) in [("λx:𝔹. x ⊗ y", 11), ("λx:𝔹. x ⊗", 10), ("𝜆𝑥:𝔹. ∣0〉 ? x", 11)]
    {
        assert_eq!(json(&interpreter("sx").run(text)[0])["column"], column, "{text}");
    }
}

#[test]
fn a_claim_that_cannot_be_read_is_not_refuted() {
    for claim in ["refute |0> + : B", "refute nothing : _", "refute |0> : C", "refute [H] : _"] {
        fail(&mut interpreter("sx"), claim);
    }
}

#[test]
fn the_limit_on_nesting_can_be_raised() {
    let nested = format!("assert {}|0>{} : B", "(".repeat(3_000), ")".repeat(3_000));
    let mut interpreter = interpreter("sx");
    assert_contains(&fail(&mut interpreter, &nested), ":set nesting 20000");
    succeed(&mut interpreter, &format!(":set nesting 20000\n{nested}"));
}

#[test]
fn a_control_character_never_reaches_the_terminal() {
    let replies =
        interpreter("sx").run("H \x1b[2J|0> # \x07\n:load \x1b]0;x\x07\nlet a\u{202e} = |0>");
    assert_eq!(replies.iter().filter(|reply| !reply.is_ok()).count(), 3);
    assert!(!shown(&replies).contains(['\x1b', '\x07', '\u{202e}']));
}

#[test]
fn an_indented_paste_is_still_one_statement_a_line() {
    let replies =
        succeed(&mut interpreter("lambda"), "  let f = \\x. x\n  f\n    true\n  :list f\n");
    assert_eq!((replies.len(), replies[1].output().trim()), (3, "true"));
}

#[test]
fn a_full_stop_does_not_swallow_the_next_line() {
    let replies = interpreter("sx").run("(|0>+|1>)/√2.\nH |0>");
    assert_eq!(replies.iter().map(|reply| reply.is_ok()).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn a_look_alike_of_a_declared_name_is_not_free() {
    for (calculus, script, words) in [
        ("lambda", "let not = NOT\nnоt true", "`о` (U+043E)"),
        ("lineal", "let nоt = NOT\nnot true", "`о` (U+043E)"),
        ("vectorial", "refute true : Тrue", "`Т` (U+0422)"),
    ] {
        assert_contains(&fail(&mut interpreter(calculus), script), words);
    }
    succeed(&mut interpreter("vectorial"), "assert id : forall Тrue. Тrue -> Тrue");
}

#[test]
fn a_binder_whose_letters_are_free_is_read_with_a_warning() {
    let warning = |text: &str| succeed(&mut interpreter("lambda"), text)[0].diagnostics();
    assert_contains(&warning("(λxy.x) t r"), "`λx y.`");
    for text in ["λxy. x xy", "λxy. t", "λx1. x", "λx. λxs. x", "x (λxy. t)"] {
        assert_eq!(warning(text), "", "{text}");
    }
}

#[test]
fn a_label_is_read_with_its_dagger() {
    succeed(&mut interpreter("sx"), ":rule rebase†");
}
