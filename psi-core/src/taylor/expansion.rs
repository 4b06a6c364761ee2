//! A function on a segment, as its Taylor polynomial at the origin with Lagrange's remainder.

use super::Series;
use crate::enclosure::Bounds;
use crate::simd::{Lane, Lanes};
use psi_macros::kernel;

/// A function of t, on a segment that holds t = 0 and lies within [-1, 1].
///
/// For each k that both series reach, f(t) = at₀ + … + atₖ₋₁·tᵏ⁻¹ + c·tᵏ with some c in overₖ.
#[derive(Clone, Copy)]
pub(crate) struct Expansion<V: Lane> {
    /// The coefficients at t = 0. They mean nothing if the order of `over` is zero.
    pub(crate) at: Series<V>,
    /// The coefficients at every t.
    pub(crate) over: Series<V>,
}

#[kernel]
impl<V: Lanes> Expansion<V> {
    pub(crate) fn constant(value: Bounds<V>) -> Self {
        let series = Series::<V>::constant(value);
        Self { at: series, over: series }
    }

    /// A function of which only the range is known.
    pub(crate) fn rough(range: Bounds<V>) -> Self {
        let series = Series::<V>::rough(range);
        Self { at: series, over: series }
    }

    /// origin + step·t, which stays in `range` on the segment.
    pub(crate) fn line(origin: Bounds<V>, step: Bounds<V>, range: Bounds<V>) -> Self {
        Self { at: Series::<V>::line(origin, step), over: Series::<V>::line(range, step) }
    }

    pub(crate) fn add(&self, other: &Self) -> Self {
        Self { at: self.at.add(&other.at), over: self.over.add(&other.over) }
    }

    pub(crate) fn scale(&self, factor: Bounds<V>) -> Self {
        Self { at: self.at.scale(factor), over: self.over.scale(factor) }
    }

    pub(crate) fn mul(&self, other: &Self) -> Self {
        Self { at: self.at.mul(&other.at), over: self.over.mul(&other.over) }
    }

    pub(crate) fn square(&self) -> Self {
        Self { at: self.at.square(), over: self.over.square() }
    }

    /// The last k for which the type's formula holds.
    pub(crate) fn order(&self) -> usize {
        if self.over.order <= self.at.order { self.over.order } else { self.at.order + 1 }
    }

    /// The values at the points of the segment with t >= 0, or with t <= 0 if it goes `backwards`.
    ///
    /// Horner's rule passes through (f(t) - the first k terms)/tᵏ, which also lies in overₖ.
    #[outline]
    pub(crate) fn range(&self, backwards: bool) -> Bounds<V> {
        let (zero, mut k) = (V::splat(0.0), self.order());
        if self.over.degree < k {
            k = self.over.degree + 1;
        }
        let mut rest = self.over.terms[k];
        while k > 0 {
            k -= 1;
            // The product with t, which is exact.
            let (neg_lo, hi) = (V::max(rest.neg_lo, zero), V::max(rest.hi, zero));
            let moved = if backwards { Bounds { neg_lo: hi, hi: neg_lo } } else { Bounds { neg_lo, hi } };
            rest = self.at.terms[k].add(moved).meet(self.over.terms[k]);
        }
        rest
    }

    /// The same function, with the range that its polynomial gives on both sides of the origin.
    pub(crate) fn tightened(mut self) -> Self {
        self.over.terms[0] = self.range(false).hull(self.range(true));
        self
    }

    /// The result of an operation on `x` and `y`. `by_rule` is what its Taylor rule gives, which is only its values if
    /// it has none. Its `slopes` on the whole segment then give the first order, or every order where they are
    /// constant.
    #[outline]
    pub(crate) fn of_operation(by_rule: Self, [x, y]: [&Self; 2], slopes: [Bounds<V>; 2], is_smooth: bool) -> Self {
        let (is_x_fixed, is_y_fixed) = (x.over.is_constant(), y.over.is_constant());
        if is_x_fixed && is_y_fixed {
            return Self::constant(by_rule.over.value());
        } else if !is_smooth {
            return Self::rough(by_rule.over.value());
        } else if by_rule.over.order > 0 {
            return by_rule;
        }
        let is_linear = (is_x_fixed || V::all(slopes[0].is_single())) && (is_y_fixed || V::all(slopes[1].is_single()));
        let (sum, order) = (x.scale(slopes[0]).add(&y.scale(slopes[1])), if is_linear { super::ORDER } else { 1 });
        Self {
            at: sum.at.with_value(by_rule.at.value()).up_to(order),
            over: sum.over.with_value(by_rule.over.value()).up_to(order),
        }
    }
}
