//! One pass, as one thread sees it.

use super::cut::Knife;
#[cfg(feature = "std")]
use super::nodes::Grower;
use super::settle::{Fate, Settle};
use super::stack::{Boxes, Extras, Stack};
use super::summary::Stop;
use super::take::{Bisect, Gather, Gauge, Shape};
use super::tally::Tally;
use super::watch::{Pulse, Watch};
use crate::function::Argument;
use crate::interval::Interval;
use crate::set::batch::{Ask, Batch, Column, Detail, Verdict, first};
use crate::simd::Level;

/// A set and a method, behind one indirect call for each batch. So the walk is compiled once for each
/// dimension, and the function once for each instruction set.
pub(super) type Judge<'a, const N: usize> = &'a (dyn Fn(&mut Batch<N>, &Ask, &mut Detail<N>) -> Verdict + Sync);

/// Is shown the leaves of each batch.
pub(super) type Visitor<'a, const N: usize> = &'a mut dyn FnMut(&Boxes<N>, &Detail<N>, Fate);

/// What every pass of a run shares.
pub(super) struct Problem<'a, const N: usize> {
    pub(super) search: [Interval; N],
    pub(super) knife: Knife<N>,
    pub(super) level: Level,
    pub(super) screen: Judge<'a, N>,
    /// The second look, at boxes that the screen leaves undecided.
    pub(super) examine: Option<Judge<'a, N>>,
    /// All of those get it, not just the ones that will not be cut.
    pub(super) examine_all: bool,
    /// The second look picks the side to cut.
    pub(super) scores: bool,
    /// Whether the screen leaves undecided just what the natural form of the set does.
    pub(super) screened: bool,
    /// The number of functions in the set.
    pub(super) functions: u64,
    /// The width of the total that the passes aim for. Zero asks for the least that the limits allow.
    pub(super) tolerance: Option<f64>,
    /// The form uses no gradients, although `Auto` would.
    pub(super) first_order: bool,
    /// The names of the sides.
    pub(super) arguments: &'static [Argument],
}

/// How far a pass goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Limit {
    /// A box this deep is not cut.
    pub(super) depth: u32,
    /// Nor is one that adds no more than this to the width of the total.
    pub(super) gap: Option<f64>,
}

/// One pass.
#[derive(Clone, Copy)]
pub(super) struct Pass<'a, const N: usize> {
    pub(super) problem: &'a Problem<'a, N>,
    pub(super) limit: Limit,
    pub(super) watch: &'a Watch<'a>,
}

/// Where the leaves go.
pub(super) enum Sink<'a, const N: usize> {
    Nowhere,
    /// What it has seen cannot be taken back, so such a pass is wound up rather than abandoned.
    Visitor(Visitor<'a, N>),
    #[cfg(feature = "std")]
    Tree(Grower<'a>),
}

/// The room that a thread works in. It is large in many dimensions, and without optimisation each move
/// would take that much more of the stack, so it is only ever borrowed.
pub(super) struct Bench<const N: usize> {
    screened: Boxes<N>,
    examined: Boxes<N>,
    detail: Detail<N>,
}

impl<const N: usize> Bench<N> {
    pub(super) const EMPTY: Self = Self { screened: Boxes::EMPTY, examined: Boxes::EMPTY, detail: Detail::EMPTY };
}

pub(super) struct Walker<'a, 'b, const N: usize> {
    pass: Pass<'a, N>,
    pub(super) stack: Stack<'a, N>,
    pub(super) tally: Tally<N>,
    pub(super) sink: Sink<'b, N>,
    /// Why the pass was wound up early.
    pub(super) wound_up: Option<Stop>,
    /// The sides that a batch was cut across, and later the marks of its leaves.
    scratch: Column,
    extras: Extras,
    pulse: Pulse,
}

impl<'a, 'b, const N: usize> Walker<'a, 'b, N> {
    /// Only the walker on the calling thread `reports` progress.
    pub(super) fn new(pass: Pass<'a, N>, buffer: &'a mut [f64], sink: Sink<'b, N>, reports: bool) -> Self {
        let extras = Extras {
            depth: pass.limit.depth != u32::MAX || matches!(sink, Sink::Visitor(_)),
            node: !matches!(sink, Sink::Nowhere | Sink::Visitor(_)),
            memory: pass.problem.functions > 1,
            side: pass.problem.scores && pass.problem.examine.is_some(),
        };
        Self {
            pass,
            stack: Stack::new(buffer),
            tally: Tally::new(&pass.problem.search, pass.problem.examine.is_some()),
            sink,
            wound_up: None,
            scratch: Column::filled(0.0),
            extras,
            pulse: Pulse::new(reports),
        }
    }

    /// Judges the search box.
    pub(super) fn begin(&mut self, bench: &mut Bench<N>) -> Result<(), Stop> {
        let root = &mut bench.examined;
        for (i, side) in self.pass.problem.search.iter().enumerate() {
            (root.batch.lo[i].0[0], root.batch.hi[i].0[0]) = (side.lo(), side.hi());
        }
        (root.depth.0[0], root.node.0[0], root.batch.memory.0[0]) = (0.0, 0.0, 0.0);
        #[cfg(feature = "std")]
        if let Sink::Tree(grower) = &mut self.sink {
            grower.reserve()?;
        }
        let shape =
            self.own_level().run(Gather { from: root, chosen: 1, to: &mut bench.screened, gauge: self.gauge() });
        self.judge(bench, shape);
        Ok(())
    }

    /// Empties the stack. `offer` is called often while there is a part that another thread could take.
    pub(super) fn walk(&mut self, bench: &mut Bench<N>, offer: &dyn Fn(&mut Stack<'a, N>)) -> Result<(), Stop> {
        // The number of boxes between fences: some tens of microseconds of work.
        let stint = (16_384 / self.pass.problem.functions.max(1) as usize).max(512);
        let mut done = 0;
        loop {
            let count = self.stack.pop();
            if count == 0 {
                self.tally.flush();
                done = 0;
                if self.stack.unfence() {
                    continue;
                }
                return Ok(());
            }
            let shape = self.bisect(&mut bench.screened, count)?;
            self.judge(bench, shape);
            done += 2 * count;
            if done >= stint {
                self.tally.flush();
                self.stack.fence();
                done = 0;
            }
            if self.stack.has_fence() {
                offer(&mut self.stack);
            }
            self.heed()?;
        }
    }

    /// Acts on the run's limits.
    fn heed(&mut self) -> Result<(), Stop> {
        let (watch, boxes) = (self.pass.watch, self.tally.totals.boxes);
        if !matches!(self.sink, Sink::Visitor(_)) {
            return watch.check(&mut self.pulse, boxes);
        }
        // Winding up judges the halves of each waiting box, and the next batch may leave 64 more waiting.
        let committed = boxes + 2 * (self.stack.top + crate::set::batch::BATCH) as u64;
        if let (None, Err(stop)) = (self.wound_up, watch.check(&mut self.pulse, committed)) {
            (self.wound_up, self.pass.limit.depth) = (Some(stop), 0);
        }
        Ok(())
    }

    /// Makes a batch of the halves of the `count` boxes that were just popped.
    fn bisect(&mut self, halves: &mut Boxes<N>, count: usize) -> Result<Shape, Stop> {
        let node = match &mut self.sink {
            #[cfg(feature = "std")]
            Sink::Tree(grower) => grower.reserve()?,
            _ => 0,
        };
        let (level, gauge) = (self.own_level(), self.gauge());
        let shape = level.run(Bisect { stack: &self.stack, count, halves, gauge, node, sides: &mut self.scratch });
        #[cfg(feature = "std")]
        if let Sink::Tree(grower) = &mut self.sink {
            let parents = &self.stack.words[Stack::<N>::NODE * self.stack.stride + self.stack.top..][..count];
            grower.link(parents, &self.scratch.0, node);
        }
        Ok(shape)
    }

    fn judge(&mut self, Bench { screened, examined, detail }: &mut Bench<N>, shape: Shape) {
        let (Pass { problem, limit, .. }, count) = (self.pass, screened.count);
        self.tally.totals.boxes += count as u64;
        // Any box may stay whole if its gap decides, or if the stack has no room for all.
        let any_may_stay = limit.gap.is_some() || self.stack.room() < count;
        let leaves = |shape: Shape| if any_may_stay { u64::MAX } else { !shape.open };
        let (live, memory) = (first(count), (0, if self.extras.memory { u64::BITS } else { 0 }));
        let ask = &Ask { level: problem.level, live, leaves: 0, scores: false, screened: false, packed: false, memory };
        let Some(examine) = problem.examine else {
            let ask = &Ask { leaves: live & leaves(shape), ..*ask };
            let verdict = (problem.screen)(&mut screened.batch, ask, detail);
            return self.settle(screened, detail, shape, live, verdict, true);
        };

        let verdict = (problem.screen)(&mut screened.batch, ask, detail);
        let later = live & !verdict.decided() & if problem.examine_all { u64::MAX } else { leaves(shape) };
        self.settle(screened, detail, shape, live & !later, verdict, true);
        if later == 0 {
            return;
        }
        let shape = self.own_level().run(Gather { from: screened, chosen: later, to: examined, gauge: self.gauge() });
        let live = first(examined.count);
        let scores = problem.scores && live & shape.open != 0;
        if scores {
            detail.scores.fill(Column::filled(0.0));
            (detail.leading, detail.blind) = ([0; N], 0);
        }
        let ask = &Ask { live, leaves: live & leaves(shape), scores, screened: problem.screened, ..*ask };
        let verdict = examine(&mut examined.batch, ask, detail);
        self.settle(examined, detail, shape, live, verdict, false);
    }

    /// The instruction set for the bisector's own work.
    fn own_level(&self) -> Level {
        if self.pass.problem.knife.unbounded { Level::PORTABLE } else { self.pass.problem.level }
    }

    fn gauge(&self) -> Gauge<'a, N> {
        Gauge { knife: &self.pass.problem.knife, extras: self.extras, depth: self.pass.limit.depth }
    }

    /// `new` boxes are not in the tree yet.
    #[cfg_attr(not(feature = "std"), allow(unused_variables))]
    fn settle(&mut self, boxes: &Boxes<N>, detail: &Detail<N>, shape: Shape, live: u64, verdict: Verdict, new: bool) {
        let fate = self.own_level().run(Settle {
            boxes,
            shape,
            live,
            verdict,
            detail,
            knife: &self.pass.problem.knife,
            gap: self.pass.limit.gap,
            extras: self.extras,
            stack: &mut self.stack,
            tally: &mut self.tally,
            marks: &mut self.scratch,
        });
        match &mut self.sink {
            Sink::Nowhere => {}
            Sink::Visitor(visit) => visit(boxes, detail, fate),
            #[cfg(feature = "std")]
            Sink::Tree(grower) if new => grower.append(&self.scratch.0[..boxes.count]),
            #[cfg(feature = "std")]
            Sink::Tree(grower) => grower.amend(&boxes.node.0[..boxes.count], &self.scratch.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bisect::{Split, Summary};
    use crate::simd::Portable;

    /// No budget of boxes lets a run fill the real stack, so this one has room for 8.
    #[test]
    fn a_full_stack_leaves_boundary_boxes() {
        let search = [Interval::new(0.0, 3.0); 2];
        let undecided = |_: &mut Batch<2>, ask: &Ask, detail: &mut Detail<2>| {
            for at in crate::set::batch::each(ask.leaves) {
                detail.set_share(at, crate::interval::Bounds::<Portable>::splat(0.0, 1.0));
            }
            Verdict::default()
        };
        for level in Level::all() {
            let problem = Problem {
                search,
                knife: Knife::new(&search, [0.0; 2], Split::Widest, u64::MAX),
                level,
                screen: &undecided,
                examine: None,
                examine_all: false,
                scores: false,
                screened: false,
                functions: 1,
                tolerance: None,
                first_order: false,
                arguments: &[],
            };
            let watch = Watch::new(None, u64::MAX, (0, 1.0));
            let pass = Pass { problem: &problem, limit: Limit { depth: 17, gap: None }, watch: &watch };
            let (mut buffer, mut bench) = ([0.0; 8 * 16], Bench::EMPTY);
            let mut walker = Walker::new(pass, &mut buffer, Sink::Nowhere, true);
            walker.begin(&mut bench).and_then(|()| walker.walk(&mut bench, &|_| {})).unwrap();
            let summary = Summary::of(&walker.tally.totals, None, true);
            assert_eq!(summary.stop(), Stop::Stack);
            assert!(summary.volume().lo() <= 0.0 && (9.0..9.000_001).contains(&summary.volume().hi()));
            assert_eq!(2 * summary.boundary_boxes() - 1, summary.boxes());
        }
    }
}
