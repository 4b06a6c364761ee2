//! Whether a box may be cut, across which side, and where.

use crate::algebra::bit;
use crate::enclosure::Bounds;
use crate::function::split::cut_point;
use crate::interval::Interval;
use crate::set::batch::{Detail, lanes};
use crate::simd::Lanes;

/// The rule that picks the side to cut, among those that are not yet narrower than the resolution.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Split {
    /// The side that accounts for most of the change in the undecided outputs, going by their
    /// gradients; as `Relative` where there are none. It does not depend on units, and it cuts along
    /// a flat direction only last, and only to meet a resolution.
    #[default]
    Adaptive,
    /// The side that is widest as a share of the search box's. It does not depend on units.
    Relative,
    /// The widest side: the textbook rule.
    Widest,
}

/// An infinite side is not cut beyond this, so that products of a few unknowns cannot overflow.
const HORIZON: f64 = 1e30;
/// A box with an infinite side may never be decided, so its finite sides get at most this many parts.
const STRIPS: f64 = 64.0;
/// How many times as wide as the side with the best score a leading side may be, relative to the search box.
const MOST_LAG: f64 = 16.0;

/// The [`cut_point`] of bounded sides, bit for bit. A side that has none gets a point that is not strictly inside it.
#[inline(always)]
fn middle<V: Lanes>(lo: V, hi: V) -> V {
    V::splat(0.5) * lo + V::splat(0.5) * hi
}

/// One side of a vector of boxes, as a candidate for cutting.
#[derive(Clone, Copy)]
pub(crate) struct Candidate<V: Lanes> {
    pub(crate) allowed: V::Mask,
    /// Not negative. The greatest wins.
    merit: V,
}

/// The splitting rule of one run.
#[derive(Clone, Copy)]
pub(crate) struct SplitRule<const N: usize> {
    pub(crate) resolution: [f64; N],
    weights: [f64; N],
    search_widths: [f64; N],
    /// A side might run out of floats before it is narrower than the resolution.
    pub(crate) fine: bool,
    /// The search box is unbounded. Its boxes are then cut one lane at a time.
    pub(crate) unbounded: bool,
}

impl<const N: usize> SplitRule<N> {
    /// `uses` are the unknowns that the set may depend on. A resolution of 0 is none.
    pub(crate) fn new(search: &[Interval; N], resolution: [f64; N], split: Split, uses: u64) -> Self {
        let search_widths = search.map(Interval::width);
        let weights = core::array::from_fn(|i| {
            let relative = if search_widths[i].is_finite() { (1.0 / search_widths[i]).min(f64::MAX) } else { 1.0 };
            // Relative widths are often equal but for rounding, so the order of the sides settles ties.
            let relative = relative * (1.0 - i as f64 * 1e-6);
            match split {
                Split::Widest => 1.0,
                Split::Relative => relative,
                // Far below any score, so that it only decides where they do not.
                Split::Adaptive => relative * if uses & bit(i) == 0 { 1e-60 } else { 1e-20 },
            }
        });
        let spacing = |side: Interval| side.lo().abs().max(side.hi().abs()).max(1e-290) * f64::EPSILON;
        let fine = (0..N).any(|i| resolution[i] < 8.0 * spacing(search[i]));
        let unbounded = search.iter().any(|side| side.lo().is_infinite() || side.hi().is_infinite());
        Self { resolution, weights, search_widths, fine: fine || unbounded, unbounded }
    }

    /// How many cuts bring the search box below the resolution, if that is known.
    pub(crate) fn depth(&self) -> Option<u32> {
        let mut cuts = 0;
        for (&(mut width), &resolution) in self.search_widths.iter().zip(&self.resolution) {
            if resolution == 0.0 || width.is_infinite() {
                return None;
            }
            while width >= resolution {
                (width, cuts) = (0.5 * width, cuts + 1);
            }
        }
        Some(cuts)
    }

    /// The side to cut, in boxes that have one. `scores` are the detail of their batch, and their place in it.
    #[inline(always)]
    pub(crate) fn choose<V: Lanes>(&self, lo: &[V; N], hi: &[V; N], scores: Option<(&Detail<N>, usize)>) -> V {
        let (mut best, mut side, mut best_width) = (V::splat(-1.0), V::splat(0.0), V::splat(0.0));
        for i in 0..N {
            let Candidate { allowed, merit: width } = self.candidate(lo, hi, i);
            let mut merit = width;
            if let Some((detail, at)) = scores {
                merit = V::select(lanes::<V>(detail.unscored, at), merit, merit + detail.scores[i].get(at));
            }
            let wins = if i == 0 { allowed } else { allowed & V::lt(best, merit) };
            (best, side) = (V::select(wins, merit, best), V::select(wins, V::splat(i as f64), side));
            best_width = V::select(wins, width, best_width);
        }
        if let Some((detail, at)) = scores {
            // An output that stays undecided keeps voting for its own side, however narrow that gets. So a
            // side that leads for another output goes first once it has fallen far behind.
            let mut widest = best_width * V::splat(MOST_LAG);
            for i in 0..N {
                let Candidate { allowed, merit: width } = self.candidate(lo, hi, i);
                let starved = allowed & lanes::<V>(detail.leading[i], at) & V::lt(widest, width);
                (widest, side) = (V::select(starved, width, widest), V::select(starved, V::splat(i as f64), side));
            }
        }
        side
    }

    /// The sides of a box that this many cuts leave, where no scores steer them. `None` if one is unbounded.
    pub(crate) fn widths_after(&self, cuts: u32) -> Option<[f64; N]> {
        let mut widths = self.search_widths;
        for _ in 0..cuts {
            let merit = |&i: &usize| widths[i] * self.weights[i];
            let allowed = (0..N).filter(|&i| widths[i] >= self.resolution[i]);
            let Some(side) = allowed.max_by(|a, b| merit(a).total_cmp(&merit(b))) else { break };
            widths[side] *= 0.5;
        }
        widths.iter().all(|width| width.is_finite()).then_some(widths)
    }

    /// A side that is not flat, but is never cut because a finite resolution is wider than it.
    pub(crate) fn uncut_side(&self) -> Option<usize> {
        (0..N).find(|&i| {
            (f64::MIN_POSITIVE..self.resolution[i]).contains(&self.search_widths[i]) && self.resolution[i].is_finite()
        })
    }

    /// The [`cut_point`] of each side. It means nothing for a side that may not be cut.
    #[inline(always)]
    pub(crate) fn point<V: Lanes>(&self, lo: V, hi: V) -> V {
        if V::WIDTH == 1 && self.unbounded {
            cut_point(Bounds::<f64>::new(V::to_array(lo)[0], V::to_array(hi)[0])).map_or(lo, V::splat)
        } else {
            middle(lo, hi)
        }
    }

    /// Side `i` of the boxes `lo..=hi`. As rounding is monotone, a side whose computed width is below
    /// the resolution is truly narrower.
    #[inline(always)]
    pub(crate) fn candidate<V: Lanes>(&self, lo: &[V; N], hi: &[V; N], i: usize) -> Candidate<V> {
        if V::WIDTH == 1 && self.unbounded {
            let (lo, hi) = (lo.map(|x| V::to_array(x)[0]), hi.map(|x| V::to_array(x)[0]));
            if let Some((allowed, merit)) = self.in_unbounded_box(&lo, &hi, i) {
                return Candidate { allowed: V::mask(allowed), merit: V::splat(merit) };
            }
        }
        let width = hi[i] - lo[i];
        let mut allowed = V::le(V::splat(self.resolution[i]), width);
        if self.fine {
            let point = middle(lo[i], hi[i]);
            allowed = allowed & V::lt(lo[i], point) & V::lt(point, hi[i]);
        }
        // The width overflows only where the search box's does, and the weight is then not 0.
        Candidate { allowed, merit: width * V::splat(self.weights[i]) }
    }

    /// Whether side `i` may be cut, and its merit, if the box has an infinite side.
    fn in_unbounded_box(&self, lo: &[f64; N], hi: &[f64; N], i: usize) -> Option<(bool, f64)> {
        let infinite = |i: usize| lo[i].is_infinite() || hi[i].is_infinite();
        (0..N).any(infinite).then(|| {
            if infinite(i) {
                // The side that comes nearest to the origin goes first.
                let distance = lo[i].max(-hi[i]).max(0.0);
                (distance < HORIZON, 1.0 / (1.0 + distance))
            } else {
                let (width, point) = (hi[i] - lo[i], cut_point(Bounds::<f64>::new(lo[i], hi[i])));
                let share = width / self.search_widths[i];
                (share * STRIPS > 1.0 && width >= self.resolution[i] && point.is_some(), share)
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::Portable;
    use crate::testing::Random;

    #[test]
    fn the_middle_is_the_cut_point() {
        let mut random = Random(11);
        let subnormals = (0..12).map(f64::from_bits);
        let edges = [f64::MIN_POSITIVE, 1.0, f64::MAX.next_down()].into_iter();
        let edges = edges.flat_map(|x| [x.next_down(), x, x.next_up()]);
        let ends = subnormals.chain(edges).chain((0..100).map(|_| random.float())).filter(|x| x.is_finite());
        let ends: std::vec::Vec<f64> = ends.flat_map(|x| [x, -x]).collect();
        for (lo, hi) in ends.iter().flat_map(|&lo| ends.iter().map(move |&hi| (lo, hi))).filter(|(lo, hi)| lo <= hi) {
            let point = Some(middle(Portable(lo), Portable(hi)).0).filter(|&point| lo < point && point < hi);
            assert_eq!(point.map(f64::to_bits), cut_point(Bounds::<f64>::new(lo, hi)).map(f64::to_bits));
        }
    }
}
