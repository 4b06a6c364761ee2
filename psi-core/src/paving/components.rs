//! The connected pieces of inner ∪ boundary.

use super::Paving;
use super::links::Links;
use super::tree::Opened;
use crate::bisect::{Location, volume};
use crate::interval::Interval;
use core::fmt;
use std::collections::HashMap;
use std::vec::Vec;

/// One connected piece of the inner and boundary boxes. Made by [`Paving::components`].
#[derive(Clone, PartialEq)]
pub struct Component<const N: usize> {
    boxes: Vec<[Interval; N]>,
    hull: [Interval; N],
    volume: Interval,
    has_inner: bool,
}

impl<const N: usize> Component<N> {
    fn new() -> Self {
        Self { boxes: Vec::new(), hull: [Interval::EMPTY; N], volume: Interval::ZERO, has_inner: false }
    }

    #[cfg(feature = "serde")]
    pub(crate) fn of(boxes: Vec<[Interval; N]>, volume: Interval, has_inner: bool) -> Self {
        let hull = core::array::from_fn(|i| boxes.iter().fold(Interval::EMPTY, |hull, sides| hull.hull(sides[i])));
        Self { boxes, hull, volume, has_inner }
    }

    fn add(&mut self, bounds: [Interval; N], location: Location) {
        let (whole, is_inner) = (volume(&bounds), location == Location::Inside);
        self.boxes.push(bounds);
        self.hull = core::array::from_fn(|i| self.hull[i].hull(bounds[i]));
        // The set may fill any part of a boundary box, or none of it.
        self.volume += if is_inner { whole } else { whole.hull(Interval::ZERO) };
        self.has_inner |= is_inner;
    }

    /// Its inner and boundary boxes, in the order of [`Paving::leaves`].
    pub fn boxes(&self) -> impl ExactSizeIterator<Item = [Interval; N]> + '_ {
        self.boxes.iter().copied()
    }

    /// The least box that holds its boxes.
    #[must_use]
    pub fn hull(&self) -> [Interval; N] {
        self.hull
    }

    /// An interval that holds the volume of the part of the set that lies in it: from the volume of
    /// its inner boxes to that of all its boxes.
    #[must_use]
    pub fn volume(&self) -> Interval {
        self.volume
    }

    /// Whether it has an inner box, which proves that it holds a point of the set.
    #[must_use]
    pub fn has_inner(&self) -> bool {
        self.has_inner
    }
}

impl<const N: usize> fmt::Debug for Component<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Component")
            .field("boxes", &self.boxes.len())
            .field("hull", &self.hull)
            .field("volume", &self.volume())
            .field("has_inner", &self.has_inner())
            .finish()
    }
}

impl<const N: usize> Paving<N> {
    /// The connected pieces of inner ∪ boundary, in the order in which [`leaves`](Self::leaves) first
    /// meets them. Boxes are closed, so two that touch only at a corner are connected.
    ///
    /// Every point of the set lies in one of them, and no path within the set leads from one to
    /// another. So the set has at least as many pieces as there are components that
    /// [have an inner box](Component::has_inner). The count proves no more: a component may hold
    /// several pieces of the set, and one without an inner box may hold none.
    ///
    /// ```
    /// use psi_core::prelude::*;
    ///
    /// #[inclusion]
    /// fn square(x: f64) -> f64 {
    ///     x * x
    /// }
    ///
    /// let roots = Psi::over(-9.0..=9.0).resolution(1e-9).pave(&square::within(4.0))?.components();
    /// assert_eq!(roots.len(), 2);
    /// assert!(roots[0].hull()[0].contains(-2.0) && roots[1].hull()[0].contains(2.0));
    /// # Ok::<(), psi_core::Error>(())
    /// ```
    #[must_use]
    pub fn components(&self) -> Vec<Component<N>> {
        let (mut links, trees) = Links::of(&self.trees);
        let (mut components, mut numbers) = (Vec::new(), HashMap::new());
        // Boxes that follow each other mostly share a component, which saves looking it up.
        let mut latest = (usize::MAX, 0);
        for tree in trees {
            let mut waiting = std::vec![tree.root()];
            while let Some(branch) = waiting.pop() {
                match tree.open(branch) {
                    Opened::Halves(_, [lower, upper]) => waiting.extend([upper, lower]),
                    Opened::Leaf(leaf) if leaf.location == Location::Outside => {}
                    Opened::Leaf(leaf) => {
                        let piece = links.piece(tree.id(&branch));
                        if piece != latest.0 {
                            latest = (piece, *numbers.entry(piece).or_insert(components.len()));
                            components.resize_with(numbers.len(), Component::new);
                        }
                        components[latest.1].add(leaf.bounds, leaf.location);
                    }
                }
            }
        }
        components
    }
}
