//! `prove!` and `invert!`: set inversion during compilation.
//!
//! Const evaluation cannot call a trait method or a closure, so nothing here calls the user's function. The
//! loop that a macro expands to does, on behalf of two state machines:
//!
//! ```text
//! while let Some(test) = search.next_box():        the search is a Proof or a Builder
//!     while the test requests an evaluation:       the test is a BoxTest
//!         evaluate the function, and hand the result to the test
//!     if the search requests an expansion:         evaluate the function once more, on Taylor coefficients
//!     search.conclude(test)
//! search.finish()
//! ```
//!
//! [`Proof`] and [`Builder`] both keep their boxes in a [`DepthFirst`](crate::function::DepthFirst). They differ
//! in the question that they ask of a box, and in what they do with the answer.

mod arguments;
mod box_test;
mod builder;
mod cache;
mod failure;
mod high_order;
mod macros;
#[cfg(any(test, not(feature = "std")))]
#[cfg_attr(test, allow(dead_code, unreachable_pub))]
mod math;
mod message;
mod paving;
mod proof;
mod tree_writer;

pub use arguments::{NotProvable, Signature, Widths};
pub use builder::Builder;
#[cfg(not(feature = "std"))]
pub use math::Math;
pub use paving::ConstPaving;
pub use proof::Proof;
