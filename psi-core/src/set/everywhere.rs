//! The set with no constraint.

use super::batch::{Batch, Detail, Query, Verdict};
use super::method::Method;
use super::{Judge, Set, Survey};
use crate::error::Error;
#[cfg(feature = "std")]
use crate::tape::{Formula, Recorder};

/// Every point, in any dimension. Pass it to minimise or integrate over the whole search box.
///
/// ```
/// use psi_core::prelude::*;
///
/// #[inclusion]
/// fn wave(x: f64) -> f64 {
///     x.sin()
/// }
///
/// let area = Psi::over(0.0..=1.0).tolerance(1e-6).integrate(&wave::function(), &Everywhere)?;
/// assert!(area.value().contains(1.0 - 1.0_f64.cos()));
/// # Ok::<(), psi_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Everywhere;

impl<const N: usize> Set<N> for Everywhere {}

impl<const N: usize> Judge<N> for Everywhere {
    fn survey<M: Method>(&self, _: &mut Survey<N>) -> Result<(), Error> {
        Ok(())
    }

    fn judge<M: Method>(&self, _: &mut Batch<N>, query: &Query, _: &mut Detail<N>) -> Verdict {
        Verdict { inside: query.live, outside: 0 }
    }

    #[cfg(feature = "std")]
    fn record<'r>(&'r self, _: &Recorder<'r>) -> Formula {
        Formula::at_least(0, std::vec::Vec::new())
    }
}
