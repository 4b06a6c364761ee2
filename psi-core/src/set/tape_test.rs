//! The test of [`Thorough`](super::form::Thorough), for the boxes that `Auto` leaves undecided.
//!
//! A box is outside if contraction around the set leaves nothing of it, and inside if contraction around the
//! complement leaves nothing. A paving stores only cuts, so a box that merely shrinks stays whole. What it would have
//! lost still bounds the fraction of it that lies in the set.
//!
//! On an iteration, [affine forms](super::affine_test) take the place of `Auto`. They leave little for contraction to
//! gain, unless the set has equations.

use super::affine_test;
use super::batch::{Batch, BatchTest, Column, Detail, Query, Verdict, each};
use super::method::MOST_GRADIENT_UNKNOWNS;
use crate::contract::{Contractor, Pattern};
use crate::enclosure::Bounds;
use crate::error::Error;
use crate::interval::Interval;
use crate::round::{add_up, div_up, mul_up};
use crate::simd::InstructionSet;
use crate::tape::{ALL_LANES, Formula, LANES, Recorder, Rounding, Sweeps, Tape, each_lane, record};
use std::sync::{Mutex, PoisonError};
use std::vec::Vec;

/// The most times that a batch is propagated and relaxed.
const MOST_ROUNDS: usize = 2;

/// The tape of a set, and that of its complement unless the set has an equation, and so next to no inside, or is an
/// iteration.
pub(crate) struct Tapes<'a>(Vec<(Pattern, Tape<'a>)>);

impl<'a> Tapes<'a> {
    pub(crate) fn record(search: &[Interval], set: &dyn Fn(&Recorder<'a>) -> Formula) -> Result<Self, Error> {
        let mut tapes = std::vec![record(search, set)?];
        if tapes[0].equations() == 0 && !tapes[0].is_affine() {
            tapes.push(record(search, &|recorder| set(recorder).complement())?);
        }
        Ok(Self(tapes.into_iter().map(|tape| (Pattern::new(&tape), tape)).collect()))
    }

    pub(crate) fn is_affine(&self) -> bool {
        self.0[0].1.is_affine()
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

    /// Judges a batch. `usual_test` is the set's own, with gradients.
    pub(crate) fn judge<const N: usize>(
        &self,
        usual_test: BatchTest<'_, N>,
        batch: &mut Batch<N>,
        query: &Query,
        detail: &mut Detail<N>,
    ) -> Verdict {
        let (tape, mut contractors) = (&self.tapes.0[0].1, self.take_contractors());
        let mut verdict = Verdict::default();
        // An oracle gives the tape no detail.
        if tape.is_affine() && tape.oracles.is_empty() {
            let sweeps = &mut contractors[0].sweeps;
            in_groups(query.live, |places| {
                load(sweeps, [&batch.lo, &batch.hi], places);
                sweeps.forward(Rounding::Loose);
                let found = affine_test::judge(sweeps, places, batch, query, detail);
                (verdict.inside, verdict.outside) = (verdict.inside | found.inside, verdict.outside | found.outside);
            });
        } else {
            verdict = usual_test(batch, query, detail);
        }
        if !tape.is_affine() || !tape.oracles.is_empty() || tape.equations() > 0 {
            let has_no_gradients = query.scores && N > MOST_GRADIENT_UNKNOWNS;
            if has_no_gradients {
                detail.unscored = 0;
            }
            let scores = has_no_gradients.then_some(&mut detail.scores[..]);
            let ends = [&batch.lo[..], &batch.hi[..]];
            let boxes =
                Boxes { ends, fraction: &mut detail.fraction, scores, leaves: query.leaves, search: self.search };
            verdict = boxes.contract_all(&mut contractors, query.live, verdict);
        }
        self.idle.lock().unwrap_or_else(PoisonError::into_inner).push(contractors);
        verdict
    }

    fn take_contractors(&self) -> Vec<Contractor<'a>> {
        let new = |(pattern, tape): &'a (Pattern, Tape<'a>)| Contractor::new(tape, pattern, self.instructions);
        let found = self.idle.lock().unwrap_or_else(PoisonError::into_inner).pop();
        found.unwrap_or_else(|| self.tapes.0.iter().map(new).collect())
    }
}

/// Calls `visit` with the places of the chosen boxes, as many at a time as a sweep takes.
fn in_groups(mut boxes: u64, mut visit: impl FnMut(&[usize])) {
    while boxes != 0 {
        let (mut places, count) = ([0; LANES], (boxes.count_ones() as usize).min(LANES));
        for (place, at) in places.iter_mut().zip(each(boxes)) {
            (*place, boxes) = (at, boxes & !(1 << at));
        }
        visit(&places[..count]);
    }
}

/// Puts the boxes at these places of a batch in the first lanes.
fn load(sweeps: &mut Sweeps<'_>, [lo, hi]: [&[Column]; 2], places: &[usize]) {
    for (row, &side) in sweeps.values.iter_mut().zip(&sweeps.tape.sides) {
        for (lane, &at) in places.iter().cycle().take(LANES).enumerate() {
            row.set_lane(lane, Bounds::<f64>::splat(lo[side].0[at], hi[side].0[at]));
        }
    }
    sweeps.empty = ALL_LANES & !(ALL_LANES >> (LANES - places.len()));
}

impl Boxes<'_> {
    /// Adds to the `verdict` what contraction around the set, and then around its complement, shows.
    fn contract_all(mut self, contractors: &mut [Contractor<'_>], live: u64, mut verdict: Verdict) -> Verdict {
        for (contractor, is_complement) in contractors.iter_mut().zip([false, true]) {
            in_groups(live & !verdict.decided(), |places| {
                let emptied = self.contract(contractor, places, is_complement);
                *(if is_complement { &mut verdict.inside } else { &mut verdict.outside }) |= emptied;
            });
        }
        verdict
    }

    /// Contracts the boxes at these places of the batch, and gives those of which nothing is left.
    fn contract(&mut self, contractor: &mut Contractor<'_>, places: &[usize], is_complement: bool) -> u64 {
        let ([lo, hi], sides) = (self.ends, &contractor.sweeps.tape.sides);
        load(&mut contractor.sweeps, self.ends, places);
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
