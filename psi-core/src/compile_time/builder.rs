//! The ψ-algorithm behind `invert!`: depth first, lower half first, writing the tree as it goes.

use super::examination::{Examination, Probe, Sample};
use super::memory::Memory;
use super::message::Message;
use super::paving::{ConstPaving, Cut, Kind};
use super::spelling::{Sides, Signature, budget_or};
use crate::Location;
use crate::algebra::Jet;
use crate::enclosure::{Bounds, Path};
use crate::function::split::cut_point;
use crate::interval::Interval;
use crate::round::{add_up, mul_up};

/// The most levels of the tree. A box at this depth is not cut.
const DEPTH: usize = 256;

/// A cut whose halves are not both done.
#[derive(Clone, Copy)]
struct Open<const N: usize, const P: usize> {
    upper: Examination<N, P>,
    side: usize,
    index: usize,
    /// Once the lower half is done: its kind, and the number of cuts in it.
    lower: Option<(Kind, usize)>,
}

/// A paving in progress.
pub struct Builder<const N: usize, const P: usize, const CAPACITY: usize> {
    name: &'static str,
    resolution: [f64; N],
    budget: usize,
    paving: ConstPaving<N, CAPACITY>,
    /// The box to examine, until the tree is complete.
    current: Option<Examination<N, P>>,
    open: [Open<N, P>; DEPTH],
    depth: usize,
    memory: Memory<N, P>,
    /// The count goes on beyond `CAPACITY`, to tell the user what is needed.
    cuts: usize,
    boxes: usize,
    /// From the inner volume rounded down, to the inner and boundary volume rounded up.
    volume: Bounds<f64>,
}

impl<const N: usize, const P: usize, const CAPACITY: usize> Builder<N, P, CAPACITY> {
    /// The default of `budget`: a paving takes about two boxes for each leaf.
    pub const BUDGET: usize = if CAPACITY < 5000 { 20_000 } else { CAPACITY.saturating_mul(4) };

    /// Starts on the search box.
    ///
    /// # Errors
    /// If a box or the resolution is not valid, or the tree's format cannot hold the paving.
    #[allow(clippy::result_large_err)]
    pub const fn new(
        signature: Signature<N, P>,
        search: Sides<N>,
        target: Sides<P>,
        resolution: [f64; N],
        budget: Option<usize>,
    ) -> Result<Self, Message> {
        let (name, mut message, mut i) = (signature.name, Message::new(), 0);
        if let Some(message) = search.fault("search box", name) {
            return Err(message);
        } else if let Some(message) = target.fault("target", name) {
            return Err(message);
        } else if N > Cut::MAX_SIDES || CAPACITY as u64 > Cut::MAX_LEAVES {
            message.text("a `ConstPaving` has at most 64 dimensions and 4194304 leaves");
            return Err(message);
        }
        while i < N {
            if resolution[i].is_nan() || resolution[i] <= 0.0 {
                message.text("`resolution` is ").number(resolution[i]).text(", but must be positive");
                return Err(message);
            }
            i += 1;
        }
        let (search, root) = (search.sides, Examination::new(search.sides, target.sides));
        Ok(Self {
            name,
            resolution,
            budget: match budget_or(budget, Self::BUDGET) {
                Ok(budget) => budget,
                Err(message) => return Err(message),
            },
            paving: ConstPaving { search, root: None, cuts: [Cut(0); CAPACITY], leaves: 0, volume: Interval::ZERO },
            current: Some(root),
            open: [Open { upper: root, side: 0, index: 0, lower: None }; DEPTH],
            depth: 0,
            memory: Memory::new(resolution),
            cuts: 0,
            boxes: 0,
            volume: Bounds { neg_lo: 0.0, hi: 0.0 },
        })
    }

    /// The box to examine next, if any.
    pub const fn next_box(&mut self) -> Option<Examination<N, P>> {
        self.boxes += 1;
        if self.boxes <= self.budget { self.current } else { None }
    }

    /// Takes the gradient on that box.
    pub const fn learn_gradient(
        &self,
        examination: &mut Examination<N, P>,
        outputs: [Jet<f64, N>; P],
        path: Path<f64>,
    ) {
        examination.learn_gradient(outputs, path);
        examination.prefer_corners();
    }

    /// The unknowns to evaluate the natural form on next, if any. Evaluations that are remembered are not asked for.
    pub const fn next_probe(&mut self, examination: &mut Examination<N, P>) -> Option<[Jet<f64, 0>; N]> {
        while let Probe::Point(sides) | Probe::Face(sides, _) = &examination.probe {
            let Some(sample) = self.memory.recall(sides) else { return examination.next_probe() };
            examination.learn(sample.outputs, sample.path);
        }
        None
    }

    /// Takes the result of that evaluation.
    pub const fn learn(&mut self, examination: &mut Examination<N, P>, outputs: [Jet<f64, 0>; P], path: Path<f64>) {
        if let Probe::Point(point) | Probe::Face(point, _) = examination.probe {
            self.memory.samples[self.memory.slot] = Some(Sample { point, outputs, path });
        }
        examination.learn(outputs, path);
    }

    /// Takes the finished examination: the box becomes a leaf, or is cut.
    pub const fn conclude(&mut self, examination: &Examination<N, P>) {
        let sides = &examination.sides;
        let location = match examination.location {
            _ if examination.path.undefined => Location::Outside,
            Location::Inside if examination.path.maybe_undefined => Location::Boundary,
            location => location,
        };
        if matches!(location, Location::Boundary)
            && self.depth < DEPTH
            && let Some(cut) = self.coarsest(sides)
        {
            let (lower, upper) = (examination.half(cut, false), examination.half(cut, true));
            self.open[self.depth] = Open { upper, side: cut.0, index: self.cuts, lower: None };
            (self.current, self.depth, self.cuts) = (Some(lower), self.depth + 1, self.cuts + 1);
        } else {
            self.measure(sides, location);
            self.close(Some(location));
        }
    }

    /// The outcome, once there is no next box.
    ///
    /// # Errors
    /// If the budget ran out or the capacity is too small.
    #[allow(clippy::result_large_err)]
    pub const fn finish(mut self) -> Result<ConstPaving<N, CAPACITY>, Message> {
        let (leaves, mut message) = (self.cuts + 1, Message::new());
        message.text("the paving of ").name(self.name);
        if self.current.is_some() {
            message.text(" is unfinished after its budget of ").count(self.budget).text(" boxes, with ");
            message.count(leaves).text(" leaves so far\nhelp: coarsen `resolution`, or add `, budget = ");
            message.count(self.budget.saturating_mul(10)).text("` after it");
        } else if leaves > CAPACITY {
            message.text(" has ").count(leaves).text(" leaves, but the capacity is ").count(CAPACITY);
            message.text("\nhelp: write `ConstPaving<").count(N).text(", ").count(leaves);
            message.text(">`, or coarsen `resolution`");
        } else {
            (self.paving.leaves, self.paving.volume) = (leaves, Interval::trusted(self.volume.lo(), self.volume.hi));
            return Ok(self.paving);
        }
        Err(message)
    }

    /// The cut of the side that is widest for its resolution, unless all are narrower than theirs.
    /// Unbounded sides take turns.
    const fn coarsest(&self, sides: &[Bounds<f64>; N]) -> Option<(usize, f64)> {
        let (mut best, mut greatest, mut step) = (None, 0.0, 0);
        while step < N {
            let i = (self.depth + step) % N;
            let width = sides[i].hi + sides[i].neg_lo;
            if width >= self.resolution[i]
                && width / self.resolution[i] > greatest
                && let Some(point) = cut_point(sides[i])
            {
                (best, greatest) = (Some((i, point)), width / self.resolution[i]);
            }
            step += 1;
        }
        best
    }

    const fn measure(&mut self, sides: &[Bounds<f64>; N], location: Location) {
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

    /// Records that the current box is done, closes every cut that this completes, and moves on.
    const fn close(&mut self, mut kind: Kind) {
        while self.depth > 0 {
            let open = &mut self.open[self.depth - 1];
            let Some((lower, cuts_in_lower)) = open.lower else {
                (open.lower, self.current) = (Some((kind, self.cuts - open.index - 1)), Some(open.upper));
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
            self.depth -= 1;
        }
        (self.paving.root, self.current) = (kind, None);
    }
}
