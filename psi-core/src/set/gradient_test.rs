//! A closer look, with gradients, at the boxes that the natural form left undecided.

use super::batch::{Batch, Detail, Query, Verdict, lanes, spread, vectors};
use super::natural_test::{overhangs, probability, test};
use super::{Survey, Within, volume_fraction};
use crate::algebra::{Jet, bit};
use crate::enclosure::Bounds;
use crate::function::wrapping::probes;
use crate::function::{End, Function, GradientEnclosure};
use crate::simd::{Job, Lanes};

/// Finds out which unknowns a function uses on the search box, whether any twice, and whether it blows up.
pub(super) struct FindDependencies<'a, F, const N: usize, const P: usize> {
    pub(super) function: &'a F,
    pub(super) survey: &'a mut Survey<N>,
}

impl<F: Function<N, P>, const N: usize, const P: usize> Job for FindDependencies<'_, F, N, P> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let mut sides = [Bounds::<V>::entire(); N];
        for (side, search) in sides.iter_mut().zip(&self.survey.search) {
            *side = Bounds::<V>::splat(search.lo(), search.hi());
        }
        let ([point, small], mut at_point) = (probes(&sides), None);
        // One call serves all three boxes, so the function is not compiled again.
        for (k, sides) in [sides, point, small].iter().enumerate() {
            let enclosure = GradientEnclosure::<V, N, P>::new(self.function, sides);
            if let Some(at_point) = &at_point {
                self.survey.blows_up |= GradientEnclosure::blows_up(at_point, &enclosure);
            } else if k == 1 {
                at_point = Some(enclosure);
            } else {
                let mut repeats_unknown = false;
                for output in &enclosure.outputs {
                    repeats_unknown |= output.repeats_unknown;
                    // A condition or a domain may depend on unknowns that no output does.
                    self.survey.uses |= if V::all(enclosure.path.smooth()) { output.uses } else { u64::MAX };
                }
                self.survey.repeats_unknown |= repeats_unknown;
                if !repeats_unknown || self.survey.blows_up {
                    break;
                }
            }
        }
    }
}

/// Decides what boxes it can. For the others it scores the sides to cut, and bounds the fraction that is in the set.
pub(super) struct GradientTest<'a, F, const N: usize, const P: usize> {
    pub(super) set: &'a Within<F, N, P>,
    pub(super) batch: &'a Batch<N>,
    pub(super) query: &'a Query,
    pub(super) detail: &'a mut Detail<N>,
}

impl<F: Function<N, P>, const N: usize, const P: usize> Job for GradientTest<'_, F, N, P> {
    type Output = Verdict;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Verdict {
        let Self { set, batch, query, detail } = self;
        let (function, target) = (&set.function, &set.included());
        let mut verdict = Verdict::default();
        for at in vectors::<V>(query.live) {
            let sides = detail.sides(batch, query, at);
            let (live, leaves) = (lanes::<V>(query.live, at), lanes::<V>(query.leaves, at));
            let enclosure = GradientEnclosure::<V, N, P>::new(function, &sides);
            let smooth = enclosure.path.smooth();

            let (mut images, mut repeats_unknown) = ([Bounds::<V>::entire(); P], false);
            for (image, output) in images.iter_mut().zip(&enclosure.outputs) {
                (*image, repeats_unknown) = (output.value, repeats_unknown | output.repeats_unknown);
            }
            let mut at_centre = images;
            if repeats_unknown && V::any(live & smooth) {
                let centre = enclosure.centre(function);
                at_centre = centre.values;
                for (j, image) in images.iter_mut().enumerate() {
                    *image = enclosure.centred(j, &centre);
                    let [upper, lower] = worth_a_face(&enclosure.outputs[j], &sides, *image, at_centre[j], target[j]);
                    if V::any(live & smooth & (upper | lower)) {
                        for (lower, wanted) in [(false, upper), (true, lower)] {
                            enclosure.tighten_on_face(
                                function,
                                End { output: j, lower },
                                live & smooth & wanted,
                                image,
                            );
                        }
                    }
                }
            } else if V::any(live & leaves & smooth) {
                at_centre = enclosure.centre(function).values;
            }

            let (inside, outside) = test(&images, &enclosure.path, target);
            verdict.add::<V>(at, inside & live, outside & live);
            let open = live & !(inside | outside);
            if query.scores {
                let mut unscored = !smooth;
                for j in 0..P {
                    let (above, below) = overhangs(images[j], target[j]);
                    let smears = smears(&enclosure.outputs[j], &sides);
                    unscored = unscored | add_scores(&smears, open & (above | below), detail, at);
                }
                detail.unscored |= spread::<V>(open & unscored, at);
            }
            if V::any(open & leaves) {
                let mut loss = volume_fraction::LostFraction::<V>::none();
                for j in 0..P {
                    let ((above, below), wanted) = (overhangs(images[j], target[j]), open & leaves & smooth);
                    if V::any(wanted & (above | below)) {
                        // The reals just below an end that is left out have a volume too, so this takes the end itself.
                        loss.add(
                            &enclosure.outputs[j],
                            &sides,
                            at_centre[j],
                            set.target[j],
                            [wanted & above, wanted & below],
                        );
                    }
                }
                detail.set_fraction(at, Bounds::<V>::select(smooth, loss.remaining(), Bounds::<V>::splat(0.0, 1.0)));
                detail.probability.set(at, probability(&images, target, open));
            }
        }
        verdict
    }
}

/// The lanes in which a face might tighten `image` enough to pass an end of the target `lo..=hi`: those for the
/// upper end of the image, and those for its lower end.
#[inline(always)]
fn worth_a_face<V: Lanes, const N: usize>(
    output: &Jet<V, N>,
    sides: &[Bounds<V>; N],
    image: Bounds<V>,
    at_centre: Bounds<V>,
    (lo, hi): (f64, f64),
) -> [V::Mask; 2] {
    // The least slopes show how far the output surely moves from its value at the centre. No face
    // can bring an end in further. That only picks the lanes to try, so it needs no rounding.
    let (zero, mut rise, mut fall) = (V::splat(0.0), at_centre.hi, at_centre.neg_lo);
    for (i, side) in sides.iter().enumerate() {
        if output.uses & bit(i) != 0 {
            let (slope, centre) = (output.slopes[i], side.centre());
            let (up, down, rises) = (side.hi - centre, centre + side.neg_lo, V::lt(slope.neg_lo, zero));
            rise = rise + V::max(slope.mig() * V::select(rises, up, down), zero);
            fall = fall + V::max(slope.mig() * V::select(rises, down, up), zero);
        }
    }
    [might_cross(image.hi, rise, lo, hi), might_cross(image.neg_lo, fall, -hi, -lo)]
}

/// Whether an upper end, lowered from `end` to `best`, would come within `lo..=hi` or drop below it.
#[inline(always)]
fn might_cross<V: Lanes>(end: V, best: V, lo: f64, hi: f64) -> V::Mask {
    let (lo, hi) = (V::splat(lo), V::splat(hi));
    (V::lt(hi, end) & V::le(best, hi)) | (V::le(lo, end) & V::lt(best, lo))
}

/// How much each side adds to the uncertainty of the output: its width, times the greatest slope plus the width of
/// the slopes. The first term is what the output may change by, and the second what a plane cannot follow.
#[inline(always)]
pub(super) fn smears<V: Lanes, const N: usize>(output: &Jet<V, N>, sides: &[Bounds<V>; N]) -> [V; N] {
    let mut smears = [V::splat(0.0); N];
    for i in 0..N {
        if output.uses & bit(i) != 0 {
            let slope = output.slopes[i];
            smears[i] = (slope.mag() + (slope.hi + slope.neg_lo)) * (sides[i].hi + sides[i].neg_lo);
        }
    }
    smears
}

/// Marks the side with the greatest weight as *leading*, in the `active` lanes that have any weight. The split
/// rule cuts a leading side once it is far wider than the side with the best score.
#[inline(always)]
pub(super) fn note_leading<V: Lanes, const N: usize>(
    weights: &[V; N],
    active: V::Mask,
    detail: &mut Detail<N>,
    at: usize,
) {
    let mut greatest = V::splat(f64::MIN_POSITIVE);
    for &weight in weights {
        greatest = V::max(weight, greatest);
    }
    for (leading, &weight) in detail.leading.iter_mut().zip(weights) {
        *leading |= spread::<V>(V::le_within(active, greatest, weight), at);
    }
}

/// Adds `weights`, scaled to a sum of 1, to the scores of the `active` lanes. So a score has no unit, and is
/// zero along a flat direction. Gives the active lanes whose weights are too small or too large to scale.
#[inline(always)]
pub(super) fn add_scores<V: Lanes, const N: usize>(
    weights: &[V; N],
    active: V::Mask,
    detail: &mut Detail<N>,
    at: usize,
) -> V::Mask {
    if !V::any(active) {
        return V::NO;
    }
    let mut total = V::splat(0.0);
    for &weight in weights {
        total = total + weight;
    }
    let usable = active & V::lt(V::splat(1e-300), total) & V::lt(total, V::splat(1e300));
    let scale = V::splat(1.0) / total;
    for (scores, &weight) in detail.scores.iter_mut().zip(weights) {
        let old = scores.get::<V>(at);
        scores.set(at, V::select(usable, V::mul_add(weight, scale, old), old));
    }
    note_leading(weights, usable, detail, at);
    active & !usable
}
