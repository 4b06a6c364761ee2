//! Remembers evaluations, since neighbouring boxes of a paving share corners.

use super::examination::Sample;
use crate::enclosure::Bounds;

/// A power of two. The search is depth first, so most repeats come soon.
const SLOTS: usize = 512;

/// Recent evaluations of the natural form, each in the slot of its place. A later one displaces an earlier.
pub(super) struct Memory<const N: usize, const P: usize> {
    pub(super) samples: [Option<Sample<N, P>>; SLOTS],
    weights: [f64; N],
    /// The slot of the box that was last asked for.
    pub(super) slot: usize,
}

impl<const N: usize, const P: usize> Memory<N, P> {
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
    pub(super) const fn recall(&mut self, sides: &[Bounds<f64>; N]) -> Option<&Sample<N, P>> {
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
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::enclosure::Path;

    #[test]
    fn only_the_same_box_is_recalled() {
        let boxed = |[a, b, c, d]: [f64; 4]| [Bounds::<f64>::new(a, b), Bounds::<f64>::new(c, d)];
        // With an infinite resolution every box has the same slot.
        let (mut memory, ends) = (Memory::<2, 0>::new([f64::INFINITY; 2]), [0.0, 1.0, 2.0, 3.0]);
        assert!(memory.recall(&boxed(ends)).is_none());
        memory.samples[memory.slot] = Some(Sample { point: boxed(ends), outputs: [], path: Path::<f64>::start() });
        assert!(memory.recall(&boxed(ends)).is_some());
        for k in 0..4 {
            let mut other = ends;
            other[k] = other[k].next_up();
            assert!(memory.recall(&boxed(other)).is_none());
        }
    }
}
