//! A set that the tape cannot spell out, and so asks about each batch.

use super::batch::{Batch, Detail, Query};
use super::method::WithGradients;
use super::{Judge, Survey};
use crate::simd::InstructionSet;
use crate::tape::{Formula, Intervals, LANES, LaneSet, Recorder, Truths};
use std::boxed::Box;

/// Records a set as an oracle. It then excludes and accepts whole boxes, but contracts none.
pub(crate) fn record<'r, const N: usize>(set: &'r impl Judge<N>, recorder: &Recorder<'r>) -> Formula {
    let search = core::array::from_fn(|side| recorder.search_side(side));
    let mut survey = Survey::<N>::new(InstructionSet::best(), search);
    let records_bodies = set.survey::<WithGradients>(&mut survey).is_ok() && survey.body_blows_up;
    recorder.oracle(Box::new(move |side: &dyn Fn(usize) -> Intervals, live: LaneSet, instructions: InstructionSet| {
        let (mut batch, mut detail) = (Batch::<N>::EMPTY, Detail::<N>::EMPTY);
        for (k, (lo, hi)) in batch.lo.iter_mut().zip(&mut batch.hi).enumerate() {
            let side = side(k);
            lo.0[..LANES].copy_from_slice(&side.neg_lo.0.map(|neg_lo| -neg_lo));
            hi.0[..LANES].copy_from_slice(&side.hi.0);
        }
        let query = Query { records_bodies, ..Query::plain(instructions, live.into()) };
        let verdict = set.judge::<WithGradients>(&mut batch, &query, &mut detail).only(query.live);
        Truths { holds: verdict.inside as LaneSet, fails: verdict.outside as LaneSet }
    }))
}
