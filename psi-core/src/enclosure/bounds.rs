//! The interval that rules compute with, and its field operations.

use super::{Path, Region, Truth, ring_operators};
use crate::simd::{Lane, Lanes};
use psi_macros::kernel;

/// One non-empty interval in each lane, stored as (-lo, hi) so that both ends round up.
///
/// Neither field is ever NaN or -∞, and `-neg_lo <= hi`, whatever the input: a rule that leaves its
/// domain says so in the [`Path`] and returns some valid interval.
#[derive(Clone, Copy, Debug)]
pub struct Bounds<V: Lane> {
    pub(crate) neg_lo: V,
    pub(crate) hi: V,
}

ring_operators!([V: Lanes] Bounds<V>);

#[kernel]
impl<V: Lanes> Bounds<V> {
    pub(crate) fn new(lo: V, hi: V) -> Self {
        Self { neg_lo: -lo, hi }
    }

    /// The finite number `x`.
    pub(crate) fn point(x: V) -> Self {
        Self { neg_lo: -x, hi: x }
    }

    /// The same interval in every lane.
    pub(crate) fn splat(lo: f64, hi: f64) -> Self {
        Self { neg_lo: V::splat(-lo), hi: V::splat(hi) }
    }

    pub(crate) fn entire() -> Self {
        Self::splat(f64::NEG_INFINITY, f64::INFINITY)
    }

    pub(crate) fn lo(self) -> V {
        -self.neg_lo
    }

    /// The greatest magnitude.
    pub(crate) fn mag(self) -> V {
        V::max(self.neg_lo, self.hi)
    }

    /// The least magnitude.
    pub(crate) fn mig(self) -> V {
        V::max(-V::min(self.neg_lo, self.hi), V::splat(0.0))
    }

    /// A finite point of the interval: its middle, if it is bounded. The same on every level.
    pub(crate) fn centre(self) -> V {
        // A NaN, from the whole line, becomes 0. The clamp mends infinities and halved subnormals.
        let middle = V::splat(0.5) * self.hi - V::splat(0.5) * self.neg_lo;
        let middle = V::select(V::lt(V::abs(middle), V::splat(f64::INFINITY)), middle, V::splat(0.0));
        V::min(V::max(middle, -self.neg_lo), self.hi)
    }

    pub(crate) fn select(mask: V::Mask, a: Self, b: Self) -> Self {
        Self { neg_lo: V::select(mask, a.neg_lo, b.neg_lo), hi: V::select(mask, a.hi, b.hi) }
    }

    pub(crate) fn hull(self, other: Self) -> Self {
        Self { neg_lo: V::max(self.neg_lo, other.neg_lo), hi: V::max(self.hi, other.hi) }
    }

    /// The intersection; where that is empty, some valid interval.
    pub(crate) fn meet(self, other: Self) -> Self {
        let neg_lo = V::min(self.neg_lo, other.neg_lo);
        Self { neg_lo, hi: V::max(V::min(self.hi, other.hi), -neg_lo) }
    }

    /// `a` as reached through `from_a`, or `b` as reached through `from_b`.
    pub(crate) fn join(a: Self, from_a: Region<V>, b: Self, from_b: Region<V>) -> Self {
        Self::select(from_a.some, Self::select(from_b.some, a.hull(b), a), b)
    }

    /// `self`, at the points where it is at least `other`.
    pub(crate) fn at_least(self, other: Self) -> Self {
        Self { neg_lo: V::max(V::min(self.neg_lo, other.neg_lo), -self.hi), hi: self.hi }
    }

    /// `self`, at the points where it is at most `other`.
    pub(crate) fn at_most(self, other: Self) -> Self {
        self.neg().at_least(other.neg()).neg()
    }

    pub(crate) fn lt(self, other: Self) -> Truth<V> {
        Truth { may_hold: V::lt(self.lo(), other.hi), may_fail: V::le(other.lo(), self.hi) }
    }

    pub(crate) fn le(self, other: Self) -> Truth<V> {
        other.lt(self).not()
    }

    pub(crate) fn eq(self, other: Self) -> Truth<V> {
        self.le(other).and(other.le(self))
    }

    /// Whether `self` differs from zero.
    pub(crate) fn is_nonzero(self) -> Truth<V> {
        let zero = V::splat(0.0);
        Truth { may_hold: V::lt(zero, self.mag()), may_fail: V::le(zero, V::min(self.neg_lo, self.hi)) }
    }

    pub(crate) fn neg(self) -> Self {
        Self { neg_lo: self.hi, hi: self.neg_lo }
    }

    #[outline]
    pub(crate) fn add(self, other: Self) -> Self {
        Self { neg_lo: V::add_up(self.neg_lo, other.neg_lo), hi: V::add_up(self.hi, other.hi) }
    }

    pub(crate) fn sub(self, other: Self) -> Self {
        self.add(other.neg())
    }

    /// The product with the numbers in `k`, which stands for a huge real where it is infinite.
    /// Only a part of a hull: an end is -∞ where `k` is infinite.
    pub(crate) fn scale(self, k: V) -> Self {
        let size = V::abs(k);
        Self {
            neg_lo: V::mul_up(size, V::select_sign(k, self.hi, self.neg_lo)),
            hi: V::mul_up(size, V::select_sign(k, self.neg_lo, self.hi)),
        }
    }

    #[outline]
    pub(crate) fn mul(self, other: Self) -> Self {
        // xy is linear in y, so its extremes are at the ends of y. An end is -∞ only for an infinite
        // y, and then the other end of y gives more, or is infinite with the opposite sign.
        self.scale(other.lo()).hull(self.scale(other.hi))
    }

    #[outline]
    pub(crate) fn square(self) -> Self {
        let (neg_near, far) = (V::min(V::min(self.neg_lo, self.hi), V::splat(0.0)), self.mag());
        Self { neg_lo: V::mul_up_regular(neg_near, -neg_near), hi: V::mul_up_regular(far, far) }
    }

    /// The hull of the quotients by the non-zero points of `other`; the whole line if there are none.
    #[outline]
    pub(crate) fn quotient(self, other: Self) -> Self {
        // Negate both if the divisor is not positive anywhere, so that it is [near, far] with far >= 0.
        let zero = V::splat(0.0);
        let flip = V::le(other.hi, zero);
        let (x, y) = (Self::select(flip, self.neg(), self), Self::select(flip, other.neg(), other));
        let (near, far) = (V::abs(y.neg_lo), V::abs(y.hi));
        // A positive end is greatest over `near`, which is finite; any other end is finite and greatest
        // over `far`, which is not 0. So neither 0/0 nor ∞/∞ is kept.
        let quotient = Self {
            neg_lo: V::div_up(x.neg_lo, V::select(V::lt(zero, x.neg_lo), near, far)),
            hi: V::div_up(x.hi, V::select(V::lt(zero, x.hi), near, far)),
        };
        let pole_inside = V::lt(zero, y.neg_lo) & V::lt(zero, x.mag());
        Self::select(pole_inside | V::eq(far, zero), Self::entire(), quotient)
    }

    pub(crate) fn div(self, other: Self, path: &mut Path<V>) -> Self {
        path.require(other.is_nonzero());
        self.quotient(other)
    }
}
