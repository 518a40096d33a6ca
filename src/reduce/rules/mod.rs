//! The rules that several calculi share.

pub mod functions;
pub mod linearity;
pub mod pairs;
pub mod vector_space;
