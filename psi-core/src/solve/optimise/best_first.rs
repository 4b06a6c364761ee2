//! Branch and bound, with the least lower bound first.
//!
//! A round takes the best boxes from the queue, as one batch or as several if the queue is long. Threads share the
//! batches, which all see the same best point, and their results are merged in order. So the answer does not depend
//! on the number of threads.

use super::bounding::{Bounder, Cutoff, Task};
use super::goal::{Goal, Witness};
use super::queue::Queue;
use crate::bisect::Stop;
use crate::round::add_up;
use crate::solve::boxes::Side;
use crate::solve::cuts::HORIZON;
use crate::solve::payoff::Payoff;
use crate::solve::search::{Limits, lock};
use crate::solve::worker::System;
use crate::tape::LANES;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::Mutex;
use std::vec::Vec;

/// A round takes one batch for this many waiting boxes, and at most [`MOST_BATCHES`].
const WAITING_PER_BATCH: usize = 128;
const MOST_BATCHES: usize = 64;
/// Once a box that cannot be cut keeps the tolerance from being met, the search for a better point goes on for as many
/// boxes as it has had, and this many more.
const BOXES_AFTER_DEAD_END: u64 = 20_000;
/// The most boxes that are kept, and that are spent, to show that the optimum is attained.
const MOST_DOUBTFUL: usize = 128;
/// A local search takes the cube of the number of unknowns for a step, and is left out above this many.
const MOST_LOCAL_UNKNOWNS: usize = 200;

/// What a search is to do.
pub(super) struct Request<'a> {
    pub(super) goal: Goal,
    /// A box that holds the set, in the unknowns of the tape.
    pub(super) sides: &'a [Side],
    pub(super) witness: Option<Witness>,
    /// The witness comes from an earlier search for the same goal.
    pub(super) is_second_look: bool,
    /// The gap that is allowed below a best value.
    pub(super) tolerance: &'a dyn Fn(f64) -> f64,
    /// The count of all boxes at which it stops, and the time.
    pub(super) until: (u64, f64),
    /// The part of the progress of the whole run that it fills.
    pub(super) progress: (f64, f64),
}

/// What a search has proved.
pub(super) struct Bounded {
    /// No point of the set has a lower value. It is ∞ if the set is empty.
    pub(super) least: f64,
    pub(super) witness: Option<Witness>,
    pub(super) is_attained: bool,
    pub(super) stop: Stop,
}

/// The scratch space of all the searches of one run.
pub(super) struct BestFirst<'a> {
    system: &'a System<'a>,
    limits: &'a Limits<'a>,
    bounders: Mutex<Vec<Bounder<'a>>>,
    tasks: Vec<Mutex<Task>>,
    pub(super) boxes: u64,
}

/// The state of one search.
struct Progress {
    queue: Queue,
    witness: Option<Witness>,
    /// The least bound of a box that has been set aside.
    least_aside: f64,
    /// The irregular ones among those, and the least bound of any more than there is room for.
    irregular: Queue,
    least_irregular: f64,
    /// The least bound of a box that could not be cut, the reason, and the count of boxes when there first was one.
    dead_end: Option<(f64, Stop, u64)>,
}

impl Progress {
    fn best(&self) -> f64 {
        self.witness.as_ref().map_or(f64::INFINITY, |witness| witness.value)
    }

    fn offer(&mut self, witness: Option<Witness>) {
        if witness.as_ref().is_some_and(|witness| self.witness.is_none() || witness.value < self.best()) {
            self.witness = witness;
        }
    }

    /// The sum rounds up, so a box at that bound is truly within the tolerance.
    fn cutoff(&self, tolerance: &dyn Fn(f64) -> f64) -> Cutoff {
        let best = self.best();
        Cutoff { best, enough: if best.is_finite() { add_up(best, -tolerance(best)).max(f64::MIN) } else { best } }
    }
}

impl<'a> BestFirst<'a> {
    pub(super) fn new(system: &'a System<'a>, limits: &'a Limits<'a>) -> Self {
        Self { system, limits, bounders: Mutex::new(Vec::new()), tasks: Vec::new(), boxes: 0 }
    }

    pub(super) fn run(&mut self, request: Request<'_>) -> Bounded {
        let Request { goal, sides, witness, is_second_look, tolerance, until, progress } = request;
        let root: Vec<Side> =
            sides.iter().copied().chain(self.system.tape.cases.iter().map(|_| Side::entire())).collect();
        let (infinity, mut first_gap) = (f64::INFINITY, f64::NAN);
        let mut state = Progress {
            queue: Queue::new(root.len()),
            witness,
            least_aside: infinity,
            irregular: Queue::new(root.len()),
            least_irregular: infinity,
            dead_end: None,
        };
        state.queue.push(&root, goal.facing(root[goal.end.unknown]).lo(), true);
        // A search that starts from a good point may need no other.
        let (mut local_search, mut failures) = (Payoff::after(if is_second_look { 8 } else { 0 }), 0);
        let interruption = loop {
            let cutoff = state.cutoff(tolerance);
            let dead_end = state.dead_end.filter(|dead_end| dead_end.0 < cutoff.enough);
            if state.queue.least() >= cutoff.enough
                || dead_end.is_some_and(|end| self.boxes > 2 * end.2 + BOXES_AFTER_DEAD_END)
            {
                break None;
            } else if cutoff.best < -HORIZON && state.queue.least() == -infinity {
                let is_unbounded = |k: usize| !goal.is_dependent(k) && sides[k].mag().is_infinite();
                break Some(if (0..sides.len()).any(is_unbounded) { Stop::Unbounded } else { Stop::Precision });
            } else if let Err(stop) = self.check(&state, until) {
                break Some(stop);
            }
            let count = self.fill_tasks(&mut state.queue, root.len(), cutoff, until.0);
            self.bound_all(goal, count, cutoff);
            for index in 0..count {
                let task = self.tasks[index].get_mut().unwrap_or_else(std::sync::PoisonError::into_inner);
                state.offer(task.witness.take());
                let start = (!task.start.is_empty() && sides.len() <= MOST_LOCAL_UNKNOWNS && local_search.is_due())
                    .then(|| task.start.clone());
                if let Some(start) = start {
                    let (enough, monitor) = (state.cutoff(tolerance).enough, self.limits.monitor);
                    let may_go_on = || monitor.check(monitor.seconds()).is_ok();
                    state.offer(self.with_bounder(goal, |bounder| {
                        bounder.local.run(&start, &|value| 1e-5 * tolerance(value), &may_go_on)
                    }));
                    // The rests grow evenly, so the searches take an ever smaller share of the time, yet never cease.
                    let has_paid = state.best() < enough;
                    failures += usize::from(!has_paid);
                    local_search.note(has_paid, 4 * failures, 4 * failures);
                }
            }
            self.merge(&mut state, goal, count, tolerance);

            // The gap tends to fall by equal factors in equal times.
            let gap = (state.best() - state.queue.least()) / tolerance(state.best());
            first_gap = if first_gap.is_finite() { first_gap } else { gap };
            let share =
                Some(1.0 - gap.ln() / first_gap.ln()).filter(|share| *share > 0.0).map_or(0.0, |share| share.min(0.99));
            self.limits.monitor.report(progress.0 + share * (progress.1 - progress.0), self.boxes, 0.05);
        };
        let (best, enough) = (state.best(), state.cutoff(tolerance).enough);
        let least = state.least_aside.min(state.queue.least()).min(best);
        let stop = match (interruption, state.dead_end) {
            _ if least == infinity && state.witness.is_none() => Stop::Decided,
            _ if least >= enough => Stop::Tolerance,
            (Some(stop), _) | (None, Some((_, stop, _))) => stop,
            (None, None) => Stop::Precision,
        };
        let is_attained =
            stop == Stop::Tolerance && goal.graph.is_some() && self.is_attained(&mut state, goal, root.len(), until);
        Bounded { least, is_attained, witness: state.witness, stop }
    }

    /// All points that are as good as the best lie in the boxes that are left. If those are bounded, and the set is
    /// closed and the functions continuous on them, then the objective has a least value. A few more cuts may show that.
    fn is_attained(&mut self, state: &mut Progress, goal: Goal, dimension: usize, until: (u64, f64)) -> bool {
        let cutoff = Cutoff { best: state.best(), enough: state.best().next_up() };
        let mut doubtful = core::mem::replace(&mut state.irregular, Queue::new(dimension));
        while state.queue.least() < cutoff.enough
            && let Some((sides, entry)) = state.queue.pop()
        {
            if entry.is_irregular {
                doubtful.push(sides, entry.bound, true);
            }
        }
        let until = (until.0.min(self.boxes + MOST_DOUBTFUL as u64), until.1);
        while doubtful.least() < cutoff.enough && state.least_irregular >= cutoff.enough {
            if self.check(state, until).is_err() {
                return false;
            }
            let count = self.fill_tasks(&mut doubtful, dimension, cutoff, until.0);
            self.bound_all(goal, count, cutoff);
            self.take_parts(goal, count, |sides, bound, is_irregular, _| {
                if is_irregular {
                    doubtful.push(sides, bound, true);
                }
            });
        }
        state.least_irregular >= cutoff.enough
    }

    fn check(&self, state: &Progress, (boxes, seconds): (u64, f64)) -> Result<(), Stop> {
        let now = self.limits.monitor.seconds();
        self.limits.monitor.check(now)?;
        match () {
            () if now >= seconds => Err(Stop::TimeLimit),
            () if self.boxes >= boxes => Err(Stop::MaxBoxes),
            () if state.queue.len() >= self.limits.max_kept => Err(Stop::MemoryLimit),
            () => Ok(()),
        }
    }

    /// Moves the best boxes into tasks, and gives how many tasks that makes.
    fn fill_tasks(&mut self, queue: &mut Queue, dimension: usize, cutoff: Cutoff, max_boxes: u64) -> usize {
        let (wanted, mut count) = ((queue.len() / WAITING_PER_BATCH).clamp(1, MOST_BATCHES), 0);
        while count < wanted && queue.least() < cutoff.enough && self.boxes < max_boxes {
            if count == self.tasks.len() {
                self.tasks.push(Mutex::new(Task::new(dimension)));
            }
            let mut task = lock(&self.tasks[count]);
            task.boxes.truncate(0);
            task.start.clear();
            while task.boxes.len() < LANES
                && queue.least() < cutoff.enough
                && self.boxes < max_boxes
                && let Some((sides, _)) = queue.pop()
            {
                task.boxes.push(sides, 0.0);
                self.boxes += 1;
            }
            count += 1;
        }
        count
    }

    fn with_bounder<R>(&self, goal: Goal, work: impl FnOnce(&mut Bounder<'a>) -> R) -> R {
        let idle = lock(&self.bounders).pop();
        let mut bounder = idle.unwrap_or_else(|| Bounder::new(self.system, goal));
        bounder.local.goal = goal;
        let result = work(&mut bounder);
        lock(&self.bounders).push(bounder);
        result
    }

    /// Does the first `count` tasks. After a cancel or at the time limit, the rest give back their boxes as they are.
    fn bound_all(&self, goal: Goal, count: usize, cutoff: Cutoff) {
        let (next, monitor) = (AtomicUsize::new(0), self.limits.monitor);
        let work = || {
            self.with_bounder(goal, |bounder| {
                while let Some(task) = self.tasks[..count].get(next.fetch_add(1, Relaxed)) {
                    let task = &mut *lock(task);
                    if monitor.check(monitor.seconds()).is_ok() {
                        bounder.bound(task, cutoff);
                    } else {
                        task.parts.append(&mut task.boxes);
                        task.is_rough.resize(task.parts.len(), true);
                        task.dead_ends.resize(task.parts.len(), None);
                    }
                }
            });
        };
        #[cfg(feature = "rayon")]
        if self.limits.threads > 1 && count >= 4 {
            let threads = rayon::current_num_threads().min(self.limits.threads).min(count / 2);
            let limits = crate::bisect::PassLimits::new(None, u64::MAX, (0, 1.0));
            // Each thread helps itself to tasks. The caller returns only once the helpers have left.
            let ended = crate::bisect::share::<()>(&limits, threads, &|_| work());
            return debug_assert!(ended.is_ok());
        }
        work();
    }

    /// Empties the tasks. `take` gets each part, its bound, whether it is irregular, and why it cannot be cut if so.
    fn take_parts(&self, goal: Goal, count: usize, mut take: impl FnMut(&[Side], f64, bool, Option<Stop>)) {
        for task in &self.tasks[..count] {
            let Task { parts, is_rough, dead_ends, witness, .. } = &mut *lock(task);
            for ((sides, is_rough), dead_end) in parts.iter().zip(is_rough.drain(..)).zip(dead_ends.drain(..)) {
                let is_unbounded = |k: usize| !goal.is_dependent(k) && sides[k].mag().is_infinite();
                let is_irregular = is_rough || (0..self.system.tape.unknowns()).any(is_unbounded);
                take(sides, goal.facing(sides[goal.end.unknown]).lo(), is_irregular, dead_end);
            }
            parts.truncate(0);
            *witness = None;
        }
    }

    /// Puts the parts of each task in the queue, or sets them aside.
    fn merge(&self, state: &mut Progress, goal: Goal, count: usize, tolerance: &dyn Fn(f64) -> f64) {
        let cutoff = state.cutoff(tolerance);
        self.take_parts(goal, count, |sides, bound, is_irregular, dead_end| {
            if bound < cutoff.enough && dead_end.is_none() {
                return state.queue.push(sides, bound, is_irregular);
            }
            state.least_aside = state.least_aside.min(bound);
            if is_irregular && bound <= cutoff.best && state.irregular.len() < MOST_DOUBTFUL {
                state.irregular.push(sides, bound, true);
            } else if is_irregular {
                state.least_irregular = state.least_irregular.min(bound);
            }
            if let Some(reason) = dead_end.filter(|_| state.dead_end.is_none_or(|least| bound < least.0)) {
                state.dead_end = Some((bound, reason, state.dead_end.map_or(self.boxes, |first| first.2)));
            }
        });
    }
}
