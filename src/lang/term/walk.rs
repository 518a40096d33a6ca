//! Taking terms apart and putting them together, whatever their form.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::{Annotation, Kind, Name, Term, Type};
use crate::base::stack::{deep, leaves};

/// The way down to a subterm: at each node, a position among its [`Term::children`].
pub type Path = Vec<u8>;

impl Term {
    /// Its immediate subterms, left to right. A folded name has none.
    pub fn children(&self) -> SmallVec<[&Term; 2]> {
        match self.kind() {
            Kind::Free(_) | Kind::Bound(_) | Kind::Defined(_) | Kind::Ket(_) => smallvec![],
            Kind::Zero | Kind::Error | Kind::Unit => smallvec![],
            Kind::Ascribed(term, _)
            | Kind::Lambda(_, term)
            | Kind::Scale(_, term)
            | Kind::Prefix(_, term) => smallvec![term],
            Kind::Apply(left, right)
            | Kind::Sum(left, right)
            | Kind::Tensor(left, right)
            | Kind::Conditional(_, left, right)
            | Kind::Pair(left, right) => smallvec![left, right],
        }
    }

    /// The same node, written at the same place, over the images of its children.
    pub fn map_children(&self, mut image: impl FnMut(&Term) -> Term) -> Term {
        let kind = deep(|| match self.kind() {
            Kind::Ascribed(term, ty) => Some(Kind::Ascribed(image(term), ty.clone())),
            Kind::Lambda(binder, body) => Some(Kind::Lambda(binder.clone(), image(body))),
            Kind::Scale(scalar, term) => Some(Kind::Scale(scalar.clone(), image(term))),
            Kind::Prefix(prefix, term) => Some(Kind::Prefix(prefix.clone(), image(term))),
            Kind::Apply(left, right) => Some(Kind::Apply(image(left), image(right))),
            Kind::Sum(left, right) => Some(Kind::Sum(image(left), image(right))),
            Kind::Tensor(left, right) => Some(Kind::Tensor(image(left), image(right))),
            Kind::Pair(left, right) => Some(Kind::Pair(image(left), image(right))),
            Kind::Conditional(basis, then, otherwise) => {
                Some(Kind::Conditional(basis.clone(), image(then), image(otherwise)))
            }
            _ => None,
        });
        kind.map_or_else(|| self.clone(), |kind| Term::written(kind, self.span()))
    }

    /// The subterm at the end of a path.
    pub fn at(&self, path: &[u8]) -> Option<&Term> {
        path.iter()
            .try_fold(self, |term, &position| term.children().get(usize::from(position)).copied())
    }

    /// This term with another at the end of a path.
    pub fn replaced(&self, path: &[u8], replacement: &Term) -> Term {
        let Some((&position, rest)) = path.split_first() else {
            return replacement.clone();
        };
        let mut positions = 0..;
        self.map_children(|child| match positions.next() {
            Some(current) if current == position => child.replaced(rest, replacement),
            _ => child.clone(),
        })
    }

    /// The term beneath the ascriptions at its top.
    pub fn unascribed(&self) -> &Term {
        let mut term = self;
        while let Kind::Ascribed(inner, _) = term.kind() {
            term = inner;
        }
        term
    }

    /// The term beneath the names and ascriptions at its top.
    pub fn bare(&self) -> &Term {
        let mut term = self;
        loop {
            term = match term.kind() {
                Kind::Defined(definition) => definition.body(),
                Kind::Ascribed(inner, _) => inner,
                _ => return term,
            };
        }
    }

    /// The term with every name unfolded and every ascription dropped. What was shared stays shared.
    pub fn plain(&self) -> Term {
        fn strip(term: &Term, seen: &mut FxHashMap<usize, Term>) -> Term {
            let term = term.bare();
            if !term.has_sugar() {
                return term.clone();
            }
            if let Some(plain) = seen.get(&term.identity()) {
                return plain.clone();
            }
            let plain = term.map_children(|child| strip(child, seen));
            seen.insert(term.identity(), plain.clone());
            plain
        }
        strip(self, &mut FxHashMap::default())
    }

    /// The plain term, with no annotation on its binders either.
    pub fn erased(&self) -> Term {
        self.annotated_where(|_| false)
    }

    /// The plain term, whose binders have only the annotations that pass a test.
    pub fn annotated_where(&self, is_kept: fn(&Type) -> bool) -> Term {
        match self.bare().kind() {
            Kind::Lambda(binder, body) if !binder.annotation.ty().is_some_and(is_kept) => {
                let body = deep(|| body.annotated_where(is_kept));
                Term::lambda(binder.name.clone(), Annotation::None, body)
            }
            _ => self.bare().map_children(|child| child.annotated_where(is_kept)),
        }
    }

    /// The summands of a sum, left to right, through names and ascriptions; or the term alone.
    pub fn summands(&self) -> Vec<&Term> {
        leaves(self, |term| match term.bare().kind() {
            Kind::Sum(left, right) => Some([left, right]),
            _ => None,
        })
    }

    /// The factors of a tensor, left to right, through names and ascriptions; or the term alone.
    pub fn factors(&self) -> Vec<&Term> {
        leaves(self, |term| match term.bare().kind() {
            Kind::Tensor(left, right) => Some([left, right]),
            _ => None,
        })
    }

    /// The hint, or a name like it, that is not free here.
    pub fn unused_name(&self, hint: &Name) -> Name {
        let free = self.free_names();
        hint.avoiding(|name| free.contains(name))
    }

    /// Its free variables, those inside folded names too, in the order of their first use.
    pub fn free_names(&self) -> IndexSet<Name> {
        let (mut names, mut seen) = (IndexSet::new(), FxHashSet::default());
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            match term.kind() {
                Kind::Free(name) => _ = names.insert(name.clone()),
                _ if !term.has_free_names() || !seen.insert(term.identity()) => {}
                Kind::Defined(definition) => names.extend(definition.free_names().iter().cloned()),
                _ => pending.extend(term.children().into_iter().rev()),
            }
        }
        names
    }
}
