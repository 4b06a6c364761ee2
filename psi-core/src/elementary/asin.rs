//! The arcsine and the arccosine, which rest on `fpmath`.

use super::lanewise::{Rising, USUAL};
use crate::enclosure::{Bounds, Path, Preimage};
use crate::simd::Lanes;
use crate::taylor::Series;
use psi_macros::operation;

/// The arcsine, for -1 ≤ x ≤ 1.
#[operation(Asin)]
impl<V: Lanes> Bounds<V> {
    fn asin(self, path: &mut Path<V>) -> Self {
        const ASIN: Rising = Rising { at: fpmath::asin, domain: (-1.0, 1.0), ..USUAL };
        self.through(&ASIN, path)
    }

    fn slope(self, _: Self) -> Self {
        Self::one().sub(self.square()).root().inverse()
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(Preimage::of(self).within(wanted.sin(&mut Path::<V>::start())))
    }

    fn curvature(self, value: Self) -> Self {
        self.mul(self.asin_slope(value).natural_power(3))
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.integral(value, &x.quadratic(-1.0, 1.0).power(Self::splat(-0.5, -0.5), x.value().asin_slope(value)))
    }
}

/// The arccosine, for -1 ≤ x ≤ 1.
#[operation(Acos)]
impl<V: Lanes> Bounds<V> {
    fn acos(self, path: &mut Path<V>) -> Self {
        // acos(-x), which rises.
        const MIRRORED_ACOS: Rising =
            Rising { at: |x| fpmath::acos(-x), is_exact: |x, y| x == -1.0 && y == 0.0, domain: (-1.0, 1.0), ..USUAL };
        self.neg().through(&MIRRORED_ACOS, path)
    }

    fn slope(self, value: Self) -> Self {
        self.asin_slope(value).neg()
    }

    fn reverse(self, wanted: Self) -> Option<Preimage<V>> {
        Some(Preimage::of(self).within(wanted.cos(&mut Path::<V>::start())))
    }

    fn curvature(self, value: Self) -> Self {
        self.mul(self.acos_slope(value).natural_power(3))
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.integral(value, &x.quadratic(-1.0, 1.0).power(Self::splat(-0.5, -0.5), x.value().acos_slope(value)))
    }
}
