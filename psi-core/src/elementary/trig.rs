//! The sine, cosine and tangent, and the units of angle.

use super::estimate::{Estimate, TINY, U, horner};
use super::lanewise::{One, at_ends};
use super::reduce::Reduced;
use crate::enclosure::loose::above;
use crate::enclosure::{Bounds, Path, Preimage, Truth};
use crate::interval::Interval;
use crate::simd::{Lane, Lanes, Portable};
use crate::taylor::{Growth, Series};
use core::f64::consts::{FRAC_PI_2, PI, TAU};
use psi_macros::{kernel, operation};

/// The float just above 180/π.
const DEGREES: f64 = 57.295_779_513_082_32;
/// The float just below π/180.
const RADIANS: f64 = 0.017_453_292_519_943_295;

/// The sine and cosine of one angle, and its quadrant modulo 8.
#[derive(Clone, Copy)]
pub(super) struct Direction<V: Lane> {
    sin: Bounds<V>,
    cos: Bounds<V>,
    quadrant: V,
}

#[kernel]
impl<V: Lanes> Direction<V> {
    /// For a finite `x`.
    fn new(x: V) -> Self {
        let reduced = Reduced::<V>::new(x);
        let (sin, cos) = Self::near_zero(reduced.r, reduced.low);
        // A right angle more takes (sin, cos) to (cos, -sin).
        let n = Self::modulo(reduced.n, 4.0);
        let (one, two, three) = (V::eq(n, V::splat(1.0)), V::eq(n, V::splat(2.0)), V::eq(n, V::splat(3.0)));
        Self {
            sin: Estimate::<V>::select(one | three, cos, sin).negate_if(two | three).bounds(),
            cos: Estimate::<V>::select(one | three, sin, cos).negate_if(one | two).bounds(),
            quadrant: reduced.quadrant(),
        }
    }

    /// The sine and cosine of r + low, by their Taylor series in z = r² < 0.617.
    ///
    /// sin = r + r·z·S(z) + low·(1 - z/2). The middle term is below |r|z/6. Its S is within a
    /// factor 1 ± 2.2u, and it is rounded five times with the margin: 1.2u|r|z. The terms from r¹⁹
    /// on and the rest of low·cos r add 0.04u|r|z, and the reduction u|r|/256.
    ///
    /// cos = 1 + z·C(z) - r·low. In units of u·z: z gives 0.5, C 0.6, the product and two sums 1.5,
    /// the rest of low·sin r 0.11, the terms from r¹⁸ on 0.04, and the reduction 0.01. That is 2.76.
    ///
    /// Where a margin underflows, the true tail is below the least float, or for the cosine is far
    /// below u, so the least float does as a margin. Only at zero is there none.
    pub(super) fn near_zero(r: V, low: V) -> (Estimate<V>, Estimate<V>) {
        let (z, size) = (r * r, V::abs(r));
        let least = V::min(size, V::splat(TINY));
        let s = horner!(V, z; -1.0 / 6.0, 1.0 / 120.0, -1.0 / 5_040.0, 1.0 / 362_880.0, -1.0 / 39_916_800.0,
            1.0 / 6_227_020_800.0, -1.0 / 1_307_674_368_000.0, 1.0 / 355_687_428_096_000.0);
        let c = horner!(V, z; -1.0 / 2.0, 1.0 / 24.0, -1.0 / 720.0, 1.0 / 40_320.0, -1.0 / 3_628_800.0,
            1.0 / 479_001_600.0, -1.0 / 87_178_291_200.0, 1.0 / 20_922_789_888_000.0);
        let sin = Estimate {
            head: r,
            tail: V::mul_add(r * z, s, low * V::mul_add(z, V::splat(-0.5), V::splat(1.0))),
            margin: V::max(size * V::mul_add(z, V::splat(1.3 * U), V::splat(U / 128.0)), least),
        };
        let cos = Estimate {
            head: V::splat(1.0),
            tail: V::mul_add(z, c, -r * low),
            margin: V::max(z * V::splat(2.8 * U), least),
        };
        (sin, cos)
    }

    /// The whole number `n` modulo a power of two.
    fn modulo(n: V, modulus: f64) -> V {
        V::mul_add(V::floor(n * V::splat(1.0 / modulus)), V::splat(-modulus), n)
    }
}

/// The arc that an interval of angles sweeps on the unit circle.
#[derive(Clone, Copy)]
struct Arc<V: Lane> {
    start: Direction<V>,
    end: Direction<V>,
    /// The quadrant in which it starts, from 0 to 3.
    first: V,
    /// How many multiples of π/2 it passes after its start; from 4 on it has passed every axis.
    axes: V,
}

#[kernel]
impl<V: Lanes> Arc<V> {
    #[outline]
    fn new(x: Bounds<V>) -> Self {
        // An arc shorter than 7 passes at most five axes, so quadrants modulo 8 can count them.
        let (zero, short) = (V::splat(0.0), V::lt(x.neg_lo + x.hi, V::splat(7.0)));
        let start = Direction::<V>::new(V::select(short, -x.neg_lo, zero));
        let end = if V::all(x.is_single()) { start } else { Direction::<V>::new(V::select(short, x.hi, zero)) };
        let axes = V::select(short, Direction::<V>::modulo(end.quadrant - start.quadrant, 8.0), V::splat(4.0));
        Self { start, end, first: Direction::<V>::modulo(start.quadrant, 4.0), axes }
    }

    /// Whether it passes the angle k·π/2, for k from 1 to 4.
    fn passes(&self, k: f64) -> V::Mask {
        let (k, last) = (V::splat(k), self.first + self.axes);
        (V::lt(self.first, k) & V::le(k, last)) | V::le(k + V::splat(4.0), last)
    }

    /// The range of a wave with these values at the ends, which is 1 at the axis `crest` and -1 at `trough`.
    fn wave(&self, start: Bounds<V>, end: Bounds<V>, crest: f64, trough: f64) -> Bounds<V> {
        let one = V::splat(1.0);
        let ends = start.hull(end).within(one);
        Bounds {
            neg_lo: V::select(self.passes(trough), one, ends.neg_lo),
            hi: V::select(self.passes(crest), one, ends.hi),
        }
    }
}

/// The sine.
#[operation(Sin, const)]
impl<V: Lanes> Bounds<V> {
    fn sin(self, _: &mut Path<V>) -> Self {
        self.sin_cos().0
    }

    fn slope(self, _: Self) -> Self {
        self.sin_cos().1
    }

    fn value_and_slope(self, _: &mut Path<V>) -> (Self, Self) {
        self.sin_cos()
    }

    /// The sine is the cosine of a quarter turn less.
    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(self.with_cosine(wanted, Self::true_constant(FRAC_PI_2)))
    }

    fn curvature(self, value: Self) -> Self {
        value.neg()
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.wave(value, x.value().sin_slope(value), -1.0)
    }
}

/// The cosine.
#[operation(Cos, const)]
impl<V: Lanes> Bounds<V> {
    fn cos(self, _: &mut Path<V>) -> Self {
        self.sin_cos().1
    }

    fn slope(self, _: Self) -> Self {
        self.sin_cos().0.neg()
    }

    fn value_and_slope(self, _: &mut Path<V>) -> (Self, Self) {
        let (sin, cos) = self.sin_cos();
        (cos, sin.neg())
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(self.with_cosine(wanted, Self::splat(0.0, 0.0)))
    }

    fn curvature(self, value: Self) -> Self {
        value.neg()
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.wave(value, x.value().cos_slope(value), -1.0)
    }
}

impl Interval {
    /// The sine and the cosine.
    #[must_use]
    pub fn sin_cos(self) -> (Self, Self) {
        (self.sin(), self.cos())
    }
}

/// The tangent. It is the whole line if there is a pole in the interval.
#[operation(Tan, const, interval = sharp_tan)]
impl<V: Lanes> Bounds<V> {
    /// Between two poles the tangent rises, so it lies between the quotients at the ends.
    #[outline]
    fn tan(self, path: &mut Path<V>) -> Self {
        let arc = Arc::<V>::new(self);
        let pole = arc.passes(1.0) | arc.passes(3.0);
        path.require(Truth { may_hold: V::YES, may_fail: pole });
        let (low, high) = (arc.start.sin.quotient(arc.start.cos), arc.end.sin.quotient(arc.end.cos));
        Self::select(pole, Self::entire(), Self { neg_lo: low.neg_lo, hi: high.hi })
    }

    fn slope(self, value: Self) -> Self {
        Self::one().add(value.square())
    }

    /// A pole has no value, so this cuts it away where a Newton step could not.
    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(self.repeating(wanted.atan(&mut Path::<V>::start()), PI))
    }

    fn curvature(self, value: Self) -> Self {
        value.mul(self.tan_slope(value)).scale(V::splat(2.0))
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.tangent(value, x.value().tan_slope(value), 1.0)
    }
}

fn sharp_tan(x: One, path: &mut Path<Portable>) -> One {
    let rule = x.tan(path);
    if path.maybe_undefined { rule } else { rule.meet(at_ends(fpmath::tan, x)) }
}

/// Converts radians to degrees.
#[operation(ToDegrees, const)]
impl<V: Lanes> Bounds<V> {
    fn to_degrees(self, _: &mut Path<V>) -> Self {
        self.mul(self.to_degrees_slope(self))
    }

    fn slope(self, _: Self) -> Self {
        Self::splat(const { DEGREES.next_down() }, DEGREES)
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.scale(value.to_degrees_slope(value)).with_value(value)
    }

    fn growth() -> Growth<V> {
        Growth::Power(Self::splat(1.0, 1.0))
    }
}

/// Converts degrees to radians.
#[operation(ToRadians, const)]
impl<V: Lanes> Bounds<V> {
    fn to_radians(self, _: &mut Path<V>) -> Self {
        self.mul(self.to_radians_slope(self))
    }

    fn slope(self, _: Self) -> Self {
        Self::splat(RADIANS, const { RADIANS.next_up() })
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.scale(value.to_radians_slope(value)).with_value(value)
    }

    fn growth() -> Growth<V> {
        Growth::Power(Self::splat(1.0, 1.0))
    }
}

#[kernel]
impl<V: Lanes> Bounds<V> {
    /// The sine and the cosine, which cost little more than one of them.
    pub(crate) fn sin_cos(self) -> (Self, Self) {
        let arc = Arc::<V>::new(self);
        (arc.wave(arc.start.sin, arc.end.sin, 1.0, 3.0), arc.wave(arc.start.cos, arc.end.cos, 4.0, 2.0))
    }
}

impl<V: Lanes> Bounds<V> {
    /// The points t of `self` at which cos(t - `crest`) may lie in `wanted`.
    #[inline(always)]
    fn with_cosine(self, wanted: Self, crest: Self) -> Preimage<V> {
        let possible = Preimage::of(wanted).within(Self::splat(-1.0, 1.0));
        // acos c = 2·atan √((1 - c)/(1 + c)), which falls with c, as the numerator does while the denominator rises.
        let cosine = possible.bounds().within(V::splat(1.0));
        let (rise, run) = (Self::one().sub(cosine).root(), Self::one().add(cosine).root());
        let angle = Self::angles_between((rise.lo(), run.hi), (rise.hi, run.lo())).scale(V::splat(2.0));
        let (falling, rising) = (self.repeating(crest.add(angle), TAU), self.repeating(crest.sub(angle), TAU));
        falling.union(rising).empty_in(possible.is_empty())
    }

    /// The points of `self` that lie in `piece`, once it is moved by some whole number of periods. The true period
    /// rounds to `period`.
    #[inline(always)]
    pub(super) fn repeating(self, piece: Self, period: f64) -> Preimage<V> {
        let (hi, neg_lo) = (Self::last_copy(self.hi, piece, period), Self::last_copy(self.neg_lo, piece.neg(), period));
        Preimage::of(self).within(Self { neg_lo, hi })
    }

    /// A bound on the end of the last copy of `piece` that starts at or before `end`. It may be NaN for no bound.
    #[inline(always)]
    fn last_copy(end: V, piece: Self, period: f64) -> V {
        // Each product takes a second margin, for its factor: the period and its reciprocal are off by less than ε.
        // So neither the count nor the end is too small.
        let count = V::floor(above(above(above(end + piece.neg_lo) * V::splat(1.0 / period))));
        above(above(above(count * V::splat(period))) + piece.hi)
    }
}
