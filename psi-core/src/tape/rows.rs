//! The data of a sweep: one number, interval or flag for each of a fixed number of boxes.

use crate::enclosure::Bounds;
use crate::simd::Lanes;

/// How many boxes a sweep takes at once. Several vectors share the cost of decoding a node, and hide each other's
/// latency, while the rows of a small system still fit in the first cache.
pub(crate) const LANES: usize = 16;

/// A choice of lanes, lane i as bit i.
pub(crate) type LaneSet = u32;
pub(crate) const ALL_LANES: LaneSet = LaneSet::MAX >> (LaneSet::BITS as usize - LANES);

/// The first lane of each vector.
#[inline(always)]
pub(crate) fn vectors<V: Lanes>() -> Vectors<V> {
    Vectors(0, core::marker::PhantomData)
}

pub(crate) struct Vectors<V>(usize, core::marker::PhantomData<V>);

impl<V: Lanes> Iterator for Vectors<V> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        self.0 += V::WIDTH;
        if self.0 <= LANES { Some(self.0 - V::WIDTH) } else { None }
    }
}

/// The flags of the chosen lanes, in the vector that starts at lane `at`.
#[inline(always)]
pub(crate) fn mask_of<V: Lanes>(lanes: LaneSet, at: usize) -> V::Mask {
    V::from_bits(lanes >> at)
}

/// The reverse of [`mask_of`].
#[inline(always)]
pub(crate) fn lanes_of<V: Lanes>(mask: V::Mask, at: usize) -> LaneSet {
    V::bits(mask) << at
}

pub(crate) fn each_lane(lanes: LaneSet) -> impl Iterator<Item = usize> {
    (0..LANES).filter(move |lane| lanes >> lane & 1 == 1)
}

/// A number in each lane.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(crate) struct Row(pub(crate) [f64; LANES]);

impl Row {
    pub(crate) const ZERO: Self = Self::filled(0.0);

    #[inline(always)]
    pub(crate) const fn filled(x: f64) -> Self {
        Self([x; LANES])
    }

    #[inline(always)]
    pub(crate) fn get<V: Lanes>(&self, at: usize) -> V {
        V::load(&self.0[at..])
    }

    #[inline(always)]
    pub(crate) fn set<V: Lanes>(&mut self, at: usize, x: V) {
        V::store(x, &mut self.0[at..]);
    }

    /// Adds the product of two rows, rounded to nearest.
    #[inline(always)]
    pub(crate) fn add_product<V: Lanes>(&mut self, a: &Self, b: &Self) {
        for at in vectors::<V>() {
            self.set(at, V::mul_add(a.get(at), b.get(at), self.get(at)));
        }
    }

    /// Adds the magnitudes of a row.
    #[inline(always)]
    pub(crate) fn add_magnitude<V: Lanes>(&mut self, a: &Self) {
        for at in vectors::<V>() {
            self.set(at, V::abs(a.get(at)) + self.get(at));
        }
    }

    /// Adds the magnitudes of `a` times `b`.
    #[inline(always)]
    pub(crate) fn add_magnitude_times<V: Lanes>(&mut self, a: &Self, b: &Self) {
        for at in vectors::<V>() {
            self.set(at, V::mul_add(V::abs(a.get(at)), b.get(at), self.get(at)));
        }
    }
}

/// A valid interval in each lane.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Intervals {
    pub(crate) neg_lo: Row,
    pub(crate) hi: Row,
}

impl Intervals {
    pub(crate) const ZERO: Self = Self { neg_lo: Row::ZERO, hi: Row::ZERO };

    #[inline(always)]
    pub(crate) const fn filled(x: Bounds<f64>) -> Self {
        Self { neg_lo: Row::filled(x.neg_lo), hi: Row::filled(x.hi) }
    }

    #[inline(always)]
    pub(crate) fn get<V: Lanes>(&self, at: usize) -> Bounds<V> {
        Bounds { neg_lo: self.neg_lo.get(at), hi: self.hi.get(at) }
    }

    #[inline(always)]
    pub(crate) fn set<V: Lanes>(&mut self, at: usize, x: Bounds<V>) {
        self.neg_lo.set(at, x.neg_lo);
        self.hi.set(at, x.hi);
    }

    #[inline]
    pub(crate) fn lane(&self, lane: usize) -> Bounds<f64> {
        Bounds { neg_lo: self.neg_lo.0[lane], hi: self.hi.0[lane] }
    }

    #[inline]
    pub(crate) fn set_lane(&mut self, lane: usize, x: Bounds<f64>) {
        (self.neg_lo.0[lane], self.hi.0[lane]) = (x.neg_lo, x.hi);
    }
}
