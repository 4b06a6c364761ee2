//! Sets of points, and how each judges a batch of boxes.
//!
//! A set is a tree whose leaves are [`Within`]s. It is asked about 64 boxes at a time, so the cost
//! of walking the tree, and of choosing the instruction set in each leaf, is shared among them.

pub(crate) mod batch;
#[cfg(feature = "std")]
mod boxed;
mod everywhere;
pub mod form;
mod gradient_test;
pub(crate) mod integrand;
mod logic;
pub(crate) mod method;
mod natural_test;
#[cfg(feature = "std")]
pub(crate) mod opaque;
mod pack;
mod relaxed_intersection;
#[cfg(feature = "std")]
pub(crate) mod tape_test;
mod volume_fraction;
mod within;

#[cfg(feature = "std")]
pub use boxed::BoxedSet;
pub use everywhere::Everywhere;
#[cfg(feature = "std")]
pub use logic::{AllBut, all, all_but, any};
pub use logic::{And, Not, Or};
pub use within::{Within, within};

use crate::error::{Error, ErrorKind};
use crate::function::Argument;
use crate::interval::Interval;
use crate::simd::InstructionSet;
#[cfg(feature = "std")]
use crate::tape::{Formula, Recorder};
use batch::{Batch, Detail, Query, Verdict};
use method::Method;

/// A set of points with `N` coordinates: `f::within(target)`, or such sets combined by `&`, `|`, `!`,
/// `all`, `any` and `all_but`.
///
/// Name it to return a set from a function. Rust gives an `impl Set` no operators, so call
/// `boxed` on one before it stands left of `&` or `|`, or after `!`.
///
/// ```
/// use psi_core::prelude::*;
///
/// #[inclusion]
/// fn radius(x: f64, y: f64) -> f64 {
///     x.hypot(y)
/// }
///
/// fn ring(inner: f64, outer: f64) -> impl Set<2> {
///     radius::within(..=outer) & !radius::within(..=inner)
/// }
///
/// let area = Psi::over([-2.0..=2.0, -2.0..=2.0]).tolerance(1e-3).measure(&ring(1.0, 2.0))?.volume();
/// assert!(area.contains(3.0 * std::f64::consts::PI));
/// # Ok::<(), psi_core::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a set of dimension {N}",
    note = "a set is `f::within(target)`, and `f` needs one unknown for each side of the search box"
)]
pub trait Set<const N: usize>: Judge<N> {
    /// The same set as a [`BoxedSet`], so that sets of different types can stand in one list.
    #[cfg(feature = "std")]
    fn boxed<'a>(self) -> BoxedSet<'a, N>
    where
        Self: Sized + Send + 'a,
    {
        BoxedSet::new(self)
    }
}

/// How a [`Set`] works. It cannot be named outside this crate.
pub trait Judge<const N: usize>: Sync {
    /// Checks targets and parameters, and adds what the bisector must know before it starts.
    fn survey<M: Method>(&self, survey: &mut Survey<N>) -> Result<(), Error>;

    /// Decides the live boxes that it can, and gives the detail asked for on the others.
    fn judge<M: Method>(&self, batch: &mut Batch<N>, query: &Query, detail: &mut Detail<N>) -> Verdict;

    /// Writes the set on a tape.
    #[cfg(feature = "std")]
    fn record<'r>(&'r self, recorder: &Recorder<'r>) -> Formula;
}

impl<S: Set<N>, const N: usize> Set<N> for &S {}

impl<S: Set<N>, const N: usize> Judge<N> for &S {
    fn survey<M: Method>(&self, survey: &mut Survey<N>) -> Result<(), Error> {
        S::survey::<M>(self, survey)
    }

    fn judge<M: Method>(&self, batch: &mut Batch<N>, query: &Query, detail: &mut Detail<N>) -> Verdict {
        S::judge::<M>(self, batch, query, detail)
    }

    #[cfg(feature = "std")]
    fn record<'r>(&'r self, recorder: &Recorder<'r>) -> Formula {
        S::record(self, recorder)
    }
}

/// What a set is like on a search box.
pub struct Survey<const N: usize> {
    pub(crate) instructions: InstructionSet,
    pub(crate) search: [Interval; N],
    /// The number of functions in the set.
    pub(crate) functions: u64,
    /// The arguments of the first.
    pub(crate) arguments: &'static [Argument],
    /// Some output uses an unknown twice, so its gradient may sharpen it.
    pub(crate) repeats_unknown: bool,
    /// The unknowns that the set may depend on, as [`bit`](crate::algebra::bit)s.
    pub(crate) uses: u64,
    /// How many pairs and lists enclose the set that is being surveyed.
    depth: u32,
}

/// Each level of a set takes several KiB of the stack while it is judged.
const MOST_DEPTH: u32 = 64;

impl<const N: usize> Survey<N> {
    pub(crate) fn new(instructions: InstructionSet, search: [Interval; N]) -> Self {
        Self { instructions, search, functions: 0, arguments: &[], repeats_unknown: false, uses: 0, depth: 0 }
    }

    /// Surveys the members of a pair or a list.
    fn nested(&mut self, members: impl FnOnce(&mut Self) -> Result<(), Error>) -> Result<(), Error> {
        if self.depth == MOST_DEPTH {
            return Err(Error::other(
                ErrorKind::Unsupported,
                "the set is nested more than 64 deep: join a list of sets with `all` or `any`",
            ));
        }
        self.depth += 1;
        members(self)?;
        self.depth -= 1;
        Ok(())
    }
}
