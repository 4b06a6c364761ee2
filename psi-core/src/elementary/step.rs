//! Functions that jump: signs, rounding to integers, and remainders.

use super::lanewise::One;
use crate::interval::Interval;
use crate::interval::ops::operators;

use crate::enclosure::{Bounds, Path, Preimage};
use crate::simd::{Lanes, Portable};
use crate::taylor::Growth;
use psi_macros::{kernel, operation};

/// From 2⁵² on every float is an integer.
const ALL_WHOLE: f64 = 4_503_599_627_370_496.0;

/// The sign. Zero has both 1 and -1, as `f64` has two zeros.
#[operation(Signum, const)]
impl<V: Lanes> Bounds<V> {
    fn signum(self, path: &mut Path<V>) -> Self {
        self.signs().stepped(2.0, path)
    }

    fn slope(self, _: Self) -> Self {
        Self::splat(0.0, 0.0)
    }

    /// Zero stays with either sign.
    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        let (zero, one) = (V::splat(0.0), Self::one());
        let (negative, positive) = (wanted.eq(one.neg()).may_hold, wanted.eq(one).may_hold);
        let limits = Self { neg_lo: V::select(negative, self.neg_lo, zero), hi: V::select(positive, self.hi, zero) };
        Some(Preimage::of(self).within(limits).empty_in(!(negative | positive)))
    }

    fn growth() -> Growth<V> {
        Growth::Power(Self::splat(0.0, 0.0))
    }
}

/// The magnitude of x with the sign of `sign`. Zero has both signs.
#[operation(Copysign, const)]
impl<V: Lanes> Bounds<V> {
    fn copysign(self, sign: Self, path: &mut Path<V>) -> Self {
        self.abs(path).mul(sign.signum(path))
    }

    fn slopes(self, sign: Self, value: Self) -> [Self; 2] {
        [self.abs_slope(value).mul(sign.signs()), Self::splat(0.0, 0.0)]
    }

    /// A result of zero says nothing about the sign.
    fn reverse(self, sign: Self, wanted: Self) -> Option<[Preimage<V>; 2]> {
        Some([self.with_magnitude(Self::new(wanted.mig(), wanted.mag())), sign.signum_reverse(wanted.signs())?])
    }
}

/// Rounds down to an integer.
#[operation(Floor, const, whole)]
impl<V: Lanes> Bounds<V> {
    fn floor(self, path: &mut Path<V>) -> Self {
        self.floors().stepped(1.0, path)
    }

    fn slope(self, _: Self) -> Self {
        Self::splat(0.0, 0.0)
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(self.rounding_into(wanted, Self::splat(0.0, 1.0)))
    }
}

/// Rounds up to an integer.
#[operation(Ceil, const, whole)]
impl<V: Lanes> Bounds<V> {
    fn ceil(self, path: &mut Path<V>) -> Self {
        self.neg().floor(path).neg()
    }

    fn slope(self, _: Self) -> Self {
        Self::splat(0.0, 0.0)
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(self.rounding_into(wanted, Self::splat(-1.0, 0.0)))
    }
}

/// Rounds towards zero to an integer.
#[operation(Trunc, const, whole)]
impl<V: Lanes> Bounds<V> {
    fn trunc(self, path: &mut Path<V>) -> Self {
        self.truncations().stepped(1.0, path)
    }

    fn slope(self, _: Self) -> Self {
        Self::splat(0.0, 0.0)
    }

    /// An integer comes from the side that is away from zero, and zero from both.
    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        let (below, beyond) = (V::le(zero, wanted.neg_lo), V::le(zero, wanted.hi));
        Some(self.rounding_into(wanted, Self { neg_lo: V::select(below, one, zero), hi: V::select(beyond, one, zero) }))
    }
}

/// Rounds to the nearest integer, and halves away from zero.
#[operation(Round, const, whole)]
impl<V: Lanes> Bounds<V> {
    fn round(self, path: &mut Path<V>) -> Self {
        self.odd(Self::half_up(V::abs(self.neg_lo)), Self::half_up(V::abs(self.hi))).stepped(1.0, path)
    }

    fn slope(self, _: Self) -> Self {
        Self::splat(0.0, 0.0)
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(self.rounding_into(wanted, Self::splat(-0.5, 0.5)))
    }
}

/// Rounds to the nearest integer, and halves to the even one.
#[operation(RoundTiesEven, const, whole)]
impl<V: Lanes> Bounds<V> {
    fn round_ties_even(self, path: &mut Path<V>) -> Self {
        self.odd(Self::half_even(V::abs(self.neg_lo)), Self::half_even(V::abs(self.hi))).stepped(1.0, path)
    }

    fn slope(self, _: Self) -> Self {
        Self::splat(0.0, 0.0)
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(self.rounding_into(wanted, Self::splat(-0.5, 0.5)))
    }
}

/// The part after the point, x - trunc(x).
#[operation(Fract, const)]
impl<V: Lanes> Bounds<V> {
    fn fract(self, path: &mut Path<V>) -> Self {
        let whole = self.trunc(path);
        Self::select(whole.is_single(), self.sub(whole), self.any_remainder(V::splat(1.0)))
    }

    fn slope(self, _: Self) -> Self {
        Self::one()
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(self.repeating(wanted, 1.0))
    }
}

/// The remainder `x % divisor`, for `divisor` ≠ 0.
#[operation(Rem, const, no_interval_method)]
impl<V: Lanes> Bounds<V> {
    /// x % y = x - trunc(x/|y|)·|y|
    #[outline]
    fn rem(self, divisor: Self, path: &mut Path<V>) -> Self {
        let size = divisor.abs(path);
        let count = self.div(size, path).trunc(path);
        self.any_remainder(size.hi).meet(self.sub(count.mul(size)))
    }

    fn slopes(self, divisor: Self, _: Self) -> [Self; 2] {
        [Self::one(), self.quotient(divisor).truncations().neg()]
    }
}

operators! {
    Rem::rem, RemAssign::rem_assign = |[x, y], path| float_remainder(x, y).unwrap_or_else(|| x.rem(y, path));
}

/// `x % y` for two floats. It is a float too, however large their quotient is.
fn float_remainder(x: One, y: One) -> Option<One> {
    (x.is_single() && y.is_single() && y.hi.0 != 0.0).then(|| One::point(Portable(x.hi.0 % y.hi.0)))
}

/// The least non-negative remainder, for `divisor` ≠ 0.
#[operation(RemEuclid, const, interval = sharp_rem_euclid)]
impl<V: Lanes> Bounds<V> {
    /// x - ⌊x/|y|⌋·|y|, which lies between 0 and |y|, and does not exceed an x that is positive.
    #[outline]
    fn rem_euclid(self, divisor: Self, path: &mut Path<V>) -> Self {
        let (zero, size) = (V::splat(0.0), divisor.abs(path));
        let count = self.div(size, path).floor(path);
        let most = V::select(V::lt(zero, self.neg_lo), size.hi, V::min(size.hi, self.hi));
        Self::new(zero, most).meet(self.sub(count.mul(size)))
    }

    fn slopes(self, divisor: Self, _: Self) -> [Self; 2] {
        let count = self.quotient(Self::new(divisor.mig(), divisor.mag())).floors();
        [Self::one(), count.mul(divisor.signs()).neg()]
    }
}

fn sharp_rem_euclid(x: One, y: One, path: &mut Path<Portable>) -> One {
    let rule = x.rem_euclid(y, path);
    float_remainder(x, y).map_or(rule, |r| if r.hi.0 < 0.0 { r.add(y.abs(path)) } else { r })
}

#[kernel]
impl<V: Lanes> Bounds<V> {
    /// `self`, as the value of a function that is constant between its jumps, which is continuous only if `self` is
    /// one number.
    /// Its values lie at least `gap` apart, so if the ends are that near, a case may take one of them.
    fn stepped(self, gap: f64, path: &mut Path<V>) -> Self {
        path.may_jump(!self.is_single());
        match path.outcome(V::eq(self.hi + self.neg_lo, V::splat(gap))) {
            Some(upper) => Self::point(if upper { self.hi } else { self.lo() }),
            None => self,
        }
    }

    /// The `f64` function sees a real zero as +0 or as -0, so its sign is both 1 and -1.
    fn signs(self) -> Self {
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        Self { neg_lo: V::select(V::le(zero, self.neg_lo), one, -one), hi: V::select(V::le(zero, self.hi), one, -one) }
    }

    pub(super) fn floors(self) -> Self {
        Self::new(V::floor(self.lo()), V::floor(self.hi))
    }

    /// An odd rising function, from its values at the magnitudes of the two fields.
    fn odd(self, at_lo: V, at_hi: V) -> Self {
        Self { neg_lo: V::select_sign(self.neg_lo, -at_lo, at_lo), hi: V::select_sign(self.hi, -at_hi, at_hi) }
    }

    fn truncations(self) -> Self {
        self.odd(V::floor(V::abs(self.neg_lo)), V::floor(V::abs(self.hi)))
    }

    /// The fraction of `size >= 0` is exact, while `size + 0.5` may round up to an integer.
    fn half_up(size: V) -> V {
        let whole = V::floor(size);
        V::select(V::le(V::splat(0.5), size - whole), whole + V::splat(1.0), whole)
    }

    /// The sum has no bits after the point, and the CPU rounds its ties to even.
    fn half_even(size: V) -> V {
        let shift = V::splat(ALL_WHOLE);
        V::select(V::lt(size, shift), (size + shift) - shift, size)
    }

    /// A truncated remainder lies between 0 and the dividend, and is smaller than the divisor.
    fn any_remainder(self, divisor: V) -> Self {
        self.hull(Self::splat(0.0, 0.0)).within(divisor)
    }
}

impl<V: Lanes> Bounds<V> {
    /// From the first whole number of the interval to the last.
    #[inline(always)]
    pub(super) fn whole_numbers(self) -> Preimage<V> {
        Preimage { neg_lo: V::floor(self.neg_lo), hi: V::floor(self.hi) }
    }

    /// The points of `self` that may round to a whole number in `wanted`, if a point less its integer is in `offset`.
    #[inline(always)]
    fn rounding_into(self, wanted: Self, offset: Self) -> Preimage<V> {
        let whole = wanted.whole_numbers();
        Preimage::of(self).within(whole.bounds().add(offset)).empty_in(whole.is_empty())
    }
}
