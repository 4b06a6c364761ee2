//! The paving that `invert!` leaves in read-only data.

use crate::enclosure::Bounds;
use crate::function::split::cut_point;
use crate::interval::Interval;
use crate::{Location, NotLocated};
use core::fmt;

/// A box of the tree: a leaf with its location, or `None` if it is cut in two.
pub(super) type Kind = Option<Location>;

/// A cut, in 32 bits. From the lowest: the kinds of the lower and the upper half (2 bits each), the
/// side (6), and the number of cuts within the lower half (22). Cuts are stored in preorder, so those
/// of the lower half come next, and then those of the upper half.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Cut(pub(super) u32);

impl Cut {
    pub(super) const MAX_SIDES: usize = 1 << 6;
    pub(super) const MAX_LEAVES: u64 = 1 << 22;
    const KINDS: [Kind; 4] = [None, Some(Location::Inside), Some(Location::Outside), Some(Location::Boundary)];

    pub(super) const fn new(lower: Kind, upper: Kind, side: usize, cuts_in_lower: usize) -> Self {
        const fn code(kind: Kind) -> u32 {
            match kind {
                None => 0,
                Some(Location::Inside) => 1,
                Some(Location::Outside) => 2,
                Some(Location::Boundary) => 3,
            }
        }
        Self(code(lower) | code(upper) << 2 | (side as u32) << 4 | (cuts_in_lower as u32) << 10)
    }

    const fn kind(self, upper: bool) -> Kind {
        Self::KINDS[(self.0 >> (2 * upper as u32) & 3) as usize]
    }

    const fn side(self) -> usize {
        (self.0 >> 4 & 63) as usize
    }

    const fn cuts_in_lower(self) -> usize {
        (self.0 >> 10) as usize
    }
}

/// A paving of at most `CAPACITY` leaves in `N` dimensions, which [`invert!`](crate::invert) computes
/// during compilation.
///
/// It takes four bytes for each unit of capacity. Reading it needs no heap and no mathematical library.
///
/// ```
/// use psi_core::prelude::*;
///
/// #[inclusion(const)]
/// fn radius_squared(x: f64, y: f64) -> f64 {
///     x * x + y * y
/// }
///
/// static DISC: ConstPaving<2, 256> = invert!(radius_squared, [-2.0..=2.0, -2.0..=2.0] => ..=1.0, resolution = 0.2);
///
/// assert_eq!(DISC.try_locate([0.3, 0.4]), Ok(Location::Inside));
/// assert_eq!(DISC.try_locate([1.5, 0.0]), Ok(Location::Outside));
/// assert_eq!(DISC.try_locate([f64::NAN, 0.0]), Err(NotLocated::NotANumber));
/// assert!(DISC.volume().contains(std::f64::consts::PI));
/// ```
#[derive(Clone)]
pub struct ConstPaving<const N: usize, const CAPACITY: usize> {
    pub(super) search: [Bounds<f64>; N],
    pub(super) root: Kind,
    pub(super) cuts: [Cut; CAPACITY],
    pub(super) leaves: usize,
    pub(super) volume: Interval,
}

/// Which leaf a descent looks for.
enum Wanted<const N: usize> {
    Holding([f64; N]),
    Number(usize),
}

impl<const N: usize, const CAPACITY: usize> ConstPaving<N, CAPACITY> {
    /// `Inside` if the point is certainly in the set, `Outside` if it is certainly not, else `Boundary`.
    ///
    /// It takes one step for each level of the tree: at most ⌊log₂(width / resolution)⌋ + 1 for each bounded side.
    ///
    /// # Errors
    /// If a coordinate is NaN, or the point is beyond the search box. Nothing is proved about such a point.
    pub const fn try_locate(&self, point: [f64; N]) -> Result<Location, NotLocated> {
        let mut i = 0;
        while i < N {
            if !Interval::trusted(self.search[i].lo(), self.search[i].hi).contains(point[i]) {
                return Err(NotLocated::of(&point));
            }
            i += 1;
        }
        Ok(self.descend(Wanted::Holding(point)).1)
    }

    /// Like [`try_locate`](Self::try_locate), but a point with a NaN or beyond the search box is `Outside`.
    /// If the set is a hazard, that would pass such a point as safe, so use `try_locate`.
    #[must_use]
    pub const fn locate(&self, point: [f64; N]) -> Location {
        match self.try_locate(point) {
            Ok(location) => location,
            Err(_) => Location::Outside,
        }
    }

    /// An interval that holds the volume of the set: from that of the inner boxes, to that with the
    /// boundary boxes added.
    #[must_use]
    pub const fn volume(&self) -> Interval {
        self.volume
    }

    /// The number of inner, boundary and excluded boxes, which is the least `CAPACITY` that would do.
    #[must_use]
    pub const fn leaf_count(&self) -> usize {
        self.leaves
    }

    /// The boxes that lie wholly in the set.
    pub fn inner(&self) -> impl Iterator<Item = [Interval; N]> {
        self.boxes(Location::Inside)
    }

    /// The boxes that were still undecided at the resolution.
    pub fn boundary(&self) -> impl Iterator<Item = [Interval; N]> {
        self.boxes(Location::Boundary)
    }

    /// The boxes that hold no point of the set.
    pub fn excluded(&self) -> impl Iterator<Item = [Interval; N]> {
        self.boxes(Location::Outside)
    }

    /// Another name for [`excluded`](Self::excluded). These boxes lie outside the set: they do not enclose it.
    pub fn outer(&self) -> impl Iterator<Item = [Interval; N]> {
        self.excluded()
    }

    fn boxes(&self, wanted: Location) -> impl Iterator<Item = [Interval; N]> {
        let leaves = (0..self.leaves).map(|number| self.descend(Wanted::Number(number)));
        leaves.filter(move |leaf| leaf.1 == wanted).map(|leaf| leaf.0.map(|side| Interval::trusted(side.lo(), side.hi)))
    }

    /// Walks down to a leaf. The cut points are not stored: the same arithmetic finds them again.
    const fn descend(&self, mut wanted: Wanted<N>) -> ([Bounds<f64>; N], Location) {
        let (mut sides, mut kind, mut index) = (self.search, self.root, 0);
        loop {
            if let Some(location) = kind {
                return (sides, location);
            }
            let cut = self.cuts[index];
            let (side, skipped) = (&mut sides[cut.side()], cut.cuts_in_lower());
            let at = cut_point(*side).expect("the side was cut");
            let upper = match &mut wanted {
                // Boxes are closed, so either half is right about a point on the cut.
                Wanted::Holding(point) => point[cut.side()] >= at,
                // A tree has one more leaf than cuts.
                Wanted::Number(number) if *number > skipped => {
                    *number -= skipped + 1;
                    true
                }
                Wanted::Number(_) => false,
            };
            if upper {
                (side.neg_lo, index) = (-at, index + 1 + skipped);
            } else {
                (side.hi, index) = (at, index + 1);
            }
            kind = cut.kind(upper);
        }
    }
}

impl<const N: usize, const CAPACITY: usize> fmt::Debug for ConstPaving<N, CAPACITY> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ConstPaving")
            .field("leaves", &self.leaves)
            .field("volume", &self.volume)
            .finish_non_exhaustive()
    }
}
