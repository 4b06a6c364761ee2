//! A box that is cut no further.

use crate::interval::Interval;

/// Where a box or a point lies, with respect to the set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    /// Proved to be in the set: an inner box.
    Inside,
    /// Proved not to be in the set: an excluded box, also called an outer box.
    Outside,
    /// Not decided: a boundary box.
    Boundary,
}

/// One box of a paving.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Leaf<const N: usize> {
    pub(crate) bounds: [Interval; N],
    pub(crate) location: Location,
    pub(crate) probability: f64,
    pub(crate) depth: u32,
}

impl<const N: usize> Leaf<N> {
    /// The sides of the box.
    #[must_use]
    pub fn bounds(&self) -> [Interval; N] {
        self.bounds
    }

    /// Whether the box is inner, excluded or boundary.
    #[must_use]
    pub fn location(&self) -> Location {
        self.location
    }

    /// The share of the function's enclosure on this box that lies in the target: the p of the ψ-algorithm.
    /// It is 1 for an inner box and 0 for an excluded one. For a boundary box it is a guide in [0, 1], not a bound.
    #[must_use]
    pub fn overlap(&self) -> f64 {
        self.probability
    }

    /// Another name for [`overlap`](Self::overlap). Unlike [`Psi::probability`](crate::Psi::probability), it is
    /// not certified.
    #[must_use]
    pub fn probability(&self) -> f64 {
        self.probability
    }

    /// The number of cuts that lead from the search box to this one.
    #[must_use]
    pub fn depth(&self) -> u32 {
        self.depth
    }
}
