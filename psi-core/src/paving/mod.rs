//! A paving that keeps its boxes, and the questions that it answers.

mod components;
mod links;
pub(crate) mod names;
pub(crate) mod tree;

pub use components::Component;
pub(crate) use names::SideNames;

use crate::bisect::tree::nodes::Nodes;
use crate::bisect::{Keep, Leaf, Location, Psi, Summary};
use crate::error::{Error, ErrorKind};
use crate::interval::Interval;
use crate::not_located::NotLocated;
use crate::set::Set;
use crate::set::form::Form;
use core::fmt;
use std::vec::Vec;
use tree::Tree;

/// A search box cut into inner, boundary and excluded (outer) boxes, with inner ⊆ set ⊆ inner ∪ boundary.
///
/// Boxes are closed, so neighbours share a face. Their order does not depend on the number of threads.
///
/// ```
/// use psi_core::prelude::*;
///
/// #[inclusion]
/// fn norm(x: f64, y: f64) -> f64 {
///     x * x + y * y
/// }
///
/// let paving = Psi::over([-3.0..=3.0, -3.0..=3.0]).resolution(0.01).pave(&norm::within(1.0..=4.0))?;
/// assert_eq!(paving.try_locate([1.5, 0.0]), Ok(Location::Inside));
/// assert_eq!(paving.try_locate([0.5, 0.0]), Ok(Location::Outside));
/// assert_eq!(paving.try_locate([4.0, 0.0]), Err(NotLocated::BeyondSearchBox));
/// assert!(paving.boundary().all(|[x, y]| x.width() < 0.01 && y.width() < 0.01));
/// # Ok::<(), psi_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Paving<const N: usize> {
    /// One for each search box. There are several only after a merge.
    pub(crate) trees: Vec<Tree<N>>,
    pub(crate) names: SideNames,
    pub(crate) summary: Summary,
}

impl<const N: usize, F: Form> Psi<N, F> {
    /// Paves the search box, and keeps the boxes.
    ///
    /// # Errors
    /// If the search box, a target, a parameter or a setting is bad.
    pub fn pave(&self, set: &impl Set<N>) -> Result<Paving<N>, Error> {
        let mut nodes = Nodes::default();
        let (summary, survey) = self.run(set, Keep::Tree(&mut nodes))?;
        let names = SideNames::Arguments(survey.arguments);
        Ok(Paving { trees: std::vec![Tree { search: survey.search, nodes }], names, summary })
    }
}

impl<const N: usize> Paving<N> {
    /// Every box, excluded ones too. Of the halves of a box, the lower comes first.
    pub fn leaves(&self) -> impl Iterator<Item = Leaf<N>> + '_ {
        self.trees.iter().flat_map(Tree::leaves)
    }

    /// The boxes that are proved to lie in the set.
    pub fn inner(&self) -> impl Iterator<Item = [Interval; N]> + '_ {
        self.boxes_at(Location::Inside)
    }

    /// The boxes that are not decided.
    pub fn boundary(&self) -> impl Iterator<Item = [Interval; N]> + '_ {
        self.boxes_at(Location::Boundary)
    }

    /// The boxes that are proved to hold no point of the set.
    pub fn excluded(&self) -> impl Iterator<Item = [Interval; N]> + '_ {
        self.boxes_at(Location::Outside)
    }

    /// Another name for [`excluded`](Self::excluded). These boxes lie outside the set: they do not enclose it.
    pub fn outer(&self) -> impl Iterator<Item = [Interval; N]> + '_ {
        self.excluded()
    }

    fn boxes_at(&self, location: Location) -> impl Iterator<Item = [Interval; N]> + '_ {
        self.leaves().filter(move |leaf| leaf.location == location).map(|leaf| leaf.bounds)
    }

    /// An interval that holds the volume of the set.
    #[must_use]
    pub fn volume(&self) -> Interval {
        self.summary.volume()
    }

    /// The counts and volumes, and why the run ended.
    #[must_use]
    pub fn summary(&self) -> Summary {
        self.summary
    }

    /// Whether the set is proved to be empty: there is no inner box and no boundary box.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.summary.is_empty()
    }

    /// `Inside` if the point is proved to be in the set, `Outside` if it is proved not to be, else `Boundary`.
    ///
    /// It takes one step for each cut that leads to the point's box. A point on a face gets the answer of either box.
    ///
    /// # Errors
    /// If a coordinate is NaN, or the point is beyond the search box. Nothing is proved about such a point.
    pub fn try_locate(&self, point: [f64; N]) -> Result<Location, NotLocated> {
        self.trees.iter().find_map(|tree| tree.locate(&point)).ok_or_else(|| NotLocated::of(&point))
    }

    /// Like [`try_locate`](Self::try_locate), but a point with a NaN or beyond the search box is `Outside`.
    /// If the set is a hazard, that would pass such a point as safe, so use `try_locate`.
    #[must_use]
    pub fn locate(&self, point: [f64; N]) -> Location {
        self.try_locate(point).unwrap_or(Location::Outside)
    }

    /// The least box that holds every inner and boundary box, and so the set. Its sides are empty if
    /// there is none.
    #[must_use]
    pub fn hull(&self) -> [Interval; N] {
        let mut hull = [Interval::EMPTY; N];
        self.trees.iter().for_each(|tree| tree.widen(&mut hull));
        hull
    }

    /// Adds the boxes of `other` to this paving. Both must pave the same set.
    ///
    /// # Errors
    /// If the search boxes overlap in more than a face. The paving is then unchanged.
    pub fn merge(&mut self, other: &Self) -> Result<(), Error> {
        if self.trees.iter().any(|mine| other.trees.iter().any(|theirs| mine.overlaps(theirs))) {
            return Err(Error::other(
                ErrorKind::OverlappingPavings,
                "pavings can be merged only if their search boxes do not overlap",
            ));
        }
        self.trees.extend_from_slice(&other.trees);
        self.summary = self.summary.merge(&other.summary);
        Ok(())
    }
}

/// Equal if they have the same summary, and the same leaves in the same order.
impl<const N: usize> PartialEq for Paving<N> {
    fn eq(&self, other: &Self) -> bool {
        self.summary == other.summary && self.leaves().eq(other.leaves())
    }
}

impl<const N: usize> fmt::Debug for Paving<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Paving").field("summary", &self.summary).finish_non_exhaustive()
    }
}

/// Prints the summary.
impl<const N: usize> fmt::Display for Paving<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.summary, f)
    }
}
