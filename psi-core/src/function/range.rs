//! `f::range`: the least and the greatest value of each output, each found by a [search](super::maximum) of its own.

use super::maximum::maximum;
use super::{End, Function, check};
use crate::enclosure::Bounds;
use crate::error::Error;
use crate::interval::Interval;
use crate::round::add_up;

/// The values that one output takes on a box, as `f::range` finds them.
///
/// Points at which the function is undefined do not count. Each end gets a budget of 250,000 boxes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range<const N: usize> {
    pub(crate) outer: Interval,
    pub(crate) inner: Interval,
    pub(crate) argmin: [f64; N],
    pub(crate) argmax: [f64; N],
    pub(crate) converged: bool,
    pub(crate) boxes: u64,
}

impl<const N: usize> Range<N> {
    /// An interval that holds every value, whether or not the search converged.
    /// It is empty if the function proved to be nowhere defined.
    #[must_use]
    pub const fn enclosure(&self) -> Interval {
        self.outer
    }

    /// Another name for [`enclosure`](Self::enclosure).
    #[must_use]
    pub const fn outer(&self) -> Interval {
        self.outer
    }

    /// An interval that the values span: the one at [`argmin`](Self::argmin) is at most its lower end,
    /// and the one at [`argmax`](Self::argmax) at least its upper end. It may be empty.
    /// A function that jumps, or is undefined in places, may skip values in between.
    #[must_use]
    pub const fn attained(&self) -> Interval {
        self.inner
    }

    /// Another name for [`attained`](Self::attained).
    #[must_use]
    pub const fn inner(&self) -> Interval {
        self.inner
    }

    /// The point of the box with the least value found.
    /// Its coordinates are NaN if no point was found at which the function is certainly defined.
    #[must_use]
    pub const fn argmin(&self) -> [f64; N] {
        self.argmin
    }

    /// The point of the box with the greatest value found, or NaNs as for [`argmin`](Self::argmin).
    #[must_use]
    pub const fn argmax(&self) -> [f64; N] {
        self.argmax
    }

    /// Whether the values at `argmin` and `argmax` are within the tolerance of the ends of the enclosure,
    /// or the enclosure is empty.
    ///
    /// It is false if the budget ran out, if the function is unbounded, or if rounding or an
    /// interval parameter widens the value at a single point by about the tolerance or more.
    #[must_use]
    pub const fn converged(&self) -> bool {
        self.converged
    }

    /// The number of boxes evaluated for this output.
    #[must_use]
    pub const fn boxes(&self) -> u64 {
        self.boxes
    }
}

/// The range of each output on a box, each end to within the absolute `tolerance`.
///
/// # Errors
/// If a side of the box or a parameter is NaN, empty or reversed, or `tolerance` is not positive.
pub fn range<F: Function<N, P>, const N: usize, const P: usize>(
    function: &F,
    ends: [(f64, f64); N],
    tolerance: f64,
) -> Result<[Range<N>; P], Error> {
    Error::check_box("box", Some(F::NAME), &ends)?;
    check(function)?;
    if tolerance.is_nan() || tolerance <= 0.0 {
        return Err(Error::setting("tolerance", tolerance, "positive"));
    }
    let (sides, tolerance) = (ends.map(|(lo, hi)| Bounds::<f64>::new(lo, hi)), tolerance.min(f64::MAX));
    let between = |lo, hi| Interval::try_new(lo, hi).unwrap_or(Interval::EMPTY);
    Ok(core::array::from_fn(|output| {
        let [min, max] = [true, false].map(|lower| maximum(function, End { output, lower }, sides, tolerance));
        let outer = between(-min.bound, max.bound);
        Range {
            outer,
            inner: between(-min.attained, max.attained),
            argmin: min.argument,
            argmax: max.argument,
            converged: outer.is_empty() || [&min, &max].iter().all(|end| add_up(end.bound, -end.attained) <= tolerance),
            boxes: min.boxes + max.boxes,
        }
    }))
}
