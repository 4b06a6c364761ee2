//! Shaving: a side is cut into slices, each is contracted in a lane of its own, and the box becomes the hull of what
//! is left of them. It narrows a box as deep cuts would, but leaves one box, and so suits many unknowns.

use super::Contractor;
use crate::enclosure::Bounds;
use crate::tape::{ALL_LANES, LANES, Rounding, each_lane};
use core::ops::Range;

/// How many sides share the lanes.
pub(crate) const SHAVED_TOGETHER: usize = 2;

impl Contractor<'_> {
    /// Shaves one box on the `chosen` sides. Gives false if nothing is left.
    pub(crate) fn shave(&mut self, sides: &mut [Bounds<f64>], chosen: Range<usize>) -> bool {
        let slices = LANES / chosen.len();
        self.sweeps.fill(sides);
        for (k, unknown) in chosen.clone().enumerate() {
            for slice in 0..slices {
                self.sweeps.values[unknown].set_lane(k * slices + slice, slice_of(sides[unknown], slice, slices));
            }
        }
        self.sweeps.empty = 0;
        self.sweeps.forward(Rounding::Loose);
        self.propagate();
        for k in 0..chosen.len() {
            let left = self.live() & (ALL_LANES >> (LANES - slices) << (k * slices));
            for (side, row) in sides.iter_mut().zip(self.sweeps.boxes()) {
                match each_lane(left).map(|lane| row.lane(lane)).reduce(Bounds::<f64>::hull) {
                    Some(hull) if hull.lo() <= side.hi && side.lo() <= hull.hi => *side = side.meet(hull),
                    _ => return false,
                }
            }
        }
        true
    }
}

/// One of `count` slices that cover a side. Neighbours compute the end that they share alike, so none is missed.
fn slice_of(side: Bounds<f64>, slice: usize, count: usize) -> Bounds<f64> {
    let (lo, hi) = (side.lo(), side.hi);
    if !(hi - lo).is_finite() {
        return side;
    }
    let end = |k: usize| if k == count { hi } else { (lo + (hi - lo) * (k as f64 / count as f64)).min(hi) };
    Bounds::<f64>::splat(end(slice), end(slice + 1))
}
