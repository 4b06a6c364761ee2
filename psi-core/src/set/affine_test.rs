//! The test of a box by the affine forms of an iteration, on which gradients in intervals say nothing.
//!
//! Each output is within a small error of a plane, just as by its gradient. So the fraction of a box that lies in the
//! set is bounded [in the same way](super::volume_fraction), and volumes stay second order.

use super::batch::{Batch, Detail, Query, Verdict};
use super::gradient_test::add_scores;
use super::natural_test::overhangs;
use super::volume_fraction::LostFraction;
use crate::algebra::{Jet, bit};
use crate::elementary::lanewise::{One, in_one_lane};
use crate::enclosure::ends::last_included;
use crate::interval::Interval;
use crate::simd::Portable;
use crate::tape::{Constraint, Sweeps};

/// After a forward sweep on the boxes at these `places` of the batch, gives their verdict and their detail.
pub(super) fn judge<const N: usize>(
    sweeps: &Sweeps<'_>,
    places: &[usize],
    batch: &Batch<N>,
    query: &Query,
    detail: &mut Detail<N>,
) -> Verdict {
    let (truth, mut verdict) = (sweeps.truth(&[]), Verdict::default());
    for (lane, &at) in places.iter().enumerate() {
        verdict.add::<Portable>(at, truth.holds >> lane & 1 == 1, truth.fails >> lane & 1 == 1);
        let is_leaf = query.leaves >> at & 1 == 1;
        if verdict.decided() >> at & 1 == 1 || !(is_leaf || query.scores) {
            continue;
        }
        let (sides, mut is_scored) = (batch.sides::<Portable>(at), false);
        let fraction = sweeps.fraction(lane, &mut |constraints| {
            let mut loss = LostFraction::<Portable>::none();
            for &Constraint { node, target, is_strict, .. } in constraints {
                let included = (target.lo(), last_included(target.hi, is_strict));
                let (above, below) = overhangs(in_one_lane(sweeps.values[node].lane(lane)), included);
                if !(above || below) {
                    continue;
                }
                let mut plane = Jet::<Portable, N>::flat(One::entire());
                let at_centre = in_one_lane(sweeps.plane(node, lane, |unknown, slope| {
                    let side = sweeps.tape.sides[unknown];
                    (plane.slopes[side], plane.uses) = (in_one_lane(slope), plane.uses | bit(side));
                }));
                if is_leaf {
                    loss.add(&plane, &sides, at_centre, (target.lo(), target.hi), [above, below]);
                }
                if query.scores {
                    is_scored |= !add_scores(&weights(&plane, at_centre, &sides, &batch.units), true, detail, at);
                }
            }
            Interval::from_bounds(loss.remaining())
        });
        detail.unscored |= u64::from(query.scores && !is_scored) << at;
        detail.set_fraction(at, One::splat(fraction.lo(), fraction.hi()));
        detail.probability.0[at] = fraction.midpoint();
    }
    verdict
}

/// How much each side adds to the uncertainty of an output. Its error is shared among the sides by their widths.
fn weights<const N: usize>(
    plane: &Jet<Portable, N>,
    at_centre: One,
    sides: &[One; N],
    units: &[f64; N],
) -> [Portable; N] {
    let shares: [f64; N] = core::array::from_fn(|i| sides[i].rough_width().0 / units[i]);
    let error = at_centre.rough_width().0 / shares.iter().sum::<f64>();
    core::array::from_fn(|i| plane.slopes[i].mag() * sides[i].rough_width() + Portable(error * shares[i]))
}
