//! Functions made of straight pieces. None of them rounds.

use crate::enclosure::{Bounds, Path};
use crate::simd::Lanes;
use psi_macros::kernel;

#[kernel]
impl<V: Lanes> Bounds<V> {
    pub(crate) fn abs(self, _: &mut Path<V>) -> Self {
        Self::new(self.mig(), self.mag())
    }

    pub(crate) fn abs_slope(self, _: Self) -> Self {
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        let rising = V::le(self.neg_lo, zero);
        Self::new(V::select(rising, one, -one), V::select(V::le(self.hi, zero) & !rising, -one, one))
    }

    pub(crate) fn max(self, other: Self, _: &mut Path<V>) -> Self {
        Self { neg_lo: V::min(self.neg_lo, other.neg_lo), hi: V::max(self.hi, other.hi) }
    }

    /// The result is one argument throughout, or else any mixture of the two.
    pub(crate) fn max_slopes(self, other: Self, _: Self) -> [Self; 2] {
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        let first = V::le(other.hi, self.lo());
        let second = V::le(self.hi, other.lo()) & !first;
        [
            Self::new(V::select(first, one, zero), V::select(second, zero, one)),
            Self::new(V::select(second, one, zero), V::select(first, zero, one)),
        ]
    }

    pub(crate) fn min(self, other: Self, path: &mut Path<V>) -> Self {
        self.neg().max(other.neg(), path).neg()
    }

    pub(crate) fn min_slopes(self, other: Self, value: Self) -> [Self; 2] {
        self.neg().max_slopes(other.neg(), value)
    }
}
