//! A list of boxes whose dimension is known only at run time.

use crate::enclosure::Bounds;
use core::cmp::Ordering;
use std::vec::Vec;

pub(super) type Side = Bounds<f64>;

#[derive(Clone)]
pub(super) struct Boxes {
    dimension: usize,
    sides: Vec<Side>,
    /// For each box, the share of the search that it stands for. A cut halves it.
    shares: Vec<f64>,
}

impl Boxes {
    pub(super) fn new(dimension: usize) -> Self {
        Self { dimension, sides: Vec::new(), shares: Vec::new() }
    }

    pub(super) fn dimension(&self) -> usize {
        self.dimension
    }

    pub(super) fn len(&self) -> usize {
        self.shares.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.shares.is_empty()
    }

    pub(super) fn get(&self, index: usize) -> &[Side] {
        &self.sides[index * self.dimension..][..self.dimension]
    }

    pub(super) fn share(&self, index: usize) -> f64 {
        self.shares[index]
    }

    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = &[Side]> {
        self.sides.chunks_exact(self.dimension)
    }

    pub(super) fn push(&mut self, sides: &[Side], share: f64) {
        self.sides.extend_from_slice(sides);
        self.shares.push(share);
    }

    pub(super) fn set(&mut self, index: usize, sides: &[Side]) {
        self.sides[index * self.dimension..][..self.dimension].copy_from_slice(sides);
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.sides.truncate(len * self.dimension);
        self.shares.truncate(len);
    }

    pub(super) fn append(&mut self, other: &mut Self) {
        self.sides.append(&mut other.sides);
        self.shares.append(&mut other.shares);
    }

    /// Removes and gives the first `count` boxes.
    pub(super) fn take_first(&mut self, count: usize) -> Self {
        let sides = self.sides.drain(..count * self.dimension).collect();
        Self { dimension: self.dimension, sides, shares: self.shares.drain(..count).collect() }
    }

    /// Replaces a box by its part below `point` on one side, and adds the other part at the end.
    pub(super) fn cut(&mut self, index: usize, side: usize, point: f64) {
        let (start, end) = (index * self.dimension, self.sides.len());
        self.sides.extend_from_within(start..start + self.dimension);
        (self.sides[start + side].hi, self.sides[end + side].neg_lo) = (point, -point);
        self.shares[index] /= 2.0;
        self.shares.push(self.shares[index]);
    }

    /// The same boxes, in an order that does not depend on which thread found them.
    pub(super) fn sorted(&self) -> Self {
        let mut order: Vec<usize> = (0..self.len()).collect();
        order.sort_unstable_by(|&a, &b| compare(self.get(a), self.get(b)));
        let mut sorted = Self::new(self.dimension);
        order.into_iter().for_each(|index| sorted.push(self.get(index), self.shares[index]));
        sorted
    }
}

/// Orders boxes by their first side, then by their second, and so on.
pub(super) fn compare(a: &[Side], b: &[Side]) -> Ordering {
    let by_ends = |(a, b): (&Side, &Side)| b.neg_lo.total_cmp(&a.neg_lo).then(a.hi.total_cmp(&b.hi));
    a.iter().zip(b).map(by_ends).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}

pub(super) fn is_subset(inner: &[Side], outer: &[Side]) -> bool {
    inner.iter().zip(outer).all(|(inner, outer)| inner.neg_lo <= outer.neg_lo && inner.hi <= outer.hi)
}

/// Whether two boxes share a point.
pub(super) fn meet(a: &[Side], b: &[Side]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.lo() <= b.hi && b.lo() <= a.hi)
}

/// Widens `hull` to hold `other`.
pub(super) fn enlarge(hull: &mut [Side], other: &[Side]) {
    hull.iter_mut().zip(other).for_each(|(side, other)| *side = side.hull(*other));
}
