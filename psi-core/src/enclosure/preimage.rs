//! What a reverse rule leaves of an interval, and the reverse rule of the product.

use super::Bounds;
use super::loose::above;
use crate::simd::{Lane, Lanes};

/// The hull of the points of an interval that can still give a wanted value. Unlike [`Bounds`] it may be empty:
/// its ends have then crossed. Neither is ever NaN.
#[derive(Clone, Copy, Debug)]
pub struct Preimage<V: Lane> {
    pub(crate) neg_lo: V,
    pub(crate) hi: V,
}

impl<V: Lanes> Preimage<V> {
    /// All of `x`.
    #[inline(always)]
    pub(crate) fn of(x: Bounds<V>) -> Self {
        Self { neg_lo: x.neg_lo, hi: x.hi }
    }

    /// The part that lies between the ends of `limits`, which may have crossed. An end that is NaN limits nothing.
    #[inline(always)]
    pub(crate) fn within(self, limits: Bounds<V>) -> Self {
        Self { neg_lo: V::min(limits.neg_lo, self.neg_lo), hi: V::min(limits.hi, self.hi) }
    }

    #[inline(always)]
    pub(crate) fn is_empty(self) -> V::Mask {
        V::lt(self.hi, -self.neg_lo)
    }

    /// Nothing in these lanes, and `self` in the others.
    #[inline(always)]
    pub(crate) fn empty_in(self, lanes: V::Mask) -> Self {
        Self::select(lanes, Self { neg_lo: V::splat(f64::MIN), hi: V::splat(f64::MIN) }, self)
    }

    #[inline(always)]
    pub(crate) fn select(mask: V::Mask, a: Self, b: Self) -> Self {
        Self { neg_lo: V::select(mask, a.neg_lo, b.neg_lo), hi: V::select(mask, a.hi, b.hi) }
    }

    /// The hull of two pieces, either of which may be empty.
    #[inline(always)]
    pub(crate) fn union(self, other: Self) -> Self {
        let hull = Self { neg_lo: V::max(self.neg_lo, other.neg_lo), hi: V::max(self.hi, other.hi) };
        Self::select(self.is_empty(), other, Self::select(other.is_empty(), self, hull))
    }

    #[inline(always)]
    pub(crate) fn neg(self) -> Self {
        Self { neg_lo: self.hi, hi: self.neg_lo }
    }

    /// The same interval; where it is empty, some valid one.
    #[inline(always)]
    pub(crate) fn bounds(self) -> Bounds<V> {
        Bounds { neg_lo: self.neg_lo, hi: V::max(self.hi, -self.neg_lo) }
    }
}

impl<V: Lanes> Bounds<V> {
    /// The points of `self` whose magnitude lies in `size`.
    #[inline(always)]
    pub(crate) fn with_magnitude(self, size: Self) -> Preimage<V> {
        let size = Self { neg_lo: V::min(size.neg_lo, V::splat(0.0)), hi: size.hi };
        Preimage::of(self).within(size).union(Preimage::of(self).within(size.neg()))
    }

    /// The points of `self` whose product with some point of `factor` lies in `product`.
    ///
    /// This is division in two pieces: if the factor holds zero and the product does not, the quotients lie on both
    /// sides of a gap, and `self` loses whichever of its ends lies in that gap.
    #[inline(always)]
    pub(crate) fn mul_reverse(self, factor: Self, product: Self) -> Preimage<V> {
        // Negate both if the factor is not positive anywhere, so that it ends at far >= 0.
        let zero = V::splat(0.0);
        let flip = V::le(factor.hi, zero);
        let (z, y) = (Self::select(flip, product.neg(), product), Self::select(flip, factor.neg(), factor));
        let (near, far) = (V::abs(y.neg_lo), V::abs(y.hi));
        // For a factor of one sign, an end of z that is not negative is greatest over `near`, and any other over
        // `far`. Zero over zero is NaN, and rightly limits nothing. For a factor of both signs, the end of z that is
        // nearest to zero, over the same two numbers, gives where the right piece starts and the left one ends.
        let (has_gap, nearest) = (V::lt(zero, y.neg_lo), V::min(z.neg_lo, z.hi));
        let neg_lo = above(V::select(has_gap, nearest, z.neg_lo) / V::select(V::le(zero, z.neg_lo), near, far));
        let hi = above(V::select(has_gap, nearest, z.hi) / V::select(V::le(zero, z.hi), near, far));
        // The start of one piece is a limit only if `self` misses the other piece.
        let apart = V::lt(nearest, zero);
        let (misses_left, misses_right) = (apart & V::lt(hi, -self.neg_lo), apart & V::lt(neg_lo, -self.hi));
        Preimage::of(self)
            .within(Self {
                neg_lo: V::select(!has_gap | misses_left, neg_lo, self.neg_lo),
                hi: V::select(!has_gap | misses_right, hi, self.hi),
            })
            .empty_in(apart & V::eq(near + far, zero))
    }
}
