//! Functions made of straight pieces. None of them rounds.

use crate::enclosure::{Bounds, Path, Preimage};
use crate::interval::{Interval, IntoInterval, convert::from_ends};
use crate::simd::Lanes;
use crate::taylor::Growth;
use psi_macros::operation;

/// The magnitude.
#[operation(Abs, const)]
impl<V: Lanes> Bounds<V> {
    fn abs(self, _: &mut Path<V>) -> Self {
        Self::new(self.mig(), self.mag())
    }

    fn slope(self, _: Self) -> Self {
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        let rising = V::le(self.neg_lo, zero);
        Self::new(V::select(rising, one, -one), V::select(V::le(self.hi, zero) & !rising, -one, one))
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(self.with_magnitude(wanted))
    }

    fn growth() -> Growth<V> {
        Growth::Power(Self::splat(1.0, 1.0))
    }
}

/// The greater of two numbers.
#[operation(Max, const)]
impl<V: Lanes> Bounds<V> {
    fn max(self, other: Self, _: &mut Path<V>) -> Self {
        Self { neg_lo: V::min(self.neg_lo, other.neg_lo), hi: V::max(self.hi, other.hi) }
    }

    /// The result is one argument throughout, or else any mixture of the two.
    fn slopes(self, other: Self, _: Self) -> [Self; 2] {
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        let first = V::le(other.hi, self.lo());
        let second = V::le(self.hi, other.lo()) & !first;
        [
            Self::new(V::select(first, one, zero), V::select(second, zero, one)),
            Self::new(V::select(second, one, zero), V::select(first, zero, one)),
        ]
    }

    /// Neither argument is above the result, and each is the result if the other is too small to be.
    fn reverse(self, other: Self, wanted: Self) -> Option<[Preimage<V>; 2]> {
        let below = Self::new(V::splat(f64::NEG_INFINITY), wanted.hi);
        Some([
            Preimage::of(self).within(Self::select(V::lt(other.hi, wanted.lo()), wanted, below)),
            Preimage::of(other).within(Self::select(V::lt(self.hi, wanted.lo()), wanted, below)),
        ])
    }

    fn growth() -> Growth<V> {
        Growth::Power(Self::splat(1.0, 1.0))
    }
}

/// The lesser of two numbers.
#[operation(Min, const)]
impl<V: Lanes> Bounds<V> {
    fn min(self, other: Self, path: &mut Path<V>) -> Self {
        self.neg().max(other.neg(), path).neg()
    }

    fn slopes(self, other: Self, value: Self) -> [Self; 2] {
        self.neg().max_slopes(other.neg(), value)
    }

    fn reverse(self, other: Self, wanted: Self) -> Option<[Preimage<V>; 2]> {
        let [x, y] = self.neg().max_reverse(other.neg(), wanted.neg())?;
        Some([x.neg(), y.neg()])
    }

    fn growth() -> Growth<V> {
        Growth::Power(Self::splat(1.0, 1.0))
    }
}

impl Interval {
    /// The number from `min` to `max` that is nearest to x, for `min` ≤ `max`.
    ///
    /// # Panics
    /// If an argument is not an interval, as [`Interval::new`] does.
    #[must_use]
    #[track_caller]
    pub fn clamp(self, min: impl IntoInterval, max: impl IntoInterval) -> Self {
        Self::apply([self, from_ends(min.ends()), from_ends(max.ends())], |[x, min, max], path| {
            path.require(min.le(max));
            x.max(min, path).min(max, path)
        })
    }
}
