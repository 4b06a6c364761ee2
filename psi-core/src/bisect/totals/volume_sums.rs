//! The volumes of the leaves, added up with a bound on the rounding.
//!
//! Regular batches are measured and summed in lanes with rounding to nearest, which is cheap on every
//! instruction set, and the error is bounded afterwards. The rest go one by one through [`Interval`].

use super::advice::{Obstacle, Trouble};
use super::exact_sum::ExactSum;
use crate::bisect::walking::stack::Boxes;
use crate::interval::Interval;
use crate::round::{add_up, mul_up};
use crate::set::batch::{BATCH, Detail, each, lanes};
use crate::simd::{Lanes, MAX_WIDTH};

/// What a pass, or one thread's part of it, has found.
#[derive(Clone)]
pub(crate) struct Totals {
    pub(crate) boxes: u64,
    pub(crate) inner_boxes: u64,
    pub(crate) boundary_boxes: u64,
    /// The boundary boxes that only the pass's limit kept from being cut.
    pub(crate) deferred: u64,
    /// Those of them that are not negligible, and were deferred only for their depth.
    pub(crate) too_deep: u64,
    /// Some boundary box could not be cut, though it is not narrower than the resolution.
    pub(crate) indivisible: bool,
    /// One of those is unbounded.
    pub(crate) unbounded: bool,
    /// Some boundary box was not cut because the stack was full.
    pub(crate) stack_full: bool,
    /// The boundary box that most stands in the way of a useful answer.
    pub(crate) trouble: Option<Trouble>,
    /// Upper bounds on minus the inner volume, on the boundary volume, on minus the total and on the
    /// total; and the estimate.
    pub(crate) sums: [ExactSum; 5],
}

impl Totals {
    pub(crate) const ZERO: Self = Self {
        boxes: 0,
        inner_boxes: 0,
        boundary_boxes: 0,
        deferred: 0,
        too_deep: 0,
        indivisible: false,
        unbounded: false,
        stack_full: false,
        trouble: None,
        sums: [ExactSum::ZERO; 5],
    };

    #[cfg(feature = "rayon")]
    pub(crate) fn merge(&mut self, other: &Self) {
        self.boxes += other.boxes;
        self.inner_boxes += other.inner_boxes;
        self.boundary_boxes += other.boundary_boxes;
        self.deferred += other.deferred;
        self.too_deep += other.too_deep;
        self.indivisible |= other.indivisible;
        self.unbounded |= other.unbounded;
        self.stack_full |= other.stack_full;
        self.trouble = Trouble::worse(self.trouble, other.trouble);
        for (sum, other) in self.sums.iter_mut().zip(&other.sums) {
            sum.merge(other);
        }
    }
}

/// Sums over some leaves. For a boundary box, `fractions` has its volume times its fraction.
#[derive(Clone, Copy)]
struct Volumes {
    inner: Interval,
    boundary: Interval,
    fractions: Interval,
    estimate: f64,
}

impl Volumes {
    const ZERO: Self =
        Self { inner: Interval::ZERO, boundary: Interval::ZERO, fractions: Interval::ZERO, estimate: 0.0 };
}

/// Sums in lanes: of the inner volumes; and of the boundary volumes times 1, -lo and hi of the fraction,
/// its magnitude, and p.
type Partial = [[f64; MAX_WIDTH]; 6];

/// With a search box no larger than this, a volume above [`LEAST_VOLUME`] met no overflow or underflow,
/// and its product with a magnitude below `LARGE` does not overflow.
const LARGE: f64 = 1e50;
const LEAST_VOLUME: f64 = 1e-240;

pub(crate) struct VolumeSums<const N: usize> {
    pub(crate) totals: Totals,
    partial: Partial,
    /// How many times `partial` has been added to.
    additions: u32,
    /// The leaves that were not regular.
    irregular: Volumes,
    /// A box is regular if its volume is above this.
    threshold: f64,
    /// The search box has no volume.
    flat: bool,
    /// A boundary box's fraction may be other than [0, 1].
    fractions: bool,
}

impl<const N: usize> VolumeSums<N> {
    pub(crate) fn new(search: &[Interval; N], fractions: bool) -> Self {
        let size: f64 = search.iter().map(|side| side.width().max(1.0)).product();
        Self {
            totals: Totals::ZERO,
            partial: [[0.0; MAX_WIDTH]; 6],
            additions: 0,
            irregular: Volumes::ZERO,
            threshold: if size < LARGE { LEAST_VOLUME } else { f64::INFINITY },
            flat: search.iter().any(|side| side.width() == 0.0),
            fractions,
        }
    }

    /// Adds the leaves of a batch.
    #[inline(always)]
    pub(crate) fn add<V: Lanes>(&mut self, boxes: &Boxes<N>, detail: &Detail<N>, inner: u64, boundary: u64) {
        self.totals.inner_boxes += u64::from(inner.count_ones());
        self.totals.boundary_boxes += u64::from(boundary.count_ones());
        if self.flat {
            return;
        }
        let (zero, count) = (V::splat(0.0), boxes.count.min(BATCH));
        let (mut sums, mut least, mut largest) = ([zero; 6], V::splat(f64::INFINITY), zero);
        for at in (0..count).step_by(V::WIDTH) {
            let volume = boxes.volume.get::<V>(at);
            // A NaN, from 0·∞, is passed over here. The threshold is then infinite.
            (sums[0], least) = (sums[0] + V::select(lanes::<V>(inner, at), volume, zero), V::min(volume, least));
        }
        for at in (0..if boundary == 0 { 0 } else { count }).step_by(V::WIDTH) {
            let (volume, counted) = (boxes.volume.get::<V>(at), lanes::<V>(boundary, at));
            sums[1] = sums[1] + V::select(counted, volume, zero);
            sums[5] = sums[5] + V::select(counted, volume * detail.probability.get(at), zero);
            if self.fractions {
                let fraction = detail.fraction::<V>(at);
                // A product that underflows errs by up to u times the least normal float, so it counts as that.
                let size = V::select(counted, fraction.mag(), zero);
                let weight = V::select(V::lt(zero, size), V::max(volume * size, V::splat(f64::MIN_POSITIVE)), zero);
                sums[2] = sums[2] + V::select(counted, volume * fraction.neg_lo, zero);
                sums[3] = sums[3] + V::select(counted, volume * fraction.hi, zero);
                (sums[4], largest) = (sums[4] + weight, V::max(largest, size));
            } else {
                (sums[3], sums[4]) = (sums[1], sums[1]);
            }
        }
        if V::all(V::lt(V::splat(self.threshold), least) & V::lt(largest, V::splat(LARGE))) {
            for (partial, sum) in self.partial.iter_mut().zip(sums).take(if boundary == 0 { 1 } else { sums.len() }) {
                V::store(V::load(partial) + sum, partial);
            }
            self.additions += 1;
        } else {
            self.add_irregular(boxes, detail, inner, boundary);
        }
    }

    #[cold]
    #[inline(never)]
    fn add_irregular(&mut self, boxes: &Boxes<N>, detail: &Detail<N>, inner: u64, boundary: u64) {
        for at in each(inner | boundary) {
            let volume = volume(&boxes.batch.bounds(at));
            if inner >> at & 1 == 1 {
                self.irregular.inner += volume;
            } else {
                let fraction = Interval::from_bounds(detail.fraction(at));
                if fraction.width().is_infinite() || volume.hi().is_infinite() && fraction.width() > 0.0 {
                    let obstacle =
                        if fraction.width().is_infinite() { Obstacle::Singular } else { Obstacle::Unbounded };
                    self.note_trouble(obstacle, &boxes.batch.bounds(at));
                }
                self.irregular.boundary += volume;
                self.irregular.fractions += volume * fraction;
                self.irregular.estimate += mul_up(volume.hi(), detail.probability.0[at]);
            }
        }
    }

    /// Notes boundary boxes that cannot be cut, although they are not narrower than the resolution.
    #[cold]
    #[inline(never)]
    pub(crate) fn note_indivisible(&mut self, boxes: &Boxes<N>, indivisible: u64) {
        self.totals.indivisible = true;
        for sides in each(indivisible).map(|at| boxes.batch.bounds(at)) {
            self.totals.unbounded |= sides.iter().any(|side| side.lo().is_infinite() || side.hi().is_infinite());
            self.note_trouble(Obstacle::Indivisible, &sides);
        }
    }

    fn note_trouble(&mut self, obstacle: Obstacle, sides: &[Interval; N]) {
        self.totals.trouble = Trouble::worse(self.totals.trouble, Some(Trouble::in_box(obstacle, sides)));
    }

    /// Moves everything into the totals.
    pub(crate) fn flush(&mut self) {
        let [inner, boundary, neg_lo, hi, size, estimate] = self.partial.map(|lanes| lanes.iter().sum::<f64>());
        // A term is rounded 2N times as it is made, at most 64 times within its batch and across the
        // lanes, and once for each later batch. That is under 2²⁰ times, so k roundings stay within
        // 2ku of the computed sum of the magnitudes.
        let relative = f64::from(self.additions + (2 * N + BATCH + 1) as u32) * f64::EPSILON;
        let around = |neg_lo: f64, hi: f64, size: f64| {
            let error = mul_up(size, relative);
            Interval::trusted(-add_up(neg_lo, error), add_up(hi, error))
        };
        let (estimate, irregular) =
            (inner + estimate + self.irregular.inner.hi() + self.irregular.estimate, self.irregular);
        let (inner, boundary) = (around(-inner, inner, inner) + irregular.inner, around(-boundary, boundary, boundary));
        let total = inner + around(neg_lo, hi, size) + irregular.fractions;
        let terms = [-inner.lo(), (boundary + irregular.boundary).hi(), -total.lo(), total.hi(), estimate];
        for (sum, term) in self.totals.sums.iter_mut().zip(terms) {
            sum.add(term);
        }
        (self.partial, self.additions, self.irregular) = ([[0.0; MAX_WIDTH]; 6], 0, Volumes::ZERO);
    }
}

/// Encloses the volume of a box. An infinite one is enclosed as "at least `f64::MAX`".
pub(crate) fn volume<const N: usize>(sides: &[Interval; N]) -> Interval {
    let width = |side: &Interval| Interval::trusted((-add_up(side.lo(), -side.hi())).min(f64::MAX), side.width());
    sides.iter().fold(Interval::trusted(1.0, 1.0), |volume, side| volume * width(side))
}
