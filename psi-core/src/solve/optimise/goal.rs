//! What is minimised: one end of one unknown.
//!
//! To minimise a function f, the tape gets one more unknown t and the equation f(x) = t. A bound on the best value is
//! then a side of the box like any other, and every contractor uses it and improves it. A hull needs no such unknown.

use crate::contract::End;
use crate::solve::boxes::Side;
use crate::tape::Sweeps;

#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub(super) end: End,
    /// The constraint f(x) - t = 0, if the unknown is t. With t at zero its output is f itself.
    pub(super) graph: Option<usize>,
}

impl Goal {
    /// A side of the unknown as values to be minimised, or the reverse.
    pub(super) fn facing(self, side: Side) -> Side {
        if self.end.is_upper { side.neg() } else { side }
    }

    /// Whether an unknown is t, which follows from the others and so is neither cut nor searched.
    pub(super) fn is_dependent(self, unknown: usize) -> bool {
        self.graph.is_some() && unknown == self.end.unknown
    }

    /// After a forward sweep with t at zero, what is to be minimised.
    pub(super) fn value(self, sweeps: &Sweeps<'_>, lane: usize) -> Side {
        let node = self.graph.map_or(self.end.unknown, |graph| sweeps.tape.constraints[graph].node);
        self.facing(sweeps.values[node].lane(lane))
    }
}

/// A box that is proved to hold a point of the set, and a value that the objective does not exceed on it.
#[derive(Clone)]
pub(super) struct Witness {
    pub(super) sides: std::vec::Vec<Side>,
    pub(super) value: f64,
}
