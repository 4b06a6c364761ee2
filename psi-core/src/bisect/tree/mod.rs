//! The leaves of a pass, kept as a tree for a paving.

mod chunk;
pub(crate) mod nodes;
