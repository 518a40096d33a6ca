//! The typing and subtyping rules.

pub mod sx;
