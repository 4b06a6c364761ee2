//! How a function of `fpmath` becomes a rule, one lane at a time.
//!
//! `fpmath` documents an error below 0.5 + 2⁻¹⁰ ulp, which it has tested but not proved. We assume
//! only that it is below 1 ulp, so that the true value lies between the neighbours of its result.

use crate::enclosure::{Bounds, Path, Truth, literal};
use crate::simd::{Lanes, Portable};

/// A single interval, as the methods of `Interval` and the calls of `fpmath` take it.
pub(crate) type One = Bounds<Portable>;

/// The same bounds, in a single lane.
pub(crate) fn in_one_lane(x: Bounds<f64>) -> One {
    One::splat(x.lo(), x.hi)
}

/// The floats on either side of a result of `fpmath`.
pub(crate) fn around(result: f64) -> Bounds<Portable> {
    Bounds::<Portable>::splat(result.next_down(), result.next_up())
}

/// Encloses a function of `fpmath` that is monotone on `x`.
pub(crate) fn at_ends(function: impl Fn(f64) -> f64, x: One) -> One {
    around(function(x.lo().0)).hull(around(function(x.hi.0)))
}

/// A function that rises on its domain.
pub(crate) struct Rising {
    pub(crate) at: fn(f64) -> f64,
    /// Whether f(x) is exactly y, where y is the result of `at`.
    pub(crate) is_exact: fn(f64, f64) -> bool,
    pub(crate) domain: (f64, f64),
    /// The ends of the domain are not part of it.
    pub(crate) open: bool,
    pub(crate) range: (f64, f64),
}

const INFINITY: f64 = f64::INFINITY;
/// The defaults: a function from the whole line onto itself, which is exact only at zero.
pub(crate) const USUAL: Rising = Rising {
    at: |x| x,
    is_exact: |x, y| x == 0.0 && y == 0.0,
    domain: (-INFINITY, INFINITY),
    open: false,
    range: (-INFINITY, INFINITY),
};
pub(crate) const LOGARITHM: Rising = Rising { domain: (0.0, INFINITY), open: true, ..USUAL };

impl Rising {
    /// Encloses the function, or its limit, at the point of the domain that is nearest to `x`.
    fn enclose(&self, x: f64) -> (f64, f64) {
        let x = x.clamp(self.domain.0, self.domain.1);
        let y = (self.at)(x);
        if y.is_finite() && (self.is_exact)(x, y) {
            return (y, y);
        }
        let bounds = around(y);
        (bounds.lo().0.max(self.range.0), bounds.hi.0.min(self.range.1))
    }

    /// Replaces each interval by its image. One copy serves every function and every level.
    #[inline(never)]
    fn map(&self, lows: &mut [f64], highs: &mut [f64]) {
        for (lo, hi) in lows.iter_mut().zip(highs) {
            let low = self.enclose(*lo);
            (*lo, *hi) = (low.0, if lo == hi { low.1 } else { self.enclose(*hi).1 });
        }
    }
}

impl<V: Lanes> Bounds<V> {
    /// The image under a rising function.
    #[inline(always)]
    pub(crate) fn through(self, function: &Rising, path: &mut Path<V>) -> Self {
        path.require(self.is_above(function.domain.0, function.open));
        path.require(self.neg().is_above(-function.domain.1, function.open));
        let (mut lows, mut highs) = (V::to_array(self.lo()), V::to_array(self.hi));
        function.map(&mut lows[..V::WIDTH], &mut highs[..V::WIDTH]);
        Self::new(V::load(&lows), V::load(&highs))
    }

    #[inline(always)]
    fn is_above(self, end: f64, strictly: bool) -> Truth<V> {
        match (end == -INFINITY, strictly) {
            (true, _) => Truth::<V>::known(true),
            (false, true) => Self::splat(end, end).lt(self),
            (false, false) => Self::splat(end, end).le(self),
        }
    }

    /// Encloses the real constant that one of `f64::consts` rounds.
    #[inline(always)]
    pub(crate) fn true_constant(rounded: f64) -> Self {
        let (lo, hi) = literal::named(rounded);
        Self::splat(lo, hi)
    }
}
