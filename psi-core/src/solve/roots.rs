//! What `solve` gives.

use crate::bisect::Stop;
use crate::function::Argument;
use crate::interval::Interval;
use std::vec::Vec;

/// Every solution of a system in a search box. Made by [`Psi::solve`](crate::Psi::solve).
///
/// Each solution lies in a [proved](Self::proved) box or in an [undecided](Self::undecided) cluster, however the run
/// ended. It prints as a list of both, and can be [drawn](Self::picture).
#[derive(Clone, Debug)]
pub struct Roots<const N: usize> {
    pub(crate) proved: Vec<[Interval; N]>,
    pub(crate) undecided: Vec<Undecided<N>>,
    pub(crate) stop: Stop,
    pub(crate) boxes: u64,
    /// The fewest equations that a solution meets, and the number of sides that are not flat.
    pub(crate) equations: usize,
    pub(crate) unknowns: usize,
    pub(crate) search: [Interval; N],
    /// The names of the sides.
    pub(crate) arguments: &'static [Argument],
}

impl<const N: usize> Roots<N> {
    /// Boxes that each hold exactly one solution, for every value of any interval parameter. No two meet. They are in
    /// the order of their first sides, and of the next where those overlap.
    #[must_use]
    pub fn proved(&self) -> &[[Interval; N]] {
        &self.proved
    }

    /// Clusters of boxes that between them hold all other solutions. One may hold none, or many.
    #[must_use]
    pub fn undecided(&self) -> &[Undecided<N>] {
        &self.undecided
    }

    /// Whether there are more equations than unknowns, or fewer. No solution is then proved, and the
    /// [undecided](Self::undecided) boxes cover them all. A flat side of the search box is not an unknown.
    #[must_use]
    pub fn is_cover(&self) -> bool {
        self.equations != self.unknowns
    }

    /// Why the run ended. It is [`Stop::Decided`] if no cluster needs more work.
    #[must_use]
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// The number of times that a box was contracted.
    #[must_use]
    pub fn boxes(&self) -> u64 {
        self.boxes
    }
}

/// Why a cluster is undecided, as far as that is known.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Doubts {
    pub(crate) undefined: bool,
    pub(crate) jump: bool,
    pub(crate) edge: bool,
    pub(crate) singular: bool,
    pub(crate) unexplored: bool,
}

/// Boxes that lie together, and that `solve` could neither exclude nor prove to hold one solution.
#[derive(Clone, Debug)]
pub struct Undecided<const N: usize> {
    pub(crate) hull: [Interval; N],
    pub(crate) boxes: Vec<[Interval; N]>,
    pub(crate) doubts: Doubts,
    pub(crate) arguments: &'static [Argument],
}

impl<const N: usize> Undecided<N> {
    /// The least box that holds the cluster.
    #[must_use]
    pub fn hull(&self) -> [Interval; N] {
        self.hull
    }

    /// The boxes themselves, which follow a curve of solutions far more closely than their hull.
    #[must_use]
    pub fn boxes(&self) -> &[[Interval; N]] {
        &self.boxes
    }

    /// Whether a function may be undefined in or next to the hull, as at a pole or at the edge of its domain.
    #[must_use]
    pub fn may_be_undefined(&self) -> bool {
        self.doubts.undefined
    }

    /// Whether a function may jump in or next to the hull, or change from one arm of a branch to another.
    #[must_use]
    pub fn may_jump(&self) -> bool {
        self.doubts.jump
    }

    /// Whether it touches the edge of the search box. A larger search box may then settle it.
    #[must_use]
    pub fn touches_edge(&self) -> bool {
        self.doubts.edge
    }

    /// Whether a proof was tried, and failed because the Jacobian may be singular in the hull: as at a multiple root,
    /// at roots too close to tell apart, or along a curve of them.
    #[must_use]
    pub fn may_be_singular(&self) -> bool {
        self.doubts.singular
    }

    /// Whether a limit ended the run before it had finished with these boxes.
    #[must_use]
    pub fn is_unexplored(&self) -> bool {
        self.doubts.unexplored
    }
}
