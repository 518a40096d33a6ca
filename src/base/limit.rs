//! The bounds on one statement's work, and the way to stop it early.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use super::threads::Threads;

/// A browser's own stack is small, and cannot be grown.
const NESTING: u64 = if cfg!(target_family = "wasm") { 100 } else { 2_000 };

/// A quantity that is bounded. `:set` changes the bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    File,
    Statement,
    Nesting,
    Qubits,
    Gates,
    Summands,
    Scalar,
    Size,
    Steps,
    Rewriting,
    Trace,
    Search,
    Graph,
    Terms,
}

impl Limit {
    pub const ALL: [Limit; 14] = [
        Limit::File,
        Limit::Statement,
        Limit::Nesting,
        Limit::Qubits,
        Limit::Gates,
        Limit::Summands,
        Limit::Scalar,
        Limit::Size,
        Limit::Steps,
        Limit::Rewriting,
        Limit::Trace,
        Limit::Search,
        Limit::Graph,
        Limit::Terms,
    ];

    /// The name under `:set`, the default bound, and what is counted.
    fn row(self) -> (&'static str, u64, &'static str) {
        match self {
            Limit::File => ("file", 16 << 20, "bytes in a file"),
            Limit::Statement => ("statement", 3_000_000, "symbols written in a statement"),
            Limit::Nesting => ("nesting", NESTING, "levels of nesting"),
            Limit::Qubits => ("qubits", 1_024, "qubits in a register"),
            Limit::Gates => ("gates", 100_000, "gates and rounds of loops"),
            Limit::Summands => ("summands", 1 << 22, "summands in a sum"),
            Limit::Scalar => ("scalar", 1 << 18, "bits in a scalar"),
            Limit::Size => ("size", 10_000_000, "symbols in a term or type"),
            Limit::Steps => ("steps", 10_000_000, "reduction steps"),
            Limit::Rewriting => ("rewriting", 3_000_000, "symbols searched for redexes"),
            Limit::Trace => ("trace", 10_000, "steps in a trace"),
            Limit::Search => ("search", 2_000_000, "moves in a type search"),
            Limit::Graph => ("graph", 200, "terms in a graph"),
            Limit::Terms => ("terms", 2_000_000, "terms built for an exhaustive test"),
        }
    }

    pub fn name(self) -> &'static str {
        self.row().0
    }

    pub fn counts(self) -> &'static str {
        self.row().2
    }

    /// Whether work under a much higher bound can run out of memory, which ends the process.
    pub fn guards_memory(self) -> bool {
        matches!(self, Limit::Statement | Limit::Summands | Limit::Size | Limit::Terms)
    }
}

/// The current bound of every [`Limit`].
#[derive(Clone, Copy, Debug)]
pub struct Limits([u64; Limit::ALL.len()]);

impl Default for Limits {
    fn default() -> Self {
        Limits(Limit::ALL.map(|limit| limit.row().1))
    }
}

impl Limits {
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    pub fn set(&mut self, limit: Limit, bound: u64) {
        self.0[limit as usize] = bound;
    }
}

/// Why work ended before its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Interrupted,
    Exceeded { limit: Limit, bound: u64 },
}

/// What other threads see of running work: a Ctrl-C handler stops it, a spinner reads its progress.
#[derive(Debug, Default)]
pub struct Monitor {
    interrupted: AtomicBool,
    progress: AtomicU64,
    done: AtomicU64,
    total: AtomicU64,
}

impl Monitor {
    pub fn interrupt(&self) {
        self.interrupted.store(true, Ordering::Relaxed);
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    /// The steps or summands that the running statement has dealt with.
    pub fn progress(&self) -> u64 {
        self.progress.load(Ordering::Relaxed)
    }

    /// How many of how many parts are done, where the work knows their number.
    pub fn completion(&self) -> Option<(u64, u64)> {
        let total = self.total.load(Ordering::Relaxed);
        (total > 0).then(|| (self.done.load(Ordering::Relaxed).min(total), total))
    }

    pub fn reset(&self) {
        self.total.store(0, Ordering::Relaxed);
        self.interrupted.store(false, Ordering::Relaxed);
        self.progress.store(0, Ordering::Relaxed);
    }
}

/// What every loop that input can prolong consults.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    pub limits: Limits,
    pub monitor: Arc<Monitor>,
    pub threads: Threads,
}

impl Budget {
    /// Fails once the user has asked to stop.
    #[inline]
    pub fn proceed(&self) -> Result<(), Stop> {
        if self.monitor.is_interrupted() { Err(Stop::Interrupted) } else { Ok(()) }
    }

    /// Fails where `amount` is past the bound, or the user has asked to stop.
    #[inline]
    pub fn allow(&self, limit: Limit, amount: u64) -> Result<(), Stop> {
        let bound = self.limits.get(limit);
        if amount > bound {
            return Err(Stop::Exceeded { limit, bound });
        }
        self.proceed()
    }

    /// The same budget with none of these limits above `bound`, for work that may be given up.
    pub fn capped(&self, limits: &[Limit], bound: u64) -> Budget {
        let mut capped = self.clone();
        limits.iter().for_each(|own| capped.limits.set(*own, bound.min(self.limits.get(*own))));
        capped
    }

    /// Says how many of how many parts are done, and fails once the user has asked to stop.
    pub fn reach(&self, done: u64, total: u64) -> Result<(), Stop> {
        self.monitor.done.store(done, Ordering::Relaxed);
        self.monitor.total.store(total, Ordering::Relaxed);
        self.proceed()
    }

    /// Adds to the progress that the user is shown.
    pub fn advance(&self, amount: u64) {
        self.monitor.progress.fetch_add(amount, Ordering::Relaxed);
    }
}
