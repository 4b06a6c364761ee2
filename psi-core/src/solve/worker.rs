//! One thread's part of the search: what is done with a batch of boxes.

use super::boxes::{Boxes, Side};
use super::cuts::{Cuts, LEAST_SIZE, width};
use super::proof::{Outcome, Prover, Root};
use crate::bisect::Stop;
use crate::contract::{Contractor, Linearity, Pattern};
use crate::simd::InstructionSet;
use crate::tape::{ALL_LANES, Intervals, LANES, LaneSet, Rounding, Tape, each_lane};
use std::vec;
use std::vec::Vec;

/// A box on which rounding hides all curvature, and that is no larger than this, is not cut again.
const LINEAR_SIZE: f64 = 1e-3;

/// What every thread of a search shares.
pub(super) struct System {
    pub(super) tape: Tape,
    pub(super) pattern: Pattern,
    pub(super) cuts: Cuts,
    pub(super) instructions: InstructionSet,
    /// There are as many equations as unknowns, so roots can be proved.
    pub(super) is_square: bool,
}

/// The boxes that a search has finished with.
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

    fn add_leaf(&mut self, sides: &[Side], share: f64, reason: Stop) {
        self.leaves.push(sides, share);
        self.stop = self.stop.worse(reason);
    }
}

pub(super) struct Worker<'a> {
    system: &'a System,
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
    pub(super) fn new(system: &'a System) -> Self {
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

    /// Takes the top `count` boxes of the stack, and puts back those of their parts that need more work. No side
    /// smaller than `least_size` is cut. Gives the share of the search that this has finished.
    pub(super) fn advance(&mut self, stack: &mut Boxes, count: usize, least_size: f64) -> f64 {
        let sweeps = &mut self.contractor.sweeps;
        let first = stack.len() - count;
        for lane in 0..LANES {
            let index = first + lane.min(count - 1);
            sweeps.load(lane, stack.get(index));
            self.shares[lane] = stack.share(index);
        }
        stack.truncate(first);
        self.taken.copy_from_slice(sweeps.boxes());
        sweeps.empty = ALL_LANES << count & ALL_LANES;
        sweeps.forward(Rounding::Loose);
        let mut inside = 0;
        if !self.system.is_square {
            inside = sweeps.truth(&[]).holds;
        }
        self.contractor.propagate();
        let mut linearity = Linearity::default();
        if self.contractor.live() != 0 {
            linearity = self.contractor.relax(1.0);
        }
        let live = self.contractor.live();
        let finished = each_lane(ALL_LANES >> (LANES - count) & !live).map(|lane| self.shares[lane]).sum();
        if live != 0 {
            self.sort_out(stack, inside, linearity, least_size);
        }
        finished
    }

    /// Decides what becomes of each box that may still hold a solution.
    fn sort_out(&mut self, stack: &mut Boxes, inside: LaneSet, linearity: Linearity, least_size: f64) {
        let (live, cuts) = (self.contractor.live(), &self.system.cuts);
        // While there are few boxes, each is cut into more slices, which fill the lanes.
        let slices = (LANES.saturating_sub(stack.len()) / live.count_ones() as usize).clamp(2, 16);
        self.contractor.score();
        for lane in each_lane(live) {
            let (has, share) = (|lanes: LaneSet| lanes >> lane & 1 == 1, self.shares[lane]);
            self.sides.clear();
            self.sides.extend(self.contractor.sweeps.sides(lane));
            let is_proof_due = has(linearity.linear | linearity.flat);
            if has(inside) {
                self.findings.add_leaf(&self.sides, share, Stop::Decided);
            } else if is_proof_due && self.settles() {
            } else if self.has_shrunk(lane) && !has(linearity.flat) {
                stack.push(&self.sides, share);
            } else if has(linearity.flat) || is_proof_due && self.system.is_square && self.is_within(LINEAR_SIZE) {
                self.findings.add_leaf(&self.sides, share, Stop::Precision);
            } else {
                self.scores.clear();
                self.scores.extend(self.contractor.scores().iter().map(|scores| scores.0[lane]));
                for (k, score) in self.scores.iter_mut().enumerate() {
                    *score *= cuts.size(k, self.sides[k]).min(1.0).powf(0.25);
                }
                if cuts.is_even {
                    self.scores.iter_mut().enumerate().for_each(|(k, score)| *score = cuts.size(k, self.sides[k]));
                }
                match self.best_side() {
                    Ok(side) if cuts.size(side, self.sides[side]) >= least_size => self.slice(stack, share, slices),
                    _ if !is_proof_due && self.settles() => {}
                    Ok(_) => self.findings.deferred.push(&self.sides, share),
                    Err(reason) => self.findings.add_leaf(&self.sides, share, reason),
                }
            }
        }
    }

    /// Tries a proof on the current box, and gives whether that has dealt with it.
    fn settles(&mut self) -> bool {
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

    /// Whether the current box has shrunk so much that contracting it again promises more than a cut.
    fn has_shrunk(&self, lane: usize) -> bool {
        let (mut total, mut count, mut least) = (0.0, 0.0, 1.0_f64);
        for (unknown, (&side, taken)) in self.sides.iter().zip(&self.taken).enumerate() {
            let before = taken.lane(lane);
            if width(before) > 1e-13 * before.mag() && self.system.cuts.size(unknown, before) > LEAST_SIZE
                || width(before).is_infinite()
            {
                let ratio = if width(side) < width(before) { width(side) / width(before) } else { 1.0 };
                (total, count, least) = (total + ratio, count + 1.0, least.min(ratio));
            }
        }
        total < 0.75 * count || least < 0.0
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

    /// Cuts the current box into at most this many slices, each time across the side with the best score.
    fn slice(&mut self, stack: &mut Boxes, share: f64, slices: usize) {
        let first = stack.len();
        stack.push(&self.sides, share);
        for _ in 0..slices.ilog2() {
            let Ok(side) = self.best_side() else { break };
            self.scores[side] *= 0.5;
            for index in first..stack.len() {
                if let Some(point) = self.system.cuts.point(side, stack.get(index)[side]) {
                    stack.cut(index, side, point);
                }
            }
        }
    }
}
