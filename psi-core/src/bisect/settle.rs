//! The sorting of a judged batch: leaves are tallied, and the rest go on the stack to be cut.

use super::cut::Knife;
use super::stack::{Boxes, Extras, Stack};
use super::take::Shape;
use super::tally::Tally;
use crate::set::batch::{Column, Detail, Verdict, lanes, spread, vectors};
use crate::simd::{Job, Lanes};

/// The leaves of a batch.
#[derive(Clone, Copy)]
pub(crate) struct Fate {
    pub(super) inner: u64,
    pub(super) outer: u64,
    pub(super) boundary: u64,
}

pub(super) struct Settle<'a, 'b, const N: usize> {
    pub(super) boxes: &'a Boxes<N>,
    pub(super) shape: Shape,
    pub(super) live: u64,
    pub(super) verdict: Verdict,
    /// Has the share of every undecided box that may stay whole, and scores if sides are stacked.
    pub(super) detail: &'a Detail<N>,
    pub(super) knife: &'a Knife<N>,
    /// A box that adds no more than this to the width of the total is not cut.
    pub(super) gap: Option<f64>,
    pub(super) extras: Extras,
    pub(super) stack: &'a mut Stack<'b, N>,
    pub(super) tally: &'a mut Tally<N>,
    /// If a tree is kept, gets 1 for an inner box, -p for a boundary box, and +0 for the rest.
    pub(super) marks: &'a mut Column,
}

impl<const N: usize> Job for Settle<'_, '_, N> {
    type Output = Fate;

    #[inline(always)]
    fn run<V: Lanes>(mut self) -> Fate {
        let (Verdict { inside, outside }, shape) = (self.verdict, self.shape);
        let undecided = self.live & !(inside | outside);
        let (mut cut, mut promising) = (undecided & shape.open, undecided & shape.wide);
        if let Some(least) = self.gap {
            let (mut small, mut exact) = (0, 0);
            for at in vectors::<V>(undecided) {
                let share = self.detail.share::<V>(at);
                let doubt = share.hi + share.neg_lo;
                small |= spread::<V>(V::le(doubt * self.boxes.volume.get(at), V::splat(least)), at);
                exact |= spread::<V>(V::eq(doubt, V::splat(0.0)), at);
            }
            (cut, promising) = (cut & !(small | exact), promising & !exact);
            self.tally.totals.too_deep += u64::from((promising & !small & !shape.open).count_ones());
        }
        self.tally.totals.held += u64::from((promising & !cut).count_ones());
        let stuck = undecided & shape.coarse & !shape.wide;
        if stuck != 0 {
            self.tally.note_stuck(self.boxes, stuck);
        }
        if cut.count_ones() as usize > self.stack.room() {
            (self.tally.totals.cramped, cut) = (true, 0);
        }
        if cut != 0 {
            self.push::<V>(cut);
        }
        let boundary = undecided & !cut;
        if inside | boundary != 0 {
            self.tally.add::<V>(self.boxes, self.detail, inside, boundary);
        }
        if self.extras.node {
            for at in (0..self.boxes.count).step_by(V::WIDTH) {
                let mark = V::select(lanes::<V>(inside, at), V::splat(1.0), V::splat(0.0));
                self.marks.set(at, V::select(lanes::<V>(boundary, at), -self.detail.probability.get::<V>(at), mark));
            }
        }
        Fate { inner: inside, outer: outside, boundary }
    }
}

impl<const N: usize> Settle<'_, '_, N> {
    #[inline(always)]
    fn push<V: Lanes>(&mut self, cut: u64) {
        let Self { boxes, detail, extras, .. } = *self;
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
            if extras.depth {
                push!(Stack::<N>::DEPTH, boxes.depth.get(at));
            }
            if extras.node {
                push!(Stack::<N>::NODE, boxes.node.get(at));
            }
            if extras.memory {
                push!(Stack::<N>::MEMORY, boxes.batch.memory.get(at));
            }
            if extras.side {
                push!(Stack::<N>::SIDE, self.knife.choose(&lo, &hi, Some((detail, at))));
            }
            top += bits.count_ones() as usize;
        }
        self.stack.top = top;
    }
}
