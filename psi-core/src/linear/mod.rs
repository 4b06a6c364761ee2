//! The vectors, matrices and rotations of other crates, in inclusion functions.
//!
//! Those crates do not carry `#[inclusion]`, so this module supplies what it would have written for them.
//!
//! | module | job |
//! |---|---|
//! | `formulas` | the mathematics, as inclusion functions on arrays, which serve both libraries and both floats |
//! | `flat` | moves the reals of a lifted value into those arrays, and back |
//! | `companion` | the companion that runs a formula, and the macro for tables of keys |
//! | `record` | declares a lifted type that has named fields |
//! | `indexed` | declares the bounds of an index |
//! | `glam`, `nalgebra` | each library's lifted types, and the formula for each of its operations |

// An expansion in the user's crate infers these types, so they must be `pub`, though no path leads to them.
#![allow(unreachable_pub)]

mod companion;
mod flat;
mod formulas;
#[cfg(feature = "glam")]
mod glam;
mod indexed;
#[cfg(feature = "nalgebra")]
mod nalgebra;
mod record;
