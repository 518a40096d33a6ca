//! Every symbol that lamket prints, in each of its spellings.

/// One symbol. HTML and DOT use the Unicode spelling.
#[derive(Debug, PartialEq, Eq)]
pub struct Sign {
    pub unicode: &'static str,
    pub ascii: &'static str,
    pub latex: &'static str,
    pub typst: &'static str,
}

macro_rules! signs {
    ($($name:ident = $unicode:literal $ascii:literal $latex:literal $typst:literal;)*) => {
        $(pub const $name: &Sign =
            &Sign { unicode: $unicode, ascii: $ascii, latex: $latex, typst: $typst };)*
    };
    ($list:ident: $($name:ident = $unicode:literal $ascii:literal $latex:literal $typst:literal;)*) => {
        signs! { $($name = $unicode $ascii $latex $typst;)* }
        const $list: &[&Sign] = &[$($name),*];
    };
}

// A typesetter spaces these by itself.
signs! { OPERATORS:
    PLUS = "+" "+" "+" "+";
    MINUS = "-" "-" "-" "-";
    EQUALS = "=" "=" "=" "=";
    COMMA = "," "," "," ",";
    COLON = ":" ":" ":" ":";
    TENSOR = "⊗" "@" r"\otimes" "⊗";
    PRODUCT = "×" "*" r"\times" "×";
    FUNCTION = "⇒" "=>" r"\Rightarrow" "⇒";
    ARROW = "→" "->" r"\to" "→";
    STEP = "→" "-->" r"\longrightarrow" "⟶";
    TURNSTILE = "⊢" "|-" r"\vdash" "⊢";
    SUBTYPE = "≼" "<:" r"\preceq" "⪯";
    BELOW = "⊑" "<:" r"\sqsubseteq" "⊑";
    THEN = ">>" ">>" r"\gg" "≫";
    SEMICOLON = ";" ";" ";" r"\;";
    EQUIVALENT = "≡" "==" r"\equiv" "≡";
}

signs! { SYMBOLS:
    LAMBDA = "λ" r"\" r"\lambda" "λ";
    FORALL = "∀" "forall " r"\forall" "∀";
    ANNOTATION = ":" ":" "{:}" "class(\"normal\", :)";
    DOT = "." "." "." ".";
    SCALING = "·" "*" r"{\cdot}" "class(\"normal\", ⋅)";
    RANGE = ".." ".." r"{\ldotp\ldotp}" "\"..\"";
    CARET = "^" "^" r"{}^{\wedge}" "\"^\"";
    OVER = "/" "/" "/" r"\/";
    BLANK = "_" "_" r"\_" r"\_";
    ZERO = "𝟎" "null" r"\vec{0}" "arrow(0)";
    ERROR = "↯" "error" r"\lightning" "class(\"normal\", ↯)";
    UNIT = "⋆" "()" r"{\star}" "class(\"normal\", ⋆)";
    CAST_LEFT = "⇑ˡ" "castl" r"{\Uparrow^{\ell}}" "class(\"normal\", ⇑)^ell";
    CAST_RIGHT = "⇑ʳ" "castr" r"{\Uparrow^{r}}" "class(\"normal\", ⇑)^r";
    CAST = "⇑" "cast" r"{\Uparrow}" "class(\"normal\", ⇑)";
    MEASURE = "π" "measure" r"\pi" "π";
    COMPUTATIONAL = "𝔹" "B" r"\mathbb{B}" "𝔹";
    HADAMARD = "𝕏" "X" r"\mathbb{X}" "𝕏";
    LINEAR_SPAN = "S" "S" "S" "S";
    KET_TYPE = "Q" "Q" "Q" "Q";
    IMAGINARY = "i" "i" "i" "i";
    PI = "π" "pi" r"\pi" "π";
    EXPONENTIAL = "exp" "exp" r"\exp" "exp";
    COSINE = "cos" "cos" r"\cos" "cos";
    SINE = "sin" "sin" r"\sin" "sin";
    HOLE = "·" "_" r"{\,\cdot\,}" "class(\"normal\", ⋅)";
    BAR = "|" "|" "|" r"\|";
    CONTEXT = "Γ" "Gamma" r"\Gamma" "Γ";
    DERIVATION = "𝒟" "D" r"\mathcal{D}" "𝒟";
    TERM = "ℳ" "M" r"\mathcal{M}" "ℳ";
    JUDGEMENT = "𝒥" "J" r"\mathcal{J}" "𝒥";
    ELLIPSIS = "…" "..." r"\dots" "…";
    ELIDED = "⋮" ":" r"\vdots" "⋮";
    REPAIR = "†" "*" r"{}^{\dagger}" "\"\"^†";
    FAILED = "✗" "FAILS" r"\lamketmark{\textsf{fails}}" "mark(sans(\"fails\"))";
    COMMENT = "#" "#" r"\#" r"\#";
    GOAL = "?" "?" "{?}" "class(\"normal\", ?)";
}

// Pairs, some of which only one kind of output needs. Typst leaves an escaped bracket its size.
signs! {
    OPEN = "(" "(" "(" r"\(";
    CLOSE = ")" ")" ")" r"\)";
    OPEN_THUNK = "[" "[" r"\lbrack" r"\[";
    CLOSE_THUNK = "]" "]" r"\rbrack" r"\]";
    OPEN_RELEASE = "{" "{" r"\{" r"\{";
    CLOSE_RELEASE = "}" "}" r"\}" r"\}";
    OPEN_PAIR = "⟨" "(" r"\langle" r"\⟨";
    CLOSE_PAIR = "⟩" ")" r"\rangle" r"\⟩";
    OPEN_ADJOINT = "" "dagger(" "" "";
    CLOSE_ADJOINT = "†" ")" r"{}^{\dagger}" "\"\"^†";
    OPEN_ROOT = "√" "sqrt(" r"\sqrt{" "sqrt(";
    CLOSE_ROOT = "" ")" "}" ")";
    OPEN_IN_ROOT = "(" "" "" "";
    CLOSE_IN_ROOT = ")" "" "" "";
    OPEN_POWER_OF_TEN = "e" "e" r"{\cdot}10^{" "class(\"normal\", ⋅) 10^(";
    CLOSE_POWER_OF_TEN = "" "" "}" ")";
    OPEN_APPROXIMATE = "≈" "approx(" r"{\approx}" "class(\"normal\", ≈)";
    CLOSE_APPROXIMATE = "" ")" "" "";
    OPEN_SUBSCRIPT = "_" "_" "_{" "_(";
    CLOSE_SUBSCRIPT = "" "" "}" ")";
    OPEN_FRACTION = "" "" r"\tfrac{" "frac(";
    FRACTION_BAR = "/" "/" "}{" ",";
    CLOSE_FRACTION = "" "" "}" ")";
    OPEN_IN_FRACTION = "(" "(" "" "";
    CLOSE_IN_FRACTION = ")" ")" "" "";
    JUXTAPOSITION = "" "*" "" "";
}

/// What prose and the figures of rules hold beside the signs: Unicode, ASCII and LaTeX.
const IN_PROSE: &[(char, &str, &str)] = &[
    ('⟩', ">", r"\rangle"),
    ('⟨', "<", r"\langle"),
    ('√', "sqrt ", r"\surd"),
    ('≈', "~", r"\approx"),
    ('−', "-", "-"),
    ('–', "-", r"\mbox{--}"),
    ('—', "--", r"\mbox{---}"),
    ('±', "+-", r"\pm"),
    ('∓', "-+", r"\mp"),
    ('ℓ', "l", r"\ell"),
    ('≠', "/=", r"\neq"),
    ('≤', "<=", r"\leq"),
    ('≥', ">=", r"\geq"),
    ('∈', "in", r"\in"),
    ('∉', "not in", r"\notin"),
    ('∑', "Sum", r"\sum"),
    ('∘', "o", r"\circ"),
    ('∅', "{}", r"\emptyset"),
    ('∞', "infinity", r"\infty"),
    ('⋅', "*", r"\cdot"),
    ('⋯', "...", r"\cdots"),
    ('•', "*", r"\bullet"),
    ('⊕', "xor", r"\oplus"),
    ('⟶', "-->", r"\longrightarrow"),
    ('↦', "|->", r"\mapsto"),
    ('←', "<-", r"\leftarrow"),
    ('↔', "<->", r"\leftrightarrow"),
    ('↑', "up", r"\uparrow"),
    ('↓', "down", r"\downarrow"),
    ('‖', "||", r"\|"),
    ('✓', "ok", r"\checkmark"),
    ('°', " deg", r"{}^{\circ}"),
    ('½', "1/2", r"\tfrac12"),
    ('′', "'", "{}'"),
    ('’', "'", "{}'"),
    ('‘', "'", r"\mbox{`}"),
    ('“', "\"", r"\mbox{``}"),
    ('”', "\"", r"\mbox{''}"),
    ('─', "-", "-"),
    (VECTOR_ARROW, "s", r"\vec{}"),
];

/// It follows a letter, and makes that a list, as in `∀X⃗`.
pub const VECTOR_ARROW: char = '\u{20d7}';

const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "omicron", "pi", "rho", "varsigma", "sigma", "tau", "upsilon",
    "phi", "chi", "psi", "omega",
];

impl Sign {
    pub fn is_operator(&self) -> bool {
        OPERATORS.contains(&self)
    }

    /// The sign that prose starts with, if it is one that ASCII lacks.
    pub fn leading(prose: &str) -> Option<&'static Sign> {
        let mut signs = OPERATORS.iter().chain(SYMBOLS).copied();
        signs.find(|sign| !sign.unicode.is_ascii() && prose.starts_with(sign.unicode))
    }
}

/// The ASCII and the LaTeX for a symbol that only prose uses.
pub fn in_prose(symbol: char) -> Option<(&'static str, &'static str)> {
    IN_PROSE.iter().find(|row| row.0 == symbol).map(|row| (row.1, row.2))
}

/// The symbol that a LaTeX command, given without its backslash, stands for.
pub fn from_latex(command: &str) -> Option<String> {
    let is_it = |latex: &str| latex.trim_matches(['{', '}']).strip_prefix('\\') == Some(command);
    let signs = OPERATORS.iter().chain(SYMBOLS).map(|sign| (sign.unicode.into(), sign.latex));
    let mut known = signs.chain(IN_PROSE.iter().map(|row| (row.0.to_string(), row.2)));
    let greek = || ('Α'..='ω').find(|letter| greek_name(*letter).as_deref() == Some(command));
    known
        .find(|(_, latex)| is_it(latex))
        .map(|(symbol, _)| symbol)
        .or_else(|| greek().map(String::from))
}

/// The English name of a Greek letter, with a capital for a capital.
pub fn greek_name(letter: char) -> Option<String> {
    let position = |first: char| GREEK.get((letter as usize).checked_sub(first as usize)?);
    let capital = |name: &&str| name[..1].to_uppercase() + &name[1..];
    position('α').map(|name| name.to_string()).or_else(|| position('Α').map(capital))
}
