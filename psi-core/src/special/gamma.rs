//! The gamma function, and the facts about its shape that `ln_gamma` shares.
//!
//! Γ has poles at 0, -1, -2, ..., which cut the line into *lobes*. It is positive on the lobe x > 0, and changes sign at
//! each pole. The derivative of ln|Γ| is the digamma function ψ, which rises on each lobe, as ψ' = Σ 1/(x + k)² > 0.
//! So ln|Γ| is convex there: it is greatest at an end of an interval, and least at an end or where ψ is zero.
//!
//! Values at points come from `fpmath`, under the assumption in `lanewise`. ψ is enclosed here, in directed arithmetic.

use super::free_function;
use crate::elementary::lanewise::{One, around};
use crate::enclosure::{Bounds, Path, Truth};
use crate::round::{add_up, floor, mul_up};
use crate::simd::{Lanes, Portable};
use core::f64::consts::PI;
use psi_macros::operation;

free_function! {
    /// The gamma function, which an [`#[inclusion]`](crate::inclusion) function may call. There it is undefined at
    /// 0, -1, -2, ...
    ///
    /// ```
    /// use psi_core::{gamma, inclusion};
    ///
    /// #[inclusion]
    /// fn factorial(x: f64) -> f64 {
    ///     gamma(x + 1.0)
    /// }
    ///
    /// let values = factorial::enclose(0.0..=4.0);
    /// assert!(0.8856 < values.lo() && values.lo() < 0.8857 && values.hi() == 24.0);
    /// ```
    gamma(x) as Gamma = fpmath::gamma(x)
}

/// The gamma function, for x other than 0, -1, -2, ... It is the whole line if there is a pole inside the interval.
#[operation(Gamma, free)]
impl<V: Lanes> Bounds<V> {
    fn gamma(self, path: &mut Path<V>) -> Self {
        path.require(self.avoids_poles());
        self.map_lanes(|lo, hi| hull_over_lobes(lo, hi, gamma_on_lobe))
    }

    fn slope(self, value: Self) -> Self {
        value.mul(self.digamma())
    }
}

const INFINITY: f64 = f64::INFINITY;
/// From here down every float is a pole.
const ALL_POLES: f64 = -4_503_599_627_370_496.0;
/// The zero of ψ on the positive lobe lies between these.
const POSITIVE_MINIMUM: (f64, f64) = (1.461_632_144_968, 1.461_632_144_969);

impl<V: Lanes> Bounds<V> {
    #[inline(always)]
    pub(super) fn avoids_poles(self) -> Truth<V> {
        let pole = V::le(self.lo(), V::floor(V::min(self.hi, V::splat(0.0))));
        Truth { may_hold: !(pole & self.is_single()), may_fail: pole }
    }

    /// Encloses ψ, by the whole line if there is a pole in the interval.
    #[inline(always)]
    pub(super) fn digamma(self) -> Self {
        self.map_lanes(|lo, hi| {
            if lo <= floor(hi.min(0.0)) {
                return One::entire();
            }
            let low = digamma_at(lo);
            let high = if lo == hi { low } else { digamma_at(hi.min(f64::MAX)) };
            One::splat(low.lo().0, if hi < INFINITY { high.hi.0 } else { INFINITY })
        })
    }

    /// Replaces the interval in each lane by what `rule` makes of its ends.
    #[inline(always)]
    pub(super) fn map_lanes(self, rule: fn(f64, f64) -> One) -> Self {
        let (mut lows, mut highs) = (V::to_array(self.lo()), V::to_array(self.hi));
        map_ends(rule, &mut lows[..V::WIDTH], &mut highs[..V::WIDTH]);
        Self::new(V::load(&lows), V::load(&highs))
    }
}

/// Not inlined, so that one copy serves every function and every instruction set.
#[inline(never)]
fn map_ends(rule: fn(f64, f64) -> One, lows: &mut [f64], highs: &mut [f64]) {
    for (lo, hi) in lows.iter_mut().zip(highs) {
        let image = rule(*lo, *hi);
        (*lo, *hi) = (image.lo().0, image.hi.0);
    }
}

pub(super) fn is_pole(x: f64) -> bool {
    x <= 0.0 && floor(x) == x
}

/// Encloses Γ or ln|Γ| on `lo..=hi`, given a rule for an interval that has a pole at most at its ends.
///
/// For x < 0, |Γ(x - 1)| = |Γ(x)|/|x - 1| is less than |Γ(x)|. So among the negative lobes |Γ| is least within 1 of `lo`,
/// and the first two are enough. If there are more, those two meet at a pole, where they take every large value.
pub(super) fn hull_over_lobes(lo: f64, hi: f64, on_lobe: fn(f64, f64) -> One) -> One {
    if lo <= ALL_POLES || (lo == hi && is_pole(lo)) {
        return One::entire();
    } else if lo >= 0.0 {
        return on_lobe(lo, hi);
    }
    let pole = floor(lo) + 1.0;
    let mut hull = on_lobe(lo, hi.min(pole));
    if pole < hi.min(0.0) {
        hull = hull.hull(on_lobe(pole, hi.min(pole + 1.0)));
    }
    if hi > 0.0 { hull.hull(on_lobe(0.0, hi)) } else { hull }
}

fn gamma_on_lobe(lo: f64, hi: f64) -> One {
    let ends = if lo == hi { magnitude_at(lo) } else { magnitude_at(lo).hull(magnitude_at(hi)) };
    let least = inner_minimum(lo, hi).map_or(ends.lo().0, |(x, excess)| {
        // |Γ| is at least |Γ(x)|·exp(-excess), and exp(-t) >= 1 - t. Each step rounds up a negation.
        -mul_up(-magnitude_at(x).lo().0, -add_up(excess, -1.0).min(0.0))
    });
    let magnitude = One::splat(least, ends.hi.0);
    if lo < 0.0 && floor(lo) % 2.0 != 0.0 { magnitude.neg() } else { magnitude }
}

/// Encloses |Γ(x)|. At a pole, that is a real beyond the floats.
fn magnitude_at(x: f64) -> One {
    if is_pole(x) {
        One::splat(f64::MAX, INFINITY)
    } else if x <= 23.0 && floor(x) == x {
        // The factorials up to 22! are floats, so no product rounds.
        One::point(Portable((1..x as u32).map(f64::from).product()))
    } else {
        around(fpmath::gamma(x).abs()).at_least(One::splat(0.0, 0.0))
    }
}

/// A point x, and a bound on how far ln|Γ(x)| exceeds the least value on `lo..=hi`, which lies in one lobe.
/// `None` if the least value is sure to be at an end.
pub(super) fn inner_minimum(lo: f64, hi: f64) -> Option<(f64, f64)> {
    let (mut left, mut right) = (lo, hi);
    if lo >= 0.0 {
        (left, right) = (POSITIVE_MINIMUM.0.clamp(lo, hi), POSITIVE_MINIMUM.1.clamp(lo, hi));
    }
    let rises = || !is_pole(left) && digamma_at(left).lo().0 >= 0.0;
    let falls = || !is_pole(right) && digamma_at(right).hi.0 <= 0.0;
    if left == right || (lo < 0.0 && (rises() || falls())) {
        return None;
    }
    // Bisect on the sign of ψ, so that the minimum stays in `left..=right`. A convex function lies above its tangent at
    // any x, so it falls by at most |ψ(x)| times the distance. Above `ALL_POLES` a lobe holds a float besides its poles.
    loop {
        let middle = left.midpoint(right);
        let x = if !is_pole(middle) {
            middle
        } else if is_pole(left) {
            right
        } else {
            left
        };
        let slope = digamma_at(x);
        let excess = mul_up(slope.mag().0, add_up(right, -left));
        if excess < 1e-18 || x == left || x == right || slope.mig().0 == 0.0 {
            return Some((x, excess));
        }
        (left, right) = if slope.hi.0 < 0.0 { (x, right) } else { (left, x) };
    }
}

/// Encloses ψ(x) for a finite `x` that is not a pole.
fn digamma_at(x: f64) -> One {
    let number = |x: f64| One::point(Portable(x));
    // ψ(x) = ψ(1 - x) - π·cot(πx). The cotangent has period π, and the distance to the nearest integer is exact.
    let (mut z, mut sum) = (number(x), number(0.0));
    if x < 0.0 {
        let pi = One::true_constant(PI);
        let (sin, cos) = pi.mul(number(x - fpmath::round(x))).sin_cos();
        (z, sum) = (One::one().sub(z), pi.mul(cos).quotient(sin).neg());
    }
    // ψ(z) = ψ(z + 1) - 1/z.
    while z.hi.0 < 16.0 {
        (z, sum) = (z.add(One::one()), sum.sub(z.inverse()));
    }
    // ψ(z) = ln z - 1/(2z) - w(1/12 - w(1/120 - ...)) with w = 1/z². For z > 0 the remainder of this series lies
    // between zero and the first term that is left out, whose coefficient is 691/32760 < 0.0211.
    let w = z.inverse().square();
    let mut series = One::splat(0.0, 0.0211);
    for denominator in [132.0, 240.0, 252.0, 120.0, 12.0] {
        series = number(denominator).inverse().sub(w.mul(series));
    }
    let ln = z.ln(&mut Path::<Portable>::start());
    ln.sub(number(0.5).quotient(z).add(w.mul(series))).add(sum)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_positive_minimum_is_bracketed() {
        assert!(digamma_at(POSITIVE_MINIMUM.0).hi.0 < 0.0 && digamma_at(POSITIVE_MINIMUM.1).lo().0 > 0.0);
    }
}
