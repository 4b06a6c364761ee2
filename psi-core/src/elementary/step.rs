//! Functions that jump: signs, rounding to integers, and remainders.

use crate::enclosure::{Bounds, Path};
use crate::simd::Lanes;
use psi_macros::kernel;

/// From 2⁵² on every float is an integer.
const ALL_WHOLE: f64 = 4_503_599_627_370_496.0;

#[kernel]
impl<V: Lanes> Bounds<V> {
    /// The derivative of a function that is constant between its jumps.
    pub(crate) fn flat_slope(self, _: Self) -> Self {
        Self::splat(0.0, 0.0)
    }

    /// `self`, as the value of such a function, which is continuous only if it has a single value.
    /// Its values lie at least `gap` apart, so if the ends are that near, a case may take one of them.
    fn stepped(self, gap: f64, path: &mut Path<V>) -> Self {
        path.may_jump(!self.is_single());
        match path.outcome(V::eq(self.hi + self.neg_lo, V::splat(gap))) {
            Some(upper) => Self::point(if upper { self.hi } else { self.lo() }),
            None => self,
        }
    }

    /// The `f64` function sees a real zero as +0 or as -0, so its sign is both 1 and -1.
    fn signs(self) -> Self {
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        Self { neg_lo: V::select(V::le(zero, self.neg_lo), one, -one), hi: V::select(V::le(zero, self.hi), one, -one) }
    }

    pub(crate) fn signum(self, path: &mut Path<V>) -> Self {
        self.signs().stepped(2.0, path)
    }

    pub(crate) fn copysign(self, sign: Self, path: &mut Path<V>) -> Self {
        self.abs(path).mul(sign.signum(path))
    }

    pub(crate) fn copysign_slopes(self, sign: Self, value: Self) -> [Self; 2] {
        [self.abs_slope(value).mul(sign.signs()), sign.flat_slope(value)]
    }

    pub(super) fn floors(self) -> Self {
        Self::new(V::floor(self.lo()), V::floor(self.hi))
    }

    pub(crate) fn floor(self, path: &mut Path<V>) -> Self {
        self.floors().stepped(1.0, path)
    }

    pub(crate) fn ceil(self, path: &mut Path<V>) -> Self {
        self.neg().floor(path).neg()
    }

    /// An odd rising function, from its values at the magnitudes of the two fields.
    fn odd(self, at_lo: V, at_hi: V) -> Self {
        Self { neg_lo: V::select_sign(self.neg_lo, -at_lo, at_lo), hi: V::select_sign(self.hi, -at_hi, at_hi) }
    }

    fn truncations(self) -> Self {
        self.odd(V::floor(V::abs(self.neg_lo)), V::floor(V::abs(self.hi)))
    }

    pub(crate) fn trunc(self, path: &mut Path<V>) -> Self {
        self.truncations().stepped(1.0, path)
    }

    pub(crate) fn round(self, path: &mut Path<V>) -> Self {
        self.odd(Self::half_up(V::abs(self.neg_lo)), Self::half_up(V::abs(self.hi))).stepped(1.0, path)
    }

    /// The fraction of `size >= 0` is exact, while `size + 0.5` may round up to an integer.
    fn half_up(size: V) -> V {
        let whole = V::floor(size);
        V::select(V::le(V::splat(0.5), size - whole), whole + V::splat(1.0), whole)
    }

    pub(crate) fn round_ties_even(self, path: &mut Path<V>) -> Self {
        self.odd(Self::half_even(V::abs(self.neg_lo)), Self::half_even(V::abs(self.hi))).stepped(1.0, path)
    }

    /// The sum has no bits after the point, and the CPU rounds its ties to even.
    fn half_even(size: V) -> V {
        let shift = V::splat(ALL_WHOLE);
        V::select(V::lt(size, shift), (size + shift) - shift, size)
    }

    pub(crate) fn fract(self, path: &mut Path<V>) -> Self {
        let whole = self.trunc(path);
        Self::select(whole.is_single(), self.sub(whole), self.any_remainder(V::splat(1.0)))
    }

    pub(crate) fn fract_slope(self, _: Self) -> Self {
        Self::one()
    }

    /// A truncated remainder lies between 0 and the dividend, and is smaller than the divisor.
    fn any_remainder(self, divisor: V) -> Self {
        self.hull(Self::splat(0.0, 0.0)).within(divisor)
    }

    /// x % y = x - trunc(x/|y|)·|y|
    #[outline]
    pub(crate) fn rem(self, divisor: Self, path: &mut Path<V>) -> Self {
        let size = divisor.abs(path);
        let count = self.div(size, path).trunc(path);
        self.any_remainder(size.hi).meet(self.sub(count.mul(size)))
    }

    pub(crate) fn rem_slopes(self, divisor: Self, _: Self) -> [Self; 2] {
        [Self::one(), self.quotient(divisor).truncations().neg()]
    }

    /// x - ⌊x/|y|⌋·|y|, which lies between 0 and |y|, and does not exceed an x that is positive.
    #[outline]
    pub(crate) fn rem_euclid(self, divisor: Self, path: &mut Path<V>) -> Self {
        let (zero, size) = (V::splat(0.0), divisor.abs(path));
        let count = self.div(size, path).floor(path);
        let most = V::select(V::lt(zero, self.neg_lo), size.hi, V::min(size.hi, self.hi));
        Self::new(zero, most).meet(self.sub(count.mul(size)))
    }

    pub(crate) fn rem_euclid_slopes(self, divisor: Self, _: Self) -> [Self; 2] {
        let count = self.quotient(Self::new(divisor.mig(), divisor.mag())).floors();
        [Self::one(), count.mul(divisor.signs()).neg()]
    }
}
