//! Remembers evaluations, since neighbouring boxes of a paving share corners.

use super::box_test::Sample;
use crate::enclosure::Bounds;

/// A power of two. The search is depth first, so most repeats come soon.
const SLOTS: usize = 512;

/// Recent evaluations of the natural form. The position of a box picks its slot, and a later box displaces an earlier.
pub struct Cache<const N: usize, const P: usize> {
    samples: [Option<Sample<N, P>>; SLOTS],
    weights: [f64; N],
    /// The slot of the box that was last looked up.
    slot: usize,
}

impl<const N: usize, const P: usize> Cache<N, P> {
    pub(super) const fn new(resolution: [f64; N]) -> Self {
        // Corners are at least half a resolution apart, so a step along the first side moves to another slot.
        // Steps along the others go further, by ratios that are far from simple fractions.
        let (mut weights, mut stride, mut i) = (resolution, 2.0, 0);
        while i < N {
            (weights[i], stride, i) = (stride / resolution[i], stride * 21.618 % SLOTS as f64, i + 1);
        }
        Self { samples: [None; SLOTS], weights, slot: 0 }
    }

    /// The evaluation on exactly this box, if it is remembered.
    pub(super) const fn look_up(&mut self, sides: &[Bounds<f64>; N]) -> Option<&Sample<N, P>> {
        let (mut place, mut i) = (0.0, 0);
        while i < N {
            place += sides[i].hi * self.weights[i];
            i += 1;
        }
        // Any slot is right, so it does no harm that the cast saturates.
        self.slot = place as i64 as usize % SLOTS;
        let Some(sample) = &self.samples[self.slot] else { return None };
        while i > 0 {
            i -= 1;
            if sample.point[i].hi != sides[i].hi || sample.point[i].neg_lo != sides[i].neg_lo {
                return None;
            }
        }
        Some(sample)
    }

    /// Remembers the evaluation on the box that was last looked up.
    pub(super) const fn store(&mut self, sample: Sample<N, P>) {
        self.samples[self.slot] = Some(sample);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::enclosure::Path;

    #[test]
    fn only_the_same_box_is_found() {
        let boxed = |[a, b, c, d]: [f64; 4]| [Bounds::<f64>::new(a, b), Bounds::<f64>::new(c, d)];
        // With an infinite resolution every box has the same slot.
        let (mut cache, ends) = (Cache::<2, 0>::new([f64::INFINITY; 2]), [0.0, 1.0, 2.0, 3.0]);
        assert!(cache.look_up(&boxed(ends)).is_none());
        cache.store(Sample { point: boxed(ends), outputs: [], path: Path::<f64>::start() });
        assert!(cache.look_up(&boxed(ends)).is_some());
        for k in 0..4 {
            let mut other = ends;
            other[k] = other[k].next_up();
            assert!(cache.look_up(&boxed(other)).is_none());
        }
    }
}
