//! What is done with one batch of boxes: each gets a lower bound, and is dropped, set aside, kept or cut.
//!
//! A box here has a side for each unknown, and then one for each of the tape's [cases](crate::tape::Tape::cases).
//! At a jump of `floor` no cut of its argument parts the two values, but a cut of the case does.

use super::goal::{Goal, Witness};
use super::local::LocalSearch;
use super::verify::best_inside;
use crate::bisect::Stop;
use crate::contract::Contractor;
use crate::function::split::cut_point;
use crate::solve::boxes::{Boxes, Side};
use crate::solve::cuts::{kept, width};
use crate::solve::worker::System;
use crate::tape::{ALL_LANES, LANES, LaneSet, Rounding, Row, each_lane};
use std::vec;
use std::vec::Vec;

/// A box is contracted again, and not cut, if its sides keep no more than this share of their widths on average.
const WORTH_REPEATING: f64 = 0.8;
/// A box that reaches beyond the horizon is seldom settled by its other sides, which are cut only to this size.
const COARSE: f64 = 0.25;

/// One batch, and what comes of it.
pub(super) struct Task {
    pub(super) boxes: Boxes,
    /// The boxes that take their place, each with whether a function may be undefined or jump on it.
    pub(super) parts: Boxes,
    pub(super) is_rough: Vec<bool>,
    /// Why a part cannot be cut, for those that cannot.
    pub(super) dead_ends: Vec<Option<Stop>>,
    /// The best point of the set that was met, and a good start for a local search.
    pub(super) witness: Option<Witness>,
    pub(super) start: Vec<f64>,
}

impl Task {
    pub(super) fn new(dimension: usize) -> Self {
        let (boxes, parts) = (Boxes::new(dimension), Boxes::new(dimension));
        Self { boxes, parts, is_rough: Vec::new(), dead_ends: Vec::new(), witness: None, start: Vec::new() }
    }
}

/// What the best point so far implies.
#[derive(Clone, Copy)]
pub(super) struct Cutoff {
    /// No point with a greater value is of interest.
    pub(super) best: f64,
    /// A box with at least this lower bound meets the tolerance.
    pub(super) enough: f64,
}

pub(super) struct Bounder<'a> {
    system: &'a System<'a>,
    contractor: Contractor<'a>,
    pub(super) local: LocalSearch<'a>,
    /// For each unknown, where the linear programme ended.
    guesses: Vec<Row>,
    sides: Vec<Side>,
    slopes: Vec<(usize, Side)>,
}

/// The whole numbers of a side, or all of it if it has none.
fn whole_numbers(side: Side) -> Side {
    let inner = Side { neg_lo: side.neg_lo.floor(), hi: side.hi.floor() };
    if width(inner) >= 0.0 { inner } else { side }
}

impl<'a> Bounder<'a> {
    pub(super) fn new(system: &'a System<'a>, goal: Goal) -> Self {
        Self {
            system,
            contractor: Contractor::new(&system.tape, &system.pattern, system.instructions),
            local: LocalSearch::new(system, goal),
            guesses: vec![Row::ZERO; system.tape.unknowns()],
            sides: Vec::new(),
            slopes: Vec::new(),
        }
    }

    /// Works on the boxes of a task, whose lower bounds are all below the cutoff.
    pub(super) fn bound(&mut self, task: &mut Task, cutoff: Cutoff) {
        let (goal, unknowns, count) = (self.local.goal, self.guesses.len(), task.boxes.len());
        let sweeps = &mut self.contractor.sweeps;
        for lane in 0..LANES {
            let (sides, cases) = task.boxes.get(lane.min(count - 1)).split_at(unknowns);
            sweeps.load(lane, sides);
            sweeps.cases.iter_mut().zip(cases).for_each(|(row, &case)| row.set_lane(lane, whole_numbers(case)));
            let value = goal.facing(sides[goal.end.unknown]);
            sweeps.values[goal.end.unknown]
                .set_lane(lane, goal.facing(Side { hi: value.hi.min(cutoff.best), ..value }));
        }
        sweeps.empty = ALL_LANES & !(ALL_LANES >> (LANES - count));
        sweeps.forward(Rounding::Loose);
        self.local.grant_graph();
        // A case leaves out the points beyond a jump, so what remains may be open even where its constraints hold.
        let rough = sweeps.roughness().any() | sweeps.jumps_of_cases();
        let inside = sweeps.truth(&self.local.granted).holds;
        let may_be_open = if self.system.tape.formula.is_closed(&self.system.tape.constraints) { 0 } else { !inside };
        self.shrink_to_faces(inside & !rough & self.contractor.live());
        self.contractor.propagate();
        self.guesses.fill(Row::filled(f64::NAN));
        let mut flat = 0;
        if self.contractor.live() != 0 {
            let linearity = self.contractor.relax_towards(true, Some((goal.end, &mut self.guesses))).0;
            flat = self.contractor.confirm(linearity).flat;
            self.contractor.score();
            self.probe(task);
        }
        for lane in each_lane(self.contractor.live()) {
            let sweeps = &self.contractor.sweeps;
            let cases = sweeps.tape.cases.iter().map(|&node| whole_numbers(sweeps.values[node].lane(lane)));
            self.sides.clear();
            self.sides.extend(sweeps.sides(lane).chain(cases));
            task.parts.push(&self.sides, 0.0);
            let mut dead_end = None;
            if goal.facing(self.sides[goal.end.unknown]).lo() < cutoff.enough && !self.has_shrunk(task.boxes.get(lane))
            {
                match if flat >> lane & 1 == 1 && sweeps.tape.oracles.is_empty() {
                    Err(Stop::Precision)
                } else {
                    self.best_cut(lane)
                } {
                    Ok((side, point)) => task.parts.cut(task.parts.len() - 1, side, point),
                    Err(reason) => dead_end = Some(reason),
                }
            }
            task.is_rough.resize(task.parts.len(), (rough | may_be_open) >> lane & 1 == 1);
            task.dead_ends.resize(task.parts.len(), dead_end);
        }
    }

    /// Monotonicity. These boxes lie in the set and f is smooth on them, so along a side on which it does not fall,
    /// its least value is at the lower end. A case would leave out points of the box, so then this is not done.
    fn shrink_to_faces(&mut self, lanes: LaneSet) {
        let sweeps = &mut self.contractor.sweeps;
        let Some(graph) = self.local.goal.graph.filter(|_| lanes != 0 && sweeps.tape.cases.is_empty()) else { return };
        sweeps.forward(Rounding::Tight);
        for lane in each_lane(lanes) {
            self.slopes.clear();
            self.local.prover.gradients.row(sweeps, &sweeps.tape.constraints[graph], lane, &mut self.slopes);
            for &(unknown, slope) in self.slopes.iter().filter(|(unknown, _)| !self.local.goal.is_dependent(*unknown)) {
                let side = sweeps.values[unknown].lane(lane);
                let end = if slope.lo() >= 0.0 {
                    side.lo()
                } else if slope.hi <= 0.0 {
                    side.hi
                } else {
                    f64::NAN
                };
                if end.is_finite() {
                    sweeps.values[unknown].set_lane(lane, Side::point(end));
                }
            }
        }
        sweeps.forward(Rounding::Loose);
    }

    /// Tries one point of each box: where its linear programme ended, or else its centre.
    fn probe(&mut self, task: &mut Task) {
        let (sweeps, live) = (&self.contractor.sweeps, self.contractor.live());
        for lane in each_lane(live) {
            let coordinate = |(side, guess): (Side, &Row)| match guess.0[lane] {
                guess if guess.is_finite() && sweeps.tape.cases.is_empty() => guess.clamp(side.lo(), side.hi),
                _ => side.centre(),
            };
            self.local.place(lane, sweeps.sides(lane).zip(&self.guesses).map(coordinate));
        }
        // Whole numbers often meet a constraint exactly, which a margin would hide.
        self.local.prover.sweeps.forward(if sweeps.tape.cases.is_empty() { Rounding::Loose } else { Rounding::Tight });
        task.witness = best_inside(&self.local, live);
        task.start.clear();
        match (&task.witness, each_lane(live).next()) {
            (Some(witness), _) => task.start.extend(witness.sides.iter().map(|side| side.hi)),
            (None, Some(first)) => task.start.extend(self.local.prover.sweeps.sides(first).map(|side| side.hi)),
            (None, None) => {}
        }
    }

    /// Whether the current box has shrunk so much that contracting it again promises more than a cut.
    fn has_shrunk(&self, before: &[Side]) -> bool {
        let counts = |k: &usize| !self.local.goal.is_dependent(*k) && self.system.cuts.check(*k, before[*k]).is_ok();
        let (total, count) = (0..self.guesses.len())
            .filter(counts)
            .fold((0.0, 0.0), |(total, count), k| (total + kept(before[k], self.sides[k]), count + 1.0));
        total < WORTH_REPEATING * count
    }

    /// The side of the current box with the best score, and where to cut it.
    fn best_cut(&self, lane: usize) -> Result<(usize, f64), Stop> {
        let (System { cuts, tape, .. }, scores) = (self.system, self.contractor.scores());
        let free =
            || self.sides[..tape.unknowns()].iter().enumerate().filter(|(k, _)| !self.local.goal.is_dependent(*k));
        let is_beyond_horizon = free().any(|(unknown, &side)| cuts.check(unknown, side) == Err(Stop::Unbounded));
        let (mut best, mut reason) = (None, if is_beyond_horizon { Stop::Unbounded } else { Stop::Precision });
        let mut offer = |side: usize, score: f64| {
            if best.is_none_or(|(_, best_score)| score > best_score) {
                best = Some((side, score));
            }
        };
        for (unknown, &side) in free() {
            match cuts.check(unknown, side) {
                // The relaxation says nothing until every side is bounded.
                Ok(()) if side.mag().is_infinite() => offer(unknown, 1e6 * (1.0 + 1.0 / (1.0 + side.mig()).ln_1p())),
                Ok(()) if is_beyond_horizon && cuts.size(unknown, side) < COARSE => {}
                Ok(()) => offer(unknown, cuts.weighted(unknown, side, scores[unknown].0[lane])),
                Err(Stop::Resolution) if reason == Stop::Precision => reason = Stop::Resolution,
                Err(_) => {}
            }
        }
        for (case, &node) in tape.cases.iter().enumerate() {
            let side = self.sides[tape.unknowns() + case];
            // Halves of whole numbers are exact up to here.
            if width(side) >= 1.0 && side.mag() < 1e15 {
                offer(tape.unknowns() + case, 2.0 * (scores[node].0[lane] + 1e-6));
            }
        }
        let (k, _) = best.ok_or(reason)?;
        let point = if k < tape.unknowns() {
            cuts.point(k, self.sides[k])
        } else {
            cut_point(self.sides[k]).map(|middle| middle.floor() + 0.5)
        };
        point.map(|point| (k, point)).ok_or(reason)
    }
}
