//! The cube root, and the variants of `exp` and `ln`. All rest on `fpmath`.

use super::lanewise::{LOGARITHM, Rising, USUAL};
use crate::enclosure::{Bounds, Path, Preimage};
use crate::round::{decompose, floor, mul_up};
use crate::simd::Lanes;
use crate::taylor::{Growth, Series};
use core::f64::consts::{LN_2, LN_10, LOG2_E, LOG10_E};
use psi_macros::operation;

/// The cube root.
#[operation(Cbrt)]
impl<V: Lanes> Bounds<V> {
    fn cbrt(self, path: &mut Path<V>) -> Self {
        const CBRT: Rising = Rising { at: fpmath::cbrt, is_exact: is_cube, ..USUAL };
        self.through(&CBRT, path)
    }

    fn slope(self, value: Self) -> Self {
        value.square().scale(V::splat(3.0)).inverse()
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(Preimage::of(self).within(wanted.natural_power(3)))
    }

    /// With zero inside there is no second derivative, and the quotient is the whole line.
    fn curvature(self, value: Self) -> Self {
        self.cbrt_slope(value).quotient(self.scale(V::splat(-1.5)))
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.power(Self::splat(3.0, 3.0).inverse(), value)
    }

    fn growth() -> Growth<V> {
        Growth::Power(Self::splat(3.0, 3.0).inverse())
    }
}

/// 2ˣ.
#[operation(Exp2)]
impl<V: Lanes> Bounds<V> {
    fn exp2(self, path: &mut Path<V>) -> Self {
        const EXP2: Rising =
            Rising { at: fpmath::exp2, is_exact: is_power_of_two, range: (0.0, f64::INFINITY), ..USUAL };
        self.through(&EXP2, path)
    }

    fn slope(self, value: Self) -> Self {
        value.mul(Self::true_constant(LN_2))
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(Preimage::of(self).within(wanted.log2(&mut Path::<V>::start())))
    }

    fn curvature(self, value: Self) -> Self {
        self.exp2_slope(value).mul(Self::true_constant(LN_2))
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.scale(Self::true_constant(LN_2)).exponential(value)
    }

    fn growth() -> Growth<V> {
        Growth::Exponential { rate: Self::true_constant(LN_2), weights: [1.0, 0.0, 0.0] }
    }
}

/// eˣ - 1.
#[operation(ExpM1)]
impl<V: Lanes> Bounds<V> {
    fn exp_m1(self, path: &mut Path<V>) -> Self {
        const EXP_M1: Rising = Rising { at: fpmath::exp_m1, range: (-1.0, f64::INFINITY), ..USUAL };
        self.through(&EXP_M1, path)
    }

    fn slope(self, value: Self) -> Self {
        value.add(Self::one())
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(Preimage::of(self).within(wanted.ln_1p(&mut Path::<V>::start())))
    }

    fn curvature(self, value: Self) -> Self {
        self.exp_m1_slope(value)
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.exponential(value.add(Self::one())).with_value(value)
    }

    fn growth() -> Growth<V> {
        Growth::Exponential { rate: Self::one(), weights: [1.0, 0.0, -1.0] }
    }
}

/// The logarithm to base 2, for x > 0.
#[operation(Log2)]
impl<V: Lanes> Bounds<V> {
    fn log2(self, path: &mut Path<V>) -> Self {
        const LOG2: Rising = Rising { at: fpmath::log2, is_exact: |x, y| is_power_of_two(y, x), ..LOGARITHM };
        self.through(&LOG2, path)
    }

    fn slope(self, _: Self) -> Self {
        Self::true_constant(LOG2_E).quotient(self)
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(Preimage::of(self).within(wanted.exp2(&mut Path::<V>::start())))
    }

    fn curvature(self, value: Self) -> Self {
        self.log2_slope(value).quotient(self).neg()
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.logarithm(value).scale(Self::true_constant(LOG2_E)).with_value(value)
    }

    fn growth() -> Growth<V> {
        Growth::Logarithm { shift: 0.0, factor: Self::true_constant(LOG2_E) }
    }
}

/// The logarithm to base 10, for x > 0.
#[operation(Log10)]
impl<V: Lanes> Bounds<V> {
    fn log10(self, path: &mut Path<V>) -> Self {
        const LOG10: Rising = Rising { at: fpmath::log10, is_exact: |x, y| is_power_of_ten(y, x), ..LOGARITHM };
        self.through(&LOG10, path)
    }

    fn slope(self, _: Self) -> Self {
        Self::true_constant(LOG10_E).quotient(self)
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        self.ln_reverse(wanted.mul(Self::true_constant(LN_10)))
    }

    fn curvature(self, value: Self) -> Self {
        self.log10_slope(value).quotient(self).neg()
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.logarithm(value).scale(Self::true_constant(LOG10_E)).with_value(value)
    }

    fn growth() -> Growth<V> {
        Growth::Logarithm { shift: 0.0, factor: Self::true_constant(LOG10_E) }
    }
}

/// ln(1 + x), for x > -1.
#[operation(Ln1p)]
impl<V: Lanes> Bounds<V> {
    fn ln_1p(self, path: &mut Path<V>) -> Self {
        const LN_1P: Rising = Rising { at: fpmath::ln_1p, domain: (-1.0, f64::INFINITY), ..LOGARITHM };
        self.through(&LN_1P, path)
    }

    fn slope(self, _: Self) -> Self {
        self.add(Self::one()).inverse()
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(Preimage::of(self).within(wanted.exp_m1(&mut Path::<V>::start())))
    }

    fn curvature(self, value: Self) -> Self {
        self.ln_1p_slope(value).square().neg()
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.with_value(x.value().add(Self::one())).logarithm(value)
    }

    fn growth() -> Growth<V> {
        Growth::Logarithm { shift: 1.0, factor: Self::one() }
    }
}

/// Whether y³ rounds to x in both directions.
fn is_cube(x: f64, y: f64) -> bool {
    let (x, y) = (x.abs(), y.abs());
    mul_up(mul_up(y, y), y) == x && mul_up(mul_up(-y, y), y) == -x
}

fn is_power_of_two(exponent: f64, power: f64) -> bool {
    power > 0.0 && power < f64::INFINITY && floor(exponent) == exponent && {
        let (mantissa, shift) = decompose(power);
        mantissa == 1 << 52 && f64::from(shift + 52) == exponent
    }
}

/// The powers of ten that are floats are those from 10⁰ to 10²².
fn is_power_of_ten(exponent: f64, power: f64) -> bool {
    (0.0..=22.0).contains(&exponent) && floor(exponent) == exponent && 10_u128.pow(exponent as u32) as f64 == power
}
