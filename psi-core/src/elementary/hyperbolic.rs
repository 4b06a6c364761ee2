//! The hyperbolic functions that rest on `fpmath`. `tanh` has a kernel of its own, beside `exp`.

use super::lanewise::{Rising, USUAL};
use crate::enclosure::{Bounds, Path, Preimage};
use crate::simd::Lanes;
use crate::taylor::{Growth, Series};
use psi_macros::operation;

/// The hyperbolic sine.
#[operation(Sinh)]
impl<V: Lanes> Bounds<V> {
    fn sinh(self, path: &mut Path<V>) -> Self {
        const SINH: Rising = Rising { at: fpmath::sinh, ..USUAL };
        self.through(&SINH, path)
    }

    fn slope(self, value: Self) -> Self {
        value.hypot(Self::one(), &mut Path::<V>::start())
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(Preimage::of(self).within(wanted.asinh(&mut Path::<V>::start())))
    }

    fn curvature(self, value: Self) -> Self {
        value
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.wave(value, x.value().sinh_slope(value), 1.0)
    }

    fn growth() -> Growth<V> {
        Growth::Exponential { rate: Self::one(), weights: [0.5, -0.5, 0.0] }
    }
}

/// The hyperbolic cosine.
#[operation(Cosh)]
impl<V: Lanes> Bounds<V> {
    fn cosh(self, path: &mut Path<V>) -> Self {
        // The function is even, and rises on the magnitudes that it is given.
        const COSH: Rising =
            Rising { at: fpmath::cosh, is_exact: |x, y| x == 0.0 && y == 1.0, range: (1.0, f64::INFINITY), ..USUAL };
        self.abs(path).through(&COSH, path)
    }

    fn slope(self, _: Self) -> Self {
        self.sinh(&mut Path::<V>::start())
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(self.with_magnitude(wanted.acosh(&mut Path::<V>::start())).empty_in(V::lt(wanted.hi, V::splat(1.0))))
    }

    fn curvature(self, value: Self) -> Self {
        value
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.wave(value, x.value().cosh_slope(value), 1.0)
    }

    fn growth() -> Growth<V> {
        Growth::Exponential { rate: Self::one(), weights: [0.5, 0.5, 0.0] }
    }
}

/// The inverse hyperbolic sine.
#[operation(Asinh)]
impl<V: Lanes> Bounds<V> {
    fn asinh(self, path: &mut Path<V>) -> Self {
        const ASINH: Rising = Rising { at: fpmath::asinh, ..USUAL };
        self.through(&ASINH, path)
    }

    fn slope(self, _: Self) -> Self {
        self.hypot(Self::one(), &mut Path::<V>::start()).inverse()
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(Preimage::of(self).within(wanted.sinh(&mut Path::<V>::start())))
    }

    fn curvature(self, value: Self) -> Self {
        self.mul(self.asinh_slope(value).natural_power(3)).neg()
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.integral(value, &x.quadratic(1.0, 1.0).power(Self::splat(-0.5, -0.5), x.value().asinh_slope(value)))
    }
}

/// The inverse hyperbolic cosine, for x ≥ 1.
#[operation(Acosh)]
impl<V: Lanes> Bounds<V> {
    fn acosh(self, path: &mut Path<V>) -> Self {
        const ACOSH: Rising =
            Rising { at: fpmath::acosh, is_exact: |x, y| x == 1.0 && y == 0.0, domain: (1.0, f64::INFINITY), ..USUAL };
        self.through(&ACOSH, path)
    }

    fn slope(self, _: Self) -> Self {
        self.square().sub(Self::one()).root().inverse()
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(Preimage::of(self).within(wanted.cosh(&mut Path::<V>::start())))
    }

    fn curvature(self, value: Self) -> Self {
        self.mul(self.acosh_slope(value).natural_power(3)).neg()
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.integral(value, &x.quadratic(1.0, -1.0).power(Self::splat(-0.5, -0.5), x.value().acosh_slope(value)))
    }
}

/// The inverse hyperbolic tangent, for -1 < x < 1.
#[operation(Atanh)]
impl<V: Lanes> Bounds<V> {
    fn atanh(self, path: &mut Path<V>) -> Self {
        const ATANH: Rising = Rising { at: fpmath::atanh, domain: (-1.0, 1.0), open: true, ..USUAL };
        self.through(&ATANH, path)
    }

    fn slope(self, _: Self) -> Self {
        Self::one().sub(self.square()).inverse()
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(Preimage::of(self).within(wanted.tanh(&mut Path::<V>::start())))
    }

    fn curvature(self, value: Self) -> Self {
        self.mul(self.atanh_slope(value).square()).scale(V::splat(2.0))
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.integral(value, &x.quadratic(-1.0, 1.0).reciprocal())
    }
}
