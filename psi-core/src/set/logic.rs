//! Sets made of other sets.

use super::batch::{Batch, Detail, Query, Verdict};
#[cfg(feature = "std")]
use super::equations::{Boxes, Combination, Linearisation, System};
use super::method::Method;
use super::relaxed_intersection::{complement, relaxed_intersection};
use super::{Judge, Set, Survey, Within};
use crate::error::Error;
#[cfg(feature = "std")]
use crate::tape::{Formula, Recorder};
#[cfg(feature = "std")]
use std::vec::Vec;

/// `!set`: every point that is not in the set, so also those where its function is undefined.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Not<S, const N: usize>(pub(crate) S);

impl<S: Set<N>, const N: usize> Set<N> for Not<S, N> {}

impl<S: Set<N>, const N: usize> Judge<N> for Not<S, N> {
    fn survey<M: Method>(&self, survey: &mut Survey<N>) -> Result<(), Error> {
        self.0.survey::<M>(survey)
    }

    fn judge<M: Method>(&self, batch: &mut Batch<N>, query: &Query, detail: &mut Detail<N>) -> Verdict {
        complement(self.0.judge::<M>(batch, query, detail), query, detail)
    }

    #[cfg(feature = "std")]
    fn record<'r>(&'r self, recorder: &Recorder<'r>) -> Formula {
        self.0.record(recorder).complement()
    }

    #[cfg(feature = "std")]
    fn systems(&self, negated: bool) -> usize {
        self.0.systems(!negated)
    }

    #[cfg(feature = "std")]
    fn linearise(&self, system: System, boxes: &mut Boxes<'_, N>, sum: &mut Linearisation<N>) {
        self.0.linearise(System { negated: !system.negated, ..system }, boxes, sum);
    }
}

macro_rules! pairs {
    ($($(#[$doc:meta])* $name:ident allows $allowed:literal;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        #[must_use]
        pub struct $name<A, B, const N: usize>(pub(super) A, pub(super) B);

        impl<A: Set<N>, B: Set<N>, const N: usize> Set<N> for $name<A, B, N> {}

        impl<A: Set<N>, B: Set<N>, const N: usize> Judge<N> for $name<A, B, N> {
            fn survey<M: Method>(&self, survey: &mut Survey<N>) -> Result<(), Error> {
                survey.nested(|survey| self.0.survey::<M>(survey).and_then(|()| self.1.survey::<M>(survey)))
            }

            fn judge<M: Method>(&self, batch: &mut Batch<N>, query: &Query, detail: &mut Detail<N>) -> Verdict {
                let members = |member, batch: &mut Batch<N>, query: &Query, detail: &mut Detail<N>| match member {
                    0 => self.0.judge::<M>(batch, query, detail),
                    _ => self.1.judge::<M>(batch, query, detail),
                };
                relaxed_intersection((2, $allowed), &members, batch, query, detail)
            }

            #[cfg(feature = "std")]
            fn record<'r>(&'r self, recorder: &Recorder<'r>) -> Formula {
                Formula::at_least(2 - $allowed, [self.0.record(recorder), self.1.record(recorder)].into())
            }

            #[cfg(feature = "std")]
            fn systems(&self, negated: bool) -> usize {
                let members = [self.0.systems(negated), self.1.systems(negated)];
                Combination { needed: 2 - $allowed, count: 2, negated, systems: &|member| members[member] }.systems()
            }

            #[cfg(feature = "std")]
            fn linearise(&self, system: System, boxes: &mut Boxes<'_, N>, sum: &mut Linearisation<N>) {
                let negated = system.negated;
                let members = [self.0.systems(negated), self.1.systems(negated)];
                let pair = Combination { needed: 2 - $allowed, count: 2, negated, systems: &|member| members[member] };
                let add = &mut |member, system| match member {
                    0 => self.0.linearise(system, boxes, sum),
                    _ => self.1.linearise(system, boxes, sum),
                };
                if !pair.parts(system.index, add) {
                    sum.require(self, negated, boxes);
                }
            }
        }
    )*};
}

pairs! {
    /// `a & b`: the points that are in both sets.
    And allows 0;
    /// `a | b`: the points that are in either set.
    Or allows 1;
}

/// The points that are in all of a list of sets but a given number. Made by [`all`], [`any`] and [`all_but`].
#[cfg(feature = "std")]
#[derive(Clone, Debug)]
#[must_use]
pub struct AllBut<S, const N: usize> {
    members: Vec<S>,
    /// `None` allows all but one to fail.
    pub(crate) allowed: Option<usize>,
}

/// The points that are in every set. With no sets, that is every point.
#[cfg(feature = "std")]
pub fn all<S: Set<N>, const N: usize>(sets: impl IntoIterator<Item = S>) -> AllBut<S, N> {
    all_but(0, sets)
}

/// The points that are in at least one set. With no sets, there are none.
#[cfg(feature = "std")]
pub fn any<S: Set<N>, const N: usize>(sets: impl IntoIterator<Item = S>) -> AllBut<S, N> {
    AllBut { members: sets.into_iter().collect(), allowed: None }
}

/// The points that miss at most `q` of the sets: a fit that allows for `q` outliers.
///
/// ```
/// use psi_core::prelude::*;
///
/// #[inclusion]
/// fn weight(grams: f64) -> f64 {
///     grams
/// }
///
/// let readings = [9.8, 10.1, 47.0, 10.0].map(|reading| weight::within(reading - 0.5..=reading + 0.5));
/// let psi = Psi::over(0.0..=100.0).resolution(1e-6);
/// assert!(psi.measure(&all(readings))?.is_empty());
/// let [hull] = psi.pave(&all_but(1, readings))?.hull();
/// assert!(9.59 < hull.lo() && hull.hi() < 10.31);
/// # Ok::<(), psi_core::Error>(())
/// ```
#[cfg(feature = "std")]
pub fn all_but<S: Set<N>, const N: usize>(q: usize, sets: impl IntoIterator<Item = S>) -> AllBut<S, N> {
    AllBut { members: sets.into_iter().collect(), allowed: Some(q) }
}

#[cfg(feature = "std")]
impl<S, const N: usize> AllBut<S, N> {
    pub(crate) fn len(&self) -> usize {
        self.members.len()
    }

    /// How many members must hold.
    fn needed(&self) -> usize {
        self.allowed.map_or(1, |allowed| self.len().saturating_sub(allowed))
    }
}

#[cfg(feature = "std")]
impl<S: Set<N>, const N: usize> Set<N> for AllBut<S, N> {}

#[cfg(feature = "std")]
impl<S: Set<N>, const N: usize> Judge<N> for AllBut<S, N> {
    fn survey<M: Method>(&self, survey: &mut Survey<N>) -> Result<(), Error> {
        survey.nested(|survey| self.members.iter().try_for_each(|member| member.survey::<M>(survey)))
    }

    fn judge<M: Method>(&self, batch: &mut Batch<N>, query: &Query, detail: &mut Detail<N>) -> Verdict {
        let Some(allowed) = self.allowed.or(self.len().checked_sub(1)) else {
            return Verdict { inside: 0, outside: query.live };
        };
        let members = |member: usize, batch: &mut Batch<N>, query: &Query, detail: &mut Detail<N>| {
            self.members[member].judge::<M>(batch, query, detail)
        };
        relaxed_intersection((self.len(), allowed), &members, batch, query, detail)
    }

    fn record<'r>(&'r self, recorder: &Recorder<'r>) -> Formula {
        Formula::at_least(self.needed(), self.members.iter().map(|member| member.record(recorder)).collect())
    }

    fn systems(&self, negated: bool) -> usize {
        let systems = &|member: usize| self.members[member].systems(negated);
        Combination { needed: self.needed(), count: self.len(), negated, systems }.systems()
    }

    fn linearise(&self, system: System, boxes: &mut Boxes<'_, N>, sum: &mut Linearisation<N>) {
        let negated = system.negated;
        let systems = &|member: usize| self.members[member].systems(negated);
        let list = Combination { needed: self.needed(), count: self.len(), negated, systems };
        if !list.parts(system.index, &mut |member, system| self.members[member].linearise(system, boxes, sum)) {
            sum.require(self, negated, boxes);
        }
    }
}

macro_rules! operators {
    ($([$($generics:tt)*] $set:ty;)*) => {$(
        impl<$($generics)*, const N: usize, R: Set<N>> core::ops::BitAnd<R> for $set {
            type Output = And<Self, R, N>;
            fn bitand(self, other: R) -> Self::Output {
                And(self, other)
            }
        }

        impl<$($generics)*, const N: usize, R: Set<N>> core::ops::BitOr<R> for $set {
            type Output = Or<Self, R, N>;
            fn bitor(self, other: R) -> Self::Output {
                Or(self, other)
            }
        }

        impl<$($generics)*, const N: usize> core::ops::Not for $set {
            type Output = Not<Self, N>;
            fn not(self) -> Self::Output {
                Not(self)
            }
        }
    )*};
}

operators! {
    [F, const P: usize] Within<F, N, P>;
    ['a, F, const P: usize] &'a Within<F, N, P>;
    [S] Not<S, N>;
    ['a, S] &'a Not<S, N>;
    [A, B] And<A, B, N>;
    ['a, A, B] &'a And<A, B, N>;
    [A, B] Or<A, B, N>;
    ['a, A, B] &'a Or<A, B, N>;
}

#[cfg(feature = "std")]
operators! {
    [S] AllBut<S, N>;
    ['a, S] &'a AllBut<S, N>;
    [S, const K: usize, const M: usize] super::ForSome<S, N, K, M>;
    ['a, S, const K: usize, const M: usize] &'a super::ForSome<S, N, K, M>;
    [S, const K: usize, const M: usize] super::ForAll<S, N, K, M>;
    ['a, S, const K: usize, const M: usize] &'a super::ForAll<S, N, K, M>;
    [S, const K: usize, const M: usize] super::Image<S, N, K, M>;
    ['a, S, const K: usize, const M: usize] &'a super::Image<S, N, K, M>;
    ['a] super::BoxedSet<'a, N>;
    ['a, 'b] &'b super::BoxedSet<'a, N>;
}
