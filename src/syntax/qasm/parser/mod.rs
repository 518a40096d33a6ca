//! OpenQASM 2, and the part of 3 that Qiskit writes, as a list of instructions.

mod expression;

use super::lexer::{starts_name, tokens};
use super::tree::{AngleFormula, Application, Modifier, QasmBlock, QasmStatement, Wires};
use super::{Imported, refusal};
use crate::base::limit::{Budget, Limit};
use crate::base::source::Source;
use crate::base::stack::deep;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::term::{Name, Span};
use crate::syntax::Located;

const UNSUPPORTED: [(&str, &str); 6] = [
    ("opaque", "a gate without a definition has no matrix"),
    ("cal defcal defcalgrammar delay box duration stretch", "pulses and timing have no term"),
    (
        "while break continue switch",
        "only `if`, and `for` over a fixed range, can branch and repeat",
    ),
    ("input", "put a number for the parameter first"),
    ("def extern return", "only `gate` can define something"),
    (
        "output const int uint float angle bool complex array let",
        "the only variables are qubits and bits",
    ),
];

pub fn parse(source: &Source, budget: &Budget) -> Imported<QasmBlock> {
    let text = &source.text;
    let mut parser = Parser { text, tokens: tokens(source)?, position: 0, depth: 0, budget };
    if parser.eat("OPENQASM") {
        let version = parser.advance();
        if !version.of(text).starts_with(['2', '3']) {
            return refusal("lamket reads OpenQASM 2 and 3", version);
        }
        parser.expect(";")?;
    }
    parser.instructions("")
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Span>,
    position: usize,
    depth: u64,
    budget: &'a Budget,
}

impl<'a> Parser<'a> {
    fn place(&self) -> Span {
        let last = self.tokens.last().copied().unwrap_or_default();
        self.tokens.get(self.position).copied().unwrap_or(last.with(last.end, last.end))
    }

    fn peek(&self) -> &'a str {
        self.place().of(self.text)
    }

    fn advance(&mut self) -> Span {
        let place = self.place();
        self.position = self.tokens.len().min(self.position + 1);
        place
    }

    /// From a token to the last that was read.
    fn since(&self, first: Span) -> Span {
        let last = self.position.checked_sub(1).map_or(first, |last| self.tokens[last]);
        first.with(first.start, last.end.max(first.start))
    }

    fn eat(&mut self, word: &str) -> bool {
        let is_next = self.peek() == word;
        self.position += usize::from(is_next);
        is_next
    }

    fn expect(&mut self, word: &str) -> Imported<()> {
        if self.eat(word) {
            return Ok(());
        }
        let mut error = self.unexpected(format!("`{word}`"));
        // It is missing from the line before, however far the next token is.
        if word == ";" {
            let end = self.since(Span::default()).end;
            error.labels = vec![(self.place().with(end, end), text![""])];
        }
        Err(error)
    }

    fn unexpected(&self, wanted: String) -> Diagnostic {
        let found = match self.peek() {
            "" => text!["the file ends"],
            token => text!["found `", token.to_owned(), "`"],
        };
        Diagnostic::input(text!["expected ", wanted, ", but ", found]).label(self.place(), "")
    }

    fn nested<T>(&mut self, part: impl FnOnce(&mut Self) -> Imported<T>) -> Imported<T> {
        self.depth += 1;
        let allowed = self.budget.allow(Limit::Nesting, self.depth);
        allowed.map_err(|stop| Diagnostic::from(stop).label(self.place(), ""))?;
        let parsed = deep(|| part(self));
        self.depth -= 1;
        parsed
    }

    fn name(&mut self) -> Imported<Located<Name>> {
        match self.peek() {
            name if name.starts_with(starts_name) => {
                Ok(Located { value: name.into(), span: self.advance() })
            }
            _ => Err(self.unexpected("a name".into())),
        }
    }

    /// Items between commas, up to a sign that is not read.
    fn list<T>(&mut self, end: &str, item: fn(&mut Self) -> Imported<T>) -> Imported<Vec<T>> {
        let mut items = Vec::new();
        while self.peek() != end {
            items.push(item(self)?);
            if !self.eat(",") {
                break;
            }
        }
        Ok(items)
    }

    /// None where the opening bracket is not next.
    fn between<T>(
        &mut self,
        [open, close]: [&str; 2],
        part: impl FnOnce(&mut Self) -> Imported<T>,
    ) -> Imported<Option<T>> {
        if !self.eat(open) {
            return Ok(None);
        }
        let inside = self.nested(part)?;
        self.expect(close).map(|()| Some(inside))
    }

    /// Up to a sign that is not read, or to the end of the file.
    fn instructions(&mut self, end: &str) -> Imported<QasmBlock> {
        let mut block = Vec::new();
        while ![end, ""].contains(&self.peek()) {
            block.push(self.instruction()?);
        }
        Ok(block)
    }

    fn block(&mut self) -> Imported<QasmBlock> {
        let braced = self.between(["{", "}"], |parser| parser.instructions("}"))?;
        braced.map_or_else(|| Ok(vec![self.nested(Self::instruction)?]), Ok)
    }

    fn instruction(&mut self) -> Imported<Located<QasmStatement>> {
        let first = self.place();
        let value = match self.peek() {
            "gate" => self.definition()?,
            "if" => self.branch()?,
            "for" => self.repetition()?,
            _ => {
                let simple = self.simple()?;
                self.expect(";").map(|()| simple)?
            }
        };
        Ok(Located { value, span: self.since(first) })
    }

    /// An instruction that ends in a semicolon.
    fn simple(&mut self) -> Imported<QasmStatement> {
        let start = self.position;
        let word = self.name()?;
        let keyword = word.value.as_str();
        let unsupported =
            UNSUPPORTED.iter().find(|(words, _)| words.split(' ').any(|it| it == keyword));
        Ok(match keyword {
            "include" if self.peek().starts_with(['"', '“']) => QasmStatement::Include(
                self.advance().of(self.text).trim_matches(['"', '“', '”']).into(),
            ),
            "qreg" | "creg" => {
                let name = self.name()?.value;
                QasmStatement::Register { name, size: self.index()?, is_quantum: keyword == "qreg" }
            }
            "qubit" | "bit" => {
                let (size, name) = (self.index()?, self.name()?.value);
                QasmStatement::Register { name, size, is_quantum: keyword == "qubit" }
            }
            "measure" => {
                let qubits = self.wires()?;
                let bits = self.eat("->").then(|| self.wires()).transpose()?;
                QasmStatement::Measure { qubits, bits }
            }
            "reset" => QasmStatement::Reset(self.wires()?),
            "barrier" => QasmStatement::Barrier(self.list(";", Self::wires)?),
            _ if let Some((_, reason)) = unsupported => {
                let message = text!["lamket does not read `", &word.value, "`"];
                return Err(Diagnostic::input(message).label(word.span, *reason));
            }
            _ if matches!(self.peek(), "=" | "[") => {
                self.position = start;
                let bits = Some(self.wires()?);
                self.expect("=").and_then(|()| self.expect("measure"))?;
                QasmStatement::Measure { qubits: self.wires()?, bits }
            }
            _ => QasmStatement::Apply(self.application(word)?),
        })
    }

    fn application(&mut self, mut gate: Located<Name>) -> Imported<Application> {
        let mut modifiers = Vec::new();
        loop {
            let arguments = self.between(["(", ")"], |parser| parser.list(")", Self::formula))?;
            let mut arguments = arguments.unwrap_or_default();
            let modifier = match (gate.value.as_str(), self.peek(), arguments.len()) {
                ("ctrl", "@", 0 | 1) => Modifier::Control,
                ("negctrl", "@", 0 | 1) => Modifier::NegativeControl,
                ("inv", "@", 0) => Modifier::Inverse,
                ("pow", "@", 1) => Modifier::Power,
                _ => {
                    let operands = self.list(";", Self::wires)?;
                    return Ok(Application { modifiers, gate, arguments, operands });
                }
            };
            modifiers.push((modifier, arguments.pop()));
            self.advance();
            gate = self.name()?;
        }
    }

    fn definition(&mut self) -> Imported<QasmStatement> {
        self.advance();
        let name = self.name()?.value;
        let plain: fn(&mut Self) -> Imported<Name> = |parser| Ok(parser.name()?.value);
        let parameters =
            self.between(["(", ")"], |parser| parser.list(")", plain))?.unwrap_or_default();
        let qubits = self.list("{", plain)?;
        if self.peek() != "{" {
            self.expect("{")?;
        }
        Ok(QasmStatement::Define { name, parameters, qubits, body: self.block()? })
    }

    fn branch(&mut self) -> Imported<QasmStatement> {
        self.advance();
        self.expect("(")?;
        let (first, mut items) = (self.place(), Vec::new());
        self.condition(0, &mut items)?;
        let condition = Located { value: items, span: self.since(first) };
        let help = "a condition has bits, decimal numbers, `+`, `-`, `*`, and the logical, bitwise \
                    and comparing operators";
        self.expect(")").map_err(|error| error.help(help))?;
        let then = self.block()?;
        let otherwise = if self.eat("else") { self.block()? } else { Vec::new() };
        Ok(QasmStatement::If { condition, then, otherwise })
    }

    fn repetition(&mut self) -> Imported<QasmStatement> {
        self.advance();
        if self.eat("int") || self.eat("uint") {
            self.index()?;
        }
        let name = self.name()?.value;
        self.expect("in").map_err(|error| error.help("a loop runs over an `int` or a `uint`"))?;
        let ranges = match self.between(["{", "}"], |parser| parser.list("}", Self::formula))? {
            Some(set) => set.into_iter().map(|own| [own.clone(), self.constant(1), own]).collect(),
            None => vec![self.range()?],
        };
        Ok(QasmStatement::For { name, ranges, body: self.block()? })
    }

    fn range(&mut self) -> Imported<[AngleFormula; 3]> {
        self.expect("[")?;
        let first = self.formula()?;
        let second = self.expect(":").and_then(|()| self.formula())?;
        let range = if self.eat(":") {
            [first, second, self.formula()?]
        } else {
            [first, self.constant(1), second]
        };
        self.expect("]").map(|()| range)
    }

    fn wires(&mut self) -> Imported<Wires> {
        Ok(Wires { register: self.name()?, index: self.index()? })
    }

    fn index(&mut self) -> Imported<Option<AngleFormula>> {
        self.between(["[", "]"], Self::formula)
    }
}
