//! A set and a search box, in the form in which every pass of a run sees them.

use super::settings::Settings;
use super::walking::split_rule::{Split, SplitRule};
use crate::function::Argument;
use crate::interval::Interval;
use crate::set::Survey;
use crate::set::batch::BatchTest;
use crate::set::form::Form;
use crate::set::method::{Kind, MOST_GRADIENT_UNKNOWNS, Method};
use crate::simd::InstructionSet;

/// What every pass of a run shares.
pub(crate) struct Problem<'a, const N: usize> {
    pub(crate) search: [Interval; N],
    pub(crate) split_rule: SplitRule<N>,
    pub(crate) instructions: InstructionSet,
    /// The cheap test that every box gets.
    pub(crate) first_test: BatchTest<'a, N>,
    /// The dearer test, with gradients, for boxes that the first leaves undecided.
    pub(crate) second_test: Option<BatchTest<'a, N>>,
    /// Every undecided box gets the second test. Otherwise only those do that are about to become boundary boxes.
    pub(crate) retest_all: bool,
    /// The second test also scores the sides of each box, and the best one is cut.
    pub(crate) scores: bool,
    /// A box that reaches the second test is known to be undecided by the set's natural form, which need not run again.
    pub(crate) natural_undecided: bool,
    /// The number of functions in the set.
    pub(crate) functions: u64,
    /// The width of the total that the passes aim for. Zero asks for the least that the limits allow.
    pub(crate) tolerance: Option<f64>,
    /// The form uses no gradients, although `Auto` would.
    pub(crate) first_order: bool,
    /// Intervals blow up in the set, and the form has no affine forms.
    pub(crate) blows_up: bool,
    /// [`Query::records_bodies`](crate::set::batch::Query::records_bodies).
    pub(crate) records_bodies: bool,
    /// The names of the sides.
    pub(crate) arguments: &'static [Argument],
}

impl<const N: usize> Settings<N> {
    pub(crate) fn problem<'a, F: Form>(
        &self,
        survey: &Survey<N>,
        first_test: BatchTest<'a, N>,
        second_test: Option<BatchTest<'a, N>>,
    ) -> Problem<'a, N> {
        // A resolution fixes the shape of the boundary boxes, so the order of the cuts matters little:
        // less than gradients cost, unless they are there anyway to sharpen the enclosure.
        let adaptive = self.split == Split::Adaptive;
        let retest_all =
            F::USES_TAPE || survey.repeats_unknown || self.tolerance.is_some() || adaptive && self.resolution.is_none();
        Problem {
            search: survey.search,
            split_rule: SplitRule::new(&survey.search, self.resolution.unwrap_or([0.0; N]), self.split, survey.uses),
            instructions: survey.instructions,
            first_test,
            second_test,
            retest_all,
            scores: adaptive && retest_all,
            natural_undecided: true,
            functions: survey.functions,
            tolerance: self.tolerance,
            first_order: F::Second::KIND != Kind::Gradients && N <= MOST_GRADIENT_UNKNOWNS,
            blows_up: survey.blows_up && !F::USES_TAPE,
            records_bodies: survey.body_blows_up,
            arguments: survey.arguments,
        }
    }
}
