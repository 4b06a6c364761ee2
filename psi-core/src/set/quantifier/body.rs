//! The set under a quantifier, and the batch in which cells are put to it.

use super::Side;
use crate::set::Judge;
use crate::set::batch::{Batch, Detail, Query, Verdict};
use crate::set::equations::{Boxes, Linearisation, System};
use crate::set::method::WithGradients;
use crate::set::relaxed_intersection::complement;
use crate::set::tape_test::TapeTest;

/// A set behind indirect calls, so that the search is compiled once for each dimension.
///
/// It is judged with gradients in every form. Near the best y, the natural form would need cells as narrow as the box
/// of x, and ever more of them; with gradients a few do, as wide as the root of that.
pub(super) trait Erased<const M: usize> {
    fn judge_cells(&self, batch: &mut Batch<M>, query: &Query, detail: &mut Detail<M>) -> Verdict;
    fn count_systems(&self, negated: bool) -> usize;
    fn linearise_cells(&self, system: System, boxes: &mut Boxes<'_, M>, sum: &mut Linearisation<M>);
}

impl<S: Judge<M>, const M: usize> Erased<M> for S {
    fn judge_cells(&self, batch: &mut Batch<M>, query: &Query, detail: &mut Detail<M>) -> Verdict {
        self.judge::<WithGradients>(batch, query, detail)
    }

    fn count_systems(&self, negated: bool) -> usize {
        self.systems(negated)
    }

    fn linearise_cells(&self, system: System, boxes: &mut Boxes<'_, M>, sum: &mut Linearisation<M>) {
        self.linearise(system, boxes, sum);
    }
}

/// A body whose cells are judged on its tape.
pub(super) struct OnTape<'a, const M: usize> {
    pub(super) set: &'a (dyn Erased<M> + Sync),
    pub(super) test: &'a TapeTest<'a>,
}

impl<const M: usize> Erased<M> for OnTape<'_, M> {
    fn judge_cells(&self, batch: &mut Batch<M>, query: &Query, detail: &mut Detail<M>) -> Verdict {
        let set = self.set;
        self.test.judge(&|batch, query, detail| set.judge_cells(batch, query, detail), batch, query, detail)
    }

    fn count_systems(&self, negated: bool) -> usize {
        self.set.count_systems(negated)
    }

    fn linearise_cells(&self, system: System, boxes: &mut Boxes<'_, M>, sum: &mut Linearisation<M>) {
        self.set.linearise_cells(system, boxes, sum);
    }
}

/// A quantifier within another may judge this many times fewer cells for each box, since the two budgets multiply.
const NESTED_SHARE: u32 = 8;
const LEAST_CELLS: u32 = 16;

pub(super) struct Body<'a, const M: usize> {
    set: &'a dyn Erased<M>,
    negated: bool,
    /// The number of free unknowns.
    pub(super) free: usize,
    /// One side for each quantified unknown.
    pub(super) domain: &'a [Side],
    pub(super) batch: Batch<M>,
    pub(super) detail: Detail<M>,
    /// It asks about no box, for no detail, and grants no memory.
    plain: Query,
}

impl<'a, const M: usize> Body<'a, M> {
    /// `units` are those of the free unknowns, and `query` is what the quantifier was asked.
    pub(super) fn new(set: &'a dyn Erased<M>, negated: bool, units: &[f64], domain: &'a [Side], query: &Query) -> Self {
        let cells = (query.cells / NESTED_SHARE).max(LEAST_CELLS);
        let plain = Query { cells, records_bodies: query.records_bodies, ..Query::plain(query.instructions, 0) };
        let mut body =
            Self { set, negated, free: units.len(), domain, batch: Batch::EMPTY, detail: Detail::EMPTY, plain };
        body.batch.set_units(units.iter().copied().chain(domain.iter().map(|side| side.hi + side.neg_lo)));
        body
    }

    pub(super) fn systems(&self) -> usize {
        self.set.count_systems(self.negated)
    }

    #[inline]
    pub(super) fn load(&mut self, at: usize, sides: &[Side; M]) {
        for (i, side) in sides.iter().enumerate() {
            (self.batch.lo[i].0[at], self.batch.hi[i].0[at]) = (side.lo(), side.hi);
        }
    }

    /// Judges the `live` boxes. The memory of each must be that of a box that holds it, or zero.
    pub(super) fn judge(&mut self, live: u64, leaves: u64, scores: bool) -> Verdict {
        if scores {
            self.detail.clear_scores();
        }
        let query = &Query { live, leaves, scores, memory: (0, u64::BITS), ..self.plain };
        let verdict = self.set.judge_cells(&mut self.batch, query, &mut self.detail).only(live);
        if self.negated { complement(verdict, query, &mut self.detail) } else { verdict }
    }

    /// Encloses the equations of one system on the `live` boxes.
    pub(super) fn linearise(&mut self, index: usize, live: u64, is_rest_wanted: bool, sum: &mut Linearisation<M>) {
        sum.restart(live, is_rest_wanted);
        let query = &Query { live, ..self.plain };
        let mut boxes = Boxes { batch: &mut self.batch, query, detail: &mut self.detail };
        self.set.linearise_cells(System { negated: self.negated, index }, &mut boxes, sum);
    }
}
