//! The public interval type and its set operations.

pub(crate) mod convert;
mod display;
pub(crate) mod ops;

pub use convert::{IntoBox, IntoInterval, IntoTarget};

use crate::enclosure::Bounds;
use crate::enclosure::ends::is_valid;
use crate::error::Error;
use crate::round::add_up;
use crate::simd::Portable;
use convert::from_ends;

/// A closed set of reals, possibly empty or unbounded. Every operation rounds outward.
///
/// ```
/// use psi_core::Interval;
///
/// let third = Interval::new(1.0, 1.0) / 3.0;
/// assert!((third * 3.0).contains(1.0));
/// assert_eq!(Interval::new(3.0, 4.0) - 1.0, Interval::new(2.0, 3.0));
/// ```
///
/// It has the methods of `f64`. Each encloses the values of the real function on the points of its
/// arguments that lie in its domain, and is empty if there are none.
///
/// ```
/// use psi_core::Interval;
///
/// let x = Interval::new(-1.0, 4.0);
/// assert_eq!(x.sqrt(), Interval::new(0.0, 2.0));
/// assert_eq!(x.powi(2).min(9.0), Interval::new(0.0, 9.0));
/// assert!(x.sin().contains(1.0) && (x - 5.0).ln().is_empty());
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct Interval {
    lo: f64,
    hi: f64,
}

impl Interval {
    /// No number. Its `lo()` is +∞ and its `hi()` is -∞.
    pub const EMPTY: Self = Self { lo: f64::INFINITY, hi: f64::NEG_INFINITY };
    /// Every real number.
    pub const ENTIRE: Self = Self { lo: f64::NEG_INFINITY, hi: f64::INFINITY };
    pub(crate) const ZERO: Self = Self { lo: 0.0, hi: 0.0 };

    /// The reals from `lo` to `hi`.
    ///
    /// # Panics
    /// If an end is NaN, `lo > hi`, or both are the same infinity.
    #[must_use]
    #[track_caller]
    pub fn new(lo: f64, hi: f64) -> Self {
        match Self::try_new(lo, hi) {
            Ok(interval) => interval,
            Err(error) => panic!("{error}"),
        }
    }

    /// The reals from `lo` to `hi`.
    ///
    /// # Errors
    /// If an end is NaN, `lo > hi`, or both are the same infinity.
    pub fn try_new(lo: f64, hi: f64) -> Result<Self, Error> {
        if is_valid((lo, hi)) { Ok(Self::trusted(lo, hi)) } else { Err(Error::interval(lo, hi)) }
    }

    /// From ends that are known to be valid.
    #[inline]
    pub(crate) const fn trusted(lo: f64, hi: f64) -> Self {
        // Adding zero turns -0 into +0.
        Self { lo: lo + 0.0, hi: hi + 0.0 }
    }

    #[inline]
    pub(crate) const fn from_bounds(bounds: Bounds<Portable>) -> Self {
        Self::trusted(-bounds.neg_lo.0, bounds.hi.0)
    }

    /// `None` if empty.
    #[inline]
    pub(crate) const fn to_bounds(self) -> Option<Bounds<Portable>> {
        if self.is_empty() { None } else { Some(Bounds { neg_lo: Portable(-self.lo), hi: Portable(self.hi) }) }
    }

    /// The lower end.
    #[inline]
    #[must_use]
    pub const fn lo(self) -> f64 {
        self.lo
    }

    /// The upper end.
    #[inline]
    #[must_use]
    pub const fn hi(self) -> f64 {
        self.hi
    }

    /// `hi - lo`, rounded up; 0 if empty.
    #[inline]
    #[must_use]
    pub const fn width(self) -> f64 {
        if self.is_empty() { 0.0 } else { add_up(self.hi, -self.lo) }
    }

    /// Whether the real number `x` is in the interval. An infinity is not a real number.
    #[inline]
    #[must_use]
    pub const fn contains(self, x: f64) -> bool {
        self.lo <= x && x <= self.hi && x.is_finite()
    }

    /// Whether the interval holds no number.
    #[inline]
    #[must_use]
    pub const fn is_empty(self) -> bool {
        self.lo > self.hi
    }

    /// The least interval that holds both.
    #[must_use]
    #[track_caller]
    pub fn hull(self, other: impl IntoInterval) -> Self {
        let other = from_ends(other.ends());
        Self { lo: self.lo.min(other.lo), hi: self.hi.max(other.hi) }
    }

    /// The numbers that are in both.
    #[must_use]
    #[track_caller]
    pub fn intersection(self, other: impl IntoInterval) -> Self {
        let other = from_ends(other.ends());
        let (lo, hi) = (self.lo.max(other.lo), self.hi.min(other.hi));
        if lo <= hi { Self { lo, hi } } else { Self::EMPTY }
    }
}

macro_rules! from {
    ($($type:ty),*) => {$(
        /// Panics as [`Interval::new`] does.
        impl From<$type> for Interval {
            #[track_caller]
            fn from(value: $type) -> Self {
                from_ends(convert::Ends::ends(value))
            }
        }
    )*};
}
from!(
    f64,
    core::ops::RangeInclusive<f64>,
    core::ops::RangeFrom<f64>,
    core::ops::RangeToInclusive<f64>,
    core::ops::RangeFull
);
