//! Text that has a reading, though its writer may have meant another. A script may rely on that
//! reading, so it is kept, with a warning.

use super::Resolver;
use super::arithmetic::{Juxtaposed, Quantity};
use super::grouping::{first_numeral, last_numeral};
use super::missing::{is_letter_of, one_binder_each};
use crate::lang::calculus::Form;
use crate::lang::diagnostic::{Diagnostic, Text, text};
use crate::lang::term::{Binder, Kind, Name, Span, Term, Type, TypeVariable};
use crate::syntax::characters::{is_raised, spelling};
use crate::syntax::reader::MOST_REPORTS;
use crate::syntax::tree::{SignedFactor, Tree};

/// A longer name is a word, and not letters that have run together.
const MOST_LETTERS: usize = 6;

impl Resolver<'_> {
    /// A definition with parameters had its warnings where it was written.
    fn warn(&mut self, span: Span, message: Text, label: &'static str, help: impl Into<Text>) {
        let written = self.written(span);
        if self.is_instance || self.warned.len() >= MOST_REPORTS || self.warned.contains(&written) {
            return;
        }
        self.warned.push(written);
        self.warnings.push(Diagnostic::input(message).label(span, label).help(help));
    }

    /// `1/2i` is 1/(2i) in a paper, but a divisor ends where the next factor starts.
    pub(super) fn lint_divisor<V>(&mut self, divisor: &Juxtaposed<V>) {
        let [(_, first), (Quantity::Scalar(_), second), ..] = divisor.as_slice() else { return };
        if first.end == second.start {
            let span = first.to(*second);
            let [first, second, both] = [*first, *second, span].map(|own| self.quoted(own));
            let message =
                text!["this divides by `", &first, "`, and multiplies by `", &second, "`"];
            let help = text![
                "write `/(",
                &both,
                ")` to divide by both, or `/",
                &first,
                " * ",
                &second,
                "`"
            ];
            self.warn(span, message, "only the first factor divides", help);
        }
    }

    /// `cos(1)≈0.54`
    pub(super) fn lint_approximate(&mut self, left: Span, right: Span) {
        if self.written(right).starts_with('≈') {
            let (span, help) = (left.to(right), "`≈` marks one number, and does not compare two");
            self.warn(span, text!["`", &self.quoted(span), "` is a product"], "", help);
        }
    }

    /// In British print, `0·6` is a decimal.
    pub(super) fn lint_raised_points(&mut self, factors: &[SignedFactor]) {
        for pair in factors.windows(2) {
            let (left, right) = (&pair[0].tree, &pair[1].tree);
            let Some((whole, fraction)) = last_numeral(left).zip(first_numeral(right)) else {
                continue;
            };
            let span = whole.to(fraction);
            let spelled = spelling(self.written(span));
            let is_product = self.written(right.span) == "0"
                || self.written(fraction.with(fraction.end, right.span.end)).starts_with(is_power);
            if !is_product && spelled.chars().all(|own| own.is_ascii_digit() || own == '·') {
                let (decimal, product) = (spelled.replace('·', "."), spelled.replace('·', " * "));
                let help = text!["write `", decimal, "` for a decimal, or `", product, "`"];
                let message = text!["`", &self.quoted(span), "` is a product"];
                self.warn(span, message, "this dot multiplies", help);
            }
        }
    }

    /// `1 -1` or `0 i`, where a comma may have been left out.
    pub(super) fn lint_entry(&mut self, entry: &Tree) {
        if !self.gaps(entry).is_empty() {
            let message = text!["`", &self.quoted(entry.span), "` is one entry"];
            let help = "put a comma between entries; within one, write `a - b` or `a * b`";
            self.warn(entry.span, message, "a comma may be missing", help);
        }
    }

    /// The `e` of `2e-3`, where it has a meaning; and the `e3` of `2e3`, where it is free.
    pub(super) fn lint_exponent(&mut self, name: &Name, span: Span) {
        let is_declared = || self.is_local(name) || self.reader.scope.meaning(name).is_some();
        if self.is_exponent(name, span) && (name.as_str().len() == 1 || !is_declared()) {
            let help = "write a power of ten as `2 * 10^-3`, or a product with a space: `2 e`";
            self.warn(span, text!["this `", name, "` is a name"], "no exponent", help);
        }
    }

    /// Whether a name is the `e` of `1e-3` or the `e3` of `2e3`.
    pub(super) fn is_exponent(&self, name: &Name, span: Span) -> bool {
        let is_digit = |character: char| character.is_ascii_digit();
        let end = self.origin + self.reader.text.len();
        let after = self.written(span.with(span.start, end)).strip_prefix(['e', 'E']);
        let is_sign = |character: char| matches!(character, '+' | '-' | '−');
        after.is_some_and(|after| after.trim_start_matches(is_sign).starts_with(is_digit))
            && self.written(span.with(0, span.start)).ends_with(is_digit)
            && name.as_str().chars().skip(1).all(is_digit)
    }

    /// A free variable such as the `xx` of `λx.xx`.
    pub(super) fn lint_free(&mut self, name: &Name, span: Span) {
        if let Some(letters) = self.letters_of(name) {
            let help = text!["to apply one variable to another, put a space: `", &letters, "`"];
            let message = text!["`", name, "` is one variable, and free"];
            self.warn(span, message, "nothing binds it", help);
        }
    }

    /// The name with its letters apart, if each is a name here, or one of two is a variable.
    pub(super) fn letters_of(&self, name: &Name) -> Option<Name> {
        let starts =
            Vec::from_iter(name.as_str().match_indices(char::is_alphabetic).take(MOST_LETTERS + 1));
        // A letter keeps the index or the prime after it.
        let ends = starts.iter().skip(1).map(|(at, _)| *at).chain([name.as_str().len()]);
        let letters: Vec<Name> =
            starts.iter().zip(ends).map(|((at, _), end)| name.as_str()[*at..end].into()).collect();
        let innermost = || self.binders.iter().rev().take(MOST_LETTERS).flatten();
        let is_bound = |letter: &Name| {
            self.is_local(letter) || innermost().any(|binder| is_letter_of(letter, &binder.name))
        };
        let is_known =
            |letter: &Name| is_bound(letter) || self.reader.scope.meaning(letter).is_some();
        let has_run_together = match letters.as_slice() {
            // `xs` is a list of `x`.
            [first, second] if second.as_str() != "s" && (is_bound(first) || is_bound(second)) => {
                true
            }
            _ => (2..=MOST_LETTERS).contains(&letters.len()) && letters.iter().all(is_known),
        };
        let spaced = || letters.iter().map(Name::as_str).collect::<Vec<_>>().join(" ").into();
        let is_plain = name.as_str().chars().all(char::is_alphabetic);
        let has_indices =
            name.as_str().starts_with(char::is_alphabetic) && letters.iter().all(is_bound);
        (has_run_together && (is_plain || has_indices)).then(spaced)
    }

    /// `λfx.fx` and `λfx.f(fx)`, as a textbook sets them: a variable of two or three letters, and no
    /// space after the dot.
    pub(super) fn lint_binder(&mut self, binder: &Binder, pattern: Span, body: Span) {
        let name = &binder.name;
        let is_tight = self.written(pattern.with(pattern.end, body.start)) == ".";
        let first = Name::from(String::from_iter(name.as_str().chars().take(1)));
        let is_short = name.as_str().chars().count() <= 3 && !name.as_str().ends_with('s');
        let is_used = self.written(body).contains(name.as_str());
        if self.calculus.has(Form::FreeVariable)
            && is_tight
            && is_short
            && is_used
            && is_letter_of(&first, name)
        {
            let help = one_binder_each("λ", name) + ", or put a space after the dot";
            self.warn(pattern, text!["`", name, "` is one variable"], "", help);
        }
    }

    /// The `XY` of `∀XY. X → Y`, one of whose letters is free in the body.
    pub(super) fn lint_quantifier(&mut self, variable: &TypeVariable, span: Span, body: &Type) {
        let name = &variable.name;
        let is_free = || body.free_variables().iter().any(|free| is_letter_of(&free.name, name));
        if name.as_str().chars().nth(1).is_some_and(char::is_uppercase) && is_free() {
            let help = one_binder_each("forall ", name);
            self.warn(span, text!["`", name, "` is one type variable"], "", help);
        }
    }

    /// The preludes of some calculi define these types, and elsewhere they would pass for variables.
    pub(super) fn lint_undefined_type(&mut self, name: &Name, span: Span) {
        if matches!(name.as_str(), "Bool" | "True" | "False") {
            let help = text!["`type ", name, " = …` defines it"];
            let message = text!["`", name, "` is read as a type variable"];
            self.warn(span, message, "not defined here", help);
        }
    }

    /// `let x = t in`, with the rest on a line that does not continue it.
    pub(super) fn lint_final_in(&mut self, body: &Tree, term: &Term) {
        let end = body.span.with(body.span.end.saturating_sub(2), body.span.end);
        let is_last = self.written(body.span).split_whitespace().next_back() == Some("in");
        if is_last && term.free_names().contains(&Name::from("in")) {
            let help = "for `let x = t in r`, indent the line of `r`, or bracket the whole term";
            self.warn(end, "this `in` is a free variable".into(), "nothing follows it", help);
        }
    }

    /// The type `X` under `λX.`, which in System F as Church wrote it would bind that type.
    pub(super) fn lint_type_variable(&mut self, name: &Name, span: Span) {
        let binder = self.variables.index(name).and_then(|index| self.binder_at(index));
        if binder.is_some_and(|binder| binder.annotation.ty().is_none()) {
            let message = text!["`λ", name, ".` binds a term, and not this type"];
            let help = text![
                "a term has no binder for a type: `(\\x. x : forall ",
                name,
                ". ",
                name,
                " -> ",
                name,
                ")`"
            ];
            self.warn(span, message, "a type variable", help);
        }
    }

    /// An encoded matrix has a normal form on any argument, but that is no product unless they fit.
    pub(super) fn lint_sizes(&mut self, function: &Term, argument: &Term, span: Span) {
        if self.calculus.has(Form::Thunk)
            && let Some(columns) = columns(function)
            && let Some(entries) = dimension(argument).filter(|own| *own != columns.len())
        {
            let message = text![
                "a matrix of ",
                columns.len(),
                " columns is applied to a vector of ",
                entries,
                " entries"
            ];
            let help = "the result is a term, but not their product";
            self.warn(span, message, "the sizes differ", help);
        }
    }

    /// As a name, which `--ascii` does not respell.
    pub(super) fn quoted(&self, span: Span) -> Name {
        self.written(span).split_whitespace().collect::<Vec<_>>().join(" ").into()
    }
}

fn is_power(character: char) -> bool {
    character == '^' || is_raised(character)
}

/// The last summand, without its scalar.
fn some_summand(mut term: &Term) -> &Term {
    while let Kind::Sum(_, part) | Kind::Scale(_, part) = term.bare().kind() {
        term = part;
    }
    term.bare()
}

/// The columns of `λx. {x [c₁] … [cₙ]}`, the last first.
fn columns(matrix: &Term) -> Option<Vec<&Term>> {
    let Kind::Lambda(_, body) = some_summand(matrix).kind() else { return None };
    let Kind::Apply(selection, release) = body.kind() else { return None };
    let (mut rest, mut columns) = (selection, Vec::new());
    while let Kind::Apply(function, thunk) = rest.kind() {
        let Kind::Lambda(binder, column) = thunk.kind() else { return None };
        columns.push(binder.is_thunk().then_some(column)?);
        rest = function;
    }
    let is_matrix = matches!(rest.kind(), Kind::Bound(0)) && *release == Term::identity_function();
    (is_matrix && !columns.is_empty()).then_some(columns)
}

/// The `n` of a combination of the terms `λx₁ … xₙ. xᵢ`, or of a matrix applied to one.
fn dimension(vector: &Term) -> Option<usize> {
    let mut term = some_summand(vector);
    if let Kind::Apply(matrix, _) = term.kind() {
        term = some_summand(columns(matrix)?.first()?);
    }
    let mut count = 0;
    while let Kind::Lambda(_, body) = term.kind() {
        (term, count) = (body, count + 1);
    }
    matches!(term.kind(), Kind::Bound(index) if (*index as usize) < count).then_some(count)
}
