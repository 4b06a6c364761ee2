//! The public interval type and its set operations.

pub(crate) mod convert;
mod decimal;
mod display;
#[cfg(feature = "num-traits")]
mod identities;
pub(crate) mod ops;
mod parse;
pub(crate) mod text;

pub use convert::{IntoBox, IntoInterval, IntoTarget};

use crate::const_text::Message;
use crate::enclosure::Bounds;
use crate::enclosure::ends::{fault, is_valid};
use crate::error::Error;
use crate::round::add_up;
use crate::simd::Portable;
use convert::from_ends;
use core::hash::{Hash, Hasher};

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
    pub(crate) const ONE: Self = Self { lo: 1.0, hi: 1.0 };

    /// The reals from `lo` to `hi`. A literal such as `0.1` is the nearest float: to enclose the decimal itself,
    /// [parse](str::parse) it.
    ///
    /// # Panics
    /// If an end is NaN, `lo > hi`, or both are the same infinity. In a constant, that is a compile error.
    #[inline]
    #[must_use]
    #[track_caller]
    pub const fn new(lo: f64, hi: f64) -> Self {
        if is_valid((lo, hi)) { Self::trusted(lo, hi) } else { panic_on_ends(lo, hi) }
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

    /// The float nearest to the middle, which lies in the interval; NaN if empty.
    ///
    /// As in IEEE 1788, it is 0 for [`ENTIRE`](Self::ENTIRE), and `f64::MIN` or `f64::MAX` if one end is infinite.
    #[inline]
    #[must_use]
    pub const fn midpoint(self) -> f64 {
        match (self.lo, self.hi) {
            _ if self.is_empty() => f64::NAN,
            (f64::NEG_INFINITY, f64::INFINITY) => 0.0,
            (f64::NEG_INFINITY, _) => f64::MIN,
            (_, f64::INFINITY) => f64::MAX,
            // Adding zero turns -0 into +0.
            (lo, hi) => lo.midpoint(hi) + 0.0,
        }
    }

    /// The least float r for which [`midpoint`](Self::midpoint) ± r holds the interval; NaN if empty.
    #[inline]
    #[must_use]
    pub const fn radius(self) -> f64 {
        // The midpoint is rounded, so half the width may fall short. The distance to each end rounds up.
        let middle = self.midpoint();
        if self.is_empty() { f64::NAN } else { add_up(middle, -self.lo).max(add_up(self.hi, -middle)) }
    }

    /// The greatest absolute value of an end, which bounds that of every member; NaN if empty.
    #[inline]
    #[must_use]
    pub const fn magnitude(self) -> f64 {
        if self.is_empty() { f64::NAN } else { self.lo.abs().max(self.hi.abs()) }
    }

    /// Whether every number in this interval is in `other`. The empty interval is a subset of all.
    ///
    /// # Panics
    /// If `other` is not an interval, as [`Interval::new`] does.
    #[must_use]
    #[track_caller]
    pub fn is_subset(self, other: impl IntoInterval) -> bool {
        let other = from_ends(other.ends());
        other.lo <= self.lo && self.hi <= other.hi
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

/// Panics with the words of the error that [`Interval::try_new`] gives, which a `const fn` cannot format.
#[cold]
#[inline(never)]
#[track_caller]
const fn panic_on_ends(lo: f64, hi: f64) -> ! {
    /// `Message` writes both zeros alike, and `{:?}` does not.
    const fn write_end(message: &mut Message, end: f64) -> &mut Message {
        message.text(if end == 0.0 && end.is_sign_negative() { "-" } else { "" }).number(end)
    }
    let mut message = Message::new();
    write_end(&mut message, lo).text("..=");
    write_end(&mut message, hi).text(" is not an interval: ").text(fault(lo, hi));
    panic!("{}", message.as_str())
}

/// No end is NaN, so every interval equals itself.
impl Eq for Interval {}

impl Hash for Interval {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // The two zeros are equal, so they must hash alike. Adding zero turns -0 into +0.
        ((self.lo + 0.0).to_bits(), (self.hi + 0.0).to_bits()).hash(state);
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
