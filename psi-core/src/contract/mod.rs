//! Contractors: each shrinks a batch of boxes, and loses none of their points that lie in the set.
//!
//! | contractor | good at |
//! |---|---|
//! | [propagation](Contractor::propagate) | wide boxes, domains, and unknowns that one constraint determines |
//! | the [linear relaxation](relaxation) | constraints that matter only together. Near a root it is Newton's method |
//! | [shaving] | long chains of unknowns, where cuts would make too many boxes |

mod gram;
mod pattern;
mod relaxation;
mod scores;
mod shaving;
mod skyline;

use crate::simd::{InstructionSet, Job, Lanes};
use crate::tape::{ALL_LANES, Intervals, LaneSet, Rounding, Row, Sweeps, Tape, lanes_of, vectors};
pub(crate) use pattern::Pattern;
use relaxation::Relaxation;
pub(crate) use relaxation::{End, Linearity};
pub(crate) use shaving::SHAVED_TOGETHER;
use std::vec;
use std::vec::Vec;

/// Propagation goes on while more than half of the boxes have a side that shrinks to this share, up to this many sweeps.
const WORTH_A_SWEEP: f64 = 0.7;
const MOST_SWEEPS: usize = 20;

/// One thread's contractors, with the boxes that they work on.
pub(crate) struct Contractor<'a> {
    pub(crate) sweeps: Sweeps<'a>,
    relaxation: Relaxation<'a>,
    /// The boxes before the latest contraction.
    before: Vec<Intervals>,
    /// For each node, how much a cut promises. The first are those of the unknowns.
    scores: Vec<Row>,
}

impl<'a> Contractor<'a> {
    pub(crate) fn new(tape: &'a Tape<'a>, pattern: &'a Pattern, instructions: InstructionSet) -> Self {
        Self {
            sweeps: Sweeps::new(tape, instructions),
            relaxation: Relaxation::new(tape, pattern),
            before: vec![Intervals::ZERO; tape.unknowns()],
            scores: vec![Row::ZERO; tape.nodes.len()],
        }
    }

    /// The lanes that may still hold a point of the set.
    pub(crate) fn live(&self) -> LaneSet {
        ALL_LANES & !self.sweeps.empty
    }

    /// After a forward sweep, sweeps to and fro for as long as many of the boxes shrink.
    pub(crate) fn propagate(&mut self) {
        for sweep in 0..MOST_SWEEPS {
            if sweep > 0 {
                self.sweeps.forward(Rounding::Loose);
            }
            self.before.copy_from_slice(self.sweeps.boxes());
            self.sweeps.backward();
            let shrunk = self.shrunk(WORTH_A_SWEEP) & self.live();
            if 2 * shrunk.count_ones() <= self.live().count_ones() {
                break;
            }
        }
    }

    /// After [`propagate`](Self::propagate), finds the linear relaxation, and if it is to `narrow`, contracts the
    /// boxes by it. Also gives whether that has paid: whether some box has gone, or lost a tenth of a side.
    pub(crate) fn relax(&mut self, narrow: bool) -> (Linearity, bool) {
        self.relax_towards(narrow, None)
    }

    /// The same, after pushing one end of an unknown as far as a linear programme can. The point at which the
    /// programme ends is written for the unknowns that it has. That is a guess, and may be NaN.
    pub(crate) fn relax_towards(&mut self, narrow: bool, end: Option<(End, &mut [Row])>) -> (Linearity, bool) {
        let live = self.live();
        self.before.copy_from_slice(self.sweeps.boxes());
        let linearity = self.relaxation.contract(&mut self.sweeps, narrow, end);
        (linearity, live & (self.sweeps.empty | self.shrunk(0.9)) != 0)
    }

    /// Keeps those verdicts of [`relax`](Self::relax) that do not rest on [vacuous](Linearity::vacuous) rows.
    pub(crate) fn confirm(&mut self, linearity: Linearity) -> Linearity {
        self.relaxation.confirm(&mut self.sweeps, linearity)
    }

    /// The lanes in which some side is now narrower than `ratio` times what it was `before`.
    fn shrunk(&self, ratio: f64) -> LaneSet {
        struct Compare<'a>(&'a [Intervals], &'a [Intervals], f64);

        impl Job for Compare<'_> {
            type Output = LaneSet;

            #[inline(always)]
            fn run<V: Lanes>(self) -> LaneSet {
                let (Self(before, after, ratio), mut lanes) = (self, 0);
                for (before, after) in before.iter().zip(after) {
                    for at in vectors::<V>() {
                        let (before, after) = (before.get::<V>(at).rough_width(), after.get::<V>(at).rough_width());
                        lanes |= lanes_of::<V>(V::lt(after, before * V::splat(ratio)), at);
                    }
                }
                lanes
            }
        }
        self.sweeps.instructions.run(Compare(&self.before, self.sweeps.boxes(), ratio))
    }
}
