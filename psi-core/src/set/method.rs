//! The ways to judge a box, as types, so that only those in use are compiled.

use super::batch::{Batch, Detail, Query, Verdict};
use super::gradient_test::{self, GradientTest};
use super::natural_test::NaturalTest;
use super::pack::packed;
use super::{Survey, Within};
use crate::algebra::{A4Lanes, Number};
use crate::enclosure::{Bounds, Path};
use crate::function::{Function, natural_form};
use crate::simd::Lanes;
use core::marker::PhantomData;

/// Gradients are left out above this many unknowns: seeding them takes N² vectors of the thread's stack.
pub(crate) const MOST_GRADIENT_UNKNOWNS: usize = 16;

/// A method's name, for the one kind of set that must choose it at run time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    A4,
    Intervals,
    Gradients,
}

/// How the leaves of a set judge boxes.
pub trait Method: 'static {
    const KIND: Kind;

    /// Notes what the function is like on the search box.
    fn survey<const N: usize, const P: usize>(_: &impl Function<N, P>, survey: &mut Survey<N>) {
        survey.uses = u64::MAX;
    }

    fn judge<F: Function<N, P>, const N: usize, const P: usize>(
        set: &Within<F, N, P>,
        batch: &Batch<N>,
        query: &Query,
        detail: &mut Detail<N>,
    ) -> Verdict;
}

/// The two methods of a form: one for every box, and one for those that it leaves undecided.
pub trait Methods: Copy {
    type First: Method;
    type Second: Method;
    /// The second method is followed by the test on the tape.
    const USES_TAPE: bool = false;
}

/// A method that runs the function once, in one algebra.
pub(super) trait OneEvaluation {
    fn enclose<V: Lanes, const N: usize, const P: usize>(
        function: &impl Function<N, P>,
        sides: &[Bounds<V>; N],
    ) -> ([Bounds<V>; P], Path<V>);
}

pub struct InA4;
pub struct InIntervals;
pub struct WithGradients;

impl OneEvaluation for InA4 {
    #[inline(always)]
    fn enclose<V: Lanes, const N: usize, const P: usize>(
        function: &impl Function<N, P>,
        sides: &[Bounds<V>; N],
    ) -> ([Bounds<V>; P], Path<V>) {
        let mut unknowns = [A4Lanes::<V>::constant(0.0, 0.0); N];
        for (unknown, &side) in unknowns.iter_mut().zip(sides) {
            *unknown = Number::embed(side);
        }
        let (mut images, mut path) = ([Bounds::<V>::entire(); P], Path::<V>::start());
        for (image, output) in images.iter_mut().zip(function.call(unknowns, &mut path)) {
            *image = Number::project(output);
        }
        (images, path)
    }
}

impl OneEvaluation for InIntervals {
    #[inline(always)]
    fn enclose<V: Lanes, const N: usize, const P: usize>(
        function: &impl Function<N, P>,
        sides: &[Bounds<V>; N],
    ) -> ([Bounds<V>; P], Path<V>) {
        natural_form(function, sides)
    }
}

macro_rules! plain {
    ($($method:ident = $kind:ident),*) => {$(
        impl Method for $method {
            const KIND: Kind = Kind::$kind;

            fn judge<F: Function<N, P>, const N: usize, const P: usize>(
                set: &Within<F, N, P>,
                batch: &Batch<N>,
                query: &Query,
                detail: &mut Detail<N>,
            ) -> Verdict {
                packed(2, batch, query, detail, |query, detail| {
                    query.instructions.run(NaturalTest { set, batch, query, detail, method: PhantomData::<Self> })
                })
            }
        }
    )*};
}
plain!(InA4 = A4, InIntervals = Intervals);

impl Method for WithGradients {
    const KIND: Kind = Kind::Gradients;

    fn survey<const N: usize, const P: usize>(function: &impl Function<N, P>, survey: &mut Survey<N>) {
        if const { N <= MOST_GRADIENT_UNKNOWNS } {
            survey.instructions.run(gradient_test::FindDependencies { function, survey });
        } else {
            InIntervals::survey(function, survey);
        }
    }

    fn judge<F: Function<N, P>, const N: usize, const P: usize>(
        set: &Within<F, N, P>,
        batch: &Batch<N>,
        query: &Query,
        detail: &mut Detail<N>,
    ) -> Verdict {
        if const { N > MOST_GRADIENT_UNKNOWNS } {
            InIntervals::judge(set, batch, query, detail)
        } else {
            let mut verdict = Verdict::default();
            if !query.natural_undecided {
                verdict = InIntervals::judge(set, batch, &Query { leaves: 0, scores: false, ..*query }, detail);
            }
            let query = &Query { live: query.live & !verdict.decided(), ..*query };
            if query.live == 0 {
                return verdict;
            }
            let more = packed(1, batch, query, detail, |query, detail| {
                query.instructions.run(GradientTest { set, batch, query, detail })
            });
            Verdict { inside: verdict.inside | more.inside, outside: verdict.outside | more.outside }
        }
    }
}
