//! The count of steps taken.

use std::cell::Cell;

use crate::base::limit::{Budget, Limit, Stop};

/// Progress is shared between threads, so it is reported only once in so many steps.
const STRIDE: u64 = 1024;

pub struct StepCounter<'a> {
    pub budget: &'a Budget,
    steps: Cell<u64>,
}

impl StepCounter<'_> {
    pub fn new(budget: &Budget) -> StepCounter<'_> {
        StepCounter { budget, steps: Cell::new(0) }
    }

    #[inline]
    pub fn step(&self) -> Result<(), Stop> {
        let steps = self.steps.get() + 1;
        self.steps.set(steps);
        if steps.is_multiple_of(STRIDE) {
            self.budget.advance(STRIDE);
        }
        self.budget.allow(Limit::Steps, steps)
    }
}
