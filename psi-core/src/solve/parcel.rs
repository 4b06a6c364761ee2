//! A part of the search that one thread works on: its boxes, and what it has learnt about the contractors on them.

use super::boxes::Boxes;
use super::payoff::Payoff;
use crate::tape::LANES;

/// Shaving takes a batch for every two unknowns, so a few cuts are tried first. They may be all that is needed.
const CUTS_BEFORE_SHAVING: usize = 3;

pub(super) struct Parcel {
    pub(super) stack: Boxes,
    /// The boxes that are to be shaved before the stack is gone on with, last first.
    pub(super) to_shave: Boxes,
    /// How many sides of the last of those have been shaved, and the sum of the shares that its sides have lost.
    pub(super) shaved: (usize, f64),
    pub(super) relaxation: Payoff,
    pub(super) shaving: Payoff,
}

impl Parcel {
    pub(super) fn new(stack: Boxes) -> Self {
        let to_shave = Boxes::new(stack.dimension());
        Self {
            stack,
            to_shave,
            shaved: (0, 0.0),
            relaxation: Payoff::default(),
            shaving: Payoff::after(CUTS_BEFORE_SHAVING),
        }
    }

    /// Gives away the lower half of the stack, whose boxes are the larger.
    pub(super) fn split(&mut self) -> Self {
        let lower = self.stack.take_first(self.stack.len() / 2);
        Self { relaxation: self.relaxation, shaving: self.shaving, ..Self::new(lower) }
    }

    /// How many boxes or slices the next step contracts. It is zero at the end.
    pub(super) fn next_batch(&self) -> usize {
        if self.to_shave.is_empty() { self.stack.len().min(LANES) } else { LANES }
    }
}
