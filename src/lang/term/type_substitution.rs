//! The variables of a type, and putting types in their place.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::{Type, TypeKind, TypeVariable};
use crate::base::stack::deep;

impl Type {
    /// The body of a ∀, with `instance` for its variable.
    pub fn instantiated(&self, instance: &Type) -> Type {
        self.rewrite(0, &mut FxHashMap::default(), &|ty, depth| match ty.kind() {
            _ if ty.loose() <= depth => Some(ty.clone()),
            TypeKind::Bound(index, _) if *index == depth => Some(instance.shifted(depth)),
            TypeKind::Bound(index, sort) => Some(TypeKind::Bound(index - 1, *sort).into()),
            _ => None,
        })
    }

    /// The type as it reads under so many more ∀.
    pub fn shifted(&self, binders: u32) -> Type {
        self.rewrite(0, &mut FxHashMap::default(), &|ty, depth| match ty.kind() {
            _ if ty.loose() <= depth => Some(ty.clone()),
            TypeKind::Bound(index, sort) => Some(TypeKind::Bound(index + binders, *sort).into()),
            _ => None,
        })
    }

    /// `self[replacement/variable]`
    pub fn substituted(&self, variable: &TypeVariable, replacement: &Type) -> Type {
        self.substituted_by(|own| (own == variable).then_some(replacement))
    }

    /// Replaces at once every free variable that has an image.
    pub fn substituted_by<'a>(&self, image: impl Fn(&TypeVariable) -> Option<&'a Type>) -> Type {
        self.rewrite(0, &mut FxHashMap::default(), &|ty, depth| match ty.kind() {
            _ if !ty.has_free_variables() => Some(ty.clone()),
            TypeKind::Free(own) => image(own).map(|replacement| replacement.shifted(depth)),
            _ => None,
        })
    }

    /// Whether the loose index occurs in it.
    pub fn uses(&self, index: u32) -> bool {
        let inner = index + u32::from(matches!(self.kind(), TypeKind::Forall(..)));
        self.loose() == index + 1
            || self.loose() > index
                && deep(|| self.children().iter().any(|child| child.uses(inner)))
    }

    /// Its free variables, in the order of their first use.
    pub fn free_variables(&self) -> IndexSet<TypeVariable> {
        let (mut variables, mut pending) = (IndexSet::new(), vec![self]);
        while let Some(ty) = pending.pop() {
            if let TypeKind::Free(variable) = ty.kind() {
                variables.insert(variable.clone());
            } else if ty.has_free_variables() {
                pending.extend(ty.children().into_iter().rev());
            }
        }
        variables
    }

    /// Replaces the outermost parts that have an image, given the number of ∀ above them. What was
    /// shared stays shared.
    fn rewrite(
        &self,
        depth: u32,
        seen: &mut FxHashMap<(usize, u32), Type>,
        image: &impl Fn(&Type, u32) -> Option<Type>,
    ) -> Type {
        if let Some(ty) = image(self, depth) {
            return ty;
        }
        // Only a node that branches can double the work, so no other is worth remembering.
        let is_open = |ty: &Type| ty.size() > 1 && (ty.has_free_variables() || ty.loose() > depth);
        let branches = matches!(self.kind(),
            TypeKind::Arrow(left, right) | TypeKind::Sum(left, right) | TypeKind::Pair(left, right)
                if is_open(left) && is_open(right));
        let key = branches.then_some((self.address(), depth));
        if let Some(ty) = key.and_then(|key| seen.get(&key)) {
            return ty.clone();
        }
        let inner = depth + u32::from(matches!(self.kind(), TypeKind::Forall(..)));
        let ty = self.map_children(|child| child.rewrite(inner, seen, image));
        seen.extend(key.map(|key| (key, ty.clone())));
        ty
    }
}
