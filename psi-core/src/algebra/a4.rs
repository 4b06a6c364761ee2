//! The algebra A4, one element in each lane.
//!
//! As e3 = e4·e2, every element is P + e4·Q with P = α1·e1 + α2·e2 and Q = α4·e1 + α3·e2. The span
//! of e1 and e2 multiplies as the non-negative intervals P = [α1, α1+α2] and Q = [α4, α4+α3] do,
//! and e4·e4 = e1. Rounding P and Q outward therefore rounds α1 and α4 down, adds what they lose to
//! α2 and α3, and rounds those up.

use super::number::{Number, power_by_products};
use crate::enclosure::{Bounds, Path, Region, ring_operators};
use crate::simd::Lanes;

/// An element of A4 with non-negative coefficients. It stands for the interval `plus - minus`.
#[derive(Clone, Copy)]
pub(crate) struct A4Lanes<V: Lanes> {
    plus: Bounds<V>,
    minus: Bounds<V>,
}

/// The product of two non-negative intervals. A lower end is finite, and overflows to `f64::MAX`.
#[inline(always)]
fn product<V: Lanes>(a: Bounds<V>, b: Bounds<V>) -> Bounds<V> {
    Bounds { neg_lo: V::mul_up(a.neg_lo, b.lo()), hi: V::mul_up(a.hi, b.hi) }
}

impl<V: Lanes> A4Lanes<V> {
    /// (α1, α2, α3, α4).
    #[inline(always)]
    pub(crate) fn coefficients(self) -> [V; 4] {
        let (p, q) = (self.plus, self.minus);
        [p.lo(), V::add_up(p.hi, p.neg_lo), V::add_up(q.hi, q.neg_lo), q.lo()]
    }

    #[inline(always)]
    fn select(mask: V::Mask, a: Self, b: Self) -> Self {
        Self { plus: Bounds::<V>::select(mask, a.plus, b.plus), minus: Bounds::<V>::select(mask, a.minus, b.minus) }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { plus: self.plus + other.plus, minus: self.minus + other.minus }
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        V::outline(
            #[inline(always)]
            || Self {
                plus: product(self.plus, other.plus) + product(self.minus, other.minus),
                minus: product(self.plus, other.minus) + product(self.minus, other.plus),
            },
        )
    }
}

ring_operators!([V: Lanes] A4Lanes<V>);

impl<V: Lanes> Number for A4Lanes<V> {
    type Lanes = V;

    /// The three sectors at once: the positive part of the interval, and that of its negation.
    #[inline(always)]
    fn embed(x: Bounds<V>) -> Self {
        let zero = V::splat(0.0);
        Self {
            plus: Bounds { neg_lo: V::min(x.neg_lo, zero), hi: V::max(x.hi, zero) },
            minus: Bounds { neg_lo: V::min(x.hi, zero), hi: V::max(x.neg_lo, zero) },
        }
    }

    #[inline(always)]
    fn project(self) -> Bounds<V> {
        self.plus.sub(self.minus)
    }

    #[inline(always)]
    fn times_e4(self) -> Self {
        Self { plus: self.minus, minus: self.plus }
    }

    #[inline(always)]
    fn square(self) -> Self {
        V::outline(
            #[inline(always)]
            || {
                let cross = product(self.plus, self.minus);
                Self { plus: product(self.plus, self.plus) + product(self.minus, self.minus), minus: cross + cross }
            },
        )
    }

    /// A lane that takes one arm stays in A4. Where it may take both, the hull is embedded.
    #[inline(always)]
    fn join(a: Self, from_a: Region<V>, b: Self, from_b: Region<V>) -> Self {
        let hull = Self::embed(a.project().hull(b.project()));
        Self::select(from_a.some, Self::select(from_b.some, hull, a), b)
    }

    /// Leaves A4 only in the lanes that the condition narrows.
    #[inline(always)]
    fn at_least(self, other: Self) -> Self {
        let whole = self.project();
        let part = whole.at_least(other.project());
        Self::select(V::lt(part.neg_lo, whole.neg_lo), Self::embed(part), self)
    }

    #[inline(always)]
    fn powi(self, n: i32, path: &mut Path<V>) -> Self {
        power_by_products(self, n, path)
    }
}
