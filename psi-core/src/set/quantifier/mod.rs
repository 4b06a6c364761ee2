//! The sets `for_some` and `for_all`.
//!
//! A point is (x, y), with x the free unknowns and y the quantified ones. A *cell* is a box of x together with a part
//! of the domain of y. The set under the quantifier, its *body*, judges cells as it would any box, so every kind of set
//! can be a body. "For all" is the complement of "for some" of the body's complement.
//!
//! | file | job |
//! |---|---|
//! | [`search`] | cuts and drops cells, and tries single values of y |
//! | [`body`] | puts cells to the body, by the batch |
//! | [`newton`] | narrows cells around equations, and proves that they have a solution |
//! | [`linear_model`] | the linear algebra of that, with its error bounds |
//! | [`memory`] | hands what is left of the domain to the halves of a box |

mod body;
mod dimensions;
mod linear_model;
mod memory;
mod newton;
mod search;

pub(super) use dimensions::{Dimensions, Leaves};

use super::batch::{Batch, Detail, Query, Verdict, each};
use super::method::{Method, WithGradients};
use super::relaxed_intersection::complement;
use super::tape_test::{TapeTest, Tapes};
use super::{Judge, Set, Survey, opaque};
use crate::enclosure::Bounds;
use crate::error::Error;
use crate::interval::{Interval, IntoBox};
use crate::tape::{Formula, Recorder};
use body::OnTape;

type Side = Bounds<f64>;

/// A box takes about this many evaluations of each function in the body.
const EVALUATIONS: u64 = 16;

/// A set of `M` unknowns, and the domain of its last `K`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quantified<S, const K: usize, const M: usize> {
    pub(super) body: S,
    /// As the user wrote it. A run checks it first.
    pub(super) domain: [(f64, f64); K],
}

impl<S: Judge<M>, const K: usize, const M: usize> Quantified<S, K, M> {
    pub(super) fn new(body: S, domain: impl IntoBox<K>) -> Self {
        Self { body, domain: domain.sides() }
    }

    /// [`Judge::survey`], once the domain has been checked.
    pub(super) fn survey<const N: usize>(&self, survey: &mut Survey<N>) -> Result<(), Error> {
        let search = core::array::from_fn(|i| match i.checked_sub(N) {
            None => survey.search[i],
            Some(k) => Interval::trusted(self.domain[k].0, self.domain[k].1),
        });
        let mut inner = Survey::<M> { depth: survey.depth, ..Survey::new(survey.instructions, search) };
        inner.nested(|inner| self.body.survey::<WithGradients>(inner))?;
        if survey.functions == 0 {
            survey.arguments = inner.arguments;
        }
        survey.functions = survey.functions.saturating_add(inner.functions.max(1).saturating_mul(EVALUATIONS));
        survey.uses |= inner.uses;
        survey.body_blows_up |= inner.blows_up || inner.body_blows_up;
        // All the work is left to the second test, so every box must get that.
        survey.repeats_unknown = true;
        Ok(())
    }

    /// Judges "for some y, the body holds", or "the body fails" if it is `negated`.
    pub(super) fn for_some<const N: usize>(
        &self,
        negated: bool,
        batch: &mut Batch<N>,
        query: &Query,
        detail: &mut Detail<N>,
    ) -> Verdict {
        let wants_detail = query.scores || query.live & query.leaves != 0;
        if query.live == 0 || query.cells == 0 && !wants_detail {
            return Verdict::default();
        }
        let domain = self.domain.map(|(lo, hi)| Side::splat(lo, hi));
        if query.records_bodies {
            // Recording costs about as much as one batch of cells, and a search takes many.
            let search: [Interval; M] = core::array::from_fn(|i| match i.checked_sub(N) {
                None => each(query.live).fold(Interval::EMPTY, |hull, at| hull.hull(batch.bounds(at)[i])),
                Some(k) => Interval::trusted(self.domain[k].0, self.domain[k].1),
            });
            if let Ok(tapes) = Tapes::record(&search, &|recorder| self.body.record(recorder))
                && tapes.is_affine()
            {
                let body = OnTape { set: &self.body, test: &TapeTest::new(&tapes, &search, query.instructions) };
                return search::for_some::<N, M>(&body, negated, &domain, batch, query, detail);
            }
        }
        search::for_some::<N, M>(&self.body, negated, &domain, batch, query, detail)
    }
}

/// The points x for which some y in a box puts (x, y) in a set. Made by [`Set::for_some`].
///
/// The set has `M` unknowns, of which x is the first `N` and y the last `K`.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct ForSome<S, const N: usize, const K: usize, const M: usize>(pub(super) Quantified<S, K, M>);

/// The points x for which every y in a box puts (x, y) in a set. Made by [`Set::for_all`].
///
/// The set has `M` unknowns, of which x is the first `N` and y the last `K`.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct ForAll<S, const N: usize, const K: usize, const M: usize>(pub(super) Quantified<S, K, M>);

macro_rules! quantifiers {
    ($($name:ident: $domain:literal, $negated:literal;)*) => {$(
        impl<S: Set<M>, const N: usize, const K: usize, const M: usize> Set<N> for $name<S, N, K, M> {}

        impl<S: Set<M>, const N: usize, const K: usize, const M: usize> Judge<N> for $name<S, N, K, M> {
            fn survey<T: Method>(&self, survey: &mut Survey<N>) -> Result<(), Error> {
                Error::check_box($domain, None, &self.0.domain)?;
                self.0.survey(survey)
            }

            fn judge<T: Method>(&self, batch: &mut Batch<N>, query: &Query, detail: &mut Detail<N>) -> Verdict {
                let verdict = self.0.for_some($negated, batch, query, detail);
                if $negated { complement(verdict, query, detail) } else { verdict }
            }

            fn record<'r>(&'r self, recorder: &Recorder<'r>) -> Formula {
                opaque::record::<N>(self, recorder)
            }
        }
    )*};
}

quantifiers! {
    ForSome: "box of `for_some`", false;
    ForAll: "box of `for_all`", true;
}
