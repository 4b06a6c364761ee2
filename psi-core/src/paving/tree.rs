//! The bisection tree of one search box, read from the top down.

use crate::bisect::tree::nodes::{Node, Nodes};
use crate::bisect::{Leaf, Location};
use crate::enclosure::Bounds;
use crate::function::split::cut_point;
use crate::interval::Interval;

#[derive(Clone)]
pub(crate) struct Tree<const N: usize> {
    pub(crate) search: [Interval; N],
    pub(crate) nodes: Nodes,
}

/// A box of a tree. A tree may be thousands of cuts deep, so walk it with a stack, not by recursion.
#[derive(Clone, Copy)]
pub(crate) struct Branch<const N: usize> {
    pub(crate) node: usize,
    pub(crate) bounds: [Interval; N],
    pub(crate) depth: u32,
}

/// What became of a box.
pub(crate) enum Opened<const N: usize> {
    Leaf(Leaf<N>),
    /// It was cut across this side, into a lower and an upper half.
    Halves(usize, [Branch<N>; 2]),
}

impl<const N: usize> Tree<N> {
    pub(crate) fn root(&self) -> Branch<N> {
        Branch { node: 0, bounds: self.search, depth: 0 }
    }

    #[inline(always)]
    pub(crate) fn open(&self, Branch { node, bounds, depth }: Branch<N>) -> Opened<N> {
        let (location, probability) = match self.nodes.get(node) {
            Node::Outer => (Location::Outside, 0.0),
            Node::Inner => (Location::Inside, 1.0),
            Node::Boundary(probability) => (Location::Boundary, probability),
            Node::Cut { side, halves: [lower, upper] } => {
                let (lo, hi) = (bounds[side].lo(), bounds[side].hi());
                let point = cut_point(Bounds::<f64>::new(lo, hi)).expect("the side was cut");
                // Storing at an index that varies, and then copying the box, would stall the processor.
                let half = |node, part| {
                    let bounds = core::array::from_fn(|i| if i == side { part } else { bounds[i] });
                    Branch { node, bounds, depth: depth + 1 }
                };
                let halves = [half(lower, Interval::trusted(lo, point)), half(upper, Interval::trusted(point, hi))];
                return Opened::Halves(side, halves);
            }
        };
        Opened::Leaf(Leaf { bounds, location, probability, depth })
    }

    pub(crate) fn leaves(&self) -> impl Iterator<Item = Leaf<N>> + '_ {
        let mut waiting = std::vec![self.root()];
        core::iter::from_fn(move || {
            let mut branch = waiting.pop()?;
            loop {
                match self.open(branch) {
                    Opened::Leaf(leaf) => return Some(leaf),
                    Opened::Halves(_, [lower, upper]) => {
                        waiting.push(upper);
                        branch = lower;
                    }
                }
            }
        })
    }

    /// `None` beyond the search box.
    pub(super) fn locate(&self, point: &[f64; N]) -> Option<Location> {
        let mut branch = self.search.iter().zip(point).all(|(side, &x)| side.contains(x)).then(|| self.root())?;
        loop {
            match self.open(branch) {
                Opened::Leaf(leaf) => return Some(leaf.location),
                Opened::Halves(side, halves) => branch = halves[usize::from(point[side] > halves[0].bounds[side].hi())],
            }
        }
    }

    /// Widens `hull` to hold the inner and boundary boxes.
    pub(super) fn widen(&self, hull: &mut [Interval; N]) {
        let mut waiting = std::vec![self.root()];
        while let Some(branch) = waiting.pop() {
            if hull.iter().zip(&branch.bounds).all(|(hull, side)| hull.lo() <= side.lo() && side.hi() <= hull.hi()) {
                continue;
            }
            match self.open(branch) {
                Opened::Leaf(Leaf { location: Location::Outside, .. }) => {}
                Opened::Leaf(leaf) => *hull = core::array::from_fn(|i| hull[i].hull(leaf.bounds[i])),
                Opened::Halves(_, halves) => waiting.extend(halves),
            }
        }
    }

    /// Whether the search boxes share more than a face. Two flat sides at one place do not part them.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        self.search.iter().zip(&other.search).all(|(a, b)| a == b || a.lo() < b.hi() && b.lo() < a.hi())
    }
}
