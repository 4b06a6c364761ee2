//! The exponential, and the hyperbolic tangent that is built on it.

use super::estimate::{ROUNDER, U, horner};
use super::lanewise::{One, at_ends};
use crate::enclosure::{Bounds, Path, Preimage};
use crate::simd::{Lanes, Portable};
use crate::taylor::{Growth, Series};
use core::f64::consts::LOG2_E;
use psi_macros::{kernel, operation};

/// ln 2 cut to 32 bits, so that its product with an exponent is exact.
pub(super) const LN_2_HEAD: f64 = 2_977_044_471.0 / 4_294_967_296.0;
/// The rest of ln 2, to within 2⁻⁸⁶.
pub(super) const LN_2_TAIL: f64 = 1.908_214_929_270_587_7e-10;
/// Bounds the reduced argument: a little more than ln 2/2.
const REACH: f64 = 0.3466;

/// The even and the odd coefficients of q(r) ≈ (eʳ - 1 - r)/r².
///
/// They are Taylor's up to r¹¹, economised: each of r¹⁰ and r¹¹ gives way to its difference from
/// the monic Chebyshev polynomial of that degree k on ±`REACH`, which is at most 2(`REACH`/2)ᵏ.
const EVEN: [f64; 5] = economised(2, [1.0, -50.0, 400.0, -1120.0, 1280.0], 512.0);
const ODD: [f64; 5] = economised(3, [11.0, -220.0, 1232.0, -2816.0, 2816.0], 1024.0);

/// 1/first!, 1/(first + 2)!, ..., with the sixth term shared out by Chebyshev's coefficients.
const fn economised(first: u64, chebyshev: [f64; 5], leading: f64) -> [f64; 5] {
    const fn inverse_factorial(n: u64) -> f64 {
        const fn factorial(n: u64) -> u64 {
            if n == 0 { 1 } else { n * factorial(n - 1) }
        }
        1.0 / factorial(n) as f64
    }
    let (mut coefficients, mut share, mut i) = ([0.0; 5], inverse_factorial(first + 10) / leading, 5);
    while i > 0 {
        (i, share) = (i - 1, share * REACH * REACH);
        coefficients[i] = inverse_factorial(first + 2 * i as u64) + share * chebyshev[i];
    }
    coefficients
}

/// eˣ.
#[operation(Exp, const)]
impl<V: Lanes> Bounds<V> {
    #[outline]
    fn exp(self, _: &mut Path<V>) -> Self {
        // Up to 708 the result is normal, so scaling by 2ⁿ is exact.
        let extreme = V::any(V::lt(V::splat(708.0), V::max(self.neg_lo, self.hi)));
        let (mut lo, mut hi) = (-self.neg_lo, self.hi);
        if extreme {
            // Beyond these the result rounds as it does at them.
            let (least, most) = (V::splat(-746.0), V::splat(710.0));
            (lo, hi) = (V::min(V::max(lo, least), most), V::min(V::max(hi, least), most));
        }
        let (one, minus_one) = (V::splat(1.0), V::splat(-1.0));
        let ((tail_lo, n_lo), (tail_hi, n_hi)) = (Self::exp_tail(lo, minus_one), Self::exp_tail(hi, one));
        let (neg_lo, hi) = (V::add_up(minus_one, tail_lo), V::add_up(one, tail_hi));
        if extreme {
            Self { neg_lo: Self::times_pow2_up(neg_lo, n_lo), hi: Self::times_pow2_up(hi, n_hi) }
        } else {
            Self { neg_lo: V::times_pow2(neg_lo, n_lo), hi: V::times_pow2(hi, n_hi) }
        }
    }

    fn slope(self, value: Self) -> Self {
        value
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(Preimage::of(self).within(wanted.ln_of_positive()).empty_in(V::le(wanted.hi, V::splat(0.0))))
    }

    fn curvature(self, value: Self) -> Self {
        value
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.exponential(value)
    }

    fn growth() -> Growth<V> {
        Growth::Exponential { rate: Self::one(), weights: [1.0, 0.0, 0.0] }
    }
}

/// The hyperbolic tangent.
#[operation(Tanh, const, interval = sharp_tanh)]
impl<V: Lanes> Bounds<V> {
    #[outline]
    fn tanh(self, _: &mut Path<V>) -> Self {
        Self { neg_lo: Self::tanh_up(self.neg_lo), hi: Self::tanh_up(self.hi) }
    }

    fn slope(self, value: Self) -> Self {
        Self::one().sub(value.square())
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(Preimage::of(self).within(wanted.atanh(&mut Path::<V>::start())))
    }

    fn curvature(self, value: Self) -> Self {
        value.mul(self.tanh_slope(value)).scale(V::splat(-2.0))
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.tangent(value, x.value().tanh_slope(value), -1.0)
    }
}

fn sharp_tanh(x: One, path: &mut Path<Portable>) -> One {
    x.tanh(path).meet(at_ends(fpmath::tanh, x))
}

#[kernel]
impl<V: Lanes> Bounds<V> {
    /// `(tail, n)` with side·eˣ <= (side + tail)·2ⁿ, for |x| <= 746 and `side` = ±1.
    ///
    /// Let x = n·ln 2 + r, and a = min(|x|, `REACH`) >= |r|. Then eʳ - 1 = r + r²q(r), whose error in
    /// units of u·a is at most:
    ///
    /// | source | bound |
    /// |---|---|
    /// | r: the first step is exact, the second errs by u·r + 2⁻⁷⁴ unless n = 0; times eʳ < 1.415 | 1.42 |
    /// | the terms from r¹⁴/14! on, and the economisation | 0.45 |
    /// | q, which is within 1.85u of its exact polynomial | 0.65 |
    /// | r²q < 0.196a, rounded twice | 0.40 |
    /// | the sum of r and the margin, and the last sum, which is below 1.196a | 2.20 |
    ///
    /// That is 5.12, and the margin is 5.25. Where the margin underflows the tail may fall short, but
    /// it keeps the sign of side·x and is far below u, so side + tail rounded up is still a bound.
    pub(super) fn exp_tail(x: V, side: V) -> (V, V) {
        let n = V::mul_add(x, V::splat(LOG2_E), V::splat(ROUNDER)) - V::splat(ROUNDER);
        let r = V::mul_add(n, V::splat(-LN_2_TAIL), V::mul_add(n, V::splat(-LN_2_HEAD), x));
        let z = r * r;
        // Two short chains run side by side.
        let even = horner!(V, z; EVEN[0], EVEN[1], EVEN[2], EVEN[3], EVEN[4]);
        let odd = horner!(V, z; ODD[0], ODD[1], ODD[2], ODD[3], ODD[4]);
        let linear = V::mul_add(V::min(V::abs(x), V::splat(REACH)), V::splat(5.25 * U), side * r);
        (V::mul_add(side * z, V::mul_add(r, odd, even), linear), n)
    }

    /// m·2ⁿ rounded up, for whole n with |n| <= 2000 and 2⁻²⁰ < |m| < 2²⁰. The first product is exact.
    fn times_pow2_up(m: V, n: V) -> V {
        let half = V::floor(n * V::splat(0.5));
        V::mul_up(V::times_pow2(m, half), V::pow2(n - half))
    }

    /// tanh x = ±E/(E + 2) with E = exp(2|x|) - 1, and every step is directed.
    ///
    /// From 20 on the bounds are 1, and a lower bound at 20. Where the margin of `exp_tail`
    /// underflows, they are at least |x| and less than |x|, and tanh |x| is just below |x|.
    fn tanh_up(x: V) -> V {
        let (one, two) = (V::splat(1.0), V::splat(2.0));
        let side = V::select(V::lt(x, V::splat(0.0)), -one, one);
        let (tail, n) = Self::exp_tail(two * V::min(V::abs(x), V::splat(20.0)), side);
        let signed = V::add_up(V::add_up(V::times_pow2(side, n), -side), V::times_pow2(tail, n));
        V::min(V::div_up(signed, V::abs(V::add_up(-signed, -two * side))), one)
    }
}
