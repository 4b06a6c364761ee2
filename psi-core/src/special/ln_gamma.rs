//! The logarithm of the gamma function's magnitude. The module `gamma` explains its shape.

use super::free_function;
use super::gamma::{hull_over_lobes, inner_minimum, is_pole};
use crate::elementary::lanewise::{One, around};
use crate::enclosure::{Bounds, Path};
use crate::round::add_up;
use crate::simd::Lanes;
use psi_macros::operation;

free_function! {
    /// ln|Γ(x)|, which stays finite long after Γ overflows. An [`#[inclusion]`](crate::inclusion) function may call it.
    /// There it is undefined at 0, -1, -2, ...
    ///
    /// ```
    /// use psi_core::{inclusion, ln_gamma};
    ///
    /// #[inclusion]
    /// fn ln_beta(a: f64, b: f64) -> f64 {
    ///     ln_gamma(a) + ln_gamma(b) - ln_gamma(a + b)
    /// }
    ///
    /// let value = ln_beta::enclose(500.0, 500.0);
    /// assert!(-695.0 < value.lo() && value.hi() < -694.9);
    /// ```
    ln_gamma(x) as LnGamma = fpmath::ln_gamma(x).0
}

/// ln|Γ(x)|, for x other than 0, -1, -2, ...
#[operation(LnGamma, free)]
impl<V: Lanes> Bounds<V> {
    fn ln_gamma(self, path: &mut Path<V>) -> Self {
        path.require(self.avoids_poles());
        self.map_lanes(|lo, hi| hull_over_lobes(lo, hi, on_lobe))
    }

    fn slope(self, _: Self) -> Self {
        self.digamma()
    }
}

fn on_lobe(lo: f64, hi: f64) -> One {
    let ends = if lo == hi { at(lo) } else { at(lo).hull(at(hi)) };
    // The negated difference rounds up, so the least value rounds down.
    let least = inner_minimum(lo, hi).map_or(ends.lo().0, |(x, excess)| -add_up(excess, -at(x).lo().0));
    One::splat(least, ends.hi.0)
}

/// Encloses ln|Γ(x)|. At a pole, that is a real beyond the floats.
fn at(x: f64) -> One {
    if is_pole(x) {
        One::splat(f64::MAX, f64::INFINITY)
    } else if x == 1.0 || x == 2.0 {
        One::splat(0.0, 0.0)
    } else {
        around(fpmath::ln_gamma(x).0)
    }
}
