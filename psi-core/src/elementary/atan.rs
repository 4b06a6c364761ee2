//! The angle of a point.
//!
//! Zero has no sign here: the negative x axis is at +π, and the origin at 0.

use super::estimate::{Estimate, TINY, U, horner, two_to};
use crate::enclosure::{Bounds, Path, Preimage};
use crate::simd::Lanes;
use crate::taylor::Series;
use core::f64::consts::{FRAC_PI_2, PI};
use psi_macros::{kernel, operation};

/// π/4 as a multiple of 2⁻⁴⁰, so that a few such heads add exactly, and the rest to within 2⁻⁹³.
pub(super) const ATAN_ONE: (f64, f64) = (863_554_413_089.0 * two_to(-40), 3.721_773_740_243_311_6e-13);
/// The same for atan ½.
pub(super) const ATAN_HALF: (f64, f64) = (509_785_937_286.0 * two_to(-40), 8.428_485_079_216_406e-13);

/// The arctangent.
#[operation(Atan, const)]
impl<V: Lanes> Bounds<V> {
    fn atan(self, _: &mut Path<V>) -> Self {
        Self::angles_between((-self.neg_lo, V::splat(1.0)), (self.hi, V::splat(1.0)))
    }

    fn slope(self, _: Self) -> Self {
        Self::one().add(self.square()).inverse()
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        // The float lies just below π/2. An end beyond it limits nothing on its own side, and on the other side it
        // limits at least as much as that float does.
        let (edge, infinity) = (V::splat(FRAC_PI_2), V::splat(f64::INFINITY));
        let angles = Self { neg_lo: V::max(wanted.neg_lo, -edge), hi: V::max(wanted.hi, -edge) }.within(edge);
        let tangents = angles.tan(&mut Path::<V>::start());
        Some(Preimage::of(self).within(Self {
            neg_lo: V::select(V::lt(edge, wanted.neg_lo), infinity, tangents.neg_lo),
            hi: V::select(V::lt(edge, wanted.hi), infinity, tangents.hi),
        }))
    }

    fn curvature(self, value: Self) -> Self {
        self.mul(self.atan_slope(value).square()).scale(V::splat(-2.0))
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.integral(value, &x.quadratic(1.0, 1.0).reciprocal())
    }
}

/// The angle of the point (`x`, `self`), from -π to π. The negative x axis is at π, and the origin at 0.
#[operation(Atan2, const)]
impl<V: Lanes> Bounds<V> {
    fn atan2(self, x: Self, path: &mut Path<V>) -> Self {
        let (y, zero) = (self, V::splat(0.0));
        let (some_below, all_below) = (V::lt(zero, y.neg_lo), V::lt(y.hi, zero));
        let cut = some_below & !all_below & V::lt(zero, x.neg_lo);
        path.may_jump(cut | (x.holds_zero() & y.holds_zero()));
        // Away from the cut, the angle rises with x below the x axis and falls with x above it. It
        // rises with y to the right of the y axis and falls with y to the left. That picks two
        // corners, and neither has two infinite coordinates.
        let (x_low, x_high) = (V::select(some_below, x.lo(), x.hi), V::select(all_below, x.hi, x.lo()));
        let (y_low, y_high) =
            (V::select(V::lt(x_low, zero), y.hi, y.lo()), V::select(V::lt(x_high, zero), y.lo(), y.hi));
        let whole = Self::splat(const { -PI.next_up() }, const { PI.next_up() });
        Self::select(cut, whole, Self::angles_between((y_low, x_low), (y_high, x_high)))
    }

    fn slopes(self, x: Self, _: Self) -> [Self; 2] {
        let radius_squared = self.square().add(x.square());
        [x.quotient(radius_squared), self.neg().quotient(radius_squared)]
    }

    /// The angle changes by (x·y′ - y·x′)/(x² + y²).
    fn taylor(y: &Series<V>, x: &Series<V>, value: Self) -> Series<V> {
        let inverse = x.square().add(&y.square()).reciprocal();
        y.integral(value, &x.mul(&inverse)).add(&x.integral(value, &y.mul(&inverse)).neg()).with_value(value)
    }
}

#[kernel]
impl<V: Lanes> Bounds<V> {
    /// From the angle of one point (y, x) to that of another.
    #[outline]
    pub(super) fn angles_between(from: (V, V), to: (V, V)) -> Self {
        let low = Self::angle(from.0, from.1);
        let high = if V::all(V::eq(from.0, to.0) & V::eq(from.1, to.1)) { low } else { Self::angle(to.0, to.1) };
        // An angle has the sign of y, however small it is.
        let (zero, infinity) = (V::splat(0.0), V::splat(f64::INFINITY));
        Self {
            neg_lo: V::min(low.negated_up(), V::select(V::lt(from.0, zero), infinity, zero)),
            hi: V::min(high.up(), V::select(V::lt(to.0, zero), zero, infinity)),
        }
    }

    /// atan2(y, x), where at most one is infinite.
    ///
    /// Symmetry leaves atan(a/b) with 0 <= a <= b. That is atan c + atan t, for c = 0, ½ or 1 and
    /// t = (a - cb)/(b + ca), whose numerator is exact (Sterbenz). Then |t| <= 0.3, and
    /// atan t = t + t·z·P(z) with z = t². The error in units of u|t| is at most:
    ///
    /// | source | bound |
    /// |---|---|
    /// | the division | 1.00 |
    /// | the denominator, unless c = 0 | 1.00 |
    /// | t·z·P < 0.03t, whose P is within a factor 1 ± 2.2u, and which is rounded five times | 0.22 |
    /// | the terms from t³¹ on | 0.07 |
    ///
    /// The margins are 1.4 and 2.4. The rest of the tail is below 2⁻³⁷, and errs by less than 2⁻⁸⁵
    /// times the head. Where the margin underflows, the least float covers the division.
    pub(super) fn angle(y: V, x: V) -> Estimate<V> {
        let (zero, half, one) = (V::splat(0.0), V::splat(0.5), V::splat(1.0));
        let (steep, left) = (V::lt(V::abs(x), V::abs(y)), V::lt(x, zero));
        let (a, b) = (V::min(V::abs(x), V::abs(y)), V::max(V::abs(x), V::abs(y)));
        let ratio = a / V::max(b, V::splat(TINY));
        let (near, far) = (V::le(ratio, V::splat(0.3)), V::lt(V::splat(0.72), ratio));
        // Scaled, comparable a and b can be halved exactly and added without overflow.
        let (c, scale) = (V::select(far, one, half), V::select(V::lt(one, b), V::splat(0.25), V::splat(4.0)));
        let (p, q) = (a * scale, b * scale);
        let t = V::select(near, ratio, V::mul_add(-c, q, p) / V::mul_add(c, p, q));
        let base_head = V::select(near, zero, V::select(far, V::splat(ATAN_ONE.0), V::splat(ATAN_HALF.0)));
        let base_tail = V::select(near, zero, V::select(far, V::splat(ATAN_ONE.1), V::splat(ATAN_HALF.1)));

        // The four octants above the x axis: θ, π/2 - θ, π/2 + θ and π - θ.
        let eighths = V::select(steep, V::splat(2.0), V::select(left, V::splat(4.0), zero));
        let sign = V::select((steep & !left) | (left & !steep), -one, one);
        let base_head = V::mul_add(eighths, V::splat(ATAN_ONE.0), sign * base_head);
        let base_tail = V::mul_add(eighths, V::splat(ATAN_ONE.1), sign * base_tail);
        let (t, z) = (sign * t, t * t);
        let series = horner!(V, z; -1.0 / 3.0, 1.0 / 5.0, -1.0 / 7.0, 1.0 / 9.0, -1.0 / 11.0, 1.0 / 13.0, -1.0 / 15.0,
            1.0 / 17.0, -1.0 / 19.0, 1.0 / 21.0, -1.0 / 23.0, 1.0 / 25.0, -1.0 / 27.0, 1.0 / 29.0);
        // The base is 0 or larger than t, so what the sum loses is recovered exactly.
        let head = base_head + t;
        let margin = V::abs(t) * V::select(near, V::splat(1.4 * U), V::splat(2.4 * U));
        let margin = V::mul_add(base_head, V::splat(const { two_to(-80) }), margin);
        let angle = Estimate {
            head,
            tail: V::mul_add(t * z, series, ((base_head - head) + t) + base_tail),
            margin: V::max(margin, V::min(a, V::splat(TINY))),
        };
        angle.negate_if(V::lt(y, zero))
    }
}
