//! True values in `dashu-float`, and the definitions that are too long for a row of the table.

use super::table::value;
use crate::testing::{Exact, exact};

/// `x` for arithmetic with this many bits.
pub(super) fn real(x: f64, bits: usize) -> Exact {
    exact(x).with_precision(bits).value()
}

pub(super) fn power(x: f64, y: f64, bits: usize) -> Option<Exact> {
    let n = |k: f64| real(k, bits);
    if x == 0.0 {
        return (y >= 0.0).then(|| n(if y == 0.0 { 1.0 } else { 0.0 }));
    }
    let size = (n(y) * n(x.abs()).ln()).clamp(n(-800.0), n(800.0)).exp();
    (x > 0.0 || y.fract() == 0.0).then(|| if x < 0.0 && y % 2.0 != 0.0 { -size } else { size })
}

/// 2/√π · exp(-x²) · Σ x(2x²)ᵏ/(2k + 1)!!, whose terms all have one sign.
pub(super) fn erf(x: f64, bits: usize) -> Exact {
    let n = |k: f64| real(k, bits);
    let (square, mut term, mut sum) = (n(x).sqr(), n(x), n(0.0));
    for k in 1.. {
        let next = &sum + &term;
        if next == sum {
            break;
        }
        (sum, term) = (next, term * &square * n(2.0) / n(f64::from(2 * k + 1)));
    }
    sum * (-square).exp() * n(2.0) / Exact::pi(bits).sqrt()
}

/// A value of a function, and the floats next to it.
pub(super) struct Truth {
    /// Good to 100 bits.
    pub(super) value: Exact,
    pub(super) lo: f64,
    pub(super) hi: f64,
}

impl Truth {
    /// Bounds the error of `value`. Beyond the range of `f64` the arguments are clamped: a huge value then
    /// has no bound, and a tiny one is known only to within 2⁻¹⁰⁹⁹.
    pub(super) fn error(&self) -> Option<Exact> {
        let size = self.lo.abs().max(self.hi.abs());
        let underflows = self.lo < self.hi && size == 5e-324;
        size.is_finite().then(|| if underflows { exact(1.0) >> 1099 } else { exact(size) * exact(1e-28) })
    }
}

/// Raises the precision until the value differs from every float, or is evidently one.
pub(super) fn truth(name: &str, x: f64, y: f64) -> Option<Truth> {
    // Only tiny and huge arguments bring a value very close to a float without making it one.
    let scale = |z: f64| if z == 0.0 { 0 } else { z.abs().log2().abs() as usize };
    let mut found = None;
    for bits in [100, 200 + 2 * (scale(x) + scale(y))] {
        let value = value(name, x, y, bits + 28)?.with_precision(bits).value();
        let near = value.to_f64().value().clamp(f64::MIN, f64::MAX);
        let lo = if value < exact(near) { near.next_down() } else { near };
        let hi = if value > exact(near) { near.next_up() } else { near };
        found = Some(Truth { value, lo, hi });
        if lo < hi {
            break;
        }
    }
    found
}
