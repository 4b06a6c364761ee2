//! The natural logarithm, and the logarithm to any base.

use super::estimate::{Estimate, U, horner, two_to};
use super::exp::{LN_2_HEAD, LN_2_TAIL};
use crate::enclosure::{Bounds, Path, Preimage};
use crate::simd::Lanes;
use crate::taylor::{Growth, Series};
use core::f64::consts::SQRT_2;
use psi_macros::{kernel, operation};

/// The natural logarithm, for x > 0.
#[operation(Ln, const)]
impl<V: Lanes> Bounds<V> {
    fn ln(self, path: &mut Path<V>) -> Self {
        path.require(Self::splat(0.0, 0.0).lt(self));
        self.ln_of_positive()
    }

    fn slope(self, _: Self) -> Self {
        self.inverse()
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(Preimage::of(self).within(wanted.exp(&mut Path::<V>::start())))
    }

    fn curvature(self, _: Self) -> Self {
        self.inverse().square().neg()
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.logarithm(value)
    }

    fn growth() -> Growth<V> {
        Growth::Logarithm { shift: 0.0, factor: Self::one() }
    }
}

/// The logarithm to `base`, for x > 0, `base` > 0 and `base` ≠ 1.
#[operation(Log, const)]
impl<V: Lanes> Bounds<V> {
    fn log(self, base: Self, path: &mut Path<V>) -> Self {
        self.ln(path).div(base.ln(path), path)
    }

    fn slopes(self, base: Self, value: Self) -> [Self; 2] {
        let ln_base = base.ln_of_positive();
        [self.mul(ln_base).inverse(), value.neg().quotient(base.mul(ln_base))]
    }

    /// The value times the logarithm of the base is that of x.
    fn reverse(self, base: Self, wanted: Self) -> Option<[Preimage<V>; 2]> {
        let ln_base = base.ln_of_positive().mul_reverse(wanted, self.ln_of_positive());
        let x = self.ln_reverse(wanted.mul(ln_base.bounds()))?;
        Some([x.empty_in(ln_base.is_empty()), base.ln_reverse(ln_base.bounds())?])
    }

    fn taylor(x: &Series<V>, y: &Series<V>, value: Self) -> Series<V> {
        let (of_x, of_base) = (x.logarithm(x.value().ln_of_positive()), y.logarithm(y.value().ln_of_positive()));
        of_x.mul(&of_base.reciprocal()).with_value(value)
    }
}

#[kernel]
impl<V: Lanes> Bounds<V> {
    /// The logarithms of the positive points.
    #[outline]
    pub(super) fn ln_of_positive(self) -> Self {
        let (zero, infinity) = (V::splat(0.0), V::splat(f64::INFINITY));
        // An end that is not positive gives way to 1, which keeps it off the path for extremes.
        let (has_lo, has_hi) = (V::lt(self.neg_lo, zero), V::lt(zero, self.hi));
        let high = Self::ln_at(V::select(has_hi, self.hi, V::splat(1.0)));
        let low =
            if V::all(self.is_single()) { high } else { Self::ln_at(V::select(has_lo, -self.neg_lo, V::splat(1.0))) };
        Self {
            neg_lo: V::select(has_lo, low.negated_up(), infinity),
            hi: V::select(V::lt(self.hi, infinity), high.up(), infinity),
        }
    }

    /// ln x for x > 0.
    ///
    /// Let x = 2ᵏ(1 + f) with 1 + f between √½ and √2, and s = f/(2 + f), so that |s| < 0.1716. Then
    /// ln(1 + f) = 2 atanh s = f - c, where c = s(f - R) >= 0 and R = 2s²/3 + 2s⁴/5 + ...
    /// Both f and k·`LN_2_HEAD` are exact, and what their sum loses goes to the tail. Nothing
    /// underflows, as f is 0 or at least u. The error in units of u·c is at most:
    ///
    /// | source | bound |
    /// |---|---|
    /// | s, rounded twice | 2.0 |
    /// | R, within a factor 1 ± 8.3u and below 0.051·(f - R) in size, and its terms from s²² on | 0.5 |
    /// | f - R, and the product | 2.0 |
    /// | the sums in the tail, with the margin | 2.0 |
    ///
    /// The margin is 7. The rest of the tail is below 2⁻³²|k|, and errs by less than 2⁻⁸²|k|.
    pub(super) fn ln_at(x: V) -> Estimate<V> {
        let (mut x, mut shift) = (x, V::splat(0.0));
        let (small, large) = (V::lt(x, V::splat(1e-300)), V::lt(V::splat(1e300), x));
        if V::any(small | large) {
            shift = V::select(small, V::splat(100.0), V::select(large, V::splat(-100.0), shift));
            x = V::min(x, V::splat(f64::MAX)) * V::pow2(shift);
        }
        let k = V::exponent(x * V::splat(SQRT_2));
        let (f, k) = (V::mul_add(x, V::pow2(-k), V::splat(-1.0)), k - shift);
        let s = f / (f + V::splat(2.0));
        let z = s * s;
        let series = horner!(V, z; 2.0 / 3.0, 2.0 / 5.0, 2.0 / 7.0, 2.0 / 9.0, 2.0 / 11.0, 2.0 / 13.0, 2.0 / 15.0,
            2.0 / 17.0, 2.0 / 19.0, 2.0 / 21.0);
        let c = s * V::mul_add(-z, series, f);
        let whole = k * V::splat(LN_2_HEAD);
        let head = whole + f;
        Estimate {
            head,
            tail: V::mul_add(k, V::splat(LN_2_TAIL), (whole - head) + f) - c,
            margin: V::mul_add(c, V::splat(7.0 * U), V::abs(k) * V::splat(const { two_to(-81) })),
        }
    }
}
