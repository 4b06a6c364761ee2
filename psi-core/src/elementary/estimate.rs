//! What our own kernels share: a result in two parts with its error, and polynomials.
//!
//! Errors are counted in units of [`U`]. Each count holds whether `mul_add` is fused or not, as it
//! assumes a rounding after every product. No lane's result depends on the other lanes.

use crate::enclosure::Bounds;
use crate::simd::{Lane, Lanes};
use psi_macros::kernel;

/// The unit round-off u = 2⁻⁵³: a normal result rounded to nearest is within a factor 1 ± u.
pub(super) const U: f64 = f64::EPSILON / 2.0;
/// The least positive float.
pub(super) const TINY: f64 = 5e-324;
/// Adding and removing this rounds a number below 2⁵¹ to an integer.
pub(super) const ROUNDER: f64 = 6_755_399_441_055_744.0;

/// 2ⁿ, for a normal result.
pub(super) const fn two_to(n: i32) -> f64 {
    crate::round::pow2(n as f64)
}

/// c₀ + x(c₁ + x(c₂ + ...)), unrolled. Inside `#[kernel]` the first argument is `V`, which becomes `f64`.
macro_rules! horner {
    (f64, $x:ident; $c:expr) => { const { $c } };
    (f64, $x:ident; $c:expr, $($rest:expr),+) => { horner!(f64, $x; $($rest),+) * $x + const { $c } };
    ($V:ident, $x:ident; $c:expr) => { $V::splat($c) };
    ($V:ident, $x:ident; $c:expr, $($rest:expr),+) => { $V::mul_add(horner!($V, $x; $($rest),+), $x, $V::splat($c)) };
}
pub(super) use horner;

/// A real that is within `margin` of `head + tail`, even after `tail ± margin` has been rounded.
#[derive(Clone, Copy)]
pub(super) struct Estimate<V: Lane> {
    pub(super) head: V,
    pub(super) tail: V,
    pub(super) margin: V,
}

#[kernel]
impl<V: Lanes> Estimate<V> {
    pub(super) fn up(self) -> V {
        V::add_up(self.head, self.tail + self.margin)
    }

    /// An upper bound on the negation.
    pub(super) fn negated_up(self) -> V {
        V::add_up(-self.head, self.margin - self.tail)
    }

    pub(super) fn bounds(self) -> Bounds<V> {
        Bounds { neg_lo: self.negated_up(), hi: self.up() }
    }

    pub(super) fn negate_if(self, mask: V::Mask) -> Self {
        Self { head: V::select(mask, -self.head, self.head), tail: V::select(mask, -self.tail, self.tail), ..self }
    }

    pub(super) fn select(mask: V::Mask, a: Self, b: Self) -> Self {
        Self {
            head: V::select(mask, a.head, b.head),
            tail: V::select(mask, a.tail, b.tail),
            margin: V::select(mask, a.margin, b.margin),
        }
    }
}

/// Small steps that many rules share.
#[kernel]
impl<V: Lanes> Bounds<V> {
    pub(crate) fn one() -> Self {
        Self::splat(1.0, 1.0)
    }

    /// The hull of the reciprocals of the non-zero points.
    pub(crate) fn inverse(self) -> Self {
        Self::one().quotient(self)
    }

    pub(crate) fn is_single(self) -> V::Mask {
        V::eq(-self.neg_lo, self.hi)
    }

    pub(crate) fn holds_zero(self) -> V::Mask {
        V::le(V::splat(0.0), V::min(self.neg_lo, self.hi))
    }

    /// The intersection with [-limit, limit], which it must meet.
    pub(super) fn within(self, limit: V) -> Self {
        Self { neg_lo: V::min(self.neg_lo, limit), hi: V::min(self.hi, limit) }
    }
}
