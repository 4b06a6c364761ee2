//! How far the next pass should go.
//!
//! A pass has a *level* ℓ. It cuts no box of depth ℓ, and under a tolerance none that adds less than
//! 2⁻ˡ of the search box's doubt. Boxes, time and width each change by a nearly steady factor from one
//! level to the next, so the last two passes predict the rest.
//!
//! While the total is infinite, its doubt gives no scale. Its finite end stands in, and the boxes with a
//! finite doubt are refined only as far as the tolerance needs, however deep the others have to go.

use super::summary::Stop;
use super::walk::Limit;
use crate::interval::Interval;
use fpmath::{exp2, log2};

/// What ends a run.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    /// The depth at which every box is narrower than the resolution.
    pub(super) depth: Option<u32>,
    pub(super) tolerance: Option<f64>,
    pub(super) max_boxes: u64,
    /// The user has set no limit, so a run that gains nothing should end itself.
    pub(super) may_stall: bool,
    /// One inner box is all that is wanted.
    pub(super) any_inner: bool,
    /// The run may be ended at any moment, so there must always be a recent pass to fall back on.
    pub(super) watched: bool,
}

/// A pass that was completed.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub(super) level: u32,
    pub(super) boxes: u64,
    pub(super) inner_boxes: u64,
    /// It cut no box that adds this little to the width of the total.
    pub(super) gap: f64,
    /// The boxes that a deeper pass would cut, and those of them that add more than the gap.
    pub(super) held: u64,
    pub(super) too_deep: u64,
    /// Some box cannot be cut at all.
    pub(super) stuck: bool,
    pub(super) total: Interval,
    pub(super) seconds: f64,
    /// Why it would be the end, if no box is held.
    pub(super) verdict: Stop,
}

/// What is left for the next pass.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub(super) seconds: f64,
    pub(super) seconds_used: f64,
    /// How many boxes the memory limit has room for.
    pub(super) boxes: u64,
}

/// A pass to make.
#[derive(Clone, Copy)]
pub(super) struct Next {
    pub(super) level: u32,
    pub(super) limit: Limit,
    /// It is abandoned beyond this many boxes.
    pub(super) most_boxes: u64,
    /// How many it is expected to have, and how many all passes from here on.
    pub(super) boxes: f64,
    pub(super) boxes_to_come: f64,
    /// How long it is expected to take.
    pub(super) seconds: f64,
    /// It cannot fail, and is too short to need watching.
    pub(super) certain: bool,
}

/// Passes grow by about 2^STEP, so those before the last cost a seventh of it.
const STEP: f64 = 3.0;

pub(super) struct Plan {
    goal: Goal,
    /// The latest pass, and one far enough before it to show a trend.
    samples: Option<(Sample, Sample)>,
    /// The least level that is known not to fit, and the limit that it broke.
    ceiling: Option<(u32, Stop)>,
    /// The most levels to advance by, once a pass has proved far larger than expected.
    stride: Option<u32>,
}

impl Plan {
    pub(super) fn new(goal: Goal) -> Self {
        Self { goal, samples: None, ceiling: None, stride: None }
    }

    pub(super) fn completed(&mut self, mut sample: Sample) {
        let earlier = match self.samples {
            Some((last, _)) if sample.boxes >= 2 * last.boxes || sample.level >= last.level + 4 => last,
            Some((_, earlier)) => earlier,
            None => {
                // The gaps of later passes are halved down from the search box's own doubt, or from a guess.
                let (width, tolerance) =
                    (sample.total.width(), self.goal.tolerance.filter(|&tolerance| tolerance > 0.0));
                sample.gap = if width.is_finite() { width } else { tolerance.unwrap_or(1.0) * 1e12 };
                Sample { level: 0, boxes: 1, ..sample }
            }
        };
        self.samples = Some((sample, earlier));
        self.stride = self.stride.map(|stride| stride.saturating_mul(2));
    }

    /// Notes that `pass` was abandoned for its size.
    pub(super) fn overflowed(&mut self, pass: &Next, stop: Stop) {
        if stop == Stop::MemoryLimit || pass.most_boxes == self.goal.max_boxes {
            self.ceiling = Some((pass.level, stop));
        }
        let from = self.samples.map_or(0, |(last, _)| last.level);
        self.stride = Some(((pass.level - from) / 2).max(1));
    }

    /// The next pass, or why there is none.
    pub(super) fn next(&self, room: Room) -> Result<Next, Stop> {
        let Some((last, earlier)) = self.samples else { return Ok(self.first()) };
        self.check_finished(&last, &earlier)?;

        // All of these are base-2 logarithms: of the growth in boxes for each level, and of factors on the last pass.
        let levels = f64::from(last.level - earlier.level);
        let growth =
            if levels == 0.0 { 1.0 } else { (log2(last.boxes as f64 / earlier.boxes as f64) / levels).max(1e-3) };
        let by_boxes = log2(self.goal.max_boxes.min(room.boxes) as f64 / last.boxes as f64);
        let by_time = log2(0.8 * room.seconds.max(0.0) / last.seconds.max(1e-9));

        let wanted = self.levels_wanted(&last, &earlier);
        let below_ceiling = self.ceiling.map_or(u32::MAX, |(level, _)| level - last.level - 1);
        let mut step = wanted.min((by_boxes.min(by_time) / growth) as u32).min(below_ceiling);
        if step < wanted && self.has_stalled(&last, &earlier) {
            return Err(Stop::Stalled);
        } else if step == 0 {
            self.check_last_try(&last, room, by_time < growth)?;
            step = 1;
        }

        let whole = f64::from(step) * growth;
        // With a fixed depth to reach and no one watching, the passes in between serve no purpose.
        let direct = step == wanted && self.goal.tolerance.is_none() && !self.goal.watched && !self.goal.any_inner;
        if !direct || self.stride.is_some() {
            if whole > STEP + 1.0 {
                step = ((whole - STEP).min(STEP) / growth + 0.5).max(1.0) as u32;
            }
            step = step.min(last.level.max(8)).min(self.stride.unwrap_or(u32::MAX));
        }
        let factor = exp2(f64::from(step) * growth);
        let boxes = last.boxes as f64 * factor;
        let generous = if step == 1 { u64::MAX } else { (8.0 * boxes + 20_000.0) as u64 };
        Ok(Next {
            level: last.level + step,
            limit: self.limit(&last, last.level + step),
            most_boxes: self.goal.max_boxes.min(generous),
            boxes,
            boxes_to_come: boxes.max(1.15 * last.boxes as f64 * exp2(whole)),
            seconds: last.seconds * factor,
            certain: false,
        })
    }

    pub(super) fn first(&self) -> Next {
        // A pass of level ℓ has under 2^(ℓ+1) boxes.
        let fits = self.goal.max_boxes.saturating_add(1).ilog2() - 1;
        let level = match self.goal {
            Goal { tolerance: Some(_), .. } => 0,
            Goal { watched: true, .. } => fits.min(3),
            _ => fits.min(12),
        };
        // Rounding may call for one more cut than expected, so only a later pass goes without a limit.
        let limit = Limit { depth: level, gap: self.goal.tolerance.map(|_| 0.0) };
        Next { level, limit, most_boxes: u64::MAX, boxes: 1.0, boxes_to_come: 1e9, seconds: 0.0, certain: true }
    }

    /// The limit of a pass at `level`, which follows `last`.
    fn limit(&self, last: &Sample, level: u32) -> Limit {
        match self.goal {
            Goal { tolerance: Some(tolerance), .. } => {
                let mut gap = last.gap * exp2(-f64::from(level - last.level));
                if last.total.width().is_infinite() {
                    let finite_end = last.total.lo().abs().min(last.total.hi().abs());
                    if finite_end.is_normal() {
                        gap = finite_end * exp2(-f64::from(level));
                    }
                    gap = gap.max(0.5 * tolerance / last.boxes as f64);
                }
                Limit { depth: level, gap: Some(gap) }
            }
            Goal { depth: Some(depth), .. } if level >= depth => Limit { depth: u32::MAX, gap: None },
            _ => Limit { depth: level, gap: None },
        }
    }

    fn check_finished(&self, last: &Sample, earlier: &Sample) -> Result<(), Stop> {
        let width = last.total.width();
        let rounded = width < 1e-12 * last.total.abs().lo() && width.is_finite();
        // No gap is smaller than zero, so a box whose doubt underflows will never be cut.
        let underflowed = earlier.gap == 0.0 && earlier.level > 0 && last.boxes == earlier.boxes;
        if self.goal.tolerance.is_some_and(|tolerance| tolerance > 0.0 && width <= tolerance)
            || self.goal.any_inner && last.inner_boxes > 0
        {
            Err(if last.verdict == Stop::Decided { Stop::Decided } else { Stop::Tolerance })
        } else if self.goal.tolerance == Some(0.0) && last.verdict == Stop::Decided {
            Err(Stop::Decided)
        } else if self.goal.tolerance.is_some() && (rounded || underflowed) {
            Err(last.verdict.worse(Stop::Precision))
        } else if last.held == 0 || self.is_hopeless(last) {
            Err(last.verdict)
        } else {
            Ok(())
        }
    }

    /// Whether boxes that cannot be improved keep the tolerance out of reach, and the others have little
    /// left to give: no more than the tolerance, or than a thousandth of the width.
    fn is_hopeless(&self, last: &Sample) -> bool {
        let Some(tolerance) = self.goal.tolerance else { return false };
        let (width, improvable) = (last.total.width(), last.gap * last.held as f64);
        let negligible = if width.is_finite() { tolerance.max(1e-3 * width) } else { tolerance };
        let blocked = last.level > 0 && last.too_deep == 0 && (last.stuck || width.is_infinite());
        blocked && improvable <= negligible && width - improvable > tolerance
    }

    /// How many more levels should meet the goal. At least 1.
    fn levels_wanted(&self, last: &Sample, earlier: &Sample) -> u32 {
        let levels = match self.goal {
            Goal { tolerance: Some(tolerance), .. } => {
                let width = last.total.width();
                let gain = log2(earlier.total.width() / width) / f64::from(last.level - earlier.level);
                // Aim a little low, since a near miss costs a whole pass.
                if gain > 0.0 && gain.is_finite() {
                    (log2(1.15 * width / tolerance) / gain + 1.0) as u32
                } else {
                    u32::MAX
                }
            }
            Goal { depth: Some(depth), .. } => depth.saturating_sub(last.level),
            _ => u32::MAX,
        };
        levels.max(1)
    }

    fn has_stalled(&self, last: &Sample, earlier: &Sample) -> bool {
        let (width, grown) = (last.total.width(), last.boxes >= 4_000_000.max(4 * earlier.boxes));
        // An infinite volume is no sign of a stall on the way to a resolution.
        let measurable = width.is_finite() || self.goal.tolerance.is_some();
        self.goal.may_stall && grown && measurable && width >= 0.98 * earlier.total.width()
    }

    /// One more level is not expected to fit. As predictions err, it is tried unless that is hopeless.
    fn check_last_try(&self, last: &Sample, room: Room, late: bool) -> Result<(), Stop> {
        let exact = self.goal.tolerance.is_none();
        let at_least = if exact { last.boxes + 2 * last.held } else { last.boxes + last.boxes / 8 + 2 };
        match self.ceiling {
            Some((level, stop)) if level == last.level + 1 => Err(stop),
            _ if at_least > self.goal.max_boxes => Err(Stop::MaxBoxes),
            _ if at_least > room.boxes => Err(Stop::MemoryLimit),
            _ if late && room.seconds < room.seconds_used => Err(Stop::TimeLimit),
            _ => Ok(()),
        }
    }
}
