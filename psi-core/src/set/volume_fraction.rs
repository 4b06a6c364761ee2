//! The fraction of a box that lies in a set, bounded to second order.
//!
//! Write a point of the box as xᵢ = mᵢ + wᵢ·sᵢ, with mᵢ the middle of side i, wᵢ its width and sᵢ
//! uniform on [-½, ½]. By the mean value theorem an output is f(c) + Σ gᵢ·(xᵢ - cᵢ), for slopes gᵢ in
//! the gradient's enclosure. For *any* numbers aᵢ that is within e of f(c) + Σ ±aᵢ·sᵢ, where
//!
//! ```text
//! e = Σ ½·max|gᵢ·wᵢ ∓ aᵢ| + Σ max|gᵢ|·|mᵢ - cᵢ|.
//! ```
//!
//! Z = Σ ±aᵢ·sᵢ is symmetric. For k positive aᵢ, inclusion and exclusion over the box's corners give
//!
//! ```text
//! P(Z ≤ t - ½·Σaᵢ) = Σ_J (-1)^|J| · max(t - Σ_{i∈J} aᵢ, 0)^k / (k!·Π aᵢ).
//! ```
//!
//! The sum cancels when an aᵢ is tiny, so a tiny one is raised or left out, and e pays for it.
//! Below, u = 2⁻⁵³, and everything is in units of the output's whole smear Σ max|gᵢ|·wᵢ.

use crate::algebra::{Jet, bit};
use crate::enclosure::Bounds;
use crate::simd::Lanes;

/// The formula has 2^k terms, so sides beyond this many go into e.
const MOST_SIDES: usize = 8;
/// The least aᵢ among k sides. Near u^(1/k), raising a slope costs as much as its cancellation would.
const LEAST_SLOPE: [f64; MOST_SIDES + 1] = [1.0, 1e-9, 2e-8, 6e-6, 1e-4, 5e-4, 2e-3, 4e-3, 8e-3];
/// Adding and then subtracting this rounds a number in [0, 2] to a multiple of [`GRID`].
const SNAP: f64 = 4096.0;
const GRID: f64 = SNAP * f64::EPSILON;

/// The fraction of a box that its outputs lose to the outside of their targets.
pub(super) struct LostFraction<V: Lanes> {
    /// At least the greatest loss of one output.
    least: V,
    /// At most the sum of all.
    most: V,
}

impl<V: Lanes> LostFraction<V> {
    #[inline(always)]
    pub(super) fn none() -> Self {
        Self { least: V::splat(0.0), most: V::splat(0.0) }
    }

    /// Adds one output. `ends` are the lanes where it may pass the target's upper end, and its lower.
    /// The function must be smooth there.
    #[inline(always)]
    pub(super) fn add<const N: usize>(
        &mut self,
        output: &Jet<V, N>,
        sides: &[Bounds<V>; N],
        at_centre: Bounds<V>,
        (lo, hi): (f64, f64),
        ends: [V::Mask; 2],
    ) {
        V::outline(
            #[inline(always)]
            || {
                let [above, below] = ends;
                let plane = Plane::new(output, sides, above | below);
                // By how much the centre passes each end. As Z is symmetric, the two ends lose alike.
                let over = [at_centre.lo() - V::splat(hi), at_centre.hi - V::splat(hi)];
                let under = [V::splat(lo) - at_centre.hi, V::splat(lo) - at_centre.lo()];
                let mut excess = [V::select(above, over[0], under[0]), V::select(above, over[1], under[1])];
                let (zero, mut active, mut both) = (V::splat(0.0), above | below, above & below);
                // Most boxes pass one end. The points beyond the two ends are disjoint, so their fractions add.
                let mut least = zero;
                while V::any(active) {
                    let lost = plane.lost(excess);
                    least = least + V::select(active, lost[0], zero);
                    self.most = self.most + V::select(active, lost[1], zero);
                    (excess, active, both) = (under, both, V::NO);
                }
                self.least = V::max(self.least, least);
            },
        );
    }

    /// The fraction that is left.
    #[inline(always)]
    pub(super) fn remaining(self) -> Bounds<V> {
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        Bounds { neg_lo: V::min(V::add_up(self.most, -one), zero), hi: V::add_up(one, -V::min(self.least, one)) }
    }
}

/// The linear model of one output.
struct Plane<V: Lanes> {
    /// The aᵢ, as multiples of [`GRID`], so that their sums and differences are exact.
    slopes: [V; MOST_SIDES],
    count: usize,
    /// ½·Σ aᵢ.
    half: V,
    /// 1 / (k!·Π aᵢ).
    norm: V,
    /// The factor that turns values of the output into units of its smear.
    scale: V,
    /// e, and the slack for every rounding up to the choice of t.
    error: V,
    /// The lanes where all of this is finite.
    valid: V::Mask,
}

impl<V: Lanes> Plane<V> {
    #[inline(always)]
    fn new<const N: usize>(output: &Jet<V, N>, sides: &[Bounds<V>; N], wanted: V::Mask) -> Self {
        let (zero, half, one) = (V::splat(0.0), V::splat(0.5), V::splat(1.0));
        // The ends of gᵢ·wᵢ, with the sign chosen so that `top` has the larger magnitude.
        let (mut top, mut bottom, mut smear, mut off_centre) = ([zero; N], [zero; N], zero, zero);
        for i in 0..N {
            if output.uses & bit(i) != 0 {
                let (slope, width) = (output.slopes[i], sides[i].hi + sides[i].neg_lo);
                (top[i], bottom[i]) = (slope.mag() * width, -V::min(slope.neg_lo, slope.hi) * width);
                smear = smear + top[i];
                // cᵢ is mᵢ rounded once, but for halved subnormals. Twice u covers this sum's own rounding.
                off_centre = off_centre + slope.mag() * V::max(sides[i].mag(), V::splat(1e-100));
            }
        }
        let scale = one / smear;
        // With the scale below 1e270, no underflow above is worth u. Each scaled end is then within 4u,
        // each side's part of e within 8u, and adding it to e < 2 loses 2u. The excess (3u of at most 4),
        // three more sums and snapping t (half the grid) fit in one more grid step.
        let mut error = off_centre * V::splat(f64::EPSILON) * scale + V::splat(GRID + N as f64 * 8.0 * f64::EPSILON);

        let floor = V::splat(LEAST_SLOPE[N.min(MOST_SIDES)]);
        let (mut slopes, mut count, mut sum, mut product) = ([one; MOST_SIDES], 0, zero, one);
        for i in 0..N {
            if output.uses & bit(i) != 0 {
                let (top, bottom) = (top[i] * scale, bottom[i] * scale);
                let (middle, mut slope) = (half * (top + bottom), zero);
                if count < MOST_SIDES && (N <= 2 || V::any(wanted & V::lt(floor, middle))) {
                    slope = V::max(middle, floor) + V::splat(SNAP) - V::splat(SNAP);
                    (slopes[count], count) = (slope, count + 1);
                    (sum, product) = (sum + slope, product * slope * V::splat(count as f64));
                }
                error = error + half * V::max(top - slope, slope - bottom);
            }
        }
        // Each comparison fails on a NaN, which any infinite slope or width leaves in the smear or the error.
        let sized = V::lt(V::splat(1e-270), smear) & V::lt(smear, V::splat(1e270));
        let valid = sized & V::lt(error, V::splat(2.0)) & V::mask(count > 0);
        Self { slopes, count, half: half * sum, norm: one / product, scale, error, valid }
    }

    /// A lower and an upper bound on the fraction where the output passes an end, given such bounds on
    /// how far it does so at the centre. Each has 4u to spare, for the sum that it goes into.
    #[inline(always)]
    fn lost(&self, excess: [V; 2]) -> [V; 2] {
        let z = [excess[0] * self.scale - self.error, excess[1] * self.scale + self.error];
        // The two commonest cases get loops of known length.
        let [least, most] = match self.count {
            1 => self.distribution(z, 1),
            2 => self.distribution(z, 2),
            count => self.distribution(z, count),
        };
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        [V::select(self.valid, V::max(least, zero), zero), V::select(self.valid, V::min(most, one), one)]
    }

    /// A lower bound on P(Z ≤ z₀) and an upper bound on P(Z ≤ z₁), for `k` sides.
    #[inline(always)]
    fn distribution(&self, z: [V; 2], k: usize) -> [V; 2] {
        let (zero, snap) = (V::splat(0.0), V::splat(SNAP));
        // The nearer tail has the smaller terms.
        let mut x = [zero; 2];
        for end in 0..2 {
            x[end] = V::max(self.half - V::abs(z[end]), zero) + snap - snap;
        }
        // A Gray code visits each J by one exact sum, and |J| is even and odd in turn.
        let (mut even, mut odd) = ([zero; 2], [zero; 2]);
        for step in 1..=1_u32 << k {
            let side = step.trailing_zeros();
            let slope = self.slopes[side as usize % MOST_SIDES];
            let shift = if step >> side & 2 == 0 { -slope } else { slope };
            for end in 0..2 {
                let base = V::max(x[end], zero);
                let mut power = base;
                for _ in 1..k {
                    power = power * base;
                }
                (even[end], odd[end], x[end]) = (odd[end], even[end] + power, x[end] + shift);
            }
        }
        // A power is 0 or above 2⁻³²⁰ and has k - 1 roundings; its sum has under 2^(k-1) more; the norm
        // has 2k + 1; the difference and the product 2. Counting each as 2u covers the higher orders.
        let relative = V::splat((3 * k + 2 + (1 << k) / 2) as f64 * f64::EPSILON);
        let mut bounds = [zero; 2];
        for end in 0..2 {
            let tail = (even[end] - odd[end]) * self.norm;
            // 8u: the reflection, the last step, and the 4u to spare.
            let error = (even[end] + odd[end]) * self.norm * relative + V::splat(4.0 * f64::EPSILON);
            let value = V::select(V::lt(zero, z[end]), V::splat(1.0) - tail, tail);
            bounds[end] = if end == 0 { value - error } else { value + error };
        }
        bounds
    }
}
