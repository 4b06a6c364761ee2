//! The number types that the body of an `#[inclusion]` function runs on.

mod a4;
mod a4_a5_a7;
mod basis_algebra;
mod directed;
mod jet;
mod number;
mod packed;
#[cfg(test)]
mod tests;
mod tracked;

pub(crate) use a4::A4Lanes;
pub use a4_a5_a7::{A4, A5, A7};
pub use directed::Directed;
pub use jet::Jet;
pub(crate) use jet::bit;
pub use number::Number;
pub(crate) use packed::PACKED;
pub use tracked::{ConstNumber, Tracked};
