//! The points that one function maps into one target.

use super::batch::{Batch, Detail, Query, Verdict};
#[cfg(feature = "std")]
use super::equations::{Boxes, Linearisation, System};
use super::method::Method;
use super::{Judge, Set, Survey};
use crate::enclosure::ends::{last_included, range_operator};
use crate::error::Error;
use crate::function::{Function, check};
use crate::interval::IntoTarget;
#[cfg(feature = "std")]
use crate::tape::{Formula, Recorder};
use core::fmt;

/// The points where a function of `N` unknowns is defined and its `P` outputs lie in a target.
/// Made by `f::within(target)`.
#[derive(Clone, Copy)]
#[must_use]
pub struct Within<F, const N: usize, const P: usize> {
    pub(super) function: F,
    /// As the user wrote it. A run checks it first.
    pub(super) target: [(f64, f64); P],
    /// The sides of the target whose upper end is left out.
    strict: [bool; P],
}

/// The points that `function` maps into `target`.
#[inline]
pub fn within<F: Function<N, P>, const N: usize, const P: usize>(
    function: F,
    target: impl IntoTarget<P>,
) -> Within<F, N, P> {
    Within { function, strict: target.strict_sides(), target: target.sides() }
}

impl<F, const N: usize, const P: usize> Within<F, N, P> {
    /// The least and the greatest float in each side of the target, to compare the ends of an enclosure with.
    #[inline(always)]
    pub(super) fn included(&self) -> [(f64, f64); P] {
        let mut included = self.target;
        for ((_, hi), strict) in included.iter_mut().zip(self.strict) {
            *hi = last_included(*hi, strict);
        }
        included
    }
}

impl<F: Function<N, P>, const N: usize, const P: usize> Set<N> for Within<F, N, P> {}

impl<F: Function<N, P>, const N: usize, const P: usize> Judge<N> for Within<F, N, P> {
    fn survey<M: Method>(&self, survey: &mut Survey<N>) -> Result<(), Error> {
        Error::check_target(F::NAME, &self.target, &self.strict)?;
        check(&self.function)?;
        if survey.functions == 0 {
            survey.arguments = F::ARGUMENTS;
        }
        survey.functions += 1;
        M::survey(&self.function, survey);
        Ok(())
    }

    fn judge<M: Method>(&self, batch: &mut Batch<N>, query: &Query, detail: &mut Detail<N>) -> Verdict {
        M::judge(self, batch, query, detail)
    }

    #[cfg(feature = "std")]
    fn record<'r>(&'r self, recorder: &Recorder<'r>) -> Formula {
        recorder.within(&self.function, &self.target, &self.strict)
    }

    #[cfg(feature = "std")]
    fn systems(&self, negated: bool) -> usize {
        self.equations(negated).min(1)
    }

    #[cfg(feature = "std")]
    fn linearise(&self, system: System, boxes: &mut Boxes<'_, N>, sum: &mut Linearisation<N>) {
        self.add_to(system.negated, boxes, sum);
    }
}

impl<F: Function<N, P>, const N: usize, const P: usize> fmt::Debug for Within<F, N, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sides: [_; P] = core::array::from_fn(|j| {
            let ((lo, hi), strict) = (self.target[j], self.strict[j]);
            fmt::from_fn(move |f| write!(f, "{lo:?}{}{hi:?}", range_operator(strict)))
        });
        write!(f, "{}::within({sides:?})", F::NAME)
    }
}
