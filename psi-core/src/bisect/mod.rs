//! The ψ-bisector.
//!
//! The plain algorithm is this:
//!
//! ```text
//! push the search box on a stack
//! while the stack is not empty:
//!     pop a box X, and enclose f on it: Y ⊇ f(X)
//!     if f is defined on all of X, and Y lies in the target:    X is an inner box
//!     else if f is defined nowhere on X, or Y misses it:        X is an outer box
//!     else if X is small enough:                                X is a boundary box
//!     else:                                                     cut X in two, and push both halves
//! ```
//!
//! One run of that loop is a *pass*, and the boxes that are not cut are its *leaves*. Three things are added to it.
//!
//! **Batches** ([`walking`]). A pass pops up to 32 boxes at once, and has the set judge their 64 halves together,
//! one to a SIMD lane. Only undecided boxes go on the stack, which has a fixed size and takes no heap.
//!
//! **Several passes** ([`planning`], [`limits`]). A depth-first search that is stopped halfway leaves most of the
//! search box untouched. So a *run* makes passes of growing depth, each from scratch, and returns the last one that
//! it completed. Each has about eight times the boxes of the one before, so the earlier ones cost little.
//!
//! **Threads.** After every so many boxes, a pass puts a *fence* above the lowest boxes of its stack, and no batch
//! takes boxes from both sides of a fence. An idle thread may take the boxes below a fence, a *parcel*. The fences do
//! not depend on whether one does, so every batch is the same on any number of threads. The volumes are added
//! exactly ([`totals`]), so the order of the batches does not change the result either.

#[cfg(feature = "std")]
mod high_order;
mod integral;
mod leaf;
mod limits;
mod measure;
#[cfg(feature = "std")]
mod outliers;
mod planning;
mod problem;
mod settings;
#[cfg(feature = "rayon")]
mod threads;
mod totals;
#[cfg(feature = "std")]
pub(crate) mod tree;
mod walking;

pub use integral::{Integral, Integrand};
pub use leaf::{Leaf, Location};
#[cfg(feature = "std")]
pub use limits::monitor::{Cancel, Progress};
#[cfg(feature = "std")]
pub(crate) use limits::{monitor::Monitor, pass_limits::ClockCheck, pass_limits::PassLimits};
#[cfg(feature = "std")]
pub use outliers::Outliers;
#[cfg(feature = "std")]
pub(crate) use planning::run::Keep;
pub use settings::{Psi, Resolution};
#[cfg(feature = "rayon")]
pub(crate) use threads::share;
#[cfg(feature = "std")]
pub(crate) use totals::exact_sum::ExactSum;
#[cfg(feature = "std")]
pub(crate) use totals::summary::Count;
pub use totals::summary::{Stop, Summary};
#[cfg(feature = "std")]
pub(crate) use totals::volume_sums::volume;
pub use walking::split_rule::Split;
