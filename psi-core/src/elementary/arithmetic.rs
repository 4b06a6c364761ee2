//! The operations of arithmetic other than `+` and `*`.

use crate::enclosure::{Bounds, Path, Preimage};
use crate::interval::{Interval, IntoInterval, convert::from_ends};
use crate::simd::Lanes;
use crate::taylor::{Growth, Series};
use psi_macros::{kernel, operation};

/// 1/x, for x ≠ 0.
#[operation(Recip, const)]
impl<V: Lanes> Bounds<V> {
    /// The reciprocal, which is X to the power e4.
    #[outline]
    fn recip(self, path: &mut Path<V>) -> Self {
        // Most divisors are positive, and then [1/hi, 1/lo] needs no cases.
        if V::all(V::lt(self.neg_lo, V::splat(0.0))) {
            Self { neg_lo: V::div_up(V::splat(-1.0), self.hi), hi: V::div_up(V::splat(1.0), self.lo()) }
        } else {
            Self::splat(1.0, 1.0).div(self, path)
        }
    }

    /// The derivative of the reciprocal at `self`, where it is `value`.
    fn slope(self, value: Self) -> Self {
        value.square().neg()
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(self.mul_reverse(wanted, Self::one()))
    }

    fn curvature(self, value: Self) -> Self {
        value.square().mul(value).scale(V::splat(2.0))
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.reciprocal().with_value(value)
    }

    fn growth() -> Growth<V> {
        Growth::Power(Self::splat(-1.0, -1.0))
    }
}

/// The mean of two numbers. `Interval` has no method for it, as there the word means the middle of one interval.
#[operation(Midpoint, const, no_interval_method)]
impl<V: Lanes> Bounds<V> {
    fn midpoint(self, other: Self, _: &mut Path<V>) -> Self {
        Self { neg_lo: Self::mean_up(self.neg_lo, other.neg_lo), hi: Self::mean_up(self.hi, other.hi) }
    }

    fn slopes(self, _: Self, _: Self) -> [Self; 2] {
        [Self::splat(0.5, 0.5); 2]
    }
}

#[kernel]
impl<V: Lanes> Bounds<V> {
    /// (a + b)/2 rounded up. Halving first would round subnormals twice, and adding first could overflow.
    fn mean_up(a: V, b: V) -> V {
        let (half, one) = (V::splat(0.5), V::splat(1.0));
        let large = V::lt(V::splat(1e300), V::max(V::abs(a), V::abs(b)));
        let (before, after) = (V::select(large, half, one), V::select(large, one, half));
        V::mul_up(V::add_up(V::mul_up(a, before), V::mul_up(b, before)), after)
    }
}

impl Interval {
    /// x·`factor` + `term`, rounded outward after each step.
    ///
    /// # Panics
    /// If an argument is not an interval, as [`Interval::new`] does.
    #[must_use]
    #[track_caller]
    pub fn mul_add(self, factor: impl IntoInterval, term: impl IntoInterval) -> Self {
        Self::apply([self, from_ends(factor.ends()), from_ends(term.ends())], |[x, y, z], _| x.mul(y).add(z))
    }
}
