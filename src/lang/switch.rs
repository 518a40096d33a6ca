//! What `:disable` has switched off, and the switches that the papers give a reason for.

use std::sync::Arc;

use indexmap::IndexSet;

use super::calculus::Calculus;

/// The ids of the rules, repairs and side conditions that are off. A copy costs nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Switches(Arc<IndexSet<String>>);

impl Switches {
    pub fn is_on(&self, id: &str) -> bool {
        self.are_all_on() || !self.0.contains(id)
    }

    pub fn are_all_on(&self) -> bool {
        self.0.is_empty()
    }

    /// In the order in which they were switched off.
    pub fn off(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }

    pub fn set(&mut self, id: &str, is_on: bool) {
        let off = Arc::make_mut(&mut self.0);
        if is_on {
            off.shift_remove(id);
        } else {
            off.insert(id.to_owned());
        }
    }
}

/// A repair or a side condition. Where a repair is one whole rule, it has that rule's id.
#[derive(Debug)]
pub struct Switch {
    pub id: &'static str,
    /// What holds while it is on, as it is at the start.
    pub on: &'static str,
    pub off: &'static str,
    /// A statement that shows the difference. It may use the prelude.
    pub witness: &'static str,
}

/// Switches that one word disables together.
#[derive(Debug)]
pub struct SwitchGroup {
    pub name: &'static str,
    pub title: &'static str,
    pub switches: &'static [Switch],
}

impl Calculus {
    pub(crate) fn switch(self, id: &str) -> Option<&'static Switch> {
        self.switch_group()?.switches.iter().find(|switch| switch.id == id)
    }

    pub(crate) fn switch_group(self) -> Option<&'static SwitchGroup> {
        match self {
            Calculus::Sx => Some(&REPAIRS),
            Calculus::Lineal => Some(&CONDITIONS),
            _ => None,
        }
    }
}

static REPAIRS: SwitchGroup = SwitchGroup {
    name: "repairs",
    title: "Repairs",
    switches: &[
        REBASE,
        SUB_BASIS_MIXED,
        STRICT_PRODUCT,
        LIN_BY_DOMAIN,
        ANY_BODY,
        CAST_BESIDE_SPAN,
        ERROR_ANY_TYPE,
        ANY_ZERO,
        KET_Q,
    ],
};

const REBASE: Switch = Switch {
    id: "rebase",
    on: "A ket of another basis is rewritten in the basis that the function expects.",
    off: "The application has a type, and no rule reduces it.",
    witness: r"(\x:B. x) |+>",
};

const SUB_BASIS_MIXED: Switch = Switch {
    id: "sub_basis_mixed",
    on: "A change of basis allows spans among the factors.",
    off: "Every factor must be atomic, so a cast's reduct can lose its type.",
    witness: ":type |+> @ (|0> + |1>) : S(B * S(B))",
};

pub const STRICT_PRODUCT: Switch = Switch {
    id: "strict_product",
    on: "Only a function on a span takes its argument whole.",
    off: "So does a function on any other type that is not base, and the type can be lost.",
    witness: r"(\x:S(B) * B. x @ |0>) (|00> + |11>)",
};

pub const LIN_BY_DOMAIN: Switch = Switch {
    id: "lin_by_domain",
    on: "The type of its variable decides whether a function distributes over its argument.",
    off: "It may whenever subtyping gives it a base domain, which distributes a measurement away.",
    witness: r":redexes (\x:S(B). measure x) (|0> + |1>)",
};

pub const ANY_BODY: Switch = Switch {
    id: "any_body",
    on: "The argument of a strict function reduces, whatever the function's body is.",
    off: "It reduces only where the body is a value, and a conditional is none.",
    witness: "NOT (NOT |0>)",
};

pub const CAST_BESIDE_SPAN: Switch = Switch {
    id: "cast_beside_span",
    on: "The factor that a cast leaves alone may be a span.",
    off: "It may not, as in the paper's figure, so the paper's own Alice has no type.",
    witness: r":type \x:S(B) * S(B * B). castr x",
};

pub const ERROR_ANY_TYPE: Switch = Switch {
    id: "error_any_type",
    on: "An error has every type.",
    off: "It has qubit types only, so a function that steps to an error loses its type.",
    witness: r":trace --types (\x:B. \y:B. y) error",
};

pub const ANY_ZERO: Switch = Switch {
    id: "any_zero",
    on: "Measuring any value that denotes the zero vector is an error.",
    off: "Only `null` itself measures to an error. On any other, the rule would divide by zero.",
    witness: "measure (|+> - cast |+>)",
};

const KET_Q: Switch = Switch {
    id: "ket_Q",
    on: "A ket has its own Q type.",
    off: "No rule gives it one, so a function on a Q type can never be applied.",
    witness: r"(\x:Q|0>. x) |0>",
};

static CONDITIONS: SwitchGroup = SwitchGroup {
    name: "conditions",
    title: "Side conditions",
    switches: &[COND_FACT, COND_LIN_ADD, COND_LIN_SCALE, COND_BETA],
};

pub const COND_FACT: Switch = Switch {
    id: "cond_fact",
    on: "Two multiples of a term are joined only once it is closed and normal.",
    off: "They always are, so `grow - grow` reaches both `null` and `true`.",
    witness: ":redexes grow - grow",
};

pub const COND_LIN_ADD: Switch = Switch {
    id: "cond_lin_add",
    on: "An application distributes over a sum only once that is closed and normal.",
    off: "It always does, and may part two summands that can never be joined again.",
    witness: ":graph (id + id) x",
};

pub const COND_LIN_SCALE: Switch = Switch {
    id: "cond_lin_scale",
    on: "A scalar leaves an application only once the term that it scales is closed and normal.",
    off: "It always does, and may leave a sum that it would have been distributed over.",
    witness: ":graph (2 * (x + y)) z",
};

pub const COND_BETA: Switch = Switch {
    id: "cond_beta",
    on: "Only a variable or an abstraction is substituted, so copying a sum entangles it.",
    off: "Any term is, so a sum can be cloned.",
    witness: "copy (true + false)",
};
