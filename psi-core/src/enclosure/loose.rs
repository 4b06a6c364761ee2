//! Outward rounding by a margin, for sweeps that gain more from speed than from the last bit.
//!
//! Without AVX-512, finding the nearest float above a result costs several times as much as the result. Adding a
//! margin that covers its error costs two instructions, but does not keep an exact result exact.

use super::Bounds;
use crate::simd::Lanes;
use psi_macros::kernel;

/// Twice the relative error of one operation that rounds to nearest.
pub(crate) const EPSILON: f64 = f64::EPSILON;
/// Covers what any number of operations lose to underflow, 2⁻¹⁰⁷⁵ each. It is a normal float with room to spare,
/// since arithmetic on subnormals is slow on many CPUs.
pub(crate) const UNDERFLOW: f64 = 1e-290;

/// [`Bounds::above`], for code that has no `const` twin.
#[inline(always)]
pub(crate) fn above<V: Lanes>(rounded: V) -> V {
    Bounds::<V>::above(rounded)
}

#[kernel]
impl<V: Lanes> Bounds<V> {
    /// A float that is at least the exact result of the one operation that gave `rounded`. It is NaN for -∞.
    ///
    /// That operation errs by at most ½ε|x|, and the two here by ε|x| between them, which 2ε|x| covers.
    fn above(rounded: V) -> V {
        V::mul_add(V::abs(rounded), V::splat(2.0 * EPSILON), rounded) + V::splat(UNDERFLOW)
    }

    /// Encloses the product, a few ulps more widely than [`mul`](Self::mul).
    pub(crate) fn loose_mul(self, other: Self) -> Self {
        let (lo, other_lo) = (-self.neg_lo, -other.neg_lo);
        let (a, b, c, d) = (lo * other_lo, lo * other.hi, self.hi * other_lo, self.hi * other.hi);
        // The starting values stand in for products that overflow. Zero times infinity is NaN, and is skipped: the
        // zero is also a product with the other end, unless that is infinite too. Then either the other products
        // span the whole line, or all four are NaN, and the last step makes that [-MAX, MAX].
        let most = V::max(a, V::max(b, V::max(c, V::max(d, V::splat(f64::MIN)))));
        let least = V::min(a, V::min(b, V::min(c, V::min(d, V::splat(f64::MAX)))));
        Self { neg_lo: Self::above(-V::min(least, most)), hi: Self::above(V::max(most, least)) }
    }
}

impl<V: Lanes> Bounds<V> {
    /// A centre, and a radius about it that reaches both ends.
    #[cfg(any(feature = "std", test))]
    #[inline(always)]
    pub(crate) fn ball(self) -> (V, V) {
        let centre = self.centre();
        // A difference errs by at most ½ε of itself, and is exact if it is subnormal.
        (centre, V::max(self.hi - centre, centre + self.neg_lo) * V::splat(1.0 + 2.0 * EPSILON))
    }

    /// One end, or some point of the interval where that end is infinite.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) fn finite_end(self, is_upper: bool) -> V {
        let end = if is_upper { self.hi } else { self.lo() };
        V::select(V::lt(V::abs(end), V::splat(f64::INFINITY)), end, self.centre())
    }

    /// The width, rounded to nearest. It serves only to guide a search.
    #[inline(always)]
    pub(crate) fn rough_width(self) -> V {
        self.hi + self.neg_lo
    }
}
