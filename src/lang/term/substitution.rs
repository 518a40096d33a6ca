//! Substitution, and crossing binders.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Kind, Name, Term, WORTH_REMEMBERING};

impl Term {
    /// The body of an abstraction, with `argument` for its variable.
    pub fn instantiated(&self, argument: &Term) -> Term {
        self.rewrite_loose(|variable, index, depth| match index - depth {
            0 => argument.shifted(depth),
            _ => Term::written(Kind::Bound(index - 1), variable.span()),
        })
    }

    /// The body of an abstraction, with a free name for its variable. Each use keeps its place.
    pub fn opened(&self, name: &Name) -> Term {
        self.rewrite_loose(|variable, index, depth| {
            let kind = match index - depth {
                0 => Kind::Free(name.clone()),
                _ => Kind::Bound(index - 1),
            };
            Term::written(kind, variable.span())
        })
    }

    /// The term with a free name for each loose index that it uses.
    pub fn opened_all(&self, names: &FxHashMap<u32, Name>) -> Term {
        self.rewrite_loose(|variable, index, depth| match names.get(&(index - depth)) {
            Some(name) => Term::written(Kind::Free(name.clone()), variable.span()),
            None => variable.clone(),
        })
    }

    pub fn loose_indices(&self) -> BTreeSet<u32> {
        let (mut indices, mut seen) = (BTreeSet::new(), FxHashSet::default());
        let mut pending = vec![(self, 0)];
        while let Some((term, depth)) = pending.pop() {
            if term.loose() > depth && seen.insert((term.identity(), depth)) {
                if let Kind::Bound(index) = term.kind() {
                    indices.insert(index - depth);
                }
                let inner = depth + u32::from(matches!(term.kind(), Kind::Lambda(..)));
                pending.extend(term.children().into_iter().map(|child| (child, inner)));
            }
        }
        indices
    }

    /// The body of an abstraction over a free name: the inverse of [`Term::opened`].
    pub fn closed_over(&self, name: &Name) -> Term {
        self.shifted(1).substituted(name, &Term::bound(0))
    }

    /// The term as it reads under so many more binders.
    pub fn shifted(&self, binders: u32) -> Term {
        if binders == 0 {
            return self.clone();
        }
        self.rewrite_loose(|variable, index, _| {
            Term::written(Kind::Bound(index + binders), variable.span())
        })
    }

    /// `self[replacement/name]`. A folded name that uses the variable is unfolded.
    pub fn substituted(&self, name: &Name, replacement: &Term) -> Term {
        self.rewrite(0, &mut FxHashMap::default(), &|term, depth| match term.kind() {
            _ if !term.has_free_names() => Some(term.clone()),
            Kind::Free(own) if own == name => Some(replacement.shifted(depth)),
            Kind::Defined(definition) if term.free_names().contains(name) => {
                Some(definition.body().substituted(name, &replacement.shifted(depth)))
            }
            _ => None,
        })
    }

    /// The term with other terms for some definitions, which are given by their identity.
    pub fn redefined(&self, images: &FxHashMap<usize, Term>) -> Term {
        self.rewrite(0, &mut FxHashMap::default(), &|term, _| match term.kind() {
            _ if !term.has_sugar() => Some(term.clone()),
            Kind::Defined(definition) => images.get(&definition.identity()).cloned(),
            _ => None,
        })
    }

    /// Whether the loose index occurs in it.
    pub fn uses(&self, index: u32) -> bool {
        let mut pending = vec![(self, index)];
        while let Some((term, index)) = pending.pop() {
            if term.loose() == index + 1 {
                return true;
            }
            if term.loose() > index {
                let inner = index + u32::from(matches!(term.kind(), Kind::Lambda(..)));
                pending.extend(term.children().into_iter().map(|child| (child, inner)));
            }
        }
        false
    }

    /// Replaces each loose variable, given its index and the number of binders above it.
    fn rewrite_loose(&self, image: impl Fn(&Term, u32, u32) -> Term) -> Term {
        self.rewrite(0, &mut FxHashMap::default(), &|term, depth| match term.kind() {
            _ if term.loose() <= depth => Some(term.clone()),
            Kind::Bound(index) => Some(image(term, *index, depth)),
            _ => None,
        })
    }

    /// Replaces the outermost subterms that have an image. What was shared stays shared.
    fn rewrite(
        &self,
        depth: u32,
        seen: &mut FxHashMap<(usize, u32), Term>,
        image: &impl Fn(&Term, u32) -> Option<Term>,
    ) -> Term {
        if let Some(term) = image(self, depth) {
            return term;
        }
        let key = (self.is_shared() && self.size() >= WORTH_REMEMBERING)
            .then_some((self.identity(), depth));
        if let Some(term) = key.and_then(|key| seen.get(&key)) {
            return term.clone();
        }
        let inner = depth + u32::from(matches!(self.kind(), Kind::Lambda(..)));
        let term = self.map_children(|child| child.rewrite(inner, seen, image));
        seen.extend(key.map(|key| (key, term.clone())));
        term
    }
}
