//! A terminal's text as HTML.

use std::ops::RangeInclusive;

use unicode_width::UnicodeWidthChar;

use crate::render::export::escaped;

/// Past these, but for boxes and blocks, a fixed-width font may lack a character.
const COMMON: RangeInclusive<char> = '\0'..='\u{3ff}';
const BOXES: RangeInclusive<char> = '\u{2500}'..='\u{259f}';

/// Colours become the classes of the tones that they stand for.
pub fn painted(text: &str) -> String {
    let mut parts = text.trim_end().split("\x1b[");
    let mut html = cells(parts.next().unwrap_or_default());
    for (codes, text) in parts.filter_map(|part| part.split_once('m')) {
        html += &match classes(codes) {
            classes if classes.is_empty() => cells(text),
            classes => format!("<span class=\"{}\">{}</span>", classes.join(" "), cells(text)),
        };
    }
    if html.is_empty() { html } else { format!("<pre class=\"terminal\">{html}</pre>") }
}

fn classes(codes: &str) -> Vec<&'static str> {
    // Ariadne's margins are the only greys.
    if codes.starts_with("38;") {
        return vec!["faint"];
    }
    let class = |code| match code {
        "1" => Some("strong"),
        "2" => Some("faint"),
        "4" => Some("underlined"),
        "31" => Some("bad"),
        "32" => Some("ket"),
        "33" => Some("scalar"),
        "34" | "94" => Some("rule"),
        "35" => Some("keyword"),
        "36" => Some("type"),
        _ => None,
    };
    codes.split(';').filter_map(class).collect()
}

/// A character from another font is held to one column, so that what is drawn under it lines up.
fn cells(text: &str) -> String {
    let mut html = String::new();
    for character in escaped(text).chars() {
        if COMMON.contains(&character) || BOXES.contains(&character) || character.width() != Some(1)
        {
            html.push(character);
        } else {
            html += &format!("<span class=\"cell\">{character}</span>");
        }
    }
    html
}
