//! The error function.

use super::free_function;
use crate::elementary::lanewise::{Rising, USUAL};
use crate::enclosure::{Bounds, Path};
use crate::simd::Lanes;
use crate::taylor::Series;
use core::f64::consts::FRAC_2_SQRT_PI;
use psi_macros::operation;

free_function! {
    /// The error function, which an [`#[inclusion]`](crate::inclusion) function may call.
    ///
    /// ```
    /// use psi_core::prelude::*;
    ///
    /// #[inclusion]
    /// fn normal_cdf(x: f64) -> f64 {
    ///     0.5 * (1.0 + erf(x / core::f64::consts::SQRT_2))
    /// }
    ///
    /// assert!((normal_cdf(1.96) - 0.975).abs() < 1e-5);
    /// assert!(normal_cdf::enclose(1.96..).lo() > 0.975);
    /// ```
    erf(x) as Erf = fpmath::erf(x)
}

/// The error function.
#[operation(Erf, free)]
impl<V: Lanes> Bounds<V> {
    fn erf(self, path: &mut Path<V>) -> Self {
        const ERF: Rising = Rising { at: fpmath::erf, range: (-1.0, 1.0), ..USUAL };
        self.through(&ERF, path)
    }

    fn slope(self, _: Self) -> Self {
        self.square().neg().exp(&mut Path::<V>::start()).mul(Self::true_constant(FRAC_2_SQRT_PI))
    }

    fn curvature(self, value: Self) -> Self {
        self.mul(self.erf_slope(value)).scale(V::splat(-2.0))
    }

    fn taylor(x: &Series<V>, value: Self) -> Series<V> {
        x.integral(value, &x.quadratic(-1.0, 0.0).exponential(x.value().erf_slope(value)))
    }
}
