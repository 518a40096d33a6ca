//! A rule's label for the targets that have subscripts but no LaTeX, read from its LaTeX.

use std::iter::Peekable;
use std::str::Chars;

use crate::lang::rule::Rule;
use crate::render::plain::double_struck;
use crate::render::sign;

#[derive(Clone, Copy)]
pub enum Script {
    Below,
    Above,
}

/// Text, and what stands below and above its end. A script within a script is written level.
pub struct Label {
    pub base: String,
    pub scripts: Vec<(Script, String)>,
}

impl Label {
    /// The Unicode label, where the LaTeX holds a command that is not known here.
    pub fn of(rule: &Rule) -> Label {
        Label::read(&mut rule.latex.chars().peekable())
            .unwrap_or_else(|| Label { base: rule.label.to_string(), scripts: Vec::new() })
    }

    fn read(latex: &mut Peekable<Chars>) -> Option<Label> {
        let mut label = Label { base: String::new(), scripts: Vec::new() };
        while latex.peek().is_some() {
            match latex.next_if(|next| matches!(next, '_' | '^')) {
                Some('_') => label.scripts.push((Script::Below, piece(latex)?)),
                Some(_) => label.scripts.push((Script::Above, piece(latex)?)),
                None if label.scripts.is_empty() => label.base += &piece(latex)?,
                None => return None,
            }
        }
        Some(label)
    }
}

/// One character, command or group in braces.
fn piece(latex: &mut Peekable<Chars>) -> Option<String> {
    match latex.next()? {
        '{' => {
            let mut group = String::new();
            while latex.next_if_eq(&'}').is_none() {
                group += &piece(latex)?;
            }
            Some(group)
        }
        '\\' => {
            let letters = std::iter::from_fn(|| latex.next_if(char::is_ascii_alphabetic));
            match letters.collect::<String>().as_str() {
                "mathsf" | "mathit" | "mathrm" | "mathbf" => piece(latex),
                "mathbb" => double_struck(&piece(latex)?).map(String::from),
                "vec" | "overline" => {
                    piece(latex).map(|zero| zero.replace('0', sign::ZERO.unicode))
                }
                command => sign::from_latex(command),
            }
        }
        '_' | '^' => piece(latex),
        '-' => Some("−".into()),
        other => Some(other.into()),
    }
}
