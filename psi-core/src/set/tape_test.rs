//! The test of [`Thorough`](super::form::Thorough), for the boxes that `Auto` leaves undecided.
//!
//! A box is outside if contraction around the set leaves nothing of it, and inside if contraction around the
//! complement leaves nothing. A paving stores only cuts, so a box that merely shrinks stays whole. What it would have
//! lost still bounds the fraction of it that lies in the set.

use super::batch::{Batch, Column, Detail, Query, Verdict, each};
use super::method::MOST_GRADIENT_UNKNOWNS;
use crate::contract::{Contractor, Pattern};
use crate::enclosure::Bounds;
use crate::error::Error;
use crate::interval::Interval;
use crate::round::{add_up, div_up, mul_up};
use crate::simd::InstructionSet;
use crate::tape::{ALL_LANES, Formula, LANES, Recorder, Rounding, Tape, each_lane, record};
use std::sync::{Mutex, PoisonError};
use std::vec::Vec;

/// The most times that a batch is propagated and relaxed.
const MOST_ROUNDS: usize = 2;

/// The tape of a set, and that of its complement unless the set has an equation, and so next to no inside.
pub(crate) struct Tapes<'a>(Vec<(Pattern, Tape<'a>)>);

impl<'a> Tapes<'a> {
    pub(crate) fn record(search: &[Interval], set: &dyn Fn(&Recorder<'a>) -> Formula) -> Result<Self, Error> {
        let mut tapes = std::vec![record(search, set)?];
        if tapes[0].equations() == 0 {
            tapes.push(record(search, &|recorder| set(recorder).complement())?);
        }
        Ok(Self(tapes.into_iter().map(|tape| (Pattern::new(&tape), tape)).collect()))
    }
}

pub(crate) struct TapeTest<'a> {
    tapes: &'a Tapes<'a>,
    search: &'a [Interval],
    instructions: InstructionSet,
    /// A contractor for each tape, for each thread that is not using its own just now.
    idle: Mutex<Vec<Vec<Contractor<'a>>>>,
}

/// The parts of a batch and of its detail, whatever the dimension.
struct Boxes<'a> {
    ends: [&'a [Column]; 2],
    fraction: &'a mut [Column; 2],
    /// Given if the sides are to be scored here.
    scores: Option<&'a mut [Column]>,
    leaves: u64,
    search: &'a [Interval],
}

impl<'a> TapeTest<'a> {
    pub(crate) fn new(tapes: &'a Tapes<'a>, search: &'a [Interval], instructions: InstructionSet) -> Self {
        Self { tapes, search, instructions, idle: Mutex::new(Vec::new()) }
    }

    /// Adds to the `verdict` and the `detail` that the set itself has given.
    pub(crate) fn refine<const N: usize>(
        &self,
        batch: &Batch<N>,
        query: &Query,
        detail: &mut Detail<N>,
        verdict: Verdict,
    ) -> Verdict {
        let has_no_gradients = query.scores && N > MOST_GRADIENT_UNKNOWNS;
        if has_no_gradients {
            detail.unscored = 0;
        }
        let scores = has_no_gradients.then_some(&mut detail.scores[..]);
        let boxes = Boxes {
            ends: [&batch.lo, &batch.hi],
            fraction: &mut detail.fraction,
            scores,
            leaves: query.leaves,
            search: self.search,
        };
        self.judge(boxes, query.live, verdict)
    }

    fn judge(&self, mut boxes: Boxes<'_>, live: u64, mut verdict: Verdict) -> Verdict {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let new = |(pattern, tape): &'a (Pattern, Tape<'a>)| Contractor::new(tape, pattern, self.instructions);
        let found = idle().pop();
        let mut contractors = found.unwrap_or_else(|| self.tapes.0.iter().map(new).collect());
        for (contractor, is_complement) in contractors.iter_mut().zip([false, true]) {
            let mut open = live & !verdict.decided();
            while open != 0 {
                let (mut places, count) =
                    ([open.trailing_zeros() as usize; LANES], (open.count_ones() as usize).min(LANES));
                for (place, at) in places.iter_mut().zip(each(open)) {
                    (*place, open) = (at, open & !(1 << at));
                }
                let emptied = boxes.contract(contractor, &places[..count], is_complement);
                *(if is_complement { &mut verdict.inside } else { &mut verdict.outside }) |= emptied;
            }
        }
        idle().push(contractors);
        verdict
    }
}

impl Boxes<'_> {
    /// Contracts the boxes at these places of the batch, and gives those of which nothing is left.
    fn contract(&mut self, contractor: &mut Contractor<'_>, places: &[usize], is_complement: bool) -> u64 {
        let ([lo, hi], sides) = (self.ends, &contractor.sweeps.tape.sides);
        for (row, &side) in contractor.sweeps.values.iter_mut().zip(sides) {
            for (lane, &at) in places.iter().cycle().take(LANES).enumerate() {
                row.set_lane(lane, Bounds::<f64>::splat(lo[side].0[at], hi[side].0[at]));
            }
        }
        contractor.sweeps.empty = ALL_LANES & !(ALL_LANES >> (LANES - places.len()));
        for _ in 0..MOST_ROUNDS {
            contractor.sweeps.forward(Rounding::Loose);
            contractor.propagate();
            if contractor.live() == 0 || !contractor.relax(true).1 || contractor.live() == 0 {
                break;
            }
        }
        if let Some(scores) = self.scores.as_mut().filter(|_| !is_complement && contractor.live() != 0) {
            contractor.score();
            for (row, &side) in contractor.scores().iter().zip(sides) {
                for (lane, at) in each_lane(contractor.live()).map(|lane| (lane, places[lane])) {
                    // A side counts for less as it gets narrow, so that no other is starved.
                    let relative_width = (hi[side].0[at] - lo[side].0[at]) / self.search[side].width();
                    scores[side].0[at] += row.0[lane] * relative_width.min(1.0);
                }
            }
        }
        for lane in each_lane(contractor.live()).filter(|&lane| self.leaves >> places[lane] & 1 == 1) {
            let (at, [neg_least, most]) = (places[lane], &mut *self.fraction);
            let whole = sides.iter().map(|&side| (lo[side].0[at], hi[side].0[at]));
            let left = share_left(whole, contractor.sweeps.sides(lane));
            if is_complement {
                neg_least.0[at] = neg_least.0[at].min(add_up(left, -1.0));
            } else {
                most.0[at] = most.0[at].min(left);
            }
        }
        places
            .iter()
            .enumerate()
            .filter(|&(lane, _)| contractor.live() >> lane & 1 == 0)
            .fold(0, |emptied, (_, at)| emptied | 1 << at)
    }
}

/// At least the share of a box's volume that a part of it has. Each width of the part rounds up, and each of the box
/// down. A side that is unbounded counts as whole.
fn share_left(whole: impl Iterator<Item = (f64, f64)>, part: impl Iterator<Item = Bounds<f64>>) -> f64 {
    whole.zip(part).fold(1.0, |share, ((lo, hi), part)| {
        let (before, after) = (-add_up(lo, -hi), add_up(part.hi, part.neg_lo));
        if after < before && before < f64::MAX { mul_up(share, div_up(after, before)) } else { share }
    })
}
