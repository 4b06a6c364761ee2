//! The operations of arithmetic other than `+` and `*`.

use crate::enclosure::{Bounds, Path};
use crate::interval::{Interval, IntoInterval, convert::from_ends};
use crate::simd::Lanes;
use psi_macros::operation;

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
