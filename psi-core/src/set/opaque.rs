//! A set that the tape cannot spell out, and so asks about each batch.

use super::Judge;
use super::batch::{Batch, Detail, MOST_CELLS, Query};
use super::method::WithGradients;
use crate::simd::InstructionSet;
use crate::tape::{Formula, Intervals, LANES, LaneSet, Recorder, Truths};
use std::boxed::Box;

/// Records a set as an oracle. It then excludes and accepts whole boxes, but contracts none.
pub(crate) fn record<'r, const N: usize>(set: &'r impl Judge<N>, recorder: &Recorder<'r>) -> Formula {
    recorder.oracle(Box::new(move |side: &dyn Fn(usize) -> Intervals, live: LaneSet, instructions: InstructionSet| {
        let (mut batch, mut detail) = (Batch::<N>::EMPTY, Detail::<N>::EMPTY);
        for (k, (lo, hi)) in batch.lo.iter_mut().zip(&mut batch.hi).enumerate() {
            let side = side(k);
            lo.0[..LANES].copy_from_slice(&side.neg_lo.0.map(|neg_lo| -neg_lo));
            hi.0[..LANES].copy_from_slice(&side.hi.0);
        }
        let query = Query {
            instructions,
            live: live.into(),
            leaves: 0,
            scores: false,
            natural_undecided: false,
            packed: false,
            memory: (0, 0),
            cells: MOST_CELLS,
        };
        let verdict = set.judge::<WithGradients>(&mut batch, &query, &mut detail).only(query.live);
        Truths { holds: verdict.inside as LaneSet, fails: verdict.outside as LaneSet }
    }))
}
