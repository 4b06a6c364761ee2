//! Powers and roots.

use super::Unary;
use super::estimate::two_to;
use super::lanewise::{One, around, at_ends};
use crate::enclosure::{Bounds, Path, Preimage, Truth};
use crate::interval::Interval;
use crate::round::floor;
use crate::simd::{Lanes, Portable};
use crate::taylor::{Growth, Series};
use psi_macros::{kernel, operation};

/// Up to here `powf` multiplies out a whole exponent, which keeps exact powers exact.
const MULTIPLIED_OUT: f64 = 1024.0;

/// The square root, for x ≥ 0.
#[operation(Sqrt, const)]
impl<V: Lanes> Bounds<V> {
    fn sqrt(self, path: &mut Path<V>) -> Self {
        path.require(Self::splat(0.0, 0.0).le(self));
        self.root()
    }

    fn slope(self, value: Self) -> Self {
        Self::splat(0.5, 0.5).quotient(value)
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        let (zero, roots) = (V::splat(0.0), wanted.at_least(Self::splat(0.0, 0.0)));
        Some(Preimage::of(self).within(roots.square()).empty_in(V::lt(wanted.hi, zero)))
    }

    fn curvature(self, value: Self) -> Self {
        Self::splat(-0.25, -0.25).quotient(self.mul(value))
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.power(Self::splat(0.5, 0.5), value)
    }

    fn growth() -> Growth<V> {
        Growth::Power(Self::splat(0.5, 0.5))
    }
}

/// √(x² + `other`²).
#[operation(Hypot, const, interval = sharp_hypot)]
impl<V: Lanes> Bounds<V> {
    #[outline]
    fn hypot(self, other: Self, _: &mut Path<V>) -> Self {
        let (x, y) = (Self::new(self.mig(), self.mag()), Self::new(other.mig(), other.mag()));
        // The length is between the longer side and the sum, which keeps it exact on an axis.
        let longer = Self { neg_lo: V::min(x.neg_lo, y.neg_lo), hi: V::max(x.hi, y.hi) };
        let (extreme_lo, scale_lo) = Self::scale_for_squaring(-longer.neg_lo);
        let (extreme_hi, scale_hi) = Self::scale_for_squaring(longer.hi);
        let extreme = V::any(extreme_lo | extreme_hi);
        let (mut a, mut b) = (x, y);
        if extreme {
            (a, b) = (x.ends_times(scale_lo, scale_hi), y.ends_times(scale_lo, scale_hi));
        }
        // Scaled apart, the ends may be out of order, so each is squared on its own.
        let mut length = a.ends_times(-a.neg_lo, a.hi).add(b.ends_times(-b.neg_lo, b.hi)).root();
        if extreme {
            length = length.ends_times(V::splat(1.0) / scale_lo, V::splat(1.0) / scale_hi);
        }
        length.meet(Self { neg_lo: longer.neg_lo, hi: V::add_up(x.hi, y.hi) })
    }

    fn slopes(self, other: Self, value: Self) -> [Self; 2] {
        let unit = Self::splat(-1.0, 1.0);
        [unit.meet(self.quotient(value)), unit.meet(other.quotient(value))]
    }

    fn reverse(self, other: Self, wanted: Self) -> Option<[Preimage<V>; 2]> {
        let square = wanted.at_least(Self::splat(0.0, 0.0)).square();
        let x = self.with_power(2, square.sub(other.square())).empty_in(V::lt(wanted.hi, V::splat(0.0)));
        Some([x, other.with_power(2, square.sub(self.square()))])
    }

    fn taylor(x: &Series<V>, y: &Series<V>, value: Self) -> Series<V> {
        x.square().add(&y.square()).power(Self::splat(0.5, 0.5), value)
    }

    fn growth() -> Growth<V> {
        Growth::Power(Self::splat(1.0, 1.0))
    }
}

fn sharp_hypot(x: One, y: One, path: &mut Path<Portable>) -> One {
    let (near, far) = (fpmath::hypot(x.mig().0, y.mig().0), fpmath::hypot(x.mag().0, y.mag().0));
    x.hypot(y, path).meet(around(near).hull(around(far)))
}

/// x to a real power. As for `f64`, a negative x takes only whole exponents, and 0⁰ is 1.
#[operation(Powf, const, interval = sharp_powf)]
impl<V: Lanes> Bounds<V> {
    /// xʸ is defined for x > 0, for x = 0 and y >= 0 with 0⁰ = 1, and for x < 0 and whole y.
    fn powf(self, exponent: Self, path: &mut Path<V>) -> Self {
        let zero = V::splat(0.0);
        let (negative, at_zero) = (V::lt(zero, self.neg_lo), self.holds_zero());
        let any_whole = V::le(exponent.lo(), V::floor(exponent.hi));
        path.require(Truth {
            may_hold: V::lt(zero, self.hi) | (at_zero & V::le(zero, exponent.hi)) | (negative & any_whole),
            may_fail: (at_zero & V::lt(zero, exponent.neg_lo)) | (negative & !(any_whole & exponent.is_single())),
        });
        path.may_jump(at_zero & exponent.holds_zero() & !exponent.is_single());
        self.real_power(exponent)
    }

    fn slopes(self, y: Self, value: Self) -> [Self; 2] {
        [y.mul(self.real_power(y.sub(Self::one()))), value.mul(self.ln_of_positive())]
    }

    /// The hull of what is left with a positive base, a base of zero and a negative one.
    fn reverse(self, y: Self, wanted: Self) -> Option<[Preimage<V>; 2]> {
        let (zero, one) = (V::splat(0.0), Self::one());
        let gives_zero = wanted.holds_zero() & V::lt(zero, y.hi);
        let gives_one = wanted.eq(one).may_hold & y.holds_zero();
        let not_at_zero = !(self.holds_zero() & (gives_zero | gives_one));
        let of_zero = Preimage::of(y).within(Self::new(zero, V::select(gives_zero, y.hi, zero)));
        let [base, exponent] = self.positive_powers_in(y, wanted);
        let base = base.union(Preimage::of(Self::point(zero)).empty_in(not_at_zero));
        let exponent = exponent.union(of_zero.empty_in(not_at_zero));

        let whole = y.whole_numbers();
        let no_left = V::le(self.neg_lo, zero) | whole.is_empty();
        if V::all(no_left) {
            return Some([base, exponent]);
        }
        // A negative base takes only the whole exponents, and the odd ones negate the power.
        let (whole, either_sign) = (whole.bounds(), Self::new(wanted.mig(), wanted.mag()));
        let odd = V::lt(V::floor(whole.hi * V::splat(0.5)), whole.hi * V::splat(0.5));
        let size = Self::select(whole.is_single(), Self::select(odd, wanted.neg(), wanted), either_sign);
        let [left, of_left] = self.neg().positive_powers_in(whole, size);
        Some([base.union(left.neg().empty_in(no_left)), exponent.union(of_left.empty_in(no_left))])
    }

    fn taylor(x: &Series<V>, y: &Series<V>, value: Self) -> Series<V> {
        let (base, exponent) = (x.value(), y.value());
        let n = Self::first_lane(V::YES, exponent.hi);
        if y.is_constant() && (n as u16) as f64 == n && V::all(exponent.is_single() & V::eq(exponent.hi, V::splat(n))) {
            x.natural_power(n as u32).with_value(value)
        } else if y.is_constant() {
            x.power(exponent, value)
        } else if V::all(V::lt(base.neg_lo, V::splat(0.0))) {
            y.mul(&x.logarithm(base.ln_of_positive())).exponential(value)
        } else {
            Series::<V>::rough(value)
        }
    }

    fn growth() -> Growth<V> {
        Growth::PowerOfSecond
    }
}

fn sharp_powf(x: One, y: One, path: &mut Path<Portable>) -> One {
    x.powf(y, path).meet(powers(x, y))
}

/// Encloses xʸ by `fpmath`.
fn powers(x: One, y: One) -> One {
    // For x >= 0 the power is monotone in each argument, so its extremes are at corners.
    let corners = |x: One, y: One| {
        let x = One::splat(x.lo().0.max(0.0).abs(), x.hi.0.abs());
        let along = |y: f64| at_ends(|x| fpmath::pow(x, y), x);
        if y.is_single() { along(y.hi.0) } else { along(y.lo().0).hull(along(y.hi.0)) }
    };
    let (first, last) = (-floor(y.neg_lo.0), floor(y.hi.0));
    if x.lo().0 >= 0.0 || first > last {
        return corners(x, y);
    }
    let size = corners(x.neg(), One::splat(first, last));
    let from_left = match (first == last, last % 2.0 == 0.0) {
        (true, true) => size,
        (true, false) => size.neg(),
        (false, _) => size.hull(size.neg()),
    };
    // Zero counts on the right only if it has a power.
    if x.hi.0 > 0.0 || (x.hi.0 == 0.0 && y.hi.0 >= 0.0) { from_left.hull(corners(x, y)) } else { from_left }
}

/// A whole power. Its marker holds the exponent, so it is written out without `#[operation]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Powi(pub i32);

#[kernel]
impl<V: Lanes> Bounds<V> {
    pub(crate) fn powi(self, n: i32, path: &mut Path<V>) -> Self {
        // The reciprocal comes last, so that an even power of an interval around zero stays positive.
        if n < 0 {
            path.require(self.is_nonzero());
            self.natural_power(n.unsigned_abs()).inverse()
        } else {
            self.natural_power(n.unsigned_abs())
        }
    }

    pub(crate) fn powi_slope(self, n: i32, value: Self) -> Self {
        let lower = if n > 0 { self.natural_power(n.unsigned_abs() - 1) } else { value.quotient(self) };
        lower.scale(V::splat(n as f64))
    }

    pub(crate) fn powi_taylor(x: &Series<V>, n: i32, value: Self) -> Series<V> {
        if n < 0 {
            x.power(Self::splat(n as f64, n as f64), value)
        } else {
            x.natural_power(n as u32).with_value(value)
        }
    }
}

impl Unary for Powi {
    #[inline(always)]
    fn value<V: Lanes>(self, x: Bounds<V>, path: &mut Path<V>) -> Bounds<V> {
        x.powi(self.0, path)
    }

    #[inline(always)]
    fn slope<V: Lanes>(self, x: Bounds<V>, value: Bounds<V>) -> Bounds<V> {
        x.powi_slope(self.0, value)
    }

    #[inline(always)]
    fn taylor<V: Lanes>(self, x: &Series<V>, value: Bounds<V>) -> Series<V> {
        Bounds::<V>::powi_taylor(x, self.0, value)
    }

    #[inline(always)]
    fn growth<V: Lanes>(self) -> Growth<V> {
        Growth::Power(Bounds::<V>::splat(self.0.into(), self.0.into()))
    }

    #[inline(always)]
    fn reverse<V: Lanes>(self, x: Bounds<V>, wanted: Bounds<V>) -> Option<Preimage<V>> {
        let (n, one) = (self.0.unsigned_abs(), Bounds::<V>::one());
        Some(match self.0 {
            0 => Preimage::of(x).empty_in(Preimage::of(wanted).within(one).is_empty()),
            1.. => x.with_power(n, wanted),
            ..0 => {
                let power = x.natural_power(n).mul_reverse(wanted, one);
                x.with_power(n, power.bounds()).empty_in(power.is_empty())
            }
        })
    }

    #[inline(always)]
    fn curvature<V: Lanes>(self, x: Bounds<V>, value: Bounds<V>) -> Bounds<V> {
        let lower = if self.0 >= 2 { x.natural_power(self.0.unsigned_abs() - 2) } else { value.quotient(x.square()) };
        lower.scale(V::splat(f64::from(self.0))).scale(V::splat(f64::from(self.0) - 1.0))
    }

    /// The curvature says little on a wide interval, so this also bounds g(t) = tⁿ - rate·t at its turning points.
    #[inline(always)]
    fn deviation<V: Lanes>(self, x: Bounds<V>, value: Bounds<V>, rate: V, at_ends: Bounds<V>) -> Bounds<V> {
        let by_curvature = x.sagging(at_ends, self.curvature(x, value));
        if self.0 < 3 || V::all(V::lt(x.rough_width(), x.mig() * V::splat(0.25))) {
            return by_curvature;
        }
        // A turning point has tⁿ⁻¹ = rate/n, so there g(t) = t·(rate/n - rate).
        let rate = Bounds::<V>::point(rate);
        let power = rate.quotient(Bounds::<V>::point(V::splat(f64::from(self.0))));
        let turning = x.with_power(self.0.unsigned_abs() - 1, power);
        let inside = at_ends.hull(turning.bounds().mul(power.sub(rate)));
        by_curvature.meet(Bounds::<V>::select(turning.is_empty(), at_ends, inside))
    }
}

impl<V: Lanes> Bounds<V> {
    /// The points of `self` whose power `n >= 1` lies in `wanted`.
    #[inline(always)]
    pub(crate) fn with_power(self, n: u32, wanted: Self) -> Preimage<V> {
        let zero = V::splat(0.0);
        if n == 1 {
            return Preimage::of(self).within(wanted);
        } else if n & 1 == 0 {
            let size = if n == 2 { wanted.root() } else { wanted.at_least(Self::splat(0.0, 0.0)).nth_root(n) };
            return self.with_magnitude(size).empty_in(V::lt(wanted.hi, zero));
        }
        // An odd root rises and keeps the sign. So each end of the result is a root of the magnitude of that end,
        // and the greater magnitude is the one whose root rounds up, unless the ends have different signs.
        let (below, beyond) = (V::abs(wanted.neg_lo), V::abs(wanted.hi));
        let both_signs = V::lt(zero, wanted.neg_lo) & V::lt(zero, wanted.hi);
        let size = Self::new(V::min(V::min(below, beyond), V::splat(f64::MAX)), V::max(below, beyond)).nth_root(n);
        let mut roots = Self::select(V::le(wanted.hi, zero), size.neg(), size);
        if V::any(both_signs) {
            let lesser = Self::new(zero, V::min(below, beyond)).nth_root(n).hi;
            let leans_up = V::le(below, beyond);
            let across =
                Self { neg_lo: V::select(leans_up, lesser, size.hi), hi: V::select(leans_up, size.hi, lesser) };
            roots = Self::select(both_signs, across, roots);
        }
        Preimage::of(self).within(roots)
    }

    /// The positive points x of `self`, and the points of `y`, for which xʸ lies in `wanted`: y·ln x is its logarithm.
    #[inline(always)]
    fn positive_powers_in(self, y: Self, wanted: Self) -> [Preimage<V>; 2] {
        let ln_wanted = wanted.ln_of_positive();
        let ln_x = self.ln_of_positive().mul_reverse(y, ln_wanted);
        let y = y.mul_reverse(ln_x.bounds(), ln_wanted);
        let x = Preimage::of(self).within(ln_x.bounds().exp(&mut Path::<V>::start()));
        let none = V::le(V::min(self.hi, wanted.hi), V::splat(0.0)) | ln_x.is_empty() | y.is_empty();
        [x.empty_in(none), y.empty_in(none)]
    }

    /// The `n`th roots of an interval of numbers that are not negative.
    #[inline(always)]
    fn nth_root(self, n: u32) -> Self {
        self.power_of_non_negative(Self::point(V::splat(f64::from(n))).inverse())
    }
}

impl Interval {
    /// x to a whole power, for x ≠ 0 if `n` is negative. 0⁰ is 1.
    #[must_use]
    pub fn powi(self, n: i32) -> Self {
        Self::apply([self], |[x], path| {
            // These powers round once, so the rule is already the tightest.
            let rule = x.powi(n, path);
            if (-1..=2).contains(&n) { rule } else { rule.meet(powers(x, One::splat(n.into(), n.into()))) }
        })
    }
}

#[kernel]
impl<V: Lanes> Bounds<V> {
    /// The square roots of the points that have one.
    #[outline]
    pub(super) fn root(self) -> Self {
        let zero = V::splat(0.0);
        Self::new(V::sqrt_down(V::max(self.lo(), zero)), V::sqrt_up(V::max(self.hi, zero)))
    }

    /// Whether the square of `size` is near the end of the range, and a power of two that brings it back.
    fn scale_for_squaring(size: V) -> (V::Mask, V) {
        let (small, large) = (V::lt(V::splat(0.0), size) & V::lt(size, V::splat(1e-140)), V::lt(V::splat(1e140), size));
        let scale = V::select(large, V::splat(const { two_to(-600) }), V::splat(1.0));
        (small | large, V::select(small, V::splat(const { two_to(600) }), scale))
    }

    /// Each end times its own non-negative factor.
    fn ends_times(self, for_lo: V, for_hi: V) -> Self {
        Self { neg_lo: V::mul_up(self.neg_lo, for_lo), hi: V::mul_up(self.hi, for_hi) }
    }

    #[outline]
    pub(super) fn natural_power(self, n: u32) -> Self {
        if n == 0 {
            Self::one()
        } else if n & 1 == 0 {
            Self { neg_lo: Self::signed_power_up(-self.mig(), n), hi: Self::signed_power_up(self.mag(), n) }
        } else {
            Self { neg_lo: Self::signed_power_up(self.neg_lo, n), hi: Self::signed_power_up(self.hi, n) }
        }
    }

    /// sign(x)·|x|ⁿ rounded up, for n >= 1. The running power keeps the sign of x, so rounding it up
    /// moves its magnitude the same way at every step, and each step is monotone in that magnitude.
    fn signed_power_up(x: V, n: u32) -> V {
        let (mut power, mut bit) = (x, n.ilog2());
        while bit > 0 {
            bit -= 1;
            power = V::mul_up(power, V::abs(power));
            if n >> bit & 1 == 1 {
                power = V::mul_up(power, V::abs(x));
            }
        }
        power
    }

    /// The values of xʸ where it is defined.
    #[outline]
    fn real_power(self, y: Self) -> Self {
        let small_whole = y.is_single() & V::eq(V::floor(y.hi), y.hi) & V::le(y.mag(), V::splat(MULTIPLIED_OUT));
        let mut power = if V::all(small_whole) { self } else { self.power_by_logarithm(y) };
        // One round for each distinct exponent. Usually all lanes have the same.
        let mut pending = small_whole;
        while V::any(pending) {
            let n = Self::first_lane(pending, y.hi);
            let done = pending & V::eq(y.hi, V::splat(n));
            power = Self::select(done, self.powi(n as i32, &mut Path::<V>::start()), power);
            pending = pending & !done;
        }
        power
    }

    fn power_by_logarithm(self, y: Self) -> Self {
        let zero = V::splat(0.0);
        let from_right = self.power_of_non_negative(y);
        let (first, last) = (-V::floor(y.neg_lo), V::floor(y.hi));
        let has_left = V::lt(zero, self.neg_lo) & V::le(first, last);
        if !V::any(has_left) {
            return from_right;
        }
        // A negative base takes only the whole exponents, and the odd ones negate the power.
        let whole = Self::select(has_left, Self::new(first, last), y);
        let size = self.neg().power_of_non_negative(whole);
        let odd = V::lt(V::floor(last * V::splat(0.5)), last * V::splat(0.5));
        let from_left = Self::select(whole.is_single(), Self::select(odd, size.neg(), size), size.hull(size.neg()));
        let has_right = V::lt(zero, self.hi) | (V::eq(self.hi, zero) & V::le(zero, y.hi));
        let both = Self::select(has_right, from_left.hull(from_right), from_left);
        Self::select(has_left, both, from_right)
    }

    /// exp(y·ln x) on the points x >= 0. At zero the logarithm is -∞, and its product with 0 is 0.
    #[outline]
    fn power_of_non_negative(self, y: Self) -> Self {
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        let power = y.mul(self.ln_of_positive()).exp(&mut Path::<V>::start());
        let of_zero = Self::new(V::select(V::lt(zero, y.hi), zero, one), V::select(V::le(zero, y.neg_lo), one, zero));
        Self::select(V::le(self.hi, zero), of_zero, power)
    }
}

impl<V: Lanes> Bounds<V> {
    /// `x` in the first of `lanes`.
    #[inline(always)]
    fn first_lane(lanes: V::Mask, x: V) -> f64 {
        V::to_array(x)[V::bits(lanes).trailing_zeros() as usize]
    }
}

impl Bounds<f64> {
    const fn first_lane(_: bool, x: f64) -> f64 {
        x
    }
}
