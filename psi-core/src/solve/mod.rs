//! `solve`: every solution of a system of equations, by branch and prune.
//!
//! ```text
//! record the set on a tape, and push the search box on a stack
//! while the stack is not empty:
//!     pop a box, and contract it
//!     if nothing is left:                       drop it
//!     else if it has converged:                 try to prove that it holds one root
//!     else if it has shrunk much:               push it again
//!     else if a side can be cut:                cut it, and push the parts; or shave it, while that pays
//!     else:                                     it is undecided
//! merge the roots that were found twice, and gather the undecided boxes in clusters
//! ```
//!
//! The [`worker`] takes a batch of boxes through that loop at once, and [`search`] adds rounds, threads and limits.
//! [`optimise`] uses the same parts to find least values and hulls.
//! Nothing below this file depends on the dimension's type, so it is all compiled once.

mod boxes;
mod conclude;
mod cuts;
mod display;
mod findings;
mod groups;
mod inverse;
mod optimise;
mod parcel;
mod payoff;
mod proof;
mod roots;
mod search;
mod worker;

pub use optimise::{Hull, Optimum};
pub use roots::{Roots, Undecided};

use crate::bisect::{Monitor, Psi, Stop};
use crate::contract::Pattern;
use crate::error::{Error, ErrorKind};
use crate::interval::Interval;
use crate::set::form::Form;
use crate::set::method::InIntervals;
use crate::set::{Set, Survey};
use crate::simd::InstructionSet;
use crate::tape::{Tape, record};
use boxes::Side;
use conclude::{Cluster, conclude};
use cuts::Cuts;
use search::{Limits, Search};
use std::vec::Vec;
use worker::System;

/// A proof keeps two dense matrices, which take 256 MiB at this order.
const MOST_UNKNOWNS: usize = 4096;
/// The time limit of a square system with no rule at all.
const DEFAULT_SECONDS: f64 = 60.0;
/// With no rule, a cover or a curve of solutions is refined until it has this many boxes.
const ENOUGH_BOXES: usize = 30_000;

impl<const N: usize, F: Form> Psi<N, F> {
    /// Finds every point of the set, and proves the isolated ones. An output whose target is one number is an
    /// equation, and any other an inequality.
    ///
    /// ```
    /// use psi_core::prelude::*;
    ///
    /// #[inclusion]
    /// fn crossing(x: f64, y: f64) -> [f64; 2] {
    ///     [x * x + y * y - 4.0, y - x.exp()]
    /// }
    ///
    /// let roots = Psi::over([-10.0..=10.0, -10.0..=10.0]).solve(&crossing::within([0.0; 2]))?;
    /// assert!(roots.proved().len() == 2 && roots.undecided().is_empty());
    /// assert!(roots.proved().iter().all(|[x, y]| x.width() < 1e-14 && y.width() < 1e-14));
    /// # Ok::<(), psi_core::Error>(())
    /// ```
    ///
    /// The search box may have up to 4,096 sides. A [`resolution`](Self::resolution) limits how finely undecided boxes
    /// are cut, and does not widen a proved one. With no rule at all, a run ends after a minute, or a
    /// [cover](Roots::is_cover) after a second. The form, the splitting rule and a tolerance play no part.
    ///
    /// # Errors
    /// If the search box, a target, a parameter or a setting is bad, or if the functions have more than 500,000
    /// operations once their loops are unrolled.
    pub fn solve(&self, set: &impl Set<N>) -> Result<Roots<N>, Error> {
        let (settings, Survey { search, arguments, instructions, .. }) = (&self.settings, self.survey_for_tape(set)?);
        let mut monitor = settings.monitor();
        let tape = record(&search, &|recorder| set.record(recorder))?;
        let system = System::new(tape, &search, settings.resolution.as_ref().map(|widths| &widths[..]), instructions);
        let seconds = if system.cuts.is_even { 1.0 } else { DEFAULT_SECONDS };
        let limits = self.limits(&mut monitor, seconds);
        let answer = system.solve(&limits);

        let complete = |sides: &[Side]| system.complete(&search, sides);
        let cluster = |Cluster { hull, boxes, doubts }| Undecided {
            hull: complete(&hull),
            boxes: boxes.iter().map(complete).collect(),
            doubts,
            arguments,
        };
        Ok(Roots {
            proved: answer.roots.iter().map(|sides| complete(sides)).collect(),
            undecided: answer.clusters.into_iter().map(cluster).collect(),
            stop: answer.stop,
            boxes: answer.boxes,
            equations: system.tape.equations(),
            unknowns: system.tape.unknowns(),
            search,
            arguments,
        })
    }

    /// Checks the settings and the set, for a search that runs on the tape alone.
    fn survey_for_tape(&self, set: &impl Set<N>) -> Result<Survey<N>, Error> {
        if N == 0 || N > MOST_UNKNOWNS {
            return Err(Error::other(ErrorKind::Unsupported, "the search box must have from 1 to 4096 sides"));
        }
        let instructions = self.settings.check_any_dimension()?;
        let mut survey = Survey::new(instructions, self.settings.search.map(|(lo, hi)| Interval::trusted(lo, hi)));
        set.survey::<InIntervals>(&mut survey)?;
        Ok(survey)
    }

    /// The user's limits. With no rule at all, a run may take this many seconds.
    fn limits<'a>(&self, monitor: &'a mut Monitor<'_>, seconds: f64) -> Limits<'a> {
        let settings = &self.settings;
        let has_rule = settings.resolution.is_some() || settings.max_boxes.is_some() || settings.has_time_limit();
        if !has_rule {
            monitor.time_limit = seconds;
        }
        Limits {
            monitor,
            max_boxes: settings.max_boxes.unwrap_or(if settings.has_time_limit() { u64::MAX } else { 250_000_000 }),
            // Sorting and grouping the boxes takes several copies of them.
            max_kept: settings.memory_limit / (5 * size_of::<[Interval; N]>() + 128),
            enough: if has_rule { usize::MAX } else { ENOUGH_BOXES },
            threads: settings.threads.unwrap_or(usize::MAX),
        }
    }
}

/// [`Roots`], in the unknowns of the tape.
struct Answer {
    roots: Vec<Vec<Side>>,
    clusters: Vec<Cluster>,
    stop: Stop,
    boxes: u64,
}

impl<'a> System<'a> {
    fn new(tape: Tape<'a>, search: &[Interval], resolution: Option<&[f64]>, instructions: InstructionSet) -> Self {
        let cuts = Cuts {
            search: tape.sides.iter().map(|&k| Side::splat(search[k].lo(), search[k].hi())).collect(),
            resolution: tape
                .sides
                .iter()
                .map(|&k| resolution.map_or(0.0, |widths| widths.get(k).copied().unwrap_or(0.0)))
                .collect(),
            is_even: tape.equations() < tape.unknowns(),
        };
        Self { pattern: Pattern::new(&tape), cuts, instructions, is_square: tape.equations() == tape.unknowns(), tape }
    }

    /// A box in the unknowns of the tape, with the flat sides of `search` put back. Sides beyond those are dropped.
    fn complete<const N: usize>(&self, search: &[Interval; N], sides: &[Side]) -> [Interval; N] {
        let mut whole = *search;
        for (&k, side) in self.tape.sides.iter().zip(sides).filter(|(k, _)| **k < N) {
            whole[k] = Interval::trusted(side.lo(), side.hi);
        }
        whole
    }

    fn solve(&self, limits: &Limits<'_>) -> Answer {
        let ending = Search::run(self, limits);
        let (stop, boxes) = (ending.interruption.unwrap_or(ending.findings.stop), ending.boxes);
        let (roots, clusters) = conclude(self, ending);
        limits.monitor.report(1.0, boxes, 0.0);
        Answer { roots, stop: if clusters.is_empty() { Stop::Decided } else { stop }, clusters, boxes }
    }
}
