//! Writes the tree of a [`ConstPaving`], given its cuts and leaves in preorder, the lower half first.

use super::paving::{ConstPaving, Cut, Kind};
use crate::Location;
use crate::enclosure::Bounds;
use crate::function::MAX_DEPTH;
use crate::interval::Interval;
use crate::round::{add_up, mul_up};

/// A cut whose halves are not both written.
#[derive(Clone, Copy)]
struct OpenCut {
    side: usize,
    /// Its place among the cuts.
    index: usize,
    /// Once the lower half is written: its kind, and the number of cuts in it.
    lower: Option<(Kind, usize)>,
}

/// A tree of at most [`MAX_DEPTH`] levels of cuts, as far as it is written.
pub(super) struct TreeWriter<const N: usize, const CAPACITY: usize> {
    paving: ConstPaving<N, CAPACITY>,
    /// The cuts above the next box, one for each depth.
    open: [OpenCut; MAX_DEPTH],
    /// The count goes on beyond `CAPACITY`, to tell the user what is needed.
    cuts: usize,
    /// From the inner volume rounded down, to the inner and boundary volume rounded up.
    volume: Bounds<f64>,
    /// Every box of the tree has been written.
    pub(super) complete: bool,
}

impl<const N: usize, const CAPACITY: usize> TreeWriter<N, CAPACITY> {
    pub(super) const fn new(search: [Bounds<f64>; N]) -> Self {
        Self {
            paving: ConstPaving { search, root: None, cuts: [Cut(0); CAPACITY], leaves: 0, volume: Interval::ZERO },
            open: [OpenCut { side: 0, index: 0, lower: None }; MAX_DEPTH],
            cuts: 0,
            volume: Bounds { neg_lo: 0.0, hi: 0.0 },
            complete: false,
        }
    }

    /// The next box, at `depth`, is cut across `side`.
    pub(super) const fn write_cut(&mut self, depth: usize, side: usize) {
        self.open[depth] = OpenCut { side, index: self.cuts, lower: None };
        self.cuts += 1;
    }

    /// The next box, at `depth`, is a leaf. This closes every cut whose last leaf it is.
    pub(super) const fn write_leaf(&mut self, mut depth: usize, sides: &[Bounds<f64>; N], location: Location) {
        self.add_volume(sides, location);
        let mut kind = Some(location);
        while depth > 0 {
            depth -= 1;
            let open = &mut self.open[depth];
            let Some((lower, cuts_in_lower)) = open.lower else {
                open.lower = Some((kind, self.cuts - open.index - 1));
                return;
            };
            if let (Some(Location::Inside), Some(Location::Inside))
            | (Some(Location::Outside), Some(Location::Outside)) = (lower, kind)
            {
                // Two halves that are decided alike make one leaf.
                self.cuts -= 1;
            } else {
                if open.index < CAPACITY {
                    self.paving.cuts[open.index] = Cut::new(lower, kind, open.side, cuts_in_lower);
                }
                kind = None;
            }
        }
        (self.paving.root, self.complete) = (kind, true);
    }

    /// The number of leaves, counting each box that is yet to be written as one.
    pub(super) const fn leaves(&self) -> usize {
        self.cuts + 1
    }

    /// The paving, if the tree is complete and fits.
    pub(super) const fn finish(mut self) -> ConstPaving<N, CAPACITY> {
        assert!(self.complete && self.leaves() <= CAPACITY);
        (self.paving.leaves, self.paving.volume) = (self.leaves(), Interval::trusted(self.volume.lo(), self.volume.hi));
        self.paving
    }

    const fn add_volume(&mut self, sides: &[Bounds<f64>; N], location: Location) {
        if matches!(location, Location::Outside) {
            return;
        }
        let (inner, mut i) = (matches!(location, Location::Inside), 0);
        let mut volume = Bounds { neg_lo: -1.0, hi: 1.0 };
        while i < N {
            volume.hi = mul_up(volume.hi, add_up(sides[i].hi, sides[i].neg_lo));
            if inner {
                // The width rounded down, and finite, so that the lower end stays a real number.
                volume.neg_lo = mul_up(volume.neg_lo, (-add_up(-sides[i].hi, -sides[i].neg_lo)).min(f64::MAX));
            }
            i += 1;
        }
        self.volume = self.volume.add(Bounds { neg_lo: if inner { volume.neg_lo } else { 0.0 }, hi: volume.hi });
    }
}
