//! Intervals: [`Bounds`], which the rules compute with in SIMD lanes, and the public [`Interval`].

mod bounds;
mod case;
pub(crate) mod convert;
mod display;
mod kinds;
pub(crate) mod literal;
mod methods;
mod ops;
mod path;
mod public;

pub(crate) use bounds::Bounds;
pub(crate) use case::Case;
pub use convert::{IntoBox, IntoInterval, IntoTarget};
pub(crate) use kinds::Kinds;
pub use path::{Path, Region, Truth};
pub use public::Interval;
