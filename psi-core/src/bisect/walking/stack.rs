//! The undecided boxes that wait to be cut.

use crate::set::batch::{BATCH, Batch, Column};
use crate::simd::{Lanes, MAX_WIDTH};

/// The most boxes behind one fence.
const PARCEL: usize = BATCH / 4;
const MOST_FENCES: usize = 128;

/// A batch, and what the bisector knows of each box besides its sides.
pub(crate) struct Boxes<const N: usize> {
    pub(crate) batch: Batch<N>,
    pub(crate) count: usize,
    pub(crate) depth: Column,
    /// Its place in the paving's tree, if one is kept.
    pub(crate) node: Column,
    /// Its volume, rounded to nearest at each step.
    pub(crate) volume: Column,
}

impl<const N: usize> Boxes<N> {
    pub(crate) const EMPTY: Self = Self {
        batch: Batch::EMPTY,
        count: 0,
        depth: Column::filled(0.0),
        node: Column::filled(0.0),
        volume: Column::filled(0.0),
    };

    /// The lower and the upper ends of the vector that starts at box `at`.
    #[inline(always)]
    pub(crate) fn ends<V: Lanes>(&self, at: usize) -> ([V; N], [V; N]) {
        let (mut lo, mut hi) = ([V::splat(0.0); N], [V::splat(0.0); N]);
        for i in 0..N {
            (lo[i], hi[i]) = (self.batch.lo[i].get(at), self.batch.hi[i].get(at));
        }
        (lo, hi)
    }
}

/// Which of the stack's optional columns are in use.
#[derive(Clone, Copy)]
pub(crate) struct OptionalColumns {
    pub(crate) depth: bool,
    pub(crate) node: bool,
    pub(crate) memory: bool,
    /// The side to cut, where scores chose it.
    pub(crate) side: bool,
}

/// A part of a stack, on its way to another thread. It must lie at the same place on any stack, as the
/// room above it decides the size of the batches.
#[cfg(feature = "rayon")]
pub(crate) struct Parcel<const N: usize> {
    sides: [[[f64; PARCEL]; N]; 2],
    optional: [[f64; PARCEL]; 4],
    fence: usize,
    place: core::ops::Range<usize>,
}

#[cfg(feature = "rayon")]
impl<const N: usize> Parcel<N> {
    fn columns(&mut self) -> impl Iterator<Item = &mut [f64]> {
        self.sides.iter_mut().flatten().chain(&mut self.optional).map(|column| &mut column[..self.place.len()])
    }
}

/// Columns of boxes in one borrowed buffer, parted by fences. Only the top part is worked on.
pub(crate) struct Stack<'a, const N: usize> {
    pub(crate) words: &'a mut [f64],
    /// The distance between columns.
    pub(crate) stride: usize,
    pub(crate) top: usize,
    /// Where each part starts.
    fences: [u32; MOST_FENCES],
    /// The lowest part that has not been given away, and the top one.
    lowest: usize,
    highest: usize,
}

impl<'a, const N: usize> Stack<'a, N> {
    /// The lower ends come first, and then these columns.
    pub(crate) const HI: usize = N;
    pub(crate) const DEPTH: usize = 2 * N;
    pub(crate) const NODE: usize = 2 * N + 1;
    pub(crate) const MEMORY: usize = 2 * N + 2;
    pub(crate) const SIDE: usize = 2 * N + 3;

    pub(crate) fn new(words: &'a mut [f64]) -> Self {
        let stride = words.len() / (2 * N + 4) / MAX_WIDTH * MAX_WIDTH;
        Self { words, stride, top: 0, fences: [0; MOST_FENCES], lowest: 0, highest: 0 }
    }

    /// How many more boxes fit. A vector may overhang the last.
    pub(crate) fn room(&self) -> usize {
        self.stride - MAX_WIDTH - self.top
    }

    /// The number of boxes in the top part.
    fn exposed(&self) -> usize {
        self.top - self.fences[self.highest] as usize
    }

    /// Takes off the boxes whose halves make the next batch, and gives their number.
    ///
    /// Every batch on the way down may leave as many boxes waiting as it took, so batches shrink as the stack fills.
    pub(crate) fn pop(&mut self) -> usize {
        let room = self.room();
        let most = (room / 16).max((room / 4).clamp(1, MAX_WIDTH / 2));
        let count = self.exposed().min(most).min(BATCH / 2);
        self.top -= count;
        count
    }

    /// One column of the boxes that were just popped, from the `at`th on.
    #[inline(always)]
    pub(crate) fn popped<V: Lanes>(&self, column: usize, at: usize) -> V {
        V::load(&self.words[column * self.stride + self.top + at..])
    }

    /// Fences off the lowest boxes of the top part. They are the shallowest, so they hold most work.
    pub(crate) fn fence(&mut self) {
        let count = (self.exposed() / 2).min(PARCEL);
        if count > 0 && self.highest + 1 < MOST_FENCES {
            self.fences[self.highest + 1] = self.fences[self.highest] + count as u32;
            self.highest += 1;
        }
    }

    pub(crate) fn has_fence(&self) -> bool {
        self.lowest < self.highest
    }

    /// Goes on to the part below the empty top one, if there is one.
    pub(crate) fn unfence(&mut self) -> bool {
        let found = self.has_fence();
        self.highest -= usize::from(found);
        found
    }

    /// Gives up the lowest part, which must be behind a fence.
    #[cfg(feature = "rayon")]
    pub(crate) fn give(&mut self) -> Parcel<N> {
        let (fence, place) = (self.lowest, self.fences[self.lowest] as usize..self.fences[self.lowest + 1] as usize);
        let mut parcel =
            Parcel { sides: [[[0.0; PARCEL]; N]; 2], optional: [[0.0; PARCEL]; 4], fence, place: place.clone() };
        for (column, words) in parcel.columns().zip(self.words.chunks(self.stride)) {
            column.copy_from_slice(&words[place.clone()]);
        }
        self.lowest += 1;
        parcel
    }

    /// Makes `parcel` the whole content.
    #[cfg(feature = "rayon")]
    pub(crate) fn receive(&mut self, mut parcel: Parcel<N>) {
        let (fence, place) = (parcel.fence, parcel.place.clone());
        (self.lowest, self.highest, self.fences[fence], self.top) = (fence, fence, place.start as u32, place.end);
        for (column, words) in parcel.columns().zip(self.words.chunks_mut(self.stride)) {
            words[place.clone()].copy_from_slice(column);
        }
    }
}

/// Runs `body` with a buffer on the thread's stack: 75 KiB up to three unknowns, else 250 KiB.
pub(crate) fn with_buffer<const N: usize, R>(body: impl FnOnce(&mut [f64]) -> R) -> R {
    #[inline(never)]
    fn sized<const WORDS: usize, R>(body: impl FnOnce(&mut [f64]) -> R) -> R {
        body(&mut [0.0; WORDS])
    }
    if const { N <= 3 } { sized::<9_664, R>(body) } else { sized::<32_000, R>(body) }
}
