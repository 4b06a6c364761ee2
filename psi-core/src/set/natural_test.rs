//! The ψ test: one enclosure for each box, compared with the target.

use super::Within;
use super::batch::{Batch, Detail, Query, Verdict, lanes, vectors};
use super::method::OneEvaluation;
use crate::enclosure::{Bounds, Path};
use crate::function::Function;
use crate::simd::{Job, Lanes};
use core::marker::PhantomData;

/// Where `image` may pass the upper end of `target`, and where the lower.
#[inline(always)]
pub(super) fn overhangs<V: Lanes>(image: Bounds<V>, (lo, hi): (f64, f64)) -> (V::Mask, V::Mask) {
    (V::lt(V::splat(hi), image.hi), V::lt(V::splat(-lo), image.neg_lo))
}

/// The lanes that are inside, and those that are outside. Only ends are compared, so nothing rounds,
/// and an image that touches the target is not outside.
#[inline(always)]
pub(super) fn test<V: Lanes, const P: usize>(
    images: &[Bounds<V>; P],
    path: &Path<V>,
    target: &[(f64, f64); P],
) -> (V::Mask, V::Mask) {
    let (mut fits, mut meets) = (!path.maybe_undefined, !path.undefined);
    for (image, &(lo, hi)) in images.iter().zip(target) {
        fits = V::le_within(V::le_within(fits, image.hi, V::splat(hi)), image.neg_lo, V::splat(-lo));
        meets = V::le_within(V::le_within(meets, V::splat(lo), image.hi), V::splat(-hi), image.neg_lo);
    }
    (fits, !meets)
}

/// The fraction of the images' volume that lies in the target, in the `open` lanes, which are not outside.
#[inline(always)]
pub(super) fn probability<V: Lanes, const P: usize>(
    images: &[Bounds<V>; P],
    target: &[(f64, f64); P],
    open: V::Mask,
) -> V {
    let mut product = V::splat(1.0);
    for (image, &(lo, hi)) in images.iter().zip(target) {
        // An image that fits counts 1, even if it is a point.
        let (above, below) = overhangs(*image, (lo, hi));
        if P == 1 || V::any(open & (above | below)) {
            let overlap = V::min(image.hi, V::splat(hi)) + V::min(image.neg_lo, V::splat(-lo));
            // One that overlaps without bound and still overhangs gives ∞/∞, and counts ½.
            let ratio = V::abs(overlap / (image.hi + image.neg_lo));
            let ratio = V::select(V::le(ratio, V::splat(1.0)), ratio, V::splat(0.5));
            product = V::select(above | below, product * ratio, product);
        }
    }
    product
}

pub(super) struct NaturalTest<'a, M, F, const N: usize, const P: usize> {
    pub(super) set: &'a Within<F, N, P>,
    pub(super) batch: &'a Batch<N>,
    pub(super) query: &'a Query,
    pub(super) detail: &'a mut Detail<N>,
    pub(super) method: PhantomData<M>,
}

impl<M: OneEvaluation, F: Function<N, P>, const N: usize, const P: usize> Job for NaturalTest<'_, M, F, N, P> {
    type Output = Verdict;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Verdict {
        let Self { set, batch, query, detail, .. } = self;
        let (mut verdict, target) = (Verdict::default(), set.included());
        for at in vectors::<V>(query.live) {
            let (images, path) = M::enclose::<V, N, P>(&set.function, &detail.sides(batch, query, at));
            let (inside, outside) = test(&images, &path, &target);
            verdict.add::<V>(at, inside, outside);
            if V::any(lanes::<V>(query.leaves, at)) {
                detail.probability.set(at, probability(&images, &target, !outside));
                detail.set_fraction(at, Bounds::<V>::splat(0.0, 1.0));
            }
        }
        if query.scores {
            detail.unscored |= query.live & !verdict.decided();
        }
        verdict.only(query.live)
    }
}
