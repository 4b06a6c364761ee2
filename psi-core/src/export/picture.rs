//! The options of a picture.

use super::{file, layout, svg};
use crate::error::Error;
use crate::interval::{Interval, IntoBox};
use crate::paving::Paving;
use crate::solve::Roots;
use std::path::Path;
use std::string::String;

/// A picture of a paving or of roots, with axes and a legend. Made by [`Paving::picture`] or [`Roots::picture`].
///
/// One side is drawn as a strip, two as a plane, and more as a grid of projections on each pair.
///
/// However many boxes there are, they are reduced to at most 640 pixels a side. A pixel is outer only
/// if no inner or boundary box meets it, so a thin set cannot vanish, and a speck gets a ring. In a
/// strip or a plane, a pixel is inner only if no boundary box meets it. In a projection it is inner if
/// an inner box lies over its centre.
///
/// ```no_run
/// use psi_core::prelude::*;
///
/// #[inclusion]
/// fn torus(x: f64, y: f64, z: f64) -> f64 {
///     (x.hypot(y) - 2.0).hypot(z)
/// }
///
/// let paving = Psi::over([Interval::new(-4.0, 4.0); 3]).resolution(0.05).pave(&torus::within(..=1.0))?;
/// paving.picture().title("A torus").save("pairs.svg")?;
/// paving.picture().axes(0, 2).window((.., 0.0, -2.0..=2.0)).shade(true).save("slice.svg")?;
/// # Ok::<(), psi_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a picture does nothing until it is saved"]
pub struct Picture<'a, const N: usize> {
    pub(super) subject: Subject<'a, N>,
    pub(super) title: String,
    pub(super) axes: Option<[usize; 2]>,
    pub(super) window: [(f64, f64); N],
    pub(super) shade: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Subject<'a, const N: usize> {
    Paving(&'a Paving<N>),
    Roots(&'a Roots<N>),
}

const WHOLE_LINE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

pub(super) fn meets<const N: usize>(sides: &[Interval; N], window: &[(f64, f64); N]) -> bool {
    sides.iter().zip(window).all(|(side, &(lo, hi))| side.lo() <= hi && lo <= side.hi())
}

impl<const N: usize> Paving<N> {
    /// A picture, to adjust and then [save](Picture::save).
    pub fn picture(&self) -> Picture<'_, N> {
        Picture::new(Subject::Paving(self), "Paving")
    }
}

impl<'a, const N: usize> Picture<'a, N> {
    pub(super) fn new(subject: Subject<'a, N>, title: &str) -> Self {
        Self { subject, title: title.into(), axes: None, window: [WHOLE_LINE; N], shade: false }
    }

    /// Sets the title: one line of plain text. The default is "Paving", "Roots", or for a cover "Solutions".
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.title = title.into();
        self
    }

    /// Draws only this pair of sides, counted from 0.
    pub fn axes(mut self, horizontal: usize, vertical: usize) -> Self {
        self.axes = Some([horizontal, vertical]);
        self
    }

    /// Draws only the boxes that meet this box, which sets the range of the axes. On a side that is
    /// not drawn, one number gives a slice. `..`, or an empty side, keeps the default: the search box,
    /// or the surroundings of the set where that is unbounded, or far too large for its roots.
    pub fn window(mut self, window: impl IntoBox<N>) -> Self {
        let empty = (Interval::EMPTY.lo(), Interval::EMPTY.hi());
        self.window = window.sides().map(|side| if side == empty { WHOLE_LINE } else { side });
        self
    }

    /// Shades the boundary boxes by their [overlap](crate::Leaf::overlap), from light at 0 to dark at 1.
    /// A picture of roots has no overlaps, and is not changed.
    pub fn shade(mut self, shade: bool) -> Self {
        self.shade = shade && matches!(self.subject, Subject::Paving(_));
        self
    }

    /// Writes the picture as `.svg`, or with the `png` feature as `.png`.
    ///
    /// # Errors
    /// If the axes or the window are bad, the extension is neither of these, or the file cannot be
    /// written. An older file is then left whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        Error::check_box("window", None, &self.window)?;
        if let Some([i, j]) = self.axes.filter(|&[i, j]| i == j || i.max(j) >= N) {
            let reason = std::format!("`axes` is ({i}, {j}), but must be two different sides, each below {N}");
            return Err(file::refusal(path, &reason));
        }
        match file::extension(path).as_str() {
            "svg" => file::replace(path, |out| svg::write(&layout::scene(self), out)),
            #[cfg(feature = "png")]
            "png" => file::replace(path, |out| super::png::write(&layout::scene(self), out)),
            #[cfg(not(feature = "png"))]
            "png" => Err(file::refusal(path, "turn on the `png` feature of psi-core, or save as .svg")),
            _ => Err(file::refusal(path, "the name of a picture must end in .svg or .png")),
        }
    }
}
