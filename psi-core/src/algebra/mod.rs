//! The number types that the body of an `#[inclusion]` function runs on.

mod directed;
mod jet;
mod number;
mod public;
mod quad;
mod span;
#[cfg(test)]
mod tests;
mod tracked;

pub use directed::Directed;
pub use jet::Jet;
pub(crate) use jet::bit;
pub use number::Number;
pub use public::{A4, A5, A7};
pub(crate) use quad::Quad;
pub use tracked::{ConstNumber, Tracked};
