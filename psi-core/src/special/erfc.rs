//! The complementary error function.

use super::free_function;
use crate::elementary::lanewise::{Rising, USUAL};
use crate::enclosure::{Bounds, Path};
use crate::simd::Lanes;
use crate::taylor::{Growth, Series};
use psi_macros::operation;

free_function! {
    /// 1 - erf(x), without the loss of accuracy for large `x`. An [`#[inclusion]`](crate::inclusion) function may
    /// call it.
    ///
    /// ```
    /// use psi_core::{erfc, inclusion};
    ///
    /// #[inclusion]
    /// fn normal_tail(x: f64) -> f64 {
    ///     0.5 * erfc(x / core::f64::consts::SQRT_2)
    /// }
    ///
    /// assert!(normal_tail::enclose(10.0..).hi() < 1e-23);
    /// ```
    erfc(x) as Erfc = fpmath::erfc(x)
}

/// The complementary error function, 1 - erf(x).
#[operation(Erfc, free)]
impl<V: Lanes> Bounds<V> {
    fn erfc(self, path: &mut Path<V>) -> Self {
        // erfc(-x), which rises.
        const MIRRORED_ERFC: Rising =
            Rising { at: |x| fpmath::erfc(-x), is_exact: |x, y| x == 0.0 && y == 1.0, range: (0.0, 2.0), ..USUAL };
        self.neg().through(&MIRRORED_ERFC, path)
    }

    fn slope(self, value: Self) -> Self {
        self.erf_slope(Self::one().sub(value)).neg()
    }

    fn curvature(self, value: Self) -> Self {
        self.mul(self.erfc_slope(value)).scale(V::splat(-2.0))
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.integral(value, &x.quadratic(-1.0, 0.0).exponential(x.value().erfc_slope(value)))
    }

    fn growth() -> Growth<V> {
        Growth::GaussianTail
    }
}
