//! One pass, as one thread sees it.

use super::classify::{Classify, LeafMasks};
use super::fill_batch::{CutLimits, Cuttable, FillWithChosen, FillWithHalves};
use super::stack::{Boxes, OptionalColumns, Stack};
use crate::bisect::limits::pass_limits::{ClockCheck, PassLimits};
use crate::bisect::problem::Problem;
use crate::bisect::totals::summary::Stop;
use crate::bisect::totals::volume_sums::VolumeSums;
#[cfg(feature = "std")]
use crate::bisect::tree::nodes::TreeWriter;
use crate::set::batch::{Column, Detail, MOST_CELLS, Query, Verdict, first};
use crate::simd::InstructionSet;

/// A callback that is shown the leaves of each batch.
pub(crate) type Visitor<'a, const N: usize> = &'a mut dyn FnMut(&Boxes<N>, &Detail<N>, LeafMasks);

/// How far a pass goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Refinement {
    /// A box this deep is not cut.
    pub(crate) depth: u32,
    /// A box that adds no more than this to the width of the total is not cut.
    pub(crate) negligible: Option<f64>,
}

/// One pass.
#[derive(Clone, Copy)]
pub(crate) struct Pass<'a, const N: usize> {
    pub(crate) problem: &'a Problem<'a, N>,
    pub(crate) refinement: Refinement,
    pub(crate) limits: &'a PassLimits<'a>,
}

/// Where the leaves go.
pub(crate) enum Sink<'a, const N: usize> {
    Nowhere,
    /// A visitor cannot forget the leaves that it has seen, so such a pass is never abandoned. When a limit is
    /// met, it turns each waiting box into leaves at once.
    Visitor(Visitor<'a, N>),
    #[cfg(feature = "std")]
    Tree(TreeWriter<'a>),
}

/// The room that a thread works in. It is large in many dimensions, and without optimisation each move
/// would take that much more of the stack, so it is only ever borrowed.
pub(crate) struct Scratch<const N: usize> {
    tested: Boxes<N>,
    retested: Boxes<N>,
    detail: Detail<N>,
}

impl<const N: usize> Scratch<N> {
    pub(crate) const EMPTY: Self = Self { tested: Boxes::EMPTY, retested: Boxes::EMPTY, detail: Detail::EMPTY };

    fn set_units(&mut self, problem: &Problem<'_, N>) {
        for boxes in [&mut self.tested, &mut self.retested] {
            boxes.batch.set_units(problem.search.iter().map(|side| side.hi() - side.lo()));
        }
    }
}

pub(crate) struct Walker<'a, 'b, const N: usize> {
    pass: Pass<'a, N>,
    pub(crate) stack: Stack<'a, N>,
    pub(crate) sums: VolumeSums<N>,
    pub(crate) sink: Sink<'b, N>,
    /// The limit that cut a visitor's pass short.
    pub(crate) interrupted: Option<Stop>,
    /// The sides that a batch was cut across, and later the marks of its leaves.
    marks: Column,
    optional: OptionalColumns,
    clock: ClockCheck,
}

impl<'a, 'b, const N: usize> Walker<'a, 'b, N> {
    /// Only the walker on the calling thread `reports` progress.
    pub(crate) fn new(pass: Pass<'a, N>, buffer: &'a mut [f64], sink: Sink<'b, N>, reports: bool) -> Self {
        let optional = OptionalColumns {
            depth: pass.refinement.depth != u32::MAX || matches!(sink, Sink::Visitor(_)),
            node: !matches!(sink, Sink::Nowhere | Sink::Visitor(_)),
            memory: pass.problem.functions > 1,
            side: pass.problem.scores && pass.problem.second_test.is_some(),
        };
        Self {
            pass,
            stack: Stack::new(buffer),
            sums: VolumeSums::new(&pass.problem.search, pass.problem.second_test.is_some()),
            sink,
            interrupted: None,
            marks: Column::filled(0.0),
            optional,
            clock: ClockCheck::new(reports),
        }
    }

    /// Judges the search box.
    pub(crate) fn begin(&mut self, scratch: &mut Scratch<N>) -> Result<(), Stop> {
        scratch.set_units(self.pass.problem);
        let root = &mut scratch.retested;
        for (i, side) in self.pass.problem.search.iter().enumerate() {
            (root.batch.lo[i].0[0], root.batch.hi[i].0[0]) = (side.lo(), side.hi());
        }
        (root.depth.0[0], root.node.0[0], root.batch.memory.0[0]) = (0.0, 0.0, 0.0);
        #[cfg(feature = "std")]
        if let Sink::Tree(writer) = &mut self.sink {
            writer.reserve()?;
        }
        let cuttable = self.own_instructions().run(FillWithChosen {
            from: root,
            chosen: 1,
            to: &mut scratch.tested,
            cut_limits: self.cut_limits(),
        });
        self.judge(scratch, cuttable);
        Ok(())
    }

    /// Empties the stack. `offer` is called often while there is a part that another thread could take.
    pub(crate) fn walk(&mut self, scratch: &mut Scratch<N>, offer: &dyn Fn(&mut Stack<'a, N>)) -> Result<(), Stop> {
        // The number of boxes between fences: some tens of microseconds of work.
        let fence_period = (16_384 / self.pass.problem.functions.max(1) as usize).max(512);
        let mut done = 0;
        scratch.set_units(self.pass.problem);
        loop {
            let count = self.stack.pop();
            if count == 0 {
                self.sums.flush();
                done = 0;
                if self.stack.unfence() {
                    continue;
                }
                return Ok(());
            }
            let cuttable = self.bisect(&mut scratch.tested, count)?;
            self.judge(scratch, cuttable);
            done += 2 * count;
            if done >= fence_period {
                self.sums.flush();
                self.stack.fence();
                done = 0;
            }
            if self.stack.has_fence() {
                offer(&mut self.stack);
            }
            self.check_limits()?;
        }
    }

    /// Acts on the run's limits.
    fn check_limits(&mut self) -> Result<(), Stop> {
        let (limits, boxes) = (self.pass.limits, self.sums.totals.boxes);
        if !matches!(self.sink, Sink::Visitor(_)) {
            return limits.check(&mut self.clock, boxes);
        }
        // Ending early still judges the halves of each waiting box, and the next batch may leave 64 more waiting.
        let committed = boxes + 2 * (self.stack.top + crate::set::batch::BATCH) as u64;
        if let (None, Err(stop)) = (self.interrupted, limits.check(&mut self.clock, committed)) {
            (self.interrupted, self.pass.refinement.depth) = (Some(stop), 0);
        }
        Ok(())
    }

    /// Makes a batch of the halves of the `count` boxes that were just popped.
    fn bisect(&mut self, halves: &mut Boxes<N>, count: usize) -> Result<Cuttable, Stop> {
        let node = match &mut self.sink {
            #[cfg(feature = "std")]
            Sink::Tree(writer) => writer.reserve()?,
            _ => 0,
        };
        let (instructions, cut_limits) = (self.own_instructions(), self.cut_limits());
        let cuttable = instructions.run(FillWithHalves {
            stack: &self.stack,
            count,
            halves,
            cut_limits,
            node,
            sides: &mut self.marks,
        });
        #[cfg(feature = "std")]
        if let Sink::Tree(writer) = &mut self.sink {
            let parents = &self.stack.words[Stack::<N>::NODE * self.stack.stride + self.stack.top..][..count];
            writer.link(parents, &self.marks.0, node);
        }
        Ok(cuttable)
    }

    /// Gives a batch the first test, and the second where that is due, and sorts its boxes after each.
    fn judge(&mut self, Scratch { tested, retested, detail }: &mut Scratch<N>, cuttable: Cuttable) {
        let (Pass { problem, refinement, .. }, count) = (self.pass, tested.count);
        self.sums.totals.boxes += count as u64;
        // A leaf needs a probability and a volume fraction. Any box may become one if it can prove negligible,
        // or if the stack has no room for the whole batch.
        let any_may_stay = refinement.negligible.is_some() || self.stack.room() < count;
        let leaves = |cuttable: Cuttable| if any_may_stay { u64::MAX } else { !cuttable.in_this_pass };
        let (live, memory) = (first(count), (0, if self.optional.memory { u64::BITS } else { 0 }));
        let query =
            &Query { memory, records_bodies: problem.records_bodies, ..Query::plain(problem.instructions, live) };
        let Some(second_test) = problem.second_test else {
            let query = &Query { leaves: live & leaves(cuttable), ..*query };
            let verdict = (problem.first_test)(&mut tested.batch, query, detail);
            return self.classify(tested, detail, cuttable, live, verdict, true);
        };

        let cells = if problem.retest_all { 0 } else { MOST_CELLS };
        let verdict = (problem.first_test)(&mut tested.batch, &Query { cells, ..*query }, detail);
        let later = live & !verdict.decided() & if problem.retest_all { u64::MAX } else { leaves(cuttable) };
        self.classify(tested, detail, cuttable, live & !later, verdict, true);
        if later == 0 {
            return;
        }
        let cuttable = self.own_instructions().run(FillWithChosen {
            from: tested,
            chosen: later,
            to: retested,
            cut_limits: self.cut_limits(),
        });
        let live = first(retested.count);
        let scores = problem.scores && live & cuttable.in_this_pass != 0;
        if scores {
            detail.clear_scores();
        }
        let query = &Query {
            live,
            leaves: live & leaves(cuttable),
            scores,
            natural_undecided: problem.natural_undecided,
            ..*query
        };
        let verdict = second_test(&mut retested.batch, query, detail);
        self.classify(retested, detail, cuttable, live, verdict, false);
    }

    /// The instruction set for the bisector's own work.
    fn own_instructions(&self) -> InstructionSet {
        if self.pass.problem.split_rule.unbounded { InstructionSet::PORTABLE } else { self.pass.problem.instructions }
    }

    fn cut_limits(&self) -> CutLimits<'a, N> {
        CutLimits {
            split_rule: &self.pass.problem.split_rule,
            optional: self.optional,
            depth: self.pass.refinement.depth,
        }
    }

    /// Sorts a judged batch, and hands its leaves to the sink. The boxes are `new` to the tree after their first test.
    #[cfg_attr(not(feature = "std"), allow(unused_variables))]
    fn classify(
        &mut self,
        boxes: &Boxes<N>,
        detail: &Detail<N>,
        cuttable: Cuttable,
        live: u64,
        verdict: Verdict,
        new: bool,
    ) {
        let leaf_masks = self.own_instructions().run(Classify {
            boxes,
            cuttable,
            live,
            verdict,
            detail,
            split_rule: &self.pass.problem.split_rule,
            negligible: self.pass.refinement.negligible,
            optional: self.optional,
            stack: &mut self.stack,
            sums: &mut self.sums,
            marks: &mut self.marks,
        });
        match &mut self.sink {
            Sink::Nowhere => {}
            Sink::Visitor(visit) => visit(boxes, detail, leaf_masks),
            #[cfg(feature = "std")]
            Sink::Tree(writer) if new => writer.append(&self.marks.0[..boxes.count]),
            #[cfg(feature = "std")]
            Sink::Tree(writer) => writer.amend(&boxes.node.0[..boxes.count], &self.marks.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bisect::walking::split_rule::SplitRule;
    use crate::bisect::{Split, Summary};
    use crate::interval::Interval;
    use crate::set::batch::Batch;
    use crate::simd::Portable;

    /// No budget of boxes lets a run fill the real stack, so this one has room for 8.
    #[test]
    fn a_full_stack_leaves_boundary_boxes() {
        let search = [Interval::new(0.0, 3.0); 2];
        let undecided = |_: &mut Batch<2>, query: &Query, detail: &mut Detail<2>| {
            for at in crate::set::batch::each(query.leaves) {
                detail.set_fraction(at, crate::enclosure::Bounds::<Portable>::splat(0.0, 1.0));
            }
            Verdict::default()
        };
        for instructions in InstructionSet::all() {
            let problem = Problem {
                search,
                split_rule: SplitRule::new(&search, [0.0; 2], Split::Widest, u64::MAX),
                instructions,
                first_test: &undecided,
                second_test: None,
                retest_all: false,
                scores: false,
                natural_undecided: false,
                functions: 1,
                tolerance: None,
                first_order: false,
                blows_up: false,
                records_bodies: false,
                arguments: &[],
            };
            let limits = PassLimits::new(None, u64::MAX, (0, 1.0));
            let pass =
                Pass { problem: &problem, refinement: Refinement { depth: 17, negligible: None }, limits: &limits };
            let (mut buffer, mut scratch) = ([0.0; 8 * 16], Scratch::EMPTY);
            let mut walker = Walker::new(pass, &mut buffer, Sink::Nowhere, true);
            walker.begin(&mut scratch).and_then(|()| walker.walk(&mut scratch, &|_| {})).unwrap();
            let summary = Summary::of(&walker.sums.totals, None, true);
            assert_eq!(summary.stop(), Stop::Stack);
            assert!(summary.volume().lo() <= 0.0 && (9.0..9.000_001).contains(&summary.volume().hi()));
            assert_eq!(2 * summary.boundary_boxes() - 1, summary.boxes());
        }
    }
}
