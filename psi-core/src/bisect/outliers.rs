//! The least number of readings that must be wrong.

use super::planning::run::Keep;
use super::planning::series::Series;
use super::settings::Psi;
use super::totals::summary::Stop;
use crate::error::Error;
use crate::set::form::Form;
use crate::set::{AllBut, Set, all};

/// Bounds on the least q for which `all_but(q, sets)` is not empty. Made by [`Psi::fewest_outliers`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outliers {
    pub(crate) at_least: usize,
    pub(crate) at_most: usize,
}

impl Outliers {
    /// The least q that leaves any box. With fewer outliers there is provably no solution.
    #[must_use]
    pub fn at_least(&self) -> usize {
        self.at_least
    }

    /// The least q that leaves an inner box, which proves a solution. If it is above
    /// [`at_least`](Self::at_least), a finer resolution or more time may close the gap.
    #[must_use]
    pub fn at_most(&self) -> usize {
        self.at_most
    }
}

impl<const N: usize, F: Form> Psi<N, F> {
    /// The least q for which some point of the search box is in all but q of the sets.
    ///
    /// It takes about 2·log₂ q runs with these settings, each of which ends at its first inner box.
    /// They share the time limit, and if it runs out the bounds are further apart.
    ///
    /// ```
    /// use psi_core::prelude::*;
    ///
    /// #[inclusion]
    /// fn weight(grams: f64) -> f64 {
    ///     grams
    /// }
    ///
    /// let readings = [9.8, 10.1, 47.0, 10.0, 3.2].map(|reading| weight::within(reading - 0.5..=reading + 0.5));
    /// let q = Psi::over(0.0..=100.0).resolution(1e-3).fewest_outliers(readings)?;
    /// assert_eq!((q.at_least(), q.at_most()), (2, 2));
    /// # Ok::<(), psi_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the search box, a target, a parameter or a setting is bad.
    pub fn fewest_outliers<S: Set<N>>(&self, sets: impl IntoIterator<Item = S>) -> Result<Outliers, Error> {
        let mut set = all(sets);
        self.survey(&set)?;
        let mut proved = Outliers { at_least: 0, at_most: set.len() };
        Series::with(&self.settings, |series| {
            // At first no run may starve the others. If one was cut short, it gets all the time that is left.
            if self.narrow(&mut set, &mut proved, series, 1.0 / 3.0)? == Stop::TimeLimit && !series.is_over() {
                self.narrow(&mut set, &mut proved, series, 1.0)?;
            }
            Ok(proved)
        })
    }

    /// Narrows `proved` by runs that each have a `share` of the time that is left. Gives their worst stop.
    fn narrow<S: Set<N>>(
        &self,
        set: &mut AllBut<S, N>,
        proved: &mut Outliers,
        series: &mut Series<'_, N>,
        share: f64,
    ) -> Result<Stop, Error> {
        // The least q that has left a box, and the least that is not known to leave no inner one.
        let (mut leaves_any, mut may_leave_inner, mut stop) = (proved.at_most, proved.at_least, Stop::Decided);
        loop {
            let (from, to) = if proved.at_least < leaves_any {
                (proved.at_least, leaves_any)
            } else if may_leave_inner < proved.at_most {
                (may_leave_inner, proved.at_most)
            } else {
                return Ok(stop);
            };
            // Small q are the likeliest and the cheapest, so double before bisecting.
            let q = (from + (to - from) / 2).min(2 * from);
            set.allowed = Some(q);
            let summary = series.run(share, |settings| Ok(self.run_with(&settings, set, Keep::Witness)?.0))?;
            if summary.is_empty() {
                proved.at_least = q + 1;
            } else {
                leaves_any = leaves_any.min(q);
            }
            if summary.inner_boxes() > 0 {
                proved.at_most = q;
            } else {
                may_leave_inner = may_leave_inner.max(q + 1);
            }
            stop = stop.worse(summary.stop());
            if series.is_over() {
                return Ok(stop);
            }
        }
    }
}
