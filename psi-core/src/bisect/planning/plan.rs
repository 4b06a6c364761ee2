//! How far the next pass should go.
//!
//! A pass with the *depth limit* d cuts no box that is d cuts deep. Under a tolerance it also leaves whole every box
//! whose *uncertainty*, which is what it adds to the width of the total, is below 2⁻ᵈ of the search box's. A box that
//! is left whole for either reason is *deferred*. With each step of d, the boxes, the time and the width each change
//! by a nearly steady factor, so the last two passes predict the rest.
//!
//! While the total is infinite, the search box's uncertainty gives no scale, and the total's finite end stands in.
//! Boxes with a finite uncertainty are then refined only as far as the tolerance needs, however deep the others go.

use crate::bisect::totals::summary::Stop;
use crate::bisect::walking::walker::Refinement;
use crate::interval::Interval;
use fpmath::{exp2, log2};

/// What ends a run.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    /// The depth at which every box is narrower than the resolution.
    pub(crate) depth: Option<u32>,
    pub(crate) tolerance: Option<f64>,
    pub(crate) max_boxes: u64,
    /// The user has set no limit, so a run that gains nothing should end itself.
    pub(crate) may_stall: bool,
    /// One inner box is all that is wanted.
    pub(crate) any_inner: bool,
    /// The run may be ended at any moment, so there must always be a recent pass to fall back on.
    pub(crate) watched: bool,
}

/// A pass that was completed.
#[derive(Clone, Copy)]
pub(crate) struct CompletedPass {
    pub(crate) depth_limit: u32,
    pub(crate) boxes: u64,
    pub(crate) inner_boxes: u64,
    /// The pass cut no box whose uncertainty was at most this.
    pub(crate) negligible: f64,
    /// The number of boxes that a deeper pass would cut.
    pub(crate) deferred: u64,
    /// How many of those are not negligible, and were deferred only for their depth.
    pub(crate) too_deep: u64,
    /// Some box cannot be cut at all.
    pub(crate) indivisible: bool,
    pub(crate) total: Interval,
    pub(crate) seconds: f64,
    /// The reason to report if the run ends here because no deferred box is worth another pass.
    pub(crate) stop: Stop,
}

/// What is left for the next pass.
#[derive(Clone, Copy)]
pub(crate) struct Remaining {
    pub(crate) seconds: f64,
    pub(crate) seconds_used: f64,
    /// How many boxes the memory limit has room for.
    pub(crate) boxes: u64,
}

/// A pass to make.
#[derive(Clone, Copy)]
pub(crate) struct PlannedPass {
    pub(crate) depth_limit: u32,
    pub(crate) refinement: Refinement,
    /// The pass is abandoned once it has more boxes than this.
    pub(crate) most_boxes: u64,
    /// The boxes that this pass is expected to have.
    pub(crate) boxes: f64,
    /// The boxes that this pass and all later ones are expected to have.
    pub(crate) boxes_to_come: f64,
    /// How long it is expected to take.
    pub(crate) seconds: f64,
    /// The pass is so short that it runs to its end whatever the limits say.
    pub(crate) uninterrupted: bool,
}

/// Each pass has about 2 to this power times the boxes of the one before, so the earlier ones cost a seventh of the last.
const GROWTH: f64 = 3.0;

pub(crate) struct Plan {
    goal: Goal,
    /// The latest pass, and one far enough before it to show a trend.
    passes: Option<(CompletedPass, CompletedPass)>,
    /// The least depth limit that is known to take too many boxes or too much memory, and which of the two.
    ceiling: Option<(u32, Stop)>,
    /// The most that the depth limit may grow by, once a pass has proved far larger than expected.
    most_step: Option<u32>,
}

impl Plan {
    pub(crate) fn new(goal: Goal) -> Self {
        Self { goal, passes: None, ceiling: None, most_step: None }
    }

    pub(crate) fn completed(&mut self, mut pass: CompletedPass) {
        let earlier = match self.passes {
            Some((last, _)) if pass.boxes >= 2 * last.boxes || pass.depth_limit >= last.depth_limit + 4 => last,
            Some((_, earlier)) => earlier,
            None => {
                // What later passes neglect is halved down from the search box's own uncertainty, or from a guess.
                let (width, tolerance) = (pass.total.width(), self.goal.tolerance.filter(|&tolerance| tolerance > 0.0));
                pass.negligible = if width.is_finite() { width } else { tolerance.unwrap_or(1.0) * 1e12 };
                CompletedPass { depth_limit: 0, boxes: 1, ..pass }
            }
        };
        self.passes = Some((pass, earlier));
        self.most_step = self.most_step.map(|most_step| most_step.saturating_mul(2));
    }

    /// Notes that `pass` was abandoned for its size.
    pub(crate) fn overflowed(&mut self, pass: &PlannedPass, stop: Stop) {
        if stop == Stop::MemoryLimit || pass.most_boxes == self.goal.max_boxes {
            self.ceiling = Some((pass.depth_limit, stop));
        }
        let from = self.passes.map_or(0, |(last, _)| last.depth_limit);
        self.most_step = Some(((pass.depth_limit - from) / 2).max(1));
    }

    /// The next pass, or why there is none.
    pub(crate) fn next(&self, remaining: Remaining) -> Result<PlannedPass, Stop> {
        let Some((last, earlier)) = self.passes else { return Ok(self.first()) };
        self.check_finished(&last, &earlier)?;

        // All of these are base-2 logarithms: of the growth in boxes for each step of the depth limit, and of
        // the factors by which the limits on boxes and on time allow the last pass to grow.
        let steps = f64::from(last.depth_limit - earlier.depth_limit);
        let growth =
            if steps == 0.0 { 1.0 } else { (log2(last.boxes as f64 / earlier.boxes as f64) / steps).max(1e-3) };
        let by_boxes = log2(self.goal.max_boxes.min(remaining.boxes) as f64 / last.boxes as f64);
        let by_time = log2(0.8 * remaining.seconds.max(0.0) / last.seconds.max(1e-9));

        let wanted = self.steps_wanted(&last, &earlier);
        let below_ceiling = self.ceiling.map_or(u32::MAX, |(depth_limit, _)| depth_limit - last.depth_limit - 1);
        let mut step = wanted.min((by_boxes.min(by_time) / growth) as u32).min(below_ceiling);
        if step < wanted && self.has_stalled(&last, &earlier) {
            return Err(Stop::Stalled);
        } else if step == 0 {
            self.check_last_try(&last, remaining, by_time < growth)?;
            step = 1;
        }

        let total_growth = f64::from(step) * growth;
        // With a fixed depth to reach and no one watching, the passes in between serve no purpose.
        let direct = step == wanted && self.goal.tolerance.is_none() && !self.goal.watched && !self.goal.any_inner;
        if !direct || self.most_step.is_some() {
            if total_growth > GROWTH + 1.0 {
                step = ((total_growth - GROWTH).min(GROWTH) / growth + 0.5).max(1.0) as u32;
            }
            step = step.min(last.depth_limit.max(8)).min(self.most_step.unwrap_or(u32::MAX));
        }
        let factor = exp2(f64::from(step) * growth);
        let boxes = last.boxes as f64 * factor;
        let most_boxes = if step == 1 { u64::MAX } else { (8.0 * boxes + 20_000.0) as u64 };
        Ok(PlannedPass {
            depth_limit: last.depth_limit + step,
            refinement: self.refinement(&last, last.depth_limit + step),
            most_boxes: self.goal.max_boxes.min(most_boxes),
            boxes,
            boxes_to_come: boxes.max(1.15 * last.boxes as f64 * exp2(total_growth)),
            seconds: last.seconds * factor,
            uninterrupted: false,
        })
    }

    pub(crate) fn first(&self) -> PlannedPass {
        // A pass with the depth limit d has under 2^(d+1) boxes.
        let fits = self.goal.max_boxes.saturating_add(1).ilog2() - 1;
        let depth_limit = match self.goal {
            Goal { tolerance: Some(_), .. } => 0,
            Goal { watched: true, .. } => fits.min(3),
            _ => fits.min(12),
        };
        // Rounding may call for one more cut than expected, so only a later pass goes without a limit.
        let refinement = Refinement { depth: depth_limit, negligible: self.goal.tolerance.map(|_| 0.0) };
        PlannedPass {
            depth_limit,
            refinement,
            most_boxes: u64::MAX,
            boxes: 1.0,
            boxes_to_come: 1e9,
            seconds: 0.0,
            uninterrupted: true,
        }
    }

    /// Which boxes a pass with this depth limit cuts, if it follows `last`.
    fn refinement(&self, last: &CompletedPass, depth_limit: u32) -> Refinement {
        match self.goal {
            Goal { tolerance: Some(tolerance), .. } => {
                let mut negligible = last.negligible * exp2(-f64::from(depth_limit - last.depth_limit));
                if last.total.width().is_infinite() {
                    let finite_end = last.total.lo().abs().min(last.total.hi().abs());
                    if finite_end.is_normal() {
                        negligible = finite_end * exp2(-f64::from(depth_limit));
                    }
                    negligible = negligible.max(0.5 * tolerance / last.boxes as f64);
                }
                Refinement { depth: depth_limit, negligible: Some(negligible) }
            }
            Goal { depth: Some(depth), .. } if depth_limit >= depth => Refinement { depth: u32::MAX, negligible: None },
            _ => Refinement { depth: depth_limit, negligible: None },
        }
    }

    fn check_finished(&self, last: &CompletedPass, earlier: &CompletedPass) -> Result<(), Stop> {
        let width = last.total.width();
        let rounded = width < 1e-12 * last.total.abs().lo() && width.is_finite();
        // An uncertainty that underflows to zero is negligible in every pass, so its box will never be cut.
        let underflowed = earlier.negligible == 0.0 && earlier.depth_limit > 0 && last.boxes == earlier.boxes;
        if self.goal.tolerance.is_some_and(|tolerance| tolerance > 0.0 && width <= tolerance)
            || self.goal.any_inner && last.inner_boxes > 0
        {
            Err(if last.stop == Stop::Decided { Stop::Decided } else { Stop::Tolerance })
        } else if self.goal.tolerance == Some(0.0) && last.stop == Stop::Decided {
            Err(Stop::Decided)
        } else if self.goal.tolerance.is_some() && (rounded || underflowed) {
            Err(last.stop.worse(Stop::Precision))
        } else if last.deferred == 0 || self.is_hopeless(last) {
            Err(last.stop)
        } else {
            Ok(())
        }
    }

    /// Whether boxes that cannot be improved keep the tolerance out of reach, and the others have little
    /// left to give: no more than the tolerance, or than a thousandth of the width.
    fn is_hopeless(&self, last: &CompletedPass) -> bool {
        let Some(tolerance) = self.goal.tolerance else { return false };
        let (width, improvable) = (last.total.width(), last.negligible * last.deferred as f64);
        let little = if width.is_finite() { tolerance.max(1e-3 * width) } else { tolerance };
        let blocked = last.depth_limit > 0 && last.too_deep == 0 && (last.indivisible || width.is_infinite());
        blocked && improvable <= little && width - improvable > tolerance
    }

    /// By how much the depth limit should grow to meet the goal. At least 1.
    fn steps_wanted(&self, last: &CompletedPass, earlier: &CompletedPass) -> u32 {
        let steps = match self.goal {
            Goal { tolerance: Some(tolerance), .. } => {
                let width = last.total.width();
                let gain = log2(earlier.total.width() / width) / f64::from(last.depth_limit - earlier.depth_limit);
                // Aim a little low, since a near miss costs a total_growth pass.
                if gain > 0.0 && gain.is_finite() {
                    (log2(1.15 * width / tolerance) / gain + 1.0) as u32
                } else {
                    u32::MAX
                }
            }
            Goal { depth: Some(depth), .. } => depth.saturating_sub(last.depth_limit),
            _ => u32::MAX,
        };
        steps.max(1)
    }

    fn has_stalled(&self, last: &CompletedPass, earlier: &CompletedPass) -> bool {
        let (width, grown) = (last.total.width(), last.boxes >= 4_000_000.max(4 * earlier.boxes));
        // An infinite volume is no sign of a stall on the way to a resolution.
        let measurable = width.is_finite() || self.goal.tolerance.is_some();
        self.goal.may_stall && grown && measurable && width >= 0.98 * earlier.total.width()
    }

    /// Decides whether to try one more step that is not expected to fit. Predictions err, so it is tried unless it
    /// surely breaks a limit, or more than half of the time is gone.
    fn check_last_try(&self, last: &CompletedPass, remaining: Remaining, late: bool) -> Result<(), Stop> {
        let exact = self.goal.tolerance.is_none();
        let at_least = if exact { last.boxes + 2 * last.deferred } else { last.boxes + last.boxes / 8 + 2 };
        match self.ceiling {
            Some((depth_limit, stop)) if depth_limit == last.depth_limit + 1 => Err(stop),
            _ if at_least > self.goal.max_boxes => Err(Stop::MaxBoxes),
            _ if at_least > remaining.boxes => Err(Stop::MemoryLimit),
            _ if late && remaining.seconds < remaining.seconds_used => Err(Stop::TimeLimit),
            _ => Ok(()),
        }
    }
}
