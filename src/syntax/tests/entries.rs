use crate::syntax::{Layout, entries, is_unfinished};

fn split(text: &str, layout: Layout) -> Vec<&str> {
    entries(text, layout).iter().map(|entry| entry.span.of(text)).collect()
}

#[test]
fn a_statement_goes_on_in_a_bracket_and_after_an_operator() {
    for text in
        ["f (t\nr)", "t +\n\nr", "let f =\nt", "\\x:B.\nx", "t --> # why\n# so\nr", "{ t,\nr }"]
    {
        assert_eq!(split(text, Layout::Prompt), [text]);
        assert!(is_unfinished(text.lines().next().unwrap()), "{text}");
        assert!(!is_unfinished(text), "{text}");
    }
}

#[test]
fn nothing_else_leaves_a_statement_unfinished() {
    for text in
        ["", "H |->", "|−⟩", "|-->", "t # (", "t)", "H |0", "⟨0|", "|a|", ":load ../", ":help ("]
    {
        assert!(!is_unfinished(text), "{text}");
    }
}

#[test]
fn only_a_script_goes_on_at_an_indented_line() {
    let text = "t\n  + r\n\n  s";
    assert_eq!(split(text, Layout::Script), ["t\n  + r", "", "s"]);
    assert_eq!(split(text, Layout::Prompt), ["t", "+ r", "", "s"]);
}

#[test]
fn an_open_bracket_does_not_swallow_the_next_statement() {
    let text = "f (t\nlet g = r +\n:type g\n(t\n: T)";
    assert_eq!(split(text, Layout::Script), ["f (t", "let g = r +", ":type g", "(t\n: T)"]);
}

#[test]
fn a_file_name_may_hold_a_hash() {
    assert_eq!(split(":load a#1.lk # first", Layout::Script), [":load a#1.lk"]);
}

#[test]
fn the_comment_directly_above_belongs_to_an_entry() {
    let text = "# far\n\n# one\n# two\nlet f = t # beside\nlet g = r";
    let found = entries(text, Layout::Script);
    let comments: Vec<_> =
        found.iter().map(|entry| entry.comment.map(|span| span.of(text))).collect();
    assert_eq!(comments, [None, Some("# one\n# two"), None]);
    assert_eq!(found[1].span.of(text), "let f = t");
}
