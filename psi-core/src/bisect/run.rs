//! A run: from the settings and a set, through the passes, to a summary.

use super::advice::{Diagnosis, FirstSides};
use super::cut::{Knife, Split};
use super::leaf::{Leaf, Location};
#[cfg(feature = "std")]
use super::nodes::{Grower, Nodes, Quota};
use super::plan::{Goal, Next, Plan, Room, Sample};
use super::settings::{Psi, Settings};
use super::settle::Fate;
use super::stack::{Boxes, with_buffer};
use super::summary::{Stop, Summary};
use super::tally::{Totals, volume};
use super::walk::{Bench, Judge, Pass, Problem, Sink, Visitor, Walker};
use super::watch::{Monitor, Watch};
use crate::error::Error;
use crate::interval::Interval;
use crate::set::batch::{Ask, Batch, Detail, each};
use crate::set::form::Form;
use crate::set::method::{Kind, MOST_SLOPES, Method};
use crate::set::{Set, Survey};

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

impl<const N: usize, F: Form> Psi<N, F> {
    /// Measures the set, and keeps no boxes. On one thread it allocates nothing.
    ///
    /// # Errors
    /// If the search box, a target, a parameter or a setting is bad.
    pub fn measure(&self, set: &impl Set<N>) -> Result<Summary, Error> {
        Ok(self.run(set, Keep::Nothing)?.0)
    }

    /// Calls `visitor` on every leaf, outer ones too, on this thread, and allocates nothing.
    ///
    /// The leaves are those that [`pave`](Self::pave) keeps. What has been visited cannot be taken back,
    /// so a run that is interrupted while it visits leaves the rest of the search box coarse.
    ///
    /// # Errors
    /// If the search box, a target, a parameter or a setting is bad.
    pub fn visit(&self, set: &impl Set<N>, mut visitor: impl FnMut(Leaf<N>)) -> Result<Summary, Error> {
        let mut show = |boxes: &Boxes<N>, detail: &Detail<N>, fate: Fate| {
            for at in each(fate.inner | fate.outer | fate.boundary) {
                let (location, probability) = match (fate.inner >> at & 1, fate.outer >> at & 1) {
                    (1, _) => (Location::Inside, 1.0),
                    (_, 1) => (Location::Outside, 0.0),
                    _ => (Location::Boundary, detail.probability.0[at]),
                };
                visitor(Leaf {
                    bounds: boxes.batch.bounds(at),
                    location,
                    probability,
                    depth: boxes.depth.0[at] as u32,
                });
            }
        };
        Ok(self.run(set, Keep::Visitor(&mut show))?.0)
    }

    pub(crate) fn run(&self, set: &impl Set<N>, keep: Keep<'_, N>) -> Result<(Summary, Survey<N>), Error> {
        self.run_with(&self.settings, set, keep)
    }

    pub(super) fn run_with(
        &self,
        settings: &Settings<N>,
        set: &impl Set<N>,
        keep: Keep<'_, N>,
    ) -> Result<(Summary, Survey<N>), Error> {
        let survey = self.survey(set)?;
        let screen =
            |batch: &mut Batch<N>, ask: &Ask, detail: &mut Detail<N>| set.judge::<F::Screen>(batch, ask, detail);
        let examine =
            |batch: &mut Batch<N>, ask: &Ask, detail: &mut Detail<N>| set.judge::<F::Examine>(batch, ask, detail);
        let gradients = F::Examine::KIND == Kind::Gradients && N <= MOST_SLOPES;
        let problem = settings.problem::<F>(&survey, &screen, gradients.then_some(&examine));
        let mut summary = settings.solve(&problem, keep);
        // The error bounds of the sums may stick out of what is plain without them.
        let most = volume(&survey.search).hi();
        summary.volume = summary.volume.intersection(summary.inner_volume..=most);
        Ok((summary, survey))
    }

    pub(super) fn survey(&self, set: &impl Set<N>) -> Result<Survey<N>, Error> {
        let level = self.settings.check()?;
        let mut survey = Survey::new(level, self.settings.search.map(|(lo, hi)| Interval::trusted(lo, hi)));
        set.survey::<F::Examine>(&mut survey)?;
        Ok(survey)
    }
}

impl<const N: usize> Settings<N> {
    pub(super) fn problem<'a, F: Form>(
        &self,
        survey: &Survey<N>,
        screen: Judge<'a, N>,
        examine: Option<Judge<'a, N>>,
    ) -> Problem<'a, N> {
        // A resolution fixes the shape of the boundary boxes, so the order of the cuts matters little:
        // less than gradients cost, unless they are there anyway to sharpen the enclosure.
        let adaptive = self.split == Split::Adaptive;
        let examine_all = survey.tangled || self.tolerance.is_some() || adaptive && self.resolution.is_none();
        Problem {
            search: survey.search,
            knife: Knife::new(&survey.search, self.resolution.unwrap_or([0.0; N]), self.split, survey.uses),
            level: survey.level,
            screen,
            examine,
            examine_all,
            scores: adaptive && examine_all,
            screened: true,
            functions: survey.functions,
            tolerance: self.tolerance,
            first_order: F::Examine::KIND != Kind::Gradients && N <= MOST_SLOPES,
            arguments: survey.arguments,
        }
    }

    pub(super) fn solve(&self, problem: &Problem<'_, N>, keep: Keep<'_, N>) -> Summary {
        let limited = self.box_rule().is_some() || self.has_time_limit();
        let monitor = self.monitor();
        let max_boxes = self.box_rule().unwrap_or(match () {
            () if limited => u64::MAX,
            () if problem.knife.unbounded => 10_000_000,
            () => 250_000_000,
        });
        let goal = Goal {
            depth: problem.knife.depth(),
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
    fn deepen(&mut self, goal: Goal, tree: Option<&mut Nodes>) -> (Summary, Next) {
        self.deepen_until(goal, tree, 1.0, &mut |_| false)
    }

    /// The same, within a `share` of the time limit, and without making a pass that `suffices`.
    fn deepen_until(
        &mut self,
        goal: Goal,
        mut tree: Option<&mut Nodes>,
        share: f64,
        suffices: &mut dyn FnMut(&Next) -> bool,
    ) -> (Summary, Next) {
        let (mut plan, mut best) = (Plan::new(goal), None);
        let stop = loop {
            let start = self.monitor.seconds();
            let room = Room {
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
                if let Err(stop) = self.monitor.alarm(start) {
                    break stop;
                } else if suffices(&next) {
                    break Stop::Resolution;
                }
            }
            match self.pass(&next, tree.as_deref_mut()) {
                Ok(totals) => {
                    let summary = self.summarise(&totals, &next);
                    let Summary { boxes, inner_boxes, volume: total, stop: verdict, .. } = summary;
                    let seconds = self.monitor.seconds() - start;
                    plan.completed(Sample {
                        level: next.level,
                        boxes,
                        inner_boxes,
                        gap: next.limit.gap.unwrap_or(0.0),
                        held: totals.held,
                        too_deep: totals.too_deep,
                        stuck: totals.stuck,
                        total,
                        seconds,
                        verdict,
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
                next.limit.depth == u32::MAX && !goal.watched && 8.0 * next.boxes + 4096.0 < goal.max_boxes as f64;
            direct = safe.then_some(Next { most_boxes: goal.max_boxes, ..*next });
            safe
        });
        let pass = match (direct, self.monitor.alarm(self.monitor.seconds())) {
            (Some(direct), _) => direct,
            (None, Ok(())) => Next { most_boxes: u64::MAX, boxes_to_come: planned.boxes as f64, ..last },
            // There is time only for a pass of a few milliseconds.
            (None, Err(_)) => {
                let pass = if quick.level < last.level { quick } else { last };
                Next { most_boxes: u64::MAX, certain: true, ..pass }
            }
        };
        let watch = self.watch(&pass);
        let (totals, wound_up) = alone(self.pass_of(&pass, &watch), Sink::Visitor(visitor), |walker, _| {
            (walker.tally.totals, walker.wound_up)
        });
        self.evaluations += totals.boxes;
        let summary = self.summarise(&totals, &pass);
        let stop = match (direct, self.monitor.alarm(self.monitor.seconds())) {
            (None, Err(stop)) if summary.boxes != planned.boxes => stop,
            (None, _) => planned.stop,
            (Some(_), _) => summary.stop,
        };
        Summary { stop: wound_up.filter(|_| totals.held > 0).unwrap_or(stop), ..summary }
    }

    /// Makes one pass. If it is completed, its tree replaces `tree`.
    fn pass(&mut self, next: &Next, tree: Option<&mut Nodes>) -> Result<Totals, Stop> {
        let watch = self.watch(next);
        let (totals, ended) = self.spread(self.pass_of(next, &watch), next, tree);
        self.evaluations += totals.boxes;
        ended.map(|()| totals)
    }

    #[cfg(not(feature = "std"))]
    fn spread(&self, pass: Pass<'_, N>, _: &Next, _: Option<&mut Nodes>) -> (Totals, Result<(), Stop>) {
        alone(pass, Sink::Nowhere, |walker, ended| (walker.tally.totals, ended))
    }

    #[cfg(feature = "std")]
    fn spread(&self, pass: Pass<'_, N>, next: &Next, tree: Option<&mut Nodes>) -> (Totals, Result<(), Stop>) {
        let threads = self.threads(next);
        let quota = tree.as_deref().map(|tree| Quota::new(self.free_bytes(tree), next.boxes / threads as f64, threads));
        let solo = || {
            let sink = quota.as_ref().map_or(Sink::Nowhere, |quota| Sink::Tree(Grower::new(quota)));
            alone(pass, sink, |walker, ended| match walker.sink {
                Sink::Tree(grower) => (walker.tally.totals, grower.finish(), ended),
                _ => (walker.tally.totals, Nodes::default(), ended),
            })
        };
        #[cfg(feature = "rayon")]
        let (totals, nodes, mut ended) =
            if threads > 1 { super::team::share(pass, quota.as_ref(), threads) } else { solo() };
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
    fn threads(&self, next: &Next) -> usize {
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
    fn watch(&self, next: &Next) -> Watch<'a> {
        let work = (self.evaluations, self.evaluations as f64 + next.boxes_to_come);
        Watch::new((!next.certain).then_some(self.monitor), next.most_boxes, work)
    }

    fn pass_of<'b>(&'b self, next: &Next, watch: &'b Watch<'b>) -> Pass<'b, N> {
        Pass { problem: self.problem, limit: next.limit, watch }
    }

    fn summarise(&self, totals: &Totals, pass: &Next) -> Summary {
        let Problem { ref knife, first_order, arguments, .. } = *self.problem;
        let (tolerance, has_resolution) = (self.settings.tolerance, self.settings.resolution.is_some());
        let summary = Summary::of(totals, tolerance, has_resolution);
        let cut_alike = pass.limit.gap.is_none() && totals.held > 0;
        let widths = cut_alike.then(|| knife.widths_after(pass.level)).flatten();
        let diagnosis = Diagnosis {
            widths_reached: widths.map(|widths| FirstSides::of(&widths)),
            uncut_side: knife.uncut_side(),
            has_tolerance: tolerance.is_some(),
            has_resolution,
            first_order,
            arguments,
            ..summary.diagnosis
        };
        Summary { diagnosis, ..summary }
    }
}

/// Makes a pass on this thread, and hands the walker and how it ended to `finish`.
fn alone<const N: usize, R>(
    pass: Pass<'_, N>,
    sink: Sink<'_, N>,
    finish: impl FnOnce(Walker<'_, '_, N>, Result<(), Stop>) -> R,
) -> R {
    with_buffer::<N, R>(|buffer| {
        let mut bench = Bench::EMPTY;
        let mut walker = Walker::new(pass, buffer, sink, true);
        let ended = walker.begin(&mut bench).and_then(|()| walker.walk(&mut bench, &|_| {}));
        finish(walker, ended)
    })
}
