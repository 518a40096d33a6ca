//! The LaTeX names of the symbols: for completion, and to recognise LaTeX that was pasted.

use super::token::Token;
use crate::lang::term::Span;

/// Each command, less its backslash, with the symbol that it stands for.
pub const SYMBOLS: [(&str, &str); 43] = [
    ("lambda", "λ"),
    ("otimes", "⊗"),
    ("times", "×"),
    ("cdot", "·"),
    ("sqrt", "√"),
    ("approx", "≈"),
    ("pi", "π"),
    ("forall", "∀"),
    ("to", "→"),
    ("rightarrow", "→"),
    ("Rightarrow", "⇒"),
    ("longrightarrow", "⟶"),
    ("Uparrow", "⇑"),
    ("preceq", "≼"),
    ("sqsubseteq", "⊑"),
    ("sim", "~"),
    ("vdash", "⊢"),
    ("vert", "|"),
    ("langle", "⟨"),
    ("rangle", "⟩"),
    ("lightning", "↯"),
    ("star", "⋆"),
    ("dagger", "†"),
    ("gg", "≫"),
    ("bbB", "𝔹"),
    ("bbX", "𝕏"),
    ("bfzero", "𝟎"),
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
    ("delta", "δ"),
    ("epsilon", "ε"),
    ("theta", "θ"),
    ("mu", "μ"),
    ("nu", "ν"),
    ("rho", "ρ"),
    ("sigma", "σ"),
    ("phi", "φ"),
    ("chi", "χ"),
    ("psi", "ψ"),
    ("omega", "ω"),
    ("Phi", "Φ"),
    ("Psi", "Ψ"),
];

/// The commands that take arguments, each with an example and its spelling here.
const MACROS: [(&str, &str, &str); 7] = [
    ("ket", "\\ket{0}", "|0>"),
    ("frac", "\\frac{a}{b}", "a/b"),
    ("tfrac", "\\tfrac{a}{b}", "a/b"),
    ("sqrt", "\\sqrt{2}", "sqrt(2)"),
    ("mathbb", "\\mathbb{B}", "B"),
    ("left", "\\left(", "("),
    ("right", "\\right)", ")"),
];

/// A LaTeX command in the text.
#[derive(Clone, Debug)]
pub struct LatexCommand {
    pub span: Span,
    pub written: String,
    pub spelling: &'static str,
    /// Most commands also read as a binder, and are LaTeX only where that reading fails. But in
    /// `\lambda x. x` nobody means to bind `lambda`.
    pub is_certain: bool,
}

pub fn commands(text: &str, tokens: &[(Token, Span)]) -> Vec<LatexCommand> {
    let command = |(index, pair): (usize, &[(Token, Span)])| {
        let span = pair[0].1.to(pair[1].1);
        let name = span.of(text).strip_prefix('\\')?;
        let (written, spelling) = match MACROS.iter().find(|(own, ..)| *own == name) {
            Some((_, example, spelling)) => (*example, *spelling),
            None => (span.of(text), SYMBOLS.iter().find(|(own, _)| *own == name)?.1),
        };
        let is_certain =
            name == "lambda" && matches!(tokens.get(index + 2), Some((Token::Name, _)));
        let is_binder = text[span.end..].starts_with(['.', ':']);
        (!is_binder).then(|| LatexCommand { span, written: written.into(), spelling, is_certain })
    };
    let pairs = tokens.windows(2).enumerate();
    pairs.filter(|(_, pair)| pair[0].0 == Token::Lambda).filter_map(command).collect()
}
