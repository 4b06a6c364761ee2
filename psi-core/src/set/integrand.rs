//! The mean, over a box, of a function that counts as zero outside a set.

use super::batch::{Batch, Detail, Query, Verdict, lanes, spread, vectors};
use super::gradient_test::{add_scores, note_leading, smears};
use super::method::MOST_GRADIENT_UNKNOWNS;
use crate::algebra::{Jet, bit};
use crate::enclosure::{Bounds, Path};
use crate::function::{Function, GradientEnclosure, natural_form};
use crate::simd::{Job, Lanes};

/// Replaces each box's fraction in the set by bounds on the mean. No box is then inside, since the
/// mean of an inner box is uncertain too.
pub(crate) struct IntegrandMean<'a, F, const N: usize> {
    pub(crate) function: &'a F,
    pub(crate) batch: &'a Batch<N>,
    pub(crate) query: &'a Query,
    pub(crate) detail: &'a mut Detail<N>,
    /// The set's verdict, with the fraction of each undecided box in `detail`.
    pub(crate) verdict: Verdict,
}

impl<F: Function<N, 1>, const N: usize> Job for IntegrandMean<'_, F, N> {
    type Output = Verdict;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Verdict {
        let Self { function, batch, query, detail, verdict } = self;
        let (live, mut outside) = (query.live & !verdict.outside, verdict.outside);
        for at in vectors::<V>(live) {
            let (sides, inner) = (batch.sides::<V>(at), lanes::<V>(verdict.inside, at));
            let open = lanes::<V>(live & !verdict.inside, at);
            let (range, mean, path): (Bounds<V>, Bounds<V>, Path<V>);
            if const { N <= MOST_GRADIENT_UNKNOWNS } {
                let enclosure = GradientEnclosure::<V, N, 1>::new(function, &sides);
                let centre = enclosure.centre(function);
                let (smooth_mean, errors) = mean_of(&enclosure.outputs[0], &sides, centre.values[0]);
                (range, path) = (enclosure.centred(0, &centre), enclosure.path);
                mean = Bounds::<V>::select(path.smooth(), range.meet(smooth_mean), range);
                let unscored = add_scores(&errors, inner, detail, at) | (inner & !path.smooth());
                detail.unscored |= spread::<V>(unscored, at);
                // The set's scores pick the side of a boundary box. Marking the side along which the integrand
                // varies most ensures that it is cut too, sooner or later.
                note_leading(&smears(&enclosure.outputs[0], &sides), open & path.smooth(), detail, at);
                note_leading(&[V::splat(1.0); N], open & !path.smooth(), detail, at);
            } else {
                ([range], path) = natural_form(function, &sides);
                mean = range;
                detail.unscored |= spread::<V>(inner, at);
            }
            // Points where the function is undefined count as zero too.
            let mut fraction = Bounds::<V>::select(open, detail.fraction(at), Bounds::<V>::splat(1.0, 1.0));
            fraction.neg_lo = V::select(path.maybe_undefined, V::splat(0.0), fraction.neg_lo);
            detail.set_fraction(at, Bounds::<V>::select(inner & !path.maybe_undefined, mean, range.mul(fraction)));
            outside |= spread::<V>(path.undefined, at) & live;
        }
        Verdict { inside: 0, outside }
    }
}

/// The mean of a smooth function over a box, and each side's part of its uncertainty.
///
/// With gᵢ within ρᵢ of a fixed mᵢ, the mean of gᵢ·(xᵢ - cᵢ) is mᵢ times the mean of xᵢ - cᵢ, which is
/// half the difference of the distances to the two ends, plus at most ρᵢ times the mean of |xᵢ - cᵢ|,
/// which is at most half the greater distance.
#[inline(always)]
fn mean_of<V: Lanes, const N: usize>(
    output: &Jet<V, N>,
    sides: &[Bounds<V>; N],
    at_centre: Bounds<V>,
) -> (Bounds<V>, [V; N]) {
    let (mut errors, mut total) = ([V::splat(0.0); N], V::splat(0.0));
    for i in 0..N {
        if output.uses & bit(i) != 0 {
            let (slope, centre) = (output.slopes[i], sides[i].centre());
            let (offsets, middle) = (sides[i].sub(Bounds::<V>::point(centre)), slope.centre());
            errors[i] = V::mul_up(slope.sub(Bounds::<V>::point(middle)).mag(), offsets.mag());
            // The distances are `offsets` rounded up by at most 2u each. An unbounded side gives +∞.
            let uneven = V::max(V::add_up(offsets.hi, -offsets.neg_lo), V::add_up(offsets.neg_lo, -offsets.hi));
            let uneven = V::add_up(V::max(uneven, V::splat(0.0)), V::mul_up(offsets.mag(), V::splat(f64::EPSILON)));
            total = V::add_up(total, V::add_up(errors[i], V::mul_up(V::abs(middle), uneven)));
        }
    }
    let error = V::mul_up(total, V::splat(0.5));
    (at_centre.add(Bounds { neg_lo: error, hi: error }), errors)
}
