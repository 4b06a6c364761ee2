//! The ψ-bisector.
//!
//! A run ([`Psi`]) is a series of *passes*, each of which bisects the search box from scratch down to
//! a limit. [`plan`] picks each limit from the growth of the passes before, so the earlier ones cost
//! little, and a run that is cut short returns the last whole pass, which is refined evenly.
//!
//! A pass ([`walk`]) goes depth first on a fixed [`stack`], 64 boxes at a time ([`take`], [`settle`]).
//! At counts of boxes that depend on nothing else, it fences off the bottom of the stack, and no batch
//! crosses a fence. An idle thread may take what lies behind one ([`team`]). So every batch is the same
//! on any number of threads, and as the totals are exact sums ([`sum`]), so is the result.

mod advice;
#[cfg(feature = "std")]
mod chunk;
mod cut;
mod integral;
mod leaf;
#[cfg(feature = "std")]
pub(crate) mod nodes;
#[cfg(feature = "std")]
mod outliers;
mod plan;
mod run;
mod series;
mod settings;
mod settle;
mod stack;
mod sum;
mod summary;
mod take;
mod tally;
#[cfg(feature = "rayon")]
mod team;
mod walk;
mod watch;

pub use cut::Split;
#[cfg(feature = "std")]
pub(crate) use cut::cut_point;
pub use integral::{Integral, Integrand};
pub use leaf::{Leaf, Location};
#[cfg(feature = "std")]
pub use outliers::Outliers;
#[cfg(feature = "std")]
pub(crate) use run::Keep;
pub use settings::{Psi, Resolution};
pub use summary::{Stop, Summary};
#[cfg(feature = "std")]
pub(crate) use tally::volume;
#[cfg(feature = "std")]
pub use watch::{Cancel, Progress};
