//! `prove!` and `invert!`: set inversion during compilation.
//!
//! Const evaluation cannot call a trait method or a closure, so the searches here never call the
//! user's function. Each is a state machine that says which box to evaluate next, and the loop that
//! a macro expands to hands it the result.

mod builder;
mod decimal;
mod examination;
mod macros;
#[cfg(any(test, not(feature = "std")))]
#[cfg_attr(test, allow(dead_code, unreachable_pub))]
mod math;
mod memory;
mod message;
mod paving;
mod proof;
mod spelling;
mod verdict;

pub use builder::Builder;
#[cfg(not(feature = "std"))]
pub use math::Math;
pub use paving::ConstPaving;
pub use proof::Proof;
pub use spelling::{NotProvable, Signature, Widths};
