//! What every rule computes with: [`Bounds`], an interval in each SIMD lane, and the [`Path`], which says
//! where the function is defined and continuous. Only rounding and SIMD lie below this module.

mod bounds;
mod case;
mod choices;
pub(crate) mod ends;
mod kinds;
pub(crate) mod literal;
pub(crate) mod loose;
mod path;
mod preimage;
mod ring_operators;
#[cfg(test)]
mod tests;

pub(crate) use bounds::Bounds;
pub(crate) use case::Case;
pub(crate) use choices::MOST_RUNS;
pub use choices::{AfterRun, Runs};
pub(crate) use kinds::Kinds;
pub use path::{Path, Region, Truth};
pub(crate) use preimage::Preimage;
pub(crate) use ring_operators::ring_operators;
