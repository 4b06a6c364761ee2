//! One thread's part of the search: what is done with a batch of boxes.

use super::boxes::{Boxes, Side};
use super::cuts::{Cuts, LEAST_SIZE, kept, width};
use super::findings::Findings;
use super::parcel::Parcel;
use super::proof::{Outcome, Prover};
use crate::bisect::Stop;
use crate::contract::{Contractor, Linearity, Pattern, SHAVED_TOGETHER};
use crate::simd::InstructionSet;
use crate::tape::{ALL_LANES, Intervals, LANES, LaneSet, Rounding, Row, Tape, each_lane};
use std::vec;
use std::vec::Vec;

/// A box on which rounding hides all curvature, and that is no larger than this, is not cut again.
const LINEAR_SIZE: f64 = 1e-3;
/// A box is contracted again, and not cut, if its sides keep no more than this share of their widths on average.
const WORTH_REPEATING: f64 = 0.85;
/// With fewer unknowns than this, cuts soon reach every side, and cost less than shaving does.
const FEWEST_TO_SHAVE: usize = 12;
/// Shaving pays if the sides lose this share of their widths on average, and one whole width more between them.
const WORTH_SHAVING: f64 = 0.1;
/// The most batches for which the relaxation rests.
const LONGEST_REST: usize = 4;

/// What every thread of a search shares.
pub(super) struct System<'a> {
    pub(super) tape: Tape<'a>,
    pub(super) pattern: Pattern,
    pub(super) cuts: Cuts,
    pub(super) instructions: InstructionSet,
    /// There are as many equations as unknowns, so roots can be proved.
    pub(super) is_square: bool,
}

pub(super) struct Worker<'a> {
    system: &'a System<'a>,
    contractor: Contractor<'a>,
    pub(super) prover: Prover<'a>,
    pub(super) findings: Findings,
    /// The batch as it was taken, and the share of each box.
    taken: Vec<Intervals>,
    shares: [f64; LANES],
    /// One box, and the scores of its sides.
    sides: Vec<Side>,
    scores: Vec<f64>,
}

impl<'a> Worker<'a> {
    pub(super) fn new(system: &'a System<'a>) -> Self {
        let System { tape, pattern, cuts, instructions, .. } = system;
        Self {
            system,
            contractor: Contractor::new(tape, pattern, *instructions),
            prover: Prover::new(tape, &cuts.search, *instructions),
            findings: Findings::new(tape.unknowns()),
            taken: vec![Intervals::ZERO; tape.unknowns()],
            shares: [0.0; LANES],
            sides: Vec::new(),
            scores: Vec::new(),
        }
    }

    /// Does a parcel's [next batch](Parcel::next_batch), and cuts no side that is smaller than `least_size`. Gives
    /// the share of the search that this has excluded.
    pub(super) fn advance(&mut self, parcel: &mut Parcel, least_size: f64) -> f64 {
        if !parcel.to_shave.is_empty() {
            return self.shave(parcel);
        }
        let (sweeps, count) = (&mut self.contractor.sweeps, parcel.next_batch());
        let first = parcel.stack.len() - count;
        for lane in 0..LANES {
            let index = first + lane.min(count - 1);
            sweeps.load(lane, parcel.stack.get(index));
            self.shares[lane] = parcel.stack.share(index);
        }
        parcel.stack.truncate(first);
        self.taken.copy_from_slice(sweeps.boxes());
        let occupied = ALL_LANES >> (LANES - count);
        sweeps.empty = ALL_LANES & !occupied;
        sweeps.forward(Rounding::Loose);
        let inside = if self.system.is_square { 0 } else { sweeps.truth(&[]).holds };
        self.contractor.propagate();
        if self.contractor.live() != 0 {
            let is_due = parcel.relaxation.is_due();
            let (linearity, has_paid) = self.contractor.relax(is_due);
            // One box says too little about the others.
            if is_due && (has_paid || count == LANES) {
                parcel.relaxation.note(has_paid, 1, LONGEST_REST);
            }
            let linearity = self.contractor.confirm(linearity);
            self.sort_out(parcel, inside, linearity, least_size);
        }
        each_lane(occupied & !self.contractor.live()).map(|lane| self.shares[lane]).sum()
    }

    /// Decides what becomes of each box that may still hold a solution.
    fn sort_out(&mut self, parcel: &mut Parcel, inside: LaneSet, linearity: Linearity, least_size: f64) {
        let (live, System { cuts, is_square, .. }) = (self.contractor.live(), self.system);
        // While there are few boxes, each is cut twice, to fill the lanes.
        let is_short = parcel.stack.len() + 4 * live.count_ones() as usize <= LANES;
        let may_shave = !cuts.is_even && cuts.search.len() >= FEWEST_TO_SHAVE;
        let mut is_scored = false;
        for lane in each_lane(live) {
            let (has, share) = (|lanes: LaneSet| lanes >> lane & 1 == 1, self.shares[lane]);
            self.sides.clear();
            self.sides.extend(self.contractor.sweeps.sides(lane));
            let has_converged = has(linearity.linear | linearity.flat);
            if has(inside) {
                self.findings.add_leaf(&self.sides, share, Stop::Decided);
            } else if (has_converged || has(linearity.vacuous)) && self.is_settled_by_proof() {
                continue;
            } else if self.has_shrunk(lane) && !has(linearity.flat) {
                parcel.stack.push(&self.sides, share);
            } else if has(linearity.flat) || has_converged && *is_square && self.is_within(LINEAR_SIZE) {
                self.findings.add_leaf(&self.sides, share, Stop::Precision);
            } else {
                if !core::mem::replace(&mut is_scored, true) {
                    self.contractor.score();
                }
                self.take_scores(lane);
                match self.best_side() {
                    Ok(side) if cuts.size(side, self.sides[side]) >= least_size => {
                        if may_shave && parcel.shaving.is_due() {
                            parcel.to_shave.push(&self.sides, share);
                        } else {
                            self.cut(&mut parcel.stack, share, if is_short && !may_shave { 2 } else { 1 });
                        }
                    }
                    _ if !has_converged && self.is_settled_by_proof() => {}
                    Ok(_) => self.findings.deferred.push(&self.sides, share),
                    Err(reason) => self.findings.add_leaf(&self.sides, share, reason),
                }
            }
        }
    }

    /// Shaves the next sides of a box. After the last, the box goes back on the stack.
    fn shave(&mut self, parcel: &mut Parcel) -> f64 {
        let (last, unknowns, (done, lost)) = (parcel.to_shave.len() - 1, self.taken.len(), &mut parcel.shaved);
        let (share, chosen) = (parcel.to_shave.share(last), *done..unknowns.min(*done + SHAVED_TOGETHER));
        self.sides.clear();
        self.sides.extend_from_slice(parcel.to_shave.get(last));
        let is_left = self.contractor.shave(&mut self.sides, chosen.clone());
        *lost += parcel
            .to_shave
            .get(last)
            .iter()
            .zip(&self.sides)
            .map(|(&before, &after)| 1.0 - kept(before, after))
            .sum::<f64>();
        *done = chosen.end;
        parcel.to_shave.truncate(last);
        if is_left && *done < unknowns {
            parcel.to_shave.push(&self.sides, share);
            return 0.0;
        }
        let has_paid = !is_left || *lost >= 1.0 + WORTH_SHAVING * unknowns as f64;
        parcel.shaved = (0, 0.0);
        // The first rest lasts for as many boxes as this has had slices.
        parcel.shaving.note(has_paid, LANES * unknowns / SHAVED_TOGETHER, usize::MAX);
        if !has_paid {
            parcel.stack.append(&mut parcel.to_shave);
        }
        if is_left {
            parcel.stack.push(&self.sides, share);
        }
        if is_left { 0.0 } else { share }
    }

    /// Tries a proof on the current box, and gives whether that has dealt with it.
    fn is_settled_by_proof(&mut self) -> bool {
        match self.system.is_square.then(|| self.prover.prove(&self.sides)) {
            Some(Outcome::Root(root)) => self.findings.roots.push(root),
            Some(Outcome::NoRoot) => {}
            Some(Outcome::Marginal | Outcome::Unknown) | None => return false,
        }
        true
    }

    fn is_within(&self, size: f64) -> bool {
        self.sides.iter().enumerate().all(|(unknown, &side)| self.system.cuts.size(unknown, side) <= size)
    }

    /// Whether the current box has shrunk so much that contracting it again promises more than a cut. A side that
    /// had already come down to its last digits does not count.
    fn has_shrunk(&self, lane: usize) -> bool {
        let (mut total, mut count) = (0.0, 0.0);
        for (unknown, (&side, taken)) in self.sides.iter().zip(&self.taken).enumerate() {
            let before = taken.lane(lane);
            if width(before) >= 1e-13 * before.mag() && self.system.cuts.size(unknown, before) > LEAST_SIZE {
                (total, count) = (total + kept(before, side), count + 1.0);
            }
        }
        total < WORTH_REPEATING * count
    }

    /// A cover is cut across its largest side.
    fn take_scores(&mut self, lane: usize) {
        let cuts = &self.system.cuts;
        let score = |(unknown, (&side, scores)): (usize, (&Side, &Row))| {
            if cuts.is_even { cuts.size(unknown, side) } else { cuts.weighted(unknown, side, scores.0[lane]) }
        };
        self.scores.clear();
        self.scores.extend(self.sides.iter().zip(self.contractor.scores()).enumerate().map(score));
    }

    /// The side of the current box with the best score, among those that may be cut.
    fn best_side(&self) -> Result<usize, Stop> {
        let (mut best, mut reason) = (None, Stop::Decided);
        for (unknown, (&side, &score)) in self.sides.iter().zip(&self.scores).enumerate() {
            if best.is_none_or(|(_, best_score)| score > best_score) {
                match self.system.cuts.check(unknown, side) {
                    Ok(()) => best = Some((unknown, score)),
                    Err(stop) => reason = reason.worse(stop),
                }
            }
        }
        best.map(|(unknown, _)| unknown).ok_or(reason)
    }

    /// Puts the current box on the stack, and cuts all its parts this many times, each across the best side.
    fn cut(&mut self, stack: &mut Boxes, share: f64, times: usize) {
        let first = stack.len();
        stack.push(&self.sides, share);
        for _ in 0..times {
            let Ok(side) = self.best_side() else { break };
            self.scores[side] /= 2.0;
            for index in first..stack.len() {
                if let Some(point) = self.system.cuts.point(side, stack.get(index)[side]) {
                    stack.cut(index, side, point);
                }
            }
        }
    }
}
