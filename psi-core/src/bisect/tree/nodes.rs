//! The record of a pass: a bisection tree at eight bytes a box. Sides are not stored, since they
//! follow from the search box and the cuts.

use super::chunk::{Chunk, HUGE, SMALL, Word};
use crate::bisect::totals::summary::Stop;
use crate::set::batch::BATCH;
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering};
use std::vec::Vec;

// A node is 0 for an outer box, 1 for an inner one and -p for a boundary box. For a cut, its bits are
// this one, the node of the lower half, the distance from it to the upper half, and the side.
const CUT: u64 = 1 << 62;
const FIELD: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Node {
    Outer,
    Inner,
    /// With its p.
    Boundary(f64),
    /// With the nodes of its lower and its upper half.
    Cut {
        side: usize,
        halves: [usize; 2],
    },
}

/// A tree, or one thread's part of it. Node 0 is the search box.
#[derive(Clone, Default)]
pub(crate) struct Nodes {
    /// Nodes come in chunks, so that threads can add them apart and none is ever moved. Those of other
    /// threads are empty.
    chunks: Vec<Chunk>,
    /// The base-2 logarithm of the nodes in a chunk.
    size: u32,
    /// Cuts whose nodes lie in another thread's chunks.
    foreign: Vec<(usize, Word)>,
}

impl Nodes {
    /// A tree with these nodes. The upper half of each cut must come right after its lower half.
    #[cfg(feature = "serde")]
    pub(crate) fn of(nodes: &[Node]) -> Self {
        let word = |node: &Node| match *node {
            Node::Outer => 0_f64.to_ne_bytes(),
            Node::Inner => 1_f64.to_ne_bytes(),
            Node::Boundary(overlap) => (-overlap.abs()).to_ne_bytes(),
            Node::Cut { side, halves: [lower, _] } => {
                (CUT | (lower as u64) << (2 * FIELD) | 1 << FIELD | side as u64).to_ne_bytes()
            }
        };
        let chunks = nodes.chunks(1 << SMALL).map(|nodes| Chunk::Heap(nodes.iter().map(word).collect())).collect();
        Self { chunks, size: SMALL, foreign: Vec::new() }
    }

    #[inline]
    pub(crate) fn get(&self, node: usize) -> Node {
        let mark = f64::from_ne_bytes(self.chunks[node >> self.size].words()[self.offset(node)]);
        match mark.to_bits() {
            _ if mark.is_sign_negative() => Node::Boundary(-mark),
            0 => Node::Outer,
            bits if bits < CUT => Node::Inner,
            bits => {
                let (lower, distance) = (((bits - CUT) >> (2 * FIELD)) as usize, usize::from((bits >> FIELD) as u8));
                Node::Cut { side: usize::from(bits as u8), halves: [lower, lower + distance] }
            }
        }
    }

    /// The place of a node in its chunk.
    #[inline]
    fn offset(&self, node: usize) -> usize {
        node & ((1 << self.size) - 1)
    }

    fn set(&mut self, node: usize, mark: Word) {
        let offset = self.offset(node);
        match self.chunks.get_mut(node >> self.size).and_then(|chunk| chunk.words_mut().get_mut(offset)) {
            Some(place) => *place = mark,
            None => self.foreign.push((node, mark)),
        }
    }

    /// Every node is below this.
    pub(crate) fn capacity(&self) -> usize {
        self.chunks.len() << self.size
    }

    pub(crate) fn bytes(&self) -> usize {
        self.capacity() * size_of::<Word>()
    }

    #[cfg(feature = "rayon")]
    pub(crate) fn merge(&mut self, other: Self) {
        self.size = other.size;
        self.chunks.resize(self.chunks.len().max(other.chunks.len()), Chunk::EMPTY);
        for (mine, theirs) in self.chunks.iter_mut().zip(other.chunks).filter(|(_, theirs)| !theirs.words().is_empty())
        {
            *mine = theirs;
        }
        for (node, mark) in core::mem::take(&mut self.foreign).into_iter().chain(other.foreign) {
            self.set(node, mark);
        }
    }
}

/// The chunks that a pass may use.
pub(crate) struct ChunkQuota {
    used: AtomicUsize,
    most: usize,
    size: u32,
}

impl ChunkQuota {
    /// For a pass that may take `bytes`, and is expected to have `boxes` on each of `threads` threads.
    pub(crate) fn new(bytes: usize, boxes: f64, threads: usize) -> Self {
        // Each thread leaves part of a chunk unused. That must be little beside the tree, and the limit.
        let words = bytes / size_of::<Word>();
        let huge = cfg!(target_os = "linux") && boxes >= f64::from(3 << (HUGE - 2)) && words >> HUGE >= 64 * threads;
        let size = if huge { HUGE } else { SMALL };
        Self { used: AtomicUsize::new(0), most: words >> size, size }
    }
}

/// One thread's writer. Its latest chunk is the last one.
pub(crate) struct TreeWriter<'a> {
    nodes: Nodes,
    quota: &'a ChunkQuota,
    /// The nodes of the latest chunk, and the first of them that is free.
    latest: Range<usize>,
    next: usize,
}

impl<'a> TreeWriter<'a> {
    pub(crate) fn new(quota: &'a ChunkQuota) -> Self {
        Self { nodes: Nodes { size: quota.size, ..Nodes::default() }, quota, latest: 0..0, next: 0 }
    }

    /// Makes room for a batch, and gives the node that its first box will have. The first call of a
    /// pass gives node 0.
    #[inline]
    pub(crate) fn reserve(&mut self) -> Result<usize, Stop> {
        if self.next + BATCH > self.latest.end {
            let (index, size) = (self.quota.used.fetch_add(1, Ordering::Relaxed), self.quota.size);
            let chunk = (index < self.quota.most).then(|| Chunk::new(size)).flatten().ok_or(Stop::MemoryLimit)?;
            self.nodes.chunks.resize(index, Chunk::EMPTY);
            self.nodes.chunks.push(chunk);
            (self.latest, self.next) = (index << size..(index + 1) << size, index << size);
        }
        Ok(self.next)
    }

    /// The first node of the latest chunk, and its words.
    #[inline]
    fn latest(&mut self) -> (usize, &mut [Word]) {
        (self.latest.start, self.nodes.chunks.last_mut().expect("room was reserved").words_mut())
    }

    /// Notes that `parents` were cut across `sides`. Their lower halves start at `node`, and the upper ones follow.
    #[inline]
    pub(crate) fn link(&mut self, parents: &[f64], sides: &[f64], node: usize) {
        let first_cut = CUT | (node as u64) << (2 * FIELD) | (parents.len() as u64) << FIELD;
        let cuts = parents.iter().zip(sides).zip(0..).map(|((&parent, &side), k): (_, u64)| {
            (whole(parent), (first_cut + (k << (2 * FIELD)) + whole(side) as u64).to_ne_bytes())
        });
        // Nearly every parent is in the latest chunk.
        let ((start, words), mut elsewhere) = (self.latest(), false);
        for (parent, cut) in cuts.clone() {
            match words.get_mut(parent.wrapping_sub(start)) {
                Some(place) => *place = cut,
                None => elsewhere = true,
            }
        }
        if elsewhere {
            cuts.for_each(|(parent, cut)| self.nodes.set(parent, cut));
        }
    }

    /// Adds the nodes of a batch.
    #[inline]
    pub(crate) fn append(&mut self, marks: &[f64]) {
        let (next, (start, words)) = (self.next, self.latest());
        for (place, mark) in words[next - start..][..marks.len()].iter_mut().zip(marks) {
            *place = mark.to_ne_bytes();
        }
        self.next += marks.len();
    }

    /// Marks some nodes of the latest batch anew.
    #[inline]
    pub(crate) fn amend(&mut self, nodes: &[f64], marks: &[f64]) {
        let (start, words) = self.latest();
        for (&node, mark) in nodes.iter().zip(marks) {
            words[whole(node) - start] = mark.to_ne_bytes();
        }
    }

    pub(crate) fn finish(mut self) -> Nodes {
        // A huge page that is mostly empty would be a large part of a tree that has only one or two.
        let (used, unused) = (self.next - self.latest.start, self.latest.end - self.next);
        let full = self.nodes.chunks.iter().filter(|chunk| !chunk.words().is_empty()).count().saturating_sub(1);
        if let (HUGE, Some(last)) = (self.nodes.size, self.nodes.chunks.last_mut())
            && 2 * unused > (full << HUGE) + used
        {
            last.trim(used);
        }
        self.nodes
    }
}

/// A whole number below 2⁵², read from the low bits of its sum with 2⁵². That is quicker than `as`.
#[inline]
fn whole(x: f64) -> usize {
    ((x + 4_503_599_627_370_496.0).to_bits() & ((1 << 52) - 1)) as usize
}
