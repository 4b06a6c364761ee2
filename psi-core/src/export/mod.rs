//! Results as files: [`table`]s that hold every box of a paving, and [`picture`]s of a paving or of [`roots`].
//!
//! A picture is made in three steps. [`raster`] reduces the boxes to a grid of pixels for each pair of
//! [`axis`]es, [`layout`] arranges the grids, labels and legend as a [`scene`], and [`svg`] or `png`
//! writes that. So its size does not grow with the number of boxes.

mod axis;
mod file;
mod layout;
mod picture;
#[cfg(feature = "png")]
mod png;
mod raster;
mod roots;
mod scene;
mod svg;
mod table;

pub use picture::Picture;

use crate::error::Error;
use crate::paving::Paving;
use std::path::Path;

impl<const N: usize> Paving<N> {
    /// Writes a file, in the format that its extension names.
    ///
    /// | extension | holds |
    /// |---|---|
    /// | `.svg`, `.png` | the default [`picture`](Self::picture). `.png` needs the `png` feature |
    /// | `.csv`, `.npy` | a row for each of the [`leaves`](Self::leaves): its class, its p, then the lower and upper end of each side, bit for bit |
    ///
    /// The class is `outer`, `inner` or `boundary` in `.csv`, and 0, 1 or 2 in `.npy`.
    ///
    /// ```
    /// use psi_core::prelude::*;
    ///
    /// #[inclusion]
    /// fn square(x: f64) -> f64 {
    ///     x * x
    /// }
    ///
    /// let path = std::env::temp_dir().join(format!("psi-{}.csv", std::process::id()));
    /// Psi::over(0.0..=4.0).resolution(1.5).pave(&square::within(..=2.5))?.save(&path)?;
    /// let rows = "class,p,x_lo,x_hi\ninner,1.0,0.0,1.0\nboundary,0.5,1.0,2.0\nouter,0.0,2.0,4.0\n";
    /// assert_eq!(std::fs::read_to_string(&path)?, rows);
    /// # std::fs::remove_file(path)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the extension is none of these, or the file cannot be written. The error names the path, and
    /// an older file there is left whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        match file::extension(path).as_str() {
            "svg" | "png" => self.picture().save(path),
            "csv" => file::replace(path, |out| table::csv(self, out)),
            "npy" => file::replace(path, |out| table::npy(self, out)),
            _ => Err(file::refusal(path, "the name must end in .svg, .png, .csv or .npy")),
        }
    }
}
