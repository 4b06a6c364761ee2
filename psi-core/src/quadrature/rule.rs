//! Bounds on the integral over one cell.
//!
//! On [0, 1], the five-point Gauss rule errs by f⁽¹⁰⁾(ξ)/10! over 11·252², for some ξ. Its weights are positive. So if
//! it is applied along one side after another, the errors are means of such terms, one for each side, and only the
//! pure derivatives on the cell are needed.

use super::Side;
use crate::enclosure::Bounds;
use crate::interval::Interval;
use crate::simd::{InstructionSet, Portable};
use crate::tape::{Approach, Expansions, LANES, Rounding, Scale, Scaled, Sweeps, Tape};

const POINTS: usize = 5;
const ERROR_DIVISOR: f64 = 11.0 * 252.0 * 252.0;

#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub(super) value: Interval,
    /// The part of its width that comes of rounding and interval parameters, and that no cut removes.
    pub(super) rounding: f64,
    /// The side to cut.
    pub(super) side: usize,
    /// Gauss's rule applies.
    pub(super) is_smooth: bool,
    /// An end at which the integrand is unbounded or the cell is, if the integral there has been bounded or `diverges`.
    pub(super) singular_end: Option<f64>,
    pub(super) diverges: bool,
}

pub(crate) struct Rule<'a> {
    sweeps: Sweeps<'a>,
    pub(super) expansions: Expansions<'a>,
    /// The points of the rule in [0, 1], each with its weight.
    points: [(Interval, Interval); POINTS],
}

pub(super) fn interval(side: Side) -> Interval {
    Interval::trusted(side.lo(), side.hi)
}

pub(super) fn lane(x: Interval) -> Bounds<Portable> {
    Bounds::<Portable>::splat(x.lo(), x.hi())
}

/// Encloses the length of a side. An infinite one is at least `f64::MAX`.
pub(super) fn length(side: Side) -> Interval {
    crate::bisect::volume(&[interval(side)])
}

/// The roots of the fifth Legendre polynomial are 0 and ±√(5 ± 2√(10/7))/3, with the weights 128/225 and
/// (322 ∓ 13√70)/900. Here both are halved, for a side of length 1.
fn gauss_points() -> [(Interval, Interval); POINTS] {
    let pair = |sign: f64| {
        let offset = (5.0 + sign * 2.0 * (Interval::from(10.0) / 7.0).sqrt()).sqrt() / 6.0;
        let weight = (322.0 - sign * 13.0 * Interval::from(70.0).sqrt()) / 1800.0;
        [(0.5 - offset, weight), (0.5 + offset, weight)]
    };
    let ([a, b], [c, d]) = (pair(1.0), pair(-1.0));
    [a, c, (Interval::from(0.5), Interval::from(64.0) / 225.0), d, b]
}

impl<'a> Rule<'a> {
    /// For the tape of [one function](crate::tape::record_function) with one output. `None` if it is too long.
    pub(crate) fn new(tape: &'a Tape<'a>, instructions: InstructionSet) -> Option<Self> {
        Some(Self {
            expansions: Expansions::new(tape)?,
            sweeps: Sweeps::new(tape, instructions),
            points: gauss_points(),
        })
    }

    /// About how many nodes are evaluated for a cell, where a sweep of intervals counts as a quarter.
    pub(crate) fn cost(&self) -> u64 {
        let (tape, sides) = (self.sweeps.tape, self.sweeps.tape.unknowns());
        (tape.nodes.len() * (sides + POINTS.pow(sides as u32) / (4 * LANES)) + 2) as u64
    }

    /// The integral over the points of a cell that lie in the set, which are this `fraction` of it.
    pub(super) fn estimate(&mut self, sides: &[Side], fraction: Interval) -> Estimate {
        let volume = sides.iter().fold(Interval::from(1.0), |volume, &side| volume * length(side));
        let is_whole = fraction == Interval::from(1.0);
        let by_gauss = (is_whole && volume.hi().is_finite()).then(|| self.by_gauss(sides, volume)).flatten();
        if let Some(estimate) = by_gauss.filter(|estimate| estimate.value.width().is_finite()) {
            return estimate;
        }
        self.sweeps.fill(sides);
        self.sweeps.forward(Rounding::Loose);
        let (truth, range) = (self.sweeps.truth(&[]), self.output(0));
        // Points where the function is undefined count as zero. An infinite cell has no fractions.
        let fraction = match (truth.holds & 1 == 1, truth.fails & 1 == 1) {
            (_, true) => Interval::ZERO,
            (true, _) if is_whole || volume.hi().is_finite() => fraction,
            _ if volume.hi().is_finite() => fraction.hull(0.0),
            _ => Interval::trusted(0.0, 1.0),
        };
        let relative_width =
            |&k: &usize| (sides[k].hi + sides[k].neg_lo) / self.sweeps.tape.search_width(k).min(f64::MAX);
        let side = (0..sides.len()).max_by(|a, b| relative_width(a).total_cmp(&relative_width(b))).unwrap_or(0);
        let value = range * fraction * volume;
        let mut estimate =
            Estimate { value, rounding: 0.0, side, is_smooth: false, singular_end: None, diverges: false };
        if let ([side], true) = (sides, value.width() > 0.0) {
            self.expand_at_ends(*side, !is_whole, &mut estimate);
        }
        estimate
    }

    fn output(&self, lane: usize) -> Interval {
        interval(self.sweeps.values[self.sweeps.tape.constraints[0].node].lane(lane))
    }

    /// `None` unless the function is defined and smooth on all of the cell.
    fn by_gauss(&mut self, sides: &[Side], volume: Interval) -> Option<Estimate> {
        let (mut error, mut worst, mut range) = (Interval::ZERO, (0, -1.0), Interval::ENTIRE);
        for along in 0..sides.len() {
            let unknown = |(k, &side): (usize, &Side)| match k == along {
                true => Scaled::across(lane(interval(side)), lane(length(side))),
                false => Scaled::fixed(lane(interval(side))),
            };
            self.expansions.sweep(Approach::from_distance(1.0), sides.iter().enumerate().map(unknown));
            let output = self.expansions.output(0);
            let coefficient = output.last_coefficient().filter(|_| self.expansions.is_continuous())?;
            (error, range) = (error + coefficient / ERROR_DIVISOR, range.intersection(output.range()));
            if coefficient.width() > worst.1 {
                worst = (along, coefficient.width());
            }
        }
        let sum = self.weighted_sum(sides);
        let value = (sum + error).intersection(range) * volume;
        let rounding = (sum * volume).width().min(value.width());
        Some(Estimate { value, rounding, side: worst.0, is_smooth: true, singular_end: None, diverges: false })
    }

    fn weighted_sum(&mut self, sides: &[Side]) -> Interval {
        let (count, mut sum) = (POINTS.pow(sides.len() as u32), Interval::ZERO);
        // For each side, the points along it.
        let mut places = [[Side::entire(); POINTS]; super::MOST_SIDES];
        for (places, &side) in places.iter_mut().zip(sides) {
            let on_side = |(point, _): (Interval, Interval)| side.lo() + point * length(side);
            *places = self.points.map(on_side).map(|x| Side::splat(x.lo(), x.hi()).meet(side));
        }
        self.sweeps.fill(sides);
        for first in (0..count).step_by(LANES) {
            let mut weights = [Interval::from(1.0); LANES];
            for (lane, weight) in weights.iter_mut().enumerate().take(count - first) {
                let mut digits = first + lane;
                for (row, places) in self.sweeps.values.iter_mut().zip(&places[..sides.len()]) {
                    row.set_lane(lane, places[digits % POINTS]);
                    (*weight, digits) = (*weight * self.points[digits % POINTS].1, digits / POINTS);
                }
            }
            self.sweeps.forward(Rounding::Tight);
            sum = weights
                .iter()
                .enumerate()
                .take(count - first)
                .fold(sum, |sum, (lane, &weight)| sum + weight * self.output(lane));
        }
        sum
    }

    /// Narrows the estimate on a line by an expansion from each end.
    fn expand_at_ends(&mut self, side: Side, is_partial: bool, estimate: &mut Estimate) {
        let is_unbounded = estimate.value.width().is_infinite();
        for (end, other) in [(side.lo(), side.hi), (side.hi, side.lo())] {
            // From an infinite end x = other/t, which needs `other` to be on the same side of the origin.
            let (distance, approach, unknown, weight);
            if end.is_infinite() && other.is_finite() && other * end > 0.0 {
                (distance, weight) = (Interval::from(other.abs()), Scale::of_power(-2.0));
                approach = Approach::from_distance(other.abs());
                unknown = approach.ray(0.0, lane(other.into()), -1.0);
            } else if length(side).hi().is_finite() {
                (distance, weight) = (length(side), Scale::of_power(0.0));
                approach = Approach::from_distance(distance.hi());
                unknown = Scaled::line(end, lane(if end < other { distance } else { -distance }), lane(interval(side)));
            } else {
                continue;
            }
            self.expansions.sweep(approach, [unknown].into_iter());
            let (maybe_undefined, undefined) = self.expansions.undefined();
            let (mean, diverges) = approach.integral(self.expansions.output(0), &weight, is_partial || maybe_undefined);
            let value = if undefined { Interval::ZERO } else { mean * distance };
            if is_unbounded && (diverges || value.width().is_finite()) && !estimate.diverges {
                (estimate.singular_end, estimate.diverges) = (Some(end), diverges);
            }
            estimate.value = estimate.value.intersection(value);
        }
        // A few units in the last place of each term.
        estimate.rounding =
            (16.0 * f64::EPSILON * estimate.value.magnitude()).min(estimate.value.width()).min(f64::MAX);
    }
}
