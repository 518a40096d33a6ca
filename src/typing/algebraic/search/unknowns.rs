//! The type variables that the search makes up, and what it has learnt of them.

use archery::RcK;
use indexmap::IndexSet;
use rpds::HashTrieMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::lang::term::{Name, Sort, Type, TypeKind, TypeVariable};

/// A moment of the search. An unknown never stands for a type with a fixed variable that is younger
/// than itself, which keeps what `forall_i` binds out of the context.
pub type Age = u64;

/// Persistent, so that going back on a guess is an assignment.
#[derive(Clone, Default)]
pub struct Unknowns(HashTrieMap<TypeVariable, Solution, RcK, FxBuildHasher>);

#[derive(Clone)]
pub enum Solution {
    Open(Age),
    Solved(Type),
    /// A variable for `forall_i` to bind, with the name that it would like.
    Fixed(Age, Name),
}

impl Unknowns {
    /// None for a variable that the user wrote.
    pub fn state(&self, variable: &TypeVariable) -> Option<&Solution> {
        self.0.get(variable)
    }

    pub fn set(&mut self, variable: &TypeVariable, state: Solution) {
        self.0.insert_mut(variable.clone(), state);
    }

    /// The type, or the solution of the unknown that it is.
    pub fn head<'a>(&'a self, mut ty: &'a Type) -> &'a Type {
        while let TypeKind::Free(variable) = ty.kind()
            && let Some(Solution::Solved(solution)) = self.state(variable)
        {
            ty = solution;
        }
        ty
    }

    /// The unsolved unknown that the type is, if it is one.
    pub fn open(&self, ty: &Type) -> Option<(TypeVariable, Age)> {
        let TypeKind::Free(variable) = self.head(ty).kind() else { return None };
        match self.state(variable) {
            Some(Solution::Open(age)) => Some((variable.clone(), *age)),
            _ => None,
        }
    }

    /// Whether the type is an unsolved unknown that may yet become a sum.
    pub fn is_general(&self, ty: &Type) -> bool {
        self.open(ty).is_some_and(|(unknown, _)| unknown.sort == Sort::General)
    }

    /// The variables that are left in a type once every solution is put in, in the order of use.
    pub fn variables(&self, ty: &Type) -> IndexSet<TypeVariable> {
        let (mut variables, mut seen) = (IndexSet::new(), FxHashSet::default());
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop().map(|ty| self.head(ty)) {
            if let TypeKind::Free(variable) = ty.kind() {
                variables.insert(variable.clone());
            } else if ty.has_free_variables() && seen.insert(ty.address()) {
                pending.extend(ty.children().into_iter().rev());
            }
        }
        variables
    }

    /// The unsolved unknowns of a type that nothing older than `age` mentions.
    pub fn younger(&self, ty: &Type, age: Age) -> Vec<TypeVariable> {
        let is_young =
            |variable: &_| matches!(self.state(variable), Some(Solution::Open(own)) if *own >= age);
        self.variables(ty).into_iter().filter(is_young).collect()
    }

    /// Makes every unknown of a type at least as old as `age`.
    pub fn mature(&mut self, ty: &Type, age: Age) {
        for unknown in self.younger(ty, age + 1) {
            self.set(&unknown, Solution::Open(age));
        }
    }

    /// The type with every solution put in.
    pub fn resolved(&self, ty: &Type) -> Type {
        self.renamed(ty, &mut Images::default(), &mut |_| None)
    }

    /// The type with every solution put in, and the given types for variables that are left.
    /// What was shared stays shared.
    pub fn renamed(
        &self,
        ty: &Type,
        images: &mut Images,
        rename: &mut impl FnMut(&TypeVariable) -> Option<Type>,
    ) -> Type {
        let ty = self.head(ty);
        if !ty.has_free_variables() {
            return ty.clone();
        }
        if let TypeKind::Free(variable) = ty.kind() {
            return rename(variable).unwrap_or_else(|| ty.clone());
        }
        if let Some((_, image)) = images.get(&ty.address()) {
            return image.clone();
        }
        let mut has_changed = false;
        let image = ty.map_children(|child| {
            let image = self.renamed(child, images, rename);
            has_changed |= image.address() != child.address();
            image
        });
        let image = if has_changed { image } else { ty.clone() };
        images.insert(ty.address(), (ty.clone(), image.clone()));
        image
    }
}

/// Types with their images, by address. Each type is kept alive so that its key stays its own.
pub type Images = FxHashMap<usize, (Type, Type)>;
