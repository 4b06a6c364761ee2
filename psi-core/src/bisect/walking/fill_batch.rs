//! The making of a batch: from the halves of waiting boxes, or from some boxes of another batch.

use super::split_rule::SplitRule;
use super::stack::{Boxes, OptionalColumns, Stack};
use crate::set::batch::{BATCH, Column, first, lanes, spread, vectors};
use crate::simd::{Job, Lanes, MAX_WIDTH};

/// Which boxes of a batch may be cut, going by their sides and depths.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cuttable {
    /// Some side is not narrower than the resolution.
    pub(crate) coarse: u64,
    /// Some side may be cut.
    pub(crate) at_all: u64,
    /// Some side may be cut, and the pass goes deeper.
    pub(crate) in_this_pass: u64,
}

/// What decides the [`Cuttable`] of a batch.
#[derive(Clone, Copy)]
pub(crate) struct CutLimits<'a, const N: usize> {
    pub(crate) split_rule: &'a SplitRule<N>,
    pub(crate) optional: OptionalColumns,
    /// A box this deep is not cut.
    pub(crate) depth: u32,
}

impl<const N: usize> CutLimits<'_, N> {
    /// Stores a vector of boxes with their volumes, and gives those that are coarse.
    #[inline(always)]
    fn put<V: Lanes>(&self, boxes: &mut Boxes<N>, at: usize, lo: &[V; N], hi: &[V; N]) -> u64 {
        let (mut volume, mut coarse) = (V::splat(1.0), V::NO);
        for i in 0..N {
            boxes.batch.lo[i].set(at, lo[i]);
            boxes.batch.hi[i].set(at, hi[i]);
            let width = hi[i] - lo[i];
            volume = if i == 0 { width } else { volume * width };
            coarse = coarse | V::le(V::splat(self.split_rule.resolution[i]), width);
        }
        boxes.volume.set(at, volume);
        spread::<V>(coarse, 0)
    }

    /// Completes a batch whose boxes have been [`put`](Self::put).
    #[inline(always)]
    fn finish<V: Lanes>(&self, boxes: &mut Boxes<N>, coarse: u64) -> Cuttable {
        let count = boxes.count;
        if !count.is_multiple_of(V::WIDTH) {
            // Idle lanes repeat the first box. What lay there before differs between threads, and a
            // function may take a different route, with different rounding, for the sake of any lane.
            let (at, live) = (count - count % V::WIDTH, V::from_bits((1 << (count % V::WIDTH)) - 1));
            for column in boxes.batch.lo.iter_mut().chain(&mut boxes.batch.hi).chain([&mut boxes.volume]) {
                column.set(at, V::select(live, column.get(at), V::splat(column.0[0])));
            }
        }
        if V::WIDTH == 1 && self.split_rule.unbounded {
            // These boxes are cut one at a time, but judged in vectors.
            for column in boxes.batch.lo.iter_mut().chain(&mut boxes.batch.hi).chain([&mut boxes.volume]) {
                let first = column.0[0];
                column.0[count..count.next_multiple_of(MAX_WIDTH)].fill(first);
            }
        }
        let (mut at_all, mut deep) = (coarse, 0);
        if self.split_rule.fine {
            at_all = 0;
            for at in vectors::<V>(first(count)) {
                let (lo, hi) = boxes.ends::<V>(at);
                for i in 0..N {
                    at_all |= spread::<V>(self.split_rule.candidate(&lo, &hi, i).allowed, at);
                }
            }
        }
        if self.depth != u32::MAX {
            for at in vectors::<V>(first(count)) {
                deep |= spread::<V>(V::le(V::splat(f64::from(self.depth)), boxes.depth.get(at)), at);
            }
        }
        Cuttable { coarse, at_all, in_this_pass: at_all & !deep }
    }
}

/// Cuts the `count` boxes that were just popped. The lower halves come first in the batch, in order,
/// and then the upper ones.
pub(crate) struct FillWithHalves<'a, 'b, const N: usize> {
    pub(crate) stack: &'a Stack<'b, N>,
    pub(crate) count: usize,
    pub(crate) halves: &'a mut Boxes<N>,
    pub(crate) cut_limits: CutLimits<'a, N>,
    /// The node of the first half, if a tree is kept.
    pub(crate) node: usize,
    /// Gets the side that each box was cut across, if a tree is kept.
    pub(crate) sides: &'a mut Column,
}

impl<const N: usize> Job for FillWithHalves<'_, '_, N> {
    type Output = Cuttable;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Cuttable {
        let Self { stack, count, halves, cut_limits, node, sides } = self;
        let (split_rule, optional, count) = (*cut_limits.split_rule, cut_limits.optional, count.min(BATCH / 2));
        let cut_limits = CutLimits { split_rule: &split_rule, ..cut_limits };
        let mut coarse = [0; 2];
        // Backwards, so that the upper halves overwrite the overhang of the last lower ones.
        for at in (0..count.div_ceil(V::WIDTH)).rev().map(|vector| vector * V::WIDTH) {
            let (mut lo, mut hi) = ([V::splat(0.0); N], [V::splat(0.0); N]);
            for i in 0..N {
                (lo[i], hi[i]) = (stack.popped(i, at), stack.popped(Stack::<N>::HI + i, at));
            }
            let side =
                if optional.side { stack.popped(Stack::<N>::SIDE, at) } else { split_rule.choose(&lo, &hi, None) };
            let (mut lower_hi, mut upper_lo) = (hi, lo);
            for i in 0..N {
                let (here, point) = (V::eq(side, V::splat(i as f64)), split_rule.point(lo[i], hi[i]));
                (lower_hi[i], upper_lo[i]) = (V::select(here, point, hi[i]), V::select(here, point, lo[i]));
            }
            coarse[0] |= cut_limits.put(halves, at, &lo, &lower_hi) << at;
            coarse[1] |= cut_limits.put(halves, count + at, &upper_lo, &hi) << at;
            if optional.depth {
                let depth = stack.popped::<V>(Stack::<N>::DEPTH, at) + V::splat(1.0);
                halves.depth.set(at, depth);
                halves.depth.set(count + at, depth);
            }
            if optional.memory {
                let memory = stack.popped::<V>(Stack::<N>::MEMORY, at);
                halves.batch.memory.set(at, memory);
                halves.batch.memory.set(count + at, memory);
            }
            if optional.node {
                sides.set(at, side);
            }
        }
        halves.count = 2 * count;
        if optional.node {
            let mut nodes = V::load(&[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]) + V::splat(node as f64);
            for at in (0..2 * count).step_by(V::WIDTH) {
                halves.node.set(at, nodes);
                nodes = nodes + V::splat(V::WIDTH as f64);
            }
        }
        cut_limits.finish::<V>(halves, coarse[0] & first(count) | coarse[1] << count)
    }
}

/// Packs the `chosen` boxes of one batch into another.
pub(crate) struct FillWithChosen<'a, const N: usize> {
    pub(crate) from: &'a Boxes<N>,
    pub(crate) chosen: u64,
    pub(crate) to: &'a mut Boxes<N>,
    pub(crate) cut_limits: CutLimits<'a, N>,
}

impl<const N: usize> Job for FillWithChosen<'_, N> {
    type Output = Cuttable;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Cuttable {
        let Self { from, chosen, to, cut_limits } = self;
        let (mut count, mut coarse) = (0, 0);
        for at in vectors::<V>(chosen) {
            let (bits, (mut lo, mut hi)) = (V::bits(lanes::<V>(chosen, at)), from.ends::<V>(at));
            for i in 0..N {
                (lo[i], hi[i]) = (V::compress(lo[i], bits), V::compress(hi[i], bits));
            }
            let packed = bits.count_ones() as usize;
            coarse |= (cut_limits.put(to, count, &lo, &hi) & first(packed)) << count;
            if cut_limits.optional.depth {
                to.depth.set(count, V::compress(from.depth.get(at), bits));
            }
            if cut_limits.optional.node {
                to.node.set(count, V::compress(from.node.get(at), bits));
            }
            if cut_limits.optional.memory {
                to.batch.memory.set(count, V::compress(from.batch.memory.get(at), bits));
            }
            count += packed;
        }
        to.count = count;
        cut_limits.finish::<V>(to, coarse)
    }
}
