//! The local search, by sequential quadratic programming. Its points are guesses until [`verify`](super::verify)
//! proves them.
//!
//! Each step solves a [quadratic programme](quadratic) whose metric learns the curvature by the damped BFGS formula.
//! The lanes of one forward sweep then try all lengths of that step at once, and the best under an exact penalty wins.

use super::goal::{Goal, Witness};
use super::quadratic::{self, Restriction, dot};
use super::verify::verify;
use crate::solve::boxes::Side;
use crate::solve::cuts::width;
use crate::solve::inverse::Inverter;
use crate::solve::proof::Prover;
use crate::solve::worker::System;
use crate::tape::{Demand, LANES, Rounding, excess};
use std::vec;
use std::vec::Vec;

const MOST_STEPS: usize = 300;
/// A point that cannot be verified is moved into the set, by each of these shares of its size in turn.
const MARGINS: [f64; 5] = [0.0, 1e-15, 1e-13, 1e-11, 1e-8];
/// No coordinate goes beyond this, so that a point stays finite.
const FARTHEST: f64 = 1e300;

pub(super) struct LocalSearch<'a> {
    pub(super) goal: Goal,
    search: &'a [Side],
    pub(super) prover: Prover<'a>,
    inverter: Inverter,
    pub(super) demands: Vec<Demand>,
    /// For each constraint, whether it is taken to hold.
    pub(super) granted: Vec<bool>,
    /// The current point, and the lane in which it was last evaluated.
    pub(super) point: Vec<f64>,
    pub(super) lane: usize,
    /// The gradient of the objective there. The first rows are two for each demand, and the rest two for each unknown.
    gradient: Vec<f64>,
    pub(super) rows: Vec<Restriction>,
    slopes: Vec<(usize, Side)>,
}

impl<'a> LocalSearch<'a> {
    pub(super) fn new(system: &'a System<'a>, goal: Goal) -> Self {
        let (search, unknowns) = (&system.cuts.search[..], system.tape.unknowns());
        Self {
            goal,
            search,
            prover: Prover::new(&system.tape, search, system.instructions),
            inverter: Inverter::default(),
            demands: Vec::new(),
            granted: vec![false; system.tape.constraints.len()],
            point: vec![0.0; unknowns],
            lane: 0,
            gradient: vec![0.0; unknowns],
            rows: Vec::new(),
            slopes: Vec::new(),
        }
    }

    /// The values that an unknown may take. t stays at zero.
    pub(super) fn range(&self, unknown: usize) -> (f64, f64) {
        let side = if self.goal.is_dependent(unknown) { Side::point(0.0) } else { self.search[unknown] };
        (side.lo().max(-FARTHEST).min(side.hi), side.hi.min(FARTHEST).max(side.lo()))
    }

    /// Puts a point in a lane, after moving it into the search box.
    pub(super) fn place(&mut self, lane: usize, point: impl Iterator<Item = f64>) {
        for (unknown, x) in point.enumerate() {
            let (lo, hi) = self.range(unknown);
            self.prover.sweeps.values[unknown].set_lane(lane, Side::point(x.max(lo).min(hi)));
        }
    }

    /// Grants only the equation that defines t.
    pub(super) fn grant_graph(&mut self) {
        self.granted.fill(false);
        self.goal.graph.into_iter().for_each(|graph| self.granted[graph] = true);
    }

    /// Descends from a point, and gives the best point of the set that it can prove. A step that gains no more
    /// than `negligible` of the value that it reaches is the last, and so is one after which it may not go on.
    pub(super) fn run(
        &mut self,
        start: &[f64],
        negligible: &dyn Fn(f64) -> f64,
        may_go_on: &dyn Fn() -> bool,
    ) -> Option<Witness> {
        self.place(0, start.iter().copied());
        self.prover.sweeps.forward(Rounding::Tight);
        self.prover.sweeps.demands(0, &mut self.demands);
        self.demands.retain(|demand| Some(demand.0) != self.goal.graph);
        self.rows.clear();
        self.move_to(0, 0.0);
        self.descend(negligible, may_go_on);
        let (optimum, scales) = (self.point.clone(), self.scales());
        for margin in MARGINS {
            self.place(0, optimum.iter().copied());
            for _ in 0..if margin > 0.0 { 2 } else { 0 } {
                self.prover.sweeps.forward(Rounding::Tight);
                self.move_to(0, margin);
                let no_cost = vec![0.0; optimum.len()];
                let step = quadratic::solve(&diagonal(&scales, 1.0), &no_cost, &mut self.rows, &mut self.inverter)?;
                self.try_step(0, &step, 1.0);
            }
            self.prover.sweeps.forward(Rounding::Tight);
            self.move_to(0, margin);
            if let Some(witness) = verify(self) {
                return Some(witness);
            } else if self
                .rows
                .iter()
                .any(|row| row.constant > 1e-4 * row.normal.iter().map(|&(k, a)| a.abs() * scales[k]).sum::<f64>())
            {
                break;
            }
        }
        None
    }

    /// A typical change of each unknown.
    pub(super) fn scales(&self) -> Vec<f64> {
        let scale = |(k, x): (usize, &f64)| {
            if self.goal.is_dependent(k) { 0.0 } else { width(self.search[k]).min(x.abs().max(1.0)) }
        };
        self.point.iter().enumerate().map(scale).collect()
    }

    fn try_step(&mut self, lane: usize, step: &[f64], length: f64) {
        let point = core::mem::take(&mut self.point);
        self.place(lane, point.iter().zip(step).map(|(x, change)| x + length * change));
        self.point = point;
    }

    fn descend(&mut self, negligible: &dyn Fn(f64) -> f64, may_go_on: &dyn Fn() -> bool) {
        let scales = self.scales();
        let steepness =
            self.gradient.iter().zip(&scales).fold(0.0, |most: f64, (slope, scale)| most.max((slope * scale).abs()));
        let mut metric = diagonal(&scales, if steepness > 0.0 { 1.0 / steepness } else { 1.0 });
        let mut penalties = vec![0.0; self.demands.len()];
        for _ in (0..MOST_STEPS).take_while(|_| may_go_on()) {
            let Some(step) = quadratic::solve(&metric, &self.gradient, &mut self.rows, &mut self.inverter) else {
                return;
            };
            for (penalty, rows) in penalties.iter_mut().zip(self.rows.chunks(2)) {
                let least = 1.5 * (rows[0].multiplier.abs() + rows[1].multiplier.abs());
                *penalty = least.max(0.5 * (*penalty + least));
            }
            let (before, pull, from) = (self.merit(self.lane, &penalties), self.lagrangian(), self.point.clone());
            // A whole step comes first, so that it wins a tie.
            let length = |lane: usize| {
                [1.0, 2.0, 8.0, 0.7, 0.5].get(lane).copied().unwrap_or(0.25 * 0.3_f64.powi(lane as i32 - 5))
            };
            (0..LANES).for_each(|lane| self.try_step(lane, &step, length(lane)));
            self.prover.sweeps.forward(Rounding::Tight);
            let merits = (0..LANES).map(|lane| (lane, self.merit(lane, &penalties)));
            let (lane, after) = merits.fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best });
            if after >= before {
                return;
            }
            self.move_to(lane, 0.0);
            if before - after <= negligible(after).max(1e-14 * after.abs()) {
                return;
            }
            let moved: Vec<f64> = self.point.iter().zip(&from).map(|(new, old)| new - old).collect();
            let change: Vec<f64> = self.lagrangian().iter().zip(&pull).map(|(new, old)| new - old).collect();
            learn(&mut metric, &moved, change, pull.iter().map(|pull| -length(lane) * pull).collect());
        }
    }

    /// The objective in a lane, plus the penalties for the demands that it misses.
    fn merit(&self, lane: usize, penalties: &[f64]) -> f64 {
        let sweeps = &self.prover.sweeps;
        let is_defined = |index: usize| sweeps.roughness_of(index).maybe_undefined >> lane & 1 == 0;
        if !self.demands.iter().map(|demand| demand.0).chain(self.goal.graph).all(is_defined) {
            return f64::INFINITY;
        }
        let missed =
            |&(index, target): &Demand| excess(sweeps.values[sweeps.tape.constraints[index].node].lane(lane), target);
        let total = self.demands.iter().zip(penalties).map(|(demand, penalty)| penalty * missed(demand)).sum::<f64>();
        // A NaN counts as infinite.
        (self.goal.value(sweeps, lane).hi + total).min(f64::INFINITY)
    }

    /// The gradient of the objective plus the rows times their multipliers.
    fn lagrangian(&self) -> Vec<f64> {
        let mut total = self.gradient.clone();
        for row in self.rows.iter().filter(|row| row.multiplier != 0.0) {
            row.normal.iter().for_each(|&(k, entry)| total[k] += row.multiplier * entry);
        }
        total
    }

    /// The gradient of an output at the current point. A slope that is unbounded counts as zero.
    fn differentiate(&mut self, constraint: usize) -> Vec<(usize, f64)> {
        let Prover { sweeps, gradients, .. } = &mut self.prover;
        self.slopes.clear();
        gradients.row(sweeps, &sweeps.tape.constraints[constraint], self.lane, &mut self.slopes);
        let finite =
            self.slopes.iter().filter(|(unknown, slope)| slope.mag().is_finite() && !self.goal.is_dependent(*unknown));
        finite.map(|&(unknown, slope)| (unknown, slope.centre())).collect()
    }

    /// Makes the point in a lane the current one, and linearises there. The inequalities ask for a `margin`.
    fn move_to(&mut self, lane: usize, margin: f64) {
        self.lane = lane;
        self.point.iter_mut().zip(self.prover.sweeps.sides(lane)).for_each(|(x, side)| *x = side.hi);
        self.gradient.fill(0.0);
        match self.goal.graph {
            Some(graph) => {
                self.differentiate(graph).into_iter().for_each(|(unknown, slope)| self.gradient[unknown] = slope)
            }
            None => self.gradient[self.goal.end.unknown] = if self.goal.end.is_upper { -1.0 } else { 1.0 },
        }
        let mut rows = Vec::with_capacity(self.rows.len());
        for k in 0..self.demands.len() {
            let ((index, target), normal) = (self.demands[k], self.differentiate(self.demands[k].0));
            let sweeps = &self.prover.sweeps;
            let value = sweeps.values[sweeps.tape.constraints[index].node].lane(lane);
            let size =
                normal.iter().map(|&(unknown, slope)| (slope * self.point[unknown]).abs()).sum::<f64>() + value.mag();
            let room = if margin > 0.0 { margin * size + width(value) + f64::MIN_POSITIVE } else { 0.0 };
            rows.extend(between(normal, value, target, room));
        }
        // A proof of an equation needs room to move the unknowns in, and a small margin is not worth the loss.
        let has_equation = margin > 1e-14 && rows.iter().any(|row| row.is_equation);
        for (unknown, (&x, scale)) in self.point.iter().zip(self.scales()).enumerate() {
            let (lo, hi) = self.range(unknown);
            let normal = if lo < hi { vec![(unknown, 1.0)] } else { Vec::new() };
            rows.extend(between(
                normal,
                Side::point(x),
                Side::splat(lo, hi),
                if has_equation { margin * scale } else { 0.0 },
            ));
        }
        rows.iter_mut().zip(&self.rows).for_each(|(new, old)| new.multiplier = old.multiplier);
        self.rows = rows;
    }
}

/// The two rows that keep a value, with some `room` to spare, in a target. One that is not needed has no normal.
fn between(normal: Vec<(usize, f64)>, value: Side, target: Side, room: f64) -> [Restriction; 2] {
    let row = |normal: Vec<(usize, f64)>, constant: f64, is_equation: bool| match constant.is_finite() {
        true => Restriction { normal, constant, is_equation, multiplier: 0.0 },
        false => Restriction { normal: Vec::new(), constant: -1.0, is_equation: false, multiplier: 0.0 },
    };
    if target.is_single() {
        return [row(normal, value.centre() - target.hi, true), row(Vec::new(), f64::NAN, false)];
    }
    let (room, opposite) = (room.min(0.25 * width(target)), normal.iter().map(|&(k, entry)| (k, -entry)).collect());
    [row(normal, value.hi - target.hi + room, false), row(opposite, value.neg_lo - target.neg_lo + room, false)]
}

fn diagonal(scales: &[f64], factor: f64) -> Vec<Vec<f64>> {
    let row = |(i, scale): (usize, &f64)| {
        (0..scales.len()).map(|j| if i == j { factor * scale * scale } else { 0.0 }).collect()
    };
    scales.iter().enumerate().map(row).collect()
}

/// The BFGS update of H, from a move, the `change` of the gradient, and the change that H had `expected`.
/// Powell's damping mixes in the latter where the curvature is too low, so that H stays positive.
fn learn(metric: &mut [Vec<f64>], moved: &[f64], mut change: Vec<f64>, expected: Vec<f64>) {
    let (found, foreseen) = (dot(moved, &change), dot(moved, &expected));
    if found < 0.2 * foreseen {
        let share = 0.8 * foreseen / (foreseen - found);
        change
            .iter_mut()
            .zip(expected)
            .for_each(|(change, expected)| *change = share * *change + (1.0 - share) * expected);
    }
    let (curvature, pull) = (dot(moved, &change), metric.iter().map(|row| dot(row, &change)).collect::<Vec<_>>());
    let stretch = (1.0 + dot(&change, &pull) / curvature) / curvature;
    if curvature > 0.0 && stretch.is_finite() {
        for (i, row) in metric.iter_mut().enumerate() {
            for (j, entry) in row.iter_mut().enumerate() {
                *entry += stretch * moved[i] * moved[j] - (moved[i] * pull[j] + pull[i] * moved[j]) / curvature;
            }
        }
    }
}
