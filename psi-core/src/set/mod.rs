//! Sets of points, and how each judges a batch of boxes.
//!
//! A set is a tree whose leaves are [`Within`]s. It is asked about 64 boxes at a time, so the cost
//! of walking the tree, and of choosing the instruction set in each leaf, is shared among them.

#[cfg(feature = "std")]
mod affine_test;
pub(crate) mod batch;
#[cfg(feature = "std")]
mod boxed;
#[cfg(feature = "std")]
mod equations;
mod everywhere;
pub mod form;
mod gradient_test;
#[cfg(feature = "std")]
mod image;
pub(crate) mod integrand;
mod logic;
pub(crate) mod method;
mod natural_test;
#[cfg(feature = "std")]
pub(crate) mod opaque;
mod pack;
#[cfg(feature = "std")]
mod quantifier;
mod relaxed_intersection;
#[cfg(feature = "std")]
pub(crate) mod tape_test;
mod volume_fraction;
mod within;

#[cfg(feature = "std")]
pub use boxed::BoxedSet;
pub use everywhere::Everywhere;
#[cfg(feature = "std")]
pub use image::Image;
#[cfg(feature = "std")]
pub use logic::{AllBut, all, all_but, any};
pub use logic::{And, Not, Or};
#[cfg(feature = "std")]
pub use quantifier::{ForAll, ForSome};
pub use within::{Within, within};

use crate::error::{Error, ErrorKind};
use crate::function::Argument;
use crate::interval::Interval;
#[cfg(feature = "std")]
use crate::interval::IntoBox;
use crate::simd::InstructionSet;
#[cfg(feature = "std")]
use crate::tape::{Formula, Recorder};
use batch::{Batch, Detail, Query, Verdict};
#[cfg(feature = "std")]
use equations::{Boxes, Linearisation, System};
use method::Method;
#[cfg(feature = "std")]
use quantifier::{Dimensions, Leaves, Quantified};

/// A set of points with `N` coordinates: `f::within(target)`, or such sets combined by `&`, `|`, `!`,
/// `all`, `any` and `all_but`. `for_some`, `for_all` and `Image::of` give sets too.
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

    /// The points x for which **some** y in `domain` puts (x, y) in this set. That is its projection: y is the last
    /// unknowns, one for each side of `domain`.
    ///
    /// ```
    /// use psi_core::prelude::*;
    ///
    /// #[inclusion]
    /// fn distance(x: f64, y: f64, t: f64) -> f64 {
    ///     (x - t.cos()).hypot(y - t.sin())
    /// }
    ///
    /// let swept = distance::within(..=0.5).for_some(0.0..=3.0);
    /// let area = Psi::over([-2.0..=2.0, -2.0..=2.0]).tolerance(0.05).measure(&swept)?.volume();
    /// assert!(area.contains(3.0 + std::f64::consts::FRAC_PI_4));
    /// # Ok::<(), psi_core::Error>(())
    /// ```
    #[cfg(feature = "std")]
    fn for_some<const K: usize, const FREE: usize>(self, domain: impl IntoBox<K>) -> ForSome<Self, FREE, K, N>
    where
        Self: Sized,
        Dimensions<N, K>: Leaves<FREE>,
    {
        ForSome(Quantified::new(self, domain))
    }

    /// The points x for which **every** y in `domain` puts (x, y) in this set. Here y is the last unknowns, one for
    /// each side of `domain`. A y at which the set's function is undefined counts against x.
    ///
    /// ```
    /// use psi_core::prelude::*;
    ///
    /// #[inclusion]
    /// fn error(x: f64, control: f64, disturbance: f64) -> f64 {
    ///     x + control + disturbance
    /// }
    ///
    /// // Some control keeps the error small for all disturbances.
    /// let safe = error::within(-0.5..=0.5).for_all(-0.25..=0.25).for_some(-1.0..=1.0);
    /// assert!(Psi::over(-3.0..=3.0).tolerance(1e-3).measure(&safe)?.volume().contains(2.5));
    /// # Ok::<(), psi_core::Error>(())
    /// ```
    #[cfg(feature = "std")]
    fn for_all<const K: usize, const FREE: usize>(self, domain: impl IntoBox<K>) -> ForAll<Self, FREE, K, N>
    where
        Self: Sized,
        Dimensions<N, K>: Leaves<FREE>,
    {
        ForAll(Quantified::new(self, domain))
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

    /// The number of [systems](equations) whose union is the set, or its complement if it is `negated`. Zero if it has
    /// no equations that a proof can use.
    #[cfg(feature = "std")]
    fn systems(&self, _negated: bool) -> usize {
        0
    }

    /// Adds one system to `sum`. A set that has none is all rest.
    #[cfg(feature = "std")]
    fn linearise(&self, system: System, boxes: &mut Boxes<'_, N>, sum: &mut Linearisation<N>) {
        sum.require(self, system.negated, boxes);
    }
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

    #[cfg(feature = "std")]
    fn systems(&self, negated: bool) -> usize {
        S::systems(self, negated)
    }

    #[cfg(feature = "std")]
    fn linearise(&self, system: System, boxes: &mut Boxes<'_, N>, sum: &mut Linearisation<N>) {
        S::linearise(self, system, boxes, sum);
    }
}

/// What a set is like on a search box.
pub struct Survey<const N: usize> {
    pub(crate) instructions: InstructionSet,
    pub(crate) search: [Interval; N],
    /// The number of functions in the set. One under a quantifier counts many times, as it runs many times for a box.
    pub(crate) functions: u64,
    /// The arguments of the first.
    pub(crate) arguments: &'static [Argument],
    /// Some output uses an unknown twice, so its gradient may sharpen it.
    pub(crate) repeats_unknown: bool,
    /// Intervals [blow up](crate::function::wrapping) in one of its own functions, or in one under a quantifier.
    pub(crate) blows_up: bool,
    pub(crate) body_blows_up: bool,
    /// The unknowns that the set may depend on, as [`bit`](crate::algebra::bit)s.
    pub(crate) uses: u64,
    /// How many pairs, lists and quantifiers enclose the set that is being surveyed.
    depth: u32,
}

/// Each level of a set takes several KiB of the stack while it is judged.
const MOST_DEPTH: u32 = 64;

impl<const N: usize> Survey<N> {
    pub(crate) fn new(instructions: InstructionSet, search: [Interval; N]) -> Self {
        Self {
            instructions,
            search,
            functions: 0,
            arguments: &[],
            repeats_unknown: false,
            blows_up: false,
            body_blows_up: false,
            uses: 0,
            depth: 0,
        }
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
