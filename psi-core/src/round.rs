//! Directed rounding of single `f64`s, usable during compilation and without `std`.
//!
//! The CPU always rounds to nearest. Each function here takes that result, finds out exactly on
//! which side of the true value it lies, and steps to the next float if it must. So the results are
//! the tightest possible, and exact results stay exact.
//!
//! Const evaluation inlines nothing, and pays for each call and each operand. So the usual cases of
//! the sum and the product call nothing, not even `abs` or `next_up`.

use core::cmp::Ordering;

/// The lane operations of [`Lanes`](crate::simd::Lanes) on one `f64`, as `const` expressions.
///
/// A call costs microseconds during const evaluation, so the cheap ones expand in place.
macro_rules! scalar {
    (WIDTH) => { 1_usize };
    (YES) => { true };
    (NO) => { false };
    (splat($x:expr $(,)?)) => {{ let x: f64 = $x; x }};
    (abs($x:expr $(,)?)) => {{ let x: f64 = $x; if x <= 0.0 { 0.0 - x } else { x } }};
    (lt($a:expr, $b:expr $(,)?)) => { ($a < $b) };
    (le($a:expr, $b:expr $(,)?)) => { ($a <= $b) };
    (eq($a:expr, $b:expr $(,)?)) => { ($a == $b) };
    (min($a:expr, $b:expr $(,)?)) => {{ let a: f64 = $a; let b: f64 = $b; if a < b { a } else { b } }};
    (max($a:expr, $b:expr $(,)?)) => {{ let a: f64 = $a; let b: f64 = $b; if a > b { a } else { b } }};
    (select($mask:expr, $a:expr, $b:expr $(,)?)) => { if $mask { $a } else { $b } };
    (select_sign($sign:expr, $a:expr, $b:expr $(,)?)) => {{
        let sign: f64 = $sign;
        if sign > 0.0 { $b } else if sign < 0.0 || sign.is_sign_negative() { $a } else { $b }
    }};
    (mul_add($a:expr, $b:expr, $c:expr $(,)?)) => { ($a * $b + $c) };
    (times_pow2($x:expr, $n:expr $(,)?)) => { ($x * $crate::round::pow2($n)) };
    (mul_up_regular($a:expr, $b:expr $(,)?)) => { $crate::round::mul_up($a, $b) };
    (any($mask:expr $(,)?)) => { $mask };
    (all($mask:expr $(,)?)) => { $mask };
    (bits($mask:expr $(,)?)) => { ($mask as u32) };
    (from_bits($bits:expr $(,)?)) => {{ let bits: u32 = $bits; bits & 1 == 1 }};
    (mask($flag:expr $(,)?)) => { $flag };
    ($name:ident($($argument:expr),* $(,)?)) => { $crate::round::$name($($argument),*) };
}
pub(crate) use scalar;

const TWO_TO_52: f64 = 4_503_599_627_370_496.0;

/// The float after `x`, whose magnitude is between 1e-280 and 1e280.
///
/// The literal is 1 - u for u = 2⁻⁵³. With |x| = m·2^e and m in [1, 2), dividing by it adds a little over
/// m·u·2^e, which is more than half an ulp and less than one and a half. Multiplying takes away m·u·2^e,
/// which is too, unless m = 1: then it is exactly the gap below.
macro_rules! after {
    ($x:ident) => {
        if $x > 0.0 { $x / 0.999_999_999_999_999_9 } else { $x * 0.999_999_999_999_999_9 }
    };
}

/// `a * b - product`, where `product` is `a * b` rounded to nearest (Dekker). It is exact if the product is
/// between 1e-280 and 1e280 in magnitude, except that it is NaN if splitting a factor overflows.
macro_rules! product_error {
    ($a:ident, $b:ident, $product:ident) => {{
        let big_a = $a * 134_217_729.0;
        let big_b = $b * 134_217_729.0;
        let a1 = big_a - (big_a - $a);
        let b1 = big_b - (big_b - $b);
        let a2 = $a - a1;
        let b2 = $b - b1;
        a1 * b1 - $product + a1 * b2 + a2 * b1 + a2 * b2
    }};
}

/// The least float that is at least `a + b`.
#[inline]
pub(crate) const fn add_up(a: f64, b: f64) -> f64 {
    let sum = a + b;
    // Taking away the operand of larger magnitude is exact (Dekker), so one test sees any shortfall.
    // Neither errs the other way: sum >= a + b gives sum - a >= b, which rounding preserves.
    if sum - a < b || sum - b < a {
        if let 1e-280..1e280 | -1e280..-1e-280 = sum { after!(sum) } else { sum.next_up() }
    } else {
        sum
    }
}

/// The least float that is at least `a * b`, where zero times infinity is zero.
#[inline]
pub(crate) const fn mul_up(a: f64, b: f64) -> f64 {
    let product = a * b;
    if let 1e-280..1e280 | -1e280..-1e-280 = product {
        match product_error!(a, b, product) {
            ..=0.0 => return product,
            0.0.. => return after!(product),
            _ => {} // NaN
        }
    } else if a == 0.0 || b == 0.0 {
        return 0.0;
    }
    if matches!(compare_product(a, b, product), Ordering::Greater) { product.next_up() } else { product }
}

/// The least float that is at least `a / b`, for `b` with a clear sign bit. 0/0 and ∞/∞ are NaN.
#[inline]
pub(crate) const fn div_up(a: f64, b: f64) -> f64 {
    let quotient = a / b;
    if b == 0.0 || b == f64::INFINITY || a.is_infinite() {
        return quotient;
    }
    // As b > 0, the quotient is short exactly when quotient * b < a.
    if matches!(compare_product(quotient, b, a), Ordering::Less) { quotient.next_up() } else { quotient }
}

/// The greatest float that is at most the root of `x >= 0`.
#[inline]
pub(crate) const fn sqrt_down(x: f64) -> f64 {
    sqrt(x, false)
}

/// The least float that is at least the root of `x >= 0`.
#[inline]
pub(crate) const fn sqrt_up(x: f64) -> f64 {
    sqrt(x, true)
}

#[inline]
const fn sqrt(x: f64, up: bool) -> f64 {
    if x == 0.0 || x == f64::INFINITY {
        return x.abs();
    }
    // Write x = square·2^e with square in [2^104, 2^106) and e even. Then ⌊√square⌋ has exactly 53 bits.
    let (mantissa, exponent) = decompose(x);
    let shift = 52 + (exponent & 1);
    let square = (mantissa as u128) << shift;
    // A line is within 3% of the root, and three of Heron's steps within 1e-14. Only speed rests on that.
    let scaled = (mantissa << (exponent & 1)) as f64;
    let size = scaled * TWO_TO_52;
    let guess = 0.343 * scaled + const { 0.686 * TWO_TO_52 };
    let guess = 0.5 * (guess + size / guess);
    let guess = 0.5 * (guess + size / guess);
    let guess = (0.5 * (guess + size / guess)) as u64 as u128;
    // From any guess, a step in integers gives at least ⌊√square⌋.
    let mut root = (guess + square / guess) >> 1;
    while root * root > square {
        root -= 1;
    }
    if up && root * root < square {
        root += 1;
    }
    root as u64 as f64 * pow2(((exponent - shift) >> 1) as f64)
}

/// The greatest integer that is at most `x`.
#[inline]
pub(crate) const fn floor(x: f64) -> f64 {
    // From 2^52 on every float is an integer.
    if x.abs() < TWO_TO_52 {
        let towards_zero = x as i64 as f64;
        if towards_zero > x { towards_zero - 1.0 } else { towards_zero }
    } else {
        x
    }
}

/// 2^n for a whole number `n` in -1022..=1023.
#[inline]
pub(crate) const fn pow2(n: f64) -> f64 {
    f64::from_bits(((n + 1023.0) as i64 as u64) << 52)
}

/// ⌊log₂ x⌋ for a positive normal `x`; -1023 for zero and subnormals, 1024 for infinity.
#[inline]
pub(crate) const fn exponent(x: f64) -> f64 {
    ((x.to_bits() >> 52) as i32 - 1023) as f64
}

/// `(m, e)` with |x| = m·2^e and m in [2^52, 2^53), for finite non-zero `x`.
#[inline]
pub(crate) const fn decompose(x: f64) -> (u64, i32) {
    let bits = x.to_bits();
    let (field, fraction) = ((bits >> 52) as i32 & 0x7ff, bits & ((1 << 52) - 1));
    if field == 0 {
        let shift = fraction.leading_zeros() - 11;
        (fraction << shift, -1074 - shift as i32)
    } else {
        (fraction | 1 << 52, field - 1075)
    }
}

/// Compares the exact product `a * b`, which is not zero times infinity, with `c`.
#[inline]
const fn compare_product(a: f64, b: f64, c: f64) -> Ordering {
    let product = a * b;
    let excess = if product != c {
        // Rounding is monotone, so it cannot carry the product across the float c.
        product - c
    } else if let 1e-140..1e140 | -1e140..-1e-140 = a
        && let 1e-140..1e140 | -1e140..-1e-140 = b
    {
        product_error!(a, b, product)
    } else {
        magnitude_excess(a.abs(), b.abs(), c.abs()) * 1.0_f64.copysign(product)
    };
    if excess > 0.0 {
        Ordering::Greater
    } else if excess < 0.0 {
        Ordering::Less
    } else {
        Ordering::Equal
    }
}

/// The sign of `x * y - rounded`, where `rounded` is the product rounded to nearest and none is negative.
#[cold]
const fn magnitude_excess(x: f64, y: f64, rounded: f64) -> f64 {
    if x == 0.0 || y == 0.0 || x == f64::INFINITY || y == f64::INFINITY {
        return 0.0;
    } else if rounded == 0.0 {
        return 1.0;
    } else if rounded == f64::INFINITY {
        return -1.0;
    }
    let ((mx, ex), (my, ey), (mr, er)) = (decompose(x), decompose(y), decompose(rounded));
    // Both sides agree within a factor of two, so the shifted one has at most 107 bits.
    let (exact, rounded) = (mx as i128 * my as i128, (mr as i128) << (er - ex - ey));
    (exact - rounded).signum() as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_gives_the_next_float_around_every_power_of_two() {
        for n in -930..=930 {
            let power = pow2(n.into());
            for x in [power.next_down(), power, power.next_up(), 1.5 * power].into_iter().flat_map(|x| [x, -x]) {
                assert_eq!(after!(x), x.next_up());
            }
        }
    }

    #[test]
    fn roots_beside_a_perfect_square_round_apart() {
        for root in [1.0, 2.0, 3.0, 67_108_863.0, 94_906_265.0, pow2(-510.0), pow2(511.0)] {
            let square = root * root;
            assert_eq!((sqrt_down(square), sqrt_up(square)), (root, root));
            assert_eq!((sqrt_down(square.next_up()), sqrt_up(square.next_up())), (root, root.next_up()));
            assert_eq!((sqrt_down(square.next_down()), sqrt_up(square.next_down())), (root.next_down(), root));
        }
    }

    #[test]
    fn a_factor_too_large_to_split_still_rounds_up() {
        // (1 + ε)² is a little over 1 + 2ε.
        let (large, small) = (1.0_f64.next_up() * pow2(1020.0), 1.0_f64.next_up() * pow2(-1020.0));
        assert_eq!(
            (mul_up(large, small), mul_up(small, -large)),
            (1.0 + 3.0 * f64::EPSILON, -1.0 - 2.0 * f64::EPSILON)
        );
    }
}
