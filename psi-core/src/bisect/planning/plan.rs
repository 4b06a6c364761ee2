//! How far the next pass should go.
//!
//! A pass has a *level* ℓ. It cuts no box of depth ℓ, and under a tolerance none that adds less than
//! 2⁻ˡ of the search box's doubt. Boxes, time and width each change by a nearly steady factor from one
//! level to the next, so the last two passes predict the rest.
//!
//! While the total is infinite, its doubt gives no scale. Its finite end stands in, and the boxes with a
//! finite doubt are refined only as far as the tolerance needs, however deep the others have to go.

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
    /// It cut no box that adds this little to the width of the total.
    pub(crate) negligible: f64,
    /// The boxes that a deeper pass would cut, and those of them that add more than the gap.
    pub(crate) deferred: u64,
    pub(crate) too_deep: u64,
    /// Some box cannot be cut at all.
    pub(crate) indivisible: bool,
    pub(crate) total: Interval,
    pub(crate) seconds: f64,
    /// Why it would be the end, if no box is held.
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
    /// It is abandoned beyond this many boxes.
    pub(crate) most_boxes: u64,
    /// How many it is expected to have, and how many all passes from here on.
    pub(crate) boxes: f64,
    pub(crate) boxes_to_come: f64,
    /// How long it is expected to take.
    pub(crate) seconds: f64,
    /// It cannot fail, and is too short to need watching.
    pub(crate) certain: bool,
}

/// Passes grow by about 2^STEP, so those before the last cost a seventh of it.
const STEP: f64 = 3.0;

pub(crate) struct Plan {
    goal: Goal,
    /// The latest pass, and one far enough before it to show a trend.
    passes: Option<(CompletedPass, CompletedPass)>,
    /// The least level that is known not to fit, and the limit that it broke.
    ceiling: Option<(u32, Stop)>,
    /// The most levels to advance by, once a pass has proved far larger than expected.
    stride: Option<u32>,
}

impl Plan {
    pub(crate) fn new(goal: Goal) -> Self {
        Self { goal, passes: None, ceiling: None, stride: None }
    }

    pub(crate) fn completed(&mut self, mut pass: CompletedPass) {
        let earlier = match self.passes {
            Some((last, _)) if pass.boxes >= 2 * last.boxes || pass.depth_limit >= last.depth_limit + 4 => last,
            Some((_, earlier)) => earlier,
            None => {
                // The gaps of later passes are halved down from the search box's own doubt, or from a guess.
                let (width, tolerance) = (pass.total.width(), self.goal.tolerance.filter(|&tolerance| tolerance > 0.0));
                pass.negligible = if width.is_finite() { width } else { tolerance.unwrap_or(1.0) * 1e12 };
                CompletedPass { depth_limit: 0, boxes: 1, ..pass }
            }
        };
        self.passes = Some((pass, earlier));
        self.stride = self.stride.map(|stride| stride.saturating_mul(2));
    }

    /// Notes that `pass` was abandoned for its size.
    pub(crate) fn overflowed(&mut self, pass: &PlannedPass, stop: Stop) {
        if stop == Stop::MemoryLimit || pass.most_boxes == self.goal.max_boxes {
            self.ceiling = Some((pass.depth_limit, stop));
        }
        let from = self.passes.map_or(0, |(last, _)| last.depth_limit);
        self.stride = Some(((pass.depth_limit - from) / 2).max(1));
    }

    /// The next pass, or why there is none.
    pub(crate) fn next(&self, remaining: Remaining) -> Result<PlannedPass, Stop> {
        let Some((last, earlier)) = self.passes else { return Ok(self.first()) };
        self.check_finished(&last, &earlier)?;

        // All of these are base-2 logarithms: of the growth in boxes for each level, and of factors on the last pass.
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

        let whole = f64::from(step) * growth;
        // With a fixed depth to reach and no one watching, the passes in between serve no purpose.
        let direct = step == wanted && self.goal.tolerance.is_none() && !self.goal.watched && !self.goal.any_inner;
        if !direct || self.stride.is_some() {
            if whole > STEP + 1.0 {
                step = ((whole - STEP).min(STEP) / growth + 0.5).max(1.0) as u32;
            }
            step = step.min(last.depth_limit.max(8)).min(self.stride.unwrap_or(u32::MAX));
        }
        let factor = exp2(f64::from(step) * growth);
        let boxes = last.boxes as f64 * factor;
        let generous = if step == 1 { u64::MAX } else { (8.0 * boxes + 20_000.0) as u64 };
        Ok(PlannedPass {
            depth_limit: last.depth_limit + step,
            refinement: self.refinement(&last, last.depth_limit + step),
            most_boxes: self.goal.max_boxes.min(generous),
            boxes,
            boxes_to_come: boxes.max(1.15 * last.boxes as f64 * exp2(whole)),
            seconds: last.seconds * factor,
            certain: false,
        })
    }

    pub(crate) fn first(&self) -> PlannedPass {
        // A pass of level ℓ has under 2^(ℓ+1) boxes.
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
            certain: true,
        }
    }

    /// The limit of a pass at `depth_limit`, which follows `last`.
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
        // No gap is smaller than zero, so a box whose doubt underflows will never be cut.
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
        let negligible = if width.is_finite() { tolerance.max(1e-3 * width) } else { tolerance };
        let blocked = last.depth_limit > 0 && last.too_deep == 0 && (last.indivisible || width.is_infinite());
        blocked && improvable <= negligible && width - improvable > tolerance
    }

    /// How many more levels should meet the goal. At least 1.
    fn steps_wanted(&self, last: &CompletedPass, earlier: &CompletedPass) -> u32 {
        let steps = match self.goal {
            Goal { tolerance: Some(tolerance), .. } => {
                let width = last.total.width();
                let gain = log2(earlier.total.width() / width) / f64::from(last.depth_limit - earlier.depth_limit);
                // Aim a little low, since a near miss costs a whole pass.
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

    /// One more level is not expected to fit. As predictions err, it is tried unless that is hopeless.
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
