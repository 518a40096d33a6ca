use crate::lang::term::Span;
use crate::syntax::{self, TakesCode, entries};

const TAKES_CODE: TakesCode =
    |word| !matches!(word, ":load" | ":save" | ":export" | ":help" | ":rule");

fn is_unfinished(text: &str) -> bool {
    syntax::is_unfinished(text, TAKES_CODE)
}

fn split(text: &str) -> Vec<&str> {
    entries(text, Span::covering(text), TAKES_CODE)
        .iter()
        .map(|entry| entry.span.of(text))
        .collect()
}

#[test]
fn a_statement_goes_on_in_a_bracket_and_after_an_operator() {
    for text in
        ["f (t\nr)", "t +\n\nr", "let f =\nt", "\\x:B.\nx", "t --> # why\n# so\nr", "{ t,\nr }"]
    {
        assert_eq!(split(text), [text]);
        assert!(is_unfinished(text.lines().next().unwrap()), "{text}");
        assert!(!is_unfinished(text), "{text}");
    }
}

#[test]
fn nothing_else_leaves_a_statement_unfinished() {
    for text in ["t/√2.", "0.5. # so", "\\x. x.", "t;", "≼", "until η×", "t --> r by ↯^@"] {
        assert!(!is_unfinished(text), "{text}");
    }
    for text in
        ["", "H |->", "|−⟩", "|-->", "t # (", "t)", "H |0", "⟨0|", "|a|", ":load ../", ":help ("]
    {
        assert!(!is_unfinished(text), "{text}");
    }
}

#[test]
fn only_a_script_goes_on_at_an_indented_line() {
    let text = "t\n  + r\n\n  s";
    assert_eq!(split(text), ["t\n  + r", "", "s"]);
}

#[test]
fn an_open_bracket_does_not_swallow_the_next_statement() {
    let text = "f (t\nlet g = r +\n:type g\n(t\n: T)";
    assert_eq!(split(text), ["f (t", "let g = r +", ":type g", "(t\n: T)"]);
}

#[test]
fn a_file_name_may_hold_a_hash() {
    assert_eq!(split(":load a#1.lk # first"), [":load a#1.lk"]);
}

#[test]
fn the_comment_directly_above_belongs_to_an_entry() {
    let text = "# far\n\n# one\n# two\nlet f = t # beside\nlet g = r";
    let found = entries(text, Span::covering(text), TAKES_CODE);
    let comments: Vec<_> =
        found.iter().map(|entry| entry.comment.map(|span| span.of(text))).collect();
    assert_eq!(comments, [None, Some("# one\n# two"), None]);
    assert_eq!(found[1].span.of(text), "let f = t");
}

#[test]
fn only_a_line_indented_further_than_the_first_continues_it() {
    for margin in ["  ", "\t", " \t", "\u{a0}\u{a0}"] {
        for further in [" ", "\t"] {
            let text = format!("{margin}t\n{margin}f\n{margin}{further}r\n{margin}g\nh");
            let continued = format!("f\n{margin}{further}r");
            assert_eq!(split(&text), ["t", &continued, "g", "h"]);
        }
    }
    for text in ["    t\n\tr", "\tt\n    r", "  t\n\u{a0} r"] {
        assert_eq!(split(text), ["t", "r"]);
    }
}

#[test]
fn a_command_or_a_declaration_starts_afresh_however_it_is_indented() {
    for line in [":type H", "let f = t", "type T = B", "assume x : B", "refute t : _"] {
        assert_eq!(split(&format!("(t\n  {line}")), ["(t", line]);
    }
    for text in ["f\n  type x", "t\n  :forall X. X", "t\n  :B"] {
        assert_eq!(split(text), [text]);
    }
}

#[test]
fn a_dot_goes_on_only_where_a_binder_waits_for_it() {
    for text in ["t : forall X.\nX", "\\x:(B =>\nB).\nx", "\\x:B *\nB.\nx"] {
        assert_eq!(split(text), [text]);
    }
    assert_eq!(split("t/√2.\n  r"), ["t/√2.", "r"]);
}
