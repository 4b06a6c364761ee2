//! The sorting of a judged batch: leaves are added to the totals, and the rest go on the stack to be cut.

use super::fill_batch::Cuttable;
use super::split_rule::SplitRule;
use super::stack::{Boxes, OptionalColumns, Stack};
use crate::bisect::totals::volume_sums::VolumeSums;
use crate::set::batch::{Column, Detail, Verdict, lanes, spread, vectors};
use crate::simd::{Job, Lanes};

/// The leaves of a batch.
#[derive(Clone, Copy)]
pub(crate) struct LeafMasks {
    pub(crate) inner: u64,
    pub(crate) outer: u64,
    pub(crate) boundary: u64,
}

pub(crate) struct Classify<'a, 'b, const N: usize> {
    pub(crate) boxes: &'a Boxes<N>,
    pub(crate) cuttable: Cuttable,
    pub(crate) live: u64,
    pub(crate) verdict: Verdict,
    /// Has the fraction of every undecided box that may stay whole, and scores if they pick the side to cut.
    pub(crate) detail: &'a Detail<N>,
    pub(crate) split_rule: &'a SplitRule<N>,
    /// A box that adds no more than this to the width of the total is not cut.
    pub(crate) negligible: Option<f64>,
    pub(crate) optional: OptionalColumns,
    pub(crate) stack: &'a mut Stack<'b, N>,
    pub(crate) sums: &'a mut VolumeSums<N>,
    /// If a tree is kept, gets 1 for an inner box, -p for a boundary box, and +0 for the rest.
    pub(crate) marks: &'a mut Column,
}

impl<const N: usize> Job for Classify<'_, '_, N> {
    type Output = LeafMasks;

    #[inline(always)]
    fn run<V: Lanes>(mut self) -> LeafMasks {
        let (Verdict { inside, outside }, cuttable) = (self.verdict, self.cuttable);
        let undecided = self.live & !(inside | outside);
        let (mut cut, mut promising) = (undecided & cuttable.in_this_pass, undecided & cuttable.at_all);
        if let Some(least) = self.negligible {
            let (mut small, mut exact) = (0, 0);
            for at in vectors::<V>(undecided) {
                let fraction = self.detail.fraction::<V>(at);
                let uncertainty = fraction.hi + fraction.neg_lo;
                small |= spread::<V>(V::le(uncertainty * self.boxes.volume.get(at), V::splat(least)), at);
                exact |= spread::<V>(V::eq(uncertainty, V::splat(0.0)), at);
            }
            (cut, promising) = (cut & !(small | exact), promising & !exact);
            self.sums.totals.too_deep += u64::from((promising & !small & !cuttable.in_this_pass).count_ones());
        }
        self.sums.totals.deferred += u64::from((promising & !cut).count_ones());
        let indivisible = undecided & cuttable.coarse & !cuttable.at_all;
        if indivisible != 0 {
            self.sums.note_indivisible(self.boxes, indivisible);
        }
        if cut.count_ones() as usize > self.stack.room() {
            (self.sums.totals.stack_full, cut) = (true, 0);
        }
        if cut != 0 {
            self.push::<V>(cut);
        }
        let boundary = undecided & !cut;
        if inside | boundary != 0 {
            self.sums.add::<V>(self.boxes, self.detail, inside, boundary);
        }
        if self.optional.node {
            for at in (0..self.boxes.count).step_by(V::WIDTH) {
                let mark = V::select(lanes::<V>(inside, at), V::splat(1.0), V::splat(0.0));
                self.marks.set(at, V::select(lanes::<V>(boundary, at), -self.detail.probability.get::<V>(at), mark));
            }
        }
        LeafMasks { inner: inside, outer: outside, boundary }
    }
}

impl<const N: usize> Classify<'_, '_, N> {
    #[inline(always)]
    fn push<V: Lanes>(&mut self, cut: u64) {
        let Self { boxes, detail, optional, .. } = *self;
        let (words, stride, mut top) = (&mut *self.stack.words, self.stack.stride, self.stack.top);
        for at in vectors::<V>(cut) {
            let (bits, (lo, hi)) = (V::bits(lanes::<V>(cut, at)), boxes.ends::<V>(at));
            macro_rules! push {
                ($column:expr, $vector:expr) => {
                    V::store(V::compress($vector, bits), &mut words[$column * stride + top..])
                };
            }
            for i in 0..N {
                push!(i, lo[i]);
                push!(Stack::<N>::HI + i, hi[i]);
            }
            if optional.depth {
                push!(Stack::<N>::DEPTH, boxes.depth.get(at));
            }
            if optional.node {
                push!(Stack::<N>::NODE, boxes.node.get(at));
            }
            if optional.memory {
                push!(Stack::<N>::MEMORY, boxes.batch.memory.get(at));
            }
            if optional.side {
                push!(Stack::<N>::SIDE, self.split_rule.choose(&lo, &hi, Some((detail, at))));
            }
            top += bits.count_ones() as usize;
        }
        self.stack.top = top;
    }
}
