//! One side of a search box as an axis: its range, its pixels and its ticks.

use crate::interval::Interval;
use crate::paving::Paving;
use core::cell::LazyCell;
use std::format;
use std::string::String;
use std::vec::Vec;

/// The finite range to draw of each side: the window, the search box, or the surroundings of the set.
pub(super) fn ranges<const N: usize>(paving: &Paving<N>, window: &[(f64, f64); N]) -> [(f64, f64); N] {
    let hull = LazyCell::new(|| paving.hull());
    let inner_hull = LazyCell::new(|| hull_of(paving.inner()));
    let search = hull_of(paving.trees.iter().map(|tree| tree.search));
    core::array::from_fn(|i| {
        let (lo, hi) = (finite_or(window[i].0, search[i].lo()), finite_or(window[i].1, search[i].hi()));
        surroundings((lo, hi), || hull[i], || inner_hull[i])
    })
}

/// The range from `lo` to `hi`, with an infinite end moved to near the `hull` of the set, or of its `inner` part.
pub(super) fn surroundings(
    (lo, hi): (f64, f64),
    hull: impl Fn() -> Interval,
    inner: impl FnOnce() -> Interval,
) -> (f64, f64) {
    if lo.is_finite() && hi.is_finite() {
        return (lo.min(hi), lo.max(hi));
    }
    // Boundary boxes often reach to infinity where the set does not, so try without them too.
    let bounded = |side: Interval| Some(side.intersection(lo..=hi)).filter(|s| !s.is_empty() && s.width() < 1e20);
    let (near, margin) = match bounded(hull()).or_else(|| bounded(inner())) {
        Some(set) if set.width() > 0.0 => (set, 0.15 * set.width()),
        _ => {
            let set = hull().intersection(lo..=hi);
            let nearest = if set.is_empty() { 0f64.clamp(lo, hi) } else { 0f64.clamp(set.lo(), set.hi()) };
            (nearest.into(), nearest.abs().max(10.0))
        }
    };
    (finite_or(lo, (near.lo() - margin).max(f64::MIN)), finite_or(hi, (near.hi() + margin).min(f64::MAX)))
}

pub(super) fn finite_or(wanted: f64, otherwise: f64) -> f64 {
    if wanted.is_finite() { wanted } else { otherwise }
}

pub(super) fn hull_of<const N: usize>(boxes: impl Iterator<Item = [Interval; N]>) -> [Interval; N] {
    boxes.fold([Interval::EMPTY; N], |hull, sides| core::array::from_fn(|i| hull[i].hull(sides[i])))
}

/// A finite range, spread over some pixels. A flat one fills them all with its one value.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    lo: f64,
    hi: f64,
    pub(super) pixels: usize,
}

/// Where an interval lies on an axis. Each pair is the first pixel and the one after the last.
#[derive(Clone, Copy, Default)]
pub(super) struct BasisElement {
    /// The pixels that it meets, of which there is at least one.
    pub(super) met: [usize; 2],
    /// The pixels whose centre it holds.
    pub(super) centres: [usize; 2],
}

impl Axis {
    pub(super) fn new((lo, hi): (f64, f64), pixels: usize) -> Self {
        Self { lo, hi, pixels }
    }

    pub(super) fn is_flat(&self) -> bool {
        self.lo == self.hi
    }

    /// The distance of `x` from the lower end, in pixels. It never falls as `x` rises.
    fn position(&self, x: f64) -> f64 {
        let scale = if (self.hi - self.lo).is_finite() { 1.0 } else { 0.5 };
        (scale * x - scale * self.lo) / (scale * self.hi - scale * self.lo) * self.pixels as f64
    }

    /// `None` if the interval lies beyond the axis.
    #[inline]
    pub(super) fn span(&self, side: Interval) -> Option<BasisElement> {
        let (lo, hi) = (side.lo().max(self.lo), side.hi().min(self.hi));
        if lo > hi {
            return None;
        } else if self.is_flat() {
            return Some(BasisElement { met: [0, self.pixels], centres: [0, self.pixels] });
        }
        let (from, to) = (self.position(lo), self.position(hi));
        let ceiling = |x: f64| x as usize + usize::from((x as usize as f64) < x);
        let first = (from as usize).min(self.pixels - 1);
        let centres = [ceiling(from - 0.5), (to + 0.5) as usize];
        Some(BasisElement { met: [first, ceiling(to).max(first + 1)], centres })
    }

    /// Round numbers, each with its pixel, as close together as `room` for a label allows.
    pub(super) fn ticks(&self, room: impl Fn(&str) -> usize) -> Vec<(usize, String)> {
        let half_width = 0.5 * self.hi - 0.5 * self.lo;
        if half_width > 0.0 {
            // A step of a tenth of the range is the finest that is wanted.
            let finest = (half_width.log10() - 5f64.log10()).floor() as i32;
            for (digit, exponent) in (finest..finest + 3).flat_map(|exponent| [1, 2, 5].map(|digit| (digit, exponent)))
            {
                let ticks = self.multiples(digit, exponent);
                let roomy = |pair: &[(usize, String)]| pair[1].0 - pair[0].0 >= room(&pair[0].1).max(room(&pair[1].1));
                if (1..=11).contains(&ticks.len()) && ticks.windows(2).all(roomy) {
                    return ticks;
                }
            }
        }
        let pixel = if self.is_flat() { self.pixels / 2 } else { 0 };
        std::vec![(pixel, format!("{:?}", self.lo).replace('-', "−"))]
    }

    /// The multiples of `digit`·10^`exponent` on the axis; no more than a dozen or so.
    fn multiples(&self, digit: i128, exponent: i32) -> Vec<(usize, String)> {
        // Parsing rounds once, where a product with a power of ten would round twice or overflow.
        let multiple = |k: i128| format!("{}e{exponent}", k.saturating_mul(digit)).parse().unwrap_or(f64::NAN);
        let first = (self.lo / multiple(1)) as i128;
        let mut values: Vec<f64> = (-2..14).map(|k| multiple(first.saturating_add(k))).collect();
        values.retain(|x| (self.lo..=self.hi).contains(x));
        values.dedup();
        let plain = (1e-3..1e6).contains(&self.lo.abs().max(self.hi.abs()));
        let label = |x: f64| match plain || x == 0.0 {
            true => format!("{x:.0$}", if plain { exponent.min(0).unsigned_abs() as usize } else { 0 }),
            false => format!("{x:e}"),
        };
        values.into_iter().map(|x| (self.position(x).round() as usize, label(x).replace('-', "−"))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Random;

    fn labels(lo: f64, hi: f64) -> String {
        let ticks = Axis::new((lo, hi), 640).ticks(|label| 8 * label.chars().count() + 16);
        ticks.into_iter().map(|(_, label)| label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_numbers() {
        assert_eq!(labels(-1.0, 2.0), "−1.0 −0.5 0.0 0.5 1.0 1.5 2.0");
        assert_eq!(labels(-5.0, 5.0), "−5 −4 −3 −2 −1 0 1 2 3 4 5");
        assert_eq!(labels(0.0, 3e-9), "0 5e−10 1e−9 1.5e−9 2e−9 2.5e−9 3e−9");
        assert_eq!(labels(f64::MIN, f64::MAX), "−1.5e308 −1e308 −5e307 0 5e307 1e308 1.5e308");
        assert_eq!(labels(2.0, 2.0), "2.0");
    }

    #[test]
    fn any_range_has_ticks_that_lie_where_they_say() {
        let mut random = Random(3);
        for round in 0..600 {
            let a = random.float();
            let b = [random.float(), a.next_up(), a * (1.0 + 1e-14)][round % 3];
            if a.is_finite() && b.is_finite() && a != b {
                let axis = Axis::new((a.min(b), a.max(b)), 640);
                let ticks = axis.ticks(|_| 40);
                assert!(!ticks.is_empty());
                for (pixel, label) in ticks {
                    let value = label.replace('−', "-").parse().unwrap();
                    assert!(pixel <= 640 && (axis.position(value) - pixel as f64).abs() <= 0.5, "{label} in {a}..{b}");
                }
            }
        }
    }
}
