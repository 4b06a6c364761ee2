//! Functions that are evaluated one lane at a time by `fpmath`.
//!
//! `fpmath` documents an error below 0.5 + 2⁻¹⁰ ulp, which it has tested but not proved. We assume
//! only that it is below 1 ulp, so that the true value lies between the neighbours of its result.

use crate::enclosure::{Bounds, Path, Truth, literal};
use crate::round::{decompose, floor, mul_up};
use crate::simd::{Lanes, Portable};
use core::f64::consts::{FRAC_2_SQRT_PI, LN_2, LOG2_E, LOG10_E};

/// The error function, 2/√π times the integral of exp(-t²) from 0 to `x`.
pub(crate) fn erf(x: f64) -> f64 {
    fpmath::erf(x)
}

/// The floats on either side of a result of `fpmath`.
pub(crate) fn around(result: f64) -> Bounds<Portable> {
    Bounds::<Portable>::splat(result.next_down(), result.next_up())
}

/// A function that rises on its domain.
struct Rising {
    at: fn(f64) -> f64,
    /// Whether f(x) is exactly y, where y is the result of `at`.
    is_exact: fn(f64, f64) -> bool,
    domain: (f64, f64),
    /// The ends of the domain are not part of it.
    open: bool,
    range: (f64, f64),
}

const INFINITY: f64 = f64::INFINITY;
/// What most of them are like: from the whole line onto itself, and exact at zero.
const USUAL: Rising = Rising {
    at: |x| x,
    is_exact: |x, y| x == 0.0 && y == 0.0,
    domain: (-INFINITY, INFINITY),
    open: false,
    range: (-INFINITY, INFINITY),
};
const LOGARITHM: Rising = Rising { domain: (0.0, INFINITY), open: true, ..USUAL };

const CBRT: Rising = Rising { at: fpmath::cbrt, is_exact: is_cube, ..USUAL };
const EXP2: Rising = Rising { at: fpmath::exp2, is_exact: is_power_of_two, range: (0.0, INFINITY), ..USUAL };
const EXP_M1: Rising = Rising { at: fpmath::exp_m1, range: (-1.0, INFINITY), ..USUAL };
const LOG2: Rising = Rising { at: fpmath::log2, is_exact: |x, y| is_power_of_two(y, x), ..LOGARITHM };
const LOG10: Rising = Rising { at: fpmath::log10, is_exact: |x, y| is_power_of_ten(y, x), ..LOGARITHM };
const LN_1P: Rising = Rising { at: fpmath::ln_1p, domain: (-1.0, INFINITY), ..LOGARITHM };
const ASIN: Rising = Rising { at: fpmath::asin, domain: (-1.0, 1.0), ..USUAL };
/// acos(-x), which rises.
const MIRRORED_ACOS: Rising = Rising { at: |x| fpmath::acos(-x), is_exact: |x, y| x == -1.0 && y == 0.0, ..ASIN };
const SINH: Rising = Rising { at: fpmath::sinh, ..USUAL };
/// Given only magnitudes.
const COSH: Rising =
    Rising { at: fpmath::cosh, is_exact: |x, y| x == 0.0 && y == 1.0, range: (1.0, INFINITY), ..USUAL };
const ASINH: Rising = Rising { at: fpmath::asinh, ..USUAL };
const ACOSH: Rising =
    Rising { at: fpmath::acosh, is_exact: |x, y| x == 1.0 && y == 0.0, domain: (1.0, INFINITY), ..USUAL };
const ATANH: Rising = Rising { at: fpmath::atanh, domain: (-1.0, 1.0), open: true, ..USUAL };
const ERF: Rising = Rising { at: erf, range: (-1.0, 1.0), ..USUAL };

/// Whether y³ rounds to x in both directions.
fn is_cube(x: f64, y: f64) -> bool {
    let (x, y) = (x.abs(), y.abs());
    mul_up(mul_up(y, y), y) == x && mul_up(mul_up(-y, y), y) == -x
}

fn is_power_of_two(exponent: f64, power: f64) -> bool {
    power > 0.0 && power < INFINITY && floor(exponent) == exponent && {
        let (mantissa, shift) = decompose(power);
        mantissa == 1 << 52 && f64::from(shift + 52) == exponent
    }
}

/// The powers of ten that are floats are those from 10⁰ to 10²².
fn is_power_of_ten(exponent: f64, power: f64) -> bool {
    (0.0..=22.0).contains(&exponent) && floor(exponent) == exponent && 10_u128.pow(exponent as u32) as f64 == power
}

impl Rising {
    /// Encloses the function, or its limit, at the point of the domain that is nearest to `x`.
    fn enclose(&self, x: f64) -> (f64, f64) {
        let x = x.clamp(self.domain.0, self.domain.1);
        let y = (self.at)(x);
        if y.is_finite() && (self.is_exact)(x, y) {
            return (y, y);
        }
        let bounds = around(y);
        (bounds.lo().0.max(self.range.0), bounds.hi.0.min(self.range.1))
    }

    /// Replaces each interval by its image. One copy serves every function and every level.
    #[inline(never)]
    fn map(&self, lows: &mut [f64], highs: &mut [f64]) {
        for (lo, hi) in lows.iter_mut().zip(highs) {
            let low = self.enclose(*lo);
            (*lo, *hi) = (low.0, if lo == hi { low.1 } else { self.enclose(*hi).1 });
        }
    }
}

macro_rules! rising {
    ($($name:ident = $function:ident),*) => {$(
        #[inline(always)]
        pub(crate) fn $name(self, path: &mut Path<V>) -> Self {
            self.through(&$function, path)
        }
    )*};
}

macro_rules! slopes {
    ($($name:ident($x:pat, $value:pat) = $slope:expr;)*) => {$(
        #[inline(always)]
        pub(crate) fn $name(self, value: Self) -> Self {
            let ($x, $value) = (self, value);
            $slope
        }
    )*};
}

impl<V: Lanes> Bounds<V> {
    #[inline(always)]
    fn through(self, function: &Rising, path: &mut Path<V>) -> Self {
        path.require(self.is_above(function.domain.0, function.open));
        path.require(self.neg().is_above(-function.domain.1, function.open));
        let (mut lows, mut highs) = (V::to_array(self.lo()), V::to_array(self.hi));
        function.map(&mut lows[..V::WIDTH], &mut highs[..V::WIDTH]);
        Self::new(V::load(&lows), V::load(&highs))
    }

    #[inline(always)]
    fn is_above(self, end: f64, strictly: bool) -> Truth<V> {
        match (end == -INFINITY, strictly) {
            (true, _) => Truth::<V>::known(true),
            (false, true) => Self::splat(end, end).lt(self),
            (false, false) => Self::splat(end, end).le(self),
        }
    }

    /// One of `f64::consts`.
    #[inline(always)]
    fn true_constant(rounded: f64) -> Self {
        let (lo, hi) = literal::named(rounded);
        Self::splat(lo, hi)
    }

    rising!(
        cbrt = CBRT,
        exp2 = EXP2,
        exp_m1 = EXP_M1,
        log2 = LOG2,
        log10 = LOG10,
        ln_1p = LN_1P,
        asin = ASIN,
        sinh = SINH,
        asinh = ASINH,
        acosh = ACOSH,
        atanh = ATANH,
        erf = ERF
    );

    #[inline(always)]
    pub(crate) fn acos(self, path: &mut Path<V>) -> Self {
        self.neg().through(&MIRRORED_ACOS, path)
    }

    #[inline(always)]
    pub(crate) fn cosh(self, path: &mut Path<V>) -> Self {
        self.abs(path).through(&COSH, path)
    }

    slopes! {
        cbrt_slope(_, value) = value.square().scale(V::splat(3.0)).inverse();
        exp2_slope(_, value) = value.mul(Self::true_constant(LN_2));
        exp_m1_slope(_, value) = value.add(Self::one());
        log2_slope(x, _) = Self::true_constant(LOG2_E).quotient(x);
        log10_slope(x, _) = Self::true_constant(LOG10_E).quotient(x);
        ln_1p_slope(x, _) = x.add(Self::one()).inverse();
        asin_slope(x, _) = Self::one().sub(x.square()).root().inverse();
        acos_slope(x, value) = x.asin_slope(value).neg();
        sinh_slope(_, value) = value.hypot(Self::one(), &mut Path::<V>::start());
        cosh_slope(x, _) = x.sinh(&mut Path::<V>::start());
        asinh_slope(x, _) = x.hypot(Self::one(), &mut Path::<V>::start()).inverse();
        acosh_slope(x, _) = x.square().sub(Self::one()).root().inverse();
        atanh_slope(x, _) = Self::one().sub(x.square()).inverse();
        erf_slope(x, _) = x.square().neg().exp(&mut Path::<V>::start()).mul(Self::true_constant(FRAC_2_SQRT_PI));
    }
}
