//! The algebraic calculi, which share one term language.
