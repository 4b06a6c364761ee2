//! The calls that run the bisector on a set, and keep no boxes.

use super::leaf::{Leaf, Location};
use super::planning::run::Keep;
use super::settings::{Psi, Settings};
use super::totals::summary::Summary;
use super::totals::volume_sums::volume;
use super::walking::classify::LeafMasks;
use super::walking::stack::Boxes;
use crate::error::Error;
use crate::interval::Interval;
use crate::set::batch::{Batch, BatchTest, Detail, Query, each};
use crate::set::form::Form;
use crate::set::method::{Kind, MOST_GRADIENT_UNKNOWNS, Method};
use crate::set::{Set, Survey};

impl<const N: usize, F: Form> Psi<N, F> {
    /// Measures the set, and keeps no boxes. On one thread it allocates nothing, except in the form `Thorough`
    /// and for quantified sets and images.
    ///
    /// # Errors
    /// If the search box, a target, a parameter or a setting is bad.
    pub fn measure(&self, set: &impl Set<N>) -> Result<Summary, Error> {
        Ok(self.run(set, Keep::Nothing)?.0)
    }

    /// Calls `visitor` on every leaf, outer ones too, on this thread. It allocates nothing, except in the form
    /// `Thorough` and for quantified sets and images.
    ///
    /// The leaves are those that [`pave`](Self::pave) keeps. What has been visited cannot be taken back,
    /// so a run that is interrupted while it visits leaves the rest of the search box coarse.
    ///
    /// # Errors
    /// If the search box, a target, a parameter or a setting is bad.
    pub fn visit(&self, set: &impl Set<N>, mut visitor: impl FnMut(Leaf<N>)) -> Result<Summary, Error> {
        let mut show = |boxes: &Boxes<N>, detail: &Detail<N>, leaf_masks: LeafMasks| {
            for at in each(leaf_masks.inner | leaf_masks.outer | leaf_masks.boundary) {
                let (location, probability) = match (leaf_masks.inner >> at & 1, leaf_masks.outer >> at & 1) {
                    (1, _) => (Location::Inside, 1.0),
                    (_, 1) => (Location::Outside, 0.0),
                    _ => (Location::Boundary, detail.probability.0[at]),
                };
                visitor(Leaf {
                    bounds: boxes.batch.bounds(at),
                    location,
                    probability,
                    depth: boxes.depth.0[at] as u32,
                });
            }
        };
        Ok(self.run(set, Keep::Visitor(&mut show))?.0)
    }

    pub(crate) fn run(&self, set: &impl Set<N>, keep: Keep<'_, N>) -> Result<(Summary, Survey<N>), Error> {
        self.run_with(&self.settings, set, keep)
    }

    pub(super) fn run_with(
        &self,
        settings: &Settings<N>,
        set: &impl Set<N>,
        keep: Keep<'_, N>,
    ) -> Result<(Summary, Survey<N>), Error> {
        let survey = self.survey(set)?;
        let first_test =
            |batch: &mut Batch<N>, query: &Query, detail: &mut Detail<N>| set.judge::<F::First>(batch, query, detail);
        let second_test =
            |batch: &mut Batch<N>, query: &Query, detail: &mut Detail<N>| set.judge::<F::Second>(batch, query, detail);
        let gradients = F::Second::KIND == Kind::Gradients && N <= MOST_GRADIENT_UNKNOWNS;
        let mut summary = if const { F::USES_TAPE } {
            settings.run_on_tape::<F>(set, &survey, [&first_test, &second_test], keep)?
        } else {
            settings.run(&settings.problem::<F>(&survey, &first_test, gradients.then_some(&second_test)), keep)
        };
        // The error bounds of the sums may stick out of what is plain without them.
        let most = volume(&survey.search).hi();
        summary.volume = summary.volume.intersection(summary.inner_volume..=most);
        Ok((summary, survey))
    }

    pub(super) fn survey(&self, set: &impl Set<N>) -> Result<Survey<N>, Error> {
        let instructions = self.settings.check()?;
        let mut survey = Survey::new(instructions, self.settings.search.map(|(lo, hi)| Interval::trusted(lo, hi)));
        set.survey::<F::Second>(&mut survey)?;
        Ok(survey)
    }
}

impl<const N: usize> Settings<N> {
    /// A run in which the test on the tape follows the second of these two.
    #[cfg(feature = "std")]
    fn run_on_tape<F: Form>(
        &self,
        set: &impl Set<N>,
        survey: &Survey<N>,
        [first_test, second_test]: [BatchTest<'_, N>; 2],
        keep: Keep<'_, N>,
    ) -> Result<Summary, Error> {
        use crate::set::tape_test::{TapeTest, Tapes};
        let tapes = Tapes::record(&survey.search, &|recorder| set.record(recorder))?;
        let tape_test = TapeTest::new(&tapes, &survey.search, survey.instructions);
        let both_tests = |batch: &mut Batch<N>, query: &Query, detail: &mut Detail<N>| {
            tape_test.judge(second_test, batch, query, detail)
        };
        Ok(self.run(&self.problem::<F>(survey, first_test, Some(&both_tests)), keep))
    }

    #[cfg(not(feature = "std"))]
    #[allow(clippy::extra_unused_type_parameters, clippy::unused_self)]
    fn run_on_tape<F: Form>(
        &self,
        _: &impl Set<N>,
        _: &Survey<N>,
        _: [BatchTest<'_, N>; 2],
        _: Keep<'_, N>,
    ) -> Result<Summary, Error> {
        unreachable!("no form uses the tape without `std`")
    }
}
