//! The values that a function takes: the x for which some y in its domain has f(y) - x = 0.

use super::batch::{Batch, Detail, Query, Verdict};
use super::method::Method;
use super::quantifier::{Dimensions, Leaves, Quantified};
use super::{Judge, Set, Survey, Within, opaque, within};
use crate::algebra::Number;
use crate::enclosure::Path;
use crate::error::Error;
use crate::function::{Argument, Function};
use crate::interval::IntoBox;
use crate::tape::{Formula, Recorder};
use core::fmt;

/// The set of values that a function of `K` unknowns with `N` outputs takes on a box. `M` is their sum.
///
/// A box is inside once a Newton step proves that the function takes every value in it. That needs at least as many
/// unknowns as outputs, and at most 16 of the two together. Any other image is only enclosed from outside.
///
/// ```
/// use psi_core::prelude::*;
///
/// #[inclusion]
/// fn polar(r: f64, angle: f64) -> [f64; 2] {
///     [r * angle.cos(), r * angle.sin()]
/// }
///
/// let sector = Image::of(polar::function(), [0.5..=1.0, 0.0..=3.0]);
/// let area = Psi::over([-2.0..=2.0, -2.0..=2.0]).tolerance(0.05).measure(&sector)?.volume();
/// assert!(area.contains(1.125) && area.width() <= 0.05);
/// # Ok::<(), psi_core::Error>(())
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Image<F, const N: usize, const K: usize, const M: usize>(Quantified<Within<Graph<F, K>, M, N>, K, M>);

impl<F: Function<K, N>, const N: usize, const K: usize, const M: usize> Image<F, N, K, M> {
    /// The values of `function` at the points of `domain` where it is defined.
    pub fn of(function: F, domain: impl IntoBox<K>) -> Self
    where
        Dimensions<M, K>: Leaves<N>,
    {
        Self(Quantified::new(within(Graph(function), [0.0; N]), domain))
    }
}

impl<F: Function<K, N>, const N: usize, const K: usize, const M: usize> Set<N> for Image<F, N, K, M> {}

impl<F: Function<K, N>, const N: usize, const K: usize, const M: usize> Judge<N> for Image<F, N, K, M> {
    fn survey<T: Method>(&self, survey: &mut Survey<N>) -> Result<(), Error> {
        Error::check_box("domain", Some(F::NAME), &self.0.domain)?;
        self.0.survey(survey)
    }

    fn judge<T: Method>(&self, batch: &mut Batch<N>, query: &Query, detail: &mut Detail<N>) -> Verdict {
        self.0.for_some(false, batch, query, detail)
    }

    fn record<'r>(&'r self, recorder: &Recorder<'r>) -> Formula {
        opaque::record::<N>(self, recorder)
    }
}

impl<F: Function<K, N>, const N: usize, const K: usize, const M: usize> fmt::Debug for Image<F, N, K, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Image::of({}, {:?})", F::NAME, self.0.domain.map(|(lo, hi)| lo..=hi))
    }
}

/// (x, y) ↦ f(y) - x, where y is the last `K` unknowns.
#[derive(Clone, Copy)]
struct Graph<F, const K: usize>(F);

impl<F: Function<K, N>, const N: usize, const K: usize, const M: usize> Function<M, N> for Graph<F, K> {
    const NAME: &'static str = F::NAME;
    const ARGUMENTS: &'static [Argument] = &[];

    fn bad_parameter(&self) -> Option<&'static str> {
        self.0.bad_parameter()
    }

    #[inline(always)]
    fn call<A: Number>(&self, unknowns: [A; M], path: &mut Path<A::Lanes>) -> [A; N] {
        let mut inputs = [unknowns[N]; K];
        inputs.copy_from_slice(&unknowns[N..]);
        let mut outputs = self.0.call(inputs, path);
        for (output, &x) in outputs.iter_mut().zip(&unknowns) {
            *output = *output + x.times_e4();
        }
        outputs
    }
}
