//! Choices: conditions whose two sides cannot be joined, since they give different integers.
//!
//! The body then runs once for each way through its open choices, and the results are joined. Every point of a box
//! takes the outcomes of some run, so the runs between them enclose every value. Where there are too many ways, the
//! evaluation *gives up*: those points may have any value, and may be undefined.

use super::{Case, Path, Region, Truth};
use crate::simd::{Lane, Lanes};
use psi_macros::kernel;

/// The most runs of one body on one box.
pub(crate) const MOST_RUNS: u32 = 1024;

/// The most open choices in one run.
const MOST_CHOICES: u32 = u128::BITS;

/// The state of the choices in one run.
#[derive(Clone, Copy)]
pub(crate) struct Choices<V: Lane> {
    /// Bit k is the outcome of the kth open choice.
    outcomes: u128,
    /// How many open choices the run has met.
    depth: u8,
    /// Whether some [`Runs`] will try the other outcomes.
    is_joined: bool,
    /// The run has met a choice whose outcomes are too many to try.
    overflowed: bool,
    /// The lanes in which some point has been given up, in this run or an earlier one.
    abandoned: V::Mask,
}

#[kernel]
impl<V: Lanes> Choices<V> {
    /// The state outside any [`Runs`].
    pub(super) fn none() -> Self {
        Self { outcomes: 0, depth: 0, is_joined: false, overflowed: false, abandoned: V::NO }
    }

    /// The outcomes of the run after this one, which has ended. They differ at the latest choice whose other outcome
    /// is still to be tried, as the choices that follow depend on the outcomes before them.
    fn next_outcomes(self) -> Option<u128> {
        let met = if self.depth == 0 { 0 } else { u128::MAX >> (MOST_CHOICES - self.depth as u32) };
        let untried = !self.outcomes & met;
        if untried == 0 {
            return None;
        }
        let latest = untried.ilog2();
        Some((self.outcomes & ((1 << latest) - 1)) | 1 << latest)
    }
}

#[kernel]
impl<V: Lanes> Path<V> {
    /// Whether both sides of `condition` may be reached from here, in one lane or in different ones.
    pub fn is_open(&self, condition: Truth<V>) -> bool {
        V::any(self.region.some & condition.may_hold) && V::any(self.region.some & condition.may_fail)
    }

    /// The outcome of `condition` in this run. Only the points that have that outcome go on.
    pub fn choose(&mut self, condition: Truth<V>) -> bool {
        let (holds, fails) = self.part(condition);
        if !holds.is_reached() || !fails.is_reached() {
            return holds.is_reached();
        }
        self.choose_between(holds, fails)
    }

    /// Whether this run goes on with the points of the `first` region, rather than with those of the `second`.
    pub fn choose_between(&mut self, first: Region<V>, second: Region<V>) -> bool {
        if self.choices.overflowed || self.choices.depth as u32 == MOST_CHOICES {
            self.region = first.union(second);
            self.overflow();
            return false;
        }
        assert!(self.choices.is_joined, "a choice outside a joining loop would lose points");
        let outcome = self.choices.outcomes >> self.choices.depth & 1 == 1;
        self.choices.depth += 1;
        self.region = if outcome { first } else { second };
        outcome
    }

    /// Gives up on the points that get here. They may run on with any values, since the whole line is joined to their
    /// results. No later step counts as reached by every point, so none can show that the function is undefined.
    pub fn give_up(&mut self) {
        assert!(self.choices.is_joined, "giving up outside a joining loop would lose points");
        self.choices.abandoned = self.choices.abandoned | self.region.some;
        self.region.every = V::NO;
    }

    /// Gives up at a choice whose outcomes are too many to try.
    pub(crate) fn overflow(&mut self) {
        self.choices.overflowed = true;
        self.give_up();
    }

    /// Whether the run has stopped telling outcomes apart. A loop that waits for one must then be left.
    pub fn has_overflowed(&self) -> bool {
        self.choices.overflowed
    }
}

/// What a joining loop does after a run.
pub enum AfterRun {
    /// It runs the body again.
    Continue,
    /// It forgets the results so far, and runs the body again.
    Restart,
    /// It ends.
    Finish,
}

/// The runs of one body, depth first. Each starts from the same path, and so meets the same open choices as the run
/// before it, up to the one at which it takes the other outcome.
///
/// The lanes share their runs. If that passes a limit, each lane starts again alone, so that whether a box is given up
/// does not depend on the boxes beside it.
pub struct Runs<V: Lane> {
    /// The path before the first run.
    entry: Path<V>,
    /// The points that the current runs start from.
    start: Region<V>,
    /// How many runs have ended since the first from `start`.
    count: u32,
    /// A bit for each lane that is still to run alone.
    waiting: u32,
}

#[kernel]
impl<V: Lanes> Runs<V> {
    /// Prepares `path` for the first run. A [`Case`] numbers the jumps of a single run, so none is taken in these.
    pub fn begin(path: &mut Path<V>) -> Self {
        let runs = Self { entry: *path, start: path.region, count: 0, waiting: 0 };
        runs.reset(path);
        runs
    }

    /// The same if there may be choices at all. Otherwise `path` stays as it is, for the only run.
    pub fn begin_if(chooses: bool, path: &mut Path<V>) -> Self {
        if chooses { Self::begin(path) } else { Self { entry: *path, start: path.region, count: 0, waiting: 0 } }
    }

    fn reset(&self, path: &mut Path<V>) {
        *path = Path { case: Case::WHOLE, choices: Choices { is_joined: true, ..Choices::<V>::none() }, ..self.entry };
    }

    /// Prepares `path`, on which a run has ended, for the next.
    #[outline]
    pub fn advance(&mut self, path: &mut Path<V>) -> AfterRun {
        self.count += 1;
        let next = path.choices.next_outcomes();
        let is_exhausted = next.is_some() && self.count == MOST_RUNS;
        if (is_exhausted || path.choices.overflowed) && V::bits(self.start.some).count_ones() > 1 {
            self.waiting = V::bits(self.start.some);
            self.reset(path);
            self.start_next_lane(path);
            return AfterRun::Restart;
        }
        if is_exhausted {
            path.region = self.start;
            path.give_up();
        } else if let Some(outcomes) = next {
            self.start_run(outcomes, path);
            return AfterRun::Continue;
        }
        if self.waiting == 0 {
            return AfterRun::Finish;
        }
        self.start_next_lane(path);
        AfterRun::Continue
    }

    fn start_next_lane(&mut self, path: &mut Path<V>) {
        let lane = V::from_bits(1 << self.waiting.trailing_zeros());
        self.waiting &= self.waiting - 1;
        (self.start, self.count) = (Region { some: lane, every: lane & self.entry.region.every }, 0);
        self.start_run(0, path);
    }

    fn start_run(&self, outcomes: u128, path: &mut Path<V>) {
        path.region = self.start;
        path.choices = Choices { outcomes, depth: 0, overflowed: false, ..path.choices };
    }

    /// Hands all the points back to the caller, with its own choices and case. Gives those that have been given up,
    /// whose result must be joined with the whole line.
    pub fn finish(self, path: &mut Path<V>) -> Region<V> {
        let abandoned = path.choices.abandoned;
        (path.region, path.choices, path.case) = (self.entry.region, self.entry.choices, self.entry.case);
        path.maybe_undefined = path.maybe_undefined | abandoned;
        path.may_jump(abandoned);
        Region { some: abandoned, every: V::NO }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec::Vec;

    const OPEN: Truth<f64> = Truth { may_hold: true, may_fail: true };

    /// The result of each run, and whether some point is given up.
    fn run_all<R>(body: impl Fn(&mut Path<f64>) -> R) -> (Vec<R>, bool) {
        let (mut path, mut results) = (Path::<f64>::start(), Vec::new());
        let mut runs = Runs::<f64>::begin(&mut path);
        loop {
            results.push(body(&mut path));
            if let AfterRun::Finish = runs.advance(&mut path) {
                return (results, runs.finish(&mut path).some);
            }
        }
    }

    #[test]
    fn the_runs_take_every_way_through_the_open_choices_once() {
        let (ways, gives_up) = run_all(|path| {
            assert!(path.choose(Truth::<f64>::known(true)));
            (0..3).position(|_| path.choose(OPEN))
        });
        assert_eq!((ways, gives_up), ([None, Some(2), Some(1), Some(0)].into(), false));
    }

    #[test]
    fn the_limits_are_reached_before_giving_up() {
        let wide = |choices| run_all(|path| (0..choices).filter(|_| path.choose(OPEN)).count()).1;
        let deep = |choices| run_all(|path| (0..choices).position(|_| path.choose(OPEN))).1;
        assert_eq!([wide(10), wide(11), deep(128), deep(129)], [false, true, false, true]);
    }
}
