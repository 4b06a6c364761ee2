//! Roots as pictures: the part of the search box that is drawn, and the marks of the proved ones.

use super::axis::{Axis, finite_or, hull_of, surroundings};
use super::picture::{Picture, Subject, meets};
use crate::error::Error;
use crate::interval::Interval;
use crate::solve::{Roots, Undecided};
use std::collections::BTreeSet;
use std::format;
use std::path::Path;
use std::string::String;

/// A side of the search box is drawn whole, unless it is over this many times as wide as the solutions need.
const MOST_SLACK: f64 = 3.0;

impl<const N: usize> Roots<N> {
    /// A picture, to adjust and then [save](Picture::save). Each proved root is a blue dot, and the undecided boxes
    /// are orange. If the search box is far larger than the solutions need, it shows only their surroundings.
    ///
    /// ```no_run
    /// use psi_core::prelude::*;
    ///
    /// #[inclusion]
    /// fn crossing(x: f64, y: f64) -> [f64; 2] {
    ///     [x * x + y * y - 4.0, y - x.exp()]
    /// }
    ///
    /// let roots = Psi::over([-1e8..=1e8, -1e8..=1e8]).solve(&crossing::within([0.0; 2]))?;
    /// roots.picture().title("A circle meets an exponential").save("crossings.svg")?;
    /// # Ok::<(), psi_core::Error>(())
    /// ```
    pub fn picture(&self) -> Picture<'_, N> {
        Picture::new(Subject::Roots(self), if self.is_cover() { "Solutions" } else { "Roots" })
    }

    /// Writes the default [`picture`](Self::picture) as `.svg`, or with the `png` feature as `.png`.
    ///
    /// # Errors
    /// If the extension is neither of these, or the file cannot be written. An older file is then left whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.picture().save(path)
    }
}

/// The finite range to draw of each side.
pub(super) fn ranges<const N: usize>(roots: &Roots<N>, window: &[(f64, f64); N]) -> [(f64, f64); N] {
    let all = || roots.proved.iter().chain(roots.undecided.iter().map(|cluster| &cluster.hull));
    let pieces = || all().filter(|sides| meets(sides, window));
    let is_bounded = |sides: &&[Interval; N]| sides.iter().all(|side| side.magnitude() < 1e20);
    // A cluster that reaches to infinity would leave no room for anything else.
    let (hull, bounded_hull) = (hull_of(pieces().copied()), hull_of(pieces().filter(is_bounded).copied()));
    core::array::from_fn(|i| {
        let (search, (lo, hi)) = (roots.search[i], window[i]);
        let set = bounded_hull[i].intersection(lo..=hi);
        if set.is_empty() {
            surroundings((finite_or(lo, search.lo()), finite_or(hi, search.hi())), || hull[i], || Interval::EMPTY)
        } else {
            // Solutions that agree on this side give it no scale, and their widths would show only rounding.
            let common = pieces().filter(is_bounded).fold(set, |common, sides| common.intersection(sides[i]));
            let scale = set.magnitude().max(1.0);
            let margin = if common.is_empty() || set.width() > 1e-3 * scale { 0.15 * set.width() } else { scale };
            let near = search.intersection(set.lo() - margin..=set.hi() + margin);
            let shown = if search.width() <= MOST_SLACK * near.width() { search } else { near };
            (finite_or(lo, shown.lo()), finite_or(hi, shown.hi()))
        }
    })
}

/// What was found, and how much of that lies wholly outside the part that is `shown`.
pub(super) fn caption<const N: usize>(roots: &Roots<N>, shown: &[(f64, f64); N]) -> String {
    let is_hidden = |cluster: &&Undecided<N>| !cluster.boxes.iter().any(|sides| meets(sides, shown));
    let hidden_roots = roots.proved.iter().filter(|sides| !meets(sides, shown)).count();
    match hidden_roots + roots.undecided.iter().filter(is_hidden).count() {
        0 => roots.headline(),
        hidden => format!("{}; {hidden} out of view", roots.headline()),
    }
}

/// The pixels that the roots cover on one panel, as the first and the one after the last in each direction, counted
/// from the bottom left. Roots that look alike are given once. A strip has no `upward` axis.
pub(super) fn marks<const N: usize>(
    roots: &[[Interval; N]],
    window: &[(f64, f64); N],
    axes: &[Axis; N],
    (across, upward): (usize, Option<usize>),
    height: usize,
) -> BTreeSet<[[usize; 2]; 2]> {
    let middle = |pixels: usize| [pixels / 2; 2];
    let place = |sides: &[Interval; N], i: usize| {
        axes[i].span(sides[i]).map(|span| if axes[i].is_flat() { middle(axes[i].pixels) } else { span.met })
    };
    let mark = |sides| Some([place(sides, across)?, upward.map_or(Some(middle(height)), |j| place(sides, j))?]);
    roots.iter().filter(|sides| meets(sides, window)).filter_map(mark).collect()
}
