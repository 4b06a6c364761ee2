//! Shares an integral between [quadrature](crate::quadrature) on the tape and the bisector.
//!
//! Quadrature converges far faster, and reaches singular points and infinity. But a cell costs it a hundred times as
//! much as a box costs the bisector, and in several dimensions it cannot follow the edge of a set. So:
//!
//! ```text
//! if a short run of the bisector meets the tolerance:    that is the answer, and nothing is allocated
//! in several dimensions:                                 bound the tails, and go on with the core that is left
//! on a line, or if the set holds all of the core:        try quadrature
//! unless that has settled the matter:                    run the bisector, and intersect the two
//! ```

use super::limits::monitor::{Hooks, Monitor};
use super::settings::Settings;
use super::totals::advice::{Diagnosis, Obstacle, Trouble};
use super::totals::summary::{Stop, Summary};
use crate::interval::Interval;
use crate::quadrature::{self, Limits, MOST_SIDES, Outcome, Rule, Side, Unbounded};
use crate::set::batch::{Batch, BatchTest, Detail, Query};
use crate::simd::{InstructionSet, Portable};
use crate::tape::Tape;

/// The boxes of a short run.
const SHORT_RUN: u64 = 2000;
/// How many nodes quadrature may evaluate, which takes a second or two. With no rule at all it gets a tenth of that.
const MOST_WORK: u64 = 2_000_000;
/// The share of the tolerance that goes to the tails. Without a tolerance, they get this other share of the value.
const TAILS: f64 = 0.125;
const NEGLIGIBLE: f64 = 1e-10;
/// A result that rounding leaves wider than this share of its value has interval parameters to blame.
const NOT_ROUNDING: f64 = 1e-7;

/// An integral, behind indirect calls.
pub(super) struct Task<'a, const N: usize> {
    /// Its search box has no flat side.
    pub(super) settings: &'a Settings<N>,
    pub(super) instructions: InstructionSet,
    pub(super) record: &'a dyn Fn() -> Option<Tape<'static>>,
    /// The test of the set.
    pub(super) test: BatchTest<'a, N>,
    pub(super) records_bodies: bool,
    pub(super) bisect: &'a dyn Fn(&Settings<N>) -> Summary,
}

impl<const N: usize> Task<'_, N> {
    pub(super) fn run(&self) -> Summary {
        let monitor = self.settings.monitor();
        let short = self.short_run(self.settings.search, self.settings.tolerance, &monitor);
        let is_settled = matches!(short.stop, Stop::Tolerance | Stop::Decided | Stop::Cancelled);
        let summary = if is_settled { short } else { self.run_on(short, &monitor) };
        monitor.report(1.0, summary.evaluations, 0.0);
        summary
    }

    fn short_run(&self, search: [(f64, f64); N], tolerance: Option<f64>, monitor: &Monitor<'_>) -> Summary {
        let max_boxes = Some(self.settings.max_boxes.map_or(SHORT_RUN, |most| most.min(SHORT_RUN)));
        let time_limit =
            core::time::Duration::try_from_secs_f64((monitor.time_limit - monitor.seconds()).max(0.0)).ok();
        let hooks = Hooks { time_limit, progress: None, ..self.settings.hooks.clone() };
        (self.bisect)(&Settings { search, tolerance, max_boxes, hooks, ..self.settings.clone() })
    }

    /// All that follows the short run.
    fn run_on(&self, mut best: Summary, monitor: &Monitor<'_>) -> Summary {
        let (tape, mut rest) = ((self.record)(), self.settings.clone());
        let (mut rule, mut tails) = (tape.as_ref().and_then(|tape| Rule::new(tape, self.instructions)), Interval::ZERO);
        let is_bounded = |search: &[(f64, f64); N]| search.iter().all(|(lo, hi)| lo.is_finite() && hi.is_finite());
        if let Some(rule) = rule.as_mut().filter(|_| N > 1 && !is_bounded(&rest.search))
            && let Some((core, beyond)) = self.core(rule, monitor)
        {
            (rest.search, tails) = (core, beyond);
            // Tails that are too wide leave the tolerance out of reach, and the core is then made as narrow as they
            // are.
            rest.tolerance = rest
                .tolerance
                .map(|tolerance| (0.999 * tolerance - tails.width()).max(tails.width()).max(f64::MIN_POSITIVE));
        }
        let sides = rest.search.map(|(lo, hi)| Side::splat(lo, hi));
        let (mut batch, mut detail) = (Batch::<N>::EMPTY, Detail::<N>::EMPTY);
        let mut fraction = |sides: &[Side]| self.fraction(sides, &mut batch, &mut detail);
        if let Some(rule) = &mut rule
            && (N == 1 || N <= MOST_SIDES && is_bounded(&rest.search) && fraction(&sides) == Interval::from(1.0))
        {
            let work = if self.settings.is_ruled() { MOST_WORK } else { MOST_WORK / 10 };
            let max_cells = (work / rule.cost()).min(self.settings.max_boxes.unwrap_or(u64::MAX));
            let limits = Limits { tolerance: rest.tolerance.unwrap_or(0.0), max_cells, monitor };
            let found = summary::<N>(&quadrature::integrate(rule, &sides, &mut fraction, &limits), &best);
            best = self.merged(best, found, tails);
            // In several dimensions the bisector narrows the finite end of an unbounded integral far further.
            if found.stop != Stop::MaxBoxes && (N == 1 || found.volume.width().is_finite()) {
                return best;
            }
        }
        let hooks = monitor.part(1.0, 0.0..0.99, best.evaluations);
        let hooks = Hooks { time_limit: hooks.time_limit.filter(|_| monitor.time_limit.is_finite()), ..hooks };
        self.merged(best, (self.bisect)(&Settings { hooks, max_boxes: self.settings.box_rule(), ..rest }), tails)
    }

    /// The `latest` run, which has left out the `tails`, with all that was known `before`.
    fn merged(&self, before: Summary, latest: Summary, tails: Interval) -> Summary {
        let volume = (latest.volume + tails).intersection(before.volume);
        let stop = match latest.stop {
            _ if self.settings.tolerance.is_some_and(|tolerance| volume.width() <= tolerance) => Stop::Tolerance,
            Stop::Tolerance | Stop::Decided if self.settings.tolerance.is_some() => Stop::Unbounded,
            stop => stop,
        };
        Summary { volume, stop, evaluations: before.evaluations + latest.evaluations, ..latest }
    }

    /// The smallest core that leaves narrow enough tails, or else the one that leaves the narrowest, and those tails.
    fn core(&self, rule: &mut Rule<'_>, monitor: &Monitor<'_>) -> Option<([(f64, f64); N], Interval)> {
        let (whole, mut best) = (self.settings.search.map(|(lo, hi)| Side::splat(lo, hi)), None::<(_, Interval)>);
        let mut goal = self.settings.tolerance.map_or(0.0, |tolerance| TAILS * tolerance);
        for radius in (0..6).chain((6..=66).step_by(4)).map(|exponent| 2_f64.powi(exponent)) {
            let (core, tails) = quadrature::beyond(rule, &whole, radius, goal, monitor)?;
            let core = core::array::from_fn(|k| (core[k].lo(), core[k].hi));
            if tails.width() < best.map_or(f64::INFINITY, |(_, best)| best.width()) {
                best = Some((core, tails));
                if self.settings.tolerance.is_none() {
                    goal = goal.max(NEGLIGIBLE * self.short_run(core, None, monitor).volume.abs().lo());
                }
            }
            if tails.width() <= goal || monitor.check(monitor.seconds()).is_err() {
                break;
            }
        }
        best
    }

    /// The share of a box that lies in the set, as [`quadrature::integrate`] wants it.
    fn fraction(&self, sides: &[Side], batch: &mut Batch<N>, detail: &mut Detail<N>) -> Interval {
        for ((lo, hi), side) in batch.lo.iter_mut().zip(&mut batch.hi).zip(sides) {
            lo.0.fill(side.lo());
            hi.0.fill(side.hi);
        }
        let query = Query { leaves: 1, records_bodies: self.records_bodies, ..Query::plain(self.instructions, 1) };
        match (self.test)(batch, &query, detail) {
            verdict if verdict.inside & 1 == 1 => Interval::from(1.0),
            verdict if verdict.outside & 1 == 1 => Interval::EMPTY,
            _ => {
                let fraction = Interval::from_bounds(detail.fraction::<Portable>(0));
                Interval::trusted(fraction.lo().min(1.0_f64.next_down()), fraction.hi())
            }
        }
    }
}

/// What quadrature has found, in the form of the run that went `before`.
fn summary<const N: usize>(outcome: &Outcome, before: &Summary) -> Summary {
    let Outcome { value, cells, stop, ref unbounded } = *outcome;
    let trouble = unbounded.as_ref().map(|cause| match cause {
        Unbounded::Diverges(point) => Trouble::at_point(Obstacle::Divergent, *point),
        Unbounded::On(sides) => Trouble::in_box::<N>(
            Obstacle::Singular,
            &core::array::from_fn(|k| Interval::trusted(sides[k].lo(), sides[k].hi)),
        ),
    });
    let stop = match (stop, unbounded) {
        (Stop::Cancelled | Stop::TimeLimit, _) => stop,
        (_, Some(Unbounded::Diverges(point))) if point.is_infinite() => Stop::Unbounded,
        (_, Some(Unbounded::On(sides))) if sides.iter().any(|side| side.mag().is_infinite()) => Stop::Unbounded,
        (_, Some(_)) => Stop::Precision,
        (Stop::Precision, None) if value.width() > NOT_ROUNDING * (1.0 + value.magnitude()) => Stop::Stalled,
        _ => stop,
    };
    let diagnosis = Diagnosis { trouble, widths_reached: None, ..before.diagnosis };
    Summary { volume: value, boxes: cells, evaluations: cells, stop, diagnosis, ..*before }
}
