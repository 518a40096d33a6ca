//! What has been declared in one calculus. A scope is persistent, so a copy costs nothing.

mod assumptions;
mod family;
mod index;
mod lookup;
mod rules;
mod semantics;

use std::sync::Arc;

use rpds::{HashTrieMapSync, VectorSync};

use super::rule::WrittenRule;
use crate::kernel::Checked;
use crate::lang::calculus::{Calculus, Form};
use crate::lang::scalar::{Identity, Scalar};
use crate::lang::strategy::Strategy;
use crate::lang::switch::Switches;
use crate::lang::term::{Basis, Definition, Ket, Name, Spelling, Type};
pub use family::Family;
use index::{Index, Key, Serial, TypeKey};
pub use rules::Changes;
pub use semantics::Semantics;

#[derive(Clone, Debug)]
pub struct Scope {
    calculus: Calculus,
    switches: Switches,
    strategy: Strategy,
    written_rules: VectorSync<Arc<WrittenRule>>,
    terms: HashTrieMapSync<Name, (Serial, Meaning)>,
    types: HashTrieMapSync<Name, (Serial, Type)>,
    bases: VectorSync<Basis>,
    /// By identity. Each definition is kept alive beside its derivation, hidden ones too.
    derivations: HashTrieMapSync<usize, (Definition, Checked)>,
    /// Holds only what is not hidden.
    index: Index,
    declarations: Serial,
}

/// What a name means where a term or a scalar may stand.
#[derive(Clone, Debug)]
pub enum Meaning {
    Term(Definition),
    /// A definition with parameters.
    Family(Arc<Family>),
    /// A named scalar, or an unknown.
    Scalar(Scalar),
    /// A variable from `assume`.
    Variable(Type),
}

impl Meaning {
    /// Whether declaring the other in its place would change nothing.
    pub fn is_same_as(&self, other: &Meaning) -> bool {
        match (self, other) {
            (Meaning::Variable(one), Meaning::Variable(other)) => one == other,
            // With `==`, a scalar could not replace an approximation of itself.
            (Meaning::Scalar(one), Meaning::Scalar(other)) => {
                Identity(one.clone()) == Identity(other.clone())
            }
            _ => false,
        }
    }
}

impl Scope {
    /// An empty scope; in Lambda-SX it holds the bases `B` and `X`.
    pub fn new(calculus: Calculus) -> Scope {
        let mut scope = Scope {
            calculus,
            switches: Default::default(),
            written_rules: Default::default(),
            strategy: calculus.usual_strategy(),
            terms: Default::default(),
            types: Default::default(),
            bases: Default::default(),
            derivations: Default::default(),
            index: Default::default(),
            declarations: 0,
        };
        if calculus.has(Form::Quantum) {
            scope.add_basis(Basis::computational());
            scope.add_basis(Basis::hadamard());
        }
        scope
    }

    pub fn calculus(&self) -> Calculus {
        self.calculus
    }

    pub fn meaning(&self, name: &Name) -> Option<&Meaning> {
        self.terms.get(name).map(|(_, meaning)| meaning)
    }

    /// The type that an abbreviation or the name of a basis stands for.
    pub fn named_type(&self, name: &Name) -> Option<&Type> {
        self.types.get(name).map(|(_, ty)| ty)
    }

    /// Every name of a term, scalar or type that is not hidden, in no order.
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.terms.keys().chain(self.types.keys())
    }

    /// The names to compare a mistyped term with.
    pub fn term_suggestions(&self) -> impl Iterator<Item = &str> {
        few(self.terms.keys())
    }

    pub fn type_suggestions(&self) -> impl Iterator<Item = &str> {
        few(self.types.keys())
    }

    /// In the order of their declaration.
    pub fn bases(&self) -> impl Iterator<Item = &Basis> {
        self.bases.iter()
    }

    pub fn basis(&self, name: &Name) -> Option<&Basis> {
        self.bases().find(|basis| basis.name() == name)
    }

    pub fn ket(&self, symbol: char) -> Option<Ket> {
        self.bases().flat_map(Basis::kets).find(|ket| ket.symbol() == symbol)
    }

    fn definition(&self, name: &Name) -> Option<&Definition> {
        match self.meaning(name)? {
            Meaning::Term(definition) => Some(definition),
            _ => None,
        }
    }

    fn serial(&self, name: &Name) -> Option<Serial> {
        self.terms.get(name).map(|(serial, _)| *serial)
    }

    /// The derivation that a `let` found for its body.
    pub fn derivation(&self, definition: &Definition) -> Option<&Checked> {
        self.derivations.get(&definition.identity()).map(|(_, checked)| checked)
    }

    /// Whether the definition's spelling still reads as it: no later one hides its name.
    pub fn shows(&self, definition: &Definition) -> bool {
        match definition.spelling() {
            Spelling::Name(name) => {
                self.definition(name).is_some_and(|own| own.identity() == definition.identity())
            }
            Spelling::Instance { name, .. } => {
                matches!(self.meaning(name), Some(Meaning::Family(own)) if own.name.is_copy_of(name))
            }
            _ => true,
        }
    }

    /// Gives a name a meaning, hiding any that it had. A definition's derivation is kept first.
    pub fn declare(&mut self, name: Name, meaning: Meaning) {
        self.forget(&name);
        let serial = self.next_serial();
        self.keys(&meaning).into_iter().for_each(|key| self.index.insert(key, serial, &name));
        self.terms.insert_mut(name, (serial, meaning));
    }

    /// Takes a name's meaning away, and gives it.
    pub fn forget(&mut self, name: &Name) -> Option<Meaning> {
        let (serial, meaning) = self.terms.get(name)?.clone();
        self.keys(&meaning).into_iter().for_each(|key| self.index.remove(key, serial));
        self.terms.remove_mut(name);
        Some(meaning)
    }

    fn keys(&self, meaning: &Meaning) -> Vec<Key> {
        match meaning {
            Meaning::Term(definition) => {
                let uses = Key::of_uses(self.needs(definition)).into_iter();
                let keys = self.derivation(definition).map(|own| TypeKey::all_of(&own.typing().ty));
                let typed = keys.into_iter().flatten().map(Key::Defined);
                uses.chain(typed).chain([Key::Term(definition.body().digest())]).collect()
            }
            Meaning::Family(_) => Vec::new(),
            Meaning::Variable(ty) => TypeKey::all_of(ty).map(Key::Assumed).collect(),
            Meaning::Scalar(scalar) => {
                Vec::from_iter(scalar.as_unknown().cloned().map(Key::Unknown))
            }
        }
    }

    pub fn keep_derivation(&mut self, definition: Definition, checked: Checked) {
        self.derivations.insert_mut(definition.identity(), (definition, checked));
    }

    pub fn declare_type(&mut self, name: Name, ty: Type) {
        let serial = self.name_type(name.clone(), ty.clone());
        TypeKey::all_of(&ty).for_each(|key| self.index.insert(Key::Type(key), serial, &name));
    }

    pub fn add_basis(&mut self, basis: Basis) {
        self.name_type(basis.name().clone(), Type::atom(basis.clone()));
        self.bases.push_back_mut(basis);
    }

    fn name_type(&mut self, name: Name, ty: Type) -> Serial {
        if let Some((serial, hidden)) = self.types.get(&name) {
            TypeKey::all_of(hidden).for_each(|key| self.index.remove(Key::Type(key), *serial));
        }
        let serial = self.next_serial();
        self.types.insert_mut(name, (serial, ty));
        serial
    }

    fn next_serial(&mut self) -> Serial {
        self.declarations += 1;
        self.declarations
    }
}

/// None of a great many, so that an error costs the same in any scope.
fn few<'a>(names: impl ExactSizeIterator<Item = &'a Name>) -> impl Iterator<Item = &'a str> {
    const MOST_COMPARED: usize = 400;
    let count = if names.len() <= MOST_COMPARED { MOST_COMPARED } else { 0 };
    names.take(count).map(Name::as_str)
}
