//! The scratch space of the sweeps, which a thread allocates once.

use super::affine::Affine;
use super::expansions::Indeterminate;
use super::operation::Image;
use super::rows::{Intervals, LaneSet};
use super::sum::MOST_TERMS;
use super::{Node, Tape, Truths};
use crate::enclosure::Bounds;
use crate::simd::InstructionSet;
use std::boxed::Box;
use std::vec;
use std::vec::Vec;

/// How a forward sweep rounds sums and products.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rounding {
    /// By a [margin](crate::enclosure::loose), unless a flag depends on the result.
    Loose,
    /// To the nearest float outward. This sweep also keeps the slopes of each step, for the gradient.
    Tight,
}

/// A tape, with the state of each node on a batch of boxes.
///
/// After a backward sweep the values no longer enclose the nodes on the whole of a box, but only at those of its
/// points that lie in the set. Whatever is computed from them speaks of those points too.
pub(crate) struct Sweeps<'a> {
    pub(crate) tape: &'a Tape<'a>,
    pub(crate) instructions: InstructionSet,
    /// The first are the boxes.
    pub(crate) values: Vec<Intervals>,
    /// For each node that is a flag, the lanes in which it is set.
    pub(super) flags: Vec<LaneSet>,
    /// For each node, the lanes in which every point of the set computes it, and gets a number.
    pub(crate) needed: Vec<LaneSet>,
    /// Each step, as the forward sweep found it.
    pub(super) images: Vec<Image>,
    /// The lanes that are known to hold no point of the set. Their values are valid, but mean nothing.
    pub(crate) empty: LaneSet,
    /// For each of the tape's cases, the values that its step may have. A point at which the step is computed, and has
    /// some other value, does not count as part of the box. They are the whole line unless a search sets them.
    pub(crate) cases: Vec<Intervals>,
    /// What each oracle said in the forward sweep.
    pub(super) answers: Vec<Truths>,
    pub(super) partial_sums: Vec<Intervals>,
    /// Given if the tape [is affine](Tape::is_affine).
    pub(super) affine: Option<Box<Affine<'a>>>,
    pub(super) indeterminate: Indeterminate,
}

impl<'a> Sweeps<'a> {
    pub(crate) fn new(tape: &'a Tape<'a>, instructions: InstructionSet) -> Self {
        let start = |node: &Node| if let Node::Constant(x) = node { Intervals::filled(*x) } else { Intervals::ZERO };
        Self {
            tape,
            instructions,
            values: tape.nodes.iter().map(start).collect(),
            flags: vec![0; tape.nodes.len()],
            needed: vec![0; tape.nodes.len()],
            images: vec![Image::BLANK; tape.steps],
            empty: 0,
            cases: vec![Intervals::filled(Bounds::<f64>::entire()); tape.cases.len()],
            answers: Vec::new(),
            partial_sums: vec![Intervals::ZERO; MOST_TERMS],
            affine: tape.schedule.as_ref().map(|schedule| Box::new(Affine::new(schedule))),
            indeterminate: Indeterminate::default(),
        }
    }

    /// Puts a box, which must lie in the search box, in one lane.
    pub(crate) fn load(&mut self, lane: usize, sides: &[Bounds<f64>]) {
        self.values.iter_mut().zip(sides).for_each(|(row, &side)| row.set_lane(lane, side));
    }

    /// Puts the same box in every lane.
    pub(crate) fn fill(&mut self, sides: &[Bounds<f64>]) {
        self.values.iter_mut().zip(sides).for_each(|(row, &side)| *row = Intervals::filled(side));
    }

    pub(crate) fn boxes(&self) -> &[Intervals] {
        &self.values[..self.tape.unknowns()]
    }

    /// The sides of the box in one lane.
    pub(crate) fn sides(&self, lane: usize) -> impl Iterator<Item = Bounds<f64>> {
        self.boxes().iter().map(move |row| row.lane(lane))
    }
}
