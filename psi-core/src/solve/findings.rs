//! The boxes that a search has finished with.

use super::boxes::{Boxes, Side};
use super::proof::Root;
use crate::bisect::Stop;
use std::vec::Vec;

pub(super) struct Findings {
    pub(super) roots: Vec<Root>,
    /// Undecided, and not to be cut again. `stop` is the worst of the reasons.
    pub(super) leaves: Boxes,
    pub(super) stop: Stop,
    /// Undecided, and too small for this round.
    pub(super) deferred: Boxes,
}

impl Findings {
    pub(super) fn new(unknowns: usize) -> Self {
        Self { roots: Vec::new(), leaves: Boxes::new(unknowns), stop: Stop::Decided, deferred: Boxes::new(unknowns) }
    }

    /// How many boxes are kept. A root has two.
    pub(super) fn len(&self) -> usize {
        2 * self.roots.len() + self.leaves.len() + self.deferred.len()
    }

    pub(super) fn append(&mut self, other: &mut Self) {
        self.roots.append(&mut other.roots);
        self.leaves.append(&mut other.leaves);
        self.deferred.append(&mut other.deferred);
        self.stop = self.stop.worse(other.stop);
    }

    pub(super) fn add_leaf(&mut self, sides: &[Side], share: f64, reason: Stop) {
        self.leaves.push(sides, share);
        self.stop = self.stop.worse(reason);
    }
}
