//! `minimize`, `maximize` and `hull`: branch and bound on the tape.
//!
//! ```text
//! put the search box in a queue
//! while the least lower bound in the queue is not within the tolerance of the best point:
//!     take the box with that bound, and contract it around the points of the set that are as good as the best
//!     raise its bound by monotonicity, and by a linear programme on the relaxation
//!     try a point of it, and now and then search locally from there
//!     cut it, and put the parts in the queue
//! ```
//!
//! | lower bounds | upper bounds | both |
//! |---|---|---|
//! | [`bounding`] | [`local`], with [`quadratic`], then [`verify`] | [`best_first`], with its [`queue`] |

mod best_first;
mod bounding;
mod goal;
mod hull;
mod local;
mod optimum;
mod quadratic;
mod queue;
mod verify;

pub use hull::Hull;
pub use optimum::Optimum;

use super::DEFAULT_SECONDS;
use super::worker::System;
use crate::bisect::{Integrand, Psi};
use crate::contract::End;
use crate::error::Error;
use crate::function::check;
use crate::interval::Interval;
use crate::set::form::Form;
use crate::set::{Set, Survey};
use crate::simd::InstructionSet;
use crate::tape::{Formula, Tape, record};
use best_first::{BestFirst, Request};
use goal::Goal;
use hull::Ends;
use std::vec::Vec;

/// Without a tolerance, an optimum is found to this share of its size, or to this much if its size is below 1.
const OPTIMUM_TOLERANCE: f64 = 1e-6;
const HULL_TOLERANCE: f64 = 1e-4;

impl<const N: usize, F: Form> Psi<N, F> {
    /// The least value of `objective` on the points of the set where it is defined. Pass `f::function()`, or
    /// `f::with(..)` if `f` has parameters, and [`Everywhere`](crate::Everywhere) if there is no constraint.
    ///
    /// ```
    /// use psi_core::prelude::*;
    ///
    /// #[inclusion]
    /// fn tin(radius: f64, height: f64) -> f64 {
    ///     2.0 * std::f64::consts::PI * radius * (radius + height)
    /// }
    ///
    /// #[inclusion]
    /// fn volume(radius: f64, height: f64) -> f64 {
    ///     std::f64::consts::PI * radius * radius * height
    /// }
    ///
    /// let psi = Psi::over([0.0..=50.0, 0.0..=50.0]).tolerance(1e-6);
    /// let best = psi.minimize(&tin::function(), &volume::within(330.0))?;
    /// assert!(264.3568 < best.value().lo() && best.value().hi() < 264.3569);
    /// let [radius, height] = best.point().unwrap();
    /// assert!((height.lo() / radius.lo() - 2.0).abs() < 1e-3);
    /// # Ok::<(), psi_core::Error>(())
    /// ```
    ///
    /// It stops when the value is no wider than the [`tolerance`](Self::tolerance). The default is 10⁻⁶, times the
    /// value's size if that is above 1. Unless there is a resolution or a limit, it also stops after a minute. The
    /// form and the splitting rule play no part.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve).
    pub fn minimize(&self, objective: &impl Integrand<N>, set: &impl Set<N>) -> Result<Optimum<N>, Error> {
        self.optimise(objective, set, false)
    }

    /// The greatest value, as [`minimize`](Self::minimize) finds the least.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve).
    pub fn maximize(&self, objective: &impl Integrand<N>, set: &impl Set<N>) -> Result<Optimum<N>, Error> {
        self.optimise(objective, set, true)
    }

    /// Bounds each unknown on the set, from outside and from inside, without paving it.
    ///
    /// ```
    /// use psi_core::prelude::*;
    ///
    /// #[inclusion]
    /// fn tilted(x: f64, y: f64) -> f64 {
    ///     x * x + x * y + y * y
    /// }
    ///
    /// let hull = Psi::over([-9.0..=9.0, -9.0..=9.0]).tolerance(1e-6).hull(&tilted::within(..=3.0))?;
    /// assert!(hull.outer()[0].contains(2.0) && hull.outer()[0].hi() - hull.inner()[0].hi() <= 1e-6);
    /// # Ok::<(), psi_core::Error>(())
    /// ```
    ///
    /// It stops when each end is known to within the [`tolerance`](Self::tolerance), times the width of its side if
    /// that is below 1. The default is 10⁻⁴. The ends share the limits, which are those of [`minimize`](Self::minimize).
    ///
    /// # Errors
    /// As for [`solve`](Self::solve).
    pub fn hull(&self, set: &impl Set<N>) -> Result<Hull<N>, Error> {
        let (Survey { search, arguments, instructions, .. }, mut monitor) =
            (self.survey_for_tape(set)?, self.settings.monitor());
        let system = self.system(record(&search, &|recorder| set.record(recorder))?, &search, instructions);
        let limits = self.limits(&mut monitor, DEFAULT_SECONDS);
        let ends = Ends::find(&system, &limits, self.settings.tolerance.unwrap_or(HULL_TOLERANCE));
        limits.monitor.report(1.0, ends.boxes, 0.0);
        let outer = ends.outer.as_ref().map_or([Interval::EMPTY; N], |sides| system.complete(&search, sides));
        let mut inner = if ends.points.is_empty() { [Interval::EMPTY; N] } else { search };
        system.tape.sides.iter().enumerate().for_each(|(unknown, &side)| inner[side] = ends.inner(unknown));
        Ok(Hull { outer, inner, stop: ends.stop, boxes: ends.boxes, arguments })
    }

    fn optimise<G: Integrand<N>>(
        &self,
        objective: &G,
        set: &impl Set<N>,
        is_maximum: bool,
    ) -> Result<Optimum<N>, Error> {
        let (Survey { search, instructions, .. }, mut monitor) = (self.survey_for_tape(set)?, self.settings.monitor());
        check(objective)?;
        let (sign, with_value) =
            (if is_maximum { -1.0 } else { 1.0 }, search.into_iter().chain([Interval::ENTIRE]).collect::<Vec<_>>());
        let tape = record(&with_value, &|recorder| {
            Formula::at_least(2, [recorder.graph(objective, sign), set.record(recorder)].into())
        })?;
        let goal = Goal { end: End { unknown: tape.unknowns() - 1, is_upper: false }, graph: Some(0) };
        let (system, limits) =
            (self.system(tape, &with_value, instructions), self.limits(&mut monitor, DEFAULT_SECONDS));
        let tolerance = |best: f64| self.settings.tolerance.unwrap_or(OPTIMUM_TOLERANCE * best.abs().max(1.0));

        let mut best_first = BestFirst::new(&system, &limits);
        let (sides, until) = (&system.cuts.search[..], (limits.max_boxes, f64::INFINITY));
        let found = best_first.run(Request {
            goal,
            sides,
            witness: None,
            is_second_look: false,
            tolerance: &tolerance,
            until,
            progress: (0.0, 1.0),
        });
        limits.monitor.report(1.0, best_first.boxes, 0.0);
        let best = found.witness.as_ref().map_or(f64::INFINITY, |witness| witness.value);
        let value = Interval::try_new(found.least, best).unwrap_or(Interval::EMPTY);
        Ok(Optimum {
            value: if is_maximum { -value } else { value },
            point: found.witness.map(|witness| system.complete(&search, &witness.sides)),
            is_attained: found.is_attained,
            is_maximum,
            stop: found.stop,
            boxes: best_first.boxes,
            arguments: G::ARGUMENTS,
        })
    }

    /// Boxes are cut where the bounds need it, however few equations there are.
    fn system<'a>(&self, tape: Tape<'a>, search: &[Interval], instructions: InstructionSet) -> System<'a> {
        let resolution = self.settings.resolution.as_ref().map(|widths| &widths[..]);
        let mut system = System::new(tape, search, resolution, instructions);
        system.cuts.is_even = false;
        system
    }
}
