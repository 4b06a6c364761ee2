//! The methods of `f64`, on [`Interval`].
//!
//! Each runs the rule that the bisector runs. A rule that chains several rounded steps is then
//! intersected with `fpmath` at the ends, which is too slow for the bisector but gives the last bits.

use super::Interval;
use super::convert::{IntoInterval, from_ends};
use crate::elementary::lanewise::around;
use crate::enclosure::Bounds;
use crate::round::floor;
use crate::simd::Portable;

type One = Bounds<Portable>;

macro_rules! unary {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $name(self) -> Self {
            Self::apply([self], |[x], path| x.$name(path))
        }
    )*};
}

macro_rules! with_arguments {
    ($($(#[$doc:meta])* $name:ident($($argument:ident),+) = $rule:expr;)*) => {$(
        $(#[$doc])*
        ///
        /// # Panics
        /// If an argument is not an interval, as [`Interval::new`] does.
        #[must_use]
        #[track_caller]
        pub fn $name(self, $($argument: impl IntoInterval),+) -> Self {
            Self::apply([self, $(from_ends($argument.ends())),+], $rule)
        }
    )*};
}

/// The methods of `f64`. Each encloses the values of the real function on the points of its
/// arguments that lie in its domain, and is empty if there are none.
///
/// ```
/// use psi_core::Interval;
///
/// let x = Interval::new(-1.0, 4.0);
/// assert_eq!(x.sqrt(), Interval::new(0.0, 2.0));
/// assert_eq!(x.powi(2).min(9.0), Interval::new(0.0, 9.0));
/// assert!(x.sin().contains(1.0) && (x - 5.0).ln().is_empty());
/// ```
impl Interval {
    unary! {
        /// The magnitude.
        abs,
        /// The sign. Zero has both 1 and -1, as `f64` has two zeros.
        signum,
        /// Rounds down to an integer.
        floor,
        /// Rounds up to an integer.
        ceil,
        /// Rounds to the nearest integer, and halves away from zero.
        round,
        /// Rounds to the nearest integer, and halves to the even one.
        round_ties_even,
        /// Rounds towards zero to an integer.
        trunc,
        /// The part after the point, x - trunc(x).
        fract,
        /// 1/x, for x ≠ 0.
        recip,
        /// The square root, for x ≥ 0.
        sqrt,
        /// The cube root.
        cbrt,
        /// eˣ.
        exp,
        /// 2ˣ.
        exp2,
        /// eˣ - 1.
        exp_m1,
        /// The natural logarithm, for x > 0.
        ln,
        /// The logarithm to base 2, for x > 0.
        log2,
        /// The logarithm to base 10, for x > 0.
        log10,
        /// ln(1 + x), for x > -1.
        ln_1p,
        /// The arcsine, for -1 ≤ x ≤ 1.
        asin,
        /// The arccosine, for -1 ≤ x ≤ 1.
        acos,
        /// The arctangent.
        atan,
        /// The hyperbolic sine.
        sinh,
        /// The hyperbolic cosine.
        cosh,
        /// The inverse hyperbolic sine.
        asinh,
        /// The inverse hyperbolic cosine, for x ≥ 1.
        acosh,
        /// The inverse hyperbolic tangent, for -1 < x < 1.
        atanh,
        /// The error function.
        erf,
        /// Converts radians to degrees.
        to_degrees,
        /// Converts degrees to radians.
        to_radians,
    }

    with_arguments! {
        /// The lesser of two numbers.
        min(other) = |[x, y], path| x.min(y, path);
        /// The greater of two numbers.
        max(other) = |[x, y], path| x.max(y, path);
        /// The number from `min` to `max` that is nearest to x, for `min` ≤ `max`.
        clamp(min, max) = |[x, min, max], path| crate::algebra::Number::clamp(x, min, max, path);
        /// The magnitude of x with the sign of `sign`. Zero has both signs.
        copysign(sign) = |[x, sign], path| x.copysign(sign, path);
        /// The least non-negative remainder, for `divisor` ≠ 0.
        rem_euclid(divisor) = |[x, y], path| {
            let rule = x.rem_euclid(y, path);
            float_remainder(x, y).map_or(rule, |r| if r.hi.0 < 0.0 { r.add(y.abs(path)) } else { r })
        };
        /// x·`factor` + `term`, rounded outward after each step.
        mul_add(factor, term) = |[x, y, z], _| x.mul(y).add(z);
        /// The logarithm to `base`, for x > 0, `base` > 0 and `base` ≠ 1.
        log(base) = |[x, base], path| x.log(base, path);
        /// The angle of the point (`x`, `self`), from -π to π. The negative x axis is at π, and the origin at 0.
        atan2(x) = |[y, x], path| y.atan2(x, path);
        /// √(x² + `other`²).
        hypot(other) = |[x, y], path| {
            let (near, far) = (fpmath::hypot(x.mig().0, y.mig().0), fpmath::hypot(x.mag().0, y.mag().0));
            x.hypot(y, path).meet(around(near).hull(around(far)))
        };
        /// x to a real power. As for `f64`, a negative x takes only whole exponents, and 0⁰ is 1.
        powf(exponent) = |[x, y], path| x.powf(y, path).meet(powers(x, y));
    }

    /// x to a whole power, for x ≠ 0 if `n` is negative. 0⁰ is 1.
    #[must_use]
    pub fn powi(self, n: i32) -> Self {
        Self::apply([self], |[x], path| {
            // These powers round once, so the rule is already the tightest.
            let rule = x.powi(n, path);
            if (-1..=2).contains(&n) { rule } else { rule.meet(powers(x, One::splat(n.into(), n.into()))) }
        })
    }

    /// The sine.
    #[must_use]
    pub fn sin(self) -> Self {
        Self::apply([self], |[x], _| x.sin_cos().0)
    }

    /// The cosine.
    #[must_use]
    pub fn cos(self) -> Self {
        Self::apply([self], |[x], _| x.sin_cos().1)
    }

    /// The sine and the cosine.
    #[must_use]
    pub fn sin_cos(self) -> (Self, Self) {
        (self.sin(), self.cos())
    }

    /// The tangent. It is the whole line if there is a pole in the interval.
    #[must_use]
    pub fn tan(self) -> Self {
        Self::apply([self], |[x], path| {
            let rule = x.tan(path);
            if path.maybe_undefined { rule } else { rule.meet(at_ends(fpmath::tan, x)) }
        })
    }

    /// The hyperbolic tangent.
    #[must_use]
    pub fn tanh(self) -> Self {
        Self::apply([self], |[x], path| x.tanh(path).meet(at_ends(fpmath::tanh, x)))
    }
}

/// `x % y` for two floats. It is a float too, however large their quotient is.
pub(super) fn float_remainder(x: One, y: One) -> Option<One> {
    (x.is_single() && y.is_single() && y.hi.0 != 0.0).then(|| One::point(Portable(x.hi.0 % y.hi.0)))
}

/// Encloses a function of `fpmath` that is monotone on `x`.
fn at_ends(function: impl Fn(f64) -> f64, x: One) -> One {
    around(function(x.lo().0)).hull(around(function(x.hi.0)))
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
