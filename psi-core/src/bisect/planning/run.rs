//! A run: from the settings and a set, through the passes, to a summary.

use super::plan::{CompletedPass, Goal, Plan, PlannedPass, Remaining};
use crate::bisect::limits::monitor::Monitor;
use crate::bisect::limits::pass_limits::PassLimits;
use crate::bisect::problem::Problem;
use crate::bisect::settings::Settings;
use crate::bisect::totals::advice::{Diagnosis, FirstSides};
use crate::bisect::totals::summary::{Stop, Summary};
use crate::bisect::totals::volume_sums::Totals;
#[cfg(feature = "std")]
use crate::bisect::tree::nodes::{ChunkQuota, Nodes, TreeWriter};
use crate::bisect::walking::stack::with_buffer;
use crate::bisect::walking::walker::{Pass, Scratch, Sink, Visitor, Walker};

/// What a run does with its boxes.
pub(crate) enum Keep<'a, const N: usize> {
    Nothing,
    /// Nothing, and it ends at the first inner box.
    #[cfg(feature = "std")]
    Witness,
    Visitor(Visitor<'a, N>),
    #[cfg(feature = "std")]
    Tree(&'a mut Nodes),
}

impl<const N: usize> Settings<N> {
    /// Makes the passes of one run, and sums up the last.
    pub(crate) fn run(&self, problem: &Problem<'_, N>, keep: Keep<'_, N>) -> Summary {
        let limited = self.box_rule().is_some() || self.has_time_limit();
        let monitor = self.monitor();
        let max_boxes = self.box_rule().unwrap_or(match () {
            () if limited => u64::MAX,
            () if problem.split_rule.unbounded => 10_000_000,
            () => 250_000_000,
        });
        let goal = Goal {
            depth: problem.split_rule.depth(),
            tolerance: problem.tolerance,
            max_boxes,
            may_stall: !limited,
            any_inner: false,
            watched: monitor.is_watched(),
        };
        // Starting the pool allocates, which a visit must not.
        let threads = if matches!(keep, Keep::Visitor(_)) { 1 } else { self.threads.unwrap_or(usize::MAX) };
        let mut run = Run { settings: self, problem, monitor: &monitor, threads, evaluations: 0 };
        let summary = match keep {
            Keep::Nothing => run.deepen(goal, None).0,
            Keep::Visitor(visitor) => run.visit(goal, visitor),
            #[cfg(feature = "std")]
            Keep::Witness => run.deepen(Goal { any_inner: true, ..goal }, None).0,
            #[cfg(feature = "std")]
            Keep::Tree(nodes) => run.deepen(goal, Some(nodes)).0,
        };
        monitor.report(1.0, run.evaluations, 0.0);
        Summary { evaluations: run.evaluations, ..summary }
    }
}

#[cfg(not(feature = "std"))]
type Nodes = core::convert::Infallible;

struct Run<'a, const N: usize> {
    settings: &'a Settings<N>,
    problem: &'a Problem<'a, N>,
    monitor: &'a Monitor<'a>,
    /// The most that may share a pass.
    #[cfg_attr(not(feature = "rayon"), allow(dead_code))]
    threads: usize,
    evaluations: u64,
}

impl<const N: usize> Run<'_, N> {
    /// Makes passes until the plan ends. Gives the last whole one, whose tree is left in `tree`.
    fn deepen(&mut self, goal: Goal, tree: Option<&mut Nodes>) -> (Summary, PlannedPass) {
        self.deepen_until(goal, tree, 1.0, &mut |_| false)
    }

    /// The same, within a `share` of the time limit, and without making a pass that `suffices`.
    fn deepen_until(
        &mut self,
        goal: Goal,
        mut tree: Option<&mut Nodes>,
        share: f64,
        suffices: &mut dyn FnMut(&PlannedPass) -> bool,
    ) -> (Summary, PlannedPass) {
        let (mut plan, mut best) = (Plan::new(goal), None);
        let stop = loop {
            let start = self.monitor.seconds();
            let room = Remaining {
                seconds: share * self.monitor.time_limit - start,
                seconds_used: start,
                // A chunk's last few nodes may go unused.
                boxes: tree.as_deref().map_or(u64::MAX, |tree| (self.free_bytes(tree) as f64 / 8.2) as u64),
            };
            let next = match plan.next(room) {
                Ok(next) => next,
                Err(stop) => break stop,
            };
            if best.is_some() {
                let done = self.evaluations as f64;
                self.monitor.report((done / (done + next.boxes_to_come)).min(0.99), self.evaluations, 0.0);
                if let Err(stop) = self.monitor.check(start) {
                    break stop;
                } else if suffices(&next) {
                    break Stop::Resolution;
                }
            }
            match self.pass(&next, tree.as_deref_mut()) {
                Ok(totals) => {
                    let summary = self.summarise(&totals, &next);
                    let Summary { boxes, inner_boxes, volume: total, stop, .. } = summary;
                    let seconds = self.monitor.seconds() - start;
                    plan.completed(CompletedPass {
                        depth_limit: next.depth_limit,
                        boxes,
                        inner_boxes,
                        negligible: next.refinement.negligible.unwrap_or(0.0),
                        deferred: totals.deferred,
                        too_deep: totals.too_deep,
                        indivisible: totals.indivisible,
                        total,
                        seconds,
                        stop,
                    });
                    best = Some((summary, next));
                }
                Err(stop @ (Stop::MaxBoxes | Stop::MemoryLimit)) => plan.overflowed(&next, stop),
                Err(stop) => break stop,
            }
        };
        let (summary, pass) = best.expect("the first pass cannot fail");
        (Summary { stop, ..summary }, pass)
    }

    /// Plans by passes that visit nothing, and then repeats the last with the visitor.
    fn visit(&mut self, goal: Goal, visitor: Visitor<'_, N>) -> Summary {
        let (mut direct, mut quick) = (None, Plan::new(goal).first());
        let (planned, last) = self.deepen_until(goal, None, 1.0 / 3.0, &mut |next| {
            quick = if next.seconds < 0.005 { *next } else { quick };
            // The final pass needs no rehearsal if it is expected to fit with room to spare.
            let safe =
                next.refinement.depth == u32::MAX && !goal.watched && 8.0 * next.boxes + 4096.0 < goal.max_boxes as f64;
            direct = safe.then_some(PlannedPass { most_boxes: goal.max_boxes, ..*next });
            safe
        });
        let pass = match (direct, self.monitor.check(self.monitor.seconds())) {
            (Some(direct), _) => direct,
            (None, Ok(())) => PlannedPass { most_boxes: u64::MAX, boxes_to_come: planned.boxes as f64, ..last },
            // There is time only for a pass of a few milliseconds.
            (None, Err(_)) => {
                let pass = if quick.depth_limit < last.depth_limit { quick } else { last };
                PlannedPass { most_boxes: u64::MAX, uninterrupted: true, ..pass }
            }
        };
        let limits = self.limits(&pass);
        let (totals, interrupted) = walk_alone(self.pass_of(&pass, &limits), Sink::Visitor(visitor), |walker, _| {
            (walker.sums.totals, walker.interrupted)
        });
        self.evaluations += totals.boxes;
        let summary = self.summarise(&totals, &pass);
        let stop = match (direct, self.monitor.check(self.monitor.seconds())) {
            (None, Err(stop)) if summary.boxes != planned.boxes => stop,
            (None, _) => planned.stop,
            (Some(_), _) => summary.stop,
        };
        Summary { stop: interrupted.filter(|_| totals.deferred > 0).unwrap_or(stop), ..summary }
    }

    /// Makes one pass. If it is completed, its tree replaces `tree`.
    fn pass(&mut self, next: &PlannedPass, tree: Option<&mut Nodes>) -> Result<Totals, Stop> {
        let limits = self.limits(next);
        let (totals, ended) = self.walk(self.pass_of(next, &limits), next, tree);
        self.evaluations += totals.boxes;
        ended.map(|()| totals)
    }

    #[cfg(not(feature = "std"))]
    fn walk(&self, pass: Pass<'_, N>, _: &PlannedPass, _: Option<&mut Nodes>) -> (Totals, Result<(), Stop>) {
        walk_alone(pass, Sink::Nowhere, |walker, ended| (walker.sums.totals, ended))
    }

    #[cfg(feature = "std")]
    fn walk(&self, pass: Pass<'_, N>, next: &PlannedPass, tree: Option<&mut Nodes>) -> (Totals, Result<(), Stop>) {
        let threads = self.threads(next);
        let quota =
            tree.as_deref().map(|tree| ChunkQuota::new(self.free_bytes(tree), next.boxes / threads as f64, threads));
        let solo = || {
            let sink = quota.as_ref().map_or(Sink::Nowhere, |quota| Sink::Tree(TreeWriter::new(quota)));
            walk_alone(pass, sink, |walker, ended| match walker.sink {
                Sink::Tree(writer) => (walker.sums.totals, writer.finish(), ended),
                _ => (walker.sums.totals, Nodes::default(), ended),
            })
        };
        #[cfg(feature = "rayon")]
        let (totals, nodes, mut ended) = if threads > 1 {
            crate::bisect::walking::parallel::walk_together(pass, quota.as_ref(), threads)
        } else {
            solo()
        };
        #[cfg(not(feature = "rayon"))]
        let (totals, nodes, mut ended) = solo();
        // Threads add up their counts only now and then.
        if totals.boxes > next.most_boxes {
            ended = ended.and(Err(Stop::MaxBoxes));
        }
        if let (Ok(()), Some(tree)) = (ended, tree) {
            *tree = nodes;
        }
        (totals, ended)
    }

    /// How many threads share a pass. Waking the pool costs about as much as a pass of 100 µs.
    #[cfg(feature = "std")]
    #[cfg_attr(not(feature = "rayon"), allow(unused_variables, clippy::unused_self))]
    fn threads(&self, next: &PlannedPass) -> usize {
        #[cfg(feature = "rayon")]
        if self.threads > 1 && next.seconds > 4e-4 && next.boxes > 2000.0 {
            return rayon::current_num_threads().min(self.threads);
        }
        1
    }

    /// The memory for a new tree, while the last one is still kept.
    fn free_bytes(&self, kept: &Nodes) -> usize {
        #[cfg(feature = "std")]
        return self.settings.memory_limit - kept.bytes();
        #[cfg(not(feature = "std"))]
        match *kept {}
    }
}

impl<'a, const N: usize> Run<'a, N> {
    fn limits(&self, next: &PlannedPass) -> PassLimits<'a> {
        let work = (self.evaluations, self.evaluations as f64 + next.boxes_to_come);
        PassLimits::new((!next.uninterrupted).then_some(self.monitor), next.most_boxes, work)
    }

    fn pass_of<'b>(&'b self, next: &PlannedPass, limits: &'b PassLimits<'b>) -> Pass<'b, N> {
        Pass { problem: self.problem, refinement: next.refinement, limits }
    }

    fn summarise(&self, totals: &Totals, pass: &PlannedPass) -> Summary {
        let Problem { ref split_rule, first_order, blows_up, arguments, .. } = *self.problem;
        let (tolerance, has_resolution) = (self.settings.tolerance, self.settings.resolution.is_some());
        let summary = Summary::of(totals, tolerance, has_resolution);
        let cut_alike = pass.refinement.negligible.is_none() && totals.deferred > 0;
        let widths = cut_alike.then(|| split_rule.widths_after(pass.depth_limit)).flatten();
        let diagnosis = Diagnosis {
            widths_reached: widths.map(|widths| FirstSides::of(&widths)),
            uncut_side: split_rule.uncut_side(),
            has_tolerance: tolerance.is_some(),
            has_resolution,
            first_order,
            blows_up,
            arguments,
            ..summary.diagnosis
        };
        Summary { diagnosis, ..summary }
    }
}

/// Makes a pass on this thread, and hands the walker and how it ended to `finish`.
fn walk_alone<const N: usize, R>(
    pass: Pass<'_, N>,
    sink: Sink<'_, N>,
    finish: impl FnOnce(Walker<'_, '_, N>, Result<(), Stop>) -> R,
) -> R {
    with_buffer::<N, R>(|buffer| {
        let mut scratch = Scratch::EMPTY;
        let mut walker = Walker::new(pass, buffer, sink, true);
        let ended = walker.begin(&mut scratch).and_then(|()| walker.walk(&mut scratch, &|_| {}));
        finish(walker, ended)
    })
}
