//! The boxes that wait, with the least lower bound first.

use crate::solve::boxes::{Boxes, Side};
use core::cmp::Ordering;
use std::collections::BinaryHeap;
use std::vec::Vec;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) bound: f64,
    /// Whether the least value on the box may fail to be attained.
    pub(super) is_irregular: bool,
    /// Of two with one bound the older goes first, so that a bound which says nothing leads to an even search.
    age: u64,
    place: usize,
}

impl Ord for Entry {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(other.age.cmp(&self.age))
    }
}

impl PartialOrd for Entry {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.age == other.age
    }
}

impl Eq for Entry {}

pub(super) struct Queue {
    heap: BinaryHeap<Entry>,
    store: Boxes,
    free_places: Vec<usize>,
    pushed: u64,
}

impl Queue {
    pub(super) fn new(dimension: usize) -> Self {
        Self { heap: BinaryHeap::new(), store: Boxes::new(dimension), free_places: Vec::new(), pushed: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.heap.len()
    }

    /// The least bound, or ∞ if no box waits.
    pub(super) fn least(&self) -> f64 {
        self.heap.peek().map_or(f64::INFINITY, |entry| entry.bound)
    }

    pub(super) fn push(&mut self, sides: &[Side], bound: f64, is_irregular: bool) {
        let place = self.free_places.pop().unwrap_or(self.store.len());
        if place < self.store.len() {
            self.store.set(place, sides)
        } else {
            self.store.push(sides, 0.0)
        }
        self.pushed += 1;
        self.heap.push(Entry { bound, is_irregular, age: self.pushed, place });
    }

    pub(super) fn pop(&mut self) -> Option<(&[Side], Entry)> {
        let entry = self.heap.pop()?;
        self.free_places.push(entry.place);
        Some((self.store.get(entry.place), entry))
    }
}
