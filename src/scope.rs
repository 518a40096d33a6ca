//! What has been declared in one calculus. A scope is persistent, so a copy costs nothing.

use rpds::{HashTrieMapSync, ListSync, VectorSync};

use crate::dialect::{Calculus, Form};
use crate::proof::{Checked, Context};
use crate::scalar::Scalar;
use crate::term::{Basis, Definition, Ket, Name, Spelling, Term, Type};

#[derive(Clone, Debug)]
pub struct Scope {
    calculus: Calculus,
    terms: HashTrieMapSync<Name, Meaning>,
    types: HashTrieMapSync<Name, Type>,
    bases: VectorSync<Basis>,
    assumptions: Context,
    /// By identity. Each definition is kept alive beside its derivation, hidden ones too.
    derivations: HashTrieMapSync<usize, (Definition, Checked)>,
    /// The names that a term or type folds back into, newest first.
    names_of_terms: HashTrieMapSync<Term, ListSync<Name>>,
    names_of_types: HashTrieMapSync<Type, ListSync<Name>>,
}

/// What a name means where a term or a scalar may stand.
#[derive(Clone, Debug)]
pub enum Meaning {
    Term(Definition),
    /// A named scalar, or an unknown.
    Scalar(Scalar),
    /// A variable from `assume`.
    Variable(Type),
}

impl Scope {
    /// An empty scope; in Lambda-SX it holds the bases `B` and `X`.
    pub fn new(calculus: Calculus) -> Scope {
        let mut scope = Scope {
            calculus,
            terms: Default::default(),
            types: Default::default(),
            bases: Default::default(),
            assumptions: Default::default(),
            derivations: Default::default(),
            names_of_terms: Default::default(),
            names_of_types: Default::default(),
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
        self.terms.get(name)
    }

    /// Every name of a term or scalar that is not hidden, in alphabetical order.
    pub fn meanings(&self) -> Vec<(&Name, &Meaning)> {
        let mut meanings: Vec<_> = self.terms.iter().collect();
        meanings.sort_by_key(|(name, _)| *name);
        meanings
    }

    /// The type that an abbreviation or the name of a basis stands for.
    pub fn named_type(&self, name: &Name) -> Option<&Type> {
        self.types.get(name)
    }

    /// Every name of a term or scalar that is not hidden, in no order.
    pub fn term_names(&self) -> impl ExactSizeIterator<Item = &Name> {
        self.terms.keys()
    }

    /// Every name of a type that is not hidden, in no order.
    pub fn type_names(&self) -> impl ExactSizeIterator<Item = &Name> {
        self.types.keys()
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

    pub fn assumptions(&self) -> &Context {
        &self.assumptions
    }

    /// The derivation that a `let` found for its body.
    pub fn derivation(&self, definition: &Definition) -> Option<&Checked> {
        self.derivations.get(&definition.identity()).map(|(_, checked)| checked)
    }

    /// Whether the definition's spelling still reads as it: no later one hides its name.
    pub fn shows(&self, definition: &Definition) -> bool {
        let Spelling::Name(name) = definition.spelling() else {
            return true;
        };
        matches!(self.meaning(name), Some(Meaning::Term(current)) if current.identity() == definition.identity())
    }

    /// The newest visible definition of this very term.
    pub fn definition_of(&self, term: &Term) -> Option<&Definition> {
        self.names_of_terms.get(term)?.iter().find_map(|name| match self.meaning(name) {
            Some(Meaning::Term(definition)) if definition.body().same_as_written(term) => {
                Some(definition)
            }
            _ => None,
        })
    }

    /// The newest visible abbreviation of this very type.
    pub fn name_of_type(&self, ty: &Type) -> Option<&Name> {
        self.names_of_types.get(ty)?.iter().find(|name| self.named_type(name) == Some(ty))
    }

    /// Gives a name a meaning, hiding any that it had.
    pub fn declare(&mut self, name: Name, meaning: Meaning) {
        if let Some(Meaning::Variable(_)) = self.meaning(&name) {
            self.assumptions = self.assumptions.without(&name);
        }
        match &meaning {
            Meaning::Term(definition) => {
                remember(&mut self.names_of_terms, definition.body(), &name)
            }
            Meaning::Variable(ty) => {
                self.assumptions = self.assumptions.with(name.clone(), ty.clone());
            }
            Meaning::Scalar(_) => {}
        }
        self.terms.insert_mut(name, meaning);
    }

    pub fn keep_derivation(&mut self, definition: Definition, checked: Checked) {
        self.derivations.insert_mut(definition.identity(), (definition, checked));
    }

    pub fn declare_type(&mut self, name: Name, ty: Type) {
        remember(&mut self.names_of_types, &ty, &name);
        self.types.insert_mut(name, ty);
    }

    pub fn add_basis(&mut self, basis: Basis) {
        self.types.insert_mut(basis.name().clone(), Type::atom(basis.clone()));
        self.bases.push_back_mut(basis);
    }
}

fn remember<K>(names: &mut HashTrieMapSync<K, ListSync<Name>>, key: &K, name: &Name)
where
    K: Clone + Eq + std::hash::Hash,
{
    let older = names.get(key).cloned().unwrap_or_default();
    names.insert_mut(key.clone(), older.push_front(name.clone()));
}
