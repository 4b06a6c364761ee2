//! Integrals of high order, on the tape of the integrand.
//!
//! ```text
//! bound the integral over the search box
//! while the total is too wide:
//!     cut the cells that are unbounded, deepest first; if there are none, those that add the most to its width
//! ```
//!
//! | file | job |
//! |---|---|
//! | [`rule`] | bounds one cell: by Gauss's rule, or from a singular or an infinite end |
//! | [`tails`] | bounds all that lies beyond a large box, in several dimensions |
//!
//! Nothing here depends on the dimension's type, so it is all compiled once.

mod rule;
mod tails;

pub(crate) use rule::Rule;
pub(crate) use tails::beyond;

use crate::bisect::{ExactSum, Monitor, Stop};
use crate::enclosure::Bounds;
use crate::function::split::{cut_point, round_near};
use crate::interval::Interval;
use rule::Estimate;
use std::vec::Vec;

pub(crate) type Side = Bounds<f64>;

/// Gauss's rule takes 5ⁿ points in n dimensions.
pub(crate) const MOST_SIDES: usize = 4;
/// In several dimensions a kink or a jump has ever more cells along it, which the bisector judges far faster.
const MOST_ROUGH_CELLS: u64 = 200;
/// Once the total cannot be finite, this many more cells go to its other end.
const CELLS_ONCE_HOPELESS: u64 = 200;
/// A singular point that is found deeper than this is cut at from the start, since cells that lie within a few floats
/// of it cannot be cut fine enough. That is done for so many points at most.
const SHALLOW: u32 = 12;
const MOST_SINGULAR_POINTS: usize = 32;
/// A round cuts the cells whose doubt is at least this share of the greatest.
const WORTH_CUTTING: f64 = 1.0 / 32.0;

/// When to stop.
pub(crate) struct Limits<'a> {
    /// Zero asks for all that rounding allows.
    pub(crate) tolerance: f64,
    pub(crate) max_cells: u64,
    pub(crate) monitor: &'a Monitor<'a>,
}

/// What keeps an integral from being bounded.
pub(crate) enum Unbounded {
    /// It is proved to diverge at this point of a line, which may be infinite.
    Diverges(f64),
    /// This cell cannot be cut.
    On(Vec<Side>),
}

pub(crate) struct Outcome {
    pub(crate) value: Interval,
    pub(crate) cells: u64,
    /// It is `MaxBoxes` too if the integrand is not smooth enough for this method.
    pub(crate) stop: Stop,
    pub(crate) unbounded: Option<Unbounded>,
}

struct Cell {
    sides: Vec<Side>,
    depth: u32,
    /// It lies wholly in the set.
    is_inside: bool,
    estimate: Estimate,
}

impl Cell {
    /// The width that cuts may remove.
    fn doubt(&self) -> f64 {
        self.estimate.value.width() - self.estimate.rounding
    }
}

/// A sum of intervals that rounds only once.
#[derive(Clone)]
struct Total([ExactSum; 2]);

impl Total {
    const ZERO: Self = Self([ExactSum::ZERO; 2]);

    fn add(&mut self, x: Interval) {
        self.0[0].add(-x.lo());
        self.0[1].add(x.hi());
    }

    fn value(&self) -> Interval {
        Interval::trusted(-self.0[0].upper(), self.0[1].upper())
    }
}

struct Search<'a, 'b> {
    rule: &'a mut Rule<'b>,
    fraction: &'a mut dyn FnMut(&[Side]) -> Interval,
    /// The cells that may be cut, with a finite bound and without.
    bounded: Vec<Cell>,
    unbounded: Vec<Cell>,
    /// The sum of all others.
    settled: Total,
    singular_points: Vec<f64>,
    cells: u64,
    rough_cells: u64,
    /// What first made the total infinite for good, and after how many cells.
    hopeless: Option<(Unbounded, u64)>,
}

/// The integral over a box with no flat side, which must be bounded unless it has only one. `fraction` bounds the share
/// of a cell that lies in the set: it is empty if no point does, and 1 only if all do.
pub(crate) fn integrate(
    rule: &mut Rule<'_>,
    whole: &[Side],
    fraction: &mut dyn FnMut(&[Side]) -> Interval,
    limits: &Limits<'_>,
) -> Outcome {
    let (bounded, unbounded, singular_points) = Default::default();
    let mut search = Search {
        rule,
        fraction,
        bounded,
        unbounded,
        settled: Total::ZERO,
        singular_points,
        cells: 0,
        rough_cells: 0,
        hopeless: None,
    };
    search.add(whole.to_vec(), 0, false);
    let Err(stop) = search.run(whole, limits);
    let value = search.total();
    let stop = if value.width() <= limits.tolerance && limits.tolerance > 0.0 { Stop::Tolerance } else { stop };
    Outcome { value, cells: search.cells, stop, unbounded: search.hopeless.map(|(cause, _)| cause) }
}

impl Search<'_, '_> {
    fn total(&self) -> Interval {
        let mut total = self.settled.clone();
        self.bounded.iter().chain(&self.unbounded).for_each(|cell| total.add(cell.estimate.value));
        total.value()
    }

    fn run(&mut self, whole: &[Side], limits: &Limits<'_>) -> Result<core::convert::Infallible, Stop> {
        loop {
            while self.hopeless.is_none() && !self.unbounded.is_empty() {
                self.check(limits, whole)?;
                let (cell, known) = (self.unbounded.pop().expect("it is not empty"), self.singular_points.len());
                self.cut(cell);
                if self.singular_points.len() > known {
                    (self.bounded, self.unbounded, self.settled) = (Vec::new(), Vec::new(), Total::ZERO);
                    self.add(whole.to_vec(), 0, false);
                }
            }
            let (total, doubts) = (self.total(), || self.bounded.iter().map(Cell::doubt));
            let (doubt, greatest) = (doubts().sum::<f64>(), doubts().fold(0.0, f64::max));
            let is_all_rounding = total.width().is_finite()
                && doubt <= (0.125 * total.width()).min((total.width() - limits.tolerance) / 2.0);
            if total.width() == 0.0 && limits.tolerance == 0.0 {
                return Err(Stop::Decided);
            } else if total.width() <= limits.tolerance {
                return Err(Stop::Tolerance);
            } else if self.bounded.is_empty() || is_all_rounding {
                return Err(Stop::Precision);
            }
            self.bounded.sort_by(|a, b| a.doubt().total_cmp(&b.doubt()));
            let first = self
                .bounded
                .partition_point(|cell| cell.doubt() < WORTH_CUTTING * greatest)
                .min(self.bounded.len() - 1);
            let mut chosen = self.bounded.split_off(first);
            while !chosen.is_empty() {
                if let Err(stop) = self.check(limits, whole) {
                    self.bounded.append(&mut chosen);
                    return Err(stop);
                }
                self.cut(chosen.pop().expect("it is not empty"));
            }
        }
    }

    /// Whether one more cell may be cut.
    fn check(&self, limits: &Limits<'_>, whole: &[Side]) -> Result<(), Stop> {
        limits.monitor.report(0.0, self.cells, 0.05);
        limits.monitor.check(limits.monitor.seconds())?;
        match &self.hopeless {
            Some((_, since)) if self.cells > since + CELLS_ONCE_HOPELESS => Err(Stop::Precision),
            // A cut may be followed by a new start.
            _ if self.cells + 3 > limits.max_cells => Err(Stop::MaxBoxes),
            _ if whole.len() > 1 && self.rough_cells > MOST_ROUGH_CELLS + self.cells / 8 => Err(Stop::MaxBoxes),
            _ => Ok(()),
        }
    }

    fn cut(&mut self, cell: Cell) {
        let (index, is_bounded) = (cell.estimate.side, cell.estimate.value.width().is_finite());
        let side = cell.sides[index];
        let Some(middle) = cut_point(side) else {
            self.settled.add(cell.estimate.value);
            if !is_bounded && self.hopeless.is_none() {
                self.hopeless = Some((Unbounded::On(cell.sides), self.cells));
            }
            return;
        };
        // Cuts at round numbers come to meet any float, and so any singular point that is one.
        let known = self.singular_points.iter().copied().find(|&point| side.lo() < point && point < side.hi);
        let point = known.unwrap_or(if cell.estimate.is_smooth { middle } else { round_near(middle, side) });
        for half in [Side { hi: point, ..side }, Side { neg_lo: -point, ..side }] {
            let mut sides = cell.sides.clone();
            sides[index] = half;
            let is_singular = self.add(sides, cell.depth + 1, cell.is_inside) == Some(point);
            let is_new = !self.singular_points.contains(&point) && self.singular_points.len() < MOST_SINGULAR_POINTS;
            if is_singular && is_new && !is_bounded && cell.depth > SHALLOW {
                self.singular_points.push(point);
            }
        }
    }

    /// Bounds a new cell, and gives the end at which its integrand is singular, if that is known.
    fn add(&mut self, sides: Vec<Side>, depth: u32, is_inside: bool) -> Option<f64> {
        let fraction = if is_inside { Interval::from(1.0) } else { (self.fraction)(&sides) };
        self.cells += 1;
        if fraction.is_empty() {
            return None;
        }
        let estimate = self.rule.estimate(&sides, fraction);
        let (cell, end) =
            (Cell { sides, depth, is_inside: fraction == Interval::from(1.0), estimate }, estimate.singular_end);
        self.rough_cells += u64::from(!estimate.is_smooth);
        if let (true, Some(end)) = (estimate.diverges, end) {
            self.hopeless.get_or_insert((Unbounded::Diverges(end), self.cells));
            self.settled.add(estimate.value);
        } else if estimate.value.width().is_infinite() {
            self.unbounded.push(cell);
        } else if cell.doubt() > 0.125 * estimate.rounding {
            self.bounded.push(cell);
        } else {
            self.settled.add(estimate.value);
        }
        end
    }
}
