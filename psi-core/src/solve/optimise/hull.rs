//! `hull`: the least and the greatest value of each unknown on a set.

use super::best_first::{BestFirst, Request};
use super::goal::{Goal, Witness};
use super::optimum::advice;
use crate::bisect::{Count, Stop};
use crate::contract::End;
use crate::function::Argument;
use crate::interval::Interval;
use crate::solve::boxes::Side;
use crate::solve::display::names;
use crate::solve::search::Limits;
use crate::solve::worker::System;
use core::fmt;
use std::vec::Vec;

/// The boxes that each end gets in a first look, which finds how wide the set is.
const FIRST_LOOK: u64 = 48;
const LOOKS: usize = 4;

/// How far each unknown can go within a set. Made by [`Psi::hull`](crate::Psi::hull). It prints as a table.
///
/// The true hull, which is the least box that holds the set, lies between [`inner`](Self::inner) and
/// [`outer`](Self::outer).
#[derive(Clone, Copy, Debug)]
pub struct Hull<const N: usize> {
    pub(super) outer: [Interval; N],
    pub(super) inner: [Interval; N],
    pub(super) stop: Stop,
    pub(super) boxes: u64,
    pub(super) arguments: &'static [Argument],
}

impl<const N: usize> Hull<N> {
    /// A box that holds the whole set. Its sides are empty if the set is proved to be.
    #[must_use]
    pub fn outer(&self) -> [Interval; N] {
        self.outer
    }

    /// For each side, the set has a point at or below its lower end, and one at or above its upper end. This is not a
    /// box inside the set. A side is empty if no two such points were found.
    #[must_use]
    pub fn inner(&self) -> [Interval; N] {
        self.inner
    }

    /// Why the run ended, for the end that fell furthest short. It is [`Stop::Decided`] if the set is empty.
    #[must_use]
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// The number of times that a box was contracted.
    #[must_use]
    pub fn boxes(&self) -> u64 {
        self.boxes
    }
}

impl<const N: usize> fmt::Display for Hull<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.outer[0].is_empty() {
            return write!(f, "no hull, after {}: the set is empty", Count(self.boxes));
        }
        write!(f, "hull after {}: {}", Count(self.boxes), self.stop)?;
        for ((name, outer), inner) in names(self.arguments, N).iter().zip(self.outer).zip(self.inner) {
            write!(f, "\n{name:9} within ")?;
            fmt::Display::fmt(&outer, f)?;
            // An interval prints outward, which would overstate the inner one. The gap rounds up.
            let gap = (Interval::from(outer.width().min(f64::MAX)) - inner.width().min(f64::MAX)).hi();
            if !inner.is_empty() && outer.width().is_finite() {
                write!(f, ", at most {:.1e} too wide", 1.1 * gap)?;
            }
        }
        advice(self.stop).map_or(Ok(()), |advice| write!(f, "\ntry       {advice}"))
    }
}

/// A hull in the unknowns of the tape.
pub(super) struct Ends {
    /// `None` if the set is empty.
    pub(super) outer: Option<Vec<Side>>,
    /// Boxes that each hold a point of the set.
    pub(super) points: Vec<Vec<Side>>,
    pub(super) stop: Stop,
    pub(super) boxes: u64,
}

impl Ends {
    /// The point that goes furthest towards the goal.
    fn witness(&self, goal: Goal) -> Option<Witness> {
        let value = |sides: &Vec<Side>| goal.facing(sides[goal.end.unknown]).hi;
        let sides = self.points.iter().min_by(|a, b| value(a).total_cmp(&value(b)))?;
        Some(Witness { sides: sides.clone(), value: value(sides) })
    }

    /// What the points prove of an unknown.
    pub(super) fn inner(&self, unknown: usize) -> Interval {
        let [lo, neg_hi] = [false, true]
            .map(|is_upper| self.witness(goal(unknown, is_upper)).map_or(f64::INFINITY, |witness| witness.value));
        Interval::try_new(lo, -neg_hi).unwrap_or(Interval::EMPTY)
    }

    /// Searches for each end in turn, within what the earlier ones have left. After the first look, each gets an even
    /// share of the boxes and the time that remain. Those for which that was too little then share what is left over.
    pub(super) fn find(system: &System<'_>, limits: &Limits<'_>, tolerance: f64) -> Self {
        let (mut search, mut outer) = (BestFirst::new(system, limits), system.cuts.search.clone());
        let mut ends = Self { outer: None, points: Vec::new(), stop: Stop::Tolerance, boxes: 0 };
        let mut stops = std::vec![Stop::MaxBoxes; 2 * outer.len()];
        for look in 0..LOOKS {
            let is_open = |k: &usize| look < 2 || matches!(stops[*k], Stop::MaxBoxes | Stop::TimeLimit);
            let open: Vec<usize> = (0..stops.len()).filter(is_open).collect();
            for (done, &k) in open.iter().enumerate() {
                let (goal, left, now) = (goal(k / 2, k % 2 == 1), open.len() - done, limits.monitor.seconds());
                let boxes = (limits.max_boxes - search.boxes).div_ceil(left as u64);
                let boxes = if look == 0 { boxes.div_ceil(4).min(FIRST_LOOK) } else { boxes };
                let opposite = ends.witness(self::goal(k / 2, k % 2 == 0));
                let farthest = opposite.map_or(f64::INFINITY, |witness| -witness.value);
                // A side with no width has only rounding to compare with.
                let allowed = |best: f64| {
                    (tolerance * (farthest - best).min(1.0)).max((1e-11 * best.abs() + 1e-14).min(tolerance))
                };
                let span = if look == 1 { 1.0 / stops.len() as f64 } else { 0.0 };
                let bounded = search.run(Request {
                    goal,
                    sides: &outer,
                    witness: ends.witness(goal),
                    is_second_look: look > 0 && !ends.points.is_empty(),
                    tolerance: &allowed,
                    until: (search.boxes + boxes, now + (limits.monitor.time_limit - now) / left as f64),
                    progress: (k as f64 * span, (k + 1) as f64 * span),
                });
                (ends.boxes, stops[k]) = (search.boxes, bounded.stop);
                if bounded.stop == Stop::Decided {
                    return Self { stop: Stop::Decided, ..ends };
                }
                let side = goal.facing(outer[k / 2]);
                outer[k / 2] = goal.facing(Side { neg_lo: side.neg_lo.min(-bounded.least), ..side });
                ends.points.extend(bounded.witness.map(|witness| witness.sides));
            }
        }
        Self { outer: Some(outer), stop: stops.into_iter().fold(Stop::Tolerance, Stop::worse), ..ends }
    }
}

fn goal(unknown: usize, is_upper: bool) -> Goal {
    Goal { end: End { unknown, is_upper }, graph: None }
}
