//! What the bisector and a set exchange: boxes by the batch, a question about them, and the answer.
//!
//! A `u64` is a choice of boxes from a batch, box i as bit i.

use crate::enclosure::Bounds;
use crate::interval::Interval;
use crate::simd::{InstructionSet, Lanes, MAX_WIDTH};
use core::marker::PhantomData;

/// The most boxes in a batch.
pub(crate) const BATCH: usize = 64;

/// The usual [`Query::cells`].
pub(crate) const MOST_CELLS: u32 = 1024;

/// One number for each box of a batch, and room for a vector to overhang.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Column(pub(crate) [f64; BATCH + MAX_WIDTH]);

impl Column {
    pub(crate) const fn filled(x: f64) -> Self {
        Self([x; BATCH + MAX_WIDTH])
    }

    /// The vector that starts at box `at`. The `min` spares a bounds check.
    #[inline(always)]
    pub(crate) fn get<V: Lanes>(&self, at: usize) -> V {
        V::load(&self.0[at.min(BATCH)..])
    }

    #[inline(always)]
    pub(crate) fn set<V: Lanes>(&mut self, at: usize, x: V) {
        V::store(x, &mut self.0[at.min(BATCH)..]);
    }
}

/// Boxes, as a structure of arrays. Every lane of a vector that holds a box holds a valid one.
pub struct Batch<const N: usize> {
    pub(crate) lo: [Column; N],
    pub(crate) hi: [Column; N],
    /// Bits that a box inherits from its parent, in which combined sets note the members that hold on it, and
    /// quantifiers what is left of their domains.
    pub(crate) memory: Column,
    /// A positive, finite length for each side, against which its width counts as great or small.
    pub(crate) units: [f64; N],
}

impl<const N: usize> Batch<N> {
    pub(crate) const EMPTY: Self = Self {
        lo: [Column::filled(0.0); N],
        hi: [Column::filled(0.0); N],
        memory: Column::filled(0.0),
        units: [1.0; N],
    };

    /// Takes the widths of a search box as the units. A side that is flat or unbounded gets 1.
    pub(crate) fn set_units(&mut self, widths: impl Iterator<Item = f64>) {
        for (unit, width) in self.units.iter_mut().zip(widths) {
            *unit = if width.is_normal() { width } else { 1.0 };
        }
    }

    /// The vector of boxes that starts at box `at`.
    #[inline(always)]
    pub(crate) fn sides<V: Lanes>(&self, at: usize) -> [Bounds<V>; N] {
        let mut sides = [Bounds::<V>::entire(); N];
        for (i, side) in sides.iter_mut().enumerate() {
            *side = Bounds::<V>::new(self.lo[i].get(at), self.hi[i].get(at));
        }
        sides
    }

    /// One box.
    #[inline]
    pub(crate) fn bounds(&self, at: usize) -> [Interval; N] {
        core::array::from_fn(|i| Interval::trusted(self.lo[i].0[at], self.hi[i].0[at]))
    }
}

/// A set and a method, behind one indirect call for each batch. So a pass is compiled once for each
/// dimension, and the function once for each instruction set.
pub(crate) type BatchTest<'a, const N: usize> = &'a (dyn Fn(&mut Batch<N>, &Query, &mut Detail<N>) -> Verdict + Sync);

/// A question about a batch.
#[derive(Clone, Copy)]
pub struct Query {
    pub(crate) instructions: InstructionSet,
    /// The boxes to judge.
    pub(crate) live: u64,
    /// Those that need a probability and a fraction, if they stay undecided.
    pub(crate) leaves: u64,
    /// Whether undecided boxes need scores.
    pub(crate) scores: bool,
    /// The natural form is known to leave every live box undecided, so it need not run again.
    pub(crate) natural_undecided: bool,
    /// The boxes are those of [`Detail::packed`].
    pub(crate) packed: bool,
    /// The bits of [`Batch::memory`] that the set may use: the first, and how many.
    pub(crate) memory: (u32, u32),
    /// The most cells that a quantifier may judge for each box. It is zero if a second test will follow for every box
    /// that stays undecided, and a quantifier then does nothing unless detail is wanted.
    #[cfg_attr(not(feature = "std"), allow(dead_code))]
    pub(crate) cells: u32,
    /// A quantifier is to record its body, and judge it by affine forms if it proves to be an iteration.
    #[cfg_attr(not(feature = "std"), allow(dead_code))]
    pub(crate) records_bodies: bool,
}

impl Query {
    /// It asks about these boxes, for no detail, and grants no memory.
    pub(crate) const fn plain(instructions: InstructionSet, live: u64) -> Self {
        let (memory, cells) = ((0, 0), MOST_CELLS);
        Self {
            instructions,
            live,
            leaves: 0,
            scores: false,
            natural_undecided: false,
            packed: false,
            memory,
            cells,
            records_bodies: false,
        }
    }
}

/// The live boxes that lie wholly in a set, and those that hold none of it.
#[derive(Clone, Copy, Default)]
pub struct Verdict {
    pub(crate) inside: u64,
    pub(crate) outside: u64,
}

impl Verdict {
    #[inline(always)]
    pub(crate) fn decided(self) -> u64 {
        self.inside | self.outside
    }

    /// Adds the verdict on the vector that starts at box `at`.
    #[inline(always)]
    pub(crate) fn add<V: Lanes>(&mut self, at: usize, inside: V::Mask, outside: V::Mask) {
        self.inside |= spread::<V>(inside, at);
        self.outside |= spread::<V>(outside, at);
    }

    #[inline(always)]
    pub(crate) fn only(self, boxes: u64) -> Self {
        Self { inside: self.inside & boxes, outside: self.outside & boxes }
    }
}

/// What a set tells of undecided boxes, when asked.
pub struct Detail<const N: usize> {
    /// The ψ test's p, in [0, 1].
    pub(crate) probability: Column,
    /// Bounds on the fraction of the box's volume that lies in the set, as (-lo, hi).
    pub(super) fraction: [Column; 2],
    /// How much a cut across each side promises. Members add to it.
    pub(crate) scores: [Column; N],
    /// For each side, the boxes on which it accounts for most of the change in some undecided output.
    pub(crate) leading: [u64; N],
    /// The boxes whose scores mean nothing, because some gradient is missing. Members add to it.
    pub(crate) unscored: u64,
    /// Room for the live boxes, moved together.
    pub(super) packed: Batch<N>,
}

impl<const N: usize> Detail<N> {
    pub(crate) const EMPTY: Self = Self {
        probability: Column::filled(0.0),
        fraction: [Column::filled(0.0); 2],
        scores: [Column::filled(0.0); N],
        leading: [0; N],
        unscored: 0,
        packed: Batch::EMPTY,
    };

    /// Makes ready for members to add their scores.
    #[inline]
    pub(crate) fn clear_scores(&mut self) {
        self.scores.fill(Column::filled(0.0));
        (self.leading, self.unscored) = ([0; N], 0);
    }

    /// The vector of boxes that `query` means by `at`.
    #[inline(always)]
    pub(super) fn sides<V: Lanes>(&self, batch: &Batch<N>, query: &Query, at: usize) -> [Bounds<V>; N] {
        if query.packed { &self.packed } else { batch }.sides(at)
    }

    #[inline(always)]
    pub(crate) fn fraction<V: Lanes>(&self, at: usize) -> Bounds<V> {
        Bounds { neg_lo: self.fraction[0].get(at), hi: self.fraction[1].get(at) }
    }

    #[inline(always)]
    pub(crate) fn set_fraction<V: Lanes>(&mut self, at: usize, fraction: Bounds<V>) {
        self.fraction[0].set(at, fraction.neg_lo);
        self.fraction[1].set(at, fraction.hi);
    }
}

/// The flags of the chosen boxes, in the vector that starts at box `at`.
#[inline(always)]
pub(crate) fn lanes<V: Lanes>(boxes: u64, at: usize) -> V::Mask {
    V::from_bits((boxes >> at) as u32)
}

/// The reverse of [`lanes`].
#[inline(always)]
pub(crate) fn spread<V: Lanes>(mask: V::Mask, at: usize) -> u64 {
    u64::from(V::bits(mask)) << at
}

/// The first `count` boxes.
#[inline(always)]
pub(crate) fn first(count: usize) -> u64 {
    if count < BATCH { (1 << count) - 1 } else { u64::MAX }
}

/// Where each vector starts that holds a chosen box.
#[inline(always)]
pub(crate) fn vectors<V: Lanes>(boxes: u64) -> Vectors<V> {
    // Fold each vector's bits into its lowest one.
    let (mut starts, mut shift) = (boxes, 1);
    while shift < V::WIDTH {
        starts |= starts >> shift;
        shift *= 2;
    }
    Vectors(starts & (u64::MAX / ((1 << V::WIDTH) - 1)), PhantomData)
}

/// The position of each chosen box.
#[inline(always)]
pub(crate) fn each(boxes: u64) -> impl Iterator<Item = usize> {
    Vectors::<()>(boxes, PhantomData)
}

pub(crate) struct Vectors<V>(u64, PhantomData<V>);

impl<V> Vectors<V> {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.0.count_ones() as usize
    }
}

impl<V> Iterator for Vectors<V> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.0 == 0 {
            return None;
        }
        let at = self.0.trailing_zeros() as usize;
        self.0 &= self.0 - 1;
        Some(at)
    }
}
