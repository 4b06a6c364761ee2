//! A set whose type is hidden.

use super::batch::{Batch, Detail, Query, Verdict};
use super::equations::{Boxes, Linearisation, System};
use super::method::{InA4, InIntervals, Kind, Method, WithGradients};
use super::{Judge, Set, Survey};
use crate::error::Error;
use crate::tape::{Formula, Recorder};
use core::fmt;
use std::sync::Arc;

/// Any set of dimension `N`, for lists of unlike sets and for formulas built at run time. Made by
/// [`Set::boxed`].
///
/// It costs one indirect call for 64 boxes, and compiles its functions in every form.
#[derive(Clone)]
#[must_use]
pub struct BoxedSet<'a, const N: usize>(Arc<dyn Erased<N> + Send + 'a>);

impl<'a, const N: usize> BoxedSet<'a, N> {
    pub(super) fn new(set: impl Set<N> + Send + 'a) -> Self {
        Self(Arc::new(set))
    }
}

trait Erased<const N: usize>: Sync {
    fn survey_by(&self, kind: Kind, survey: &mut Survey<N>) -> Result<(), Error>;
    fn judge_by(&self, kind: Kind, batch: &mut Batch<N>, query: &Query, detail: &mut Detail<N>) -> Verdict;
    fn record_erased<'r>(&'r self, recorder: &Recorder<'r>) -> Formula;
    fn systems_erased(&self, negated: bool) -> usize;
    fn linearise_erased(&self, system: System, boxes: &mut Boxes<'_, N>, sum: &mut Linearisation<N>);
}

impl<S: Set<N>, const N: usize> Erased<N> for S {
    fn survey_by(&self, kind: Kind, survey: &mut Survey<N>) -> Result<(), Error> {
        match kind {
            Kind::A4 | Kind::Intervals => self.survey::<InIntervals>(survey),
            Kind::Gradients => self.survey::<WithGradients>(survey),
        }
    }

    fn judge_by(&self, kind: Kind, batch: &mut Batch<N>, query: &Query, detail: &mut Detail<N>) -> Verdict {
        match kind {
            Kind::A4 => self.judge::<InA4>(batch, query, detail),
            Kind::Intervals => self.judge::<InIntervals>(batch, query, detail),
            Kind::Gradients => self.judge::<WithGradients>(batch, query, detail),
        }
    }

    fn record_erased<'r>(&'r self, recorder: &Recorder<'r>) -> Formula {
        self.record(recorder)
    }

    fn systems_erased(&self, negated: bool) -> usize {
        self.systems(negated)
    }

    fn linearise_erased(&self, system: System, boxes: &mut Boxes<'_, N>, sum: &mut Linearisation<N>) {
        self.linearise(system, boxes, sum);
    }
}

impl<const N: usize> Set<N> for BoxedSet<'_, N> {}

impl<const N: usize> Judge<N> for BoxedSet<'_, N> {
    fn survey<M: Method>(&self, survey: &mut Survey<N>) -> Result<(), Error> {
        self.0.survey_by(M::KIND, survey)
    }

    fn judge<M: Method>(&self, batch: &mut Batch<N>, query: &Query, detail: &mut Detail<N>) -> Verdict {
        self.0.judge_by(M::KIND, batch, query, detail)
    }

    fn record<'r>(&'r self, recorder: &Recorder<'r>) -> Formula {
        self.0.record_erased(recorder)
    }

    fn systems(&self, negated: bool) -> usize {
        self.0.systems_erased(negated)
    }

    fn linearise(&self, system: System, boxes: &mut Boxes<'_, N>, sum: &mut Linearisation<N>) {
        self.0.linearise_erased(system, boxes, sum);
    }
}

impl<const N: usize> fmt::Debug for BoxedSet<'_, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BoxedSet").finish_non_exhaustive()
    }
}
