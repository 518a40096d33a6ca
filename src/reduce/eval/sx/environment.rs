//! What the variables stand for.

use std::rc::Rc;

use super::code::Address;
use super::factor::Tensor;
use crate::base::stack::deep;

#[derive(Clone, Debug)]
pub enum Binding {
    Value(Tensor),
    /// The argument of a function whose domain is a span.
    Delayed(Delayed),
}

/// A term that has not been reduced.
#[derive(Clone, Debug)]
pub struct Delayed {
    pub code: Address,
    pub environment: Environment,
    /// Whether it can neither measure nor fail.
    pub is_pure: bool,
    /// Its normal form, where that was computed ahead for several uses.
    pub value: Option<Rc<Tensor>>,
}

/// A list of bindings, the nearest binder first.
#[derive(Clone, Debug, Default)]
pub struct Environment(Option<Rc<(Binding, Environment)>>);

impl Environment {
    pub fn with(&self, binding: Binding) -> Environment {
        Environment(Some(Rc::new((binding, self.clone()))))
    }

    pub fn bindings(&self) -> impl Iterator<Item = &Binding> {
        std::iter::successors(self.0.as_deref(), |(_, outer)| outer.0.as_deref())
            .map(|(binding, _)| binding)
    }
}

impl Drop for Environment {
    // The derived drop would overflow the stack on a long chain of delayed arguments.
    fn drop(&mut self) {
        if let Some(last) = self.0.take().and_then(Rc::into_inner) {
            deep(|| drop(last));
        }
    }
}
