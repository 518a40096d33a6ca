//! Lambda-SX.
