#![doc = include_str!("tour.md")]
#![no_std]

#[cfg(any(feature = "std", test))]
extern crate std;

mod round;
mod simd;

mod const_text;
mod enclosure;
mod error;
mod not_located;

mod interval;

mod elementary;
mod taylor;

mod algebra;
mod function;

mod bisect;
mod compile_time;
#[cfg(feature = "std")]
mod contract;
#[cfg(feature = "std")]
mod export;
#[cfg(feature = "std")]
mod paving;
#[cfg(feature = "std")]
mod quadrature;
mod set;
#[cfg(feature = "std")]
mod solve;
#[cfg(feature = "std")]
mod tape;

#[cfg(any(feature = "glam", feature = "nalgebra"))]
mod linear;
mod macro_support;
#[cfg(feature = "serde")]
mod serialize;
mod special;
#[cfg(test)]
mod testing;

pub use algebra::{A4, A5, A7, Directed};
#[cfg(feature = "std")]
pub use bisect::{Cancel, Outliers, Progress};
pub use bisect::{Integral, Integrand, Leaf, Location, Psi, Resolution, Split, Stop, Summary};
pub use compile_time::ConstPaving;
pub use error::{Error, ErrorKind};
#[cfg(feature = "std")]
pub use export::Picture;
pub use function::{Algebra, Range};
pub use interval::{Interval, IntoBox, IntoInterval, IntoTarget};
pub use not_located::NotLocated;
#[cfg(feature = "std")]
pub use paving::{Component, Paving};
#[doc = include_str!("macro_support/inclusion.md")]
pub use psi_macros::inclusion;
#[cfg(feature = "std")]
pub use set::{AllBut, BoxedSet, ForAll, ForSome, Image, all, all_but, any};
pub use set::{And, Everywhere, Not, Or, Set, Within, form};
pub use simd::Simd;
#[cfg(feature = "std")]
pub use solve::{Hull, Optimum, Roots, Undecided};
pub use special::erf::erf;
pub use special::erfc::erfc;
pub use special::gamma::gamma;
pub use special::ln_gamma::ln_gamma;

/// The names that most programs need.
pub mod prelude {
    #[cfg(not(feature = "std"))]
    pub use crate::compile_time::Math as _;
    pub use crate::{A4, A5, A7, Directed, Interval, Simd};
    #[cfg(feature = "std")]
    pub use crate::{Cancel, Image, Paving, all, all_but, any};
    pub use crate::{ConstPaving, invert, prove};
    pub use crate::{Everywhere, Leaf, Location, NotLocated, Psi, Set, Split, Stop, Summary, form};
    pub use crate::{erf, inclusion};
}

/// What the macros' expansions use. Not public: it may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::algebra::{ConstNumber, Jet, Number, Tracked};
    pub use crate::compile_time::{Builder, NotProvable, Proof, Signature, Widths};
    pub use crate::elementary::op;
    pub use crate::enclosure::ends::is_valid;
    pub use crate::enclosure::{AfterRun, Path, Region, Runs, Truth};
    pub use crate::function::{Argument, Function, Layout, enclose, eval, range};
    pub use crate::interval::convert::{Ends, Sides};
    pub use crate::macro_support::*;
    pub use crate::set::within;
}
